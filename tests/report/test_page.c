#include "shoal/base/memory.h"
#include "shoal/mission/simulation.h"
#include "shoal/report/page/html.h"
#include "shoal/report/page/page.h"
#include "support/field.h"
#include "support/logbook.h"
#include "support/printed.h"
#include "support/suite.h"

#include <math.h>
#include <regex.h>
#include <unistd.h>

/* Each node makes 9 kB/h and is full in 10 h. No vehicle can reach the second. */
static const char field[] =
    "name = \"</title><script>\"; revisit_h = 12;"
    "defaults = { node = { buffer_kbytes = 90; rate_bps = 20; }; };"
    "vehicles = ({ name = \"<img src=x>\"; start = \"dock\"; speed_mps = 1; endurance_h = 20;"
    "  recharge_h = 4; storage_kbytes = 100; });"
    "depots = ({ name = \"dock\"; lat = 0; lon = 179.99; docks = 1; });"
    "nodes = ({ name = \"near\"; lat = 0; lon = -179.99; },"
    "  { name = \"\\\"><script>\"; lat = 0; lon = -179.5; });";

#define AUV "<img src=x>"

/* The first node overflows for 1 h idle, 1 h busy, 2 h at the dock, 4 h with the vehicle down, and
 * last for 3 h with data left behind. The vehicle goes down with 100 kB. */
static struct path eventful_mission(void)
{
	struct logbook *logbook = logbook_open("eventful.jsonl", field);
	struct candidate candidates[] = {
	    {.place = 1, .offered = true, .score = 5000},
	    {.place = PLACE_HOLD, .score = 3766, .foresight.lost_kbytes = 18}};
	struct alarm alarm = {.id = 1,
	                      .kind = ALARM_OVERFLOW,
	                      .severity = SEVERITY_CRITICAL,
	                      .vehicle = NO_VEHICLE,
	                      .place = 1,
	                      .message = "<u>full",
	                      .raised_h = 10,
	                      .standing = true};

	logbook_decide(logbook, 0, &(struct proposal){.candidates = candidates, .candidate_count = 2},
	               (struct order){.place = PLACE_HOLD, .hold_h = 11}, "ice </td> & fog");
	logbook_add(logbook, (struct record){.type = RECORD_ALARM, .time_h = 10, .alarm = alarm});
	logbook_fly(logbook, AUV, "near", 11, 12);
	alarm.standing = false;
	logbook_add(
	    logbook,
	    (struct record){.type = RECORD_ALARM, .time_h = 12, .action = ALARM_CLEAR, .alarm = alarm});
	logbook_fly(logbook, AUV, "dock", 12, 13);
	logbook_report(logbook, REPORT_FAIL, 24, AUV, NULL);
	logbook_report(logbook, REPORT_RESTORE, 28, AUV, "dock");
	logbook_fly(logbook, AUV, "near", 28, 28);
	logbook_fly(logbook, AUV, "near", 30, 30);
	logbook_report(logbook, REPORT_FAIL, 31, AUV, NULL);
	logbook_add(logbook, (struct record){.type = RECORD_NOTE, .time_h = 31, .why = "<!-- sunk"});
	return logbook_close(logbook, 30 + (90 - 8) / 9.0 + 3);
}

/* Checks that the page is well formed, loads nothing and has no broken figure. */
static struct text outline_of(struct text page)
{
	struct text outline = xml_outline(&page);
	regex_t fault;
	regmatch_t at;

	ck_assert_int_eq(
	    regcomp(&fault, "[^a-z](nan|inf)[^a-z]|https?:|url\\(|<script|<img|<link", REG_EXTENDED),
	    0);
	if (regexec(&fault, page.bytes, 1, &at, 0) == 0)
		ck_abort_msg("the page has: %.200s", page.bytes + (at.rm_so > 80 ? at.rm_so - 80 : 0));
	regfree(&fault);
	text_free(&page);
	return outline;
}

static struct text page_of(struct debrief *debrief)
{
	struct text page = {0};
	FILE *stream = open_memstream(&page.bytes, &page.length);

	page_write(stream, &(struct results){0}, (const struct debrief *const[]){debrief}, 1);
	fclose(stream);
	debrief_free(debrief);
	return page;
}

static struct debrief *debrief_of(const char *path)
{
	struct error error;
	struct debrief *debrief = debrief_read(path, &error);

	ck_assert_ok(debrief, error);
	return debrief;
}

static struct debrief *simulated(struct scenario *scenario, double hours, const struct path *path)
{
	struct simulation simulation = {
	    .scenario = scenario, .hours = hours, .epochs = -1, .threads = 1, .journal = path->text};
	struct summary summary;
	struct error error;

	unlink(path->text);
	scenario->planner.policy = POLICY_GREEDY;
	ck_assert_ok(simulation_run(&simulation, &summary, &error), error);
	scenario_free(scenario);

	struct debrief *debrief = debrief_of(path->text);
	double booked_kbytes = 0;
	for (enum cause cause = 0; cause < CAUSE_COUNT; cause++)
		booked_kbytes += debrief->losses.lost_kbytes[cause];
	ck_assert_double_eq_tol(booked_kbytes, summary.totals.lost_kbytes, 1e-6);
	return debrief;
}

START_TEST(each_overflow_is_booked_to_its_circumstances)
{
	static const double hours[CAUSE_COUNT] = {[CAUSE_STORAGE] = 3,
	                                          [CAUSE_FAILURE] = 4,
	                                          [CAUSE_DOCKED] = 2,
	                                          [CAUSE_IDLE] = 1,
	                                          [CAUSE_BUSY] = 1};
	const struct path path = eventful_mission();
	struct debrief *debrief = debrief_of(path.text);
	const struct node_story *near = &debrief->losses.places[1], *far = &debrief->losses.places[2];

	for (enum cause cause = 0; cause < CAUSE_COUNT; cause++)
		ck_assert_double_eq_tol(near->lost_kbytes[cause], 9 * hours[cause], 1e-6);
	ck_assert_double_eq_tol(near->longest_gap_h, 16, 1e-9);
	ck_assert_double_eq_tol(far->lost_kbytes[CAUSE_RANGE], 9 * (debrief->end_h - 10), 1e-6);
	debrief_free(debrief);
}
END_TEST

START_TEST(a_page_tells_the_story_and_keeps_names_as_text)
{
	struct text outline = outline_of(printed_text(RUN_SHOAL("report", eventful_mission().text)));
	static const char *const parts[] = {
	    "<h1>‹/title>‹script>",
	    "<b>64.4% of the data was lost: 488 kB of 758 kB.",
	    "worst of all at <i>\">‹script> (289 kB)",
	    "had 100 kB aboard",
	    "<td>ice ‹/td> & fog<br><small>by watch<td>1,234<br>",
	    "<td>+18 kB",
	    "<td>critical<td>‹u>full<td>2 h",
	    "‹!-- sunk",
	    "<text>180°\n",
	    "<text>179.8°W",
	    "<h3>The deployment, and fixed routes",
	    "<h3>The routes flown",
	    "<h3>Visits to each place",
	    "<h3>Collected and lost at each node",
	    "<h3>Each buffer over time",
	    "<h3>What each vehicle did",
	    "<h3>Batteries over time",
	};

	for (int i = 0; i < COUNT_OF(parts); i++)
		ck_assert_str_has(outline.bytes, parts[i]);
	text_free(&outline);
}
END_TEST

START_TEST(an_empty_and_a_torn_mission_stand_side_by_side)
{
	const struct path empty = logbook_close(logbook_open("empty.jsonl", field), 0);
	const struct path torn = eventful_mission();
	FILE *file = fopen(torn.text, "a");

	fputs("{\"seq\":", file);
	fclose(file);

	struct outcome outcome = RUN_SHOAL("report", empty.text, torn.text);
	struct text outline = outline_of(outcome.out);
	ck_assert_int_eq(outcome.status, 0);
	ck_assert_str_has(outcome.err.bytes, "warning: ");
	ck_assert_str_has(outline.bytes, "eventful.jsonl lost most, 64.4%");
	ck_assert_str_has(outline.bytes, "<h3>Lost at each node");
	ck_assert_str_has(outline.bytes, "No mission time has passed");
	ck_assert_str_has(outline.bytes, "Only the journal's valid part is shown");
	text_free(&outline);
	text_free(&outcome.err);
}
END_TEST

START_TEST(a_fork_names_its_parent_and_is_marked)
{
	const struct path parent = scratch_path("parent.jsonl"), child = scratch_path("child.jsonl");

	debrief_free(simulated(field_grid(8, 2, 1), 30, &parent));
	struct text totals = printed_text(RUN_SHOAL("fork", parent.text, "--epoch=6", "--finish",
	                                            "--policy=savings", "--journal", child.text));
	struct text outline = outline_of(page_of(debrief_of(child.text)));
	ck_assert_str_has(outline.bytes, "forked from parent.jsonl at decision 6");
	ck_assert_str_has(outline.bytes, "in the end, policy savings");
	ck_assert_str_has(outline.bytes, "<text>fork");
	text_free(&totals);
	text_free(&outline);
}
END_TEST

START_TEST(awkward_fields_make_sound_pages)
{
	const struct path path = scratch_path("random.jsonl");
	struct text outline = outline_of(page_of(simulated(field_random(_i), 60, &path)));

	ck_assert_str_has(outline.bytes, "<h3>Batteries over time");
	text_free(&outline);
}
END_TEST

START_TEST(a_large_field_makes_a_modest_page)
{
	const struct path path = scratch_path("large.jsonl");
	struct text page = page_of(simulated(field_grid(300, 3, 1), 60, &path));

	ck_assert_int_lt(page.length, 400000);
	struct text outline = outline_of(page);
	ck_assert_str_has(outline.bytes, "Of 300, these are the first 20, and 40 more");
	text_free(&outline);
}
END_TEST

START_TEST(legs_too_many_to_draw_are_summed)
{
	struct logbook *logbook = logbook_open("long.jsonl", field);

	for (int hour = 0; hour < 600; hour++)
		logbook_fly(logbook, AUV, hour % 2 ? "dock" : "near", hour, hour + 0.25);

	const struct path path = logbook_close(logbook, 600);
	struct text outline = outline_of(page_of(debrief_of(path.text)));
	ck_assert_str_has(outline.bytes, "each column shows how 5 h were spent");
	ck_assert_str_has(outline.bytes, "25.0% of its time travelling");
	text_free(&outline);
}
END_TEST

START_TEST(a_sweep_names_the_smallest_fleet)
{
	struct results sweep = results_expect("0123456789abcdef", 7);
	struct text lines = {0};

	for (int i = 0; i < 6; i++) {
		const int vehicles = 2 + i / 2;
		struct result result = {.number = i + 1, .scenario = "<bay>"};

		result.settings[AXIS_VEHICLES] = vehicles;
		result.measures[MEASURE_DURATION] = 100 + i;
		result.settings[AXIS_LOSS_WEIGHT] = i % 2 ? 100 : 1;
		result.measures[MEASURE_LOST_PCT] = (i % 2 ? 40 : 20) / pow(10, vehicles - 2);
		results_format_line(&sweep, &result, &lines);
	}

	struct outcome outcome = RUN_SHOAL("report", scratch_write("sweep", lines.bytes).text);
	struct text outline = outline_of(outcome.out);
	ck_assert_str_has(outcome.err.bytes, "6 of its 7 cases");
	ck_assert_str_has(outline.bytes, "6 simulated missions of 100 h to 105 h; policy fleet.");
	ck_assert_str_has(outline.bytes, "The least loss was 0.20% of the data");
	ck_assert_str_has(outline.bytes, "<td>0.1%<td>none was enough");
	ck_assert_str_has(outline.bytes, "<td>5%<td><b>3 vehicles, with loss weight 1<td>2.0%");
	ck_assert_str_has(outline.bytes, "loss weight, on a logarithmic scale");
	ck_assert_str_has(outline.bytes, "<h3>Outcome against vehicles");
	text_free(&outline);
	text_free(&outcome.err);
	text_free(&lines);
	results_free(&sweep);
}
END_TEST

START_TEST(too_many_journals_are_refused)
{
	const struct path path = logbook_close(logbook_open("empty.jsonl", field), 0);
	const char *words[2 + 33 + 1] = {shoal_binary(), "report"};

	for (int i = 2; i < COUNT_OF(words) - 1; i++)
		words[i] = path.text;
	assert_refused(process_run(words), 1, "at most 32 journals");
}
END_TEST

START_TEST(labels_are_short_and_still_tell_apart)
{
	ck_assert_str_eq(shorten("日本海溝海底地震津波観測網第17観測点", 14).text, "日本…17観測点");
	ck_assert_str_eq(shorten("Outer Saginaw reef north", 14).text, "Outer Sa…north");
	ck_assert_str_eq(format_figure(-1234567.8).text, "-1,234,568");
	ck_assert_str_eq(format_share(1, 1e6).text, "<0.01%");
	ck_assert_str_eq(format_hours(0.75).text, "45 min");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, each_overflow_is_booked_to_its_circumstances);
	tcase_add_test(tests, a_page_tells_the_story_and_keeps_names_as_text);
	tcase_add_test(tests, an_empty_and_a_torn_mission_stand_side_by_side);
	tcase_add_test(tests, a_fork_names_its_parent_and_is_marked);
	tcase_add_loop_test(tests, awkward_fields_make_sound_pages, 0, 16);
	tcase_add_test(tests, a_large_field_makes_a_modest_page);
	tcase_add_test(tests, legs_too_many_to_draw_are_summed);
	tcase_add_test(tests, a_sweep_names_the_smallest_fleet);
	tcase_add_test(tests, too_many_journals_are_refused);
	tcase_add_test(tests, labels_are_short_and_still_tell_apart);
}
