#include "shoal/model/world.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/base/units.h"
#include "shoal/model/present.h"

#include <math.h>

const char *const activity_names[] = {"waiting", "ordered", "travel", "docking",  "queue",
                                      "charge",  "hold",    "failed", "stranded", NULL};
const char *const leg_kind_names[] = {"travel", "queue", "charge", "hold", "down", NULL};
const char *const order_status_names[] = {"none", "sent", "delivered", "failed", NULL};
const char *const change_kind_names[] = {"fail",     "restore",   "recall", "docks",
                                         "add_node", "move_node", NULL};

static double or_else(double reported, double estimate)
{
	return isnan(reported) ? estimate : reported;
}

static struct place_status new_place(const struct world *world, place_id place, double now_h)
{
	const struct place *spec = &world->scenario->places[place];

	return (struct place_status){
	    .docks = spec->docks,
	    .as_of_h = now_h,
	    .rate_kbytes_per_h = spec->rate_bps * KBYTES_PER_H_PER_BPS,
	    .visited_h = now_h,
	    .heard_h = NAN,
	};
}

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
		world->places[place] = new_place(world, place, 0);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++) {
		const struct vehicle *hull = &scenario->vehicles[vehicle];

		world->vehicles[vehicle] = (struct vehicle_status){
		    .from = hull->start,
		    .place = hull->start,
		    .dock = NO_DOCK,
		    .position = scenario->places[hull->start].position,
		    .battery_km = vehicle_range_km(hull),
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

static struct place_status *advance_place(struct world *world, place_id place, double at_h)
{
	world->places[place] = present_place(world, place, at_h);
	return &world->places[place];
}

static struct vehicle_status *advance_vehicle(struct world *world, vehicle_id vehicle, double at_h)
{
	world->vehicles[vehicle] = present_vehicle(world, vehicle, at_h);
	return &world->vehicles[vehicle];
}

static enum leg_kind leg_kind_of(enum activity activity)
{
	switch (activity) {
	case ACTIVITY_TRAVEL:
		return LEG_TRAVEL;
	case ACTIVITY_DOCKING:
	case ACTIVITY_QUEUE:
		return LEG_QUEUE;
	case ACTIVITY_CHARGE:
		return LEG_CHARGE;
	case ACTIVITY_FAILED:
	case ACTIVITY_STRANDED:
		return LEG_DOWN;
	default:
		return LEG_HOLD;
	}
}

/* Ends a vehicle's leg and begins another, at the time to which it has been advanced. */
static void begin(struct world *world, vehicle_id vehicle, enum activity activity, double until_h)
{
	struct vehicle_status *status = &world->vehicles[vehicle];
	const double now_h = status->as_of_h;
	const enum leg_kind kind = leg_kind_of(status->activity);

	if (now_h > status->since_h || kind == LEG_TRAVEL || status->from != status->place)
		world->ended =
		    (struct leg){vehicle, kind, status->from, status->place, status->since_h, now_h};
	status->activity = activity;
	status->from = status->place;
	status->since_h = now_h;
	status->until_h = fmax(until_h, now_h);
	status->dock = NO_DOCK;
}

static void settle_order(struct vehicle_status *status, int order, enum order_status outcome)
{
	if (order == NO_ORDER || order != status->order.id || status->order_status == ORDER_DELIVERED)
		return;
	status->order_status = outcome;
	if (outcome == ORDER_FAILED && status->activity == ACTIVITY_ORDERED)
		status->activity = ACTIVITY_WAITING;
}

static void aim(struct world *world, vehicle_id vehicle)
{
	const struct scenario *scenario = world->scenario;
	struct vehicle_status *status = &world->vehicles[vehicle];

	status->left_km = position_distance_km(scenario->frame, status->position,
	                                       scenario->places[status->place].position);
	status->until_h =
	    status->as_of_h + status->left_km / vehicle_speed_kmh(&scenario->vehicles[vehicle]);
}

static void depart(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];

	begin(world, report->vehicle, ACTIVITY_TRAVEL, 0);
	status->place = report->place;
	aim(world, report->vehicle);
	status->until_h = fmax(or_else(report->until_h, status->until_h), status->as_of_h);
}

static void read_buffer(struct world *world, place_id place, double level_kbytes, double at_h)
{
	struct place_status *node = advance_place(world, place, at_h);

	if (at_h < node->as_of_h)
		return;
	level_kbytes = fmin(level_kbytes, world->scenario->places[place].buffer_kbytes);
	node->generated_kbytes += level_kbytes - node->level_kbytes;
	node->level_kbytes = level_kbytes;
	node->heard_h = at_h;
}

/* Moves data from a node to a vehicle; a negative amount takes back an estimate. */
static void transfer(struct place_status *node, struct vehicle_status *status, double kbytes)
{
	node->generated_kbytes += fmax(0, kbytes - node->level_kbytes);
	node->level_kbytes = fmax(0, node->level_kbytes - kbytes);
	node->collected_kbytes += kbytes;
	status->load_kbytes = fmax(0, status->load_kbytes + kbytes);
	status->last_taken_kbytes += kbytes;
}

static void visit_node(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	struct place_status *node = advance_place(world, report->place, report->at_h);
	const double room_kbytes =
	    world->scenario->vehicles[report->vehicle].storage_kbytes - status->load_kbytes;

	if (node->failed)
		return;
	transfer(node, status,
	         or_else(report->taken_kbytes, fmax(0, fmin(node->level_kbytes, room_kbytes))));
	status->load_estimated = isnan(report->taken_kbytes);
	node->visited_h = fmax(node->visited_h, report->at_h);
	if (!isnan(report->buffer_kbytes))
		read_buffer(world, report->place, report->buffer_kbytes, report->at_h);
}

static void arrive(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	const bool docks = present_depot_works(world, report->place);

	status->place = report->place;
	aim(world, report->vehicle);
	status->travelled_km += status->left_km;
	status->energy_km += fmin(status->left_km, status->battery_km);
	status->battery_km = fmax(0, status->battery_km - status->left_km);
	status->battery_estimated = true;
	status->left_km = 0;
	status->position = world->scenario->places[report->place].position;
	status->last_taken_kbytes = 0;
	begin(world, report->vehicle, docks ? ACTIVITY_DOCKING : ACTIVITY_WAITING, 0);

	world->places[report->place].visits++;
	if (docks) {
		world->delivered_kbytes += status->load_kbytes;
		status->load_kbytes = 0;
		status->owes_epoch = true;
	} else if (scenario_is_node(world->scenario, report->place)) {
		visit_node(world, report);
	}
}

static void correct_collection(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	struct place_status *node = advance_place(world, report->place, report->at_h);

	if (status->from != report->place)
		return;
	transfer(node, status, report->taken_kbytes - status->last_taken_kbytes);
	status->load_estimated = false;
	/* Less than was estimated means that the node made less, unless its reading says otherwise. */
	read_buffer(world, report->place, or_else(report->buffer_kbytes, 0), report->at_h);
}

static void dock(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	const bool queues = report->kind == REPORT_QUEUE;
	const int booked = report->dock != NO_DOCK ? report->dock : status->dock;

	if (!scenario_is_depot(world->scenario, status->place) || status->activity == ACTIVITY_TRAVEL)
		return;
	const struct booking booking = present_booking(world, report->vehicle, status->as_of_h);
	status->charge_h = queues ? or_else(report->charge_h, booking.charge_h) : status->as_of_h;
	begin(world, report->vehicle, queues ? ACTIVITY_QUEUE : ACTIVITY_CHARGE,
	      or_else(report->until_h, status->charge_h + booking.until_h - booking.charge_h));
	status->dock = booked != NO_DOCK ? booked : booking.dock;
}

static void become_ready(struct world *world, vehicle_id vehicle)
{
	struct vehicle_status *status = &world->vehicles[vehicle];

	if (status->activity == ACTIVITY_TRAVEL)
		return;
	if (status->activity == ACTIVITY_CHARGE)
		status->battery_km = vehicle_range_km(&world->scenario->vehicles[vehicle]);
	begin(world, vehicle, ACTIVITY_WAITING, 0);
}

static void fix_position(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];

	if (isnan(report->position.east) || report->at_h < status->as_of_h)
		return;
	status->position =
	    (struct position){report->position.east, report->position.north,
	                      or_else(report->position.depth_m, status->position.depth_m)};
	if (status->activity == ACTIVITY_TRAVEL)
		aim(world, report->vehicle);
}

static void go_down(struct world *world, vehicle_id vehicle, enum activity activity)
{
	struct vehicle_status *status = &world->vehicles[vehicle];

	if (status->activity == ACTIVITY_TRAVEL) {
		/* The leg was never completed: it becomes part of the time out of action. */
		status->activity = activity;
		status->place = status->from;
	} else {
		begin(world, vehicle, activity, 0);
	}
	world->stranded += activity == ACTIVITY_STRANDED;
	world->sunk_kbytes += status->load_kbytes;
	status->load_kbytes = 0;
	status->owes_epoch = false;
}

/* A vehicle comes back at a depot, charged and empty. */
static void put_back(struct world *world, vehicle_id vehicle, place_id depot)
{
	const struct vehicle *hull = &world->scenario->vehicles[vehicle];
	struct vehicle_status *status = &world->vehicles[vehicle];

	if (depot == NO_PLACE)
		depot = present_nearest_depot(world, status->position);
	status->place = depot == NO_PLACE ? hull->start : depot;
	status->position = world->scenario->places[status->place].position;
	status->battery_km = vehicle_range_km(hull);
	status->left_km = 0;
	begin(world, vehicle, ACTIVITY_WAITING, 0);
}

static void set_failed(struct world *world, place_id place, bool failed, double at_h)
{
	struct place_status *status = advance_place(world, place, at_h);

	if (status->failed && !failed)
		status->visited_h = status->as_of_h;
	status->failed = failed;
}

static void apply_to_active_vehicle(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];

	switch (report->kind) {
	case REPORT_DEPART:
		settle_order(status, report->order, ORDER_DELIVERED);
		depart(world, report);
		break;
	case REPORT_ARRIVE:
		arrive(world, report);
		break;
	case REPORT_COLLECT:
		correct_collection(world, report);
		break;
	case REPORT_QUEUE:
	case REPORT_CHARGE:
		dock(world, report);
		break;
	case REPORT_HOLD:
		settle_order(status, report->order, ORDER_DELIVERED);
		if (status->activity != ACTIVITY_TRAVEL)
			begin(world, report->vehicle, ACTIVITY_HOLD,
			      or_else(report->until_h, status->as_of_h + status->order.hold_h));
		break;
	case REPORT_READY:
		become_ready(world, report->vehicle);
		break;
	case REPORT_STATUS:
		fix_position(world, report);
		break;
	case REPORT_FAIL:
		go_down(world, report->vehicle, ACTIVITY_FAILED);
		break;
	case REPORT_STRANDED:
		go_down(world, report->vehicle, ACTIVITY_STRANDED);
		break;
	case REPORT_ORDER_DELIVERED:
		settle_order(status, report->order, ORDER_DELIVERED);
		break;
	case REPORT_ORDER_FAILED:
		settle_order(status, report->order, ORDER_FAILED);
		break;
	default:
		break;
	}
}

static void read_gauges(struct world *world, const struct report *report)
{
	const struct vehicle *hull = &world->scenario->vehicles[report->vehicle];
	struct vehicle_status *status = &world->vehicles[report->vehicle];

	if (!isnan(report->battery_km)) {
		const double battery_km = fmin(report->battery_km, vehicle_range_km(hull));

		if (status->activity != ACTIVITY_CHARGE && report->kind != REPORT_READY)
			status->energy_km = fmax(0, status->energy_km + status->battery_km - battery_km);
		status->battery_km = battery_km;
		status->battery_estimated = false;
	}
	if (!isnan(report->load_kbytes)) {
		status->load_kbytes = fmin(report->load_kbytes, hull->storage_kbytes);
		status->load_estimated = false;
	}
}

static void apply_to_vehicle(struct world *world, const struct report *report)
{
	struct vehicle_status *status = advance_vehicle(world, report->vehicle, report->at_h);

	if (report->kind == REPORT_CONTACT_LOST || report->kind == REPORT_CONTACT_MADE)
		status->out_of_contact = report->kind == REPORT_CONTACT_LOST;
	if (report->kind != REPORT_CONTACT_LOST && report->kind != REPORT_ORDER_FAILED)
		status->heard_h = fmax(status->heard_h, report->at_h);
	if (report->kind == REPORT_FAULT)
		STRING_COPY(status->fault, report->text);

	if (!present_vehicle_is_down(status))
		apply_to_active_vehicle(world, report);
	else if (report->kind == REPORT_RESTORE)
		put_back(world, report->vehicle, report->place);
	if (!present_vehicle_is_down(status))
		read_gauges(world, report);
}

static int add_counts(int a, int b)
{
	return (int)fmin((double)a + b, INT32_MAX);
}

void world_apply(struct world *world, const struct report *report)
{
	world->ended.vehicle = NO_VEHICLE;
	switch (report->kind) {
	case REPORT_BUFFER:
		read_buffer(world, report->place, report->buffer_kbytes, report->at_h);
		break;
	case REPORT_RATE:
		advance_place(world, report->place, report->at_h)->rate_kbytes_per_h =
		    report->rate_bps * KBYTES_PER_H_PER_BPS;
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
			apply_to_vehicle(world, report);
		else
			set_failed(world, report->place, report->kind == REPORT_FAIL, report->at_h);
	}
}

void world_order(struct world *world, const struct order *order, double now_h)
{
	struct vehicle_status *status = &world->vehicles[order->vehicle];

	world->ended.vehicle = NO_VEHICLE;
	status->order = *order;
	status->order_status = ORDER_SENT;
	status->ordered_h = now_h;
	if (status->activity == ACTIVITY_WAITING)
		status->activity = ACTIVITY_ORDERED;
}

static bool vehicle_allows(const struct world *world, const struct change *change,
                           struct error *error)
{
	const char *name = world->scenario->vehicles[change->vehicle].name;
	const struct vehicle_status *status = &world->vehicles[change->vehicle];
	const bool down = present_vehicle_is_down(status);

	if (change->kind == CHANGE_RESTORE)
		return down || status->recalled || FAIL(error, "%s is in service", name);
	if (change->kind != CHANGE_FAIL && change->kind != CHANGE_RECALL)
		return FAIL(error, "%s is a vehicle", name);
	if (down)
		return FAIL(error, "%s is already out of action", name);
	return change->kind == CHANGE_FAIL || !status->recalled ||
	       FAIL(error, "%s is already recalled", name);
}

bool world_allows(const struct world *world, const struct change *change, struct error *error)
{
	const struct scenario *scenario = world->scenario;

	if (change->kind == CHANGE_ADD_NODE) {
		if (scenario_find_place(scenario, change->node.name) != NO_PLACE ||
		    scenario_find_vehicle(scenario, change->node.name) != NO_VEHICLE)
			return FAIL(error, "the name %s is taken", change->node.name);
		return scenario->place_count < MAX_PLACES ||
		       FAIL(error, "a mission can have at most %d places", MAX_PLACES);
	}
	if (change->vehicle != NO_VEHICLE)
		return vehicle_allows(world, change, error);
	if (change->place < 0)
		return FAIL(error, "the change names no vehicle and no place");

	const struct place *place = &scenario->places[change->place];
	const bool failed = world->places[change->place].failed;
	switch (change->kind) {
	case CHANGE_FAIL:
		return !failed || FAIL(error, "%s is already out of service", place->name);
	case CHANGE_RESTORE:
		return failed || FAIL(error, "%s is in service", place->name);
	case CHANGE_DOCKS:
		if (!scenario_is_depot(scenario, change->place))
			return FAIL(error, "%s is not a depot", place->name);
		return (change->docks >= 0 && change->docks <= place->docks) ||
		       FAIL(error, "%s can have 0 to %d docks in service", place->name, place->docks);
	case CHANGE_MOVE_NODE:
		if (!scenario_is_node(scenario, change->place))
			return FAIL(error, "%s is not a node", place->name);
		/* Its battery was budgeted for the old position. */
		return present_visitor(world, change->place) == NO_VEHICLE ||
		       FAIL(error, "%s is at %s or on its way; move the node once it has left",
		            scenario->vehicles[present_visitor(world, change->place)].name, place->name);
	default:
		return FAIL(error, "%s is not a vehicle", place->name);
	}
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
		world->places[last] = new_place(world, last, now_h);
		break;
	case CHANGE_MOVE_NODE:
		break;
	}
}
