#include "shoal/model/state.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

void state_clone(struct state *clone, const struct state *state)
{
	*clone = *state;
	clone->vehicles = CLONE_ARRAY(state->vehicles, state->vehicle_count);
	clone->places = CLONE_ARRAY(state->places, state->place_count);
	clone->dock_free_h = CLONE_ARRAY(state->dock_free_h, state->dock_count);
}

void state_free(struct state *state)
{
	free(state->vehicles);
	free(state->places);
	free(state->dock_free_h);
	*state = (struct state){0};
}

void state_copy(struct state *to, const struct state *from)
{
	to->now_h = from->now_h;
	memcpy(to->vehicles, from->vehicles, from->vehicle_count * sizeof *from->vehicles);
	memcpy(to->places, from->places, from->place_count * sizeof *from->places);
	memcpy(to->dock_free_h, from->dock_free_h, from->dock_count * sizeof *from->dock_free_h);
}

/* Vehicles that reach a depot together queue lowest battery first (5). */
static bool queues_before(const struct state_vehicle *a, const struct state_vehicle *b)
{
	return a->must_charge && b->must_charge && a->place == b->place && a->ready_h == b->ready_h &&
	       a->battery_km < b->battery_km;
}

vehicle_id state_next_vehicle(const struct state *state)
{
	const struct state_vehicle *vehicles = state->vehicles;
	vehicle_id next = 0;

	for (vehicle_id id = 1; id < state->vehicle_count; id++)
		if (vehicles[id].ready_h < vehicles[next].ready_h ||
		    queues_before(&vehicles[id], &vehicles[next]))
			next = id;
	return isinf(vehicles[next].ready_h) ? NO_VEHICLE : next;
}

double state_level_kbytes(const struct state_place *node, double at_h)
{
	return fmin(node->level_kbytes + node->rate_kbytes_per_h * (at_h - node->as_of_h),
	            node->buffer_kbytes);
}

double state_arrive(struct state *state, vehicle_id vehicle, double flown_km)
{
	struct state_vehicle *self = &state->vehicles[vehicle];
	struct state_place *place = &state->places[self->place];

	self->battery_km = fmax(0, self->battery_km - flown_km); /* (8b) */
	if (self->place < state->depot_count) {
		self->must_charge = !place->out_of_service;
		if (self->must_charge)
			self->load_kbytes = 0; /* (7b) */
		return 0;
	}

	place->visitor = vehicle;
	if (place->out_of_service)
		return 0;
	const double arrival_h = fmax(self->ready_h, place->as_of_h);
	const double level_kbytes = state_level_kbytes(place, arrival_h);
	const double taken_kbytes = fmin(level_kbytes, self->storage_kbytes - self->load_kbytes);
	self->load_kbytes += taken_kbytes;                 /* (7c) */
	place->level_kbytes = level_kbytes - taken_kbytes; /* (9) */
	place->as_of_h = place->visited_h = arrival_h;     /* (10), read as the arrival */
	return taken_kbytes;
}

double state_send(struct state *state, vehicle_id vehicle, place_id place)
{
	struct state_vehicle *self = &state->vehicles[vehicle];
	const double km = chart_row_km(state->chart, self->place)[place];

	if (state->places[self->place].visitor == vehicle)
		state->places[self->place].visitor = NO_VEHICLE;
	self->place = place;
	self->ready_h = state->now_h + km / self->speed_kmh; /* (6b) */
	return state_arrive(state, vehicle, km);
}

void state_charge(struct state *state, vehicle_id vehicle)
{
	struct state_vehicle *self = &state->vehicles[vehicle];
	const struct state_place *depot = &state->places[self->place];
	double *docks = &state->dock_free_h[depot->first_dock], *first_free = docks;

	for (int dock = 1; dock < depot->docks; dock++)
		if (docks[dock] < *first_free)
			first_free = &docks[dock];
	*first_free = fmax(*first_free, state->now_h) +
	              self->recharge_h * (1 - self->battery_km / self->range_km); /* (5), (6c) */
	self->ready_h = self->recalled ? INFINITY : *first_free;
	self->battery_km = self->range_km; /* (8c) */
	self->must_charge = false;
}

void state_hold(struct state *state, vehicle_id vehicle, double hold_h)
{
	state->vehicles[vehicle].ready_h = state->now_h + hold_h;
}
