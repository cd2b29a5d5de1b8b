#include "shoal/console/preferences.h"

#include "shoal/base/memory.h"
#include "shoal/base/words.h"
#include "shoal/scenario/settings.h"

#include <string.h>
#include <unistd.h>

#define FEWEST_FRAMES_PER_S 0.1
#define MOST_FRAMES_PER_S 30.0

enum top_key {
	TOP_ASCII,
	TOP_UTC,
	TOP_BELL,
	TOP_FRAMES,
	TOP_SCHEME,
	TOP_COLOURS,
	TOP_COLORS,
	TOP_KEYS,
};

const char *const preference_names[] = {
    "ascii", "utc", "bell", "frames_per_s", "scheme", "colours", "colors", "keys", NULL};

struct reader {
	const struct settings *file;
	struct preferences *preferences;
	bool rebound[ACTION_COUNT];
	struct error *error;
};

static bool blame(const struct reader *reader, const config_setting_t *setting)
{
	settings_blame(reader->file, setting, reader->error);
	return false;
}

static bool expect(const struct reader *reader, const config_setting_t *setting, int type,
                   const char *wanted)
{
	return config_setting_type(setting) == type ||
	       SETTINGS_FAIL(reader->file, setting, reader->error, "\"%s\" must be %s",
	                     config_setting_name(setting), wanted);
}

/* Looks a setting's name up in a word list. */
static bool identify(const struct reader *reader, const config_setting_t *setting,
                     const char *const names[], const char *what, int *index)
{
	struct suggestion suggestion = {.typed = config_setting_name(setting)};

	*index = words_find(names, suggestion.typed);
	if (*index >= 0)
		return true;
	for (const char *const *name = names; *name; name++)
		suggestion_offer(&suggestion, *name);
	if (suggestion.nearest)
		error_set(reader->error, "unknown %s \"%s\"; did you mean \"%s\"?", what, suggestion.typed,
		          suggestion.nearest);
	else
		error_set(reader->error, "unknown %s \"%s\"; 'man shoalrc' lists them", what,
		          suggestion.typed);
	return blame(reader, setting);
}

static bool read_switch(const struct reader *reader, const config_setting_t *setting, bool *value)
{
	*value = config_setting_get_bool(setting);
	return expect(reader, setting, CONFIG_TYPE_BOOL, "true or false");
}

static bool read_frames(const struct reader *reader, const config_setting_t *setting)
{
	const double rate = config_setting_get_float(setting);

	reader->preferences->frames_per_s = rate;
	return (rate >= FEWEST_FRAMES_PER_S && rate <= MOST_FRAMES_PER_S) ||
	       SETTINGS_FAIL(reader->file, setting, reader->error,
	                     "\"frames_per_s\" must be a number from %g to %g", FEWEST_FRAMES_PER_S,
	                     MOST_FRAMES_PER_S);
}

static bool read_scheme(const struct reader *reader, const config_setting_t *setting)
{
	int scheme;

	if (!expect(reader, setting, CONFIG_TYPE_STRING, "a word in quotes, such as \"light\""))
		return false;
	if (!words_parse(scheme_names, "scheme", config_setting_get_string(setting), &scheme,
	                 reader->error))
		return blame(reader, setting);
	reader->preferences->palette = palette_of((enum scheme)scheme);
	return true;
}

static bool read_colour(struct reader *reader, const config_setting_t *setting)
{
	int style;

	return identify(reader, setting, style_names, "style", &style) &&
	       expect(reader, setting, CONFIG_TYPE_STRING, "words in quotes, such as \"bold red\"") &&
	       (look_parse(config_setting_get_string(setting),
	                   &reader->preferences->palette.looks[style], reader->error) ||
	        blame(reader, setting));
}

/* A key is taken away from the actions that have it only by default. */
static bool bind(struct reader *reader, enum action action, const config_setting_t *setting)
{
	struct keymap *keymap = &reader->preferences->keymap;
	const char *name = config_setting_get_string(setting);
	key_code key, *slot = keymap->keys[action];

	if (!name)
		return FAIL(reader->error, "a key goes in quotes, as in %s = \"F5\"", actions[action].name);
	if (!key_parse(name, &key, reader->error))
		return false;
	for (enum action other = 0; other < ACTION_COUNT; other++)
		if (actions_meet(action, other) && keymap_unbind(keymap, other, key) &&
		    reader->rebound[other] && other != action)
			return FAIL(reader->error, "\"%s\" is already the key of \"%s\"; choose another", name,
			            actions[other].name);
	while (*slot)
		slot++;
	*slot = key;
	return true;
}

static bool read_keys(struct reader *reader, const config_setting_t *setting)
{
	const bool several = config_setting_is_list(setting);
	const int count = several ? config_setting_length(setting) : 1;
	const char *names[ACTION_COUNT + 1] = {NULL};
	int action;

	for (action = 0; action < ACTION_COUNT; action++)
		names[action] = actions[action].name;
	if (!identify(reader, setting, names, "action", &action))
		return false;
	if (count > KEYS_PER_ACTION)
		return SETTINGS_FAIL(reader->file, setting, reader->error,
		                     "\"%s\" has %d keys; an action can have %d", names[action], count,
		                     KEYS_PER_ACTION);
	memset(reader->preferences->keymap.keys[action], 0, sizeof(key_code[KEYS_PER_ACTION]));
	reader->rebound[action] = true;
	for (int i = 0; i < count; i++)
		if (!bind(reader, action, several ? config_setting_get_elem(setting, i) : setting))
			return blame(reader, setting);
	return true;
}

static bool read_group(struct reader *reader, const config_setting_t *group,
                       bool (*read_member)(struct reader *, const config_setting_t *))
{
	if (!expect(reader, group, CONFIG_TYPE_GROUP, "a group in { braces }"))
		return false;
	for (int i = 0; i < config_setting_length(group); i++)
		if (!read_member(reader, config_setting_get_elem(group, i)))
			return false;
	return true;
}

static bool read_top(struct reader *reader, const config_setting_t *setting)
{
	int key;

	if (!identify(reader, setting, preference_names, "setting", &key))
		return false;
	switch ((enum top_key)key) {
	case TOP_ASCII:
		return read_switch(reader, setting, &reader->preferences->ascii);
	case TOP_UTC:
		return read_switch(reader, setting, &reader->preferences->utc);
	case TOP_BELL:
		return read_switch(reader, setting, &reader->preferences->bell);
	case TOP_FRAMES:
		return read_frames(reader, setting);
	case TOP_COLOURS:
	case TOP_COLORS:
		return read_group(reader, setting, read_colour);
	case TOP_KEYS:
		return read_group(reader, setting, read_keys);
	default:
		return true; /* the scheme is read first, since the colours refine it */
	}
}

static bool read_path(struct preferences *preferences, const char *path, struct error *error)
{
	struct settings *file = settings_read_file(path, error);
	struct reader reader = {.file = file, .preferences = preferences, .error = error};

	if (!file)
		return false;
	const config_setting_t *scheme =
	    config_setting_get_member(settings_root(file), preference_names[TOP_SCHEME]);
	const bool ok = (!scheme || read_scheme(&reader, scheme)) &&
	                read_group(&reader, settings_root(file), read_top);
	settings_free(file);
	return ok;
}

bool preferences_read(struct preferences *preferences, const char *path, struct error *error)
{
	const char *folder = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
	struct text own = {0};

	*preferences = (struct preferences){
	    .bell = true, .palette = palette_of(SCHEME_DEFAULT), .keymap = keymap_default()};
	if (path)
		return read_path(preferences, path, error);
	if (folder && *folder == '/')
		text_printf(&own, "%s/shoal/shoalrc", folder);
	else if (home)
		text_printf(&own, "%s/.config/shoal/shoalrc", home);
	const bool ok =
	    access(text_string(&own), F_OK) != 0 || read_path(preferences, text_string(&own), error);
	text_free(&own);
	return ok;
}
