#include "shoal/journal/snapshot.h"

#include "shoal/base/memory.h"
#include "shoal/journal/codec.h"
#include "shoal/journal/line.h"
#include "shoal/journal/world_fields.h"
#include "shoal/scenario/json.h"

#include <string.h>

static const struct field tally_fields[] = {
    FIELD(struct tally, accepted, .kind = FIELD_INT),
    FIELD(struct tally, overridden, .kind = FIELD_INT),
    FIELD_AS(struct tally, automatic, "auto", .kind = FIELD_INT),
    FIELD(struct tally, proposals, .kind = FIELD_INT),
    FIELD(struct tally, planning_ms_sum, .kind = FIELD_REAL),
    FIELD(struct tally, planning_ms_max, .kind = FIELD_REAL),
    {0},
};

static const struct field sample_fields[] = {
    FIELD_AS(struct sample, generated_kbytes, "made", .kind = FIELD_REAL),
    FIELD_AS(struct sample, collected_kbytes, "taken", .kind = FIELD_REAL),
    FIELD_AS(struct sample, delivered_kbytes, "home", .kind = FIELD_REAL),
    FIELD_AS(struct sample, lost_kbytes, "lost", .kind = FIELD_REAL),
    FIELD_AS(struct sample, late_node_h, "late", .kind = FIELD_REAL),
    FIELD_AS(struct sample, mean_fill, "fill", .kind = FIELD_REAL),
    FIELD_AS(struct sample, worst_fill, "worst", .kind = FIELD_REAL),
    FIELD_AS(struct sample, mean_battery, "battery", .kind = FIELD_REAL),
    {0},
};

static const struct field fold_fields[] = {
    FIELD(struct fold, live, .kind = FIELD_BOOL),
    FIELD(struct fold, reached_unix_s, .kind = FIELD_REAL),
    FIELD(struct fold, stage, .kind = FIELD_WORD, .words = stage_names),
    FIELD(struct fold, deciding, .kind = FIELD_VEHICLE),
    FIELD(struct fold, opened_h, .kind = FIELD_REAL),
    FIELD(struct fold, planned_h, .kind = FIELD_REAL),
    FIELD(struct fold, stale, .kind = FIELD_BOOL),
    FIELD_AS(struct fold, proposal.epoch, "proposal_epoch", .kind = FIELD_INT),
    FIELD(struct fold, decided_by, .kind = FIELD_TEXT),
    FIELD(struct fold, decided_why, .kind = FIELD_TEXT),
    FIELD(struct fold, mode, .kind = FIELD_WORD, .words = mode_names),
    FIELD(struct fold, planner, .kind = FIELD_OBJECT, .fields = planner_fields),
    FIELD(struct fold, pace, .kind = FIELD_OBJECT, .fields = pace_fields),
    FIELD(struct fold, rules, .kind = FIELD_OBJECT, .fields = rules_fields),
    FIELD(struct fold, controller, .kind = FIELD_TEXT),
    FIELD(struct fold, stopped, .kind = FIELD_BOOL),
    FIELD(struct fold, tally, .kind = FIELD_OBJECT, .fields = tally_fields),
    FIELD_AS(struct fold, alarms.next_id, "next_alarm", .kind = FIELD_INT),
    FIELD_AS(struct fold, trend.step_h, "trend_step_h", .kind = FIELD_REAL),
    {0},
};

/* An array of structs, as a member of a JSON object. */
struct list {
	const char *name;
	const struct field *fields;
	size_t item_size;
};

static const struct list vehicle_list = {"vehicles", vehicle_status_fields,
                                         sizeof(struct vehicle_status)};
static const struct list place_list = {"places", place_status_fields, sizeof(struct place_status)};
static const struct list alarm_list = {"alarms", alarm_fields, sizeof(struct alarm)};
static const struct list sample_list = {"trend", sample_fields, sizeof(struct sample)};

static void write_list(json_t *json, const struct list *list, const void *items, int count,
                       const struct scenario *scenario)
{
	json_t *array = json_array();

	for (int i = 0; i < count; i++)
		json_array_append_new(
		    array, fields_write(list->fields, (const char *)items + i * list->item_size, scenario));
	json_object_set_new(json, list->name, array);
}

static int list_length(const json_t *json, const struct list *list)
{
	return (int)json_array_size(json_object_get(json, list->name));
}

static bool read_list(const json_t *json, const struct list *list, void *items, int count,
                      const struct scenario *scenario, struct error *error)
{
	const json_t *array = json_object_get(json, list->name);

	if (list_length(json, list) != count)
		return FAIL(error, "\"%s\" has the wrong length", list->name);
	for (int i = 0; i < count; i++)
		if (!fields_read(list->fields, json_array_get(array, i),
		                 (char *)items + i * list->item_size, scenario, error))
			return false;
	return true;
}

static json_t *write_world(const struct world *world)
{
	const struct scenario *scenario = world->scenario;
	json_t *json = fields_write(world_fields, world, scenario);

	write_list(json, &vehicle_list, world->vehicles, scenario->vehicle_count, scenario);
	write_list(json, &place_list, world->places, scenario->place_count, scenario);
	return json;
}

static bool read_world(struct world *world, const json_t *json, struct error *error)
{
	const struct scenario *scenario = world->scenario;

	RESIZE_ARRAY(world->places, scenario->place_count);
	memset(world->places, 0, scenario->place_count * sizeof *world->places);
	return fields_read(world_fields, json, world, scenario, error) &&
	       read_list(json, &vehicle_list, world->vehicles, scenario->vehicle_count, scenario,
	                 error) &&
	       read_list(json, &place_list, world->places, scenario->place_count, scenario, error);
}

static bool differs_from_header(const struct fold *fold, place_id node)
{
	if (node >= fold->original->place_count)
		return true;

	const struct position now = fold->scenario->places[node].position;
	const struct position then = fold->original->places[node].position;
	return now.east != then.east || now.north != then.north || now.depth_m != then.depth_m;
}

static json_t *write_changed_nodes(const struct fold *fold)
{
	const struct scenario *scenario = fold->scenario;
	json_t *nodes = json_array();

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		if (differs_from_header(fold, node))
			json_array_append_new(nodes,
			                      fields_write(node_fields, &scenario->places[node], scenario));
	return nodes;
}

static bool read_changed_nodes(struct fold *fold, const json_t *nodes, struct error *error)
{
	struct scenario *scenario = fold->scenario;

	for (size_t i = 0; i < json_array_size(nodes); i++) {
		struct place node = {0};

		if (!fields_read(node_fields, json_array_get(nodes, i), &node, scenario, error) ||
		    !scenario_check_node(scenario, &node, error))
			return false;

		const place_id moved = scenario_find_place(scenario, node.name);
		if (moved != NO_PLACE)
			scenario->places[moved].position = node.position;
		else if (scenario->place_count < MAX_PLACES)
			fold_add_node(fold, &node);
		else
			return FAIL(error, "it has too many places");
	}
	return true;
}

json_t *snapshot_take(const struct fold *fold)
{
	const struct scenario *scenario = fold->scenario;
	json_t *json = fields_write(fold_fields, fold, scenario);

	json_object_set_new(json, "changed_nodes", write_changed_nodes(fold));
	json_object_set_new(json, "belief", write_world(&fold->belief));
	if (fold->has_truth)
		json_object_set_new(json, "truth", write_world(&fold->truth));
	json_object_set_new(json, "routes", routes_to_json(fold->routes, scenario));
	if (fold->proposal.candidate_count > 0)
		json_object_set_new(json, "proposal", proposal_to_json(&fold->proposal, scenario));
	if (fold->decision.order.id != NO_ORDER)
		json_object_set_new(json, "decision",
		                    fields_write(decision_fields, &fold->decision, scenario));
	write_list(json, &alarm_list, fold->alarms.items, fold->alarms.count, scenario);
	write_list(json, &sample_list, fold->trend.samples, fold->trend.count, scenario);
	return json;
}

static bool read_latest(struct fold *fold, const json_t *json, struct error *error)
{
	const json_t *proposal = json_object_get(json, "proposal");
	const json_t *decision = json_object_get(json, "decision");

	if (proposal && !proposal_from_json(&fold->proposal, proposal, fold->scenario, error))
		return false;
	for (int i = 0; fold->proposal.routes && i < fold->scenario->vehicle_count; i++)
		if (fold->proposal.routes[i].count == ROUTE_UNCHANGED)
			return FAIL(error, "its proposal lacks a route");
	return !decision ||
	       fields_read(decision_fields, decision, &fold->decision, fold->scenario, error);
}

static bool read_histories(struct fold *fold, const json_t *json, struct error *error)
{
	const int alarm_count = list_length(json, &alarm_list);
	const int sample_count = list_length(json, &sample_list);

	if (sample_count > TREND_SAMPLES || alarm_count > ALARM_KIND_COUNT * MAX_PLACES)
		return FAIL(error, "it has too many samples or alarms");
	fold->alarms.items = NEW_ARRAY(struct alarm, alarm_count);
	fold->alarms.count = alarm_count;
	fold->trend.count = sample_count;
	return read_list(json, &alarm_list, fold->alarms.items, alarm_count, fold->scenario, error) &&
	       read_list(json, &sample_list, fold->trend.samples, sample_count, fold->scenario, error);
}

static bool is_coherent(const struct fold *fold)
{
	return (fold->stage == STAGE_FLYING) == (fold->deciding == NO_VEHICLE) &&
	       (fold->stage != STAGE_PROPOSED ||
	        (fold->proposal.candidate_count > 0 && fold->proposal.vehicle == fold->deciding)) &&
	       fold->trend.step_h >= FIRST_TREND_STEP_H && fold->pace.speed > 0;
}

static bool read_fold(struct fold *fold, const json_t *json, struct error *error)
{
	const struct scenario *scenario = fold->scenario;

	return read_changed_nodes(fold, json_object_get(json, "changed_nodes"), error) &&
	       fields_read(fold_fields, json, fold, scenario, error) &&
	       read_world(&fold->belief, json_object_get(json, "belief"), error) &&
	       (!fold->has_truth || read_world(&fold->truth, json_object_get(json, "truth"), error)) &&
	       routes_from_json(fold->routes, json_object_get(json, "routes"), scenario, error) &&
	       read_latest(fold, json, error) && read_histories(fold, json, error) &&
	       (is_coherent(fold) || FAIL(error, "it contradicts itself"));
}

bool snapshot_restore(struct fold *fold, const struct record *record, struct error *error)
{
	fold_rewind(fold);
	if (!read_fold(fold, record->snapshot, error)) {
		fold_rewind(fold);
		return false;
	}
	fold->seq = record->seq;
	fold->time_h = record->time_h;
	fold->unix_s = record->unix_s;
	fold->epoch = record->epoch;
	return true;
}

bool snapshot_matches(const struct fold *fold, const json_t *snapshot)
{
	/* A mission's own fold has its scores to more digits than the journal keeps. */
	const size_t form = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(SCORE_DIGITS);
	json_t *own = snapshot_take(fold);
	char *expected = json_dumps(own, form), *found = json_dumps(snapshot, form);
	const bool same = expected && found && strcmp(expected, found) == 0;

	free(expected);
	free(found);
	json_decref(own);
	return same;
}
