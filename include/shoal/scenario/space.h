#ifndef SHOAL_SCENARIO_SPACE_H
#define SHOAL_SCENARIO_SPACE_H

#include "shoal/model/position.h"

/* Positions as points in space, in km, for work that compares every pair: a chord costs a hundredth
 * of a geodesic, is never longer, and knows nothing of the antimeridian or the poles. */
struct point {
	double x, y, z;
};

/* Depth is left out. */
struct point space_point(enum frame frame, struct position position);

/* The latitude and longitude above or below a point. */
struct position space_position(struct point point);

static inline double space_squared_km(struct point a, struct point b)
{
	return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

#endif
