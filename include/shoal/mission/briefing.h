#ifndef SHOAL_MISSION_BRIEFING_H
#define SHOAL_MISSION_BRIEFING_H

#include "shoal/journal/fold.h"
#include "shoal/plan/planner.h"

/* What the planner is told about an epoch: a copy, so that the fold may move on meanwhile. */
struct briefing {
	struct state state;
	struct route *routes;
	struct plan_request request;
};

/* The fold must stand just after the record that opened the epoch. */
void briefing_take(struct briefing *briefing, const struct fold *fold, const struct chart *chart,
                   bool thorough);
void briefing_free(struct briefing *briefing);

void briefing_plan(const struct briefing *briefing, struct planner *planner,
                   struct proposal *proposal);

#endif
