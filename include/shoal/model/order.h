#ifndef SHOAL_MODEL_ORDER_H
#define SHOAL_MODEL_ORDER_H

#include "shoal/model/scenario.h"

enum {
	ORDER_STOPS = 8,
	NO_ORDER = -1,
};

/* A vehicle that has left one stop without getting a call through, and is not answered at the next,
 * waits there for only this share of its patience. */
#define UNANSWERED_PATIENCE 0.25

/* The next few stops of one vehicle. */
struct stops {
	int count;
	place_id places[ORDER_STOPS];
};

/* What a vehicle is told. If it hears nothing more, it flies `then` and ends at `safe_depot`. */
struct order {
	int id; /* the epoch that decided it */
	vehicle_id vehicle;
	place_id place; /* or PLACE_HOLD */
	double hold_h;
	struct stops then;
	place_id safe_depot; /* NO_PLACE if none is in range */
};

enum order_status {
	ORDER_NONE,
	ORDER_SENT,
	ORDER_DELIVERED,
	ORDER_FAILED,
};

extern const char *const order_status_names[];

/* Drops the stops up to and including `place`, or all of them if it is not there. */
void stops_pass(struct stops *stops, place_id place);

#endif
