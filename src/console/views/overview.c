#include "shoal/console/view.h"

enum {
	GUTTER = 3,
	NODES_FROM_WIDTH = 72,
	SIDE_FROM_WIDTH = 130,
	MAP_FROM_HEIGHT = 46,
	LEAST_DECISION_ROWS = 2 + 3 + CHOICE_SUMMARY_ROWS,
};

static void draw_decision_and_nodes(struct console *console, const struct scene *scene,
                                    struct area area)
{
	const int summary_rows = clamp(area.height - 4, 1, CHOICE_SUMMARY_ROWS);

	choice_draw_summary(console, scene, area_take_bottom(&area, summary_rows));
	area_take_bottom(&area, area.height > 12);
	if (area.width < NODES_FROM_WIDTH) {
		choice_draw_sheet(console, scene, area);
		return;
	}
	choice_draw_sheet(console, scene, area_take_left(&area, area.width * 3 / 5));
	area_take_left(&area, GUTTER);
	sheet_draw_digest(&nodes_digest, scene, area);
}

/* The decision gets its rows first, then the fleet, then the docks. */
static void draw_main(struct console *console, const struct scene *scene, struct area area)
{
	const int spare = area.height - LEAST_DECISION_ROWS;
	const int fleet_rows =
	    clamp(scene->scenario->vehicle_count, 0, clamp(spare * 2 / 5, 2, spare - 1));
	const int left = spare - fleet_rows - 2;
	const int dock_rows = clamp(scene->scenario->depot_count, 0, clamp(left / 4, 3, left));

	sheet_draw_digest(&fleet_sheet, scene, area_take_top(&area, 1 + fleet_rows));
	if (dock_rows > 0)
		sheet_draw_digest(&docks_sheet, scene, area_take_bottom(&area, 1 + dock_rows));
	area_take_top(&area, area.height > LEAST_DECISION_ROWS + 1);
	area_take_bottom(&area, area.height > LEAST_DECISION_ROWS + 2 && dock_rows > 0);
	draw_decision_and_nodes(console, scene, area);
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	area_take_top(&area, area.height > 26);
	if (area.width >= SIDE_FROM_WIDTH) {
		struct area main = area_take_left(&area, clamp(area.width / 2, 80, 110));

		area_take_left(&area, GUTTER);
		if (area.height >= 36) {
			log_draw_digest(console, scene, area_take_bottom(&main, area.height / 4));
			trends_draw_digest(scene, area_take_bottom(&area, area.height / 4));
			area_take_bottom(&main, 1);
		} else {
			log_draw_digest(console, scene, area_take_bottom(&area, area.height / 4));
		}
		area_take_bottom(&area, 1);
		map_draw(console, scene, area);
		area = main;
	} else if (area.height >= 32) {
		const bool tall = area.height >= MAP_FROM_HEIGHT;

		log_draw_digest(console, scene, area_take_bottom(&area, tall ? 6 : area.height / 4));
		if (tall)
			map_draw(console, scene, area_take_bottom(&area, area.height - 24));
		area_take_bottom(&area, 1);
	}
	draw_main(console, scene, area);
}

static bool act(struct console *console, const struct scene *scene, enum action action)
{
	return choice_act(console, scene, action) || (console->map_drawn && map_act(console, action));
}

const struct view overview_view = {
    .name = "Overview",
    .draw = draw,
    .act = act,
    .find = choice_select,
    .subject = choice_subject,
    .hints = {{ACTION_SELECT, "apply"}, {ACTION_UP, "choose"}},
};
