/* Brings the belief into line with what a vehicle says. Any line may have been lost, so each one
 * also stands for the steps that must have come before it. */

#include "shoal/link/lines/dialogue.h"
#include "shoal/model/present.h"

#include <math.h>
#include <string.h>

#define NOTABLE_SHARE 0.01
#define ROUTINE_EVERY_H 1.0
#define BUFFER_BURST_PER_PLACE 10
#define BUFFER_EVERY_S 1.0
#define WILL_NOT_RESUME "its leg cannot be resumed"

static void read_buffer(struct dialogue *dialogue)
{
	const struct bridge_line *line = &dialogue->line;
	struct live *live = &dialogue->live;
	const struct scenario *scenario = live->belief->scenario;
	const struct place_status node = present_place(live->belief, line->node, line->reading.at_h);
	const double buffer_kbytes = scenario->places[line->node].buffer_kbytes;
	const double surprise_kbytes = fmin(line->buffer_kbytes, buffer_kbytes) - node.level_kbytes;

	if (node.as_of_h - node.heard_h < ROUTINE_EVERY_H &&
	    fabs(surprise_kbytes) < NOTABLE_SHARE * buffer_kbytes)
		return;
	if (allowance_take(&dialogue->buffer_news, BUFFER_BURST_PER_PLACE * scenario->place_count,
	                   BUFFER_EVERY_S, live->now_s))
		live_report(live, REPORT_BUFFER, node.as_of_h, NO_VEHICLE, line->node)->buffer_kbytes =
		    line->buffer_kbytes;
}

static void read_refusal(struct live *live, const struct bridge_line *line)
{
	const struct vehicle_status *status = live_status(live, line->vehicle);
	struct track *track = &live->tracks[line->vehicle];
	char why[REPORT_TEXT_SIZE];

	STRING_FORMAT(why, "refused by the vehicle%s%s", *line->text ? ": " : "", line->text);
	if (live_order_is_open(live, line->vehicle))
		live_order_refused(live, line->vehicle, why);
	else if (status->activity == ACTIVITY_TRAVEL && track->leg_forgotten && !*track->fault)
		STRING_FORMAT(track->fault, WILL_NOT_RESUME ": %s", why);
}

static void add_collection(struct report *report, const struct bridge_line *line)
{
	report->taken_kbytes = line->collected_kbytes;
	report->buffer_kbytes = line->buffer_kbytes;
	report->load_kbytes = line->reading.load_kbytes;
}

void dialogue_read(struct dialogue *dialogue)
{
	const struct bridge_line *line = &dialogue->line;
	struct live *live = &dialogue->live;

	if (line->type == LINE_BUFFER) {
		read_buffer(dialogue);
		return;
	}
	live_read(live, line->vehicle, &line->reading);
	if (line->type == LINE_FAULT) {
		STRING_COPY(live->tracks[line->vehicle].fault, line->text);
	} else if (line->type == LINE_REFUSE) {
		read_refusal(live, line);
	} else if (line->type == LINE_COLLECT) {
		const double at_h = fmax(line->reading.at_h, live->belief->places[line->node].as_of_h);

		live_outdate(live, line->vehicle, FIGURE_LOAD, line->reading.at_h);
		add_collection(live_report(live, REPORT_COLLECT, at_h, line->vehicle, line->node), line);
	}
}

static bool tells_whereabouts(const struct bridge_line *line)
{
	return line->type == LINE_STATUS || line->type == LINE_DEPART || line->type == LINE_ARRIVE;
}

static void follow_order(struct live *live, const struct bridge_line *line)
{
	const struct vehicle_status *status = live_status(live, line->vehicle);
	const place_id place = status->order.place;
	const bool named = line->order == status->order.id && line->type != LINE_REFUSE;
	const bool obeyed = line->order == ORDER_UNSAID && tells_whereabouts(line) && place >= 0 &&
	                    (line->to == place || line->at == place);
	const bool acknowledged = line->type == LINE_ACK;

	/* An order that was given up may have got through after all. */
	if ((live_order_is_open(live, line->vehicle) && (named || obeyed)) ||
	    (status->order_status == ORDER_FAILED && named))
		live_order_taken(live, line->vehicle, acknowledged ? line->reading.at_h : 0);
	else if (acknowledged)
		live_leg_known(live, line->vehicle);
}

/* A vehicle flies its stops in turn, so one that is heard of further on has made this one. */
static bool pass_stop(struct live *live, const struct bridge_line *line, place_id heard)
{
	const struct vehicle_status *status = live_status(live, line->vehicle);
	const int turn = order_turn_of(&status->order, status->place, 0);

	if (status->activity != ACTIVITY_TRAVEL || heard == status->place || turn < 0 ||
	    line->order != status->order.id || order_turn_of(&status->order, heard, turn + 1) < 0)
		return false;
	live_arrive(live, line->vehicle, status->place, fmin(status->until_h, line->reading.at_h));
	return true;
}

static void follow_to(struct live *live, const struct bridge_line *line)
{
	const struct vehicle_status *status = live_status(live, line->vehicle);

	if (status->place == line->to)
		live->tracks[line->vehicle].leg_forgotten = false;
	else if (!pass_stop(live, line, line->to))
		live_report(live, REPORT_DEPART, line->reading.at_h, line->vehicle, line->to);
}

/* A bridge that never names orders is doubted only when contact is made. */
static bool lacks_order(const struct vehicle_status *status, const struct bridge_line *line)
{
	return line->order == ORDER_UNSAID ? status->out_of_contact : line->order != status->order.id;
}

static void follow_at(struct live *live, const struct bridge_line *line, place_id at)
{
	const struct vehicle_status *status = live_status(live, line->vehicle);
	const bool travels = status->activity == ACTIVITY_TRAVEL;

	if (!travels && at == status->place)
		return;
	if (travels && at == status->from && at != status->place && line->type == LINE_STATUS) {
		if (lacks_order(status, line))
			live_leg_forgotten(live, line->vehicle);
		/* Unless it has been there and back, it is only slow to leave. */
		if (line->order != status->order.id || line->reading.at_h < status->until_h)
			return;
	}
	if (pass_stop(live, line, at))
		return;

	struct report *arrival = live_arrive(live, line->vehicle, at, line->reading.at_h);
	if (line->type == LINE_ARRIVE && scenario_is_node(live->belief->scenario, at))
		add_collection(arrival, line);
}

static void follow_position(struct live *live, const struct bridge_line *line)
{
	const struct vehicle_status *status = live_status(live, line->vehicle);
	const struct position position = line->reading.position;
	const bool there = live_is_at(live, position, status->place);

	if (status->activity == ACTIVITY_TRAVEL) {
		/* One that has lost its order may be close, but would not know to collect or to dock. */
		const bool disowned = line->order != ORDER_UNSAID && lacks_order(status, line);

		if (there && status->out_of_contact && !disowned)
			follow_at(live, line, status->place);
		else if (lacks_order(status, line))
			live_leg_forgotten(live, line->vehicle);
	} else if (status->out_of_contact && !there) {
		const place_id place = live_place_at(live, position);

		if (place != NO_PLACE)
			follow_at(live, line, place);
	}
}

static void follow_whereabouts(struct live *live, const struct bridge_line *line)
{
	if (!tells_whereabouts(line))
		return;
	if (line->to != NO_PLACE)
		follow_to(live, line);
	else if (line->at != NO_PLACE)
		follow_at(live, line, line->at);
	else
		follow_position(live, line);
}

static void follow_dock(struct live *live, const struct bridge_line *line)
{
	const enum activity activity = live_status(live, line->vehicle)->activity;
	const bool before_charge = activity == ACTIVITY_DOCKING || activity == ACTIVITY_QUEUE;
	const double at_h = line->reading.at_h;

	if (!live->docks_reported || line->dock == DOCK_UNSAID)
		return;
	if (line->dock == DOCK_QUEUE && activity == ACTIVITY_DOCKING) {
		live_report(live, REPORT_QUEUE, at_h, line->vehicle, NO_PLACE);
	} else if (line->dock != DOCK_QUEUE && before_charge) {
		live_report(live, REPORT_CHARGE, at_h, line->vehicle, NO_PLACE);
	} else if (line->dock == DOCK_READY && activity == ACTIVITY_CHARGE) {
		live_report(live, REPORT_READY, at_h, line->vehicle, NO_PLACE)->battery_km =
		    line->reading.battery_km;
		live_outdate(live, line->vehicle, FIGURE_BATTERY, INFINITY);
	}
}

/* A line from a backlog says where the vehicle was, and not where it is. */
static void follow_contact(struct live *live, const struct bridge_line *line)
{
	const bool located =
	    line->at != NO_PLACE || line->to != NO_PLACE || !isnan(line->reading.position.east);

	if (!live_status(live, line->vehicle)->out_of_contact || !tells_whereabouts(line))
		return;
	if (live->unix_s - line->unix_s > live->belief->scenario->link.silence_s)
		live_lose_contact(live, line->vehicle,
		                  "its reports are older than silence_s; if they stay so, check the clock "
		                  "that dates them");
	else if (located)
		live_make_contact(live, line->vehicle);
	else
		live_lose_contact(live, line->vehicle, "its reports do not say where it is");
}

void dialogue_follow(struct dialogue *dialogue)
{
	const struct bridge_line *line = &dialogue->line;
	struct live *live = &dialogue->live;
	struct track *track = &live->tracks[line->vehicle];

	if (!present_vehicle_is_down(live_status(live, line->vehicle))) {
		follow_order(live, line);
		if (live_is_quiet(live))
			follow_whereabouts(live, line);
		if (live_is_quiet(live))
			follow_dock(live, line);
	}
	if (live_is_quiet(live))
		follow_contact(live, line);
	if (!track->leg_forgotten &&
	    strncmp(track->fault, WILL_NOT_RESUME, strlen(WILL_NOT_RESUME)) == 0)
		track->fault[0] = '\0';
}
