/* Replay and its views, with the real binary in a real pseudo-terminal. */

#include "shoal/base/random.h"
#include "shoal/base/system.h"
#include "support/desk.h"
#include "support/field.h"
#include "support/flight.h"

#include <unistd.h>

static struct running running;

/* Thirty hours with an override at decision 2. */
static void record_mission(void)
{
	RUNNING_START(&running, "--speed=max", "--hours=30");
	for (int epoch = 0; epoch < 3; epoch++) {
		const char number[] = {(char)('0' + epoch), '\0'};

		WAIT_UNTIL(running_fold(&running)->epoch == epoch &&
		           running_fold(&running)->stage == STAGE_PROPOSED);
		ck_assert(epoch == 2 ? ASK(running.client, "override", number, "n25", "a ship overhead")
		                     : ASK(running.client, "accept", number));
	}
	ck_assert(ASK(running.client, "mode", "auto"));
	while (client_wait(running.client) != CLIENT_CLOSED)
		continue;
	running_disconnect(&running);
}

static struct terminal *replay(const char *at)
{
	struct terminal *terminal =
	    TERMINAL_SHOAL(USUAL_TERMINAL, "replay", running.journal.text, at ? "--at" : NULL, at);

	terminal_expect(terminal, "REPLAY PAUSED");
	return terminal;
}

static void fly(struct scenario *scenario, int epochs, int caprice_pct)
{
	struct flight flight = {.random = {7}, .override_pct = caprice_pct, .change_pct = caprice_pct};

	scenario->planner.policy = POLICY_GREEDY;
	running.journal = scratch_path("flown.jsonl");
	flight_begin(&flight, scenario, running.journal.text);
	flight_fly_to(&flight, epochs);
	flight_end(&flight);
	scenario_free(scenario);
}

START_TEST(steps_jumps_and_goes_to)
{
	record_mission();
	struct terminal *terminal = replay(NULL);

	terminal_expect(terminal, "Accepted by");
	desk_press(terminal, TYPE_LEFT, "No earlier decision");
	desk_press(terminal, TYPE_RIGHT, "DECISION 1 ");
	desk_press(terminal, "N", "a ship overhead");
	ck_assert_str_has(terminal_screen(terminal), "send auv3 to n25, not n");
	desk_press(terminal, TYPE_LEFT, "DECISION 1 ");
	desk_press(terminal, "g#9\r", "DECISION 9 ");
	desk_press(terminal, "gday 1 20:30\r", "day 1 20:30  REPLAY");
	terminal_expect(terminal, "◆");
	desk_press(terminal, "gsoon\r", "\"soon\" is no time");
	desk_press(terminal, "g99h\r", "99h is outside the recording");
	terminal_expect(terminal, "day 2 06:00  REPLAY");
	desk_press(terminal, "P", "DECISION 2 ");
	desk_press(terminal, "nn", "alarm");
	desk_press(terminal, TYPE_HOME, "DECISION 0 ");
	desk_press(terminal, "\r", "This is a recording");
	desk_press(terminal, TYPE_END, "day 2 06:00  REPLAY");
	desk_leave(terminal, "q");
	EXPECT_SHOAL(2, "is no time", "replay", running.journal.text, "--at", "soon");
}
END_TEST

START_TEST(plays_both_ways_and_shows_the_same_again)
{
	record_mission();
	struct terminal *terminal = replay("12h");

	desk_press(terminal, "++++++", "x108000");
	terminal_expect(terminal, "q quit");
	char *before = strdup(terminal_screen(terminal));
	desk_press(terminal, " ", "day 2 06:00  REPLAY PAUSED");
	desk_press(terminal, "r", "day 1 00:00  REPLAY PAUSED -x108000");
	desk_press(terminal, TYPE_HOME "g12h\r", before);
	free(before);
	desk_leave(terminal, "q");
}
END_TEST

START_TEST(follows_a_journal_that_grows)
{
	RUNNING_START(&running, "--mode=manual");
	WAIT_UNTIL(running_fold(&running)->stage == STAGE_PROPOSED);
	struct terminal *terminal = replay(NULL);

	desk_press(terminal, TYPE_END " ", "following");
	ck_assert(ASK(running.client, "accept", "0"));
	terminal_expect(terminal, "DECISION 1 ");
	desk_leave(terminal, "q");
	running_stop(&running);
}
END_TEST

START_TEST(warns_of_a_torn_or_damaged_journal)
{
	struct text bytes = {0};
	struct error error;

	record_mission();
	ck_assert_ok(read_file(running.journal.text, 1 << 24, &bytes, &error), error);
	if (_i == 0)
		bytes.length -= 5;
	else
		bytes.bytes[bytes.length / 2] ^= 1;
	running.journal = scratch_write_bytes("flawed.jsonl", bytes.bytes, bytes.length);
	text_free(&bytes);

	struct terminal *terminal = replay("e2");
	terminal_expect(terminal, "flawed.jsonl:");
	terminal_expect(terminal, "a ship overhead");
	desk_leave(terminal, TYPE_END "q");
}
END_TEST

START_TEST(a_fork_flies_on_beside_its_parent)
{
	record_mission();
	struct terminal *terminal = replay("#2");

	desk_press(terminal, "f", "mission-fork2.jsonl");
	terminal_type(terminal, "\r");
	desk_await(terminal, 2);
	terminal_expect(terminal, "Fork/parent: lost 0 kB/0 kB");
	running.journal = scratch_path("mission-fork2.jsonl");
	running_connect(&running);
	desk_accept(terminal, &running, 2);
	ck_assert_int_eq(running_fold(&running)->tally.overridden, 0);
	ck_assert_int_eq(running_fold(&running)->parent.epoch, 2);
	desk_press(terminal, ":speed 100000\rma", "where the parent ends");
	desk_leave(terminal, "qd");
	running_stop(&running);
}
END_TEST

START_TEST(a_thousand_nodes_are_found_sorted_and_mapped)
{
	fly(field_grid(1000, 120, 1), 3, 0);
	struct terminal *terminal = replay("e2");

	terminal_expect(terminal, "of 120: 2 under way");
	desk_press(terminal, "3" TYPE_PAGE_DOWN, ">n18 ");
	desk_press(terminal, "sS", ">n1000 ");
	desk_press(terminal, "/N77\r", ">n779 ");
	desk_press(terminal, ">\r", "n77 ─");
	desk_press(terminal, "q", "Only \"N77\"");
	desk_press(terminal, "5/n500\r", "[n500]");
	ck_assert(!terminal_shows(terminal, "n501"));
	desk_press(terminal, "zzzzzz", "n501");
	terminal_type(terminal, "HHHHHHHHHHHH");
	terminal_expect_gone(terminal, "[n500]");
	desk_press(terminal, "0", "[n500]");
	desk_leave(terminal, "q");
}
END_TEST

START_TEST(the_log_is_scrolled_and_searched_from_end_to_end)
{
	fly(field_grid(9, 2, 1), 500, 0);
	struct terminal *terminal = replay(NULL);

	desk_press(terminal, TYPE_END "7", "LOG");
	desk_press(terminal, "<", " begins");
	desk_press(terminal, TYPE_PAGE_DOWN TYPE_PAGE_DOWN, "decision 9:");
	desk_press(terminal, "/DECISION 1:\r", "decision 1:");
	ck_assert(!terminal_shows(terminal, "leaves for"));
	desk_press(terminal, "/zebra\r", "nothing matches");
	desk_leave(terminal, "q");
}
END_TEST

START_TEST(no_keys_upset_it_on_any_field)
{
	static const char *const keys[] = {
	    "1",  "2", "3", "4",    "5",       "6",       "7",        "8",       "?",      "i",
	    "\r", "s", "S", "n",    "p",       "r",       " ",        "+",       "z",      "H",
	    "<",  ">", "u", "/1\r", TYPE_DOWN, TYPE_LEFT, TYPE_RIGHT, TYPE_HOME, TYPE_END, "g5h\r"};
	struct random random = {(uint64_t)_i};

	fly(field_random(_i), 60, 20);
	struct terminal *terminal = replay(NULL);
	for (int i = 0; i < 150; i++) {
		if (i % 25 == 0)
			terminal_resize(terminal, 40 + random_below(&random, 130),
			                14 + random_below(&random, 40));
		terminal_type(terminal, keys[random_below(&random, sizeof keys / sizeof *keys)]);
		terminal_read(terminal, 20);
	}
	desk_leave(terminal, "1q");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, steps_jumps_and_goes_to);
	tcase_add_test(tests, plays_both_ways_and_shows_the_same_again);
	tcase_add_test(tests, follows_a_journal_that_grows);
	tcase_add_loop_test(tests, warns_of_a_torn_or_damaged_journal, 0, 2);
	tcase_add_test(tests, a_fork_flies_on_beside_its_parent);
	tcase_add_test(tests, a_thousand_nodes_are_found_sorted_and_mapped);
	tcase_add_test(tests, the_log_is_scrolled_and_searched_from_end_to_end);
	tcase_add_loop_test(tests, no_keys_upset_it_on_any_field, 0, 6);
}
