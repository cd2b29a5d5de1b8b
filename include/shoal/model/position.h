#ifndef SHOAL_MODEL_POSITION_H
#define SHOAL_MODEL_POSITION_H

enum frame {
	FRAME_PLANAR,
	FRAME_WGS84,
};

struct position {
	double east;  /* x in km, or longitude in degrees */
	double north; /* y in km, or latitude in degrees */
	double depth_m;
};

/* The straight line or the geodesic, combined with the difference in depth. */
double position_distance_km(enum frame frame, struct position a, struct position b);

/* The point that is `share` of the way from `a` to `b`. */
struct position position_between(enum frame frame, struct position a, struct position b,
                                 double share);

/* `point` on a plane that keeps distance and bearing from `origin`, in km. */
struct position position_on_plane(enum frame frame, struct position origin, struct position point);

/* The inverse of position_on_plane(). */
struct position position_off_plane(enum frame frame, struct position origin, struct position point);

#endif
