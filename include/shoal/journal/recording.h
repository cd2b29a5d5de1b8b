#ifndef SHOAL_JOURNAL_RECORDING_H
#define SHOAL_JOURNAL_RECORDING_H

#include "shoal/journal/fold.h"

#include <sys/types.h>

/* A journal open for reading, with a cursor between two records and the fold up to there. Only the
 * valid beginning of the file is ever read. A seek makes all pointers into the fold stale. */
struct recording;

enum flaw {
	FLAW_NONE,
	FLAW_TORN,    /* the last line is unfinished */
	FLAW_DAMAGED, /* a whole line is wrong */
};

struct mark {
	off_t end; /* seek here to stand just after the record */
	double time_h;
	enum {
		MARK_OVERRIDE,
		MARK_ALARM,
	} kind;
};

/* The valid part. It can shrink, if a record with a good checksum turns out to make no sense. */
struct extent {
	off_t bytes;
	long long records;
	double end_h;
	int last_epoch;
	uint32_t checksum;
	off_t snapshot_end; /* of the last one, or 0 */
	enum flaw flaw;
	struct error warning; /* names the file, the line and the cause of the flaw */
	struct mark *marks;
	int mark_count;
};

/* Checks the whole chain, and leaves the cursor after the header. Fails only if there is no valid
 * header; see the extent for flaws after it. */
struct recording *recording_open(const char *path, struct error *error);
void recording_close(struct recording *recording);

const struct extent *recording_extent(const struct recording *recording);
const struct fold *recording_fold(const struct recording *recording);
off_t recording_cursor(const struct recording *recording);

/* Takes in what has been appended, up to `limit` bytes or, with -1, all of it. Says whether the
 * extent changed. */
bool recording_refresh(struct recording *recording, off_t limit);

/* Folds the next record and returns it, or NULL at the end. It lasts until the cursor moves. */
const struct record *recording_step(struct recording *recording);

/* The time of the next record, or INFINITY. Up to then, present.h is exact on the fold. */
double recording_next_h(struct recording *recording);

/* Each stops at the nearer end if its goal is outside. */
void recording_seek(struct recording *recording, off_t cursor);
void recording_seek_time(struct recording *recording, double time_h); /* after all up to then */

/* Stops after the first proposal of that epoch, or of the next that has one. */
void recording_seek_epoch(struct recording *recording, int epoch);

/* Reads the record that ends at `*cursor`, and moves `*cursor` back to its start. The cursor must
 * not be past the recording's own. Fails at the start of the file. The caller frees the record. */
bool recording_read_back(struct recording *recording, off_t *cursor, struct record *record);

/* Hands the fold over to the caller. Only recording_close() may follow. */
void recording_take_fold(struct recording *recording, struct fold *fold);

#endif
