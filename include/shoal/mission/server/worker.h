#ifndef SHOAL_MISSION_SERVER_WORKER_H
#define SHOAL_MISSION_SERVER_WORKER_H

#include "shoal/mission/briefing.h"

#include <pthread.h>

/* Plans on a thread of its own, so that commands and reports are never held up. */
struct worker {
	int threads;
	int wake_fd; /* an eventfd, written when a proposal is ready */
	struct planner *planner;

	bool busy, has_thread;
	pthread_t thread;
	atomic_bool cancel, done;
	struct briefing briefing;
	struct proposal proposal;
};

void worker_start(struct worker *worker, const struct fold *fold, const struct chart *chart,
                  bool thorough);

/* Hands over the proposal, if it is ready. */
bool worker_collect(struct worker *worker, struct proposal *proposal);

void worker_cancel(struct worker *worker);

/* Cancels, and lets go of the chart. */
void worker_release(struct worker *worker);

#endif
