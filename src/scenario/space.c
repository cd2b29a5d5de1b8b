#include "shoal/scenario/space.h"

#include <math.h>

#define EQUATOR_RADIUS_KM 6378.137
#define ECCENTRICITY_SQUARED 0.00669437999014
#define RADIANS_PER_DEGREE (M_PI / 180)

struct point space_point(enum frame frame, struct position position)
{
	if (frame == FRAME_PLANAR)
		return (struct point){position.east, position.north, 0};

	const double lat = position.north * RADIANS_PER_DEGREE,
	             lon = position.east * RADIANS_PER_DEGREE;
	const double normal_km =
	    EQUATOR_RADIUS_KM / sqrt(1 - ECCENTRICITY_SQUARED * sin(lat) * sin(lat));
	return (struct point){normal_km * cos(lat) * cos(lon), normal_km * cos(lat) * sin(lon),
	                      normal_km * (1 - ECCENTRICITY_SQUARED) * sin(lat)};
}

struct position space_position(struct point point)
{
	const double lat = atan2(point.z, (1 - ECCENTRICITY_SQUARED) * hypot(point.x, point.y));

	return (struct position){.east = atan2(point.y, point.x) / RADIANS_PER_DEGREE,
	                         .north = lat / RADIANS_PER_DEGREE};
}
