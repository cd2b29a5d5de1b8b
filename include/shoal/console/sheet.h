#ifndef SHOAL_CONSOLE_SHEET_H
#define SHOAL_CONSOLE_SHEET_H

#include "shoal/console/scene.h"

#include <limits.h>

/* Rows and columns that fit themselves to any area, and can be sorted, searched and scrolled.
 * A row is known by its item: the id of a vehicle, a place or an alarm. The cell to the left of
 * the area gets the marker of the selection, and the one to its right a scroll bar. */

enum {
	NO_ITEM = INT_MIN,
	ALL_ROWS = INT_MAX / 4,
	SEARCH_SIZE = 128,
};

struct sheet_column {
	const char *title;
	int least, most; /* cells; the first column is as wide as its names, within these */
	int luxury;      /* when room is short, the column with the most goes first */
	bool right;      /* its title is set to the right */
	void (*draw)(struct pen *cell, const struct scene *scene, int item);
	double (*key)(const struct scene *scene, int item); /* for sorting; may be NULL */
	bool (*wanted)(const struct scene *scene);          /* NULL for always */
};

struct sheet {
	const struct sheet_column *columns; /* ends with {0} */
	int (*count)(const struct scene *scene);
	int (*item)(const struct scene *scene, int index);        /* NULL if the two are the same */
	const char *(*name)(const struct scene *scene, int item); /* for finding and sorting */
	double (*urgency)(const struct scene *scene, int item);   /* the lowest is the most urgent */
	bool starts_on_first; /* however it is sorted, its own first item is selected to begin with */
	bool urgent_first;    /* that is its own order */
	bool plain_titles;    /* not set in a rule */
};

/* How the operator is looking at a sheet. */
struct listing {
	int selected; /* an item; NO_ITEM until the operator chooses */
	int top, page_rows;
	int sort; /* 0 for the sheet's own order, or else a column, counted from 1 */
	bool reversed;
	char search[SEARCH_SIZE];
};

void sheet_draw(const struct sheet *sheet, const struct scene *scene, struct listing *listing,
                struct area area);

/* Draws all rows in their own order if they fit, and otherwise the most urgent. */
void sheet_draw_digest(const struct sheet *sheet, const struct scene *scene, struct area area);

/* Moves or sorts, and says whether the action was one of those. */
bool sheet_act(const struct sheet *sheet, const struct scene *scene, struct listing *listing,
               enum action action);

/* NO_ITEM if there are no rows. */
int sheet_selected(const struct sheet *sheet, const struct scene *scene,
                   const struct listing *listing);

/* The rows that an action moves down by, or 0. */
int action_rows(enum action action, int page_rows);

#endif
