#ifndef TESTS_SUPPORT_PATROL_H
#define TESTS_SUPPORT_PATROL_H

#include "support/voyage.h"

/* A voyage under the `fleet` policy, which keeps the routes as a mission does. */
struct patrol {
	struct voyage *voyage;
	struct planner *planner;
	struct route *routes;
	int decisions, holds;
	double travelled_km;
	double *lost_kbytes; /* at each place, up to its latest visit */
	double late_node_h;
};

/* What a patrol came to. A visit that is under way counts as made. */
struct patrol_totals {
	double lost_kbytes, lost_pct, late_node_h;
};

/* Takes over the voyage. */
struct patrol *patrol_new(struct voyage *voyage, int effort, int threads);
void patrol_free(struct patrol *patrol);

/* Moves on to the next decision. False if there is none before `until_h`. */
bool patrol_next(struct patrol *patrol, double until_h);

void patrol_propose(const struct patrol *patrol, struct proposal *proposal);

/* Carries out one of the candidates, and frees the proposal. */
void patrol_decide(struct patrol *patrol, struct proposal *proposal, int candidate);

/* Accepts every proposal until a time. */
void patrol_fly(struct patrol *patrol, double until_h);

double patrol_lost_kbytes(const struct patrol *patrol, place_id node);
struct patrol_totals patrol_totals(const struct patrol *patrol);

#endif
