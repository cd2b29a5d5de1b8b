#include "shoal/cli/standing.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/cli/outcome.h"
#include "shoal/journal/codec.h"
#include "shoal/mission/address.h"

#include <math.h>

enum {
	ROWS_PRINTED = 8
};

bool standing_ask(struct standing *standing, const char *journal, struct error *error)
{
	/* Reading comes first, so that the answer is as fresh as it can be. */
	*standing = (struct standing){journal, .recording = recording_open(journal, error)};

	struct client *client =
	    standing->recording ? client_connect(journal, ROLE_SCRIPT, error) : NULL;
	if (!client) {
		standing_free(standing);
		return false;
	}
	standing->status = *client_status(client);
	client_close(client);
	recording_refresh(standing->recording, (off_t)standing->status.journal_bytes);
	recording_seek(standing->recording, (off_t)standing->status.journal_bytes);
	return true;
}

void standing_free(struct standing *standing)
{
	recording_close(standing->recording);
	standing->recording = NULL;
}

static json_t *text_or_null(const char *text)
{
	char valid[PATH_SIZE];

	STRING_COPY(valid, text);
	return *valid ? json_string(valid) : json_null();
}

static json_t *real_or_null(double value)
{
	return isfinite(value) ? json_real(value) : json_null();
}

static json_t *decision_to_json(const struct fold *fold)
{
	const struct proposal *proposal = &fold->proposal;

	if (fold->stage != STAGE_PROPOSED)
		return json_null();

	json_t *json = proposal_to_json(proposal, fold->scenario);
	json_object_del(json, "routes");
	json_object_set_new(json, "epoch", json_integer(fold->epoch));
	json_object_set_new(json, "recommended",
	                    json_string(scenario_place_name(
	                        fold->scenario, proposal->candidates[proposal->best].place)));
	return json;
}

static json_t *vehicles_to_json(const struct fold *fold, double now_h)
{
	json_t *array = json_array();

	for (vehicle_id id = 0; id < fold->scenario->vehicle_count; id++) {
		const struct vehicle *hull = &fold->scenario->vehicles[id];
		const struct vehicle_status status = present_vehicle(&fold->belief, id, now_h);

		json_array_append_new(
		    array,
		    json_pack("{ss ss ss so so so so sb sb sb sb ss}", "name", hull->name, "activity",
		              activity_names[status.activity], "place",
		              scenario_place_name(fold->scenario, status.place), "until_h",
		              real_or_null(status.until_h), "battery_pct",
		              real_or_null(100 * status.battery_km / vehicle_range_km(hull)), "load_kbytes",
		              real_or_null(status.load_kbytes), "heard_h", real_or_null(status.heard_h),
		              "battery_estimated", status.battery_estimated, "load_estimated",
		              status.load_estimated, "in_contact", !status.out_of_contact, "recalled",
		              status.recalled, "order", order_status_names[status.order_status]));
	}
	return array;
}

static json_t *nodes_to_json(const struct fold *fold, double now_h)
{
	json_t *array = json_array();

	for (place_id id = fold->scenario->depot_count; id < fold->scenario->place_count; id++) {
		const struct place *node = &fold->scenario->places[id];
		const struct place_status status = present_place(&fold->belief, id, now_h);

		json_array_append_new(
		    array,
		    json_pack("{ss so so so so sb}", "name", node->name, "fill_pct",
		              real_or_null(100 * status.level_kbytes / node->buffer_kbytes), "rate_bps",
		              real_or_null(status.rate_kbytes_per_h / KBYTES_PER_H_PER_BPS), "full_h",
		              real_or_null(present_full_h(&fold->belief, id)), "visited_h",
		              real_or_null(status.visited_h), "in_service", !status.failed));
	}
	return array;
}

static json_t *alarms_to_json(const struct fold *fold)
{
	json_t *array = json_array();

	for (int i = 0; i < fold->alarms.count; i++)
		json_array_append_new(array,
		                      fields_write(alarm_fields, &fold->alarms.items[i], fold->scenario));
	return array;
}

json_t *standing_to_json(const struct standing *standing)
{
	const struct fold *fold = recording_fold(standing->recording);
	const struct status *status = &standing->status;
	const struct summary summary = summary_at(fold, status->time_h);
	struct text socket_path = {0};
	struct error ignored;

	address_of(standing->journal, &socket_path, &ignored);
	const struct {
		const char *name;
		json_t *value;
	} members[] = {
	    {"name", json_string(fold->scenario->name)},
	    {"journal", text_or_null(standing->journal)},
	    {"socket", text_or_null(text_string(&socket_path))},
	    {"pid", json_integer(status->pid)},
	    {"epoch", json_integer(fold->epoch)},
	    {"time_h", json_real(status->time_h)},
	    {"mode", json_string(mode_names[fold->mode])},
	    {"policy", json_string(policy_names[fold->planner.policy])},
	    {"stage", json_string(stage_names[fold->stage])},
	    {"live", json_boolean(fold->live)},
	    {"link_down", json_boolean(fold->belief.link_down)},
	    {"rejected", json_integer(fold->belief.rejected_count)},
	    {"paused", json_boolean(fold->pace.paused)},
	    {"speed", real_or_null(fold->live ? NAN : fold->pace.speed)},
	    {"countdown_s", real_or_null(status->countdown_s)},
	    {"consoles", json_integer(status->consoles)},
	    {"controller", text_or_null(fold->controller)},
	    {"trouble", text_or_null(status->trouble)},
	    {"totals", outcome_to_json(&summary, &fold->parent)},
	    {"decision", decision_to_json(fold)},
	    {"alarms", alarms_to_json(fold)},
	    {"vehicles", vehicles_to_json(fold, status->time_h)},
	    {"nodes", nodes_to_json(fold, status->time_h)},
	};
	json_t *json = json_object();

	for (int i = 0; i < COUNT_OF(members); i++)
		json_object_set_new(json, members[i].name, members[i].value);
	text_free(&socket_path);
	return json;
}

static void print_decision(const struct fold *fold)
{
	const struct proposal *proposal = &fold->proposal;
	const struct scenario *scenario = fold->scenario;

	if (fold->stage == STAGE_FLYING)
		return;
	putchar('\n');
	print_line(stdout, "Decision %d, for %s at %s, is %s", fold->epoch,
	           scenario->vehicles[fold->deciding].name,
	           scenario->places[fold->belief.vehicles[fold->deciding].place].name,
	           fold->stage == STAGE_PLANNING ? "being planned" : "waiting:");
	if (fold->stage == STAGE_PLANNING)
		return;

	int *order = NEW_ARRAY(int, proposal->candidate_count);
	proposal_rank(proposal, order);
	for (int rank = 0; rank < proposal->candidate_count && rank < ROWS_PRINTED; rank++) {
		const struct candidate *candidate = &proposal->candidates[order[rank]];

		print_line(stdout, "  %c score %-13.7g takes %-7s %s", rank == 0 ? '*' : ' ',
		           candidate->score, format_span(candidate->takes_h).text,
		           scenario_place_name(scenario, candidate->place));
	}
	if (proposal->candidate_count > ROWS_PRINTED)
		printf("    ... %d more\n", proposal->candidate_count - ROWS_PRINTED);
	free(order);
}

static void print_fleet(const struct fold *fold, double now_h)
{
	puts("\nFleet:");
	for (vehicle_id id = 0; id < fold->scenario->vehicle_count; id++) {
		const struct vehicle *hull = &fold->scenario->vehicles[id];
		const struct vehicle_status status = present_vehicle(&fold->belief, id, now_h);

		print_line(
		    stdout, "  battery %3.0f%%  storage %3.0f%%  %s: %s %s %s%s%s",
		    100 * status.battery_km / vehicle_range_km(hull),
		    100 * status.load_kbytes / hull->storage_kbytes, hull->name,
		    activity_names[status.activity], status.activity == ACTIVITY_TRAVEL ? "to" : "at",
		    fold->scenario->places[status.place].name,
		    status.out_of_contact ? ", out of contact" : "",
		    fold->live && (status.battery_estimated || status.load_estimated) ? " (estimates)"
		                                                                      : "");
	}
}

static void print_alarms(const struct fold *fold, const struct status *status)
{
	if (fold->alarms.count > 0 || status->trouble[0])
		puts("\nAlarms:");
	if (status->trouble[0])
		print_line(stdout, "  no orders until the journal can be written: %s", status->trouble);
	for (int i = 0; i < fold->alarms.count && i < ROWS_PRINTED; i++) {
		const struct alarm *alarm = &fold->alarms.items[i];

		print_line(stdout, "  %4d %-8s %s%s%s%s", alarm->id, severity_names[alarm->severity],
		           alarm->message, alarm->standing ? "" : " (cleared)",
		           alarm->acknowledged ? " (acknowledged)" : "",
		           alarm_is_shelved(alarm, status->time_h) ? " (shelved)" : "");
	}
	if (fold->alarms.count > ROWS_PRINTED)
		printf("       ... %d more\n", fold->alarms.count - ROWS_PRINTED);
}

void standing_print(const struct standing *standing)
{
	const struct fold *fold = recording_fold(standing->recording);
	const struct status *status = &standing->status;
	const struct summary summary = summary_at(fold, status->time_h);
	struct label clock;

	STRING_FORMAT(clock.text, "x%g", fold->pace.speed);
	print_line(stdout, "%s: %s, epoch %d, %s, %s, pid %d", fold->scenario->name,
	           format_mission_time(status->time_h).text, fold->epoch, mode_names[fold->mode],
	           fold->live                ? "live"
	           : fold->pace.paused       ? "paused"
	           : isinf(fold->pace.speed) ? "full speed"
	                                     : clock.text,
	           status->pid);
	print_line(stdout, "consoles attached: %d; %s has control", status->consoles,
	           fold->controller[0] ? fold->controller : "nobody");
	if (fold->belief.rejected_count > 0)
		printf("inputs that the link rejected: %d\n", fold->belief.rejected_count);
	putchar('\n');
	outcome_print_totals(&summary, &fold->parent);
	print_fleet(fold, status->time_h);
	print_decision(fold);
	print_alarms(fold, status);
}
