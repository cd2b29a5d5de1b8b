/* Derives the horizon and the prices from the scenario's own scales, so that nobody tunes them. */

#include "shoal/plan/fleet/outlook.h"

#include "shoal/base/memory.h"

#include <math.h>

#define NEVER_H 1e9

/* The horizon is some rounds of the field and a cycle of the battery, but at most so many cycles.
 * It is cut down to what a route can hold, though not so far that a node is out of sight. */
#define HORIZON_ROUNDS 1.2
#define OVERLOADED_ROUNDS 1.6
#define HORIZON_CYCLES 8.0
#define HORIZON_STOPS 64.0
#define HORIZON_CROSSINGS 4.0
#define HORIZON_HOLDS 64.0

/* What an hour at the horizon counts for. In a fleet that is overloaded it counts in full, for the
 * losses that are foreseen there do come. */
#define LAST_WEIGHT 0.2

/* The share of its time at sea that the field needs, where a fleet begins to be overloaded and
 * where it is wholly so. */
#define BUSY_LOAD 0.7
#define FULL_LOAD 0.95

/* The share of the time between visits that is kept in hand if it comes cheaply. */
#define MARGIN_SHARE 0.35

/* Prices of an hour, beside an hour of a typical node's data. */
#define LATE_PRICE 0.15
#define LEAST_LOSS_PRICE 0.1
#define SEA_PRICE 0.004

/* The figures of a typical node and vehicle. */
struct scales {
	double rate_kbytes_per_h, period_h, leg_km, priority, least_priority;
	double farthest_km;  /* from a node to its nearest depot or vehicle, whichever is further */
	double visits_per_h; /* that the whole field needs */
	double speed_kmh, endurance_h, cycle_h;
	int nodes, vehicles;
};

static int compare_doubles(const void *left, const void *right)
{
	const double a = *(const double *)left, b = *(const double *)right;

	return (a > b) - (a < b);
}

/* Of the positive values, which it sorts to the end; `fallback` if there are none. */
static double median(double values[], int count, double fallback)
{
	int first = 0;

	qsort(values, count, sizeof *values, compare_doubles);
	while (first < count && values[first] <= 0)
		first++;
	return first < count ? values[(first + count) / 2] : fallback;
}

static double fill_h(const struct state_place *node)
{
	return node->rate_kbytes_per_h * NEVER_H > node->buffer_kbytes
	           ? node->buffer_kbytes / node->rate_kbytes_per_h
	           : NEVER_H;
}

static double remoteness_km(const struct state *state, place_id node)
{
	const double *km = chart_row_km(state->chart, node);
	double nearest_km = INFINITY;

	for (const struct state_vehicle *vehicle = state->vehicles;
	     vehicle < state->vehicles + state->vehicle_count; vehicle++) {
		if (km[vehicle->place] < nearest_km && !isinf(vehicle->ready_h))
			nearest_km = km[vehicle->place];
	}
	return fmax(nearest_km, state->places[node].home_km);
}

static void measure_nodes(struct scales *scales, const struct state *state,
                          const struct neighbours *neighbours)
{
	double *rates = NEW_ARRAY(double, state->place_count);
	double *periods = NEW_ARRAY(double, state->place_count);
	double priorities = 0, legs_km = 0, buffers_kbytes = 0;

	scales->least_priority = INFINITY;
	for (place_id place = state->depot_count; place < state->place_count; place++) {
		const struct state_place *node = &state->places[place];
		const struct neighbours *near = &neighbours[place];
		const double period_h = fmin(fill_h(node), node->revisit_h);

		if (node->out_of_service)
			continue;
		rates[scales->nodes] = node->rate_kbytes_per_h;
		periods[scales->nodes++] = period_h;
		scales->visits_per_h += 1 / period_h;
		scales->farthest_km = fmax(scales->farthest_km, remoteness_km(state, place));
		priorities += node->priority;
		buffers_kbytes += node->buffer_kbytes;
		if (node->priority > 0)
			scales->least_priority = fmin(scales->least_priority, node->priority);
		if (near->node_count > 0)
			legs_km += chart_row_km(state->chart, place)[near->nodes[near->node_count > 1]];
	}
	const int nodes = scales->nodes > 0 ? scales->nodes : 1;
	scales->period_h = median(periods, scales->nodes, 24);
	scales->rate_kbytes_per_h = median(
	    rates, scales->nodes, buffers_kbytes > 0 ? buffers_kbytes / nodes / scales->period_h : 1);
	scales->leg_km = legs_km / nodes;
	scales->priority = priorities / nodes;
	if (isinf(scales->least_priority))
		scales->least_priority = 1;
	free(rates);
	free(periods);
}

static void measure_vehicles(struct scales *scales, const struct state *state)
{
	for (vehicle_id id = 0; id < state->vehicle_count; id++) {
		const struct state_vehicle *vehicle = &state->vehicles[id];

		scales->vehicles += !isinf(vehicle->ready_h) && !vehicle->recalled;
		scales->speed_kmh += vehicle->speed_kmh / state->vehicle_count;
		scales->endurance_h += vehicle->range_km / vehicle->speed_kmh / state->vehicle_count;
		scales->cycle_h +=
		    (vehicle->range_km / vehicle->speed_kmh + vehicle->recharge_h) / state->vehicle_count;
	}
	if (scales->vehicles == 0)
		scales->vehicles = 1;
}

/* From 0 for a fleet with time to spare, to 1 for one that must lose data. */
static double measure_overload(const struct scales *scales, double leg_h)
{
	const double vehicles_at_sea = scales->vehicles * scales->endurance_h / scales->cycle_h;
	const double load = scales->visits_per_h * leg_h / vehicles_at_sea;

	return fmin(fmax((load - BUSY_LOAD) / (FULL_LOAD - BUSY_LOAD), 0), 1);
}

static void choose_terms(struct outlook *outlook, const struct scales *scales, double least_hold_h)
{
	const double leg_h = fmax(scales->leg_km / scales->speed_kmh, SHORTEST_REVISIT_H);
	const double stop_h = fmax(leg_h, scales->vehicles / fmax(scales->visits_per_h, 1 / NEVER_H));
	const double overload = measure_overload(scales, leg_h);
	const double rounds = HORIZON_ROUNDS + overload * (OVERLOADED_ROUNDS - HORIZON_ROUNDS);
	const double wanted_h =
	    fmin(rounds * scales->period_h + scales->cycle_h, HORIZON_CYCLES * scales->cycle_h);
	const double filled_h = fmin(wanted_h, HORIZON_STOPS * stop_h);
	const double horizon_h =
	    fmin(wanted_h, fmax(filled_h, HORIZON_CROSSINGS * scales->farthest_km / scales->speed_kmh));

	outlook->unit_kbytes = scales->rate_kbytes_per_h;
	outlook->horizon_h = (float)horizon_h;
	outlook->fading = (struct fading){(float)((1 - overload) * (1 - LAST_WEIGHT) / horizon_h),
	                                  outlook->horizon_h};
	outlook->hold_h = (float)fmax(least_hold_h, round(horizon_h / HORIZON_HOLDS * 60) / 60);
	outlook->leg_h = (float)leg_h;
	outlook->sea_price = (float)(SEA_PRICE * scales->least_priority);
	outlook->stop_price = (float)(SEA_PRICE * scales->least_priority * leg_h / 8);
	outlook->work_price = (float)fmax(scales->priority, scales->least_priority);
	outlook->lead_h = (float)fmax(0, 2 * scales->nodes * leg_h / scales->vehicles - filled_h / 2);
}

static struct deadline_terms deadline_terms(const struct outlook *outlook, double price,
                                            double period_h)
{
	const double margin_h =
	    fmin(fmin(MARGIN_SHARE * period_h, outlook->horizon_h) + outlook->lead_h, period_h);

	return (struct deadline_terms){(float)price, (float)fmax(margin_h, SHORTEST_REVISIT_H)};
}

static void build_node(struct outlook *outlook, const struct state *state, place_id place)
{
	const struct state_place *node = &state->places[place];
	const double period_h = fill_h(node), revisit_h = fmin(node->revisit_h, NEVER_H);
	const double buffer = node->buffer_kbytes / outlook->unit_kbytes, rate = buffer / period_h;
	const double worth = node->out_of_service ? 0 : node->priority;
	const double full_h = node->as_of_h + period_h * (1 - node->level_kbytes / node->buffer_kbytes);
	const double busy_h =
	    fmax(node->visited_h + SHORTEST_REVISIT_H,
	         node->visitor == NO_VEHICLE ? state->now_h : state->vehicles[node->visitor].ready_h);
	struct site *site = &outlook->sites[place];

	site->berth = place;
	site->buffer = (float)buffer;
	site->rate = (float)rate;
	site->hours_per_unit = (float)(period_h / buffer);
	site->revisit_h = (float)revisit_h;
	site->full = deadline_terms(
	    outlook, period_h < NEVER_H ? worth * fmax(rate, LEAST_LOSS_PRICE) : 0, period_h);
	site->due = deadline_terms(outlook, worth * LATE_PRICE, revisit_h);
	outlook->spells[place] = (struct spell){
	    .full_h = (float)fmax(0, full_h - state->now_h),
	    .due_h = (float)fmax(0, node->visited_h + revisit_h - state->now_h),
	    .busy_h = (float)(busy_h - state->now_h),
	    .end_h = outlook->horizon_h,
	};
}

static void build_depot(struct outlook *outlook, const struct state *state, place_id place)
{
	const struct state_place *depot = &state->places[place];
	struct site *site = &outlook->sites[place];

	site->berth = state->place_count + depot->first_dock;
	site->docks = depot->docks;
	for (int dock = 0; dock < depot->docks; dock++)
		outlook->spells[site->berth + dock] = (struct spell){
		    .due_h = INFINITY,
		    .busy_h = (float)(state->dock_free_h[depot->first_dock + dock] - state->now_h),
		    .end_h = outlook->horizon_h,
		};
}

static place_id find_home(const struct state *state, place_id place)
{
	const double *km = chart_row_km(state->chart, place);
	place_id home = NO_PLACE;

	if (place < state->depot_count && !state->places[place].out_of_service)
		return place;
	for (place_id depot = 0; depot < state->depot_count; depot++)
		if (!state->places[depot].out_of_service && (home == NO_PLACE || km[depot] < km[home]))
			home = depot;
	return home;
}

static void build_vehicle(struct outlook *outlook, const struct state *state, vehicle_id id)
{
	const struct state_vehicle *vehicle = &state->vehicles[id];
	const double room_kbytes = vehicle->storage_kbytes - vehicle->load_kbytes;

	outlook->hulls[id] = (struct hull){
	    .hours_per_km = (float)(1 / vehicle->speed_kmh),
	    .range_km = (float)vehicle->range_km,
	    .reserve_km = (float)vehicle->reserve_km,
	    .charge_h_per_km = (float)(vehicle->recharge_h / vehicle->range_km),
	    .storage = (float)(vehicle->storage_kbytes / outlook->unit_kbytes),
	    .recalled = vehicle->recalled,
	};
	outlook->footings[id] = (struct footing){
	    .place = vehicle->place,
	    .ready_h = vehicle->ready_h > state->now_h ? (float)(vehicle->ready_h - state->now_h) : 0,
	    .battery_km = (float)vehicle->battery_km,
	    .room = room_kbytes < FULL_WITHIN_KBYTES ? 0 : (float)(room_kbytes / outlook->unit_kbytes),
	    .must_charge = vehicle->must_charge,
	};
}

void outlook_build(struct outlook *outlook, const struct state *state,
                   const struct neighbours *neighbours, enum simd simd)
{
	struct scales scales = {0};

	*outlook = (struct outlook){
	    .neighbours = neighbours,
	    .simd = simd,
	    .depot_count = state->depot_count,
	    .place_count = state->place_count,
	    .vehicle_count = state->vehicle_count,
	    .berth_count = state->place_count + state->dock_count,
	    .sites = simd_zeroed(state->place_count, sizeof(struct site)),
	    .spells = NEW_ARRAY(struct spell, state->place_count + state->dock_count),
	    .hulls = NEW_ARRAY(struct hull, state->vehicle_count),
	    .footings = NEW_ARRAY(struct footing, state->vehicle_count),
	};
	measure_nodes(&scales, state, neighbours);
	measure_vehicles(&scales, state);
	choose_terms(outlook, &scales, state->hold_h);

	for (place_id place = 0; place < state->place_count; place++) {
		const struct state_place *known = &state->places[place];

		outlook->sites[place] = (struct site){
		    .km = chart_row_km(state->chart, place),
		    .home_km = known->out_of_service ? INFINITY : (float)known->home_km,
		    .home = find_home(state, place),
		};
		if (place < state->depot_count)
			build_depot(outlook, state, place);
		else
			build_node(outlook, state, place);
	}
	for (vehicle_id vehicle = 0; vehicle < state->vehicle_count; vehicle++)
		build_vehicle(outlook, state, vehicle);
}

void outlook_free(struct outlook *outlook)
{
	free(outlook->sites);
	free(outlook->spells);
	free(outlook->hulls);
	free(outlook->footings);
}
