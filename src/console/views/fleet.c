#include "shoal/base/memory.h"
#include "shoal/console/view.h"

#include <math.h>

static const struct vehicle_status *status_of(const struct scene *scene, int vehicle)
{
	return &scene->world->vehicles[vehicle];
}

static int count(const struct scene *scene)
{
	return scene->scenario->vehicle_count;
}

static const char *name(const struct scene *scene, int vehicle)
{
	return scene->scenario->vehicles[vehicle].name;
}

static double ready_key(const struct scene *scene, int vehicle)
{
	const struct vehicle_status *status = status_of(scene, vehicle);

	return present_vehicle_is_down(status) ? -1 : status->until_h;
}

/* The vehicle that is asking, then those in trouble, then the fleet in its own order: a row that
 * stays put can be read. */
static double urgency(const struct scene *scene, int vehicle)
{
	const enum style trouble = scene_trouble(scene, VEHICLE_SUBJECT(vehicle), STYLE_PLAIN);

	if (scene->choice->stage != CHOICE_NONE && vehicle == scene->choice->proposal.vehicle)
		return -INFINITY;
	return -(double)trouble;
}

static void draw_vehicle(struct pen *cell, const struct scene *scene, int vehicle)
{
	draw_name(cell, scene, VEHICLE_SUBJECT(vehicle));
}

static void draw_battery(struct pen *cell, const struct scene *scene, int vehicle)
{
	const struct alarm *alarm = scene_standing(scene, ALARM_BATTERY, VEHICLE_SUBJECT(vehicle));

	draw_gauge(cell, scene, alarm ? severity_style(alarm->severity) : STYLE_GAUGE,
	           scene_battery(scene, vehicle), scene_battery_is_estimate(scene, vehicle));
}

static double storage_key(const struct scene *scene, int vehicle)
{
	return -scene_storage(scene, vehicle);
}

static void draw_storage(struct pen *cell, const struct scene *scene, int vehicle)
{
	draw_gauge(cell, scene, STYLE_GAUGE, scene_storage(scene, vehicle),
	           status_of(scene, vehicle)->load_estimated);
}

static void draw_activity(struct pen *cell, const struct scene *scene, int vehicle)
{
	struct text text = {0};
	const enum style style = scene_add_activity(scene, vehicle, &text);

	pen_text(cell, style, text_string(&text));

	const struct route route = scene_route(scene, vehicle);
	for (int i = 0; i < route.count; i++) {
		const char *stop = scenario_place_name(scene->scenario, route.stops[i]);

		if (pen_room(cell) < text_cells(stop) + (i == 0 ? 3 : 1))
			break;
		pen_printf(cell, STYLE_MUTED, "%s %s", i == 0 ? " ›" : "", stop);
	}
	text_free(&text);
}

static void draw_order(struct pen *cell, const struct scene *scene, int vehicle)
{
	const enum order_status status = status_of(scene, vehicle)->order_status;

	pen_text(cell, status == ORDER_FAILED ? STYLE_WARNING : STYLE_MUTED,
	         order_status_names[status]);
}

static double heard_key(const struct scene *scene, int vehicle)
{
	return status_of(scene, vehicle)->heard_h;
}

static void draw_heard(struct pen *cell, const struct scene *scene, int vehicle)
{
	pen_right(cell, STYLE_PLAIN, "%s", scene_age(scene, heard_key(scene, vehicle)).text);
}

static const struct sheet fleet_sheet = {
    .columns =
        (const struct sheet_column[]){
            {.title = "FLEET", .least = 5, .most = 24, .draw = draw_vehicle},
            {"battery", 10, 15, 0, false, draw_battery, .key = scene_battery},
            {"storage", 10, 15, 1, false, draw_storage, .key = storage_key},
            {"heard", 5, 6, 2, true, draw_heard, heard_key, scene_is_uncertain},
            {"order", 9, 9, 3, false, draw_order, .wanted = scene_is_uncertain},
            {"doing", 28, 200, 0, false, draw_activity, .key = ready_key},
            {0},
        },
    .count = count,
    .name = name,
};

static const struct sheet fleet_digest = {
    .columns =
        (const struct sheet_column[]){
            {.title = "FLEET", .least = 5, .most = 24, .draw = draw_vehicle},
            {"battery", 11, 15, 0, false, .draw = draw_battery},
            {"storage", 11, 15, 1, false, .draw = draw_storage},
            {"heard", 5, 6, 2, true, draw_heard, .wanted = scene_is_uncertain},
            {"order", 9, 9, 3, false, draw_order, .wanted = scene_is_uncertain},
            {"doing", 34, 200, 0, false, .draw = draw_activity},
            {0},
        },
    .count = count,
    .name = name,
    .urgency = urgency,
};

static void draw_census(const struct scene *scene, struct pen pen)
{
	static const char *const words[] = {
	    [ACTIVITY_TRAVEL] = " under way", [ACTIVITY_QUEUE] = " queued",
	    [ACTIVITY_CHARGE] = " charging",  [ACTIVITY_HOLD] = " holding",
	    [ACTIVITY_FAILED] = " failed",    [ACTIVITY_STRANDED] = " stranded"};
	int counts[COUNT_OF(words)] = {0};
	double lowest = 1;

	for (vehicle_id vehicle = 0; vehicle < count(scene); vehicle++) {
		counts[status_of(scene, vehicle)->activity]++;
		if (!present_vehicle_is_down(status_of(scene, vehicle)))
			lowest = fmin(lowest, scene_battery(scene, vehicle));
	}
	pen_figure(&pen, "of ", format_exact(count(scene)).text, ": ");
	for (int activity = 0; activity < COUNT_OF(words); activity++) {
		if (words[activity] && counts[activity] > 0) {
			pen_figure(&pen, "", format_exact(counts[activity]).text, words[activity]);
			pen_text(&pen, STYLE_MUTED, ", ");
		}
	}
	pen_figure(&pen, "lowest battery ", format_exact(round(100 * lowest)).text, "%");
}

void fleet_draw_digest(const struct scene *scene, struct area area)
{
	if (count(scene) >= area.height && area.height > 4)
		draw_census(scene, pen_on(area_take_bottom(&area, 1), 0));
	sheet_draw_digest(&fleet_digest, scene, area);
}

static struct subject subject(const struct console *console, const struct scene *scene)
{
	const int vehicle = sheet_selected(&fleet_sheet, scene, &console->listings[VIEW_FLEET]);

	return vehicle == NO_ITEM ? NO_SUBJECT : VEHICLE_SUBJECT(vehicle);
}

const struct view fleet_view = {
    .name = "Fleet",
    .draw = details_draw_with_sheet,
    .subject = subject,
    .sheet = &fleet_sheet,
    .hints = {{ACTION_SELECT, "details"},
              {ACTION_FIND, "find"},
              {ACTION_SORT, "sort"},
              {ACTION_RECALL, "recall"},
              {ACTION_FAIL, "fail"}},
};
