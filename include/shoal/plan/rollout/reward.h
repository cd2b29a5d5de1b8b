#ifndef SHOAL_PLAN_ROLLOUT_REWARD_H
#define SHOAL_PLAN_ROLLOUT_REWARD_H

#include "shoal/base/units.h"
#include "shoal/model/scenario.h"

/* What one epoch's action comes to. The target is the node that it sends a vehicle to, if any. */
struct yield {
	double taken_kbytes;
	double lost_kbytes;      /* at the target until the arrival, elsewhere until the next epoch */
	double late_h;           /* until the next epoch, but not at the target */
	double target_late_h;    /* until the arrival; no reward counts it */
	double target_overdue_h; /* how far the next epoch is past the time when the target was due */
};

/* Each is one instruction, where fmin() and fmax() are calls. */
static inline double least(double a, double b)
{
	return a < b ? a : b;
}

static inline double most(double a, double b)
{
	return a > b ? a : b;
}

static inline double hours_past(double at_h, double since_h)
{
	return at_h - least(at_h, since_h);
}

/* The paper's weights suit bits and hours. */
static inline double reward_for_data(const struct planner_settings *weights,
                                     const struct yield *yield)
{
	return BITS_PER_KBYTE * (yield->taken_kbytes - weights->loss_weight * yield->lost_kbytes);
}

/* R (4) */
static inline double reward_true(const struct planner_settings *weights, const struct yield *yield)
{
	return reward_for_data(weights, yield) - weights->revisit_weight * yield->late_h;
}

/* R_G of section 5 */
static inline double reward_greedy(const struct planner_settings *weights,
                                   const struct yield *yield)
{
	return reward_for_data(weights, yield) + weights->revisit_weight * yield->target_overdue_h;
}

#endif
