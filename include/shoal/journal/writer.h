#ifndef SHOAL_JOURNAL_WRITER_H
#define SHOAL_JOURNAL_WRITER_H

#include "shoal/journal/recording.h"

/* The one writer of a journal. Records gather in memory until they are flushed. A flush that fails
 * leaves the file as it was and keeps them for the next. */
struct writer;

/* How much a writer that need not sync lets gather. */
enum {
	FLUSH_AT_BYTES = 1 << 20
};

enum durability {
	WRITE_ONLY,
	WRITE_AND_SYNC,
};

/* Both lock the file. The first never overwrites one. */
struct writer *writer_create(const char *path, struct error *error);
struct writer *writer_open(const char *path, struct error *error);

/* After writer_open(): goes on from the end of the valid part. Any bytes past it are first moved to
 * a file beside the journal, which `kept` then names. */
bool writer_continue(struct writer *writer, const struct extent *extent, struct text *kept,
                     struct error *error);

/* Removes a journal that was created and never flushed. */
void writer_close(struct writer *writer);

void writer_add(struct writer *writer, const struct record *record,
                const struct scenario *scenario);

/* Takes back the last record added, which must not have been flushed. */
void writer_undo(struct writer *writer);

bool writer_flush(struct writer *writer, enum durability durability, struct error *error);

off_t writer_flushed_bytes(const struct writer *writer);
size_t writer_pending_bytes(const struct writer *writer);
int writer_descriptor(const struct writer *writer);

#endif
