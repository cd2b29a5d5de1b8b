#ifndef SHOAL_MISSION_SERVER_SERVICE_H
#define SHOAL_MISSION_SERVER_SERVICE_H

#include "shoal/mission/server/server.h"

/* Takes at most one message from each peer, so that none can hold up the rest, and keeps each told
 * of the status. Says whether anything was taken. */
bool service_peers(struct server *server);

/* Gives control to a peer, or to nobody, and records that. */
void service_give_control(struct server *server, struct peer *peer);

#endif
