#ifndef SHOAL_JOURNAL_FOLD_H
#define SHOAL_JOURNAL_FOLD_H

#include "shoal/journal/record.h"
#include "shoal/journal/trend.h"
#include "shoal/model/world.h"

/* The sum of a journal's records so far. The mission, every console, replay and every export see
 * this and nothing else. Zero is the fold before the header. Its worlds point into it only through
 * `scenario`, so it may be moved. */

enum stage {
	STAGE_FLYING,
	STAGE_PLANNING, /* `deciding` is ready, and its proposal is not */
	STAGE_PROPOSED,
};

extern const char *const stage_names[];

struct tally {
	int accepted, overridden, automatic;
	int proposals;
	double planning_ms_sum, planning_ms_max;
};

struct fold {
	struct scenario *original; /* as in the header */
	struct scenario *scenario; /* with the nodes that have been added or moved */
	double started_unix_s;
	struct parent parent;
	bool live; /* the vehicles are outside the process, on their own clock */

	long long seq;
	double time_h, unix_s;
	double reached_unix_s; /* when the clock first stood at time_h: a live one has run on since */

	struct world belief; /* all that the planner and the console may know */
	struct world truth;  /* only if has_truth */
	bool has_truth;
	struct route *routes; /* one for each vehicle */

	int epoch; /* the open one, or else the next */
	enum stage stage;
	vehicle_id deciding;
	double opened_h, planned_h; /* when the epoch opened, and when it was last planned */
	bool stale;                 /* the policy or the deployment has been changed since */

	/* The latest of each. They stay until the next comes; the first has no candidates before. */
	struct proposal proposal;
	struct decision decision;
	char decided_by[NAME_SIZE];
	char decided_why[NOTE_SIZE];

	enum mode mode;
	struct planner_settings planner;
	struct pace pace;
	struct rules rules;
	char controller[NAME_SIZE];
	bool stopped;

	struct alarms alarms;
	struct tally tally;
	struct trend trend;
};

/* Whether a record can follow those before it. If not, fold_apply() fails and changes nothing. */
bool fold_check(const struct fold *fold, const struct record *record, struct error *error);
bool fold_apply(struct fold *fold, const struct record *record, struct error *error);
void fold_free(struct fold *fold);

/* For restoring a snapshot: go back to just after the header; add a node to the scenario alone. */
void fold_rewind(struct fold *fold);
void fold_add_node(struct fold *fold, const struct place *node);

/* The world that totals and exports speak of: the truth where it is known. After each record,
 * its `ended` is the leg that the record completed. */
const struct world *fold_outcome(const struct fold *fold);

#endif
