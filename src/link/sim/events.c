/* What befalls a deployment: the scenario's events, bursts of data, and operators' changes; and how
 * the fusion centre comes to know. */

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/link/sim/sim.h"
#include "shoal/model/present.h"

#include <math.h>

/* A vehicle that fails at sea floats up and calls by satellite. */
#define BEACON_DELAY_H 1.0

static void happen_and_tell(struct sim *sim, const struct report *report)
{
	sim_happen(sim, report);
	sim_tell(sim, report);
}

/* Bursts */

static void find_next_burst(struct sim *sim)
{
	sim->next_burst = NO_PLACE;
	for (place_id node = sim->scenario->depot_count; node < sim->scenario->place_count; node++)
		if (sim->stations[node].burst_h < events_next_burst_h(sim))
			sim->next_burst = node;
}

static void start_station(struct sim *sim, place_id place)
{
	const double every_h = sim->scenario->places[place].burst_every_h;
	struct station *station = &sim->stations[place];

	*station = (struct station){
	    .bursts = chance_stream(&sim->scenario->sea, CHANCE_BURST, place, 0),
	    .burst_h = sim->keeps_truth && every_h > 0 ? 0 : INFINITY,
	    .asked_h = sim->now_h,
	};
	while (station->burst_h <= sim->now_h)
		station->burst_h += chance_gap_h(&station->bursts, every_h);
}

double events_next_burst_h(const struct sim *sim)
{
	return sim->next_burst == NO_PLACE ? INFINITY : sim->stations[sim->next_burst].burst_h;
}

void events_burst(struct sim *sim)
{
	const struct place *node = &sim->scenario->places[sim->next_burst];
	struct station *station = &sim->stations[sim->next_burst];
	struct report report = report_new(REPORT_BURST, sim->now_h, NO_VEHICLE, sim->next_burst);

	report.taken_kbytes = node->burst_kbytes;
	sim_happen(sim, &report);
	station->burst_h += chance_gap_h(&station->bursts, node->burst_every_h);
	find_next_burst(sim);
}

/* Vehicles */

static void free_its_dock(struct sim *sim, vehicle_id vehicle)
{
	const place_id place = sim->truth.vehicles[vehicle].place;

	if (scenario_is_depot(sim->scenario, place))
		docks_assign(sim, place);
}

void events_go_down(struct sim *sim, vehicle_id vehicle, enum report_kind how)
{
	const struct report report = report_new(how, sim->now_h, vehicle, NO_PLACE);
	const bool seen = contact_is_direct(sim, &sim->truth.vehicles[vehicle]);

	sim->pilots[vehicle].patience_until_h = NAN;
	pilot_do(sim, &report);
	sim->pilots[vehicle].due_h[TIMER_BEACON] = sim->now_h + (seen ? 0 : BEACON_DELAY_H);
	free_its_dock(sim, vehicle);
}

/* Whoever puts a vehicle back tells the centre where. */
static void announce_return(struct sim *sim, vehicle_id vehicle)
{
	const struct report report =
	    report_new(REPORT_RESTORE, sim->now_h, vehicle, sim->truth.vehicles[vehicle].place);

	contact_hear_all(sim, vehicle);
	sim_tell(sim, &report);
	pilot_start(sim, vehicle);
}

static void befall_vehicle(struct sim *sim, const struct event *event)
{
	const bool down = present_vehicle_is_down(&sim->truth.vehicles[event->vehicle]);
	const struct report report = report_new(REPORT_RESTORE, sim->now_h, event->vehicle, NO_PLACE);

	if (event->kind == EVENT_FAIL && !down) {
		events_go_down(sim, event->vehicle, REPORT_FAIL);
	} else if (event->kind == EVENT_RESTORE && down) {
		sim_happen(sim, &report);
		announce_return(sim, event->vehicle);
	}
}

/* Places */

static void field_changed(struct sim *sim, place_id place)
{
	sim->stations[place].silences = 0;
	channel_survey(&sim->channel, &sim->truth);
	if (scenario_is_depot(sim->scenario, place))
		docks_assign(sim, place);
	for (vehicle_id vehicle = 0; vehicle < sim->scenario->vehicle_count; vehicle++)
		pilot_reconsider(sim, vehicle);
}

static void befall_place(struct sim *sim, const struct event *event)
{
	const bool fails = event->kind == EVENT_FAIL;
	const struct report report =
	    report_new(fails ? REPORT_FAIL : REPORT_RESTORE, sim->now_h, NO_VEHICLE, event->place);
	/* A depot's line goes dead, and whoever mends a place says so. A node just falls silent. */
	const bool noticed =
	    !fails || scenario_is_depot(sim->scenario, event->place) || contact_is_flawless(sim);

	if (sim->truth.places[event->place].failed == fails)
		return;
	sim_happen(sim, &report);
	if (noticed && sim->told.places[event->place].failed != fails)
		sim_tell(sim, &report);
	field_changed(sim, event->place);
}

static void change_rate(struct sim *sim, const struct event *event)
{
	struct report report = report_new(REPORT_RATE, sim->now_h, NO_VEHICLE, event->place);

	report.rate_bps = event->rate_bps;
	sim_happen(sim, &report);
}

/* Outages. The depots' own modems hear at once that the water has gone bad. */

static void begin_outage(struct sim *sim, double until_h)
{
	struct report report = report_new(REPORT_LINK_DOWN, sim->now_h, NO_VEHICLE, NO_PLACE);

	if (until_h <= fmax(sim->now_h, sim->channel.outage_until_h))
		return;
	STRING_COPY(report.text, "the acoustic network is out");
	if (!sim->told.link_down)
		happen_and_tell(sim, &report);
	sim->outage_ends_h = sim->channel.outage_until_h = until_h;
}

static void end_outage(struct sim *sim)
{
	const struct report report = report_new(REPORT_LINK_UP, sim->now_h, NO_VEHICLE, NO_PLACE);

	sim->outage_ends_h = INFINITY;
	happen_and_tell(sim, &report);
	for (vehicle_id vehicle = 0; vehicle < sim->scenario->vehicle_count; vehicle++) {
		sim->pilots[vehicle].idle_calls = 0;
		sim->pilots[vehicle].due_h[TIMER_CALL] = sim->now_h;
	}
}

static double next_listed_h(const struct sim *sim)
{
	return sim->next_event < sim->scenario->event_count
	           ? sim->scenario->events[sim->next_event].at_h
	           : INFINITY;
}

void events_start(struct sim *sim)
{
	sim->stations = NEW_ARRAY(struct station, sim->scenario->place_count);
	for (place_id place = 0; place < sim->scenario->place_count; place++)
		start_station(sim, place);
	find_next_burst(sim);
	sim->outage_ends_h = INFINITY;
	for (; next_listed_h(sim) < sim->now_h; sim->next_event++) {
		const struct event *event = &sim->scenario->events[sim->next_event];

		if (event->kind == EVENT_OUTAGE)
			begin_outage(sim, event->at_h + event->outage_h);
	}
}

double events_next_h(const struct sim *sim)
{
	return fmin(next_listed_h(sim), sim->outage_ends_h);
}

void events_happen(struct sim *sim)
{
	if (sim->outage_ends_h < next_listed_h(sim)) {
		end_outage(sim);
		return;
	}

	const struct event *event = &sim->scenario->events[sim->next_event++];
	if (event->kind == EVENT_OUTAGE)
		begin_outage(sim, event->at_h + event->outage_h);
	else if (event->kind == EVENT_RATE)
		change_rate(sim, event);
	else if (event->vehicle != NO_VEHICLE)
		befall_vehicle(sim, event);
	else
		befall_place(sim, event);
}

/* Operators' changes */

static void end_hold(struct sim *sim, vehicle_id vehicle)
{
	sim->pilots[vehicle].coming.hold_h = 0; /* in case the order to hold is still on its way */
	if (sim->truth.vehicles[vehicle].activity == ACTIVITY_HOLD)
		pilot_end_activity(sim, vehicle);
}

static void change_vehicle(struct sim *sim, const struct change *change, bool was_down)
{
	const vehicle_id vehicle = change->vehicle;

	if (change->kind == CHANGE_FAIL) {
		pilot_start(sim, vehicle);
		free_its_dock(sim, vehicle);
	} else if (change->kind == CHANGE_RESTORE && was_down) {
		/* The centre may have been wrong about where it went down, or even that it had. */
		pilot_start(sim, vehicle);
		if (sim->keeps_truth)
			announce_return(sim, vehicle);
	} else {
		end_hold(sim, vehicle);
	}
}

static void divert_those_bound_for(struct sim *sim, place_id node)
{
	for (vehicle_id vehicle = 0; vehicle < sim->scenario->vehicle_count; vehicle++)
		if (sim->truth.vehicles[vehicle].activity == ACTIVITY_TRAVEL &&
		    sim->truth.vehicles[vehicle].place == node)
			pilot_divert(sim, vehicle);
}

void events_change(struct sim *sim, const struct change *change)
{
	const place_id last = sim->scenario->place_count - 1;
	const bool of_vehicle = change->kind != CHANGE_ADD_NODE && change->vehicle != NO_VEHICLE;
	const bool was_down =
	    of_vehicle && present_vehicle_is_down(&sim->truth.vehicles[change->vehicle]);

	world_change(&sim->truth, change, sim->now_h);
	world_change(&sim->told, change, sim->now_h);
	if (of_vehicle) {
		change_vehicle(sim, change, was_down);
	} else if (change->kind == CHANGE_ADD_NODE) {
		RESIZE_ARRAY(sim->stations, last + 1);
		start_station(sim, last);
		find_next_burst(sim);
		field_changed(sim, last);
	} else {
		field_changed(sim, change->place);
		if (change->kind == CHANGE_MOVE_NODE)
			divert_those_bound_for(sim, change->place);
	}
}
