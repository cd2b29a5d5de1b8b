#include "shoal/cli/study/tables.h"

#include "shoal/base/memory.h"

#include <math.h>

enum statistic {
	STATISTIC_MEAN,
	STATISTIC_SD,
	STATISTIC_MIN,
	STATISTIC_MAX,
	STATISTIC_COUNT,
};

struct figure {
	enum measure measure;
	enum statistic statistic;
	const char *heading;
	int decimals;
};

/* What fits a terminal. */
static const struct figure brief_figures[] = {
    {MEASURE_LOST_PCT, STATISTIC_MEAN, "lost %", 2},
    {MEASURE_LOST_PCT, STATISTIC_SD, "sd", 2},
    {MEASURE_LOST_PCT, STATISTIC_MAX, "worst", 2},
    {MEASURE_LOST_RATE, STATISTIC_MEAN, "lost kB/h", 2},
    {MEASURE_COLLECTED_RATE, STATISTIC_MEAN, "got kB/h", 2},
    {MEASURE_LATE, STATISTIC_MEAN, "late h", 1},
    {MEASURE_CHARGES, STATISTIC_MEAN, "charges", 1},
    {MEASURE_DECISION_MEAN, STATISTIC_MEAN, "plan ms", 3},
};

enum {
	MOST_FIGURES = MEASURE_COUNT * STATISTIC_COUNT,
};

struct sheet {
	struct column columns[AXIS_COUNT + MOST_FIGURES + 4];
	int column_count;
	struct figure figures[MOST_FIGURES];
	struct label names[MOST_FIGURES];
	int figure_count;
};

static bool is_timing(enum measure measure)
{
	return measure >= MEASURE_DECISION_MEAN;
}

static void add_column(struct sheet *sheet, const char *name)
{
	sheet->columns[sheet->column_count++] = (struct column){.name = name};
}

static void add_figure(struct sheet *sheet, struct figure figure)
{
	static const char *const endings[STATISTIC_COUNT] = {"", "_sd", "_min", "_max"};
	struct label *name = &sheet->names[sheet->figure_count];

	STRING_FORMAT(name->text, "%s%s", measure_quantities[figure.measure].key,
	              endings[figure.statistic]);
	sheet->figures[sheet->figure_count++] = figure;
	sheet->columns[sheet->column_count++] =
	    (struct column){name->text, figure.decimals, figure.heading};
}

static void add_figures(struct sheet *sheet, const struct showing *showing, bool with_spread)
{
	const bool is_brief = showing->format == TABLE_ALIGNED;
	const int count = is_brief ? COUNT_OF(brief_figures) : MOST_FIGURES;

	for (int i = 0; i < count; i++) {
		const struct figure figure =
		    is_brief ? brief_figures[i]
		             : (struct figure){i / STATISTIC_COUNT, i % STATISTIC_COUNT, NULL, 0};
		const bool timing = is_timing(figure.measure);

		if (figure.statistic == STATISTIC_MEAN ? !timing || showing->timings
		                                       : !timing && with_spread)
			add_figure(sheet, figure);
	}
}

static void put_setting(struct table *table, enum axis axis, double value)
{
	if (axis == AXIS_POLICY)
		table_text(table, axis_format(axis, value).text);
	else if (axis == AXIS_DOCKS && value == 0)
		table_blank(table);
	else
		table_number(table, value);
}

static bool shows_axis(const struct showing *showing, const struct aggregate *aggregate,
                       enum axis axis)
{
	return showing->format != TABLE_ALIGNED || axis == AXIS_POLICY || axis == AXIS_SEED ||
	       aggregate->varies[axis];
}

static bool has_repeats(const struct aggregate *aggregate)
{
	for (int i = 0; i < aggregate->count; i++)
		if (aggregate->points[i].runs > 1)
			return true;
	return false;
}

static void put_figures(struct table *table, const struct sheet *sheet,
                        const struct grid_point *point)
{
	for (int i = 0; i < sheet->figure_count; i++) {
		const struct spread *spread = &point->measures[sheet->figures[i].measure];
		const double numbers[STATISTIC_COUNT] = {spread->mean, spread->sd, spread->min,
		                                         spread->max};

		table_number(table, numbers[sheet->figures[i].statistic]);
	}
}

static void print_smallest_fleet(const struct showing *showing, const struct aggregate *aggregate,
                                 const struct grid_point *like)
{
	const struct grid_point *smallest =
	    aggregate_smallest_fleet(aggregate, like, showing->loss_under_pct);
	struct text line = {0};

	text_printf(&line, "  %s", axis_format(AXIS_POLICY, like->settings[AXIS_POLICY]).text);
	for (enum axis axis = AXIS_POLICY + 1; axis < AXIS_SEED; axis++)
		if (aggregate->varies[axis] && axis != AXIS_VEHICLES)
			text_printf(&line, ", %s %s", axis_quantities[axis].title,
			            axis_format(axis, like->settings[axis]).text);
	if (smallest) {
		const struct spread *lost = &smallest->measures[MEASURE_LOST_PCT];
		const double vehicles = smallest->settings[AXIS_VEHICLES];

		text_printf(&line, ": %g vehicle%s (%.2f%% lost", vehicles, vehicles == 1 ? "" : "s",
		            lost->mean);
		if (smallest->runs > 1)
			text_printf(&line, "; %.2f%% in the worst run", lost->max);
		text_add_string(&line, ")");
	} else {
		text_add_string(&line, ": none of those tried");
	}
	print_line(showing->stream, "%s", line.bytes);
	text_free(&line);
}

static void print_smallest_fleets(const struct showing *showing, const struct aggregate *aggregate)
{
	fprintf(showing->stream, "\nThe smallest fleet that loses under %g%%:\n",
	        showing->loss_under_pct);
	/* Under no limit at all, each curve's smallest fleet is its first point. */
	for (int i = 0; i < aggregate->count; i++)
		if (aggregate_smallest_fleet(aggregate, &aggregate->points[i], INFINITY) ==
		    &aggregate->points[i])
			print_smallest_fleet(showing, aggregate, &aggregate->points[i]);
}

void show_points(const struct showing *showing, const struct aggregate *aggregate)
{
	const bool is_brief = showing->format == TABLE_ALIGNED;
	const bool with_spread = !is_brief || has_repeats(aggregate);
	const bool asks_fleet = !isnan(showing->loss_under_pct);
	struct sheet sheet = {0};

	for (enum axis axis = 0; axis < AXIS_SEED; axis++)
		if (shows_axis(showing, aggregate, axis))
			add_column(&sheet, axis_quantities[axis].key);
	if (with_spread)
		add_column(&sheet, "runs");
	add_figures(&sheet, showing, with_spread);
	if (asks_fleet && !is_brief)
		add_column(&sheet, "smallest_fleet");

	struct table *table = table_open(showing->stream, showing->format, sheet.columns);
	for (int i = 0; i < aggregate->count; i++) {
		const struct grid_point *point = &aggregate->points[i];

		for (enum axis axis = 0; axis < AXIS_SEED; axis++)
			if (shows_axis(showing, aggregate, axis))
				put_setting(table, axis, point->settings[axis]);
		if (with_spread)
			table_integer(table, point->runs);
		put_figures(table, &sheet, point);
		if (asks_fleet && !is_brief) {
			const struct grid_point *smallest =
			    aggregate_smallest_fleet(aggregate, point, showing->loss_under_pct);

			table_number(table, smallest ? smallest->settings[AXIS_VEHICLES] : NAN);
		}
	}
	table_close(table);
	if (asks_fleet && is_brief)
		print_smallest_fleets(showing, aggregate);
}

void show_runs(const struct showing *showing, const struct results *results)
{
	struct aggregate aggregate = aggregate_results(results);
	struct sheet sheet = {0};

	add_column(&sheet, "case");
	add_column(&sheet, "scenario");
	for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
		if (shows_axis(showing, &aggregate, axis))
			add_column(&sheet, axis_quantities[axis].key);
	add_figures(&sheet, showing, false);

	struct table *table = table_open(showing->stream, showing->format, sheet.columns);
	for (int i = 0; i < results->case_count; i++) {
		const struct result *result = results->cases[i];

		if (!result)
			continue;
		table_integer(table, result->number);
		table_text(table, result->scenario);
		for (enum axis axis = 0; axis < AXIS_COUNT; axis++)
			if (shows_axis(showing, &aggregate, axis))
				put_setting(table, axis, result->settings[axis]);
		for (int figure = 0; figure < sheet.figure_count; figure++)
			table_number(table, result->measures[sheet.figures[figure].measure]);
	}
	table_close(table);
	aggregate_free(&aggregate);
}

static void put_measure_row(struct table *table, const struct aggregate *aggregate,
                            enum measure measure)
{
	const struct quantity *quantity = &measure_quantities[measure];
	char text[80];

	STRING_FORMAT(text, *quantity->unit ? "%s (%s)" : "%s%s", quantity->title, quantity->unit);
	table_text(table, text);
	for (int i = 0; i < aggregate->count; i++) {
		const double mean = aggregate->points[i].measures[measure].mean;

		if (!*quantity->unit && mean == floor(mean)) {
			table_integer(table, (long long)mean);
			continue;
		}
		STRING_FORMAT(text, "%.*f", is_timing(measure) ? 3 : 2, mean);
		table_text(table, text);
	}
}

void show_side_by_side(FILE *stream, const struct aggregate *aggregate)
{
	struct column *columns = NEW_ARRAY(struct column, aggregate->count + 2);

	columns[0].name = "";
	for (int i = 0; i < aggregate->count; i++)
		columns[i + 1].name = policy_names[(int)aggregate->points[i].settings[AXIS_POLICY]];

	struct table *table = table_open(stream, TABLE_ALIGNED, columns);
	for (enum axis axis = AXIS_POLICY + 1; axis < AXIS_SEED; axis++) {
		if (!aggregate->varies[axis])
			continue;
		table_text(table, axis_quantities[axis].title);
		for (int i = 0; i < aggregate->count; i++)
			put_setting(table, axis, aggregate->points[i].settings[axis]);
	}
	table_text(table, "runs");
	for (int i = 0; i < aggregate->count; i++)
		table_integer(table, aggregate->points[i].runs);
	for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
		put_measure_row(table, aggregate, measure);
	table_close(table);
	free(columns);
}
