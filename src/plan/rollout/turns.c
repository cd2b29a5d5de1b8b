#include "shoal/plan/rollout/turns.h"

#include "shoal/base/memory.h"
#include "shoal/plan/simd.h"

#include <string.h>

void turns_init(struct turns *turns, int vehicle_count)
{
	for (turns->first_leaf = 1; turns->first_leaf < vehicle_count;)
		turns->first_leaf *= 2;
	turns->ready_h = simd_zeroed(2 * turns->first_leaf, sizeof *turns->ready_h);
	turns->vehicles = simd_zeroed(2 * turns->first_leaf, sizeof *turns->vehicles);
}

void turns_free(struct turns *turns)
{
	free(turns->ready_h);
	free(turns->vehicles);
}

void turns_load(struct turns *turns, const struct state *state)
{
	for (vehicle_id vehicle = 0; vehicle < turns->first_leaf; vehicle++) {
		turns->vehicles[turns->first_leaf + vehicle] = vehicle;
		turns->ready_h[turns->first_leaf + vehicle] =
		    vehicle < state->vehicle_count ? state->vehicles[vehicle].ready_h : INFINITY;
	}
	for (int slot = turns->first_leaf - 1; slot >= 1; slot--) {
		const int winner = 2 * slot + (turns->ready_h[2 * slot + 1] < turns->ready_h[2 * slot]);

		turns->vehicles[slot] = turns->vehicles[winner];
		turns->ready_h[slot] = turns->ready_h[winner];
	}
}

void turns_copy(struct turns *to, const struct turns *from)
{
	memcpy(to->ready_h, from->ready_h, sizeof *to->ready_h * 2 * from->first_leaf);
	memcpy(to->vehicles, from->vehicles, sizeof *to->vehicles * 2 * from->first_leaf);
}
