#include "shoal/journal/fold.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/json.h"

#include <math.h>
#include <string.h>

const char *const stage_names[] = {"flying", "planning", "proposed", NULL};

static const struct pace default_pace = {.speed = 600};
static const struct rules default_rules = {
    .countdown_s = 30,
    .unattended_s = INFINITY,
    .waiting_s = 300,
    .end_h = INFINITY,
};

static void free_all_but_header(struct fold *fold)
{
	world_free(&fold->belief);
	world_free(&fold->truth);
	proposal_free(&fold->proposal);
	scenario_free(fold->scenario);
	free(fold->routes);
	free(fold->alarms.items);
}

void fold_free(struct fold *fold)
{
	free_all_but_header(fold);
	scenario_free(fold->original);
	*fold = (struct fold){0};
}

void fold_rewind(struct fold *fold)
{
	struct scenario *original = fold->original;
	const bool live = original->link.kind != LINK_SIM;

	free_all_but_header(fold);
	*fold = (struct fold){
	    .original = original,
	    .scenario = scenario_clone(original),
	    .started_unix_s = fold->started_unix_s,
	    .parent = fold->parent,
	    .live = live,
	    .seq = 1,
	    .unix_s = fold->started_unix_s,
	    .reached_unix_s = fold->started_unix_s,
	    .has_truth = !live && scenario_is_uncertain(original),
	    .routes = NEW_ARRAY(struct route, original->vehicle_count),
	    .deciding = NO_VEHICLE,
	    .decision.order = {.id = NO_ORDER, .place = NO_PLACE, .safe_depot = NO_PLACE},
	    .planner = original->planner,
	    .pace = default_pace,
	    .rules = default_rules,
	    .alarms.next_id = 1,
	    .trend.step_h = FIRST_TREND_STEP_H,
	};
	world_init(&fold->belief, fold->scenario, WORLD_BELIEF);
	if (fold->has_truth)
		world_init(&fold->truth, fold->scenario, WORLD_TRUTH);
}

const struct world *fold_outcome(const struct fold *fold)
{
	return fold->has_truth ? &fold->truth : &fold->belief;
}

static bool check_change(const struct fold *fold, const struct change *change, struct error *error)
{
	const bool has_node = change->kind == CHANGE_ADD_NODE || change->kind == CHANGE_MOVE_NODE;

	if (change->vehicle != NO_VEHICLE && (has_node || change->place != NO_PLACE))
		return FAIL(error, "the change names both a vehicle and a place");
	return world_allows(&fold->belief, change, error) &&
	       (!has_node || scenario_check_node(fold->scenario, &change->node, error));
}

static bool fits_stage(const struct fold *fold, const struct record *record)
{
	const struct order *order = &record->decision.order;

	switch (record->type) {
	case RECORD_EPOCH:
		return fold->stage == STAGE_FLYING || record->vehicle == fold->deciding;
	case RECORD_PROPOSAL:
		return fold->stage == STAGE_PLANNING && record->proposal.vehicle == fold->deciding;
	case RECORD_DECISION:
		return fold->stage == STAGE_PROPOSED && order->vehicle == fold->deciding &&
		       order->id == fold->epoch && order->place != NO_PLACE && order->hold_h >= 0 &&
		       isfinite(order->hold_h);
	case RECORD_CHARGE:
		return fold->stage == STAGE_FLYING;
	case RECORD_LAPSE:
		return fold->stage != STAGE_FLYING;
	case RECORD_TRUTH:
		return fold->has_truth;
	case RECORD_CLOCK:
		return record->pace.speed > 0;
	default:
		return record->type != RECORD_HEADER;
	}
}

bool fold_check(const struct fold *fold, const struct record *record, struct error *error)
{
	if (record->seq != fold->seq + 1 || record->epoch != fold->epoch ||
	    record->time_h < fold->time_h)
		return FAIL(error, "its number, epoch or time does not follow the record before");
	if (!fits_stage(fold, record))
		return FAIL(error, "such a \"%s\" record cannot come here",
		            record_type_names[record->type]);
	if (record->type == RECORD_REPORT || record->type == RECORD_TRUTH)
		return report_check(&record->report, fold->scenario, error);
	return record->type != RECORD_CHANGE || check_change(fold, &record->change, error);
}

static void open_epoch(struct fold *fold, const struct record *record)
{
	if (fold->stage == STAGE_FLYING)
		fold->opened_h = record->time_h;
	fold->planned_h = record->time_h;
	fold->stage = STAGE_PLANNING;
	fold->deciding = record->vehicle;
	fold->stale = false;
}

static void close_epoch(struct fold *fold)
{
	fold->epoch++;
	fold->stage = STAGE_FLYING;
	fold->deciding = NO_VEHICLE;
}

static void take_proposal(struct fold *fold, const struct proposal *proposal)
{
	const int vehicle_count = fold->scenario->vehicle_count;

	proposal_free(&fold->proposal);
	fold->proposal = *proposal;
	fold->proposal.candidates = CLONE_ARRAY(proposal->candidates, proposal->candidate_count);
	if (proposal->routes) {
		fold->proposal.routes = CLONE_ARRAY(fold->routes, vehicle_count);
		for (vehicle_id vehicle = 0; vehicle < vehicle_count; vehicle++)
			if (proposal->routes[vehicle].count != ROUTE_UNCHANGED)
				fold->proposal.routes[vehicle] = proposal->routes[vehicle];
	}
	fold->stage = STAGE_PROPOSED;
	fold->tally.proposals++;
	fold->tally.planning_ms_sum += proposal->planning_ms;
	fold->tally.planning_ms_max = fmax(fold->tally.planning_ms_max, proposal->planning_ms);
}

/* A plan is adopted only with its decision, so that planning an epoch twice gives the same. */
static void adopt_routes(struct fold *fold, const struct order *order)
{
	const size_t size = fold->scenario->vehicle_count * sizeof *fold->routes;
	struct route *route = &fold->routes[order->vehicle];

	if (fold->proposal.routes)
		memcpy(fold->routes, fold->proposal.routes, size);
	else
		memset(fold->routes, 0, size);
	if (route->count > 0 && route->stops[0] == order->place)
		memmove(route->stops, route->stops + 1, --route->count * sizeof *route->stops);
}

static void take_decision(struct fold *fold, const struct record *record)
{
	const struct decision *decision = &record->decision;

	fold->decision = *decision;
	STRING_COPY(fold->decided_by, record->who);
	STRING_COPY(fold->decided_why, record->why);
	fold->tally.accepted += decision->source == SOURCE_ACCEPTED;
	fold->tally.overridden += decision->source == SOURCE_OVERRIDDEN;
	fold->tally.automatic += decision->source == SOURCE_AUTO;
	adopt_routes(fold, &decision->order);
	world_order(&fold->belief, &decision->order, record->time_h);
	if (fold->has_truth)
		world_order(&fold->truth, &decision->order, record->time_h);
	close_epoch(fold);
}

void fold_add_node(struct fold *fold, const struct place *node)
{
	struct scenario *scenario = fold->scenario;

	RESIZE_ARRAY(scenario->places, scenario->place_count + 1);
	scenario->places[scenario->place_count++] = *node;
	scenario_index(scenario);
}

static void take_change(struct fold *fold, const struct change *change, double now_h)
{
	if (change->kind == CHANGE_ADD_NODE)
		fold_add_node(fold, &change->node);
	else if (change->kind == CHANGE_MOVE_NODE)
		fold->scenario->places[change->place].position = change->node.position;
	world_change(&fold->belief, change, now_h);
	if (fold->has_truth)
		world_change(&fold->truth, change, now_h);
	fold->stale = true;
}

/* A what-if has no link to lose, and must not call out or stop as its parent would. */
static void take_fork(struct fold *fold)
{
	for (vehicle_id vehicle = 0; fold->live && vehicle < fold->scenario->vehicle_count; vehicle++)
		fold->belief.vehicles[vehicle].out_of_contact = false;
	if (fold->live)
		fold->belief.link_down = false;
	fold->live = false;
	fold->mode = MODE_MANUAL;
	fold->pace = default_pace;
	fold->rules = default_rules;
	fold->controller[0] = '\0';
}

static void take(struct fold *fold, const struct record *record)
{
	switch (record->type) {
	case RECORD_REPORT:
		world_apply(&fold->belief, &record->report);
		break;
	case RECORD_TRUTH:
		world_apply(&fold->truth, &record->report);
		break;
	case RECORD_EPOCH:
		open_epoch(fold, record);
		break;
	case RECORD_PROPOSAL:
		take_proposal(fold, &record->proposal);
		break;
	case RECORD_DECISION:
		take_decision(fold, record);
		break;
	case RECORD_CHARGE:
		fold->belief.vehicles[record->vehicle].owes_epoch = false;
		close_epoch(fold);
		break;
	case RECORD_LAPSE:
		close_epoch(fold);
		break;
	case RECORD_MODE:
		fold->mode = record->mode;
		break;
	case RECORD_POLICY:
		fold->planner = record->planner;
		fold->stale = true;
		break;
	case RECORD_CLOCK:
		fold->pace = record->pace;
		break;
	case RECORD_RULES:
		fold->rules = record->rules;
		break;
	case RECORD_CONTROL:
		STRING_COPY(fold->controller, record->who);
		break;
	case RECORD_ALARM:
		alarms_apply(&fold->alarms, &record->alarm);
		break;
	case RECORD_CHANGE:
		take_change(fold, &record->change, record->time_h);
		break;
	case RECORD_FORK:
		take_fork(fold);
		break;
	case RECORD_START:
	case RECORD_STOP:
		fold->stopped = record->type == RECORD_STOP;
		fold->controller[0] = '\0';
		break;
	default:
		break;
	}
}

bool fold_apply(struct fold *fold, const struct record *record, struct error *error)
{
	if (!fold->original) {
		if (record->type != RECORD_HEADER || record->epoch != 0 || record->time_h != 0)
			return FAIL(error, "a journal begins with a header, at time 0");
		fold->original = scenario_clone(record->scenario);
		fold->started_unix_s = record->unix_s;
		fold->parent = record->parent;
		fold_rewind(fold);
		return true;
	}
	if (!fold_check(fold, record, error))
		return false;

	trend_extend(&fold->trend, &fold->belief, record->time_h);
	if (record->time_h > fold->time_h)
		fold->reached_unix_s = record->unix_s;
	fold->seq = record->seq;
	fold->time_h = record->time_h;
	fold->unix_s = record->unix_s;
	fold->belief.ended.vehicle = fold->truth.ended.vehicle = NO_VEHICLE;
	take(fold, record);
	return true;
}
