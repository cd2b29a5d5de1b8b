#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "support/logbook.h"
#include "support/printed.h"
#include "support/suite.h"

#include <math.h>
#include <unistd.h>

/* The vehicles make 3.6 km/h. Each node makes 9 kB/h, and is full in 10 h. */
static const char field[] =
    "name = \"rows\"; revisit_h = 12;"
    "defaults = { vehicle = { start = \"dock\"; speed_mps = 1; endurance_h = 20; recharge_h = 4;"
    "  storage_kbytes = 1000; }; node = { buffer_kbytes = 90; rate_bps = 20; }; };"
    "vehicles = ({ name = \"a\"; }, { name = \"b\"; });"
    "depots = ({ name = \"dock\"; x_km = 0; y_km = 0; docks = 1; });"
    "nodes = ({ name = \"=near\"; x_km = 3.6; y_km = 0; }, { name = \"far\"; x_km = -7.2; y_km = "
    "0; }";

static struct logbook *open_field(int more_nodes)
{
	struct text text = {0};

	text_add_string(&text, field);
	for (int i = 0; i < more_nodes; i++)
		text_printf(&text, ", { name = \"n%d\"; x_km = 1; y_km = %d; }", i, i);
	text_add_string(&text, ");");

	struct logbook *logbook = logbook_open("rows.jsonl", text.bytes);
	text_free(&text);
	return logbook;
}

/* The second vehicle's arrival is heard after the first one's, though it came before. */
static struct path two_flights(void)
{
	struct logbook *logbook = open_field(0);

	logbook_report(logbook, REPORT_DEPART, 0, "b", "=near");
	logbook_fly(logbook, "a", "far", 0, 2);
	logbook_report(logbook, REPORT_ARRIVE, 1, "b", "=near");
	logbook_fly(logbook, "a", "dock", 3, 5);
	logbook_add(logbook, (struct record){.type = RECORD_NOTE, .time_h = 6, .why = "@all\nis well"});
	return logbook_close(logbook, 15.5);
}

static double number_at(const json_t *rows, size_t row, const char *key)
{
	const json_t *value = json_object_get(json_array_get(rows, row), key);

	ck_assert_msg(json_is_number(value) || json_is_null(value), "row %zu has no %s", row, key);
	return json_is_null(value) ? NAN : json_number_value(value);
}

static const char *text_at(const json_t *rows, size_t row, const char *key)
{
	const char *text = json_string_value(json_object_get(json_array_get(rows, row), key));

	return text ? text : "(missing)";
}

START_TEST(legs_come_in_time_order_however_late_they_were_heard)
{
	struct text legs = printed_text(RUN_SHOAL("export", two_flights().text, "--format", "legs"));

	ck_assert_str_eq(
	    legs.bytes,
	    "vehicle,kind,from,to,start_h,end_h,distance_km,battery_pct,aboard_kbytes,down\n"
	    "b,travel,dock,'=near,0.000000000,1.000000000,3.600000,95.000000,9.000000,0\n"
	    "a,travel,dock,far,0.000000000,2.000000000,7.200000,90.000000,18.000000,0\n"
	    "a,hold,far,far,2.000000000,3.000000000,0.000000,90.000000,18.000000,0\n"
	    "a,travel,far,dock,3.000000000,5.000000000,7.200000,80.000000,0.000000,0\n");
	text_free(&legs);
}
END_TEST

START_TEST(a_script_can_have_names_as_they_are)
{
	struct text legs =
	    printed_text(RUN_SHOAL("export", two_flights().text, "--format", "legs", "--verbatim"));

	ck_assert_str_has(legs.bytes, "b,travel,dock,=near,");
	text_free(&legs);
}
END_TEST

START_TEST(time_out_of_action_is_a_marked_hold)
{
	struct logbook *logbook = open_field(0);

	logbook_fly(logbook, "a", "far", 0, 2);
	logbook_report(logbook, REPORT_FAIL, 3, "a", NULL);
	logbook_report(logbook, REPORT_RESTORE, 7, "a", "dock");

	json_t *rows = printed_json(
	    RUN_SHOAL("export", logbook_close(logbook, 8).text, "--format", "legs", "--json"));
	const size_t last = json_array_size(rows) - 1;
	ck_assert_double_eq(number_at(rows, 0, "down"), 0);
	ck_assert_str_eq(text_at(rows, last, "kind"), "hold");
	ck_assert_double_eq(number_at(rows, last, "down"), 1);
	ck_assert_double_eq(number_at(rows, last, "start_h"), number_at(rows, last - 1, "end_h"));
	ck_assert_double_eq(number_at(rows, last, "end_h"), 7);
	json_decref(rows);
}
END_TEST

START_TEST(a_hold_of_a_stated_length_borrows_no_score)
{
	struct logbook *logbook = open_field(0);
	struct candidate hold = {.place = PLACE_HOLD, .offered = true, .takes_h = 0.5, .score = 7};

	logbook_add(logbook, (struct record){.type = RECORD_EPOCH});
	logbook_add(logbook, (struct record){.type = RECORD_PROPOSAL,
	                                     .proposal = {.candidates = &hold, .candidate_count = 1}});
	logbook_add(logbook, (struct record){.type = RECORD_DECISION,
	                                     .decision = {.order = {.place = PLACE_HOLD, .hold_h = 2},
	                                                  .source = SOURCE_OVERRIDDEN,
	                                                  .recommended = PLACE_HOLD,
	                                                  .score_cost = NAN}});

	json_t *rows = printed_json(
	    RUN_SHOAL("export", logbook_close(logbook, 1).text, "--format", "decisions", "--json"));
	ck_assert_int_eq(json_array_size(rows), 2);
	ck_assert(number_at(rows, 0, "chosen") == 0 && number_at(rows, 0, "recommended") == 1);
	ck_assert(number_at(rows, 1, "chosen") == 1 && number_at(rows, 1, "recommended") == 0);
	ck_assert_double_eq(number_at(rows, 1, "takes_h"), 2);
	ck_assert_double_nan(number_at(rows, 1, "score"));
	json_decref(rows);
}
END_TEST

START_TEST(totals_run_on_to_the_end_or_to_a_time)
{
	const struct path path = two_flights();
	json_t *nodes = printed_json(RUN_SHOAL("export", path.text, "--format", "nodes", "--json"));
	json_t *early = printed_json(
	    RUN_SHOAL("export", path.text, "--format=vehicles", "--json", "--at=4", "--vehicle=a"));

	ck_assert_str_eq(text_at(nodes, 0, "node"), "=near");
	ck_assert_double_eq(number_at(nodes, 0, "lost_kbytes"), 9 * 4.5);
	ck_assert_double_eq(number_at(nodes, 1, "late_h"), 1.5);
	ck_assert_double_eq(number_at(nodes, 1, "x_km"), -7.2);
	ck_assert_double_nan(number_at(nodes, 1, "lat"));
	ck_assert_int_eq(json_array_size(early), 1);
	ck_assert_double_eq(number_at(early, 0, "travel_h"), 3);
	ck_assert_double_eq(number_at(early, 0, "hold_h"), 1);
	ck_assert_double_eq(number_at(early, 0, "x_km"), -3.6);
	json_decref(nodes);
	json_decref(early);
}
END_TEST

START_TEST(a_series_has_each_period_and_the_end)
{
	const struct path path = two_flights();
	json_t *series =
	    printed_json(RUN_SHOAL("export", path.text, "--format=series", "--json", "--every=5h"));
	json_t *nodes = printed_json(
	    RUN_SHOAL("export", path.text, "--format=node-series", "--json", "--every=6m", "--at=0.3"));
	json_t *vehicles =
	    printed_json(RUN_SHOAL("export", path.text, "--format=vehicle-series", "--json"));

	ck_assert_int_eq(json_array_size(series), 5);
	ck_assert_double_eq(number_at(series, 1, "delivered_kbytes"), 18);
	ck_assert_double_eq(number_at(series, 4, "generated_kbytes"), 18 * 15.5);
	ck_assert_str_eq(text_at(series, 4, "utc"), "2026-01-01T15:30:00Z");
	ck_assert_int_eq(json_array_size(nodes), 2 * 4);
	ck_assert_double_eq(number_at(nodes, 7, "fill_pct"), 3);
	ck_assert_int_eq(json_array_size(vehicles), 2 * 17);
	ck_assert_double_eq(number_at(vehicles, 2, "battery_pct"), 95);
	json_decref(series);
	json_decref(nodes);
	json_decref(vehicles);
}
END_TEST

START_TEST(events_keep_a_note_as_text)
{
	const struct path path = two_flights();
	struct text csv = printed_text(RUN_SHOAL("export", path.text, "--format", "events"));
	json_t *events = printed_json(RUN_SHOAL("export", path.text, "--format", "events", "--json"));

	ck_assert_str_has(csv.bytes, ",'@all\\x0ais well,");
	ck_assert_int_eq(json_array_size(events), 8);
	ck_assert_double_eq(number_at(events, 3, "time_h"), 2);
	ck_assert_double_eq(number_at(events, 3, "happened_h"), 1);
	ck_assert_str_eq(text_at(events, 6, "why"), "@all\nis well");
	text_free(&csv);
	json_decref(events);
}
END_TEST

START_TEST(decisions_list_the_best_offered_and_the_chosen)
{
	struct logbook *logbook = open_field(80);
	struct candidate candidates[80];
	struct proposal proposal = {.candidates = candidates, .candidate_count = 80, .best = 78};

	/* The last scores highest, but is not offered. */
	for (int i = 0; i < COUNT_OF(candidates); i++)
		candidates[i] = (struct candidate){.place = 3 + i, .offered = i < 79, .score = i - 0.125};
	logbook_decide(logbook, 0, &proposal, (struct order){.place = 3}, "-ice");
	proposal = (struct proposal){.vehicle = 1, .candidates = candidates, .candidate_count = 1};
	logbook_decide(logbook, 1, &proposal, (struct order){.place = PLACE_HOLD, .hold_h = 2}, "");

	json_t *rows = printed_json(
	    RUN_SHOAL("export", logbook_close(logbook, 1).text, "--format", "decisions", "--json"));
	ck_assert_int_eq(json_array_size(rows), 65 + 2);
	ck_assert_double_eq(number_at(rows, 0, "chosen"), 1);
	ck_assert_double_eq(number_at(rows, 0, "score"), -0.125);
	ck_assert_str_eq(text_at(rows, 0, "source"), "overridden");
	ck_assert_str_eq(text_at(rows, 0, "why"), "-ice");
	ck_assert_str_eq(text_at(rows, 1, "candidate"), "n15");
	ck_assert_str_eq(text_at(rows, 64, "candidate"), "n78");
	ck_assert_double_eq(number_at(rows, 64, "recommended"), 1);
	ck_assert_double_eq(number_at(rows, 64, "chosen"), 0);
	ck_assert_str_eq(text_at(rows, 66, "candidate"), "hold");
	ck_assert_double_nan(number_at(rows, 66, "score"));
	ck_assert_double_eq(number_at(rows, 66, "epoch"), 1);
	json_decref(rows);
}
END_TEST

START_TEST(a_simulation_exports_the_totals_that_it_printed)
{
	static const char *const keys[] = {"generated_kbytes", "collected_kbytes", "lost_kbytes"};
	const struct path path = scratch_path("demo.jsonl");
	json_t *summary = printed_json(RUN_SHOAL("simulate", "etc/paper-1.cfg", "--policy=greedy",
	                                         "--hours=80", "--json", "--journal", path.text));
	json_t *nodes = printed_json(RUN_SHOAL("export", path.text, "--format=nodes", "--json"));

	for (int i = 0; i < COUNT_OF(keys); i++) {
		double sum = 0;

		for (size_t row = 0; row < json_array_size(nodes); row++)
			sum += number_at(nodes, row, keys[i]);
		ck_assert_double_gt(sum, 0);
		ck_assert_double_eq_tol(sum, json_number_value(json_object_get(summary, keys[i])), 1e-4);
	}
	json_decref(summary);
	json_decref(nodes);
}
END_TEST

START_TEST(a_flawed_journal_gives_its_valid_part_and_a_warning)
{
	struct text journal = {0};
	struct error error;

	ck_assert_ok(read_file(two_flights().text, 1 << 20, &journal, &error), error);
	char *sixth = strstr(journal.bytes, "{\"seq\":6,");
	const struct path torn = scratch_write_bytes("torn", journal.bytes, sixth + 20 - journal.bytes);
	sixth[20] ^= 1;
	const struct path paths[] = {torn, scratch_write("damaged", journal.bytes)};

	for (int i = 0; i < COUNT_OF(paths); i++) {
		struct outcome outcome = RUN_SHOAL("export", paths[i].text, "--format", "legs");

		ck_assert_int_eq(outcome.status, 0);
		ck_assert_int_eq(count_occurrences(outcome.out.bytes, "\n"), 3);
		ck_assert_str_has(outcome.err.bytes, "warning: ");
		ck_assert_str_has(outcome.err.bytes, ":6: ");
		outcome_free(&outcome);
	}
	text_free(&journal);
}
END_TEST

START_TEST(wrong_requests_are_refused)
{
	const struct path path = two_flights();
	const char *journal = path.text;

	assert_refused(RUN_SHOAL("export", journal), 2, "--format legs");
	assert_refused(RUN_SHOAL("export", journal, "--format=legs", "--every=1"), 2, "does not apply");
	assert_refused(RUN_SHOAL("export", journal, "--format=legs", "--at=soon"), 2, "not a time");
	assert_refused(RUN_SHOAL("export", journal, "--format=legs", "--vehicle=c"), 2, "no vehicle");
	assert_refused(RUN_SHOAL("export", "etc/demo.cfg", "--format=legs"), 1, "etc/demo.cfg");
	unlink(journal);
	assert_refused(RUN_SHOAL("export", logbook_close(open_field(0), 1e9).text, "--format=series"),
	               2, "at most 10000000 times");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, legs_come_in_time_order_however_late_they_were_heard);
	tcase_add_test(tests, a_script_can_have_names_as_they_are);
	tcase_add_test(tests, time_out_of_action_is_a_marked_hold);
	tcase_add_test(tests, a_hold_of_a_stated_length_borrows_no_score);
	tcase_add_test(tests, totals_run_on_to_the_end_or_to_a_time);
	tcase_add_test(tests, a_series_has_each_period_and_the_end);
	tcase_add_test(tests, events_keep_a_note_as_text);
	tcase_add_test(tests, decisions_list_the_best_offered_and_the_chosen);
	tcase_add_test(tests, a_simulation_exports_the_totals_that_it_printed);
	tcase_add_test(tests, a_flawed_journal_gives_its_valid_part_and_a_warning);
	tcase_add_test(tests, wrong_requests_are_refused);
}
