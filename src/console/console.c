#include "shoal/console/console.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/console/deciding.h"
#include "shoal/console/keys.h"
#include "shoal/console/playback.h"
#include "shoal/console/view.h"

#include <math.h>
#include <stdarg.h>

#define FRAMES_PER_S 2.0
#define MAP_FRAMES_PER_S 4.0
#define SHORTEST_FRAME_S 0.05
#define LONGEST_FRAME_S 2.0
#define FRAME_WHILE_BEHIND_S 10.0
#define LOOK_AGAIN_S 0.25
#define REPLAY_REFRESH_S 0.5
#define MESSAGE_S 3.0
#define COMPLAINT_S 10.0
#define BETWEEN_BELLS_S 2.0

struct console *console_new(const struct preferences *preferences)
{
	struct console *console = NEW(struct console);

	console->preferences = *preferences;
	console->recent.brief = true;
	console_start_afresh(console);
	return console;
}

void console_start_afresh(struct console *console)
{
	choice_free(&console->choice);
	logbook_search(&console->log, "");
	logbook_clear(&console->recent);
	for (int view = 0; view < VIEW_COUNT; view++)
		console->listings[view] = (struct listing){.selected = NO_ITEM};
	console->view = console->tab = VIEW_OVERVIEW;
	console->map.found = console->detailed = NO_SUBJECT;
	console->redraw = true;
}

void console_free(struct console *console)
{
	console_start_afresh(console);
	feed_close(&console->feed);
	free(console);
}

struct scene console_scene(const struct console *console)
{
	const struct fold *fold = recording_fold(console->feed.recording);
	const struct client *client = console->feed.client;

	return (struct scene){
	    .fold = fold,
	    .world = &fold->belief,
	    .scenario = fold->scenario,
	    .choice = &console->choice,
	    .troubles = &console->troubles,
	    .now_h = console->feed.now_h,
	    .utc = console->preferences.utc,
	    .uncertain = fold->live || fold->has_truth,
	    .asking = client && client_status(client)->in_control && fold->mode != MODE_AUTO &&
	              console->choice.stage == CHOICE_OPEN,
	};
}

void console_say(struct console *console, enum style style, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	vsnprintf(console->message.text, sizeof console->message.text, format, values);
	va_end(values);
	console->message.style = style;
	console->message.until_s = monotonic_s() + (style == STYLE_WARNING ? COMPLAINT_S : MESSAGE_S);
	console->redraw = true;
}

struct prompt *console_ask(struct console *console,
                           void (*answer)(struct console *, const struct prompt *),
                           const char *format, ...)
{
	va_list values;

	console->prompt = (struct prompt){.answer = answer};
	va_start(values, format);
	vsnprintf(console->prompt.label, sizeof console->prompt.label, format, values);
	va_end(values);
	return &console->prompt;
}

struct label console_key(const struct console *console, enum action action)
{
	return key_label(console->preferences.keymap.keys[action][0]);
}

static void take_reply(struct console *console, const struct reply *reply)
{
	if (!reply->ok)
		console->guard.sent = false;
	if (*reply->message)
		console_say(console, reply->ok ? STYLE_PLAIN : STYLE_WARNING, "%s", reply->message);
	console->news = NEWS_PRESSING;
	console->expecting = true;
}

static void hear_mission(struct console *console)
{
	struct feed *feed = &console->feed;
	const struct status before = *client_status(feed->client);
	enum client_event event;
	bool has_status = false;

	while ((event = client_poll(feed->client)) != CLIENT_IDLE && event != CLIENT_CLOSED) {
		if (event == CLIENT_REPLY)
			take_reply(console, client_reply(feed->client));
		has_status |= event == CLIENT_STATUS;
	}
	if (event == CLIENT_CLOSED) {
		console->ending = ENDING_MISSION_GONE;
	} else if (has_status) {
		const struct status *status = client_status(feed->client);
		const bool at_rest =
		    !status->clock_running && console_scene(console).fold->mode != MODE_AUTO;

		feed->status_s = monotonic_s();
		feed->alarm_raised |= *status->trouble && !*before.trouble;
		if (console->expecting || (at_rest && status->journal_bytes != before.journal_bytes))
			console->news = NEWS_PRESSING;
		else if (console->news == NEWS_NONE)
			console->news = NEWS_ROUTINE;
		console->expecting = false;
	}
}

static void ring_for_alarms(struct console *console)
{
	if (console->feed.alarm_raised && console->preferences.bell &&
	    monotonic_s() >= console->rung_s + BETWEEN_BELLS_S) {
		screen_ring();
		console->rung_s = monotonic_s();
	}
	console->feed.alarm_raised = false;
}

static void catch_up(struct console *console)
{
	struct feed *feed = &console->feed;

	while (feed->client && !feed_catch_up(feed))
		deciding_update(console, false);
	deciding_update(console, false);
	console->news = NEWS_NONE;
	console->caught_up_s = monotonic_s();
}

static void draw(struct console *console)
{
	struct feed *feed = &console->feed;

	feed_compare(feed);
	console->drawn_s = monotonic_s();
	console->redraw = console->choice_drawn = console->map_drawn = false;
	troubles_gather(&console->troubles, &recording_fold(feed->recording)->alarms, feed->now_h);
	frame_draw(console, screen_begin_frame());
	console->load_s = screen_end_frame();
	deciding_note_frame(console);
	ring_for_alarms(console);
}

static double frame_interval_s(const struct console *console)
{
	if (console->preferences.frames_per_s > 0)
		return 1 / console->preferences.frames_per_s;
	return fmax(1 / (console->map_drawn ? MAP_FRAMES_PER_S : FRAMES_PER_S),
	            fmin(console->load_s, LONGEST_FRAME_S));
}

/* When the screen should next be brought up to date, if nothing more happens. */
static double next_frame_s(const struct console *console)
{
	const double changes_s[] = {console->message.until_s, deciding_ready_s(console)};
	double due_s = INFINITY;

	if (console->news == NEWS_PRESSING)
		due_s = console->caught_up_s + SHORTEST_FRAME_S;
	else if (console->news == NEWS_ROUTINE || feed_countdown_s(&console->feed) > 0)
		due_s = console->caught_up_s + frame_interval_s(console);
	for (int i = 0; i < COUNT_OF(changes_s); i++)
		if (changes_s[i] > console->drawn_s)
			due_s = fmin(due_s, changes_s[i]);
	if (console->choice_kept_s > console->caught_up_s &&
	    !choice_is_latest(&console->choice, recording_fold(console->feed.recording)))
		due_s = fmin(due_s, console->choice_kept_s);
	return screen_is_behind() ? fmax(due_s, console->drawn_s + FRAME_WHILE_BEHIND_S) : due_s;
}

static double patience_s(const struct console *console)
{
	const struct feed *feed = &console->feed;
	double wait_s = next_frame_s(console) - monotonic_s();

	if (console->redraw)
		return 0;
	if (!feed->client)
		wait_s = fmin(wait_s, feed->playing ? frame_interval_s(console) : REPLAY_REFRESH_S);
	return console->news && screen_is_behind() ? fmin(wait_s, LOOK_AGAIN_S) : wait_s;
}

static void take_keys(struct console *console)
{
	for (key_code key; !console->ending && (key = screen_read_key()) != NO_KEY;) {
		const enum view_id view = console->view;

		deciding_note_arrival(console);
		keys_press(console, key);
		console->redraw = true;
		if (console->view != view) { /* the next key acts on what this view shows */
			console->guard.frame = 0;
			draw(console);
		}
	}
	deciding_note_arrival(console);
}

static void take_turn(struct console *console)
{
	const struct client *client = console->feed.client;
	const enum screen_event event =
	    screen_wait(client ? client_descriptor(client) : -1, patience_s(console));

	if (event == SCREEN_GONE || event == SCREEN_INTERRUPTED) {
		console->ending = event == SCREEN_GONE ? ENDING_TERMINAL_GONE : ENDING_LEFT;
		return;
	}
	if (event == SCREEN_CHANGED) {
		console->guard.frame = 0;
		console->redraw = true;
	}
	take_keys(console);
	if (console->ending)
		return;
	if (console->redraw)
		draw(console);
	if (console->feed.client) {
		hear_mission(console);
	} else if (playback_tick(&console->feed)) {
		deciding_update(console, !console->feed.playing || console->feed.backward);
		console->news = NEWS_ROUTINE;
	}
	if (!console->ending && monotonic_s() >= next_frame_s(console)) {
		catch_up(console);
		draw(console);
	}
}

bool console_run(struct console *console, struct error *error)
{
	if (!screen_open(&console->preferences, error))
		return false;
	catch_up(console);
	draw(console);
	while (!console->ending)
		take_turn(console);
	screen_close();
	return true;
}
