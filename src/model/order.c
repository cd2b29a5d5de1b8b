#include "shoal/model/order.h"

#include <string.h>

const char *const order_status_names[] = {"none", "sent", "delivered", "failed", NULL};

void stops_pass(struct stops *stops, place_id place)
{
	int passed = 0;

	while (passed < stops->count)
		if (stops->places[passed++] == place)
			break;
	stops->count -= passed;
	memmove(stops->places, stops->places + passed, stops->count * sizeof *stops->places);
}
