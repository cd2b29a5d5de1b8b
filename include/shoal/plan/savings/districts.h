#ifndef SHOAL_PLAN_SAVINGS_DISTRICTS_H
#define SHOAL_PLAN_SAVINGS_DISTRICTS_H

#include "shoal/plan/savings/survey.h"

/* Shares out the fleet by load. A district is one depot's sector with a crew of vehicles, or
 * several sectors where they do not each earn a vehicle. */

enum {
	NO_DISTRICT = -1,
};

struct district {
	place_id *nodes; /* those that some vehicle of the fleet could serve */
	int node_count;
	double tours_km;
	double ferry_km; /* between its depots, in one round */
	int crew;
	double pace_kmh; /* of the whole crew */
	double range_km; /* the crew's longest */
};

struct districts {
	struct district *items;
	int count;
	int *of_depot; /* each of these may be NO_DISTRICT */
	int *of_vehicle;
};

struct districts districts_draw(const struct survey *survey);
void districts_free(struct districts *districts);

/* The time between two visits to each of its nodes; INFINITY with no crew. */
double district_round_h(const struct district *district);

#endif
