#ifndef TESTS_SUPPORT_TETHER_H
#define TESTS_SUPPORT_TETHER_H

#include "shoal/link/moos/pilot.h"
#include "support/shore.h"

/* A MOOS link to the first vehicle, with no socket and no thread: the test carries the bytes. */
struct tether {
	struct live live;
	struct exchange exchange;
	struct pilot pilot;
};

struct tether *tether_open(struct shore *shore);

/* Gives it bytes from the MOOSDB. Returns false if it has hung up and connected anew. */
bool tether_hear(struct shore *shore, struct slice bytes);
void tether_reconnect(struct shore *shore, const char *why);

#endif
