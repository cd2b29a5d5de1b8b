#ifndef SHOAL_PLAN_ROLLOUT_ARREARS_H
#define SHOAL_PLAN_ROLLOUT_ARREARS_H

#include "shoal/plan/rollout/reward.h"

#include <math.h>
#include <stddef.h>

/* A cost that each node runs up at a steady pace from its onset until its next visit: data lost
 * once it is full, or hours late once it is due. The paper sums it over all nodes for every action;
 * this keeps the field's pace up to date, and looks at nodes only when an onset is near. */

struct onset {
	double at_h, pace;
};

struct arrears {
	int running;          /* the nodes whose onset is before now */
	double pace;          /* of those together */
	double quiet_until_h; /* no onset is before this, but those running and those near */
	struct onset *near;   /* in the order of their nodes */
	int near_count;
};

/* What the field runs up until a time that is no later than quiet_until_h. */
static inline double arrears_until(const struct arrears *arrears, double now_h, double until_h)
{
	double cost = arrears->pace * (until_h - now_h);

	for (int i = 0; i < arrears->near_count; i++)
		cost += arrears->near[i].pace * hours_past(until_h, arrears->near[i].at_h);
	return cost;
}

/* Moves on to that time, and returns the same. */
static inline double arrears_advance(struct arrears *arrears, double now_h, double until_h)
{
	const double cost = arrears_until(arrears, now_h, until_h);

	for (int i = 0; i < arrears->near_count; i++) {
		const struct onset *onset = &arrears->near[i];

		if (onset->at_h < until_h) {
			arrears->running++;
			arrears->pace += onset->pace;
		} else {
			arrears->quiet_until_h = least(arrears->quiet_until_h, onset->at_h);
		}
	}
	arrears->near_count = 0;
	return cost;
}

/* Notes that a visit has put off a node's onset until `next_h`. */
static inline void arrears_settle(struct arrears *arrears, double now_h, struct onset settled,
                                  double next_h)
{
	const bool was_running = settled.at_h < now_h;

	arrears->running -= was_running;
	/* What rounding leaves over must not pass for a loss. */
	arrears->pace = (arrears->pace - settled.pace * was_running) * (arrears->running > 0);
	arrears->quiet_until_h = least(arrears->quiet_until_h, next_h);
}

#endif
