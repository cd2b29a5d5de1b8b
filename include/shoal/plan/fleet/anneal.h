#ifndef SHOAL_PLAN_FLEET_ANNEAL_H
#define SHOAL_PLAN_FLEET_ANNEAL_H

#include "shoal/base/random.h"
#include "shoal/plan/fleet/flight.h"

#include <stdatomic.h>

struct annealing {
	int iterations;
	double heat;           /* the first temperature, as a cost; it falls to zero */
	float from_h, reach_h; /* only stops that begin before this are changed */
	bool pinned; /* the first member's first stop stays, and is flown with flight_open() */
	struct random random;
	const atomic_bool *cancel; /* may be NULL */
};

/* Improves the itineraries of a squad's flight, and leaves them as they would be flown. */
void anneal(struct flight *flight, struct itinerary itineraries[], struct annealing annealing);

#endif
