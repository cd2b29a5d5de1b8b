#ifndef SHOAL_SCENARIO_STATIONS_CELL_H
#define SHOAL_SCENARIO_STATIONS_CELL_H

#include <stdbool.h>

/* What people type into a cell. */

enum {
	DEGREE_MARK = '*',
};

/* The start of a cell, with full-width forms, accents, and typographic spaces, signs and marks
 * turned into their ASCII kin. */
struct plain {
	char text[128];
	bool whole; /* nothing was cut off */
};

struct plain cell_plain(const char *cell);

/* Blank, NaN, n/a and the like. */
bool cell_is_missing(const char *cell);

bool cell_has_digit(const char *cell);

/* -999 and the like, which loggers and databases write for a number that they lack. */
bool is_fill_value(double value);

struct quantity {
	double value;
	char unit[16]; /* what followed the number */
};

/* `decimal_comma` settles 1,146 and 1.146; any other number says for itself what its marks are. */
bool cell_quantity(const char *cell, bool decimal_comma, struct quantity *quantity);

#endif
