#include "shoal/mission/audit.h"

#include "shoal/journal/snapshot.h"
#include "shoal/mission/briefing.h"
#include "shoal/mission/orders.h"

#include <math.h>

#define SCORE_TOLERANCE 1e-10

struct replanner {
	int threads;
	struct chart *chart;
	struct planner *planner;
	struct briefing briefing;
	bool briefed;
};

static void forget_chart(struct replanner *replanner)
{
	briefing_free(&replanner->briefing);
	planner_free(replanner->planner);
	chart_free(replanner->chart);
	*replanner = (struct replanner){.threads = replanner->threads};
}

static void brief(struct replanner *replanner, const struct fold *fold)
{
	if (!replanner->chart) {
		replanner->chart = chart_new(fold->scenario);
		chart_fill(replanner->chart);
		replanner->planner = planner_new(replanner->chart, replanner->threads);
	}
	briefing_free(&replanner->briefing);
	briefing_take(&replanner->briefing, fold, replanner->chart, false);
	replanner->briefed = true;
}

static bool compare_proposals(const struct proposal *recorded, const struct proposal *again,
                              const struct scenario *scenario, struct error *error)
{
	const place_id then = recorded->candidates[recorded->best].place;
	const place_id now = again->candidates[again->best].place;

	if (then != now)
		return FAIL(error, "it recommends %s, but planning it again gives %s",
		            scenario_place_name(scenario, then), scenario_place_name(scenario, now));
	for (int i = 0; i < recorded->candidate_count; i++) {
		const struct candidate *old = &recorded->candidates[i];
		const struct candidate *new = proposal_find(again, old->place);

		if (!new || fabs(new->score - old->score) > SCORE_TOLERANCE * fabs(new->score))
			return FAIL(error, "it scores %s at %.12g, but planning it again gives %.12g",
			            scenario_place_name(scenario, old->place), old->score,
			            new ? new->score : NAN);
	}
	for (int i = 0; recorded->routes && i < scenario->vehicle_count; i++)
		if (!again->routes || !route_equals(&recorded->routes[i], &again->routes[i]))
			return FAIL(error, "planning it again gives %s another route",
			            scenario->vehicles[i].name);
	return true;
}

static bool replan(struct replanner *replanner, const struct fold *fold, struct error *error)
{
	struct proposal again;

	if (!replanner->briefed)
		return FAIL(error, "the places changed while it was being planned");
	replanner->briefing.request.thorough = !fold->proposal.brief;
	briefing_plan(&replanner->briefing, replanner->planner, &again);

	const bool same = compare_proposals(&fold->proposal, &again, fold->scenario, error);
	proposal_free(&again);
	return same;
}

static bool check_record(struct audit *audit, struct replanner *replanner, const struct fold *fold,
                         const struct record *record, struct error *error)
{
	if (record->type == RECORD_SNAPSHOT)
		return snapshot_matches(fold, record->snapshot) ||
		       FAIL(error, "the snapshot is not the sum of the records before it");
	if (audit->threads == 0)
		return true;

	if (record->type == RECORD_CHANGE)
		forget_chart(replanner);
	if (record->type == RECORD_EPOCH)
		brief(replanner, fold);
	if (record->type != RECORD_PROPOSAL)
		return true;
	audit->recomputed++;
	if (replan(replanner, fold, error))
		return true;
	error_prefix(error, "the proposal for epoch %d differs", record->epoch);
	return false;
}

bool audit_run(struct audit *audit, struct recording *recording, const char *journal,
               struct error *error)
{
	const struct extent *extent = recording_extent(recording);
	struct replanner replanner = {.threads = audit->threads};
	const struct record *record;
	bool sound = true;

	while (sound && (record = recording_step(recording))) {
		sound = check_record(audit, &replanner, recording_fold(recording), record, error);
		if (!sound)
			error_prefix(error, "%s:%lld", journal, record->seq);
		if (audit->watch)
			audit->watch(audit, (double)recording_cursor(recording) / (double)extent->bytes);
	}
	forget_chart(&replanner);
	return sound && (extent->flaw != FLAW_DAMAGED || FAIL(error, "%s", extent->warning.message));
}
