#include "shoal/scenario/stations/columns.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/stations/date.h"
#include "shoal/scenario/stations/profile.h"

#include <math.h>
#include <string.h>

/* Each list has the best first. A code beats a name, which is often that of the nearest town. */
#define NAME_HEADINGS                                                                              \
	"station stationcode stationid stationname sta stacode staid staname stn stncode stnid "       \
	"stnname stnm kstnm "                                                                          \
	"netsta name sitecode siteid mooring mooringid mooringname obs obsid obsname locationcode "    \
	"node nodeid "                                                                                 \
	"nodename waypoint wpt ident estacion estacao stasjon stazione nom nombre nome navn naam "     \
	"code site sitename "                                                                          \
	"buoy buoyid platformcode platformid platform label title locationname receiver receiverid "   \
	"receivername stationno stationnumber"
#define LAST_NAME_HEADINGS                                                                         \
	"id location instrument serial serialno serialnumber no nr number fid objectid"
#define HEIGHT_WORDS "ele elev alt stel height hohe hoehe"

enum {
	UNFIT = -1,
	WEAK = 1000,
	MOST_DATES_TRIED = 20,
};

/* How well a heading suits a purpose: the lower the better, or UNFIT. */
typedef int fitness(const struct heading *heading);

static int fit_name(const struct heading *heading)
{
	const bool says_which = heading_has_word(heading, "id code name no number reference") ||
	                        heading_contains(heading, "name");
	const int rank = heading_rank(heading, NAME_HEADINGS),
	          last = heading_rank(heading, LAST_NAME_HEADINGS);

	if (rank >= 0)
		return rank;
	if (says_which && heading_contains(heading, "station site mooring waypoint location platform"))
		return WEAK;
	if (last >= 0)
		return WEAK + 1 + last;
	if (!says_which || !heading_contains(heading, "receiver instrument sensor") ||
	    heading_contains(heading, "model type"))
		return UNFIT;
	/* An instrument goes from site to site, so its number is the last resort. */
	return 2 * WEAK + heading_contains(heading, "serial");
}

static int fit_depth(const struct heading *heading)
{
	if (heading_has_word(heading, "err error unc uncertainty sigma qc flag units unit burial"))
		return UNFIT;
	if (!heading_contains(heading, "depth tiefe profond profund dybde diepte bathy 水深") &&
	    heading_rank(heading, "z zm zkm dep depm depkm wd") < 0)
		return UNFIT;
	if (heading_contains(heading, "instrument receiver sensor hydrophone"))
		return 0;
	return heading_contains(heading, "bottom water floor bed bathy") ? 2 : 1;
}

static int fit_elevation(const struct heading *heading)
{
	if (heading_has_word(heading, "err error unc uncertainty sigma qc flag mode") ||
	    heading_contains(heading, "mode"))
		return UNFIT;
	if (heading_contains(heading, "elevation altitude") ||
	    heading_rank(heading, HEIGHT_WORDS " heightm") >= 0)
		return 0;
	return heading_has_word(heading, "ele elev alt") ? 1 : UNFIT;
}

static int fit_date(const struct heading *heading)
{
	const bool is_time = heading_contains(heading, "date time year datum fecha");

	if (heading_contains(heading, "recov retriev download modif updat creat") ||
	    heading_has_word(heading, "end off stop") ||
	    heading_rank(heading, "endtime enddate offdate") >= 0)
		return is_time || heading_rank(heading, "end recovered") >= 0 ? 5 : UNFIT;
	if (heading_contains(heading, "deploy start begin install ondate") &&
	    !heading_has_word(heading, "id no number by depth"))
		return is_time ? !heading_contains(heading, "date") : 2;
	return is_time ? 3 + !heading_contains(heading, "date") : UNFIT;
}

static int fit_any(const struct heading *heading)
{
	(void)heading;
	return 0;
}

static int fit_network(const struct heading *heading)
{
	return heading_rank(heading, "network net networkcode netcode");
}

static int fit_array(const struct heading *heading)
{
	return heading_rank(heading, "array otnarray glatosarray");
}

static int fit_kind(const struct heading *heading)
{
	return heading_rank(heading, "kind role type stationtype");
}

static int fit_channel(const struct heading *heading)
{
	return heading_rank(heading, "channel");
}

static bool holds_dates(const struct sheet *sheet, int column)
{
	for (int row = 0, tried = 0; row < sheet->row_count && tried < MOST_DATES_TRIED; row++) {
		const char *cell = sheet_cell(sheet, row, column);

		if (!cell_has_digit(cell))
			continue;
		if (!isnan(date_parse(cell, DATES_DAY_FIRST)) ||
		    !isnan(date_parse(cell, DATES_MONTH_FIRST)))
			return true;
		tried++;
	}
	return false;
}

/* Without a heading, only a day written in full is sure to be a date. */
static bool holds_full_dates(const struct sheet *sheet, int column)
{
	const struct profile profile = profile_column(sheet, column);

	return profile_is_mostly(&profile, profile.days) && holds_dates(sheet, column);
}

static bool holds_anything(const struct sheet *sheet, int column)
{
	for (int row = 0; row < sheet->row_count; row++)
		if (*sheet_cell(sheet, row, column))
			return true;
	return false;
}

static bool is_taken(const struct columns *columns, int column)
{
	for (int i = 0; i < columns->depth_count; i++)
		if (columns->depths[i].column == column)
			return true;
	return positions_use_column(&columns->positions, column);
}

static int best_column(const struct sheet *sheet, const struct columns *columns, fitness *fit,
                       bool (*holds)(const struct sheet *sheet, int column))
{
	int best = NO_COLUMN, best_fit = 0;

	for (int column = 0; column < sheet->column_count; column++) {
		const struct heading heading = profile_heading(sheet, column);
		const int its_fit = fit(&heading);

		if (its_fit != UNFIT && (best == NO_COLUMN || its_fit < best_fit) &&
		    !is_taken(columns, column) && holds(sheet, column)) {
			best = column;
			best_fit = its_fit;
		}
	}
	return best;
}

static int count_distinct(const struct sheet *sheet, int column)
{
	json_t *seen = json_object();

	for (int row = 0; row < sheet->row_count; row += sheet_sample_step(sheet))
		if (*sheet_cell(sheet, row, column))
			json_object_set_new_nocheck(seen, sheet_cell(sheet, row, column), json_null());

	const int count = (int)json_object_size(seen);
	json_decref(seen);
	return count;
}

/* The column that tells the rows apart best; text beats numbers, which count only in front. A
 * column that repeats itself much would merge stations, and is no name. */
static int guess_name(const struct sheet *sheet, const struct columns *columns)
{
	const struct angle_columns *lat = &columns->positions.sources[0].axes[AXIS_LAT];
	const int places = count_distinct(sheet, lat->columns[0]);
	int best = NO_COLUMN, best_score = 0;

	for (int column = 0; column < sheet->column_count; column++) {
		if (is_taken(columns, column) || column == columns->date)
			continue;

		const struct profile profile = profile_column(sheet, column);
		const bool is_numeric = profile_is_mostly(&profile, profile.numbers);
		const bool in_front = column < lat->columns[0];
		const int distinct = count_distinct(sheet, column);
		const int score = (distinct < places ? distinct : places) * (is_numeric ? 1
		                                                             : in_front ? 4
		                                                                        : 2);
		if (is_numeric ? !in_front || profile.points > 0 : holds_dates(sheet, column) && !in_front)
			continue;
		if (distinct >= places * (in_front ? 0.3 : 0.8) && score > best_score) {
			best = column;
			best_score = score;
		}
	}
	return best;
}

static bool choose_name(struct intake *intake, struct columns *columns)
{
	const struct sheet *sheet = &intake->sheet;

	if (intake->choices->name)
		return sheet_parse_column(sheet, "name", intake->choices->name, &columns->name,
		                          intake->error);
	if (sheet->has_geometry && holds_anything(sheet, GEOMETRY_NAME))
		columns->name = GEOMETRY_NAME;
	else
		columns->name = best_column(sheet, columns, fit_name, holds_anything);
	if (columns->name == NO_COLUMN && !sheet->has_geometry)
		columns->name = guess_name(sheet, columns);
	return true;
}

/* Each array numbers its stations from 1, as each network has its own codes. */
static void choose_array(const struct sheet *sheet, struct columns *columns)
{
	const struct profile names = profile_column(sheet, columns->name);

	if (columns->network == NO_COLUMN && profile_is_mostly(&names, names.numbers))
		columns->network = best_column(sheet, columns, fit_array, holds_anything);
}

/* The first column within `before` and `after` of the date whose heading has one of the words. */
static int beside_date(const struct sheet *sheet, int date, int before, int after,
                       const char *words)
{
	for (int column = date > before ? date - before : 0;
	     column <= date + after && column < sheet->column_count; column++) {
		const struct heading heading = profile_heading(sheet, column);

		if (column != date && heading_has_word(&heading, words))
			return column;
	}
	return NO_COLUMN;
}

static bool choose_date(struct intake *intake, struct columns *columns)
{
	const struct sheet *sheet = &intake->sheet;

	columns->month = columns->day = columns->clock = NO_COLUMN;
	columns->date = best_column(sheet, columns, fit_date, holds_dates);
	if (columns->date == NO_COLUMN && !sheet->has_geometry && sheet->heading_count == 0)
		columns->date = best_column(sheet, columns, fit_any, holds_full_dates);
	if (intake->choices->date &&
	    !sheet_parse_column(sheet, "date", intake->choices->date, &columns->date, intake->error))
		return false;
	if (columns->date == NO_COLUMN)
		return true;

	const struct heading heading = profile_heading(sheet, columns->date);
	if (heading_has_word(&heading, "year")) {
		columns->month = beside_date(sheet, columns->date, 2, 2, "month");
		columns->day = beside_date(sheet, columns->date, 2, 2, "day");
	}
	columns->clock =
	    beside_date(sheet, columns->date, 0, columns->day == NO_COLUMN ? 1 : 3, "time");
	return true;
}

/* Some write depths as negative numbers. */
static void add_depth(const struct intake *intake, int column, struct columns *columns)
{
	const struct profile profile = profile_column(&intake->sheet, column);
	struct measure depth = measure_of_length(intake, column);

	depth.unit *= profile.negatives > profile.positives ? -1 : 1;
	columns->depths[columns->depth_count++] = depth;
}

/* Without a header, the number after the position. */
static void guess_depth(const struct intake *intake, struct columns *columns)
{
	const struct sheet *sheet = &intake->sheet;
	int column = 0;

	for (int i = 0; i < sheet->column_count; i++)
		column = is_taken(columns, i) ? i + 1 : column;
	if (column == sheet->column_count || column == columns->name)
		return;

	const struct profile profile = profile_column(sheet, column);
	if (profile_is_mostly(&profile, profile.numbers))
		add_depth(intake, column, columns);
}

static bool choose_depth(struct intake *intake, struct columns *columns)
{
	const struct sheet *sheet = &intake->sheet;
	int column = NO_COLUMN, elevation = NO_COLUMN;

	if (intake->choices->depth) {
		if (!sheet_parse_column(sheet, "depth", intake->choices->depth, &column, intake->error))
			return false;
		add_depth(intake, column, columns);
	} else if (!sheet->has_geometry && sheet->heading_count == 0) {
		guess_depth(intake, columns);
	} else {
		elevation = best_column(sheet, columns, fit_elevation, holds_anything);

		/* FDSN's list of channels gives the depth of burial, and an elevation that includes it. */
		const bool is_burial =
		    elevation != NO_COLUMN && columns->network != NO_COLUMN &&
		    best_column(sheet, columns, fit_channel, holds_anything) != NO_COLUMN;
		while (!is_burial && columns->depth_count < MOST_DEPTH_COLUMNS &&
		       (column = best_column(sheet, columns, fit_depth, holds_anything)) != NO_COLUMN)
			add_depth(intake, column, columns);
	}
	columns->elevation = measure_of_length(intake, elevation);
	columns->elevation.unit *= -1;
	return true;
}

/* Seismologists often give kilometres, and do not say so. */
static void note_shallow_depths(struct intake *intake, const struct measure *measure)
{
	if (measure->column == NO_COLUMN || intake->choices->depth_unit)
		return;

	const struct heading heading = profile_heading(&intake->sheet, measure->column);
	const struct profile profile = profile_column(&intake->sheet, measure->column);
	if (heading_unit_m(&heading) == 0 && profile.points + profile.commas > 0 &&
	    profile.largest < DEEPEST_M / 1000.0)
		notes_add(intake->notes,
		          "assumed that %s is in metres, though no value is past %g; --depth-unit km says "
		          "otherwise",
		          sheet_label(&intake->sheet, measure->column).text, profile.largest);
}

static void note_columns(struct intake *intake, const struct columns *columns)
{
	const struct sheet *sheet = &intake->sheet;
	const struct positions *positions = &columns->positions;
	struct text text = {0};

	/* What a format fixes needs no saying. */
	const int first_open = sheet->has_geometry ? GEOMETRY_NAME + 1 : 0;
	if (columns->name >= first_open)
		text_printf(&text, ", names from %s", sheet_label(sheet, columns->name).text);
	if (positions->sources[0].axes[AXIS_LAT].columns[0] >= first_open) {
		text_add_string(&text, ", positions from ");
		position_describe(sheet, &positions->sources[0], &text);
	}
	for (int i = 0; i < columns->depth_count; i++)
		measure_describe(sheet, &columns->depths[i], i ? " or else" : ", depths from", &text);
	measure_describe(sheet, &columns->elevation, columns->depth_count ? " or" : ", depths from",
	                 &text);
	for (int figure = 0; figure < FIGURE_COUNT; figure++) {
		char lead[40];

		STRING_FORMAT(lead, ", %s from", figure_keys[figure]);
		measure_describe(sheet, &columns->figures[figure], lead, &text);
	}
	if (text.length > 0)
		notes_add(intake->notes, "took%s", text.bytes + 1);

	text_truncate(&text, 0);
	for (int i = 1; i < positions->count; i++) {
		text_add_string(&text, i > 1 ? ", and in " : "");
		position_describe(sheet, &positions->sources[i], &text);
	}
	if (positions->count > 1)
		notes_add(intake->notes, "there are also positions in %s; --lat and --lon choose",
		          text_string(&text));
	text_free(&text);
}

bool columns_choose(struct intake *intake, struct columns *columns)
{
	const struct sheet *sheet = &intake->sheet;

	*columns = (struct columns){0};
	if (!positions_choose(intake, &columns->positions))
		return false;
	columns->network = best_column(sheet, columns, fit_network, holds_anything);
	columns->kind = best_column(sheet, columns, fit_kind, holds_anything);
	if (!choose_date(intake, columns) || !choose_name(intake, columns) ||
	    !choose_depth(intake, columns))
		return false;
	choose_array(sheet, columns);
	for (int figure = 0; figure < FIGURE_COUNT; figure++)
		columns->figures[figure] = measure_of_figure(intake, (enum figure)figure);
	note_columns(intake, columns);
	if (!sheet->has_geometry)
		note_shallow_depths(intake,
		                    columns->depth_count ? &columns->depths[0] : &columns->elevation);
	return true;
}
