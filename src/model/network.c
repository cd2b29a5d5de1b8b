#include "shoal/model/network.h"

#include "shoal/base/memory.h"

#include <math.h>

/* No degree of latitude is shorter. */
#define LEAST_KM_PER_DEGREE 110.5

struct search {
	struct network *network;
	const struct scenario *scenario;
	const bool *silent;
	place_id *queue;
	int queued;
};

/* The distance between two places, or INFINITY if it is plainly more than `limit_km`. */
static double distance_within(const struct scenario *scenario, place_id a, place_id b,
                              double limit_km)
{
	const double apart = scenario->places[a].position.north - scenario->places[b].position.north;

	if (fabs(apart) * (scenario->frame == FRAME_WGS84 ? LEAST_KM_PER_DEGREE : 1) > limit_km)
		return INFINITY;
	return scenario_distance_km(scenario, a, b);
}

static bool works(const struct search *search, place_id place)
{
	return !search->silent || !search->silent[place];
}

static void relay_through(struct search *search, place_id relay)
{
	const double range_km = search->scenario->acoustic.range_km;
	const int hops = search->network->places[relay].hops + 1;

	for (place_id id = 0; id < search->network->place_count; id++) {
		struct network_place *place = &search->network->places[id];

		if (!works(search, id) || (place->hops != CUT_OFF && place->hops != hops))
			continue;
		const double km = distance_within(search->scenario, id, relay, range_km);
		if (km > range_km || (place->hops == hops && km >= place->hop_km))
			continue;
		if (place->hops == CUT_OFF)
			search->queue[search->queued++] = id;
		*place = (struct network_place){hops, relay, km, 0};
	}
}

static bool lacks_part(const struct search *search, place_id id)
{
	const struct network_place *place = &search->network->places[id];

	return place->hops == CUT_OFF && place->part == 0 && works(search, id);
}

static void gather_part(struct search *search, place_id first)
{
	struct network *network = search->network;
	const double range_km = search->scenario->acoustic.range_km;

	network->places[first].part = ++network->part_count;
	search->queue[0] = first;
	search->queued = 1;
	for (int next = 0; next < search->queued; next++) {
		for (place_id id = 0; id < network->place_count; id++) {
			if (lacks_part(search, id) &&
			    distance_within(search->scenario, id, search->queue[next], range_km) <= range_km) {
				network->places[id].part = network->part_count;
				search->queue[search->queued++] = id;
			}
		}
	}
}

void network_build(struct network *network, const struct scenario *scenario, const bool silent[])
{
	struct search search = {network, scenario, silent, NEW_ARRAY(place_id, scenario->place_count),
	                        0};

	*network = (struct network){NEW_ARRAY(struct network_place, scenario->place_count),
	                            scenario->place_count, 0};
	for (place_id id = 0; id < scenario->place_count; id++) {
		const bool ashore = scenario_is_depot(scenario, id) && works(&search, id);

		network->places[id] = (struct network_place){ashore ? 0 : CUT_OFF, NO_PLACE, 0, 0};
		if (ashore)
			search.queue[search.queued++] = id;
	}
	for (int next = 0; next < search.queued; next++)
		relay_through(&search, search.queue[next]);
	for (place_id id = 0; id < scenario->place_count; id++)
		if (lacks_part(&search, id))
			gather_part(&search, id);
	free(search.queue);
}

void network_free(struct network *network)
{
	free(network->places);
	*network = (struct network){0};
}

struct network_gap network_gap(const struct network *network, const struct scenario *scenario,
                               int part)
{
	struct network_gap gap = {NO_PLACE, NO_PLACE, INFINITY};

	for (place_id inside = 0; inside < network->place_count; inside++) {
		if (network->places[inside].part != part)
			continue;
		for (place_id outside = 0; outside < network->place_count; outside++) {
			if (network->places[outside].hops == CUT_OFF)
				continue;
			const double km = distance_within(scenario, inside, outside, gap.km);
			if (km < gap.km)
				gap = (struct network_gap){inside, outside, km};
		}
	}
	return gap;
}
