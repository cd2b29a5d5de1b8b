#include "shoal/base/memory.h"
#include "shoal/journal/snapshot.h"
#include "support/field.h"
#include "support/flight.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <math.h>
#include <unistd.h>

static struct path journal;
static struct flight flight;
static struct recording *recording;

static void fly_and_flush(int epoch)
{
	struct error error;

	flight_fly_to(&flight, epoch);
	ck_assert_ok(mission_flush(&flight.mission, WRITE_ONLY, &error), error);
}

static void open_long_journal(void)
{
	struct scenario *scenario = field_grid(12, 3, 7);
	struct error error;

	scenario->planner.policy = POLICY_GREEDY;
	journal = scratch_path("long.jsonl");
	flight = (struct flight){.random = {7}, .override_pct = 10};
	flight_begin(&flight, scenario, journal.text);
	scenario_free(scenario);
	fly_and_flush(200);
	recording = recording_open(journal.text, &error);
	ck_assert_ok(recording, error);
	ck_assert_int_gt(recording_extent(recording)->snapshot_end, 2 * (off_t)SNAPSHOT_GAP_BYTES);
}

static void close_long_journal(void)
{
	recording_close(recording);
	flight_end(&flight);
}

START_TEST(a_seek_finds_what_reading_from_the_start_finds)
{
	struct stop {
		off_t cursor;
		json_t *fold;
	} *stops = NULL;
	struct random random = {1};
	int count = 0;

	for (const struct record *record; (record = recording_step(recording));)
		if (record->type == RECORD_SNAPSHOT || record->seq % 97 == 0)
			APPEND(stops, count,
			       (struct stop){recording_cursor(recording),
			                     snapshot_take(recording_fold(recording))});
	for (int i = 0; i < 2 * count; i++) {
		const struct stop *stop = &stops[random_below(&random, count)];

		recording_seek(recording, stop->cursor);
		ck_assert_int_eq(recording_cursor(recording), stop->cursor);
		ck_assert(snapshot_matches(recording_fold(recording), stop->fold));
	}
	for (int i = 0; i < count; i++)
		json_decref(stops[i].fold);
	free(stops);
}
END_TEST

START_TEST(seeks_by_time_and_epoch_stop_at_the_right_record)
{
	const struct fold *fold = recording_fold(recording);

	for (int epoch = 190; epoch >= 0; epoch -= 38) {
		recording_seek_epoch(recording, epoch);
		ck_assert_int_eq(fold->stage, STAGE_PROPOSED);
		ck_assert(fold->epoch >= epoch && fold->epoch <= epoch + 3);

		const double time_h = fold->time_h + 0.01;
		recording_seek_time(recording, time_h);
		ck_assert(fold->time_h <= time_h && recording_next_h(recording) > time_h);
	}
	recording_seek_time(recording, -1);
	ck_assert_int_eq(fold->seq, 1);
}
END_TEST

START_TEST(marks_stand_at_each_override_and_alarm)
{
	const struct extent *extent = recording_extent(recording);
	int overrides = 0;

	for (int i = 0; i < extent->mark_count; i++) {
		off_t cursor = extent->marks[i].end;
		const bool is_override = extent->marks[i].kind == MARK_OVERRIDE;
		struct record record;

		ck_assert(recording_read_back(recording, &cursor, &record));
		ck_assert_int_eq(record.type, is_override ? RECORD_DECISION : RECORD_ALARM);
		overrides += is_override;
	}
	ck_assert_int_gt(overrides, 0);
	ck_assert_int_eq(overrides, flight.mission.fold.tally.overridden);
	ck_assert_int_eq(extent->mark_count - overrides, flight.mission.fold.alarms.next_id - 1);
}
END_TEST

START_TEST(every_record_can_be_read_backwards_and_told)
{
	off_t cursor = recording_extent(recording)->bytes;
	long long seq = recording_extent(recording)->records;
	struct record record;

	recording_seek(recording, cursor);
	while (recording_read_back(recording, &cursor, &record)) {
		struct text line = {0};

		ck_assert_int_eq(record.seq, seq--);
		record_describe(&record, recording_fold(recording)->scenario, &line);
		ck_assert_uint_gt(line.length, 0);
		text_free(&line);
		record_free(&record);
	}
	ck_assert_int_eq(seq, 0);
}
END_TEST

START_TEST(a_reader_follows_a_journal_that_grows_or_is_cut_back)
{
	const off_t before = recording_extent(recording)->bytes;

	ck_assert(!recording_refresh(recording, -1));
	fly_and_flush(210);
	ck_assert(recording_refresh(recording, -1));
	recording_seek_time(recording, INFINITY);
	ck_assert_int_eq(recording_fold(recording)->seq, flight.mission.fold.seq);

	ck_assert_int_eq(truncate(journal.text, before), 0);
	ck_assert(recording_refresh(recording, -1));
	ck_assert_int_eq(recording_cursor(recording), before);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, open_long_journal, close_long_journal);
	tcase_add_test(tests, a_seek_finds_what_reading_from_the_start_finds);
	tcase_add_test(tests, seeks_by_time_and_epoch_stop_at_the_right_record);
	tcase_add_test(tests, marks_stand_at_each_override_and_alarm);
	tcase_add_test(tests, every_record_can_be_read_backwards_and_told);
	tcase_add_test(tests, a_reader_follows_a_journal_that_grows_or_is_cut_back);
}
