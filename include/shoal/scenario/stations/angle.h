#ifndef SHOAL_SCENARIO_STATIONS_ANGLE_H
#define SHOAL_SCENARIO_STATIONS_ANGLE_H

#include <stdbool.h>

enum axis {
	AXIS_LAT,
	AXIS_LON,
	AXIS_UNKNOWN,
};

struct angle {
	double degrees;
	enum axis axis; /* as its hemisphere letter shows */
	int parts;      /* 1 for degrees, 2 with minutes, 3 with seconds */
	bool is_marked; /* by a hemisphere or a degree sign */
	bool is_fine;   /* marked, or with a fraction: unlike a count or a name such as S1 */
};

/* Decimal degrees, degrees and minutes, or degrees, minutes and seconds, up to 360. */
bool angle_parse(const char *cell, struct angle *angle);

/* A whole position in one cell. WKT's POINT puts the longitude first, and says so in `axis`. */
bool angle_parse_pair(const char *cell, struct angle pair[2]);

/* Brings a longitude into -180 to 180 without adding digits to it. */
double longitude_wrap(double degrees);

#endif
