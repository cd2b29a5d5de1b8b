#ifndef SHOAL_MISSION_MISSION_H
#define SHOAL_MISSION_MISSION_H

#include "shoal/journal/writer.h"
#include "shoal/link/link.h"
#include "shoal/model/chart.h"

/* Snapshots come at least this far apart, and take at most a fifth of the journal. */
enum {
	SNAPSHOT_GAP_BYTES = 1 << 18,
	SNAPSHOT_GAP_IN_SNAPSHOTS = 4,
};

/* The fusion centre's memory. It changes only by records, which go to the fold and the journal
 * alike. A link points into it, so it must stay where it is. */
struct mission {
	struct fold fold;
	double now_h;
	struct writer *writer; /* NULL if no journal is kept */
	struct link *link;     /* these two are NULL until it is connected */
	struct chart *chart;

	off_t snapshot_due_bytes;
	bool just_started; /* too soon to miss a live vehicle */
	bool troubled;     /* the last flush failed */
	struct error trouble;
};

/* Begins a mission, and its journal unless that is NULL. Call mission_close() even on failure. */
bool mission_create(struct mission *mission, const struct scenario *scenario, const char *journal,
                    struct error *error);
void mission_close(struct mission *mission);

void mission_draw_chart(struct mission *mission);

/* The next record, with its number and time filled in. */
struct record mission_record(const struct mission *mission, enum record_type type);

/* For what has happened anyway: it is folded now, and written by the next flush. */
void mission_log(struct mission *mission, const struct record *record);

/* For what must not happen unless it is on disk: it is synced first, and folded only then. */
bool mission_commit(struct mission *mission, const struct record *record, struct error *error);

bool mission_flush(struct mission *mission, enum durability durability, struct error *error);

#endif
