#include "shoal/mission/orders.h"

#include <string.h>

bool route_equals(const struct route *a, const struct route *b)
{
	return a->count == b->count && memcmp(a->stops, b->stops, a->count * sizeof *a->stops) == 0;
}

bool order_check_place(const struct state *state, const struct scenario *scenario,
                       vehicle_id vehicle, place_id place, struct error *error)
{
	if (place == PLACE_HOLD)
		return true;

	const enum ruling ruling = state_rule_place(state, vehicle, place);
	if (ruling_is_safe(ruling))
		return true;
	state_explain(state, scenario, vehicle, place, ruling, error);
	error_prefix(error, "%s cannot go to %s", scenario->vehicles[vehicle].name,
	             scenario->places[place].name);
	return false;
}

static bool is_working_depot(const struct state *state, place_id place)
{
	return place < state->depot_count && !state->places[place].out_of_service;
}

static place_id depot_in_range(const struct state *state, place_id from, double battery_km)
{
	const double *km = chart_row_km(state->chart, from);

	for (place_id depot = 0; depot < state->depot_count; depot++)
		if (is_working_depot(state, depot) && km[depot] <= state->places[from].home_km &&
		    km[depot] <= battery_km + RANGE_SLACK_KM)
			return depot;
	return NO_PLACE;
}

void order_add_fallback(struct order *order, const struct state *state,
                        const struct stops *foreseen)
{
	const struct state_vehicle *vehicle = &state->vehicles[order->vehicle];
	place_id at = order->place == PLACE_HOLD ? vehicle->place : order->place;
	double battery_km = is_working_depot(state, at)
	                        ? vehicle->range_km
	                        : vehicle->battery_km - chart_row_km(state->chart, vehicle->place)[at];

	order->then.count = 0;
	for (int i = 0; i < foreseen->count && !vehicle->recalled; i++) {
		const place_id stop = foreseen->places[i];

		if (stop < 0 || stop == at || state->places[stop].out_of_service)
			continue;
		const double left_km = battery_km - chart_row_km(state->chart, at)[stop];
		if (left_km - state->places[stop].home_km < vehicle->reserve_km)
			break;
		at = stop;
		battery_km = left_km;
		if (stop < state->depot_count)
			break;
		order->then.places[order->then.count++] = stop;
	}
	order->safe_depot = is_working_depot(state, at) ? at : depot_in_range(state, at, battery_km);
}
