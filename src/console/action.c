#include "shoal/console/action.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/base/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const struct action_spec actions[ACTION_COUNT] = {
#define ACTION(id, name, scope, keys, help) {name, SCOPE_##scope, keys, help},
    ACTIONS(ACTION)
#undef ACTION
};

static const struct {
	key_code key;
	const char *name;
} named_keys[] = {
    {' ', "Space"},
    {TAB_KEY, "Tab"},
    {ENTER_KEY, "Enter"},
    {ESCAPE_KEY, "Esc"},
    {BACKSPACE_KEY, "Backspace"},
    {UP_KEY, "Up"},
    {DOWN_KEY, "Down"},
    {LEFT_KEY, "Left"},
    {RIGHT_KEY, "Right"},
    {SHIFT_UP_KEY, "Shift-Up"},
    {SHIFT_DOWN_KEY, "Shift-Down"},
    {SHIFT_LEFT_KEY, "Shift-Left"},
    {SHIFT_RIGHT_KEY, "Shift-Right"},
    {SHIFT_TAB_KEY, "Shift-Tab"},
    {PAGE_UP_KEY, "PageUp"},
    {PAGE_DOWN_KEY, "PageDown"},
    {HOME_KEY, "Home"},
    {END_KEY, "End"},
    {INSERT_KEY, "Insert"},
    {DELETE_KEY, "Delete"},
};

struct label key_label(key_code key)
{
	struct label label = {""};

	if (key >= F1_KEY && key <= F12_KEY)
		STRING_FORMAT(label.text, "F%d", key - F1_KEY + 1);
	else if (key >= CONTROL_KEY('A') && key <= CONTROL_KEY('Z'))
		STRING_FORMAT(label.text, "Ctrl-%c", key - CONTROL_KEY('A') + 'A');
	else if (key > ' ' && key < BACKSPACE_KEY)
		label.text[0] = (char)key;
	for (int i = 0; i < COUNT_OF(named_keys); i++)
		if (named_keys[i].key == key)
			STRING_COPY(label.text, named_keys[i].name);
	return label;
}

/* With Ctrl, the terminal acts on these itself, or sends them for Backspace, Tab and Enter. */
#define RESERVED "CHIJMQSZ"

bool key_parse(const char *name, key_code *key, struct error *error)
{
	if (name[0] >= ' ' && name[0] < BACKSPACE_KEY && name[1] == '\0') {
		*key = (unsigned char)name[0];
		return true;
	}
	if (strncasecmp(name, "Ctrl-", 5) == 0 && strlen(name) == 6 &&
	    strchr(RESERVED, toupper((unsigned char)name[5])))
		return FAIL(error, "%s belongs to the terminal; choose another key", name);
	for (*key = 1; *name && *key <= F12_KEY; ++*key)
		if (strcasecmp(key_label(*key).text, name) == 0)
			return true;

	struct suggestion suggestion = {.typed = name};
	for (int i = 0; i < COUNT_OF(named_keys); i++)
		suggestion_offer(&suggestion, named_keys[i].name);
	if (suggestion.nearest)
		return FAIL(error, "unknown key \"%s\"; did you mean \"%s\"?", name, suggestion.nearest);
	return FAIL(error,
	            "unknown key \"%s\"; write one ASCII character, or a name such as Enter, PageUp, "
	            "F5 or Ctrl-N",
	            name);
}

struct keymap keymap_default(void)
{
	struct keymap keymap = {0};

	for (enum action action = 0; action < ACTION_COUNT; action++) {
		key_code *key = keymap.keys[action];
		struct label names;
		struct error error;
		char *rest;

		STRING_COPY(names.text, actions[action].keys);
		for (const char *name = strtok_r(names.text, " ", &rest); name;
		     name = strtok_r(NULL, " ", &rest))
			key += key_parse(name, key, &error);
	}
	return keymap;
}

static bool is_everywhere(enum action action)
{
	return actions[action].scope != SCOPE_MISSION && actions[action].scope != SCOPE_REPLAY;
}

enum action keymap_find(const struct keymap *keymap, enum scope scope, key_code key)
{
	enum action found = ACTION_NONE;

	for (enum action action = 0; action < ACTION_COUNT; action++) {
		for (const key_code *bound = keymap->keys[action]; *bound; bound++) {
			if (*bound == key && actions[action].scope == scope)
				return action;
			if (*bound == key && is_everywhere(action))
				found = action;
		}
	}
	return found;
}

bool keymap_unbind(struct keymap *keymap, enum action action, key_code key)
{
	key_code *kept = keymap->keys[action];

	for (const key_code *bound = kept; *bound; bound++)
		if (*bound != key)
			*kept++ = *bound;
	const bool was_bound = *kept != NO_KEY;
	*kept = NO_KEY;
	return was_bound;
}

bool actions_meet(enum action a, enum action b)
{
	return is_everywhere(a) || is_everywhere(b) || actions[a].scope == actions[b].scope;
}
