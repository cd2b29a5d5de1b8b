#ifndef SHOAL_PLAN_FLEET_REVISION_H
#define SHOAL_PLAN_FLEET_REVISION_H

#include "shoal/base/random.h"
#include "shoal/plan/fleet/flight.h"

/* The stops that a member has not flown yet. NO_PLACE follows them. */
struct stretch {
	const stop_id *stops;
	int count;
	double excess_h; /* see revision_excess_h() */
};

/* A small change to what one or two members will fly from now on. */
struct revision {
	int count;
	int members[2];
	struct itinerary ahead[2];
};

/* How much longer a member takes over some stops than over as many typical legs. */
double revision_excess_h(const struct flight *flight, int member, const stop_id stops[]);

/* Draws a revision that changes the very next stop of the member whose turn it is. Returns false if
 * it finds none worth a trial. `flown` holds what each member has flown so far. */
bool revision_draw(struct revision *revision, const struct flight *flight,
                   const struct stretch ahead[], const struct itinerary flown[],
                   struct random *random);

#endif
