#include "shoal/model/scenario.h"

#include "shoal/base/memory.h"
#include "shoal/base/units.h"

#include <string.h>

const char *const policy_names[] = {"fleet", "rollout", "greedy", "savings", NULL};
const char *const link_kind_names[] = {"sim", "lines", "moos", NULL};

struct scenario *scenario_new(void)
{
	struct scenario *scenario = NEW(struct scenario);

	*scenario = (struct scenario){
	    .revisit_h = NO_REVISIT_H,
	    .patience_h = 0.5,
	    .planner = {POLICY_FLEET, .horizon = 50, .discount = 0.7675, .loss_weight = 17,
	                .revisit_weight = 1000},
	    .sea = {.seed = 1, .rates_known = true, .learn_rates = true},
	    .acoustic = {.range_km = 15, .bitrate_bps = 80, .sound_mps = 1500, .retries = 4},
	    .link = {.silence_s = 30, .arrival_radius_m = 50},
	    .link.moos = {"shoal", "NODE_REPORT_LOCAL", "LEG_UPDATE", "DEPTH_UPDATE", "GOTO", "ARRIVED",
	                  "IVPHELM_UPDATE_RESULT", "MOOS_MANUAL_OVERRIDE", "RETURN", "HOME_UPDATE",
	                  "SHOAL_ALIVE", "PATIENCE_UPDATE", "battery_pct", "storage_kbytes"},
	};
	return scenario;
}

static char **clone_command(char *const command[])
{
	int count = 0;

	while (command[count])
		count++;
	char **clone = NEW_ARRAY(char *, count + 1);
	for (int i = 0; i < count; i++)
		clone[i] = memory_string(command[i]);
	return clone;
}

struct scenario *scenario_clone(const struct scenario *scenario)
{
	struct scenario *clone = CLONE_ARRAY(scenario, 1);

	clone->places = CLONE_ARRAY(scenario->places, scenario->place_count);
	clone->vehicles = CLONE_ARRAY(scenario->vehicles, scenario->vehicle_count);
	clone->events = CLONE_ARRAY(scenario->events, scenario->event_count);
	if (scenario->link.command)
		clone->link.command = clone_command(scenario->link.command);
	if (scenario->link.folder)
		clone->link.folder = memory_string(scenario->link.folder);
	clone->places_by_name = NULL;
	scenario_index(clone);
	return clone;
}

void scenario_free(struct scenario *scenario)
{
	if (!scenario)
		return;
	for (char **word = scenario->link.command; word && *word; word++)
		free(*word);
	free(scenario->link.command);
	free(scenario->link.folder);
	free(scenario->places);
	free(scenario->places_by_name);
	free(scenario->vehicles);
	free(scenario->events);
	free(scenario);
}

/* Where `name` is, or belongs, among the first `count` places by name. */
static int name_slot(const struct scenario *scenario, int count, const char *name)
{
	int low = 0, high = count;

	while (low < high) {
		const int middle = (low + high) / 2;

		if (strcmp(scenario->places[scenario->places_by_name[middle]].name, name) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

void scenario_index(struct scenario *scenario)
{
	place_id *index = RESIZE_ARRAY(scenario->places_by_name, scenario->place_count);

	for (place_id place = 0; place < scenario->place_count; place++) {
		const int slot = name_slot(scenario, place, scenario->places[place].name);

		memmove(&index[slot + 1], &index[slot], (place - slot) * sizeof *index);
		index[slot] = place;
	}
}

place_id scenario_find_place(const struct scenario *scenario, const char *name)
{
	const int slot = name_slot(scenario, scenario->place_count, name);

	if (slot == scenario->place_count)
		return NO_PLACE;
	const place_id place = scenario->places_by_name[slot];
	return strcmp(scenario->places[place].name, name) == 0 ? place : NO_PLACE;
}

vehicle_id scenario_find_vehicle(const struct scenario *scenario, const char *name)
{
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		if (strcmp(scenario->vehicles[vehicle].name, name) == 0)
			return vehicle;
	return NO_VEHICLE;
}

const char *scenario_place_name(const struct scenario *scenario, place_id place)
{
	return place >= 0 ? scenario->places[place].name : place == PLACE_HOLD ? "hold" : "";
}

double scenario_distance_km(const struct scenario *scenario, place_id a, place_id b)
{
	return position_distance_km(scenario->frame, scenario->places[a].position,
	                            scenario->places[b].position);
}

bool scenario_is_uncertain(const struct scenario *scenario)
{
	const struct sea *sea = &scenario->sea;

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		if (scenario->places[node].burst_every_h > 0)
			return true;
	return sea->travel_noise_pct > 0 || sea->energy_noise_pct > 0 || sea->reading_noise_pct > 0 ||
	       !sea->rates_known || scenario->acoustic.present || scenario->event_count > 0;
}

double vehicle_speed_kmh(const struct vehicle *vehicle)
{
	return vehicle->speed_mps * KMH_PER_MPS;
}

double vehicle_range_km(const struct vehicle *vehicle)
{
	return vehicle_speed_kmh(vehicle) * vehicle->endurance_h;
}
