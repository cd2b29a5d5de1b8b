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
	console->urgent = true;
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
	console->urgent = true;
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
		console->stale = true;
		console->urgent |=
		    console->expecting || (at_rest && status->journal_bytes != before.journal_bytes);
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

static void draw(struct console *console)
{
	if (console->feed.client)
		feed_catch_up(&console->feed);
	console->drawn_s = monotonic_s();
	deciding_update(console, false);
	troubles_gather(&console->troubles, &recording_fold(console->feed.recording)->alarms,
	                console->feed.now_h);
	console->urgent = console->stale = console->choice_drawn = console->map_drawn = false;
	frame_draw(console, screen_begin_frame());
	screen_end_frame();
	deciding_note_frame(console);
	ring_for_alarms(console);
}

static double frame_interval_s(const struct console *console)
{
	if (console->preferences.frames_per_s > 0)
		return 1 / console->preferences.frames_per_s;
	return 1 / (console->map_drawn ? MAP_FRAMES_PER_S : FRAMES_PER_S);
}

/* When the screen should next be drawn, if nothing more happens. */
static double next_frame_s(const struct console *console)
{
	const double changes_s[] = {console->message.until_s, deciding_ready_s(console),
	                            console->choice_kept_s};
	const double countdown_s = feed_countdown_s(&console->feed);
	double due_s = console->stale ? console->drawn_s + frame_interval_s(console) : INFINITY;

	if (console->urgent)
		return 0;
	for (int i = 0; i < COUNT_OF(changes_s); i++)
		if (changes_s[i] > console->drawn_s)
			due_s = fmin(due_s, changes_s[i]);
	if (countdown_s > 0)
		due_s = fmin(due_s, console->drawn_s + 1 / FRAMES_PER_S);
	return screen_is_behind() ? fmax(due_s, console->drawn_s + FRAME_WHILE_BEHIND_S) : due_s;
}

static double patience_s(const struct console *console)
{
	const struct feed *feed = &console->feed;
	double wait_s = next_frame_s(console) - monotonic_s();

	if (!feed->client)
		wait_s = fmin(wait_s, feed->playing ? frame_interval_s(console) / 2 : REPLAY_REFRESH_S);
	return console->stale && screen_is_behind() ? fmin(wait_s, LOOK_AGAIN_S) : wait_s;
}

static void take_keys(struct console *console)
{
	for (key_code key; !console->ending && (key = screen_read_key()) != NO_KEY;) {
		deciding_note_arrival(console);
		keys_press(console, key);
		console->urgent = true;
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
		console->urgent = true;
	}
	take_keys(console);
	if (console->ending)
		return;
	if (console->feed.client) {
		hear_mission(console);
	} else if (playback_tick(&console->feed)) {
		deciding_update(console, !console->feed.playing || console->feed.backward);
		console->stale = true;
	}
	if (!console->ending && monotonic_s() >= next_frame_s(console))
		draw(console);
}

bool console_run(struct console *console, struct error *error)
{
	if (!screen_open(&console->preferences, error))
		return false;
	draw(console);
	while (!console->ending)
		take_turn(console);
	screen_close();
	return true;
}
