#include "support/plain_rollout.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/plan/policy.h"
#include "support/voyage.h"

#include <math.h>

/* What an action comes to, from its epoch to the next. */
struct outcome {
	double next_h;
	double taken_kbytes, lost_kbytes;
	double late_h;           /* at the nodes that nobody is heading for */
	double target_late_h;    /* until the arrival; no reward counts it */
	double target_overdue_h; /* φ of the greedy reward */
};

/* fmin() and fmax() are calls into libm, which would make the baseline needlessly slow. */
static double least(double a, double b)
{
	return a < b ? a : b;
}

static double most(double a, double b)
{
	return a > b ? a : b;
}

static double lost_kbytes(const struct state_place *node, double from_h, double to_h)
{
	const double gained_kbytes = node->rate_kbytes_per_h * (to_h - from_h);
	const double level_kbytes =
	    least(node->level_kbytes + node->rate_kbytes_per_h * (from_h - node->as_of_h),
	          node->buffer_kbytes);

	return most(0, level_kbytes - node->buffer_kbytes + gained_kbytes);
}

static double late_h(const struct state_place *node, double from_h, double to_h)
{
	return most(0, to_h - most(from_h, node->visited_h + node->revisit_h));
}

/* For a vehicle that will be ready again at `ready_h`, and takes from `target` if it is a node. */
static struct outcome foresee(const struct state *state, vehicle_id vehicle, place_id target,
                              double ready_h)
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	const double now_h = state->now_h;
	struct outcome outcome = {.next_h = ready_h};

	for (vehicle_id other = 0; other < state->vehicle_count; other++)
		if (other != vehicle)
			outcome.next_h = least(outcome.next_h, state->vehicles[other].ready_h);
	if (isinf(outcome.next_h))
		outcome.next_h = now_h;

	for (place_id place = state->depot_count; place < state->place_count; place++) {
		const struct state_place *node = &state->places[place];
		const bool awaited = node->visitor != NO_VEHICLE && node->as_of_h > now_h;

		if (place == target) {
			outcome.taken_kbytes =
			    least(state_level_kbytes(node, ready_h), self->storage_kbytes - self->load_kbytes);
			outcome.lost_kbytes += lost_kbytes(node, now_h, ready_h);
			outcome.target_late_h = late_h(node, now_h, ready_h);
			outcome.target_overdue_h = late_h(node, -INFINITY, outcome.next_h);
		} else if (!awaited && !node->out_of_service) {
			outcome.lost_kbytes += lost_kbytes(node, now_h, outcome.next_h);
			outcome.late_h += late_h(node, now_h, outcome.next_h);
		}
	}
	return outcome;
}

static struct outcome foresee_choice(const struct state *state, vehicle_id vehicle, place_id place)
{
	const struct state_vehicle *self = &state->vehicles[vehicle];
	const double takes_h = place == PLACE_HOLD
	                           ? state->hold_h
	                           : chart_row_km(state->chart, self->place)[place] / self->speed_kmh;

	return foresee(state, vehicle, place, state->now_h + takes_h);
}

static double data_reward(const struct planner_settings *settings, const struct outcome *outcome)
{
	return BITS_PER_KBYTE * (outcome->taken_kbytes - settings->loss_weight * outcome->lost_kbytes);
}

/* R (4) */
static double reward(const struct planner_settings *settings, const struct outcome *outcome)
{
	return data_reward(settings, outcome) - settings->revisit_weight * outcome->late_h;
}

/* R_G */
static double greedy_reward(const struct planner_settings *settings, const struct outcome *outcome)
{
	return data_reward(settings, outcome) + settings->revisit_weight * outcome->target_overdue_h;
}

/* (15) */
static place_id greedy_choice(const struct state *state, const struct planner_settings *settings,
                              vehicle_id vehicle, enum ruling rulings[])
{
	place_id best = PLACE_HOLD;
	double best_reward = -INFINITY;

	state_rule(state, vehicle, rulings);
	for (int i = 0; i < state->place_count; i++) {
		const place_id place = (state->depot_count + i) % state->place_count;

		if (rulings[place] != RULING_OFFERED)
			continue;
		const struct outcome outcome = foresee_choice(state, vehicle, place);
		const double value = greedy_reward(settings, &outcome);
		if (score_floor(value) > best_reward) {
			best = place;
			best_reward = value;
		}
	}
	return best;
}

static struct outcome follow(struct state *state, vehicle_id vehicle, place_id place)
{
	const struct outcome outcome = foresee_choice(state, vehicle, place);

	if (place == PLACE_HOLD)
		state_hold(state, vehicle, state->hold_h);
	else
		state_send(state, vehicle, place);
	return outcome;
}

static struct outcome charge(struct state *state, vehicle_id vehicle)
{
	state_charge(state, vehicle);
	return foresee(state, vehicle, NO_PLACE, state->vehicles[vehicle].ready_h);
}

static void tally(struct foresight *foresight, const struct outcome *outcome, double start_h)
{
	foresight->span_h = outcome->next_h - start_h;
	foresight->collected_kbytes += outcome->taken_kbytes;
	foresight->lost_kbytes += outcome->lost_kbytes;
	foresight->late_node_h += outcome->late_h + outcome->target_late_h;
}

/* (13) and (14) */
static void roll_out(const struct plan_request *request, struct state *state, enum ruling rulings[],
                     struct candidate *candidate)
{
	const struct planner_settings *settings = &request->settings;
	struct stops *then = &candidate->foresight.then;
	const struct outcome first = follow(state, request->vehicle, candidate->place);
	double weight = 1, cost_to_go = 0;

	tally(&candidate->foresight, &first, request->state->now_h);
	for (int step = 0; step < settings->horizon; step++) {
		const vehicle_id vehicle = state_next_vehicle(state);
		struct outcome outcome;

		if (vehicle == NO_VEHICLE)
			break;
		state->now_h = state->vehicles[vehicle].ready_h;
		if (state->vehicles[vehicle].must_charge) {
			outcome = charge(state, vehicle);
		} else {
			const place_id place = greedy_choice(state, settings, vehicle, rulings);

			outcome = follow(state, vehicle, place);
			if (vehicle == request->vehicle && place != PLACE_HOLD &&
			    then->count < COUNT_OF(then->places))
				then->places[then->count++] = place;
		}
		tally(&candidate->foresight, &outcome, request->state->now_h);
		cost_to_go += weight * reward(settings, &outcome);
		weight *= settings->discount;
	}
	const bool greedy = settings->policy == POLICY_GREEDY;
	candidate->reward = greedy ? greedy_reward(settings, &first) : reward(settings, &first);
	candidate->cost_to_go = greedy ? 0 : cost_to_go;
	candidate->score = candidate->reward + settings->discount * candidate->cost_to_go;
}

void plain_propose(const struct plan_request *request, struct proposal *proposal)
{
	enum ruling *rulings = NEW_ARRAY(enum ruling, request->state->place_count);
	struct state state;
	int kept = 0;

	state_clone(&state, request->state);
	policy_list_candidates(request, proposal);
	for (int i = 0; i < proposal->candidate_count; i++) {
		if (!proposal->candidates[i].offered && !request->thorough)
			continue;
		proposal->candidates[kept] = proposal->candidates[i];
		state_copy(&state, request->state);
		roll_out(request, &state, rulings, &proposal->candidates[kept++]);
	}
	proposal->candidate_count = kept;
	proposal->best = policy_pick_best(proposal);
	state_free(&state);
	free(rulings);
}

double plain_epoch_s(const struct scenario *scenario, int epochs)
{
	struct voyage *voyage = voyage_new(scenario_clone(scenario));
	const double start_s = voyage_cpu_s();

	voyage->request.settings.policy = POLICY_ROLLOUT;
	while (voyage_next(voyage, epochs)) {
		struct proposal proposal;

		plain_propose(&voyage->request, &proposal);
		voyage_decide(voyage, proposal.candidates[proposal.best].place);
		proposal_free(&proposal);
	}
	const double epoch_s = (voyage_cpu_s() - start_s) / voyage->request.epoch;
	voyage_free(voyage);
	return epoch_s;
}
