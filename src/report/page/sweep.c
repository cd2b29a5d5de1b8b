#include "shoal/base/memory.h"
#include "shoal/report/page/page.h"
#include "shoal/report/page/plot.h"
#include "shoal/study/aggregate.h"

#include <math.h>
#include <string.h>

/* A sweep's article, with the paper's figure 6 for each setting that varies. */

enum {
	MOST_SETTINGS = 500,
	MOST_MARKED_POINTS = 60,
	CURVE_HEIGHT = 200,
};

/* Points that differ only along one axis, in its order. */
struct curve {
	const struct grid_point **points;
	int count;
};

struct family {
	const struct aggregate *aggregate;
	enum axis along;
	struct curve curves[PENS]; /* those that reach the least loss */
	int count;
	bool cut;                                 /* there are more */
	const char *policies[POLICY_SAVINGS + 1]; /* the names of those swept */
	int policy_count;
};

static double lost_pct(const struct grid_point *point)
{
	return point->measures[MEASURE_LOST_PCT].mean;
}

/* The settings that vary, but for one. */
static void describe(const struct aggregate *aggregate, const struct grid_point *point,
                     enum axis but, struct text *text)
{
	text_truncate(text, 0);
	for (enum axis axis = 0; axis < AXIS_SEED; axis++)
		if (aggregate->varies[axis] && axis != but)
			text_printf(text, "%s%s %s", text->length ? ", " : "", axis_quantities[axis].title,
			            axis_format(axis, point->settings[axis]).text);
}

static int compare_outcomes(const void *left, const void *right)
{
	const struct grid_point *a = *(const struct grid_point *const *)left;
	const struct grid_point *b = *(const struct grid_point *const *)right;
	const double late_h = a->measures[MEASURE_LATE].mean - b->measures[MEASURE_LATE].mean;

	if (lost_pct(a) != lost_pct(b))
		return lost_pct(a) < lost_pct(b) ? -1 : 1;
	return late_h < 0 ? -1 : late_h > 0 ? 1 : (a > b) - (a < b);
}

static struct curve curve_through(const struct aggregate *aggregate, const struct grid_point *point,
                                  enum axis along)
{
	struct curve curve = {NEW_ARRAY(const struct grid_point *, aggregate->count), 0};

	for (int i = 0; i < aggregate->count; i++)
		if (grid_points_align(point, &aggregate->points[i], along))
			curve.points[curve.count++] = &aggregate->points[i];
	return curve;
}

static int compare_curves(const void *left, const void *right)
{
	const struct curve *a = left, *b = right;

	return (a->points[0] > b->points[0]) - (a->points[0] < b->points[0]);
}

static struct family gather_family(const struct aggregate *aggregate,
                                   const struct grid_point *const ranked[], enum axis along)
{
	struct family family = {.aggregate = aggregate, .along = along};

	for (int i = 0; i < aggregate->count && !family.cut; i++) {
		bool known = false;

		for (int curve = 0; curve < family.count; curve++)
			known |= grid_points_align(ranked[i], family.curves[curve].points[0], along);
		family.cut = !known && family.count == PENS;
		if (!known && !family.cut)
			family.curves[family.count++] = curve_through(aggregate, ranked[i], along);
	}
	for (int i = 0; i < aggregate->count; i++) {
		const char *name = policy_names[(int)aggregate->points[i].settings[AXIS_POLICY]];

		if (family.policy_count == 0 || family.policies[family.policy_count - 1] != name)
			family.policies[family.policy_count++] = name;
	}
	qsort(family.curves, family.count, sizeof *family.curves, compare_curves);
	return family;
}

/* Policies stand side by side, whichever of them were swept. */
static double place_along(const struct family *family, const struct grid_point *point)
{
	const double value = point->settings[family->along];

	for (int i = 0; family->along == AXIS_POLICY && i < family->policy_count; i++)
		if (family->policies[i] == policy_names[(int)value])
			return i;
	return value;
}

static void title_of(const struct quantity *quantity, char *title, size_t size)
{
	if (*quantity->unit)
		string_format(title, size, "%s (%s)", quantity->title, quantity->unit);
	else
		string_copy(title, size, quantity->title);
}

/* Logarithmic where the values span more than thirty-fold. */
static struct scale setting_scale(const struct family *family)
{
	double least = INFINITY, most = -INFINITY;
	bool whole = true;

	for (int i = 0; i < family->aggregate->count; i++) {
		const double value = place_along(family, &family->aggregate->points[i]);

		least = fmin(least, value);
		most = fmax(most, value);
		whole &= value == floor(value);
	}

	const double border = family->along == AXIS_POLICY ? 0.5 : (most - least) / 20;
	struct scale scale = scale_between(least - border, most + border, 7, "");
	title_of(&axis_quantities[family->along], scale.title, sizeof scale.title);
	scale.step = whole ? fmax(scale.step, 1) : scale.step;
	if (family->along == AXIS_POLICY) {
		scale.words = family->policies;
	} else if (least > 0 && most / least > 30) {
		scale.logarithmic = true;
		scale.least = least / 1.3;
		scale.most = most * 1.3;
		scale.step = ceil(log10(most / least) / 6);
		STRING_FORMAT(scale.title, "%s, on a logarithmic scale",
		              axis_quantities[family->along].title);
	}
	return scale;
}

static void draw_curve(const struct plot *plot, const struct family *family, int index,
                       enum measure measure)
{
	const struct curve *curve = &family->curves[index];
	const bool named = family->along == AXIS_POLICY;
	const double aside = named ? 0.6 * ((index + 0.5) / family->count - 0.5) : 0;
	struct point *points = NEW_ARRAY(struct point, curve->count);

	for (int i = 0; i < curve->count; i++) {
		const struct spread *spread = &curve->points[i]->measures[measure];

		points[i] = (struct point){place_along(family, curve->points[i]) + aside, spread->mean};
		if (curve->count > MOST_MARKED_POINTS)
			continue;
		const double x = plot_x(plot, points[i].x);
		if (spread->max > spread->min)
			markup(plot->page, "<path stroke=\"%s\" d=\"M%.1f %.1fh6m-3 0V%.1fm-3 0h6\"/>",
			       pen_at(index).colour, x - 3, plot_y(plot, spread->min),
			       plot_y(plot, spread->max));
		markup(plot->page,
		       "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"><title>%s</title></circle>\n",
		       x, plot_y(plot, spread->mean), pen_at(index).colour,
		       format_figure(spread->mean).text);
	}
	if (!named)
		plot_line(plot, points, curve->count, pen_at(index));
	free(points);
}

static void draw_measure(FILE *page, const struct family *family, enum measure measure)
{
	char title[64];
	double most = 0;

	for (const struct curve *curve = family->curves; curve < family->curves + family->count;
	     curve++)
		for (int i = 0; i < curve->count; i++)
			most = fmax(most, curve->points[i]->measures[measure].max);
	title_of(&measure_quantities[measure], title, sizeof title);

	const struct plot plot = plot_begin(page, title, HALF_WIDTH, CURVE_HEIGHT, AXIS_WIDTH + 6,
	                                    setting_scale(family), scale_from_zero(most, 5, title));
	for (int i = 0; i < family->count; i++)
		draw_curve(&plot, family, i, measure);
	plot_end(&plot);
}

static void write_family(FILE *page, struct family *family)
{
	static const enum measure measures[] = {MEASURE_COLLECTED_RATE, MEASURE_LOST_RATE, MEASURE_LATE,
	                                        MEASURE_CHARGES};
	struct text text = {0};

	text_printf(&text, "Outcome against %s", axis_quantities[family->along].title);
	figure_begin(page, text.bytes, false);
	for (int i = 0; family->count > 1 && i < family->count; i++) {
		describe(family->aggregate, family->curves[i].points[0], family->along, &text);
		key_line(page, pen_at(i), text.bytes);
	}
	fputs("<div class=\"pairs\">", page);
	for (int i = 0; i < COUNT_OF(measures); i++)
		draw_measure(page, family, measures[i]);
	fputs("</div>\n", page);
	text_truncate(&text, 0);
	text_add_string(&text,
	                "A point is the mean of its runs; a whisker spans the least to the most.");
	if (family->cut)
		text_printf(&text, " Of the other settings, these are the %d that reach the least loss.",
		            PENS);
	figure_end(page, text.bytes);
	text_free(&text);
	for (int i = 0; i < family->count; i++)
		free(family->curves[i].points);
}

static void write_smallest_fleets(FILE *page, const struct aggregate *aggregate,
                                  const struct grid_point *const ranked[])
{
	static const double limits_pct[] = {0.1, 1, 5, 10};
	static const char *const headings[] = {"To lose under", "The smallest fleet tried",
	                                       "#Mean loss", "#Worst run", NULL};
	struct text text = {0};

	html_table_begin(page, headings);
	for (int limit = 0; limit < COUNT_OF(limits_pct); limit++) {
		const struct grid_point *best = NULL;

		for (int i = 0; i < aggregate->count && lost_pct(ranked[i]) < limits_pct[limit]; i++)
			if (!best || ranked[i]->settings[AXIS_VEHICLES] < best->settings[AXIS_VEHICLES])
				best = ranked[i];
		markup(page, "<tr><td>%g%%</td>", limits_pct[limit]);
		if (!best) {
			fputs("<td colspan=\"3\">none was enough</td></tr>\n", page);
			continue;
		}
		describe(aggregate, best, AXIS_VEHICLES, &text);
		markup(page, "<td><b>%g vehicle%s</b>%s%s</td>", best->settings[AXIS_VEHICLES],
		       plural(best->settings[AXIS_VEHICLES]), text.length ? ", with " : "",
		       text_string(&text));
		html_number_cell(page, format_share(lost_pct(best), 100).text);
		html_number_cell(page, format_share(best->measures[MEASURE_LOST_PCT].max, 100).text);
		fputs("</tr>\n", page);
	}
	html_table_end(page);
	text_free(&text);
}

static void write_points(FILE *page, const struct aggregate *aggregate,
                         const struct grid_point *const ranked[])
{
	static const enum measure measures[] = {MEASURE_LOST_PCT, MEASURE_LOST_RATE,
	                                        MEASURE_COLLECTED_RATE, MEASURE_LATE, MEASURE_CHARGES};
	static const char *const outcomes[] = {
	    "#runs",           "#lost (%)", "#lost (kB/h)", "#collected (kB/h)", "#overdue (node‑h)",
	    "#batteries used", NULL};
	const char *headings[AXIS_SEED + COUNT_OF(outcomes)];
	int settings = 0;

	for (enum axis axis = 0; axis < AXIS_SEED; axis++)
		if (aggregate->varies[axis])
			headings[settings++] = axis_quantities[axis].title;
	memcpy(headings + settings, outcomes, sizeof outcomes);
	fputs("<h2>The settings, least loss first</h2>\n", page);
	html_table_begin(page, headings);
	for (int row = 0; row < aggregate->count && row < MOST_SETTINGS; row++) {
		fputs("<tr>", page);
		for (enum axis axis = 0; axis < AXIS_SEED; axis++)
			if (aggregate->varies[axis])
				markup(page, "<td class=\"t\">%s</td>",
				       axis_format(axis, ranked[row]->settings[axis]).text);
		html_number_cell(page, format_figure(ranked[row]->runs).text);
		for (int i = 0; i < COUNT_OF(measures); i++) {
			const struct spread *spread = &ranked[row]->measures[measures[i]];

			markup(page, "<td class=\"n\">%s", format_figure(spread->mean).text);
			if (ranked[row]->runs > 1)
				markup(page, " <small>± %s</small>", format_figure(spread->sd).text);
			fputs("</td>", page);
		}
		fputs("</tr>\n", page);
	}
	html_table_end(page);
	fputs("<p class=\"aside\">Means over seeds and scenarios, with the standard deviation. "
	      "Lost is what overflowed, without what went down with a vehicle.",
	      page);
	if (aggregate->count > MOST_SETTINGS)
		markup(page, " These are the best %d of %d.", MOST_SETTINGS, aggregate->count);
	fputs("</p>\n", page);
}

static void write_length(FILE *page, const struct aggregate *aggregate)
{
	double least_h = INFINITY, most_h = 0;

	for (int i = 0; i < aggregate->count; i++) {
		least_h = fmin(least_h, aggregate->points[i].measures[MEASURE_DURATION].min);
		most_h = fmax(most_h, aggregate->points[i].measures[MEASURE_DURATION].max);
	}
	markup(page, " of %s", format_hours(least_h).text);
	if (strcmp(format_hours(least_h).text, format_hours(most_h).text) != 0)
		markup(page, " to %s", format_hours(most_h).text);
}

/* An effort or docks of 0 stand for no one number. */
static bool is_worth_stating(const struct aggregate *aggregate, enum axis axis)
{
	bool heeded = false;

	if ((axis == AXIS_EFFORT || axis == AXIS_DOCKS) && aggregate->points[0].settings[axis] == 0)
		return false;
	for (int i = 0; i < aggregate->count; i++)
		heeded |= policy_heeds((enum policy)aggregate->points[i].settings[AXIS_POLICY], axis);
	return heeded;
}

static void write_heading(FILE *page, const struct results *sweep,
                          const struct aggregate *aggregate)
{
	const char *name = NULL;
	bool several = false;

	for (int i = 0; i < sweep->case_count; i++) {
		if (sweep->cases[i] && !name)
			name = sweep->cases[i]->scenario;
		several |= sweep->cases[i] && strcmp(name, sweep->cases[i]->scenario) != 0;
	}
	markup(page, "<h1>A sweep of %s%s</h1>\n<p class=\"aside\">%s simulated mission%s", name,
	       several ? " and other scenarios" : "", format_figure(sweep->done_count).text,
	       plural(sweep->done_count));
	write_length(page, aggregate);
	for (enum axis axis = 0; axis < AXIS_SEED; axis++)
		if (!aggregate->varies[axis] && is_worth_stating(aggregate, axis))
			markup(page, "; %s %s", axis_quantities[axis].title,
			       axis_format(axis, aggregate->points[0].settings[axis]).text);
	fputs(".</p>\n", page);
	if (sweep->done_count < sweep->case_count)
		markup(page,
		       "<p class=\"warning\"><b>The sweep is unfinished:</b> %d of its %d cases are "
		       "missing.</p>\n",
		       sweep->case_count - sweep->done_count, sweep->case_count);
}

static void write_best(FILE *page, const struct aggregate *aggregate,
                       const struct grid_point *const ranked[])
{
	struct text text = {0};

	describe(aggregate, ranked[0], AXIS_SEED, &text);
	if (aggregate->count == 1)
		markup(page, "<p class=\"verdict\"><b>%s of the data was lost</b>, on average.</p>\n",
		       format_share(lost_pct(ranked[0]), 100).text);
	else
		markup(
		    page,
		    "<p class=\"verdict\"><b>The least loss was %s of the data</b>, with %s. The worst of "
		    "the %s settings lost %s.</p>\n",
		    format_share(lost_pct(ranked[0]), 100).text, text_string(&text),
		    format_figure(aggregate->count).text,
		    format_share(lost_pct(ranked[aggregate->count - 1]), 100).text);
	text_free(&text);
}

void write_sweep(FILE *page, const struct results *sweep)
{
	struct aggregate aggregate = aggregate_results(sweep);
	const struct grid_point **ranked = NEW_ARRAY(const struct grid_point *, aggregate.count);
	int varying = 0;

	for (enum axis axis = 0; axis < AXIS_SEED; axis++)
		varying += aggregate.varies[axis];
	for (int i = 0; i < aggregate.count; i++)
		ranked[i] = &aggregate.points[i];
	qsort(ranked, aggregate.count, sizeof *ranked, compare_outcomes);

	fputs("<article>\n", page);
	write_heading(page, sweep, &aggregate);
	write_best(page, &aggregate, ranked);
	if (aggregate.varies[AXIS_VEHICLES])
		write_smallest_fleets(page, &aggregate, ranked);
	for (enum axis axis = 0; axis < AXIS_SEED; axis++) {
		/* The curves of any other figure already set the policies side by side. */
		if (!aggregate.varies[axis] || (axis == AXIS_POLICY && varying > 1))
			continue;
		struct family family = gather_family(&aggregate, ranked, axis);
		write_family(page, &family);
	}
	write_points(page, &aggregate, ranked);
	fputs("</article>\n", page);
	free(ranked);
	aggregate_free(&aggregate);
}
