#ifndef SHOAL_PLAN_SAVINGS_LAYOUT_H
#define SHOAL_PLAN_SAVINGS_LAYOUT_H

#include "shoal/plan/savings.h"
#include "shoal/plan/savings/districts.h"

/* The fixed routes: a pure function of the survey. Zero is no layout yet. */
struct layout {
	struct survey survey;
	struct districts districts;
	struct tours tours;
	int *first_tour; /* district D has those from first_tour[D] up to first_tour[D + 1] */
};

/* Draws the layout again if the state's survey is no longer the one that it was drawn for. */
void layout_update(struct layout *layout, const struct state *state);
void layout_free(struct layout *layout);

#endif
