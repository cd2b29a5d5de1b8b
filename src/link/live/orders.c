/* An order is checked against the battery each time it is sent, and is sent until it is answered.
 */

#include "shoal/base/text.h"
#include "shoal/link/live/live.h"
#include "shoal/model/present.h"

#include <math.h>

#define SENDS_PER_SILENCE 4
#define MOST_TRIES 8

/* After a failure the mission decides again at once, and may well decide the same. */
#define FIRST_PAUSE_S 0.5
#define LONGEST_PAUSE_S 60.0

bool live_order_is_open(const struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);

	return status->order_status == ORDER_SENT && !present_vehicle_is_down(status) &&
	       status->order.id == live->tracks[vehicle].released;
}

void live_leg_known(struct live *live, vehicle_id vehicle)
{
	struct track *track = &live->tracks[vehicle];

	track->leg_forgotten = false;
	track->tries = track->failures = 0;
	track->send_s = 0;
}

void live_leg_forgotten(struct live *live, vehicle_id vehicle)
{
	live->tracks[vehicle].leg_forgotten = true;
}

void live_order_taken(struct live *live, vehicle_id vehicle, double at_h)
{
	const struct vehicle_status *status = live_status(live, vehicle);
	const struct order *order = &status->order;
	const bool holds = order->place == PLACE_HOLD;

	live_report(live, holds ? REPORT_HOLD : REPORT_DEPART, fmax(at_h, status->ordered_h), vehicle,
	            holds ? NO_PLACE : order->place)
	    ->order = order->id;
	live_leg_known(live, vehicle);
}

void live_order_refused(struct live *live, vehicle_id vehicle, const char *why)
{
	struct track *track = &live->tracks[vehicle];
	struct report *report = live_report(live, REPORT_ORDER_FAILED, live->now_h, vehicle, NO_PLACE);

	report->order = live_status(live, vehicle)->order.id;
	STRING_COPY(report->text, why);
	track->send_s = live->now_s + back_off_s(++track->failures, FIRST_PAUSE_S, LONGEST_PAUSE_S);
}

struct report *live_arrive(struct live *live, vehicle_id vehicle, place_id place, double at_h)
{
	const struct vehicle_status *status = live_status(live, vehicle);
	struct track *track = &live->tracks[vehicle];

	if (status->activity != ACTIVITY_TRAVEL || status->place != place) {
		const double takes_h = live_distance_km(live, status->position, place) /
		                       vehicle_speed_kmh(&live->belief->scenario->vehicles[vehicle]);

		live_report(live, REPORT_DEPART, fmax(at_h - takes_h, status->as_of_h), vehicle, place);
	}
	/* An older reading would put it back on its way, with the load that it had then. */
	live_outdate(live, vehicle, FIGURE_POSITION, at_h);
	live_outdate(live, vehicle, FIGURE_LOAD, at_h);
	live_say_reading_before(live, vehicle, at_h);
	track->leg_forgotten = false;

	struct report *report = live_report(live, REPORT_ARRIVE, at_h, vehicle, place);
	if (!isnan(track->unsaid_h[FIGURE_BATTERY]))
		report->battery_km = track->latest.battery_km;
	return report;
}

/* The range that a vehicle can count on, from where it is. */
struct budget {
	struct position position;
	double left_km, reserve_km;
};

static struct budget budget_of(const struct live *live, vehicle_id vehicle)
{
	const struct scenario *scenario = live->belief->scenario;
	const struct vehicle *hull = &scenario->vehicles[vehicle];
	const struct vehicle_status *status = live_status(live, vehicle);
	const double worst = 1 + scenario->sea.energy_noise_pct / 100;

	/* The planner measures from the place, and a vehicle stops anywhere within this radius. */
	const double slack_km = scenario->link.arrival_radius_m / 1000;
	return (struct budget){status->position, status->battery_km / worst + slack_km,
	                       vehicle_range_km(hull) * hull->reserve_pct / 100 / worst};
}

/* (2g). Nothing is safer than the nearest depot, so that is never refused. */
static double needed_km(const struct live *live, const struct budget *budget, place_id place)
{
	const struct scenario *scenario = live->belief->scenario;
	const struct position there = scenario->places[place].position;
	const place_id home = present_nearest_depot(live->belief, there);

	if (place == present_nearest_depot(live->belief, budget->position))
		return 0;
	return position_distance_km(scenario->frame, budget->position, there) + budget->reserve_km +
	       (home == NO_PLACE ? 0 : scenario_distance_km(scenario, place, home));
}

static void spend(const struct live *live, struct budget *budget, place_id place)
{
	const struct scenario *scenario = live->belief->scenario;
	const struct position there = scenario->places[place].position;

	budget->left_km -= position_distance_km(scenario->frame, budget->position, there);
	budget->position = there;
}

/* Keeps the following stops that the battery allows. A vehicle stays at the first depot. */
static void trim_stops(const struct live *live, struct budget budget, struct order *order)
{
	const struct stops planned = order->then;
	place_id last = order->place >= 0 ? order->place : live_status(live, order->vehicle)->place;

	spend(live, &budget, last);
	order->then.count = 0;
	for (int i = 0; i < planned.count && !present_depot_works(live->belief, last); i++) {
		const place_id stop = planned.places[i];

		if (stop < 0 || stop == last || live->belief->places[stop].failed)
			continue;
		if (needed_km(live, &budget, stop) > budget.left_km)
			break;
		spend(live, &budget, stop);
		last = order->then.places[order->then.count++] = stop;
	}
	order->safe_depot = present_nearest_depot(live->belief, budget.position);
}

static bool battery_allows(const struct live *live, const struct order *order, struct error *why)
{
	const struct scenario *scenario = live->belief->scenario;
	const struct vehicle *hull = &scenario->vehicles[order->vehicle];
	const struct budget budget = budget_of(live, order->vehicle);
	const double km = order->place >= 0 ? needed_km(live, &budget, order->place) : 0;
	const double percent = 100 / vehicle_range_km(hull);

	return km <= budget.left_km ||
	       FAIL(why, "%s needs %.1f%% of the battery, with the way home, and %s has %.1f%%",
	            scenario->places[order->place].name,
	            km * percent * (1 + scenario->sea.energy_noise_pct / 100), hull->name,
	            live_status(live, order->vehicle)->battery_km * percent);
}

static void transmit(struct live *live, struct order order)
{
	struct track *track = &live->tracks[order.vehicle];

	trim_stops(live, budget_of(live, order.vehicle), &order);
	track->tries++;
	track->send_s = live->now_s + live->belief->scenario->link.silence_s / SENDS_PER_SILENCE;
	live->ops->transmit(live, &order);
}

static void send_open_order(struct live *live, vehicle_id vehicle)
{
	const struct order *order = &live_status(live, vehicle)->order;
	struct error why;

	if (!battery_allows(live, order, &why))
		live_order_refused(live, vehicle, why.message);
	else if (live->tracks[vehicle].tries >= MOST_TRIES)
		live_order_refused(live, vehicle, "the order was never acknowledged");
	else
		transmit(live, *order);
}

/* The rest of a leg, or else the nearest depot. */
static void send_forgotten_leg(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);
	struct order order = status->order;
	struct error why;

	if (order.place != status->place)
		order.then.count = 0;
	order.place = status->place;
	if (battery_allows(live, &order, &why)) {
		transmit(live, order);
		return;
	}
	const place_id depot = present_nearest_depot(live->belief, status->position);
	if (depot != NO_PLACE)
		STRING_COPY(live_report(live, REPORT_DEPART, live->now_h, vehicle, depot)->text,
		            why.message);
}

void live_tend_order(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);
	struct track *track = &live->tracks[vehicle];
	const bool open = live_order_is_open(live, vehicle);

	if (open && status->activity != ACTIVITY_ORDERED) {
		live_order_refused(live, vehicle, "the vehicle moved on before the order reached it");
		return;
	}
	track->leg_forgotten &= status->activity == ACTIVITY_TRAVEL;
	if (status->out_of_contact || live->now_s < track->send_s || !(open || track->leg_forgotten))
		return;
	live_say_reading(live, vehicle);
	if (!live_is_quiet(live))
		return;
	if (open)
		send_open_order(live, vehicle);
	else
		send_forgotten_leg(live, vehicle);
}
