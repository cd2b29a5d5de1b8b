#include "shoal/study/grid.h"

#include "shoal/base/memory.h"
#include "shoal/scenario/json.h"

#include <string.h>
#include <zlib.h>

int values_compare(const void *left, const void *right)
{
	const double a = *(const double *)left, b = *(const double *)right;

	return (a > b) - (a < b);
}

void grid_free(struct grid *grid)
{
	for (int i = 0; i < grid->scenario_count; i++)
		scenario_free(grid->scenarios[i]);
	free(grid->scenarios);
	for (int axis = 0; axis < AXIS_COUNT; axis++)
		free(grid->axes[axis].items);
	*grid = (struct grid){0};
}

double grid_case_count(const struct grid *grid)
{
	double count = grid->scenario_count;

	for (int axis = 0; axis < AXIS_COUNT; axis++)
		if (grid->axes[axis].count > 0)
			count *= grid->axes[axis].count;
	return count;
}

bool grid_heeds(const struct grid *grid, enum axis axis)
{
	const struct values *policies = &grid->axes[AXIS_POLICY];
	bool heeded = false;

	for (int i = 0; i < policies->count; i++)
		heeded |= policy_heeds((enum policy)policies->items[i], axis);
	for (int i = 0; policies->count == 0 && i < grid->scenario_count; i++)
		heeded |= policy_heeds(grid->scenarios[i]->planner.policy, axis);
	return heeded;
}

static uLong add_to_sum(uLong sum, const char *word)
{
	return crc32_z(sum, (const Bytef *)word, strlen(word) + 1);
}

/* What a scenario means, and not how its file is written or where it lies. */
static uLong add_scenario(uLong sum, const struct scenario *scenario)
{
	json_t *json = scenario_to_json(scenario);

	json_object_del(json, "link");
	char *text = json_dumps(json, JSON_COMPACT | JSON_SORT_KEYS);
	sum = add_to_sum(sum, text ? text : "");
	free(text);
	json_decref(json);
	return sum;
}

struct results grid_results(const struct grid *grid)
{
	char fingerprint[FINGERPRINT_SIZE], length[64];
	uLong scenario_sum = 0;

	for (int i = 0; i < grid->scenario_count; i++)
		scenario_sum = add_scenario(scenario_sum, grid->scenarios[i]);
	STRING_FORMAT(length, "%.17g %d", grid->hours, grid->epochs);

	uLong grid_sum = add_to_sum(0, length);
	for (enum axis axis = 0; axis < AXIS_COUNT; axis++) {
		for (int i = 0; i < grid->axes[axis].count; i++) {
			grid_sum = add_to_sum(grid_sum, axis_quantities[axis].key);
			grid_sum = add_to_sum(grid_sum, axis_format(axis, grid->axes[axis].items[i]).text);
		}
	}
	STRING_FORMAT(fingerprint, "%08lx%08lx", scenario_sum, grid_sum);
	return results_expect(fingerprint, (int)grid_case_count(grid));
}

static void name_copy(const struct scenario *scenario, struct vehicle *copy)
{
	for (int number = scenario->vehicle_count + 1;; number++) {
		STRING_FORMAT(copy->name, "extra%d", number);
		if (scenario_find_vehicle(scenario, copy->name) == NO_VEHICLE &&
		    scenario_find_place(scenario, copy->name) == NO_PLACE)
			return;
	}
}

/* A smaller fleet is the first vehicles; a larger one adds copies of each in turn. */
static void resize_fleet(struct scenario *scenario, int count)
{
	const int listed = scenario->vehicle_count;
	int kept = 0;

	RESIZE_ARRAY(scenario->vehicles, count);
	while (scenario->vehicle_count < count) {
		struct vehicle copy = scenario->vehicles[scenario->vehicle_count - listed];

		name_copy(scenario, &copy);
		copy.moos[0] = '\0';
		scenario->vehicles[scenario->vehicle_count++] = copy;
	}
	scenario->vehicle_count = count;
	for (int i = 0; i < scenario->event_count; i++)
		if (scenario->events[i].vehicle < count)
			scenario->events[kept++] = scenario->events[i];
	scenario->event_count = kept;
}

static int docks_at_each_depot(const struct scenario *scenario)
{
	for (place_id depot = 1; depot < scenario->depot_count; depot++)
		if (scenario->places[depot].docks != scenario->places[0].docks)
			return 0;
	return scenario->places[0].docks;
}

static void read_settings(const struct scenario *scenario, double settings[AXIS_COUNT])
{
	settings[AXIS_POLICY] = scenario->planner.policy;
	settings[AXIS_HORIZON] = scenario->planner.horizon;
	settings[AXIS_DISCOUNT] = scenario->planner.discount;
	settings[AXIS_LOSS_WEIGHT] = scenario->planner.loss_weight;
	settings[AXIS_REVISIT_WEIGHT] = scenario->planner.revisit_weight;
	settings[AXIS_EFFORT] = scenario->planner.effort;
	settings[AXIS_VEHICLES] = scenario->vehicle_count;
	settings[AXIS_DOCKS] = docks_at_each_depot(scenario);
	settings[AXIS_SEED] = (double)scenario->sea.seed;
}

static void apply_settings(struct scenario *scenario, const double settings[AXIS_COUNT])
{
	scenario->planner.policy = (enum policy)settings[AXIS_POLICY];
	scenario->planner.horizon = (int)settings[AXIS_HORIZON];
	scenario->planner.discount = settings[AXIS_DISCOUNT];
	scenario->planner.loss_weight = settings[AXIS_LOSS_WEIGHT];
	scenario->planner.revisit_weight = settings[AXIS_REVISIT_WEIGHT];
	scenario->planner.effort = (int)settings[AXIS_EFFORT];
	resize_fleet(scenario, (int)settings[AXIS_VEHICLES]);
	for (place_id depot = 0; settings[AXIS_DOCKS] > 0 && depot < scenario->depot_count; depot++)
		scenario->places[depot].docks = (int)settings[AXIS_DOCKS];
	scenario->sea.seed = (long long)settings[AXIS_SEED];
}

struct scenario *grid_case(const struct grid *grid, int number, struct result *result)
{
	struct scenario *scenario =
	    scenario_clone(grid->scenarios[(number - 1) % grid->scenario_count]);
	int rest = (number - 1) / grid->scenario_count;

	*result = (struct result){.number = number};
	STRING_COPY(result->scenario, scenario->name);
	read_settings(scenario, result->settings);
	for (int axis = AXIS_COUNT - 1; axis >= 0; axis--) {
		const struct values *values = &grid->axes[axis];

		if (values->count == 0)
			continue;
		result->settings[axis] = values->items[rest % values->count];
		rest /= values->count;
	}
	apply_settings(scenario, result->settings);
	return scenario;
}
