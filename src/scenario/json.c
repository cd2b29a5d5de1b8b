#include "shoal/scenario/json.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/scenario/entries.h"
#include "shoal/scenario/file.h"

#include <math.h>
#include <string.h>

static bool is_in_frame(const struct key *key, enum frame frame)
{
	if (frame == FRAME_PLANAR)
		return strcmp(key->name, "lat") != 0 && strcmp(key->name, "lon") != 0;
	return strcmp(key->name, "x_km") != 0 && strcmp(key->name, "y_km") != 0;
}

static json_t *write_number(double value)
{
	const bool whole =
	    value == floor(value) && fabs(value) < 0x1p53 && (value != 0 || !signbit(value));

	return whole ? json_integer((json_int_t)value) : json_real(value);
}

static json_t *write_group(const struct scenario *scenario, const struct key keys[],
                           const void *item);

static json_t *write_value(const struct scenario *scenario, const struct key *key, const void *item)
{
	const void *member = (const char *)item + key->offset;

	switch (key->type) {
	case KEY_NUMBER:
	case KEY_COUNT:
	case KEY_SEED:
		return write_number(key_get_number(key, item));
	case KEY_FLAG:
		return json_boolean(*(const bool *)member);
	case KEY_TEXT:
		return json_string(member);
	case KEY_WORD:
		return json_string(key->words[*(const int *)member]);
	case KEY_DEPOT:
		return json_string(scenario_place_name(scenario, *(const place_id *)member));
	case KEY_GROUP:
		return write_group(scenario, key->keys, member);
	case KEY_OTHER:
		break;
	}
	return NULL;
}

static json_t *write_group(const struct scenario *scenario, const struct key keys[],
                           const void *item)
{
	json_t *group = json_object();

	for (const struct key *key = keys; key->name; key++)
		if (key->type != KEY_OTHER && is_in_frame(key, scenario->frame))
			json_object_set_new(group, key->name, write_value(scenario, key, item));
	return group;
}

static json_t *write_event(const struct scenario *scenario, const struct event *event)
{
	json_t *json = write_group(scenario, event_keys, event);

	if (event->kind != EVENT_RATE)
		json_object_del(json, "rate_bps");
	if (event->kind == EVENT_OUTAGE)
		return json;

	const bool names_vehicle = event->kind != EVENT_RATE && event->vehicle != NO_VEHICLE;
	json_object_del(json, "outage_h");
	json_object_set_new(json, event_kind_keys[event->kind],
	                    json_string(names_vehicle ? scenario->vehicles[event->vehicle].name
	                                              : scenario_place_name(scenario, event->place)));
	return json;
}

static json_t *add_list(json_t *object, const char *name)
{
	json_t *list = json_array();

	json_object_set_new(object, name, list);
	return list;
}

static void write_link(const struct link_settings *link, json_t *json)
{
	if (link->kind != LINK_MOOS)
		json_object_del(json, "moos");
	if (!link->command)
		return;

	json_t *command = add_list(json, "command");
	for (char *const *word = link->command; *word; word++)
		json_array_append_new(command, json_string(*word));
	if (link->folder)
		json_object_set_new(json, "folder", json_string(link->folder));
}

json_t *scenario_to_json(const struct scenario *scenario)
{
	json_t *json = write_group(scenario, scenario_keys, scenario);
	json_t *vehicles = add_list(json, "vehicles"), *depots = add_list(json, "depots");
	json_t *nodes = add_list(json, "nodes"), *events = add_list(json, "events");

	if (!scenario->acoustic.present)
		json_object_del(json, "acoustic");
	write_link(&scenario->link, json_object_get(json, "link"));
	for (vehicle_id i = 0; i < scenario->vehicle_count; i++)
		json_array_append_new(vehicles,
		                      write_group(scenario, vehicle_keys, &scenario->vehicles[i]));
	for (place_id i = 0; i < scenario->depot_count; i++)
		json_array_append_new(depots, write_group(scenario, depot_keys, &scenario->places[i]));
	for (place_id i = scenario->depot_count; i < scenario->place_count; i++)
		json_array_append_new(nodes, write_group(scenario, node_keys, &scenario->places[i]));
	for (int i = 0; i < scenario->event_count; i++)
		json_array_append_new(events, write_event(scenario, &scenario->events[i]));
	return json;
}

static int setting_type(const json_t *json)
{
	return json_is_object(json)    ? CONFIG_TYPE_GROUP
	       : json_is_array(json)   ? CONFIG_TYPE_LIST
	       : json_is_string(json)  ? CONFIG_TYPE_STRING
	       : json_is_boolean(json) ? CONFIG_TYPE_BOOL
	                               : CONFIG_TYPE_FLOAT;
}

static bool fill_setting(config_setting_t *setting, json_t *json, int depth, struct error *error);

static bool add_setting(config_setting_t *parent, const char *key, json_t *json, int depth,
                        struct error *error)
{
	config_setting_t *setting = config_setting_add(parent, key, setting_type(json));

	if (!setting || json_is_null(json))
		return FAIL(error, "\"%.64s\" is not a setting", key ? key : "null");
	return fill_setting(setting, json, depth + 1, error);
}

static bool fill_setting(config_setting_t *setting, json_t *json, int depth, struct error *error)
{
	if (depth > SETTINGS_MAX_NESTING || json_object_size(json) > SETTINGS_MAX_GROUP_KEYS ||
	    json_array_size(json) > SETTINGS_MAX_VALUES)
		return FAIL(error, "it is larger or more deeply nested than a scenario can be");
	if (json_is_string(json))
		config_setting_set_string(setting, json_string_value(json));
	else if (json_is_boolean(json))
		config_setting_set_bool(setting, json_is_true(json));
	else if (json_is_number(json))
		config_setting_set_float(setting, json_number_value(json));
	for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
		if (!add_setting(setting, json_object_iter_key(at), json_object_iter_value(at), depth,
		                 error))
			return false;
	for (size_t i = 0; i < json_array_size(json); i++)
		if (!add_setting(setting, NULL, json_array_get(json, i), depth, error))
			return false;
	return true;
}

struct scenario *scenario_from_json(const json_t *json, struct error *error)
{
	/* Jansson's iterators change nothing, but take no const. */
	const union {
		const json_t *given;
		json_t *iterable;
	} object = {json};
	struct settings *settings = settings_new();
	struct scenario *scenario = NULL;

	if (!json_is_object(json))
		error_set(error, "it is not a JSON object");
	else if (fill_setting(config_root_setting(&settings->tree), object.iterable, 0, error))
		scenario = scenario_from_settings(settings, error);
	if (!scenario)
		error_prefix(error, "scenario");
	settings_free(settings);
	return scenario;
}

bool scenario_check_node(const struct scenario *scenario, const struct place *node,
                         struct error *error)
{
	const place_id twin = scenario_find_place(scenario, node->name);

	for (const struct key *key = node_keys; key->name; key++)
		if (key_is_numeric(key) && is_in_frame(key, scenario->frame) &&
		    !key_check_number(key, key_get_number(key, node), error))
			return false;
	if (scenario_is_depot(scenario, twin) ||
	    scenario_find_vehicle(scenario, node->name) != NO_VEHICLE)
		return FAIL(error, "\"%s\" is already the name of a %s; a node needs its own", node->name,
		            twin == NO_PLACE ? "vehicle" : "depot");
	if (twin == NO_PLACE && scenario->place_count >= MAX_PLACES)
		return FAIL(error, "there are already %d nodes and depots, which is the limit", MAX_PLACES);
	return entries_check_place(node, error);
}
