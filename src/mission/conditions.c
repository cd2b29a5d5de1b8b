#include "shoal/mission/conditions.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"
#include "shoal/model/state.h"

#include <math.h>
#include <stdarg.h>

/* A vehicle is near the point of no return once it would reach a depot with less than this share
 * of its battery, or with less than its reserve by more than the tolerance. */
#define LEAST_BATTERY_TO_SPARE 0.03
#define RESERVE_TOLERANCE 0.01

/* A noisy reading does not end an overflow unless it is below this share of the buffer. */
#define STILL_FULL 0.8

/* A queue is long when a vehicle waits this share of a full charge. */
#define LONG_QUEUE_IN_CHARGES 0.5

struct survey {
	const struct fold *fold;
	const struct scenario *scenario;
	const struct world *belief;
	struct state state;
	double now_h;
	bool just_started;
	struct conditions found;
};

struct subject {
	vehicle_id vehicle;
	place_id place;
};

static const struct subject the_mission = {NO_VEHICLE, NO_PLACE};

static PRINTF_LIKE(5, 6) void found(struct survey *survey, enum alarm_kind kind,
                                    enum severity severity, struct subject subject,
                                    const char *format, ...)
{
	struct alarm alarm = {
	    .kind = kind, .severity = severity, .vehicle = subject.vehicle, .place = subject.place};
	char message[2 * sizeof alarm.message];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(message, sizeof message, format, arguments);
	va_end(arguments);
	STRING_COPY(alarm.message, message);
	APPEND(survey->found.items, survey->found.count, alarm);
}

/* The soonest that anyone could be at a node; the search ends at the first who is in time. */
static double soonest_arrival_h(const struct state *state, place_id node, double in_time_h)
{
	const double *km = chart_row_km(state->chart, node);
	const vehicle_id visitor = state->places[node].visitor;
	double soonest_h = INFINITY;

	if (visitor != NO_VEHICLE)
		return state->vehicles[visitor].ready_h;
	for (vehicle_id id = 0; id < state->vehicle_count && soonest_h > in_time_h; id++) {
		const struct state_vehicle *vehicle = &state->vehicles[id];

		soonest_h = fmin(soonest_h, vehicle->ready_h + km[vehicle->place] / vehicle->speed_kmh);
	}
	return soonest_h;
}

/* Whether this alarm stands, and the node has had no visit since it was raised. */
static bool stands_unanswered(const struct survey *survey, enum alarm_kind kind, place_id node)
{
	const struct alarm *alarm = alarms_find(&survey->fold->alarms, kind, NO_VEHICLE, node);

	return alarm && alarm->standing && survey->belief->places[node].visited_h <= alarm->raised_h;
}

static bool overflows(const struct survey *survey, place_id node)
{
	const double level_kbytes = present_place(survey->belief, node, survey->now_h).level_kbytes;

	return present_full_h(survey->belief, node) <= survey->now_h ||
	       (level_kbytes > STILL_FULL * survey->scenario->places[node].buffer_kbytes &&
	        stands_unanswered(survey, ALARM_OVERFLOW, node));
}

static void survey_buffer(struct survey *survey, place_id node)
{
	const struct subject subject = {NO_VEHICLE, node};
	const struct place_status *status = &survey->belief->places[node];
	const char *name = survey->scenario->places[node].name;
	const double full_h = present_full_h(survey->belief, node);
	const vehicle_id visitor = survey->state.places[node].visitor;

	if (overflows(survey, node)) {
		found(survey, ALARM_OVERFLOW, SEVERITY_CRITICAL, subject, "%s is full and loses %s an hour",
		      name, format_size(status->rate_kbytes_per_h).text);
		return;
	}
	if (isinf(full_h) ||
	    (visitor != NO_VEHICLE && survey->belief->vehicles[visitor].place == node &&
	     survey->belief->vehicles[visitor].activity != ACTIVITY_TRAVEL))
		return;

	const double narrow_h = full_h - survey->state.hold_h;
	const double arrival_h = soonest_arrival_h(&survey->state, node, narrow_h);
	/* So that it does not come and go with each report, a narrow margin does not clear it. */
	const bool narrowly =
	    arrival_h > narrow_h && stands_unanswered(survey, ALARM_OVERFLOW_FORESEEN, node);

	if (isinf(arrival_h))
		found(survey, ALARM_OVERFLOW_FORESEEN, SEVERITY_WARNING, subject,
		      "%s will overflow, and no vehicle is in service", name);
	else if (arrival_h > full_h || narrowly)
		found(survey, ALARM_OVERFLOW_FORESEEN, SEVERITY_WARNING, subject,
		      "%s will overflow %s before %s", name, format_span(arrival_h - full_h).text,
		      visitor == NO_VEHICLE ? "anyone can arrive" : "its vehicle arrives");
}

static void survey_place(struct survey *survey, place_id place)
{
	const struct subject subject = {NO_VEHICLE, place};
	const struct place *spec = &survey->scenario->places[place];
	const struct place_status *status = &survey->belief->places[place];
	const bool is_depot = scenario_is_depot(survey->scenario, place);

	if (status->failed) {
		found(survey, ALARM_PLACE_DOWN, is_depot ? SEVERITY_CRITICAL : SEVERITY_WARNING, subject,
		      "%s is out of service", spec->name);
	} else if (is_depot && status->docks < spec->docks) {
		found(survey, ALARM_DOCKS_OUT, status->docks ? SEVERITY_NOTICE : SEVERITY_WARNING, subject,
		      "%s has %d of its %d docks in service", spec->name, status->docks, spec->docks);
	} else if (!is_depot) {
		survey_buffer(survey, place);
		if (present_due_h(survey->belief, place) <= survey->now_h)
			found(survey, ALARM_OVERDUE, SEVERITY_NOTICE, subject,
			      "%s is overdue: no visit within %s", spec->name,
			      format_span(spec->revisit_h).text);
	}
}

static void survey_battery(struct survey *survey, vehicle_id vehicle)
{
	const struct subject subject = {vehicle, NO_PLACE};
	const struct vehicle *hull = &survey->scenario->vehicles[vehicle];
	const struct vehicle_status *status = &survey->belief->vehicles[vehicle];
	const bool travels = status->activity == ACTIVITY_TRAVEL;
	const double home_km = survey->state.places[status->place].home_km;
	const double spare_km =
	    status->battery_km - status->doubt_km - (travels ? status->left_km : 0) - home_km;
	const double spare = spare_km / vehicle_range_km(hull);

	if (!travels && present_depot_works(survey->belief, status->place))
		return;
	if (spare_km < -RANGE_SLACK_KM)
		found(survey, ALARM_BATTERY, SEVERITY_CRITICAL, subject,
		      "%s cannot reach a working depot on its battery", hull->name);
	else if (spare < fmax(LEAST_BATTERY_TO_SPARE, hull->reserve_pct / 100 - RESERVE_TOLERANCE))
		found(survey, ALARM_BATTERY, SEVERITY_WARNING, subject,
		      "%s is near the point of no return: %.1f%% of its battery to spare", hull->name,
		      100 * fmax(spare, 0));
}

static void survey_contact(struct survey *survey, vehicle_id vehicle)
{
	const struct subject subject = {vehicle, NO_PLACE};
	const struct vehicle_status *status = &survey->belief->vehicles[vehicle];
	const char *name = survey->scenario->vehicles[vehicle].name;

	if (status->out_of_contact &&
	    (!survey->just_started ||
	     alarms_find(&survey->fold->alarms, ALARM_CONTACT_LOST, vehicle, NO_PLACE)))
		found(survey, ALARM_CONTACT_LOST, SEVERITY_WARNING, subject, "%s is out of contact%s%s",
		      name, status->lost_for[0] ? ": " : "", status->lost_for);
	if (status->order_status == ORDER_FAILED)
		found(survey, ALARM_ORDER_FAILED, SEVERITY_WARNING, subject, "order %d to %s failed%s%s",
		      status->order.id, name, status->order_fault[0] ? ": " : "", status->order_fault);
	if (status->fault[0])
		found(survey, ALARM_VEHICLE_FAULT, SEVERITY_CRITICAL, subject, "%s: %s", name,
		      status->fault);
}

static void survey_vehicle(struct survey *survey, vehicle_id vehicle)
{
	const struct subject subject = {vehicle, NO_PLACE};
	const struct vehicle *hull = &survey->scenario->vehicles[vehicle];
	const struct vehicle_status *status = &survey->belief->vehicles[vehicle];
	const double wait_h = status->charge_h - status->since_h;

	if (present_vehicle_is_down(status)) {
		found(survey, ALARM_VEHICLE_DOWN, SEVERITY_CRITICAL, subject, "%s %s", hull->name,
		      status->activity == ACTIVITY_FAILED ? "has failed" : "is stranded");
		return;
	}
	survey_battery(survey, vehicle);
	survey_contact(survey, vehicle);
	if (status->recalled)
		found(survey, ALARM_RECALLED, SEVERITY_NOTICE, subject, "%s is recalled", hull->name);
	if (status->activity == ACTIVITY_QUEUE && wait_h > LONG_QUEUE_IN_CHARGES * hull->recharge_h)
		found(survey, ALARM_DOCK_QUEUE, SEVERITY_NOTICE, subject, "%s waits %s for a dock at %s",
		      hull->name, format_span(wait_h).text, survey->scenario->places[status->place].name);
}

static void survey_decision(struct survey *survey, double waited_s)
{
	const struct fold *fold = survey->fold;
	const bool about_to_leave = survey->now_h - fold->opened_h > survey->scenario->patience_h / 2;

	if (fold->stage != STAGE_FLYING && fold->mode != MODE_AUTO &&
	    (waited_s > fold->rules.waiting_s || about_to_leave))
		found(survey, ALARM_DECISION_WAITING, SEVERITY_WARNING,
		      (struct subject){fold->deciding, NO_PLACE},
		      "decision %d for %s is waiting for an operator", fold->epoch,
		      survey->scenario->vehicles[fold->deciding].name);
}

double conditions_next_h(const struct mission *mission)
{
	const struct world *belief = &mission->fold.belief;
	double next_h = INFINITY;

	for (place_id node = belief->scenario->depot_count; node < belief->scenario->place_count;
	     node++) {
		const double full_h = present_full_h(belief, node), due_h = present_due_h(belief, node);

		next_h = fmin(next_h, full_h > mission->now_h ? full_h : INFINITY);
		next_h = fmin(next_h, due_h > mission->now_h ? due_h : INFINITY);
	}
	return next_h;
}

struct conditions conditions_find(const struct mission *mission, double waited_s)
{
	const struct fold *fold = &mission->fold;
	struct survey survey = {fold, fold->scenario, &fold->belief, .now_h = mission->now_h,
	                        .just_started = mission->just_started};

	state_build(&survey.state, &fold->belief, mission->chart, mission->now_h);
	for (place_id place = 0; place < fold->scenario->place_count; place++)
		survey_place(&survey, place);
	for (vehicle_id vehicle = 0; vehicle < fold->scenario->vehicle_count; vehicle++)
		survey_vehicle(&survey, vehicle);
	survey_decision(&survey, waited_s);
	if (fold->belief.link_down)
		found(&survey, ALARM_LINK, SEVERITY_CRITICAL, the_mission, "the link is down: %s",
		      fold->belief.link_fault);
	if (mission->troubled)
		found(&survey, ALARM_JOURNAL, SEVERITY_CRITICAL, the_mission,
		      "no orders until the journal can be written: %s", mission->trouble.message);
	state_free(&survey.state);
	return survey.found;
}
