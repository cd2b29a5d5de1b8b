/* Failures, returns and operators' changes, and how the mission comes to know of them. */

#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "support/cruise.h"
#include "support/field.h"
#include "support/suite.h"

#include <math.h>

enum {
	D1,
	N1,
	N2,
	N3
};

static struct cruise cruise;

static const struct vehicle_status *believed(vehicle_id vehicle)
{
	return &cruise.belief.vehicles[vehicle];
}

static void send_to(vehicle_id vehicle, place_id place)
{
	cruise_send(&cruise, (struct order){.vehicle = vehicle, .place = place, .safe_depot = D1});
}

static void change(enum change_kind kind, vehicle_id vehicle, place_id place, int docks)
{
	ck_assert(cruise_change(&cruise, (struct change){kind, vehicle, place, .docks = docks}));
}

static struct scenario *line_with(struct event event)
{
	struct scenario *scenario = cruise_line(3, 1);

	scenario->acoustic.present = true;
	cruise_add_event(scenario, event);
	return scenario;
}

static void teardown(void)
{
	cruise_close(&cruise);
}

START_TEST(a_failure_at_sea_is_heard_of_by_beacon_and_sinks_the_data)
{
	struct scenario *scenario = line_with((struct event){1.7, EVENT_FAIL, 0, NO_PLACE});

	cruise_add_event(scenario, (struct event){9, EVENT_RESTORE, 0, NO_PLACE});
	cruise_open(&cruise, scenario);
	send_to(0, N1);
	cruise_wait(&cruise, 2.69);
	ck_assert_double_eq_tol(cruise.truth.sunk_kbytes, 4.5, 1e-9);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_TRAVEL);
	cruise_wait(&cruise, 2.71);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_FAILED);
	ck_assert_double_eq_tol(cruise.belief.sunk_kbytes, 4.5, 1e-9);
	ck_assert_int_eq(cruise.truth.stranded, 0);
	cruise_wait(&cruise, 9);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_WAITING);
	ck_assert_int_eq(believed(0)->place, D1);
	send_to(0, N2);
	cruise_wait(&cruise, 11.2);
	ck_assert_int_eq(cruise.belief.places[N2].visits, 1);
}
END_TEST

START_TEST(a_dead_node_is_found_by_a_vehicle)
{
	cruise_open(&cruise, line_with((struct event){0.5, EVENT_FAIL, NO_VEHICLE, N2}));
	send_to(0, N2);
	cruise_wait(&cruise, 1.99);
	ck_assert(cruise.truth.places[N2].failed && !cruise.belief.places[N2].failed);
	cruise_wait(&cruise, 2.2); /* it calls through n1 */
	ck_assert(cruise.belief.places[N2].failed);
	ck_assert_double_eq(believed(0)->load_kbytes, 0);
}
END_TEST

START_TEST(a_dead_node_is_found_by_its_silence_and_cuts_off_those_behind_it)
{
	cruise_open(&cruise, line_with((struct event){0.5, EVENT_FAIL, NO_VEHICLE, N2}));
	for (int i = 1; i <= 8; i++) {
		ck_assert(cruise.belief.places[N2].failed == (cruise.now_h > 12));
		cruise_send(&cruise, (struct order){.place = PLACE_HOLD, .hold_h = 1.9});
		cruise_wait(&cruise, 2.05 * i);
	}
	ck_assert(!cruise.belief.places[N3].failed);
	ck_assert(isnan(cruise.belief.places[N3].heard_h));
	ck_assert(!isnan(cruise.belief.places[N1].heard_h));
}
END_TEST

START_TEST(a_vehicle_waits_at_a_failed_depot_and_docks_when_it_returns)
{
	struct scenario *scenario = line_with((struct event){2, EVENT_FAIL, NO_VEHICLE, D1});

	cruise_add_event(scenario, (struct event){500, EVENT_RESTORE, NO_VEHICLE, D1});
	cruise_open(&cruise, scenario);
	send_to(0, N1);
	cruise_wait(&cruise, 499);
	ck_assert(cruise.belief.places[D1].failed && believed(0)->out_of_contact);
	ck_assert_double_eq(cruise.truth.delivered_kbytes, 0);
	cruise_wait(&cruise, 500);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_CHARGE);
	ck_assert_double_eq_tol(cruise.truth.delivered_kbytes, 4.5, 1e-9);
}
END_TEST

/* Three vehicles reach two docks together at 6.5 h, lacking 60, 40 and 20 km. */
static void crowd_the_depot(void)
{
	struct scenario *scenario = cruise_line(3, 3);

	scenario->patience_h = 100;
	cruise_open(&cruise, scenario);
	for (vehicle_id vehicle = 0; vehicle < 3; vehicle++)
		send_to(vehicle, N1 + vehicle);
	for (vehicle_id vehicle = 2; vehicle >= 0; vehicle--) {
		cruise_wait(&cruise, 5.5 - vehicle);
		send_to(vehicle, D1);
	}
	cruise_wait(&cruise, 7.5);
}

START_TEST(those_who_come_together_dock_lowest_battery_first)
{
	crowd_the_depot();
	ck_assert_double_eq_tol(believed(2)->until_h, 12.5, 1e-9);
	ck_assert_double_eq_tol(believed(1)->until_h, 10.5, 1e-9);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_QUEUE);
	ck_assert_double_eq_tol(believed(0)->charge_h, 10.5, 1e-9);
}
END_TEST

START_TEST(the_queue_is_booked_again_when_a_dock_goes_and_returns)
{
	crowd_the_depot();
	change(CHANGE_DOCKS, NO_VEHICLE, D1, 1);
	ck_assert_int_eq(believed(1)->activity, ACTIVITY_QUEUE);
	ck_assert_double_eq_tol(believed(1)->until_h, 12.5 + 3, 1e-9);
	ck_assert_double_eq_tol(believed(0)->until_h, 15.5 + 2, 1e-9);
	cruise_wait(&cruise, 8);
	change(CHANGE_DOCKS, NO_VEHICLE, D1, 2);
	ck_assert_int_eq(believed(1)->activity, ACTIVITY_CHARGE);
	ck_assert_double_eq_tol(believed(0)->charge_h, 11, 1e-9);
}
END_TEST

START_TEST(a_depot_that_fails_leaves_batteries_as_they_are)
{
	crowd_the_depot();
	change(CHANGE_FAIL, NO_VEHICLE, D1, 0);
	ck_assert_int_eq(believed(2)->activity, ACTIVITY_WAITING);
	ck_assert_double_eq_tol(believed(2)->battery_km, 50, 1e-9);
	ck_assert_double_eq_tol(believed(0)->battery_km, 80, 1e-9);
}
END_TEST

START_TEST(a_vehicle_that_fails_gives_up_its_dock)
{
	crowd_the_depot();
	change(CHANGE_FAIL, 2, NO_PLACE, 0);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_CHARGE);
}
END_TEST

START_TEST(a_recalled_vehicle_comes_home_and_stays)
{
	cruise_open(&cruise, cruise_line(3, 1));
	cruise_send(&cruise, (struct order){.place = N1, .then = {2, {N2, N3}}, .safe_depot = D1});
	change(CHANGE_RECALL, 0, NO_PLACE, 0);
	if (_i)
		cruise_fly(&cruise, 50);
	cruise_wait(&cruise, 50);
	ck_assert_int_eq(believed(0)->place, D1);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_DEPART), 2);
	change(CHANGE_RESTORE, 0, NO_PLACE, 0);
	cruise_fly(&cruise, 50.1);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_TRAVEL);
}
END_TEST

START_TEST(a_recall_or_a_restore_ends_a_hold)
{
	struct scenario *scenario = cruise_line(3, 1);

	scenario->acoustic.present = _i >= 2;
	cruise_open(&cruise, scenario);
	send_to(0, N1);
	cruise_wait(&cruise, 1.1);
	cruise_send(&cruise, (struct order){.place = PLACE_HOLD, .hold_h = 720, .safe_depot = D1});
	if (_i < 4) /* the last recall overtakes the order */
		cruise_wait(&cruise, 2);
	change(_i % 2 ? CHANGE_RESTORE : CHANGE_RECALL, 0, NO_PLACE, 0);
	cruise_wait(&cruise, cruise.now_h + 0.1);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_WAITING);
	ck_assert_int_eq(believed(0)->place, N1);
}
END_TEST

START_TEST(a_node_moved_out_of_range_does_not_strand_one_that_is_unheard)
{
	struct change move = {CHANGE_MOVE_NODE, NO_VEHICLE, N3, .node.position = {90, 0, 0}};

	cruise_open(&cruise, line_with((struct event){0.5, EVENT_OUTAGE, NO_VEHICLE, NO_PLACE, 0, 50}));
	cruise_send(&cruise, (struct order){.place = N1, .then = {1, {N3}}, .safe_depot = D1});
	cruise_wait(&cruise, 2.5);
	ck_assert(cruise_change(&cruise, move));
	cruise_wait(&cruise, 4.6);
	ck_assert_int_eq(believed(0)->activity, ACTIVITY_CHARGE);
	ck_assert_double_eq_tol(cruise.truth.vehicles[0].travelled_km, 40, 1e-9);
}
END_TEST

START_TEST(one_that_was_flying_beyond_its_battery_at_a_fork_is_stranded_where_it_runs_flat)
{
	cruise_open(&cruise, cruise_line(3, 1));
	send_to(0, N3);
	cruise.belief.vehicles[0].battery_km = 15;
	cruise.link->ops->close(cruise.link);
	cruise.link = sim_open(&cruise.belief, 0, false);
	cruise_wait(&cruise, 10);
	ck_assert_int_eq(cruise.belief.stranded, 1);
	ck_assert_double_eq_tol(believed(0)->position.east, 15, 1e-9);
}
END_TEST

START_TEST(a_fork_of_a_live_mission_makes_contact_and_flies_the_open_order)
{
	const struct order order = {.id = 7, .place = N1, .safe_depot = D1};

	cruise_open(&cruise, cruise_line(3, 2));
	cruise.now_h = 5;
	world_order(&cruise.belief, &order, 4);
	cruise.belief.vehicles[1].out_of_contact = cruise.belief.link_down = true;
	cruise.link->ops->close(cruise.link);
	cruise.link = sim_open(&cruise.belief, 5, false);
	cruise_wait(&cruise, 5);
	ck_assert(!believed(1)->out_of_contact && !cruise.belief.link_down);
	ck_assert_double_eq_tol(believed(0)->until_h, 6, 1e-9);
}
END_TEST

START_TEST(a_change_of_rate_is_not_told_but_is_learned)
{
	struct scenario *scenario = line_with((struct event){70, EVENT_RATE, NO_VEHICLE, N2, 25});

	scenario->sea.reading_noise_pct = 5;
	scenario->sea.rates_known = _i;
	cruise_open(&cruise, scenario);
	cruise_fly(&cruise, 70.1);
	ck_assert_double_eq_tol(cruise.belief.places[N2].rate_kbytes_per_h, 4.5, 0.25);
	cruise_fly(&cruise, 110);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_RATE), 0);
	ck_assert_double_eq_tol(cruise.belief.places[N2].rate_kbytes_per_h, 11.25, 1.2);
}
END_TEST

static void assert_same_beliefs(const struct world *a, const struct world *b)
{
	for (place_id place = 0; place < a->scenario->place_count; place++) {
		ck_assert_double_eq(a->places[place].rate_kbytes_per_h, b->places[place].rate_kbytes_per_h);
		ck_assert_double_eq(a->places[place].level_kbytes, b->places[place].level_kbytes);
	}
}

static void hide_rate(struct place *node)
{
	node->rate_bps = node->burst_kbytes = node->burst_every_h = NAN;
}

/* The same messages give the same belief from a scenario whose rates are not even numbers. */
START_TEST(with_unknown_rates_the_belief_never_reads_them)
{
	struct scenario *scenario = field_grid(9, 2, 3);
	struct change add = {CHANGE_ADD_NODE, NO_VEHICLE, NO_PLACE, .node = scenario->places[5]};
	struct world blind;

	scenario->sea.rates_known = false;
	scenario->places[4].burst_kbytes = scenario->places[4].burst_every_h = 9;
	add.node.position.east += 3;
	STRING_COPY(add.node.name, "added");
	cruise_open(&cruise, scenario);
	cruise_fly(&cruise, 40);
	const int before = cruise.message_count;
	ck_assert(cruise_change(&cruise, add));
	const double assumed = cruise.belief.places[scenario->place_count - 1].rate_kbytes_per_h;
	cruise_fly(&cruise, 90);

	struct scenario *hidden = scenario_clone(scenario);
	for (place_id node = hidden->depot_count; node < hidden->place_count; node++)
		hide_rate(&hidden->places[node]);
	hidden->place_count--;
	world_init(&blind, hidden, WORLD_BELIEF);
	for (int i = 0; i < cruise.message_count; i++) {
		if (i == before) {
			hidden->place_count++;
			world_change(&blind, &add, 40);
			ck_assert_double_eq(blind.places[hidden->place_count - 1].rate_kbytes_per_h, assumed);
		}
		if (!cruise.messages[i].truth)
			world_apply(&blind, &cruise.messages[i].report);
	}
	assert_same_beliefs(&blind, &cruise.belief);
	ck_assert_double_eq_tol(blind.places[hidden->place_count - 1].rate_kbytes_per_h,
	                        add.node.rate_bps * KBYTES_PER_H_PER_BPS, 1e-6);
	world_free(&blind);
	scenario_free(hidden);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, teardown);
	tcase_add_test(tests, a_failure_at_sea_is_heard_of_by_beacon_and_sinks_the_data);
	tcase_add_test(tests, a_dead_node_is_found_by_a_vehicle);
	tcase_add_test(tests, a_dead_node_is_found_by_its_silence_and_cuts_off_those_behind_it);
	tcase_add_test(tests, a_vehicle_waits_at_a_failed_depot_and_docks_when_it_returns);
	tcase_add_test(tests, those_who_come_together_dock_lowest_battery_first);
	tcase_add_test(tests, the_queue_is_booked_again_when_a_dock_goes_and_returns);
	tcase_add_test(tests, a_depot_that_fails_leaves_batteries_as_they_are);
	tcase_add_test(tests, a_vehicle_that_fails_gives_up_its_dock);
	tcase_add_loop_test(tests, a_recalled_vehicle_comes_home_and_stays, 0, 2);
	tcase_add_loop_test(tests, a_recall_or_a_restore_ends_a_hold, 0, 5);
	tcase_add_test(tests, a_node_moved_out_of_range_does_not_strand_one_that_is_unheard);
	tcase_add_test(tests,
	               one_that_was_flying_beyond_its_battery_at_a_fork_is_stranded_where_it_runs_flat);
	tcase_add_test(tests, a_fork_of_a_live_mission_makes_contact_and_flies_the_open_order);
	tcase_add_loop_test(tests, a_change_of_rate_is_not_told_but_is_learned, 0, 2);
	tcase_add_test(tests, with_unknown_rates_the_belief_never_reads_them);
}
