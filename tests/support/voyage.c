#include "support/voyage.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/file.h"

#include <stdio.h>
#include <time.h>

struct voyage *voyage_new(struct scenario *scenario)
{
	struct voyage *voyage = NEW(struct voyage);
	struct world world;

	voyage->scenario = scenario;
	voyage->chart = chart_new(scenario);
	chart_fill(voyage->chart);
	world_init(&world, scenario, WORLD_BELIEF);
	state_build(&voyage->state, &world, voyage->chart, 0);
	world_free(&world);
	voyage->request = (struct plan_request){.state = &voyage->state, .settings = scenario->planner};
	return voyage;
}

struct voyage *voyage_load(const char *path)
{
	struct error error;
	struct scenario *scenario = scenario_read_file(path, &error);

	if (!scenario) {
		fprintf(stderr, "%s\n", error.message);
		exit(EXIT_FAILURE);
	}
	return voyage_new(scenario);
}

void voyage_free(struct voyage *voyage)
{
	state_free(&voyage->state);
	chart_free(voyage->chart);
	scenario_free(voyage->scenario);
	free(voyage);
}

bool voyage_next(struct voyage *voyage, int epoch_limit)
{
	struct state *state = &voyage->state;

	for (; voyage->request.epoch < epoch_limit; voyage->request.epoch++) {
		const vehicle_id vehicle = state_next_vehicle(state);

		if (vehicle == NO_VEHICLE)
			return false;
		state->now_h = state->vehicles[vehicle].ready_h;
		voyage->request.vehicle = vehicle;
		if (!state->vehicles[vehicle].must_charge)
			return true;
		state_charge(state, vehicle);
	}
	return false;
}

void voyage_decide(struct voyage *voyage, place_id place)
{
	if (place == PLACE_HOLD)
		state_hold(&voyage->state, voyage->request.vehicle, voyage->state.hold_h);
	else
		state_send(&voyage->state, voyage->request.vehicle, place);
	voyage->request.epoch++;
}

double voyage_cpu_s(void)
{
	struct timespec time;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
	return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}
