/* Lines 5 and 6 of the paper's Algorithm 1. */

#include "shoal/plan/rollout/playout.h"

#include "shoal/plan/policy.h"

/* An action is a place, PLACE_HOLD or this. */
enum {
	ACTION_CHARGE = NO_PLACE
};

/* The vehicle whose epoch it is. */
struct turn {
	vehicle_id id;
	struct state_vehicle *vehicle;
	double others_h; /* when the first of the other vehicles is ready */
};

static inline struct turn turn_of(struct trial *trial, vehicle_id id)
{
	return (struct turn){id, &trial->state.vehicles[id], turns_others_h(&trial->turns, id)};
}

static inline struct turn next_turn(struct trial *trial)
{
	const struct turn turn = turn_of(trial, turns_first(&trial->turns));

	/* Vehicles that reach a depot together have an order of their own (5). */
	if (turn.others_h == trial->state.now_h && turn.vehicle->must_charge)
		return turn_of(trial, state_next_vehicle(&trial->state));
	return turn;
}

/* The base policy (15) */

static inline struct pick best_node(struct trial *trial, struct turn turn)
{
	const struct state_vehicle *vehicle = turn.vehicle;
	const struct outlook outlook = {
	    .columns = &trial->nodes,
	    .overflow = &trial->overflow,
	    .weights = &trial->request->settings,
	    .vehicle = vehicle,
	    .km = chart_row_km(trial->state.chart, vehicle->place),
	    .neighbours = neighbours_of(trial->neighbours, vehicle->place),
	    .now_h = trial->state.now_h,
	    .others_h = turn.others_h,
	};
	const double endurance_h = (vehicle->battery_km + RANGE_SLACK_KM) / vehicle->speed_kmh;
	double *here_home_km = &trial->nodes.home_km[vehicle->place];

	trial_watch_overflow(trial, least(turn.others_h, outlook.now_h + endurance_h));
	if (*here_home_km == INFINITY)
		return trial->scanner->pick_node(&outlook, trial->rewards);

	/* (2f), at a node that another vehicle has since been to. */
	const double home_km = *here_home_km;
	*here_home_km = INFINITY;
	const struct pick pick = trial->scanner->pick_node(&outlook, trial->rewards);
	*here_home_km = home_km;
	return pick;
}

static inline double depot_reward(const struct trial *trial, struct turn turn, double km)
{
	const double now_h = trial->state.now_h;
	const double next_h = least(now_h + km / turn.vehicle->speed_kmh, turn.others_h);
	const struct yield yield = {.lost_kbytes = arrears_until(&trial->overflow, now_h, next_h)};

	return reward_for_data(&trial->request->settings, &yield);
}

/* Depots are met after the nodes. None earns more than the nearest, which seldom earns enough. */
static inline place_id best_place(const struct trial *trial, struct turn turn, struct pick pick)
{
	const struct state *state = &trial->state;
	const double *km = chart_row_km(state->chart, turn.vehicle->place);
	const double bound = depot_reward(trial, turn, state->places[turn.vehicle->place].home_km);

	for (place_id depot = 0; depot < state->depot_count && score_floor(bound) > pick.reward;
	     depot++) {
		if (km[depot] > turn.vehicle->battery_km + 2 * RANGE_SLACK_KM)
			continue;
		const double reward = depot_reward(trial, turn, km[depot]);
		if (score_floor(reward) > pick.reward &&
		    ruling_is_safe(state_rule_place(state, turn.id, depot)))
			pick = (struct pick){depot, reward};
	}
	return pick.place;
}

static inline place_id greedy_choice(struct trial *trial, struct turn turn)
{
	const struct state *state = &trial->state;
	const struct state_vehicle *vehicle = turn.vehicle;
	const bool full = vehicle->storage_kbytes - vehicle->load_kbytes < FULL_WITHIN_KBYTES;
	struct pick pick = {NO_PLACE, -INFINITY};

	if (!full && !vehicle->recalled)
		pick = best_node(trial, turn);
	if (vehicle->place >= state->depot_count || state->places[vehicle->place].out_of_service)
		pick.place = pick.place == NO_PLACE ? state_soonest_depot(state, turn.id)
		                                    : best_place(trial, turn, pick);
	return pick.place == NO_PLACE ? PLACE_HOLD : pick.place;
}

/* The transitions (6) to (10). Each ends at the next epoch. */

static inline struct yield pass_time(struct trial *trial, struct turn turn)
{
	const double now_h = trial->state.now_h, first_h = least(turn.vehicle->ready_h, turn.others_h);
	const double next_h = first_h < INFINITY ? first_h : now_h;

	turns_set(&trial->turns, turn.id, turn.vehicle->ready_h);
	trial_watch_overflow(trial, next_h);
	if (next_h > trial->overdue.quiet_until_h)
		trial->scanner->find_onsets(&trial->overdue, trial->nodes.due_h, NULL, trial->nodes.length,
		                            now_h, next_h);
	trial->state.now_h = next_h;
	return (struct yield){.lost_kbytes = arrears_advance(&trial->overflow, now_h, next_h),
	                      .late_h = arrears_advance(&trial->overdue, now_h, next_h)};
}

static inline void depart(struct trial *trial, struct turn turn, place_id place)
{
	struct state_vehicle *vehicle = turn.vehicle;
	const place_id here = vehicle->place;
	const double km = chart_row_km(trial->state.chart, here)[place];

	if (trial->nodes.visitor[here] == turn.id) {
		trial->nodes.visitor[here] = NO_VEHICLE;
		trial->nodes.home_km[here] = trial->state.places[here].home_km;
	}
	vehicle->place = place;
	vehicle->ready_h = trial->state.now_h + km / vehicle->speed_kmh;
	vehicle->battery_km = most(vehicle->battery_km - km, 0);
}

/* Books the visit of a vehicle that left at `left_h`. Time has passed to the next epoch already,
 * and the yield so far counts the target like any other node. */
static inline void collect(struct trial *trial, struct turn turn, double left_h,
                           struct yield *yield)
{
	struct columns *nodes = &trial->nodes;
	struct state_vehicle *vehicle = turn.vehicle;
	const place_id node = vehicle->place;
	const double next_h = trial->state.now_h;
	const double arrival_h = most(vehicle->ready_h, nodes->as_of_h[node]);
	const struct onset full = {nodes->full_h[node], nodes->rate_kbytes_per_h[node]};
	const struct onset due = {nodes->due_h[node], 1};
	const double level_kbytes =
	    least(nodes->level_kbytes[node] + full.pace * (arrival_h - nodes->as_of_h[node]),
	          nodes->buffer_kbytes[node]);

	yield->taken_kbytes = least(level_kbytes, vehicle->storage_kbytes - vehicle->load_kbytes);
	yield->lost_kbytes += full.pace * hours_past(arrival_h, most(next_h, full.at_h));
	yield->late_h -= hours_past(next_h, most(left_h, due.at_h));
	yield->target_late_h = hours_past(arrival_h, most(left_h, due.at_h));
	yield->target_overdue_h = hours_past(next_h, due.at_h);

	vehicle->load_kbytes += yield->taken_kbytes;
	columns_set_level(nodes, node, level_kbytes - yield->taken_kbytes, arrival_h);
	nodes->due_h[node] = arrival_h + trial->state.places[node].revisit_h;
	nodes->open_h[node] = arrival_h + SHORTEST_REVISIT_H;
	nodes->home_km[node] = INFINITY;
	nodes->visitor[node] = turn.id;
	arrears_settle(&trial->overflow, next_h, full, nodes->full_h[node]);
	arrears_settle(&trial->overdue, next_h, due, nodes->due_h[node]);
}

static inline struct yield act(struct trial *trial, struct turn turn, place_id place)
{
	struct state *state = &trial->state;
	const double left_h = state->now_h;

	if (place >= 0)
		depart(trial, turn, place);
	else if (place == PLACE_HOLD)
		state_hold(state, turn.id, state->hold_h);
	else
		state_charge(state, turn.id);

	struct yield yield = pass_time(trial, turn);
	if (place >= state->depot_count) {
		collect(trial, turn, left_h, &yield);
	} else if (place >= 0) {
		turn.vehicle->must_charge = true;
		turn.vehicle->load_kbytes = 0;
	}
	return yield;
}

static inline void tally(struct foresight *foresight, const struct yield *yield)
{
	foresight->collected_kbytes += yield->taken_kbytes;
	foresight->lost_kbytes += yield->lost_kbytes;
	foresight->late_node_h += yield->late_h + yield->target_late_h;
}

/* Writes whether or not the stop counts, to spare a branch that could not be predicted. */
static inline void note_stop(struct stops *then, place_id place, bool counts)
{
	if (then->count < ORDER_STOPS) {
		then->places[then->count] = counts * place;
		then->count += counts;
	}
}

/* Step 0 is the candidate. It shares the loop so that act() is inlined once. */
void playout_score(struct trial *trial, struct candidate *candidate)
{
	const struct plan_request *request = trial->request;
	const struct planner_settings *settings = &request->settings;
	const bool greedy = settings->policy == POLICY_GREEDY;
	struct foresight foresight = {0};
	struct turn turn = turn_of(trial, request->vehicle);
	place_id place = candidate->place;
	double weight = 1, cost_to_go = 0;

	for (int step = 0;; step++) {
		const struct yield yield = act(trial, turn, place);

		tally(&foresight, &yield);
		if (step == 0) {
			candidate->reward =
			    greedy ? reward_greedy(settings, &yield) : reward_true(settings, &yield);
		} else {
			cost_to_go += weight * reward_true(settings, &yield); /* (14) */
			weight *= settings->discount;
		}
		if (step == settings->horizon || least(turn.vehicle->ready_h, turn.others_h) == INFINITY)
			break;
		turn = next_turn(trial);
		place = turn.vehicle->must_charge ? ACTION_CHARGE : greedy_choice(trial, turn);
		note_stop(&foresight.then, place, (turn.id == request->vehicle) & (place >= 0));
	}
	foresight.span_h = trial->state.now_h - request->state->now_h;
	candidate->foresight = foresight;
	candidate->cost_to_go = greedy ? 0 : cost_to_go;
	candidate->score = candidate->reward + settings->discount * candidate->cost_to_go; /* (13) */
}
