#ifndef SHOAL_MODEL_STATE_H
#define SHOAL_MODEL_STATE_H

#include "shoal/model/chart.h"
#include "shoal/model/world.h"

/* The paper's state (1), and all that a planner may know. Unlike a world, it holds each vehicle's
 * figures as they will be on arrival. Batteries are already cut down to the stated worst case, so
 * a km flown always costs a km of battery. */

/* A node cannot be visited twice within this time, so that time advances even between nodes at
 * the same spot. */
#define SHORTEST_REVISIT_H (1.0 / 60)

/* Storage within 0.001 bit of its capacity is full. */
#define FULL_WITHIN_KBYTES 1.25e-7

/* Rounding must not put out of range the depot that (2g) counted on. */
#define RANGE_SLACK_KM 1e-9

struct state_vehicle {
	place_id place;     /* x */
	double ready_h;     /* τ; INFINITY if it is out of service */
	double battery_km;  /* b */
	double load_kbytes; /* q */
	bool must_charge;   /* its next epoch is the single action "charge" (2c) */
	bool recalled;

	double speed_kmh, range_km, reserve_km, recharge_h, storage_kbytes;
};

struct state_place {
	bool out_of_service;
	double home_km; /* to the nearest depot that works, or INFINITY */

	/* A node. While a vehicle is on its way, these hold just after its arrival. */
	vehicle_id visitor;
	double level_kbytes, as_of_h; /* φ */
	double visited_h;             /* δ */
	double rate_kbytes_per_h, buffer_kbytes, revisit_h, priority;

	/* A depot: its part of dock_free_h. */
	int first_dock, docks;
};

struct state {
	const struct chart *chart;
	double now_h;
	double hold_h; /* how long a hold lasts unless someone says otherwise */
	int depot_count, place_count, vehicle_count, dock_count;
	struct state_vehicle *vehicles;
	struct state_place *places;
	double *dock_free_h; /* T, as times */
};

/* Where a place stands as the destination of a vehicle that is ready. */
enum ruling {
	RULING_OFFERED, /* one of the paper's actions (2) */
	RULING_ALLOWED, /* not one of them, but safe for an operator to choose */
	RULING_ALREADY_HERE,
	RULING_TAKEN,
	RULING_OUT_OF_RANGE,
	RULING_OUT_OF_SERVICE,
	RULING_JUST_VISITED,
	RULING_RECALLED,
};

/* Builds the state from a belief. It borrows the chart, and nothing else. */
void state_build(struct state *state, const struct world *world, const struct chart *chart,
                 double now_h);
void state_clone(struct state *clone, const struct state *state);
void state_free(struct state *state);

/* Copies between clones without allocating. */
void state_copy(struct state *to, const struct state *from);

/* Whose epoch is next, or NO_VEHICLE if the whole fleet is out of service. */
vehicle_id state_next_vehicle(const struct state *state);

double state_level_kbytes(const struct state_place *node, double at_h);

/* Fills `rulings` for every place. Holding is always safe; it is offered when this returns 0, the
 * number of places offered. */
int state_rule(const struct state *state, vehicle_id vehicle, enum ruling rulings[]);

/* One place on its own: it is safe or not as above, but a safe depot is always RULING_ALLOWED. */
enum ruling state_rule_place(const struct state *state, vehicle_id vehicle, place_id place);

/* (2b): the depot in range with the least travel plus wait for a dock, or NO_PLACE. */
place_id state_soonest_depot(const struct state *state, vehicle_id vehicle);

/* Why a place is ruled out, as a phrase for the operator. */
void state_explain(const struct state *state, const struct scenario *scenario, vehicle_id vehicle,
                   place_id place, enum ruling ruling, struct error *reason);

/* The transitions (6) to (10), at now_h. The caller then moves now_h on to the next epoch.
 * state_send() returns the data that the vehicle will take. Its second half is state_arrive(), for
 * a vehicle whose place and ready_h are already set. */
double state_send(struct state *state, vehicle_id vehicle, place_id place);
double state_arrive(struct state *state, vehicle_id vehicle, double flown_km);
void state_charge(struct state *state, vehicle_id vehicle);
void state_hold(struct state *state, vehicle_id vehicle, double hold_h);

static inline bool ruling_is_safe(enum ruling ruling)
{
	return ruling <= RULING_ALLOWED;
}

#endif
