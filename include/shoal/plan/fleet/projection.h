#ifndef SHOAL_PLAN_FLEET_PROJECTION_H
#define SHOAL_PLAN_FLEET_PROJECTION_H

#include "shoal/plan/fleet/flight.h"

/* What a plan comes to by the horizon, in the outlook's units. */
struct yield {
	double cost;
	double collected, lost, late_h;
};

/* The rollout of a plan for the whole fleet. It is the judge of every change to the plan, and the
 * fixed background against which a squad looks for one. */
struct projection {
	struct itinerary *itineraries; /* as flown, one for each vehicle */
	struct call *calls;
	int call_count;
	struct yield yield;
};

/* `first` is the vehicle that decides now. Those marked in `extend`, which may be NULL, follow the
 * base policy past the end of their itineraries. */
void projection_make(struct projection *projection, const struct outlook *outlook,
                     const struct itinerary itineraries[], vehicle_id first, const bool extend[]);
void projection_free(struct projection *projection);

/* What a squad's itineraries yield, beside its doing nothing. If `opening_cost` is given, the first
 * stop is flown with flight_open(), and that step's cost is stored there. */
struct yield projection_of_squad(struct flight *flight, const struct itinerary itineraries[],
                                 double *opening_cost);

#endif
