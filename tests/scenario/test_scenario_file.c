#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/scenario/file.h"
#include "shoal/scenario/json.h"
#include "shoal/scenario/keys.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <sys/stat.h>

#define FLEET                                                                                      \
	"vehicles = ({ name = \"v\"; speed_mps = 1.5; endurance_h = 20; recharge_h = 8; "              \
	"storage_kbytes = 1000; });\n"
#define DEPOT "depots = ({ name = \"d\"; x_km = 0; y_km = 0; docks = 2; });\n"
#define NODE                                                                                       \
	"nodes = ({ name = \"n\xc3\xa9\"; x_km = 5; y_km = -1; buffer_kbytes = 100; rate_bps = 10; "   \
	"});\n"
#define CLEAN FLEET DEPOT NODE

static struct scenario *read_text(const char *text, struct error *error)
{
	return scenario_read_text(text, strlen(text), "s.cfg", error);
}

static void assert_clean(struct scenario *scenario, const struct error *error)
{
	struct error unused;
	struct scenario *clean = read_text(CLEAN, &unused);

	ck_assert_ok(scenario, *error);
	json_t *expected = scenario_to_json(clean), *found = scenario_to_json(scenario);
	ck_assert(json_equal(expected, found));
	json_decref(expected);
	json_decref(found);
	scenario_free(clean);
	scenario_free(scenario);
}

static const char *const habits[] = {
    "\xef\xbb\xbf" CLEAN,
    CLEAN "# no newline",
    "/* a \" in a comment */ // and /* here\n" CLEAN,
    FLEET NODE "depots = ({ name = \"d\"; x_km = 0.0; y_km = 0e0; docks = 2.0; },);",
    FLEET NODE "DEPOTS: [{ Name = “d”, X_KM\xc2\xa0=\xc2\xa0.0, y_km = 0L, docks = 0x2 }]",
    FLEET NODE
    "depots = ( # one\r{ name = \"\" \"\\x64\";\r\nx_km = 0; y_km = 0; docks = +2; });\r",
    FLEET DEPOT "nodes = ({ name = \x93n\xe9\x94; x_km = 5; y_km = \x96"
                "1; buffer_kbytes = 100; rate_bps = 10; });",
    FLEET NODE "defaults = { depot = { docks = 2; y_km = 7; }; }; depots = ({ name = \"d\"; x_km = "
               "0; y_km = 0; });",
};

START_TEST(habits_change_nothing)
{
	struct error error;

	assert_clean(read_text(habits[_i], &error), &error);
}
END_TEST

/* In both byte orders, with a mark and without. */
START_TEST(utf16_changes_nothing)
{
	const char *from = _i & 2 ? "\xef\xbb\xbf" CLEAN : CLEAN;
	struct text wide = {0};
	struct error error;

	for (uint32_t code_point = 0; *from;) {
		from += utf8_next(from, strlen(from), &code_point);
		text_add(&wide,
		         (const char[]){(char)(code_point >> (_i & 1 ? 8 : 0)),
		                        (char)(code_point >> (_i & 1 ? 0 : 8))},
		         2);
	}
	assert_clean(scenario_read_text(wide.bytes, wide.length, "s.cfg", &error), &error);
	text_free(&wide);
}
END_TEST

START_TEST(large_numbers_are_read_right)
{
	struct error error;
	struct scenario *scenario =
	    read_text(CLEAN "sea = { seed = 4294967297; assumed_rate_bps = 10000000000; };", &error);

	ck_assert_ok(scenario, error);
	ck_assert_int_eq(scenario->sea.seed, 4294967297);
	ck_assert(scenario->sea.assumed_rate_bps == 1e10);
	ck_assert(scenario->vehicles[0].reserve_pct == 10 &&
	          scenario->places[1].revisit_h == NO_REVISIT_H);
	scenario_free(scenario);
}
END_TEST

static const struct {
	const char *text, *message;
} mistakes[] = {
    {CLEAN "/* open\n\n", "s.cfg:4: this comment is never closed"},
    {CLEAN "/* open\nrevisit_h = 1; /* closed */", "s.cfg:4: this comment is still open"},
    {CLEAN "\"\nname = \"a\";", "s.cfg:4: a quote on this line is never closed"},
    {CLEAN "\r\r\nrevisit_h = 1,5;", "s.cfg:5: there is a comma in the number"},
    {CLEAN "revisit_h = 1e999;", "s.cfg:4: 1e999 is too large"},
    {"revisit_h =\n" CLEAN, "s.cfg:1: revisit_h has no value"},
    {CLEAN "revisit_h = ;", "s.cfg:4: revisit_h has no value"},
    {CLEAN "revisit_h = .;", "s.cfg:4: \".\" is not a number"},
    {CLEAN "revisit_h = 36h;", "leave out the unit"},
    {CLEAN "revisit_h = 1 000;", "no spaces"},
    {CLEAN "revisit_h = \"36\";", "it must be a number"},
    {CLEAN "revisit_h = -1;", "s.cfg:4: revisit_h is -1; it must be a number from"},
    {CLEAN "revisit_h = 1;\nREVISIT_H = 2;",
     "s.cfg:5: revisit_h is set twice, here and at s.cfg:4"},
    {CLEAN "revist_h = 1;",
     "s.cfg:4: unknown key \"revist_h\" in the top level; did you mean \"revisit_h\"?"},
    {CLEAN "horizon = 1;", "it belongs in planner"},
    {CLEAN "defaults = { node = {\nrate = 1; }; };",
     "s.cfg:5: unknown key \"rate\" in a node; did you mean \"rate_bps\"?"},
    {CLEAN "planner = { horizon = 1.5; };", "a whole number"},
    {CLEAN "planner = { policy = fleet; };", "put text in quotes"},
    {CLEAN "planner = { policy = \"best\"; };", "use fleet, rollout, greedy or savings"},
    {CLEAN "planner = {\n\n", "s.cfg:4: this { is never closed"},
    {CLEAN "sea = { seed = 9007199254740993; };", "a whole number from 0 to 9007199254740991"},
    {CLEAN "events = ({ at_h = 1; }\n{ at_h = 2; });", "s.cfg:5: found \"{\"; expected a comma"},
    {CLEAN "events = (\n{ at_h = 1; });", "s.cfg:5: this event does nothing"},
    {CLEAN "events = ({ at_h = 1; fail = \"w\"; });", "no vehicle, node or depot is called \"w\""},
    {CLEAN "events = ({ at_h = 1; node = \"d\"; rate_bps = 1; });", "no node is called \"d\""},
    {CLEAN "link = { kind = \"lines\"; };", "needs its bridge"},
    {CLEAN "link = { kind = \"lines\"; command = \"a b\"; };", "must list the program"},
    {CLEAN "link = { kind = \"moos\"; };", "s.cfg:1: \"v\" needs the address"},
    {CLEAN "defaults = { vehicle = { start = \"n\xc3\xa9\"; }; };", "no depot is called"},
    {FLEET DEPOT, "s.cfg: there are no nodes"},
    {FLEET DEPOT "nodes = ({ name = \"a\"; x_km = 1; y_km = 1; rate_bps = 1; });",
     "s.cfg:3: this node has no buffer_kbytes"},
    {FLEET NODE "depots = ({ name = \"d\"; lat = 1; lon = 1; });",
     "s.cfg:2: this node has x_km and y_km, but \"d\" has lat and lon"},
    {FLEET NODE "depots = ({ name = \"d\"; x_km = 1; });", "half a position"},
    {FLEET NODE "depots = ({ name = \"v\"; x_km = 1; y_km = 1; });",
     "\"v\" is already the name of a depot"},
    {FLEET NODE "depots = ({ name = \"hold\"; x_km = 1; y_km = 1; });", "another name"},
};

START_TEST(mistakes_are_named)
{
	struct error error;

	ck_assert_ptr_null(read_text(mistakes[_i].text, &error));
	ck_assert_str_has(error.message, mistakes[_i].message);
}
END_TEST

START_TEST(a_nul_is_refused)
{
	static const char text[] = CLEAN "\0revisit_h = 1;";
	struct error error;

	ck_assert_ptr_null(scenario_read_text(text, sizeof text - 1, "s.cfg", &error));
	ck_assert_str_has(error.message, "s.cfg:4: a NUL");
}
END_TEST

START_TEST(includes_are_relative_and_keep_their_lines)
{
	const struct path top = scratch_write("s.cfg", "@include \"parts/a.cfg\"\n" NODE);
	struct error error;

	ck_assert_ok(make_directories(scratch_path("parts").text, &error), error);
	scratch_write("parts/a.cfg", FLEET "@include \"b.cfg\"");
	scratch_write("parts/b.cfg", "\xef\xbb\xbf" DEPOT "# end");
	assert_clean(scenario_read_file(top.text, &error), &error);

	scratch_write("parts/b.cfg", DEPOT "\nnmae = \"x\";");
	ck_assert_ptr_null(scenario_read_file(top.text, &error));
	ck_assert_str_has(error.message, "/parts/b.cfg:3: unknown key");

	scratch_write("parts/b.cfg", DEPOT);
	scratch_write("s.cfg", "@include \"parts/a.cfg\"\n" NODE "revisit_h = 0;");
	ck_assert_ptr_null(scenario_read_file(top.text, &error));
	ck_assert_str_has(error.message, "/s.cfg:3: revisit_h");
}
END_TEST

START_TEST(only_regular_files_are_included)
{
	static const char *const cases[][2] = {
	    {"\n@include \".\"", "it is a folder"},
	    {"\n@include \"fifo\"", "it is a pipe"},
	    {"\n@include \"absent\"", "No such file"},
	    {"\n@include \"s.cfg\"", "include itself"},
	};
	struct error error;

	ck_assert_int_eq(mkfifo(scratch_path("fifo").text, 0600), 0);
	for (int i = 0; i < COUNT_OF(cases); i++) {
		ck_assert_ptr_null(scenario_read_file(scratch_write("s.cfg", cases[i][0]).text, &error));
		ck_assert_str_has(error.message, "s.cfg:2: ");
		ck_assert_str_has(error.message, cases[i][1]);
	}
}
END_TEST

static void assert_documented(const char *manual, const struct key keys[])
{
	for (const struct key *key = keys; key->name; key++) {
		char marked[2][80];

		STRING_FORMAT(marked[0], "Cm %s", key->name);
		STRING_FORMAT(marked[1], " , %s", key->name);
		ck_assert_msg(strstr(manual, marked[0]) || strstr(manual, marked[1]),
		              "%s is not in the manual", key->name);
		if (key->keys)
			assert_documented(manual, key->keys);
	}
}

START_TEST(every_key_is_in_the_manual)
{
	struct text manual = {0};
	struct error error;

	ck_assert_ok(read_file("man/shoal-scenario.5", 1 << 20, &manual, &error), error);
	assert_documented(manual.bytes, scenario_keys);
	text_free(&manual);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, habits_change_nothing, 0, COUNT_OF(habits));
	tcase_add_loop_test(tests, utf16_changes_nothing, 0, 4);
	tcase_add_test(tests, large_numbers_are_read_right);
	tcase_add_loop_test(tests, mistakes_are_named, 0, COUNT_OF(mistakes));
	tcase_add_test(tests, a_nul_is_refused);
	tcase_add_test(tests, includes_are_relative_and_keep_their_lines);
	tcase_add_test(tests, only_regular_files_are_included);
	tcase_add_test(tests, every_key_is_in_the_manual);
}
