#ifndef SHOAL_CONSOLE_VIEW_H
#define SHOAL_CONSOLE_VIEW_H

#include "shoal/console/console.h"

struct hint {
	enum action action;
	const char *text;
};

/* A view fills the screen between the tabs and the alarm row. Only `draw` is required. */
struct view {
	const char *name;
	void (*draw)(struct console *console, const struct scene *scene, struct area area);

	/* Says whether it took the action. */
	bool (*act)(struct console *console, const struct scene *scene, enum action action);

	/* Is called as the search is typed. Without it, the rows of `sheet` are filtered. */
	void (*find)(struct console *console, const struct scene *scene, const char *text);

	struct subject (*subject)(const struct console *console, const struct scene *scene);
	const struct sheet *sheet; /* gets the keys that move and sort */
	struct hint hints[6];      /* ends with {0} */
};

extern const struct view overview_view, fleet_view, nodes_view, docks_view, map_view, alarms_view,
    log_view, trends_view, details_view, help_view;
extern const struct view *const views[VIEW_COUNT];

/* The whole screen, around the present view. */
void frame_draw(struct console *console, struct area area);
void header_draw(struct console *console, const struct scene *scene, struct area area);
void timeline_draw(const struct console *console, const struct scene *scene, struct pen pen);

/* The parts that several views use. */
extern const struct sheet nodes_digest, docks_sheet, choice_sheet;

enum {
	CHOICE_SUMMARY_ROWS = 3
};

/* Scores run from fractions of a kB to billions of bits. */
struct label format_score(double score);

void choice_draw_sheet(struct console *console, const struct scene *scene, struct area area);
void choice_draw_summary(struct console *console, const struct scene *scene, struct area area);
bool choice_act(struct console *console, const struct scene *scene, enum action action);
void choice_select(struct console *console, const struct scene *scene, const char *text);
struct subject choice_subject(const struct console *console, const struct scene *scene);

void map_draw(struct console *console, const struct scene *scene, struct area area);
struct subject map_subject(const struct console *console, const struct scene *scene);
bool map_act(struct console *console, enum action action);

/* Scrolls a view that is one long page. */
bool page_act(struct console *console, const struct scene *scene, enum action action);

void fleet_draw_digest(const struct scene *scene, struct area area);
void trends_draw_digest(const struct scene *scene, struct area area);
void log_draw_digest(struct console *console, const struct scene *scene, struct area area);

/* The view's sheet, with the details of its selected row where there is room. */
void details_draw_with_sheet(struct console *console, const struct scene *scene, struct area area);

/* The alarm that the keys act on, or NULL. */
const struct alarm *alarms_selected(const struct console *console, const struct scene *scene);

#endif
