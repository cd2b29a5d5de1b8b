#include "shoal/console/playback.h"

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/base/units.h"

#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define REFRESH_EVERY_S 0.5

static bool parse_epoch(const char *text, double *epoch)
{
	static const char *const prefixes[] = {"#", "epoch", "decision", "e"};
	long long number;

	for (int i = 0; i < COUNT_OF(prefixes); i++) {
		const size_t length = strlen(prefixes[i]);

		if (strncasecmp(text, prefixes[i], length) == 0 && parse_integer(text + length, &number)) {
			*epoch = (double)number;
			return number >= 0 && number <= INT_MAX;
		}
	}
	return false;
}

static bool parse_utc(const char *text, double *unix_s)
{
	static const char *const formats[] = {"%Y-%m-%dT%T", "%Y-%m-%dT%R", "%Y-%m-%d %T",
	                                      "%Y-%m-%d %R", "%Y-%m-%d"};

	for (int i = 0; i < COUNT_OF(formats); i++) {
		struct tm utc = {0};
		const char *rest = strptime(text, formats[i], &utc);

		if (rest && (!*rest || strcasecmp(rest, "Z") == 0 || strcasecmp(rest, " UTC") == 0)) {
			*unix_s = (double)timegm(&utc);
			return true;
		}
	}
	return false;
}

bool moment_parse(const char *text, struct moment *moment, struct error *error)
{
	if (parse_epoch(text, &moment->value))
		moment->kind = MOMENT_EPOCH;
	else if (parse_utc(text, &moment->value))
		moment->kind = MOMENT_UTC;
	else if (parse_mission_time(text, &moment->value))
		moment->kind = MOMENT_MISSION_TIME;
	else
		return FAIL(error, "\"%s\" is no time; try 36h, day 4 03:12, 2026-03-01 12:00 or #137",
		            text);
	return true;
}

static void pause_at_cursor(struct feed *feed)
{
	feed->playing = false;
	feed->now_h = recording_fold(feed->recording)->time_h;
}

static void seek_time(struct feed *feed, double time_h)
{
	feed->now_h = fmin(fmax(time_h, 0), recording_extent(feed->recording)->end_h);
	if (feed->now_h < recording_fold(feed->recording)->time_h ||
	    feed->now_h >= recording_next_h(feed->recording))
		recording_seek_time(feed->recording, feed->now_h);
}

static bool has_run_out(const struct feed *feed)
{
	if (feed->backward)
		return feed->now_h <= 0;
	return recording_fold(feed->recording)->stopped && isinf(recording_next_h(feed->recording));
}

bool playback_tick(struct feed *feed)
{
	const double now_s = monotonic_s(), before_h = feed->now_h;
	bool changed = false;

	if (now_s >= feed->refreshed_s + REFRESH_EVERY_S) {
		feed->refreshed_s = now_s;
		changed = recording_refresh(feed->recording, -1);
	}
	if (!feed->playing)
		return changed;
	const double hours = (now_s - feed->played_s) * feed->speed / SECONDS_PER_H;
	feed->played_s = now_s;
	seek_time(feed, feed->now_h + (feed->backward ? -hours : hours));
	feed->playing = !has_run_out(feed);
	return changed || feed->now_h != before_h || !feed->playing;
}

void playback_play(struct feed *feed, bool playing)
{
	feed->playing = playing;
	feed->played_s = monotonic_s();
}

/* Stops after the next decision, or else before the first record that is later than `until_h`. */
static bool walk_to_decision(struct recording *recording, double until_h)
{
	while (recording_next_h(recording) <= until_h) {
		const struct record *record = recording_step(recording);

		if (!record || record->type == RECORD_DECISION)
			return record != NULL;
	}
	return false;
}

bool playback_go_to(struct feed *feed, struct moment moment)
{
	struct recording *recording = feed->recording;

	if (moment.kind == MOMENT_UTC)
		moment.value = (moment.value - recording_fold(recording)->started_unix_s) / SECONDS_PER_H;
	if (moment.kind == MOMENT_UTC || moment.kind == MOMENT_MISSION_TIME) {
		feed->playing = false;
		recording_seek_time(recording, fmax(moment.value, 0));
		seek_time(feed, moment.value);
		return feed->now_h == moment.value;
	}
	if (moment.kind == MOMENT_START)
		recording_seek(recording, 0);
	else
		recording_seek_epoch(recording, (int)moment.value);
	walk_to_decision(recording, moment.kind == MOMENT_START ? 0 : INFINITY);
	pause_at_cursor(feed);
	return moment.kind == MOMENT_START || moment.value <= recording_extent(recording)->last_epoch;
}

void playback_go_to_end(struct feed *feed)
{
	recording_refresh(feed->recording, -1);
	recording_seek(feed->recording, recording_extent(feed->recording)->bytes);
	feed->now_h = recording_extent(feed->recording)->end_h;
	feed->playing &= !feed->backward;
}

off_t playback_find_back(struct recording *recording, off_t cursor, enum record_type type)
{
	struct record record;

	for (off_t end = cursor; recording_read_back(recording, &cursor, &record); end = cursor) {
		const bool found = record.type == type;

		record_free(&record);
		if (found)
			return end;
	}
	return 0;
}

bool playback_step(struct feed *feed, enum direction direction)
{
	struct recording *recording = feed->recording;
	const off_t start = recording_cursor(recording);
	off_t goal = start;
	struct record last;

	feed->playing = false;
	if (direction == FORWARD) {
		goal = walk_to_decision(recording, INFINITY) ? recording_cursor(recording) : 0;
	} else {
		/* Once the clock has moved on from a decision, the step back is to that one. */
		if (feed->now_h <= recording_fold(recording)->time_h &&
		    recording_read_back(recording, &goal, &last))
			record_free(&last);
		goal = playback_find_back(recording, goal, RECORD_DECISION);
	}
	recording_seek(recording, goal ? goal : start);
	if (goal)
		pause_at_cursor(feed);
	return goal != 0;
}

bool playback_jump(struct feed *feed, enum direction direction, bool overrides_only)
{
	const struct extent *extent = recording_extent(feed->recording);
	const off_t cursor = recording_cursor(feed->recording);

	feed->playing = false;
	for (int i = 0; i < extent->mark_count; i++) {
		const struct mark mark =
		    extent->marks[direction == FORWARD ? i : extent->mark_count - 1 - i];
		const bool beyond = direction == FORWARD ? mark.end > cursor
		                                         : mark.end < cursor || mark.time_h < feed->now_h;

		if (beyond && (mark.kind == MARK_OVERRIDE || !overrides_only)) {
			recording_seek(feed->recording, mark.end);
			pause_at_cursor(feed);
			return true;
		}
	}
	return false;
}
