/* A vehicle's own behaviour: it flies what it is told if that is safe, and goes on by itself if it
 * is told nothing. */

#include "shoal/base/text.h"
#include "shoal/link/sim/sim.h"
#include "shoal/model/present.h"

#include <math.h>
#include <stdlib.h>

#define SHORTEST_WAIT_H (1.0 / 60)

/* Above the planner's own allowance for rounding, so that no timely order is refused. */
#define BATTERY_SLACK_KM 1e-6

double pilot_patience_h(const struct sim *sim)
{
	return fmax(sim->scenario->patience_h, SHORTEST_WAIT_H);
}

/* The truth, like the belief, calls a vehicle "ordered" as soon as the order is given. */
bool pilot_is_waiting(const struct sim *sim, vehicle_id vehicle)
{
	const enum activity activity = sim->truth.vehicles[vehicle].activity;

	return activity == ACTIVITY_WAITING || activity == ACTIVITY_ORDERED;
}

static double end_of_travel_h(const struct pilot *pilot, const struct vehicle_status *status)
{
	if (pilot->battery_at_end_km >= -BATTERY_SLACK_KM)
		return status->until_h;
	const double share = status->battery_km / (status->battery_km - pilot->battery_at_end_km);
	return status->as_of_h + share * (status->until_h - status->as_of_h);
}

static void set_timers(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	struct pilot *pilot = &sim->pilots[vehicle];
	double *due_h = pilot->due_h;

	due_h[TIMER_ACTIVITY] = due_h[TIMER_DOCK] = due_h[TIMER_PATIENCE] = INFINITY;
	if (status->activity == ACTIVITY_TRAVEL) {
		due_h[TIMER_ACTIVITY] = end_of_travel_h(pilot, status);
	} else if (status->activity == ACTIVITY_DOCKING) {
		due_h[TIMER_DOCK] = sim->now_h;
	} else if (status->activity == ACTIVITY_QUEUE) {
		due_h[TIMER_ACTIVITY] = status->charge_h;
	} else if (status->activity == ACTIVITY_CHARGE || status->activity == ACTIVITY_HOLD) {
		due_h[TIMER_ACTIVITY] = status->until_h;
	} else if (pilot_is_waiting(sim, vehicle)) {
		if (isnan(pilot->patience_until_h))
			pilot->patience_until_h =
			    sim->now_h + pilot_patience_h(sim) * (pilot->unanswered ? UNANSWERED_PATIENCE : 1);
		due_h[TIMER_PATIENCE] = pilot->patience_until_h;
	}
}

/* What the vehicle's gauges show. Full storage shows as full. */
static void add_gauges(const struct sim *sim, struct report *report)
{
	const struct vehicle *hull = &sim->scenario->vehicles[report->vehicle];
	const struct vehicle_status *status = &sim->truth.vehicles[report->vehicle];
	const struct sea *sea = &sim->scenario->sea;

	report->battery_km = status->battery_km *
	                     chance_factor(sea, CHANCE_BATTERY_READING, report->vehicle, sim->now_h);
	report->load_kbytes = status->load_kbytes;
	if (status->load_kbytes < hull->storage_kbytes)
		report->load_kbytes *= chance_factor(sea, CHANCE_LOAD_READING, report->vehicle, sim->now_h);
}

static void add_collection(const struct sim *sim, struct report *report)
{
	const struct place_status *node = &sim->truth.places[report->place];
	const double factor =
	    chance_factor(&sim->scenario->sea, CHANCE_BUFFER_READING, report->place, sim->now_h);

	report->taken_kbytes = sim->truth.vehicles[report->vehicle].last_taken_kbytes * factor;
	report->buffer_kbytes = node->level_kbytes * factor;
	report->count = node->visits;
}

/* Does something, and logs what the vehicle knows of it. */
void pilot_do(struct sim *sim, const struct report *report)
{
	const bool at_node =
	    report->kind == REPORT_ARRIVE && scenario_is_node(sim->scenario, report->place);
	struct report seen = *report;

	sim_happen(sim, report);
	set_timers(sim, report->vehicle);
	if (report->kind == REPORT_DEPART)
		seen.until_h = NAN;
	if (!isnan(report->battery_km))
		add_gauges(sim, &seen);
	if (at_node && sim->truth.places[report->place].failed) {
		const struct report dead = report_new(REPORT_FAIL, sim->now_h, NO_VEHICLE, report->place);

		contact_log(sim, report->vehicle, &dead);
	} else if (at_node && sim->keeps_truth) {
		add_collection(sim, &seen);
	}
	contact_log(sim, report->vehicle, &seen);
}

static double km_to(const struct sim *sim, struct position from, place_id place)
{
	return position_distance_km(sim->scenario->frame, from, sim->scenario->places[place].position);
}

/* Whether the battery lasts in the worst case: to a depot, or to a node and on to a depot with the
 * reserve in hand (2g). Vehicles know which depots are in service. */
static bool is_safe(const struct sim *sim, vehicle_id vehicle, place_id place)
{
	const struct vehicle *hull = &sim->scenario->vehicles[vehicle];
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	const struct position there = sim->scenario->places[place].position;
	double km = km_to(sim, status->position, place), reserve_km = 0;

	if (scenario_is_node(sim->scenario, place)) {
		const place_id depot = present_nearest_depot(&sim->truth, there);

		km += depot == NO_PLACE ? INFINITY : km_to(sim, there, depot);
		reserve_km = vehicle_range_km(hull) * hull->reserve_pct / 100;
	} else if (!present_depot_works(&sim->truth, place)) {
		return false;
	}
	return km * (1 + sim->scenario->sea.energy_noise_pct / 100) + reserve_km <=
	       status->battery_km + BATTERY_SLACK_KM;
}

static void depart(struct sim *sim, vehicle_id vehicle, place_id place, int order)
{
	const struct sea *sea = &sim->scenario->sea;
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	struct pilot *pilot = &sim->pilots[vehicle];
	const double km = km_to(sim, status->position, place);
	struct report report = report_new(REPORT_DEPART, sim->now_h, vehicle, place);

	report.order = order;
	report.until_h = sim->now_h + km / vehicle_speed_kmh(&sim->scenario->vehicles[vehicle]) *
	                                  chance_factor(sea, CHANCE_TRAVEL, vehicle, sim->now_h);
	pilot->target = sim->scenario->places[place].position;
	pilot->burn = chance_factor(sea, CHANCE_ENERGY, vehicle, sim->now_h);
	pilot->battery_at_end_km = status->battery_km - km * pilot->burn;
	pilot->patience_until_h = NAN;
	pilot->idle_calls = 0;
	pilot_do(sim, &report);
}

static void hold(struct sim *sim, vehicle_id vehicle, double hold_h, int order)
{
	struct report report = report_new(REPORT_HOLD, sim->now_h, vehicle, NO_PLACE);

	report.order = order;
	report.until_h = sim->now_h + hold_h;
	pilot_do(sim, &report);
}

static const char *objection(const struct sim *sim, const struct order *order)
{
	if (!pilot_is_waiting(sim, order->vehicle))
		return "refused: the order came while it was busy";
	if (order->place >= 0 && !is_safe(sim, order->vehicle, order->place))
		return "refused: it would not reach a depot that is in service";
	return NULL;
}

void pilot_take_order(struct sim *sim, const struct order *order)
{
	struct pilot *pilot = &sim->pilots[order->vehicle];
	const char *refusal = objection(sim, order);

	if (refusal) {
		struct report report =
		    report_new(REPORT_ORDER_FAILED, sim->now_h, order->vehicle, NO_PLACE);

		report.order = order->id;
		STRING_COPY(report.text, refusal);
		/* The pause keeps the same order from being given again in the same instant. */
		if (pilot_is_waiting(sim, order->vehicle))
			hold(sim, order->vehicle, SHORTEST_WAIT_H, NO_ORDER);
		pilot_do(sim, &report);
		return;
	}
	pilot->ahead = order->then;
	pilot->safe_depot = order->safe_depot;
	pilot->patience_until_h = NAN;
	pilot->idle_calls = 0;
	if (order->place >= 0)
		depart(sim, order->vehicle, order->place, order->id);
	else
		hold(sim, order->vehicle, order->hold_h, order->id);
}

void pilot_end_activity(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	const struct pilot *pilot = &sim->pilots[vehicle];
	struct report report = report_new(REPORT_READY, sim->now_h, vehicle, NO_PLACE);

	if (status->activity == ACTIVITY_TRAVEL) {
		if (pilot->battery_at_end_km < -BATTERY_SLACK_KM) {
			events_go_down(sim, vehicle, REPORT_STRANDED);
			return;
		}
		report.kind = REPORT_ARRIVE;
		report.place = status->place;
		report.battery_km = fmax(0, pilot->battery_at_end_km);
	} else if (status->activity == ACTIVITY_QUEUE) {
		report.kind = REPORT_CHARGE;
		report.until_h = status->until_h;
	}
	pilot_do(sim, &report);
}

static place_id refuge(const struct sim *sim, vehicle_id vehicle)
{
	const place_id told = sim->pilots[vehicle].safe_depot;
	const place_id nearest =
	    present_nearest_depot(&sim->truth, sim->truth.vehicles[vehicle].position);

	if (told != NO_PLACE && is_safe(sim, vehicle, told))
		return told;
	return nearest != NO_PLACE && is_safe(sim, vehicle, nearest) ? nearest : NO_PLACE;
}

/* The first stop ahead that is safe, then the safe depot; or NO_PLACE to stay. */
static place_id own_choice(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	struct stops *ahead = &sim->pilots[vehicle].ahead;

	while (ahead->count > 0 && !status->recalled) {
		const place_id place = ahead->places[0];

		stops_pass(ahead, place);
		if (place >= 0 && place != status->place && is_safe(sim, vehicle, place))
			return place;
	}
	return present_depot_works(&sim->truth, status->place) ? NO_PLACE : refuge(sim, vehicle);
}

void pilot_lose_patience(struct sim *sim, vehicle_id vehicle)
{
	struct pilot *pilot = &sim->pilots[vehicle];
	const place_id place = own_choice(sim, vehicle);

	pilot->unanswered = contact_unsent_count(pilot) > 0;
	if (place != NO_PLACE)
		depart(sim, vehicle, place, NO_ORDER);
	else
		pilot->patience_until_h = INFINITY;
}

/* Once a call gets through, an order is worth the whole wait again. */
void pilot_get_through(struct sim *sim, vehicle_id vehicle)
{
	struct pilot *pilot = &sim->pilots[vehicle];

	if (!pilot->unanswered)
		return;
	pilot->unanswered = false;
	pilot->patience_until_h = NAN;
	set_timers(sim, vehicle);
}

void pilot_start(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	struct pilot *pilot = &sim->pilots[vehicle];

	free(pilot->log);
	*pilot = (struct pilot){
	    .ahead = status->ahead,
	    .safe_depot = status->order.safe_depot,
	    .target = sim->scenario->places[status->place].position,
	    .burn = 1,
	    .battery_at_end_km = status->battery_km - status->left_km,
	    .patience_until_h = NAN,
	};
	for (enum timer timer = 0; timer < TIMER_COUNT; timer++)
		pilot->due_h[timer] = INFINITY;
	set_timers(sim, vehicle);
}

/* Picks up a mission that is under way: its order, and its booking, which a live link may lack. */
void pilot_resume(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];

	if (status->activity == ACTIVITY_ORDERED)
		contact_send(sim, &status->order);
	else if (status->activity == ACTIVITY_QUEUE || status->activity == ACTIVITY_CHARGE)
		sim->pilots[vehicle].due_h[TIMER_DOCK] = sim->now_h;
	contact_watch(sim, vehicle);
}

/* After the field has changed, one that had nowhere to go looks again, and calls again. */
void pilot_reconsider(struct sim *sim, vehicle_id vehicle)
{
	struct pilot *pilot = &sim->pilots[vehicle];

	if (isinf(pilot->patience_until_h)) {
		pilot->patience_until_h = NAN;
		pilot->idle_calls = 0;
		set_timers(sim, vehicle);
	}
	if (sim->keeps_truth && pilot_is_waiting(sim, vehicle))
		pilot->due_h[TIMER_CALL] = sim->now_h;
}

/* The node that it was flying to, unknown to the centre, has been moved. From where it has got to,
 * it makes for the new position if that is safe, or else for a depot. */
void pilot_divert(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	const struct pilot *pilot = &sim->pilots[vehicle];
	const double left_km = present_vehicle(&sim->truth, vehicle, sim->now_h).left_km;
	const place_id node = status->place;
	struct report fix = report_new(REPORT_STATUS, sim->now_h, vehicle, NO_PLACE);

	fix.position = position_between(sim->scenario->frame, status->position, pilot->target,
	                                status->left_km > 0 ? 1 - left_km / status->left_km : 1);
	fix.battery_km = fmax(0, pilot->battery_at_end_km + left_km * pilot->burn);
	pilot_do(sim, &fix);

	const place_id place = is_safe(sim, vehicle, node) ? node : refuge(sim, vehicle);
	depart(sim, vehicle, place == NO_PLACE ? node : place, NO_ORDER);
}
