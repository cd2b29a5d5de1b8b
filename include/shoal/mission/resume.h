#ifndef SHOAL_MISSION_RESUME_H
#define SHOAL_MISSION_RESUME_H

#include "shoal/mission/mission.h"

struct resumption {
	bool connect;         /* open the link too; without it the mission can only take settings */
	bool salvage;         /* go on from before a damaged record */
	struct error warning; /* set if there is one */
};

/* Takes up a journal after its last whole record. Call mission_close() even on failure. */
bool mission_resume(struct mission *mission, const char *journal, struct resumption *resumption,
                    struct error *error);

#endif
