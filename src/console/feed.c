#include "shoal/console/feed.h"

#include "shoal/base/system.h"

#include <math.h>
#include <string.h>

#define REPLAY_SPEED 600
#define BETWEEN_SEEKS_S 2.0

/* With more than this to catch up on, a seek from a snapshot is quicker than folding it all. */
#define LONGEST_WALK_BYTES 1000000

static bool open_journal(struct feed *feed, const char *journal, struct error *error)
{
	STRING_COPY(feed->journal, journal);
	feed->recording = recording_open(journal, error);
	return feed->recording != NULL;
}

bool feed_attach(struct feed *feed, const char *journal, enum role role, struct error *error)
{
	*feed = (struct feed){.client = client_connect(journal, role, error)};
	if (!feed->client || !open_journal(feed, journal, error)) {
		feed_close(feed);
		return false;
	}
	feed->status_s = monotonic_s();
	while (!feed_catch_up(feed))
		continue;
	feed->alarm_raised = false;
	return true;
}

bool feed_replay(struct feed *feed, const char *journal, struct error *error)
{
	*feed = (struct feed){.speed = REPLAY_SPEED};
	return open_journal(feed, journal, error);
}

void feed_close(struct feed *feed)
{
	if (feed->client)
		client_close(feed->client);
	if (feed->recording)
		recording_close(feed->recording);
	if (feed->parent)
		recording_close(feed->parent);
	*feed = (struct feed){0};
}

static bool raises_alarm(const struct record *record)
{
	return record->type == RECORD_ALARM && record->action == ALARM_RAISE &&
	       !alarm_is_shelved(&record->alarm, record->time_h);
}

bool feed_catch_up(struct feed *feed)
{
	struct recording *recording = feed->recording;
	const struct status *status = client_status(feed->client);
	const int next_alarm = recording_fold(recording)->alarms.next_id;

	recording_refresh(recording, (off_t)status->journal_bytes);
	const off_t end = recording_extent(recording)->bytes;
	if (end - recording_cursor(recording) > LONGEST_WALK_BYTES) {
		recording_seek(recording, end);
		feed->alarm_raised |= recording_fold(recording)->alarms.next_id != next_alarm;
	}
	for (const struct record *record; (record = recording_step(recording));) {
		feed->alarm_raised |= raises_alarm(record);
		if (record->type == RECORD_PROPOSAL)
			return false;
	}
	feed->now_h = fmax(status->time_h, recording_fold(recording)->time_h);
	return true;
}

const char *feed_trouble(const struct feed *feed)
{
	return feed->client ? client_status(feed->client)->trouble : "";
}

double feed_countdown_s(const struct feed *feed)
{
	if (!feed->client || isnan(client_status(feed->client)->countdown_s))
		return NAN;
	return fmax(0, client_status(feed->client)->countdown_s - (monotonic_s() - feed->status_s));
}

static bool open_parent(struct feed *feed)
{
	const char *path = recording_fold(feed->recording)->parent.path;
	struct error error;

	if (strcmp(path, feed->parent_path) != 0) {
		if (feed->parent)
			recording_close(feed->parent);
		STRING_COPY(feed->parent_path, path);
		feed->parent = *path ? recording_open(path, &error) : NULL;
		feed->comparison = (struct comparison){.at_h = NAN};
	}
	return feed->parent != NULL;
}

static struct totals totals_at(struct recording *recording, double time_h)
{
	if (time_h < recording_fold(recording)->time_h || time_h >= recording_next_h(recording))
		recording_seek_time(recording, time_h);
	return present_totals(fold_outcome(recording_fold(recording)), time_h);
}

void feed_compare(struct feed *feed)
{
	struct comparison *comparison = &feed->comparison;
	const off_t cursor = recording_cursor(feed->recording);

	if (!open_parent(feed))
		return;
	if (feed->now_h > recording_extent(feed->parent)->end_h)
		recording_refresh(feed->parent, -1);

	const double at_h = fmin(feed->now_h, recording_extent(feed->parent)->end_h);
	if (at_h == feed->now_h) {
		comparison->fork = present_totals(fold_outcome(recording_fold(feed->recording)), at_h);
	} else if (at_h != comparison->at_h && monotonic_s() > comparison->sought_s + BETWEEN_SEEKS_S) {
		comparison->sought_s = monotonic_s();
		comparison->fork = totals_at(feed->recording, at_h);
		recording_seek(feed->recording, cursor);
	} else {
		return;
	}
	comparison->parent = totals_at(feed->parent, at_h);
	comparison->at_h = at_h;
}
