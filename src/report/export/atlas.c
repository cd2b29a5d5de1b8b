#include "shoal/report/export/atlas.h"

#include "shoal/base/memory.h"
#include "shoal/model/present.h"

#include <math.h>

/* Over this many degrees of longitude, a straight line stays within 10 m or so of the geodesic. */
#define STRAIGHT_DEG 0.25

enum {
	MOST_PIECES = 64,          /* of one step; */
	MOST_LINE_PIECES = 250000, /* and fewer in a very long line, to bound the memory */
};

static struct fix fix_at(struct position point, double time_h)
{
	/* Adding zero turns -0 into 0. */
	return (struct fix){remainder(point.east, 360) + 0.0, point.north, -point.depth_m + 0.0, time_h,
	                    false};
}

static struct position position_of(struct fix fix)
{
	return (struct position){fix.lon, fix.lat, -fix.height_m};
}

struct fix atlas_fix(const struct atlas *atlas, struct position position)
{
	if (atlas->scenario->frame == FRAME_PLANAR)
		position = position_off_plane(FRAME_WGS84, atlas->exporter->origin, position);
	return fix_at(position, 0);
}

struct label atlas_utc(const struct atlas *atlas, double time_h)
{
	return format_utc(round(fold_unix_s(atlas->exporter->walk.fold, time_h)));
}

static bool same_spot(struct fix a, struct fix b)
{
	return a.lon == b.lon && a.lat == b.lat && a.height_m == b.height_m;
}

/* Of a stay in one spot, only the first and the last fix are kept. */
static void extend(struct line *line, struct fix fix)
{
	struct fix *last = line->count > 0 ? &line->fixes[line->count - 1] : NULL;

	if (last && fix.starts && last->starts) {
		*last = fix;
	} else if (last && !fix.starts && same_spot(*last, fix) &&
	           (fix.time_h <= last->time_h || (!last->starts && same_spot(last[-1], fix)))) {
		last->time_h = fmax(last->time_h, fix.time_h);
	} else {
		APPEND(line->fixes, line->count, fix);
	}
}

/* A track breaks off while its vehicle is out of action. */
static void follow(struct atlas *atlas, vehicle_id vehicle, double time_h, bool *broken)
{
	const struct vehicle_status status =
	    present_vehicle(fold_outcome(atlas->exporter->walk.fold), vehicle, time_h);
	const bool down = present_vehicle_is_down(&status);

	if (!export_includes(atlas->exporter, vehicle) || (down && *broken))
		return;
	struct fix fix = atlas_fix(atlas, status.position);
	fix.time_h = status.as_of_h;
	fix.starts = *broken || atlas->tracks[vehicle].count == 0;
	extend(&atlas->tracks[vehicle], fix);
	*broken = down;
}

struct atlas atlas_gather(struct exporter *exporter)
{
	struct walk *walk = &exporter->walk;
	const int count = walk->fold->scenario->vehicle_count;
	struct atlas atlas = {exporter, walk->fold->scenario, NEW_ARRAY(struct line, count)};
	bool *broken = NEW_ARRAY(bool, count);

	for (vehicle_id vehicle = 0; vehicle < count; vehicle++)
		follow(&atlas, vehicle, 0, &broken[vehicle]);
	while (walk_on(walk)) {
		const vehicle_id vehicle = record_subject(walk->record).vehicle;

		atlas.scenario = walk->fold->scenario;
		if (vehicle != NO_VEHICLE)
			follow(&atlas, vehicle, 0, &broken[vehicle]);
	}
	atlas.scenario = walk->fold->scenario;
	for (vehicle_id vehicle = 0; vehicle < count; vehicle++) {
		struct line *track = &atlas.tracks[vehicle];

		follow(&atlas, vehicle, walk->time_h, &broken[vehicle]);
		track->count -= track->count > 0 && track->fixes[track->count - 1].starts;
	}
	free(broken);
	return atlas;
}

void atlas_free(struct atlas *atlas)
{
	for (vehicle_id vehicle = 0; vehicle < atlas->scenario->vehicle_count; vehicle++)
		free(atlas->tracks[vehicle].fixes);
	free(atlas->tracks);
}

/* `at` is where the vehicle will be by then. */
static void add_stop(struct plan *plan, place_id *at, place_id place)
{
	if (place >= 0 && place != *at && plan->count < COUNT_OF(plan->stops))
		plan->stops[plan->count++] = *at = place;
}

/* A vehicle that heard nothing more has flown some of its order's stops by itself. */
static void add_ordered_stops(struct plan *plan, place_id *at, const struct order *order)
{
	int next = 0;

	if (order->place >= 0 && *at != order->place) {
		while (next < order->then.count && order->then.places[next] != *at)
			next++;
		if (next == order->then.count && *at == order->safe_depot)
			return;
	}
	for (; next < order->then.count; next++)
		add_stop(plan, at, order->then.places[next]);
	add_stop(plan, at, order->safe_depot);
}

/* The policy's route knows nothing yet of an override, or of stops flown without an order. */
static bool follows_route(const struct fold *fold, vehicle_id vehicle)
{
	const struct vehicle_status *status = &fold->belief.vehicles[vehicle];
	const bool overridden =
	    fold->decision.order.vehicle == vehicle && fold->decision.source == SOURCE_OVERRIDDEN;
	const bool on_its_own = status->activity != ACTIVITY_ORDERED && status->order.place >= 0 &&
	                        status->order.place != status->place;

	return fold->routes[vehicle].count > 0 && !overridden && !on_its_own;
}

struct plan atlas_plan(const struct atlas *atlas, vehicle_id vehicle)
{
	const struct walk *walk = &atlas->exporter->walk;
	const struct vehicle_status status =
	    present_vehicle(&walk->fold->belief, vehicle, walk->time_h);
	const struct route *route = &walk->fold->routes[vehicle];
	struct plan plan = {
	    .start = present_vehicle(fold_outcome(walk->fold), vehicle, walk->time_h).position};
	place_id at = status.activity == ACTIVITY_TRAVEL ? NO_PLACE : status.place;

	if (!export_includes(atlas->exporter, vehicle) || present_vehicle_is_down(&status))
		return plan;
	add_stop(&plan, &at, status.place);
	if (status.activity == ACTIVITY_ORDERED)
		add_stop(&plan, &at, status.order.place);
	if (follows_route(walk->fold, vehicle)) {
		for (int i = 0; i < route->count; i++)
			add_stop(&plan, &at, route->stops[i]);
	} else {
		add_ordered_stops(&plan, &at, &status.order);
	}
	/* A route that is uploaded to a vehicle must not leave it at sea. */
	if (scenario_is_node(atlas->scenario, at))
		add_stop(&plan, &at,
		         present_nearest_depot(&walk->fold->belief, atlas->scenario->places[at].position));
	return plan;
}

struct line atlas_plan_line(const struct atlas *atlas, const struct plan *plan)
{
	struct line line = {NEW_ARRAY(struct fix, plan->count + 1), plan->count + 1};

	line.fixes[0] = atlas_fix(atlas, plan->start);
	line.fixes[0].starts = true;
	for (int i = 0; i < plan->count; i++)
		line.fixes[i + 1] = atlas_fix(atlas, atlas->scenario->places[plan->stops[i]].position);

	const struct line flat = line_flatten(&line);
	free(line.fixes);
	return flat;
}

static void add_across_antimeridian(struct line *line, struct fix to)
{
	const struct fix from = line->fixes[line->count - 1];

	if (fabs(to.lon) == 180)
		to.lon = copysign(180, from.lon);
	if (fabs(to.lon - from.lon) > 180) {
		const double edge = copysign(180, from.lon);
		const double share = (edge - from.lon) / (to.lon + 2 * edge - from.lon);
		struct fix cut = {edge, from.lat + share * (to.lat - from.lat),
		                  from.height_m + share * (to.height_m - from.height_m),
		                  from.time_h + share * (to.time_h - from.time_h), false};

		extend(line, cut);
		cut.lon = -edge;
		cut.starts = true;
		extend(line, cut);
	}
	APPEND(line->fixes, line->count, to);
}

struct line line_flatten(const struct line *line)
{
	const double most_pieces = fmin(MOST_PIECES, floor(1.0 * MOST_LINE_PIECES / line->count));
	struct line flat = {0};

	for (int i = 0; i < line->count; i++) {
		const struct fix to = line->fixes[i];

		if (to.starts || flat.count == 0) {
			APPEND(flat.fixes, flat.count, to);
			continue;
		}
		const struct fix from = line->fixes[i - 1];
		const double pieces =
		    fmin(ceil(fabs(remainder(to.lon - from.lon, 360)) / STRAIGHT_DEG), most_pieces);
		for (int piece = 1; piece < pieces; piece++) {
			const double share = piece / pieces;

			add_across_antimeridian(&flat, fix_at(position_between(FRAME_WGS84, position_of(from),
			                                                       position_of(to), share),
			                                      from.time_h + share * (to.time_h - from.time_h)));
		}
		add_across_antimeridian(&flat, to);
	}
	return flat;
}

int line_part_count(const struct line *line, int first)
{
	int count = 1;

	while (first + count < line->count && !line->fixes[first + count].starts)
		count++;
	return count;
}

static double to_bytes(double kbytes)
{
	return round(kbytes * 1000) / 1000;
}

struct facts atlas_facts(const struct atlas *atlas, place_id place)
{
	const struct walk *walk = &atlas->exporter->walk;
	const struct place *spec = &atlas->scenario->places[place];
	const struct place_status status = present_place(fold_outcome(walk->fold), place, walk->time_h);
	const struct fact depth = {"depth_m", spec->position.depth_m},
	                  visits = {"visits", status.visits};

	if (scenario_is_depot(atlas->scenario, place))
		return (struct facts){"depot", {depth, visits, {"docks", spec->docks}}, 3};
	return (struct facts){"node",
	                      {depth,
	                       visits,
	                       {"buffer_kbytes", spec->buffer_kbytes},
	                       {"buffered_kbytes", to_bytes(status.level_kbytes)},
	                       {"collected_kbytes", to_bytes(status.collected_kbytes)},
	                       {"lost_kbytes", to_bytes(status.lost_kbytes)},
	                       {"late_h", round(status.late_h * 1000) / 1000}},
	                      7};
}
