#ifndef SHOAL_MODEL_WORLD_H
#define SHOAL_MODEL_WORLD_H

#include "shoal/model/change.h"
#include "shoal/model/predictor.h"
#include "shoal/model/report.h"

/* The deployment in the present tense, as the sum of the reports so far. A mission's belief and a
 * simulation's truth are each one of these. Figures hold at their `as_of_h`; the functions in
 * present.h carry them on to a later time. */

enum activity {
	ACTIVITY_WAITING, /* for a decision */
	ACTIVITY_ORDERED, /* decided, but not yet known to be under way */
	ACTIVITY_TRAVEL,
	ACTIVITY_DOCKING, /* at a depot, with no dock booked yet */
	ACTIVITY_QUEUE,
	ACTIVITY_CHARGE,
	ACTIVITY_HOLD,
	ACTIVITY_FAILED,
	ACTIVITY_STRANDED,
};

extern const char *const activity_names[];

struct vehicle_status {
	enum activity activity;
	place_id from;   /* where its travel began */
	place_id place;  /* where it is, or is going */
	double since_h;  /* when the activity began */
	double until_h;  /* when it should be ready again */
	double charge_h; /* when its booked charge begins */
	int dock;

	double as_of_h;
	struct position position;
	double left_km; /* from there to `place` */
	double battery_km;
	double doubt_km; /* the battery may hold this much less, within the stated noise */
	double load_kbytes;
	double last_taken_kbytes;
	bool battery_estimated, load_estimated;

	struct order order; /* the latest */
	enum order_status order_status;
	double ordered_h;
	struct stops ahead; /* what it will fly if it hears no more */
	bool owes_epoch;    /* it reached a depot, and that epoch (2c) is not counted yet */
	bool recalled;
	bool out_of_contact;
	double heard_h;
	char fault[REPORT_TEXT_SIZE];
	char lost_for[REPORT_TEXT_SIZE];    /* why it is out of contact */
	char order_fault[REPORT_TEXT_SIZE]; /* why its latest order failed */

	double travelled_km, energy_km;
};

struct place_status {
	bool failed;
	int docks; /* in service */
	int visits;

	double as_of_h;
	double level_kbytes;
	double rate_kbytes_per_h;
	double visited_h;
	double heard_h; /* of its last reading; NAN before the first */
	double generated_kbytes, collected_kbytes, lost_kbytes, late_h;
	struct predictor predictor; /* in a belief, where rate_kbytes_per_h comes from */
};

enum leg_kind {
	LEG_TRAVEL,
	LEG_QUEUE,
	LEG_CHARGE,
	LEG_HOLD,
	LEG_DOWN, /* out of action; it may come back somewhere else */
};

extern const char *const leg_kind_names[];

enum leg_kind leg_kind_of(enum activity activity);

struct leg {
	vehicle_id vehicle;
	enum leg_kind kind;
	place_id from, to;
	double start_h, end_h;
};

enum world_kind {
	WORLD_BELIEF,
	WORLD_TRUTH,
};

struct world {
	const struct scenario *scenario;
	enum world_kind kind;
	struct vehicle_status *vehicles;
	struct place_status *places;

	double delivered_kbytes;
	double sunk_kbytes; /* went down with a vehicle */
	int stranded;
	double traffic_bits;
	int traffic_packets;
	int rejected_count;
	bool link_down;
	char link_fault[REPORT_TEXT_SIZE];

	struct leg ended; /* the leg that the latest report or change completed, if it has a vehicle */
};

/* The world at time 0. It borrows the scenario. */
void world_init(struct world *world, const struct scenario *scenario, enum world_kind kind);
void world_clone(struct world *clone, const struct world *world);
void world_free(struct world *world);

/* Takes in a report that passed report_check(). */
void world_apply(struct world *world, const struct report *report);

/* Notes that an order has been given. */
void world_order(struct world *world, const struct order *order, double now_h);

/* Whether a change makes sense now. The error is for the operator. */
bool world_allows(const struct world *world, const struct change *change, struct error *error);

/* A node that is added or moved must be so in the scenario first. */
void world_change(struct world *world, const struct change *change, double now_h);

#endif
