#ifndef TESTS_SUPPORT_MOOSDB_H
#define TESTS_SUPPORT_MOOSDB_H

#include "support/helm.h"

#include <pthread.h>

/* A stand-in vehicle on a thread of its own, at a port of 127.0.0.1 that the kernel chose. It
 * splits what it writes at awkward places. */
struct moosdb {
	char address[32];
	pthread_t thread;
	pthread_mutex_t lock; /* of all below */
	int listener, client;
	bool listening, closing;
	struct helm helm;
};

/* The port is taken at once, but refuses connections until moosdb_listen(). */
void moosdb_open(struct moosdb *moosdb, double warp);
void moosdb_listen(struct moosdb *moosdb);
void moosdb_restart(struct moosdb *moosdb);
void moosdb_close(struct moosdb *moosdb);

/* A copy, whose figures can be read. */
struct helm moosdb_look(struct moosdb *moosdb);

#endif
