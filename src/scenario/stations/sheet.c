#include "shoal/scenario/stations/sheet.h"

#include "shoal/base/decode.h"
#include "shoal/base/memory.h"
#include "shoal/base/units.h"
#include "shoal/scenario/stations/heading.h"

#include <string.h>
#include <strings.h>

enum {
	MOST_COLUMNS_LISTED = 30,
};

static int add_named_column(struct sheet *sheet, const char *heading)
{
	struct sheet_column column = {0};

	STRING_COPY(column.heading, heading);
	APPEND(sheet->columns, sheet->column_count, column);
	return sheet->column_count - 1;
}

void sheet_start_geometry(struct sheet *sheet)
{
	static const char *const headings[] = {"latitude", "longitude", "elevation", "name"};

	sheet->has_geometry = true;
	for (int i = 0; i < COUNT_OF(headings); i++)
		add_named_column(sheet, headings[i]);
}

void sheet_free(struct sheet *sheet)
{
	text_free(&sheet->contents);
	free(sheet->columns);
	free(sheet->rows);
	free(sheet->cells);
	json_decref(sheet->columns_by_heading);
	*sheet = (struct sheet){.path = sheet->path};
}

bool sheet_add_row(struct sheet *sheet, int line, struct error *error)
{
	const struct sheet_row row = {.line = line, .first_cell = sheet->cell_count};

	/* Titles and headings come on top of the rows that count. */
	if (sheet->row_count == STATIONS_MAX_ROWS + SAMPLE_ROWS)
		return SHEET_FAIL(sheet, line, error, "there are more rows than the limit of %d",
		                  STATIONS_MAX_ROWS);
	APPEND(sheet->rows, sheet->row_count, row);
	return true;
}

static size_t trim(const char **text, size_t length)
{
	const char *first = NULL, *end = *text;

	for (size_t at = 0; at < length;) {
		uint32_t code_point = (unsigned char)(*text)[at];
		const size_t valid =
		    code_point < 0x80 ? 1 : utf8_next(*text + at, length - at, &code_point);
		const size_t size = valid ? valid : 1;

		if (!valid || !code_point_is_space(code_point)) {
			first = first ? first : *text + at;
			end = *text + at + size;
		}
		at += size;
	}
	*text = first ? first : end;
	return end - *text;
}

/* Where the column's cell is, or belongs, among the row's. */
static int cell_slot(const struct sheet *sheet, const struct sheet_row *row, int column)
{
	int low = row->first_cell, high = low + row->cell_count;

	while (low < high) {
		const int middle = low + (high - low) / 2;

		if (sheet->cells[middle].column < column)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

bool sheet_set(struct sheet *sheet, int column, const char *text, size_t length,
               struct error *error)
{
	struct sheet_row *row = &sheet->rows[sheet->row_count - 1];
	const struct sheet_cell cell = {column, (uint32_t)sheet->contents.length};
	const int slot = cell_slot(sheet, row, column);

	row->width = column < row->width ? row->width : column + 1;
	length = trim(&text, length);
	if (length == 0 || (slot < sheet->cell_count && sheet->cells[slot].column == column))
		return true;
	if (column >= STATIONS_MAX_COLUMNS)
		return SHEET_FAIL(sheet, row->line, error, "there are more columns than the limit of %d",
		                  STATIONS_MAX_COLUMNS);
	if (sheet->cell_count == STATIONS_MAX_CELLS ||
	    sheet->contents.length + length > 2 * (size_t)STATIONS_MAX_BYTES)
		return SHEET_FAIL(sheet, row->line, error,
		                  "the values are past the limit of %d, or of %d MiB in all",
		                  STATIONS_MAX_CELLS, 2 * (STATIONS_MAX_BYTES >> 20));
	while (sheet->column_count <= column)
		APPEND(sheet->columns, sheet->column_count, (struct sheet_column){0});

	text_add(&sheet->contents, text, length);
	text_add(&sheet->contents, "", 1);
	APPEND(sheet->cells, sheet->cell_count, cell);
	memmove(&sheet->cells[slot + 1], &sheet->cells[slot],
	        (sheet->cell_count - 1 - slot) * sizeof cell);
	sheet->cells[slot] = cell;
	row->cell_count++;
	return true;
}

bool sheet_set_named(struct sheet *sheet, const char *heading, const char *text,
                     struct error *error)
{
	if (!*text)
		return true;
	if (!sheet->columns_by_heading)
		sheet->columns_by_heading = json_object();

	const json_t *known = json_object_get(sheet->columns_by_heading, heading);
	const int column = known ? (int)json_integer_value(known) : add_named_column(sheet, heading);
	if (!known)
		json_object_set_new_nocheck(sheet->columns_by_heading, heading, json_integer(column));
	/* A blank value has made a column too, and must not go past the limit unseen. */
	if (column >= STATIONS_MAX_COLUMNS)
		text = "-";
	return sheet_set(sheet, column, text, strlen(text), error);
}

const char *sheet_cell(const struct sheet *sheet, int row, int column)
{
	const struct sheet_row *cells = &sheet->rows[row];
	const int slot = cell_slot(sheet, cells, column);

	if (slot == cells->first_cell + cells->cell_count || sheet->cells[slot].column != column)
		return "";
	return sheet->contents.bytes + sheet->cells[slot].offset;
}

int sheet_sample_step(const struct sheet *sheet)
{
	return 1 + sheet->row_count / SAMPLE_ROWS;
}

struct column_label sheet_label(const struct sheet *sheet, int column)
{
	struct column_label label;

	if (sheet->columns[column].heading[0])
		STRING_FORMAT(label.text, "\"%s\"", sheet->columns[column].heading);
	else
		STRING_FORMAT(label.text, "column %d", column + 1);
	return label;
}

int sheet_find_column(const struct sheet *sheet, const char *typed)
{
	const struct heading wanted = heading_read(typed, "");
	long long number;

	/* From the right, where a file's own property comes after the geometry's of the same name. */
	for (int column = sheet->column_count - 1; sheet->has_geometry && column >= 0; column--)
		if (strcmp(sheet->columns[column].heading, typed) == 0)
			return column;
	for (int column = 0; column < sheet->column_count; column++)
		if (*typed && strcasecmp(sheet->columns[column].heading, typed) == 0)
			return column;
	if (parse_integer(typed, &number))
		return number >= 1 && number <= sheet->column_count ? (int)number - 1 : NO_COLUMN;
	for (int column = 0; wanted.letters[0] && column < sheet->column_count; column++)
		if (strcmp(heading_read(sheet->columns[column].heading, "").letters, wanted.letters) == 0)
			return column;
	return NO_COLUMN;
}

void sheet_list_columns(const struct sheet *sheet, struct text *list)
{
	if (!sheet->has_geometry && sheet->heading_count == 0) {
		text_printf(list, "there is no header, and the columns are 1 to %d", sheet->column_count);
		return;
	}
	for (int column = 0; column < sheet->column_count && column < MOST_COLUMNS_LISTED; column++)
		text_printf(list, "%s%s", column ? ", " : "the columns are ",
		            sheet_label(sheet, column).text);
	if (sheet->column_count > MOST_COLUMNS_LISTED)
		text_printf(list, " and %d more", sheet->column_count - MOST_COLUMNS_LISTED);
}

bool sheet_parse_column(const struct sheet *sheet, const char *flag, const char *typed, int *column,
                        struct error *error)
{
	struct text list = {0};

	*column = sheet_find_column(sheet, typed);
	if (*column != NO_COLUMN)
		return true;
	sheet_list_columns(sheet, &list);
	error_set(error, "%s: --%s names no column \"%.80s\"; %s", sheet->path, flag, typed,
	          text_string(&list));
	text_free(&list);
	return false;
}
