#include "shoal/scenario/stations/pieces.h"

#include "shoal/base/decode.h"
#include "shoal/base/memory.h"
#include "shoal/base/words.h"
#include "shoal/scenario/stations/angle.h"
#include "shoal/scenario/stations/cell.h"

#include <string.h>

enum {
	MOST_ANGLE_PIECES = 4,
	MOST_PIECES_SEARCHED = 24,
	LONGEST_ALIGNED_LINE = 400,
};

void pieces_clear(struct pieces *pieces)
{
	text_truncate(&pieces->text, 0);
	pieces->count = 0;
}

/* The last place takes all that is past the limit, for the sheet to refuse unless it is blank. */
static void add_span(struct pieces *pieces, size_t start, size_t end)
{
	if (pieces->count == COUNT_OF(pieces->items)) {
		pieces->items[pieces->count - 1].end = end;
		return;
	}
	pieces->items[pieces->count] = (struct piece){start, end, pieces->count};
	pieces->count++;
}

void pieces_add(struct pieces *pieces, const char *cell, size_t length)
{
	const size_t start = pieces->text.length;

	text_add(&pieces->text, cell, length);
	text_add(&pieces->text, " ", 1);
	add_span(pieces, start, start + length);
}

/* Returns the end of the blanks at `at`, and counts them; a tab counts as two. */
static const char *skip_blanks(const char *at, int *count)
{
	uint32_t code_point = 0;

	*count = 0;
	for (size_t size; (size = utf8_next(at, 4, &code_point)) && code_point_is_space(code_point);) {
		*count += code_point == '\t' ? 2 : 1;
		at += size;
	}
	return at;
}

void pieces_cut(struct pieces *pieces, const char *line, size_t length, int least_gap)
{
	int gap;

	pieces_clear(pieces);
	text_add(&pieces->text, line, length);
	line = pieces->text.bytes;
	for (const char *at = skip_blanks(line, &gap);
	     *at && pieces->count < COUNT_OF(pieces->items);) {
		const char *start = at, *closing = *at == '"' ? strchr(at + 1, '"') : NULL, *end;

		at = closing ? closing : at;
		do {
			end = at + 1;
			at = skip_blanks(end, &gap);
		} while (*at && gap < least_gap);

		const bool quoted = closing == end - 1;
		add_span(pieces, start + quoted - line, end - quoted - line);
	}
}

static void renumber(struct pieces *pieces)
{
	for (int i = 0; i < pieces->count; i++)
		pieces->items[i].column = i;
}

static void drop(struct pieces *pieces, int first, int count)
{
	pieces->count -= count;
	memmove(&pieces->items[first], &pieces->items[first + count],
	        (pieces->count - first) * sizeof pieces->items[0]);
	renumber(pieces);
}

static void join(struct pieces *pieces, int first, int count)
{
	pieces->items[first].end = pieces->items[first + count - 1].end;
	drop(pieces, first + 1, count - 1);
}

void pieces_tidy_header(struct pieces *pieces)
{
	const char *text = text_string(&pieces->text);

	while (pieces->count > 1) {
		const struct piece *first = &pieces->items[0];
		const size_t length = first->end - first->start;

		if (length == 0 ||
		    (strspn(text + first->start, "#%/!") < length && text[first->end - 1] != ':'))
			break;
		drop(pieces, 0, 1);
	}
	for (int i = 1; i < pieces->count;) {
		const struct piece *before = &pieces->items[i - 1];
		const size_t length = before->end - before->start;
		const bool still_open =
		    memchr(text + before->start, '(', length) && !memchr(text + before->start, ')', length);

		if (still_open || text[pieces->items[i].start] == '(' ||
		    text[pieces->items[i].start] == '[')
			join(pieces, i - 1, 2);
		else
			i++;
	}
}

static bool is_among(const struct pieces *pieces, int index, const char *const words[])
{
	const struct piece *piece = &pieces->items[index];
	char word[16];

	STRING_FORMAT(word, "%.*s", (int)(piece->end - piece->start),
	              pieces->text.bytes + piece->start);
	return words_find(words, word) >= 0;
}

void pieces_join_headings(struct pieces *pieces)
{
	static const char *const leading[] = {"water",  "bottom",     "instrument", "sensor",
	                                      "deploy", "deployment", "recovery",   "start",
	                                      "end",    NULL};
	static const char *const trailing[] = {"name", "id",  "code", "no", "no.", "number", "#",
	                                       "n",    "s",   "e",    "w",  "°n",  "°s",     "°e",
	                                       "°w",   "deg", "m",    "km", "ft",  NULL};

	for (int i = 1; i < pieces->count;) {
		if (is_among(pieces, i - 1, leading) || is_among(pieces, i, trailing))
			join(pieces, i - 1, 2);
		else
			i++;
	}
}

static bool parse_run(const struct pieces *pieces, int first, int count, struct angle *angle)
{
	const size_t start = pieces->items[first].start;
	const size_t length = pieces->items[first + count - 1].end - start;
	char run[sizeof(struct plain)];

	if (length >= sizeof run)
		return false;
	memcpy(run, pieces->text.bytes + start, length);
	run[length] = '\0';
	return angle_parse(run, angle);
}

/* Both coordinates have the same shape, and that tells where the first one starts. */
void pieces_join_angles(struct pieces *pieces)
{
	for (int size = MOST_ANGLE_PIECES; size >= 2; size--) {
		for (int i = 0; i + 2 * size <= pieces->count && i < MOST_PIECES_SEARCHED; i++) {
			struct angle first, second;

			if (parse_run(pieces, i, size, &first) && first.is_marked &&
			    parse_run(pieces, i + size, size, &second) && second.is_marked &&
			    first.parts == second.parts &&
			    (first.axis == AXIS_UNKNOWN ? second.axis == AXIS_UNKNOWN
			                                : second.axis == !first.axis)) {
				join(pieces, i + size, size);
				join(pieces, i, size);
				return;
			}
		}
	}
}

void pieces_join_bare_angles(struct pieces *pieces, int first, int width)
{
	for (int size = 3; size >= 2; size--) {
		struct angle lat, lon;

		if (pieces->count - 2 * (size - 1) == width && first + 2 * size <= pieces->count &&
		    parse_run(pieces, first, size, &lat) && parse_run(pieces, first + size, size, &lon) &&
		    !lat.is_marked && !lon.is_marked) {
			join(pieces, first + size, size);
			join(pieces, first, size);
		}
	}
}

void pieces_join_name(struct pieces *pieces, int position_column, int width)
{
	struct angle whole;

	if (position_column >= pieces->count)
		return;

	/* 56 can be the end of a name, and not a latitude, only in a row with pieces to spare. */
	const int spare = parse_run(pieces, position_column, 1, &whole) ? pieces->count - width
	                                                                : MOST_PIECES_SEARCHED;

	for (int extra = 0;
	     position_column > 0 && extra <= spare && position_column + extra + 1 < pieces->count;
	     extra++) {
		struct angle first, second;

		if (parse_run(pieces, position_column + extra, 1, &first) && first.is_fine &&
		    parse_run(pieces, position_column + extra + 1, 1, &second)) {
			join(pieces, position_column - 1, extra + 1);
			return;
		}
	}
}

void pieces_join_tail(struct pieces *pieces, int first)
{
	for (int i = first; i < pieces->count; i++) {
		if (!strchr("+-.0123456789", pieces->text.bytes[pieces->items[i].start])) {
			join(pieces, i, pieces->count - i);
			return;
		}
	}
}

/* The same span, counted in characters. */
static struct piece on_screen(const struct pieces *pieces, int index)
{
	struct piece span = pieces->items[index];

	for (size_t at = 0; at < pieces->items[index].end; at++) {
		const bool continues = (pieces->text.bytes[at] & 0xc0) == 0x80;

		span.start -= continues && at < pieces->items[index].start;
		span.end -= continues;
	}
	return span;
}

bool pieces_place_under(struct pieces *pieces, const struct pieces *header)
{
	int column = 0;

	if (header->text.length + pieces->text.length > 2 * LONGEST_ALIGNED_LINE ||
	    strchr(text_string(&pieces->text), '\t'))
		return false;
	for (int i = 0; i < pieces->count; i++, column++) {
		const struct piece span = on_screen(pieces, i);

		while (column < header->count && on_screen(header, column).end <= span.start)
			column++;
		if (column >= header->count || on_screen(header, column).start >= span.end ||
		    (column + 1 < header->count && on_screen(header, column + 1).start < span.end)) {
			renumber(pieces);
			return false;
		}
		pieces->items[i].column = column;
	}
	return true;
}

bool pieces_store(const struct pieces *pieces, int line, struct sheet *sheet, struct error *error)
{
	const char *text = text_string(&pieces->text);
	int blanks;

	if (*skip_blanks(text, &blanks) == '\0')
		return true;
	if (!sheet_add_row(sheet, line, error))
		return false;
	for (const struct piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++)
		if (!sheet_set(sheet, piece->column, text + piece->start, piece->end - piece->start, error))
			return false;
	return true;
}
