#include "shoal/console/view.h"

static int time_cells(const struct scene *scene)
{
	return text_cells(scene_time(scene, scene->now_h).text) + 2;
}

static int rows_of(const struct log_line *line, int width)
{
	return pen_paragraph((struct area){.width = width}, 0, line->style, line->text);
}

/* The most that the log can be scrolled, once its oldest line is known. */
static int scroll_limit(const struct logbook *book, struct area text)
{
	int first = book->count;

	for (int rows = 0; first > 0; first--) {
		rows += rows_of(&book->lines[first - 1], text.width);
		if (rows > text.height)
			break;
	}
	return clamp(first, 0, book->count - 1);
}

/* The newest line is at the bottom, unless there are too few to fill the area. */
static void draw_lines(const struct logbook *book, const struct scene *scene, struct area times,
                       struct area text)
{
	int row = 0;

	for (int i = book->scrolled; i < book->count && row < text.height; i++)
		row += book->brief ? 1 : rows_of(&book->lines[i], text.width);
	row = clamp(row, 0, text.height);
	for (int i = book->scrolled; i < book->count && row > 0; i++) {
		const struct log_line *line = &book->lines[i];

		row -= book->brief ? 1 : rows_of(line, text.width);
		struct pen time = pen_on(times, row), pen = pen_on(text, row);
		pen_text(&time, STYLE_MUTED, scene_time(scene, line->time_h).text);
		if (book->brief)
			pen_text(&pen, line->style, line->text);
		else
			pen_paragraph(text, row, line->style, line->text);
	}
}

static void draw_book(struct console *console, const struct scene *scene, struct logbook *book,
                      struct area area)
{
	const struct area heading = area_take_top(&area, 1);
	const struct area times = area_take_left(&area, time_cells(scene));
	const bool done = logbook_read(book, console->feed.recording, area.height);
	const char *remark = "";

	book->page_rows = area.height;
	if (book->from == 0 && book->scrolled > 0)
		book->scrolled = clamp(book->scrolled, 0, scroll_limit(book, area));
	if (!done)
		remark = "reading…";
	else if (book->count == 0 && *book->search)
		remark = "nothing matches";
	else if (book->scrolled > 0 || book->return_count > 0)
		remark = "newer lines below";
	console->redraw |= !done;
	pen_heading(heading, "LOG", remark);
	draw_lines(book, scene, times, area);
}

void log_draw_digest(struct console *console, const struct scene *scene, struct area area)
{
	draw_book(console, scene, &console->recent, area);
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	draw_book(console, scene, &console->log, area);
}

static bool act(struct console *console, const struct scene *scene, enum action action)
{
	const int rows = action_rows(action, console->log.page_rows);

	(void)scene;
	if (action == ACTION_LAST)
		logbook_clear(&console->log);
	else
		console->log.scrolled = clamp(console->log.scrolled - rows, -ALL_ROWS, ALL_ROWS);
	return rows != 0;
}

static void find(struct console *console, const struct scene *scene, const char *text)
{
	(void)scene;
	logbook_search(&console->log, text);
}

const struct view log_view = {
    .name = "Log",
    .draw = draw,
    .act = act,
    .find = find,
    .hints = {{ACTION_UP, "scroll"}, {ACTION_FIND, "find"}, {ACTION_LAST, "newest"}},
};
