#include "shoal/plan/rollout/trial.h"

#include "shoal/base/memory.h"
#include "shoal/plan/simd.h"

#include <string.h>

struct trial *trial_new(const struct state *state, const struct scanner *scanner,
                        const struct neighbours *neighbours)
{
	struct trial *trial = simd_zeroed(1, sizeof *trial);

	trial->scanner = scanner;
	trial->neighbours = neighbours;
	trial->state.vehicles = simd_zeroed(state->vehicle_count, sizeof *state->vehicles);
	trial->state.dock_free_h = NEW_ARRAY(double, 0);
	columns_init(&trial->nodes, state->place_count);
	turns_init(&trial->turns, state->vehicle_count);
	trial->overflow.near = simd_zeroed(state->place_count, sizeof(struct onset));
	trial->overdue.near = simd_zeroed(state->place_count, sizeof(struct onset));
	trial->rewards = simd_zeroed(trial->nodes.length, sizeof *trial->rewards);
	return trial;
}

void trial_free(struct trial *trial)
{
	if (!trial)
		return;
	free(trial->state.vehicles);
	free(trial->state.dock_free_h);
	columns_free(&trial->nodes);
	turns_free(&trial->turns);
	free(trial->overflow.near);
	free(trial->overdue.near);
	free(trial->rewards);
	free(trial);
}

static void copy_fleet(struct state *to, const struct state *from)
{
	struct state_vehicle *vehicles = to->vehicles;
	double *dock_free_h = to->dock_free_h;

	if (to->dock_count != from->dock_count)
		RESIZE_ARRAY(dock_free_h, from->dock_count);
	*to = *from;
	to->vehicles = memcpy(vehicles, from->vehicles, sizeof *vehicles * from->vehicle_count);
	to->dock_free_h =
	    memcpy(dock_free_h, from->dock_free_h, sizeof *dock_free_h * from->dock_count);
}

static void load_arrears(struct arrears *arrears, const double onsets_h[], const double paces[],
                         const struct state *state)
{
	*arrears = (struct arrears){.quiet_until_h = INFINITY, .near = arrears->near};
	for (place_id node = state->depot_count; node < state->place_count; node++) {
		if (onsets_h[node] < state->now_h) {
			arrears->running++;
			arrears->pace += paces ? paces[node] : 1;
		} else {
			arrears->quiet_until_h = least(arrears->quiet_until_h, onsets_h[node]);
		}
	}
}

/* Between epochs no onset is near. */
static void copy_arrears(struct arrears *to, const struct arrears *from)
{
	*to = (struct arrears){from->running, from->pace, from->quiet_until_h, to->near, 0};
}

void trial_load(struct trial *trial, const struct plan_request *request)
{
	const struct state *state = request->state;

	trial->request = request;
	copy_fleet(&trial->state, state);
	columns_load(&trial->nodes, state);
	turns_load(&trial->turns, state);
	load_arrears(&trial->overflow, trial->nodes.full_h, trial->nodes.rate_kbytes_per_h, state);
	load_arrears(&trial->overdue, trial->nodes.due_h, NULL, state);
}

void trial_copy(struct trial *trial, const struct trial *start)
{
	trial->request = start->request;
	columns_copy(&trial->nodes, &start->nodes);
	trial_rewind(trial, start);
}

void trial_rewind(struct trial *trial, const struct trial *start)
{
	copy_fleet(&trial->state, &start->state);
	columns_rewind(&trial->nodes, &start->nodes);
	turns_copy(&trial->turns, &start->turns);
	copy_arrears(&trial->overflow, &start->overflow);
	copy_arrears(&trial->overdue, &start->overdue);
}
