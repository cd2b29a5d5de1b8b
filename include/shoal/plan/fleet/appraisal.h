#ifndef SHOAL_PLAN_FLEET_APPRAISAL_H
#define SHOAL_PLAN_FLEET_APPRAISAL_H

#include "shoal/plan/fleet/search.h"

/* Scores every candidate by the best plan that can be made to begin with it, sharing the iterations
 * evenly among them. Sets the proposal's `best` and its routes. */
void appraise_candidates(const struct search *search, int iterations, struct proposal *proposal);

#endif
