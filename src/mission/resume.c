/* A simulated sea is not stored. It is flown again beside the journal, with the journal's orders,
 * and so comes to stand where it stood, down to the messages that were in the water. */

#include "shoal/mission/resume.h"

#include "shoal/mission/epochs.h"

#include <math.h>

struct rerun {
	struct link *sea;   /* NULL while the journal is a live mission's, or once they have parted */
	bool holds_message; /* that the journal has not come to yet */
	struct message message;
	long long parted_at; /* the line where the sea and the journal first differed, or 0 */
};

static void part_ways(struct rerun *rerun, long long line)
{
	rerun->sea->ops->close(rerun->sea);
	*rerun = (struct rerun){.parted_at = line};
}

static bool is_same_message(const struct message *message, const struct record *record)
{
	const struct report *a = &message->report, *b = &record->report;

	return message->truth == (record->type == RECORD_TRUTH) && a->kind == b->kind &&
	       a->vehicle == b->vehicle && a->place == b->place && a->at_h == b->at_h;
}

static void follow(struct rerun *rerun, const struct record *record)
{
	struct link *sea = rerun->sea;
	bool agrees = true;

	if (record->type == RECORD_REPORT || record->type == RECORD_TRUTH) {
		agrees = rerun->holds_message && is_same_message(&rerun->message, record);
		rerun->holds_message = false;
	} else if (record->type == RECORD_DECISION) {
		agrees = !rerun->holds_message;
		if (agrees)
			sea->ops->send(sea, &record->decision.order, record->time_h);
	} else if (record->type == RECORD_CHANGE) {
		agrees = !rerun->holds_message;
		if (agrees)
			sea->ops->change(sea, &record->change, record->time_h);
	}
	if (!agrees)
		part_ways(rerun, record->seq);
}

static struct link *open_sea(const struct fold *fold)
{
	return sim_open(fold_outcome(fold), fold->time_h, fold->has_truth);
}

static void rerun_sea(struct rerun *rerun, struct recording *recording)
{
	const struct fold *fold = recording_fold(recording);

	for (;;) {
		const double next_h = recording_next_h(recording);

		if (!rerun->sea && !fold->live && !rerun->parted_at)
			rerun->sea = open_sea(fold);
		if (rerun->sea && !rerun->holds_message && isfinite(next_h))
			rerun->holds_message = rerun->sea->ops->receive(rerun->sea, next_h, &rerun->message);

		const struct record *record = recording_step(recording);
		if (!record)
			return;
		if (rerun->sea)
			follow(rerun, record);
	}
}

static bool accept_flaw(struct mission *mission, const struct extent *extent,
                        struct resumption *resumption, struct error *error)
{
	struct text kept = {0};

	if (extent->flaw == FLAW_DAMAGED && !resumption->salvage)
		return FAIL(error,
		            "%s. 'shoal resume --salvage' goes on from there, and keeps the rest aside",
		            extent->warning.message);

	const bool done = writer_continue(mission->writer, extent, &kept, error);
	if (done && kept.length > 0) {
		struct record note = mission_record(mission, RECORD_NOTE);

		error_set(&resumption->warning, "%s; the rest is kept in %s", extent->warning.message,
		          kept.bytes);
		STRING_COPY(note.why, resumption->warning.message);
		mission_log(mission, &note);
	}
	text_free(&kept);
	return done;
}

static bool connect_live(struct mission *mission, struct error *error)
{
	const struct fold *fold = &mission->fold;
	const struct link_start start = {&fold->belief, fold->time_h, fold->reached_unix_s,
	                                 fold->started_unix_s};

	mission->link = fold->scenario->link.kind == LINK_LINES ? lines_open(&start, error)
	                                                        : moos_open(&start, error);
	return mission->link != NULL;
}

static void connect_sea(struct mission *mission, const struct rerun *rerun, const char *journal,
                        struct resumption *resumption)
{
	if (rerun->parted_at) {
		error_set(&resumption->warning,
		          "%s:%lld: this simulator would have gone another way here; it goes on from the "
		          "journal's last state",
		          journal, rerun->parted_at);
		mission->link = open_sea(&mission->fold);
	} else if (rerun->holds_message) {
		mission_hear(mission, &rerun->message);
	}
}

bool mission_resume(struct mission *mission, const char *journal, struct resumption *resumption,
                    struct error *error)
{
	struct rerun rerun = {0};

	*mission = (struct mission){.writer = writer_open(journal, error)};
	struct recording *recording = mission->writer ? recording_open(journal, error) : NULL;
	if (!recording)
		return false;

	if (resumption->connect)
		rerun_sea(&rerun, recording);
	else if (!resumption->salvage)
		recording_seek_time(recording, INFINITY);
	/* Damage that checksums do not show is found only by reading every record. */
	while (recording_step(recording))
		;
	recording_take_fold(recording, &mission->fold);
	mission->now_h = mission->fold.time_h;
	mission->link = rerun.sea;
	mission->snapshot_due_bytes = recording_extent(recording)->snapshot_end + SNAPSHOT_GAP_BYTES;

	const bool accepted = accept_flaw(mission, recording_extent(recording), resumption, error);
	recording_close(recording);
	if (!accepted || !resumption->connect)
		return accepted;

	mission_draw_chart(mission);
	if (mission->fold.live)
		return connect_live(mission, error);
	connect_sea(mission, &rerun, journal, resumption);
	return true;
}
