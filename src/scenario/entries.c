#include "shoal/scenario/entries.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"

#include <string.h>
#include <strings.h>

#define LEAST_BURST_EVERY_H 0.01

struct list {
	const char *noun; /* also its group in `defaults` */
	const char *what;
	const struct key *keys;
	const config_setting_t *entries, *defaults;
	int count;
};

static const config_setting_t *member(const config_setting_t *group, const char *name)
{
	return group ? config_setting_get_member(group, name) : NULL;
}

static const config_setting_t *entry_at(const struct list *list, int index)
{
	return config_setting_get_elem(list->entries, index);
}

static const config_setting_t *own_or_default(const struct list *list, int index, const char *name)
{
	const config_setting_t *own = member(entry_at(list, index), name);

	return own ? own : member(list->defaults, name);
}

static bool open_list(const struct reading *reading, const char *name, int most, struct list *list)
{
	const config_setting_t *root = settings_root(reading->settings);
	const struct key *key = key_find(scenario_keys, name);

	list->keys = key->keys;
	list->entries = member(root, name);
	list->defaults = member(member(root, "defaults"), list->noun);
	if (list->entries && !config_setting_is_list(list->entries))
		return REFUSE(reading, list->entries, "%s must be a list: %s = ( { ... }, { ... } );", name,
		              name);
	list->count = list->entries ? config_setting_length(list->entries) : 0;
	if (list->count == 0 && key->required)
		return REFUSE(reading, list->entries ? list->entries : root,
		              "there are no %s; list at least one: %s = ( { name = ...; } );", name, name);
	if (list->count > most)
		return REFUSE(reading, entry_at(list, most), "there are %d %s; the limit here is %d",
		              list->count, name, most);
	return true;
}

/* What every entry of the list starts from. */
static bool read_defaults(const struct reading *reading, const struct list *list, void *item)
{
	for (const struct key *key = list->keys; key->name; key++)
		if (key->usual != 0)
			key_set_number(key, item, key->usual);
	return !list->defaults ||
	       values_read_group(reading, list->defaults, list->keys, list->what, item);
}

static bool read_entry(const struct reading *reading, const struct list *list, int index,
                       void *item)
{
	const config_setting_t *entry = entry_at(list, index);

	if (!values_read_group(reading, entry, list->keys, list->what, item))
		return false;
	for (const struct key *key = list->keys; key->name; key++) {
		if (!key->required || own_or_default(list, index, key->name))
			continue;
		if (key == list->keys)
			return REFUSE(reading, entry, "this %s has no %s (%s); give it one", list->noun,
			              key->name, key->help);
		return REFUSE(reading, entry, "this %s has no %s (%s); give it here or in defaults.%s",
		              list->noun, key->name, key->help, list->noun);
	}
	return true;
}

static bool check_name(const char *name, struct error *error)
{
	return name[strspn(name, " ")] != '\0' || FAIL(error, "the name is empty; give one");
}

bool entries_check_place(const struct place *place, struct error *error)
{
	if (!check_name(place->name, error))
		return false;
	if (strcasecmp(place->name, "hold") == 0)
		return FAIL(error, "\"%s\" is the order to stay put; give the place another name",
		            place->name);
	if (place->burst_kbytes > 0 && place->burst_every_h == 0)
		return FAIL(error, "burst_kbytes needs burst_every_h, the mean time between bursts");
	if (place->burst_every_h > 0 && place->burst_every_h < LEAST_BURST_EVERY_H)
		return FAIL(error, "burst_every_h must be 0 or at least %g; count such data in rate_bps",
		            LEAST_BURST_EVERY_H);
	return true;
}

/* The first place settles the frame, and the others must agree. */
static bool read_frame(const struct reading *reading, const struct list *list, int index)
{
	static const char *const pairs[] = {"x_km and y_km", "lat and lon"};
	struct scenario *scenario = reading->scenario;
	const config_setting_t *entry = entry_at(list, index);
	const int planar =
	    !!own_or_default(list, index, "x_km") + !!own_or_default(list, index, "y_km");
	const int global = !!own_or_default(list, index, "lat") + !!own_or_default(list, index, "lon");
	const enum frame frame = global ? FRAME_WGS84 : FRAME_PLANAR;

	if (planar + global != 2 || planar == 1)
		return REFUSE(reading, entry, "this %s has %s; give either %s, or %s", list->noun,
		              planar && global   ? "two kinds of position"
		              : planar || global ? "half a position"
		                                 : "no position",
		              pairs[FRAME_PLANAR], pairs[FRAME_WGS84]);
	if (scenario->place_count > 0 && frame != scenario->frame)
		return REFUSE(reading, entry, "this %s has %s, but \"%s\" has %s; use one kind in a file",
		              list->noun, pairs[frame], scenario->places[0].name, pairs[scenario->frame]);
	scenario->frame = frame;
	return true;
}

static bool read_places(const struct reading *reading, const struct list *list, struct place usual)
{
	struct scenario *scenario = reading->scenario;

	if (!read_defaults(reading, list, &usual))
		return false;
	RESIZE_ARRAY(scenario->places, scenario->place_count + list->count);
	for (int i = 0; i < list->count; i++) {
		struct place place = usual;

		if (!read_entry(reading, list, i, &place) || !read_frame(reading, list, i))
			return false;
		if (!entries_check_place(&place, reading->error)) {
			settings_blame(reading->settings, entry_at(list, i), reading->error);
			return false;
		}
		if (scenario->frame == FRAME_WGS84 && place.position.east > 180)
			place.position.east -= 360;
		scenario->places[scenario->place_count++] = place;
	}
	return true;
}

static bool refuse_twin(const struct reading *reading, const config_setting_t *entry,
                        const char *name, const char *other)
{
	return REFUSE(reading, entry, "\"%s\" is already the name of a %s; each needs its own", name,
	              other);
}

static const char *place_noun(const struct scenario *scenario, place_id place)
{
	return scenario_is_depot(scenario, place) ? "depot" : "node";
}

static bool index_places(const struct reading *reading, const struct list *depots,
                         const struct list *nodes)
{
	struct scenario *scenario = reading->scenario;

	scenario_index(scenario);
	for (int i = 1; i < scenario->place_count; i++) {
		const place_id a = scenario->places_by_name[i - 1], b = scenario->places_by_name[i];
		const place_id first = a < b ? a : b, second = a < b ? b : a;

		if (strcmp(scenario->places[a].name, scenario->places[b].name) == 0)
			return refuse_twin(reading,
			                   second < depots->count ? entry_at(depots, second)
			                                          : entry_at(nodes, second - depots->count),
			                   scenario->places[a].name, place_noun(scenario, first));
	}
	return true;
}

static bool is_address(const char *address)
{
	const char *colon = strrchr(address, ':');
	long long port;

	if (!colon || strchr(colon, ']'))
		return address[0] != '\0';
	return colon > address && parse_integer(colon + 1, &port) && port >= 1 && port <= 65535;
}

static bool check_vehicle(const struct reading *reading, const config_setting_t *entry,
                          const struct vehicle *vehicle)
{
	const struct scenario *scenario = reading->scenario;
	const place_id twin = scenario_find_place(scenario, vehicle->name);

	if (!check_name(vehicle->name, reading->error)) {
		settings_blame(reading->settings, entry, reading->error);
		return false;
	}
	if (twin != NO_PLACE)
		return refuse_twin(reading, entry, vehicle->name, place_noun(scenario, twin));
	if (scenario_find_vehicle(scenario, vehicle->name) != NO_VEHICLE)
		return refuse_twin(reading, entry, vehicle->name, "vehicle");
	if ((vehicle->moos[0] || scenario->link.kind == LINK_MOOS) && !is_address(vehicle->moos))
		return REFUSE(reading, entry,
		              "\"%s\" needs the address of its MOOSDB, as in moos = \"localhost:9000\";",
		              vehicle->name);
	return true;
}

static bool read_vehicles(const struct reading *reading)
{
	struct scenario *scenario = reading->scenario;
	struct list list = {.noun = "vehicle", .what = "a vehicle"};
	struct vehicle usual = {0};

	if (!open_list(reading, "vehicles", MAX_VEHICLES, &list) ||
	    !read_defaults(reading, &list, &usual))
		return false;
	RESIZE_ARRAY(scenario->vehicles, list.count);
	for (int i = 0; i < list.count; i++) {
		struct vehicle vehicle = usual;

		if (!read_entry(reading, &list, i, &vehicle) ||
		    !check_vehicle(reading, entry_at(&list, i), &vehicle))
			return false;
		scenario->vehicles[scenario->vehicle_count++] = vehicle;
	}
	return true;
}

static bool read_subject(const struct reading *reading, const config_setting_t *setting,
                         struct event *event)
{
	const struct scenario *scenario = reading->scenario;
	const bool only_nodes = event->kind == EVENT_RATE;
	const char *name;

	if (!values_read_string(reading, setting, &name))
		return false;
	event->place = scenario_find_place(scenario, name);
	if (event->place == NO_PLACE)
		event->vehicle = scenario_find_vehicle(scenario, name);
	if (only_nodes ? scenario_is_node(scenario, event->place)
	               : event->place != NO_PLACE || event->vehicle != NO_VEHICLE)
		return true;
	values_refuse_name(reading, setting, only_nodes ? "node" : "vehicle, node or depot",
	                   only_nodes ? scenario->depot_count : 0, scenario->place_count, !only_nodes);
	return false;
}

static bool read_event_kind(const struct reading *reading, const config_setting_t *entry,
                            struct event *event)
{
	int kinds = 0;

	for (int kind = 0; event_kind_keys[kind]; kind++) {
		if (member(entry, event_kind_keys[kind])) {
			event->kind = (enum event_kind)kind;
			kinds++;
		}
	}
	if (kinds != 1)
		return REFUSE(reading, entry,
		              "this event does %s; give it one of fail, restore, node and outage_h",
		              kinds ? "several things" : "nothing");
	if ((event->kind == EVENT_RATE) != (member(entry, "rate_bps") != NULL))
		return REFUSE(reading, entry, "a change of rate needs both node and rate_bps");
	return event->kind == EVENT_OUTAGE ||
	       read_subject(reading, member(entry, event_kind_keys[event->kind]), event);
}

/* Events at the same time keep the order that they were written in. */
static void insert_event(struct scenario *scenario, struct event event)
{
	int at = scenario->event_count++;

	while (at > 0 && scenario->events[at - 1].at_h > event.at_h)
		at--;
	memmove(&scenario->events[at + 1], &scenario->events[at],
	        (scenario->event_count - 1 - at) * sizeof event);
	scenario->events[at] = event;
}

static bool read_events(const struct reading *reading)
{
	struct list list = {.noun = "event", .what = "an event"};

	if (!open_list(reading, "events", MAX_EVENTS, &list))
		return false;
	RESIZE_ARRAY(reading->scenario->events, list.count);
	for (int i = 0; i < list.count; i++) {
		struct event event = {.vehicle = NO_VEHICLE, .place = NO_PLACE};

		if (!read_entry(reading, &list, i, &event) ||
		    !read_event_kind(reading, entry_at(&list, i), &event))
			return false;
		insert_event(reading->scenario, event);
	}
	return true;
}

bool entries_read(const struct reading *reading)
{
	struct scenario *scenario = reading->scenario;
	const config_setting_t *defaults = member(settings_root(reading->settings), "defaults");
	struct list depots = {.noun = "depot", .what = "a depot"};
	struct list nodes = {.noun = "node", .what = "a node"};

	if (defaults && !values_check_group(reading, defaults,
	                                    key_find(scenario_keys, "defaults")->keys, "defaults"))
		return false;
	if (!open_list(reading, "depots", MAX_PLACES - 1, &depots) ||
	    !open_list(reading, "nodes", MAX_PLACES - depots.count, &nodes))
		return false;
	scenario->depot_count = depots.count;
	return read_places(reading, &depots, (struct place){0}) &&
	       read_places(reading, &nodes, (struct place){.revisit_h = scenario->revisit_h}) &&
	       index_places(reading, &depots, &nodes) && read_vehicles(reading) && read_events(reading);
}
