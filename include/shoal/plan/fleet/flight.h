#ifndef SHOAL_PLAN_FLEET_FLIGHT_H
#define SHOAL_PLAN_FLEET_FLIGHT_H

#include "shoal/plan/fleet/outlook.h"

/* Some vehicles flying their itineraries under the model's rules, one epoch at a time, to the
 * horizon. The plans of the others are fixed, and cut each berth's time into spells.
 *
 * Any itinerary can be flown. A stop that is out of range, or comes with full storage, sends the
 * vehicle to a depot first; one that is taken or cannot be reached is passed over; after the last
 * stop the vehicle goes to the nearest depot and waits. */

enum {
	SQUAD_MOST = 4, /* the most vehicles in a flight that flight_try() is used on */
	NO_MEMBER = -1,
};

struct squad {
	int size;
	vehicle_id vehicles[SQUAD_MOST];
};

/* A visit or a charge, and the state in which it left the berth. */
struct call {
	int berth;
	vehicle_id vehicle;
	float at_h, start_h;
	struct spell left;
};

/* A vehicle in a flight. */
struct member {
	_Alignas(64) struct footing footing;
	int stops_left;
	const stop_id *next;
	const struct hull *hull;
	const double *row_km; /* from its place */
	float next_km; /* to its next stop, fetched early so that its turn need not wait for it */
};

/* The spell that a step changed, as it was before. */
struct footprint {
	struct spell *spell;
	struct spell before;
};

struct flight {
	struct ledger ledger;
	const struct outlook *outlook;
	int size;
	vehicle_id *vehicles;
	struct member *members;

	int leaves;
	uint64_t *turns; /* a tournament: the root names the member whose epoch is next */

	struct spell *spells;
	int *first_spell; /* of each berth */
	struct footprint *footprints, *last_footprint;

	double cost; /* beside that of the members doing nothing; call flight_cost() for it */
};

/* Of members that are ready together, the first listed goes first. `calls` are in time order, and
 * those of the members are ignored. */
struct flight *flight_new(const struct outlook *outlook, const vehicle_id vehicles[], int size,
                          const struct call calls[], int call_count);
void flight_free(struct flight *flight);

/* Goes back to the present. It borrows the itineraries, one for each member. */
void flight_start(struct flight *flight, const struct itinerary itineraries[]);

/* The member whose epoch is next, or NO_MEMBER once all are at the horizon. */
int flight_turn(const struct flight *flight);

/* Takes that epoch. Returns the stop that was flown, or NO_PLACE for a charge. */
place_id flight_step(struct flight *flight);

/* Flies the next stop of the first member, which the rules are known to allow. */
place_id flight_open(struct flight *flight);

double flight_cost(struct flight *flight);

/* The cost at the horizon if each member flew `ahead` from here on. It changes nothing. */
double flight_try(struct flight *flight, const stop_id *const ahead[]);

/* The spell that a berth is in at a time no later than the horizon. */
static inline struct spell *flight_spell(const struct flight *flight, int berth, float at_h)
{
	struct spell *spell = &flight->spells[flight->first_spell[berth]];

	while (spell->end_h < at_h)
		spell++;
	return spell;
}

#endif
