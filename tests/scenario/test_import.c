#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/scenario/file.h"
#include "shoal/scenario/warnings.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <jansson.h>
#include <math.h>
#include <unistd.h>

#define LIST                                                                                       \
	"name,lat,lon,depth,rate\nA,56.5,8.25,12,\n\"B "                                               \
	"\"\"2\"\"\x1b\",56.6,8.5,30,40\nhold,56.55,8.3,,\n=1+1,56.4,8.3,5,\n"

#define IMPORT(list, ...) RUN_SHOAL("import", scratch_write("list.csv", list).text, __VA_ARGS__)

static struct scenario *written_by(struct outcome *outcome)
{
	struct error error;

	ck_assert_msg(outcome->status == 0, "%s", text_string(&outcome->err));
	struct scenario *scenario =
	    scenario_read_text(outcome->out.bytes, outcome->out.length, "out", &error);
	ck_assert_ok(scenario, error);
	return scenario;
}

START_TEST(the_list_is_safe_csv)
{
	struct outcome outcome = IMPORT(LIST, "--list", "--bbox", "8,56,8.4,57");

	ck_assert_str_eq(text_string(&outcome.out),
	                 "name,lat,lon,depth_m\nA,56.5,8.25,12\nhold,56.55,8.3,0\n'=1+1,56.4,8.3,5\n");
	ck_assert_str_has(text_string(&outcome.err), "--bbox left out 1 station");
	outcome_free(&outcome);
}
END_TEST

START_TEST(flags_win_and_the_rest_is_said_twice)
{
	struct outcome outcome =
	    IMPORT(LIST, "--depot", "pier=56.5,-351.7,4", "--depot", "A", "--vehicles", "3", "--docks",
	           "2", "--rate-bps", "5", "--endurance-h", "2d");
	struct scenario *scenario = written_by(&outcome);
	const struct place *places = scenario->places;

	ck_assert(scenario->depot_count == 2 && scenario->place_count == 5 &&
	          scenario->vehicle_count == 3);
	ck_assert(scenario->vehicles[2].endurance_h == 48 && places[0].docks == 2);
	ck_assert(places[1].position.east == 8.3 && places[1].position.depth_m == 4);
	ck_assert_str_eq(places[2].name, "B \"2\"\x1b");
	ck_assert_str_eq(places[3].name, "hold-1");
	ck_assert(places[2].rate_bps == 40 && places[3].rate_bps == 5);
	ck_assert_str_has(outcome.err.bytes, "assumed for vehicles: speed_mps 1.53, recharge_h 8,");
	ck_assert_str_has(outcome.out.bytes, "assumed for vehicles: speed_mps 1.53, recharge_h 8,");
	ck_assert(!strchr(outcome.out.bytes, '\x1b') && !strchr(outcome.err.bytes, '\x1b'));
	scenario_free(scenario);
	outcome_free(&outcome);
}
END_TEST

static struct text scatter(struct random *random, int count, double width_deg)
{
	struct text list = {0};
	const double lat = random_between(random, -80, 60);

	text_add_string(&list, "name,lat,lon,depth\n");
	for (int i = 0; i < count; i++)
		text_printf(&list, "s%d,%.5f,%.5f,%d\n", i, lat + random_unit(random) * width_deg,
		            180 + (random_unit(random) - 0.5) * width_deg, random_below(random, 5000));
	return list;
}

/* From one spot to an ocean, always across the antimeridian. */
START_TEST(proposed_depots_put_every_node_in_range)
{
	static const char *const flags[] = {"--reserve-pct=10", "--vehicles=1", "--endurance-h=3"};
	struct random random = {(uint64_t)_i};
	struct text list =
	    scatter(&random, 1 + random_below(&random, 60), _i < 3 ? 0 : pow(2, floor(_i / 3.0) - 3));
	struct outcome outcome = IMPORT(list.bytes, flags[_i % COUNT_OF(flags)]);
	struct scenario *scenario = written_by(&outcome);
	const struct warnings warnings = scenario_warnings(scenario);

	ck_assert_msg(warnings.count == 0, "%s", warnings.items[0].text.message);
	scenario_free(scenario);
	outcome_free(&outcome);
	text_free(&list);
}
END_TEST

START_TEST(an_import_flies_a_fortnight)
{
	struct random random = {1};
	struct text list = scatter(&random, 12, 0.3);
	const struct path site = scratch_path("site.cfg");
	struct outcome import = IMPORT(list.bytes, "-o", site.text);
	struct outcome flight =
	    RUN_SHOAL("simulate", site.text, "--hours", "336", "--effort", "50", "--json");
	json_t *totals = json_loads(text_string(&flight.out), 0, NULL);

	ck_assert_msg(totals, "%s%s", text_string(&import.err), text_string(&flight.err));
	ck_assert(json_number_value(json_object_get(totals, "lost_kbytes")) <
	          0.01 * json_number_value(json_object_get(totals, "delivered_kbytes")));
	json_decref(totals);
	outcome_free(&import);
	outcome_free(&flight);
	text_free(&list);
}
END_TEST

static const struct {
	const char *flag, *message;
	int status;
} refusals[] = {
    {"--bbox=1,2,3", "WEST,SOUTH,EAST,NORTH", 2},
    {"--where=name", "COLUMN=VALUE", 2},
    {"--depot=95,8", "LAT,LON", 2},
    {"--speed-mps=0", "speed_mps is 0", 2},
    {"--depot=Z", "no station is called \"Z\"", 1},
    {"--depot=A=56,8", "already the name", 1},
    {"--encoding=none", "unknown encoding", 1},
};

START_TEST(a_refusal_writes_nothing)
{
	struct outcome outcome = IMPORT(LIST, refusals[_i].flag, "-o", scratch_path("site.cfg").text);

	ck_assert_int_eq(outcome.status, refusals[_i].status);
	ck_assert_str_has(text_string(&outcome.err), refusals[_i].message);
	ck_assert_int_ne(access(scratch_path("site.cfg").text, F_OK), 0);
	outcome_free(&outcome);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_list_is_safe_csv);
	tcase_add_test(tests, flags_win_and_the_rest_is_said_twice);
	tcase_add_loop_test(tests, proposed_depots_put_every_node_in_range, 0, 24);
	tcase_add_test(tests, an_import_flies_a_fortnight);
	tcase_add_loop_test(tests, a_refusal_writes_nothing, 0, COUNT_OF(refusals));
}
