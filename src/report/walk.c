#include "shoal/report/walk.h"

#include "shoal/base/units.h"

#include <math.h>

struct walk walk_begin(struct recording *recording, double until_h, double period_h)
{
	recording_seek(recording, 0);
	return (struct walk){
	    .recording = recording,
	    .fold = recording_fold(recording),
	    .end_h = fmin(until_h, recording_extent(recording)->end_h),
	    .period_h = period_h,
	    .paused_at_end = period_h <= 0,
	};
}

static double next_pause_h(const struct walk *walk)
{
	const double pause_h = (double)walk->pauses * walk->period_h;

	/* A multiple that misses the end by a rounding error is the end. */
	return walk->paused_at_end || pause_h > walk->end_h - 1e-6 * walk->period_h ? walk->end_h
	                                                                            : pause_h;
}

bool walk_on(struct walk *walk)
{
	const bool due = recording_next_h(walk->recording) <= next_pause_h(walk);

	walk->record = due ? recording_step(walk->recording) : NULL;
	if (walk->record) {
		walk->time_h = walk->record->time_h;
		return true;
	}
	/* A record that turns out to make no sense brings the end forward. */
	walk->end_h = fmin(walk->end_h, recording_extent(walk->recording)->end_h);
	walk->time_h = next_pause_h(walk);
	if (walk->paused_at_end)
		return false;
	walk->pauses++;
	walk->paused_at_end = walk->time_h >= walk->end_h;
	return true;
}

const struct leg *walk_ended_leg(const struct walk *walk)
{
	const struct leg *leg = &fold_outcome(walk->fold)->ended;

	return walk->record && leg->vehicle != NO_VEHICLE ? leg : NULL;
}

struct leg walk_open_leg(const struct walk *walk, vehicle_id vehicle)
{
	const struct vehicle_status *status = &fold_outcome(walk->fold)->vehicles[vehicle];

	return (struct leg){vehicle,         leg_kind_of(status->activity),
	                    status->from,    status->place,
	                    status->since_h, fmax(status->since_h, walk->time_h)};
}

struct subject record_subject(const struct record *record)
{
	switch (record->type) {
	case RECORD_REPORT:
	case RECORD_TRUTH:
		return (struct subject){report_kind_names[record->report.kind], record->report.vehicle,
		                        record->report.place};
	case RECORD_EPOCH:
	case RECORD_CHARGE:
	case RECORD_LAPSE:
		return (struct subject){"", record->vehicle, NO_PLACE};
	case RECORD_PROPOSAL:
		return (struct subject){policy_names[record->proposal.policy], record->proposal.vehicle,
		                        record->proposal.candidate_count > 0
		                            ? record->proposal.candidates[record->proposal.best].place
		                            : NO_PLACE};
	case RECORD_DECISION:
		return (struct subject){source_names[record->decision.source],
		                        record->decision.order.vehicle, record->decision.order.place};
	case RECORD_ALARM:
		return (struct subject){alarm_kind_names[record->alarm.kind], record->alarm.vehicle,
		                        record->alarm.place};
	case RECORD_CHANGE:
		return (struct subject){change_kind_names[record->change.kind], record->change.vehicle,
		                        record->change.place};
	case RECORD_MODE:
		return (struct subject){mode_names[record->mode], NO_VEHICLE, NO_PLACE};
	case RECORD_POLICY:
		return (struct subject){policy_names[record->planner.policy], NO_VEHICLE, NO_PLACE};
	default:
		return (struct subject){"", NO_VEHICLE, NO_PLACE};
	}
}

const struct candidate *scored_choice(const struct proposal *proposal,
                                      const struct decision *decision)
{
	const bool own_hold = decision->order.place == PLACE_HOLD && isnan(decision->score_cost);

	return own_hold ? NULL : proposal_find(proposal, decision->order.place);
}

double fold_unix_s(const struct fold *fold, double time_h)
{
	return fold->started_unix_s + time_h * SECONDS_PER_H;
}

double battery_pct(const struct scenario *scenario, vehicle_id vehicle, double battery_km)
{
	return 100 * battery_km / vehicle_range_km(&scenario->vehicles[vehicle]);
}
