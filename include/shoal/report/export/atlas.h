#ifndef SHOAL_REPORT_EXPORT_ATLAS_H
#define SHOAL_REPORT_EXPORT_ATLAS_H

#include "shoal/base/units.h"
#include "shoal/report/export/export.h"

/* A mission's places, tracks and planned routes on the Earth, for the map formats. */

/* As those formats want it: longitude from -180 to 180, and heights that are negative below the
 * surface. */
struct fix {
	double lon, lat, height_m;
	double time_h;
	bool starts; /* it is not joined to the fix before it */
};

struct line {
	struct fix *fixes;
	int count;
};

struct plan {
	struct position start; /* where the vehicle is */
	place_id stops[ROUTE_STOPS + ORDER_STOPS];
	int count;
};

struct atlas {
	const struct exporter *exporter;
	const struct scenario *scenario;
	struct line *tracks; /* one for each vehicle; empty if it is left out or no time has passed */
};

/* Takes the exporter's walk to its end. */
struct atlas atlas_gather(struct exporter *exporter);
void atlas_free(struct atlas *atlas);

struct fix atlas_fix(const struct atlas *atlas, struct position position);
struct label atlas_utc(const struct atlas *atlas, double time_h);

/* The places that a vehicle is to visit after the walk's end; none if it is left out. */
struct plan atlas_plan(const struct atlas *atlas, vehicle_id vehicle);
struct line atlas_plan_line(const struct atlas *atlas, const struct plan *plan); /* flattened */

/* A copy for programs that join fixes straight across a flat map: long steps follow the geodesic,
 * and the line is cut at the antimeridian (RFC 7946, 3.1.9). Every part has two fixes or more. */
struct line line_flatten(const struct line *line);

/* The number of fixes in the part that begins at `first`. */
int line_part_count(const struct line *line, int first);

/* What is told of a place besides its name and position. */
struct fact {
	const char *name;
	double value;
};

struct facts {
	const char *kind;
	struct fact items[8];
	int count;
};

struct facts atlas_facts(const struct atlas *atlas, place_id place);

#endif
