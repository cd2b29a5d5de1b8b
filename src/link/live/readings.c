/* Vehicles report many times a second. The journal gets what dead reckoning would not have told. */

#include "shoal/base/units.h"
#include "shoal/link/live/live.h"
#include "shoal/model/present.h"

#include <math.h>

#define NEWS_EVERY_S 2.0
#define ROUTINE_EVERY_S 10.0
#define ROUTINE_EVERY_H (5.0 / 60)
#define NOTABLE_SHARE 0.01 /* of the battery or the storage */

/* A fix may jump when a vehicle surfaces, and a current may carry it well above its own speed. */
#define LARGEST_JUMP_KM 5.0
#define TOP_SPEED_FACTOR 5.0

struct reading reading_new(double at_h)
{
	return (struct reading){at_h, {NAN, NAN, NAN}, NAN, NAN};
}

static double ground_km(const struct live *live, struct position a, struct position b)
{
	a.depth_m = b.depth_m = 0;
	return position_distance_km(live->belief->scenario->frame, a, b);
}

double live_distance_km(const struct live *live, struct position position, place_id place)
{
	return isnan(position.east)
	           ? NAN
	           : ground_km(live, position, live->belief->scenario->places[place].position);
}

static double radius_km(const struct live *live)
{
	return live->belief->scenario->link.arrival_radius_m / 1000;
}

bool live_is_at(const struct live *live, struct position position, place_id place)
{
	return live_distance_km(live, position, place) <= radius_km(live);
}

place_id live_place_at(const struct live *live, struct position position)
{
	place_id nearest = NO_PLACE;
	double nearest_km = radius_km(live);

	for (place_id place = live->belief->scenario->place_count - 1; place >= 0; place--) {
		const double km = live_distance_km(live, position, place);

		if (km <= nearest_km) {
			nearest = place;
			nearest_km = km;
		}
	}
	return nearest;
}

bool live_can_be_at(const struct live *live, vehicle_id vehicle, const struct reading *reading)
{
	const struct reading *fix = &live->tracks[vehicle].fix;
	const double top_kmh =
	    TOP_SPEED_FACTOR * vehicle_speed_kmh(&live->belief->scenario->vehicles[vehicle]);

	return isnan(fix->position.east) || isnan(reading->position.east) ||
	       ground_km(live, fix->position, reading->position) <=
	           LARGEST_JUMP_KM + top_kmh * fabs(reading->at_h - fix->at_h);
}

static void read_battery(struct live *live, vehicle_id vehicle, const struct reading *reading)
{
	const double range_km = vehicle_range_km(&live->belief->scenario->vehicles[vehicle]);
	struct track *track = &live->tracks[vehicle];

	track->latest.battery_km = reading->battery_km;
	track->unsaid_h[FIGURE_BATTERY] = track->battery_h = reading->at_h;
	if (live_status(live, vehicle)->activity != ACTIVITY_CHARGE ||
	    reading->battery_km >= track->peak_km + NOTABLE_SHARE * range_km) {
		track->peak_km = reading->battery_km;
		track->rose_h = reading->at_h;
	}
}

void live_read(struct live *live, vehicle_id vehicle, const struct reading *reading)
{
	struct track *track = &live->tracks[vehicle];

	track->heard_s = live->now_s;
	if (!isnan(reading->position.east)) {
		track->fix = *reading;
		track->latest.position = reading->position;
		track->unsaid_h[FIGURE_POSITION] = reading->at_h;
	}
	if (!isnan(reading->battery_km))
		read_battery(live, vehicle, reading);
	if (!isnan(reading->load_kbytes)) {
		track->latest.load_kbytes = reading->load_kbytes;
		track->unsaid_h[FIGURE_LOAD] = reading->at_h;
	}
}

void live_outdate(struct live *live, vehicle_id vehicle, enum figure figure, double event_h)
{
	double *unsaid_h = &live->tracks[vehicle].unsaid_h[figure];

	if (*unsaid_h < event_h)
		*unsaid_h = NAN;
}

/* The figures that were read at that moment, and are not in the journal yet. */
static struct reading unsaid_at(const struct track *track, double at_h)
{
	struct reading reading = reading_new(at_h);

	if (track->unsaid_h[FIGURE_POSITION] == at_h)
		reading.position = track->latest.position;
	if (track->unsaid_h[FIGURE_BATTERY] == at_h)
		reading.battery_km = track->latest.battery_km;
	if (track->unsaid_h[FIGURE_LOAD] == at_h)
		reading.load_kbytes = track->latest.load_kbytes;
	return reading;
}

static double oldest_unsaid_h(const struct track *track)
{
	double oldest_h = INFINITY;

	for (enum figure figure = 0; figure < FIGURE_COUNT; figure++)
		oldest_h = fmin(oldest_h, track->unsaid_h[figure]);
	return oldest_h;
}

static void say_oldest(struct live *live, vehicle_id vehicle)
{
	struct track *track = &live->tracks[vehicle];
	const struct reading reading = unsaid_at(track, oldest_unsaid_h(track));

	/* The belief ignores a position that is older than its own time. */
	const double at_h = fmax(reading.at_h, live_status(live, vehicle)->as_of_h);
	struct report *report = live_report(live, REPORT_STATUS, at_h, vehicle, NO_PLACE);
	report->position = reading.position;
	report->battery_km = reading.battery_km;
	report->load_kbytes = reading.load_kbytes;
	for (enum figure figure = 0; figure < FIGURE_COUNT; figure++)
		if (track->unsaid_h[figure] == reading.at_h)
			track->unsaid_h[figure] = NAN;
	track->said_h = live->now_h;
	track->said_s = live->now_s;
}

void live_say_reading_before(struct live *live, vehicle_id vehicle, double event_h)
{
	while (oldest_unsaid_h(&live->tracks[vehicle]) < event_h)
		say_oldest(live, vehicle);
}

void live_say_reading(struct live *live, vehicle_id vehicle)
{
	live_say_reading_before(live, vehicle, INFINITY);
}

static bool gauge_is_news(double read, double believed, bool estimated, double capacity)
{
	return !isnan(read) &&
	       (estimated || fabs(fmin(read, capacity) - believed) >= NOTABLE_SHARE * capacity);
}

static bool is_news(const struct live *live, vehicle_id vehicle, const struct reading *reading)
{
	const struct vehicle *hull = &live->belief->scenario->vehicles[vehicle];
	const struct vehicle_status expected = present_vehicle(live->belief, vehicle, reading->at_h);

	if (present_vehicle_is_down(&expected))
		return false;
	return gauge_is_news(reading->battery_km, expected.battery_km, expected.battery_estimated,
	                     vehicle_range_km(hull)) ||
	       gauge_is_news(reading->load_kbytes, expected.load_kbytes, expected.load_estimated,
	                     hull->storage_kbytes) ||
	       (!isnan(reading->position.east) &&
	        ground_km(live, reading->position, expected.position) > radius_km(live));
}

void live_tend_reading(struct live *live, vehicle_id vehicle)
{
	const struct track *track = &live->tracks[vehicle];
	const double since_s = live->now_s - track->said_s;
	const bool routine =
	    since_s >= ROUTINE_EVERY_S && live->now_h - track->said_h >= ROUTINE_EVERY_H;

	if (live_status(live, vehicle)->out_of_contact || since_s < NEWS_EVERY_S)
		return;
	for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
		const struct reading reading = unsaid_at(track, track->unsaid_h[figure]);

		if (!isnan(reading.at_h) && (routine || is_news(live, vehicle, &reading)))
			live_say_reading(live, vehicle);
	}
}
