#ifndef SHOAL_REPORT_TABLE_H
#define SHOAL_REPORT_TABLE_H

#include <stdio.h>

/* The one writer of rows. CSV and JSON go out as they come; an aligned table waits for its end. */
struct table;

enum table_format {
	TABLE_ALIGNED,
	TABLE_CSV,
	TABLE_JSON, /* an array with an object for each row */
};

extern const char *const table_format_names[]; /* table, csv, json */

/* A list of them ends with {0}. */
struct column {
	const char *name;    /* the CSV heading and the JSON key */
	int decimals;        /* of its numbers; with 0, the fewest digits that read back the same */
	const char *heading; /* in an aligned table, if not the name */
};

/* `columns` must outlast the table. The caller checks the stream for errors. */
struct table *table_open(FILE *stream, enum table_format format, const struct column columns[]);
void table_close(struct table *table);

/* Leaves out the apostrophe that keeps a spreadsheet from running text in CSV. */
void table_allow_formulas(struct table *table);

/* Each fills the next cell, and the last column's ends the row. Text is made safe for a terminal
 * and a spreadsheet. A number that is not finite is a blank, which is null in JSON. */
void table_text(struct table *table, const char *text);
void table_number(struct table *table, double number);
void table_integer(struct table *table, long long number);
void table_blank(struct table *table);

/* The columns that valid UTF-8 takes up on a terminal, whatever the locale. */
int table_text_width(const char *text);

#endif
