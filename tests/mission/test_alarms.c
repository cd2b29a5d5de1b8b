#include "shoal/mission/alarms.h"
#include "support/field.h"
#include "support/flight.h"
#include "support/suite.h"

static struct scenario *scenario;
static struct flight flight;
static struct mission *const mission = &flight.mission;

enum {
	DEPOT = 0,
	NODE = 1,
	OTHER_NODE = 2,
};

/* One depot at the origin, and two nodes 10 and 20 km east of it. */
static void lay_out_field(void)
{
	scenario = field_grid(2, 2, 1);
	scenario->planner.policy = POLICY_GREEDY;
	scenario->places[DEPOT].docks = 1;
	for (place_id place = 0; place < 3; place++) {
		scenario->places[place].position = (struct position){10.0 * place, 0, 0};
		scenario->places[place].rate_bps = place == DEPOT ? 0 : 10;
	}
}

static void clear_field(void)
{
	flight_end(&flight);
	scenario_free(scenario);
}

static const struct alarm *standing(enum alarm_kind kind, vehicle_id vehicle, place_id place)
{
	alarms_review(mission, 0);

	const struct alarm *alarm = alarms_find(&mission->fold.alarms, kind, vehicle, place);
	return alarm && alarm->standing ? alarm : NULL;
}

static const char *message_of(const struct alarm *alarm)
{
	return alarm ? alarm->message : "no such alarm";
}

static void send_next_to(place_id place)
{
	struct error error;

	ck_assert(flight_propose(&flight));
	ck_assert_ok(
	    mission_decide(mission, (struct choice){place, 0, "operator", NULL}, WRITE_ONLY, &error),
	    error);
}

START_TEST(overflow_is_foreseen_then_occurs_and_does_not_repeat)
{
	flight_begin(&flight, scenario, NULL);
	mission_listen(mission, 34);
	ck_assert_ptr_null(standing(ALARM_OVERFLOW_FORESEEN, NO_VEHICLE, NODE));
	ck_assert_str_has(message_of(standing(ALARM_OVERFLOW_FORESEEN, NO_VEHICLE, OTHER_NODE)),
	                  "n2 will overflow 1h38 before anyone can arrive");

	mission_listen(mission, 37);
	const int id = standing(ALARM_OVERFLOW, NO_VEHICLE, OTHER_NODE)->id;
	ck_assert_ptr_null(standing(ALARM_OVERFLOW_FORESEEN, NO_VEHICLE, OTHER_NODE));
	ck_assert_ptr_nonnull(standing(ALARM_OVERDUE, NO_VEHICLE, NODE));
	ck_assert_int_eq(mission->fold.alarms.items[0].severity, SEVERITY_CRITICAL);

	mission_listen(mission, 40);
	ck_assert_int_eq(standing(ALARM_OVERFLOW, NO_VEHICLE, OTHER_NODE)->id, id);
	send_next_to(OTHER_NODE);
	mission_listen(mission, 43.7);
	ck_assert_ptr_null(standing(ALARM_OVERFLOW, NO_VEHICLE, OTHER_NODE));
	ck_assert_ptr_nonnull(
	    alarms_find(&mission->fold.alarms, ALARM_OVERFLOW, NO_VEHICLE, OTHER_NODE));
}
END_TEST

START_TEST(a_thin_margin_is_a_warning_and_no_way_home_is_critical)
{
	const struct change depot_fails = {CHANGE_FAIL, NO_VEHICLE, DEPOT};
	struct error error;

	scenario->places[OTHER_NODE].position.east = 60;
	flight_begin(&flight, scenario, NULL);
	send_next_to(OTHER_NODE);
	send_next_to(NODE);
	ck_assert_int_eq(standing(ALARM_BATTERY, 0, NO_PLACE)->severity, SEVERITY_WARNING);
	ck_assert_ptr_null(standing(ALARM_BATTERY, 1, NO_PLACE));

	ck_assert_ok(mission_change(mission, &depot_fails, "operator", &error), error);
	ck_assert_int_eq(standing(ALARM_BATTERY, 0, NO_PLACE)->severity, SEVERITY_CRITICAL);
	ck_assert_ptr_nonnull(standing(ALARM_PLACE_DOWN, NO_VEHICLE, DEPOT));
}
END_TEST

START_TEST(a_long_wait_for_a_dock_is_an_alarm)
{
	scenario->places[NODE].position.east = 50;
	scenario->places[OTHER_NODE].position.east = -51;
	flight_begin(&flight, scenario, NULL);
	send_next_to(NODE);
	send_next_to(OTHER_NODE);
	send_next_to(DEPOT);
	send_next_to(DEPOT);
	mission_listen(mission, 19);
	ck_assert_ptr_null(standing(ALARM_DOCK_QUEUE, 0, NO_PLACE));
	ck_assert_str_has(message_of(standing(ALARM_DOCK_QUEUE, 1, NO_PLACE)), "for a dock at d1");
}
END_TEST

START_TEST(a_shelf_outlasts_the_alarm_and_then_expires)
{
	flight_begin(&flight, scenario, NULL);
	mission_listen(mission, 37);

	struct alarm alarm = *standing(ALARM_OVERFLOW, NO_VEHICLE, NODE);
	alarm.shelved_until_h = 50;
	alarm.acknowledged = true;
	const struct record record = alarms_record(mission, ALARM_SHELVE, alarm);
	mission_log(mission, &record);

	send_next_to(NODE);
	mission_listen(mission, 39);
	ck_assert_ptr_null(standing(ALARM_OVERFLOW, NO_VEHICLE, NODE));
	ck_assert_ptr_nonnull(alarms_find(&mission->fold.alarms, ALARM_OVERFLOW, NO_VEHICLE, NODE));
	mission_listen(mission, 51);
	alarms_review(mission, 0);
	ck_assert_ptr_null(alarms_find(&mission->fold.alarms, ALARM_OVERFLOW, NO_VEHICLE, NODE));
}
END_TEST

START_TEST(a_noisy_reading_does_not_end_an_overflow)
{
	struct message reading = {37, false, report_new(REPORT_BUFFER, 37, NO_VEHICLE, NODE)};

	scenario->sea.reading_noise_pct = 5;
	flight_begin(&flight, scenario, NULL);
	mission_listen(mission, 37);
	const int id = standing(ALARM_OVERFLOW, NO_VEHICLE, NODE)->id;
	reading.report.buffer_kbytes = 150;
	mission_hear(mission, &reading);
	ck_assert_int_eq(standing(ALARM_OVERFLOW, NO_VEHICLE, NODE)->id, id);
}
END_TEST

START_TEST(a_simulated_clock_does_not_leap_over_an_overflow)
{
	flight_begin(&flight, scenario, NULL);
	mission_run_sea(mission, 100, 0);
	ck_assert_double_eq_tol(
	    alarms_find(&mission->fold.alarms, ALARM_OVERFLOW, NO_VEHICLE, NODE)->raised_h, 36, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, lay_out_field, clear_field);
	tcase_add_test(tests, overflow_is_foreseen_then_occurs_and_does_not_repeat);
	tcase_add_test(tests, a_thin_margin_is_a_warning_and_no_way_home_is_critical);
	tcase_add_test(tests, a_noisy_reading_does_not_end_an_overflow);
	tcase_add_test(tests, a_simulated_clock_does_not_leap_over_an_overflow);
	tcase_add_test(tests, a_long_wait_for_a_dock_is_an_alarm);
	tcase_add_test(tests, a_shelf_outlasts_the_alarm_and_then_expires);
}
