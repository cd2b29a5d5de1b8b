#ifndef SHOAL_LINK_LIVE_CLOCK_H
#define SHOAL_LINK_LIVE_CLOCK_H

#include "shoal/link/link.h"

#define SLOWEST_WARP 0.01
#define FASTEST_WARP 1e5

/* A live mission's time: real time, multiplied by the warp of simulated vehicles. */
struct live_clock {
	double anchor_h, anchor_s; /* a mission time, and the real time when it was */
	double warp;
	bool warp_known;
	double latest_h;
};

/* Seconds that no one can set, and that run on while the machine sleeps. */
double real_time_s(void);

/* Carries on from the journal's end, counting the time since. A `warp` of 0 is not yet known. */
void live_clock_start(struct live_clock *clock, const struct link_start *start, double warp);

/* The first warp also holds for the time before it was known; a later one holds from now on. */
void live_clock_set_warp(struct live_clock *clock, double warp, double now_s);

/* Never less than the time before. */
double live_clock_read_h(struct live_clock *clock, double now_s);

/* A token bucket, which keeps chatter out of the journal and lets a short burst through. */
struct allowance {
	double spent, as_of_s;
};

bool allowance_take(struct allowance *allowance, double burst, double every_s, double now_s);

/* The wait after `failures` in a row: `first_s`, and then twice as long each time. */
double back_off_s(int failures, double first_s, double longest_s);

#endif
