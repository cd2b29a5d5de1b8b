#ifndef SHOAL_JOURNAL_INDEX_H
#define SHOAL_JOURNAL_INDEX_H

#include "shoal/journal/line.h"
#include "shoal/journal/recording.h"

/* The lines of a journal's file: which are valid, and where the snapshots and marks are. */

struct landmark {
	off_t start, end;
	struct envelope envelope;
};

struct index {
	char *path;
	int fd;
	struct extent extent;
	bool senseless; /* the flaw is one that checksums do not show, so scanning cannot mend it */
	struct landmark *snapshots;
	int snapshot_count;

	struct text window; /* the bytes read last */
	off_t window_start;
};

bool index_open(struct index *index, const char *path, struct error *error);
void index_close(struct index *index);

/* Checks the lines after the valid part, up to `limit` bytes or, with -1, to the end. */
void index_extend(struct index *index, off_t limit);

/* Forgets everything if the valid part is no longer in the file, and says so. */
bool index_reset_if_cut(struct index *index);

/* Ends the valid part at `start`, where a line makes no sense. */
void index_condemn(struct index *index, off_t start, const struct error *cause);

/* A line of the valid part, by where it starts or ends. It lasts until the next call. */
bool index_line_at(struct index *index, off_t start, struct line *line);
bool index_line_before(struct index *index, off_t end, struct line *line);

#endif
