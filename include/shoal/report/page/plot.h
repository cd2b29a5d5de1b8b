#ifndef SHOAL_REPORT_PAGE_PLOT_H
#define SHOAL_REPORT_PAGE_PLOT_H

#include "shoal/report/page/html.h"

/* Axes and lines in SVG. Lengths are in pixels of a page at its full width. */

enum {
	WHOLE_WIDTH = 880,
	HALF_WIDTH = 431,
	AXIS_WIDTH = 54, /* for the numbers and the title of an upright axis */
	RIGHT_MARGIN = 24,
	NAME_COLUMNS = 20,
	MOST_ROWS = 60,
	LEADING_ROWS = 20,
};

#define COLUMN_WIDTH 6.9 /* of a label's character, at most; a wide one takes two */

struct scale {
	double least, most;
	double step; /* between ticks; 0 for none */
	bool logarithmic;
	const char *const *words; /* the ticks' labels, if they are not numbers */
	char title[64];
};

/* With round ticks, about so many. */
struct scale scale_between(double least, double most, int ticks, const char *title);
struct scale scale_from_zero(double most, int ticks, const char *title); /* ends on a tick */
struct scale scale_of_time(double end_h, int ticks);

/* From zero, in kB, MB or more. A value in kB is divided by `unit_kbytes` to be plotted. */
struct scale scale_of_data(double most_kbytes, int ticks, const char *title, double *unit_kbytes);

struct plot {
	FILE *page;
	struct scale x, y;
	double left, right, top, bottom; /* the edges of the plotting area */
};

/* Opens the drawing and rules its axes. `label_width` is the room left of the plotting area. */
struct plot plot_begin(FILE *page, const char *description, double width, double area_height,
                       double label_width, struct scale x, struct scale y);
void plot_end(const struct plot *plot);

double plot_x(const struct plot *plot, double value);
double plot_y(const struct plot *plot, double value);

struct point {
	double x, y;
};

/* A point whose y is NAN breaks the line. */
void plot_line(const struct plot *plot, const struct point points[], int count, struct pen pen);

/* A dashed upright with a word beside it. */
void plot_mark(const struct plot *plot, double x, const char *text);

/* The name of a row whose middle is at `y` pixels, left of the plotting area. */
void plot_row_label(const struct plot *plot, double y, const char *name);
double plot_label_width(const char *name);

/* A figure shows at most MOST_ROWS of a ranking of `count`: the LEADING_ROWS first, and the rest at
 * even steps down to the last. */
int shown_rows(int count);
int rank_in_row(int row, int count);
void describe_ranking(struct text *caption, int count, const char *by);

/* Many rectangles of one colour make one path, which keeps the page small. */
void boxes_begin(FILE *page, const char *colour);
void boxes_add(FILE *page, double x, double y, double width, double height);
void boxes_end(FILE *page);

#endif
