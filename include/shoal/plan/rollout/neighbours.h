#ifndef SHOAL_PLAN_ROLLOUT_NEIGHBOURS_H
#define SHOAL_PLAN_ROLLOUT_NEIGHBOURS_H

#include "shoal/model/chart.h"

/* A block of places, as seen from one place. */
struct neighbour {
	place_id first;
	float need_km; /* with less battery than this, (2g) rules out every node in it */
};

/* For each place, the blocks by rising need, and then an entry that needs INFINITY. */
struct neighbours {
	struct neighbour *lists;
	int list_length;
};

void neighbours_init(struct neighbours *neighbours, const struct chart *chart, int depot_count);
void neighbours_free(struct neighbours *neighbours);

static inline const struct neighbour *neighbours_of(const struct neighbours *neighbours,
                                                    place_id place)
{
	return &neighbours->lists[place * neighbours->list_length];
}

#endif
