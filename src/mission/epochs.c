#include "shoal/mission/epochs.h"

#include "shoal/base/units.h"
#include "shoal/mission/alarms.h"
#include "shoal/mission/briefing.h"
#include "shoal/mission/conditions.h"
#include "shoal/mission/orders.h"
#include "shoal/model/present.h"

#include <math.h>

void mission_hear(struct mission *mission, const struct message *message)
{
	struct error fault;

	mission->now_h = fmax(mission->now_h, message->heard_h);

	struct record record = mission_record(mission, message->truth ? RECORD_TRUTH : RECORD_REPORT);
	record.report = message->report;
	if (!fold_check(&mission->fold, &record, &fault)) {
		record.type = RECORD_REPORT;
		record.report = report_new(REPORT_REJECTED, mission->now_h, NO_VEHICLE, NO_PLACE);
		STRING_COPY(record.report.text, fault.message);
	}
	mission_log(mission, &record);
	if (record.report.kind == REPORT_REJECTED) {
		error_set(&fault, "the link rejected input: %s", record.report.text);
		alarms_pulse(mission, ALARM_BAD_INPUT, NO_PLACE, fault.message);
	}
}

void mission_listen(struct mission *mission, double until_h)
{
	struct message message;

	while (mission->link->ops->receive(mission->link, until_h, &message))
		mission_hear(mission, &message);
	mission->now_h = fmax(mission->now_h, until_h);
}

void mission_run_sea(struct mission *mission, double until_h, double waited_s)
{
	const double trouble_h = conditions_next_h(mission);

	mission_listen(mission, fmin(until_h, trouble_h));
	if (trouble_h < until_h)
		alarms_review(mission, waited_s);
}

bool mission_can_order(const struct mission *mission, vehicle_id vehicle)
{
	const struct world *belief = &mission->fold.belief;
	const struct vehicle_status *status = &belief->vehicles[vehicle];

	return status->activity == ACTIVITY_WAITING && !status->out_of_contact &&
	       !(status->recalled && present_depot_works(belief, status->place));
}

vehicle_id mission_next_vehicle(const struct mission *mission)
{
	const struct vehicle_status *vehicles = mission->fold.belief.vehicles;
	vehicle_id next = NO_VEHICLE;

	if (mission->fold.stage != STAGE_FLYING)
		return mission->fold.deciding;
	for (vehicle_id vehicle = 0; vehicle < mission->fold.scenario->vehicle_count; vehicle++)
		if ((vehicles[vehicle].owes_epoch || mission_can_order(mission, vehicle)) &&
		    (next == NO_VEHICLE || vehicles[vehicle].since_h < vehicles[next].since_h))
			next = vehicle;
	return next;
}

bool mission_open_epoch(struct mission *mission, vehicle_id vehicle)
{
	const bool charges =
	    mission->fold.stage == STAGE_FLYING && mission->fold.belief.vehicles[vehicle].owes_epoch;
	struct record record = mission_record(mission, charges ? RECORD_CHARGE : RECORD_EPOCH);

	record.vehicle = vehicle;
	mission_log(mission, &record);
	return !charges;
}

void mission_propose(struct mission *mission, struct proposal *proposal)
{
	const struct fold *fold = &mission->fold;
	const bool again = fold->proposal.candidate_count > 0 && fold->proposal.epoch == fold->epoch;
	struct record record = mission_record(mission, RECORD_PROPOSAL);

	proposal->revision = again ? fold->proposal.revision + 1 : 0;
	for (int i = 0; proposal->routes && i < fold->scenario->vehicle_count; i++)
		if (route_equals(&proposal->routes[i], &fold->routes[i]))
			proposal->routes[i].count = ROUTE_UNCHANGED;
	record.proposal = *proposal;
	mission_log(mission, &record);
	proposal_free(proposal);
}

void mission_plan(struct mission *mission, struct planner *planner, bool thorough)
{
	struct briefing briefing;
	struct proposal proposal;

	briefing_take(&briefing, &mission->fold, mission->chart, thorough);
	briefing_plan(&briefing, planner, &proposal);
	briefing_free(&briefing);
	mission_propose(mission, &proposal);
}

void mission_lapse(struct mission *mission)
{
	struct record record = mission_record(mission, RECORD_LAPSE);

	record.vehicle = mission->fold.deciding;
	STRING_COPY(record.why, "the vehicle is no longer waiting for it");
	mission_log(mission, &record);
}

struct choice mission_recommendation(const struct mission *mission)
{
	const struct proposal *proposal = &mission->fold.proposal;

	return (struct choice){.place = proposal->candidates[proposal->best].place};
}

static struct decision weigh_choice(const struct fold *fold, const struct state *state,
                                    struct choice choice)
{
	const struct candidate *best = &fold->proposal.candidates[fold->proposal.best];
	const struct candidate *chosen = proposal_find(&fold->proposal, choice.place);
	const bool as_proposed = chosen == best && choice.hold_h == 0;
	struct decision decision = {
	    .order = {.id = fold->epoch, .vehicle = fold->deciding, .place = choice.place},
	    .source = !choice.who   ? SOURCE_AUTO
	              : as_proposed ? SOURCE_ACCEPTED
	                            : SOURCE_OVERRIDDEN,
	    .recommended = best->place,
	    .score_cost = chosen && choice.hold_h == 0 ? best->score - chosen->score : NAN,
	};

	if (choice.place == PLACE_HOLD) {
		const double hold_h = choice.hold_h > 0 ? choice.hold_h
		                      : chosen          ? chosen->takes_h
		                                        : state->hold_h;

		/* Whole seconds are the same whether the proposal was just made or read back. */
		decision.order.hold_h = fmax(round(hold_h * SECONDS_PER_H), 1) / SECONDS_PER_H;
	}
	order_add_fallback(&decision.order, state,
	                   chosen ? &chosen->foresight.then : &(struct stops){0});
	return decision;
}

bool mission_decide(struct mission *mission, struct choice choice, enum durability durability,
                    struct error *error)
{
	const struct fold *fold = &mission->fold;
	struct record record = mission_record(mission, RECORD_DECISION);
	struct state state;

	state_build(&state, &fold->belief, mission->chart, mission->now_h);
	const bool safe =
	    order_check_place(&state, fold->scenario, fold->deciding, choice.place, error);
	if (safe)
		record.decision = weigh_choice(fold, &state, choice);
	state_free(&state);
	if (!safe)
		return false;

	STRING_COPY(record.who, choice.who ? choice.who : "");
	STRING_COPY(record.why, choice.why ? choice.why : "");
	if (durability == WRITE_ONLY)
		mission_log(mission, &record);
	else if (!mission_commit(mission, &record, error))
		return false;
	mission->link->ops->send(mission->link, &record.decision.order, mission->now_h);
	mission_listen(mission, mission->now_h);
	return true;
}

bool mission_change(struct mission *mission, const struct change *change, const char *who,
                    struct error *error)
{
	struct record record = mission_record(mission, RECORD_CHANGE);
	const bool adds = change->kind == CHANGE_ADD_NODE;

	record.change = *change;
	STRING_COPY(record.who, who);
	if (!mission_commit(mission, &record, error))
		return false;
	mission->link->ops->change(mission->link, change, mission->now_h);
	if (adds || change->kind == CHANGE_MOVE_NODE) {
		struct text message = {0};

		mission_draw_chart(mission);
		record_describe(&record, mission->fold.scenario, &message);
		alarms_pulse(mission, ALARM_NODE_CHANGED,
		             adds ? mission->fold.scenario->place_count - 1 : change->place, message.bytes);
		text_free(&message);
	}
	mission_listen(mission, mission->now_h);
	return true;
}
