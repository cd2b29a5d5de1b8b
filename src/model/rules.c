/* The constraints (2a) to (2g): where a vehicle that is ready may go. */

#include "shoal/model/state.h"

#include <math.h>

static enum ruling rule_node(const struct state *state, const struct state_vehicle *self,
                             place_id place, double km)
{
	const struct state_place *node = &state->places[place];

	if (place == self->place)
		return RULING_ALREADY_HERE; /* (2f) */
	if (node->out_of_service)
		return RULING_OUT_OF_SERVICE;
	if (self->recalled)
		return RULING_RECALLED;
	if (node->visitor != NO_VEHICLE)
		return RULING_TAKEN; /* (2d) */
	if (self->battery_km - km - node->home_km < self->reserve_km)
		return RULING_OUT_OF_RANGE; /* (2g) */
	if (state->now_h + km / self->speed_kmh < node->visited_h + SHORTEST_REVISIT_H)
		return RULING_JUST_VISITED;
	return self->storage_kbytes - self->load_kbytes < FULL_WITHIN_KBYTES ? RULING_ALLOWED
	                                                                     : RULING_OFFERED;
}

static enum ruling rule_depot(const struct state *state, const struct state_vehicle *self,
                              place_id place, double km)
{
	if (place == self->place)
		return RULING_ALREADY_HERE;
	if (state->places[place].out_of_service)
		return RULING_OUT_OF_SERVICE;
	/* The reserve is there to be spent on reaching the nearest depot. */
	const bool nearest = km <= state->places[self->place].home_km;
	if (self->battery_km - km + RANGE_SLACK_KM < (nearest ? 0 : self->reserve_km))
		return RULING_OUT_OF_RANGE;
	return RULING_ALLOWED;
}

enum ruling state_rule_place(const struct state *state, vehicle_id vehicle, place_id place)
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	const double km = chart_row_km(state->chart, self->place)[place];

	return place < state->depot_count ? rule_depot(state, self, place, km)
	                                  : rule_node(state, self, place, km);
}

static double dock_wait_h(const struct state *state, const struct state_place *depot)
{
	const double *docks = &state->dock_free_h[depot->first_dock];
	double free_h = INFINITY;

	for (int dock = 0; dock < depot->docks; dock++)
		free_h = docks[dock] < free_h ? docks[dock] : free_h;
	return free_h > state->now_h ? free_h - state->now_h : 0;
}

place_id state_soonest_depot(const struct state *state, vehicle_id vehicle)
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	const double *km = chart_row_km(state->chart, self->place);
	place_id soonest = NO_PLACE;
	double soonest_h = INFINITY;

	for (place_id place = 0; place < state->depot_count; place++) {
		const double travel_h = km[place] / self->speed_kmh;

		if (travel_h >= soonest_h || rule_depot(state, self, place, km[place]) != RULING_ALLOWED)
			continue;
		const double hours = travel_h + dock_wait_h(state, &state->places[place]);
		if (hours < soonest_h) {
			soonest = place;
			soonest_h = hours;
		}
	}
	return soonest;
}

int state_rule(const struct state *state, vehicle_id vehicle, enum ruling rulings[])
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	int offered = 0;

	for (place_id place = 0; place < state->place_count; place++) {
		rulings[place] = state_rule_place(state, vehicle, place);
		offered += rulings[place] == RULING_OFFERED;
	}
	if (self->place < state->depot_count && !state->places[self->place].out_of_service)
		return offered; /* (2e) */

	if (offered == 0) {
		const place_id depot = state_soonest_depot(state, vehicle);

		if (depot != NO_PLACE)
			rulings[depot] = RULING_OFFERED;
		return depot != NO_PLACE;
	}
	for (place_id depot = 0; depot < state->depot_count; depot++) {
		if (rulings[depot] == RULING_ALLOWED) {
			rulings[depot] = RULING_OFFERED;
			offered++;
		}
	}
	return offered;
}

void state_explain(const struct state *state, const struct scenario *scenario, vehicle_id vehicle,
                   place_id place, enum ruling ruling, struct error *reason)
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	const struct state_place *target = &state->places[place];
	const char *name = scenario->vehicles[vehicle].name;
	const double needed_km =
	    chart_row_km(state->chart, self->place)[place] + target->home_km + self->reserve_km;

	switch (ruling) {
	case RULING_ALREADY_HERE:
		error_set(reason, "%s is already there", name);
		break;
	case RULING_TAKEN:
		error_set(reason, "%s is there or on its way", scenario->vehicles[target->visitor].name);
		break;
	case RULING_OUT_OF_RANGE:
		if (isinf(needed_km))
			error_set(reason, "no depot is in service");
		else
			error_set(reason, "out of range: needs %.1f%% of the battery%s%s, and %s has %.1f%%",
			          100 * needed_km / self->range_km,
			          place < state->depot_count ? "" : " to go on to a depot",
			          self->reserve_km > 0 ? " with its reserve" : "", name,
			          100 * self->battery_km / self->range_km);
		break;
	case RULING_OUT_OF_SERVICE:
		error_set(reason, "it is out of service");
		break;
	case RULING_JUST_VISITED:
		error_set(reason, "it would be the second visit within a minute");
		break;
	case RULING_RECALLED:
		error_set(reason, "%s is recalled", name);
		break;
	default:
		error_set(reason, "it is safe");
	}
}
