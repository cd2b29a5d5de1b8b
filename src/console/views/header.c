/* The top two rows, which say whether all is well; and a replay's timeline. */

#include "shoal/base/memory.h"
#include "shoal/console/view.h"
#include "shoal/journal/summary.h"

#include <math.h>

static struct label speed_label(double speed)
{
	struct label label = {"max"};

	if (isfinite(speed))
		STRING_FORMAT(label.text, "x%.10g", speed);
	return label;
}

static void draw_clock(const struct console *console, const struct scene *scene, struct pen *pen)
{
	const struct feed *feed = &console->feed;
	const struct fold *fold = scene->fold;

	pen_printf(pen, STYLE_PLAIN, "%s  ", scene_time(scene, scene->now_h).text);
	if (!feed->client) {
		pen_text(pen, STYLE_ASKING, feed->playing ? "REPLAY " : "REPLAY PAUSED ");
		pen_printf(pen, STYLE_PLAIN, "%s%s", feed->backward ? "-" : "",
		           speed_label(feed->speed).text);
	} else if (fold->live) {
		pen_text(pen, STYLE_HEADING, "LIVE");
	} else {
		pen_text(pen, STYLE_ASKING, fold->pace.paused ? "PAUSED " : "");
		pen_text(pen, STYLE_PLAIN, speed_label(fold->pace.speed).text);
	}
}

static void draw_health(const struct console *console, const struct scene *scene, struct pen *pen)
{
	const struct alarms *alarms = &scene->fold->alarms;
	const bool trouble = *feed_trouble(&console->feed);
	enum severity worst = trouble ? SEVERITY_CRITICAL : SEVERITY_NOTICE;
	int standing = trouble, shelved = 0;

	for (int i = 0; i < alarms->count; i++) {
		const struct alarm *alarm = &alarms->items[i];

		if (alarm->standing && alarm_is_shelved(alarm, scene->now_h)) {
			shelved++;
		} else if (alarm->standing) {
			standing++;
			worst = alarm->severity > worst ? alarm->severity : worst;
		}
	}
	if (standing > 0)
		pen_right(pen, severity_style(worst), "  %s %d alarm%s", severity_sign(worst), standing,
		          standing == 1 ? "" : "s");
	else if (shelved > 0)
		pen_right(pen, STYLE_PLAIN, "  %d shelved", shelved);
	else
		pen_right(pen, STYLE_PLAIN, "  all well");
}

static void draw_status_row(const struct console *console, const struct scene *scene,
                            struct pen pen)
{
	static const char *const modes[] = {"MANUAL", "TIMED", "AUTO"};
	const struct totals totals = present_totals(scene->world, scene->now_h);
	const int width = pen_room(&pen);

	draw_health(console, scene, &pen);
	if (width >= 60) {
		pen_right(&pen, STYLE_PLAIN, "%s%.1f%%", scene_about(scene, true),
		          totals_lost_pct(&totals));
		pen_right(&pen, STYLE_MUTED, " lost ");
	}
	if (width >= 130) {
		pen_right(&pen, STYLE_PLAIN, "%s  ", format_size(totals.delivered_kbytes).text);
		pen_right(&pen, STYLE_MUTED, "delivered ");
	}
	if (width >= 100 || (width >= 70 && console->feed.client))
		pen_text(&pen, STYLE_MUTED, "shoal ");
	if (width >= 60) {
		const char *name = scene->scenario->name;
		struct pen part = pen_take(&pen, clamp(text_cells(name), 0, (width - 42) / 3));

		pen_text(&part, STYLE_HEADING, name);
		pen_skip(&pen, 2);
	}
	draw_clock(console, scene, &pen);
	pen_printf(&pen, STYLE_HEADING, "  %s", modes[scene->fold->mode]);
	if (pen_room(&pen) > text_cells(policy_names[scene->fold->planner.policy]))
		pen_printf(&pen, STYLE_PLAIN, " %s", policy_names[scene->fold->planner.policy]);
}

/* Where the decision itself is out of sight, this says that one is waiting. */
static void draw_control(const struct console *console, const struct scene *scene, struct pen *pen)
{
	const struct status *status = console->feed.client ? client_status(console->feed.client) : NULL;
	const char *controller = scene->fold->controller;
	const double countdown_s = feed_countdown_s(&console->feed);
	const bool out_of_sight = console->view != VIEW_OVERVIEW && console->view != VIEW_MAP;

	if (scene->asking && out_of_sight && isnan(countdown_s))
		pen_right(pen, STYLE_ASKING, " decision due");
	else if (scene->asking && out_of_sight)
		pen_right(pen, STYLE_ASKING, " due in %.0fs", ceil(countdown_s));
	else if (status && status->in_control && status->consoles > 1)
		pen_right(pen, STYLE_MUTED, " in control +%d", status->consoles - 1);
	else if (status && status->in_control)
		pen_right(pen, STYLE_MUTED, " in control");
	else if (*controller && (status || pen_room(pen) >= 100))
		pen_right(pen, status ? STYLE_HEADING : STYLE_MUTED, " %.24s has control", controller);
	else if (status)
		pen_right(pen, STYLE_HEADING, " nobody has control");
}

static int tabs_cells(int padding)
{
	int cells = 0;

	for (int tab = 0; tab < TAB_COUNT; tab++)
		cells += text_cells(views[tab]->name) + 2 + padding;
	return cells - 1;
}

static void draw_tabs(const struct console *console, struct pen pen)
{
	int padding = 3;

	while (padding > 0 && tabs_cells(padding) > pen_room(&pen))
		padding--;
	const bool numbered = padding > 0, named = tabs_cells(-1) <= pen_room(&pen);
	for (int tab = 0; tab < TAB_COUNT; tab++) {
		const struct label key = console_key(console, ACTION_OVERVIEW + tab);
		const bool current = tab == (int)console->tab;

		pen.reversed = current && console->view == console->tab;
		if (numbered || !(named || current))
			pen_printf(&pen, current ? STYLE_PLAIN : STYLE_MUTED, "%s%s", key.text,
			           numbered ? " " : "");
		if (named || current)
			pen_text(&pen, current ? STYLE_PLAIN : STYLE_MUTED, views[tab]->name);
		pen_skip(&pen, numbered ? padding : 1);
	}
}

void header_draw(struct console *console, const struct scene *scene, struct area area)
{
	struct pen second = pen_on(area, 1);

	draw_status_row(console, scene, pen_on(area, 0));
	draw_control(console, scene, &second);
	draw_tabs(console, second);
}

static int cell_of(double time_h, double end_h, int cells)
{
	return end_h > 0 ? (int)(fmin(time_h / end_h, 1) * (cells - 1)) : 0;
}

void timeline_draw(const struct console *console, const struct scene *scene, struct pen pen)
{
	const struct extent *extent = recording_extent(console->feed.recording);
	const bool following =
	    console->feed.playing && !console->feed.backward && scene->now_h >= extent->end_h;

	pen_right(&pen, STYLE_MUTED, " %s",
	          following ? "following" : scene_time(scene, extent->end_h).text);
	const int cells = pen_room(&pen), now = cell_of(scene->now_h, extent->end_h, cells);
	unsigned *marks = NEW_ARRAY(unsigned, cells + 1);

	for (int i = 0; cells > 0 && i < extent->mark_count; i++)
		marks[cell_of(extent->marks[i].time_h, extent->end_h, cells)] |= 1U
		                                                                 << extent->marks[i].kind;
	for (int cell = 0; cell < cells; cell++) {
		if (cell == now)
			pen_text(&pen, STYLE_ASKING, "█");
		else if (marks[cell] & 1U << MARK_OVERRIDE)
			pen_text(&pen, STYLE_HEADING, "◆");
		else if (marks[cell])
			pen_text(&pen, STYLE_WARNING, "!");
		else
			pen_text(&pen, cell < now ? STYLE_GAUGE : STYLE_MUTED, cell < now ? "━" : "─");
	}
	free(marks);
}
