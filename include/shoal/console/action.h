#ifndef SHOAL_CONSOLE_ACTION_H
#define SHOAL_CONSOLE_ACTION_H

#include "shoal/base/error.h"
#include "shoal/base/units.h"

/* All that a key can do. This one table drives dispatch, the help screen, the settings file and
 * the manual's test. A row has an id, the name in the settings file, where the action applies, its
 * default keys and its help. */
#define ACTIONS(ACTION)                                                                            \
	ACTION(SELECT, "select", ANYWHERE, "Enter", "apply; in a list, details")                       \
	ACTION(UP, "up", ANYWHERE, "Up", "the row above")                                              \
	ACTION(DOWN, "down", ANYWHERE, "Down", "the row below")                                        \
	ACTION(PAGE_UP, "page_up", ANYWHERE, "PageUp", "a page up")                                    \
	ACTION(PAGE_DOWN, "page_down", ANYWHERE, "PageDown", "a page down")                            \
	ACTION(FIRST, "first", ANYWHERE, "< Home", "the first row")                                    \
	ACTION(LAST, "last", ANYWHERE, "> End", "the last row")                                        \
	ACTION(BACK, "back", ANYWHERE, "Esc", "close, or go back")                                     \
	ACTION(DETAILS, "details", ANYWHERE, "i", "details of the selection")                          \
	ACTION(FIND, "find", ANYWHERE, "/", "find")                                                    \
	ACTION(SORT, "sort", ANYWHERE, "s", "sort by the next column")                                 \
	ACTION(SORT_REVERSE, "sort_reverse", ANYWHERE, "S", "sort the other way")                      \
	ACTION(PAUSE, "pause", ANYWHERE, "Space", "pause or continue")                                 \
	ACTION(FASTER, "faster", ANYWHERE, "+ =", "faster")                                            \
	ACTION(SLOWER, "slower", ANYWHERE, "- _", "slower")                                            \
	ACTION(UTC, "utc", ANYWHERE, "u", "mission time or UTC")                                       \
	ACTION(REDRAW, "redraw", ANYWHERE, "Ctrl-L", "paint the screen again")                         \
	ACTION(HELP, "help", ANYWHERE, "? F1", "this help")                                            \
	ACTION(QUIT, "quit", ANYWHERE, "q", "detach, stop or quit")                                    \
	ACTION(MODE, "mode", MISSION, "m", "manual, timed or auto")                                    \
	ACTION(POLICY, "policy", MISSION, "p", "switch the policy")                                    \
	ACTION(HOLD, "hold", MISSION, "h", "hold the waiting vehicle")                                 \
	ACTION(NOTE, "note", MISSION, "n", "write a note")                                             \
	ACTION(CONTROL, "control", MISSION, "c", "take or release control")                            \
	ACTION(ACKNOWLEDGE, "acknowledge", MISSION, "k", "acknowledge the alarm")                      \
	ACTION(ACKNOWLEDGE_ALL, "acknowledge_all", MISSION, "a", "acknowledge every alarm")            \
	ACTION(SHELVE, "shelve", MISSION, "v", "shelve the alarm")                                     \
	ACTION(RECALL, "recall", MISSION, "R", "recall a vehicle")                                     \
	ACTION(FAIL, "fail", MISSION, "X", "fail or restore")                                          \
	ACTION(COMMAND, "command", MISSION, ":", "type any command")                                   \
	ACTION(STEP_BACK, "step_back", REPLAY, "Left", "previous decision")                            \
	ACTION(STEP, "step", REPLAY, "Right", "next decision")                                         \
	ACTION(NEXT_MARK, "next_mark", REPLAY, "n", "next override or alarm")                          \
	ACTION(PREVIOUS_MARK, "previous_mark", REPLAY, "p", "previous override or alarm")              \
	ACTION(NEXT_OVERRIDE, "next_override", REPLAY, "N", "next override")                           \
	ACTION(PREVIOUS_OVERRIDE, "previous_override", REPLAY, "P", "previous override")               \
	ACTION(GO_TO, "go_to", REPLAY, "g", "go to a time or an epoch")                                \
	ACTION(START, "start", REPLAY, "Home", "the start")                                            \
	ACTION(END, "end", REPLAY, "End", "the end")                                                   \
	ACTION(REVERSE, "reverse", REPLAY, "r", "play the other way")                                  \
	ACTION(FORK, "fork", REPLAY, "f", "fork a what-if from here")                                  \
	ACTION(NEXT_VIEW, "next_view", VIEWS, "Tab", "next view")                                      \
	ACTION(PREVIOUS_VIEW, "previous_view", VIEWS, "Shift-Tab", "previous view")                    \
	ACTION(OVERVIEW, "overview", VIEWS, "1", "overview")                                           \
	ACTION(FLEET, "fleet", VIEWS, "2", "fleet")                                                    \
	ACTION(NODES, "nodes", VIEWS, "3", "nodes")                                                    \
	ACTION(DOCKS, "docks", VIEWS, "4", "docks")                                                    \
	ACTION(MAP, "map", VIEWS, "5", "map")                                                          \
	ACTION(ALARMS, "alarms", VIEWS, "6", "alarms")                                                 \
	ACTION(LOG, "log", VIEWS, "7", "log")                                                          \
	ACTION(TRENDS, "trends", VIEWS, "8", "trends")                                                 \
	ACTION(ZOOM_IN, "zoom_in", MAP, "z", "zoom in")                                                \
	ACTION(ZOOM_OUT, "zoom_out", MAP, "Z x", "zoom out")                                           \
	ACTION(ZOOM_FIT, "zoom_fit", MAP, "0", "show the whole field")                                 \
	ACTION(PAN_WEST, "pan_west", MAP, "H Shift-Left", "pan west")                                  \
	ACTION(PAN_SOUTH, "pan_south", MAP, "J Shift-Down", "pan south")                               \
	ACTION(PAN_NORTH, "pan_north", MAP, "K Shift-Up", "pan north")                                 \
	ACTION(PAN_EAST, "pan_east", MAP, "L Shift-Right", "pan east")

enum action {
	ACTION_NONE = -1,
#define ACTION(id, ...) ACTION_##id,
	ACTIONS(ACTION)
#undef ACTION
	ACTION_COUNT
};

/* A key of SCOPE_MISSION or SCOPE_REPLAY works only there, and wins over the others. */
enum scope {
	SCOPE_MISSION,
	SCOPE_REPLAY,
	SCOPE_ANYWHERE,
	SCOPE_VIEWS,
	SCOPE_MAP,
	SCOPE_COUNT
};

struct action_spec {
	const char *name;
	enum scope scope;
	const char *keys, *help;
};

extern const struct action_spec actions[ACTION_COUNT];

/* A byte as it was typed, or one of these. */
typedef int key_code;

enum {
	NO_KEY = 0,
	TAB_KEY = '\t',
	ENTER_KEY = '\r',
	ESCAPE_KEY = 0x1b,
	BACKSPACE_KEY = 0x7f,
	UP_KEY = 0x100,
	DOWN_KEY,
	LEFT_KEY,
	RIGHT_KEY,
	SHIFT_UP_KEY,
	SHIFT_DOWN_KEY,
	SHIFT_LEFT_KEY,
	SHIFT_RIGHT_KEY,
	SHIFT_TAB_KEY,
	PAGE_UP_KEY,
	PAGE_DOWN_KEY,
	HOME_KEY,
	END_KEY,
	INSERT_KEY,
	DELETE_KEY,
	F1_KEY,
	F12_KEY = F1_KEY + 11,
};

#define CONTROL_KEY(letter) ((letter)&0x1f)

struct label key_label(key_code key);
bool key_parse(const char *name, key_code *key, struct error *error);

enum {
	KEYS_PER_ACTION = 4
};

struct keymap {
	key_code keys[ACTION_COUNT][KEYS_PER_ACTION + 1]; /* each row ends in NO_KEY */
};

struct keymap keymap_default(void);

/* `scope` is SCOPE_MISSION or SCOPE_REPLAY. */
enum action keymap_find(const struct keymap *keymap, enum scope scope, key_code key);

/* Says whether the action had that key. */
bool keymap_unbind(struct keymap *keymap, enum action action, key_code key);

/* Whether there is a console in which both actions apply. */
bool actions_meet(enum action a, enum action b);

#endif
