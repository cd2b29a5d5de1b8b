#include "shoal/plan/savings/pilot.h"

#include "shoal/base/memory.h"

#include <math.h>

/* A crew keeps at least this share of a round between two starts of a tour, or it would bunch. */
#define SPACING 0.85

enum {
	LONGEST_WAIT_HOLDS = 4, /* a longer wait is taken in parts, so that news is acted on */
};

static bool is_working_depot(const struct state *state, place_id place)
{
	return place >= 0 && place < state->depot_count && !state->places[place].out_of_service;
}

bool pilot_is_home(const struct state *state, vehicle_id vehicle)
{
	return is_working_depot(state, state->vehicles[vehicle].place);
}

/* Where its present sortie ends, or else the place where it is. */
static place_id next_base(const struct state *state, vehicle_id vehicle, const struct route *route)
{
	for (int i = 0; !pilot_is_home(state, vehicle) && i < route->count; i++)
		if (is_working_depot(state, route->stops[i]))
			return route->stops[i];
	return state->vehicles[vehicle].place;
}

/* Takes the nearest seat that is free, within `within_km`, of those for its kind of vehicle. */
static int take_seat(const struct layout *layout, vehicle_id vehicle, place_id base,
                     double within_km, int seats[])
{
	const struct survey *survey = &layout->survey;
	const double *km = chart_row_km(survey->chart, base);
	double *district_km = NEW_ARRAY(double, layout->districts.count);
	int *nearest = NULL, district = NO_DISTRICT;

	for (int i = 0; i < layout->districts.count; i++)
		district_km[i] = INFINITY;
	for (place_id depot = 0; depot < survey->depot_count; depot++) {
		const int owner = layout->districts.of_depot[depot];

		if (owner != NO_DISTRICT && km[depot] < district_km[owner])
			district_km[owner] = km[depot];
	}
	for (vehicle_id seat = 0; seat < survey->vehicle_count; seat++)
		if (seats[seat] != NO_DISTRICT &&
		    survey->abilities[seat].kind == survey->abilities[vehicle].kind &&
		    district_km[seats[seat]] <= within_km &&
		    (!nearest || district_km[seats[seat]] < district_km[*nearest]))
			nearest = &seats[seat];
	if (nearest) {
		district = *nearest;
		*nearest = NO_DISTRICT;
	}
	free(district_km);
	return district;
}

struct pilot pilot_new(const struct layout *layout, const struct state *state,
                       const struct route routes[])
{
	const struct pilot pilot = {layout, NEW_ARRAY(int, state->vehicle_count)};
	int *seats = CLONE_ARRAY(layout->districts.of_vehicle, state->vehicle_count);

	for (vehicle_id id = 0; id < state->vehicle_count; id++)
		pilot.district_of[id] = take_seat(layout, id, next_base(state, id, &routes[id]), 0, seats);
	for (vehicle_id id = 0; id < state->vehicle_count; id++)
		if (pilot.district_of[id] == NO_DISTRICT)
			pilot.district_of[id] =
			    take_seat(layout, id, next_base(state, id, &routes[id]), INFINITY, seats);
	free(seats);
	return pilot;
}

void pilot_free(struct pilot *pilot)
{
	free(pilot->district_of);
	*pilot = (struct pilot){0};
}

static bool can_go(const struct state *state, vehicle_id vehicle, place_id place)
{
	const enum ruling ruling = state_rule_place(state, vehicle, place);

	/* A node that is merely allowed is one that there is no storage for. */
	return place < state->depot_count ? ruling_is_safe(ruling) : ruling == RULING_OFFERED;
}

/* When a tour was last begun: the visit to its first node, unless a vehicle loiters there. */
static double begun_h(const struct state *state, const struct tour *tour)
{
	for (int i = 0; i < tour->node_count; i++) {
		const struct state_place *node = &state->places[tour->nodes[i]];

		if (node->visitor == NO_VEHICLE || node->visited_h > state->now_h - SHORTEST_REVISIT_H)
			return node->visited_h;
	}
	return state->now_h;
}

static bool can_fly(const struct pilot *pilot, const struct state *state, vehicle_id vehicle,
                    const struct tour *tour)
{
	const struct ability *ability = &pilot->layout->survey.abilities[vehicle];

	if (tour->length_km > ability->range_km || tour->load_kbytes > ability->storage_kbytes)
		return false;
	if (tour->depot != state->vehicles[vehicle].place)
		return true;
	for (int i = 0; i < tour->node_count; i++)
		if (state_rule_place(state, vehicle, tour->nodes[i]) != RULING_OUT_OF_RANGE)
			return true;
	return false;
}

/* The one that has waited longest, and of those the nearest; or NULL. */
static const struct tour *next_tour(const struct pilot *pilot, const struct state *state,
                                    vehicle_id vehicle)
{
	const struct layout *layout = pilot->layout;
	const int district = pilot->district_of[vehicle];
	const double *km = chart_row_km(state->chart, state->vehicles[vehicle].place);
	const struct tour *next = NULL;
	double next_h = INFINITY;

	if (district == NO_DISTRICT)
		return NULL;
	for (int i = layout->first_tour[district]; i < layout->first_tour[district + 1]; i++) {
		const struct tour *tour = &layout->tours.items[i];
		const double tour_h = begun_h(state, tour);
		const bool is_sooner =
		    !next || tour_h < next_h || (tour_h == next_h && km[tour->depot] < km[next->depot]);

		if (is_sooner && can_fly(pilot, state, vehicle, tour)) {
			next = tour;
			next_h = tour_h;
		}
	}
	return next;
}

static double wait_before_h(const struct pilot *pilot, const struct state *state,
                            const struct state_vehicle *self, const struct tour *tour)
{
	const double round_h = district_round_h(&pilot->layout->districts.items[tour->district]);
	const double spacing_h = fmax(tour->crew > 1 ? SPACING * round_h : 0, state->hold_h);
	const double flight_h =
	    chart_row_km(state->chart, self->place)[tour->nodes[0]] / self->speed_kmh;
	const double last_h = begun_h(state, tour);

	return last_h > 0 ? last_h + spacing_h - flight_h - state->now_h : 0;
}

/* Gives a vehicle at a depot its next sortie, and returns how long to wait before it. */
static double assign_sortie(const struct pilot *pilot, const struct state *state,
                            vehicle_id vehicle, struct route *route)
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	const struct tour *tour = next_tour(pilot, state, vehicle);

	route->count = 0;
	if (!tour)
		return 0;

	/* From another depot it goes straight into the tour, if it need not charge on the way. */
	const double *first_km = chart_row_km(state->chart, tour->nodes[0]);
	const double km = tour->length_km - first_km[tour->depot] + first_km[self->place];
	if (tour->depot != self->place && km > self->battery_km - self->reserve_km) {
		const place_id hop =
		    survey_next_hop(&pilot->layout->survey, vehicle, self->place, tour->depot);

		if (hop != NO_PLACE)
			route->stops[route->count++] = hop;
		return 0;
	}
	for (int i = 0; i < tour->node_count; i++)
		route->stops[route->count++] = tour->nodes[i];
	route->stops[route->count++] = tour->depot;
	return wait_before_h(pilot, state, self, tour);
}

/* Cuts a route down to one sortie whose first stop, if it has one, is safe. */
static void tidy_route(const struct state *state, vehicle_id vehicle, struct route *route)
{
	int kept = 0;

	for (int i = 0; i < route->count; i++) {
		const place_id stop = route->stops[i];

		if (stop < 0 || stop >= state->place_count || state->places[stop].out_of_service)
			continue;
		if (kept > 0 ? stop != state->vehicles[vehicle].place || stop < state->depot_count
		             : can_go(state, vehicle, stop))
			route->stops[kept++] = stop;
		if (stop < state->depot_count)
			break;
	}
	route->count = kept;
}

static place_id nearest_safe_depot(const struct state *state, vehicle_id vehicle)
{
	const double *km = chart_row_km(state->chart, state->vehicles[vehicle].place);
	place_id nearest = NO_PLACE;

	for (place_id depot = 0; depot < state->depot_count; depot++)
		if ((nearest == NO_PLACE || km[depot] < km[nearest]) && can_go(state, vehicle, depot))
			nearest = depot;
	return nearest;
}

static struct move hold_first(struct route *route, double hold_h)
{
	for (int i = route->count++; i > 0; i--)
		route->stops[i] = route->stops[i - 1];
	route->stops[0] = PLACE_HOLD;
	return (struct move){PLACE_HOLD, hold_h};
}

struct move pilot_steer(const struct pilot *pilot, const struct state *state, vehicle_id vehicle,
                        struct route *route)
{
	const bool is_home = pilot_is_home(state, vehicle);
	const double wait_h = is_home ? assign_sortie(pilot, state, vehicle, route) : 0;

	if (wait_h >= SHORTEST_REVISIT_H)
		return hold_first(route, fmin(wait_h, LONGEST_WAIT_HOLDS * state->hold_h));
	tidy_route(state, vehicle, route);
	if (route->count == 0 && !is_home) {
		route->stops[0] = nearest_safe_depot(state, vehicle);
		route->count = route->stops[0] != NO_PLACE;
	}
	return route->count > 0 ? (struct move){route->stops[0], 0} : hold_first(route, state->hold_h);
}
