/* Finds the table in a text file, by trying each separator and keeping the one that makes most
 * sense of the first rows. */

#include "shoal/base/memory.h"
#include "shoal/scenario/stations/formats.h"
#include "shoal/scenario/stations/heading.h"
#include "shoal/scenario/stations/split.h"
#include "shoal/scenario/stations/unit.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

enum {
	NO_ROW = -1,
	SAMPLE_BYTES = 1 << 20,
	MOST_CELLS_WEIGHED = 64,
};

/* How much a row looks like a station's. */
enum likeness {
	LIKE_TEXT,
	LIKE_NUMBERS,  /* has two that could be angles */
	LIKE_PAIR,     /* has a whole position in one cell */
	LIKE_POSITION, /* has two angles with fractions or marks */
};

struct trial {
	struct sheet sample;
	enum likeness likeness[SAMPLE_ROWS + 1];
	int first_fine[SAMPLE_ROWS + 1]; /* the column of the row's first such angle */
	struct layout layout;
	int score;
};

static const struct sheet_cell *row_cells(const struct sheet *sheet, int row)
{
	return &sheet->cells[sheet->rows[row].first_cell];
}

static void weigh_row(struct trial *trial, int row)
{
	const struct sheet *sheet = &trial->sample;
	int angles = 0, fine = 0, pairs = 0;

	trial->first_fine[row] = INT_MAX;
	for (int i = 0; i < sheet->rows[row].cell_count && i < MOST_CELLS_WEIGHED && fine < 2; i++) {
		const int column = row_cells(sheet, row)[i].column;
		const char *cell = sheet_cell(sheet, row, column);
		struct angle pair[2];

		if (!angle_parse(cell, &pair[0])) {
			pairs += angle_parse_pair(cell, pair);
			continue;
		}
		angles++;
		if (pair[0].is_fine && fine++ == 0)
			trial->first_fine[row] = column;
	}
	trial->likeness[row] = fine >= 2     ? LIKE_POSITION
	                       : pairs       ? LIKE_PAIR
	                       : angles >= 2 ? LIKE_NUMBERS
	                                     : LIKE_TEXT;
}

/* The first column that the row names as a position, or NO_COLUMN if it is no header. */
static int named_position(const struct sheet *sheet, int row, const char *chosen_lat)
{
	int axes[AXIS_UNKNOWN + 1] = {NO_COLUMN, NO_COLUMN}, whole = NO_COLUMN;

	for (int i = sheet->rows[row].cell_count - 1; i >= 0; i--) {
		const int column = row_cells(sheet, row)[i].column;
		const char *cell = sheet_cell(sheet, row, column);
		const struct heading heading = heading_read(cell, "");
		const enum axis axis = heading_axis(&heading);

		axes[axis == AXIS_UNKNOWN ? heading_grid_axis(&heading) : axis] = column;
		if (sheet->rows[row].cell_count > 1 &&
		    (heading_names_position(&heading) ||
		     (chosen_lat && !isdigit((unsigned char)*cell) && strcasecmp(cell, chosen_lat) == 0)))
			whole = column;
	}
	if (axes[AXIS_LAT] == NO_COLUMN || axes[AXIS_LON] == NO_COLUMN)
		return whole;
	return axes[AXIS_LAT] < axes[AXIS_LON] ? axes[AXIS_LAT] : axes[AXIS_LON];
}

static int first_row_like(const struct trial *trial, int from, enum likeness least)
{
	for (int row = from; row < trial->sample.row_count; row++)
		if (trial->likeness[row] >= least)
			return row;
	return NO_ROW;
}

/* Beside real positions, bare numbers count for nothing: any text cut finely enough has some. */
static enum likeness least_likeness(const struct trial *trial)
{
	return first_row_like(trial, 0, LIKE_PAIR) == NO_ROW ? LIKE_NUMBERS : LIKE_PAIR;
}

static bool is_repeated(const struct sheet *sheet, int row, int later)
{
	for (int column = 0; column < sheet->column_count; column++)
		if (strcmp(sheet_cell(sheet, row, column), sheet_cell(sheet, later, column)) != 0)
			return false;
	return true;
}

/* A title may speak of latitude and longitude too, so the last such row before the data wins. */
static int find_named_header(struct trial *trial, const char *chosen_lat)
{
	const enum likeness least = least_likeness(trial);
	int header = NO_ROW;

	for (int row = 0; row < trial->sample.row_count; row++) {
		if (trial->likeness[row] >= least && header != NO_ROW)
			break;
		if (trial->likeness[row] >= LIKE_PAIR)
			continue;

		const int column = named_position(&trial->sample, row, chosen_lat);
		if (column == NO_COLUMN)
			continue;
		if (header != NO_ROW && is_repeated(&trial->sample, header, row))
			break;

		const int data = first_row_like(trial, row + 1, least);
		const bool by_words = trial->layout.separator == SEPARATOR_WORDS;
		const bool fits = data == NO_ROW ? least == LIKE_NUMBERS
		                                 : !by_words || trial->sample.rows[data].width > column + 1;
		if (fits &&
		    (header == NO_ROW ||
		     trial->sample.rows[row].cell_count >= trial->sample.rows[header].cell_count - 1 ||
		     by_words)) {
			header = row;
			trial->layout.position_column = column;
		}
	}
	return header;
}

/* Without a header that is understood, the table starts where the positions do. */
static int find_first_data(struct trial *trial)
{
	const struct sheet_row *rows = trial->sample.rows;
	int first = first_row_like(trial, 0, LIKE_PAIR);

	if (first == NO_ROW)
		return first_row_like(trial, 0, LIKE_NUMBERS);
	while (first > 0 && trial->likeness[first - 1] != LIKE_TEXT &&
	       rows[first - 1].width == rows[first].width)
		first--;
	trial->layout.position_column = INT_MAX;
	for (int row = first; row < trial->sample.row_count; row++)
		if (trial->likeness[row] == LIKE_POSITION &&
		    trial->first_fine[row] < trial->layout.position_column)
			trial->layout.position_column = trial->first_fine[row];
	if (trial->layout.position_column == INT_MAX)
		trial->layout.position_column = 0;
	return first;
}

static bool is_all_words(const struct sheet *sheet, int row)
{
	struct quantity quantity;

	for (int i = 0; i < sheet->rows[row].cell_count; i++) {
		const char *cell = sheet_cell(sheet, row, row_cells(sheet, row)[i].column);

		if (cell_quantity(cell, false, &quantity) || cell_is_missing(cell))
			return false;
	}
	return true;
}

static void judge(struct trial *trial, const char *chosen_lat)
{
	const struct sheet *sample = &trial->sample;

	for (int row = 0; row < sample->row_count; row++)
		weigh_row(trial, row);

	int header = find_named_header(trial, chosen_lat);
	const int first = header != NO_ROW ? header + 1 : find_first_data(trial);
	if (first == NO_ROW)
		return;
	trial->score = header != NO_ROW ? 2 * (sample->row_count - header) : 0;
	if (header == NO_ROW && first > 0 && sample->rows[first - 1].cell_count > 1 &&
	    sample->rows[first - 1].cell_count >= sample->rows[first].cell_count - 1 &&
	    sample->rows[first - 1].width == sample->rows[first].width &&
	    is_all_words(sample, first - 1))
		header = first - 1;

	trial->layout.header_line = header == NO_ROW ? 0 : sample->rows[header].line;
	trial->layout.first_data_line =
	    header == NO_ROW ? sample->rows[first].line : trial->layout.header_line + 1;
	trial->layout.width = sample->rows[header == NO_ROW ? first : header].width;

	const enum likeness least = least_likeness(trial);
	for (int row = first; row < sample->row_count; row++)
		if (trial->likeness[row] >= least)
			trial->score += (trial->likeness[row] == LIKE_NUMBERS ? 2 : 6) +
			                (sample->rows[row].width == trial->layout.width);
	for (int row = first; header == NO_ROW && row < sample->row_count; row++)
		if (trial->likeness[row] == LIKE_POSITION &&
		    sample->rows[row].width < trial->layout.width &&
		    trial->layout.separator == SEPARATOR_WORDS)
			trial->layout.width = sample->rows[row].width;
}

static struct layout find_layout(const struct intake *intake, const char *text)
{
	/* On a tie the earlier wins, as a later one is likelier to stand inside a cell. */
	static const struct layout layouts[] = {
	    {.separator = '\t'},
	    {.separator = '|'},
	    {.separator = ';'},
	    {.separator = ','},
	    {.separator = SEPARATOR_GAPS},
	    {.separator = SEPARATOR_WORDS},
	    {.separator = SEPARATOR_WORDS, .has_long_headings = true},
	};
	struct layout best = {.separator = ','};
	struct text start = {0};
	int best_score = 0;

	text_add(&start, text, strnlen(text, SAMPLE_BYTES));
	for (int i = 0; i < COUNT_OF(layouts); i++) {
		struct trial trial = {.sample.path = "", .layout = layouts[i]};
		struct error ignored; /* the full pass meets the same fault */

		if (!separator_is_padding(layouts[i].separator) &&
		    !strchr(start.bytes, layouts[i].separator))
			continue;
		split_rows(start.bytes, &trial.layout, SAMPLE_ROWS, &trial.sample, &ignored);
		judge(&trial, intake->choices->lat);
		if (trial.score > best_score &&
		    (trial.layout.header_line || !trial.layout.has_long_headings)) {
			best = trial.layout;
			best_score = trial.score;
		}
		sheet_free(&trial.sample);
	}
	text_free(&start);
	return best;
}

static bool is_units_row(const struct sheet *sheet, int row)
{
	bool has_unit = false;

	for (int i = 0; i < sheet->rows[row].cell_count; i++) {
		const char *cell = sheet_cell(sheet, row, row_cells(sheet, row)[i].column);
		const struct heading unit = heading_read(cell, "");
		struct angle pair[2];

		if ((angle_parse(cell, &pair[0]) && strcmp(cell, "1") != 0) || angle_parse_pair(cell, pair))
			return false;
		has_unit |=
		    heading_has_word(&unit, "deg degree degrees dd dms ddm decimal min grad wgs utc") ||
		    (strchr(cell_plain(cell).text, DEGREE_MARK) && !cell_has_digit(cell)) ||
		    unit_m(unit.letters) > 0 || unit_bps(unit.letters) > 0 || unit_kbytes(unit.letters) > 0;
	}
	return has_unit;
}

/* R writes row numbers, and no heading for them. */
static bool has_row_numbers(const struct sheet *sheet, int header)
{
	for (int row = header + 1; row < sheet->row_count; row++)
		if (sheet->rows[row].width != sheet->rows[header].width + 1 ||
		    strtol(sheet_cell(sheet, row, 0), NULL, 10) != row - header)
			return false;
	const int last = sheet->rows[header].width;
	return header + 1 < sheet->row_count && *sheet_cell(sheet, header + 1, last);
}

static bool is_twin(const struct sheet *sheet, int row, int column)
{
	for (int other = 0; other < sheet->column_count; other++)
		if (other != column &&
		    strcmp(sheet_cell(sheet, row, other), sheet_cell(sheet, row, column)) == 0)
			return true;
	return false;
}

/* In a header of two rows, the upper has headings of its own, and groups such as "Planned" and
 * "Deployed" over positions. */
static void take_upper_header(struct sheet *sheet, int upper)
{
	const char *group = "";

	if (sheet->rows[upper].cell_count < 2 ||
	    sheet->rows[upper].width != sheet->rows[upper + 1].width ||
	    sheet->rows[upper].line + 1 != sheet->rows[upper + 1].line || !is_all_words(sheet, upper))
		return;

	for (int column = 0; column < sheet->column_count; column++) {
		const char *above = sheet_cell(sheet, upper, column);
		const struct sheet_column own = sheet->columns[column];
		const struct heading words = heading_read(own.heading, "");

		group = *above ? above : group;
		if (!own.heading[0])
			STRING_COPY(sheet->columns[column].heading, above);
		else if (*above && unit_m(words.letters) > 0)
			STRING_FORMAT(sheet->columns[column].heading, "%s (%s)", above, words.letters);
		else if (*group && heading_axis(&words) != AXIS_UNKNOWN &&
		         is_twin(sheet, upper + 1, column))
			STRING_FORMAT(sheet->columns[column].heading, "%s %s", group, own.heading);
	}
}

/* Returns the first row after the headings and their units. */
static int take_header(struct intake *intake, const struct layout *layout, int header)
{
	struct sheet *sheet = &intake->sheet;
	const int shift = has_row_numbers(sheet, header);
	const bool has_units = header + 1 < sheet->row_count && is_units_row(sheet, header + 1);

	sheet->heading_count = sheet->rows[header].width + shift;
	for (int column = shift; column < sheet->column_count; column++) {
		const char *heading = sheet_cell(sheet, header, column - shift);

		if (column == 0 && heading[strspn(heading, "#%! ")])
			heading += strspn(heading, "#%! ");
		STRING_COPY(sheet->columns[column].heading, heading);
		if (has_units)
			STRING_COPY(sheet->columns[column].unit, sheet_cell(sheet, header + 1, column));
	}
	if (header > 0 && !separator_is_padding(layout->separator))
		take_upper_header(sheet, header - 1);
	if (has_units)
		notes_add(intake->notes, "took line %d for a row of units", sheet->rows[header + 1].line);
	return header + 1 + has_units;
}

/* "#12" is a station's number, not a remark. */
static bool is_remark(const struct sheet *sheet, int row)
{
	const char *first = sheet_cell(sheet, row, 0);

	return (first[0] == '#' && !isdigit((unsigned char)first[1])) || first[0] == '%' ||
	       strncmp(first, "//", 2) == 0;
}

/* Other headings further down, such as those of the routes in a Garmin's list. */
static bool starts_other_table(const struct sheet *sheet, const struct layout *layout, int row)
{
	const int column = layout->position_column;
	const char *cell = sheet_cell(sheet, row, column);

	if (column >= sheet->column_count || !layout->header_line || strlen(cell) < 2 ||
	    cell_has_digit(cell) || cell_is_missing(cell) ||
	    strcmp(cell, sheet->columns[column].heading) == 0)
		return false;
	return strcmp(sheet_cell(sheet, row, 0), "Header") == 0 ||
	       (is_all_words(sheet, row) && named_position(sheet, row, NULL) != NO_COLUMN);
}

static void keep_data_rows(struct intake *intake, const struct layout *layout)
{
	struct sheet *sheet = &intake->sheet;
	struct tally titles = {0}, remarks = {0};
	int row = 0, kept = 0;

	for (; row < sheet->row_count && sheet->rows[row].line < layout->first_data_line; row++)
		if (sheet->rows[row].line != layout->header_line)
			tally_add(&titles, "", sheet->rows[row].line);
	if (layout->header_line && row > 0)
		row = take_header(intake, layout, row - 1);
	for (; row < sheet->row_count; row++) {
		if (is_remark(sheet, row))
			tally_add(&remarks, "", sheet->rows[row].line);
		else if (kept > 0 && starts_other_table(sheet, layout, row))
			break;
		else
			sheet->rows[kept++] = sheet->rows[row];
	}
	if (row < sheet->row_count)
		notes_add(intake->notes,
		          "another table starts on line %d, and its %d rows are left out; import it from a "
		          "file of its own",
		          sheet->rows[row].line, sheet->row_count - row);
	sheet->row_count = kept;
	notes_add_tally(intake->notes, &titles, "line", "above the table, passed over");
	notes_add_tally(intake->notes, &remarks, "line", "commented out, passed over");
}

bool delimited_read(struct intake *intake, const char *text)
{
	const struct layout layout = find_layout(intake, text);

	if (!split_rows(text, &layout, INT_MAX, &intake->sheet, intake->error))
		return false;
	if (!layout.first_data_line && intake->sheet.row_count > SAMPLE_ROWS)
		return FAIL(intake->error,
		            "%s: found no latitudes and longitudes in the first %d rows; give them in "
		            "degrees, not projected, and keep the rows above the table to the limit of %d",
		            intake->sheet.path, SAMPLE_ROWS, SAMPLE_ROWS - 1);
	if (!layout.first_data_line)
		return FAIL(intake->error,
		            "%s: found no latitudes and longitudes; give a table of them in degrees, not "
		            "projected, or StationXML, GPX, KML or GeoJSON",
		            intake->sheet.path);
	intake->sheet.has_semicolons = layout.separator == ';';
	keep_data_rows(intake, &layout);
	return true;
}
