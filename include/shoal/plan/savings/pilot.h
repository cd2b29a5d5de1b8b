#ifndef SHOAL_PLAN_SAVINGS_PILOT_H
#define SHOAL_PLAN_SAVINGS_PILOT_H

#include "shoal/model/proposal.h"
#include "shoal/plan/savings/layout.h"

/* Flies a layout. At a depot a vehicle takes the tour of its district that has waited longest; at
 * sea it finishes the route that it has, whoever planned it, and skips what is not safe. */
struct pilot {
	const struct layout *layout;
	int *district_of; /* for each vehicle */
};

struct move {
	place_id place; /* or PLACE_HOLD */
	double hold_h;
};

/* Posts each vehicle to a district, moving as few as it can. */
struct pilot pilot_new(const struct layout *layout, const struct state *state,
                       const struct route routes[]);
void pilot_free(struct pilot *pilot);

/* The safe move of a vehicle that is ready. Its route becomes the sortie that begins with it. */
struct move pilot_steer(const struct pilot *pilot, const struct state *state, vehicle_id vehicle,
                        struct route *route);

/* Whether a vehicle is at a depot that works or bound for one, and so between two sorties. */
bool pilot_is_home(const struct state *state, vehicle_id vehicle);

#endif
