#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/model/present.h"
#include "shoal/model/state.h"
#include "support/cruise.h"
#include "support/field.h"
#include "support/suite.h"

#include <math.h>

enum {
	D1,
	N1,
	N2
};

static struct scenario *scenario;
static struct world world;

static void begin_with(struct scenario *field)
{
	scenario = field;
	world_init(&world, scenario, WORLD_BELIEF);
}

static void teardown(void)
{
	world_free(&world);
	scenario_free(scenario);
}

static void apply(enum report_kind kind, double at_h, place_id place, double battery_km)
{
	struct report report = report_new(kind, at_h, 0, place);

	report.battery_km = battery_km;
	world_apply(&world, &report);
}

static struct state_vehicle planned_vehicle(double now_h)
{
	struct chart *chart = chart_new(scenario);
	struct state state;

	state_build(&state, &world, chart, now_h);
	const struct state_vehicle vehicle = state.vehicles[0];
	state_free(&state);
	chart_free(chart);
	return vehicle;
}

START_TEST(the_present_runs_on_between_reports)
{
	begin_with(cruise_line(2, 1));
	apply(REPORT_DEPART, 0, N2, NAN);

	const struct vehicle_status halfway = present_vehicle(&world, 0, 1);
	ck_assert_double_eq_tol(halfway.position.east, 10, 1e-9);
	ck_assert_double_eq_tol(halfway.battery_km, 90, 1e-9);
	ck_assert_double_eq_tol(planned_vehicle(1).battery_km, 80, 1e-9);
	ck_assert_double_eq_tol(planned_vehicle(1).load_kbytes, 9, 1e-9);

	const struct totals totals = present_totals(&world, 40);
	ck_assert_double_eq_tol(totals.generated_kbytes, 360, 1e-9);
	ck_assert_double_eq_tol(totals.lost_kbytes, 36, 1e-9);
	ck_assert_double_eq_tol(totals.late_node_h, 8, 1e-9);
}
END_TEST

START_TEST(each_report_ends_the_leg_before_it)
{
	begin_with(cruise_line(2, 1));
	apply(REPORT_DEPART, 1, N1, NAN);
	ck_assert_int_eq(world.ended.kind, LEG_HOLD);
	apply(REPORT_CONTACT_LOST, 5, NO_PLACE, NAN);
	ck_assert_int_eq(world.ended.vehicle, NO_VEHICLE);
	apply(REPORT_ARRIVE, 2, N1, NAN);
	ck_assert_int_eq(world.ended.kind, LEG_TRAVEL);
	ck_assert(world.ended.from == D1 && world.ended.to == N1);
	ck_assert(world.ended.start_h == 1 && world.ended.end_h == 2);
}
END_TEST

START_TEST(a_low_reading_does_not_undo_what_the_worst_case_guarantees)
{
	begin_with(cruise_line(2, 1));
	scenario->sea.energy_noise_pct = 10;
	scenario->sea.reading_noise_pct = 5;
	apply(REPORT_DEPART, 0, N2, NAN);
	apply(REPORT_ARRIVE, 2, N2, 78 * 0.96);
	ck_assert_double_eq_tol(planned_vehicle(2).battery_km, 78 / 1.1, 1e-9);
	apply(REPORT_STATUS, 2, NO_PLACE, 86);
	ck_assert_double_eq_tol(planned_vehicle(2).battery_km, 86 / 1.05 / 1.1, 1e-9);
	apply(REPORT_STATUS, 2, NO_PLACE, 19); /* worse than was ever stated, so it is believed */
	ck_assert_double_eq_tol(planned_vehicle(2).battery_km, 20 / 1.1, 1e-9);
}
END_TEST

START_TEST(a_vehicle_that_has_drifted_pays_for_the_way_back)
{
	struct report fix = report_new(REPORT_STATUS, 1, 0, NO_PLACE);

	begin_with(cruise_line(2, 1));
	fix.position = (struct position){-3, 4, NAN};
	world_apply(&world, &fix);
	ck_assert_double_eq_tol(planned_vehicle(1).battery_km, 95, 1e-9);
}
END_TEST

START_TEST(a_storage_gauge_corrects_what_the_last_stop_gave)
{
	struct report gauge = report_new(REPORT_STATUS, 1, 0, NO_PLACE);

	begin_with(cruise_line(2, 1));
	apply(REPORT_ARRIVE, 1, N1, NAN);
	gauge.load_kbytes = 7;
	world_apply(&world, &gauge);

	const struct totals totals = present_totals(&world, 1);
	ck_assert_double_eq_tol(world.places[N1].collected_kbytes, 7, 1e-9);
	ck_assert_double_eq_tol(totals.generated_kbytes, totals.buffered_kbytes + 7, 1e-9);
}
END_TEST

START_TEST(changes_that_make_no_sense_are_refused_with_the_reason)
{
	static const struct {
		struct change change;
		const char *reason;
	} cases[] = {
	    {{CHANGE_RESTORE, 0, NO_PLACE}, "auv1 is in service"},
	    {{CHANGE_DOCKS, 0, NO_PLACE}, "auv1 is a vehicle"},
	    {{CHANGE_DOCKS, NO_VEHICLE, N1}, "n1 is not a depot"},
	    {{CHANGE_DOCKS, NO_VEHICLE, D1, 3}, "0 to 2 docks"},
	    {{CHANGE_RECALL, NO_VEHICLE, N1}, "n1 is not a vehicle"},
	    {{CHANGE_MOVE_NODE, NO_VEHICLE, N2}, "auv1 is at n2 or on its way"},
	    {{CHANGE_ADD_NODE, NO_VEHICLE, NO_PLACE, .node.name = "auv1"}, "is taken"},
	    {{CHANGE_FAIL, NO_VEHICLE, NO_PLACE}, "no vehicle and no place"},
	};
	struct error error;

	begin_with(cruise_line(2, 1));
	apply(REPORT_DEPART, 0, N2, NAN);
	for (int i = 0; i < COUNT_OF(cases); i++) {
		ck_assert(!world_allows(&world, &cases[i].change, &error));
		ck_assert_str_has(error.message, cases[i].reason);
	}
}
END_TEST

static double any_figure(struct random *random, double usual)
{
	const double figures[] = {NAN, NAN, NAN, 0, 5e-324, 1e18, -1, INFINITY};
	const int pick = random_below(random, 60);

	return pick < COUNT_OF(figures) ? figures[pick] : pick % 2 ? NAN : usual * random_unit(random);
}

static struct report any_report(struct random *random, double now_h)
{
	struct report report = report_new((enum report_kind)random_below(random, REPORT_BURST + 1),
	                                  random_below(random, 40) ? now_h : any_figure(random, now_h),
	                                  random_below(random, scenario->vehicle_count + 2) - 1,
	                                  random_below(random, scenario->place_count + 3) - 2);

	report.order = random_below(random, 3) - 1;
	report.dock = random_below(random, 5) - 1;
	report.count = random_below(random, 20) ? random_below(random, 9) : INT32_MAX;
	report.charge_h = any_figure(random, 2 * now_h);
	report.until_h = any_figure(random, 2 * now_h);
	report.battery_km = any_figure(random, 200);
	report.load_kbytes = any_figure(random, 3000);
	report.taken_kbytes = any_figure(random, 400);
	report.buffer_kbytes = any_figure(random, 400);
	report.rate_bps = any_figure(random, 40);
	if (random_below(random, 2))
		report.position = (struct position){any_figure(random, 90), 30, any_figure(random, 99)};
	return report;
}

static bool is_amount(double figure)
{
	return isfinite(figure) && figure >= 0;
}

static bool is_plannable(const struct state *state)
{
	bool sound = state->hold_h > 0;

	for (const struct state_vehicle *self = state->vehicles;
	     self < state->vehicles + state->vehicle_count; self++)
		sound = sound && self->ready_h >= state->now_h && is_amount(self->battery_km) &&
		        is_amount(self->load_kbytes) && self->load_kbytes <= self->storage_kbytes + 1e-6 &&
		        self->battery_km <= self->range_km + 1e-6 &&
		        (!self->must_charge || state->places[self->place].docks > 0);
	for (place_id node = state->depot_count; node < state->place_count; node++)
		sound = sound && is_amount(state->places[node].rate_kbytes_per_h) &&
		        is_amount(state_level_kbytes(&state->places[node], state->places[node].as_of_h));
	return sound;
}

START_TEST(any_reports_that_pass_the_check_leave_a_world_that_can_be_planned)
{
	struct random random = {(uint64_t)_i};
	struct error error;

	begin_with(field_random(_i));
	scenario->sea.reading_noise_pct = scenario->sea.energy_noise_pct = 33 * (_i % 4);
	struct chart *chart = chart_new(scenario);
	for (int i = 1; i < 3000; i++) {
		const struct report report = any_report(&random, i / 10.0);
		struct state state;

		if (!report_check(&report, scenario, &error))
			continue;
		if (report.vehicle >= 0 && i % 7 == 0)
			world_order(&world,
			            &(struct order){i % 2, report.vehicle, report.place, 1, {2, {0, 1}}},
			            i / 10.0);
		world_apply(&world, &report);
		state_build(&state, &world, chart, i / 10.0);

		const struct totals totals = present_totals(&world, i / 10.0);
		if (!is_plannable(&state) || !isfinite(totals.generated_kbytes + totals.charges_used))
			ck_abort_msg("report %d, \"%s\", spoils the world", i, report_kind_names[report.kind]);
		state_free(&state);
	}
	chart_free(chart);
}
END_TEST

START_TEST(a_point_comes_back_from_the_plane)
{
	const struct position origin = {179.9, -62, 0}, point = {-179.5, -62.3, 800};
	const struct position back =
	    position_off_plane(FRAME_WGS84, origin, position_on_plane(FRAME_WGS84, origin, point));

	begin_with(cruise_line(1, 1));
	ck_assert_double_lt(position_distance_km(FRAME_WGS84, point, back), 1e-5);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, teardown);
	tcase_add_test(tests, the_present_runs_on_between_reports);
	tcase_add_test(tests, each_report_ends_the_leg_before_it);
	tcase_add_test(tests, a_low_reading_does_not_undo_what_the_worst_case_guarantees);
	tcase_add_test(tests, a_vehicle_that_has_drifted_pays_for_the_way_back);
	tcase_add_test(tests, a_storage_gauge_corrects_what_the_last_stop_gave);
	tcase_add_test(tests, changes_that_make_no_sense_are_refused_with_the_reason);
	tcase_add_loop_test(tests, any_reports_that_pass_the_check_leave_a_world_that_can_be_planned, 0,
	                    48);
	tcase_add_test(tests, a_point_comes_back_from_the_plane);
}
