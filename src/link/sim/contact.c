/* Between a vehicle and the fusion centre: its log comes in (Algorithm 1, line 2), its orders go
 * out (line 9), and the centre notices when either stops. */

#include "shoal/base/memory.h"
#include "shoal/base/text.h"
#include "shoal/link/sim/sim.h"
#include "shoal/model/present.h"

#include <math.h>
#include <string.h>

#define CALLS_IN_PATIENCE 4

/* A vehicle with nowhere to go calls ever more seldom, and then waits for the field to change. */
#define MOST_IDLE_CALLS 12

bool contact_is_flawless(const struct sim *sim)
{
	return !sim->scenario->acoustic.present && sim->now_h >= sim->channel.outage_until_h;
}

/* A vehicle talks at its stops, up to the moment of leaving. */
static bool is_at_stop(const struct sim *sim, const struct vehicle_status *vehicle)
{
	return vehicle->activity != ACTIVITY_TRAVEL || vehicle->since_h == sim->now_h;
}

/* Whether nothing stands between the vehicle and the centre, as on a depot's own line. */
bool contact_is_direct(const struct sim *sim, const struct vehicle_status *vehicle)
{
	return contact_is_flawless(sim) ||
	       (is_at_stop(sim, vehicle) && scenario_is_depot(sim->scenario, vehicle->from) &&
	        !sim->truth.places[vehicle->from].failed);
}

static void tell_contact(struct sim *sim, vehicle_id vehicle, enum report_kind kind,
                         const char *why)
{
	struct report report = report_new(kind, sim->now_h, vehicle, NO_PLACE);

	STRING_COPY(report.text, why);
	if (sim->told.vehicles[vehicle].out_of_contact != (kind == REPORT_CONTACT_LOST))
		sim_tell(sim, &report);
}

/* The way in */

static void append(struct sim *sim, vehicle_id vehicle, const struct report *report)
{
	struct pilot *pilot = &sim->pilots[vehicle];

	RESIZE_ARRAY(pilot->log, pilot->log_count + 1);
	pilot->log[pilot->log_count++] =
	    (struct log_entry){*report, INFINITY, sim->keeps_truth && pilot_is_waiting(sim, vehicle)};
}

void contact_log(struct sim *sim, vehicle_id vehicle, const struct report *report)
{
	append(sim, vehicle, report);
	if (sim->keeps_truth)
		sim->pilots[vehicle].due_h[TIMER_CALL] = sim->now_h;
	else
		contact_hear_all(sim, vehicle);
}

int contact_unsent_count(const struct pilot *pilot)
{
	int count = 0;

	for (int i = 0; i < pilot->log_count; i++)
		count += isinf(pilot->log[i].heard_h) != 0;
	return count;
}

static void call_again_later(struct sim *sim, vehicle_id vehicle)
{
	struct pilot *pilot = &sim->pilots[vehicle];

	if (isinf(pilot->patience_until_h) && ++pilot->idle_calls > MOST_IDLE_CALLS)
		return;
	pilot->due_h[TIMER_CALL] =
	    sim->now_h + ldexp(pilot_patience_h(sim) / CALLS_IN_PATIENCE, pilot->idle_calls);
}

void contact_call(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	struct pilot *pilot = &sim->pilots[vehicle];
	const bool direct = contact_is_direct(sim, status), waiting = pilot_is_waiting(sim, vehicle);
	const int unsent = contact_unsent_count(pilot);
	struct packet packet = {HEADER_BITS + unsent * LOG_ENTRY_BITS, .at_h = sim->now_h};

	if (present_vehicle_is_down(status) ||
	    (!direct && (!is_at_stop(sim, status) || (unsent == 0 && !waiting))))
		return;
	if (!direct)
		channel_from_vehicle(&sim->channel, vehicle, channel_access(&sim->channel, status),
		                     &packet);
	if (packet.lost || (waiting && !direct))
		call_again_later(sim, vehicle);
	if (packet.lost)
		return;
	pilot_get_through(sim, vehicle);
	if (unsent == 0) {
		const struct report hail = report_new(REPORT_CONTACT_MADE, sim->now_h, vehicle, NO_PLACE);

		append(sim, vehicle, &hail);
	}
	for (int i = 0; i < pilot->log_count; i++)
		pilot->log[i].heard_h = fmin(pilot->log[i].heard_h, packet.at_h);
	pilot->due_h[TIMER_HEARD] = pilot->log[0].heard_h;
}

/* A node that a vehicle found dead may be known to be so, or may be back, by the time it says so.
 */
static bool is_news(const struct sim *sim, const struct report *report)
{
	if (report->vehicle == NO_VEHICLE)
		return !sim->told.places[report->place].failed && sim->truth.places[report->place].failed;
	return report->kind != REPORT_CONTACT_MADE;
}

static void hear_entries(struct sim *sim, vehicle_id vehicle, int count)
{
	struct pilot *pilot = &sim->pilots[vehicle];

	for (int i = 0; i < count; i++)
		if (is_news(sim, &pilot->log[i].report))
			sim_tell(sim, &pilot->log[i].report);
	tell_contact(sim, vehicle, REPORT_CONTACT_MADE, "");
	pilot->log_count -= count;
	if (pilot->log_count > 0)
		memmove(pilot->log, pilot->log + count, pilot->log_count * sizeof *pilot->log);
	pilot->due_h[TIMER_HEARD] = pilot->log_count > 0 ? pilot->log[0].heard_h : INFINITY;
	contact_watch(sim, vehicle);
}

void contact_hear_all(struct sim *sim, vehicle_id vehicle)
{
	hear_entries(sim, vehicle, sim->pilots[vehicle].log_count);
}

void contact_hear(struct sim *sim, vehicle_id vehicle)
{
	struct pilot *pilot = &sim->pilots[vehicle];
	int count = 1;

	while (count < pilot->log_count && pilot->log[count].heard_h <= sim->now_h)
		count++;
	if (!pilot->log[count - 1].starts_epoch) {
		hear_entries(sim, vehicle, count);
		return;
	}
	pilot->log[count - 1].starts_epoch = false;
	for (int i = 0; i < count; i++)
		if (pilot->log[i].report.kind == REPORT_ARRIVE)
			sim->stations[pilot->log[i].report.place].asked_h =
			    sim->now_h; /* the log has read it */
	pilot->due_h[TIMER_HEARD] = roll_call_begin(sim);
}

/* The way out */

void contact_send(struct sim *sim, const struct order *order)
{
	const struct vehicle_status *believed = &sim->told.vehicles[order->vehicle];
	struct pilot *pilot = &sim->pilots[order->vehicle];
	struct packet packet = {HEADER_BITS + ORDER_BITS + order->then.count * STOP_BITS,
	                        .at_h = sim->now_h};
	struct access access = {NO_PLACE, 0};

	if (!contact_is_direct(sim, believed)) {
		access = channel_access(&sim->channel, believed);
		channel_to_vehicle(&sim->channel, access, &packet);
	}
	pilot->coming = *order;
	pilot->coming_through = access.place;
	pilot->due_h[TIMER_ORDER] = packet.lost ? INFINITY : packet.at_h;
	pilot->due_h[TIMER_ANSWER] =
	    packet.at_h + channel_answer_limit_h(&sim->channel, access, HEADER_BITS + LOG_ENTRY_BITS);
}

void contact_deliver(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *status = &sim->truth.vehicles[vehicle];
	const struct pilot *pilot = &sim->pilots[vehicle];
	const bool hears = contact_is_direct(sim, status) ||
	                   (pilot->coming_through != NO_PLACE && status->activity != ACTIVITY_TRAVEL &&
	                    channel_in_range(&sim->channel, pilot->coming_through, status->position));

	if (hears && !present_vehicle_is_down(status))
		pilot_take_order(sim, &pilot->coming);
}

void contact_give_up_order(struct sim *sim, vehicle_id vehicle)
{
	struct report report = report_new(REPORT_ORDER_FAILED, sim->now_h, vehicle, NO_PLACE);

	report.order = sim->pilots[vehicle].coming.id;
	STRING_COPY(report.text, "no acknowledgement");
	sim_tell(sim, &report);
	tell_contact(sim, vehicle, REPORT_CONTACT_LOST, "it did not acknowledge its order");
	if (contact_is_direct(sim, &sim->truth.vehicles[vehicle]))
		sim->pilots[vehicle].due_h[TIMER_CALL] = sim->now_h;
}

/* Sets what the centre expects next of a vehicle, from what it believes of it. */
void contact_watch(struct sim *sim, vehicle_id vehicle)
{
	const struct vehicle_status *believed = &sim->told.vehicles[vehicle];
	double *due_h = sim->pilots[vehicle].due_h;
	const double slowest =
	    believed->activity == ACTIVITY_TRAVEL ? sim->scenario->sea.travel_noise_pct / 100 : 0;

	if (believed->order_status != ORDER_SENT)
		due_h[TIMER_ANSWER] = INFINITY;
	due_h[TIMER_OVERDUE] = INFINITY;
	if (sim->keeps_truth &&
	    (believed->activity == ACTIVITY_TRAVEL || believed->activity == ACTIVITY_HOLD))
		due_h[TIMER_OVERDUE] = believed->until_h +
		                       slowest * (believed->until_h - believed->since_h) +
		                       pilot_patience_h(sim);
}

void contact_miss(struct sim *sim, vehicle_id vehicle)
{
	char why[REPORT_TEXT_SIZE];

	STRING_FORMAT(why, "overdue at %s",
	              scenario_place_name(sim->scenario, sim->told.vehicles[vehicle].place));
	tell_contact(sim, vehicle, REPORT_CONTACT_LOST, why);
}
