#ifndef SHOAL_PLAN_FLEET_BASE_POLICY_H
#define SHOAL_PLAN_FLEET_BASE_POLICY_H

#include "shoal/plan/fleet/flight.h"

/* How much a node calls for a vehicle that leaves a place at a time: what waits there, beside the
 * time that the trip takes. It is 0 if the vehicle cannot serve the node. */
float base_policy_appeal(const struct flight *flight, const struct hull *hull, place_id from,
                         float leave_h, place_id node);

/* Where a member goes once its itinerary has run out: the node with the most appeal among those
 * that will soon need a visit, or NO_PLACE to go home and wait. */
place_id base_policy_choose(const struct flight *flight, const struct member *member);

#endif
