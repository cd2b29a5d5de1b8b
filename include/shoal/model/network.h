#ifndef SHOAL_MODEL_NETWORK_H
#define SHOAL_MODEL_NETWORK_H

#include "shoal/model/scenario.h"

/* The acoustic graph: two places within the scenario's range_km hear each other. Every depot has
 * its own line to the fusion centre, and every node relays. */

enum {
	CUT_OFF = -1,
};

struct network_place {
	int hops;       /* to a depot: 0 at a depot, CUT_OFF if there is no way */
	place_id relay; /* the next place on that way, or NO_PLACE */
	double hop_km;  /* to the relay */
	int part;       /* places that are cut off together share a number from 1; otherwise 0 */
};

struct network {
	struct network_place *places;
	int place_count;
	int part_count; /* of the parts that are cut off */
};

/* Routes take the fewest hops, then the shortest first hop. `silent`, which may be NULL, marks the
 * places that have failed: they are CUT_OFF, in no part. */
void network_build(struct network *network, const struct scenario *scenario, const bool silent[]);
void network_free(struct network *network);

/* The shortest hop that would join a part to the rest. */
struct network_gap {
	place_id inside, outside;
	double km;
};

struct network_gap network_gap(const struct network *network, const struct scenario *scenario,
                               int part);

#endif
