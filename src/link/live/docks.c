/* Vehicles hold, queue and charge without being told when to stop, so the link keeps the time. */

#include "shoal/base/units.h"
#include "shoal/link/live/live.h"
#include "shoal/model/present.h"

#include <math.h>

#define FULL_SHARE 0.995

/* A charge is over when the battery has gained no 1% in the time that this share should take. */
#define STALLED_SHARE 0.1

static bool holds_a_dock(const struct live *live, const struct vehicle_status *status)
{
	return status->activity == ACTIVITY_CHARGE &&
	       (!status->out_of_contact || status->until_h > live->now_h);
}

static bool dock_is_free(const struct live *live, place_id depot, int dock)
{
	for (vehicle_id other = 0; other < live->belief->scenario->vehicle_count; other++) {
		const struct vehicle_status *status = live_status(live, other);

		if (status->place == depot && status->dock == dock && holds_a_dock(live, status))
			return false;
	}
	return true;
}

static bool is_first_in_queue(const struct live *live, const struct vehicle_status *self)
{
	for (vehicle_id other = 0; other < live->belief->scenario->vehicle_count; other++) {
		const struct vehicle_status *status = live_status(live, other);

		if (status != self && status->activity == ACTIVITY_QUEUE && status->place == self->place &&
		    !status->out_of_contact &&
		    (self->activity == ACTIVITY_DOCKING || status->since_h < self->since_h))
			return false;
	}
	return true;
}

/* Real charges run short and long, so a vehicle takes whichever dock frees, booked or not. */
static int dock_for(const struct live *live, const struct vehicle_status *status)
{
	if (!is_first_in_queue(live, status))
		return NO_DOCK;
	for (int dock = 0; dock < live->belief->places[status->place].docks; dock++)
		if (dock_is_free(live, status->place, dock))
			return dock;
	return NO_DOCK;
}

static void seek_dock(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);
	const bool new_here = status->activity == ACTIVITY_DOCKING;
	const double at_h = new_here ? status->since_h : live->now_h;

	if (!present_depot_works(live->belief, status->place)) {
		live_report(live, REPORT_READY, at_h, vehicle, NO_PLACE);
		return;
	}
	const int dock = dock_for(live, status);
	if (dock != NO_DOCK) {
		live_report(live, REPORT_CHARGE, at_h, vehicle, NO_PLACE)->dock = dock;
	} else if (new_here) {
		const struct booking booking = present_booking(live->belief, vehicle, at_h);
		struct report *report = live_report(live, REPORT_QUEUE, at_h, vehicle, NO_PLACE);

		report->dock = booking.dock;
		report->charge_h = booking.charge_h;
		report->until_h = booking.until_h;
	}
}

static bool battery_is_watched(const struct live *live, vehicle_id vehicle)
{
	const struct track *track = &live->tracks[vehicle];
	const double silence_h =
	    live->belief->scenario->link.silence_s * live->clock.warp / SECONDS_PER_H;

	return !isnan(track->latest.battery_km) && live->now_h - track->battery_h <= silence_h;
}

static void end_modelled_charge(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);

	if (live->now_h >= status->until_h) {
		live_outdate(live, vehicle, FIGURE_BATTERY, INFINITY);
		live_report(live, REPORT_READY, status->until_h, vehicle, NO_PLACE);
	} else if (!present_depot_works(live->belief, status->place)) {
		live_report(live, REPORT_READY, live->now_h, vehicle, NO_PLACE)->battery_km =
		    present_vehicle(live->belief, vehicle, live->now_h).battery_km;
	}
}

static void end_watched_charge(struct live *live, vehicle_id vehicle)
{
	const struct vehicle *hull = &live->belief->scenario->vehicles[vehicle];
	const struct vehicle_status *status = live_status(live, vehicle);
	const struct track *track = &live->tracks[vehicle];
	const bool full = track->latest.battery_km >= FULL_SHARE * vehicle_range_km(hull);
	const bool stalled =
	    live->now_h >= status->until_h &&
	    track->battery_h - fmax(track->rose_h, status->since_h) >= STALLED_SHARE * hull->recharge_h;

	if (full || stalled || !present_depot_works(live->belief, status->place))
		live_report(live, REPORT_READY, live->now_h, vehicle, NO_PLACE)->battery_km =
		    track->latest.battery_km;
}

/* A hold that is cut short ends in or out of contact, as only the journal outlasts a restart. */
static void end_hold(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);

	if (status->order.id == live->tracks[vehicle].cut_hold ||
	    (!status->out_of_contact && live->now_h >= status->until_h))
		live_report(live, REPORT_READY, fmin(status->until_h, live->now_h), vehicle, NO_PLACE);
}

void live_tend_stay(struct live *live, vehicle_id vehicle)
{
	const struct vehicle_status *status = live_status(live, vehicle);

	if (status->activity == ACTIVITY_HOLD)
		end_hold(live, vehicle);
	if (status->out_of_contact || live->docks_reported)
		return;
	if (status->activity == ACTIVITY_DOCKING || status->activity == ACTIVITY_QUEUE)
		seek_dock(live, vehicle);
	else if (status->activity == ACTIVITY_CHARGE && battery_is_watched(live, vehicle))
		end_watched_charge(live, vehicle);
	else if (status->activity == ACTIVITY_CHARGE)
		end_modelled_charge(live, vehicle);
}
