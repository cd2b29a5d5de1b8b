#ifndef SHOAL_PLAN_FLEET_ITINERARY_H
#define SHOAL_PLAN_FLEET_ITINERARY_H

#include "shoal/model/proposal.h"

#include <stdint.h>

/* A place, PLACE_HOLD, or NO_PLACE for the end of an itinerary. */
typedef int16_t stop_id;

/* A route in the form that the search works on. NO_PLACE follows its last stop. */
struct itinerary {
	int count;
	stop_id stops[ROUTE_STOPS + 1];
};

static inline void itinerary_clear(struct itinerary *itinerary)
{
	itinerary->count = 0;
	itinerary->stops[0] = NO_PLACE;
}

/* These drop what there is no room for. */
static inline void itinerary_add(struct itinerary *itinerary, place_id stop)
{
	if (itinerary->count < ROUTE_STOPS) {
		itinerary->stops[itinerary->count++] = (stop_id)stop;
		itinerary->stops[itinerary->count] = NO_PLACE;
	}
}

void itinerary_add_all(struct itinerary *itinerary, const stop_id stops[], int count);

/* The first index of a stop, or -1. */
int itinerary_find(const stop_id stops[], int count, place_id stop);

/* A vehicle with no stops left waits anyway, so holds at the end say nothing. */
void itinerary_trim(struct itinerary *itinerary);

/* Leaves out whatever is not one of `place_count` places or a hold. */
void itinerary_from_route(struct itinerary *itinerary, const struct route *route, int place_count);

/* A vehicle with nothing to do gets a single hold: an empty route is one not yet planned. */
void itinerary_to_route(const struct itinerary *itinerary, struct route *route);

#endif
