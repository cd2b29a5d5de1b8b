#include "support/flight.h"

#include "shoal/mission/alarms.h"
#include "shoal/mission/resume.h"

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MONTH_H 720

static void must(bool done, const struct error *error)
{
	if (!done)
		errx(EXIT_FAILURE, "%s", error->message);
}

void flight_begin(struct flight *flight, const struct scenario *scenario, const char *journal)
{
	struct mission *mission = &flight->mission;
	struct error error;

	must(mission_create(mission, scenario, journal, &error), &error);
	must(mission_flush(mission, WRITE_ONLY, &error), &error);
	mission->link = sim_open(fold_outcome(&mission->fold), 0, mission->fold.has_truth);
	mission_draw_chart(mission);
	flight->planner = planner_new(mission->chart, 1);
}

void flight_resume(struct flight *flight, const char *journal)
{
	struct resumption resumption = {.connect = true};
	struct error error;

	must(mission_resume(&flight->mission, journal, &resumption, &error), &error);
	must(!strstr(resumption.warning.message, "another way"), &resumption.warning);
	flight->planner = planner_new(flight->mission.chart, 1);
}

void flight_end(struct flight *flight)
{
	struct error error;

	must(mission_flush(&flight->mission, WRITE_ONLY, &error), &error);
	planner_free(flight->planner);
	mission_close(&flight->mission);
}

static void make_random_change(struct flight *flight)
{
	const struct scenario *scenario = flight->mission.fold.scenario;
	struct random *random = &flight->random;
	const place_id place = random_below(random, scenario->place_count);
	struct change change = {(enum change_kind)random_below(random, CHANGE_MOVE_NODE + 3),
	                        NO_VEHICLE, place, random_below(random, 3),
	                        scenario->places[scenario->place_count - 1]};
	struct error error;

	if (change.kind > CHANGE_MOVE_NODE)
		change.kind = CHANGE_RESTORE;
	if (change.kind <= CHANGE_RECALL && random_below(random, 2)) {
		change.vehicle = random_below(random, scenario->vehicle_count);
		change.place = NO_PLACE;
	}
	if (change.kind == CHANGE_MOVE_NODE)
		change.node = scenario->places[place];
	if (change.kind == CHANGE_ADD_NODE)
		STRING_FORMAT(change.node.name, "added%d", scenario->place_count);
	change.node.position.north += 0.01;

	planner_free(flight->planner);
	flight->refusals += !mission_change(&flight->mission, &change, "operator", &error);
	flight->planner = planner_new(flight->mission.chart, 1);
}

bool flight_propose(struct flight *flight)
{
	struct mission *mission = &flight->mission;
	const double last_h = mission->now_h + MONTH_H;

	mission_listen(mission, mission->now_h);
	if (mission->fold.stage == STAGE_FLYING &&
	    random_below(&flight->random, 100) < flight->change_pct)
		make_random_change(flight);
	while (mission->fold.stage == STAGE_FLYING) {
		const vehicle_id vehicle = mission_next_vehicle(mission);

		if (vehicle != NO_VEHICLE) {
			mission_open_epoch(mission, vehicle);
			continue;
		}
		const double next_h = mission->link->ops->next_h(mission->link);
		if (next_h > last_h)
			return false;
		mission_listen(mission, next_h);
		alarms_review(mission, 0);
	}
	if (mission->fold.stage == STAGE_PLANNING)
		mission_plan(mission, flight->planner, flight->override_pct > 0);
	return true;
}

void flight_decide(struct flight *flight)
{
	struct mission *mission = &flight->mission;
	struct error error;

	if (random_below(&flight->random, 100) < flight->override_pct) {
		const place_id place =
		    random_below(&flight->random, mission->fold.scenario->place_count + 1);
		const struct choice choice = {place > 0 ? place - 1 : PLACE_HOLD, 0, "operator", "a whim"};

		if (mission_decide(mission, choice, flight->durability, &error))
			return;
		flight->refusals++;
	}
	must(mission_decide(mission, mission_recommendation(mission), flight->durability, &error),
	     &error);
}

void flight_fly_to(struct flight *flight, int epoch)
{
	while (flight->mission.fold.epoch < epoch && flight_propose(flight))
		flight_decide(flight);
}
