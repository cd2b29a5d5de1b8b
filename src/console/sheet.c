#include "shoal/console/sheet.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

enum {
	MOST_COLUMNS = 16,
	GAP = 2,
	MARKER = 1,
};

struct row {
	int item, index;
	double key;
	const char *name; /* if the rows are sorted by name */
};

struct rows {
	struct row *rows;
	int count;
	int selected; /* a position among them */
};

static int compare_rows(const void *left, const void *right)
{
	const struct row *a = left, *b = right;
	const int order =
	    a->name ? strverscmp(a->name, b->name) : (a->key > b->key) - (a->key < b->key);

	return order ? order : a->index - b->index;
}

static struct rows list_rows(const struct sheet *sheet, const struct scene *scene,
                             const char *search)
{
	const int count = sheet->count(scene);
	struct rows rows = {.rows = NEW_ARRAY(struct row, count)};

	for (int index = 0; index < count; index++) {
		const int item = sheet->item ? sheet->item(scene, index) : index;

		if (!*search || strcasestr(sheet->name(scene, item), search))
			rows.rows[rows.count++] = (struct row){.item = item, .index = index};
	}
	return rows;
}

static void sort_by_key(struct rows *rows, const struct scene *scene,
                        double (*key)(const struct scene *, int))
{
	for (int i = 0; i < rows->count; i++) {
		const double value = key(scene, rows->rows[i].item);

		rows->rows[i].key = isnan(value) ? INFINITY : value;
	}
	qsort(rows->rows, rows->count, sizeof *rows->rows, compare_rows);
}

static int find_selected(const struct sheet *sheet, const struct rows *rows, int item)
{
	int position = 0;

	for (int i = 0; i < rows->count; i++) {
		if (rows->rows[i].item == item)
			return i;
		if (sheet->starts_on_first && rows->rows[i].index == 0)
			position = i;
	}
	return position;
}

static struct rows arrange(const struct sheet *sheet, const struct scene *scene,
                           const struct listing *listing)
{
	struct rows rows = list_rows(sheet, scene, listing->search);

	if (listing->sort > 0 && sheet->columns[listing->sort - 1].key) {
		sort_by_key(&rows, scene, sheet->columns[listing->sort - 1].key);
	} else if (listing->sort > 0) {
		for (int i = 0; i < rows.count; i++)
			rows.rows[i].name = sheet->name(scene, rows.rows[i].item);
		qsort(rows.rows, rows.count, sizeof *rows.rows, compare_rows);
	} else if (sheet->urgent_first) {
		sort_by_key(&rows, scene, sheet->urgency);
	}
	for (int i = 0; listing->reversed && i < rows.count / 2; i++) {
		const struct row swapped = rows.rows[i];

		rows.rows[i] = rows.rows[rows.count - 1 - i];
		rows.rows[rows.count - 1 - i] = swapped;
	}
	rows.selected = find_selected(sheet, &rows, listing->selected);
	return rows;
}

/* A column that does not fit has no cells. */
struct layout {
	int cells[MOST_COLUMNS];
	int count;
};

static int spare_cells(const struct layout *layout, int width)
{
	for (int i = 0; i < layout->count; i++)
		width -= layout->cells[i] ? layout->cells[i] + GAP : 0;
	return width + GAP;
}

static int name_cells(const struct sheet *sheet, const struct scene *scene, int width)
{
	const struct sheet_column *column = &sheet->columns[0];
	struct rows rows = list_rows(sheet, scene, "");
	int cells = column->least;

	for (int i = 0; i < rows.count && cells < column->most; i++) {
		const char *name = sheet->name(scene, rows.rows[i].item);

		cells = (int)fmax(cells, text_cells(name) + 1); /* and the sign of an alarm */
	}
	free(rows.rows);
	return clamp(cells, column->least, (int)fmin(column->most, width / 3.5));
}

static bool drop_a_column(const struct sheet *sheet, struct layout *layout)
{
	int dropped = 0;

	for (int i = 1; i < layout->count; i++)
		if (layout->cells[i] && sheet->columns[i].luxury > sheet->columns[dropped].luxury)
			dropped = i;
	if (dropped > 0)
		layout->cells[dropped] = 0;
	return dropped > 0;
}

static struct layout lay_out(const struct sheet *sheet, const struct scene *scene, int width)
{
	struct layout layout = {{name_cells(sheet, scene, width)}, 1};

	for (const struct sheet_column *column = sheet->columns + 1; column->title; column++)
		layout.cells[layout.count++] = !column->wanted || column->wanted(scene) ? column->least : 0;
	while (spare_cells(&layout, width) < 0 && drop_a_column(sheet, &layout))
		continue;
	for (int spare = spare_cells(&layout, width), before = INT_MAX; spare < before;) {
		before = spare;
		for (int i = 1; i < layout.count && spare > 0; i++) {
			if (layout.cells[i] && layout.cells[i] < sheet->columns[i].most) {
				layout.cells[i]++;
				spare--;
			}
		}
	}
	return layout;
}

static void draw_titles(const struct sheet *sheet, const struct layout *layout,
                        const struct listing *listing, const char *remark, struct pen pen)
{
	const char *rule = sheet->plain_titles ? " " : "─";

	for (int i = 0; i < layout->count; i++) {
		const struct sheet_column *column = &sheet->columns[i];
		const bool sorted = listing && listing->sort == i + 1;
		const char *arrow = !sorted ? "" : listing->reversed ? "↑" : "↓";
		const bool heads = i == 0 && !sheet->plain_titles;
		struct pen cell = pen, line = pen;
		struct label title;

		if (layout->cells[i] == 0)
			continue;
		pen_fill(&line, STYLE_MUTED, rule);
		STRING_FORMAT(title.text, "%s%s", column->title, arrow);
		if (column->right)
			pen_skip(&cell, layout->cells[i] - text_cells(title.text));
		cell.x--;
		if (*title.text) {
			pen_printf(&cell, heads || sorted ? STYLE_HEADING : STYLE_MUTED, " %s", title.text);
			pen_text(&cell, STYLE_MUTED, " ");
		}
		pen_skip(&pen, layout->cells[i] + GAP);
		if (i == layout->count - 1 && *remark && pen_room(&cell) > text_cells(remark) + 1)
			pen_right(&cell, STYLE_MUTED, " %s", remark);
	}
}

static void draw_row(const struct sheet *sheet, const struct layout *layout,
                     const struct scene *scene, int item, bool selected, struct pen pen)
{
	struct pen marker = {.x = pen.x - MARKER, .y = pen.y, .end = pen.x};

	if (selected)
		pen_text(&marker, STYLE_HEADING, ">");
	for (int i = 0; i < layout->count; i++) {
		if (layout->cells[i] == 0)
			continue;
		struct pen cell = pen_take(&pen, layout->cells[i]);
		cell.reversed = selected && i == 0;
		sheet->columns[i].draw(&cell, scene, item);
		if (cell.reversed)
			pen_fill(&cell, STYLE_PLAIN, " ");
		pen_skip(&pen, GAP);
	}
}

static void draw_scroll_bar(struct area area, int top, int count)
{
	const int length = clamp(area.height * area.height / count, 1, area.height);
	const int start = (int)lround((double)top * (area.height - length) / (count - area.height));

	area.x += area.width;
	area.width = 1;
	for (int row = 0; row < length; row++) {
		struct pen pen = pen_on(area, start + row);

		pen_text(&pen, STYLE_MUTED, "│");
	}
}

void sheet_draw(const struct sheet *sheet, const struct scene *scene, struct listing *listing,
                struct area area)
{
	const struct rows rows = arrange(sheet, scene, listing);
	const struct layout layout = lay_out(sheet, scene, area.width);
	const int position = rows.selected;

	draw_titles(sheet, &layout, listing, "", pen_on(area_take_top(&area, 1), 0));
	listing->page_rows = area.height;
	listing->top = clamp(listing->top, position - area.height + 1, position);
	listing->top = clamp(listing->top, 0, rows.count - area.height);
	for (int row = 0; row < area.height && listing->top + row < rows.count; row++)
		draw_row(sheet, &layout, scene, rows.rows[listing->top + row].item,
		         listing->top + row == position, pen_on(area, row));
	if (rows.count > area.height)
		draw_scroll_bar(area, listing->top, rows.count);
	if (rows.count == 0) {
		struct pen pen = pen_on(area, 0);

		pen_text(&pen, STYLE_MUTED, *listing->search ? "Nothing matches." : "None.");
	}
	free(rows.rows);
}

void sheet_draw_digest(const struct sheet *sheet, const struct scene *scene, struct area area)
{
	struct rows rows = list_rows(sheet, scene, "");
	const struct layout layout = lay_out(sheet, scene, area.width);
	const struct pen titles = pen_on(area_take_top(&area, 1), 0);
	struct label remark = {""};

	if (rows.count > area.height)
		STRING_FORMAT(remark.text, "%d of %d", area.height, rows.count);
	if (rows.count > area.height || sheet->urgent_first)
		sort_by_key(&rows, scene, sheet->urgency);
	draw_titles(sheet, &layout, NULL, remark.text, titles);
	for (int row = 0; row < area.height && row < rows.count; row++)
		draw_row(sheet, &layout, scene, rows.rows[row].item, false, pen_on(area, row));
	free(rows.rows);
}

int action_rows(enum action action, int page_rows)
{
	const int page = page_rows > 2 ? page_rows - 1 : 1;

	switch (action) {
	case ACTION_UP:
		return -1;
	case ACTION_DOWN:
		return 1;
	case ACTION_PAGE_UP:
		return -page;
	case ACTION_PAGE_DOWN:
		return page;
	case ACTION_FIRST:
		return -ALL_ROWS;
	case ACTION_LAST:
		return ALL_ROWS;
	default:
		return 0;
	}
}

/* The first column sorts by name. After the last comes the sheet's own order again. */
static int next_sort(const struct sheet *sheet, const struct scene *scene, int sort)
{
	for (const struct sheet_column *column = sheet->columns + sort; column->title; column++)
		if ((column->key || column == sheet->columns) && (!column->wanted || column->wanted(scene)))
			return (int)(column - sheet->columns) + 1;
	return 0;
}

bool sheet_act(const struct sheet *sheet, const struct scene *scene, struct listing *listing,
               enum action action)
{
	const int moved = action_rows(action, listing->page_rows);

	if (action == ACTION_SORT || action == ACTION_SORT_REVERSE) {
		listing->sort =
		    action == ACTION_SORT ? next_sort(sheet, scene, listing->sort) : listing->sort;
		listing->reversed = action == ACTION_SORT_REVERSE && !listing->reversed;
		listing->selected = NO_ITEM;
		return true;
	}
	if (moved == 0)
		return false;

	const struct rows rows = arrange(sheet, scene, listing);
	const int position = rows.selected + moved;
	if (rows.count > 0)
		listing->selected = rows.rows[clamp(position, 0, rows.count - 1)].item;
	free(rows.rows);
	return true;
}

int sheet_selected(const struct sheet *sheet, const struct scene *scene,
                   const struct listing *listing)
{
	const struct rows rows = arrange(sheet, scene, listing);
	const int item = rows.count ? rows.rows[rows.selected].item : NO_ITEM;

	free(rows.rows);
	return item;
}
