#include "shoal/model/present.h"

#include "shoal/base/units.h"

#include <math.h>

struct place_status present_place(const struct world *world, place_id place, double now_h)
{
	struct place_status node = world->places[place];

	if (!scenario_is_node(world->scenario, place) || now_h <= node.as_of_h)
		return node;
	if (!node.failed) {
		const double buffer_kbytes = world->scenario->places[place].buffer_kbytes;
		const double new_kbytes = node.rate_kbytes_per_h * (now_h - node.as_of_h);

		node.generated_kbytes += new_kbytes;
		node.lost_kbytes += fmax(0, node.level_kbytes + new_kbytes - buffer_kbytes);
		node.level_kbytes = fmin(node.level_kbytes + new_kbytes, buffer_kbytes);
		node.late_h += fmax(0, now_h - fmax(node.as_of_h, present_due_h(world, place)));
	}
	node.as_of_h = now_h;
	return node;
}

static double share_done(double from_h, double until_h, double now_h)
{
	return now_h >= until_h ? 1 : (now_h - from_h) / (until_h - from_h);
}

struct vehicle_status present_vehicle(const struct world *world, vehicle_id vehicle, double now_h)
{
	const struct scenario *scenario = world->scenario;
	struct vehicle_status status = world->vehicles[vehicle];

	if (now_h <= status.as_of_h)
		return status;

	const double share = share_done(status.as_of_h, status.until_h, now_h);
	if (status.activity == ACTIVITY_TRAVEL) {
		const double flown_km = status.left_km * share;

		status.doubt_km += flown_km * scenario->sea.energy_noise_pct / 100;
		status.position = position_between(scenario->frame, status.position,
		                                   scenario->places[status.place].position, share);
		status.left_km -= flown_km;
		status.travelled_km += flown_km;
		status.energy_km += fmin(flown_km, status.battery_km);
		status.battery_km = fmax(0, status.battery_km - flown_km);
	} else if (status.activity == ACTIVITY_CHARGE) {
		const double range_km = vehicle_range_km(&scenario->vehicles[vehicle]);

		status.battery_km = range_km - (range_km - status.battery_km) * (1 - share);
		status.doubt_km *= 1 - share;
	}
	status.as_of_h = now_h;
	return status;
}

struct totals present_totals(const struct world *world, double now_h)
{
	const struct scenario *scenario = world->scenario;
	struct totals totals = {
	    .delivered_kbytes = world->delivered_kbytes,
	    .sunk_kbytes = world->sunk_kbytes,
	    .stranded = world->stranded,
	};

	for (place_id place = scenario->depot_count; place < scenario->place_count; place++) {
		const struct place_status node = present_place(world, place, now_h);

		totals.generated_kbytes += node.generated_kbytes;
		totals.buffered_kbytes += node.level_kbytes;
		totals.collected_kbytes += node.collected_kbytes;
		totals.lost_kbytes += node.lost_kbytes;
		totals.late_node_h += node.late_h;
	}
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++) {
		const struct vehicle_status status = present_vehicle(world, vehicle, now_h);

		totals.aboard_kbytes += status.load_kbytes;
		totals.travelled_km += status.travelled_km;
		totals.charges_used += status.energy_km / vehicle_range_km(&scenario->vehicles[vehicle]);
	}
	return totals;
}

double present_full_h(const struct world *world, place_id node)
{
	const struct place_status *status = &world->places[node];
	const double room_kbytes = world->scenario->places[node].buffer_kbytes - status->level_kbytes;

	if (status->failed || status->rate_kbytes_per_h <= 0)
		return INFINITY;
	return status->as_of_h + room_kbytes / status->rate_kbytes_per_h;
}

double present_due_h(const struct world *world, place_id node)
{
	const struct place_status *status = &world->places[node];

	return status->failed ? INFINITY : status->visited_h + world->scenario->places[node].revisit_h;
}

double present_round_h(const struct world *world, place_id node)
{
	const struct place *spec = &world->scenario->places[node];
	const struct place_status *status = &world->places[node];

	if (status->failed || status->rate_kbytes_per_h <= 0)
		return spec->revisit_h;
	return fmin(spec->revisit_h, spec->buffer_kbytes / status->rate_kbytes_per_h);
}

bool present_vehicle_is_down(const struct vehicle_status *vehicle)
{
	return vehicle->activity == ACTIVITY_FAILED || vehicle->activity == ACTIVITY_STRANDED;
}

vehicle_id present_visitor(const struct world *world, place_id node)
{
	for (vehicle_id vehicle = 0; vehicle < world->scenario->vehicle_count; vehicle++) {
		const struct vehicle_status *status = &world->vehicles[vehicle];
		const bool leaving = status->activity == ACTIVITY_ORDERED && status->order.place >= 0;

		if (!present_vehicle_is_down(status) &&
		    (leaving ? status->order.place : status->place) == node)
			return vehicle;
	}
	return NO_VEHICLE;
}

bool present_depot_works(const struct world *world, place_id depot)
{
	return scenario_is_depot(world->scenario, depot) && !world->places[depot].failed &&
	       world->places[depot].docks > 0;
}

place_id present_nearest_depot(const struct world *world, struct position position)
{
	const struct scenario *scenario = world->scenario;
	place_id nearest = NO_PLACE;
	double nearest_km = INFINITY;

	for (place_id depot = 0; depot < scenario->depot_count; depot++) {
		if (!present_depot_works(world, depot))
			continue;
		const double km =
		    position_distance_km(scenario->frame, position, scenario->places[depot].position);
		if (km < nearest_km) {
			nearest = depot;
			nearest_km = km;
		}
	}
	return nearest;
}

static double dock_free_h(const struct world *world, vehicle_id asking, int dock, double now_h)
{
	double free_h = now_h;

	for (vehicle_id other = 0; other < world->scenario->vehicle_count; other++) {
		const struct vehicle_status *status = &world->vehicles[other];

		if (other != asking && status->place == world->vehicles[asking].place &&
		    status->dock == dock)
			free_h = fmax(free_h, status->until_h);
	}
	return free_h;
}

struct booking present_booking(const struct world *world, vehicle_id vehicle, double now_h)
{
	const struct vehicle *hull = &world->scenario->vehicles[vehicle];
	const struct vehicle_status *status = &world->vehicles[vehicle];
	struct booking booking = {.charge_h = dock_free_h(world, vehicle, 0, now_h)};

	for (int dock = 1; dock < world->places[status->place].docks && booking.charge_h > now_h;
	     dock++) {
		const double free_h = dock_free_h(world, vehicle, dock, now_h);

		if (free_h < booking.charge_h)
			booking = (struct booking){dock, free_h, 0};
	}
	booking.until_h = booking.charge_h +
	                  hull->recharge_h * fmax(0, 1 - status->battery_km / vehicle_range_km(hull));
	return booking;
}
