#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/report/export/export.h"

#include <math.h>

/* The exports with a row for each thing that happened: legs, decisions and events. */

enum {
	MOST_CANDIDATES = 64
};

struct leg_row {
	struct leg leg;
	int order;
	double distance_km, battery_km, load_kbytes;
};

static int compare_leg_rows(const void *left, const void *right)
{
	const struct leg_row *a = left, *b = right;

	return a->leg.end_h < b->leg.end_h ? -1 : a->leg.end_h > b->leg.end_h ? 1 : a->order - b->order;
}

/* They are gathered and sorted, because a vehicle at sea may be heard long after it arrives. */
static struct leg_row *gather_legs(struct exporter *exporter, int *count)
{
	struct walk *walk = &exporter->walk;
	double *travelled_km = NEW_ARRAY(double, walk->fold->scenario->vehicle_count);
	struct leg_row *rows = NULL;

	while (walk_on(walk)) {
		const struct leg *leg = walk_ended_leg(walk);

		if (!leg || !export_includes(exporter, leg->vehicle))
			continue;
		const struct vehicle_status *status = &fold_outcome(walk->fold)->vehicles[leg->vehicle];
		APPEND(rows, *count,
		       (struct leg_row){*leg, *count, status->travelled_km - travelled_km[leg->vehicle],
		                        status->battery_km, status->load_kbytes});
		travelled_km[leg->vehicle] = status->travelled_km;
	}
	if (rows)
		qsort(rows, *count, sizeof *rows, compare_leg_rows);
	free(travelled_km);
	return rows;
}

void export_legs(struct exporter *exporter)
{
	static const struct column columns[] = {
	    {.name = "vehicle"},
	    {.name = "kind"},
	    {.name = "from"},
	    {.name = "to"},
	    TIME_COLUMN("start_h"),
	    TIME_COLUMN("end_h"),
	    FIGURE_COLUMN("distance_km"),
	    FIGURE_COLUMN("battery_pct"),
	    FIGURE_COLUMN("aboard_kbytes"),
	    {.name = "down"},
	    {0},
	};
	int count = 0;
	struct leg_row *rows = gather_legs(exporter, &count);
	const struct scenario *scenario = exporter->walk.fold->scenario;
	struct table *table = export_table(exporter, columns);

	for (int i = 0; i < count; i++) {
		const struct leg *leg = &rows[i].leg;

		table_text(table, scenario->vehicles[leg->vehicle].name);
		table_text(table, leg_kind_names[leg->kind == LEG_DOWN ? LEG_HOLD : leg->kind]);
		table_text(table, scenario_place_name(scenario, leg->from));
		table_text(table, scenario_place_name(scenario, leg->to));
		table_number(table, leg->start_h);
		table_number(table, leg->end_h);
		table_number(table, rows[i].distance_km);
		table_number(table, battery_pct(scenario, leg->vehicle, rows[i].battery_km));
		table_number(table, rows[i].load_kbytes);
		table_integer(table, leg->kind == LEG_DOWN);
	}
	table_close(table);
	free(rows);
}

static const struct column decision_columns[] = {
    {.name = "epoch"},
    TIME_COLUMN("time_h"),
    {.name = "vehicle"},
    {.name = "candidate"},
    {.name = "reward"},
    {.name = "cost_to_go"},
    {.name = "score"},
    {.name = "chosen"},
    {.name = "source"},
    {.name = "recommended"},
    {.name = "policy"},
    {.name = "who"},
    {.name = "why"},
    TIME_COLUMN("takes_h"),
    FIGURE_COLUMN("foreseen_span_h"),
    FIGURE_COLUMN("foreseen_collected_kbytes"),
    FIGURE_COLUMN("foreseen_lost_kbytes"),
    FIGURE_COLUMN("foreseen_late_node_h"),
    {.name = "foreseen_stops"},
    {0},
};

static void put_candidate(struct table *table, const struct fold *fold, const struct record *record,
                          const struct candidate *candidate, bool chosen)
{
	const struct decision *decision = &record->decision;
	const struct foresight *foresight = &candidate->foresight;
	struct text stops = {0};

	table_integer(table, decision->order.id);
	table_number(table, record->time_h);
	table_text(table, fold->scenario->vehicles[decision->order.vehicle].name);
	table_text(table, scenario_place_name(fold->scenario, candidate->place));
	table_number(table, candidate->reward);
	table_number(table, candidate->cost_to_go);
	table_number(table, candidate->score);
	table_integer(table, chosen);
	table_text(table, source_names[decision->source]);
	table_integer(table, candidate == proposal_find(&fold->proposal, decision->recommended));
	table_text(table, policy_names[fold->proposal.policy]);
	table_text(table, record->who);
	table_text(table, record->why);
	table_number(table, candidate->takes_h);
	table_number(table, foresight->span_h);
	table_number(table, foresight->collected_kbytes);
	table_number(table, foresight->lost_kbytes);
	table_number(table, foresight->late_node_h);
	for (int i = 0; i < foresight->then.count; i++)
		text_printf(&stops, "%s%s", i ? "|" : "",
		            scenario_place_name(fold->scenario, foresight->then.places[i]));
	table_text(table, text_string(&stops));
	text_free(&stops);
}

/* Marks the best of the offered candidates. */
static bool *shortlist(const struct proposal *proposal)
{
	int *ranked = NEW_ARRAY(int, proposal->candidate_count);
	bool *listed = NEW_ARRAY(bool, proposal->candidate_count);

	proposal_rank(proposal, ranked);
	for (int rank = 0, count = 0; rank < proposal->candidate_count && count < MOST_CANDIDATES;
	     rank++) {
		listed[ranked[rank]] = proposal->candidates[ranked[rank]].offered;
		count += listed[ranked[rank]];
	}
	free(ranked);
	return listed;
}

static void put_decision(struct table *table, const struct fold *fold, const struct record *record)
{
	const struct order *order = &record->decision.order;
	const struct proposal *proposal = &fold->proposal;
	const struct candidate unscored = {
	    .place = order->place,
	    .takes_h = order->place == PLACE_HOLD ? order->hold_h : NAN,
	    .reward = NAN,
	    .cost_to_go = NAN,
	    .score = NAN,
	    .foresight = {.span_h = NAN,
	                  .collected_kbytes = NAN,
	                  .lost_kbytes = NAN,
	                  .late_node_h = NAN},
	};
	const struct candidate *chosen = scored_choice(proposal, &record->decision);
	bool *listed = shortlist(proposal);

	for (int i = 0; i < proposal->candidate_count; i++) {
		const struct candidate *candidate = &proposal->candidates[i];

		if (listed[i] || candidate == chosen)
			put_candidate(table, fold, record, candidate, candidate == chosen);
	}
	if (!chosen)
		put_candidate(table, fold, record, &unscored, true);
	free(listed);
}

void export_decisions(struct exporter *exporter)
{
	struct walk *walk = &exporter->walk;
	struct table *table = export_table(exporter, decision_columns);

	while (walk_on(walk))
		if (walk->record->type == RECORD_DECISION &&
		    export_includes(exporter, walk->record->decision.order.vehicle))
			put_decision(table, walk->fold, walk->record);
	table_close(table);
}

static void put_event(struct table *table, const struct fold *fold, const struct record *record)
{
	const struct subject subject = record_subject(record);
	const bool reported = record->type == RECORD_REPORT || record->type == RECORD_TRUTH;
	const bool alarming = record->type == RECORD_ALARM;
	const bool adds = record->type == RECORD_CHANGE && record->change.kind == CHANGE_ADD_NODE;
	struct text description = {0};

	table_integer(table, record->seq);
	table_number(table, record->time_h);
	table_text(table, format_utc(round(fold_unix_s(fold, record->time_h))).text);
	table_number(table, reported ? record->report.at_h : record->time_h);
	table_integer(table, record->epoch);
	table_text(table, record_type_names[record->type]);
	table_text(table, subject.kind);
	table_text(table, alarming ? alarm_action_names[record->action] : "");
	table_text(table, alarming ? severity_names[record->alarm.severity] : "");
	table_text(table,
	           subject.vehicle == NO_VEHICLE ? "" : fold->scenario->vehicles[subject.vehicle].name);
	table_text(table, adds ? record->change.node.name
	                       : scenario_place_name(fold->scenario, subject.place));
	table_text(table, record->who);
	table_text(table, record->why);
	record_describe(record, fold->scenario, &description);
	table_text(table, text_string(&description));
	text_free(&description);
}

void export_events(struct exporter *exporter)
{
	static const struct column columns[] = {
	    {.name = "line"},          TIME_COLUMN("time_h"),   {.name = "utc"},
	    TIME_COLUMN("happened_h"), {.name = "epoch"},       {.name = "type"},
	    {.name = "kind"},          {.name = "action"},      {.name = "severity"},
	    {.name = "vehicle"},       {.name = "place"},       {.name = "who"},
	    {.name = "why"},           {.name = "description"}, {0},
	};
	struct walk *walk = &exporter->walk;
	struct table *table = export_table(exporter, columns);

	while (walk_on(walk))
		if (walk->record->type != RECORD_SNAPSHOT &&
		    export_includes(exporter, record_subject(walk->record).vehicle))
			put_event(table, walk->fold, walk->record);
	table_close(table);
}
