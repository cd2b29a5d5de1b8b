#include "shoal/base/memory.h"
#include "shoal/console/view.h"

#include <string.h>

enum {
	KEY_CELLS = 10,
	COLUMN_CELLS = 40,
	MOST_COLUMNS = 4,
};

/* Whole sections fill each column in turn. With an empty area it only measures them. */
struct page {
	struct area area;
	int top;       /* the first row that is shown */
	int even_rows; /* a column that has this many is full */
	int column, row, tallest;
};

static struct pen next_line(struct page *page)
{
	struct pen pen = pen_on(page->area, page->row++ - page->top);

	page->tallest = clamp(page->row, page->tallest, ALL_ROWS);
	pen_skip(&pen, page->column * COLUMN_CELLS);
	return pen_take(&pen, COLUMN_CELLS - 2);
}

static void add_title(struct page *page, const char *title)
{
	if (page->row >= page->even_rows) {
		page->column++;
		page->row = 0;
	} else if (page->row > 0) {
		page->row++;
	}

	struct pen pen = next_line(page);
	pen_text(&pen, STYLE_HEADING, title);
}

static void add_entry(struct page *page, const char *term, const char *meaning)
{
	struct pen pen = next_line(page);
	struct pen left = pen_take(&pen, KEY_CELLS);

	pen_text(&left, STYLE_ASKING, term);
	pen_skip(&pen, 1);
	pen_text(&pen, STYLE_PLAIN, meaning);
}

static void add_scope(struct page *page, const struct console *console, enum scope scope)
{
	static const char *const titles[] = {"THE MISSION", "REPLAY", "KEYS", "VIEWS", "THE MAP"};
	const struct keymap *keymap = &console->preferences.keymap;
	const enum scope here = console->feed.client ? SCOPE_MISSION : SCOPE_REPLAY;

	add_title(page, titles[scope]);
	for (enum action action = 0; action < ACTION_COUNT; action++) {
		struct text keys = {0};

		for (const key_code *key = keymap->keys[action]; *key; key++)
			if (actions[action].scope == scope && keymap_find(keymap, here, *key) == action &&
			    (!keys.length || keys.length + strlen(key_label(*key).text) < KEY_CELLS))
				text_printf(&keys, "%s%s", keys.length ? " " : "", key_label(*key).text);
		if (keys.length > 0)
			add_entry(page, keys.bytes, actions[action].help);
		text_free(&keys);
	}
}

static void add_all(struct page *page, const struct console *console)
{
	static const char *const signs[][2] = {
	    {"*", "the recommendation"},
	    {"loses", "beyond the recommendation"},
	    {"~", "an estimate"},
	    {"›", "the stops planned next"},
	    {"i ! !!", "notice, warning, critical"},
	    {"◆ !", "timeline: override, alarm"},
	};

	add_scope(page, console, console->feed.client ? SCOPE_MISSION : SCOPE_REPLAY);
	add_scope(page, console, SCOPE_VIEWS);
	add_title(page, "SIGNS");
	for (int i = 0; i < COUNT_OF(signs); i++)
		add_entry(page, signs[i][0], signs[i][1]);
	add_scope(page, console, SCOPE_ANYWHERE);
	add_scope(page, console, SCOPE_MAP);
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	struct listing *listing = &console->listings[VIEW_HELP];
	const int columns = clamp((area.width + 2) / COLUMN_CELLS, 1, MOST_COLUMNS);
	struct page single = {.even_rows = ALL_ROWS};

	(void)scene;
	add_all(&single, console);
	struct page page = {.even_rows = (single.tallest + columns - 1) / columns};
	add_all(&page, console);
	const int rows = page.tallest;
	listing->page_rows = area.height - 1;
	listing->top = clamp(listing->top, 0, rows - listing->page_rows);
	area =
	    pen_heading(area, "HELP",
	                listing->top + listing->page_rows < rows ? "more below" : "man shoal-console");
	add_all(&(struct page){.area = area, .top = listing->top, .even_rows = page.even_rows},
	        console);
}

bool page_act(struct console *console, const struct scene *scene, enum action action)
{
	struct listing *listing = &console->listings[console->view];
	const int rows = action_rows(action, listing->page_rows);

	(void)scene;
	listing->top = clamp(listing->top + rows, 0, ALL_ROWS);
	return rows != 0;
}

const struct view help_view = {
    .name = "Help",
    .draw = draw,
    .act = page_act,
    .hints = {{ACTION_BACK, "close"}, {ACTION_UP, "scroll"}, {ACTION_PAGE_DOWN, "more"}},
};
