#ifndef SHOAL_MISSION_SIMULATION_H
#define SHOAL_MISSION_SIMULATION_H

#include "shoal/journal/summary.h"
#include "shoal/mission/mission.h"

/* A mission in auto mode, with no console, as fast as it goes. Several may run on threads. */
struct simulation {
	const struct scenario *scenario; /* any link in it is ignored */
	double hours;                    /* it ends at this time, or INFINITY; */
	int epochs;                      /* or just before this epoch is decided, or -1 */
	int threads;
	const char *journal; /* a new file, or NULL */

	/* If set, is called after each epoch, and ends the mission early by returning false. */
	bool (*watch)(struct simulation *simulation, const struct fold *fold);
};

bool simulation_run(struct simulation *simulation, struct summary *summary, struct error *error);

/* The same for a simulated mission that is already connected; `scenario` and `journal` are unused.
 */
bool simulation_continue(struct simulation *simulation, struct mission *mission,
                         struct error *error);

#endif
