#ifndef SHOAL_PLAN_POLICY_H
#define SHOAL_PLAN_POLICY_H

#include "shoal/plan/planner.h"
#include "shoal/plan/pool.h"

#include <math.h>

/* A later candidate wins only by more than 0.001; or, where scores are so large that rounding
 * alone would come to that, by more than a part in 10^12. */
#define SCORE_TIE 0.001
#define SCORE_TIE_SHARE 1e-12

/* A score beats the earlier scores that are below this. */
static inline double score_floor(double score)
{
	const double share = SCORE_TIE_SHARE * fabs(score);

	return score - (share > SCORE_TIE ? share : SCORE_TIE);
}

/* A policy at work. Each one begins its own workspace with this. */
struct strategy {
	/* Gets the candidates with place, offered and takes_h set. Sets the rest of each, `best`, and
	 * the routes if it keeps any. It may offer a candidate that was merely allowed, and lengthen
	 * or shorten the hold. Those still not offered need scores only in a thorough request. */
	void (*score)(struct strategy *strategy, const struct plan_request *request,
	              struct proposal *proposal);
	void (*free)(struct strategy *strategy);
};

struct strategy *fleet_new(const struct chart *chart, struct pool *pool);
struct strategy *rollout_new(const struct chart *chart, struct pool *pool);
struct strategy *greedy_new(const struct chart *chart, struct pool *pool);
struct strategy *savings_new(const struct chart *chart, struct pool *pool);

/* Lists the safe choices: the form in which a strategy gets them. */
void policy_list_candidates(const struct plan_request *request, struct proposal *proposal);

/* The offered candidate with the highest score, or the first of those that tie. */
int policy_pick_best(const struct proposal *proposal);

#endif
