#ifndef SHOAL_SCENARIO_STATIONS_PROFILE_H
#define SHOAL_SCENARIO_STATIONS_PROFILE_H

#include "shoal/scenario/stations/heading.h"
#include "shoal/scenario/stations/sheet.h"

/* What a sample of a column's cells are like: each is a count of them. */
struct profile {
	int filled;
	int numbers, negatives, positives;
	int angles, fine_angles, pairs;
	int lettered, with_minutes; /* angles */
	int lat_like, lon_like;     /* by a hemisphere, or by being past 90 degrees */
	int hemispheres;            /* a letter alone */
	int commas, points;
	int days;       /* such as 2024-02-01 or 1/2/2024 */
	double largest; /* no count, but the size of the largest number */
};

/* A cell with a whole position counts by its first angle. */
struct profile profile_column(const struct sheet *sheet, int column);

struct heading profile_heading(const struct sheet *sheet, int column);

static inline bool profile_is_mostly(const struct profile *profile, int count)
{
	return 2 * count > profile->filled;
}

#endif
