/* Fails the Nth write or sync, by standing in for those two calls. */

#include "shoal/journal/snapshot.h"
#include "support/field.h"
#include "support/flight.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <errno.h>
#include <math.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
	DECISIONS = 6,
	CALLS = 3 * DECISIONS, /* each commit is two writes, as below, and a sync */
	FAILURES_IN_A_ROW = 3,
};

static int calls_until_failure = -1, failures_left;
static off_t synced_bytes;

static bool disk_fails(void)
{
	if (calls_until_failure != 0) {
		calls_until_failure--;
		return false;
	}
	errno = failures_left % 2 ? ENOSPC : EIO;
	calls_until_failure -= --failures_left == 0;
	return true;
}

/* Writes in two parts, so that a failure can leave half a record. */
ssize_t pwrite(int fd, const void *buf, size_t n, off_t offset)
{
	static bool first_part;

	if (disk_fails())
		return -1;
	first_part = !first_part;
	return syscall(SYS_pwrite64, fd, buf, first_part ? n / 2 : n, offset);
}

int fdatasync(int fildes)
{
	if (disk_fails())
		return -1;
	synced_bytes = lseek(fildes, 0, SEEK_END);
	return 0;
}

static int decisions_on_disk(const char *journal)
{
	struct error error;
	struct recording *recording = recording_open(journal, &error);

	ck_assert_ok(recording, error);
	ck_assert_int_eq(recording_extent(recording)->flaw, FLAW_NONE);
	recording_seek(recording, synced_bytes);

	const int count = recording_fold(recording)->tally.automatic;
	recording_close(recording);
	return count;
}

START_TEST(no_order_goes_out_that_is_not_on_disk)
{
	struct scenario *scenario = field_grid(6, 2, 1);
	const struct path journal = scratch_path("mission.jsonl");
	struct flight flight = {0};
	struct mission *mission = &flight.mission;
	int refusals = 0;
	struct error error;

	scenario->planner.policy = POLICY_GREEDY;
	flight_begin(&flight, scenario, journal.text);
	calls_until_failure = _i;
	failures_left = FAILURES_IN_A_ROW;
	for (int decided = 0; decided < DECISIONS;) {
		ck_assert(flight_propose(&flight));

		const struct vehicle_status *vehicle =
		    &mission->fold.belief.vehicles[mission->fold.deciding];
		const bool sent =
		    mission_decide(mission, mission_recommendation(mission), WRITE_AND_SYNC, &error);
		decided += sent;
		refusals += !sent;
		ck_assert_int_eq(mission->troubled, !sent);
		ck_assert_int_eq(vehicle->activity, sent ? ACTIVITY_TRAVEL : ACTIVITY_WAITING);
		ck_assert_int_eq(decisions_on_disk(journal.text), decided);
	}
	ck_assert_int_eq(refusals, FAILURES_IN_A_ROW);

	ck_assert_ok(mission_flush(mission, WRITE_AND_SYNC, &error), error);
	struct recording *recording = recording_open(journal.text, &error);
	json_t *expected = snapshot_take(&mission->fold);
	recording_seek_time(recording, INFINITY);
	ck_assert(snapshot_matches(recording_fold(recording), expected));
	json_decref(expected);
	recording_close(recording);
	flight_end(&flight);
	scenario_free(scenario);
}
END_TEST

START_TEST(a_journal_whose_header_cannot_be_written_is_not_left_behind)
{
	struct scenario *scenario = field_grid(6, 2, 1);
	const struct path journal = scratch_path("mission.jsonl");
	struct mission mission;
	struct error error;

	calls_until_failure = _i;
	failures_left = 1;
	ck_assert_ok(mission_create(&mission, scenario, journal.text, &error), error);
	ck_assert(!mission_flush(&mission, WRITE_AND_SYNC, &error));
	mission_close(&mission);
	ck_assert_int_ne(access(journal.text, F_OK), 0);
	scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, no_order_goes_out_that_is_not_on_disk, 0, CALLS);
	tcase_add_loop_test(tests, a_journal_whose_header_cannot_be_written_is_not_left_behind, 0, 3);
}
