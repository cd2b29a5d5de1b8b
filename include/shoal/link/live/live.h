#ifndef SHOAL_LINK_LIVE_LIVE_H
#define SHOAL_LINK_LIVE_LIVE_H

#include "shoal/link/live/clock.h"

/* What the links to real vehicles share: contact, readings, orders, holds and docks.
 *
 * The mission's belief is the only record of what each vehicle is doing, so there is nothing to
 * rebuild on resume. A link works in small steps. Each compares what is heard with the belief and
 * queues the reports that close the gap; they are folded before the next step is taken. */

/* What a vehicle says of itself. A figure that it left out is NAN. */
struct reading {
	double at_h;
	struct position position;
	double battery_km, load_kbytes;
};

/* A vehicle may report each of these at a different time. */
enum figure {
	FIGURE_POSITION,
	FIGURE_BATTERY,
	FIGURE_LOAD,
	FIGURE_COUNT,
};

/* What is known of a vehicle besides the belief. Times in seconds are real_time_s(). */
struct track {
	double heard_s;
	char lost_for[REPORT_TEXT_SIZE]; /* why contact is lost, as last reported */
	char fault[REPORT_TEXT_SIZE];
	struct allowance chatter;

	struct reading fix;            /* the latest that had a position */
	struct reading latest;         /* of each figure */
	double unsaid_h[FIGURE_COUNT]; /* when each was read; NAN once the journal needs it no more */
	double said_h, said_s;         /* when a reading was last journalled */
	double battery_h;              /* when it was last reported */
	double peak_km, rose_h;        /* the highest in this charge, and when it was reached */

	int released; /* the latest order whose decision is on disk */
	int cut_hold; /* an order which, if it is to hold, an operator has cut short */
	bool leg_forgotten;
	int tries, failures;
	double send_s; /* nothing is sent before this */
};

struct live;

struct live_ops {
	/* Takes in one piece of input, or returns false if there is no more for now. */
	bool (*listen)(struct live *live);

	/* Does what is due for a vehicle, before the shared chores. May be NULL. */
	void (*tend)(struct live *live, vehicle_id vehicle);

	/* Sends an order, perhaps not for the first time. */
	void (*transmit)(struct live *live, const struct order *order);

	/* Frees the link's own part, and last of all calls live_free(). */
	void (*close)(struct live *live);
};

struct live {
	struct link link;
	const struct live_ops *ops;
	const struct world *belief;
	struct live_clock clock;
	double now_h, now_s, unix_s; /* the moment of this round, by each clock */
	bool docks_reported; /* by the vehicles; otherwise the model books and ends each charge */
	struct track *tracks;

	int poll_fd; /* an epoll set, to which a link may add */
	int wake_fd;
	bool in_round, listening, time_jumped;
	vehicle_id tending;
	struct report *queue;
	int queued, taken;

	struct report rejected; /* counted, and not yet journalled */
	struct allowance rejections;
	bool winding_up;
};

/* live.c: the loop, contact, and bad input */

bool live_init(struct live *live, const struct live_ops *ops, const struct link_start *start,
               struct error *error);
void live_free(struct live *live);

/* Begins a round, which ends when receive() has no more. receive() calls it if need be. */
void live_begin_round(struct live *live, double now_h, double now_s, double unix_s);

/* Makes the link's descriptor readable. Any thread may call it. */
void live_wake(const struct live *live);

/* Obeyed unless the scenario sets the warp. */
void live_follow_warp(struct live *live, double warp);

/* Queues a report, whose figures the caller may fill in until the next one is queued. */
struct report *live_report(struct live *live, enum report_kind kind, double at_h,
                           vehicle_id vehicle, place_id place);

void live_reject(struct live *live, int count, const char *text);
void live_lose_contact(struct live *live, vehicle_id vehicle, const char *why);

/* Call it once the belief agrees with where the vehicle is. */
void live_make_contact(struct live *live, vehicle_id vehicle);

static inline bool live_is_quiet(const struct live *live)
{
	return live->queued == 0;
}

static inline const struct vehicle_status *live_status(const struct live *live, vehicle_id vehicle)
{
	return &live->belief->vehicles[vehicle];
}

/* readings.c */

struct reading reading_new(double at_h);

/* Whether the vehicle could have got there from its last fix. */
bool live_can_be_at(const struct live *live, vehicle_id vehicle, const struct reading *reading);

/* Keeps a reading, which is journalled once it tells something new. */
void live_read(struct live *live, vehicle_id vehicle, const struct reading *reading);
void live_say_reading(struct live *live, vehicle_id vehicle);
void live_tend_reading(struct live *live, vehicle_id vehicle);

/* Forgets a figure that was read before an event which has changed it. */
void live_outdate(struct live *live, vehicle_id vehicle, enum figure figure, double event_h);

/* Journals the figures that were read before an event, so that the model carries them on to it. */
void live_say_reading_before(struct live *live, vehicle_id vehicle, double event_h);

/* Over the ground. NAN if the position is unknown. */
double live_distance_km(const struct live *live, struct position position, place_id place);
bool live_is_at(const struct live *live, struct position position, place_id place);

/* The nearest place within the arrival radius, or NO_PLACE. */
place_id live_place_at(const struct live *live, struct position position);

/* orders.c */

/* Whether the latest order may be sent, and the vehicle is not known to have it. */
bool live_order_is_open(const struct live *live, vehicle_id vehicle);

/* The latest order was taken: the vehicle has left, or is holding. */
void live_order_taken(struct live *live, vehicle_id vehicle, double at_h);
void live_order_refused(struct live *live, vehicle_id vehicle, const char *why);

/* The vehicle is not flying the leg that it is believed to be on, so it is sent again. */
void live_leg_forgotten(struct live *live, vehicle_id vehicle);
void live_leg_known(struct live *live, vehicle_id vehicle);
void live_tend_order(struct live *live, vehicle_id vehicle);

/* Moves a vehicle to where it turns out to be, by way of a departure if none was heard. */
struct report *live_arrive(struct live *live, vehicle_id vehicle, place_id place, double at_h);

/* docks.c: ends holds, and queues and charges vehicles that do not report it */
void live_tend_stay(struct live *live, vehicle_id vehicle);

#endif
