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

struct quantity {
	double value;
	char unit[16]; /* what followed the number */
};

/* `decimal_comma` settles 1,146 and 1.146; any other number says for itself what its marks are. */
bool cell_quantity(const char *cell, bool decimal_comma, struct quantity *quantity);

/* A unit's name and its size in the program's own unit. A list ends with {0}. */
struct unit {
	const char *name;
	double size;
};

extern const struct unit length_units[], rate_units[], size_units[], time_units[];

/* 0 if the list has no such unit. */
double unit_size(const struct unit units[], const char *name);

#endif
