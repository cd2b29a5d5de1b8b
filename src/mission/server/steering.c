#include "shoal/mission/server/steering.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/base/units.h"
#include "shoal/mission/alarms.h"
#include "shoal/mission/epochs.h"

#include <math.h>

#define FRAME_S 0.2  /* how often consoles hear of a clock that runs */
#define STILL_S 1.0  /* how often a mission that is still looks about it */
#define SPURT_S 0.02 /* the longest that the clock runs before commands get their turn */

/* A proposal goes stale in this share of a vehicle's patience, but stays long enough to be read. */
#define STALE_IN_PATIENCE (1.0 / 3)
#define SHORTEST_SHOWN_S 2.0

static double end_h(const struct fold *fold)
{
	return fmin(fold->rules.end_h, LONGEST_MISSION_H);
}

static bool decides_by_itself(const struct fold *fold)
{
	return fold->mode == MODE_AUTO && !fold->pace.paused;
}

bool steering_clock_runs(const struct server *server)
{
	const struct mission *mission = &server->mission;
	const struct fold *fold = &mission->fold;

	if (fold->live)
		return true;
	if (fold->pace.paused || mission->troubled || mission->now_h >= end_h(fold))
		return false;
	if (fold->stage == STAGE_FLYING)
		return mission_next_vehicle(mission) == NO_VEHICLE;
	return fold->stage == STAGE_PROPOSED && fold->rules.clock_runs && fold->mode != MODE_AUTO &&
	       mission_can_order(mission, fold->deciding);
}

bool steering_counts_down(const struct server *server)
{
	const struct fold *fold = &server->mission.fold;

	return fold->mode == MODE_TIMED && fold->stage == STAGE_PROPOSED && !server->vigil.touched;
}

/* A simulated clock stops at each vehicle that becomes ready, so that real time never changes what
 * is decided. */
static void run_clock(struct server *server, double elapsed_s)
{
	struct mission *mission = &server->mission;
	const struct link_ops *link = mission->link->ops;
	const double speed = mission->fold.pace.speed, spurt_end_s = monotonic_s() + SPURT_S;

	if (mission->fold.live) {
		mission_listen(mission, link->clock_h(mission->link));
		return;
	}
	const double goal_h =
	    fmin(isinf(speed) ? speed : mission->now_h + elapsed_s * speed / SECONDS_PER_H,
	         end_h(&mission->fold));
	while (steering_clock_runs(server) && mission->now_h < goal_h && monotonic_s() < spurt_end_s) {
		const double next_h = link->next_h(mission->link);

		if (isinf(speed) && isinf(next_h) && isinf(mission->fold.rules.end_h))
			return; /* nothing is left to hurry towards */
		mission_run_sea(mission, fmin(next_h, goal_h), server->vigil.waited_s);
	}
}

static void keep_vigil(struct server *server, double elapsed_s)
{
	const struct fold *fold = &server->mission.fold;
	struct vigil *vigil = &server->vigil;

	if (vigil->epoch != fold->epoch)
		*vigil = (struct vigil){.epoch = fold->epoch, .countdown_s = fold->rules.countdown_s};
	else if (fold->stage == STAGE_PROPOSED && !fold->pace.paused) {
		vigil->waited_s += elapsed_s;
		vigil->proposal_age_s += elapsed_s;
		vigil->countdown_s -= steering_counts_down(server) ? elapsed_s : 0;
	}
}

static void mind_attendance(struct server *server, double elapsed_s)
{
	struct mission *mission = &server->mission;
	const bool alone = mission->fold.mode == MODE_MANUAL && !peers_are_attended(&server->peers);

	server->alone_s = alone ? server->alone_s + elapsed_s : 0;
	if (!alone || server->alone_s < mission->fold.rules.unattended_s)
		return;

	struct record record = mission_record(mission, RECORD_MODE);
	record.mode = MODE_AUTO;
	STRING_FORMAT(record.why, "nobody was attached for %s",
	              format_span(server->alone_s / SECONDS_PER_H).text);
	mission_log(mission, &record);
}

static void start_planning(struct server *server, vehicle_id vehicle)
{
	struct mission *mission = &server->mission;

	worker_cancel(&server->worker);
	if (mission_open_epoch(mission, vehicle))
		worker_start(&server->worker, &mission->fold, mission->chart,
		             !decides_by_itself(&mission->fold));
}

enum standing {
	STANDING_GOOD,
	STANDING_NO_CHOICE,
	STANDING_STALE,
};

static enum standing judge_proposal(const struct server *server)
{
	const struct mission *mission = &server->mission;
	const struct fold *fold = &mission->fold;
	const place_id best = mission_recommendation(mission).place;
	struct state state;

	if (fold->stale)
		return STANDING_STALE;
	state_build(&state, &fold->belief, mission->chart, mission->now_h);
	enum ruling *rulings = NEW_ARRAY(enum ruling, state.place_count);
	const int offered = state_rule(&state, fold->deciding, rulings);
	const bool safe = best == PLACE_HOLD || ruling_is_safe(rulings[best]);
	const double fresh_h = fmin(STALE_IN_PATIENCE * fold->scenario->patience_h, state.hold_h);
	free(rulings);
	state_free(&state);

	if (!safe)
		return STANDING_STALE;
	if (offered == 0 && best == PLACE_HOLD)
		return STANDING_NO_CHOICE;
	if (fold->mode == MODE_AUTO)
		return STANDING_GOOD;
	if (fold->proposal.brief || (mission->now_h > fold->planned_h + fresh_h &&
	                             server->vigil.proposal_age_s > SHORTEST_SHOWN_S))
		return STANDING_STALE;
	return STANDING_GOOD;
}

/* Says whether it acted. */
static bool act_on_proposal(struct server *server)
{
	struct mission *mission = &server->mission;
	const struct fold *fold = &mission->fold;
	const enum standing standing = judge_proposal(server);
	struct choice choice = mission_recommendation(mission);
	struct error error;

	if (standing == STANDING_STALE) {
		start_planning(server, fold->deciding);
		return true;
	}
	if (standing == STANDING_NO_CHOICE)
		choice.why = "there is nowhere to go";
	else if (steering_counts_down(server) && server->vigil.countdown_s <= 0)
		choice.why = "the countdown ran out";
	if (fold->pace.paused || (!choice.why && fold->mode != MODE_AUTO))
		return false;
	if (fold->mode == MODE_AUTO)
		choice.why = NULL;
	return mission_decide(mission, choice, WRITE_AND_SYNC, &error);
}

/* One step towards the next decision. Says whether there was one to take. */
static bool step_epoch(struct server *server)
{
	struct mission *mission = &server->mission;
	const struct fold *fold = &mission->fold;
	struct proposal proposal;

	keep_vigil(server, 0);
	if (fold->stage == STAGE_FLYING) {
		const vehicle_id vehicle = mission_next_vehicle(mission);

		if (vehicle != NO_VEHICLE)
			start_planning(server, vehicle);
		return vehicle != NO_VEHICLE;
	}
	if (!mission_can_order(mission, fold->deciding)) {
		worker_cancel(&server->worker);
		mission_lapse(mission);
		return true;
	}
	if (fold->stage == STAGE_PROPOSED)
		return act_on_proposal(server);
	if (fold->stale || !server->worker.busy) {
		start_planning(server, fold->deciding);
		return true;
	}
	if (!worker_collect(&server->worker, &proposal))
		return false;
	mission_propose(mission, &proposal);
	server->vigil.proposal_age_s = 0;
	return true;
}

void steering_settle(struct server *server)
{
	const double spurt_end_s = monotonic_s() + SPURT_S;

	while (!server->mission.troubled && step_epoch(server)) {
		if (monotonic_s() > spurt_end_s) {
			server->wake_within_s = 0;
			break;
		}
	}
	alarms_review(&server->mission, server->vigil.waited_s);
}

void steering_tick(struct server *server, double elapsed_s)
{
	keep_vigil(server, elapsed_s);
	mind_attendance(server, elapsed_s);
	run_clock(server, elapsed_s);
	if (server->mission.now_h >= end_h(&server->mission.fold))
		server_stop(server, "", "it reached its end time");
	else
		steering_settle(server);
}

double steering_rest_s(const struct server *server)
{
	const struct mission *mission = &server->mission;
	const struct fold *fold = &mission->fold;

	if (fold->live)
		return LINK_TICK_S;
	if (!steering_clock_runs(server))
		return fold->pace.paused || (fold->mode == MODE_MANUAL && isinf(fold->rules.unattended_s))
		           ? STILL_S
		           : FRAME_S;

	const double next_h = fmin(mission->link->ops->next_h(mission->link), fold->rules.end_h);
	return isinf(next_h)
	           ? FRAME_S
	           : fmin(FRAME_S, (next_h - mission->now_h) * SECONDS_PER_H / fold->pace.speed);
}
