#ifndef SHOAL_CONSOLE_PLOT_H
#define SHOAL_CONSOLE_PLOT_H

#include "shoal/console/pen.h"

/* Lines in braille dots, or in punctuation on an ASCII terminal. Dots are about square. */

enum {
	DOTS_ACROSS = 2,
	DOTS_DOWN = 4,
};

/* In dots, from the top left. */
struct dot {
	double x, y;
};

struct plot {
	struct area area;
	struct plot_cell *cells;
};

struct plot plot_new(struct area area);
void plot_free(struct plot *plot);

/* Sets every `spacing`th dot. A cell takes the style of the last line through it. */
void plot_join(struct plot *plot, struct dot from, struct dot to, enum style style, int spacing);

/* Writes text from the cell of a dot, moved by `shift` cells, if all of it fits on cells that
 * have no text yet. Lines keep out of its way. */
bool plot_text(struct plot *plot, struct dot at, int shift, enum style style, const char *text);

void plot_draw_lines(const struct plot *plot);

#endif
