#include "shoal/scenario/stations/profile.h"

#include "shoal/base/words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool starts_with_day(const char *cell)
{
	char first[5], second[3], third[5];

	return sscanf(cell, "%4[0-9]%*1[-/.]%2[0-9]%*1[-/.]%4[0-9]", first, second, third) == 3 &&
	       (strlen(first) == 4 || strlen(third) == 4);
}

static void count_number(struct profile *profile, const char *cell)
{
	struct quantity number;

	if (!cell_quantity(cell, false, &number))
		return;
	profile->numbers++;
	if (is_fill_value(number.value))
		return;
	profile->negatives += number.value < 0;
	profile->positives += number.value > 0;
	profile->largest = fmax(profile->largest, fabs(number.value));
}

static void count_angle(struct profile *profile, const char *cell)
{
	struct angle pair[2];

	if (angle_parse(cell, &pair[0])) {
		profile->angles++;
		profile->lettered += pair[0].axis != AXIS_UNKNOWN;
		profile->with_minutes += pair[0].parts > 1;
		profile->fine_angles += pair[0].is_fine || pair[0].parts > 1;
	} else if (angle_parse_pair(cell, pair)) {
		profile->pairs++;
		profile->lat_like += fabs(pair[1].degrees) > 90;
	} else {
		return;
	}
	profile->lat_like += pair[0].axis == AXIS_LAT;
	profile->lon_like += pair[0].axis == AXIS_LON || fabs(pair[0].degrees) > 90;
}

struct profile profile_column(const struct sheet *sheet, int column)
{
	static const char *const hemispheres[] = {"n",     "s",    "e",    "w", "north",
	                                          "south", "east", "west", NULL};
	struct profile profile = {0};

	const int blank_step =
	    1 + (int)((long long)sheet->row_count * sheet->column_count / STATIONS_MAX_CELLS);

	for (int row = 0; row < sheet->row_count; row += blank_step) {
		const char *cell = sheet_cell(sheet, row, column);

		if (!*cell || cell_is_missing(cell))
			continue;
		profile.filled++;
		profile.hemispheres += words_find(hemispheres, cell) >= 0;
		profile.commas += strchr(cell, ',') != NULL;
		profile.points += strchr(cell, '.') != NULL;
		profile.days += starts_with_day(cell);
		count_number(&profile, cell);
		count_angle(&profile, cell);
		/* Skipping further only after a value finds the few in a column that is mostly blank. */
		row += sheet_sample_step(sheet) - 1;
	}
	return profile;
}

struct heading profile_heading(const struct sheet *sheet, int column)
{
	return heading_read(sheet->columns[column].heading, sheet->columns[column].unit);
}
