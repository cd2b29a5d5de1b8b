#ifndef SHOAL_MODEL_PRESENT_H
#define SHOAL_MODEL_PRESENT_H

#include "shoal/model/world.h"

/* What a world looks like at a given time, if nothing unforeseen has happened since its reports. */

struct totals {
	double generated_kbytes; /* = buffered + aboard + delivered + lost + sunk */
	double buffered_kbytes, aboard_kbytes, delivered_kbytes, lost_kbytes, sunk_kbytes;
	double collected_kbytes;
	double late_node_h;
	double travelled_km;
	double charges_used; /* energy, in full batteries */
	int stranded;
};

struct booking {
	int dock;
	double charge_h, until_h;
};

struct place_status present_place(const struct world *world, place_id place, double now_h);
struct vehicle_status present_vehicle(const struct world *world, vehicle_id vehicle, double now_h);
struct totals present_totals(const struct world *world, double now_h);

/* When a node's buffer is or was full, or INFINITY; and when its next visit is due. */
double present_full_h(const struct world *world, place_id node);
double present_due_h(const struct world *world, place_id node);

/* The time in which a node needs a visit: to fill its buffer or by its revisit period. */
double present_round_h(const struct world *world, place_id node);

/* The vehicle that is at a node or on its way there, or NO_VEHICLE. */
vehicle_id present_visitor(const struct world *world, place_id node);

bool present_depot_works(const struct world *world, place_id depot);
bool present_vehicle_is_down(const struct vehicle_status *vehicle);

/* The nearest depot that works, or NO_PLACE. */
place_id present_nearest_depot(const struct world *world, struct position position);

/* The dock that frees first at the depot where a vehicle is, and its charge there (5). */
struct booking present_booking(const struct world *world, vehicle_id vehicle, double now_h);

#endif
