/* The paper's constraints (2a) to (2g), its transitions and its dock queues. */

#include "support/strait.h"
#include "support/suite.h"

#include <math.h>

#define ck_assert_about(actual, expected) ck_assert_double_eq_tol(actual, expected, 1e-9)

static struct voyage *voyage;
static struct state *state;

static void set_up(void)
{
	voyage = strait_new();
	state = &voyage->state;
}

static void tear_down(void)
{
	voyage_free(voyage);
}

/* A letter for each of west, east, near, mid, far and remote: Offered, allowed, here, taken, out of
 * range, out of service, just visited or recalled (c). */
static const char *rulings_for(vehicle_id vehicle)
{
	static char letters[STRAIT_PLACES + 1];
	enum ruling rulings[STRAIT_PLACES];
	int offered = state_rule(state, vehicle, rulings);

	for (place_id place = 0; place < STRAIT_PLACES; place++) {
		letters[place] = "Oahtrsjc"[rulings[place]];
		offered -= rulings[place] == RULING_OFFERED;
		ck_assert(ruling_is_safe(state_rule_place(state, vehicle, place)) ==
		          ruling_is_safe(rulings[place]));
	}
	ck_assert_int_eq(offered, 0);
	return letters;
}

START_TEST(rule_2a_only_a_vehicle_that_is_ready_has_an_epoch)
{
	ck_assert_int_eq(state_next_vehicle(state), 0);
	state_send(state, 0, FAR);
	ck_assert_int_eq(state_next_vehicle(state), 1);
	state_send(state, 1, NEAR);
	state_send(state, 2, MID);
	ck_assert_int_eq(state_next_vehicle(state), 1);
	for (vehicle_id id = 0; id < 3; id++)
		state->vehicles[id].ready_h = INFINITY;
	ck_assert_int_eq(state_next_vehicle(state), NO_VEHICLE);
}
END_TEST

START_TEST(rule_2b_full_storage_goes_to_the_depot_with_the_least_travel_and_wait)
{
	strait_put(state, 0, NEAR, 60);
	state->vehicles[0].load_kbytes = 100 - FULL_WITHIN_KBYTES / 2;
	ck_assert_str_eq(rulings_for(0), "Oahaar");

	/* East is 20 km further, which takes 2.22 h. */
	state->dock_free_h[0] = 2.2;
	ck_assert_str_eq(rulings_for(0), "Oahaar");
	state->dock_free_h[0] = 2.3;
	ck_assert_str_eq(rulings_for(0), "aOhaar");

	state->vehicles[0].load_kbytes = 100 - 2 * FULL_WITHIN_KBYTES;
	ck_assert_str_eq(rulings_for(0), "OOhOOr");
}
END_TEST

START_TEST(rule_2b_a_low_battery_goes_to_a_depot_in_range_however_long_the_wait)
{
	strait_put(state, 0, NEAR, 29);
	state->dock_free_h[0] = 100;
	ck_assert_str_eq(rulings_for(0), "Orhrrr");
}
END_TEST

START_TEST(rule_2c_a_vehicle_that_reaches_a_depot_unloads_and_charges)
{
	const struct state_vehicle *vehicle = &state->vehicles[0];

	strait_put(state, 0, NEAR, 40);
	state->vehicles[0].load_kbytes = 70;
	ck_assert_double_eq(state_send(state, 0, WEST), 0);
	ck_assert(vehicle->must_charge);
	ck_assert_double_eq(vehicle->load_kbytes, 0);
	ck_assert_about(vehicle->battery_km, 30);

	state->now_h = vehicle->ready_h;
	state_charge(state, 0);
	ck_assert(!vehicle->must_charge);
	ck_assert_about(vehicle->ready_h, 10.0 / 9 + 6);
	ck_assert_about(vehicle->battery_km, 90);
}
END_TEST

START_TEST(rule_2d_a_node_has_one_vehicle_until_that_one_leaves)
{
	state_send(state, 0, MID);
	ck_assert_str_eq(rulings_for(1), "haOtOr");
	state->now_h = state->vehicles[0].ready_h;
	state_hold(state, 0, 1);
	ck_assert_str_eq(rulings_for(1), "haOtOr");
	state_send(state, 0, FAR);
	ck_assert_str_eq(rulings_for(1), "haOOtr");
}
END_TEST

START_TEST(rule_2e_a_charged_vehicle_is_offered_only_nodes)
{
	ck_assert_str_eq(rulings_for(0), "haOOOr");
	state_send(state, 0, NEAR);
	state_send(state, 1, MID);
	state->places[FAR].out_of_service = true;
	ck_assert_str_eq(rulings_for(2), "hattsr");
}
END_TEST

START_TEST(rule_2f_a_vehicle_does_not_stay_at_its_node)
{
	strait_put(state, 0, MID, 90);
	ck_assert_str_eq(rulings_for(0), "OOOhOO");
}
END_TEST

START_TEST(rule_2g_a_vehicle_can_always_go_on_to_a_depot)
{
	/* From far, remote is 40 km away and 30 km from east. */
	strait_put(state, 0, FAR, 70);
	ck_assert_str_eq(rulings_for(0), "OOOOhO");
	strait_put(state, 0, FAR, 69.999);
	ck_assert_str_eq(rulings_for(0), "OOOOhr");
}
END_TEST

START_TEST(the_reserve_is_spent_only_on_the_nearest_depot)
{
	state->vehicles[0].reserve_km = 9;
	strait_put(state, 0, FAR, 39);
	ck_assert_str_eq(rulings_for(0), "OOOOhr");
	strait_put(state, 0, FAR, 38);
	ck_assert_str_eq(rulings_for(0), "rOrrhr");
	strait_put(state, 0, FAR, 10);
	ck_assert_str_eq(rulings_for(0), "rOrrhr");
	strait_put(state, 0, FAR, 9);
	ck_assert_str_eq(rulings_for(0), "rrrrhr");
}
END_TEST

START_TEST(a_node_is_not_visited_twice_in_a_minute)
{
	state->places[NEAR].visited_h = 10.0 / 9 - 0.9 / 60;
	ck_assert_str_eq(rulings_for(0), "hajOOr");
	state->places[NEAR].visited_h = 10.0 / 9 - 1.1 / 60;
	ck_assert_str_eq(rulings_for(0), "haOOOr");
}
END_TEST

START_TEST(a_recalled_vehicle_goes_to_a_depot_and_stays)
{
	strait_put(state, 0, NEAR, 90);
	state->vehicles[0].recalled = true;
	ck_assert_str_eq(rulings_for(0), "Oahccc");
	state_send(state, 0, WEST);
	state_charge(state, 0);
	ck_assert_double_infinite(state->vehicles[0].ready_h);
}
END_TEST

START_TEST(a_vehicle_may_leave_a_failed_depot_for_another)
{
	state->places[WEST].out_of_service = true;
	ck_assert_int_eq(rulings_for(0)[EAST], 'O');
	strait_put(state, 1, NEAR, 90);
	ck_assert_int_eq(rulings_for(1)[WEST], 's');
}
END_TEST

START_TEST(a_visit_takes_what_fits_and_leaves_the_rest)
{
	const struct state_place *node = &state->places[MID];

	state->vehicles[0].load_kbytes = 94;
	ck_assert_about(state_send(state, 0, MID), 6);
	ck_assert_about(state->vehicles[0].load_kbytes, 100);
	ck_assert_about(state->vehicles[0].battery_km, 70);
	ck_assert_about(node->level_kbytes, 4);
	ck_assert_about(node->visited_h, 20.0 / 9);
	ck_assert_about(state_level_kbytes(node, 20.0 / 9 + 2), 13);
	ck_assert_about(state_level_kbytes(node, 100), 45);
}
END_TEST

static void reach_west(const double batteries_km[3])
{
	for (vehicle_id id = 0; id < 3; id++) {
		strait_put(state, id, WEST, batteries_km[id]);
		state->vehicles[id].must_charge = true;
	}
}

START_TEST(vehicles_that_arrive_together_queue_lowest_battery_first)
{
	reach_west((const double[]){60, 10, 30});
	ck_assert(voyage_next(voyage, 100));
	ck_assert_int_eq(voyage->request.epoch, 3);
	ck_assert_about(state->vehicles[1].ready_h, 8);
	ck_assert_about(state->vehicles[2].ready_h, 8 + 6);
	ck_assert_about(state->vehicles[0].ready_h, 8 + 6 + 3);
}
END_TEST

START_TEST(docks_go_to_the_first_comer_and_the_first_to_free_is_taken)
{
	state->places[WEST].docks = 2;
	reach_west((const double[]){10, 60, 0});
	state->vehicles[1].ready_h = 1;
	state->vehicles[2].ready_h = 2;
	ck_assert(voyage_next(voyage, 100));
	ck_assert_about(state->vehicles[0].ready_h, 8);
	ck_assert_about(state->vehicles[1].ready_h, 1 + 3);
	ck_assert_about(state->vehicles[2].ready_h, 1 + 3 + 9);
}
END_TEST

START_TEST(a_refusal_says_why)
{
	struct error reason;

	state_send(state, 0, MID);
	state_explain(state, voyage->scenario, 1, MID, RULING_TAKEN, &reason);
	ck_assert_str_eq(reason.message, "a is there or on its way");
	state_explain(state, voyage->scenario, 1, REMOTE, RULING_OUT_OF_RANGE, &reason);
	ck_assert_str_has(reason.message, "needs 111.1% of the battery to go on to a depot");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, rule_2a_only_a_vehicle_that_is_ready_has_an_epoch);
	tcase_add_test(tests, rule_2b_full_storage_goes_to_the_depot_with_the_least_travel_and_wait);
	tcase_add_test(tests, rule_2b_a_low_battery_goes_to_a_depot_in_range_however_long_the_wait);
	tcase_add_test(tests, rule_2c_a_vehicle_that_reaches_a_depot_unloads_and_charges);
	tcase_add_test(tests, rule_2d_a_node_has_one_vehicle_until_that_one_leaves);
	tcase_add_test(tests, rule_2e_a_charged_vehicle_is_offered_only_nodes);
	tcase_add_test(tests, rule_2f_a_vehicle_does_not_stay_at_its_node);
	tcase_add_test(tests, rule_2g_a_vehicle_can_always_go_on_to_a_depot);
	tcase_add_test(tests, the_reserve_is_spent_only_on_the_nearest_depot);
	tcase_add_test(tests, a_node_is_not_visited_twice_in_a_minute);
	tcase_add_test(tests, a_recalled_vehicle_goes_to_a_depot_and_stays);
	tcase_add_test(tests, a_vehicle_may_leave_a_failed_depot_for_another);
	tcase_add_test(tests, a_visit_takes_what_fits_and_leaves_the_rest);
	tcase_add_test(tests, vehicles_that_arrive_together_queue_lowest_battery_first);
	tcase_add_test(tests, docks_go_to_the_first_comer_and_the_first_to_free_is_taken);
	tcase_add_test(tests, a_refusal_says_why);
}
