#ifndef SHOAL_MISSION_SERVER_STEERING_H
#define SHOAL_MISSION_SERVER_STEERING_H

#include "shoal/mission/server/server.h"

/* The mission in real time: its clock, its modes, and when to plan. */

/* Does all that is due now that `elapsed_s` more have passed. */
void steering_tick(struct server *server, double elapsed_s);

/* The part of that which needs no time to pass. */
void steering_settle(struct server *server);

/* How long nothing will be due, unless a descriptor wakes the server. */
double steering_rest_s(const struct server *server);

bool steering_clock_runs(const struct server *server);
bool steering_counts_down(const struct server *server);

#endif
