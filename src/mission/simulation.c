#include "shoal/mission/simulation.h"

#include "shoal/mission/alarms.h"
#include "shoal/mission/epochs.h"

#include <math.h>

/* With no vehicle left and none to come back, no further epoch can come. */
static bool fleet_is_gone(const struct mission *mission)
{
	const struct world *world = fold_outcome(&mission->fold);
	const struct scenario *scenario = world->scenario;

	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		if (!present_vehicle_is_down(&world->vehicles[vehicle]))
			return false;
	return scenario->event_count == 0 ||
	       scenario->events[scenario->event_count - 1].at_h < mission->now_h;
}

/* Runs the clock until a vehicle is ready. Gives NO_VEHICLE if the mission ends first. */
static vehicle_id await_vehicle(struct mission *mission, double end_h)
{
	for (;;) {
		const vehicle_id vehicle = mission_next_vehicle(mission);

		if (mission->now_h >= end_h)
			return NO_VEHICLE;
		if (vehicle != NO_VEHICLE)
			return vehicle;

		const double next_h = fmin(mission->link->ops->next_h(mission->link), end_h);
		if (isinf(next_h) || (isinf(end_h) && fleet_is_gone(mission)))
			return NO_VEHICLE;
		if (mission->writer) {
			mission_run_sea(mission, next_h, 0);
			alarms_review(mission, 0);
		} else {
			mission_listen(mission, next_h);
		}
	}
}

static bool decide_epoch(struct mission *mission, struct planner *planner, struct error *error)
{
	mission_plan(mission, planner, false);
	if (!mission_decide(mission, mission_recommendation(mission), WRITE_ONLY, error))
		return false;
	return !mission->writer || writer_pending_bytes(mission->writer) < FLUSH_AT_BYTES ||
	       mission_flush(mission, WRITE_ONLY, error);
}

static bool fly(struct simulation *simulation, struct mission *mission, struct planner *planner,
                struct error *error)
{
	mission_listen(mission, mission->now_h);
	if (mission->fold.stage != STAGE_FLYING && !mission_can_order(mission, mission->fold.deciding))
		mission_lapse(mission);
	for (;;) {
		const vehicle_id vehicle = await_vehicle(mission, simulation->hours);

		if (vehicle == NO_VEHICLE || mission->fold.epoch == simulation->epochs)
			return true;
		if (mission_open_epoch(mission, vehicle) && !decide_epoch(mission, planner, error))
			return false;
		if (simulation->watch && !simulation->watch(simulation, &mission->fold))
			return true;
	}
}

bool simulation_continue(struct simulation *simulation, struct mission *mission,
                         struct error *error)
{
	struct planner *planner = planner_new(mission->chart, simulation->threads);
	struct record record = mission_record(mission, RECORD_MODE);

	record.mode = MODE_AUTO;
	mission_log(mission, &record);
	const bool flown = fly(simulation, mission, planner, error);
	planner_free(planner);
	if (!flown)
		return false;
	record = mission_record(mission, RECORD_STOP);
	mission_log(mission, &record);
	return mission_flush(mission, WRITE_AND_SYNC, error);
}

bool simulation_run(struct simulation *simulation, struct summary *summary, struct error *error)
{
	struct scenario simulated = *simulation->scenario;
	struct mission mission;

	if (simulated.link.kind != LINK_SIM) {
		simulated.link.kind = LINK_SIM;
		simulated.link.command = NULL;
	}
	bool done = mission_create(&mission, &simulated, simulation->journal, error) &&
	            mission_flush(&mission, WRITE_ONLY, error);
	if (done) {
		mission.link = sim_open(fold_outcome(&mission.fold), 0, mission.fold.has_truth);
		mission_draw_chart(&mission);
		done = simulation_continue(simulation, &mission, error);
		*summary = summary_at(&mission.fold, mission.now_h);
	}
	mission_close(&mission);
	return done;
}
