#ifndef SHOAL_MISSION_SERVER_SERVICE_H
#define SHOAL_MISSION_SERVER_SERVICE_H

#include "shoal/mission/server/server.h"

/* Takes at most one message from each peer, so that none can hold up the rest. */
void service_peers(struct server *server);

/* A peer is not read while it waits for an answer, or leaves one unread. */
bool service_is_listening_to(const struct peer *peer);

void service_tell_consoles(struct server *server);

/* Gives control to a peer, or to nobody, and records that. */
void service_give_control(struct server *server, struct peer *peer);

#endif
