#include "shoal/plan/fleet/itinerary.h"

#include <assert.h>
#include <string.h>

static_assert(MAX_PLACES <= INT16_MAX, "a place must fit a stop_id");

void itinerary_add_all(struct itinerary *itinerary, const stop_id stops[], int count)
{
	if (count > ROUTE_STOPS - itinerary->count)
		count = ROUTE_STOPS - itinerary->count;
	if (count <= 0)
		return;
	memcpy(&itinerary->stops[itinerary->count], stops, count * sizeof *stops);
	itinerary->count += count;
	itinerary->stops[itinerary->count] = NO_PLACE;
}

int itinerary_find(const stop_id stops[], int count, place_id stop)
{
	for (int i = 0; i < count; i++)
		if (stops[i] == stop)
			return i;
	return -1;
}

void itinerary_trim(struct itinerary *itinerary)
{
	while (itinerary->count > 0 && itinerary->stops[itinerary->count - 1] == PLACE_HOLD)
		itinerary->stops[--itinerary->count] = NO_PLACE;
}

void itinerary_from_route(struct itinerary *itinerary, const struct route *route, int place_count)
{
	itinerary_clear(itinerary);
	for (int i = 0; i < route->count && i < ROUTE_STOPS; i++) {
		const place_id stop = route->stops[i];

		if (stop == PLACE_HOLD || (stop >= 0 && stop < place_count))
			itinerary_add(itinerary, stop);
	}
}

void itinerary_to_route(const struct itinerary *itinerary, struct route *route)
{
	*route = (struct route){.count = itinerary->count};
	for (int i = 0; i < itinerary->count; i++)
		route->stops[i] = itinerary->stops[i];
	if (route->count == 0)
		route->stops[route->count++] = PLACE_HOLD;
}
