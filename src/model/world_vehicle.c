/* What reports do to a vehicle. */

#include "shoal/base/text.h"
#include "shoal/model/present.h"
#include "shoal/model/world_parts.h"

enum leg_kind leg_kind_of(enum activity activity)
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
	status->order_fault[0] = '\0';
	if (outcome == ORDER_DELIVERED)
		status->ahead = status->order.then;
	else if (status->activity == ACTIVITY_ORDERED)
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

	settle_order(status, report->order, ORDER_DELIVERED);
	if (report->order == NO_ORDER)
		stops_pass(&status->ahead, report->place);
	begin(world, report->vehicle, ACTIVITY_TRAVEL, 0);
	status->place = report->place;
	aim(world, report->vehicle);
	status->until_h = fmax(or_else(report->until_h, status->until_h), status->as_of_h);
}

static void unload(struct world *world, struct vehicle_status *status)
{
	world->delivered_kbytes += status->load_kbytes;
	status->load_kbytes = 0;
	status->load_estimated = false;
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
	status->doubt_km += status->left_km * world->scenario->sea.energy_noise_pct / 100;
	status->battery_estimated = true;
	status->left_km = 0;
	status->position = world->scenario->places[report->place].position;
	status->last_taken_kbytes = 0;
	begin(world, report->vehicle, docks ? ACTIVITY_DOCKING : ACTIVITY_WAITING, 0);

	world->places[report->place].visits = add_counts(world->places[report->place].visits, 1);
	if (docks) {
		unload(world, status);
		status->owes_epoch = true;
	} else if (scenario_is_node(world->scenario, report->place)) {
		world_visit_node(world, report);
	}
}

static void dock(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	const enum activity activity = report->kind == REPORT_QUEUE ? ACTIVITY_QUEUE : ACTIVITY_CHARGE;
	const int booked = report->dock != NO_DOCK ? report->dock : status->dock;

	if (!scenario_is_depot(world->scenario, status->place) || status->activity == ACTIVITY_TRAVEL)
		return;
	const struct booking booking = present_booking(world, report->vehicle, status->as_of_h);
	if (status->activity != activity)
		begin(world, report->vehicle, activity, 0);
	status->charge_h =
	    activity == ACTIVITY_QUEUE ? or_else(report->charge_h, booking.charge_h) : status->as_of_h;
	status->until_h =
	    fmax(or_else(report->until_h, status->charge_h + booking.until_h - booking.charge_h),
	         status->as_of_h);
	status->dock = booked != NO_DOCK ? booked : booking.dock;
	unload(world, status); /* in case the depot was out of service when it came */
}

static void fill_battery(struct world *world, vehicle_id vehicle)
{
	world->vehicles[vehicle].battery_km = vehicle_range_km(&world->scenario->vehicles[vehicle]);
	world->vehicles[vehicle].doubt_km = 0;
}

static void become_ready(struct world *world, const struct report *report)
{
	const enum activity activity = world->vehicles[report->vehicle].activity;

	if (activity == ACTIVITY_TRAVEL)
		return;
	if (activity == ACTIVITY_CHARGE && isnan(report->battery_km))
		fill_battery(world, report->vehicle);
	begin(world, report->vehicle, ACTIVITY_WAITING, 0);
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
	world->stranded = add_counts(world->stranded, activity == ACTIVITY_STRANDED);
	world->sunk_kbytes += status->load_kbytes;
	status->load_kbytes = 0;
	status->owes_epoch = false;
	status->ahead.count = 0;
	settle_order(status, status->order.id, ORDER_FAILED);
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
	fill_battery(world, vehicle);
	status->left_km = 0;
	begin(world, vehicle, ACTIVITY_WAITING, 0);
}

static void apply_to_active_vehicle(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];

	switch (report->kind) {
	case REPORT_DEPART:
		depart(world, report);
		break;
	case REPORT_ARRIVE:
		arrive(world, report);
		break;
	case REPORT_COLLECT:
		world_correct_collection(world, report);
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
		become_ready(world, report);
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
	default:
		break;
	}
}

/* The least that the battery can hold is known both from the reading and from the worst case of
 * the legs since the last charge. Keeping the better of the two means that a low reading cannot put
 * out of range the depot that the last decision counted on. */
static void read_battery(const struct world *world, struct vehicle_status *status,
                         double battery_km)
{
	const double noise = world->scenario->sea.reading_noise_pct / 100;
	const double reckoned_km = status->battery_km - status->doubt_km;
	const double least_km =
	    fmin(fmax(reckoned_km, battery_km / (1 + noise)), battery_km / (1 - noise));

	status->battery_km = fmax(battery_km, least_km);
	status->doubt_km = status->battery_km - least_km;
	status->battery_estimated = false;
}

static void read_gauges(struct world *world, const struct report *report)
{
	const struct vehicle *hull = &world->scenario->vehicles[report->vehicle];
	struct vehicle_status *status = &world->vehicles[report->vehicle];
	const double before_km = status->battery_km;

	if (!isnan(report->battery_km)) {
		read_battery(world, status, fmin(report->battery_km, vehicle_range_km(hull)));
		if (status->activity != ACTIVITY_CHARGE && report->kind != REPORT_READY)
			status->energy_km = fmax(0, status->energy_km + (before_km - status->battery_km));
	}
	if (!isnan(report->load_kbytes))
		world_read_load(world, report->vehicle, report->load_kbytes);
}

/* News of the link leaves the vehicle's figures at their own time, so that what it did while out
 * of contact can still be put in its place. */
static bool apply_to_contact(struct vehicle_status *status, const struct report *report)
{
	switch (report->kind) {
	case REPORT_CONTACT_LOST:
	case REPORT_CONTACT_MADE:
		status->out_of_contact = report->kind == REPORT_CONTACT_LOST;
		STRING_COPY(status->lost_for, status->out_of_contact ? report->text : "");
		return true;
	case REPORT_ORDER_FAILED:
		settle_order(status, report->order, ORDER_FAILED);
		if (status->order_status == ORDER_FAILED && report->order == status->order.id)
			STRING_COPY(status->order_fault, report->text);
		return true;
	case REPORT_FAULT:
		STRING_COPY(status->fault, report->text);
		return true;
	default:
		return false;
	}
}

void world_apply_to_vehicle(struct world *world, const struct report *report)
{
	struct vehicle_status *status = &world->vehicles[report->vehicle];

	if (report->kind != REPORT_CONTACT_LOST && report->kind != REPORT_ORDER_FAILED)
		status->heard_h = fmax(status->heard_h, report->at_h);
	if (apply_to_contact(status, report) && isnan(report->battery_km) && isnan(report->load_kbytes))
		return;

	*status = present_vehicle(world, report->vehicle, report->at_h);
	if (report->kind == REPORT_RESTORE) {
		if (present_vehicle_is_down(status) || report->place != NO_PLACE)
			put_back(world, report->vehicle, report->place);
	} else if (!present_vehicle_is_down(status)) {
		apply_to_active_vehicle(world, report);
	}
	if (world->scenario->link.kind == LINK_MOOS)
		status->ahead.count = 0; /* left alone, such a vehicle goes straight to a depot */
	if (!present_vehicle_is_down(status))
		read_gauges(world, report);
}
