/* Records in English, for the log view and the list of events. */

#include "shoal/base/units.h"
#include "shoal/journal/record.h"

#include <math.h>

static const char *vehicle_name(const struct scenario *scenario, vehicle_id vehicle)
{
	return vehicle >= 0 ? scenario->vehicles[vehicle].name : "";
}

static const char *subject_name(const struct scenario *scenario, vehicle_id vehicle, place_id place)
{
	return vehicle >= 0 ? vehicle_name(scenario, vehicle) : scenario_place_name(scenario, place);
}

static const char *report_phrase(const struct report *report)
{
	static const char *const phrases[REPORT_TRAFFIC + 1] = {
	    [REPORT_DEPART] = " leaves for",
	    [REPORT_ARRIVE] = " arrives at",
	    [REPORT_COLLECT] = " has read",
	    [REPORT_QUEUE] = " queues for a dock",
	    [REPORT_CHARGE] = " starts to charge",
	    [REPORT_HOLD] = " holds",
	    [REPORT_READY] = " is ready",
	    [REPORT_STATUS] = " reports in",
	    [REPORT_BUFFER] = " has buffered",
	    [REPORT_RATE] = " now makes",
	    [REPORT_FAIL] = " has failed",
	    [REPORT_RESTORE] = " is back in service",
	    [REPORT_STRANDED] = " is stranded with a flat battery",
	    [REPORT_ORDER_DELIVERED] = " has its order",
	    [REPORT_ORDER_FAILED] = " did not take its order",
	    [REPORT_CONTACT_LOST] = " is out of contact",
	    [REPORT_CONTACT_MADE] = " is in contact",
	    [REPORT_FAULT] = " has a fault",
	    [REPORT_LINK_DOWN] = "the link is down",
	    [REPORT_LINK_UP] = "the link is up",
	    [REPORT_REJECTED] = "the link rejected input",
	    [REPORT_TRAFFIC] = "control traffic",
	};

	if (report->kind == REPORT_FAULT && !report->text[0])
		return " no longer has a fault";
	return phrases[report->kind];
}

static void describe_report(const struct report *report, double heard_h,
                            const struct scenario *scenario, struct text *line)
{
	text_printf(line, "%s%s", subject_name(scenario, report->vehicle, report->place),
	            report_phrase(report));
	if (report->kind <= REPORT_COLLECT)
		text_printf(line, " %s", scenario_place_name(scenario, report->place));
	if (report->kind == REPORT_DEPART && report->order == NO_ORDER)
		text_add_string(line, " on its own");
	if (report->kind == REPORT_BUFFER)
		text_printf(line, " %s", format_size(report->buffer_kbytes).text);
	if (report->kind == REPORT_RATE)
		text_printf(line, " %g bit/s", report->rate_bps);
	if (report->kind == REPORT_TRAFFIC)
		text_printf(line, ": %d packets, %.0f bits", report->count, fmax(report->bits, 0));
	if (report->taken_kbytes > 0)
		text_printf(line, ", takes %s", format_size(report->taken_kbytes).text);
	if (report->vehicle >= 0 && !isnan(report->battery_km))
		text_printf(line, ", battery %.0f%%",
		            100 * report->battery_km /
		                vehicle_range_km(&scenario->vehicles[report->vehicle]));
	if (report->text[0])
		text_printf(line, ": %s", report->text);
	if (heard_h - report->at_h >= 1.0 / 60)
		text_printf(line, " (heard %s late)", format_span(heard_h - report->at_h).text);
}

static void describe_decision(const struct record *record, const struct scenario *scenario,
                              struct text *line)
{
	const struct decision *decision = &record->decision;
	const struct order *order = &decision->order;

	text_printf(line, "decision %d: %s ", record->epoch, vehicle_name(scenario, order->vehicle));
	if (order->place == PLACE_HOLD)
		text_printf(line, "holds for %s", format_span(order->hold_h).text);
	else
		text_printf(line, "to %s", scenario_place_name(scenario, order->place));
	if (decision->source == SOURCE_OVERRIDDEN)
		text_printf(line, " in place of %s", scenario_place_name(scenario, decision->recommended));
	text_printf(line, ", %s", source_names[decision->source]);
}

static void describe_proposal(const struct proposal *proposal, const struct scenario *scenario,
                              struct text *line)
{
	text_printf(line, "%s recommends %s for %s, of %d scored%s", policy_names[proposal->policy],
	            scenario_place_name(scenario, proposal->candidates[proposal->best].place),
	            vehicle_name(scenario, proposal->vehicle), proposal->candidate_count,
	            proposal->revision > 0 ? " (refreshed)" : "");
}

static void describe_alarm(const struct record *record, struct text *line)
{
	static const char *const actions[] = {"raised", "cleared", "acknowledged", "shelved"};
	const struct alarm *alarm = &record->alarm;
	const bool unshelved = record->action == ALARM_SHELVE && alarm->shelved_until_h == 0;

	text_printf(line, "alarm %d %s: %s", alarm->id,
	            unshelved ? "unshelved" : actions[record->action], alarm->message);
}

static void describe_change(const struct change *change, const struct scenario *scenario,
                            struct text *line)
{
	static const char *const phrases[] = {
	    [CHANGE_FAIL] = "taken out of action", [CHANGE_RESTORE] = "put back in service",
	    [CHANGE_RECALL] = "recalled",          [CHANGE_DOCKS] = "docks in service set",
	    [CHANGE_ADD_NODE] = "added",           [CHANGE_MOVE_NODE] = "moved",
	};

	text_printf(line, "%s %s",
	            change->kind == CHANGE_ADD_NODE
	                ? change->node.name
	                : subject_name(scenario, change->vehicle, change->place),
	            phrases[change->kind]);
	if (change->kind == CHANGE_DOCKS)
		text_printf(line, " to %d", change->docks);
}

static void describe_setting(const struct record *record, struct text *line)
{
	if (record->type == RECORD_MODE)
		text_printf(line, "mode set to %s", mode_names[record->mode]);
	else if (record->type == RECORD_POLICY)
		text_printf(line, "policy set to %s", policy_names[record->planner.policy]);
	else if (record->type == RECORD_RULES)
		text_add_string(line, "rules of the watch set");
	else if (record->pace.paused)
		text_add_string(line, "clock paused");
	else if (isinf(record->pace.speed))
		text_add_string(line, "clock set to full speed");
	else
		text_printf(line, "clock set to x%g", record->pace.speed);
}

static void describe_event(const struct record *record, const struct scenario *scenario,
                           struct text *line)
{
	switch (record->type) {
	case RECORD_HEADER:
		text_printf(line, "mission %s begins", scenario->name);
		break;
	case RECORD_TRUTH:
	case RECORD_REPORT:
		text_add_string(line, record->type == RECORD_TRUTH ? "in truth, " : "");
		describe_report(&record->report, record->time_h, scenario, line);
		break;
	case RECORD_EPOCH:
		text_printf(line, "epoch %d: planning for %s", record->epoch,
		            vehicle_name(scenario, record->vehicle));
		break;
	case RECORD_PROPOSAL:
		describe_proposal(&record->proposal, scenario, line);
		break;
	case RECORD_DECISION:
		describe_decision(record, scenario, line);
		break;
	case RECORD_CHARGE:
		text_printf(line, "epoch %d: %s docks", record->epoch,
		            vehicle_name(scenario, record->vehicle));
		break;
	case RECORD_LAPSE:
		text_printf(line, "decision %d for %s lapsed", record->epoch,
		            vehicle_name(scenario, record->vehicle));
		break;
	case RECORD_CONTROL:
		text_add_string(line, record->who[0] ? "control taken" : "nobody has control");
		break;
	case RECORD_ALARM:
		describe_alarm(record, line);
		break;
	case RECORD_CHANGE:
		describe_change(&record->change, scenario, line);
		break;
	case RECORD_FORK:
		text_printf(line, "forked from %s before decision %d", record->parent.path, record->epoch);
		break;
	case RECORD_START:
	case RECORD_STOP:
		text_add_string(line, record->type == RECORD_START ? "mission started" : "mission stopped");
		break;
	case RECORD_NOTE:
	case RECORD_SNAPSHOT:
		text_add_string(line, record_type_names[record->type]);
		break;
	default:
		describe_setting(record, line);
	}
}

void record_describe(const struct record *record, const struct scenario *scenario,
                     struct text *line)
{
	describe_event(record, scenario, line);
	if (record->who[0])
		text_printf(line, " by %s", record->who);
	if (record->why[0])
		text_printf(line, ": %s", record->why);
}
