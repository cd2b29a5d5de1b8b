#include "shoal/plan/planner.h"

#include "shoal/base/memory.h"
#include "shoal/plan/policy.h"

typedef struct strategy *strategy_maker(const struct chart *chart, struct pool *pool);

static strategy_maker *const makers[] = {
    [POLICY_FLEET] = fleet_new,
    [POLICY_ROLLOUT] = rollout_new,
    [POLICY_GREEDY] = greedy_new,
    [POLICY_SAVINGS] = savings_new,
};

struct planner {
	const struct chart *chart;
	struct pool *pool;
	struct strategy *strategies[COUNT_OF(makers)];
};

struct planner *planner_new(const struct chart *chart, int threads)
{
	struct planner *planner = NEW(struct planner);

	planner->chart = chart;
	planner->pool = pool_new(threads);
	return planner;
}

void planner_free(struct planner *planner)
{
	if (!planner)
		return;
	for (int i = 0; i < COUNT_OF(makers); i++)
		if (planner->strategies[i])
			planner->strategies[i]->free(planner->strategies[i]);
	pool_free(planner->pool);
	free(planner);
}

void policy_list_candidates(const struct plan_request *request, struct proposal *proposal)
{
	const struct state *state = request->state;
	const struct state_vehicle *vehicle = &state->vehicles[request->vehicle];
	const double *km = chart_row_km(state->chart, vehicle->place);
	enum ruling *rulings = NEW_ARRAY(enum ruling, state->place_count);
	const int offered = state_rule(state, request->vehicle, rulings);

	*proposal = (struct proposal){
	    .epoch = request->epoch,
	    .vehicle = request->vehicle,
	    .policy = request->settings.policy,
	    .brief = !request->thorough,
	    .candidates = NEW_ARRAY(struct candidate, state->place_count + 1),
	};
	for (int i = 0; i < state->place_count; i++) {
		const place_id place = (state->depot_count + i) % state->place_count;

		if (ruling_is_safe(rulings[place]))
			proposal->candidates[proposal->candidate_count++] = (struct candidate){
			    .place = place,
			    .offered = rulings[place] == RULING_OFFERED,
			    .takes_h = km[place] / vehicle->speed_kmh,
			};
	}
	proposal->candidates[proposal->candidate_count++] =
	    (struct candidate){.place = PLACE_HOLD, .offered = offered == 0, .takes_h = state->hold_h};
	free(rulings);
}

int policy_pick_best(const struct proposal *proposal)
{
	const struct candidate *candidates = proposal->candidates;
	int best = -1;

	for (int i = 0; i < proposal->candidate_count; i++)
		if (candidates[i].offered &&
		    (best < 0 || score_floor(candidates[i].score) > candidates[best].score))
			best = i;
	return best;
}

static void keep_offered(struct proposal *proposal)
{
	const int best = proposal->best;
	int kept = 0;

	for (int i = 0; i < proposal->candidate_count; i++) {
		if (i == best)
			proposal->best = kept;
		if (i == best || proposal->candidates[i].offered)
			proposal->candidates[kept++] = proposal->candidates[i];
	}
	proposal->candidate_count = kept;
}

void planner_propose(struct planner *planner, const struct plan_request *request,
                     struct proposal *proposal)
{
	struct strategy **strategy = &planner->strategies[request->settings.policy];

	if (!*strategy)
		*strategy = makers[request->settings.policy](planner->chart, planner->pool);
	policy_list_candidates(request, proposal);
	(*strategy)->score(*strategy, request, proposal);
	if (!request->thorough)
		keep_offered(proposal);
}
