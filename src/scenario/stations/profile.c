#include "shoal/scenario/stations/profile.h"

#include "shoal/base/words.h"

#include <math.h>
#include <string.h>

static void count_angle(struct profile *profile, const char *cell)
{
	struct angle pair[2];

	if (angle_parse(cell, &pair[0])) {
		profile->angles++;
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
		struct quantity number;

		if (!*cell || cell_is_missing(cell))
			continue;
		profile.filled++;
		profile.hemispheres += words_find(hemispheres, cell) >= 0;
		profile.commas += strchr(cell, ',') != NULL;
		profile.points += strchr(cell, '.') != NULL;
		if (cell_quantity(cell, false, &number)) {
			profile.numbers++;
			profile.negatives += number.value < 0;
			profile.positives += number.value > 0;
		}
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
