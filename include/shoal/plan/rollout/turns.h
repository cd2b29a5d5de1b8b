#ifndef SHOAL_PLAN_ROLLOUT_TURNS_H
#define SHOAL_PLAN_ROLLOUT_TURNS_H

#include "shoal/model/state.h"
#include "shoal/plan/rollout/reward.h"

#include <math.h>

/* Whose epoch is next, kept as a knockout tournament: slot 1 has the winner, and the match in slot
 * i is between slots 2i and 2i + 1. A change replays only one vehicle's matches. */
struct turns {
	int first_leaf;
	double *ready_h;
	vehicle_id *vehicles;
};

void turns_init(struct turns *turns, int vehicle_count);
void turns_free(struct turns *turns);
void turns_load(struct turns *turns, const struct state *state);
void turns_copy(struct turns *to, const struct turns *from);

/* The earliest ready; of several, the first in the scenario. */
static inline vehicle_id turns_first(const struct turns *turns)
{
	return turns->vehicles[1];
}

/* When the first of the other vehicles is ready. */
static inline double turns_others_h(const struct turns *turns, vehicle_id vehicle)
{
	double others_h = INFINITY;

	for (int slot = turns->first_leaf + vehicle; slot > 1; slot /= 2)
		others_h = least(others_h, turns->ready_h[slot ^ 1]);
	return others_h;
}

static inline void turns_set(struct turns *turns, vehicle_id vehicle, double ready_h)
{
	int slot = turns->first_leaf + vehicle;

	turns->ready_h[slot] = ready_h;
	for (; slot > 1; slot /= 2) {
		const double rival_h = turns->ready_h[slot ^ 1];
		/* No branch could predict this. */
		const int loses = (rival_h < ready_h) | ((rival_h <= ready_h) & slot);

		vehicle ^= (vehicle ^ turns->vehicles[slot ^ 1]) & -loses;
		ready_h = least(ready_h, rival_h);
		turns->vehicles[slot / 2] = vehicle;
		turns->ready_h[slot / 2] = ready_h;
	}
}

#endif
