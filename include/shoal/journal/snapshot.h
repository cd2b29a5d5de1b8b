#ifndef SHOAL_JOURNAL_SNAPSHOT_H
#define SHOAL_JOURNAL_SNAPSHOT_H

#include "shoal/journal/fold.h"

/* A snapshot is a fold written out, so that a reader can start from it. */
json_t *snapshot_take(const struct fold *fold);

/* The fold must have had its header. On failure it is rewound. */
bool snapshot_restore(struct fold *fold, const struct record *record, struct error *error);

bool snapshot_matches(const struct fold *fold, const json_t *snapshot);

#endif
