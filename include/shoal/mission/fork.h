#ifndef SHOAL_MISSION_FORK_H
#define SHOAL_MISSION_FORK_H

#include "shoal/mission/mission.h"

/* Writes a new journal: the parent's records up to just before `epoch` is decided, to be continued
 * as a simulation, in manual mode. */
bool fork_journal(const char *parent, int epoch, const char *journal, struct error *error);

/* Plans a connected fork's first decision, and decides it for the place with this name. */
bool fork_choose(struct mission *mission, const char *name, int threads, struct error *error);

#endif
