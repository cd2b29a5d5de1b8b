#ifndef SHOAL_PLAN_SAVINGS_SURVEY_H
#define SHOAL_PLAN_SAVINGS_SURVEY_H

#include "shoal/model/state.h"

#include <stdatomic.h>

/* The part of a state that fixed routes depend on. It leaves out all that changes from one
 * decision to the next, so equal surveys can share one layout. */

/* What a place asks of the fleet. */
struct need {
	place_id depot;           /* its sector: the nearest depot; NO_PLACE if it is out of service */
	double rate_kbytes_per_h; /* rounded up, so that an estimate can drift and change nothing */
	double buffer_kbytes, revisit_h, priority;
};

/* What a vehicle can do. */
struct ability {
	bool active;
	vehicle_id kind; /* the first vehicle that it could swap duties with */
	double range_km; /* less the reserve */
	double storage_kbytes;
	double pace_kmh; /* its speed, counting the time that it takes to recharge */
	bool *reaches;   /* for each depot, whether it can get there, charging on the way */

	/* For each depot, found when first needed. Only the first vehicle of a kind has these. */
	_Atomic(struct way *) *ways_to;
};

struct survey {
	const struct chart *chart;
	int depot_count, place_count, vehicle_count;
	struct need *needs;
	struct ability *abilities;
};

struct survey survey_take(const struct state *state);
void survey_free(struct survey *survey);
bool survey_equal(const struct survey *a, const struct survey *b);

/* The round trip to a node from its depot. */
double survey_round_trip_km(const struct survey *survey, place_id node);

/* The next depot on an active vehicle's shortest way between two, or NO_PLACE if it has none. */
place_id survey_next_hop(const struct survey *survey, vehicle_id vehicle, place_id from,
                         place_id to);

#endif
