#include "shoal/plan/savings/survey.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

enum {
	RATE_STEPS = 16, /* of the mantissa: a step is 6 to 12% */
};

static double round_rate_up(double rate)
{
	int exponent;
	const double mantissa = frexp(rate, &exponent);

	return ldexp(ceil(mantissa * RATE_STEPS) / RATE_STEPS, exponent);
}

static place_id nearest_depot(const struct state *state, place_id place)
{
	const double *km = chart_row_km(state->chart, place);
	place_id nearest = NO_PLACE;

	for (place_id depot = 0; depot < state->depot_count; depot++)
		if (!state->places[depot].out_of_service &&
		    (nearest == NO_PLACE || km[depot] < km[nearest]))
			nearest = depot;
	return nearest;
}

/* The way from every depot to one of them. */
struct way {
	double km; /* INFINITY if there is none */
	place_id next;
	bool settled;
};

/* Dijkstra's method, over the hops that one charge allows. */
static struct way *find_ways(const struct survey *survey, double range_km, place_id to)
{
	struct way *ways = NEW_ARRAY(struct way, survey->depot_count);

	for (place_id depot = 0; depot < survey->depot_count; depot++)
		ways[depot] = (struct way){depot == to ? 0 : INFINITY, NO_PLACE,
		                           survey->needs[depot].depot == NO_PLACE};
	for (place_id at = to, next; at != NO_PLACE; at = next) {
		const double *km = chart_row_km(survey->chart, at);

		ways[at].settled = true;
		next = NO_PLACE;
		for (place_id depot = 0; depot < survey->depot_count; depot++) {
			struct way *way = &ways[depot];

			if (way->settled)
				continue;
			if (km[depot] <= range_km && ways[at].km + km[depot] < way->km)
				*way = (struct way){ways[at].km + km[depot], at, false};
			if (way->km < (next == NO_PLACE ? INFINITY : ways[next].km))
				next = depot;
		}
	}
	return ways;
}

place_id survey_next_hop(const struct survey *survey, vehicle_id vehicle, place_id from,
                         place_id to)
{
	const struct ability *ability = &survey->abilities[survey->abilities[vehicle].kind];

	if (chart_row_km(survey->chart, from)[to] <= ability->range_km)
		return to;

	struct way *ways = atomic_load(&ability->ways_to[to]);
	if (!ways) {
		struct way *found = find_ways(survey, ability->range_km, to);

		/* Another thread may have found the same in the meantime. */
		if (atomic_compare_exchange_strong(&ability->ways_to[to], &ways, found))
			ways = found;
		else
			free(found);
	}
	return ways[from].next;
}

static bool same_build(const struct ability *a, const struct ability *b)
{
	return a->active == b->active && a->range_km == b->range_km &&
	       a->storage_kbytes == b->storage_kbytes && a->pace_kmh == b->pace_kmh;
}

static void survey_vehicle(struct survey *survey, const struct state *state, vehicle_id id)
{
	const struct state_vehicle *vehicle = &state->vehicles[id];
	const place_id base = nearest_depot(state, vehicle->place);
	struct ability *ability = &survey->abilities[id];

	*ability = (struct ability){
	    .active = isfinite(vehicle->ready_h) && !vehicle->recalled && base != NO_PLACE,
	    .kind = id,
	    .range_km = vehicle->range_km - vehicle->reserve_km,
	    .storage_kbytes = vehicle->storage_kbytes,
	    .pace_kmh = 1 / (1 / vehicle->speed_kmh + vehicle->recharge_h / vehicle->range_km),
	    .reaches = NEW_ARRAY(bool, survey->depot_count),
	};
	if (!ability->active)
		return;
	for (vehicle_id other = 0; other < id; other++) {
		const struct ability *twin = &survey->abilities[other];

		if (same_build(ability, twin) && twin->reaches[base]) {
			ability->kind = other;
			memcpy(ability->reaches, twin->reaches, survey->depot_count * sizeof(bool));
			return;
		}
	}
	struct way *ways = find_ways(survey, ability->range_km, base);
	for (place_id depot = 0; depot < survey->depot_count; depot++)
		ability->reaches[depot] = isfinite(ways[depot].km);
	ability->ways_to = NEW_ARRAY(_Atomic(struct way *), survey->depot_count);
	atomic_init(&ability->ways_to[base], ways);
}

struct survey survey_take(const struct state *state)
{
	struct survey survey = {
	    .chart = state->chart,
	    .depot_count = state->depot_count,
	    .place_count = state->place_count,
	    .vehicle_count = state->vehicle_count,
	    .needs = NEW_ARRAY(struct need, state->place_count),
	    .abilities = NEW_ARRAY(struct ability, state->vehicle_count),
	};

	for (place_id id = 0; id < state->place_count; id++) {
		const struct state_place *place = &state->places[id];

		survey.needs[id] = (struct need){
		    .depot = place->out_of_service ? NO_PLACE : nearest_depot(state, id),
		    .rate_kbytes_per_h = round_rate_up(place->rate_kbytes_per_h),
		    .buffer_kbytes = place->buffer_kbytes,
		    .revisit_h = place->revisit_h,
		    .priority = place->priority,
		};
	}
	for (vehicle_id id = 0; id < state->vehicle_count; id++)
		survey_vehicle(&survey, state, id);
	return survey;
}

void survey_free(struct survey *survey)
{
	for (vehicle_id id = 0; id < survey->vehicle_count; id++) {
		struct ability *ability = &survey->abilities[id];

		for (place_id depot = 0; ability->ways_to && depot < survey->depot_count; depot++)
			free(atomic_load(&ability->ways_to[depot]));
		free(ability->ways_to);
		free(ability->reaches);
	}
	free(survey->abilities);
	free(survey->needs);
	*survey = (struct survey){0};
}

static bool same_need(const struct need *a, const struct need *b)
{
	return a->depot == b->depot && a->rate_kbytes_per_h == b->rate_kbytes_per_h &&
	       a->buffer_kbytes == b->buffer_kbytes && a->revisit_h == b->revisit_h &&
	       a->priority == b->priority;
}

bool survey_equal(const struct survey *a, const struct survey *b)
{
	if (a->depot_count != b->depot_count || a->place_count != b->place_count ||
	    a->vehicle_count != b->vehicle_count)
		return false;
	for (place_id id = 0; id < a->place_count; id++)
		if (!same_need(&a->needs[id], &b->needs[id]))
			return false;
	for (vehicle_id id = 0; id < a->vehicle_count; id++)
		if (!same_build(&a->abilities[id], &b->abilities[id]) ||
		    memcmp(a->abilities[id].reaches, b->abilities[id].reaches,
		           a->depot_count * sizeof(bool)) != 0)
			return false;
	return true;
}

double survey_round_trip_km(const struct survey *survey, place_id node)
{
	return 2 * chart_row_km(survey->chart, survey->needs[node].depot)[node];
}
