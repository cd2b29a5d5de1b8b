#include "shoal/mission/briefing.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"

#include <math.h>

enum {
	BRIEF_CANDIDATES = 64
};

void briefing_take(struct briefing *briefing, const struct fold *fold, const struct chart *chart,
                   bool thorough)
{
	state_build(&briefing->state, &fold->belief, chart, fold->planned_h);
	briefing->routes = CLONE_ARRAY(fold->routes, fold->scenario->vehicle_count);
	briefing->request = (struct plan_request){
	    .state = &briefing->state,
	    .vehicle = fold->deciding,
	    .epoch = fold->epoch,
	    .settings = fold->planner,
	    .seed = fold->scenario->sea.seed,
	    .routes = briefing->routes,
	    .thorough = thorough,
	};
}

void briefing_free(struct briefing *briefing)
{
	state_free(&briefing->state);
	free(briefing->routes);
	briefing->routes = NULL;
}

void briefing_plan(const struct briefing *briefing, struct planner *planner,
                   struct proposal *proposal)
{
	const double started_s = monotonic_s();

	planner_propose(planner, &briefing->request, proposal);
	proposal->planning_ms = round((monotonic_s() - started_s) * 1e6) / 1e3;
	if (proposal->brief)
		proposal_trim(proposal, BRIEF_CANDIDATES);
}
