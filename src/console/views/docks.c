#include "shoal/console/view.h"

static int count(const struct scene *scene)
{
	return scene->scenario->depot_count;
}

static const char *name(const struct scene *scene, int depot)
{
	return scene->scenario->places[depot].name;
}

static bool is_doing(const struct scene *scene, vehicle_id vehicle, int depot,
                     enum activity activity)
{
	const struct vehicle_status *status = &scene->world->vehicles[vehicle];

	return status->place == depot &&
	       (status->activity == ACTIVITY_DOCKING ? ACTIVITY_QUEUE : status->activity) == activity;
}

static int count_doing(const struct scene *scene, int depot, enum activity activity)
{
	int vehicles = 0;

	for (vehicle_id vehicle = 0; vehicle < scene->scenario->vehicle_count; vehicle++)
		vehicles += is_doing(scene, vehicle, depot, activity);
	return vehicles;
}

static double busy_key(const struct scene *scene, int depot)
{
	return -count_doing(scene, depot, ACTIVITY_CHARGE);
}

static double queue_key(const struct scene *scene, int depot)
{
	return -count_doing(scene, depot, ACTIVITY_QUEUE);
}

static double urgency(const struct scene *scene, int depot)
{
	if (!present_depot_works(scene->world, depot))
		return -(double)MAX_VEHICLES * MAX_VEHICLES;
	return queue_key(scene, depot) * MAX_VEHICLES + busy_key(scene, depot);
}

static void draw_depot(struct pen *cell, const struct scene *scene, int depot)
{
	draw_name(cell, scene, PLACE_SUBJECT(depot));
}

static void draw_slots(struct pen *cell, const struct scene *scene, int depot)
{
	const int built = scene->scenario->places[depot].docks;
	const int working = scene->world->places[depot].docks;
	const int unused = working - count_doing(scene, depot, ACTIVITY_CHARGE);

	if (scene->world->places[depot].failed) {
		pen_text(cell, STYLE_WARNING, "out of action");
		return;
	}
	if (working < built)
		pen_printf(cell, STYLE_WARNING, "[%d out] ", built - working);
	for (vehicle_id vehicle = 0; vehicle < scene->scenario->vehicle_count; vehicle++)
		if (is_doing(scene, vehicle, depot, ACTIVITY_CHARGE))
			pen_printf(cell, STYLE_PLAIN, "[%s %s] ", scene->scenario->vehicles[vehicle].name,
			           scene_until(scene, scene->world->vehicles[vehicle].until_h).text);
	if (unused * text_cells("[ free ] ") > pen_room(cell))
		pen_printf(cell, STYLE_MUTED, "[%d free]", unused);
	else
		for (int dock = 0; dock < unused; dock++)
			pen_text(cell, STYLE_MUTED, "[ free ] ");
}

static void draw_vehicles(struct pen *cell, const struct scene *scene, int depot,
                          enum activity activity)
{
	struct text names = {0};

	for (vehicle_id vehicle = 0; vehicle < scene->scenario->vehicle_count; vehicle++)
		if (is_doing(scene, vehicle, depot, activity))
			text_printf(&names, "%s%s", names.length ? " " : "",
			            scene->scenario->vehicles[vehicle].name);
	if (text_cells(text_string(&names)) > pen_room(cell))
		pen_printf(cell, STYLE_PLAIN, "%d: ", count_doing(scene, depot, activity));
	pen_text(cell, STYLE_PLAIN, text_string(&names));
	text_free(&names);
}

static void draw_queue(struct pen *cell, const struct scene *scene, int depot)
{
	draw_vehicles(cell, scene, depot, ACTIVITY_QUEUE);
}

static void draw_inbound(struct pen *cell, const struct scene *scene, int depot)
{
	draw_vehicles(cell, scene, depot, ACTIVITY_TRAVEL);
}

const struct sheet docks_sheet = {
    .columns =
        (const struct sheet_column[]){
            {.title = "DOCKS", .least = 5, .most = 24, .draw = draw_depot},
            {"charging", 20, 60, 0, false, draw_slots, .key = busy_key},
            {"waiting", 9, 30, 1, false, draw_queue, .key = queue_key},
            {"inbound", 9, 30, 2, false, .draw = draw_inbound},
            {0},
        },
    .count = count,
    .name = name,
    .urgency = urgency,
};

static struct subject subject(const struct console *console, const struct scene *scene)
{
	const int depot = sheet_selected(&docks_sheet, scene, &console->listings[VIEW_DOCKS]);

	return depot == NO_ITEM ? NO_SUBJECT : PLACE_SUBJECT(depot);
}

const struct view docks_view = {
    .name = "Docks",
    .draw = details_draw_with_sheet,
    .subject = subject,
    .sheet = &docks_sheet,
    .hints = {{ACTION_SELECT, "details"},
              {ACTION_FIND, "find"},
              {ACTION_SORT, "sort"},
              {ACTION_FAIL, "fail"}},
};
