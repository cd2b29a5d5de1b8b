#ifndef SHOAL_SCENARIO_STATIONS_MEASURE_H
#define SHOAL_SCENARIO_STATIONS_MEASURE_H

#include "shoal/scenario/stations/positions.h"
#include "shoal/scenario/stations/unit.h"

/* A column of numbers with a unit. */
struct measure {
	int column;             /* may be NO_COLUMN */
	double unit;            /* of a cell that names none; negative for heights */
	unit_reader *read_unit; /* for a cell that does */
};

/* In metres, unless the user or the heading says otherwise. */
struct measure measure_of_length(const struct intake *intake, int column);

/* Finds the figure's column by its heading, and notes one whose unit is of no use. */
struct measure measure_of_figure(struct intake *intake, enum figure figure);

/* NAN if the cell is blank. */
bool measure_read(const struct measure *measure, const char *cell, bool decimal_comma,
                  double *value);

/* Adds `lead`, the column and its unit; or nothing if there is no column. */
void measure_describe(const struct sheet *sheet, const struct measure *measure, const char *lead,
                      struct text *text);

#endif
