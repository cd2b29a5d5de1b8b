/* A journal that is cut or changed is read up to the flaw, and never misread. */

#include "shoal/base/system.h"
#include "shoal/journal/line.h"
#include "shoal/journal/snapshot.h"
#include "support/field.h"
#include "support/flight.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

enum {
	ONE_NODE_SEED = 1,
	MOST_LINES = 64,
};

static struct path journal;
static struct text bytes;
static json_t *fold_after[MOST_LINES];

static void write_small_journal(void)
{
	struct scenario *scenario = field_random(ONE_NODE_SEED);
	struct flight flight = {.override_pct = 50};
	struct error error;

	scenario->planner.policy = POLICY_GREEDY;
	scenario->vehicle_count = 1;
	journal = scratch_path("small.jsonl");
	flight_begin(&flight, scenario, journal.text);
	flight_fly_to(&flight, 2);
	flight_end(&flight);
	scenario_free(scenario);
	ck_assert_ok(read_file(journal.text, 1 << 20, &bytes, &error), error);

	struct recording *recording = recording_open(journal.text, &error);
	do
		fold_after[recording_fold(recording)->seq] = snapshot_take(recording_fold(recording));
	while (recording_step(recording));
	recording_close(recording);
}

static int lines_before(size_t offset)
{
	int lines = 0;

	for (size_t i = 0; i < offset; i++)
		lines += bytes.bytes[i] == '\n';
	return lines;
}

static void check_reads_as(int whole_lines, enum flaw flaw)
{
	struct error error;
	struct recording *recording = recording_open(journal.text, &error);
	char place[32];

	if (whole_lines == 0) {
		ck_assert_ptr_null(recording);
		return;
	}
	ck_assert_ok(recording, error);
	recording_seek_time(recording, INFINITY);

	json_t *found = snapshot_take(recording_fold(recording));
	ck_assert_int_eq(recording_fold(recording)->seq, whole_lines);
	ck_assert(json_equal(found, fold_after[whole_lines]));
	ck_assert_int_eq(recording_extent(recording)->flaw, flaw);
	STRING_FORMAT(place, "small.jsonl:%d:", whole_lines + 1);
	if (flaw != FLAW_NONE)
		ck_assert_str_has(recording_extent(recording)->warning.message, place);
	json_decref(found);
	recording_close(recording);
}

START_TEST(a_cut_at_any_byte_leaves_the_whole_records)
{
	for (size_t length = bytes.length; length-- > 0;) {
		const bool between_lines = length > 0 && bytes.bytes[length - 1] == '\n';

		ck_assert_int_eq(truncate(journal.text, (off_t)length), 0);
		check_reads_as(lines_before(length), between_lines ? FLAW_NONE : FLAW_TORN);
	}
}
END_TEST

START_TEST(a_change_to_any_byte_is_found_at_its_line)
{
	const int fd = open(journal.text, O_WRONLY);

	for (size_t at = 0; at < bytes.length; at++) {
		const char original = bytes.bytes[at];
		const char changes[] = {(char)(original ^ 1), (char)(original ^ 0x20), '\0', '\n'};
		const char changed = changes[at % 4] == original ? 'x' : changes[at % 4];

		ck_assert_int_eq(pwrite(fd, &changed, 1, (off_t)at), 1);
		check_reads_as(lines_before(at), at + 1 == bytes.length ? FLAW_TORN : FLAW_DAMAGED);
		ck_assert_int_eq(pwrite(fd, &original, 1, (off_t)at), 1);
	}
	close(fd);
}
END_TEST

START_TEST(a_line_taken_out_breaks_the_chain)
{
	const char *third = strchr(strchr(bytes.bytes, '\n') + 1, '\n') + 1;
	struct text shortened = {0};

	text_add(&shortened, bytes.bytes, third - bytes.bytes);
	text_add_string(&shortened, strchr(third, '\n') + 1);
	scratch_write("small.jsonl", shortened.bytes);
	check_reads_as(2, FLAW_DAMAGED);
	text_free(&shortened);
}
END_TEST

static const char *const senseless[] = {
    "\"type\":\"report\",\"time_h\":0,\"epoch\":0,\"kind\":\"arrive\",\"at_h\":0,\"vehicle\":\"x\"",
    "\"type\":\"report\",\"time_h\":0,\"epoch\":0,\"kind\":\"arrive\",\"at_h\":0",
    "\"type\":\"lapse\",\"time_h\":0,\"epoch\":0,\"vehicle\":\"auv1\"",
    "\"type\":\"note\",\"time_h\":0,\"epoch\":7",
    "\"type\":\"note\",\"time_h\":-1,\"epoch\":0",
    "\"type\":\"note\",\"time_h\":0,\"epoch\":0,\"text\":[[",
    "\"type\":\"header\",\"time_h\":0,\"epoch\":0",
    "\"type\":\"unheard-of\",\"time_h\":0,\"epoch\":0",
    "\"type\":\"snapshot\",\"time_h\":0,\"epoch\":0,\"fold\":{}",
};

START_TEST(a_good_checksum_does_not_excuse_a_senseless_record)
{
	const struct line header = {bytes.bytes, strchr(bytes.bytes, '\n') + 1 - bytes.bytes};
	struct text forged = {0};
	uint32_t checksum = 0;
	struct error error;

	ck_assert(line_follows(header, &checksum));
	text_add(&forged, header.bytes, header.length);
	text_printf(&forged, "{\"seq\":2,%s,\"utc\":\"2026-01-01T00:00:00.000Z\"", senseless[_i]);
	line_seal(&forged, header.length, &checksum);
	scratch_write("small.jsonl", forged.bytes);

	struct outcome verified = RUN_SHOAL("verify", journal.text);
	ck_assert_int_eq(verified.status, 1);
	ck_assert_str_has(verified.err.bytes, "small.jsonl:2:");
	struct recording *recording = recording_open(journal.text, &error);
	recording_seek_time(recording, INFINITY);
	ck_assert(recording_fold(recording)->stage == STAGE_FLYING);
	recording_close(recording);
	outcome_free(&verified);
	text_free(&forged);
}
END_TEST

START_TEST(a_later_format_is_named_as_the_cause)
{
	struct text forged = {0};
	uint32_t checksum = 0;
	struct error error;

	text_add_string(&forged, "{\"seq\":1,\"type\":\"header\",\"time_h\":0,\"epoch\":0,"
	                         "\"utc\":\"2030-01-01T00:00:00.000Z\",\"format\":99");
	line_seal(&forged, 0, &checksum);
	ck_assert_ptr_null(recording_open(scratch_write("later.jsonl", forged.bytes).text, &error));
	ck_assert_str_has(error.message, "format 99");
	text_free(&forged);
}
END_TEST

START_TEST(an_endless_line_is_refused_within_bounds)
{
	ck_assert_int_eq(truncate(journal.text, (off_t)8 << 30), 0);

	struct outcome verified = RUN(
	    "sh", "-c", "ulimit -v 600000; ulimit -t 10; exec build/shoal verify \"$0\"", journal.text);
	ck_assert_int_eq(verified.status, 1);
	ck_assert_str_has(verified.err.bytes, "32 MiB");
	outcome_free(&verified);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, write_small_journal, NULL);
	tcase_add_test(tests, a_cut_at_any_byte_leaves_the_whole_records);
	tcase_add_test(tests, a_change_to_any_byte_is_found_at_its_line);
	tcase_add_test(tests, a_line_taken_out_breaks_the_chain);
	tcase_add_loop_test(tests, a_good_checksum_does_not_excuse_a_senseless_record, 0,
	                    sizeof senseless / sizeof *senseless);
	tcase_add_test(tests, a_later_format_is_named_as_the_cause);
	tcase_add_test(tests, an_endless_line_is_refused_within_bounds);
}
