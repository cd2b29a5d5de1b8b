#ifndef SHOAL_MISSION_ADDRESS_H
#define SHOAL_MISSION_ADDRESS_H

#include "shoal/base/text.h"

/* A mission's socket lies beside its journal, where it outlives a logout and a group can reach it.
 * It is named by the journal's inode, so the name is short and any path to the journal finds it. */
bool address_of(const char *journal, struct text *socket_path, struct error *error);

/* Each gives a non-blocking socket, or -1 and errno. The path may be of any length. Only the holder
 * of the journal's lock may listen, as that replaces the socket that a crash left. */
int address_listen(const char *socket_path);
int address_connect(const char *socket_path);

#endif
