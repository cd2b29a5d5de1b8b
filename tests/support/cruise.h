#ifndef TESTS_SUPPORT_CRUISE_H
#define TESTS_SUPPORT_CRUISE_H

#include "shoal/base/random.h"
#include "shoal/link/link.h"

/* The least that a mission does with a simulated sea, with no journal and no planner. It checks
 * each message as it comes. */
struct cruise {
	struct scenario *scenario;
	struct world belief, truth;
	bool keeps_truth;
	struct link *link;
	double now_h;
	int epoch;
	struct random random;

	struct message *messages;
	int message_count;
	int refusals; /* of orders that were unsafe */
};

/* Takes the scenario over. */
void cruise_open(struct cruise *cruise, struct scenario *scenario);
void cruise_close(struct cruise *cruise);

/* The truth, or the belief where the two are the same. */
const struct world *cruise_truth(const struct cruise *cruise);

/* Lets time pass with nobody deciding. */
void cruise_wait(struct cruise *cruise, double until_h);

/* Gives each vehicle that is ready a safe order at random, with any stops at all to follow. */
void cruise_fly(struct cruise *cruise, double until_h);

void cruise_send(struct cruise *cruise, struct order order);

/* Returns false if the belief does not allow it. */
bool cruise_change(struct cruise *cruise, struct change change);

/* The messages of one kind so far, among those of the truth or those that were heard. */
int cruise_count(const struct cruise *cruise, bool truth, enum report_kind kind);
const struct message *cruise_last(const struct cruise *cruise, bool truth, enum report_kind kind);

/* A depot d1 at 0 km, nodes n1, n2 and so on every 10 km to the east, and vehicles of 10 km/h with
 * a range of 100 km that charge in 10 h. Places are numbered in that order. */
struct scenario *cruise_line(int node_count, int vehicle_count);

/* Events must be added in time order. */
void cruise_add_event(struct scenario *scenario, struct event event);

#endif
