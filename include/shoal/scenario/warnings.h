#ifndef SHOAL_SCENARIO_WARNINGS_H
#define SHOAL_SCENARIO_WARNINGS_H

#include "shoal/base/error.h"
#include "shoal/model/scenario.h"

/* What is valid in a scenario but cannot work. */

struct warning {
	place_id place;  /* what it is about: a place, */
	const char *key; /* or else a key of the top level */
	struct error text;
};

struct warnings {
	struct warning *items; /* for the caller to free */
	int count;
};

struct warnings scenario_warnings(const struct scenario *scenario);

/* How far a vehicle may plan to fly on one charge. */
double vehicle_usable_km(const struct vehicle *vehicle, const struct sea *sea);

/* Its mean speed if it does nothing but fly and charge. */
double vehicle_sustained_kmh(const struct vehicle *vehicle);

/* How long a node's buffer takes to fill from empty, or INFINITY. */
double node_fill_h(const struct place *node);

/* With its bursts. */
double node_kbytes_per_h(const struct place *node);

#endif
