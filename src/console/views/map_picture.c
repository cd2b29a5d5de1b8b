/* The field from above: places, vehicles, their routes and the selected candidate. */

#include "shoal/base/memory.h"
#include "shoal/console/deciding.h"
#include "shoal/console/plot.h"
#include "shoal/console/view.h"

#include <math.h>

#define ZOOM_STEP M_SQRT2
#define SMALLEST_FIELD_KM 0.01

enum {
	ROWS_PER_STOP = 8,    /* a small map shows less of each route */
	CELLS_PER_LABEL = 24, /* with less room than this for each place in sight, none is named */
	SCALE_CELLS = 12,
};

struct map {
	const struct scene *scene;
	struct plot plot;
	struct position centre; /* on the plane */
	double dots_per_km;
	struct dot *places;
	struct subject focus;
	int in_sight;
};

static struct position on_plane(const struct scenario *scenario, struct position position)
{
	return position_on_plane(scenario->frame, scenario->places[0].position, position);
}

static struct dot to_dot(const struct map *map, struct position point)
{
	return (struct dot){(point.east - map->centre.east) * map->dots_per_km +
	                        map->plot.area.width * DOTS_ACROSS / 2.0,
	                    (map->centre.north - point.north) * map->dots_per_km +
	                        map->plot.area.height * DOTS_DOWN / 2.0};
}

static struct position position_of(const struct scene *scene, struct subject subject)
{
	return on_plane(scene->scenario,
	                subject.vehicle != NO_VEHICLE
	                    ? present_vehicle(scene->world, subject.vehicle, scene->now_h).position
	                    : scene->scenario->places[subject.place].position);
}

static bool is_in_sight(const struct map *map, struct dot dot)
{
	return dot.x >= 0 && dot.x < map->plot.area.width * DOTS_ACROSS && dot.y >= 0 &&
	       dot.y < map->plot.area.height * DOTS_DOWN;
}

/* Sets the scale and the centre, and puts every place on the plot. */
static void project(struct map *map, struct map_window *window)
{
	const struct scene *scene = map->scene;
	const int count = scene->scenario->place_count;
	struct position *points = NEW_ARRAY(struct position, count);
	struct position low = {INFINITY, INFINITY, 0}, high = {-INFINITY, -INFINITY, 0};

	for (place_id place = 0; place < count; place++) {
		points[place] = position_of(scene, PLACE_SUBJECT(place));
		low = (struct position){fmin(low.east, points[place].east),
		                        fmin(low.north, points[place].north), 0};
		high = (struct position){fmax(high.east, points[place].east),
		                         fmax(high.north, points[place].north), 0};
	}
	const double across = fmax(1, (map->plot.area.width - 8) * DOTS_ACROSS);
	const double down = fmax(1, (map->plot.area.height - 1) * DOTS_DOWN);
	map->dots_per_km =
	    pow(ZOOM_STEP, window->zoom) * fmin(across / fmax(high.east - low.east, SMALLEST_FIELD_KM),
	                                        down / fmax(high.north - low.north, SMALLEST_FIELD_KM));
	window->span_km = fmin(across, down) / map->dots_per_km;

	if (window->zoom == 0)
		window->centre =
		    (struct position){(low.east + high.east) / 2, (low.north + high.north) / 2, 0};
	else if (window->following && (map->focus.vehicle != NO_VEHICLE || map->focus.place >= 0))
		window->centre = position_of(scene, map->focus);
	else
		window->centre =
		    (struct position){fmin(fmax(window->centre.east, low.east), high.east),
		                      fmin(fmax(window->centre.north, low.north), high.north), 0};
	map->centre = window->centre;
	for (place_id place = 0; place < count; place++) {
		map->places[place] = to_dot(map, points[place]);
		map->in_sight += is_in_sight(map, map->places[place]);
	}
	free(points);
}

static bool is_crowded(const struct map *map)
{
	return map->in_sight * CELLS_PER_LABEL > map->plot.area.width * map->plot.area.height;
}

static int stops_shown(const struct map *map)
{
	return clamp(map->plot.area.height / ROWS_PER_STOP, 1, 4);
}

static void draw_path(struct map *map, struct dot from, const place_id stops[], int count,
                      enum style style, int spacing)
{
	for (int i = 0; i < count; i++) {
		if (stops[i] < 0)
			continue;
		plot_join(&map->plot, from, map->places[stops[i]], style, spacing);
		from = map->places[stops[i]];
	}
}

static void draw_routes(struct map *map)
{
	const struct scene *scene = map->scene;

	for (vehicle_id vehicle = 0; vehicle < scene->scenario->vehicle_count; vehicle++) {
		const struct vehicle_status *status = &scene->world->vehicles[vehicle];
		const struct route route = scene_route(scene, vehicle);
		const bool focused = vehicle == map->focus.vehicle;
		const bool undecided = scene->fold->deciding == vehicle;

		if (!undecided && (focused || !is_crowded(map)))
			draw_path(map, map->places[status->place], route.stops,
			          clamp(route.count, 0, (focused ? 3 : 1) * stops_shown(map)),
			          focused ? STYLE_GAUGE : STYLE_MUTED, 3);
		if (status->activity == ACTIVITY_TRAVEL)
			plot_join(&map->plot, map->places[status->place],
			          to_dot(map, position_of(scene, VEHICLE_SUBJECT(vehicle))), STYLE_GAUGE, 1);
	}
}

static void draw_candidate(struct map *map, const struct alternative *option)
{
	const struct choice *choice = map->scene->choice;

	if (!option || !ruling_is_safe(option->ruling))
		return;
	const struct dot goal = map->places[option->place >= 0 ? option->place : choice->from];
	if (option->candidate)
		draw_path(map, goal, option->candidate->foresight.then.places,
		          clamp(option->candidate->foresight.then.count, 0, stops_shown(map)), STYLE_ASKING,
		          3);
	plot_join(&map->plot, map->places[choice->from], goal, STYLE_ASKING, 1);
}

static const char *place_symbol(const struct scene *scene, place_id place)
{
	static const char *const fills[] = {"○", "◔", "◑", "◕", "●"};

	if (scene->world->places[place].failed)
		return "x";
	if (scenario_is_depot(scene->scenario, place))
		return "■";
	if (scene_trouble(scene, PLACE_SUBJECT(place), STYLE_PLAIN) != STYLE_PLAIN)
		return "!";
	return fills[clamp((int)(scene_fill(scene, place) * COUNT_OF(fills)), 0, COUNT_OF(fills) - 1)];
}

static const char *vehicle_symbol(const struct map *map, vehicle_id vehicle, struct dot at)
{
	const struct vehicle_status *status = &map->scene->world->vehicles[vehicle];
	const double east = map->places[status->place].x - at.x;
	const double north = at.y - map->places[status->place].y;

	if (present_vehicle_is_down(status))
		return "X";
	if (status->activity != ACTIVITY_TRAVEL)
		return "◆";
	if (fabs(east) > fabs(north))
		return east > 0 ? "►" : "◄";
	return north > 0 ? "▲" : "▼";
}

/* Draws a subject's symbol, or else its name. */
static void mark(struct map *map, struct subject subject, bool with_name)
{
	const struct scene *scene = map->scene;
	const bool is_vehicle = subject.vehicle != NO_VEHICLE;
	const struct dot at =
	    is_vehicle ? to_dot(map, position_of(scene, subject)) : map->places[subject.place];

	if (!is_in_sight(map, at))
		return;
	const bool focused = subject.vehicle == map->focus.vehicle && subject.place == map->focus.place;
	const bool is_node = !is_vehicle && scenario_is_node(scene->scenario, subject.place);
	const enum style calm = !is_node ? STYLE_HEADING : with_name ? STYLE_MUTED : STYLE_PLAIN;
	const enum style style = scene_trouble(scene, subject, focused ? STYLE_ASKING : calm);
	char name[NAME_SIZE + 2];

	if (!with_name) {
		const char *symbol = is_vehicle ? vehicle_symbol(map, subject.vehicle, at)
		                                : place_symbol(scene, subject.place);

		if (!plot_text(&map->plot, at, 0, style, symbol) && is_vehicle)
			plot_text(&map->plot, at, -1, style, symbol);
		return;
	}
	STRING_FORMAT(name, focused ? "[%s]" : " %s", scene_name(scene, subject));
	const struct dot below = {at.x, at.y + DOTS_DOWN}, above = {at.x, at.y - DOTS_DOWN};
	if (!plot_text(&map->plot, at, 1, style, name) &&
	    !plot_text(&map->plot, at, -text_cells(name) - 1, style, name) &&
	    !plot_text(&map->plot, below, -1, style, name))
		plot_text(&map->plot, above, -1, style, name);
}

/* What is marked first keeps its cells. */
static void mark_all(struct map *map)
{
	const struct scene *scene = map->scene;
	const struct scenario *scenario = scene->scenario;
	const bool has_focus = map->focus.vehicle != NO_VEHICLE || map->focus.place >= 0;

	if (has_focus)
		mark(map, map->focus, false);
	if (has_focus && is_crowded(map))
		mark(map, map->focus, true);
	for (place_id place = 0; place < scenario->place_count; place++)
		if (scenario_is_depot(scenario, place) || !is_crowded(map) ||
		    scene_trouble(scene, PLACE_SUBJECT(place), STYLE_PLAIN) != STYLE_PLAIN)
			mark(map, PLACE_SUBJECT(place), false);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		if (vehicle != map->focus.vehicle)
			mark(map, VEHICLE_SUBJECT(vehicle), false);
	if (is_crowded(map)) {
		for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
			mark(map, PLACE_SUBJECT(node), false);
		return;
	}
	if (has_focus)
		mark(map, map->focus, true);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		if (vehicle != map->focus.vehicle &&
		    !(scenario_is_depot(scenario, scene->world->vehicles[vehicle].place) &&
		      scene->world->vehicles[vehicle].activity != ACTIVITY_TRAVEL))
			mark(map, VEHICLE_SUBJECT(vehicle), true);
	for (place_id place = 0; place < scenario->place_count; place++)
		if (place != map->focus.place)
			mark(map, PLACE_SUBJECT(place), true);
}

static void draw_legend(const struct map *map, struct pen pen)
{
	const double widest_km = SCALE_CELLS * DOTS_ACROSS / map->dots_per_km;
	const double decade = pow(10, floor(log10(widest_km)));
	const double km = decade * (widest_km >= 5 * decade ? 5 : widest_km >= 2 * decade ? 2 : 1);
	struct pen bar = pen_take(&pen, (int)lround(km * map->dots_per_km / DOTS_ACROSS));

	pen_fill(&bar, STYLE_MUTED, "━");
	pen_printf(&pen, STYLE_MUTED, " %g km ", km);
	pen_right(&pen, STYLE_MUTED, "○◔◑◕● buffer  ■ depot  ►◆ vehicle");
}

void map_draw(struct console *console, const struct scene *scene, struct area area)
{
	struct label zoom = {""};

	if (console->map.zoom > 0)
		STRING_FORMAT(zoom.text, "zoom %.3g", pow(ZOOM_STEP, console->map.zoom));
	area = pen_heading(area, "MAP", zoom.text);

	const struct pen legend = pen_on(area_take_bottom(&area, 1), 0);
	struct map map = {
	    .scene = scene,
	    .plot = plot_new(area),
	    .places = NEW_ARRAY(struct dot, scene->scenario->place_count),
	    .focus = map_subject(console, scene),
	};
	project(&map, &console->map);
	draw_routes(&map);
	if (scene->choice->stage == CHOICE_OPEN || !console->feed.playing)
		draw_candidate(&map, deciding_selected(console));
	mark_all(&map);
	plot_draw_lines(&map.plot);
	draw_legend(&map, legend);
	plot_free(&map.plot);
	free(map.places);
	console->map_drawn = true;
}
