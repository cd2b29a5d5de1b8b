#include "shoal/base/memory.h"
#include "shoal/plan/savings.h"
#include "shoal/report/page/map.h"
#include "shoal/report/page/sections.h"

#include <math.h>

/* The maps: the paper's figures 2 and 3. */

enum {

	MOST_VEHICLE_MAPS = 12,
	MOST_WAYS = 6000,
	SMALL_WIDTH = 220,
};

/* Marks shrink as the map fills. */
static double mark_radius(const struct scenario *scenario)
{
	return fmax(1.6, fmin(4.5, 70 / sqrt(scenario->place_count)));
}

static void key_mark(FILE *page, const char *path, const char *fill, const char *text)
{
	markup(page,
	       "<span class=\"key\"><svg width=\"11\" height=\"11\"><path d=\"%s\" fill=\"%s\" "
	       "stroke=\"" INK "\"/></svg>%s</span>\n",
	       path, fill, text);
}

#define ROUND_KEY "M1 5.5a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0"
#define SQUARE_KEY "M1 1h9v9h-9z"
#define LOSS_FILL "#f0a070"

static void draw_depots(const struct map *map, double radius)
{
	for (place_id depot = 0; depot < map->scenario->depot_count; depot++) {
		const struct place *place = &map->scenario->places[depot];

		markup(map->plot.page,
		       "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"" INK
		       "\" stroke=\"#fff\"><title>%s: %d dock%s</title></rect>\n",
		       map->spots[depot].x - radius, map->spots[depot].y - radius, 2 * radius, 2 * radius,
		       place->name, place->docks, plural(place->docks));
	}
}

static void draw_node(const struct map *map, place_id node, double radius, const char *fill,
                      const char *figure, const char *unit)
{
	markup(map->plot.page,
	       "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"%s\"><title>%s: %s "
	       "%s</title></circle>\n",
	       map->spots[node].x, map->spots[node].y, radius, fill, map->scenario->places[node].name,
	       figure, unit);
}

static void begin_nodes(FILE *page)
{
	fputs("<g stroke=\"" INK "\" stroke-width=\".8\">\n", page);
}

/* Depots go over the nodes, and names over both. `radii` has the nodes' so far. */
static void end_nodes(const struct map *map, const place_id ranked[], double radii[])
{
	const double depot_radius = mark_radius(map->scenario) + 1.5;

	fputs("</g>\n", map->plot.page);
	draw_depots(map, depot_radius);
	for (place_id depot = 0; depot < map->scenario->depot_count; depot++)
		radii[depot] = depot_radius;
	map_name_places(map, ranked, radii);
}

static void draw_tour(const struct map *map, const struct tour *tour)
{
	const struct pen pen = pen_at(tour->district % (PENS - 2));

	markup(map->plot.page, "<path class=\"line\" stroke=\"%s\" stroke-width=\"1.6\" d=\"M%.1f %.1f",
	       pen.colour, map->spots[tour->depot].x, map->spots[tour->depot].y);
	for (int i = 0; i < tour->node_count; i++)
		markup(map->plot.page, " %.1f %.1f", map->spots[tour->nodes[i]].x,
		       map->spots[tour->nodes[i]].y);
	markup(map->plot.page, "z\"><title>%s km</title></path>\n",
	       format_figure(tour->length_km).text);
}

static void draw_deployment(FILE *page, const struct scenario *scenario)
{
	static const char title[] = "The deployment, and fixed routes for it";
	struct tours tours = savings_tours(scenario);

	double *radii = NEW_ARRAY(double, scenario->place_count);
	double most_bps = 0;
	char caption[300];

	figure_begin(page, title, map_width(scenario) == HALF_WIDTH);
	key_mark(page, SQUARE_KEY, INK, "depot");
	key_mark(page, ROUND_KEY, "#fff", "node");
	key_line(page, pen_at(0), "fixed route");

	struct map map = map_begin(page, title, scenario, map_width(scenario), false);
	for (int i = 0; i < tours.count; i++)
		draw_tour(&map, &tours.items[i]);
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		most_bps = fmax(most_bps, scenario->places[node].rate_bps);
	begin_nodes(page);
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		const double rate_bps = scenario->places[node].rate_bps;

		radii[node] = fmax(1.2, 1.4 * mark_radius(scenario) * sqrt(rate_bps / most_bps));
		draw_node(&map, node, radii[node], "#fff", format_figure(rate_bps).text, "bit/s");
	}
	end_nodes(&map, NULL, radii);
	map_end(&map);
	STRING_FORMAT(caption,
	              "A node's area is its stated rate, up to %s bit/s. The routes are what the "
	              "Clarke–Wright policy “savings” would fly, coloured by team of vehicles.",
	              format_figure(most_bps).text);
	figure_end(page, caption);
	tours_free(&tours);

	free(radii);
}

struct way {
	place_id a, b;
	int uses;
};

struct ways {
	struct way *items; /* the most used first */
	int count;
};

static int compare_ways(const void *left, const void *right)
{
	const struct way *one = left, *other = right;

	return one->uses != other->uses ? other->uses - one->uses
	       : one->a != other->a     ? one->a - other->a
	                                : one->b - other->b;
}

/* Of one vehicle, or with NO_VEHICLE of all. */
static struct ways count_ways(const struct debrief *debrief, vehicle_id vehicle)
{
	struct ways ways = {NEW_ARRAY(struct way, debrief->passage_count + 1), 0};

	for (int i = 0; i < debrief->passage_count; i++) {
		const struct passage *passage = &debrief->passages[i];

		if (vehicle != NO_VEHICLE && passage->vehicle != vehicle)
			continue;
		if (ways.count == 0 || ways.items[ways.count - 1].a != passage->a ||
		    ways.items[ways.count - 1].b != passage->b)
			ways.items[ways.count++] = (struct way){passage->a, passage->b, 0};
		ways.items[ways.count - 1].uses++;
	}
	qsort(ways.items, ways.count, sizeof *ways.items, compare_ways);
	return ways;
}

/* By the square root, so that a way flown once shows beside one flown a hundred times. */
static void draw_ways(const struct map *map, const struct ways *ways, int most, double thinnest)
{
	fputs("<g stroke=\"" BLUE "\" stroke-opacity=\".6\" stroke-linecap=\"round\"><path d=\"",
	      map->plot.page);
	for (int i = 0; i < ways->count && i < most; i++) {
		const struct way *way = &ways->items[i];

		if (i == 0 || way->uses != way[-1].uses)
			markup(map->plot.page, "\"/>\n<path stroke-width=\"%.2f\" d=\"",
			       fmax(0.2, thinnest * sqrt(way->uses)));
		markup(map->plot.page, "M%.1f %.1f %.1f %.1f", map->spots[way->a].x, map->spots[way->a].y,
		       map->spots[way->b].x, map->spots[way->b].y);
	}
	fputs("\"/></g>\n", map->plot.page);
}

static void key_ways(FILE *page, int most_uses, double thinnest)
{
	for (int uses = 1; uses <= most_uses; uses = uses < most_uses ? most_uses : uses + 1)
		markup(
		    page,
		    "<span class=\"key\"><svg width=\"18\" height=\"11\"><path d=\"M0 6h18\" stroke=\"" BLUE
		    "\" stroke-opacity=\".6\" stroke-width=\"%.2f\"/></svg>%s×</span>\n",
		    fmax(0.2, thinnest * sqrt(uses)), format_figure(uses).text);
}

static void draw_losses(const struct map *map, const struct debrief *debrief, struct text *caption)
{
	const struct scenario *scenario = map->scenario;
	const int count = scenario->place_count - scenario->depot_count;
	place_id *ranked = losses_rank(&debrief->losses, scenario);
	double *radii = NEW_ARRAY(double, scenario->place_count);
	const double most_kbytes = count > 0 ? debrief->losses.places[ranked[0]].status.lost_kbytes : 0;
	const double plain = mark_radius(scenario) * 0.6;

	begin_nodes(map->plot.page);
	for (int i = 0; i < count; i++) {
		const double kbytes = debrief->losses.places[ranked[i]].status.lost_kbytes;
		const bool loses = kbytes > LEAST_LOSS_KBYTES;

		radii[ranked[i]] = loses ? fmax(plain, 4 * plain * sqrt(kbytes / most_kbytes)) : plain;
		draw_node(map, ranked[i], radii[ranked[i]], loses ? LOSS_FILL : "#fff",
		          format_size(kbytes).text, "lost");
	}
	end_nodes(map, ranked, radii);
	if (most_kbytes > LEAST_LOSS_KBYTES)
		text_printf(caption, " A node's area is its loss, up to %s.",
		            format_size(most_kbytes).text);
	free(ranked);
	free(radii);
}

static void draw_flown(FILE *page, const struct debrief *debrief)
{
	static const char title[] = "The routes flown, and where data was lost";
	const struct scenario *scenario = debrief->fold.scenario;
	const struct ways ways = count_ways(debrief, NO_VEHICLE);
	const int most_uses = ways.items[0].uses;
	const double thinnest = fmin(1.2, 4.5 / sqrt(most_uses));
	struct text caption = {0};

	figure_begin(page, title, map_width(scenario) == HALF_WIDTH);
	key_mark(page, SQUARE_KEY, INK, "depot");
	key_mark(page, ROUND_KEY, "#fff", "node");
	key_mark(page, ROUND_KEY, LOSS_FILL, "lost data");

	key_ways(page, most_uses, thinnest);

	struct map map = map_begin(page, title, scenario, map_width(scenario), false);
	draw_ways(&map, &ways, MOST_WAYS, thinnest);
	if (most_uses > 0)
		text_add_string(&caption, "The wider a line, the more often it was flown.");
	else
		text_add_string(&caption, "No vehicle has yet gone from one place to another.");
	if (ways.count > MOST_WAYS)
		text_printf(&caption, " These are the %d most flown of %d.", MOST_WAYS, ways.count);
	draw_losses(&map, debrief, &caption);
	map_end(&map);
	figure_end(page, caption.bytes);
	text_free(&caption);
	free(ways.items);
}

static void draw_each_vehicle(FILE *page, const struct debrief *debrief)
{
	const struct scenario *scenario = debrief->fold.scenario;
	struct ways ways[MOST_VEHICLE_MAPS];
	const int count = scenario->vehicle_count;
	int most_uses = 1;

	for (vehicle_id vehicle = 0; vehicle < count; vehicle++) {
		ways[vehicle] = count_ways(debrief, vehicle);
		most_uses = (int)fmax(most_uses, ways[vehicle].items[0].uses);
	}

	const double thinnest = fmin(1, 3.5 / sqrt(most_uses));
	figure_begin(page, "The routes of each vehicle", false);
	key_ways(page, most_uses, thinnest);
	fputs("<div class=\"small\">", page);
	for (vehicle_id vehicle = 0; vehicle < count; vehicle++) {
		const char *name = scenario->vehicles[vehicle].name;

		markup(page, "<div>%s\n", shorten(name, 28).text);
		struct map map = map_begin(page, name, scenario, SMALL_WIDTH, true);
		draw_ways(&map, &ways[vehicle], MOST_WAYS / count, thinnest);
		boxes_begin(page, GREY);
		for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
			boxes_add(page, map.spots[node].x - 1, map.spots[node].y - 1, 2, 2);
		boxes_end(page);
		draw_depots(&map, 3);
		map_end(&map);
		fputs("</div>", page);
		free(ways[vehicle].items);
	}
	fputs("</div>\n", page);
	figure_end(page, "");
}

void write_maps(FILE *page, const struct debrief *debrief)
{
	const int vehicles = debrief->fold.scenario->vehicle_count;

	draw_deployment(page, debrief->fold.original);
	if (debrief->end_h > 0)
		draw_flown(page, debrief);
	if (debrief->passage_count > 0 && vehicles > 1 && vehicles <= MOST_VEHICLE_MAPS)
		draw_each_vehicle(page, debrief);
}
