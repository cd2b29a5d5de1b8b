#include "shoal/journal/codec.h"

#include "shoal/base/memory.h"
#include "shoal/journal/world_fields.h"
#include "shoal/scenario/json.h"

#include <string.h>

static const char version[] =
#include "version.inc"
    ;

const struct field decision_fields[] = {
    FIELD(struct decision, source, .kind = FIELD_WORD, .words = source_names),
    FIELD(struct decision, order, .kind = FIELD_OBJECT, .fields = order_fields),
    FIELD(struct decision, recommended, .kind = FIELD_TARGET, .required = true),
    FIELD(struct decision, score_cost, .kind = FIELD_MAYBE),
    {0},
};

const struct field planner_fields[] = {
    FIELD(struct planner_settings, policy, .kind = FIELD_WORD, .words = policy_names),
    FIELD(struct planner_settings, horizon, .kind = FIELD_INT),
    FIELD(struct planner_settings, discount, .kind = FIELD_REAL),
    FIELD(struct planner_settings, loss_weight, .kind = FIELD_REAL),
    FIELD(struct planner_settings, revisit_weight, .kind = FIELD_REAL),
    FIELD(struct planner_settings, effort, .kind = FIELD_INT),
    {0},
};

const struct field pace_fields[] = {
    FIELD(struct pace, speed, .kind = FIELD_REAL),
    FIELD(struct pace, paused, .kind = FIELD_BOOL),
    {0},
};

const struct field rules_fields[] = {
    FIELD(struct rules, countdown_s, .kind = FIELD_REAL),
    FIELD(struct rules, unattended_s, .kind = FIELD_LIMIT),
    FIELD(struct rules, waiting_s, .kind = FIELD_REAL),
    FIELD(struct rules, clock_runs, .kind = FIELD_BOOL),
    FIELD(struct rules, end_h, .kind = FIELD_LIMIT),
    FIELD(struct rules, notify, .kind = FIELD_TEXT),
    FIELD(struct rules, group, .kind = FIELD_TEXT),
    {0},
};

const struct field alarm_fields[] = {
    FIELD(struct alarm, id, .kind = FIELD_INT),
    FIELD(struct alarm, kind, .kind = FIELD_WORD, .words = alarm_kind_names),
    FIELD(struct alarm, severity, .kind = FIELD_WORD, .words = severity_names),
    FIELD(struct alarm, vehicle, .kind = FIELD_VEHICLE),
    FIELD(struct alarm, place, .kind = FIELD_PLACE),
    FIELD(struct alarm, message, .kind = FIELD_TEXT),
    FIELD(struct alarm, raised_h, .kind = FIELD_REAL),
    FIELD(struct alarm, shelved_until_h, .kind = FIELD_REAL),
    FIELD(struct alarm, standing, .kind = FIELD_BOOL),
    FIELD(struct alarm, acknowledged, .kind = FIELD_BOOL),
    {0},
};

const struct field node_fields[] = {
    FIELD(struct place, name, .kind = FIELD_TEXT),
    FIELD(struct place, position, .kind = FIELD_OBJECT, .fields = position_fields),
    FIELD(struct place, buffer_kbytes, .kind = FIELD_REAL),
    FIELD(struct place, rate_bps, .kind = FIELD_REAL),
    FIELD(struct place, revisit_h, .kind = FIELD_REAL),
    FIELD(struct place, priority, .kind = FIELD_REAL),
    FIELD(struct place, burst_kbytes, .kind = FIELD_REAL),
    FIELD(struct place, burst_every_h, .kind = FIELD_REAL),
    {0},
};

static const struct field change_fields[] = {
    FIELD(struct change, kind, .kind = FIELD_WORD, .words = change_kind_names),
    FIELD(struct change, vehicle, .kind = FIELD_VEHICLE),
    FIELD(struct change, place, .kind = FIELD_PLACE),
    FIELD(struct change, docks, .kind = FIELD_INT),
    {0},
};

static const struct field parent_fields[] = {
    FIELD_AS(struct parent, path, "parent", .kind = FIELD_TEXT),
    FIELD_AS(struct parent, epoch, "parent_epoch", .kind = FIELD_INT),
    {0},
};

static const struct field vehicle_fields[] = {
    {.name = "vehicle", .kind = FIELD_VEHICLE, .required = true},
    {0},
};

static const struct field mode_fields[] = {
    {.name = "mode", .kind = FIELD_WORD, .words = mode_names},
    {0},
};

static const struct field alarm_record_fields[] = {
    FIELD(struct record, action, .kind = FIELD_WORD, .words = alarm_action_names),
    FIELD(struct record, alarm, .kind = FIELD_OBJECT, .fields = alarm_fields),
    {0},
};

static const struct field reason_fields[] = {
    FIELD(struct record, who, .kind = FIELD_TEXT),
    FIELD_AS(struct record, why, "reason", .kind = FIELD_TEXT),
    {0},
};

static const struct field note_fields[] = {
    FIELD_AS(struct record, why, "text", .kind = FIELD_TEXT),
    FIELD(struct record, who, .kind = FIELD_TEXT),
    {0},
};

static const struct field no_fields[] = {{0}};

/* The member of the record that each type writes field by field. */
static const struct payload {
	const struct field *fields;
	size_t offset;
} payloads[RECORD_STOP + 1] = {
    [RECORD_HEADER] = {parent_fields, offsetof(struct record, parent)},
    [RECORD_REPORT] = {report_fields, offsetof(struct record, report)},
    [RECORD_TRUTH] = {report_fields, offsetof(struct record, report)},
    [RECORD_EPOCH] = {vehicle_fields, offsetof(struct record, vehicle)},
    [RECORD_DECISION] = {decision_fields, offsetof(struct record, decision)},
    [RECORD_CHARGE] = {vehicle_fields, offsetof(struct record, vehicle)},
    [RECORD_LAPSE] = {vehicle_fields, offsetof(struct record, vehicle)},
    [RECORD_MODE] = {mode_fields, offsetof(struct record, mode)},
    [RECORD_POLICY] = {planner_fields, offsetof(struct record, planner)},
    [RECORD_CLOCK] = {pace_fields, offsetof(struct record, pace)},
    [RECORD_RULES] = {rules_fields, offsetof(struct record, rules)},
    [RECORD_ALARM] = {alarm_record_fields, 0},
    [RECORD_CHANGE] = {change_fields, offsetof(struct record, change)},
    [RECORD_FORK] = {parent_fields, offsetof(struct record, parent)},
};

static const struct field *payload_fields(enum record_type type)
{
	return payloads[type].fields ? payloads[type].fields : no_fields;
}

static const struct field *author_fields(enum record_type type)
{
	return type == RECORD_NOTE ? note_fields : reason_fields;
}

static bool has_node(const struct record *record)
{
	return record->type == RECORD_CHANGE &&
	       (record->change.kind == CHANGE_ADD_NODE || record->change.kind == CHANGE_MOVE_NODE);
}

json_t *record_to_json(const struct record *record, const struct scenario *scenario)
{
	const enum record_type type = record->type;
	json_t *json = type == RECORD_HEADER ? json_pack("{sissss}", "format", JOURNAL_FORMAT,
	                                                 "program", "shoal", "version", version)
	                                     : json_object();

	json_object_update_new(
	    json,
	    fields_write(payload_fields(type), (const char *)record + payloads[type].offset, scenario));
	json_object_update_new(json, fields_write(author_fields(type), record, scenario));
	if (type == RECORD_HEADER)
		json_object_set_new(json, "scenario", scenario_to_json(record->scenario));
	else if (type == RECORD_PROPOSAL)
		json_object_update_new(json, proposal_to_json(&record->proposal, scenario));
	else if (type == RECORD_SNAPSHOT)
		json_object_set(json, "fold", record->snapshot);
	else if (has_node(record))
		json_object_set_new(json, "node",
		                    fields_write(node_fields, &record->change.node, scenario));
	return json;
}

static bool read_header(struct record *record, const json_t *json, struct error *error)
{
	const json_int_t format = json_integer_value(json_object_get(json, "format"));

	if (format < 1)
		return FAIL(error, "the header has no format number");
	if (format > JOURNAL_FORMAT)
		return FAIL(error, "the journal has format %lld, and this shoal reads up to %d; upgrade it",
		            (long long)format, JOURNAL_FORMAT);
	record->scenario = scenario_from_json(json_object_get(json, "scenario"), error);
	return record->scenario != NULL;
}

bool record_from_json(struct record *record, const json_t *json, const struct scenario *scenario,
                      struct error *error)
{
	const enum record_type type = record->type;

	if ((type == RECORD_HEADER) != (scenario == NULL))
		return FAIL(error, "the header must be the first record, and the only one");
	if (!fields_read(author_fields(type), json, record, scenario, error) ||
	    !fields_read(payload_fields(type), json, (char *)record + payloads[type].offset, scenario,
	                 error))
		return false;

	if (type == RECORD_HEADER)
		return read_header(record, json, error);
	if (type == RECORD_PROPOSAL) {
		record->proposal.epoch = record->epoch;
		return proposal_from_json(&record->proposal, json, scenario, error);
	}
	if (type == RECORD_SNAPSHOT) {
		record->snapshot = json_incref(json_object_get(json, "fold"));
		return record->snapshot || FAIL(error, "\"fold\" is missing");
	}
	return !has_node(record) || fields_read(node_fields, json_object_get(json, "node"),
	                                        &record->change.node, scenario, error);
}
