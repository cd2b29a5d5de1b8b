#ifndef SHOAL_PLAN_ROLLOUT_PLAYOUT_H
#define SHOAL_PLAN_ROLLOUT_PLAYOUT_H

#include "shoal/plan/rollout/trial.h"

/* Takes the candidate, follows the greedy policy to the horizon, and sets the candidate's scores
 * and foresight. The trial must stand at its request's state. */
void playout_score(struct trial *trial, struct candidate *candidate);

#endif
