/* The table of actions, the user's settings, and the manuals that list them. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/console/preferences.h"
#include "support/desk.h"

#include <unistd.h>

static struct preferences preferences;
static struct error error;

static bool read_text(const char *text)
{
	return preferences_read(&preferences, scratch_write("shoalrc", text).text, &error);
}

static struct text manual(const char *path)
{
	struct text text = {0};

	ck_assert_ok(read_file(path, 1 << 20, &text, &error), error);
	return text;
}

START_TEST(the_manual_has_every_action_with_its_keys_and_help)
{
	struct text page = manual("man/shoal-console.1");
	int rows = 0;

	for (enum action action = 0; action < ACTION_COUNT; action++) {
		char row[256];

		STRING_FORMAT(row, ".It Ic \"\\&%s\" Ta %s Ta \"%s\"\n", actions[action].keys,
		              actions[action].name, actions[action].help);
		ck_assert_str_has(page.bytes, row);
	}
	for (const char *at = page.bytes; (at = strstr(at, "\n.It Ic \"")); at++)
		rows++;
	ck_assert_int_eq(rows, ACTION_COUNT);
	text_free(&page);
}
END_TEST

START_TEST(the_manual_has_every_setting)
{
	const char *const *lists[] = {preference_names, style_names, scheme_names};
	struct text page = manual("man/shoalrc.5");

	for (int i = 0; i < COUNT_OF(lists); i++) {
		for (const char *const *name = lists[i]; *name; name++) {
			char mention[64];

			STRING_FORMAT(mention, "%s %s", lists[i] == scheme_names ? "Qq" : "Ic", *name);
			ck_assert_str_has(page.bytes, mention);
		}
	}
	text_free(&page);
}
END_TEST

START_TEST(every_action_can_be_reached_wherever_it_applies)
{
	const struct keymap keymap = keymap_default();

	for (enum action action = 0; action < ACTION_COUNT; action++) {
		const key_code key = keymap.keys[action][0];

		if (actions[action].scope != SCOPE_REPLAY)
			ck_assert_int_eq(keymap_find(&keymap, SCOPE_MISSION, key), action);
		if (actions[action].scope != SCOPE_MISSION)
			ck_assert_int_eq(keymap_find(&keymap, SCOPE_REPLAY, key), action);
	}
}
END_TEST

START_TEST(the_example_changes_nothing)
{
	const struct keymap keymap = keymap_default();

	ck_assert_ok(preferences_read(&preferences, "etc/shoalrc", &error), error);
	ck_assert_mem_eq(&preferences.keymap, &keymap, sizeof keymap);
	ck_assert(preferences.bell && !preferences.ascii && !preferences.utc);
}
END_TEST

START_TEST(a_key_moves_to_its_new_action)
{
	ck_assert_ok(
	    read_text("Keys = { up = [\"k\", \"ctrl-p\"]; fail = []; note = \"w\"; fork = \"w\"; };"
	              "colors = { gauge = \"Bold 208\"; }; scheme = \"mono\";"),
	    error);
	ck_assert_int_eq(keymap_find(&preferences.keymap, SCOPE_MISSION, 'k'), ACTION_UP);
	ck_assert_int_eq(keymap_find(&preferences.keymap, SCOPE_MISSION, CONTROL_KEY('P')), ACTION_UP);
	ck_assert_int_eq(keymap_find(&preferences.keymap, SCOPE_MISSION, UP_KEY), ACTION_NONE);
	ck_assert_int_eq(keymap_find(&preferences.keymap, SCOPE_MISSION, 'X'), ACTION_NONE);
	ck_assert_int_eq(keymap_find(&preferences.keymap, SCOPE_MISSION, 'w'), ACTION_NOTE);
	ck_assert_int_eq(keymap_find(&preferences.keymap, SCOPE_REPLAY, 'w'), ACTION_FORK);
	ck_assert_int_eq(preferences.palette.looks[STYLE_GAUGE].colour, 208);
	ck_assert(preferences.palette.looks[STYLE_GAUGE].bold);
	ck_assert_int_eq(preferences.palette.looks[STYLE_CRITICAL].colour, DEFAULT_COLOUR);
}
END_TEST

static const char *const mistakes[][2] = {
    {"\nasci = true;", "shoalrc:2: unknown setting \"asci\"; did you mean \"ascii\"?"},
    {"bell = 1;", "\"bell\" must be true or false"},
    {"frames_per_s = \"fast\";", "a number from 0.1 to 30"},
    {"scheme = \"pink\";", "light"},
    {"colours = \"red\";", "a group"},
    {"colours = { gage = \"red\"; };", "did you mean \"gauge\"?"},
    {"colours = { gauge = \"256\"; };", "from 0 to 255"},
    {"keys = {\n\nquitt = \"x\"; };", "shoalrc:3: unknown action \"quitt\""},
    {"keys = { quit = 5; };", "a key goes in quotes"},
    {"keys = { quit = \"\"; };", "unknown key"},
    {"keys = { quit = \"PagUp\"; };", "did you mean \"PageUp\"?"},
    {"keys = { quit = \"Ctrl-C\"; };", "belongs to the terminal"},
    {"keys = { quit = \"Ctrl-M\"; };", "belongs to the terminal"},
    {"keys = { quit = \"x\"; note = \"x\"; };", "already the key of \"quit\""},
    {"keys = { quit = [\"a\", \"b\", \"c\", \"d\", \"e\"]; };", "an action can have 4"},
};

START_TEST(a_mistake_is_named)
{
	ck_assert(!read_text(mistakes[_i][0]));
	ck_assert_str_has(error.message, mistakes[_i][1]);
}
END_TEST

START_TEST(the_console_obeys_the_users_own_file)
{
	struct running running;

	ck_assert_ok(make_directories(scratch_path(".config/shoal").text, &error), error);
	scratch_write(".config/shoal/shoalrc", "ascii = true; keys = { help = \"F2\"; mode = \"w\"; };"
	                                       "colours = { heading = \"green\"; };");
	RUNNING_START(&running, "--mode=manual");
	struct terminal *terminal = desk_attach(&running, USUAL_TERMINAL);

	ck_assert_str_has(terminal_screen(terminal), "########## 100%");
	ck_assert_str_has(terminal_screen(terminal), "w mode");
	ck_assert_int_eq(terminal_cell(terminal, terminal_find(terminal, "FLEET", 0)).fg.indexed.idx,
	                 2);
	desk_press(terminal, "\033OQ", "w          manual, timed or auto");
	desk_leave(terminal, "1qd");
	running_stop(&running);
}
END_TEST

START_TEST(a_bad_file_starts_no_mission)
{
	const struct path journal = scratch_path("never.jsonl");

	EXPECT_SHOAL(1, "bad:1: ", "run", "--config", scratch_write("bad", "bell = 3;").text,
	             "--journal", journal.text);
	ck_assert_int_ne(access(journal.text, F_OK), 0);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, the_manual_has_every_action_with_its_keys_and_help);
	tcase_add_test(tests, the_manual_has_every_setting);
	tcase_add_test(tests, every_action_can_be_reached_wherever_it_applies);
	tcase_add_test(tests, the_example_changes_nothing);
	tcase_add_test(tests, a_key_moves_to_its_new_action);
	tcase_add_loop_test(tests, a_mistake_is_named, 0, COUNT_OF(mistakes));
	tcase_add_test(tests, the_console_obeys_the_users_own_file);
	tcase_add_test(tests, a_bad_file_starts_no_mission);
}
