#ifndef SHOAL_LINK_MOOS_PILOT_H
#define SHOAL_LINK_MOOS_PILOT_H

#include "shoal/link/moos/exchange.h"

/* Flies one vehicle through its helm: reads its board, and says what to post.
 *
 * A leg is a single waypoint, so posting it again can never make the vehicle fly it twice. Whenever
 * there is doubt, the pilot stops the leg, posts it, and enables it once the helm has taken it. */

enum leg_stage {
	STAGE_IDLE,
	STAGE_POSTED, /* and the helm has yet to answer */
	STAGE_FLYING,
};

struct pilot {
	struct live *live;
	vehicle_id vehicle;
	struct board board;
	struct posts posts;
	int connection;        /* the one by which contact was made */
	long long read_serial; /* of the node report that was last taken */

	enum leg_stage stage;
	long long stage_serial; /* mail up to this one is older than the stage */
	int order;
	place_id target;
	struct grid_point point;
	char leg[NAME_SIZE];

	double closest_km, closer_h; /* the least distance to the target, and when it was reached */
	int misses;
	char leg_fault[REPORT_TEXT_SIZE];

	place_id home;          /* as the vehicle was last told */
	double home_s, pulse_s; /* when each is next due */
	double sick_h;          /* since when the helm's mode has been wrong, or NAN */
};

/* pilot.c */

void pilot_init(struct pilot *pilot, struct live *live, vehicle_id vehicle);

/* These two do the work of struct live_ops. */
void pilot_tend(struct pilot *pilot);
void pilot_transmit(struct pilot *pilot, const struct order *order);

void pilot_stop(struct pilot *pilot);
void pilot_aim(struct pilot *pilot, place_id target);
void pilot_enter(struct pilot *pilot, enum leg_stage stage);
bool pilot_is_on_target(const struct pilot *pilot, struct grid_point point);

/* Reports the departure of a vehicle that has set off for home on its own. */
void pilot_follow_home(struct pilot *pilot);

/* The mission time of a stamp by the vehicle's clock. */
double pilot_time_h(const struct pilot *pilot, double time);

/* reconcile.c: one step towards contact with a vehicle that has been out of it */
void pilot_reconcile(struct pilot *pilot);

/* health.c */
bool pilot_is_parked(const struct pilot *pilot);
void pilot_tend_fault(struct pilot *pilot);

#endif
