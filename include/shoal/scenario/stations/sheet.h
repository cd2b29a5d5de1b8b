#ifndef SHOAL_SCENARIO_STATIONS_SHEET_H
#define SHOAL_SCENARIO_STATIONS_SHEET_H

#include "shoal/scenario/stations.h"

#include <jansson.h>

/* Every format is first read into rows of text under headings, so that columns are chosen, rows
 * are filtered and values are understood in one way for all. Empty cells take no room. */

enum {
	NO_COLUMN = -1,
	SAMPLE_ROWS = 1000, /* how many rows a guess about a column looks at */
};

struct sheet_column {
	char heading[80]; /* empty if there is none */
	char unit[40];    /* from a row of units */
};

struct sheet_cell {
	int column;
	uint32_t offset;
};

struct sheet_row {
	int line;
	int first_cell, cell_count;
	int width; /* counts empty cells too */
};

struct sheet {
	const char *path;
	struct text contents;
	struct sheet_column *columns;
	struct sheet_row *rows;
	struct sheet_cell *cells;
	int column_count, row_count, cell_count;
	json_t *columns_by_heading;

	bool has_geometry; /* the format says where the position is: in the first columns, below */
	int heading_count; /* of delimited text; 0 without a header */
	bool has_semicolons;
};

enum {
	GEOMETRY_LAT,
	GEOMETRY_LON,
	GEOMETRY_ELEVATION,
	GEOMETRY_NAME,
};

void sheet_start_geometry(struct sheet *sheet);
void sheet_free(struct sheet *sheet);

/* These refuse to go past a limit. Cells go into the last row, trimmed; the first value stays. */
bool sheet_add_row(struct sheet *sheet, int line, struct error *error);
bool sheet_set(struct sheet *sheet, int column, const char *text, size_t length,
               struct error *error);
bool sheet_set_named(struct sheet *sheet, const char *heading, const char *text,
                     struct error *error);

/* Never NULL, even for NO_COLUMN. */
const char *sheet_cell(const struct sheet *sheet, int row, int column);

/* For `row += sheet_sample_step()`: spreads a sample over the whole sheet. */
int sheet_sample_step(const struct sheet *sheet);

/* A heading in quotes, or "column 3". */
struct column_label {
	char text[96];
};

struct column_label sheet_label(const struct sheet *sheet, int column);

/* By heading or by number from 1; NO_COLUMN if there is none. */
int sheet_find_column(const struct sheet *sheet, const char *typed);

/* The same, with an error that names `flag` and lists the columns. */
bool sheet_parse_column(const struct sheet *sheet, const char *flag, const char *typed, int *column,
                        struct error *error);
void sheet_list_columns(const struct sheet *sheet, struct text *list);

#define SHEET_FAIL(sheet, line, error, ...)                                                        \
	(error_set(error, __VA_ARGS__), error_prefix(error, "%s:%d", (sheet)->path, line), false)

#endif
