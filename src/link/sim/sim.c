/* The simulated sea, as a link. */

#include "shoal/base/memory.h"
#include "shoal/link/link.h"
#include "shoal/model/present.h"

#include <math.h>

struct sim {
	struct link link;
	struct world truth;
	bool keeps_truth;
	double now_h;
	struct message *messages;
	int message_count, next_message;
};

static void happen(struct sim *sim, const struct report *report)
{
	world_apply(&sim->truth, report);
	if (sim->keeps_truth)
		APPEND(sim->messages, sim->message_count, (struct message){sim->now_h, true, *report});
	APPEND(sim->messages, sim->message_count, (struct message){sim->now_h, false, *report});
}

static double due_h(const struct vehicle_status *status)
{
	switch (status->activity) {
	case ACTIVITY_ORDERED:
		return status->ordered_h;
	case ACTIVITY_QUEUE:
		return status->charge_h;
	case ACTIVITY_TRAVEL:
	case ACTIVITY_DOCKING:
	case ACTIVITY_CHARGE:
	case ACTIVITY_HOLD:
		return status->until_h;
	default:
		return INFINITY;
	}
}

static bool acts_before(const struct vehicle_status *a, const struct vehicle_status *b)
{
	if (due_h(a) != due_h(b))
		return due_h(a) < due_h(b);
	return b->activity == ACTIVITY_DOCKING &&
	       (a->activity != ACTIVITY_DOCKING || a->battery_km < b->battery_km);
}

static vehicle_id next_vehicle(const struct sim *sim)
{
	vehicle_id next = 0;

	for (vehicle_id id = 1; id < sim->truth.scenario->vehicle_count; id++)
		if (acts_before(&sim->truth.vehicles[id], &sim->truth.vehicles[next]))
			next = id;
	return next;
}

static void act(struct sim *sim, vehicle_id id)
{
	const struct vehicle_status *status = &sim->truth.vehicles[id];
	struct report report = report_new(REPORT_READY, sim->now_h, id, NO_PLACE);

	if (status->activity == ACTIVITY_ORDERED) {
		report.kind = status->order.place >= 0 ? REPORT_DEPART : REPORT_HOLD;
		report.place = status->order.place >= 0 ? status->order.place : NO_PLACE;
		report.order = status->order.id;
	} else if (status->activity == ACTIVITY_TRAVEL) {
		report.kind = REPORT_ARRIVE;
		report.place = status->place;
	} else if (status->activity == ACTIVITY_DOCKING) {
		const struct booking booking = present_booking(&sim->truth, id, sim->now_h);

		report.kind = booking.charge_h > sim->now_h ? REPORT_QUEUE : REPORT_CHARGE;
		report.dock = booking.dock;
		report.charge_h = booking.charge_h;
		report.until_h = booking.until_h;
	} else if (status->activity == ACTIVITY_QUEUE) {
		report.kind = REPORT_CHARGE;
		report.until_h = status->until_h;
	}
	happen(sim, &report);
}

static double sim_next_h(struct link *link)
{
	const struct sim *sim = (struct sim *)link;

	if (sim->next_message < sim->message_count)
		return sim->now_h;
	return fmax(sim->now_h, due_h(&sim->truth.vehicles[next_vehicle(sim)]));
}

static bool sim_receive(struct link *link, double until_h, struct message *message)
{
	struct sim *sim = (struct sim *)link;
	const double next_h = sim_next_h(link);

	if (next_h > until_h || isinf(next_h))
		return false;
	if (sim->next_message == sim->message_count) {
		sim->next_message = sim->message_count = 0;
		sim->now_h = next_h;
		act(sim, next_vehicle(sim));
	}
	*message = sim->messages[sim->next_message++];
	return true;
}

static void sim_send(struct link *link, const struct order *order, double now_h)
{
	struct sim *sim = (struct sim *)link;

	sim->now_h = now_h;
	world_order(&sim->truth, order, now_h);
}

static void sim_change(struct link *link, const struct change *change, double now_h)
{
	struct sim *sim = (struct sim *)link;

	sim->now_h = now_h;
	world_change(&sim->truth, change, now_h);
}

static void sim_close(struct link *link)
{
	struct sim *sim = (struct sim *)link;

	world_free(&sim->truth);
	free(sim->messages);
	free(sim);
}

struct link *sim_open(const struct world *world, double now_h, bool keeps_truth)
{
	static const struct link_ops ops = {sim_receive, sim_send, sim_change, sim_close,
	                                    .next_h = sim_next_h};
	struct sim *sim = NEW(struct sim);

	*sim = (struct sim){.link = {&ops}, .keeps_truth = keeps_truth, .now_h = now_h};
	world_clone(&sim->truth, world);
	return &sim->link;
}
