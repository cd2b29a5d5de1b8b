/* The simulated sea as a link: it does whatever is due next, and hands on the messages. */

#include "shoal/link/sim/sim.h"

#include "shoal/base/memory.h"

#include <math.h>

/* Traffic is added up, to keep the journal lean. */
#define TRAFFIC_EVERY_H 0.5

struct task {
	double due_h;
	void (*for_sea)(struct sim *sim);
	vehicle_id vehicle;
	enum timer timer;
};

static void post(struct sim *sim, bool truth, const struct report *report)
{
	APPEND(sim->messages, sim->message_count, (struct message){sim->now_h, truth, *report});
}

void sim_happen(struct sim *sim, const struct report *report)
{
	world_apply(&sim->truth, report);
	if (sim->keeps_truth)
		post(sim, true, report);
}

void sim_tell(struct sim *sim, const struct report *report)
{
	world_apply(&sim->told, report);
	post(sim, false, report);
}

static void book_dock(struct sim *sim, vehicle_id vehicle)
{
	docks_assign(sim, sim->truth.vehicles[vehicle].place);
}

static void (*const on_timer[TIMER_COUNT])(struct sim *sim, vehicle_id vehicle) = {
    [TIMER_HEARD] = contact_hear,      [TIMER_CALL] = contact_call,
    [TIMER_ORDER] = contact_deliver,   [TIMER_ACTIVITY] = pilot_end_activity,
    [TIMER_DOCK] = book_dock,          [TIMER_PATIENCE] = pilot_lose_patience,
    [TIMER_BEACON] = contact_hear_all, [TIMER_ANSWER] = contact_give_up_order,
    [TIMER_OVERDUE] = contact_miss,
};

/* Leaves out bursts, which go on for ever. */
static struct task next_task(const struct sim *sim)
{
	struct task next = {events_next_h(sim), .for_sea = events_happen};

	if (roll_call_next_h(sim) < next.due_h)
		next = (struct task){roll_call_next_h(sim), .for_sea = roll_call_hear};
	for (enum timer timer = 0; timer < TIMER_COUNT; timer++)
		for (vehicle_id vehicle = 0; vehicle < sim->scenario->vehicle_count; vehicle++)
			if (sim->pilots[vehicle].due_h[timer] < next.due_h)
				next = (struct task){sim->pilots[vehicle].due_h[timer], NULL, vehicle, timer};
	return next;
}

static void report_traffic(struct sim *sim)
{
	if (sim->channel.packets == 0 || sim->now_h < sim->traffic_reported_h + TRAFFIC_EVERY_H)
		return;
	struct report report = report_new(REPORT_TRAFFIC, sim->now_h, NO_VEHICLE, NO_PLACE);

	report.bits = sim->channel.bits;
	report.count = sim->channel.packets;
	sim->channel.bits = sim->channel.packets = 0;
	sim->traffic_reported_h = sim->now_h;
	sim_happen(sim, &report);
}

static bool step(struct sim *sim, double until_h)
{
	struct task task = next_task(sim);

	if (events_next_burst_h(sim) <= task.due_h)
		task = (struct task){events_next_burst_h(sim), .for_sea = events_burst};
	if (task.due_h > until_h || isinf(task.due_h))
		return false;
	sim->now_h = fmax(sim->now_h, task.due_h);
	if (task.for_sea) {
		task.for_sea(sim);
	} else {
		sim->pilots[task.vehicle].due_h[task.timer] = INFINITY;
		on_timer[task.timer](sim, task.vehicle);
	}
	report_traffic(sim);
	return true;
}

static bool sim_receive(struct link *link, double until_h, struct message *message)
{
	struct sim *sim = (struct sim *)link;

	while (sim->next_message == sim->message_count) {
		sim->next_message = sim->message_count = 0;
		if (!step(sim, until_h))
			return false;
	}
	if (sim->messages[sim->next_message].heard_h > until_h)
		return false;
	*message = sim->messages[sim->next_message++];
	return true;
}

static double sim_next_h(struct link *link)
{
	const struct sim *sim = (struct sim *)link;

	if (sim->next_message < sim->message_count)
		return sim->messages[sim->next_message].heard_h;
	return fmax(sim->now_h, next_task(sim).due_h);
}

static void sim_send(struct link *link, const struct order *order, double now_h)
{
	struct sim *sim = (struct sim *)link;

	sim->now_h = now_h;
	world_order(&sim->truth, order, now_h);
	world_order(&sim->told, order, now_h);
	contact_send(sim, order);
}

static void sim_change(struct link *link, const struct change *change, double now_h)
{
	struct sim *sim = (struct sim *)link;

	sim->now_h = now_h;
	events_change(sim, change);
}

static void sim_close(struct link *link)
{
	struct sim *sim = (struct sim *)link;

	for (vehicle_id vehicle = 0; vehicle < sim->scenario->vehicle_count; vehicle++)
		free(sim->pilots[vehicle].log);
	world_free(&sim->truth);
	world_free(&sim->told);
	channel_free(&sim->channel);
	free(sim->pilots);
	free(sim->stations);
	free(sim->answers);
	free(sim->messages);
	free(sim);
}

/* Troubles with an earlier link do not carry over. A world of truth does not say which they were.
 */
static void clear_old_troubles(struct sim *sim, bool unknown)
{
	struct report report = report_new(REPORT_LINK_UP, sim->now_h, NO_VEHICLE, NO_PLACE);

	if (sim->told.link_down)
		sim_tell(sim, &report);
	for (report.vehicle = 0; report.vehicle < sim->scenario->vehicle_count; report.vehicle++) {
		report.kind = REPORT_CONTACT_MADE;
		if (unknown || sim->told.vehicles[report.vehicle].out_of_contact)
			sim_tell(sim, &report);
		report.kind = REPORT_FAULT;
		if (sim->told.vehicles[report.vehicle].fault[0])
			sim_tell(sim, &report);
	}
}

struct link *sim_open(const struct world *world, double now_h, bool keeps_truth)
{
	static const struct link_ops ops = {sim_receive, sim_send, sim_change, sim_close,
	                                    .next_h = sim_next_h};
	const struct scenario *scenario = world->scenario;
	struct sim *sim = NEW(struct sim);

	*sim = (struct sim){
	    .link = {&ops},
	    .scenario = scenario,
	    .keeps_truth = keeps_truth,
	    .now_h = now_h,
	    .pilots = NEW_ARRAY(struct pilot, scenario->vehicle_count),
	};
	world_clone(&sim->truth, world);
	if (world->kind == WORLD_TRUTH && now_h == 0)
		world_init(&sim->told, scenario, WORLD_BELIEF);
	else
		world_clone(&sim->told, world);
	sim->told.kind = WORLD_BELIEF;
	if (keeps_truth)
		sim->truth.kind = WORLD_TRUTH;
	channel_survey(&sim->channel, &sim->truth);
	clear_old_troubles(sim, world->kind == WORLD_TRUTH && now_h > 0);
	events_start(sim);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		pilot_start(sim, vehicle);
	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		pilot_resume(sim, vehicle);
	return &sim->link;
}
