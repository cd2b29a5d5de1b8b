#ifndef SHOAL_PLAN_SAVINGS_H
#define SHOAL_PLAN_SAVINGS_H

#include "shoal/model/scenario.h"

/* The fixed routes that the policy `savings` flies: the paper's figure 2. */

/* From a depot, through its nodes in order, and back, on one charge and one storage load. */
struct tour {
	place_id depot;
	place_id *nodes;
	int node_count;
	double length_km;
	double load_kbytes; /* what it expects to bring home */
	int district;       /* from 0; the vehicles of a district fly its tours in turn */
	int crew;           /* how many vehicles that is */
};

struct tours {
	struct tour *items;
	int count;
};

/* The tours for a scenario's starting state. A node that no vehicle can serve is on none. */
struct tours savings_tours(const struct scenario *scenario);
void tours_free(struct tours *tours);

#endif
