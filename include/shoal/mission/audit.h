#ifndef SHOAL_MISSION_AUDIT_H
#define SHOAL_MISSION_AUDIT_H

#include "shoal/journal/recording.h"

/* Reads a whole journal, and checks each snapshot against the records before it. */
struct audit {
	int threads; /* to plan every proposal again and compare; 0 not to */
	void (*watch)(struct audit *audit, double share_done); /* may be NULL */
	int recomputed;
};

/* A torn tail is no failure; see the recording's extent. */
bool audit_run(struct audit *audit, struct recording *recording, const char *journal,
               struct error *error);

#endif
