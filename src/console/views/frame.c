/* What stands around every view: notices, the alarm row and the row of hints. */

#include "shoal/console/keys.h"
#include "shoal/console/view.h"

#include <math.h>
#include <string.h>

/* An alarm that is younger than this shows its time without the day. */
#define SAME_DAY_H 12

enum {
	LEAST_WIDTH = 40,
	LEAST_HEIGHT = 14,
	HEADER_ROWS = 2,
	MOST_NOTICE_ROWS = 3,
};

const struct view *const views[VIEW_COUNT] = {
    &overview_view, &fleet_view, &nodes_view,  &docks_view,   &map_view,
    &alarms_view,   &log_view,   &trends_view, &details_view, &help_view,
};

static int paragraph_rows(struct area area, const char *text)
{
	return clamp(pen_paragraph((struct area){.width = area.width}, 0, STYLE_PLAIN, text), 1,
	             MOST_NOTICE_ROWS);
}

/* Takes as many rows off the bottom as the text needs. */
static void draw_notice(struct area *area, enum style style, const char *sign, const char *text)
{
	char line[2 * NOTE_SIZE];

	STRING_FORMAT(line, "%s%s", sign, text);
	pen_paragraph(area_take_bottom(area, paragraph_rows(*area, line)), 0, style, line);
}

static void draw_hint(const struct console *console, struct pen *pen, struct hint hint)
{
	const key_code *keys = console->preferences.keymap.keys[hint.action];
	struct label key = console_key(console, hint.action);

	if (actions[hint.action].scope == SCOPE_MISSION && !console->feed.client)
		return;
	if (hint.action == ACTION_UP && *keys == UP_KEY && !screen_is_ascii())
		key = (struct label){"↑↓"};
	else if (hint.action == ACTION_STEP && *keys == RIGHT_KEY && !screen_is_ascii())
		key = (struct label){"←→"};
	else if (hint.action == ACTION_UP && *keys == UP_KEY)
		key = (struct label){"Up/Down"};
	else if (hint.action == ACTION_FASTER)
		STRING_FORMAT(key.text, "%s%s", key_label(*keys).text,
		              console_key(console, ACTION_SLOWER).text);
	else if (hint.action == ACTION_PAN_WEST && *keys == 'H')
		key = (struct label){"HJKL"};
	if (*keys == NO_KEY || text_cells(key.text) + 1 + text_cells(hint.text) > pen_room(pen))
		return;
	pen_text(pen, STYLE_HEADING, key.text);
	pen_printf(pen, STYLE_MUTED, " %s", hint.text);
	pen_skip(pen, 2);
}

static void draw_clock_hints(const struct console *console, const struct scene *scene,
                             struct pen *pen)
{
	const struct feed *feed = &console->feed;

	if (!feed->client) {
		draw_hint(console, pen, (struct hint){ACTION_PAUSE, feed->playing ? "pause" : "play"});
		draw_hint(console, pen, (struct hint){ACTION_STEP, "step"});
		draw_hint(console, pen, (struct hint){ACTION_NEXT_MARK, "next"});
		draw_hint(console, pen, (struct hint){ACTION_GO_TO, "go to"});
		draw_hint(console, pen, (struct hint){ACTION_FORK, "fork"});
		draw_hint(console, pen, (struct hint){ACTION_FASTER, "speed"});
		draw_hint(console, pen, (struct hint){ACTION_REVERSE, "reverse"});
	} else if (!client_status(feed->client)->in_control) {
		draw_hint(console, pen, (struct hint){ACTION_CONTROL, "take control"});
	} else {
		const bool paused = scene->fold->pace.paused;

		draw_hint(console, pen, (struct hint){ACTION_MODE, "mode"});
		if (!scene->fold->live) {
			draw_hint(console, pen, (struct hint){ACTION_PAUSE, paused ? "continue" : "pause"});
			draw_hint(console, pen, (struct hint){ACTION_FASTER, "speed"});
		}
		draw_hint(console, pen, (struct hint){ACTION_NOTE, "note"});
		draw_hint(console, pen, (struct hint){ACTION_COMMAND, "command"});
	}
}

static bool decides(const struct console *console, const struct scene *scene)
{
	return console->feed.client && client_status(console->feed.client)->in_control &&
	       scene->fold->mode != MODE_AUTO;
}

static void draw_hints(const struct console *console, const struct scene *scene, struct pen pen)
{
	struct pen last = pen;

	pen = pen_take(&last, pen_room(&last) - text_cells("? help  q quit") -
	                          (int)strlen(console_key(console, ACTION_HELP).text) -
	                          (int)strlen(console_key(console, ACTION_QUIT).text) + 2);
	pen.end -= 2;
	if (*keys_search(console)) {
		pen_printf(&pen, STYLE_ASKING, "Only \"%s\"  ", keys_search(console));
		draw_hint(console, &pen, (struct hint){ACTION_BACK, "all"});
	}
	for (const struct hint *hint = views[console->view]->hints; hint->text; hint++)
		if (hint->action != ACTION_SELECT || console->view != VIEW_OVERVIEW ||
		    decides(console, scene))
			draw_hint(console, &pen, *hint);
	draw_clock_hints(console, scene, &pen);
	draw_hint(console, &pen, (struct hint){ACTION_NEXT_VIEW, "view"});
	draw_hint(console, &last, (struct hint){ACTION_HELP, "help"});
	draw_hint(console, &last, (struct hint){ACTION_QUIT, "quit"});
}

static void draw_footer(const struct console *console, const struct scene *scene, struct area *area)
{
	const struct prompt *prompt = &console->prompt;

	if (prompt->answer) {
		prompt_draw(prompt, area);
		if (*prompt->advice)
			draw_notice(area, STYLE_MUTED, "", prompt->advice);
	} else if (console->drawn_s < console->message.until_s) {
		draw_notice(area, console->message.style, "", console->message.text);
	} else {
		draw_hints(console, scene, pen_on(area_take_bottom(area, 1), 0));
	}
}

static void draw_alarm_row(const struct console *console, const struct scene *scene, struct pen pen)
{
	const struct alarm *alarm = scene_top_alarm(scene);

	if (!alarm)
		return;
	const enum style style = alarm->standing ? severity_style(alarm->severity) : STYLE_PLAIN;
	if (alarm->acknowledged)
		pen_right(&pen, STYLE_MUTED, " acknowledged");
	else if (console->feed.client && client_status(console->feed.client)->in_control &&
	         console->view != VIEW_ALARMS)
		pen_right(&pen, STYLE_MUTED, " %s ack", console_key(console, ACTION_ACKNOWLEDGE).text);
	pen_printf(&pen, style, "%s ", severity_sign(alarm->severity));
	const struct label raised = scene_time(scene, alarm->raised_h);
	pen_printf(&pen, STYLE_MUTED, "%s ",
	           scene->now_h - alarm->raised_h < SAME_DAY_H ? strrchr(raised.text, ' ') + 1
	                                                       : raised.text);
	pen_printf(
	    &pen, alarm->acknowledged ? STYLE_PLAIN : style, "%s%s",
	    alarm->standing || alarm->severity == SEVERITY_NOTICE ? "" : "Cleared: ", alarm->message);
}

static void draw_comparison(const struct comparison *both, const struct scene *scene,
                            struct area *area)
{
	struct text text = {0};

	if (isnan(both->at_h)) {
		draw_notice(area, STYLE_MUTED,
		            "The fork's parent cannot be read: ", scene->fold->parent.path);
		return;
	}
	text_printf(&text, "lost %s/%s, collected %s/%s, late %.0f/%.0f h",
	            format_size(both->fork.lost_kbytes).text,
	            format_size(both->parent.lost_kbytes).text,
	            format_size(both->fork.collected_kbytes).text,
	            format_size(both->parent.collected_kbytes).text, both->fork.late_node_h,
	            both->parent.late_node_h);
	if (both->at_h < scene->now_h)
		text_printf(&text, ", at %s, where the parent ends", scene_time(scene, both->at_h).text);
	draw_notice(area, STYLE_PLAIN, "Fork/parent: ", text.bytes);
	text_free(&text);
}

static void draw_notices(const struct console *console, const struct scene *scene,
                         struct area *area)
{
	const struct extent *extent = recording_extent(console->feed.recording);
	const struct client *client = console->feed.client;

	if (extent->flaw == FLAW_DAMAGED || (extent->flaw == FLAW_TORN && !client))
		draw_notice(area, STYLE_WARNING, "! ", extent->warning.message);
	if (!client)
		timeline_draw(console, scene, pen_on(area_take_bottom(area, 1), 0));
	if (*scene->fold->parent.path)
		draw_comparison(&console->feed.comparison, scene, area);
}

void frame_draw(struct console *console, struct area area)
{
	const struct scene scene = console_scene(console);

	if (area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT) {
		char text[128];

		STRING_FORMAT(text, "Too small: %dx%d. Shoal needs %dx%d.", area.width, area.height,
		              LEAST_WIDTH, LEAST_HEIGHT);
		pen_paragraph(area, 0, STYLE_PLAIN, text);
		return;
	}
	area.x++;
	area.width -= 2;
	header_draw(console, &scene, area_take_top(&area, HEADER_ROWS));
	draw_footer(console, &scene, &area);
	if (*feed_trouble(&console->feed))
		draw_notice(&area, STYLE_CRITICAL, "!! No orders until the journal can be written: ",
		            feed_trouble(&console->feed));
	else
		draw_alarm_row(console, &scene, pen_on(area_take_bottom(&area, 1), 0));
	draw_notices(console, &scene, &area);
	views[console->view]->draw(console, &scene, area);
}
