#include "shoal/model/world.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/model/world_parts.h"

const char *const activity_names[] = {"waiting", "ordered", "travel", "docking",  "queue",
                                      "charge",  "hold",    "failed", "stranded", NULL};
const char *const leg_kind_names[] = {"travel", "queue", "charge", "hold", "down", NULL};

void world_init(struct world *world, const struct scenario *scenario, enum world_kind kind)
{
	*world = (struct world){
	    .scenario = scenario,
	    .kind = kind,
	    .vehicles = NEW_ARRAY(struct vehicle_status, scenario->vehicle_count),
	    .places = NEW_ARRAY(struct place_status, scenario->place_count),
	    .ended.vehicle = NO_VEHICLE,
	};
	for (place_id place = 0; place < scenario->place_count; place++)
		world_start_place(world, place, 0);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++) {
		const struct vehicle *hull = &scenario->vehicles[vehicle];

		world->vehicles[vehicle] = (struct vehicle_status){
		    .from = hull->start,
		    .place = hull->start,
		    .dock = NO_DOCK,
		    .position = scenario->places[hull->start].position,
		    .battery_km = vehicle_range_km(hull),
		    .battery_estimated = scenario->link.kind != LINK_SIM,
		    .load_estimated = scenario->link.kind != LINK_SIM,
		    .order = {NO_ORDER, vehicle, NO_PLACE, .safe_depot = NO_PLACE},
		};
	}
}

void world_clone(struct world *clone, const struct world *world)
{
	*clone = *world;
	clone->vehicles = CLONE_ARRAY(world->vehicles, world->scenario->vehicle_count);
	clone->places = CLONE_ARRAY(world->places, world->scenario->place_count);
}

void world_free(struct world *world)
{
	free(world->vehicles);
	free(world->places);
	*world = (struct world){0};
}

void world_apply(struct world *world, const struct report *report)
{
	world->ended.vehicle = NO_VEHICLE;
	switch (report->kind) {
	case REPORT_BUFFER:
	case REPORT_RATE:
	case REPORT_BURST:
		world_apply_to_place(world, report);
		break;
	case REPORT_LINK_DOWN:
	case REPORT_LINK_UP:
		world->link_down = report->kind == REPORT_LINK_DOWN;
		STRING_COPY(world->link_fault, report->text);
		break;
	case REPORT_REJECTED:
		world->rejected_count =
		    add_counts(world->rejected_count, report->count ? report->count : 1);
		break;
	case REPORT_TRAFFIC:
		world->traffic_bits += or_else(report->bits, 0);
		world->traffic_packets = add_counts(world->traffic_packets, report->count);
		break;
	default:
		if (report->vehicle != NO_VEHICLE)
			world_apply_to_vehicle(world, report);
		else
			world_apply_to_place(world, report);
	}
}

void world_order(struct world *world, const struct order *order, double now_h)
{
	struct vehicle_status *status = &world->vehicles[order->vehicle];

	world->ended.vehicle = NO_VEHICLE;
	status->order = *order;
	status->order_status = ORDER_SENT;
	status->order_fault[0] = '\0';
	status->ordered_h = now_h;
	if (status->activity == ACTIVITY_WAITING)
		status->activity = ACTIVITY_ORDERED;
}

void world_change(struct world *world, const struct change *change, double now_h)
{
	const enum report_kind kind = change->kind == CHANGE_FAIL ? REPORT_FAIL : REPORT_RESTORE;
	const struct report report = report_new(
	    kind, now_h, change->vehicle, change->vehicle == NO_VEHICLE ? change->place : NO_PLACE);
	const place_id last = world->scenario->place_count - 1;

	world->ended.vehicle = NO_VEHICLE;
	switch (change->kind) {
	case CHANGE_FAIL:
	case CHANGE_RESTORE:
		world_apply(world, &report);
		if (change->vehicle != NO_VEHICLE)
			world->vehicles[change->vehicle].recalled = false;
		break;
	case CHANGE_RECALL:
		world->vehicles[change->vehicle].recalled = true;
		break;
	case CHANGE_DOCKS:
		world->places[change->place].docks = change->docks;
		break;
	case CHANGE_ADD_NODE:
		RESIZE_ARRAY(world->places, last + 1);
		world_start_place(world, last, now_h);
		break;
	case CHANGE_MOVE_NODE:
		break;
	}
}
