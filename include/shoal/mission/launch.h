#ifndef SHOAL_MISSION_LAUNCH_H
#define SHOAL_MISSION_LAUNCH_H

#include "shoal/base/error.h"

/* Starts a journal's mission in a process of its own, and returns once it takes connections.
 * With 0 threads it uses every core. On success, `error` is empty or holds a warning. */
bool launch_mission(const char *journal, int threads, struct error *error);

/* In that process: tells the launcher that it is ready. False if it was not launched so. */
bool launch_announce(const struct error *warning);

#endif
