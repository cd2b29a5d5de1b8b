#include "shoal/report/page/debrief.h"

#include "shoal/base/memory.h"

#include <math.h>

static int slice_at(const struct debrief *debrief, double time_h)
{
	return debrief->end_h > 0 ? (int)fmin(fmax(time_h / debrief->end_h * SLICES, 0), SLICES - 1)
	                          : 0;
}

/* The battery is taken to change evenly over a leg. */
static void spread_over_slices(struct debrief *debrief, const struct drawn_leg *drawn)
{
	const struct leg *leg = &drawn->leg;
	const double slice_h = debrief->end_h / SLICES;
	const double pct_per_h = (drawn->end_pct - drawn->start_pct) / (leg->end_h - leg->start_h);

	for (int i = slice_at(debrief, leg->start_h); i <= slice_at(debrief, leg->end_h); i++) {
		struct slice *slice = &debrief->vehicles[leg->vehicle].slices[i];
		const double from_h = fmax(leg->start_h, i * slice_h);
		const double to_h = fmin(leg->end_h, (i + 1) * slice_h);
		const float from_pct = (float)(drawn->start_pct + pct_per_h * (from_h - leg->start_h));
		const float to_pct = (float)(drawn->start_pct + pct_per_h * (to_h - leg->start_h));

		slice->hours[leg->kind] += (float)fmax(0, to_h - from_h);
		if (leg->kind == LEG_DOWN || to_h <= from_h)
			continue;
		slice->least_battery_pct = fminf(slice->least_battery_pct, fminf(from_pct, to_pct));
		slice->most_battery_pct = fmaxf(slice->most_battery_pct, fmaxf(from_pct, to_pct));
	}
}

static void take_leg(struct debrief *debrief, const struct walk *walk, const struct leg *leg)
{
	struct vehicle_story *story = &debrief->vehicles[leg->vehicle];
	const double battery_km =
	    present_vehicle(fold_outcome(walk->fold), leg->vehicle, leg->end_h).battery_km;
	const struct drawn_leg drawn = {*leg, story->battery_pct,
	                                battery_pct(walk->fold->scenario, leg->vehicle, battery_km)};

	story->battery_pct = drawn.end_pct;
	if (leg->end_h <= leg->start_h)
		return;
	story->hours[leg->kind] += leg->end_h - leg->start_h;
	story->leg_count++;
	spread_over_slices(debrief, &drawn);
	if (debrief->leg_count < MOST_DRAWN_LEGS)
		APPEND(debrief->legs, debrief->leg_count, drawn);
}

static void take_passage(struct debrief *debrief, const struct leg *leg)
{
	const bool upward = leg->from < leg->to;

	if (leg->kind == LEG_TRAVEL && leg->from != leg->to)
		APPEND(debrief->passages, debrief->passage_count,
		       (struct passage){upward ? leg->from : leg->to, upward ? leg->to : leg->from,
		                        leg->vehicle});
}

static int compare_passages(const void *left, const void *right)
{
	const struct passage *one = left, *other = right;

	return one->a != other->a ? one->a - other->a : one->b - other->b;
}

static void take_override(struct debrief *debrief, const struct fold *fold,
                          const struct record *record)
{
	const struct decision *decision = &record->decision;
	const struct candidate *best = proposal_find(&fold->proposal, decision->recommended);
	const struct candidate *chosen = scored_choice(&fold->proposal, decision);

	if (debrief->override_count == MOST_LISTED)
		return;
	APPEND(
	    debrief->overrides, debrief->override_count,
	    (struct override){
	        .decision = *decision,
	        .time_h = record->time_h,
	        .policy = fold->proposal.policy,
	        .best_score = best ? best->score : NAN,
	        .foreseen_loss_kbytes =
	            best && chosen ? chosen->foresight.lost_kbytes - best->foresight.lost_kbytes : NAN,
	        .who = memory_string(record->who),
	        .why = memory_string(record->why),
	    });
}

static void take_alarm(struct debrief *debrief, const struct record *record)
{
	struct alarm_tally *tally = &debrief->alarm_tallies[record->alarm.kind];

	if (record->action == ALARM_RAISE) {
		tally->raised[slice_at(debrief, record->time_h)] = true;
		if (record->alarm.severity > tally->worst)
			tally->worst = record->alarm.severity;
	}
	for (int i = debrief->alarm_count - 1; i >= 0; i--) {
		struct alarm_story *story = &debrief->alarms[i];

		if (story->alarm.id != record->alarm.id || story->alarm.raised_h != record->alarm.raised_h)
			continue;
		if (record->action == ALARM_CLEAR)
			story->cleared_h = record->time_h;
		if (record->action == ALARM_ACKNOWLEDGE) {
			story->acknowledged_h = record->time_h;
			STRING_COPY(story->acknowledged_by, record->who);
		}
		if (record->action != ALARM_RAISE)
			return;
	}
	if (record->action == ALARM_RAISE && tally->count++ < MOST_LISTED_ALARMS)
		APPEND(debrief->alarms, debrief->alarm_count,
		       (struct alarm_story){record->alarm, NAN, NAN, ""});
}

static bool is_for_log(const struct fold *fold, const struct record *record)
{
	switch (record->type) {
	case RECORD_REPORT:
	case RECORD_TRUTH:
		return (record->type == RECORD_TRUTH) == fold->has_truth &&
		       (record->report.kind == REPORT_FAIL || record->report.kind == REPORT_RESTORE ||
		        record->report.kind == REPORT_STRANDED ||
		        (record->report.kind == REPORT_RATE && fold->has_truth));
	case RECORD_MODE:
	case RECORD_POLICY:
		return record->time_h > 0 || *record->who;
	case RECORD_NOTE:
	case RECORD_CHANGE:
	case RECORD_FORK:
		return true;
	default:
		return false;
	}
}

static void take_log_line(struct debrief *debrief, const struct fold *fold,
                          const struct record *record)
{
	struct text text = {0};

	if (debrief->log_count == MOST_LISTED) {
		debrief->log_cut = true;
		return;
	}
	text_add_string(&text, "");
	record_describe(record, fold->scenario, &text);
	APPEND(debrief->log, debrief->log_count, (struct log_line){record->time_h, text.bytes});
}

static void take_record(struct debrief *debrief, const struct walk *walk)
{
	const struct record *record = walk->record;
	const struct leg *leg = walk_ended_leg(walk);

	if (leg) {
		take_leg(debrief, walk, leg);
		take_passage(debrief, leg);
	}
	if (record->type == RECORD_DECISION && record->decision.source == SOURCE_OVERRIDDEN)
		take_override(debrief, walk->fold, record);
	if (record->type == RECORD_ALARM)
		take_alarm(debrief, record);
	if (record->type == RECORD_FORK)
		debrief->forked_h = record->time_h;
	if (record->type == RECORD_POLICY && walk->fold->epoch > 0)
		debrief->policy_changed = true;
	if (is_for_log(walk->fold, record))
		take_log_line(debrief, walk->fold, record);
}

static struct vehicle_story *new_vehicle_stories(int count)
{
	struct vehicle_story *stories = NEW_ARRAY(struct vehicle_story, count);

	for (vehicle_id vehicle = 0; vehicle < count; vehicle++) {
		stories[vehicle].battery_pct = 100;
		for (int i = 0; i < SLICES; i++)
			stories[vehicle].slices[i] =
			    (struct slice){.least_battery_pct = NAN, .most_battery_pct = NAN};
	}
	return stories;
}

static void gather(struct debrief *debrief, struct recording *recording)
{
	const double end_h = recording_extent(recording)->end_h;
	struct walk walk = walk_begin(recording, end_h, fmax(end_h / SLICES, 1e-300));
	const int vehicle_count = walk.fold->scenario->vehicle_count;

	debrief->end_h = end_h;
	debrief->vehicles = new_vehicle_stories(vehicle_count);
	while (walk_on(&walk)) {
		losses_follow(&debrief->losses, &walk,
		              (int)fmin(fmax(debrief->sample_count - 1, 0), SLICES - 1));
		if (walk.record)
			take_record(debrief, &walk);
		else if (debrief->sample_count <= SLICES)
			debrief->samples[debrief->sample_count++] =
			    trend_sample(fold_outcome(walk.fold), walk.time_h);
	}
	for (vehicle_id vehicle = 0; vehicle < vehicle_count; vehicle++) {
		const struct leg open = walk_open_leg(&walk, vehicle);

		take_leg(debrief, &walk, &open);
	}
	if (debrief->passages)
		qsort(debrief->passages, debrief->passage_count, sizeof *debrief->passages,
		      compare_passages);
	debrief->summary = summary_at(walk.fold, walk.time_h);
}

static struct debrief *gather_new(struct recording *recording)
{
	struct debrief *debrief = NEW(struct debrief);

	debrief->forked_h = NAN;
	gather(debrief, recording);
	return debrief;
}

struct debrief *debrief_read(const char *path, struct error *error)
{
	struct recording *recording = recording_open(path, error);

	if (!recording)
		return NULL;

	const struct extent *extent = recording_extent(recording);
	struct debrief *debrief = gather_new(recording);
	if (extent->end_h < debrief->end_h) {
		/* A record made no sense, so the slices were cut for too long a mission. */
		debrief_free(debrief);
		debrief = gather_new(recording);
	}
	debrief->path = path;
	if (extent->flaw != FLAW_NONE)
		debrief->flaw = extent->warning;
	recording_take_fold(recording, &debrief->fold);
	recording_close(recording);
	return debrief;
}

void debrief_free(struct debrief *debrief)
{
	for (int i = 0; i < debrief->override_count; i++) {
		free(debrief->overrides[i].who);
		free(debrief->overrides[i].why);
	}
	for (int i = 0; i < debrief->log_count; i++)
		free(debrief->log[i].text);
	fold_free(&debrief->fold);
	free(debrief->losses.places);
	free(debrief->vehicles);
	free(debrief->legs);
	free(debrief->passages);
	free(debrief->overrides);
	free(debrief->alarms);
	free(debrief->log);
	free(debrief);
}
