#ifndef SHOAL_PLAN_FLEET_LEDGER_H
#define SHOAL_PLAN_FLEET_LEDGER_H

#include "shoal/plan/simd.h"

/* What visits are worth. A node has two deadlines: when its buffer fills, and when its revisit is
 * due. Each hour past one has a price, and so, at a rising share of it, has each hour of the
 * margin before it. A visit puts both deadlines back, and is worth what that saves until the end
 * of its spell. Those savings add up to the exact change in the field's cost, whatever other
 * visits follow, so a plan is priced without a look at the nodes that it leaves alone. */

enum {
	LEDGER_LINES = 16
};

/* An hour's weight falls evenly from 1 at the present, as far as the horizon: a loss foreseen far
 * ahead may never happen, and later searches have time to avert it. */
struct fading {
	float per_h, horizon_h;
};

struct deadline_terms {
	float price; /* of an hour past the deadline */
	float margin_h;
};

struct deadline_columns {
	float old_h[LEDGER_LINES], new_h[LEDGER_LINES];
	float price[LEDGER_LINES], margin_h[LEDGER_LINES];
};

/* Visits that are not priced yet, in columns so that they can be priced all at once. */
struct ledger {
	float at_h[LEDGER_LINES], end_h[LEDGER_LINES];
	struct deadline_columns full, due;
	struct fading fading;
	int count;
	enum simd simd;
};

/* Empties the ledger, and returns the change in cost that its visits make: zero or less. */
double ledger_settle(struct ledger *ledger);

/* What a deadline costs up to the horizon if nobody comes. */
double ledger_neglect(struct fading fading, struct deadline_terms terms, float deadline_h);

static inline float fading_weight(struct fading fading, float at_h)
{
	return 1 - fading.per_h * (at_h < fading.horizon_h ? at_h : fading.horizon_h);
}

#endif
