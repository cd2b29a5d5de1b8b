#include "shoal/journal/index.h"

#include "shoal/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
	BLOCK_BYTES = 1 << 16
};

enum fetch {
	FETCH_LINE,
	FETCH_END,
	FETCH_TORN,
	FETCH_TOO_LONG,
	FETCH_UNREADABLE,
};

bool index_open(struct index *index, const char *path, struct error *error)
{
	struct stat status;

	/* Without O_NONBLOCK, a FIFO would hang here. */
	*index =
	    (struct index){memory_string(path), .fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
	if (index->fd < 0 || fstat(index->fd, &status) != 0)
		return FAIL(error, "%s: %s", path, strerror(errno));
	return S_ISREG(status.st_mode) ||
	       FAIL(error, "%s: this is not a regular file, as a journal must be", path);
}

void index_close(struct index *index)
{
	if (index->fd >= 0)
		close(index->fd);
	text_free(&index->window);
	free(index->extent.marks);
	free(index->snapshots);
	free(index->path);
}

static void empty_window(struct index *index, off_t start)
{
	text_truncate(&index->window, 0);
	index->window_start = start;
}

/* Adds the file's next block to the window. Returns its length, or -1. */
static ssize_t widen_window(struct index *index)
{
	char block[BLOCK_BYTES];
	const ssize_t length =
	    pread(index->fd, block, sizeof block, index->window_start + (off_t)index->window.length);

	text_add(&index->window, block, length > 0 ? length : 0);
	return length;
}

static enum fetch fetch_line(struct index *index, off_t start, struct line *line)
{
	if (start < index->window_start || start > index->window_start + (off_t)index->window.length)
		empty_window(index, start);

	for (size_t searched = 0;;) {
		const size_t skipped = start - index->window_start, held = index->window.length - skipped;
		const char *bytes = text_string(&index->window) + skipped;
		const char *newline = memchr(bytes + searched, '\n', held - searched);

		if (newline) {
			*line = (struct line){bytes, newline + 1 - bytes};
			return FETCH_LINE;
		}
		if (held > LONGEST_LINE)
			return FETCH_TOO_LONG;
		searched = held;
		text_drop_front(&index->window, skipped);
		index->window_start = start;

		const ssize_t added = widen_window(index);
		if (added <= 0)
			return added < 0 ? FETCH_UNREADABLE : held > 0 ? FETCH_TORN : FETCH_END;
	}
}

bool index_line_at(struct index *index, off_t start, struct line *line)
{
	return start < index->extent.bytes && fetch_line(index, start, line) == FETCH_LINE;
}

bool index_line_before(struct index *index, off_t end, struct line *line)
{
	for (off_t reach = BLOCK_BYTES; end > 0 && reach <= 4 * (off_t)LONGEST_LINE; reach *= 2) {
		if (end > index->window_start && end <= index->window_start + (off_t)index->window.length) {
			const char *first = index->window.bytes,
			           *last = first + (end - index->window_start - 1);
			const char *newline = memrchr(first, '\n', last - first);

			if (newline || index->window_start == 0) {
				line->bytes = newline ? newline + 1 : first;
				line->length = last + 1 - line->bytes;
				return true;
			}
		}
		empty_window(index, end > reach ? end - reach : 0);
		while (index->window_start + (off_t)index->window.length < end)
			if (widen_window(index) <= 0)
				return false;
	}
	return false;
}

static void note_flaw(struct index *index, enum flaw flaw, const char *cause)
{
	struct extent *extent = &index->extent;

	extent->flaw = flaw;
	if (extent->records == 0)
		error_set(&extent->warning,
		          "%s:1: this is not a Shoal journal, or its header is damaged: %s", index->path,
		          cause);
	else
		error_set(&extent->warning, "%s:%lld: %s: %s; the %lld records before it are whole",
		          index->path, extent->records + 1,
		          flaw == FLAW_TORN ? "torn tail" : "damaged record", cause, extent->records);
}

static bool line_has(struct line line, const char *part)
{
	return memmem(line.bytes, line.length, part, strlen(part)) != NULL;
}

static void note_landmarks(struct index *index, struct line line, const struct envelope *envelope)
{
	struct extent *extent = &index->extent;
	const off_t end = extent->bytes + (off_t)line.length;

	if (envelope->type == RECORD_SNAPSHOT)
		APPEND(index->snapshots, index->snapshot_count,
		       (struct landmark){extent->bytes, end, *envelope});
	else if (envelope->type == RECORD_DECISION && line_has(line, ",\"source\":\"overridden\""))
		APPEND(extent->marks, extent->mark_count,
		       (struct mark){end, envelope->time_h, MARK_OVERRIDE});
	else if (envelope->type == RECORD_ALARM && line_has(line, ",\"action\":\"raise\""))
		APPEND(extent->marks, extent->mark_count, (struct mark){end, envelope->time_h, MARK_ALARM});
}

static bool admit(struct index *index, struct line line, struct error *cause)
{
	struct extent *extent = &index->extent;
	uint32_t checksum = extent->checksum;
	struct envelope envelope;

	if (!line_follows(line, &checksum))
		return FAIL(cause, "%s",
		            line.length > 1 && line.bytes[line.length - 2] == '\r'
		                ? "its line ends were changed to CRLF; dos2unix undoes that"
		                : "its checksum is wrong");
	if (!line_read_envelope(line, &envelope, cause))
		return false;
	if (envelope.seq != extent->records + 1 || envelope.time_h < extent->end_h ||
	    envelope.epoch < extent->last_epoch)
		return FAIL(cause, "its number, epoch or time does not follow the record before");

	note_landmarks(index, line, &envelope);
	extent->bytes += (off_t)line.length;
	extent->records++;
	if (envelope.type == RECORD_SNAPSHOT)
		extent->snapshot_end = extent->bytes;
	extent->end_h = envelope.time_h;
	extent->last_epoch = envelope.epoch;
	extent->checksum = checksum;
	return true;
}

void index_extend(struct index *index, off_t limit)
{
	struct extent *extent = &index->extent;

	if (index->senseless)
		return;
	/* What lay past the valid part may have been rewritten since it was read. */
	empty_window(index, extent->bytes);
	extent->flaw = FLAW_NONE;
	while (extent->flaw == FLAW_NONE && (limit < 0 || extent->bytes < limit)) {
		struct error cause;
		struct line line;

		switch (fetch_line(index, extent->bytes, &line)) {
		case FETCH_LINE:
			if (!admit(index, line, &cause))
				note_flaw(index, FLAW_DAMAGED, cause.message);
			break;
		case FETCH_END:
			return;
		case FETCH_TORN:
			note_flaw(index, FLAW_TORN, "the line is unfinished");
			break;
		case FETCH_TOO_LONG:
			note_flaw(index, FLAW_DAMAGED, "the line is longer than the limit of 32 MiB");
			break;
		case FETCH_UNREADABLE:
			note_flaw(index, FLAW_DAMAGED, strerror(errno));
			break;
		}
	}
}

static void forget(struct index *index)
{
	index->extent = (struct extent){.marks = index->extent.marks};
	index->snapshot_count = 0;
	index->senseless = false;
}

bool index_reset_if_cut(struct index *index)
{
	char last[32];
	const ssize_t length =
	    pread(index->fd, last, sizeof last, index->extent.bytes - (off_t)sizeof last);

	if (length == sizeof last &&
	    line_ends_with((struct line){last, sizeof last}, index->extent.checksum))
		return false;
	forget(index);
	return true;
}

void index_condemn(struct index *index, off_t start, const struct error *cause)
{
	forget(index);
	index_extend(index, start);
	note_flaw(index, FLAW_DAMAGED, cause->message);
	index->senseless = true;
}
