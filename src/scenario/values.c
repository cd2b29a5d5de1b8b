#include "shoal/scenario/values.h"

#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/base/words.h"

#include <string.h>

static const char *describe(const config_setting_t *setting)
{
	switch (config_setting_type(setting)) {
	case CONFIG_TYPE_GROUP:
		return "a group";
	case CONFIG_TYPE_LIST:
		return "a list";
	case CONFIG_TYPE_STRING:
		return "text in quotes";
	case CONFIG_TYPE_BOOL:
		return "true or false";
	default:
		return "a number";
	}
}

static bool refuse_type(const struct reading *reading, const config_setting_t *setting,
                        const char *wanted)
{
	const char *name = config_setting_name(setting);

	return REFUSE(reading, setting, "%s is %s; it must be %s", name ? name : "this item",
	              describe(setting), wanted);
}

/* The group or list of the scenario that has a key of this name, or NULL. */
static const struct key *home_of(const struct key keys[], const char *name)
{
	for (const struct key *key = keys; key->name; key++)
		if (key->keys && key_find(key->keys, name))
			return key;
	return NULL;
}

static bool refuse_key(const struct reading *reading, const config_setting_t *setting,
                       const struct key keys[], const char *what)
{
	const char *name = config_setting_name(setting);
	const struct key *home = home_of(scenario_keys, name);
	struct suggestion suggestion = {.typed = name};
	struct text advice = {0};

	for (const struct key *key = keys; key->name; key++)
		suggestion_offer(&suggestion, key->name);
	if (suggestion.nearest && (!home || suggestion.distance <= 1)) {
		text_printf(&advice, "did you mean \"%s\"?", suggestion.nearest);
	} else if (home || key_find(scenario_keys, name)) {
		text_printf(&advice, "it belongs in %s", home ? home->name : "the top level");
	} else {
		for (const struct key *key = keys; key->name; key++)
			text_printf(&advice, "%s%s", key == keys ? "its keys are " : ", ", key->name);
	}
	error_set(reading->error, "unknown key \"%s\" in %s; %s", name, what, text_string(&advice));
	settings_blame(reading->settings, setting, reading->error);
	text_free(&advice);
	return false;
}

bool values_check_group(const struct reading *reading, const config_setting_t *group,
                        const struct key keys[], const char *what)
{
	if (!config_setting_is_group(group))
		return REFUSE(reading, group, "%s is %s; it must be a group: { key = value; ... }", what,
		              describe(group));
	for (int i = 0; i < config_setting_length(group); i++) {
		const config_setting_t *setting = config_setting_get_elem(group, i);

		if (!key_find(keys, config_setting_name(setting)))
			return refuse_key(reading, setting, keys, what);
	}
	return true;
}

bool values_read_string(const struct reading *reading, const config_setting_t *setting,
                        const char **string)
{
	*string = config_setting_get_string(setting);
	if (*string)
		return true;
	refuse_type(reading, setting, "text in quotes");
	return false;
}

void values_refuse_name(const struct reading *reading, const config_setting_t *setting,
                        const char *what, place_id first, place_id end, bool vehicles)
{
	const struct scenario *scenario = reading->scenario;
	struct suggestion suggestion = {.typed = config_setting_get_string(setting)};

	for (place_id place = first; place < end; place++)
		suggestion_offer(&suggestion, scenario->places[place].name);
	for (vehicle_id vehicle = 0; vehicles && vehicle < scenario->vehicle_count; vehicle++)
		suggestion_offer(&suggestion, scenario->vehicles[vehicle].name);
	if (suggestion.nearest)
		error_set(reading->error, "no %s is called \"%.128s\"; did you mean \"%s\"?", what,
		          suggestion.typed, suggestion.nearest);
	else
		error_set(reading->error, "no %s is called \"%.128s\"; name one, such as \"%s\"", what,
		          suggestion.typed, scenario->places[first].name);
	settings_blame(reading->settings, setting, reading->error);
}

static bool read_number(const struct reading *reading, const config_setting_t *setting,
                        const struct key *key, void *item)
{
	if (!config_setting_is_number(setting))
		return refuse_type(reading, setting, "a number");

	const double value = config_setting_get_float(setting);
	if (!key_check_number(key, value, reading->error)) {
		settings_blame(reading->settings, setting, reading->error);
		return false;
	}
	key_set_number(key, item, value);
	return true;
}

static bool read_text(const struct reading *reading, const config_setting_t *setting,
                      const struct key *key, char *text)
{
	const char *string;

	if (!values_read_string(reading, setting, &string))
		return false;
	if (strlen(string) >= key->size)
		return REFUSE(reading, setting, "%s is %zu bytes long; the limit is %zu", key->name,
		              strlen(string), key->size - 1);
	string_copy(text, key->size, string);
	return true;
}

static bool read_word(const struct reading *reading, const config_setting_t *setting,
                      const struct key *key, int *index)
{
	const char *word;

	if (!values_read_string(reading, setting, &word))
		return false;
	if (words_parse(key->words, key->name, word, index, reading->error))
		return true;
	settings_blame(reading->settings, setting, reading->error);
	return false;
}

static bool read_depot(const struct reading *reading, const config_setting_t *setting,
                       place_id *depot)
{
	const char *name;

	if (!values_read_string(reading, setting, &name))
		return false;
	*depot = scenario_find_place(reading->scenario, name);
	if (scenario_is_depot(reading->scenario, *depot))
		return true;
	values_refuse_name(reading, setting, "depot", 0, reading->scenario->depot_count, false);
	return false;
}

static bool read_value(const struct reading *reading, const config_setting_t *setting,
                       const struct key *key, void *item)
{
	void *member = (char *)item + key->offset;

	switch (key->type) {
	case KEY_NUMBER:
	case KEY_COUNT:
	case KEY_SEED:
		return read_number(reading, setting, key, item);
	case KEY_FLAG:
		*(bool *)member = config_setting_get_bool(setting);
		return config_setting_type(setting) == CONFIG_TYPE_BOOL ||
		       refuse_type(reading, setting, "true or false");
	case KEY_TEXT:
		return read_text(reading, setting, key, member);
	case KEY_WORD:
		return read_word(reading, setting, key, member);
	case KEY_DEPOT:
		return read_depot(reading, setting, member);
	case KEY_GROUP:
		return values_read_group(reading, setting, key->keys, key->name, member);
	case KEY_OTHER:
		break;
	}
	return true;
}

bool values_read_group(const struct reading *reading, const config_setting_t *group,
                       const struct key keys[], const char *what, void *item)
{
	if (!values_check_group(reading, group, keys, what))
		return false;
	for (int i = 0; i < config_setting_length(group); i++) {
		const config_setting_t *setting = config_setting_get_elem(group, i);

		if (!read_value(reading, setting, key_find(keys, config_setting_name(setting)), item))
			return false;
	}
	return true;
}
