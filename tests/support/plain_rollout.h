#ifndef TESTS_SUPPORT_PLAIN_ROLLOUT_H
#define TESTS_SUPPORT_PLAIN_ROLLOUT_H

#include "shoal/plan/planner.h"

/* Algorithm 1 by plain enumeration, as the paper describes it: the tests' reference and the
 * benchmarks' baseline. It answers as planner_propose() does for `rollout` and `greedy`. */
void plain_propose(const struct plan_request *request, struct proposal *proposal);

/* The CPU seconds of one plain epoch, as the mean over a scenario's first `epochs`. */
double plain_epoch_s(const struct scenario *scenario, int epochs);

#endif
