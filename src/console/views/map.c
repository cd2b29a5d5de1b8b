#include "shoal/console/view.h"

#define PAN_SHARE 0.25
#define MOST_ZOOM 24

struct subject map_subject(const struct console *console, const struct scene *scene)
{
	const struct subject found = console->map.found;

	if (found.vehicle != NO_VEHICLE ||
	    (found.place >= 0 && found.place < scene->scenario->place_count))
		return found;
	return choice_subject(console, scene);
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	const struct area summary =
	    area_take_bottom(&area, area.height >= 30 ? CHOICE_SUMMARY_ROWS : 1);

	choice_draw_summary(console, scene, summary);
	map_draw(console, scene, area);
}

static void pan(struct map_window *window, int east, int north)
{
	window->centre.east += east * window->span_km * PAN_SHARE;
	window->centre.north += north * window->span_km * PAN_SHARE;
	window->zoom += window->zoom == 0;
	window->following = false;
}

bool map_act(struct console *console, enum action action)
{
	struct map_window *window = &console->map;

	if (actions[action].scope != SCOPE_MAP)
		return false;
	window->following |= window->zoom == 0;
	if (action == ACTION_ZOOM_FIT)
		window->zoom = 0;
	else if (action == ACTION_ZOOM_IN || action == ACTION_ZOOM_OUT)
		window->zoom = clamp(window->zoom + (action == ACTION_ZOOM_IN ? 1 : -1), 0, MOST_ZOOM);
	else
		pan(window, (action == ACTION_PAN_EAST) - (action == ACTION_PAN_WEST),
		    (action == ACTION_PAN_NORTH) - (action == ACTION_PAN_SOUTH));
	return true;
}

static bool act(struct console *console, const struct scene *scene, enum action action)
{
	if (action == ACTION_BACK || action_rows(action, 1) != 0) {
		console->map.found = NO_SUBJECT;
		console->map.following = true;
	}
	return map_act(console, action) || choice_act(console, scene, action);
}

static void find(struct console *console, const struct scene *scene, const char *text)
{
	console->map.found = scene_find(scene, text, true);
	console->map.following = true;
	if (*text && !*scene_name(scene, console->map.found))
		console_say(console, STYLE_WARNING, "No place or vehicle matches \"%s\"", text);
}

const struct view map_view = {
    .name = "Map",
    .draw = draw,
    .act = act,
    .find = find,
    .subject = map_subject,
    .hints = {{ACTION_ZOOM_IN, "zoom"},
              {ACTION_ZOOM_OUT, "out"},
              {ACTION_PAN_WEST, "pan"},
              {ACTION_UP, "choose"},
              {ACTION_FIND, "find"}},
};
