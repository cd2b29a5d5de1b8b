#include "shoal/journal/recording.h"

#include "shoal/base/memory.h"
#include "shoal/journal/index.h"
#include "shoal/journal/snapshot.h"

#include <math.h>

struct recording {
	struct index index;
	struct fold fold;
	struct record record; /* the last one read */
	off_t cursor, header_end;
};

/* A place to seek: it lies after every record that is within all three bounds. */
struct goal {
	off_t cursor;
	double time_h;
	int epoch;
};

static bool read_at(struct recording *recording, off_t start, struct line *line,
                    struct error *error)
{
	record_free(&recording->record);
	if (!index_line_at(&recording->index, start, line))
		return FAIL(error, "the file changed while it was being read");
	return line_read(*line, recording->fold.scenario, &recording->record, error);
}

const struct record *recording_step(struct recording *recording)
{
	struct error cause;
	struct line line;

	if (recording->cursor >= recording->index.extent.bytes)
		return NULL;
	if (!read_at(recording, recording->cursor, &line, &cause) ||
	    !fold_apply(&recording->fold, &recording->record, &cause)) {
		index_condemn(&recording->index, recording->cursor, &cause);
		return NULL;
	}
	recording->cursor += (off_t)line.length;
	return &recording->record;
}

struct recording *recording_open(const char *path, struct error *error)
{
	struct recording *recording = NEW(struct recording);
	const struct extent *extent = &recording->index.extent;

	if (index_open(&recording->index, path, error)) {
		index_extend(&recording->index, -1);
		if (recording_step(recording)) {
			recording->header_end = recording->cursor;
			return recording;
		}
		if (extent->flaw == FLAW_NONE)
			error_set(error, "%s: the file is empty, so it is not a journal", path);
		else
			*error = extent->warning;
	}
	recording_close(recording);
	return NULL;
}

void recording_close(struct recording *recording)
{
	if (!recording)
		return;
	record_free(&recording->record);
	fold_free(&recording->fold);
	index_close(&recording->index);
	free(recording);
}

const struct extent *recording_extent(const struct recording *recording)
{
	return &recording->index.extent;
}

const struct fold *recording_fold(const struct recording *recording)
{
	return &recording->fold;
}

off_t recording_cursor(const struct recording *recording)
{
	return recording->cursor;
}

void recording_take_fold(struct recording *recording, struct fold *fold)
{
	*fold = recording->fold;
	recording->fold = (struct fold){0};
}

static void rewind_recording(struct recording *recording)
{
	fold_rewind(&recording->fold);
	recording->cursor = recording->header_end;
}

bool recording_refresh(struct recording *recording, off_t limit)
{
	struct index *index = &recording->index;
	const off_t bytes = index->extent.bytes;
	const enum flaw flaw = index->extent.flaw;

	if (limit >= 0 && limit == bytes && flaw == FLAW_NONE)
		return false;

	/* A writer takes back a record that it could not sync. */
	const bool cut = index_reset_if_cut(index);
	index_extend(index, limit);
	if (cut) {
		const double time_h = recording->fold.time_h;

		rewind_recording(recording);
		recording_seek_time(recording, time_h);
	}
	return cut || index->extent.bytes != bytes || index->extent.flaw != flaw;
}

/* The end and the envelope of the next record. */
static bool peek(struct recording *recording, struct landmark *next)
{
	struct error ignored;
	struct line line;

	if (!index_line_at(&recording->index, recording->cursor, &line))
		return false;
	next->start = recording->cursor;
	next->end = recording->cursor + (off_t)line.length;
	return line_read_envelope(line, &next->envelope, &ignored);
}

double recording_next_h(struct recording *recording)
{
	struct landmark next;

	return peek(recording, &next) ? next.envelope.time_h : INFINITY;
}

static bool is_within(const struct landmark *landmark, struct goal goal)
{
	return landmark->end <= goal.cursor && landmark->envelope.time_h <= goal.time_h &&
	       landmark->envelope.epoch <= goal.epoch;
}

static const struct landmark *last_snapshot_within(const struct index *index, struct goal goal)
{
	int low = 0, high = index->snapshot_count;

	while (low < high) {
		const int middle = (low + high) / 2;

		if (is_within(&index->snapshots[middle], goal))
			low = middle + 1;
		else
			high = middle;
	}
	return low > 0 ? &index->snapshots[low - 1] : NULL;
}

static bool restore(struct recording *recording, struct landmark snapshot)
{
	struct error cause;
	struct line line;

	if (read_at(recording, snapshot.start, &line, &cause) &&
	    (recording->record.type == RECORD_SNAPSHOT || FAIL(&cause, "the file has changed")) &&
	    snapshot_restore(&recording->fold, &recording->record, &cause)) {
		recording->cursor = snapshot.end;
		return true;
	}
	index_condemn(&recording->index, snapshot.start, &cause);
	rewind_recording(recording);
	return false;
}

static void seek(struct recording *recording, struct goal goal)
{
	const struct fold *fold = &recording->fold;
	const struct landmark here = {.end = recording->cursor,
	                              .envelope = {.time_h = fold->time_h, .epoch = fold->epoch}};
	const struct landmark *snapshot;
	struct landmark next;

	if (!is_within(&here, goal))
		rewind_recording(recording);
	do
		snapshot = last_snapshot_within(&recording->index, goal);
	while (snapshot && snapshot->start > recording->cursor && !restore(recording, *snapshot));
	while (peek(recording, &next) && is_within(&next, goal) && recording_step(recording))
		;
}

void recording_seek(struct recording *recording, off_t cursor)
{
	seek(recording, (struct goal){cursor, INFINITY, INT32_MAX});
}

void recording_seek_time(struct recording *recording, double time_h)
{
	seek(recording, (struct goal){recording->index.extent.bytes, time_h, INT32_MAX});
}

void recording_seek_epoch(struct recording *recording, int epoch)
{
	const struct record *record;

	seek(recording,
	     (struct goal){recording->index.extent.bytes, INFINITY, epoch < 0 ? -1 : epoch - 1});
	do
		record = recording_step(recording);
	while (record && record->type != RECORD_PROPOSAL);
}

bool recording_read_back(struct recording *recording, off_t *cursor, struct record *record)
{
	struct error ignored;
	struct line line;

	if (!index_line_before(&recording->index, *cursor, &line))
		return false;

	const off_t start = *cursor - (off_t)line.length;
	if (!line_read(line, start > 0 ? recording->fold.scenario : NULL, record, &ignored))
		return false;
	*cursor = start;
	return true;
}
