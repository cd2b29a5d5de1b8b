#include "shoal/console/view.h"

#include <math.h>

static int count(const struct scene *scene)
{
	return scene->scenario->place_count - scene->scenario->depot_count;
}

static int node_at(const struct scene *scene, int index)
{
	return scene->scenario->depot_count + index;
}

static const char *name(const struct scene *scene, int node)
{
	return scene->scenario->places[node].name;
}

static double full_key(const struct scene *scene, int node)
{
	return present_full_h(scene->world, node);
}

static double due_key(const struct scene *scene, int node)
{
	return present_due_h(scene->world, node);
}

static void draw_node(struct pen *cell, const struct scene *scene, int node)
{
	draw_name(cell, scene, PLACE_SUBJECT(node));
}

static double fill_key(const struct scene *scene, int node)
{
	return -scene_fill(scene, node);
}

static void draw_fill(struct pen *cell, const struct scene *scene, int node)
{
	const struct alarm *alarm = scene_standing(scene, ALARM_OVERFLOW, PLACE_SUBJECT(node));

	if (!alarm)
		alarm = scene_standing(scene, ALARM_OVERFLOW_FORESEEN, PLACE_SUBJECT(node));
	draw_gauge(cell, scene, alarm ? severity_style(alarm->severity) : STYLE_GAUGE,
	           scene_fill(scene, node), true);
}

static void draw_full_in(struct pen *cell, const struct scene *scene, int node)
{
	if (scene->world->places[node].failed)
		pen_right(cell, STYLE_WARNING, "failed");
	else if (full_key(scene, node) <= scene->now_h)
		pen_right(cell, STYLE_CRITICAL, "FULL");
	else
		pen_right(cell, STYLE_PLAIN, "%s", scene_until(scene, full_key(scene, node)).text);
}

static void draw_due_in(struct pen *cell, const struct scene *scene, int node)
{
	if (due_key(scene, node) < scene->now_h)
		pen_right(cell, STYLE_WARNING, "-%s", scene_age(scene, due_key(scene, node)).text);
	else
		pen_right(cell, STYLE_PLAIN, "%s", scene_until(scene, due_key(scene, node)).text);
}

static double rate_key(const struct scene *scene, int node)
{
	return -scene->world->places[node].rate_kbytes_per_h;
}

static void draw_rate(struct pen *cell, const struct scene *scene, int node)
{
	pen_right(cell, STYLE_PLAIN, "%s", scene_rate(scene, node).text);
}

static double lost_key(const struct scene *scene, int node)
{
	return -present_place(scene->world, node, scene->now_h).lost_kbytes;
}

static void draw_lost(struct pen *cell, const struct scene *scene, int node)
{
	const double kbytes = -lost_key(scene, node);

	pen_right(cell, kbytes > 0 ? STYLE_PLAIN : STYLE_MUTED, "%s",
	          kbytes > 0 ? format_size(kbytes).text : "-");
}

static double heard_key(const struct scene *scene, int node)
{
	return scene->world->places[node].heard_h;
}

static void draw_heard(struct pen *cell, const struct scene *scene, int node)
{
	pen_right(cell, STYLE_PLAIN, "%s", scene_age(scene, heard_key(scene, node)).text);
}

static void draw_visitor(struct pen *cell, const struct scene *scene, int node)
{
	const vehicle_id visitor = present_visitor(scene->world, node);

	if (visitor == NO_VEHICLE)
		return;
	const struct vehicle_status *status = &scene->world->vehicles[visitor];
	if (status->activity == ACTIVITY_TRAVEL && status->until_h < scene->now_h)
		pen_right(cell, STYLE_MUTED, " due");
	else if (status->activity == ACTIVITY_TRAVEL)
		pen_right(cell, STYLE_MUTED, " %s", scene_until(scene, status->until_h).text);
	else
		pen_right(cell, STYLE_MUTED, status->place == node ? " here" : " sent");
	pen_name(cell, STYLE_PLAIN, scene->scenario->vehicles[visitor].name);
}

static const struct sheet nodes_sheet = {
    .columns =
        (const struct sheet_column[]){
            {.title = "NODES", .least = 5, .most = 24, .draw = draw_node},
            {"buffer", 11, 25, 0, false, draw_fill, .key = fill_key},
            {"full in", 7, 7, 0, true, draw_full_in, .key = full_key},
            {"due in", 7, 7, 1, true, draw_due_in, .key = due_key},
            {"rate", 9, 11, 2, true, draw_rate, .key = rate_key},
            {"lost", 7, 7, 3, true, draw_lost, .key = lost_key},
            {"heard", 5, 6, 4, true, draw_heard, heard_key, scene_is_uncertain},
            {"visitor", 11, 18, 5, false, .draw = draw_visitor},
            {0},
        },
    .count = count,
    .item = node_at,
    .name = name,
};

/* Those with an alarm come first, and then those that will be full first. */
static double urgency(const struct scene *scene, int node)
{
	const enum style trouble = scene_trouble(scene, PLACE_SUBJECT(node), STYLE_PLAIN);

	return atan(fmax(0, full_key(scene, node) - scene->now_h)) - M_PI * trouble;
}

const struct sheet nodes_digest = {
    .columns =
        (const struct sheet_column[]){
            {.title = "NODES", .least = 5, .most = 20, .draw = draw_node},
            {"buffer", 9, 17, 0, false, .draw = draw_fill},
            {"full in", 6, 7, 0, true, .draw = draw_full_in},
            {"due in", 7, 7, 1, true, .draw = draw_due_in},
            {0},
        },
    .count = count,
    .item = node_at,
    .name = name,
    .urgency = urgency,
    .urgent_first = true,
};

static struct subject subject(const struct console *console, const struct scene *scene)
{
	const int node = sheet_selected(&nodes_sheet, scene, &console->listings[VIEW_NODES]);

	return node == NO_ITEM ? NO_SUBJECT : PLACE_SUBJECT(node);
}

const struct view nodes_view = {
    .name = "Nodes",
    .draw = details_draw_with_sheet,
    .subject = subject,
    .sheet = &nodes_sheet,
    .hints = {{ACTION_SELECT, "details"},
              {ACTION_FIND, "find"},
              {ACTION_SORT, "sort"},
              {ACTION_FAIL, "fail"}},
};
