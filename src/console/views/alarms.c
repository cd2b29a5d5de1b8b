#include "shoal/console/view.h"

#include <math.h>

/* A row is known by its alarm's id, since alarms come and go around it. The rows are looked up in
 * turn, so the search begins where the last one ended. */
static const struct alarm *alarm_of(const struct scene *scene, int id)
{
	const struct alarms *alarms = &scene->fold->alarms;
	static int index;

	for (int tried = 0; tried < alarms->count; tried++, index++) {
		index %= alarms->count;
		if (alarms->items[index].id == id)
			return &alarms->items[index];
	}
	return NULL;
}

static int count(const struct scene *scene)
{
	return scene->fold->alarms.count;
}

static int id_at(const struct scene *scene, int index)
{
	return scene->fold->alarms.items[index].id;
}

static const char *message(const struct scene *scene, int id)
{
	return alarm_of(scene, id)->message;
}

static enum style style_of(const struct scene *scene, const struct alarm *alarm)
{
	if (!alarm->standing || alarm_is_shelved(alarm, scene->now_h))
		return STYLE_MUTED;
	return alarm->acknowledged ? STYLE_PLAIN : severity_style(alarm->severity);
}

static double id_key(const struct scene *scene, int id)
{
	(void)scene;
	return -id;
}

static void draw_id(struct pen *cell, const struct scene *scene, int id)
{
	const struct alarm *alarm = alarm_of(scene, id);

	pen_right(cell, STYLE_PLAIN, "%d", id);
	pen_text(cell, cell->reversed ? STYLE_PLAIN : style_of(scene, alarm),
	         severity_sign(alarm->severity));
}

static void draw_age(struct pen *cell, const struct scene *scene, int id)
{
	pen_right(cell, STYLE_PLAIN, "%s", scene_age(scene, alarm_of(scene, id)->raised_h).text);
}

static double state_key(const struct scene *scene, int id)
{
	const struct alarm *alarm = alarm_of(scene, id);

	if (alarm_is_shelved(alarm, scene->now_h))
		return 3;
	return !alarm->standing ? 2 : alarm->acknowledged;
}

/* Those that stand come first; each group keeps the order of severity. */
static double urgency(const struct scene *scene, int id)
{
	return fmax(1, state_key(scene, id));
}

static void draw_state(struct pen *cell, const struct scene *scene, int id)
{
	static const char *const states[] = {"NEW", "acked", "cleared", "shelved"};

	pen_text(cell, style_of(scene, alarm_of(scene, id)), states[(int)state_key(scene, id)]);
}

static void draw_message(struct pen *cell, const struct scene *scene, int id)
{
	pen_text(cell, style_of(scene, alarm_of(scene, id)), message(scene, id));
}

static const struct sheet alarms_sheet = {
    .columns =
        (const struct sheet_column[]){
            {.title = "ALARMS", .least = 7, .most = 7, .draw = draw_id, .key = id_key},
            {"age", 6, 6, 1, true, .draw = draw_age},
            {"state", 7, 7, 0, false, draw_state, .key = state_key},
            {"what", 20, REPORT_TEXT_SIZE, 0, false, .draw = draw_message},
            {0},
        },
    .count = count,
    .item = id_at,
    .name = message,
    .urgency = urgency,
    .urgent_first = true,
};

const struct alarm *alarms_selected(const struct console *console, const struct scene *scene)
{
	if (console->view != VIEW_ALARMS)
		return scene_top_alarm(scene);
	return alarm_of(scene, sheet_selected(&alarms_sheet, scene, &console->listings[VIEW_ALARMS]));
}

static void draw(struct console *console, const struct scene *scene, struct area area)
{
	const struct alarm *alarm = alarms_selected(console, scene);

	if (alarm && area.height >= 12) {
		struct area below = pen_heading(area_take_bottom(&area, 4), "SELECTED", "");
		struct pen pen = pen_on(area_take_top(&below, 1), 0);

		pen_printf(&pen, style_of(scene, alarm), "%s", severity_names[alarm->severity]);
		pen_figure(&pen, ", raised ", scene_time(scene, alarm->raised_h).text, "");
		if (alarm_is_shelved(alarm, scene->now_h))
			pen_figure(&pen, ", shelved until ", scene_time(scene, alarm->shelved_until_h).text,
			           "");
		pen_paragraph(below, 0, STYLE_PLAIN, alarm->message);
	}
	sheet_draw(&alarms_sheet, scene, &console->listings[VIEW_ALARMS], area);
}

static struct subject subject(const struct console *console, const struct scene *scene)
{
	const struct alarm *alarm = alarms_selected(console, scene);

	if (!alarm)
		return NO_SUBJECT;
	return alarm->vehicle != NO_VEHICLE ? VEHICLE_SUBJECT(alarm->vehicle)
	                                    : PLACE_SUBJECT(alarm->place);
}

const struct view alarms_view = {
    .name = "Alarms",
    .draw = draw,
    .subject = subject,
    .sheet = &alarms_sheet,
    .hints = {{ACTION_ACKNOWLEDGE, "acknowledge"},
              {ACTION_ACKNOWLEDGE_ALL, "all"},
              {ACTION_SHELVE, "shelve"},
              {ACTION_SELECT, "details"},
              {ACTION_FIND, "find"}},
};
