/* From the present tense of a belief to the paper's state, which looks ahead to each arrival. */

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "shoal/model/state.h"

#include <math.h>

#define HOLDS_PER_ROUND 24
#define SHORTEST_HOLD_H (1.0 / 30)
#define LONGEST_HOLD_H 12.0

static void build_depots(struct state *state, const struct world *world)
{
	for (place_id place = 0; place < state->place_count; place++)
		state->places[place] = (struct state_place){.home_km = INFINITY, .visitor = NO_VEHICLE};

	for (place_id depot = 0; depot < state->depot_count; depot++) {
		struct state_place *place = &state->places[depot];

		place->out_of_service = !present_depot_works(world, depot);
		if (place->out_of_service)
			continue;
		place->first_dock = state->dock_count;
		place->docks = (int)fmin(world->places[depot].docks, state->vehicle_count);
		state->dock_count += place->docks;

		const double *km = chart_row_km(state->chart, depot);
		for (place_id other = 0; other < state->place_count; other++)
			if (km[other] < state->places[other].home_km)
				state->places[other].home_km = km[other];
	}
	state->dock_free_h = NEW_ARRAY(double, state->dock_count);
}

static void build_nodes(struct state *state, const struct world *world)
{
	double round_h = INFINITY;

	for (place_id place = state->depot_count; place < state->place_count; place++) {
		const struct place *spec = &world->scenario->places[place];
		const struct place_status *status = &world->places[place];
		struct state_place *node = &state->places[place];

		node->out_of_service = status->failed;
		node->level_kbytes = status->level_kbytes;
		node->as_of_h = status->as_of_h;
		node->visited_h = status->visited_h;
		node->rate_kbytes_per_h = status->failed ? 0 : status->rate_kbytes_per_h;
		node->buffer_kbytes = spec->buffer_kbytes;
		node->revisit_h = spec->revisit_h;
		node->priority = spec->priority;
		round_h = fmin(round_h, present_round_h(world, place));
	}
	const double hold_h = fmin(fmax(round_h / HOLDS_PER_ROUND, SHORTEST_HOLD_H), LONGEST_HOLD_H);
	state->hold_h = round(hold_h * 60) / 60;
}

static void keep_booking(struct state *state, vehicle_id id, const struct vehicle_status *status)
{
	const struct state_place *depot = &state->places[status->place];
	struct state_vehicle *vehicle = &state->vehicles[id];

	vehicle->battery_km = vehicle->range_km;
	if (status->dock >= 0 && status->dock < depot->docks) {
		double *free_h = &state->dock_free_h[depot->first_dock + status->dock];

		*free_h = fmax(*free_h, status->until_h);
	}
}

/* A vehicle that is not heard from is taken to be flying the stops of its last order, so that the
 * others do not go where it has probably been. At a depot it would have been heard. */
static void reckon_unheard(struct state *state, const struct world *world, vehicle_id id)
{
	const struct vehicle_status *status = &world->vehicles[id];
	struct state_vehicle *vehicle = &state->vehicles[id];
	const double now_h = state->now_h;
	double patience_h = world->scenario->patience_h;

	vehicle->ready_h = status->until_h;
	if (status->activity == ACTIVITY_TRAVEL)
		state_arrive(state, id, status->left_km);
	for (int i = 0; i < status->ahead.count && vehicle->place >= state->depot_count; i++) {
		const place_id next = status->ahead.places[i];

		if (vehicle->ready_h + patience_h > now_h)
			break;
		if (next < 0 || next == vehicle->place || state->places[next].visitor != NO_VEHICLE)
			continue;
		const double km = chart_row_km(state->chart, vehicle->place)[next];
		if (vehicle->battery_km - km - state->places[next].home_km < vehicle->reserve_km)
			break;
		state->now_h = vehicle->ready_h + patience_h;
		state_send(state, id, next);
		state->now_h = now_h;
		patience_h = world->scenario->patience_h * UNANSWERED_PATIENCE;
	}
	if (vehicle->ready_h <= now_h)
		vehicle->ready_h = now_h + state->hold_h;
	if (vehicle->place >= state->depot_count)
		state->places[vehicle->place].visitor = id;
}

/* A real vehicle may have drifted from its place, and pays for the way back. */
static double adrift_km(const struct world *world, const struct vehicle_status *status)
{
	if (status->activity == ACTIVITY_TRAVEL)
		return 0;
	return position_distance_km(world->scenario->frame, status->position,
	                            world->scenario->places[status->place].position);
}

static bool is_unheard_at_sea(const struct world *world, const struct vehicle_status *status)
{
	return status->out_of_contact && (status->activity == ACTIVITY_TRAVEL ||
	                                  scenario_is_node(world->scenario, status->place));
}

static void build_vehicle(struct state *state, const struct world *world, vehicle_id id)
{
	const struct vehicle *hull = &world->scenario->vehicles[id];
	const struct vehicle_status *status = &world->vehicles[id];
	const double worst = 1 + world->scenario->sea.energy_noise_pct / 100;
	struct state_vehicle *vehicle = &state->vehicles[id];

	*vehicle = (struct state_vehicle){
	    .place = status->place,
	    /* One that is overdue is expected soon, not at once. */
	    .ready_h =
	        status->until_h > state->now_h ? status->until_h : state->now_h + SHORTEST_REVISIT_H,
	    .battery_km =
	        fmax(0, (status->battery_km - status->doubt_km) / worst - adrift_km(world, status)),
	    .load_kbytes = status->load_kbytes,
	    .recalled = status->recalled,
	    .speed_kmh = vehicle_speed_kmh(hull),
	    .range_km = vehicle_range_km(hull) / worst,
	    .reserve_km = vehicle_range_km(hull) * hull->reserve_pct / 100 / worst,
	    .recharge_h = hull->recharge_h,
	    .storage_kbytes = hull->storage_kbytes,
	};

	if (present_vehicle_is_down(status)) {
		vehicle->ready_h = INFINITY;
	} else if (is_unheard_at_sea(world, status)) {
		reckon_unheard(state, world, id);
	} else if (status->activity == ACTIVITY_TRAVEL) {
		state_arrive(state, id, status->left_km);
	} else if (status->activity == ACTIVITY_ORDERED && status->order.place >= 0) {
		state_send(state, id, status->order.place);
	} else if (status->activity == ACTIVITY_DOCKING ||
	           (status->owes_epoch && status->since_h == state->now_h)) {
		vehicle->ready_h = state->now_h;
		vehicle->must_charge = present_depot_works(world, status->place);
	} else if (status->activity == ACTIVITY_QUEUE || status->activity == ACTIVITY_CHARGE) {
		keep_booking(state, id, status);
	} else {
		if (status->activity == ACTIVITY_ORDERED)
			vehicle->ready_h = state->now_h + status->order.hold_h;
		else if (status->activity == ACTIVITY_WAITING)
			vehicle->ready_h = state->now_h + (status->out_of_contact ? state->hold_h : 0);
		if (status->place >= state->depot_count)
			state->places[status->place].visitor = id;
	}
	if (status->recalled && vehicle->place < state->depot_count &&
	    !state->places[vehicle->place].out_of_service)
		vehicle->ready_h = INFINITY;
}

void state_build(struct state *state, const struct world *world, const struct chart *chart,
                 double now_h)
{
	const struct scenario *scenario = world->scenario;

	*state = (struct state){
	    .chart = chart,
	    .now_h = now_h,
	    .depot_count = scenario->depot_count,
	    .place_count = scenario->place_count,
	    .vehicle_count = scenario->vehicle_count,
	    .vehicles = NEW_ARRAY(struct state_vehicle, scenario->vehicle_count),
	    .places = NEW_ARRAY(struct state_place, scenario->place_count),
	};
	build_depots(state, world);
	build_nodes(state, world);
	for (vehicle_id vehicle = 0; vehicle < state->vehicle_count; vehicle++)
		build_vehicle(state, world, vehicle);
}
