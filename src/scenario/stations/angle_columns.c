#include "shoal/scenario/stations/angle_columns.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/stations/profile.h"

#include <string.h>

#define MINUTE_WORDS "min mins minute minutes m mm latmin lonmin longmin latm lonm"
#define SECOND_WORDS "sec secs second seconds s ss latsec lonsec longsec lats lons"

static bool continues_angle(const struct sheet *sheet, int column, enum axis axis,
                            const char *words)
{
	if (column < 0 || column >= sheet->column_count)
		return false;

	const struct heading heading = profile_heading(sheet, column);
	const struct profile profile = profile_column(sheet, column);

	if (!profile_is_mostly(&profile, profile.numbers))
		return false;
	if (!sheet->columns[column].heading[0])
		return sheet->heading_count > column;
	return heading_axis(&heading) == AXIS_UNKNOWN
	           ? heading_rank(&heading, words) >= 0
	           : heading_axis(&heading) == axis && heading_has_word(&heading, words);
}

bool column_holds_hemispheres(const struct sheet *sheet, int column)
{
	const struct profile profile = profile_column(sheet, column);

	return profile.filled > 0 && profile.hemispheres == profile.filled;
}

/* Whether the letters in a column are the ones of this axis. */
static bool is_hemisphere_of(const struct sheet *sheet, int column, enum axis axis)
{
	if (column < 0 || column >= sheet->column_count || !column_holds_hemispheres(sheet, column))
		return false;

	/* A column of its own meaning, such as "shore", may hold the same letters. */
	const struct heading heading = profile_heading(sheet, column);
	if (heading.letters[0] && heading_axis(&heading) != axis &&
	    !heading_contains(&heading, "hem") &&
	    heading_rank(&heading, "ns ew sn we n s e w h dir direction ref") < 0)
		return false;
	for (int row = 0; row < sheet->row_count; row++)
		if (!cell_is_missing(sheet_cell(sheet, row, column)) &&
		    !strchr(axis == AXIS_LAT ? "NSns" : "EWew", *sheet_cell(sheet, row, column)))
			return false;
	return true;
}

/* The next column whose heading names the axis, or NO_COLUMN. */
static int next_of_axis(const struct sheet *sheet, int column, enum axis axis)
{
	for (int next = column + 1; next < sheet->column_count && next <= column + MOST_ANGLE_COLUMNS;
	     next++) {
		const struct heading heading = profile_heading(sheet, next);

		if (heading_axis(&heading) == axis)
			return next;
	}
	return NO_COLUMN;
}

struct angle_columns angle_columns_gather(const struct sheet *sheet, int degrees, enum axis axis)
{
	static const char *const finer[] = {MINUTE_WORDS, SECOND_WORDS};
	const struct heading heading = profile_heading(sheet, degrees);
	const bool says_degrees =
	    heading_has_word(&heading, "d deg degree degrees latd lond latdeg londeg");
	struct angle_columns angle = {.columns = {degrees}, .count = 1};
	int last = degrees;

	for (int i = 0; i < COUNT_OF(finer) && profile_column(sheet, last).fine_angles == 0; i++) {
		int next = last + 1;

		if (says_degrees && !continues_angle(sheet, next, axis, finer[i]))
			next = next_of_axis(sheet, last, axis);
		if (!continues_angle(sheet, next, axis, finer[i]))
			break;
		angle.columns[angle.count++] = last = next;
	}
	if (is_hemisphere_of(sheet, last + 1, axis))
		angle.columns[angle.count++] = last + 1;
	else if (is_hemisphere_of(sheet, degrees - 1, axis))
		angle.columns[angle.count++] = degrees - 1;
	else if (is_hemisphere_of(sheet, next_of_axis(sheet, last, axis), axis))
		angle.columns[angle.count++] = next_of_axis(sheet, last, axis);
	else
		angle.counts_backward =
		    heading_has_word(&heading, axis == AXIS_LAT ? "s south" : "w west lonw longw") &&
		    !heading_has_word(&heading, "n north e east d negative neg") &&
		    profile_column(sheet, degrees).negatives == 0;
	return angle;
}

bool angle_columns_use(const struct angle_columns *angle, int column)
{
	for (int i = 0; i < angle->count; i++)
		if (angle->columns[i] == column)
			return true;
	return false;
}
