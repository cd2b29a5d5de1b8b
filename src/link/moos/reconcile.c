/* What a vehicle did while nobody was listening. A MOOSDB hands each new subscriber the last value
 * of a variable, however old, and one that has restarted has none. So an arrival counts only if it
 * is younger than the leg and in the right place, and the vehicle's position has the last word. */

#include "shoal/base/units.h"
#include "shoal/link/moos/pilot.h"
#include "shoal/model/present.h"

#include <math.h>

/* How well the vehicle's clock and the mission's can be matched, in real time. */
#define JITTER_S 1.0

static bool has_arrived_since(const struct pilot *pilot, double since_h)
{
	const struct board *board = &pilot->board;
	const struct point_mail *arrived = &board->arrived;
	const double jitter_h = JITTER_S * pilot->live->clock.warp / SECONDS_PER_H;

	return arrived->mark.serial > 0 &&
	       pilot_time_h(pilot, arrived->mark.time) >= since_h - jitter_h &&
	       pilot_is_on_target(pilot,
	                          isnan(arrived->point.x_m) ? board->report.point : arrived->point);
}

static bool is_flying(const struct pilot *pilot)
{
	return pilot->board.go.set && pilot_is_on_target(pilot, pilot->board.leg.point);
}

/* Of places that lie close together, the believed one comes first. */
static place_id place_found_at(const struct pilot *pilot)
{
	const struct position position = pilot->board.report.position;
	const place_id believed = live_status(pilot->live, pilot->vehicle)->place;

	return live_is_at(pilot->live, position, believed) ? believed
	                                                   : live_place_at(pilot->live, position);
}

/* The order is on disk, and may or may not have gone out. */
static bool took_order(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct vehicle_status *status = live_status(live, pilot->vehicle);
	const struct position position = pilot->board.report.position;

	if (!live_order_is_open(live, pilot->vehicle) || status->order.place < 0)
		return false;
	pilot_aim(pilot, status->order.place);
	if (is_flying(pilot))
		live_order_taken(live, pilot->vehicle, pilot_time_h(pilot, pilot->board.go.mark.time));
	else if (has_arrived_since(pilot, status->ordered_h) ||
	         (live_is_at(live, position, pilot->target) &&
	          !live_is_at(live, position, status->place)))
		live_order_taken(live, pilot->vehicle, status->ordered_h);
	return !live_is_quiet(live);
}

static void reconcile_leg(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct vehicle_status *status = live_status(live, pilot->vehicle);
	const place_id here = place_found_at(pilot);
	const bool home_again = scenario_is_depot(live->belief->scenario, here) &&
	                        (here != status->from || pilot->board.homing.set);

	pilot_aim(pilot, status->place);
	pilot_enter(pilot, STAGE_IDLE);
	if (is_flying(pilot)) {
		live_leg_known(live, pilot->vehicle);
		pilot_enter(pilot, STAGE_FLYING);
	} else if (has_arrived_since(pilot, status->since_h)) {
		live_arrive(live, pilot->vehicle, status->place,
		            fmax(pilot_time_h(pilot, pilot->board.arrived.mark.time), status->since_h));
	} else if (here == status->place || home_again) {
		live_arrive(live, pilot->vehicle, here, live->now_h);
	} else {
		live_leg_forgotten(live, pilot->vehicle);
	}
}

static void reconcile_rest(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct vehicle_status *status = live_status(live, pilot->vehicle);
	const place_id here = place_found_at(pilot);
	const bool at_depot = scenario_is_depot(live->belief->scenario, here);

	if (pilot->board.homing.set && !(at_depot && here == status->place))
		pilot_follow_home(pilot);
	if (!live_is_quiet(live))
		return;
	if (here != NO_PLACE && here != status->place)
		live_arrive(live, pilot->vehicle, here, live->now_h);
	else
		pilot_stop(pilot);
}

void pilot_reconcile(struct pilot *pilot)
{
	const struct vehicle_status *status = live_status(pilot->live, pilot->vehicle);

	pilot->home = NO_PLACE;
	if (status->activity == ACTIVITY_TRAVEL)
		reconcile_leg(pilot);
	else if (!present_vehicle_is_down(status) && !took_order(pilot))
		reconcile_rest(pilot);
	if (live_is_quiet(pilot->live))
		live_make_contact(pilot->live, pilot->vehicle);
}
