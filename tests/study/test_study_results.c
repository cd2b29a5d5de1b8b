/* Lists of values, results files and their means. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/cli/study/values.h"
#include "shoal/study/aggregate.h"
#include "shoal/study/results_file.h"
#include "support/field.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <math.h>

START_TEST(lists_read_as_people_type_them)
{
	static const struct flag flag = FLAG("x", FLAG_NUMBER, NULL, NULL, .most = 1e12);
	static const char *const cases[][2] = {
	    {"3", "3 "},
	    {"5, 1,5,", "5 1 "},
	    {"2..4", "2 3 4 "},
	    {"2-4,3:5", "2 3 4 5 "},
	    {"0.1..0.3:0.1", "0.1 0.2 0.3 "},
	    {"1e-3-3e-3:1e-3", "0.001 0.002 0.003 "},
	    {"0:10:4", "0 4 8 "},
	    {"", "must be a number"},
	    {"1,,2", "must be a number"},
	    {"-1", "must be a number"},
	    {"4..2", "put the lesser first"},
	    {"0.5..0.9", "shorter than its step"},
	    {"1..5:0", "above 0"},
	    {"1..1e12", "limit of 100000"},
	    {"0..1:1e-300", "limit of 100000"},
	};

	for (int i = 0; i < COUNT_OF(cases); i++) {
		struct values values;
		struct text read = {0};
		struct error error;

		if (values_parse(&flag, cases[i][0], &values, &error)) {
			for (int k = 0; k < values.count; k++)
				text_printf(&read, "%s ", format_exact(values.items[k]).text);
			ck_assert_str_eq(text_string(&read), cases[i][1]);
		} else {
			ck_assert_str_has(error.message, cases[i][1]);
		}
		text_free(&read);
		free(values.items);
	}
}
END_TEST

/* Two seeds for each of 1 to 3 vehicles, with 1 and with 2 docks. */
static struct results sample_results(void)
{
	static const double lost_pct[] = {50, 54, 40, 44, 9, 13, 1, 3, 0.1, 0.1, 0, 1.0 / 3};
	struct results results = results_expect("0123456789abcdef", COUNT_OF(lost_pct));

	for (int i = 0; i < COUNT_OF(lost_pct); i++) {
		const int vehicles = 1 + i / 4, docks = 1 + i / 2 % 2;
		const struct result result = {
		    .number = i + 1,
		    .scenario = "{\"shoal_sweep\": \xe6\xb5\xb7\n",
		    .settings = {[AXIS_VEHICLES] = vehicles, [AXIS_DOCKS] = docks, [AXIS_SEED] = i % 2},
		    .measures = {[MEASURE_LOST_PCT] = lost_pct[i]},
		};

		results_add(&results, &result);
	}
	return results;
}

static struct text sample_lines(int count)
{
	struct results results = sample_results();
	struct text lines = {0};

	for (int i = 0; i < count; i++)
		results_format_line(&results, results.cases[i], &lines);
	results_free(&results);
	return lines;
}

START_TEST(means_spreads_and_smallest_fleets)
{
	struct text lines = sample_lines(12);
	const struct path path = scratch_write("results", lines.bytes);
	struct results results = {0};
	struct error error;

	ck_assert(results_recognise(path.text));
	ck_assert_ok(results_read(&results, path.text, &error), error);
	ck_assert_str_eq(results.cases[0]->scenario, "{\"shoal_sweep\": \xe6\xb5\xb7\n");
	ck_assert_double_eq(results.cases[11]->measures[MEASURE_LOST_PCT], 1.0 / 3);

	struct aggregate aggregate = aggregate_results(&results);
	const struct grid_point *points = aggregate.points;
	const struct spread *lost = &points[0].measures[MEASURE_LOST_PCT];
	ck_assert_int_eq(aggregate.count, 6);
	ck_assert(aggregate.varies[AXIS_DOCKS] && !aggregate.varies[AXIS_POLICY]);
	ck_assert(points[0].runs == 2 && lost->mean == 52 && lost->min == 50 && lost->max == 54);
	ck_assert_double_eq_tol(lost->sd, sqrt(8), 1e-12);
	ck_assert_ptr_eq(aggregate_smallest_fleet(&aggregate, &points[0], 5), &points[4]);
	ck_assert_ptr_eq(aggregate_smallest_fleet(&aggregate, &points[5], 5), &points[3]);
	ck_assert_ptr_null(aggregate_smallest_fleet(&aggregate, &points[0], 0.1));
	aggregate_free(&aggregate);
	results_free(&results);
	text_free(&lines);
}
END_TEST

START_TEST(a_file_cut_at_any_byte_can_be_finished)
{
	struct results all = sample_results();
	struct text lines = sample_lines(2);
	const size_t first_end = strchr(lines.bytes, '\n') - lines.bytes;
	struct error error;

	for (size_t length = 0; length <= lines.length; length++) {
		const struct path path = scratch_write_bytes("results", lines.bytes, length);
		struct results results = {0};
		struct results_file file;
		struct text after = {0};

		ck_assert_ok(results_file_open(&file, path.text, &results, &error), error);
		ck_assert_int_eq(results.done_count, (length >= first_end) + (length >= lines.length - 1));
		for (int i = results.done_count; i < 2; i++)
			ck_assert_ok(results_file_append(&file, &all, all.cases[i], &error), error);
		results_file_close(&file);
		ck_assert_ok(read_file(path.text, 1 << 20, &after, &error), error);
		ck_assert_str_eq(after.bytes, lines.bytes);
		text_free(&after);
		results_free(&results);
	}
	text_free(&lines);
	results_free(&all);
}
END_TEST

START_TEST(a_torn_line_in_joined_files_costs_only_itself)
{
	struct text lines = sample_lines(3), joined = {0};
	struct results results = {0};
	struct error error;

	text_printf(&joined, "\xef\xbb\xbf%.100s%s\r\n\n%s", lines.bytes, lines.bytes, lines.bytes);
	ck_assert_ok(results_read(&results, scratch_write("joined", joined.bytes).text, &error), error);
	ck_assert_int_eq(results.done_count, 3);
	ck_assert_int_eq(results.torn_count, 1);
	results_free(&results);
	text_free(&joined);
	text_free(&lines);
}
END_TEST

START_TEST(foreign_lines_are_refused_by_their_number)
{
	static const char *const cases[][2] = {
	    {"name = \"site\";", ":2: this is not a result"},
	    {"{\"seq\":1}", ":2: this is not a result"},
	    {"{\"shoal_sweep\":2}", ":2: this result is in format 2"},
	    {"{\"shoal_sweep\":1,\"fingerprint\":\"0123456789abcdef\",\"cases\":1e9}", "1 to 100000"},
	    {"{\"shoal_sweep\":1,\"fingerprint\":\"0123456789abcdef\",\"cases\":12,\"case\":13}",
	     "1 to 12"},
	    {"{\"shoal_sweep\":1,\"fingerprint\":\"f123456789abcdef\",\"cases\":12}",
	     "another scenario"},
	    {"{\"shoal_sweep\":1,\"fingerprint\":\"0123456789abcde0\",\"cases\":12}", "another grid"},
	};
	struct text lines = sample_lines(1);
	struct results results = {0};
	struct error error;

	text_add_string(&lines, cases[_i][0]);
	ck_assert(!results_read(&results, scratch_write("results", lines.bytes).text, &error));
	ck_assert_str_has(error.message, cases[_i][1]);
	ck_assert(!results_recognise(scratch_write("journal", "{\"seq\":1}\n").text));
	results_free(&results);
	text_free(&lines);
}
END_TEST

START_TEST(a_fleet_grows_by_copies_and_shrinks_with_its_events)
{
	struct scenario *scenario = field_grid(9, 2, 1);
	const struct event failure = {.kind = EVENT_FAIL, .vehicle = 1, .place = NO_PLACE};
	struct grid grid = {.scenarios = &scenario, .scenario_count = 1};
	struct result result;

	grid.axes[AXIS_VEHICLES] = (struct values){(double[]){1, 5}, 2};
	grid.axes[AXIS_DOCKS] = (struct values){(double[]){3}, 1};
	STRING_COPY(scenario->vehicles[0].name, "extra3");
	scenario->vehicles[1].speed_mps = 2;
	APPEND(scenario->events, scenario->event_count, failure);

	struct scenario *small = grid_case(&grid, 1, &result), *large = grid_case(&grid, 2, &result);
	ck_assert(small->vehicle_count == 1 && small->event_count == 0 && small->places[1].docks == 3);
	ck_assert(large->vehicle_count == 5 && large->event_count == 1);
	ck_assert(large->vehicles[3].speed_mps == 2 && large->vehicles[4].speed_mps == 1.53);
	for (vehicle_id id = 0; id < large->vehicle_count; id++)
		ck_assert_int_eq(scenario_find_vehicle(large, large->vehicles[id].name), id);
	scenario_free(large);
	scenario_free(small);
	scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, lists_read_as_people_type_them);
	tcase_add_test(tests, means_spreads_and_smallest_fleets);
	tcase_add_test(tests, a_file_cut_at_any_byte_can_be_finished);
	tcase_add_test(tests, a_torn_line_in_joined_files_costs_only_itself);
	tcase_add_loop_test(tests, foreign_lines_are_refused_by_their_number, 0, 7);
	tcase_add_test(tests, a_fleet_grows_by_copies_and_shrinks_with_its_events);
}
