#ifndef SHOAL_PLAN_SAVINGS_PREVIEW_H
#define SHOAL_PLAN_SAVINGS_PREVIEW_H

#include "shoal/plan/savings/pilot.h"

/* A look ahead: one vehicle makes a given move, and then the whole fleet flies its fixed routes. */
struct preview {
	const struct pilot *pilot;
	const struct state *state;
	const struct route *routes;
	vehicle_id vehicle;
	double span_h;
};

/* The span comes out shorter if it holds too many epochs. If `sorties` is not NULL, each vehicle
 * that is between two sorties and begins its next within the span has it written there. */
struct foresight preview_foresee(const struct preview *preview, struct move move,
                                 struct route sorties[]);

#endif
