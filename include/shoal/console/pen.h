#ifndef SHOAL_CONSOLE_PEN_H
#define SHOAL_CONSOLE_PEN_H

#include "shoal/console/screen.h"

/* A pen writes along part of one row, and never outside it. All text reaches the terminal through
 * here: it is made safe, cut by display cells, and its symbols become ASCII where they must. */
struct pen {
	int x, y;
	int end; /* the first column that is not its own */
	bool reversed;
};

void pen_set_palette(const struct palette *palette);

/* A row outside the area gives a pen with no room. */
struct pen pen_on(struct area area, int row);

static inline int pen_room(const struct pen *pen)
{
	return pen->end > pen->x ? pen->end - pen->x : 0;
}

/* Splits off the next cells, as a pen of their own. */
struct pen pen_take(struct pen *pen, int cells);
void pen_skip(struct pen *pen, int cells);

void pen_text(struct pen *pen, enum style style, const char *text);
void pen_printf(struct pen *pen, enum style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* Long names often differ only in their ends, so this cuts the middle. */
void pen_name(struct pen *pen, enum style style, const char *name);

/* A figure between muted words. */
void pen_figure(struct pen *pen, const char *before, const char *figure, const char *after);

/* Writes against the far end, which then moves in. */
void pen_right(struct pen *pen, enum style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* These use up the pen. `share` is from 0 to 1. */
void pen_fill(struct pen *pen, enum style style, const char *symbol);
void pen_bar(struct pen *pen, enum style style, double share);

/* The top row of an area as a rule with a title, and the area that is left below it. */
struct area pen_heading(struct area area, const char *title, const char *remark);

/* Breaks text at spaces, draws the rows that fall in the area, and returns how many it takes. */
int pen_paragraph(struct area area, int row, enum style style, const char *text);

int text_cells(const char *text);

/* Each cuts a strip off an area and returns it. */
struct area area_take_top(struct area *area, int rows);
struct area area_take_bottom(struct area *area, int rows);
struct area area_take_left(struct area *area, int cells);

static inline int clamp(int value, int least, int most)
{
	return value > most ? (most > least ? most : least) : value < least ? least : value;
}

#endif
