#include "shoal/console/pen.h"

#include "shoal/base/memory.h"
#include "shoal/base/text.h"

#include <curses.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>
#include <wchar.h>

enum {
	LONGEST_LINE = 2048,
	NAME_TAIL_CELLS = 5,
};

/* Every symbol that the console draws, above its stand-in. */
static const wchar_t symbols[] = L"─━│█·…○◔◑◕●■▲▼►◄◆↑↓←→›";
static const char stand_ins[] = "-=|#.~oceO@#^v><*^v<>>";

static attr_t attributes[STYLE_COUNT];

void pen_set_palette(const struct palette *palette)
{
	const char *no_colour = getenv("NO_COLOR");
	const bool coloured = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
	                      use_default_colors() == OK;
	/* With direct colour, a number above the basic eight is an RGB value. */
	const int listed = COLORS > LAST_COLOUR + 1 ? 8 : COLORS;

	for (enum style style = 0; style < STYLE_COUNT; style++) {
		const struct look *look = &palette->looks[style];
		const int colour = look->colour < listed ? look->colour : look->basic_colour;

		attributes[style] = (look->bold ? A_BOLD : 0) | (look->dim ? A_DIM : 0) |
		                    (look->underline ? A_UNDERLINE : 0) | (look->reverse ? A_REVERSE : 0);
		if (coloured && colour != DEFAULT_COLOUR &&
		    init_pair((short)(style + 1), (short)colour, -1) == OK)
			attributes[style] |= COLOR_PAIR(style + 1);
	}
}

/* Text as it will be shown. */
struct glyphs {
	wchar_t characters[LONGEST_LINE];
	int count, cells;
};

static wchar_t showable(wchar_t character)
{
	const wchar_t *symbol = screen_is_ascii() ? wcschr(symbols, character) : NULL;

	if (symbol)
		return (unsigned char)stand_ins[symbol - symbols];
	return wcwidth(character) < 0 ? L'?' : character;
}

static void shape(const char *text, struct glyphs *glyphs)
{
	struct text safe = {0};

	text_add_safe(&safe, text);
	glyphs->count = glyphs->cells = 0;
	for (size_t at = 0; at < safe.length && glyphs->count < LONGEST_LINE;) {
		uint32_t code_point = '?';

		at += utf8_next(safe.bytes + at, safe.length - at, &code_point);
		const wchar_t character = showable((wchar_t)code_point);
		/* A combining mark with nothing before it would join the neighbouring column. */
		if (glyphs->count > 0 || wcwidth(character) > 0) {
			glyphs->characters[glyphs->count++] = character;
			glyphs->cells += wcwidth(character);
		}
	}
	text_free(&safe);
}

int text_cells(const char *text)
{
	struct glyphs glyphs;

	shape(text, &glyphs);
	return glyphs.cells;
}

/* How many of the characters fit in the cells. */
static int fitting(const wchar_t characters[], int count, int cells)
{
	int taken = 0;

	while (taken < count && (cells -= wcwidth(characters[taken])) >= 0)
		taken++;
	return taken;
}

static void put(struct pen *pen, enum style style, const wchar_t characters[], int count)
{
	if (count <= 0 || pen_room(pen) == 0)
		return;
	attrset(attributes[style] | (pen->reversed ? A_REVERSE : 0));
	mvaddnwstr(pen->y, pen->x, characters, count);
	pen->x += wcswidth(characters, count);
}

struct pen pen_on(struct area area, int row)
{
	const bool inside = row >= 0 && row < area.height;

	return (struct pen){.x = area.x, .y = area.y + row, .end = area.x + (inside ? area.width : 0)};
}

struct pen pen_take(struct pen *pen, int cells)
{
	struct pen part = *pen;

	pen_skip(pen, cells);
	part.end = pen->x;
	return part;
}

void pen_skip(struct pen *pen, int cells)
{
	pen->x += clamp(cells, 0, pen_room(pen));
}

/* Text that is too long loses its middle, all but `tail_cells` at its end. */
static void write_cut(struct pen *pen, enum style style, const char *text, int tail_cells)
{
	struct glyphs glyphs;

	if (pen_room(pen) == 0)
		return;
	shape(text, &glyphs);
	if (glyphs.cells <= pen_room(pen)) {
		put(pen, style, glyphs.characters, glyphs.count);
		return;
	}
	const wchar_t *characters = glyphs.characters, ellipsis = showable(L'…');
	int tail = glyphs.count;

	while (wcswidth(characters + tail - 1, glyphs.count - tail + 1) <= tail_cells)
		tail--;
	while (tail < glyphs.count && wcwidth(characters[tail]) == 0)
		tail++;
	const int head_cells = pen_room(pen) - 1 - wcswidth(characters + tail, glyphs.count - tail);
	put(pen, style, characters, fitting(characters, glyphs.count, head_cells));
	put(pen, style, &ellipsis, 1);
	put(pen, style, characters + tail, glyphs.count - tail);
	pen->x = pen->end;
}

void pen_text(struct pen *pen, enum style style, const char *text)
{
	write_cut(pen, style, text, 0);
}

void pen_name(struct pen *pen, enum style style, const char *name)
{
	write_cut(pen, style, name, clamp((pen_room(pen) - 1) / 2, 0, NAME_TAIL_CELLS));
}

void pen_printf(struct pen *pen, enum style style, const char *format, ...)
{
	char text[LONGEST_LINE];
	va_list values;

	va_start(values, format);
	vsnprintf(text, sizeof text, format, values);
	va_end(values);
	pen_text(pen, style, text);
}

void pen_figure(struct pen *pen, const char *before, const char *figure, const char *after)
{
	pen_text(pen, STYLE_MUTED, before);
	pen_text(pen, STYLE_PLAIN, figure);
	pen_text(pen, STYLE_MUTED, after);
}

void pen_right(struct pen *pen, enum style style, const char *format, ...)
{
	struct pen part = *pen;
	char text[LONGEST_LINE];
	va_list values;

	va_start(values, format);
	vsnprintf(text, sizeof text, format, values);
	va_end(values);
	pen_skip(&part, pen_room(pen) - text_cells(text));
	pen->end = part.x;
	pen_text(&part, style, text);
}

void pen_fill(struct pen *pen, enum style style, const char *symbol)
{
	struct glyphs glyphs;

	shape(symbol, &glyphs);
	while (glyphs.cells > 0 && pen_room(pen) >= glyphs.cells)
		put(pen, style, glyphs.characters, glyphs.count);
}

void pen_bar(struct pen *pen, enum style style, double share)
{
	static const char *const eighths[] = {"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
	const int steps = screen_is_ascii() ? 1 : COUNT_OF(eighths);
	const int length = (int)lround(fmin(fmax(share, 0), 1) * pen_room(pen) * steps);
	struct pen whole = pen_take(pen, length / steps);

	pen_fill(&whole, style, "█");
	pen_text(pen, style, eighths[length % steps]);
	pen_fill(pen, STYLE_MUTED, "·");
}

struct area pen_heading(struct area area, const char *title, const char *remark)
{
	struct pen pen = pen_on(area_take_top(&area, 1), 0);

	pen_text(&pen, STYLE_HEADING, title);
	pen_skip(&pen, 1);
	if (*remark && text_cells(remark) + 3 <= pen_room(&pen))
		pen_right(&pen, STYLE_MUTED, " %s", remark);
	pen_fill(&pen, STYLE_MUTED, "─");
	return area;
}

int pen_paragraph(struct area area, int row, enum style style, const char *text)
{
	struct glyphs glyphs;
	int rows = 0;

	shape(text, &glyphs);
	for (int at = 0; at < glyphs.count && area.width >= 2; rows++) {
		const wchar_t *rest = glyphs.characters + at;
		struct pen pen = pen_on(area, row + rows);
		int length = fitting(rest, glyphs.count - at, area.width), space = length;

		while (at + length < glyphs.count && space > 0 && rest[space] != L' ')
			space--;
		length = space > 0 ? space : length;
		put(&pen, style, rest, length);
		for (at += length; at < glyphs.count && glyphs.characters[at] == L' ';)
			at++;
	}
	return rows > 0 ? rows : 1;
}

struct area area_take_top(struct area *area, int rows)
{
	const struct area strip = {area->x, area->y, area->width, clamp(rows, 0, area->height)};

	area->y += strip.height;
	area->height -= strip.height;
	return strip;
}

struct area area_take_bottom(struct area *area, int rows)
{
	const int height = clamp(rows, 0, area->height);

	area->height -= height;
	return (struct area){area->x, area->y + area->height, area->width, height};
}

struct area area_take_left(struct area *area, int cells)
{
	const struct area strip = {area->x, area->y, clamp(cells, 0, area->width), area->height};

	area->x += strip.width;
	area->width -= strip.width;
	return strip;
}
