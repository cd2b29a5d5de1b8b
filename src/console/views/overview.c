#include "shoal/console/view.h"

enum {
	GUTTER = 3,
	NODES_FROM_WIDTH = 72,
	WIDE_FROM_WIDTH = 130,
	TALL_FROM_HEIGHT = 30,
	TRENDS_FROM_HEIGHT = 36,
	LEAST_LOG_ROWS = 6,
	ROOMY_DECISION_ROWS = 2 + 12 + 1 + CHOICE_SUMMARY_ROWS,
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
	const int dock_rows =
	    clamp(scene->scenario->depot_count, 0, clamp(left, 0, clamp(left / 4, 3, ALL_ROWS)));

	fleet_draw_digest(scene, area_take_top(&area, 1 + fleet_rows));
	if (dock_rows > 0)
		sheet_draw_digest(&docks_sheet, scene, area_take_bottom(&area, 1 + dock_rows));
	area_take_top(&area, area.height > LEAST_DECISION_ROWS + 1);
	area_take_bottom(&area, area.height > LEAST_DECISION_ROWS + 2 && dock_rows > 0);
	draw_decision_and_nodes(console, scene, area);
}

/* What draw_main() can put to good use. */
static int main_rows(const struct scene *scene)
{
	const struct scenario *scenario = scene->scenario;

	return scenario->vehicle_count + scenario->depot_count + ROOMY_DECISION_ROWS + 4;
}

static void draw_wide(struct console *console, const struct scene *scene, struct area area)
{
	struct area left = area_take_left(&area, clamp(area.width * 11 / 20, 78, 120));
	const int quarter = area.height / 4;

	area_take_left(&area, GUTTER);
	if (area.height >= TRENDS_FROM_HEIGHT) {
		const int log_rows =
		    clamp(left.height - main_rows(scene) - 1, quarter * 2 / 3, left.height);

		log_draw_digest(console, scene, area_take_bottom(&left, log_rows));
		area_take_bottom(&left, 1);
		trends_draw_digest(scene, area_take_bottom(&area, quarter));
	} else {
		log_draw_digest(console, scene, area_take_bottom(&area, quarter));
	}
	area_take_bottom(&area, 1);
	map_draw(console, scene, area);
	draw_main(console, scene, left);
}

static void draw_tall(struct console *console, const struct scene *scene, struct area area)
{
	draw_main(console, scene,
	          area_take_top(&area, clamp(main_rows(scene), 0, area.height * 3 / 4)));
	area_take_top(&area, 1);
	if (area.height >= 3 * LEAST_LOG_ROWS)
		map_draw(console, scene, area_take_top(&area, area.height - LEAST_LOG_ROWS));
	log_draw_digest(console, scene, area);
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	area_take_top(&area, area.height > 26);
	if (area.width >= WIDE_FROM_WIDTH)
		draw_wide(console, scene, area);
	else if (area.height >= TALL_FROM_HEIGHT)
		draw_tall(console, scene, area);
	else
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
