/* The queue at a depot (5): first come, first served, and lowest battery first among those who come
 * together. */

#include "shoal/base/memory.h"
#include "shoal/link/sim/sim.h"
#include "shoal/model/present.h"

#include <math.h>

struct claim {
	vehicle_id vehicle;
	double turn_h; /* when its charge began or was to begin; INFINITY for a newcomer */
	double battery_km;
};

static int compare_claims(const void *first, const void *second)
{
	const struct claim *a = first, *b = second;

	if (a->turn_h != b->turn_h)
		return a->turn_h < b->turn_h ? -1 : 1;
	if (a->battery_km != b->battery_km)
		return a->battery_km < b->battery_km ? -1 : 1;
	return a->vehicle - b->vehicle;
}

static bool has_booking(const struct vehicle_status *status)
{
	return status->activity == ACTIVITY_QUEUE || status->activity == ACTIVITY_CHARGE;
}

/* Also true of a vehicle that came while the depot was out of service. */
static bool needs_dock(const struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];

	if (has_booking(status) || status->activity == ACTIVITY_DOCKING)
		return true;
	if (!pilot_is_waiting(sim, vehicle) && status->activity != ACTIVITY_HOLD)
		return false;
	return status->load_kbytes > 0 ||
	       status->battery_km < vehicle_range_km(&sim->scenario->vehicles[vehicle]);
}

static void turn_away(struct sim *sim, const struct claim *claim)
{
	const struct vehicle_status *status = &sim->truth.vehicles[claim->vehicle];
	struct report report = report_new(REPORT_READY, sim->now_h, claim->vehicle, NO_PLACE);

	report.battery_km = claim->battery_km;
	if (has_booking(status) || status->activity == ACTIVITY_DOCKING)
		pilot_do(sim, &report);
}

static void book(struct sim *sim, const struct claim *claim, double free_h[], int docks)
{
	const struct vehicle *hull = &sim->scenario->vehicles[claim->vehicle];
	const struct vehicle_status *status = &sim->truth.vehicles[claim->vehicle];
	struct report report = report_new(REPORT_CHARGE, sim->now_h, claim->vehicle, NO_PLACE);

	report.dock = 0;
	for (int dock = 1; dock < docks; dock++)
		if (free_h[dock] < free_h[report.dock])
			report.dock = dock;
	const double charge_h = free_h[report.dock];
	report.until_h = free_h[report.dock] =
	    charge_h + hull->recharge_h * fmax(0, 1 - claim->battery_km / vehicle_range_km(hull));
	if (charge_h > sim->now_h) {
		report.kind = REPORT_QUEUE;
		report.charge_h = charge_h;
		if (status->activity == ACTIVITY_QUEUE && status->dock == report.dock &&
		    status->charge_h == charge_h)
			return;
	}
	sim->pilots[claim->vehicle].patience_until_h = NAN;
	pilot_do(sim, &report);
}

void docks_assign(struct sim *sim, place_id depot)
{
	const int docks = present_depot_works(&sim->truth, depot) ? sim->truth.places[depot].docks : 0;
	double *free_h = NEW_ARRAY(double, docks);
	struct claim *claims = NULL;
	int claim_count = 0;

	for (int dock = 0; dock < docks; dock++)
		free_h[dock] = sim->now_h;
	for (vehicle_id vehicle = 0; vehicle < sim->scenario->vehicle_count; vehicle++) {
		const struct vehicle_status *status = &sim->truth.vehicles[vehicle];

		if (status->place != depot || !needs_dock(sim, vehicle))
			continue;
		if (status->activity == ACTIVITY_CHARGE && status->dock >= 0 && status->dock < docks &&
		    free_h[status->dock] == sim->now_h)
			free_h[status->dock] = fmax(sim->now_h, status->until_h);
		else
			APPEND(claims, claim_count,
			       (struct claim){vehicle, has_booking(status) ? status->charge_h : INFINITY,
			                      present_vehicle(&sim->truth, vehicle, sim->now_h).battery_km});
	}
	if (claims)
		qsort(claims, claim_count, sizeof *claims, compare_claims);
	for (int i = 0; i < claim_count; i++) {
		if (docks > 0)
			book(sim, &claims[i], free_h, docks);
		else
			turn_away(sim, &claims[i]);
	}
	free(claims);
	free(free_h);
}
