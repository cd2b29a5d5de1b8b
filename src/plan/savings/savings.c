/* The policy `savings`: the paper's baseline of fixed routes. See shoal-compare(1). */

#include "shoal/base/memory.h"
#include "shoal/plan/policy.h"
#include "shoal/plan/savings/preview.h"

#include <math.h>

enum {
	BRIEF_CANDIDATES = 64, /* as many as a brief proposal keeps */
};

struct savings {
	struct strategy strategy;
	struct pool *pool;
	struct layout layout; /* kept only to save drawing it again */
};

struct foreseeing {
	struct job job;
	const struct plan_request *request;
	struct preview preview;
	struct candidate **candidates;
};

/* A score is minus the hours by which a candidate puts off the stop that the route has next. */
static void score_by_delay(const struct plan_request *request, struct move move,
                           struct proposal *proposal)
{
	const struct state *state = request->state;
	const struct state_vehicle *self = &state->vehicles[request->vehicle];
	const double *km =
	    chart_row_km(state->chart, move.place == PLACE_HOLD ? self->place : move.place);

	for (int i = 0; i < proposal->candidate_count; i++) {
		struct candidate *candidate = &proposal->candidates[i];
		const place_id place = candidate->place;
		double delay_h = candidate->takes_h;

		if (place == move.place) {
			proposal->best = i;
			candidate->offered = true;
			if (place == PLACE_HOLD)
				candidate->takes_h = move.hold_h;
			delay_h = 0;
		} else if (place != PLACE_HOLD) {
			const double left_km = self->battery_km - candidate->takes_h * self->speed_kmh;

			delay_h += (km[place] - km[self->place]) / self->speed_kmh;
			if (place < state->depot_count)
				delay_h += self->recharge_h * (1 - left_km / self->range_km);
		}
		candidate->score = 0 - fmax(0, delay_h);
		candidate->reward = -candidate->takes_h;
		candidate->cost_to_go = candidate->score - candidate->reward;
	}
}

static void foresee_one(struct job *job, int item, int worker)
{
	const struct foreseeing *foreseeing = (struct foreseeing *)job;
	struct candidate *candidate = foreseeing->candidates[item];

	(void)worker;
	if (!foreseeing->request->cancel || !atomic_load(foreseeing->request->cancel))
		candidate->foresight = preview_foresee(
		    &foreseeing->preview, (struct move){candidate->place, candidate->takes_h}, NULL);
}

static void foresee_rivals(struct pool *pool, const struct plan_request *request,
                           const struct preview *preview, struct proposal *proposal)
{
	struct foreseeing foreseeing = {{foresee_one, 0},
	                                request,
	                                *preview,
	                                NEW_ARRAY(struct candidate *, proposal->candidate_count)};
	int *order = NEW_ARRAY(int, proposal->candidate_count);

	proposal_rank(proposal, order);
	for (int rank = 1; rank < proposal->candidate_count; rank++) {
		struct candidate *candidate = &proposal->candidates[order[rank]];

		if (request->thorough ||
		    (candidate->offered && 1 + foreseeing.job.item_count < BRIEF_CANDIDATES))
			foreseeing.candidates[foreseeing.job.item_count++] = candidate;
	}
	pool_run(pool, &foreseeing.job);
	free(foreseeing.candidates);
	free(order);
}

/* One round of the vehicle's district: long enough for each of its nodes to have a turn. */
static double preview_span_h(const struct pilot *pilot, const struct state *state,
                             vehicle_id vehicle)
{
	const int district = pilot->district_of[vehicle];

	if (district == NO_DISTRICT)
		return state->hold_h;
	return fmax(state->hold_h, district_round_h(&pilot->layout->districts.items[district]));
}

static void savings_score(struct strategy *strategy, const struct plan_request *request,
                          struct proposal *proposal)
{
	struct savings *savings = (struct savings *)strategy;
	const struct state *state = request->state;
	struct route *routes = NEW_ARRAY(struct route, state->vehicle_count);

	for (vehicle_id id = 0; request->routes && id < state->vehicle_count; id++)
		if (isfinite(state->vehicles[id].ready_h))
			routes[id] = request->routes[id];
	layout_update(&savings->layout, state);

	struct pilot pilot = pilot_new(&savings->layout, state, routes);
	const struct move move =
	    pilot_steer(&pilot, state, request->vehicle, &routes[request->vehicle]);
	struct preview preview = {&pilot, state, routes, request->vehicle,
	                          preview_span_h(&pilot, state, request->vehicle)};

	score_by_delay(request, move, proposal);
	proposal->routes = CLONE_ARRAY(routes, state->vehicle_count);
	struct foresight *foresight = &proposal->candidates[proposal->best].foresight;
	*foresight = preview_foresee(&preview, move, proposal->routes);
	preview.span_h = foresight->span_h;
	foresee_rivals(savings->pool, request, &preview, proposal);
	pilot_free(&pilot);
	free(routes);
}

static void savings_free(struct strategy *strategy)
{
	struct savings *savings = (struct savings *)strategy;

	layout_free(&savings->layout);
	free(savings);
}

struct strategy *savings_new(const struct chart *chart, struct pool *pool)
{
	struct savings *savings = NEW(struct savings);

	(void)chart; /* each state brings it */
	*savings = (struct savings){.strategy = {savings_score, savings_free}, .pool = pool};
	return &savings->strategy;
}
