#include "shoal/scenario/draft.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/scenario/draft/depots.h"
#include "shoal/scenario/draft/fleet.h"
#include "shoal/scenario/entries.h"
#include "shoal/scenario/warnings.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

/* The vehicle of Forero et al., with a reserve. */
static const struct vehicle usual_vehicle = {.speed_mps = 1.53,
                                             .endurance_h = 22,
                                             .recharge_h = 8,
                                             .storage_kbytes = NAN,
                                             .reserve_pct = 10};

/* Depots that serve fewer nodes than this call for vehicles of a longer range. */
#define FEW_NODES_PER_DEPOT 8
#define FEW_DEPOTS 3

static void claim(json_t *taken, const char *name)
{
	json_object_set_new_nocheck(taken, name, json_null());
}

/* The stem with the first number after `*number` that makes a new name. */
static void name_anew(json_t *taken, const char *stem, int *number, char name[static NAME_SIZE])
{
	do
		string_format(name, NAME_SIZE, "%s%d", stem, ++*number);
	while (json_object_get(taken, name));
	claim(taken, name);
}

static struct place place_of(const struct station *station, int docks)
{
	const double *figures = station->figures;
	struct place place = {.position = station->position};

	STRING_COPY(place.name, station->name);
	if (station->is_depot) {
		place.docks = isnan(figures[FIGURE_DOCKS]) ? docks : (int)figures[FIGURE_DOCKS];
		return place;
	}
	place.rate_bps = figures[FIGURE_RATE_BPS];
	place.buffer_kbytes = figures[FIGURE_BUFFER_KBYTES];
	place.revisit_h = figures[FIGURE_REVISIT_H];
	place.priority = figures[FIGURE_PRIORITY];
	return place;
}

static void add_stations(struct draft *draft, const struct stations *stations, json_t *taken)
{
	struct scenario *scenario = draft->scenario;
	struct tally renamed = {0};
	int next[2] = {0, 0}; /* for a node, and for a depot */

	for (int i = 0; i < stations->count; i++) {
		scenario->depot_count += stations->items[i].is_depot;
		claim(taken, stations->items[i].name);
	}
	next[0] = scenario->depot_count;
	scenario->place_count = stations->count;
	scenario->places = NEW_ARRAY(struct place, stations->count);
	for (const struct station *station = stations->items;
	     station < stations->items + stations->count; station++) {
		struct place place = place_of(station, draft->given.docks);
		struct error reason;
		char stem[NAME_SIZE - 16], cut[NAME_SIZE - 17];
		int number = 0;

		if (strcmp(place.name, station->name) != 0 || !entries_check_place(&place, &reason)) {
			STRING_COPY(cut, station->name);
			STRING_FORMAT(stem, "%s-", cut);
			name_anew(taken, stem, &number, place.name);
			tally_add(&renamed, place.name, station->line);
		}
		scenario->places[next[station->is_depot]++] = place;
	}
	notes_add_tally(&draft->notes, &renamed, "name", "too long or reserved, now");
}

static bool refuse_size(int nodes, int depots, struct error *error)
{
	return FAIL(error,
	            "%d nodes%s are past a scenario's limit of %d places; choose fewer with --where or "
	            "--bbox%s",
	            nodes, depots ? " and the depots that they need" : "", MAX_PLACES,
	            depots ? ", or give a longer --endurance-h" : "");
}

static struct sites cover_nodes(struct draft *draft)
{
	static const struct {
		double endurance_h, recharge_h;
	} longer[] = {{120, 24}, {480, 48}};
	const struct scenario *scenario = draft->scenario;
	struct vehicle *vehicle = &draft->vehicle;

	for (int i = 0;; i++) {
		const struct sites sites = depots_cover(scenario->places, scenario->place_count,
		                                        vehicle_usable_km(vehicle, &scenario->sea));
		const bool is_sparse =
		    sites.count > FEW_DEPOTS && sites.count * FEW_NODES_PER_DEPOT > scenario->place_count;

		if (!is_sparse || i == COUNT_OF(longer) || !isnan(draft->given.vehicle.endurance_h))
			return sites;
		free(sites.items);
		vehicle->endurance_h = longer[i].endurance_h;
		if (isnan(draft->given.vehicle.recharge_h))
			vehicle->recharge_h = longer[i].recharge_h;
	}
}

static bool propose_depots(struct draft *draft, json_t *taken, struct error *error)
{
	struct scenario *scenario = draft->scenario;
	const int node_count = scenario->place_count, room = MAX_PLACES - node_count;
	struct sites sites = cover_nodes(draft);
	const double usable_km = vehicle_usable_km(&draft->vehicle, &scenario->sea);
	const int covering = sites.count;
	int depot_number = 0, relay_number = 0;

	depots_bridge(&sites, usable_km,
	              draft->given.vehicle_count ? draft->given.vehicle_count : MAX_VEHICLES, room);
	if (sites.count > room) {
		free(sites.items);
		return refuse_size(node_count, sites.count, error);
	}
	RESIZE_ARRAY(scenario->places, node_count + sites.count);
	memmove(scenario->places + sites.count, scenario->places,
	        node_count * sizeof *scenario->places);
	for (int i = 0; i < sites.count; i++) {
		struct place *depot = &scenario->places[i];

		*depot = (struct place){.position = sites.items[i], .docks = draft->given.docks};
		name_anew(taken, i < covering ? "depot" : "relay",
		          i < covering ? &depot_number : &relay_number, depot->name);
	}
	scenario->depot_count = sites.count;
	scenario->place_count += sites.count;
	draft->has_proposed_depots = true;
	draft->relay_count = sites.count - covering;
	free(sites.items);
	return true;
}

static void note_depots(struct draft *draft)
{
	const int count = draft->scenario->depot_count - draft->relay_count;

	if (draft->has_proposed_depots)
		notes_add(&draft->notes,
		          "assumed %d depot%s, placed to put every node in range; coasts are unknown here, "
		          "so check the position%s, or give --depot",
		          count, plural(count), plural(count));
	if (isnan(draft->given.vehicle.endurance_h) &&
	    draft->vehicle.endurance_h > usual_vehicle.endurance_h)
		notes_add(&draft->notes,
		          "assumed long-range vehicles, as the stations are far apart (--endurance-h)");
	if (draft->relay_count > 0)
		notes_add(&draft->notes,
		          "assumed %d more as relay%s, for so few vehicles to cross the gaps",
		          draft->relay_count, plural(draft->relay_count));
}

/* Lists the keys that neither a flag nor the list gave. */
static void note_assumed(struct draft *draft, const char *owner, const struct key keys[],
                         const void *given, const void *chosen)
{
	struct text list = {0};

	for (const struct key *key = keys; key->name; key++)
		if (key->type == KEY_NUMBER && isnan(key_get_number(key, given)))
			text_printf(&list, "%s%s %s", list.length ? ", " : "", key->name,
			            format_exact(key_get_number(key, chosen)).text);
	if (list.length > 0)
		notes_add(&draft->notes, "assumed for %s: %s", owner, list.bytes);
	text_free(&list);
}

/* A key is NAN if some node has it from nowhere. */
static struct place lacking(const struct draft *draft)
{
	const struct scenario *scenario = draft->scenario;
	struct place lacks = {0};

	for (const struct key *key = node_keys; key->name; key++)
		for (place_id node = scenario->depot_count;
		     key->type == KEY_NUMBER && node < scenario->place_count; node++)
			if (isnan(key_get_number(key, &scenario->places[node])) &&
			    isnan(key_get_number(key, &draft->node)))
				key_set_number(key, &lacks, NAN);
	return lacks;
}

static bool lacks_docks(const struct scenario *scenario)
{
	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		if (scenario->places[depot].docks == 0)
			return true;
	return false;
}

static void equip(struct draft *draft, json_t *taken)
{
	struct scenario *scenario = draft->scenario;
	const struct place lacks = lacking(draft);
	const bool assumes_docks = lacks_docks(scenario);
	int number = 0, docks = 0;

	draft_size_fleet(draft);
	for (vehicle_id id = 0; id < scenario->vehicle_count; id++)
		name_anew(taken, "auv", &number, scenario->vehicles[id].name);
	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		docks += scenario->places[depot].docks;

	note_depots(draft);
	if (assumes_docks)
		notes_add(&draft->notes, "assumed %d dock%s in all (--docks)", docks, plural(docks));
	if (draft->given.vehicle_count == 0)
		notes_add(&draft->notes,
		          "assumed %d vehicle%s (--vehicles); `shoal sweep` finds the fewest that will do",
		          scenario->vehicle_count, plural(scenario->vehicle_count));
	note_assumed(draft, "vehicles", vehicle_keys, &draft->given.vehicle, &draft->vehicle);
	note_assumed(draft, "nodes", node_keys, &lacks, &draft->node);
}

bool draft_build(struct draft *draft, const struct stations *stations, struct error *error)
{
	if (stations->count > MAX_PLACES)
		return refuse_size(stations->count, 0, error);

	struct scenario *scenario = draft->scenario = scenario_new();
	json_t *taken = json_object();
	STRING_COPY(scenario->name, draft->given.name);
	scenario->frame = FRAME_WGS84;
	draft->node = draft->given.node;
	draft->node.priority = key_find(node_keys, "priority")->usual;
	draft->vehicle = draft->given.vehicle;
	for (const struct key *key = vehicle_keys; key->name; key++)
		if (key->type == KEY_NUMBER && isnan(key_get_number(key, &draft->vehicle)))
			key_set_number(key, &draft->vehicle, key_get_number(key, &usual_vehicle));
	add_stations(draft, stations, taken);

	const bool valid = (scenario->place_count > scenario->depot_count ||
	                    FAIL(error, "every station is a depot; a scenario needs a node")) &&
	                   (scenario->depot_count > 0 || propose_depots(draft, taken, error));
	if (valid) {
		equip(draft, taken);
		scenario_index(scenario);
	}
	json_decref(taken);
	return valid;
}

void draft_free(struct draft *draft)
{
	scenario_free(draft->scenario);
	notes_free(&draft->notes);
}
