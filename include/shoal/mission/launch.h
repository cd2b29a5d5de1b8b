#ifndef SHOAL_MISSION_LAUNCH_H
#define SHOAL_MISSION_LAUNCH_H

#include "shoal/base/error.h"

/* Starts a journal's mission in a process of its own, and returns once it takes connections.
 * With 0 threads it uses every core. */
bool launch_mission(const char *journal, int threads, struct error *error);

#endif
