/* kill -9, torn tails, damage and a full disk, on the real process. KILLS=200 makes a long run. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/base/system.h"
#include "shoal/base/units.h"
#include "support/running.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static struct running running;

static int kill_count(void)
{
	const char *given = getenv("KILLS");
	long long count;

	return given && parse_integer(given, &count) ? (int)count : 8;
}

static off_t journal_bytes(void)
{
	struct stat status;

	return stat(running.journal.text, &status) == 0 ? status.st_size : 0;
}

static void resume(void)
{
	EXPECT_SHOAL(0, "mission.jsonl", "resume", running.journal.text, "--detach");
	running_connect(&running);
}

/* Sends an accept, and gives the mission up to `patience_s` to answer. */
static bool accept_within(double patience_s, int *epoch)
{
	char word[16];

	WAIT_UNTIL(running_fold(&running)->stage == STAGE_PROPOSED);
	*epoch = running_fold(&running)->epoch;
	STRING_FORMAT(word, "%d", *epoch);
	client_send(running.client, (const char *const[]){"accept", word, NULL});
	for (const double end_s = monotonic_s() + patience_s; monotonic_s() < end_s;)
		if (client_poll(running.client) == CLIENT_REPLY)
			return client_reply(running.client)->ok;
	return false;
}

START_TEST(no_acknowledged_decision_is_lost)
{
	struct random random = {1};
	int acknowledged = 0;

	RUNNING_START(&running, "--speed=max");
	for (int kills = 0; kills < kill_count(); kills++) {
		const int before = running_fold(&running)->tally.accepted;
		int epoch, last_acknowledged = -1, count = 0;

		/* The last accept is cut short at some moment of its way to the disk and back. */
		for (int left = 1 + random_below(&random, 3); left >= 0; left--) {
			if (accept_within(left ? 100 : random_between(&random, 0, 0.003), &epoch)) {
				last_acknowledged = epoch;
				count++;
			}
		}
		running_kill(&running);
		resume();
		ck_assert_int_gt(running_fold(&running)->epoch, last_acknowledged);
		ck_assert_int_ge(running_fold(&running)->tally.accepted, before + count);
		acknowledged += count;
	}
	ck_assert_int_ge(acknowledged, kill_count());
	running_stop(&running);
}
END_TEST

static struct text decisions_of(const char *journal, int epochs)
{
	struct error error;
	struct recording *recording = recording_open(journal, &error);
	const struct record *record;
	struct text text = {0};

	ck_assert_ok(recording, error);
	while ((record = recording_step(recording)) && record->epoch < epochs)
		if (record->type == RECORD_DECISION)
			text_printf(&text, "%d %a %d %d %a\n", record->epoch, record->time_h,
			            record->decision.order.vehicle, record->decision.order.place,
			            record->decision.order.hold_h);
	recording_close(recording);
	return text;
}

START_TEST(a_resumed_auto_mission_decides_as_an_unbroken_one)
{
	const char *scenario = _i == 0 ? "etc/paper-1.cfg" : "etc/rough-sea.cfg";
	const struct path unbroken = scratch_path("unbroken.jsonl");
	struct random random = {2};
	char epochs[16];

	running.journal = scratch_path("mission.jsonl");
	EXPECT_SHOAL(0, "", "run", scenario, "--policy=fleet", "--effort=50", "--mode=auto",
	             "--speed=max", "--detach", "--journal", running.journal.text);
	running_connect(&running);
	for (int kills = 0; kills < kill_count(); kills++) {
		const off_t goal = journal_bytes() + random_below(&random, 30000);

		WAIT_UNTIL(journal_bytes() >= goal);
		running_kill(&running);
		resume();
	}
	WAIT_UNTIL(running_fold(&running)->epoch > 10);
	const int reached = running_fold(&running)->epoch;
	running_stop(&running);

	STRING_FORMAT(epochs, "%d", reached);
	EXPECT_SHOAL(0, "", "simulate", scenario, "--policy=fleet", "--effort=50", "--threads=1",
	             "--epochs", epochs, "--journal", unbroken.text);
	struct text expected = decisions_of(unbroken.text, reached);
	struct text found = decisions_of(running.journal.text, reached);
	ck_assert(expected.length > 0 && strcmp(expected.bytes, text_string(&found)) == 0);
	text_free(&expected);
	text_free(&found);
}
END_TEST

static struct text contents(const char *path)
{
	struct text text = {0};
	struct error error;

	ck_assert_ok(read_file(path, 1 << 24, &text, &error), error);
	return text;
}

/* The journal's whole records and the file set aside make up all that there was. */
static void check_nothing_was_thrown_away(struct text *before)
{
	struct text now = contents(running.journal.text);
	struct text tail = contents(scratch_path("mission.jsonl.tail-1").text);
	const size_t kept = before->length - tail.length;

	ck_assert_uint_gt(tail.length, 0);
	ck_assert_mem_eq(now.bytes, before->bytes, kept);
	ck_assert_mem_eq(tail.bytes, before->bytes + kept, tail.length);
	text_free(&now);
	text_free(&tail);
	text_free(before);
}

static void simulate_a_journal(void)
{
	running.journal = scratch_path("mission.jsonl");
	EXPECT_SHOAL(0, "", "simulate", "etc/paper-1.cfg", "--policy=greedy", "--epochs=6", "--journal",
	             running.journal.text);
}

START_TEST(a_torn_tail_opens_with_a_warning_and_is_kept)
{
	simulate_a_journal();
	ck_assert_int_eq(truncate(running.journal.text, journal_bytes() - 20), 0);
	struct text before = contents(running.journal.text);

	EXPECT_SHOAL(0, "torn tail", "verify", running.journal.text);
	EXPECT_SHOAL(0, "torn tail", "export", running.journal.text, "--format=legs");
	EXPECT_SHOAL(0, "torn tail", "resume", running.journal.text, "--mode=manual", "--detach");
	running_connect(&running);
	running_stop(&running);
	check_nothing_was_thrown_away(&before);
}
END_TEST

START_TEST(damage_is_resumed_only_on_request_and_is_kept)
{
	simulate_a_journal();
	const int fd = open(running.journal.text, O_WRONLY);
	ck_assert_int_eq(pwrite(fd, "#", 1, journal_bytes() / 2), 1);
	close(fd);
	struct text before = contents(running.journal.text);

	EXPECT_SHOAL(1, "damaged record", "verify", running.journal.text);
	EXPECT_SHOAL(1, "--salvage", "resume", running.journal.text, "--detach");
	ck_assert_int_eq(journal_bytes(), before.length);
	EXPECT_SHOAL(0, "tail-1", "resume", running.journal.text, "--salvage", "--mode=manual",
	             "--detach");
	running_connect(&running);
	running_stop(&running);
	check_nothing_was_thrown_away(&before);
}
END_TEST

START_TEST(a_second_writer_is_refused)
{
	RUNNING_START(&running, "--mode=manual");
	EXPECT_SHOAL(1, "another process", "resume", running.journal.text, "--detach");
	EXPECT_SHOAL(1, "never overwritten", "run", "--journal", running.journal.text, "--detach");
	EXPECT_SHOAL(1, "never overwritten", "simulate", "etc/demo.cfg", "--journal",
	             running.journal.text);
	running_stop(&running);
}
END_TEST

static void limit_file_size(rlim_t bytes)
{
	const struct rlimit limit = {bytes, RLIM_INFINITY};

	ck_assert_int_eq(prlimit(client_status(running.client)->pid, RLIMIT_FSIZE, &limit, NULL), 0);
}

START_TEST(a_full_disk_stops_the_orders_until_there_is_room)
{
	RUNNING_START(&running, "--speed=max");
	WAIT_UNTIL(running_fold(&running)->stage == STAGE_PROPOSED);
	limit_file_size(journal_bytes() + 10);
	EXPECT_SHOAL(1, "could not be recorded", "ctl", running.journal.text, "accept", "0");
	EXPECT_SHOAL(0, "no orders until", "ctl", running.journal.text, "status");
	ck_assert_int_eq(running_fold(&running)->epoch, 0);

	limit_file_size(RLIM_INFINITY);
	WAIT_UNTIL(ASK(running.client, "accept", "0"));
	const struct alarm *alarm =
	    alarms_find(&running_fold(&running)->alarms, ALARM_JOURNAL, NO_VEHICLE, NO_PLACE);
	ck_assert(alarm && !alarm->standing);
	running_stop(&running);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_set_timeout(tests, 300 + 30 * kill_count());
	tcase_add_test(tests, no_acknowledged_decision_is_lost);
	tcase_add_loop_test(tests, a_resumed_auto_mission_decides_as_an_unbroken_one, 0, 2);
	tcase_add_test(tests, a_torn_tail_opens_with_a_warning_and_is_kept);
	tcase_add_test(tests, damage_is_resumed_only_on_request_and_is_kept);
	tcase_add_test(tests, a_second_writer_is_refused);
	tcase_add_test(tests, a_full_disk_stops_the_orders_until_there_is_room);
}
