#ifndef SHOAL_PLAN_FLEET_OUTLOOK_H
#define SHOAL_PLAN_FLEET_OUTLOOK_H

#include "shoal/model/state.h"
#include "shoal/plan/fleet/ledger.h"
#include "shoal/plan/fleet/neighbours.h"

/* One decision's problem, in the field's own scales. Times are hours from now. Data and costs are
 * in units of what a typical node records in an hour. */

/* A berth is a node or a dock: something that serves one vehicle at a time. A spell is the state
 * of one until the horizon, or until a vehicle comes whose plan is taken as fixed. */
struct spell {
	float full_h; /* when a node's buffer fills */
	float due_h;  /* when its revisit is due; at a dock, when the fixed vehicle starts to charge */
	float busy_h; /* until then it is taken */
	float end_h;
};

struct site {
	_Alignas(64) const double *km; /* to each place */
	float home_km;                 /* INFINITY if it cannot be used */
	place_id home;                 /* the nearest depot that works, or NO_PLACE */
	int berth, docks;
	float buffer, rate, hours_per_unit, revisit_h;
	struct deadline_terms full, due;
};

struct hull {
	float hours_per_km, range_km, reserve_km, charge_h_per_km, storage;
	bool recalled;
};

/* A vehicle's figures on reaching its present destination. */
struct footing {
	place_id place;
	float ready_h, battery_km, room;
	bool must_charge;
};

struct outlook {
	const struct neighbours *neighbours;
	enum simd simd;
	int depot_count, place_count, vehicle_count, berth_count;
	struct site *sites;
	struct spell *spells; /* each berth's, if nobody comes */
	struct hull *hulls;
	struct footing *footings;

	double unit_kbytes;
	float horizon_h, hold_h;
	struct fading fading;
	float lead_h;     /* added to each margin if a round of the field outlasts the horizon */
	float leg_h;      /* a typical one */
	float sea_price;  /* of an hour under way */
	float stop_price; /* keeps pointless stops out of a plan */
	float work_price; /* a rough worth of a vehicle's hour */
};

void outlook_build(struct outlook *outlook, const struct state *state,
                   const struct neighbours *neighbours, enum simd simd);
void outlook_free(struct outlook *outlook);

/* Whether a vehicle can reach a node from a depot and return. */
static inline bool outlook_serves(const struct hull *hull, const struct site *node)
{
	return 2 * node->home_km + hull->reserve_km <= hull->range_km;
}

#endif
