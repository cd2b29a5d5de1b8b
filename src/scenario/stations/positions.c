#include "shoal/scenario/stations/positions.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/stations/profile.h"

#include <math.h>
#include <string.h>

#define SAME_DEGREES 0.01

struct axis_list {
	struct angle_columns items[MOST_SOURCES];
	int count;
};

static struct axis_list find_axis(const struct sheet *sheet, enum axis axis,
                                  enum axis (*named)(const struct heading *heading))
{
	struct axis_list list = {0};

	for (int column = 0; column < sheet->column_count && list.count < MOST_SOURCES; column++) {
		const struct heading heading = profile_heading(sheet, column);

		if (named(&heading) == axis && !column_holds_hemispheres(sheet, column) &&
		    !(list.count > 0 && angle_columns_use(&list.items[list.count - 1], column)))
			list.items[list.count++] = angle_columns_gather(sheet, column, axis);
	}
	return list;
}

/* Where an instrument was found to be beats where it was dropped, and that beats the plan. */
static int rank_heading(const struct heading *heading)
{
	if (heading_has_word(heading, "min max minimum maximum") &&
	    !heading_has_word(heading, "deg degrees"))
		return -3;
	if (heading_contains(heading, "intend plan propos nominal target approx orig old ship"))
		return -2;
	if (heading_contains(heading, "recov retriev release") || heading_has_word(heading, "end"))
		return -1;
	if (heading_contains(heading, "survey reloc final revis actual correct invert"))
		return 2;
	return heading_contains(heading, "deploy") ? 1 : 0;
}

static int rank_axis(const struct sheet *sheet, const struct angle_columns *axis)
{
	const struct heading heading = profile_heading(sheet, axis->columns[0]);

	return rank_heading(&heading);
}

static void add_source(const struct sheet *sheet, struct positions *positions,
                       struct position_source source)
{
	struct position position;
	struct error ignored;

	for (int row = 0; row < sheet->row_count; row += sheet_sample_step(sheet))
		source.filled_rows +=
		    position_read(sheet, &source, row, &position, &ignored) == POSITION_READ;
	positions->sources[positions->count++] = source;
}

/* Each latitude goes with the first free longitude of the same rank, or else the first free one. */
static void pair_axes(const struct sheet *sheet, const struct axis_list *lats,
                      const struct axis_list *lons, struct positions *positions)
{
	bool lat_taken[MOST_SOURCES] = {0}, lon_taken[MOST_SOURCES] = {0};

	for (int pass = 0; pass < 2; pass++) {
		for (int i = 0; i < lats->count; i++) {
			const int rank = rank_axis(sheet, &lats->items[i]);

			for (int j = 0; j < lons->count && !lat_taken[i]; j++) {
				if (lon_taken[j] || (pass == 0 && rank != rank_axis(sheet, &lons->items[j])))
					continue;
				lat_taken[i] = lon_taken[j] = true;
				add_source(
				    sheet, positions,
				    (struct position_source){{lats->items[i], lons->items[j]}, .rank = rank});
			}
		}
	}
}

/* Degrees and minutes are often typed with no hemisphere, beside decimal degrees that have one. */
static bool lacks_signs(const struct sheet *sheet, const struct position_source *source,
                        const struct position_source *other)
{
	struct position own, its;
	struct error ignored;

	for (int row = 0; row < sheet->row_count; row += sheet_sample_step(sheet))
		if (position_read(sheet, source, row, &own, &ignored) == POSITION_READ &&
		    position_read(sheet, other, row, &its, &ignored) == POSITION_READ)
			return fmin(its.north, its.east) < -SAME_DEGREES &&
			       fabs(own.north - fabs(its.north)) < SAME_DEGREES &&
			       fabs(own.east - fabs(its.east)) < SAME_DEGREES;
	return false;
}

/* Columns that hold no position, or one without its signs, come last, whatever their rank. */
static void sort_sources(const struct sheet *sheet, struct positions *positions)
{
	struct position_source *sources = positions->sources;
	int most_rows = 0;

	for (int i = 0; i < positions->count; i++)
		most_rows = sources[i].filled_rows > most_rows ? sources[i].filled_rows : most_rows;
	for (int i = 0; i < positions->count; i++)
		for (int other = 0; other < positions->count; other++)
			sources[i].rank -=
			    other != i && lacks_signs(sheet, &sources[i], &sources[other]) ? 10 : 0;
	for (int i = 0; i < positions->count; i++) {
		struct position_source source = sources[i];
		int at = i;

		source.rank -= source.filled_rows == 0 && most_rows > 0 ? 100 : 0;
		for (; at > 0 && sources[at - 1].rank < source.rank; at--)
			sources[at] = sources[at - 1];
		sources[at] = source;
	}
}

static struct angle_columns one_column(int column)
{
	return (struct angle_columns){.columns = {column}, .count = 1};
}

static void note_assumed_order(struct intake *intake, int first, int second)
{
	notes_add(intake->notes,
	          "nothing says which is the latitude, so assumed that it comes first; if it does "
	          "not, give --lat %d --lon %d",
	          second + 1, first + 1);
}

/* --lat or --lon, given for a column of whole positions, says which of the two comes first. */
static bool find_whole_positions(struct intake *intake, struct positions *positions)
{
	const struct sheet *sheet = &intake->sheet;
	const char *chosen = intake->choices->lat ? intake->choices->lat : intake->choices->lon;

	for (int column = 0; column < sheet->column_count; column++) {
		const struct profile profile = profile_column(sheet, column);
		const struct heading heading = profile_heading(sheet, column);
		const char *lat = strstr(heading.letters, "lat"), *lon = strstr(heading.letters, "lon");

		const bool seems_lon_first =
		    profile.lon_like > profile.lat_like || (lat && lon && lon < lat);

		if (!profile_is_mostly(&profile, profile.pairs) ||
		    (chosen && sheet_find_column(sheet, chosen) != column))
			continue;
		add_source(sheet, positions,
		           (struct position_source){{one_column(column), one_column(column)},
		                                    .lon_first =
		                                        chosen ? !intake->choices->lat : seems_lon_first});
		if (!profile.lat_like && !profile.lon_like && !lat && !chosen)
			notes_add(intake->notes,
			          "assumed that the latitude comes first in %s; if it does not, give --lon %d",
			          sheet_label(sheet, column).text, column + 1);
		return true;
	}
	return false;
}

/* Columns under other headings could be any two numbers, unless their values leave no doubt. */
static bool may_be_position(const struct sheet *sheet, int column, bool is_evident)
{
	const struct heading first = profile_heading(sheet, column),
	                     second = profile_heading(sheet, column + 1);

	if (sheet->heading_count == 0 || heading_axis(&first) != AXIS_UNKNOWN ||
	    heading_axis(&second) != AXIS_UNKNOWN)
		return true;
	return is_evident && !heading_has_word(&first, "km m easting northing");
}

static bool holds_angles(const struct profile *profile, bool need_fine)
{
	return profile_is_mostly(profile, profile->angles) && (!need_fine || profile->fine_angles > 0);
}

/* A latitude and its longitude are written in the same way. */
static bool are_alike(const struct profile *a, const struct profile *b)
{
	return profile_is_mostly(a, a->lettered) == profile_is_mostly(b, b->lettered) &&
	       profile_is_mostly(a, a->with_minutes) == profile_is_mostly(b, b->with_minutes);
}

/* A time of day, or a name such as S1.2, reads as an angle too, but is unlike the two that follow.
 */
static bool precedes_position(const struct sheet *sheet, int column, bool need_fine)
{
	if (column + 2 >= sheet->column_count)
		return false;

	const struct profile own = profile_column(sheet, column),
	                     second = profile_column(sheet, column + 1),
	                     third = profile_column(sheet, column + 2);
	return !are_alike(&own, &second) && holds_angles(&third, need_fine) &&
	       are_alike(&second, &third);
}

/* Whole numbers and fractions by turns, up to this column, are degrees and minutes. */
static bool ends_split_position(const struct sheet *sheet, int column)
{
	for (int back = 0; back < 4; back++) {
		if (back > column)
			return false;

		const struct profile profile = profile_column(sheet, column - back);
		if (!holds_angles(&profile, false) || profile.lettered > 0 ||
		    (back % 2 ? profile.fine_angles > 0
		              : profile.fine_angles == 0 || profile.largest >= 60))
			return false;
	}
	return true;
}

/* The first two neighbours that hold angles. Whole numbers will do only after a name, in a narrow
 * table. */
static bool guess_by_values(struct intake *intake, bool need_fine, struct positions *positions)
{
	const struct sheet *sheet = &intake->sheet;
	struct profile second = profile_column(sheet, 0);

	if (!need_fine && (sheet->column_count > 4 || (second.numbers > 0 && sheet->column_count > 2)))
		return false;
	for (int column = 0; column + 1 < sheet->column_count; column++) {
		const struct profile first = second;

		second = profile_column(sheet, column + 1);
		if (!holds_angles(&first, need_fine) || !holds_angles(&second, need_fine) ||
		    precedes_position(sheet, column, need_fine))
			continue;

		const int for_lat_first = first.lat_like + second.lon_like,
		          against = first.lon_like + second.lat_like;
		const bool lon_first = against > for_lat_first;
		if (!may_be_position(sheet, column, for_lat_first + against > 0) ||
		    ends_split_position(sheet, column))
			return false;
		add_source(sheet, positions,
		           (struct position_source){
		               .axes = {one_column(column + lon_first), one_column(column + !lon_first)}});
		if (for_lat_first + against == 0)
			note_assumed_order(intake, column, column + 1);
		return true;
	}
	return false;
}

/* A heading or a number, or several with + between them. */
static bool parse_axis(struct intake *intake, const char *typed, enum axis axis,
                       struct axis_list *list)
{
	const struct sheet *sheet = &intake->sheet;
	struct angle_columns *angle = &list->items[0];
	const int whole = sheet_find_column(sheet, typed);

	*list = (struct axis_list){.count = 1};
	if (whole != NO_COLUMN) {
		*angle = angle_columns_gather(sheet, whole, axis);
		return true;
	}
	do {
		const size_t length =
		    angle->count + 1 < MOST_ANGLE_COLUMNS ? strcspn(typed, "+") : strlen(typed);
		char part[128];

		STRING_FORMAT(part, "%.*s", (int)length, typed);
		if (!sheet_parse_column(sheet, axis == AXIS_LAT ? "lat" : "lon", part,
		                        &angle->columns[angle->count++], intake->error))
			return false;
		typed += length;
	} while (*typed++);
	return true;
}

static bool find_by_headings(struct intake *intake,
                             enum axis (*named)(const struct heading *heading),
                             struct positions *positions)
{
	const struct station_choices *choices = intake->choices;
	const struct sheet *sheet = &intake->sheet;
	struct axis_list lats = find_axis(sheet, AXIS_LAT, named),
	                 lons = find_axis(sheet, AXIS_LON, named);

	if ((choices->lat && !parse_axis(intake, choices->lat, AXIS_LAT, &lats)) ||
	    (choices->lon && !parse_axis(intake, choices->lon, AXIS_LON, &lons)))
		return false;
	pair_axes(sheet, &lats, &lons, positions);
	sort_sources(sheet, positions);
	return true;
}

static bool refuse_positions(struct intake *intake)
{
	struct text columns = {0};

	sheet_list_columns(&intake->sheet, &columns);
	error_set(intake->error,
	          "%s: cannot tell which columns hold the latitude and the longitude in degrees; give "
	          "--lat and --lon (%s)",
	          intake->sheet.path, text_string(&columns));
	text_free(&columns);
	return false;
}

static bool find_sources(struct intake *intake, struct positions *positions)
{
	const bool chosen = intake->choices->lat || intake->choices->lon;

	if (intake->sheet.has_geometry && !chosen) {
		add_source(
		    &intake->sheet, positions,
		    (struct position_source){.axes = {one_column(GEOMETRY_LAT), one_column(GEOMETRY_LON)}});
		return true;
	}
	if (chosen && find_whole_positions(intake, positions))
		return true;
	if (!find_by_headings(intake, heading_axis, positions) ||
	    (positions->count == 0 && !find_by_headings(intake, heading_grid_axis, positions)))
		return false;
	if (positions->count > 0)
		return true;
	return (!chosen &&
	        (find_whole_positions(intake, positions) || guess_by_values(intake, true, positions) ||
	         (intake->sheet.heading_count == 0 && guess_by_values(intake, false, positions)))) ||
	       refuse_positions(intake);
}

bool positions_choose(struct intake *intake, struct positions *positions)
{
	if (!find_sources(intake, positions))
		return false;

	const struct angle_columns *lat = &positions->sources[0].axes[AXIS_LAT];
	int commas = 0, points = 0;
	for (int i = 0; i < lat->count; i++) {
		const struct profile profile = profile_column(&intake->sheet, lat->columns[i]);

		commas += profile.commas;
		points += profile.points;
	}
	positions->decimal_comma = commas + points > 0 ? commas > points : intake->sheet.has_semicolons;
	return true;
}
