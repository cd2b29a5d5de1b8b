#include "support/field.h"

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/base/text.h"

#include <math.h>

enum quirk {
	QUIRK_NONE,
	QUIRK_ONE_NODE,
	QUIRK_CROWDED,
	QUIRK_SAME_SPOT,
	QUIRK_ZERO_RATES,
	QUIRK_FAR_NODES,
	QUIRK_TINY_STORAGE,
	QUIRK_ANTIMERIDIAN,
	QUIRK_COUNT,
};

static struct scenario *blank_field(int depots, int nodes, int vehicles, uint64_t seed)
{
	struct scenario *scenario = scenario_new();

	STRING_COPY(scenario->name, "field");
	scenario->revisit_h = 36;
	scenario->sea.seed = (long long)seed;
	scenario->depot_count = depots;
	scenario->place_count = depots + nodes;
	scenario->vehicle_count = vehicles;
	scenario->places = NEW_ARRAY(struct place, depots + nodes);
	scenario->vehicles = NEW_ARRAY(struct vehicle, vehicles);
	for (int i = 0; i < depots; i++) {
		scenario->places[i].docks = 2;
		STRING_FORMAT(scenario->places[i].name, "d%d", i + 1);
	}
	for (int i = 0; i < nodes; i++) {
		struct place *node = &scenario->places[depots + i];

		*node =
		    (struct place){.buffer_kbytes = 162, .rate_bps = 10, .revisit_h = 36, .priority = 1};
		STRING_FORMAT(node->name, "n%d", i + 1);
	}
	for (int i = 0; i < vehicles; i++) {
		scenario->vehicles[i] = (struct vehicle){.start = i % depots,
		                                         .speed_mps = 1.53,
		                                         .endurance_h = 22,
		                                         .recharge_h = 8,
		                                         .storage_kbytes = 1620};
		STRING_FORMAT(scenario->vehicles[i].name, "auv%d", i + 1);
	}
	scenario_index(scenario);
	return scenario;
}

static void vary_place(struct scenario *scenario, place_id id, enum quirk quirk,
                       struct random *random)
{
	struct place *place = &scenario->places[id];
	const double side_km = quirk == QUIRK_FAR_NODES ? 150 : 30;

	place->position.east = random_between(random, 0, side_km);
	place->position.north = random_between(random, 0, side_km);
	place->position.depth_m = random_between(random, 0, 500);
	if (quirk == QUIRK_SAME_SPOT && id > 0 && random_below(random, 2))
		place->position = scenario->places[random_below(random, id)].position;
	if (quirk == QUIRK_ANTIMERIDIAN) {
		place->position.east = remainder(179.85 + place->position.east / 100, 360);
		place->position.north = -40 + place->position.north / 100;
	}
	if (scenario_is_depot(scenario, id)) {
		place->docks = 1 + random_below(random, 2);
		return;
	}
	place->buffer_kbytes = random_between(random, 40, 300);
	place->revisit_h = random_between(random, 12, 60);
	place->rate_bps = random_between(random, 1, 30);
	if (quirk == QUIRK_ZERO_RATES && random_below(random, 4))
		place->rate_bps = 0;
}

struct scenario *field_random(uint64_t seed)
{
	struct random random = random_stream(seed, 0, 0);
	const enum quirk quirk = (enum quirk)(seed % QUIRK_COUNT);
	const int nodes = quirk == QUIRK_ONE_NODE  ? 1
	                  : quirk == QUIRK_CROWDED ? 2
	                                           : 3 + random_below(&random, 10);
	const int vehicles = (quirk == QUIRK_CROWDED ? 3 : 1) + random_below(&random, 4);
	struct scenario *scenario = blank_field(1 + random_below(&random, 3), nodes, vehicles, seed);

	scenario->frame = quirk == QUIRK_ANTIMERIDIAN ? FRAME_WGS84 : FRAME_PLANAR;
	for (place_id place = 0; place < scenario->place_count; place++)
		vary_place(scenario, place, quirk, &random);
	for (int i = 0; i < vehicles; i++) {
		struct vehicle *vehicle = &scenario->vehicles[i];

		vehicle->speed_mps = random_between(&random, 1, 2.5);
		vehicle->endurance_h = random_between(&random, 8, 24);
		vehicle->recharge_h = random_between(&random, 1, 10);
		vehicle->storage_kbytes =
		    random_between(&random, 0.2, 1) * (quirk == QUIRK_TINY_STORAGE ? 50 : 2000);
		vehicle->reserve_pct = 10 * random_below(&random, 3);
	}
	return scenario;
}

static struct position grid_point(int index, int count, double side_km, struct random *random)
{
	const int columns = (int)ceil(sqrt(count)), rows = (count + columns - 1) / columns;
	const int row = index / columns;
	const double east = (index % columns + 0.5) * side_km / columns + random_between(random, -2, 2);

	return (struct position){east, (row + 0.5) * side_km / rows + random_between(random, -2, 2), 0};
}

struct scenario *field_grid(int node_count, int vehicle_count, uint64_t seed)
{
	const int depots = (3 * node_count + 24) / 25;
	const double side_km = 10 * sqrt(node_count);
	struct scenario *scenario = blank_field(depots, node_count, vehicle_count, seed);
	struct random random = random_stream(seed, 0, 0);

	for (int i = 0; i < depots; i++)
		scenario->places[i].position = grid_point(i, depots, side_km, &random);
	for (int i = 0; i < node_count; i++) {
		struct place *node = &scenario->places[depots + i];
		const int draw = random_below(&random, 25);

		node->position = grid_point(i, node_count, side_km, &random);
		node->rate_bps = draw < 2 ? 30 : draw < 4 ? 3 : 10;
	}
	return scenario;
}
