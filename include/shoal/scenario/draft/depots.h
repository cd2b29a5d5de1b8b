#ifndef SHOAL_SCENARIO_DRAFT_DEPOTS_H
#define SHOAL_SCENARIO_DRAFT_DEPOTS_H

#include "shoal/model/scenario.h"

/* Proposing depots for vehicles that can fly `usable_km` on a charge. */

struct sites {
	struct position *items; /* for the caller to free */
	int count;
};

/* Few sites, such that every node is well within a round trip of one. */
struct sites depots_cover(const struct place nodes[], int node_count, double usable_km);

/* Adds sites across the narrowest gaps, until at most `most_groups` groups are left that no
 * vehicle can cross between. Stops once there are more than `most_sites`. */
void depots_bridge(struct sites *sites, double usable_km, int most_groups, int most_sites);

/* Gives the same number, from 0, to the depots that a vehicle can hop between. Returns how many
 * groups there are. */
int depots_group(const struct place depots[], int count, double usable_km, int groups[]);

#endif
