#include "support/patrol.h"

#include "shoal/base/memory.h"

#include <limits.h>
#include <math.h>
#include <string.h>

struct patrol *patrol_new(struct voyage *voyage, int effort, int threads)
{
	struct patrol *patrol = NEW(struct patrol);

	patrol->voyage = voyage;
	patrol->planner = planner_new(voyage->chart, threads);
	patrol->routes = NEW_ARRAY(struct route, voyage->state.vehicle_count);
	patrol->lost_kbytes = NEW_ARRAY(double, voyage->state.place_count);
	voyage->request.routes = patrol->routes;
	voyage->request.settings.policy = POLICY_FLEET;
	voyage->request.settings.effort = effort;
	return patrol;
}

void patrol_free(struct patrol *patrol)
{
	planner_free(patrol->planner);
	voyage_free(patrol->voyage);
	free(patrol->routes);
	free(patrol->lost_kbytes);
	free(patrol);
}

bool patrol_next(struct patrol *patrol, double until_h)
{
	return voyage_next(patrol->voyage, INT_MAX) && patrol->voyage->state.now_h < until_h;
}

void patrol_propose(const struct patrol *patrol, struct proposal *proposal)
{
	planner_propose(patrol->planner, &patrol->voyage->request, proposal);
}

static double overflow_kbytes(const struct state_place *node, double at_h)
{
	return fmax(0, node->level_kbytes + node->rate_kbytes_per_h * (at_h - node->as_of_h) -
	                   node->buffer_kbytes);
}

static double overdue_h(const struct state_place *node, double at_h)
{
	return fmax(0, at_h - node->visited_h - node->revisit_h);
}

void patrol_decide(struct patrol *patrol, struct proposal *proposal, int candidate)
{
	struct voyage *voyage = patrol->voyage;
	struct state *state = &voyage->state;
	const vehicle_id vehicle = voyage->request.vehicle;
	const struct candidate *chosen = &proposal->candidates[candidate];
	const double arrival_h = state->now_h + chosen->takes_h;
	struct route *route = &patrol->routes[vehicle];

	memcpy(patrol->routes, proposal->routes, state->vehicle_count * sizeof *patrol->routes);
	if (route->count > 0 && route->stops[0] == chosen->place)
		memmove(route->stops, route->stops + 1, --route->count * sizeof *route->stops);
	if (chosen->place >= state->depot_count) {
		const struct state_place *node = &state->places[chosen->place];

		patrol->lost_kbytes[chosen->place] += overflow_kbytes(node, arrival_h);
		patrol->late_node_h += overdue_h(node, arrival_h);
	}
	if (chosen->place == PLACE_HOLD) {
		state_hold(state, vehicle, chosen->takes_h);
		patrol->holds++;
	} else {
		state_send(state, vehicle, chosen->place);
		patrol->travelled_km += chosen->takes_h * state->vehicles[vehicle].speed_kmh;
	}
	voyage->request.epoch++;
	patrol->decisions++;
	proposal_free(proposal);
}

void patrol_fly(struct patrol *patrol, double until_h)
{
	while (patrol_next(patrol, until_h)) {
		struct proposal proposal;

		patrol_propose(patrol, &proposal);
		patrol_decide(patrol, &proposal, proposal.best);
	}
}

double patrol_lost_kbytes(const struct patrol *patrol, place_id node)
{
	const struct state *state = &patrol->voyage->state;

	return patrol->lost_kbytes[node] + overflow_kbytes(&state->places[node], state->now_h);
}

struct patrol_totals patrol_totals(const struct patrol *patrol)
{
	const struct state *state = &patrol->voyage->state;
	struct patrol_totals totals = {.late_node_h = patrol->late_node_h};
	double generated_kbytes = 0;

	for (place_id node = state->depot_count; node < state->place_count; node++) {
		generated_kbytes += state->places[node].rate_kbytes_per_h * state->now_h;
		totals.lost_kbytes += patrol_lost_kbytes(patrol, node);
		totals.late_node_h += overdue_h(&state->places[node], state->now_h);
	}
	totals.lost_pct = generated_kbytes > 0 ? 100 * totals.lost_kbytes / generated_kbytes : 0;
	return totals;
}
