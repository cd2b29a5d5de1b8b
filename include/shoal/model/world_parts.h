#ifndef SHOAL_MODEL_WORLD_PARTS_H
#define SHOAL_MODEL_WORLD_PARTS_H

#include "shoal/model/world.h"

#include <limits.h>
#include <math.h>

/* Shared by the files that make up world_apply(), and for nobody else. */

void world_start_place(struct world *world, place_id place, double now_h);
void world_apply_to_place(struct world *world, const struct report *report);
void world_apply_to_vehicle(struct world *world, const struct report *report);

/* The data that passes from a node to a vehicle: on arrival, and when a later report corrects it.
 */
void world_visit_node(struct world *world, const struct report *report);
void world_correct_collection(struct world *world, const struct report *report);
void world_read_load(struct world *world, vehicle_id vehicle, double load_kbytes);

static inline double or_else(double reported, double estimate)
{
	return isnan(reported) ? estimate : reported;
}

static inline int add_counts(int count, int more)
{
	return count > INT_MAX - more ? INT_MAX : count + more;
}

#endif
