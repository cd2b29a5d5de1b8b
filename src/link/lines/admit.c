/* A modem repeats, delays and reorders. Only a line that is news may touch the belief. */

#include "shoal/base/units.h"
#include "shoal/link/lines/dialogue.h"
#include "shoal/model/present.h"

#include <math.h>

/* How well a Unix time and a mission time can be matched. */
#define JITTER_S 1.0

int order_turn_of(const struct order *order, place_id place, int first)
{
	for (int turn = first; turn <= order->then.count + 1; turn++) {
		const place_id stop = turn == 0                   ? order->place
		                      : turn <= order->then.count ? order->then.places[turn - 1]
		                                                  : order->safe_depot;
		if (stop == place)
			return turn;
	}
	return -1;
}

static bool is_before(const struct live *live, const struct bridge_line *line, double time_h)
{
	return line->reading.at_h < time_h - JITTER_S * live->clock.warp / SECONDS_PER_H;
}

static bool admit_buffer(struct dialogue *dialogue, struct error *why)
{
	const struct bridge_line *line = &dialogue->line;
	const struct world *belief = dialogue->live.belief;

	if (line->unix_s <= dialogue->buffers_s[line->node] ||
	    is_before(&dialogue->live, line, belief->places[line->node].as_of_h))
		return FAIL(why, "late or repeated: a newer reading of %s is known",
		            belief->scenario->places[line->node].name);
	dialogue->buffers_s[line->node] = fmax(dialogue->buffers_s[line->node], line->unix_s);
	return true;
}

static bool admit_answer(const struct bridge_line *line, const struct vehicle_status *status,
                         struct marks *marks, struct error *why)
{
	const bool expected = marks->unanswered > 0;

	marks->unanswered -= expected;
	if (line->order != status->order.id || line->order == NO_ORDER)
		return FAIL(why, "late: it answers an order that is not the latest");
	return expected || status->order_status == ORDER_SENT ||
	       (line->type == LINE_ACK && status->order_status == ORDER_FAILED) ||
	       FAIL(why, "repeated: order %d is already answered", line->order);
}

static bool admit_collection(const struct bridge_line *line, const struct vehicle_status *status,
                             struct error *why)
{
	if (status->from != line->node)
		return FAIL(why, "late or early: that node is not the vehicle's last stop");
	return status->load_estimated || status->last_taken_kbytes != line->collected_kbytes ||
	       FAIL(why, "repeated: that collection is known");
}

static bool admit_move(const struct bridge_line *line, const struct vehicle_status *status,
                       struct error *why)
{
	const struct order *order = &status->order;
	const bool departs = line->type == LINE_DEPART, travels = status->activity == ACTIVITY_TRAVEL;
	const place_id place = departs ? line->to : line->at;

	/* An order that is not known to be begun may well come back to where the vehicle is. */
	const int turn =
	    status->order_status == ORDER_DELIVERED ? order_turn_of(order, status->place, 0) : -1;
	const bool ahead = order_turn_of(order, place, turn + 1) >= 0;
	const bool behind = !ahead && order_turn_of(order, place, 0) >= 0;
	const bool dated = !isnan(line->unix_s);

	if (line->order >= 0 && line->order < order->id && status->order_status == ORDER_DELIVERED)
		return FAIL(why, "late: order %d has replaced order %d", order->id, line->order);
	if (place == status->place)
		return (travels && !departs) || FAIL(why, "repeated: that move is known");
	if (!dated && (behind || (travels && !departs && place == status->from &&
	                          line->reading.at_h < status->until_h)))
		return FAIL(why, "late: the vehicle has already passed that stop");
	return departs || dated || ahead || FAIL(why, "the vehicle was not on its way there");
}

static bool admit_dock(const struct dialogue *dialogue, const struct vehicle_status *status,
                       struct error *why)
{
	const enum dock_state dock = dialogue->line.dock;

	if (!dialogue->live.docks_reported)
		return FAIL(why, "\"dock\" needs \"docking\": true in the bridge's hello");
	return status->activity == ACTIVITY_DOCKING ||
	       (status->activity == ACTIVITY_QUEUE && dock != DOCK_QUEUE) ||
	       (status->activity == ACTIVITY_CHARGE && dock == DOCK_READY) ||
	       FAIL(why, "late or repeated: the vehicle is not at that stage of docking");
}

static bool moves(const struct bridge_line *line)
{
	return line->type == LINE_DEPART || line->type == LINE_ARRIVE || line->type == LINE_DOCK ||
	       (line->type == LINE_STATUS && (line->at != NO_PLACE || line->to != NO_PLACE));
}

/* A status may have overtaken an arrival, which still tells what was collected. */
static void salvage_collection(struct bridge_line *line, const struct world *belief)
{
	const struct vehicle_status *status = &belief->vehicles[line->vehicle];

	if (line->type == LINE_ARRIVE && !isnan(line->collected_kbytes) && status->from == line->at &&
	    scenario_is_node(belief->scenario, line->at)) {
		line->type = LINE_COLLECT;
		line->node = line->at;
	}
}

static bool is_in_time(const struct dialogue *dialogue, const struct marks *marks,
                       struct error *why)
{
	const struct bridge_line *line = &dialogue->line;
	const struct vehicle_status *status = live_status(&dialogue->live, line->vehicle);
	const double latest_s = line->type == LINE_STATUS  ? marks->read_s
	                        : line->type == LINE_FAULT ? marks->fault_s
	                        : moves(line)              ? marks->moved_s
	                                                   : 0;

	if (line->unix_s < latest_s)
		return FAIL(why, "late: %.3g s older than what is known", latest_s - line->unix_s);
	/* After a restart, only the belief knows how far things had got. */
	if (moves(line) && status->out_of_contact && is_before(&dialogue->live, line, status->since_h))
		return FAIL(why, "late: older than the vehicle's present leg");
	if ((line->type == LINE_STATUS || moves(line)) && line->order >= 0 &&
	    line->order < marks->order)
		return FAIL(why, "late: order %d has replaced order %d", marks->order, line->order);
	return true;
}

static bool makes_sense(struct dialogue *dialogue, struct marks *marks, struct error *why)
{
	const struct bridge_line *line = &dialogue->line;
	const struct vehicle_status *status = live_status(&dialogue->live, line->vehicle);

	if (!live_can_be_at(&dialogue->live, line->vehicle, &line->reading))
		return FAIL(why, "the position is too far from the last one to be true");
	switch (line->type) {
	case LINE_ACK:
	case LINE_REFUSE:
		return admit_answer(line, status, marks, why);
	case LINE_DEPART:
	case LINE_ARRIVE:
		return admit_move(line, status, why);
	case LINE_COLLECT:
		return admit_collection(line, status, why);
	case LINE_DOCK:
		return admit_dock(dialogue, status, why);
	default:
		return true;
	}
}

static void note_progress(struct marks *marks, struct bridge_line *line)
{
	if (line->unix_s < marks->read_s)
		line->reading = reading_new(line->reading.at_h);
	if (line->type == LINE_STATUS || moves(line))
		marks->read_s = fmax(marks->read_s, line->unix_s);
	if (moves(line))
		marks->moved_s = fmax(marks->moved_s, line->unix_s);
	if (line->type == LINE_FAULT)
		marks->fault_s = fmax(marks->fault_s, line->unix_s);
	if (line->type != LINE_REFUSE && line->order > marks->order)
		marks->order = line->order;
}

bool dialogue_admit(struct dialogue *dialogue, unsigned long checksum, struct error *why)
{
	struct bridge_line *line = &dialogue->line;
	const struct world *belief = dialogue->live.belief;

	if (line->type == LINE_BUFFER)
		return admit_buffer(dialogue, why);

	struct marks *marks = &dialogue->marks[line->vehicle];
	/* An order that this mission never gave is another mission's. */
	if (line->order > belief->vehicles[line->vehicle].order.id)
		line->order = NO_ORDER;
	salvage_collection(line, belief);

	const bool repeated = !isnan(line->unix_s) && checksum == marks->checksums[line->type];
	if (repeated)
		error_set(why, "repeated: the same line came before");
	if (repeated || !is_in_time(dialogue, marks, why) || !makes_sense(dialogue, marks, why)) {
		error_prefix(why, "%s", belief->scenario->vehicles[line->vehicle].name);
		return false;
	}
	marks->checksums[line->type] = checksum;
	note_progress(marks, line);
	return true;
}
