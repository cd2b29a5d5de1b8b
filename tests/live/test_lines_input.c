/* What a bridge says: in order, out of order, after a restart, and wrongly. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/model/present.h"
#include "support/gateway.h"
#include "support/suite.h"

#include <math.h>

static struct shore shore;
static const struct vehicle_status *auv1;

static void tell(const char *type, const char *fields)
{
	gateway_say(&shore, "{'type':'%s','vehicle':'auv1',%s}", type, fields);
}

static void launch_with_order(void)
{
	gateway_launch(&shore, "");
	auv1 = &shore.belief.vehicles[0];
	shore_order(&shore, 0, EAST, (struct stops){1, {NORTH}});
	shore_pass(&shore, 0);
}

static void launch_on_a_leg(void)
{
	launch_with_order();
	tell("ack", "'order':0");
	shore_pass(&shore, 100);
}

static void resume_after(double dead_s)
{
	gateway_open(&shore);
	shore_pass(&shore, dead_s);
	gateway_say(&shore, "{'type':'hello','version':1}");
	ck_assert(auv1->out_of_contact);
}

START_TEST(reports_replace_estimates)
{
	launch_on_a_leg();
	shore_pass(&shore, 400);
	tell("arrive", "'at':'east'");
	ck_assert(auv1->battery_estimated && auv1->load_estimated);
	ck_assert_double_eq_tol(auv1->load_kbytes, 6.25, 1e-6);
	tell("collect", "'node':'east','collected_kbytes':9,'buffer_kbytes':1,'battery_pct':70");
	gateway_say(&shore, "{'type':'buffer','node':'north','buffer_kbytes':55}");
	ck_assert(!auv1->battery_estimated && !auv1->load_estimated);
	ck_assert_double_eq_tol(auv1->load_kbytes, 9, 1e-9);
	ck_assert_double_eq_tol(auv1->battery_km, 0.7 * 7.2, 1e-9);
	ck_assert_double_eq(shore.belief.places[EAST].level_kbytes, 1);
	ck_assert_double_eq(shore.belief.places[NORTH].level_kbytes, 55);
	tell("fault", "'text':'leak'");
	ck_assert_str_eq(auv1->fault, "leak");
	tell("fault", "'text':null");
	ck_assert_str_eq(auv1->fault, "");
	ck_assert_int_eq(shore.belief.rejected_count, 0);
	shore_free(&shore);
}
END_TEST

/* Each status is just as the model expects, so it is not journalled when it comes. */
START_TEST(an_old_figure_is_not_taken_for_a_later_one)
{
	launch_with_order();
	tell("ack", "'order':0,'battery_pct':100,'storage_kbytes':0");
	shore_pass(&shore, 3);
	shore_pass(&shore, 87);
	tell("status", "'x_km':0.18,'y_km':0,'battery_pct':97.5,'storage_kbytes':0");
	shore_pass(&shore, 410);
	tell("arrive", "'at':'east','collected_kbytes':6");
	shore_order(&shore, 0, NORTH, NO_STOPS);
	shore_pass(&shore, 0);
	ck_assert_double_eq(auv1->position.east, 1);
	ck_assert_double_eq_tol(auv1->battery_km, 6.2, 0.01);
	ck_assert(auv1->battery_estimated);
	ck_assert_double_eq(auv1->load_kbytes, 6);

	shore_pass(&shore, 1);
	tell("status", "'storage_kbytes':6");
	shore_pass(&shore, 0.5);
	tell("collect", "'node':'east','collected_kbytes':20");
	shore_pass(&shore, 400);
	ck_assert_double_eq(auv1->load_kbytes, 20);
	shore_free(&shore);
}
END_TEST

static const struct {
	const char *line, *complaint;
} bad_lines[] = {
    {"ready?", "not a JSON object"},
    {"[1]", "with a \"type\""},
    {"{'type':'arive'}", "arive"},
    {"{'type':'status','vehicle':'auv1'} x", "not a JSON object"},
    {"{'type':'status','vehicle':'auv1','vehicle':'auv2'}", "duplicate"},
    {"{'type':'status','vehicle':'auv\xff'}", "not a JSON object"},
    {"{'type':'status','vehicle':'auv9'}", "no vehicle \"auv9\""},
    {"{'type':'status','vehicle':1}", "must be a string"},
    {"{'type':'status','vehicle':'auv1','battery_pct':-1}", "from 0 to 110"},
    {"{'type':'status','vehicle':'auv1','battery_pct':'50'}", "must be a number"},
    {"{'type':'status','vehicle':'auv1','battery_pct':1e999}", "not a JSON object"},
    {"{'type':'status','vehicle':'auv1','x_km':1}", "\"x_km\" with \"y_km\""},
    {"{'type':'status','vehicle':'auv1','lat':1,'lon':2}", "\"x_km\" with \"y_km\""},
    {"{'type':'status','vehicle':'auv1','x_km':900,'y_km':0}", "too far"},
    {"{'type':'status','vehicle':'auv1','at':'pier','to':'east'}", "not both"},
    {"{'type':'status','vehicle':'auv1','unix_s':9e10}", "in the future"},
    {"{'type':'status','vehicle':'auv1','unix_s':5,'at':'north'}", "late"},
    {"{'type':'status','vehicle':'auv1','x':[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]}", "limit of 16"},
    {"{'type':'ack','vehicle':'auv1','order':0}", "repeated"},
    {"{'type':'ack','vehicle':'auv1','order':7}", "not the latest"},
    {"{'type':'ack','vehicle':'auv1','order':0,'mission':'another'}", "not the latest"},
    {"{'type':'ack','vehicle':'auv1','order':0.5}", "whole number"},
    {"{'type':'refuse','vehicle':'auv1','order':0}", "already answered"},
    {"{'type':'arrive','vehicle':'auv1'}", "needs \"at\""},
    {"{'type':'arrive','vehicle':'auv1','at':'moon'}", "no place"},
    {"{'type':'arrive','vehicle':'auv1','at':'far'}", "not on its way"},
    {"{'type':'arrive','vehicle':'auv1','at':'pier'}", "already passed"},
    {"{'type':'arrive','vehicle':'auv1','at':'east','collected_kbytes':1e9}", "can carry"},
    {"{'type':'depart','vehicle':'auv1','to':'east'}", "repeated"},
    {"{'type':'collect','vehicle':'auv1','node':'north','collected_kbytes':1}", "last stop"},
    {"{'type':'buffer','node':'pier','buffer_kbytes':1}", "names a depot"},
    {"{'type':'dock','vehicle':'auv1','dock':'ready'}", "\"docking\": true"},
    {"{'type':'hello','version':1}", "already said hello"},
};

START_TEST(a_bad_line_is_counted_and_changes_nothing)
{
	launch_on_a_leg();
	gateway_say(&shore, "{'type':'status','vehicle':'auv1','x_km':0.2,'y_km':0,'unix_s':%f}",
	            shore.unix_s);
	shore.counts[REPORT_REJECTED] = 0;
	for (int i = 0; i < COUNT_OF(bad_lines); i++) {
		int before[REPORT_KINDS];

		shore_pass(&shore, 5);
		shore.counts[REPORT_REJECTED]++;
		memcpy(before, shore.counts, sizeof before);
		shore.counts[REPORT_REJECTED]--;
		gateway_say(&shore, "%s", bad_lines[i].line);
		ck_assert_msg(memcmp(before, shore.counts, sizeof before) == 0, "%s", bad_lines[i].line);
		ck_assert_str_has(shore.latest[REPORT_REJECTED].text, bad_lines[i].complaint);
	}
	ck_assert_int_eq(shore.belief.rejected_count, COUNT_OF(bad_lines));
	shore_free(&shore);
}
END_TEST

START_TEST(lines_are_read_as_programs_write_them)
{
	static const char bytes[] =
	    "\r\n \n\xef\xbb\xbf{\"type\": \"Arrive\", \"vehicle\": \"auv1\", \"order\": 0.0,"
	    " \"at\": \"east\", \"to\": null, \"new\": {\"a\": \"[[\\\"\"}}\r\n";

	launch_on_a_leg();
	for (size_t i = 0; i < sizeof bytes - 1; i++) {
		dialogue_hear((struct dialogue *)shore.link, &bytes[i], 1);
		shore_pass(&shore, 0);
	}
	ck_assert_int_eq(shore.counts[REPORT_ARRIVE], 1);
	ck_assert_int_eq(shore.belief.rejected_count, 0);
	shore_free(&shore);
}
END_TEST

START_TEST(an_oversized_line_is_dropped_as_it_comes)
{
	static char filler[65536];

	launch_on_a_leg();
	memset(filler, 'x', sizeof filler);
	for (int i = 0; i < 200; i++) {
		dialogue_hear((struct dialogue *)shore.link, filler, sizeof filler);
		shore_pass(&shore, 0);
	}
	ck_assert_uint_le(((struct dialogue *)shore.link)->in.capacity, 4 * sizeof filler);
	gateway_say(&shore, "its end");
	tell("arrive", "'at':'east'");
	ck_assert_int_eq(shore.belief.rejected_count, 1);
	ck_assert_str_has(shore.latest[REPORT_REJECTED].text, "limit of 16384 bytes");
	ck_assert_int_eq(shore.counts[REPORT_ARRIVE], 1);
	shore_free(&shore);
}
END_TEST

START_TEST(floods_are_counted_in_full_and_journalled_in_brief)
{
	launch_on_a_leg();
	for (int i = 0; i < 3000; i++) {
		gateway_say(&shore, "noise %d", i);
		gateway_say(&shore, "{'type':'status','vehicle':'auv1','x_km':%f,'y_km':0}",
		            0.2 + i * 0.0002);
		gateway_say(&shore, "{'type':'fault','vehicle':'auv2','text':'%d'}", i);
		gateway_say(&shore, "{'type':'buffer','node':'far','buffer_kbytes':%d}", i * 7 % 100);
		shore_pass(&shore, 0.1);
	}
	shore_pass(&shore, 10);
	ck_assert_int_eq(shore.belief.rejected_count, 3000);
	ck_assert_int_le(shore.counts[REPORT_REJECTED], 85);
	ck_assert_int_le(shore.counts[REPORT_STATUS], 3);
	ck_assert_int_le(shore.counts[REPORT_FAULT], 45);
	ck_assert_int_le(shore.counts[REPORT_BUFFER], 360);
	ck_assert_str_eq(shore.belief.vehicles[1].fault, "2999");
	shore_free(&shore);
}
END_TEST

START_TEST(the_end_of_a_flood_is_counted_when_the_mission_stops)
{
	launch_on_a_leg();
	for (int i = 0; i < 100; i++)
		gateway_say(&shore, "noise %d", i);
	ck_assert_int_lt(shore.belief.rejected_count, 100);
	shore.link->ops->wind_up(shore.link);
	shore_pass(&shore, 0);
	ck_assert_int_eq(shore.belief.rejected_count, 100);
	shore_free(&shore);
}
END_TEST

/* The vehicle flies its whole order unprompted. Its lines come in any order, twice over. */
START_TEST(no_order_of_delivery_corrupts_the_belief)
{
	static const char *const story[] = {
	    "'type':'ack'",
	    "'type':'status','to':'east'",
	    "'type':'arrive','at':'east','collected_kbytes':7",
	    "'type':'status','at':'east'",
	    "'type':'depart','to':'north'",
	    "'type':'arrive','at':'north'",
	    "'type':'depart','to':'pier'",
	    "'type':'arrive','at':'pier'",
	    "'type':'status','at':'pier'",
	};

	for (uint64_t seed = 0; seed < 100; seed++) {
		struct random random = {seed};
		int turns[2 * COUNT_OF(story)];

		launch_with_order();
		const double start_s = shore.unix_s;
		shore_pass(&shore, 300 * COUNT_OF(story));
		for (int i = 0; i < COUNT_OF(turns); i++) {
			const int other = random_below(&random, i + 1);

			turns[i] = i / 2;
			turns[i] = turns[other];
			turns[other] = i / 2;
		}
		for (int i = 0; i < COUNT_OF(turns); i++)
			gateway_say(&shore, "{%s,'vehicle':'auv1','order':0,'unix_s':%f}", story[turns[i]],
			            start_s + 300 * turns[i]);
		ck_assert_msg(auv1->place == PIER && auv1->activity != ACTIVITY_TRAVEL, "seed %d",
		              (int)seed);
		ck_assert_int_eq(shore.belief.places[PIER].visits, 1);
		ck_assert_int_eq(shore.belief.places[EAST].visits, 1);
		ck_assert_int_le(shore.belief.places[NORTH].visits, 1);
		ck_assert_int_ge(shore.belief.rejected_count + ((struct live *)shore.link)->rejected.count,
		                 COUNT_OF(story) - 1);
		shore_free(&shore);
	}
}
END_TEST

START_TEST(an_arrival_stands_for_a_lost_acknowledgement)
{
	launch_with_order();
	shore_pass(&shore, 500);
	tell("arrive", _i ? "'at':'east'" : "'at':'east','order':0");
	ck_assert_int_eq(shore.belief.rejected_count, 0);
	ck_assert_int_eq(auv1->order_status, ORDER_DELIVERED);
	ck_assert_int_eq(shore.belief.places[EAST].visits, 1);
	shore_free(&shore);
}
END_TEST

START_TEST(an_old_arrival_is_not_taken_for_the_end_of_a_new_order)
{
	launch_on_a_leg();
	tell("arrive", "'at':'east','order':0");
	shore_order(&shore, 0, NORTH, NO_STOPS);
	tell("arrive", "'at':'north','order':1");
	shore_order(&shore, 0, EAST, NO_STOPS);
	tell("arrive", "'at':'east','order':0");
	ck_assert_str_has(shore.latest[REPORT_REJECTED].text, "order 1 has replaced order 0");
	ck_assert_int_eq(auv1->place, NORTH);
	shore_free(&shore);
}
END_TEST

START_TEST(a_status_that_makes_no_contact_says_why)
{
	gateway_launch(&shore, "");
	auv1 = &shore.belief.vehicles[0];
	resume_after(0);
	tell("status", "'battery_pct':90");
	ck_assert_str_has(auv1->lost_for, "do not say where it is");
	gateway_say(&shore, "{'type':'status','vehicle':'auv1','at':'pier','unix_s':%f}",
	            shore.unix_s - 7200);
	ck_assert_str_has(auv1->lost_for, "check the clock");
	ck_assert(auv1->out_of_contact);
	shore_free(&shore);
}
END_TEST

START_TEST(resume_finds_an_order_that_was_flown)
{
	launch_with_order();
	resume_after(900);
	ck_assert_int_eq(gateway_orders(&shore), 0);
	tell("status", "'order':0,'at':'east'");
	ck_assert(!auv1->out_of_contact);
	ck_assert_int_eq(auv1->activity, ACTIVITY_WAITING);
	ck_assert_int_eq(shore.belief.places[EAST].visits, 1);
	ck_assert_int_eq(gateway_orders(&shore), 0);
	shore_free(&shore);
}
END_TEST

START_TEST(resume_sends_an_order_that_never_went_out)
{
	launch_with_order();
	resume_after(900);
	tell("status", "'order':null,'at':'pier'");
	ck_assert_int_eq(gateway_orders(&shore), 1);
	ck_assert_str_has(gateway_latest(&shore), "\"order\":0,");
	shore_free(&shore);
}
END_TEST

START_TEST(resume_follows_a_vehicle_that_carried_on)
{
	launch_on_a_leg();
	resume_after(3000);
	tell("status", "'order':0,'to':'north','x_km':0.5,'y_km':0.5");
	ck_assert_int_eq(shore.belief.places[EAST].visits, 1);
	ck_assert_int_eq(auv1->place, NORTH);
	ck_assert_double_eq(auv1->position.north, 0.5);
	shore_free(&shore);
}
END_TEST

START_TEST(a_forgotten_leg_is_sent_again_or_cut_short)
{
	launch_on_a_leg();
	resume_after(10);
	tell("status", "'order':null,'x_km':0.2,'y_km':0");
	ck_assert_int_eq(gateway_orders(&shore), 1);
	tell("ack", "'order':0");
	ck_assert_int_eq(shore.counts[REPORT_DEPART], 1);

	tell("status", "'order':null,'x_km':0.25,'y_km':0,'battery_pct':20");
	ck_assert_int_eq(auv1->place, PIER);
	ck_assert_str_has(gateway_latest(&shore), "\"to\":{\"name\":\"pier\"");
	ck_assert_int_eq(shore.belief.places[EAST].visits, 0);

	tell("refuse", "'order':0,'text':'ballast'");
	ck_assert_str_has(auv1->fault, "ballast");
	tell("status", "'at':'pier'");
	ck_assert_str_eq(auv1->fault, "");
	shore_free(&shore);
}
END_TEST

START_TEST(a_position_near_the_stop_is_an_arrival_only_if_the_order_is_held)
{
	launch_on_a_leg();
	resume_after(400);
	tell("status", "'order':null,'x_km':0.97,'y_km':0");
	ck_assert_int_eq(shore.counts[REPORT_ARRIVE], 0);
	ck_assert_int_eq(gateway_orders(&shore), 1);
	resume_after(10);
	tell("status", "'order':0,'x_km':0.99,'y_km':0");
	ck_assert_int_eq(shore.counts[REPORT_ARRIVE], 1);
	ck_assert_int_eq(gateway_orders(&shore), 0);
	shore_free(&shore);
}
END_TEST

START_TEST(a_vehicle_may_start_somewhere_else)
{
	gateway_launch(&shore, "");
	auv1 = &shore.belief.vehicles[0];
	resume_after(0);
	tell("status", "'x_km':-1.01,'y_km':-1,'order':57");
	ck_assert_int_eq(auv1->place, BUOY);
	ck_assert(!auv1->out_of_contact);
	shore_free(&shore);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, reports_replace_estimates);
	tcase_add_test(tests, an_old_figure_is_not_taken_for_a_later_one);
	tcase_add_test(tests, a_bad_line_is_counted_and_changes_nothing);
	tcase_add_test(tests, lines_are_read_as_programs_write_them);
	tcase_add_test(tests, an_oversized_line_is_dropped_as_it_comes);
	tcase_add_test(tests, floods_are_counted_in_full_and_journalled_in_brief);
	tcase_add_test(tests, the_end_of_a_flood_is_counted_when_the_mission_stops);
	tcase_add_test(tests, no_order_of_delivery_corrupts_the_belief);
	tcase_add_loop_test(tests, an_arrival_stands_for_a_lost_acknowledgement, 0, 2);
	tcase_add_test(tests, an_old_arrival_is_not_taken_for_the_end_of_a_new_order);
	tcase_add_test(tests, a_status_that_makes_no_contact_says_why);
	tcase_add_test(tests, resume_finds_an_order_that_was_flown);
	tcase_add_test(tests, resume_sends_an_order_that_never_went_out);
	tcase_add_test(tests, resume_follows_a_vehicle_that_carried_on);
	tcase_add_test(tests, a_forgotten_leg_is_sent_again_or_cut_short);
	tcase_add_test(tests, a_position_near_the_stop_is_an_arrival_only_if_the_order_is_held);
	tcase_add_test(tests, a_vehicle_may_start_somewhere_else);
}
