#include "shoal/report/page/plot.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

enum {
	TOP_MARGIN = 10,
	BOTTOM_MARGIN = 38,
	MOST_TICKS = 40,
};

static double round_step(double rough)
{
	const double power = pow(10, floor(log10(rough))), leading = rough / power;

	return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

struct scale scale_between(double least, double most, int ticks, const char *title)
{
	struct scale scale = {.least = least, .most = most > least ? most : least + 1};

	scale.step = round_step((scale.most - least) / ticks);
	STRING_COPY(scale.title, title);
	return scale;
}

struct scale scale_from_zero(double most, int ticks, const char *title)
{
	struct scale scale = scale_between(0, most > 1e-6 ? most : 1, ticks, title);

	scale.most = scale.step * ceil(scale.most / scale.step - 1e-9);
	return scale;
}

struct scale scale_of_time(double end_h, int ticks)
{
	struct scale scale = scale_between(0, end_h, ticks, "mission time (h)");
	const double rough_h = end_h / ticks;

	if (rough_h > 12)
		scale.step = 24 * round_step(fmax(1, rough_h / 24));
	else if (rough_h > 2)
		scale.step = rough_h > 6 ? 12 : rough_h > 3 ? 6 : 3;
	return scale;
}

struct scale scale_of_data(double most_kbytes, int ticks, const char *title, double *unit_kbytes)
{
	static const char *const units[] = {"kB", "MB", "GB", "TB", "PB"};
	const int unit = (int)fmin(fmax(floor(log10(most_kbytes) / 3), 0), COUNT_OF(units) - 1);

	*unit_kbytes = pow(1000, unit);
	struct scale scale = scale_from_zero(most_kbytes / *unit_kbytes, ticks, "");
	STRING_FORMAT(scale.title, "%s (%s)", title, units[unit]);
	return scale;
}

static double share_of(const struct scale *scale, double value)
{
	return scale->logarithmic ? log(value / scale->least) / log(scale->most / scale->least)
	                          : (value - scale->least) / (scale->most - scale->least);
}

double plot_x(const struct plot *plot, double value)
{
	return plot->left + (plot->right - plot->left) * share_of(&plot->x, value);
}

double plot_y(const struct plot *plot, double value)
{
	return plot->bottom - (plot->bottom - plot->top) * share_of(&plot->y, value);
}

/* NAN past the last. A logarithmic scale's step is in powers of ten. */
static double tick_at(const struct scale *scale, int index)
{
	const double least = scale->logarithmic ? log10(scale->least) : scale->least;
	const double tick = (ceil(least / scale->step - 1e-9) + index) * scale->step + 0.0;
	const double value = scale->logarithmic ? pow(10, tick) : tick;

	return scale->step > 0 && index < MOST_TICKS && share_of(scale, value) < 1 + 1e-9 ? value : NAN;
}

static struct label tick_label(const struct scale *scale, double tick)
{
	struct label label;

	if (scale->words)
		STRING_COPY(label.text, scale->words[lround(tick)]);
	else if (fabs(tick) >= 1000 && fabs(tick) < 1e7 && scale->step >= 1)
		label = format_figure(tick);
	else
		STRING_FORMAT(label.text, "%.7g", tick);
	return label;
}

static void rule_axes(const struct plot *plot)
{
	FILE *page = plot->page;

	for (int i = 0; !isnan(tick_at(&plot->x, i)); i++) {
		const double tick = tick_at(&plot->x, i), x = plot_x(plot, tick);

		markup(page, "<path class=\"grid\" d=\"M%.1f %gV%g\"/>", x, plot->top, plot->bottom + 4);
		markup(page, "<text class=\"mid\" x=\"%.1f\" y=\"%g\">%s</text>\n", x, plot->bottom + 16,
		       tick_label(&plot->x, tick).text);
	}
	for (int i = 0; !isnan(tick_at(&plot->y, i)); i++) {
		const double tick = tick_at(&plot->y, i), y = plot_y(plot, tick);

		markup(page, "<path class=\"grid\" d=\"M%g %.1fH%g\"/>", plot->left - 4, y, plot->right);
		markup(page, "<text class=\"end\" x=\"%g\" y=\"%.1f\">%s</text>\n", plot->left - 7, y + 4,
		       tick_label(&plot->y, tick).text);
	}
	markup(page, "<path class=\"axis\" d=\"M%g %gV%gH%g\"/>", plot->left, plot->top, plot->bottom,
	       plot->right);
	markup(page, "<text class=\"mid\" x=\"%g\" y=\"%g\">%s</text>", (plot->left + plot->right) / 2,
	       plot->bottom + 33, plot->x.title);
	markup(page, "<text class=\"mid\" transform=\"translate(11 %g) rotate(-90)\">%s</text>\n",
	       (plot->top + plot->bottom) / 2, plot->y.title);
}

struct plot plot_begin(FILE *page, const char *description, double width, double area_height,
                       double label_width, struct scale x, struct scale y)
{
	const struct plot plot = {
	    page, x, y, label_width, width - RIGHT_MARGIN, TOP_MARGIN, TOP_MARGIN + area_height,
	};

	markup(page, "<svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %g %g\">\n", description, width,
	       plot.bottom + BOTTOM_MARGIN);
	rule_axes(&plot);
	return plot;
}

void plot_end(const struct plot *plot)
{
	fputs("</svg>\n", plot->page);
}

void plot_line(const struct plot *plot, const struct point points[], int count, struct pen pen)
{
	markup(plot->page,
	       "<path class=\"line\" stroke=\"%s\" stroke-width=\"1.8\" stroke-dasharray=\"%s\" d=\"",
	       pen.colour, pen.dashes);
	for (int i = 0; i < count; i++)
		if (!isnan(points[i].y))
			markup(plot->page, "%s%.1f %.1f", i > 0 && !isnan(points[i - 1].y) ? " " : "M",
			       plot_x(plot, points[i].x), plot_y(plot, points[i].y));
	fputs("\"/>\n", plot->page);
}

void plot_mark(const struct plot *plot, double x, const char *text)
{
	const double at = plot_x(plot, x);
	const bool near_end = at + COLUMN_WIDTH * (double)strlen(text) > plot->right;

	markup(plot->page, "<path class=\"axis\" stroke-dasharray=\"3 3\" d=\"M%.1f %gV%g\"/>", at,
	       plot->top, plot->bottom);
	markup(plot->page, "<text class=\"halo%s\" x=\"%.1f\" y=\"%g\">%s</text>\n",
	       near_end ? " end" : "", at + (near_end ? -4 : 4), plot->top + 11, text);
}

void plot_row_label(const struct plot *plot, double y, const char *name)
{
	const struct short_name shown = shorten(name, NAME_COLUMNS);

	markup(plot->page, "<text class=\"end\" x=\"%g\" y=\"%.1f\">%s", plot->left - 6, y + 4,
	       shown.text);
	if (strcmp(shown.text, name) != 0)
		markup(plot->page, "<title>%s</title>", name);
	fputs("</text>\n", plot->page);
}

double plot_label_width(const char *name)
{
	return ceil(shorten(name, NAME_COLUMNS).columns * COLUMN_WIDTH) + 14;
}

int shown_rows(int count)
{
	return count < MOST_ROWS ? count : MOST_ROWS;
}

int rank_in_row(int row, int count)
{
	if (count <= MOST_ROWS || row < LEADING_ROWS)
		return row;
	return LEADING_ROWS - 1 +
	       (row - LEADING_ROWS + 1) * (count - LEADING_ROWS) / (MOST_ROWS - LEADING_ROWS);
}

void describe_ranking(struct text *caption, int count, const char *by)
{
	text_printf(caption, "Ranked by %s.", by);
	if (count > MOST_ROWS)
		text_printf(caption,
		            " Of %s, these are the first %d, and %d more at even steps down to the last.",
		            format_figure(count).text, LEADING_ROWS, MOST_ROWS - LEADING_ROWS);
}

void boxes_begin(FILE *page, const char *colour)
{
	markup(page, "<path fill=\"%s\" d=\"", colour);
}

void boxes_add(FILE *page, double x, double y, double width, double height)
{
	const double tenths = round((x + width) * 10) - round(x * 10);

	if (tenths > 0 && height >= 0.05)
		markup(page, "M%g %gh%gv%gh%gz", round(x * 10) / 10, round(y * 10) / 10, tenths / 10,
		       round(height * 10) / 10, -tenths / 10);
}

void boxes_end(FILE *page)
{
	fputs("\"/>\n", page);
}
