#ifndef TESTS_SUPPORT_FLIGHT_H
#define TESTS_SUPPORT_FLIGHT_H

#include "shoal/base/random.h"
#include "shoal/mission/epochs.h"

/* A simulated mission flown in this process, an epoch at a time, by a capricious operator. */
struct flight {
	struct mission mission;
	struct planner *planner;
	struct random random;
	int override_pct; /* of decisions: to any place, safe or not, or to a hold */
	int change_pct;   /* of epochs: a failure, return, recall, or a node added or moved */
	enum durability durability;
	int refusals;
};

/* These end the process on any failure. `journal` may be NULL. */
void flight_begin(struct flight *flight, const struct scenario *scenario, const char *journal);
void flight_resume(struct flight *flight, const char *journal);
void flight_end(struct flight *flight);

/* Runs the clock to the next epoch, and opens and plans it. False if none comes within a month. */
bool flight_propose(struct flight *flight);
void flight_decide(struct flight *flight);

/* Both of the above, until `epoch` is reached. */
void flight_fly_to(struct flight *flight, int epoch);

#endif
