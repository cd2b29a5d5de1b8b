#ifndef SHOAL_PLAN_FLEET_ANNEAL_H
#define SHOAL_PLAN_FLEET_ANNEAL_H

#include "shoal/base/random.h"
#include "shoal/plan/fleet/flight.h"

#include <stdatomic.h>

struct annealing {
	int iterations;
	double heat;           /* the first temperature, as a cost; it falls to zero */
	float from_h, until_h; /* a revision begins at an epoch between these */
	bool pinned; /* the first member's first stop stays, and is flown with flight_open() */
	struct random random;
	const atomic_bool *cancel; /* may be NULL */
};

/* Improves the itineraries of a squad's flight, and leaves them as they would be flown. Returns
 * whether it found better ones. */
bool anneal(struct flight *flight, struct itinerary itineraries[], struct annealing annealing);

#endif
