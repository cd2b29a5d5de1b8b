#ifndef SHOAL_REPORT_PAGE_MAP_H
#define SHOAL_REPORT_PAGE_MAP_H

#include "shoal/model/scenario.h"
#include "shoal/report/page/plot.h"

/* A scenario's places in a drawing, at one scale both ways. Latitudes and longitudes are projected
 * about their middle, so the antimeridian and the poles are no special case. */
struct map {
	struct plot plot; /* in km */
	const struct scenario *scenario;
	struct point *spots; /* of each place, in pixels */
};

/* Half the page for a small, squarish field, and else all of it. */
double map_width(const struct scenario *scenario);

/* A bare map has a frame and no axes. */
struct map map_begin(FILE *page, const char *description, const struct scenario *scenario,
                     double width, bool bare);
void map_end(struct map *map);

/* Names the depots and then the nodes, wherever there is room. If there is a ranking, its first
 * nodes come first, and alone are named on a crowded map. `radii` are of the places' marks. */
void map_name_places(const struct map *map, const place_id ranked[], const double radii[]);

#endif
