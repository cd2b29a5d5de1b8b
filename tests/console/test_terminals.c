/* How terminals go wrong, each with the real binary in a real pseudo-terminal. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "support/desk.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <termios.h>
#include <unistd.h>

static struct running running;

static struct terminal *start(struct terminal_options options)
{
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal = desk_attach(&running, options);

	desk_await(terminal, 0);
	return terminal;
}

static void finish(struct terminal *terminal)
{
	desk_leave(terminal, "qd");
	running_stop(&running);
}

static bool is_ascii(const struct text *text)
{
	for (size_t i = 0; i < text->length; i++)
		if (text->bytes[i] & 0x80)
			return false;
	return true;
}

static int count_cells(struct terminal *terminal, bool (*matches)(VTermScreenCell cell))
{
	int count = 0;

	for (VTermPos at = {0, 0}; at.row < 24; at.row++)
		for (at.col = 0; at.col < 80; at.col++)
			count += matches(terminal_cell(terminal, at));
	return count;
}

static bool is_coloured(VTermScreenCell cell)
{
	return cell.chars[0] > ' ' && !VTERM_COLOR_IS_DEFAULT_FG(&cell.fg);
}

static bool is_pale(VTermScreenCell cell)
{
	return is_coloured(cell) && (cell.fg.indexed.idx == 3 || cell.fg.indexed.idx == 6);
}

static bool has_background(VTermScreenCell cell)
{
	return !VTERM_COLOR_IS_DEFAULT_BG(&cell.bg);
}

START_TEST(any_size_at_any_moment)
{
	struct terminal *terminal = start(USUAL_TERMINAL);
	struct random random = {1};

	terminal_resize(terminal, 30, 10);
	terminal_expect(terminal, "Too small: 30x10");
	terminal_type(terminal, "\r");
	for (int i = 0; i < 60; i++) {
		const char view[] = {"12345678?i:"[i % 11], i % 11 == 10 ? '\r' : '\0', '\0'};

		terminal_resize(terminal, i % 7 ? 1 + random_below(&random, 160) : 1,
		                i % 5 ? 1 + random_below(&random, 50) : 1);
		terminal_type(terminal, view);
		terminal_read(terminal, 30);
	}
	terminal_resize(terminal, 200, 60);
	desk_press(terminal, "1", "BUFFERS");
	terminal_expect(terminal, "LOG");
	ck_assert_int_eq(running_fold(&running)->epoch, 0);
	terminal_resize(terminal, 40, 14);
	terminal_expect(terminal, "Overview 2 3");
	desk_press(terminal, "q", "stop it?\n d detach  s stop");
	desk_press(terminal, ".p", "s savings");
	desk_press(terminal, ".", "q quit");
	desk_accept(terminal, &running, 0);
	finish(terminal);
}
END_TEST

static const char *const useless_terminals[][2] = {
    {"TERM", "TERM is not set"},
    {"TERM=", "TERM is not set"},
    {"TERM=dumb", "\"dumb\", which cannot move the cursor"},
    {"TERM=no-such-thing", "\"no-such-thing\", which is unknown"},
};

START_TEST(a_useless_terminal_is_named_and_leaves_no_mission)
{
	const struct path journal = scratch_path("never.jsonl");
	const struct terminal_options options = {.environment = {useless_terminals[_i][0]}};
	struct terminal *terminal = TERMINAL_SHOAL(options, "run", "--journal", journal.text);

	ck_assert_int_eq(terminal_expect_exit(terminal), 1);
	ck_assert_str_has(terminal->output.bytes, useless_terminals[_i][1]);
	ck_assert_str_has(terminal->output.bytes, "shoal simulate");
	ck_assert_str_has(terminal->output.bytes, "shoal ctl JOURNAL status");
	ck_assert_int_ne(access(journal.text, F_OK), 0);
	terminal_close(terminal);
}
END_TEST

START_TEST(output_that_is_no_terminal_leaves_no_mission)
{
	const struct path journal = scratch_path("never.jsonl");

	EXPECT_SHOAL(1, "standard output is not a terminal", "run", "--journal", journal.text);
	ck_assert_int_ne(access(journal.text, F_OK), 0);
}
END_TEST

static const struct {
	const char *setting;
	bool ascii, coloured;
} plain_terminals[] = {
    {"TERM=vt100", true, false},  {"TERM=linux", true, true},
    {"TERM=screen", false, true}, {"TERM=tmux-256color", false, true},
    {"NO_COLOR=1", false, false}, {"TERM=putty", true, true},
    {"LANG=C", true, true},       {"LANG=xx_XX.UTF-8", true, true},
};

START_TEST(plain_terminals_and_locales_are_fully_usable)
{
	struct terminal *terminal =
	    start((struct terminal_options){.environment = {plain_terminals[_i].setting}});

	ck_assert_str_has(terminal_screen(terminal),
	                  plain_terminals[_i].ascii ? "########## 100%" : "██████████ 100%");
	ck_assert_int_eq(count_cells(terminal, is_coloured) > 0, plain_terminals[_i].coloured);
	desk_press(terminal, "5", "vehicle");
	desk_press(terminal, "8", "BATTERY");
	desk_press(terminal, "?", "paint the screen again");
	desk_press(terminal, "1\033[B", "Enter overrides");
	terminal_type(terminal, "\r\r");
	WATCH_UNTIL(terminal, running_fold(&running)->tally.overridden == 1);
	ck_assert_int_eq(is_ascii(&terminal->output), plain_terminals[_i].ascii);
	finish(terminal);
}
END_TEST

START_TEST(the_ascii_flag_wins_over_the_locale)
{
	RUNNING_START(&running, "--mode=auto", "--speed=36000");
	struct terminal *terminal = TERMINAL_SHOAL(((struct terminal_options){200, 60}), "attach",
	                                           "--ascii", running.journal.text);

	terminal_expect(terminal, "arrives at");
	terminal_expect(terminal, "# depot");
	ck_assert(is_ascii(&terminal->output));
	finish(terminal);
}
END_TEST

static void start_with_names(const char *a, const char *b, const char *c)
{
	struct text text = {0};

	text_printf(&text,
	            "name = \"%s\"; revisit_h = 24; defaults = { vehicle = { start = \"d\";"
	            "  speed_mps = 1; endurance_h = 9; recharge_h = 1; storage_kbytes = 900; }; };"
	            "vehicles = ({ name = \"%s\"; }, { name = \"%s\"; }, { name = \"%s\"; });"
	            "depots = ({ name = \"d\"; x_km = 0; y_km = 0; docks = 1; });"
	            "nodes = ({ name = \"n\"; x_km = 1; y_km = 0; buffer_kbytes = 9; rate_bps = 1; });",
	            c, a, b, c);
	running.journal = scratch_path("names.jsonl");
	EXPECT_SHOAL(0, "names", "run", scratch_write("names.cfg", text.bytes).text, "--detach",
	             "--policy=greedy", "--journal", running.journal.text);
	running_connect(&running);
	text_free(&text);
}

START_TEST(wide_combining_and_long_names_keep_the_columns)
{
	start_with_names("しんかい", "Ame\u0301lie",
	                 "a深海探査機深海探査機深海探査機深海探査機深海探査機7");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);
	desk_await(terminal, 0);

	const VTermPos first = terminal_find(terminal, "at d,", 0);
	for (int row = first.row + 1; row <= first.row + 2; row++) {
		ck_assert_int_eq(terminal_find(terminal, "at d,", row).row, row);
		ck_assert_int_eq(terminal_find(terminal, "at d,", row).col, first.col);
	}
	ck_assert_str_has(terminal_screen(terminal), "\n しんかい ");
	ck_assert_str_has(terminal_screen(terminal), "\n Ame\u0301lie ");
	ck_assert_str_has(terminal_screen(terminal), "\n a深海探査機深海…査機7 ");
	finish(terminal);
}
END_TEST

START_TEST(escape_sequences_are_shown_as_text)
{
	start_with_names("a\\x1b[41m", "b\\x07", "c\\x1b]0;");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	terminal_expect(terminal, "Send a\\x1b[41m to");

	ck_assert(ASK(running.client, "note",
	              "\033]0;title\a\033[41m\xc2\x9b"
	              "41m\r\n"));
	ck_assert(ASK(running.client, "override", "0", "hold", "\033[41mred"));
	desk_press(terminal, "7", "\\x1b]0;title\\x07\\x1b[41m\\u009b41m\\x0d\\x0a");
	terminal_expect(terminal, "\\x1b[41mred");
	ck_assert_ptr_null(strstr(terminal->output.bytes, "\033]0;"));
	ck_assert_int_eq(count_cells(terminal, has_background), 0);
	ck_assert_int_eq(terminal->bells, 0);
	finish(terminal);
}
END_TEST

static bool has_read_all(const struct terminal *terminal)
{
	const int slave = ioctl(terminal->master, TIOCGPTPEER, O_RDONLY | O_NOCTTY);
	int waiting = 0;

	ioctl(slave, FIONREAD, &waiting);
	close(slave);
	return waiting == 0;
}

START_TEST(an_arrow_key_may_come_in_pieces)
{
	struct terminal *terminal = start((struct terminal_options){.environment = {"ESCDELAY=60000"}});

	terminal->silent = true;
	WAIT_UNTIL(!terminal_read(terminal, 300));
	for (const char *byte = TYPE_DOWN; *byte; byte++) {
		terminal_type(terminal, (char[]){*byte, '\0'});
		WAIT_UNTIL(!terminal_read(terminal, 150) && has_read_all(terminal));
	}
	terminal_expect(terminal, "instead?");
	finish(terminal);
}
END_TEST

START_TEST(the_rest_of_a_sequence_that_came_too_late_is_not_typing)
{
	struct terminal *terminal = start(USUAL_TERMINAL);

	desk_press(terminal, "?", "HELP");
	terminal->silent = true; /* no answer can come in the middle of a real key */
	desk_press(terminal, TYPE_ESCAPE, "DECISION");
	desk_press(terminal, "[6~\033[24;7~n", "Note:");
	ck_assert_str_has(terminal_screen(terminal), "DECISION");
	desk_press(terminal, "\r", "q quit");
	finish(terminal);
}
END_TEST

START_TEST(a_dropped_connection_ends_the_console_alone)
{
	struct terminal *terminal = start((struct terminal_options){.no_hangup = _i});

	terminal_hang_up(terminal);
	ck_assert_int_eq(terminal_expect_exit(terminal), 0);
	terminal_close(terminal);
	terminal = desk_attach(&running, USUAL_TERMINAL);
	desk_accept(terminal, &running, 0);
	finish(terminal);
}
END_TEST

START_TEST(ctrl_z_and_fg)
{
	const struct terminal_options options = {.environment = {"PS1=ready> "}};
	struct terminal *terminal = terminal_start(options, (const char *const[]){"sh", "-i", NULL});
	char command[4096];

	RUNNING_START(&running, "--mode=manual");
	STRING_FORMAT(command, "'%s' attach '%s'\r", shoal_binary(), running.journal.text);
	desk_press(terminal, command, "Enter accepts");
	desk_press(terminal, "\032", "Stopped");
	ck_assert(terminal_is_restored(terminal));
	ck_assert(ASK(running.client, "accept", "0"));
	terminal_resize(terminal, 100, 30);
	terminal_type(terminal, "fg\r");
	desk_await(terminal, 1);
	ck_assert_int_eq(terminal_find(terminal, "q quit", 0).row, 29);
	desk_press(terminal, TYPE_DOWN, "instead?");
	desk_press(terminal, "qd", "Detached");
	desk_leave(terminal, "exit 0\r");
	running_stop(&running);
}
END_TEST

START_TEST(ctrl_l_repaints_and_ctrl_c_detaches)
{
	struct terminal *terminal = start(USUAL_TERMINAL);

	vterm_input_write(terminal->vterm, "\033[2J\033[Hwall", 11);
	ck_assert(!terminal_shows(terminal, "FLEET"));
	desk_press(terminal, "\014", "FLEET");
	ck_assert(!terminal_shows(terminal, "wall"));
	desk_leave(terminal, "\003");
	ck_assert(ASK(running.client, "accept", "0"));
	running_stop(&running);
}
END_TEST

static const int endings[] = {SIGSEGV, SIGABRT, SIGQUIT, SIGTERM};

START_TEST(a_crash_restores_the_terminal)
{
	setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
	struct terminal *terminal = start(USUAL_TERMINAL);

	ck_assert(!terminal_is_restored(terminal));
	kill(terminal->pid, endings[_i]);
	ck_assert_int_eq(terminal_expect_exit(terminal) == 0, endings[_i] == SIGTERM);
	ck_assert(terminal_is_restored(terminal));
	terminal_close(terminal);
	running_stop(&running);
}
END_TEST

START_TEST(a_light_background_is_left_alone)
{
	struct terminal *terminal = start(USUAL_TERMINAL);
	VTermPos selection = terminal_find(terminal, ">", terminal_find(terminal, "go to", 0).row);

	ck_assert_int_eq(count_cells(terminal, has_background), 0);
	ck_assert(!is_coloured(terminal_cell(terminal, terminal_find(terminal, "auv2", 0))));
	selection.col++;
	ck_assert(terminal_cell(terminal, selection).attrs.reverse);
	selection.row++;
	ck_assert(!terminal_cell(terminal, selection).attrs.reverse);
	desk_press(terminal, "/nowhere\r", "No place matches");
	ck_assert_int_eq(count_cells(terminal, is_pale), 0);
	finish(terminal);
}
END_TEST

START_TEST(a_stalled_link_holds_up_nothing_and_catches_up)
{
	struct terminal *terminal = start(USUAL_TERMINAL);

	terminal_type(terminal, "\023\014"); /* Ctrl-S stops all output, and Ctrl-L makes some */
	ck_assert(ASK(running.client, "speed", "max"));
	ck_assert(ASK(running.client, "mode", "auto"));
	WAIT_UNTIL(running_fold(&running)->epoch > 300);
	ck_assert(ASK(running.client, "mode", "manual"));
	WAIT_UNTIL(running_fold(&running)->stage == STAGE_PROPOSED);

	const size_t before = terminal->output.length;
	terminal_type(terminal, "\021");
	desk_await(terminal, running_fold(&running)->epoch);
	ck_assert_uint_lt(terminal->output.length - before, 20000); /* the present, not a backlog */
	finish(terminal);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, any_size_at_any_moment);
	tcase_add_loop_test(tests, a_useless_terminal_is_named_and_leaves_no_mission, 0,
	                    COUNT_OF(useless_terminals));
	tcase_add_test(tests, output_that_is_no_terminal_leaves_no_mission);
	tcase_add_loop_test(tests, plain_terminals_and_locales_are_fully_usable, 0,
	                    COUNT_OF(plain_terminals));
	tcase_add_test(tests, the_ascii_flag_wins_over_the_locale);
	tcase_add_test(tests, wide_combining_and_long_names_keep_the_columns);
	tcase_add_test(tests, escape_sequences_are_shown_as_text);
	tcase_add_test(tests, an_arrow_key_may_come_in_pieces);
	tcase_add_test(tests, the_rest_of_a_sequence_that_came_too_late_is_not_typing);
	tcase_add_loop_test(tests, a_dropped_connection_ends_the_console_alone, 0, 2);
	tcase_add_test(tests, ctrl_z_and_fg);
	tcase_add_test(tests, ctrl_l_repaints_and_ctrl_c_detaches);
	tcase_add_loop_test(tests, a_crash_restores_the_terminal, 0, COUNT_OF(endings));
	tcase_add_test(tests, a_light_background_is_left_alone);
	tcase_add_test(tests, a_stalled_link_holds_up_nothing_and_catches_up);
}
