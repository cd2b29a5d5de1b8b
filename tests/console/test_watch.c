/* A watch at the console: coming and going, control, alarms and commands. */

#include "support/desk.h"

#include <sys/resource.h>

static struct running running;

static const struct fold *fold(void)
{
	return running_fold(&running);
}

static const struct alarm *vehicle_down(void)
{
	return alarms_find(&fold()->alarms, ALARM_VEHICLE_DOWN, 3, NO_PLACE);
}

START_TEST(run_opens_the_demo_and_a_later_console_finds_the_same_decision)
{
	running.journal = scratch_path("the demo.jsonl");
	struct terminal *terminal =
	    TERMINAL_SHOAL(USUAL_TERMINAL, "run", "--effort=20", "--journal", running.journal.text);

	desk_await(terminal, 0);
	running_connect(&running);
	desk_accept(terminal, &running, 0);
	terminal_type(terminal, "qd");
	ck_assert_int_eq(terminal_expect_exit(terminal), 0);
	ck_assert_str_has(terminal->output.bytes, "shoal attach '/");
	terminal_close(terminal);

	terminal = TERMINAL_SHOAL(USUAL_TERMINAL, "attach");
	desk_await(terminal, 1);
	terminal_type(terminal, "qs");
	ck_assert_int_eq(terminal_expect_exit(terminal), 0);
	ck_assert_str_has(terminal_screen(terminal), "The mission has stopped");
	terminal_close(terminal);
	running_disconnect(&running);
	EXPECT_SHOAL(1, "no mission is running", "attach");
}
END_TEST

START_TEST(attach_does_not_guess_between_missions)
{
	const struct path other = scratch_path("other.jsonl");

	RUNNING_START(&running, "--paused");
	EXPECT_SHOAL(0, "other", "run", "--policy=greedy", "--detach", "--journal", other.text);
	EXPECT_SHOAL(1, "2 missions are running", "attach");
	EXPECT_SHOAL(0, "stopped", "ctl", other.text, "stop");
	running_stop(&running);
}
END_TEST

START_TEST(a_mission_that_dies_ends_its_console)
{
	RUNNING_START(&running, "--paused");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	running_kill(&running);
	ck_assert_int_eq(terminal_expect_exit(terminal), 1);
	ck_assert_str_has(terminal->output.bytes, "shoal resume");
	ck_assert(terminal_is_restored(terminal));
	terminal_close(terminal);
}
END_TEST

START_TEST(a_second_console_watches_until_it_takes_control)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *first = desk_attach(&running, USUAL_TERMINAL);
	struct terminal *second = desk_attach(&running, USUAL_TERMINAL);

	terminal_expect(first, "in control +1");
	terminal_expect(second, "Proposed: send auv1");
	desk_press(second, "\r", "You are watching");
	desk_accept(first, &running, 0);
	terminal_expect(second, "DECISION 1 ");

	desk_press(second, "ct", "in control");
	terminal_expect(first, "has control");
	desk_press(first, "\r", "You are watching");
	desk_accept(second, &running, 1);
	ck_assert_int_eq(fold()->tally.accepted, 2);
	desk_leave(second, "qd");
	desk_leave(first, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(a_watcher_leaves_control_alone)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal =
	    TERMINAL_SHOAL(USUAL_TERMINAL, "attach", "--watch", running.journal.text);

	terminal_expect(terminal, "nobody has control");
	ck_assert_str_eq(fold()->controller, "");
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(keys_pause_and_set_the_speed)
{
	RUNNING_START(&running, "--mode=auto");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	desk_press(terminal, " ", "PAUSED x600");
	desk_press(terminal, "+", "PAUSED x1200");
	desk_press(terminal, "---", "PAUSED x120 ");
	ck_assert(fold()->pace.paused);
	desk_press(terminal, "u", "Z  PAUSED");
	terminal_type(terminal, " ");
	terminal_expect_gone(terminal, "PAUSED");
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(an_alarm_rings_and_is_acknowledged_and_shelved)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	desk_press(terminal, "nhalf a no", "Note: half a no");
	ck_assert_int_eq(terminal->bells, 0);
	ck_assert(ASK(running.client, "fail", "auv4"));
	terminal_expect(terminal, "!! 1 alarm");
	WATCH_UNTIL(terminal, terminal->bells == 1);
	desk_press(terminal, "te\r7", "half a note");

	terminal_type(terminal, "k");
	WATCH_UNTIL(terminal, vehicle_down()->acknowledged);
	desk_press(terminal, "6", "acked");
	desk_press(terminal, "v2h\r", "1 shelved");
	ck_assert_double_eq_tol(vehicle_down()->shelved_until_h, 2, 1e-9);
	ck_assert_int_eq(terminal->bells, 1);
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(vehicles_and_nodes_are_recalled_failed_and_restored)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	desk_press(terminal, "2" TYPE_END "R", "auv4 is in service.  r recall");
	desk_press(terminal, "r", "recalled; at d26");
	terminal_type(terminal, "Rr");
	terminal_expect_gone(terminal, "recalled; at d26");
	desk_press(terminal, "3/n25\rXf", "failed    never");
	desk_press(terminal, "X", "r restore");
	terminal_type(terminal, "r");
	WATCH_UNTIL(terminal, !fold()->belief.places[fold()->scenario->place_count - 1].failed);
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(the_command_line_completes_advises_and_sends)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	desk_press(terminal, ":add\t", "add-node NAME");
	desk_press(terminal, "\"new site\" 5 5\r3/new\r", ">new site");
	desk_press(terminal, ":fail ne\t", ":fail \"new site\"");
	desk_press(terminal, "\025docs d26 1\r", "did you mean \"docks\"");
	desk_press(terminal, ":docks d26 1\r4", "[1 out]");
	ck_assert_int_ne(scenario_find_place(fold()->scenario, "new site"), NO_PLACE);
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(a_live_mission_has_no_pause_or_speed)
{
	const struct path scenario = scratch_write(
	    "live.cfg",
	    "link = { kind = \"lines\"; command = [\"sh\", \"-c\", \"cat >/dev/null\"]; };"
	    "revisit_h = 24; depots = ({ name = \"d\"; x_km = 0; y_km = 0; docks = 1; });"
	    "nodes = ({ name = \"n\"; x_km = 1; y_km = 0; buffer_kbytes = 100; rate_bps = 1; });"
	    "vehicles = ({ name = \"v\"; start = \"d\"; speed_mps = 1; endurance_h = 9;"
	    "  recharge_h = 1; storage_kbytes = 900; });");

	running.journal = scratch_path("live.jsonl");
	EXPECT_SHOAL(0, "live", "run", scenario.text, "--detach", "--journal", running.journal.text);
	running_connect(&running);
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);
	terminal_expect(terminal, "no contact");
	ck_assert_str_has(terminal_screen(terminal), "LIVE");
	ck_assert(!terminal_shows(terminal, "speed"));
	desk_press(terminal, " ", "no pause or speed");
	desk_press(terminal, "2", "heard  order ");
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(a_journal_that_cannot_be_written_is_an_alarm)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);
	const pid_t mission = client_status(running.client)->pid;
	struct rlimit usual;

	desk_await(terminal, 0);
	getrlimit(RLIMIT_FSIZE, &usual);
	ck_assert_int_eq(prlimit(mission, RLIMIT_FSIZE, &(struct rlimit){1, usual.rlim_max}, NULL), 0);
	desk_press(terminal, "\r", "!! No orders until the journal can be written");
	WATCH_UNTIL(terminal, terminal->bells == 1);
	desk_press(terminal, "k", "That must wait");
	ck_assert_str_has(terminal_screen(terminal), "!! 1 alarm");
	ck_assert(!terminal_shows(terminal, "Enter accepts"));

	ck_assert_int_eq(prlimit(mission, RLIMIT_FSIZE, &usual, NULL), 0);
	terminal_expect(terminal, "Cleared: no orders");
	desk_accept(terminal, &running, 0);
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, run_opens_the_demo_and_a_later_console_finds_the_same_decision);
	tcase_add_test(tests, attach_does_not_guess_between_missions);
	tcase_add_test(tests, a_mission_that_dies_ends_its_console);
	tcase_add_test(tests, a_second_console_watches_until_it_takes_control);
	tcase_add_test(tests, a_watcher_leaves_control_alone);
	tcase_add_test(tests, keys_pause_and_set_the_speed);
	tcase_add_test(tests, an_alarm_rings_and_is_acknowledged_and_shelved);
	tcase_add_test(tests, vehicles_and_nodes_are_recalled_failed_and_restored);
	tcase_add_test(tests, the_command_line_completes_advises_and_sends);
	tcase_add_test(tests, a_live_mission_has_no_pause_or_speed);
	tcase_add_test(tests, a_journal_that_cannot_be_written_is_an_alarm);
}
