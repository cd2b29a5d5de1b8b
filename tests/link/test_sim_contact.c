/* Orders and reports over the acoustic network, and what a vehicle does without them. */

#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "shoal/model/state.h"
#include "support/cruise.h"
#include "support/suite.h"

#include <math.h>

enum {
	D1,
	N1,
	N2,
	N3,
	N4
};

static struct cruise cruise;

static const struct vehicle_status *believed(void)
{
	return &cruise.belief.vehicles[0];
}

static struct scenario *acoustic_line(int vehicle_count)
{
	struct scenario *scenario = cruise_line(4, vehicle_count);

	scenario->acoustic.present = true;
	return scenario;
}

static void add_outage(struct scenario *scenario, double at_h, double outage_h)
{
	cruise_add_event(
	    scenario, (struct event){at_h, EVENT_OUTAGE, NO_VEHICLE, NO_PLACE, .outage_h = outage_h});
}

static void send_to(place_id place, struct stops then)
{
	cruise_send(&cruise, (struct order){.place = place, .then = then, .safe_depot = D1});
}

static void teardown(void)
{
	cruise_close(&cruise);
}

START_TEST(a_report_takes_its_airtime_and_its_flight_on_each_hop)
{
	cruise_open(&cruise, acoustic_line(1));
	send_to(N2, (struct stops){0});
	ck_assert_int_eq(believed()->order_status, ORDER_DELIVERED);
	cruise_wait(&cruise, 2.1);

	/* 128 bits at 80 bit/s from the vehicle, from n2 and from n1; and 20 km at 1500 m/s. */
	const struct message *arrival = cruise_last(&cruise, false, REPORT_ARRIVE);
	ck_assert_double_eq_tol(arrival->report.at_h, 2, 1e-9);
	ck_assert_double_eq_tol((arrival->heard_h - 2) * SECONDS_PER_H, 3 * 1.6 + 20000 / 1500.0, 1e-3);
}
END_TEST

START_TEST(an_order_is_sent_and_then_delivered)
{
	cruise_open(&cruise, acoustic_line(1));
	send_to(N2, (struct stops){0});
	cruise_wait(&cruise, 2.1);
	send_to(N3, (struct stops){0});
	ck_assert_int_eq(believed()->order_status, ORDER_SENT);
	ck_assert_int_eq(believed()->activity, ACTIVITY_ORDERED);
	cruise_wait(&cruise, 2.2);
	ck_assert_int_eq(believed()->order_status, ORDER_DELIVERED);
	ck_assert_int_eq(believed()->activity, ACTIVITY_TRAVEL);
	cruise_wait(&cruise, 3.3);
	ck_assert_double_gt(cruise.truth.traffic_bits, 0);
	ck_assert_int_gt(cruise.truth.traffic_packets, 0);
}
END_TEST

START_TEST(retries_are_bounded)
{
	struct scenario *scenario = acoustic_line(1);

	scenario->acoustic.loss_pct = 100;
	scenario->acoustic.retries = 3;
	cruise_open(&cruise, scenario);
	send_to(N1, (struct stops){0});
	cruise_wait(&cruise, 1.01);
	ck_assert_int_eq(cruise.truth.traffic_packets, 4);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_ARRIVE), 0);
}
END_TEST

START_TEST(an_order_fails_in_an_outage_and_contact_returns_after_it)
{
	struct scenario *scenario = acoustic_line(1);

	scenario->acoustic.present = _i;
	add_outage(scenario, 1.05, 0.3);
	cruise_open(&cruise, scenario);
	send_to(N1, (struct stops){0});
	cruise_wait(&cruise, 1.1);
	ck_assert(cruise.belief.link_down);
	send_to(N2, (struct stops){0});
	cruise_wait(&cruise, 1.3);
	ck_assert_int_eq(believed()->order_status, ORDER_FAILED);
	ck_assert(believed()->out_of_contact);
	cruise_wait(&cruise, 1.45);
	ck_assert(!cruise.belief.link_down);
	ck_assert(!believed()->out_of_contact);
	ck_assert_int_eq(believed()->activity, ACTIVITY_WAITING);
	ck_assert_int_eq(cruise.truth.vehicles[0].place, N1);
}
END_TEST

START_TEST(unheard_it_flies_its_stops_and_tells_all_at_the_depot)
{
	struct scenario *scenario = acoustic_line(1);

	add_outage(scenario, 0.5, 100);
	cruise_open(&cruise, scenario);
	send_to(N1, (struct stops){2, {N2, N3}});
	cruise_wait(&cruise, 6.7);
	ck_assert(believed()->out_of_contact);
	ck_assert_int_eq(believed()->place, N1);
	ck_assert_int_eq(cruise.belief.places[N3].visits, 0);
	ck_assert_int_eq(cruise.truth.places[N3].visits, 1);

	cruise_wait(&cruise, 6.8); /* 6 h under way, one whole wait and two short ones */
	ck_assert(!believed()->out_of_contact);
	ck_assert_int_eq(believed()->activity, ACTIVITY_CHARGE);
	ck_assert_double_eq_tol(cruise.belief.places[N3].visited_h, 3.625, 1e-9);
	ck_assert_double_eq_tol(cruise.belief.delivered_kbytes, cruise.truth.delivered_kbytes, 1e-9);
}
END_TEST

START_TEST(the_planner_reckons_where_an_unheard_vehicle_has_got_to)
{
	struct scenario *scenario = acoustic_line(2);
	struct state state;

	add_outage(scenario, 0.5, 100);
	cruise_open(&cruise, scenario);
	send_to(N1, (struct stops){2, {N2, N3}});
	cruise_wait(&cruise, 3.5);

	struct chart *chart = chart_new(scenario);
	state_build(&state, &cruise.belief, chart, cruise.now_h);
	ck_assert_int_eq(state.vehicles[0].place, N3);
	ck_assert_double_eq_tol(state.vehicles[0].ready_h, 3.625, 1e-9);
	ck_assert_double_eq_tol(state.vehicles[0].battery_km, 70, 1e-9);
	ck_assert_double_eq_tol(state.places[N2].visited_h, 2.5, 1e-9);
	ck_assert_int_eq(state.places[N2].visitor, NO_VEHICLE);
	state_free(&state);
	chart_free(chart);
}
END_TEST

START_TEST(on_a_calm_sea_it_goes_on_when_nobody_answers_and_skips_what_is_out_of_range)
{
	cruise_open(&cruise, cruise_line(6, 1));
	send_to(N1, (struct stops){2, {6, N2}});
	cruise_wait(&cruise, 1.49);
	ck_assert_int_eq(believed()->activity, ACTIVITY_WAITING);
	cruise_wait(&cruise, 1.51);
	ck_assert_int_eq(believed()->place, N2);
	ck_assert_int_eq(believed()->ahead.count, 0);
	cruise_wait(&cruise, 100);
	ck_assert_int_eq(believed()->place, D1);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_DEPART), 3);
}
END_TEST

START_TEST(an_order_that_does_not_fit_is_refused)
{
	cruise_open(&cruise, cruise_line(6, 1));
	send_to(6, (struct stops){0});
	ck_assert_int_eq(believed()->order_status, ORDER_FAILED);
	ck_assert_str_has(believed()->order_fault, "refused");
	ck_assert_int_eq(believed()->activity, ACTIVITY_HOLD);
	cruise_wait(&cruise, 0.1);
	ck_assert_int_eq(believed()->activity, ACTIVITY_WAITING);
	ck_assert_int_eq(believed()->place, D1);
}
END_TEST

START_TEST(an_order_that_comes_after_it_has_left_is_not_flown)
{
	cruise_open(&cruise, acoustic_line(1));
	send_to(N2, (struct stops){1, {N3}});
	cruise_wait(&cruise, 2.499);
	send_to(N1, (struct stops){0});
	cruise_wait(&cruise, 2.9);
	ck_assert_int_eq(believed()->order_status, ORDER_FAILED);
	ck_assert_int_eq(believed()->place, N3);
	ck_assert_int_eq(cruise.truth.vehicles[0].place, N3);
}
END_TEST

START_TEST(beyond_the_network_it_cannot_be_reached)
{
	struct scenario *scenario = acoustic_line(1);

	scenario->places[N4].position.east = 48;
	cruise_open(&cruise, scenario);
	send_to(N4, (struct stops){0});
	cruise_wait(&cruise, 6);
	ck_assert_int_eq(cruise_count(&cruise, true, REPORT_ARRIVE), 1);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_ARRIVE), 0);
	ck_assert_str_has(believed()->lost_for, "overdue at n4");
}
END_TEST

START_TEST(a_roll_call_comes_before_the_epoch_and_asks_only_what_is_old)
{
	cruise_open(&cruise, acoustic_line(1));
	cruise_send(&cruise, (struct order){.place = PLACE_HOLD, .hold_h = 10});
	cruise_wait(&cruise, 10.1);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_BUFFER), 4);
	ck_assert(cruise_last(&cruise, false, REPORT_BUFFER) <
	          cruise_last(&cruise, false, REPORT_READY));
	ck_assert_double_eq_tol(cruise.belief.places[N4].heard_h, 10, 1e-9);
	send_to(N1, (struct stops){0});
	cruise_wait(&cruise, 11.3);
	ck_assert_int_eq(cruise_count(&cruise, false, REPORT_BUFFER), 4);
}
END_TEST

START_TEST(noise_stays_within_what_is_stated_and_fills_it)
{
	struct scenario *scenario = cruise_line(1, 1);
	double slowest = 0, quickest = INFINITY, dearest = 0, cheapest = INFINITY;

	scenario->sea.travel_noise_pct = 15;
	scenario->sea.energy_noise_pct = 10;
	cruise_open(&cruise, scenario);
	for (int trip = 0; trip < 100; trip++) {
		const double start_h = cruise.now_h;

		send_to(N1, (struct stops){0});
		cruise_wait(&cruise, start_h + 10);
		const struct message *out = cruise.messages;
		while (!out->truth || out->report.kind != REPORT_ARRIVE || out->heard_h < start_h)
			out++;
		slowest = fmax(slowest, out->heard_h - start_h);
		quickest = fmin(quickest, out->heard_h - start_h);
		dearest = fmax(dearest, 100 - out->report.battery_km);
		cheapest = fmin(cheapest, 100 - out->report.battery_km);
	}
	ck_assert(slowest <= 1.15 && slowest > 1.13 && quickest >= 0.85 && quickest < 0.87);
	ck_assert(dearest <= 11 && dearest > 10.8 && cheapest >= 9 && cheapest < 9.2);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, teardown);
	tcase_add_test(tests, a_report_takes_its_airtime_and_its_flight_on_each_hop);
	tcase_add_test(tests, an_order_is_sent_and_then_delivered);
	tcase_add_test(tests, retries_are_bounded);
	tcase_add_loop_test(tests, an_order_fails_in_an_outage_and_contact_returns_after_it, 0, 2);
	tcase_add_test(tests, unheard_it_flies_its_stops_and_tells_all_at_the_depot);
	tcase_add_test(tests, the_planner_reckons_where_an_unheard_vehicle_has_got_to);
	tcase_add_test(tests,
	               on_a_calm_sea_it_goes_on_when_nobody_answers_and_skips_what_is_out_of_range);
	tcase_add_test(tests, an_order_that_does_not_fit_is_refused);
	tcase_add_test(tests, an_order_that_comes_after_it_has_left_is_not_flown);
	tcase_add_test(tests, beyond_the_network_it_cannot_be_reached);
	tcase_add_test(tests, a_roll_call_comes_before_the_epoch_and_asks_only_what_is_old);
	tcase_add_test(tests, noise_stays_within_what_is_stated_and_fills_it);
}
