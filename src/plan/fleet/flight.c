/* The search spends nearly all its time here. */

#include "shoal/plan/fleet/flight.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

#define HOT static inline __attribute__((always_inline))

/* Waiting at sea uses no energy, but keeps data from its depot and the battery from its charger. */
#define HOLD_AT_SEA_SHARE 0.5F

HOT float later(float a_h, float b_h)
{
	return a_h > b_h ? a_h : b_h;
}

HOT float lesser(float a, float b)
{
	return a < b ? a : b;
}

/* Times that are not negative sort as their bits do. */
HOT uint64_t turn_key(float ready_h, int member)
{
	uint32_t bits;

	memcpy(&bits, &ready_h, sizeof bits);
	return (uint64_t)bits << 32 | (uint32_t)member;
}

HOT uint64_t post_turn(uint64_t turns[], int leaves, int member, float ready_h)
{
	uint64_t key = turn_key(ready_h, member);

	for (int at = leaves + member; at > 1; at /= 2) {
		turns[at] = key;
		key = turns[at ^ 1] < key ? turns[at ^ 1] : key;
	}
	turns[1] = key;
	return key;
}

HOT uint64_t sooner_turn(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* The same for a squad, whose keys are all that there is. */
HOT uint64_t post_squad_turn(uint64_t keys[SQUAD_MOST], int member, float ready_h)
{
	const uint64_t others =
	    sooner_turn(keys[member ^ 1], sooner_turn(keys[member ^ 2], keys[member ^ 3]));

	keys[member] = turn_key(ready_h, member);
	return sooner_turn(keys[member], others);
}

HOT void leave_footprint(struct flight *flight, struct spell *spell)
{
	*++flight->last_footprint = (struct footprint){spell, *spell};
}

HOT void retrace(struct flight *flight, struct footprint *mark)
{
	for (const struct footprint *print = flight->last_footprint; print > mark; print--)
		*print->spell = print->before;
	flight->last_footprint = mark;
}

/* Returns the time of arrival, or the horizon if that is sooner. */
HOT float travel(struct flight *flight, struct member *self, place_id to, float km)
{
	const struct outlook *outlook = flight->outlook;
	struct footing *footing = &self->footing;
	const float left_h = footing->ready_h;

	footing->place = to;
	self->row_km = outlook->sites[to].km;
	footing->battery_km -= km;
	footing->ready_h += km * self->hull->hours_per_km;

	const float at_h = lesser(footing->ready_h, outlook->horizon_h);
	flight->cost += fading_weight(outlook->fading, left_h) *
	                (outlook->sea_price * (at_h - left_h) + outlook->stop_price);
	return at_h;
}

HOT void enter_deadline(struct deadline_columns *columns, int line, struct deadline_terms terms,
                        float old_h, float new_h)
{
	columns->old_h[line] = old_h;
	columns->new_h[line] = new_h;
	columns->price[line] = terms.price;
	columns->margin_h[line] = terms.margin_h;
}

HOT void visit(struct flight *flight, struct member *self, place_id place, float km,
               struct spell *spell)
{
	const struct site *node = &flight->outlook->sites[place];
	const float at_h = travel(flight, self, place, km);
	const float full_h = later(spell->full_h, at_h);
	const float taken = lesser(node->buffer - node->rate * (full_h - at_h), self->footing.room);
	const struct spell left = {full_h + taken * node->hours_per_unit, at_h + node->revisit_h,
	                           at_h + (float)SHORTEST_REVISIT_H, spell->end_h};
	struct ledger *ledger = &flight->ledger;
	const int line = ledger->count++;

	ledger->at_h[line] = at_h;
	ledger->end_h[line] = spell->end_h;
	enter_deadline(&ledger->full, line, node->full, spell->full_h, left.full_h);
	enter_deadline(&ledger->due, line, node->due, spell->due_h, left.due_h);
	leave_footprint(flight, spell);
	*spell = left;
	self->footing.room -= taken;
	if (line == LEDGER_LINES - 1)
		flight->cost += ledger_settle(ledger);
}

HOT place_id dock(struct flight *flight, struct member *self, place_id depot)
{
	travel(flight, self, depot, (float)self->row_km[depot]);
	self->footing.room = self->hull->storage;
	self->footing.must_charge = true;
	return depot;
}

HOT void charge(struct flight *flight, struct member *self)
{
	struct footing *footing = &self->footing;
	const struct site *depot = &flight->outlook->sites[footing->place];
	struct spell *first_free = flight_spell(flight, depot->berth, footing->ready_h);
	float first_free_h = INFINITY;

	for (int berth = depot->berth; berth < depot->berth + depot->docks; berth++) {
		struct spell *spell = &flight->spells[flight->first_spell[berth]];
		float free_h = spell->busy_h;

		while (spell->end_h < footing->ready_h)
			free_h = later(free_h, (++spell)->busy_h);
		first_free = free_h < first_free_h ? spell : first_free;
		first_free_h = lesser(free_h, first_free_h);
	}
	footing->ready_h = later(footing->ready_h, first_free_h) +
	                   (self->hull->range_km - footing->battery_km) * self->hull->charge_h_per_km;
	footing->battery_km = self->hull->range_km;
	footing->must_charge = false;
	leave_footprint(flight, first_free);
	first_free->busy_h = footing->ready_h;
	/* It may keep a fixed vehicle waiting. */
	flight->cost += flight->outlook->work_price * later(0, footing->ready_h - first_free->due_h);
}

HOT place_id hold(struct flight *flight, struct member *self)
{
	const struct outlook *outlook = flight->outlook;
	struct footing *footing = &self->footing;

	if (outlook->sites[footing->place].home != footing->place)
		flight->cost += fading_weight(outlook->fading, footing->ready_h) * HOLD_AT_SEA_SHARE *
		                outlook->sea_price * outlook->hold_h;
	if (footing->place >= outlook->depot_count) {
		struct spell *spell = flight_spell(flight, footing->place, footing->ready_h);

		leave_footprint(flight, spell);
		spell->busy_h = footing->ready_h + outlook->hold_h;
	}
	footing->ready_h += outlook->hold_h;
	return PLACE_HOLD;
}

/* The nearest depot, unless the vehicle is there or cannot reach it. */
static place_id way_home(const struct outlook *outlook, const struct footing *footing)
{
	const struct site *here = &outlook->sites[footing->place];

	if (here->home == footing->place || here->home == NO_PLACE)
		return NO_PLACE;
	return here->km[here->home] <= footing->battery_km * 1.001 + 1e-3 ? here->home : NO_PLACE;
}

/* The depot to call at on the way to a stop that cannot be flown yet, or NO_PLACE to give it up. */
static place_id way_round(const struct outlook *outlook, const struct member *self, place_id stop)
{
	const struct site *here = &outlook->sites[self->footing.place], *there = &outlook->sites[stop];
	const double reach_km = self->footing.battery_km - self->hull->reserve_km;

	if (!outlook_serves(self->hull, there))
		return NO_PLACE;
	if (here->home != self->footing.place) {
		const place_id home = way_home(outlook, &self->footing);

		return home != NO_PLACE && here->km[there->home] <= reach_km &&
		               here->km[there->home] + there->home_km < here->km[home] + there->km[home]
		           ? there->home
		           : home;
	}

	place_id nearest = self->footing.place;
	for (place_id depot = 0; depot < outlook->depot_count; depot++)
		if (there->km[depot] < there->km[nearest] && here->km[depot] <= reach_km &&
		    outlook->sites[depot].home == depot)
			nearest = depot;
	return nearest == self->footing.place ? NO_PLACE : nearest;
}

HOT void sight_next_stop(struct member *self)
{
	self->next_km = (float)self->row_km[*self->next < 0 ? 0 : *self->next];
}

/* Returns the stop that it flew, or NO_PLACE if the vehicle has nothing left to do. */
HOT place_id fly_next_stop(struct flight *flight, struct member *self)
{
	const struct outlook *outlook = flight->outlook;
	const struct footing *footing = &self->footing;

	for (;; self->next++, sight_next_stop(self)) {
		const place_id stop = *self->next;

		if (stop < 0) {
			if (stop == PLACE_HOLD) {
				self->next++;
				return hold(flight, self);
			}
			const place_id home = way_home(outlook, footing);
			return home == NO_PLACE ? NO_PLACE : dock(flight, self, home);
		}
		if (stop == footing->place)
			continue;

		const float km = self->next_km;
		const bool in_range =
		    footing->battery_km - km - outlook->sites[stop].home_km >= self->hull->reserve_km;
		if (stop >= outlook->depot_count && in_range && footing->room > 0) {
			const float at_h = footing->ready_h + km * self->hull->hours_per_km;
			struct spell *spell = flight_spell(flight, stop, lesser(at_h, outlook->horizon_h));

			if (spell->busy_h > footing->ready_h)
				continue;
			self->next++;
			visit(flight, self, stop, km, spell);
			return stop;
		}

		const place_id depot =
		    stop < outlook->depot_count && in_range ? stop : way_round(outlook, self, stop);
		if (depot != NO_PLACE) {
			self->next += depot == stop;
			return dock(flight, self, depot);
		}
	}
}

int flight_turn(const struct flight *flight)
{
	const uint64_t key = flight->turns[1];

	return key < turn_key(flight->outlook->horizon_h, 0) ? (int)(uint32_t)key : NO_MEMBER;
}

place_id flight_step(struct flight *flight)
{
	const int turn = flight_turn(flight);
	struct member *self = &flight->members[turn];
	place_id stop = NO_PLACE;

	sight_next_stop(self);
	if (self->footing.must_charge)
		charge(flight, self);
	else if (self->stops_left-- <= 0)
		self->footing.ready_h = INFINITY;
	else if ((stop = fly_next_stop(flight, self)) == NO_PLACE) {
		/* Unlike a trial, it stays in the flight, for it may yet be given something to do. */
		const double cost = flight->cost;

		stop = hold(flight, self);
		flight->cost = cost;
	}
	post_turn(flight->turns, flight->leaves, turn, self->footing.ready_h);
	return stop;
}

place_id flight_open(struct flight *flight)
{
	const struct outlook *outlook = flight->outlook;
	struct member *self = &flight->members[0];
	const place_id stop = *self->next++;

	self->stops_left--;
	if (stop == PLACE_HOLD) {
		hold(flight, self);
	} else if (stop < outlook->depot_count) {
		dock(flight, self, stop);
	} else {
		const float km = (float)self->row_km[stop];
		const float at_h = self->footing.ready_h + km * self->hull->hours_per_km;

		visit(flight, self, stop, km, flight_spell(flight, stop, lesser(at_h, outlook->horizon_h)));
	}
	post_turn(flight->turns, flight->leaves, 0, self->footing.ready_h);
	return stop;
}

double flight_cost(struct flight *flight)
{
	return flight->cost += ledger_settle(&flight->ledger);
}

double flight_try(struct flight *flight, const stop_id *const ahead[])
{
	const uint64_t horizon = turn_key(flight->outlook->horizon_h, 0);
	const double cost_so_far = flight_cost(flight);
	struct footprint *mark = flight->last_footprint;
	struct member members[SQUAD_MOST];
	uint64_t turns[SQUAD_MOST];

	memcpy(turns, flight->turns + SQUAD_MOST, sizeof turns);
	for (int i = 0; i < flight->size; i++) {
		members[i] = flight->members[i];
		members[i].next = ahead[i];
		sight_next_stop(&members[i]);
	}
	for (uint64_t key = flight->turns[1]; key < horizon;) {
		const int turn = (int)(uint32_t)key;
		struct member *self = &members[turn];

		if (self->footing.must_charge)
			charge(flight, self);
		else if (self->stops_left-- <= 0 || fly_next_stop(flight, self) == NO_PLACE)
			self->footing.ready_h = INFINITY;
		key = post_squad_turn(turns, turn, self->footing.ready_h);
		sight_next_stop(self);
	}

	const double cost = flight_cost(flight);
	retrace(flight, mark);
	flight->cost = cost_so_far;
	return cost;
}

void flight_start(struct flight *flight, const struct itinerary itineraries[])
{
	const struct outlook *outlook = flight->outlook;

	retrace(flight, flight->footprints);
	flight->ledger.count = 0;
	flight->cost = 0;
	memset(flight->turns, 0xff, 2 * flight->leaves * sizeof *flight->turns);
	for (int i = 0; i < flight->size; i++) {
		const vehicle_id vehicle = flight->vehicles[i];

		flight->members[i] = (struct member){outlook->footings[vehicle],
		                                     ROUTE_STOPS,
		                                     itineraries[i].stops,
		                                     &outlook->hulls[vehicle],
		                                     outlook->sites[outlook->footings[vehicle].place].km,
		                                     0};
		post_turn(flight->turns, flight->leaves, i, outlook->footings[vehicle].ready_h);
	}
}

/* Each call by a vehicle outside the flight ends one spell of its berth and begins the next. */
static void cut_spells(struct flight *flight, const struct call calls[], int call_count)
{
	const struct outlook *outlook = flight->outlook;
	bool *flying = NEW_ARRAY(bool, outlook->vehicle_count);
	int *last = NEW_ARRAY(int, outlook->berth_count);

	for (int i = 0; i < flight->size; i++)
		flying[flight->vehicles[i]] = true;
	for (int i = 0; i < call_count; i++)
		last[calls[i].berth] += !flying[calls[i].vehicle];
	for (int berth = 0, first = 0; berth < outlook->berth_count; berth++) {
		const int cuts = last[berth];

		flight->first_spell[berth] = last[berth] = first;
		flight->spells[first] = outlook->spells[berth];
		first += cuts + 1;
	}
	for (int i = 0; i < call_count; i++) {
		const struct call *call = &calls[i];

		if (flying[call->vehicle])
			continue;
		struct spell *ended = &flight->spells[last[call->berth]++];

		ended->end_h = call->at_h;
		if (call->berth >= outlook->place_count)
			ended->due_h = call->start_h;
		ended[1] = call->left;
	}
	free(flying);
	free(last);
}

struct flight *flight_new(const struct outlook *outlook, const vehicle_id vehicles[], int size,
                          const struct call calls[], int call_count)
{
	struct flight *flight = simd_zeroed(1, sizeof *flight);

	flight->ledger.simd = outlook->simd;
	flight->ledger.fading = outlook->fading;
	flight->outlook = outlook;
	flight->size = size;
	flight->vehicles = CLONE_ARRAY(vehicles, size);
	flight->members = simd_zeroed(size, sizeof *flight->members);
	for (flight->leaves = SQUAD_MOST; flight->leaves < size;)
		flight->leaves *= 2;
	flight->turns = simd_zeroed(2 * flight->leaves, sizeof *flight->turns);
	flight->spells = simd_zeroed(outlook->berth_count + call_count, sizeof *flight->spells);
	flight->first_spell = NEW_ARRAY(int, outlook->berth_count);
	/* A stop leaves at most one footprint, and so may a charge that is already owed. */
	flight->footprints =
	    memory_resize(NULL, size * (ROUTE_STOPS + 1) + 1, sizeof *flight->footprints);
	flight->last_footprint = flight->footprints;
	cut_spells(flight, calls, call_count);
	return flight;
}

void flight_free(struct flight *flight)
{
	if (!flight)
		return;
	free(flight->vehicles);
	free(flight->members);
	free(flight->turns);
	free(flight->spells);
	free(flight->first_spell);
	free(flight->footprints);
	free(flight);
}
