#include "shoal/console/plot.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"

#include <math.h>

#define BRAILLE_BLANK 0x2800

struct plot_cell {
	unsigned char dots; /* as in a braille character */
	bool has_text;
	enum style style;
};

static const unsigned char dot_bits[DOTS_DOWN][DOTS_ACROSS] = {
    {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};

struct plot plot_new(struct area area)
{
	return (struct plot){area, NEW_ARRAY(struct plot_cell, area.width * area.height)};
}

void plot_free(struct plot *plot)
{
	free(plot->cells);
}

/* NULL outside the plot. */
static struct plot_cell *cell_at(const struct plot *plot, struct dot dot)
{
	const double column = dot.x / DOTS_ACROSS, row = dot.y / DOTS_DOWN;

	if (column >= 0 && column < plot->area.width && row >= 0 && row < plot->area.height)
		return &plot->cells[(int)row * plot->area.width + (int)column];
	return NULL;
}

/* Narrows the steps of a line to those that lie between 0 and `size` on one axis. */
static void clip(double start, double stride, double size, double *first, double *last)
{
	if (stride != 0) {
		*first = fmax(*first, fmin(-start / stride, (size - start) / stride));
		*last = fmin(*last, fmax(-start / stride, (size - start) / stride));
	}
}

void plot_join(struct plot *plot, struct dot from, struct dot to, enum style style, int spacing)
{
	const double steps = fmax(1, ceil(fmax(fabs(to.x - from.x), fabs(to.y - from.y))));
	const struct dot stride = {(to.x - from.x) / steps, (to.y - from.y) / steps};
	double first = 0, last = steps;

	clip(from.x, stride.x, plot->area.width * DOTS_ACROSS, &first, &last);
	clip(from.y, stride.y, plot->area.height * DOTS_DOWN, &first, &last);
	if (!(first <= last && last < INT32_MAX))
		return;
	for (long step = (long)first / spacing * spacing; step <= (long)last; step += spacing) {
		const struct dot dot = {from.x + stride.x * (double)step, from.y + stride.y * (double)step};
		struct plot_cell *cell = cell_at(plot, dot);

		if (cell) {
			cell->dots |= dot_bits[(int)dot.y % DOTS_DOWN][(int)dot.x % DOTS_ACROSS];
			cell->style = style;
		}
	}
}

bool plot_text(struct plot *plot, struct dot at, int shift, enum style style, const char *text)
{
	at.x += shift * DOTS_ACROSS;
	struct plot_cell *first = cell_at(plot, at);
	if (!first || first->has_text)
		return false;

	const int cells = text_cells(text), column = (int)at.x / DOTS_ACROSS;
	for (int i = 0; i < cells; i++)
		if (column + i >= plot->area.width || first[i].has_text)
			return false;
	for (int i = 0; i < cells; i++)
		first[i].has_text = true;

	struct pen pen = pen_on(plot->area, (int)at.y / DOTS_DOWN);
	pen_skip(&pen, column);
	pen_text(&pen, style, text);
	return true;
}

static const char *punctuation(unsigned dots)
{
	const bool high = dots & 0x09, middle = dots & 0x36, low = dots & 0xc0;

	return high && low ? ":" : middle ? "-" : high ? "'" : ".";
}

void plot_draw_lines(const struct plot *plot)
{
	struct text braille = {0};

	for (int i = 0; i < plot->area.width * plot->area.height; i++) {
		const struct plot_cell *cell = &plot->cells[i];
		struct pen pen = pen_on(plot->area, i / plot->area.width);

		if (!cell->dots || cell->has_text)
			continue;
		text_truncate(&braille, 0);
		text_add_code_point(&braille, BRAILLE_BLANK + cell->dots);
		pen_skip(&pen, i % plot->area.width);
		pen_text(&pen, cell->style, screen_is_ascii() ? punctuation(cell->dots) : braille.bytes);
	}
	text_free(&braille);
}
