#include "shoal/base/memory.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

/* A charge is good for 32.4 km, flown at 3.6 km/h. */
#define FIELD                                                                                      \
	"defaults = { vehicle = { speed_mps = 1; endurance_h = 10; recharge_h = 10; storage_kbytes = " \
	"1000; };\n"                                                                                   \
	"  node = { y_km = 0; buffer_kbytes = 450; rate_bps = 10; }; depot = { y_km = 0; }; };\n"      \
	"vehicles = ({ name = \"v\"; });\n"
#define DEPOT "depots = ({ name = \"d\"; x_km = 0; });\n"
#define NODE(keys) "nodes = ({ name = \"n\"; " keys " });\n"

static const struct {
	const char *text, *warning;
} cases[] = {
    {FIELD DEPOT NODE("x_km = 16.1;"), NULL},
    {FIELD DEPOT NODE("x_km = 16.3;"),
     "s.cfg:5: n is out of range: the round trip from d is 32.6 km"},
    {FIELD DEPOT NODE("x_km = 16.1;") "sea = { energy_noise_pct = 5; };", "n is out of range"},
    {FIELD
     "depots = ({ name = \"d\"; x_km = 0; }, { name = \"e\"; x_km = 30; });" NODE("x_km = 40;"),
     NULL},
    {FIELD
     "depots = ({ name = \"d\"; x_km = 0; }, { name = \"e\"; x_km = 50; });" NODE("x_km = 55;"),
     "no vehicle can get to its nearest depot, e"},
    {FIELD DEPOT NODE("x_km = 9; buffer_kbytes = 18;"),
     "its buffer fills in 4h00, faster than anyone could return (5h00"},
    {FIELD DEPOT NODE("x_km = 1; burst_kbytes = 500; burst_every_h = 100;"), "does not fit"},
    {FIELD DEPOT NODE("x_km = 9; revisit_h = 4;"), "n will be overdue"},
    {FIELD DEPOT NODE("x_km = 9; buffer_kbytes = 1e6; rate_bps = 1000;"),
     "s.cfg:3: the fleet cannot keep up: to carry the data home"},
    {FIELD DEPOT NODE("x_km = 9;") "acoustic = { range_km = 5; };",
     "n is cut off from the acoustic network: the hop from n to d is 9.0 km"},
    {FIELD DEPOT NODE("x_km = 9;") "events = ({ at_h = 1; restore = \"v\"; });",
     "s.cfg:6: v is restored at 1 h"},
    {FIELD DEPOT "nodes = ({ name = \"\\x1b[2J\"; x_km = 99; });", "\\x1b[2J is out of range"},
};

START_TEST(what_cannot_work_is_a_warning)
{
	struct outcome outcome = RUN_SHOAL("check", scratch_write("s.cfg", cases[_i].text).text);

	ck_assert_int_eq(outcome.status, 0);
	if (cases[_i].warning)
		ck_assert_str_has(text_string(&outcome.err), cases[_i].warning);
	else
		ck_assert_str_eq(text_string(&outcome.err), "");
	outcome_free(&outcome);
}
END_TEST

START_TEST(strict_fails_on_a_warning)
{
	struct outcome outcome =
	    RUN_SHOAL("check", "--strict", "--json", scratch_write("s.cfg", cases[1].text).text);

	ck_assert_int_eq(outcome.status, 1);
	ck_assert_str_has(text_string(&outcome.out), "\"reserve_pct\": 10");
	outcome_free(&outcome);
}
END_TEST

START_TEST(the_examples_draw_no_warning)
{
	struct outcome outcome =
	    RUN("sh", "-ec", "for file in etc/*.cfg; do \"$0\" check --strict \"$file\"; done",
	        shoal_binary());

	ck_assert_msg(outcome.status == 0, "%s", text_string(&outcome.err));
	ck_assert_str_has(text_string(&outcome.out), "demo: 25 nodes, 3 depots, 4 vehicles");
	outcome_free(&outcome);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, what_cannot_work_is_a_warning, 0, COUNT_OF(cases));
	tcase_add_test(tests, strict_fails_on_a_warning);
	tcase_add_test(tests, the_examples_draw_no_warning);
}
