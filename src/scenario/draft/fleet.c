#include "shoal/scenario/draft/fleet.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/scenario/draft/depots.h"
#include "shoal/scenario/keys.h"
#include "shoal/scenario/space.h"
#include "shoal/scenario/warnings.h"

#include <math.h>

#define USUAL_RATE_BPS 10
#define SHORTEST_PERIOD_H 48
#define LONGEST_WISHED_H 168
#define MOST_NODES_PER_VEHICLE 25.0
#define FEWEST_NODES_PER_VEHICLE 4.0
#define BUFFERS_ABOARD 10

/* The estimate of the work is rough, and a plan needs slack. */
#define MARGIN 2.0

/* A depot and the nodes nearest to it. */
struct district {
	double round_km;   /* to visit each node once */
	double demand_kmh; /* to visit each in time */
	int node_count, vehicle_count;
};

struct sizing {
	struct draft *draft;
	struct scenario *scenario;
	double usable_km, sustained_kmh;
	place_id *home; /* of each node */
	double *home_km;
	double *visit_km; /* each node's share of its district's round */
	struct district *districts;

	/* Districts share vehicles only if there are too few for each to have its own. */
	int *zones;
	int zone_count;
};

static void find_homes(struct sizing *sizing, const struct point points[])
{
	const struct scenario *scenario = sizing->scenario;

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		place_id home = 0;

		for (place_id depot = 1; depot < scenario->depot_count; depot++)
			if (space_squared_km(points[node], points[depot]) <
			    space_squared_km(points[node], points[home]))
				home = depot;
		sizing->home[node] = home;
		sizing->home_km[node] = scenario_distance_km(scenario, home, node);
		sizing->visit_km[node] = NAN;
	}
}

/* A tour by nearest neighbours. The farther out a node is, the more of each charge goes on getting
 * there, up to a trip of its own. */
static void tour_district(struct sizing *sizing, const struct point points[], place_id depot)
{
	const struct scenario *scenario = sizing->scenario;

	for (place_id at = depot, next;; at = next) {
		next = NO_PLACE;
		for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
			if (sizing->home[node] == depot && isnan(sizing->visit_km[node]) &&
			    (next == NO_PLACE || space_squared_km(points[at], points[node]) <
			                             space_squared_km(points[at], points[next])))
				next = node;
		if (next == NO_PLACE)
			return;

		const double trip_km = 2 * sizing->home_km[next];
		const double working_share = fmax(1 - 0.75 * trip_km / sizing->usable_km, 0.1);
		const double hop_km = at == depot ? trip_km : scenario_distance_km(scenario, at, next);
		sizing->visit_km[next] =
		    trip_km > sizing->usable_km ? 0 : fmin(trip_km, hop_km / working_share);
		sizing->districts[depot].round_km += sizing->visit_km[next];
		sizing->districts[depot].node_count += trip_km <= sizing->usable_km;
	}
}

/* With fewer vehicles than depots, a round includes the hops between them. */
static void share_districts(struct sizing *sizing)
{
	const struct scenario *scenario = sizing->scenario;

	sizing->zone_count =
	    depots_group(scenario->places, scenario->depot_count, sizing->usable_km, sizing->zones);
	for (place_id depot = 0; depot < scenario->depot_count; depot++) {
		double hop_km = INFINITY;

		for (place_id other = 0; other < scenario->depot_count; other++)
			if (other != depot && sizing->zones[other] == sizing->zones[depot])
				hop_km =
				    fmin(hop_km, sqrt(space_squared_km(
				                     space_point(FRAME_WGS84, scenario->places[depot].position),
				                     space_point(FRAME_WGS84, scenario->places[other].position))));
		sizing->districts[depot].round_km += isinf(hop_km) ? 0 : 2 * hop_km;
	}
}

static void survey(struct sizing *sizing)
{
	const struct scenario *scenario = sizing->scenario;
	struct point *points = NEW_ARRAY(struct point, scenario->place_count);
	const int wanted = sizing->draft->given.vehicle_count;
	int manned = 0;

	for (place_id place = 0; place < scenario->place_count; place++)
		points[place] = space_point(FRAME_WGS84, scenario->places[place].position);
	find_homes(sizing, points);
	for (place_id depot = 0; depot < scenario->depot_count; depot++) {
		tour_district(sizing, points, depot);
		manned += sizing->districts[depot].node_count > 0;
		sizing->zones[depot] = sizing->zone_count++;
	}
	if (wanted > 0 && wanted < manned)
		share_districts(sizing);
	free(points);
}

/* The districts summed by zone. */
static struct district *sum_zones(const struct sizing *sizing)
{
	struct district *zones = NEW_ARRAY(struct district, sizing->zone_count);

	for (place_id depot = 0; depot < sizing->scenario->depot_count; depot++) {
		struct district *zone = &zones[sizing->zones[depot]];

		zone->round_km += sizing->districts[depot].round_km;
		zone->demand_kmh += sizing->districts[depot].demand_kmh;
		zone->node_count += sizing->districts[depot].node_count;
		zone->vehicle_count += sizing->districts[depot].vehicle_count;
	}
	return zones;
}

static bool is_needier(const struct district *a, const struct district *b)
{
	const bool a_waits = a->node_count > 0 && a->vehicle_count == 0;
	const bool b_waits = b->node_count > 0 && b->vehicle_count == 0;

	if (a_waits || b_waits)
		return a_waits && (!b_waits || a->node_count > b->node_count);
	return a->demand_kmh / fmax(a->vehicle_count, 1) > b->demand_kmh / fmax(b->vehicle_count, 1);
}

/* One at a time, to the zone and then the depot that needs one most. */
static void deal_vehicles(struct sizing *sizing, int count)
{
	struct district *districts = sizing->districts;

	for (place_id depot = 0; depot < sizing->scenario->depot_count; depot++)
		districts[depot].vehicle_count = 0;

	struct district *zones = sum_zones(sizing);
	for (int i = 0; i < count; i++) {
		int zone = 0;
		place_id start = NO_PLACE;

		for (int other = 1; other < sizing->zone_count; other++)
			zone = is_needier(&zones[other], &zones[zone]) ? other : zone;
		for (place_id depot = 0; depot < sizing->scenario->depot_count; depot++)
			if (sizing->zones[depot] == zone &&
			    (start == NO_PLACE || is_needier(&districts[depot], &districts[start])))
				start = depot;
		zones[zone].vehicle_count++;
		districts[start].vehicle_count++;
	}
	free(zones);
}

/* The time, in whole days, in which a fleet of the given or of a modest size goes round. */
static double easy_period_h(struct sizing *sizing)
{
	const struct vehicle *vehicle = &sizing->draft->vehicle;
	double period_h = SHORTEST_PERIOD_H, modest = 0;

	for (place_id depot = 0; depot < sizing->scenario->depot_count; depot++) {
		struct district *district = &sizing->districts[depot];
		const double for_a_week =
		    MARGIN * district->round_km / (LONGEST_WISHED_H * sizing->sustained_kmh);

		district->demand_kmh = district->round_km;
		modest += ceil(fmax(district->node_count / MOST_NODES_PER_VEHICLE,
		                    fmin(for_a_week, district->node_count / FEWEST_NODES_PER_VEHICLE)));
	}
	deal_vehicles(sizing, sizing->draft->given.vehicle_count
	                          ? sizing->draft->given.vehicle_count
	                          : (int)fmin(fmax(modest, 1), MAX_VEHICLES));

	struct district *zones = sum_zones(sizing);
	for (int zone = 0; zone < sizing->zone_count; zone++)
		if (zones[zone].vehicle_count > 0)
			period_h = fmax(period_h, MARGIN * zones[zone].round_km /
			                              (zones[zone].vehicle_count * sizing->sustained_kmh));
	for (place_id node = sizing->scenario->depot_count; node < sizing->scenario->place_count;
	     node++)
		period_h =
		    fmax(period_h, MARGIN * fmin(2 * sizing->home_km[node], vehicle_range_km(vehicle)) /
		                       sizing->sustained_kmh);
	free(zones);
	return fmin(24 * ceil(period_h / 24), NO_REVISIT_H);
}

/* To two digits, within the key's range; `direction` is ceil or floor. */
static double tidy(double value, double (*direction)(double), const struct key keys[],
                   const char *name)
{
	const struct key *key = key_find(keys, name);
	const double scale = pow(10, floor(log10(fmax(value, 1e-9))) - 1);
	char digits[32];

	snprintf(digits, sizeof digits, "%.3g", direction(value / scale) * scale);
	return fmin(fmax(strtod(digits, NULL), key->least), key->most);
}

static void complete(double *value, double usual)
{
	*value = isnan(*value) ? usual : *value;
}

static void size_nodes(struct sizing *sizing, double period_h)
{
	struct scenario *scenario = sizing->scenario;
	struct place *usual = &sizing->draft->node, *nodes = scenario->places + scenario->depot_count;
	const int count = scenario->place_count - scenario->depot_count;
	double rate_bps = USUAL_RATE_BPS, fastest_bps = 0;

	complete(&usual->revisit_h, period_h);
	for (struct place *node = nodes; node < nodes + count; node++) {
		complete(&node->revisit_h, usual->revisit_h);
		complete(&node->buffer_kbytes, usual->buffer_kbytes);
		if (isnan(node->rate_bps))
			rate_bps = fmin(rate_bps, node->buffer_kbytes / (KBYTES_PER_H_PER_BPS * period_h));
	}
	complete(&usual->rate_bps, tidy(rate_bps, floor, node_keys, "rate_bps"));
	for (struct place *node = nodes; node < nodes + count; node++) {
		complete(&node->rate_bps, usual->rate_bps);
		if (isnan(node->buffer_kbytes))
			fastest_bps = fmax(fastest_bps, node->rate_bps);
	}
	complete(&usual->buffer_kbytes,
	         tidy((fastest_bps > 0 ? fastest_bps : USUAL_RATE_BPS) * KBYTES_PER_H_PER_BPS *
	                  fmax(period_h, usual->revisit_h),
	              ceil, node_keys, "buffer_kbytes"));
	for (struct place *node = nodes; node < nodes + count; node++) {
		complete(&node->buffer_kbytes, usual->buffer_kbytes);
		complete(&node->priority, usual->priority);
	}
	scenario->revisit_h = usual->revisit_h;
}

/* Returns the vehicles that it takes. */
static int weigh_demand(struct sizing *sizing)
{
	const struct scenario *scenario = sizing->scenario;
	double needed = 0;

	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		sizing->districts[depot].demand_kmh = 0;
	for (place_id id = scenario->depot_count; id < scenario->place_count; id++) {
		const struct place *node = &scenario->places[id];
		const double carrying_kmh = 2 * sizing->home_km[id] * node_kbytes_per_h(node) /
		                            sizing->draft->given.vehicle.storage_kbytes;

		if (sizing->visit_km[id] > 0)
			sizing->districts[sizing->home[id]].demand_kmh +=
			    fmax(sizing->visit_km[id] / fmin(node_fill_h(node), node->revisit_h), carrying_kmh);
	}
	for (place_id depot = 0; depot < scenario->depot_count; depot++) {
		const struct district *district = &sizing->districts[depot];

		needed += fmin(fmax(ceil(MARGIN * district->demand_kmh / sizing->sustained_kmh), 1),
		               district->node_count);
	}
	return (int)fmin(fmax(needed, 1), MAX_VEHICLES);
}

static void launch(struct sizing *sizing, int count)
{
	struct scenario *scenario = sizing->scenario;
	struct vehicle *vehicle = &sizing->draft->vehicle;
	double largest_kbytes = 0, buffers = BUFFERS_ABOARD;

	deal_vehicles(sizing, count);
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		largest_kbytes = fmax(largest_kbytes, scenario->places[node].buffer_kbytes);
	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		buffers = fmax(buffers, sizing->districts[depot].node_count /
		                            fmax(sizing->districts[depot].vehicle_count, 1));
	complete(&vehicle->storage_kbytes,
	         tidy(buffers * largest_kbytes, ceil, vehicle_keys, "storage_kbytes"));

	const double docked_share = vehicle->recharge_h / (vehicle->endurance_h + vehicle->recharge_h);
	RESIZE_ARRAY(scenario->vehicles, count);
	for (place_id depot = 0; depot < scenario->depot_count; depot++) {
		const int based = sizing->districts[depot].vehicle_count;

		if (scenario->places[depot].docks == 0)
			scenario->places[depot].docks =
			    (int)fmax(fmin(ceil(MARGIN * docked_share * based), based), 1);
		for (int i = 0; i < based; i++) {
			scenario->vehicles[scenario->vehicle_count] = *vehicle;
			scenario->vehicles[scenario->vehicle_count++].start = depot;
		}
	}
}

void draft_size_fleet(struct draft *draft)
{
	struct scenario *scenario = draft->scenario;
	struct sizing sizing = {
	    .draft = draft,
	    .scenario = scenario,
	    .usable_km = vehicle_usable_km(&draft->vehicle, &scenario->sea),
	    .sustained_kmh = vehicle_sustained_kmh(&draft->vehicle),
	    .home = NEW_ARRAY(place_id, scenario->place_count),
	    .home_km = NEW_ARRAY(double, scenario->place_count),
	    .visit_km = NEW_ARRAY(double, scenario->place_count),
	    .districts = NEW_ARRAY(struct district, scenario->depot_count),
	    .zones = NEW_ARRAY(int, scenario->depot_count),
	};

	survey(&sizing);
	size_nodes(&sizing, easy_period_h(&sizing));

	const int needed = weigh_demand(&sizing);
	launch(&sizing, draft->given.vehicle_count ? draft->given.vehicle_count : needed);
	free(sizing.home);
	free(sizing.home_km);
	free(sizing.visit_km);
	free(sizing.districts);
	free(sizing.zones);
}
