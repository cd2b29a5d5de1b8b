#ifndef TESTS_SUPPORT_VOYAGE_H
#define TESTS_SUPPORT_VOYAGE_H

#include "shoal/plan/planner.h"

/* A mission flown on the paper's state alone, with no sea and no journal. */
struct voyage {
	struct scenario *scenario;
	struct chart *chart;
	struct state state;
	struct plan_request request; /* for the decision that is due */
};

/* Takes over the scenario. */
struct voyage *voyage_new(struct scenario *scenario);
struct voyage *voyage_load(const char *path);
void voyage_free(struct voyage *voyage);

/* Moves on to the next decision, through any epochs of charging. False if there is none before
 * `epoch_limit`. */
bool voyage_next(struct voyage *voyage, int epoch_limit);

/* Carries out the decision that is due. */
void voyage_decide(struct voyage *voyage, place_id place);

/* The CPU time of this process, with all its threads. */
double voyage_cpu_s(void);

#endif
