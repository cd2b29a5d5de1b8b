#ifndef SHOAL_PLAN_FLEET_NEIGHBOURS_H
#define SHOAL_PLAN_FLEET_NEIGHBOURS_H

#include "shoal/model/chart.h"
#include "shoal/plan/fleet/itinerary.h"

enum {
	NEAR_NODES = 24,
	NEAR_DEPOTS = 4,
};

/* The other places nearest to one place, the nearest first. */
struct neighbours {
	int node_count, depot_count;
	stop_id nodes[NEAR_NODES];
	stop_id depots[NEAR_DEPOTS];
};

/* One for each place. Release them with free(). */
struct neighbours *neighbours_new(const struct chart *chart, int depot_count);

#endif
