#include "shoal/model/position.h"

#include <geodesic.h>
#include <math.h>
#include <pthread.h>

static struct geod_geodesic ellipsoid;

static void describe_ellipsoid(void)
{
	geod_init(&ellipsoid, 6378137, 1 / 298.257223563);
}

static const struct geod_geodesic *wgs84(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, describe_ellipsoid);
	return &ellipsoid;
}

struct course {
	double metres, bearing_deg;
};

static struct course geodesic(struct position a, struct position b)
{
	struct course course;

	geod_inverse(wgs84(), a.north, a.east, b.north, b.east, &course.metres, &course.bearing_deg, 0);
	return course;
}

double position_distance_km(enum frame frame, struct position a, struct position b)
{
	double east_km = a.east - b.east, north_km = a.north - b.north;
	const double down_km = (a.depth_m - b.depth_m) / 1000;

	if (frame == FRAME_WGS84) {
		/* Whole millimetres, because the last bits of libm's sines vary with the processor. */
		east_km = round(geodesic(a, b).metres * 1000) / 1e6;
		north_km = 0;
	}
	return sqrt(east_km * east_km + north_km * north_km + down_km * down_km);
}

struct position position_between(enum frame frame, struct position a, struct position b,
                                 double share)
{
	if (share <= 0 || share >= 1)
		return share <= 0 ? a : b;

	struct position point = {
	    a.east + (b.east - a.east) * share,
	    a.north + (b.north - a.north) * share,
	    a.depth_m + (b.depth_m - a.depth_m) * share,
	};
	if (frame == FRAME_WGS84) {
		const struct course course = geodesic(a, b);

		geod_direct(wgs84(), a.north, a.east, course.bearing_deg, course.metres * share,
		            &point.north, &point.east, 0);
	}
	return point;
}

struct position position_on_plane(enum frame frame, struct position origin, struct position point)
{
	if (frame == FRAME_PLANAR)
		return (struct position){point.east - origin.east, point.north - origin.north,
		                         point.depth_m};

	const struct course course = geodesic(origin, point);
	const double km = course.metres / 1000, bearing = course.bearing_deg * M_PI / 180;
	return (struct position){km * sin(bearing), km * cos(bearing), point.depth_m};
}

struct position position_off_plane(enum frame frame, struct position origin, struct position point)
{
	if (frame == FRAME_PLANAR)
		return (struct position){origin.east + point.east, origin.north + point.north,
		                         point.depth_m};

	const double bearing_deg = atan2(point.east, point.north) * 180 / M_PI;
	const double metres = 1000 * hypot(point.east, point.north);
	geod_direct(wgs84(), origin.north, origin.east, bearing_deg, metres, &point.north, &point.east,
	            0);
	return point;
}
