/* One vehicle against the stand-in helm, on clocks that the test moves. */

#include "shoal/base/units.h"
#include "support/helm.h"
#include "support/suite.h"
#include "support/tether.h"

#include <math.h>

#define WARP 10
#define TICK_S 0.1
#define MOST_TICKS 20000

static struct shore shore;
static struct helm helm;
static const struct vehicle_status *auv;

static void tick(void)
{
	struct text *out = &((struct tether *)shore.link)->exchange.out;
	bool kept = helm_pass(&helm, TICK_S);

	shore_pass(&shore, TICK_S);
	kept = kept && (out->length == 0 || helm_hear(&helm, (struct slice){out->bytes, out->length}));
	text_truncate(out, 0);
	const bool stays = tether_hear(&shore, (struct slice){helm.out.bytes, helm.out.length});
	text_truncate(&helm.out, 0);
	if (stays && !kept)
		tether_reconnect(&shore, "dropped");
	if (!stays || !kept)
		helm_disconnect(&helm);
}

#define FLY_UNTIL(condition)                                                                       \
	for (int ticks = 0; !(condition); tick())                                                      \
	ck_assert_msg(++ticks < MOST_TICKS, "never: %s", #condition)

static void fly_for(double vehicle_s)
{
	const double until = helm.time + vehicle_s;

	FLY_UNTIL(helm.time >= until);
}

static void prepare(double clock_error_s)
{
	shore_init(&shore, LINK_MOOS);
	helm_init(&helm, WARP, clock_error_s);
	auv = &shore.belief.vehicles[0];
	tether_open(&shore);
}

static void launch(void)
{
	prepare(0);
	FLY_UNTIL(!auv->out_of_contact);
}

static void finish(void)
{
	ck_assert_int_eq(helm.dropped_mail, 0);
	helm_disconnect(&helm);
	shore_free(&shore);
}

static void fly(place_id place)
{
	shore_order(&shore, 0, place, NO_STOPS);
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
}

static void set_off(place_id place)
{
	shore_order(&shore, 0, place, NO_STOPS);
	FLY_UNTIL(auv->activity == ACTIVITY_TRAVEL);
	fly_for(100);
}

static void die_for(double vehicle_s)
{
	helm_disconnect(&helm);
	for (const double until = helm.time + vehicle_s; helm.time < until;)
		helm_pass(&helm, TICK_S);
	tether_open(&shore);
	shore.now_s += vehicle_s / WARP;
	shore.now_h += vehicle_s / SECONDS_PER_H;
	FLY_UNTIL(!auv->out_of_contact);
}

static void restart_db(void)
{
	helm_restart_db(&helm);
	tether_reconnect(&shore, "restarted");
	FLY_UNTIL(auv->out_of_contact);
}

START_TEST(a_round_is_flown_with_depths_a_hold_and_a_charge)
{
	launch();
	ck_assert(!helm.engaged);
	fly(EAST);
	ck_assert_double_eq(helm.depth_m, 20);
	ck_assert_double_eq_tol(auv->since_h * SECONDS_PER_H, 500, 15);
	ck_assert(auv->battery_estimated && auv->load_estimated);
	fly(PLACE_HOLD);
	fly(PIER);
	ck_assert_int_eq(shore.counts[REPORT_CHARGE], 1);
	ck_assert_int_eq(shore.counts[REPORT_ARRIVE], 2);
	ck_assert_int_eq(helm.arrivals, 2);
	ck_assert_int_eq(shore.counts[REPORT_FAULT], 0);
	ck_assert_int_le(shore.counts[REPORT_STATUS], 15);
	finish();
}
END_TEST

START_TEST(the_warp_is_found_though_the_vehicle_has_the_wrong_date)
{
	prepare(-1.5e9);
	FLY_UNTIL(!auv->out_of_contact);
	ck_assert_double_eq(((struct live *)shore.link)->clock.warp, WARP);
	fly(EAST);
	ck_assert_int_eq(auv->place, EAST);
	finish();
}
END_TEST

START_TEST(a_refused_name_is_shown_and_tried_again)
{
	prepare(0);
	helm.hellos_to_refuse = 3;
	FLY_UNTIL(!auv->out_of_contact);
	ck_assert_str_has(shore.latest[REPORT_CONTACT_LOST].text, "that name is in use");
	ck_assert_int_eq(shore.counts[REPORT_CONTACT_LOST], SHORE_VEHICLES + 1);
	finish();
}
END_TEST

START_TEST(an_old_node_report_makes_no_contact)
{
	prepare(0);
	helm_pass(&helm, 1);
	helm.mute = true;
	fly_for(100);
	ck_assert(auv->out_of_contact);
	ck_assert_str_has(shore.latest[REPORT_CONTACT_LOST].text, "no node report");
	helm_post(&helm, "NODE_REPORT_LOCAL", "NAME=auv,X=nan,Y=0");
	FLY_UNTIL(shore.belief.rejected_count == 1);
	helm.mute = false;
	FLY_UNTIL(!auv->out_of_contact);
	helm.mute = true;
	FLY_UNTIL(auv->out_of_contact);
	finish();
}
END_TEST

START_TEST(a_rejected_leg_is_never_enabled)
{
	launch();
	fly(EAST);
	fly(NORTH);
	helm.legs_to_reject = 1;
	const double flown_m = helm.flown_m;
	fly(PIER);
	fly_for(50);
	ck_assert_str_has(shore.latest[REPORT_ORDER_FAILED].text, "param_error");
	ck_assert_double_eq(helm.flown_m, flown_m);
	ck_assert_int_eq(helm.arrivals, 2);
	fly(PIER);
	ck_assert_int_eq(auv->place, PIER);
	finish();
}
END_TEST

START_TEST(a_reported_battery_is_no_estimate_and_stops_an_order)
{
	launch();
	helm.battery_pct = 50;
	fly_for(2);
	fly(FAR);
	ck_assert(!auv->battery_estimated);
	ck_assert_str_has(shore.latest[REPORT_ORDER_FAILED].text, "has 50.0%");
	ck_assert_double_eq(helm.flown_m, 0);
	finish();
}
END_TEST

START_TEST(a_battery_that_is_no_percentage_is_a_fault)
{
	launch();
	helm.battery_pct = 812.5;
	FLY_UNTIL(*auv->fault);
	ck_assert_str_has(auv->fault, "battery_pct is not from 0 to 100");
	ck_assert(auv->battery_estimated);
	helm.battery_pct = 81;
	FLY_UNTIL(!*auv->fault && !auv->battery_estimated);
	finish();
}
END_TEST

/* The MOOSDB still holds the first arrival at the very place that the vehicle is bound for. */
START_TEST(a_replayed_arrival_is_not_believed)
{
	launch();
	fly(EAST);
	FLY_UNTIL(auv->place == PIER && auv->activity == ACTIVITY_CHARGE);
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	helm_post(&helm, "ARRIVED", "x=1000,y=0");
	fly_for(50);
	set_off(EAST);
	helm_post(&helm, "GOTO", "false");
	die_for(10);
	ck_assert_int_eq(auv->activity, ACTIVITY_TRAVEL);
	ck_assert_int_eq(shore.belief.places[EAST].visits, 1);
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	ck_assert_double_gt(helm.here.x_m, 990);
	finish();
}
END_TEST

/* Shoal dies at each tick from the decision until the leg is well begun, for a moment or long. */
START_TEST(an_order_is_flown_once_whenever_shoal_dies)
{
	const double dead_s = _i % 2 ? 900 : 20;

	launch();
	shore_order(&shore, 0, EAST, NO_STOPS);
	for (int i = 0; i < _i / 2; i++)
		tick();
	die_for(dead_s);
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	fly_for(20);
	ck_assert_int_eq(auv->place, EAST);
	ck_assert_int_eq(helm.arrivals, 1);
	ck_assert_int_eq(shore.counts[REPORT_DEPART], 1);
	ck_assert_int_eq(shore.counts[REPORT_ARRIVE], 1);
	finish();
}
END_TEST

START_TEST(an_arrival_while_shoal_was_dead_keeps_its_time)
{
	launch();
	set_off(EAST);
	die_for(1000);
	ck_assert_int_eq(auv->activity, ACTIVITY_WAITING);
	ck_assert_double_eq_tol(auv->since_h * SECONDS_PER_H, 500, 15);
	finish();
}
END_TEST

START_TEST(a_vehicle_goes_home_when_shoal_is_silent)
{
	launch();
	set_off(EAST);
	die_for(_i ? 5000 : 400 + 1800 + 200);
	ck_assert_int_eq(shore.belief.places[EAST].visits, 1);
	ck_assert_int_eq(auv->place, PIER);
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	ck_assert_double_lt(helm.here.x_m, 10);
	ck_assert_double_lt(helm.flown_m, 2000);
	ck_assert_int_eq(shore.belief.places[PIER].visits, 1);
	finish();
}
END_TEST

START_TEST(a_vehicle_goes_home_when_nobody_decides_but_not_from_a_hold)
{
	const struct order hold = {1, 0, PLACE_HOLD, 1, .safe_depot = PIER};

	launch();
	fly(EAST);
	world_order(&shore.belief, &hold, shore.now_h);
	shore.link->ops->send(shore.link, &hold, shore.now_h);
	fly_for(3600 + 1500);
	ck_assert_int_eq(auv->place, EAST);
	fly_for(400);
	ck_assert_int_eq(auv->place, PIER);
	ck_assert_int_eq(shore.latest[REPORT_DEPART].order, NO_ORDER);
	finish();
}
END_TEST

START_TEST(a_leg_outlasts_a_restart_of_the_moosdb)
{
	launch();
	set_off(EAST);
	restart_db();
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	set_off(NORTH);

	/* This arrival goes down with the MOOSDB. */
	while (helm.arrivals < 2)
		helm_pass(&helm, TICK_S);
	restart_db();
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	ck_assert_int_eq(auv->place, NORTH);
	ck_assert_int_eq(helm.arrivals, 2);
	ck_assert_int_eq(shore.counts[REPORT_DEPART], 2);
	finish();
}
END_TEST

START_TEST(each_fault_is_reported_once_and_cleared)
{
	launch();
	helm.erring = true;
	fly_for(300);
	ck_assert_str_has(auv->fault, "MissingDecVars:depth");
	helm.erring = false;
	FLY_UNTIL(!*auv->fault);
	helm.mode = "MALCONFIG";
	fly_for(300);
	ck_assert_str_has(auv->fault, "MALCONFIG");
	helm.mode = NULL;
	FLY_UNTIL(!*auv->fault);

	set_off(EAST);
	helm.stuck = true;
	fly_for(2000);
	ck_assert_str_has(auv->fault, "no headway");
	helm.stuck = false;
	FLY_UNTIL(auv->activity == ACTIVITY_WAITING);
	ck_assert_int_eq(shore.counts[REPORT_FAULT], 6);
	finish();
}
END_TEST

START_TEST(a_helm_that_someone_parked_stays_parked)
{
	launch();
	fly(EAST);
	helm_post(&helm, "MOOS_MANUAL_OVERRIDE", "true");
	fly_for(5);
	fly(NORTH);
	ck_assert(!helm.engaged);
	ck_assert_str_has(shore.latest[REPORT_ORDER_FAILED].text, "parked");
	helm_post(&helm, "MOOS_MANUAL_OVERRIDE", "false");
	fly(NORTH);
	ck_assert_int_eq(auv->place, NORTH);
	finish();
}
END_TEST

static const char *posted(const char *key)
{
	for (int i = 0; i < helm.variable_count; i++)
		if (strcmp(helm.variables[i].key, key) == 0)
			return helm.variables[i].text;
	return "";
}

START_TEST(variables_can_be_renamed)
{
	prepare(0);
	STRING_COPY(shore.scenario->link.moos.leg_var, "WPT");
	STRING_COPY(shore.scenario->link.moos.go_var, "DEPLOY");
	STRING_COPY(shore.scenario->link.moos.result_var, "ANSWER");
	tether_open(&shore);
	FLY_UNTIL(!auv->out_of_contact);
	shore_order(&shore, 0, EAST, NO_STOPS);
	FLY_UNTIL(*posted("WPT"));
	helm_post(&helm, "ANSWER", "var=WPT,result=success,val=points=0.0,1000.0 # speed=2");
	fly_for(10);
	ck_assert_str_eq(posted("DEPLOY"), "false");
	helm_post(&helm, "ANSWER", "var=WPT,result=duplicate,val=points=1000.0,0.0 # speed=2");
	fly_for(10);
	ck_assert_str_eq(posted("DEPLOY"), "true");
	ck_assert_str_eq(posted("GOTO"), "");
	finish();
}
END_TEST

START_TEST(a_warp_other_than_the_scenarios_is_a_fault)
{
	prepare(0);
	shore.scenario->link.time_warp = 1;
	tether_open(&shore);
	FLY_UNTIL(*auv->fault);
	ck_assert_str_eq(auv->fault, "its time warp is 10, and the mission's is 1");
	finish();
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, variables_can_be_renamed);
	tcase_add_test(tests, a_warp_other_than_the_scenarios_is_a_fault);
	tcase_add_test(tests, a_round_is_flown_with_depths_a_hold_and_a_charge);
	tcase_add_test(tests, the_warp_is_found_though_the_vehicle_has_the_wrong_date);
	tcase_add_test(tests, a_refused_name_is_shown_and_tried_again);
	tcase_add_test(tests, an_old_node_report_makes_no_contact);
	tcase_add_test(tests, a_rejected_leg_is_never_enabled);
	tcase_add_test(tests, a_reported_battery_is_no_estimate_and_stops_an_order);
	tcase_add_test(tests, a_battery_that_is_no_percentage_is_a_fault);
	tcase_add_test(tests, a_replayed_arrival_is_not_believed);
	tcase_add_loop_test(tests, an_order_is_flown_once_whenever_shoal_dies, 0, 12);
	tcase_add_test(tests, an_arrival_while_shoal_was_dead_keeps_its_time);
	tcase_add_loop_test(tests, a_vehicle_goes_home_when_shoal_is_silent, 0, 2);
	tcase_add_test(tests, a_vehicle_goes_home_when_nobody_decides_but_not_from_a_hold);
	tcase_add_test(tests, a_leg_outlasts_a_restart_of_the_moosdb);
	tcase_add_test(tests, each_fault_is_reported_once_and_cleared);
	tcase_add_test(tests, a_helm_that_someone_parked_stays_parked);
}
