/* Decisions, taken with the real binary in a real pseudo-terminal. */

#include "support/desk.h"

static struct running running;

static const struct fold *fold(void)
{
	return running_fold(&running);
}

static struct terminal *start_manual(struct terminal_options options)
{
	RUNNING_START(&running, "--mode=manual");
	return desk_attach(&running, options);
}

static void finish(struct terminal *terminal)
{
	desk_leave(terminal, "qd");
	running_stop(&running);
}

/* Commands are carried out in order, so all that was typed before this note has been acted on. */
static void settle(struct terminal *terminal)
{
	desk_press(terminal, "7nsettled\r", "note by");
	desk_press(terminal, "1", "DECISION");
}

START_TEST(enter_accepts_the_recommendation)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	ck_assert_str_has(terminal_screen(terminal), "at d26, waiting for you");
	ck_assert_str_has(terminal_screen(terminal), "cost to go");
	ck_assert_str_has(terminal_screen(terminal), "all well");
	const place_id best = fold()->proposal.candidates[fold()->proposal.best].place;
	desk_accept(terminal, &running, 0);
	ck_assert_int_eq(fold()->decision.source, SOURCE_ACCEPTED);
	ck_assert_int_eq(fold()->decision.order.place, best);
	ck_assert_str_eq(fold()->decided_by, fold()->controller);
	finish(terminal);
}
END_TEST

START_TEST(an_override_takes_a_reason_and_escape_cancels_it)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, TYPE_DOWN "\r", "Reason (optional):");
	desk_press(terminal, "never mind" TYPE_ESCAPE, "q quit");
	desk_press(terminal, "/n13\r", "Send auv1 to n13 instead?");
	desk_press(terminal, "\rwhale néarbz\177y" TYPE_HOME "a ", "a whale néarby");
	ck_assert_int_eq(fold()->epoch, 0);
	terminal_type(terminal, "\r");
	desk_await(terminal, 1);
	ck_assert_int_eq(fold()->decision.source, SOURCE_OVERRIDDEN);
	ck_assert_int_eq(fold()->decision.order.place, scenario_find_place(fold()->scenario, "n13"));
	ck_assert_str_eq(fold()->decided_why, "a whale néarby");
	finish(terminal);
}
END_TEST

START_TEST(an_unsafe_place_says_why_and_is_refused)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, "/d26\r", "d26 is ruled out: auv1 is already there");
	desk_press(terminal, "\r", "d26 is refused: auv1 is already there");
	desk_press(terminal, "h", "Hold auv1 for");
	terminal_type(terminal, "90m\r");
	desk_await(terminal, 1);
	ck_assert_int_eq(fold()->decision.order.place, PLACE_HOLD);
	ck_assert_double_eq_tol(fold()->decision.order.hold_h, 1.5, 1e-9);
	finish(terminal);
}
END_TEST

START_TEST(a_doubled_enter_decides_one_epoch)
{
	struct terminal *terminal = start_manual((struct terminal_options){.silent = _i});

	desk_await(terminal, 0);
	terminal_type(terminal, "\r\r\r\n");
	desk_await(terminal, 1);
	settle(terminal);
	ck_assert_int_eq(fold()->epoch, 1);
	finish(terminal);
}
END_TEST

START_TEST(enter_typed_before_the_console_opens_decides_nothing)
{
	RUNNING_START(&running, "--mode=manual");
	WAIT_UNTIL(fold()->stage == STAGE_PROPOSED);
	const char *const words[] = {"sh", "-c", "read -r line; exec \"$0\" attach", shoal_binary(),
	                             NULL};
	struct terminal *terminal = terminal_start(USUAL_TERMINAL, words);

	terminal_type(terminal, "\r\r\r");
	desk_await(terminal, 0);
	settle(terminal);
	ck_assert_int_eq(fold()->epoch, 0);
	finish(terminal);
}
END_TEST

/* The link stalls with decision 0 on the screen. However long the next has been on its way, the
 * terminal has not shown it. */
START_TEST(a_late_enter_does_not_decide_the_next_epoch)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	terminal->silent = true;
	ck_assert(ASK(running.client, "accept", "0"));
	terminal_expect(terminal, "DECISION 1 ");
	WAIT_UNTIL(!terminal_read(terminal, 1000));
	desk_press(terminal, "\r", "Decision 1 is new");
	ck_assert_int_eq(fold()->epoch, 1);

	terminal->silent = false;
	terminal_type(terminal, "\033[0n");
	desk_accept(terminal, &running, 1);
	finish(terminal);
}
END_TEST

START_TEST(an_override_for_an_epoch_that_has_closed_is_refused)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, TYPE_DOWN "\r", "Override 0:");
	ck_assert(ASK(running.client, "accept", "0"));
	terminal_expect(terminal, "DECISION 1 ");
	desk_press(terminal, "too late\r", "epoch 0 is already decided");
	ck_assert_int_eq(fold()->epoch, 1);
	ck_assert_int_eq(fold()->tally.overridden, 0);
	finish(terminal);
}
END_TEST

START_TEST(enter_decides_nothing_that_is_out_of_sight)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, "7", "decision due");
	desk_press(terminal, "\r", "Nothing is selected; 1 shows the decision");
	desk_press(terminal, "1\r", "Decision 0 is new");
	desk_await(terminal, 0);
	desk_press(terminal, "?\r?\r", "Decision 0 is new");
	settle(terminal);
	ck_assert_int_eq(fold()->epoch, 0);
	finish(terminal);
}
END_TEST

START_TEST(any_key_stops_the_countdown)
{
	RUNNING_START(&running, "--mode=timed", "--countdown=1h");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	terminal_expect(terminal, "applies in 3");
	desk_press(terminal, "y", "countdown stopped");
	desk_accept(terminal, &running, 0);
	terminal_expect(terminal, "applies in");
	finish(terminal);
}
END_TEST

START_TEST(modes_hand_the_decisions_over_and_back)
{
	RUNNING_START(&running, "--countdown=0.1", "--speed=3600");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	desk_press(terminal, "mt", "TIMED");
	WATCH_UNTIL(terminal, fold()->tally.automatic > 0);
	desk_press(terminal, "ma", "AUTO");
	terminal_expect(terminal, "Applied automatically: send");
	desk_press(terminal, "\r", "Auto mode decides by itself");
	desk_press(terminal, "mm", "MANUAL");
	terminal_expect(terminal, "Enter accepts");
	ck_assert_int_eq(fold()->tally.accepted, 0);
	finish(terminal);
}
END_TEST

START_TEST(a_proposal_that_is_planned_again_says_so)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, "pr", "refreshed (1)");
	ck_assert_str_has(terminal_screen(terminal), "MANUAL rollout");
	desk_accept(terminal, &running, 0);
	finish(terminal);
}
END_TEST

START_TEST(every_decision_opens_on_its_recommendation_however_it_is_sorted)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, "sS", "go to↑");
	desk_accept(terminal, &running, 0);
	desk_accept(terminal, &running, 1);
	ck_assert_int_eq(fold()->tally.accepted, 2);
	finish(terminal);
}
END_TEST

START_TEST(a_reason_that_is_typed_blind_is_neither_sent_nor_obeyed)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, "7", "decision due");
	desk_press(terminal, "1" TYPE_DOWN "\rmast, qs\r", "Decision 0 is new");
	terminal_expect(terminal, "Reason (optional): mast, qs");
	terminal_expect(terminal, "Enter overrides");
	ck_assert_int_eq(fold()->epoch, 0);
	terminal_type(terminal, "\r");
	desk_await(terminal, 1);
	ck_assert_str_eq(fold()->decided_why, "mast, qs");
	finish(terminal);
}
END_TEST

START_TEST(a_search_that_finds_nothing_says_so)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);

	desk_await(terminal, 0);
	desk_press(terminal, "/n13x\r", "No place matches \"n13x\"");
	desk_press(terminal, "5/auv9\r", "No place or vehicle matches");
	finish(terminal);
}
END_TEST

START_TEST(the_planned_stops_are_those_of_the_open_proposal)
{
	struct terminal *terminal = start_manual(USUAL_TERMINAL);
	char stops[2 * NAME_SIZE];

	desk_await(terminal, 0);
	ck_assert(ASK(running.client, "policy", "fleet"));
	terminal_expect(terminal, "refreshed (1)");
	STRING_FORMAT(stops, "waiting for you › %s",
	              scenario_place_name(fold()->scenario,
	                                  fold()->proposal.candidates[fold()->proposal.best].place));
	terminal_expect(terminal, stops);
	finish(terminal);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, enter_accepts_the_recommendation);
	tcase_add_test(tests, an_override_takes_a_reason_and_escape_cancels_it);
	tcase_add_test(tests, an_unsafe_place_says_why_and_is_refused);
	tcase_add_loop_test(tests, a_doubled_enter_decides_one_epoch, 0, 2);
	tcase_add_test(tests, enter_typed_before_the_console_opens_decides_nothing);
	tcase_add_test(tests, a_late_enter_does_not_decide_the_next_epoch);
	tcase_add_test(tests, an_override_for_an_epoch_that_has_closed_is_refused);
	tcase_add_test(tests, enter_decides_nothing_that_is_out_of_sight);
	tcase_add_test(tests, any_key_stops_the_countdown);
	tcase_add_test(tests, modes_hand_the_decisions_over_and_back);
	tcase_add_test(tests, a_proposal_that_is_planned_again_says_so);
	tcase_add_test(tests, every_decision_opens_on_its_recommendation_however_it_is_sorted);
	tcase_add_test(tests, a_reason_that_is_typed_blind_is_neither_sent_nor_obeyed);
	tcase_add_test(tests, a_search_that_finds_nothing_says_so);
	tcase_add_test(tests, the_planned_stops_are_those_of_the_open_proposal);
}
