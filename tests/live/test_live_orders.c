/* Orders, holds and docks, as every live link handles them. The test plays a bridge. */

#include "shoal/model/present.h"
#include "support/gateway.h"
#include "support/suite.h"

#include <math.h>

#define RESEND_S 1000

static struct shore shore;
static const struct vehicle_status *auv1, *auv2;

static void launch(const char *hello_fields)
{
	gateway_launch(&shore, hello_fields);
	auv1 = &shore.belief.vehicles[0];
	auv2 = &shore.belief.vehicles[1];
}

static void tell(const char *vehicle, const char *type, const char *fields)
{
	gateway_say(&shore, "{'type':'%s','vehicle':'%s',%s}", type, vehicle, fields);
}

static void fly(vehicle_id vehicle, place_id place)
{
	const char *name = shore.scenario->vehicles[vehicle].name;
	const int order = shore_order(&shore, vehicle, place, NO_STOPS);

	shore_pass(&shore, 0);
	gateway_say(&shore, "{'type':'ack','vehicle':'%s','order':%d}", name, order);
	shore_pass(&shore, 1);
	gateway_say(&shore, "{'type':'arrive','vehicle':'%s','at':'%s'}", name,
	            shore.scenario->places[place].name);
}

START_TEST(an_order_is_resent_until_it_is_answered)
{
	launch("");
	shore_order(&shore, 0, EAST, (struct stops){3, {NORTH, BUOY, EAST}});
	shore_pass(&shore, 0);
	ck_assert_str_has(gateway_latest(&shore),
	                  "\"to\":{\"name\":\"east\",\"kind\":\"node\",\"x_km\":1.0,\"y_km\":0.0,"
	                  "\"depth_m\":20.0}");
	ck_assert_str_has(gateway_latest(&shore),
	                  "\"depth_m\":0.0}],\"safe_depot\":{\"name\":\"buoy\"");
	shore_pass(&shore, RESEND_S - 1);
	ck_assert_int_eq(gateway_orders(&shore), 1);
	shore_pass(&shore, 2);
	ck_assert_int_eq(gateway_orders(&shore), 2);

	tell("auv1", "ack", "'order':0");
	tell("auv1", "ack", "'order':0");
	shore_pass(&shore, RESEND_S + 1);
	ck_assert_int_eq(gateway_orders(&shore), 2);
	ck_assert_int_eq(shore.counts[REPORT_DEPART], 1);
	ck_assert_int_eq(auv1->order_status, ORDER_DELIVERED);
	ck_assert_int_eq(shore.belief.rejected_count, 0);
	shore_free(&shore);
}
END_TEST

START_TEST(nothing_goes_out_before_its_decision_is_on_disk)
{
	launch("");
	world_order(&shore.belief, &(struct order){0, 0, EAST, .safe_depot = PIER}, 0);
	shore_pass(&shore, 1);
	ck_assert_int_eq(gateway_orders(&shore), 0);
	shore_free(&shore);
}
END_TEST

START_TEST(an_unanswered_order_fails_and_may_still_get_through)
{
	launch("");
	shore_order(&shore, 0, EAST, NO_STOPS);
	for (int i = 0; i < 9; i++) {
		shore_pass(&shore, RESEND_S + 1);
		tell("auv1", "status", "'at':'pier','order':null");
	}
	ck_assert_int_eq(gateway_orders(&shore), 8);
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_str_has(shore.latest[REPORT_ORDER_FAILED].text, "never acknowledged");
	tell("auv1", "ack", "'order':0");
	ck_assert_int_eq(auv1->activity, ACTIVITY_TRAVEL);
	shore_free(&shore);
}
END_TEST

START_TEST(an_order_is_checked_against_the_latest_battery_report)
{
	static const char low[] = "{\"type\":\"status\",\"vehicle\":\"auv1\",\"battery_pct\":60}\n";

	launch("");
	shore_order(&shore, 0, FAR, NO_STOPS);
	dialogue_hear((struct dialogue *)shore.link, low, strlen(low));
	shore_pass(&shore, 0);
	ck_assert_int_eq(gateway_orders(&shore), 0);
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_double_eq_tol(auv1->battery_km, 0.6 * 7.2, 1e-9);
	ck_assert_str_eq(shore.latest[REPORT_ORDER_FAILED].text,
	                 "far needs 93.3% of the battery, with the way home, and auv1 has 60.0%");

	shore_order(&shore, 0, EAST, (struct stops){2, {FAR, NORTH}});
	shore_pass(&shore, 1);
	ck_assert_str_has(gateway_latest(&shore), "\"then\":[],\"safe_depot\":{\"name\":\"pier\"");
	shore_free(&shore);
}
END_TEST

START_TEST(orders_that_keep_failing_do_not_spin)
{
	launch("");
	tell("auv1", "status", "'battery_pct':5");
	for (int tick = 0; tick < 6000; tick++) {
		if (auv1->activity == ACTIVITY_WAITING)
			shore_order(&shore, 0, FAR, NO_STOPS);
		shore_pass(&shore, 0.1);
	}
	ck_assert_int_ge(shore.counts[REPORT_ORDER_FAILED], 10);
	ck_assert_int_le(shore.counts[REPORT_ORDER_FAILED], 20);
	shore_free(&shore);
}
END_TEST

START_TEST(a_refusal_gives_its_reason)
{
	launch("");
	shore_order(&shore, 0, EAST, NO_STOPS);
	shore_pass(&shore, 0);
	tell("auv1", "refuse", "'order':0,'text':'fin jammed'");
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_str_has(shore.latest[REPORT_ORDER_FAILED].text, "fin jammed");
	shore_free(&shore);
}
END_TEST

START_TEST(a_hold_ends_on_time)
{
	launch("");
	shore_order(&shore, 0, PLACE_HOLD, NO_STOPS);
	shore_pass(&shore, 0);
	ck_assert_str_has(gateway_latest(&shore), "\"to\":null,\"hold_s\":60.0");
	tell("auv1", "ack", "'order':0");
	shore_pass(&shore, 59);
	ck_assert_int_eq(auv1->activity, ACTIVITY_HOLD);
	shore_pass(&shore, 2);
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	shore_free(&shore);
}
END_TEST

/* Each change comes once during the hold, and once before the order to hold has got through. */
START_TEST(a_recall_or_a_restore_ends_a_hold)
{
	const struct change change = {.kind = _i % 2 ? CHANGE_RECALL : CHANGE_RESTORE, .vehicle = 0};

	launch("");
	shore_order(&shore, 0, PLACE_HOLD, NO_STOPS);
	shore_pass(&shore, 0);
	if (_i < 2)
		tell("auv1", "ack", "'order':0");
	world_change(&shore.belief, &change, shore.now_h);
	shore.link->ops->change(shore.link, &change, shore.now_h);
	tell("auv1", "status", "'order':0");
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert(!auv1->out_of_contact);

	shore_order(&shore, 0, PLACE_HOLD, NO_STOPS);
	tell("auv1", "status", "'order':1");
	shore_pass(&shore, 30);
	ck_assert_int_eq(auv1->activity, ACTIVITY_HOLD);
	shore_free(&shore);
}
END_TEST

START_TEST(the_model_queues_and_charges_vehicles_that_do_not_say)
{
	launch("");
	fly(0, BUOY);
	fly(1, BUOY);
	ck_assert_int_eq(auv1->activity, ACTIVITY_CHARGE);
	ck_assert_int_eq(auv2->activity, ACTIVITY_QUEUE);
	ck_assert(auv1->battery_estimated);

	const double charge_s = 1800 * sqrt(2) / 7.2;
	shore_pass(&shore, charge_s - 5);
	ck_assert_int_eq(auv2->activity, ACTIVITY_QUEUE);
	shore_pass(&shore, 10);
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_double_eq_tol(auv1->battery_km, 7.2, 1e-9);
	ck_assert_int_eq(auv2->activity, ACTIVITY_CHARGE);
	shore_free(&shore);
}
END_TEST

START_TEST(a_reported_battery_decides_when_a_charge_ends)
{
	launch("");
	fly(0, BUOY);
	fly(1, BUOY);
	for (int percent = 80; percent < 90; percent += 2) {
		shore_pass(&shore, 150);
		gateway_say(&shore, "{'type':'status','vehicle':'auv1','battery_pct':%d}", percent);
		ck_assert_int_eq(auv1->activity, ACTIVITY_CHARGE);
		ck_assert_int_eq(auv2->activity, ACTIVITY_QUEUE);
	}
	shore_pass(&shore, 200);
	tell("auv1", "status", "'battery_pct':88");
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_double_eq_tol(auv1->battery_km, 0.88 * 7.2, 1e-9);

	shore_pass(&shore, 1);
	tell("auv2", "status", "'battery_pct':100");
	ck_assert_int_eq(auv2->activity, ACTIVITY_WAITING);
	shore_free(&shore);
}
END_TEST

START_TEST(a_bridge_may_report_docking_itself)
{
	launch(",'docking':true");
	fly(0, BUOY);
	ck_assert_int_eq(auv1->activity, ACTIVITY_DOCKING);
	tell("auv1", "dock", "'dock':'queue'");
	ck_assert_int_eq(auv1->activity, ACTIVITY_QUEUE);
	tell("auv1", "dock", "'dock':'charge'");
	shore_pass(&shore, 3000);
	ck_assert_int_eq(auv1->activity, ACTIVITY_CHARGE);
	tell("auv1", "status", "'at':'buoy','dock':'ready','battery_pct':97");
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_double_eq_tol(auv1->battery_km, 0.97 * 7.2, 1e-9);
	shore_free(&shore);
}
END_TEST

START_TEST(silence_loses_contact_and_stops_orders)
{
	launch("");
	shore_pass(&shore, 4001);
	ck_assert(auv1->out_of_contact);
	shore_order(&shore, 0, EAST, NO_STOPS);
	tell("auv1", "status", "'battery_pct':99");
	ck_assert(auv1->out_of_contact);
	ck_assert_int_eq(gateway_orders(&shore), 0);
	tell("auv1", "status", "'x_km':0.01,'y_km':0");
	ck_assert(!auv1->out_of_contact);
	ck_assert_int_eq(gateway_orders(&shore), 1);
	shore_free(&shore);
}
END_TEST

START_TEST(the_clock_counts_the_time_that_the_mission_was_dead)
{
	struct live_clock clock;

	shore_init(&shore, LINK_LINES);
	live_clock_start(&clock, &(struct link_start){NULL, 5, shore.unix_s - 3600, 0}, 0);
	ck_assert_double_ge(live_clock_read_h(&clock, real_time_s()), 6 - 1e-4);
	clock.latest_h = 5;

	const double now_s = clock.anchor_s + 3600;
	ck_assert_double_eq_tol(live_clock_read_h(&clock, now_s), 6, 1e-9);
	live_clock_set_warp(&clock, 10, now_s);
	ck_assert_double_eq_tol(live_clock_read_h(&clock, now_s), 15, 1e-9);
	live_clock_set_warp(&clock, 2, now_s);
	ck_assert_double_eq_tol(live_clock_read_h(&clock, now_s + 3600), 17, 1e-9);

	/* 36 hours took an hour, and the vehicles have yet to be heard. */
	live_clock_start(&clock, &(struct link_start){NULL, 36, shore.unix_s, shore.unix_s - 3600}, 0);
	ck_assert_double_eq_tol(live_clock_read_h(&clock, clock.anchor_s + 3600), 71.99, 0.01);

	/* The computer's clock was set back. */
	live_clock_start(&clock, &(struct link_start){NULL, 5, shore.unix_s + 1e6, 0}, 10);
	ck_assert_double_eq(live_clock_read_h(&clock, clock.anchor_s), 5);
	shore_free(&shore);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, an_order_is_resent_until_it_is_answered);
	tcase_add_test(tests, nothing_goes_out_before_its_decision_is_on_disk);
	tcase_add_test(tests, an_unanswered_order_fails_and_may_still_get_through);
	tcase_add_test(tests, an_order_is_checked_against_the_latest_battery_report);
	tcase_add_test(tests, orders_that_keep_failing_do_not_spin);
	tcase_add_test(tests, a_refusal_gives_its_reason);
	tcase_add_test(tests, a_hold_ends_on_time);
	tcase_add_loop_test(tests, a_recall_or_a_restore_ends_a_hold, 0, 4);
	tcase_add_test(tests, the_model_queues_and_charges_vehicles_that_do_not_say);
	tcase_add_test(tests, a_reported_battery_decides_when_a_charge_ends);
	tcase_add_test(tests, a_bridge_may_report_docking_itself);
	tcase_add_test(tests, silence_loses_contact_and_stops_orders);
	tcase_add_test(tests, the_clock_counts_the_time_that_the_mission_was_dead);
}
