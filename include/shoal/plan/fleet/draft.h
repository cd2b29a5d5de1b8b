#ifndef SHOAL_PLAN_FLEET_DRAFT_H
#define SHOAL_PLAN_FLEET_DRAFT_H

#include "shoal/plan/fleet/revision.h"

/* The random choices that a revision is made from. */

enum {
	NEARBY_STOPS = 12 /* how far along an itinerary a revision usually reaches */
};

/* A revision in the making. */
struct draft {
	struct revision *revision;
	const struct flight *flight;
	const struct outlook *outlook;
	const struct stretch *ahead;
	const struct itinerary *flown;
	struct random *random;
	int turn;
	const struct member *self;
	struct stretch own;
};

/* A stop in some member's stretch. */
struct spot {
	int member, index;
};

static inline int least(int a, int b)
{
	return a < b ? a : b;
}

/* In [0, count), with the low ones likelier. */
static inline int draw_low(struct draft *draft, int count)
{
	const int first = random_below(draft->random, count);

	return least(first, random_below(draft->random, count));
}

static inline bool one_in(struct draft *draft, int count)
{
	return random_below(draft->random, count) == 0;
}

/* A node near a place, or now and then one from anywhere. */
place_id draft_node(struct draft *draft, place_id near);

/* The most appealing of a few nodes near a place that are not in `except`, or NO_PLACE. */
place_id draft_appealing(struct draft *draft, place_id from, float leave_h, int tries,
                         const struct itinerary *except);

/* A node from anywhere that the plan leaves to overflow or fall overdue, or NO_PLACE. */
place_id draft_neglected(struct draft *draft);

/* A depot near the vehicle, or NO_PLACE. */
place_id draft_depot(struct draft *draft);

/* A planned stop at a place near the vehicle, in its own stretch or in another member's. */
bool draft_spot(struct draft *draft, bool own, struct spot *spot);

/* Where a run of stops makes the shortest detour, among a few indexes of a member's stretch. */
int draft_gap(struct draft *draft, int member, int from, place_id first, place_id last);

#endif
