#ifndef SHOAL_PLAN_FLEET_SEARCH_H
#define SHOAL_PLAN_FLEET_SEARCH_H

#include "shoal/plan/fleet/projection.h"
#include "shoal/plan/planner.h"
#include "shoal/plan/pool.h"

/* One decision's search for a better plan. */
struct search {
	const struct plan_request *request;
	const struct outlook *outlook;
	struct pool *pool;
	struct projection plan; /* the best so far */
};

/* Spends the iterations on a few squads at a time, among them that of the vehicle that decides. */
void search_improve(struct search *search, int iterations);

/* The vehicle that decides, and then those whose plans come nearest to its own. */
struct squad search_own_squad(const struct search *search);

/* A flight for a squad, against the rest of the plan; also copies out the squad's itineraries. */
struct flight *search_new_flight(const struct search *search, const struct squad *squad,
                                 struct itinerary itineraries[]);

/* The random numbers for one piece of the work, whichever thread does it. */
struct random search_random(const struct search *search, int piece);

bool search_is_cancelled(const struct search *search);

#endif
