#ifndef SHOAL_PLAN_PLANNER_H
#define SHOAL_PLAN_PLANNER_H

#include "shoal/model/proposal.h"
#include "shoal/model/state.h"

#include <stdatomic.h>

/* A proposal is a pure function of its request. Replay, resume and `verify --recompute` rest on
 * that, so a policy keeps only workspace and what it can derive from the chart. */
struct plan_request {
	const struct state *state;
	vehicle_id vehicle; /* ready at state->now_h, and not about to charge */
	int epoch;
	struct planner_settings settings;
	long long seed;
	const struct route *routes; /* one for each vehicle; possibly stale, or another policy's */
	bool thorough; /* also score the hold and the places that are merely allowed; this must change
	                  neither the best candidate nor the routes */
	const atomic_bool *cancel; /* once true, the answer is not wanted; may be NULL */
};

static inline bool plan_is_cancelled(const struct plan_request *request)
{
	return request->cancel && atomic_load(request->cancel);
}

/* Serves one filled chart, one request at a time. */
struct planner;

struct planner *planner_new(const struct chart *chart, int threads);
void planner_free(struct planner *planner);

/* The proposal has at least one candidate. */
void planner_propose(struct planner *planner, const struct plan_request *request,
                     struct proposal *proposal);

#endif
