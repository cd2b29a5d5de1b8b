#ifndef SHOAL_REPORT_PAGE_HTML_H
#define SHOAL_REPORT_PAGE_HTML_H

#include "shoal/base/plural.h"
#include "shoal/base/units.h"
#include "shoal/report/escape.h"

/* The page's frame, its style, and the pieces that all its sections share. */

/* Okabe and Ito's colours, which people with any kind of colour vision tell apart. */
#define BLUE "#0072b2"
#define VERMILION "#d55e00"
#define GREEN "#009e73"
#define ORANGE "#e69f00"
#define PURPLE "#cc79a7"
#define SKY "#56b4e9"
#define INK "#1c2630"
#define GREY "#7b8794"

enum {
	PENS = 8
};

/* Each of the first PENS has its own colour and its own dashes, for print in black and white. */
struct pen {
	const char *colour, *dashes;
};

struct pen pen_at(int index);

void html_begin(FILE *page, const char *title);
void html_end(FILE *page);

/* A figure is a title, a legend's keys, the drawing, and a caption. */
void figure_begin(FILE *page, const char *title, bool half_width);
void figure_end(FILE *page, const char *caption);
void key_area(FILE *page, const char *colour, const char *text);
void key_line(FILE *page, struct pen pen, const char *text);

/* `headings` ends in NULL. One that begins with '#' is over numbers. */
void html_table_begin(FILE *page, const char *const headings[]);
void html_table_end(FILE *page);
void html_number_cell(FILE *page, const char *text);
void html_time_cell(FILE *page, double time_h);

void html_card(FILE *page, const char *value, const char *meaning, bool trouble);

struct label format_figure(double value); /* three digits or more: 0.0123, 12.3, 12,345 */
struct label format_share(double part, double whole); /* 5.5%, <0.01% */
struct label format_hours(double hours);              /* 45 min, 12.3 h */

/* A name cut to so many columns, with an ellipsis. */
struct short_name {
	char text[256];
	int columns;
};

struct short_name shorten(const char *name, int columns);

#endif
