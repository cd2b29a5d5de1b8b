#ifndef SHOAL_PLAN_ROLLOUT_TRIAL_H
#define SHOAL_PLAN_ROLLOUT_TRIAL_H

#include "shoal/plan/planner.h"
#include "shoal/plan/rollout/scan.h"
#include "shoal/plan/rollout/turns.h"

/* One future of a request's state, in the form in which rollouts step through it. */
struct trial {
	const struct plan_request *request;
	const struct scanner *scanner;
	const struct neighbours *neighbours;

	/* Its own time, vehicles and docks. The places are the request's and never change: `nodes`
	 * stands in for them. */
	struct state state;
	struct columns nodes;
	struct turns turns;
	struct arrears overflow, overdue;
	double *rewards; /* the scanner's workspace */
};

/* For any state on this one's chart. */
struct trial *trial_new(const struct state *state, const struct scanner *scanner,
                        const struct neighbours *neighbours);
void trial_free(struct trial *trial);

void trial_load(struct trial *trial, const struct plan_request *request);
void trial_copy(struct trial *trial, const struct trial *start);

/* The same for a trial that began as a copy of `start`, but quicker. */
void trial_rewind(struct trial *trial, const struct trial *start);

/* Makes sure that `overflow` knows of every node that fills before a time. */
static inline void trial_watch_overflow(struct trial *trial, double until_h)
{
	if (until_h > trial->overflow.quiet_until_h)
		trial->scanner->find_onsets(&trial->overflow, trial->nodes.full_h,
		                            trial->nodes.rate_kbytes_per_h, trial->nodes.length,
		                            trial->state.now_h, until_h);
}

#endif
