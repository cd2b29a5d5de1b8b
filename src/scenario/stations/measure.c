#include "shoal/scenario/stations/measure.h"

#include "shoal/scenario/stations/profile.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

struct measure measure_of_length(const struct intake *intake, int column)
{
	if (column == NO_COLUMN)
		return (struct measure){NO_COLUMN, 1, unit_m};
	if (intake->choices->depth_unit)
		return (struct measure){column, unit_m(intake->choices->depth_unit), unit_m};

	const struct heading heading = profile_heading(&intake->sheet, column);
	const double unit = heading_unit_m(&heading);
	return (struct measure){column, unit > 0 ? unit : 1, unit_m};
}

static double no_unit(const char *name)
{
	(void)name;
	return 0;
}

/* A heading is one of the stems and then perhaps a unit. The longer of two stems comes first. */
static const struct {
	const char *stems[5];
	unit_reader *read_unit;
} figures[FIGURE_COUNT] = {
    [FIGURE_RATE_BPS] = {{"rate", "datarate", "bitrate"}, unit_bps},
    [FIGURE_BUFFER_KBYTES] = {{"buffersize", "buffercapacity", "buffer"}, unit_kbytes},
    [FIGURE_REVISIT_H] = {{"revisitperiod", "revisitinterval", "revisittime", "revisit"}, unit_h},
    [FIGURE_PRIORITY] = {{"priority"}, no_unit},
    [FIGURE_DOCKS] = {{"docks"}, no_unit},
};

/* What follows the stem, whatever its gaps and capitals; NULL if the heading starts otherwise. */
static const char *after_stem(const char *heading, const char *stem)
{
	for (; *stem; stem++) {
		heading += strspn(heading, " _-.\n");
		if (tolower((unsigned char)*heading++) != *stem)
			return NULL;
	}
	return heading;
}

/* Without the brackets and gaps round it. */
static struct plain bare_unit(const char *text)
{
	struct plain unit = cell_plain(text + strspn(text, " _-.,/([\n"));
	size_t length = strlen(unit.text);

	while (length > 0 && strchr(" .)]", unit.text[length - 1]))
		unit.text[--length] = '\0';
	return unit;
}

/* The column's unit; 0 if that is not understood, and NAN if it is no column of the figure. */
static double figure_unit(const struct sheet_column *column, enum figure figure)
{
	const struct plain heading = cell_plain(column->heading);
	const char *rest = NULL;

	for (const char *const *stem = figures[figure].stems; *stem && !rest; stem++)
		rest = after_stem(heading.text, *stem);
	if (!rest)
		return figure == FIGURE_RATE_BPS && unit_bps(heading.text) > 0 ? unit_bps(heading.text)
		                                                               : NAN;

	const struct plain unit = bare_unit(*bare_unit(rest).text ? rest : column->unit);
	if (!unit.text[0])
		return 1;

	const double size = figures[figure].read_unit(unit.text);
	return size == 0 && isalpha((unsigned char)*rest) ? NAN : size;
}

struct measure measure_of_figure(struct intake *intake, enum figure figure)
{
	const struct sheet *sheet = &intake->sheet;
	int passed_over = NO_COLUMN;

	for (int column = 0; column < sheet->column_count; column++) {
		const double unit = figure_unit(&sheet->columns[column], figure);

		/* "High" is no priority that can be used. */
		if (isnan(unit) || profile_column(sheet, column).numbers == 0)
			continue;
		if (unit > 0)
			return (struct measure){column, unit, figures[figure].read_unit};
		passed_over = column;
	}
	if (passed_over != NO_COLUMN)
		notes_add(intake->notes, "passed over %s, whose unit cannot be turned into %s",
		          sheet_label(sheet, passed_over).text, figure_keys[figure]);
	return (struct measure){NO_COLUMN, 1, no_unit};
}

bool measure_read(const struct measure *measure, const char *cell, bool decimal_comma,
                  double *value)
{
	struct quantity quantity;

	*value = NAN;
	if (cell_is_missing(cell))
		return true;
	if (!cell_quantity(cell, decimal_comma, &quantity))
		return false;

	const double size = quantity.unit[0] ? measure->read_unit(quantity.unit) : fabs(measure->unit);
	if (size > 0)
		*value = quantity.value * copysign(size, measure->unit);
	return size > 0;
}

void measure_describe(const struct sheet *sheet, const struct measure *measure, const char *lead,
                      struct text *text)
{
	if (measure->column == NO_COLUMN)
		return;
	text_printf(text, "%s %s", lead, sheet_label(sheet, measure->column).text);
	if (measure->unit == -1)
		text_add_string(text, " (as a height)");
	else if (measure->unit != 1)
		text_printf(text, " (times %g)", measure->unit);
}
