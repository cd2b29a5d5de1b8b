#ifndef TESTS_SUPPORT_STRAIT_H
#define TESTS_SUPPORT_STRAIT_H

#include "support/voyage.h"

/* A field on one line, whose figures can be worked out by hand:
 *
 *   km     0     10     20     30     40     70
 *         west   near   mid    far    east   remote
 *
 * West and east are depots with one dock each. Three vehicles start at west; each flies 9 km/h for
 * 90 km, charges in 9 h and stores 100 kB. A node fills 45 kB at 4.5 kB/h, and is due in 20 h. */
enum {
	WEST,
	EAST,
	NEAR,
	MID,
	FAR,
	REMOTE,
	STRAIT_PLACES,
};

struct voyage *strait_new(void);

/* Has a vehicle ready at a place, now. */
void strait_put(struct state *state, vehicle_id vehicle, place_id place, double battery_km);

#endif
