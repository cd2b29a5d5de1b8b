#ifndef SHOAL_LINK_SIM_SIM_H
#define SHOAL_LINK_SIM_SIM_H

#include "shoal/link/link.h"
#include "shoal/link/sim/chance.h"
#include "shoal/link/sim/channel.h"

/* The inside of the simulated sea. See shoal-sea(7).
 *
 *   sim.c        the link: what is due next, and the messages that come of it
 *   pilot.c      what a vehicle does, with orders or without
 *   docks.c      who charges when
 *   contact.c    orders on their way out, and vehicles' logs on their way in
 *   roll_call.c  the nodes' readings
 *   events.c     failures, returns, outages, bursts and operators' changes */

/* What a vehicle can be waiting for. Those that fall due together are taken in this order. */
enum timer {
	TIMER_HEARD,    /* the start of its log reaches the fusion centre */
	TIMER_CALL,     /* it sends its log, or asks again for an order */
	TIMER_ORDER,    /* an order reaches it */
	TIMER_ACTIVITY, /* its travel, queue, charge or hold ends */
	TIMER_DOCK,     /* it books a dock, once all who arrive together have arrived */
	TIMER_PATIENCE, /* it stops waiting for an order */
	TIMER_BEACON,   /* its log, which ends in its failure, comes by satellite */
	TIMER_ANSWER,   /* the centre gives an order up */
	TIMER_OVERDUE,  /* the centre misses it */
	TIMER_COUNT,
};

/* What a vehicle has done or seen, and the fusion centre has yet to hear. */
struct log_entry {
	struct report report;
	double heard_h;    /* INFINITY until a call gets through */
	bool starts_epoch; /* so the nodes are asked for their readings first */
};

struct pilot {
	double due_h[TIMER_COUNT];

	struct stops ahead; /* of the last order that it took */
	place_id safe_depot;
	struct position target;   /* of this leg */
	double burn;              /* km of battery for each km of this leg */
	double battery_at_end_km; /* negative if it will run flat */
	double patience_until_h;  /* NAN while it is not waiting for an order */
	bool unanswered;          /* it left a stop with no call getting through, and none has since */
	int idle_calls;           /* since it found that it has nowhere to go */

	struct order coming;
	place_id coming_through; /* NO_PLACE for a depot's own line */

	struct log_entry *log;
	int log_count;
};

/* The simulator's own notes on a node. */
struct station {
	struct random bursts;
	double burst_h;
	double asked_h;
	int silences; /* roll calls in a row that it did not answer */
};

struct sim {
	struct link link;
	const struct scenario *scenario;
	struct world truth;
	struct world told; /* the mission's belief, as far as it comes from this link */
	bool keeps_truth;
	double now_h;

	struct channel channel;
	double traffic_reported_h;
	struct pilot *pilots;
	struct station *stations;

	int next_event;
	double outage_ends_h; /* or INFINITY */
	place_id next_burst;  /* or NO_PLACE */

	struct log_entry *answers; /* to the last roll call, by the time of hearing */
	int answer_count, next_answer;

	struct message *messages;
	int message_count, next_message;
};

/* sim.c. The first makes a report true, and the second makes it known. */
void sim_happen(struct sim *sim, const struct report *report);
void sim_tell(struct sim *sim, const struct report *report);

/* pilot.c */
void pilot_start(struct sim *sim, vehicle_id vehicle);
void pilot_resume(struct sim *sim, vehicle_id vehicle);
void pilot_do(struct sim *sim, const struct report *report);
void pilot_take_order(struct sim *sim, const struct order *order);
void pilot_end_activity(struct sim *sim, vehicle_id vehicle);
void pilot_lose_patience(struct sim *sim, vehicle_id vehicle);
void pilot_get_through(struct sim *sim, vehicle_id vehicle);
void pilot_reconsider(struct sim *sim, vehicle_id vehicle);
void pilot_divert(struct sim *sim, vehicle_id vehicle);
bool pilot_is_waiting(const struct sim *sim, vehicle_id vehicle);
double pilot_patience_h(const struct sim *sim);

/* docks.c. Books for all who have come to a depot, and books again if its docks have changed. */
void docks_assign(struct sim *sim, place_id depot);

/* contact.c */
void contact_log(struct sim *sim, vehicle_id vehicle, const struct report *report);
void contact_send(struct sim *sim, const struct order *order);
void contact_call(struct sim *sim, vehicle_id vehicle);
void contact_hear(struct sim *sim, vehicle_id vehicle);
void contact_hear_all(struct sim *sim, vehicle_id vehicle);
void contact_deliver(struct sim *sim, vehicle_id vehicle);
void contact_give_up_order(struct sim *sim, vehicle_id vehicle);
void contact_miss(struct sim *sim, vehicle_id vehicle);
void contact_watch(struct sim *sim, vehicle_id vehicle);
int contact_unsent_count(const struct pilot *pilot);
bool contact_is_flawless(const struct sim *sim);
bool contact_is_direct(const struct sim *sim, const struct vehicle_status *vehicle);

/* roll_call.c. The first returns when the centre will stop waiting for the answers. */
double roll_call_begin(struct sim *sim);
double roll_call_next_h(const struct sim *sim);
void roll_call_hear(struct sim *sim);

/* events.c */
void events_start(struct sim *sim);
double events_next_h(const struct sim *sim);
void events_happen(struct sim *sim);
double events_next_burst_h(const struct sim *sim);
void events_burst(struct sim *sim);
void events_change(struct sim *sim, const struct change *change);
void events_go_down(struct sim *sim, vehicle_id vehicle, enum report_kind how);

#endif
