#include "shoal/link/moos/pilot.h"

#include "shoal/base/units.h"
#include "shoal/model/present.h"

#include <math.h>
#include <string.h>

/* A leg is posted again when the vehicle has come no closer by this share of the arrival radius in
 * both these times: its own, and real. */
#define HEADWAY_SHARE 0.1
#define HEADWAY_WITHIN_H 0.05
#define HEADWAY_WITHIN_S 5.0

#define FIRST_REPOST_S 0.25
#define LONGEST_REPOST_S 60.0

#define PULSES_PER_PATIENCE 10
#define SHORTEST_PULSE_S 0.5
#define LONGEST_PULSE_S 10.0
#define HOME_CHECK_S 5.0
#define FIRST_REPORT_WITHIN_S 5.0

static const struct scenario *scenario_of(const struct pilot *pilot)
{
	return pilot->live->belief->scenario;
}

void pilot_init(struct pilot *pilot, struct live *live, vehicle_id vehicle)
{
	*pilot = (struct pilot){.live = live, .vehicle = vehicle, .home = NO_PLACE, .sick_h = NAN};
}

double pilot_time_h(const struct pilot *pilot, double time)
{
	const struct live *live = pilot->live;
	const struct moos_clock *clock = &pilot->board.clock;
	const double age_s = (moos_clock_read(clock, live->now_s) - time) / clock->warp;

	return live->now_h - age_s * live->clock.warp / SECONDS_PER_H;
}

static struct grid_point point_of(const struct pilot *pilot, place_id place)
{
	const struct scenario *scenario = scenario_of(pilot);

	return grid_point_of(scenario->frame, &pilot->board.report, scenario->places[place].position);
}

static void format_leg(const struct pilot *pilot, struct grid_point point, char leg[NAME_SIZE])
{
	string_format(leg, NAME_SIZE, "points=%.1f,%.1f # speed=%g", point.x_m, point.y_m,
	              scenario_of(pilot)->vehicles[pilot->vehicle].speed_mps);
}

void pilot_aim(struct pilot *pilot, place_id target)
{
	pilot->target = target;
	pilot->point = point_of(pilot, target);
}

bool pilot_is_on_target(const struct pilot *pilot, struct grid_point point)
{
	return hypot(point.x_m - pilot->point.x_m, point.y_m - pilot->point.y_m) <=
	       scenario_of(pilot)->link.arrival_radius_m;
}

void pilot_enter(struct pilot *pilot, enum leg_stage stage)
{
	pilot->stage = stage;
	pilot->stage_serial = pilot->board.serial;
	pilot->closest_km = live_distance_km(pilot->live, pilot->board.report.position, pilot->target);
	pilot->closer_h = pilot->live->now_h;
}

static bool is_new(const struct pilot *pilot, struct postmark mark)
{
	return mark.serial > pilot->stage_serial;
}

static double patience_s(const struct pilot *pilot)
{
	return fmax(scenario_of(pilot)->patience_h * SECONDS_PER_H,
	            PULSES_PER_PATIENCE * SHORTEST_PULSE_S * pilot->board.clock.warp);
}

static void post_pulse(struct pilot *pilot)
{
	const double every_s = patience_s(pilot) / pilot->board.clock.warp / PULSES_PER_PATIENCE;

	posts_add(&pilot->posts, scenario_of(pilot)->link.moos.alive_var, "true");
	pilot->pulse_s = pilot->live->now_s + fmin(every_s, LONGEST_PULSE_S);
}

static void post_home(struct pilot *pilot, place_id from)
{
	const struct scenario *scenario = scenario_of(pilot);
	const place_id home =
	    present_nearest_depot(pilot->live->belief, scenario->places[from].position);
	char text[NAME_SIZE];

	pilot->home_s = pilot->live->now_s + HOME_CHECK_S;
	if (home == pilot->home || home == NO_PLACE)
		return;
	pilot->home = home;
	format_leg(pilot, point_of(pilot, home), text);
	posts_add(&pilot->posts, scenario->link.moos.home_var, text);
	STRING_FORMAT(text, "duration=%.0f", ceil(patience_s(pilot)));
	posts_add(&pilot->posts, scenario->link.moos.patience_var, text);
}

void pilot_stop(struct pilot *pilot)
{
	const struct moos_names *names = &scenario_of(pilot)->link.moos;

	posts_add(&pilot->posts, names->go_var, "false");
	posts_add(&pilot->posts, names->return_var, "false");
	post_pulse(pilot);
	pilot_enter(pilot, STAGE_IDLE);
}

static void post_leg(struct pilot *pilot, const struct order *order)
{
	const struct scenario *scenario = scenario_of(pilot);

	pilot->order = order->id;
	pilot_aim(pilot, order->place);
	format_leg(pilot, pilot->point, pilot->leg);
	pilot_stop(pilot);
	posts_add(&pilot->posts, scenario->link.moos.override_var, "false");
	posts_add(&pilot->posts, scenario->link.moos.leg_var, pilot->leg);
	pilot_enter(pilot, STAGE_POSTED);
}

void pilot_transmit(struct pilot *pilot, const struct order *order)
{
	struct live *live = pilot->live;

	if (order->place == PLACE_HOLD) {
		pilot_stop(pilot);
		live_order_taken(live, pilot->vehicle, live->now_h);
	} else if (!pilot_is_parked(pilot)) {
		post_leg(pilot, order);
	} else if (live_order_is_open(live, pilot->vehicle)) {
		live_order_refused(live, pilot->vehicle, live->tracks[pilot->vehicle].fault);
	}
}

static void enable_leg(struct pilot *pilot)
{
	const struct scenario *scenario = scenario_of(pilot);
	char depth[NAME_SIZE];

	STRING_FORMAT(depth, "depth=%g", fmax(0, scenario->places[pilot->target].position.depth_m));
	posts_add(&pilot->posts, scenario->link.moos.depth_var, depth);
	/* A helm that has restarted has forgotten its home. */
	pilot->home = NO_PLACE;
	post_home(pilot, pilot->target);
	posts_add(&pilot->posts, scenario->link.moos.go_var, "true");
	pilot_enter(pilot, STAGE_FLYING);
}

/* A leg that the helm rejected must not be enabled: the vehicle would fly the one before. */
static void await_verdict(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct verdict *verdict = &pilot->board.verdict;
	const bool open = live_order_is_open(live, pilot->vehicle);
	char why[REPORT_TEXT_SIZE];

	if (!is_new(pilot, verdict->mark) || strcmp(verdict->leg, pilot->leg) != 0)
		return;
	if (strcmp(verdict->result, "success") == 0 || strcmp(verdict->result, "duplicate") == 0) {
		enable_leg(pilot);
		if (open)
			live_order_taken(live, pilot->vehicle, live->now_h);
		else
			live_leg_known(live, pilot->vehicle);
		return;
	}
	STRING_FORMAT(why, "the helm answered %s to \"%s\"", verdict->result, pilot->leg);
	pilot_enter(pilot, STAGE_IDLE);
	if (open)
		live_order_refused(live, pilot->vehicle, why);
	else
		STRING_COPY(pilot->leg_fault, why);
}

static void clear_misses(struct pilot *pilot)
{
	pilot->misses = 0;
	pilot->leg_fault[0] = '\0';
}

static void end_leg(struct pilot *pilot, double at_h)
{
	clear_misses(pilot);
	live_arrive(pilot->live, pilot->vehicle, pilot->target, at_h);
}

static void miss_leg(struct pilot *pilot, double left_km)
{
	struct live *live = pilot->live;

	if (++pilot->misses > 1 && !*pilot->leg_fault)
		STRING_FORMAT(pilot->leg_fault, "makes no headway, %.0f m from %s", left_km * 1000,
		              scenario_of(pilot)->places[pilot->target].name);
	pilot_enter(pilot, STAGE_IDLE);
	live_leg_forgotten(live, pilot->vehicle);
	live->tracks[pilot->vehicle].send_s =
	    live->now_s + back_off_s(pilot->misses, FIRST_REPOST_S, LONGEST_REPOST_S);
}

/* Whether the helm has ended the leg, and a node report has come since. */
static bool has_stopped(const struct pilot *pilot)
{
	const struct board *board = &pilot->board;
	const long long report = board->report.mark.serial;

	return (is_new(pilot, board->arrived.mark) && report > board->arrived.mark.serial) ||
	       (is_new(pilot, board->go.mark) && !board->go.set && !board->go.mark.own &&
	        report > board->go.mark.serial);
}

static void watch_leg(struct pilot *pilot)
{
	const struct live *live = pilot->live;
	const struct board *board = &pilot->board;
	const double radius_km = scenario_of(pilot)->link.arrival_radius_m / 1000;
	const double left_km = live_distance_km(live, board->report.position, pilot->target);
	const double within_h =
	    fmax(HEADWAY_WITHIN_H, HEADWAY_WITHIN_S * live->clock.warp / SECONDS_PER_H);

	if (left_km <= pilot->closest_km - HEADWAY_SHARE * radius_km) {
		pilot->closest_km = left_km;
		pilot->closer_h = live->now_h;
		clear_misses(pilot);
	}
	const bool stuck = live->tracks[pilot->vehicle].fix.at_h - pilot->closer_h > within_h;
	if (is_new(pilot, board->arrived.mark) && pilot_is_on_target(pilot, board->arrived.point)) {
		end_leg(pilot, pilot_time_h(pilot, board->arrived.mark.time));
		pilot_enter(pilot, STAGE_IDLE);
	} else if ((stuck || has_stopped(pilot)) && left_km <= radius_km) {
		end_leg(pilot, live->now_h);
		pilot_stop(pilot);
	} else if (stuck || has_stopped(pilot)) {
		miss_leg(pilot, left_km);
	}
}

void pilot_follow_home(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct vehicle_status *status = live_status(live, pilot->vehicle);
	const place_id home =
	    present_nearest_depot(live->belief, scenario_of(pilot)->places[status->place].position);

	if (home == NO_PLACE || home == status->place)
		return;
	live_report(live, REPORT_DEPART, pilot_time_h(pilot, pilot->board.homing.mark.time),
	            pilot->vehicle, home);
	/* From here on it is a leg like any other. */
	live_leg_forgotten(live, pilot->vehicle);
}

static bool leg_is_wanted(const struct pilot *pilot)
{
	const struct vehicle_status *status = live_status(pilot->live, pilot->vehicle);

	return status->activity == ACTIVITY_TRAVEL ? status->place == pilot->target
	                                           : live_order_is_open(pilot->live, pilot->vehicle) &&
	                                                 status->order.id == pilot->order;
}

/* A vehicle that is left waiting at a node gets no pulse, and so goes home in the end. */
static void keep_watch(struct pilot *pilot)
{
	const struct vehicle_status *status = live_status(pilot->live, pilot->vehicle);
	const bool waits = status->activity == ACTIVITY_WAITING || status->activity == ACTIVITY_ORDERED;

	if (pilot->stage == STAGE_POSTED)
		return;
	if (pilot->home == NO_PLACE || pilot->live->now_s >= pilot->home_s)
		post_home(pilot, status->place);
	if (pilot->live->now_s >= pilot->pulse_s && (!waits || status->place == pilot->home))
		post_pulse(pilot);
}

static void fly(struct pilot *pilot)
{
	const enum activity activity = live_status(pilot->live, pilot->vehicle)->activity;
	const struct flag *homing = &pilot->board.homing;

	if (pilot->stage != STAGE_IDLE && !leg_is_wanted(pilot))
		pilot_enter(pilot, STAGE_IDLE);
	if (pilot->stage == STAGE_POSTED)
		await_verdict(pilot);
	else if (pilot->stage == STAGE_FLYING)
		watch_leg(pilot);
	else if (homing->set && is_new(pilot, homing->mark) && activity != ACTIVITY_TRAVEL &&
	         activity != ACTIVITY_ORDERED)
		pilot_follow_home(pilot);
	if (live_is_quiet(pilot->live))
		keep_watch(pilot);
}

static void read_report(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct vehicle *hull = &scenario_of(pilot)->vehicles[pilot->vehicle];
	const struct node_report *report = &pilot->board.report;
	const double age_h = fmax(0, live->now_s - report->heard_s) * live->clock.warp / SECONDS_PER_H;
	const struct reading reading = {fmax(0, live->now_h - age_h), report->position,
	                                report->battery_pct / 100 * vehicle_range_km(hull),
	                                report->storage_kbytes};
	char why[REPORT_TEXT_SIZE];

	if (report->mark.serial <= pilot->read_serial)
		return;
	pilot->read_serial = report->mark.serial;
	if (live_can_be_at(live, pilot->vehicle, &reading)) {
		live_read(live, pilot->vehicle, &reading);
		return;
	}
	STRING_FORMAT(why, "%s: the position is too far from the last one to be true", hull->name);
	live_reject(live, 1, why);
}

static bool is_connected(struct pilot *pilot)
{
	const struct board *board = &pilot->board;
	struct live *live = pilot->live;

	if (board->connection != pilot->connection) {
		pilot->connection = board->connection;
		pilot->read_serial = 0;
		live->tracks[pilot->vehicle].fix = reading_new(0);
	} else if (board->ready) {
		return true;
	}
	if (*board->trouble)
		live_lose_contact(live, pilot->vehicle, board->trouble);
	return false;
}

void pilot_tend(struct pilot *pilot)
{
	struct live *live = pilot->live;
	const struct vehicle_status *status = live_status(live, pilot->vehicle);
	const struct reading *fix = &live->tracks[pilot->vehicle].fix;

	if (!is_connected(pilot))
		return;
	read_report(pilot);
	if (!live_is_quiet(live))
		return;
	if (isnan(fix->position.east)) {
		if (pilot->read_serial == 0 && live->now_s - pilot->board.welcome_s > FIRST_REPORT_WITHIN_S)
			live_lose_contact(live, pilot->vehicle, "its MOOSDB answers, but has no node report");
		return;
	}
	/* A wild position, which was rejected, must not steer anything. */
	if (fix->position.east != pilot->board.report.position.east ||
	    fix->position.north != pilot->board.report.position.north)
		return;
	pilot_tend_fault(pilot);
	if (status->out_of_contact)
		pilot_reconcile(pilot);
	else if (!present_vehicle_is_down(status))
		fly(pilot);
}
