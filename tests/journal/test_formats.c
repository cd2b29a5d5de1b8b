/* A journal of each format must open whole in every later release. Never write these again: add
 * one for a new format. Each has every type of record. */

#include "shoal/base/memory.h"
#include "shoal/journal/summary.h"
#include "support/running.h"

#include <math.h>

static const struct fixture {
	const char *path;
	long long records;
	int epochs;
	double duration_h, collected_kbytes, lost_kbytes, sunk_kbytes;
} fixtures[] = {
    {"tests/data/journals/format-1.jsonl", 1048, 122, 45, 1085.449925, 10.751705, 17.210910},
};

START_TEST(an_old_journal_reads_whole_to_the_same_totals)
{
	const struct fixture *fixture = &fixtures[_i];
	struct error error;
	struct recording *recording = recording_open(fixture->path, &error);

	ck_assert_ok(recording, error);
	recording_seek_time(recording, INFINITY);

	const struct fold *fold = recording_fold(recording);
	const struct summary summary = summary_at(fold, fold->time_h);
	ck_assert_int_eq(fold->seq, fixture->records);
	ck_assert_int_eq(summary.epochs, fixture->epochs);
	ck_assert_double_eq(summary.duration_h, fixture->duration_h);
	ck_assert_double_eq_tol(summary.totals.collected_kbytes, fixture->collected_kbytes, 1e-5);
	ck_assert_double_eq_tol(summary.totals.lost_kbytes, fixture->lost_kbytes, 1e-5);
	ck_assert_double_eq_tol(summary.totals.sunk_kbytes, fixture->sunk_kbytes, 1e-5);
	recording_close(recording);

	EXPECT_SHOAL(0, "ok", "verify", fixture->path);
	EXPECT_SHOAL(0, "trawler near a", "export", fixture->path, "--format=decisions");
}
END_TEST

START_TEST(an_old_journal_can_be_resumed)
{
	const struct path copy = scratch_path("old.jsonl");

	expect_run(0, "",
	           (const char *const[]){"install", "-m600", fixtures[_i].path, copy.text, NULL});
	EXPECT_SHOAL(0, "", "resume", copy.text, "--foreground", "--speed=max", "--hours=48");
	EXPECT_SHOAL(0, "up to day 3 00:00", "verify", copy.text);
}
END_TEST

START_TEST(the_present_format_has_its_fixture)
{
	ck_assert_int_eq(COUNT_OF(fixtures), JOURNAL_FORMAT);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, an_old_journal_reads_whole_to_the_same_totals, 0,
	                    COUNT_OF(fixtures));
	tcase_add_loop_test(tests, an_old_journal_can_be_resumed, 0, COUNT_OF(fixtures));
	tcase_add_test(tests, the_present_format_has_its_fixture);
}
