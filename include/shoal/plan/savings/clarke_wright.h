#ifndef SHOAL_PLAN_SAVINGS_CLARKE_WRIGHT_H
#define SHOAL_PLAN_SAVINGS_CLARKE_WRIGHT_H

#include "shoal/model/chart.h"
#include "shoal/model/proposal.h"
#include "shoal/plan/savings.h"

enum {
	TOUR_NODES = ROUTE_STOPS - 2, /* a route also has room for a hold and a depot */
};

/* Nodes to be served from one depot by vehicles of one kind. */
struct routing {
	const struct chart *chart;
	place_id depot;
	const place_id *nodes;
	int node_count;
	const double *demand_kbytes; /* for each place; more than the storage counts as a full load */
	double range_km, storage_kbytes;
};

/* Adds the tours of the parallel savings method (Clarke and Wright, Operations Research 12, 1964).
 * A node too far for a round trip is left out. */
void clarke_wright(const struct routing *routing, struct tours *tours);

#endif
