#include "shoal/report/page/map.h"

#include "shoal/base/memory.h"

#include <math.h>

#define RADIANS (M_PI / 180)

enum {
	MOST_PLACES_AT_HALF_WIDTH = 40,
	LATITUDE_WIDTH = 68,
	TALLEST = 720,
	LINE_PIECES = 48,
	MOST_NAMES = 130,
	MAP_NAME_COLUMNS = 14,
};

/* For the Earth, the mean of the places as directions in space. */
static struct position middle_of(const struct scenario *scenario)
{
	double x = 0, y = 0, z = 0;

	if (scenario->frame == FRAME_PLANAR)
		return (struct position){0};
	for (place_id place = 0; place < scenario->place_count; place++) {
		const struct position at = scenario->places[place].position;

		x += cos(at.north * RADIANS) * cos(at.east * RADIANS);
		y += cos(at.north * RADIANS) * sin(at.east * RADIANS);
		z += sin(at.north * RADIANS);
	}
	return (struct position){atan2(y, x) / RADIANS, atan2(z, hypot(x, y)) / RADIANS, 0};
}

struct bounds {
	double west, east, south, north;
};

static const struct bounds no_bounds = {INFINITY, -INFINITY, INFINITY, -INFINITY};

static void include(struct bounds *bounds, double east, double north)
{
	*bounds = (struct bounds){fmin(bounds->west, east), fmax(bounds->east, east),
	                          fmin(bounds->south, north), fmax(bounds->north, north)};
}

static struct bounds bounds_km(const struct scenario *scenario)
{
	const struct position middle = middle_of(scenario);
	struct bounds km = no_bounds;

	for (place_id place = 0; place < scenario->place_count; place++) {
		const struct position flat =
		    position_on_plane(scenario->frame, middle, scenario->places[place].position);

		include(&km, flat.east, flat.north);
	}
	return km;
}

double map_width(const struct scenario *scenario)
{
	const struct bounds km = bounds_km(scenario);
	const bool wide = km.east - km.west > 1.6 * (km.north - km.south);

	return wide || scenario->place_count > MOST_PLACES_AT_HALF_WIDTH ? WHOLE_WIDTH : HALF_WIDTH;
}

static struct point spot_of(const struct plot *plot, enum frame frame, struct position middle,
                            struct position point)
{
	const struct position flat = position_on_plane(frame, middle, point);

	return (struct point){plot_x(plot, flat.east), plot_y(plot, flat.north)};
}

static bool is_inside(const struct plot *plot, struct point spot)
{
	return spot.x >= plot->left && spot.x <= plot->right && spot.y >= plot->top &&
	       spot.y <= plot->bottom;
}

/* The last point inside the map on the way from `inside` to `outside`. */
static struct point edge_between(const struct plot *plot, struct point inside, struct point outside)
{
	for (int i = 0; i < 12; i++) {
		const struct point half = {(inside.x + outside.x) / 2, (inside.y + outside.y) / 2};

		*(is_inside(plot, half) ? &inside : &outside) = half;
	}
	return inside;
}

/* Draws a meridian or a parallel, and returns where it first comes into the map. */
static struct point draw_degree_line(const struct plot *plot, struct position middle,
                                     struct position from, struct position to)
{
	struct point entry = {NAN, NAN}, last = spot_of(plot, FRAME_WGS84, middle, from);

	fputs("<path class=\"grid\" d=\"", plot->page);
	for (int i = 1; i <= LINE_PIECES; i++) {
		const struct point next =
		    spot_of(plot, FRAME_WGS84, middle,
		            position_between(FRAME_PLANAR, from, to, 1.0 * i / LINE_PIECES));
		const bool was_in = is_inside(plot, last), is_in = is_inside(plot, next);
		const struct point start = was_in ? last : edge_between(plot, next, last);
		const struct point end = is_in ? next : edge_between(plot, last, next);

		if ((was_in || is_in) && (!was_in || i == 1))
			markup(plot->page, "M%.1f %.1f", start.x, start.y);
		if (was_in || is_in)
			markup(plot->page, " %.1f %.1f", end.x, end.y);
		if (is_in && isnan(entry.x))
			entry = start;
		last = next;
	}
	fputs("\"/>\n", plot->page);
	return entry;
}

static struct label format_degrees(double degrees, const char *positive, const char *negative)
{
	const double size = round(fabs(degrees) * 1e6) / 1e6;
	struct label label;

	STRING_FORMAT(label.text, "%.9g°%s", size,
	              size == 0 || size == 180 ? ""
	              : degrees > 0            ? positive
	                                       : negative);
	return label;
}

/* The latitudes and longitudes that the map covers, and a little more. */
static struct bounds degrees_covered(const struct plot *plot, struct position middle)
{
	const struct position pole = {0, copysign(90, middle.north), 0};
	struct bounds bounds = no_bounds;

	for (int across = 0; across <= 4; across++) {
		for (int up = 0; up <= 4; up++) {
			const struct position flat = {
			    plot->x.least + (plot->x.most - plot->x.least) * (across * 0.26 - 0.02),
			    plot->y.least + (plot->y.most - plot->y.least) * (up * 0.26 - 0.02), 0};
			const struct position point = position_off_plane(FRAME_WGS84, middle, flat);

			include(&bounds, middle.east + remainder(point.east - middle.east, 360), point.north);
		}
	}
	if (is_inside(plot, spot_of(plot, FRAME_WGS84, middle, pole))) {
		include(&bounds, middle.east - 180, pole.north);
		include(&bounds, middle.east + 180, pole.north);
	}
	return bounds;
}

static void draw_graticule(const struct plot *plot, struct position middle)
{
	const struct bounds in = degrees_covered(plot, middle);
	const double across = (plot->right - plot->left) / 72, up = (plot->bottom - plot->top) / 36;
	const double rough_lon = scale_between(in.west, in.east, (int)across, "").step;
	const double lon_step = rough_lon > 20 ? 30 : rough_lon;
	const double lat_step = scale_between(in.south, in.north, (int)fmax(up, 2), "").step;

	for (long i = lround(ceil(in.west / lon_step)); (double)i * lon_step <= in.east; i++) {
		const double lon = (double)i * lon_step;
		const bool upward = in.south > -90;
		const struct point entry =
		    draw_degree_line(plot, middle, (struct position){lon, upward ? in.south : in.north, 0},
		                     (struct position){lon, upward ? in.north : in.south, 0});

		if (entry.y > plot->bottom - 1)
			markup(plot->page, "<text class=\"mid\" x=\"%.1f\" y=\"%g\">%s</text>\n", entry.x,
			       plot->bottom + 15, format_degrees(remainder(lon, 360), "E", "W").text);
	}
	for (long i = lround(ceil(in.south / lat_step)); (double)i * lat_step <= in.north; i++) {
		const double lat = (double)i * lat_step;
		const struct point entry = draw_degree_line(
		    plot, middle, (struct position){in.west, lat, 0}, (struct position){in.east, lat, 0});

		if (entry.y > plot->top + 1 && entry.y < plot->bottom - 1)
			markup(plot->page, "<text class=\"end halo\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
			       entry.x - 4, entry.y + 4, format_degrees(lat, "N", "S").text);
	}
}

static void draw_scale_bar(const struct plot *plot)
{
	const double km = scale_between(plot->x.least, plot->x.most, 8, "").step;
	const double length = plot_x(plot, km) - plot_x(plot, 0), y = plot->bottom + 30;

	markup(plot->page,
	       "<path class=\"axis\" d=\"M%.1f %gv4h%.1fv-4\"/><text class=\"end\" x=\"%.1f\" "
	       "y=\"%g\">%g km</text>\n",
	       plot->right - length, y - 2, length, plot->right - length - 5, y + 3, km);
}

static struct scale scale_about(double least_km, double most_km, double pixels, double km_per_pixel,
                                const char *title)
{
	const double middle_km = (least_km + most_km) / 2, half_km = pixels * km_per_pixel / 2;
	struct scale scale = scale_between(middle_km - half_km, middle_km + half_km,
	                                   (int)fmax(pixels / 50, 2), title ? title : "");

	scale.step = title ? scale.step : 0;
	return scale;
}

struct map map_begin(FILE *page, const char *description, const struct scenario *scenario,
                     double width, bool bare)
{
	const struct position middle = middle_of(scenario);
	const bool ruled = !bare && scenario->frame == FRAME_PLANAR;
	const double left = bare    ? 1
	                    : ruled ? AXIS_WIDTH
	                            : LATITUDE_WIDTH,
	             across = width - left - RIGHT_MARGIN;
	const double border = bare ? 16 : 56;
	struct map map = {.scenario = scenario,
	                  .spots = NEW_ARRAY(struct point, scenario->place_count)};
	const struct bounds km = bounds_km(scenario);

	const double km_per_pixel =
	    fmax(fmax((km.east - km.west) / (across - border),
	              (km.north - km.south) / (fmin(1.15 * across, TALLEST) - border)),
	         1e-4);
	const double up = ceil(fmax((km.north - km.south) / km_per_pixel + border, across / 3));
	map.plot =
	    plot_begin(page, description, width, up, left,
	               scale_about(km.west, km.east, across, km_per_pixel, ruled ? "x (km)" : NULL),
	               scale_about(km.south, km.north, up, km_per_pixel, ruled ? "y (km)" : NULL));
	markup(page, "<path class=\"axis\" d=\"M%g %gH%gV%g\"/>\n", left, map.plot.top, map.plot.right,
	       map.plot.bottom);
	if (!bare && !ruled) {
		draw_graticule(&map.plot, middle);
		draw_scale_bar(&map.plot);
	}
	for (place_id place = 0; place < scenario->place_count; place++)
		map.spots[place] =
		    spot_of(&map.plot, scenario->frame, middle, scenario->places[place].position);
	return map;
}

void map_end(struct map *map)
{
	plot_end(&map->plot);
	free(map->spots);
}

static bool overlap(struct bounds a, struct bounds b)
{
	return a.west < b.east && b.west < a.east && a.south < b.north && b.south < a.north;
}

/* `taken` holds the marks and the names so far, in pixels. */
static bool name_place(const struct map *map, place_id place, double radius, struct bounds taken[],
                       int taken_count)
{
	const struct short_name name = shorten(map->scenario->places[place].name, MAP_NAME_COLUMNS);
	const struct point spot = map->spots[place];
	const double width = name.columns * COLUMN_WIDTH, gap = radius + 2;
	const struct point corners[] = {
	    {spot.x + gap, spot.y - 5},
	    {spot.x - gap - width, spot.y - 5},
	    {spot.x - width / 2, spot.y - gap - 11},
	    {spot.x - width / 2, spot.y + gap},
	};

	for (int i = 0; i < COUNT_OF(corners); i++) {
		const struct bounds box = {corners[i].x, corners[i].x + width, corners[i].y,
		                           corners[i].y + 11};
		bool free_here = is_inside(&map->plot, corners[i]) &&
		                 is_inside(&map->plot, (struct point){box.east, box.north});

		for (int other = 0; free_here && other < taken_count; other++)
			free_here = !overlap(box, taken[other]);
		if (!free_here)
			continue;
		markup(map->plot.page, "<text class=\"halo%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
		       i == 0   ? ""
		       : i == 1 ? " end"
		                : " mid",
		       i == 0   ? box.west
		       : i == 1 ? box.east
		                : spot.x,
		       box.north - 2, name.text);
		taken[taken_count] = box;
		return true;
	}
	return false;
}

void map_name_places(const struct map *map, const place_id ranked[], const double radii[])
{
	const int count = map->scenario->place_count, depots = map->scenario->depot_count;
	const int tried =
	    count <= MOST_NAMES ? count : (int)fmin(depots + (ranked ? MOST_NAMES / 8.0 : 0), count);
	struct bounds *taken = NEW_ARRAY(struct bounds, 2 * count);
	int taken_count = 0;

	for (place_id place = 0; place < count; place++) {
		const struct point spot = map->spots[place];

		taken[taken_count++] = (struct bounds){spot.x - radii[place], spot.x + radii[place],
		                                       spot.y - radii[place], spot.y + radii[place]};
	}
	for (int i = depots <= MOST_NAMES / 4 ? 0 : depots; i < tried; i++) {
		const place_id place = i < depots || !ranked ? i : ranked[i - depots];

		taken_count += name_place(map, place, radii[place], taken, taken_count);
	}
	free(taken);
}
