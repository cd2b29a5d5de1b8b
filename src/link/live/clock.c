#include "shoal/link/live/clock.h"

#include "shoal/base/system.h"
#include "shoal/base/units.h"

#include <math.h>
#include <time.h>

#define PACE_SLACK_S 1.0

double real_time_s(void)
{
	struct timespec now;

	clock_gettime(CLOCK_BOOTTIME, &now);
	return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* The journal's own pace will do until the vehicles tell theirs. It errs on the slow side, since
 * time can be made up later but not taken back. */
static double warp_so_far(const struct link_start *start)
{
	const double real_s = start->unix_s - start->started_unix_s;

	return real_s > 0 ? fmin(fmax(1, start->time_h * SECONDS_PER_H / (real_s + PACE_SLACK_S)),
	                         FASTEST_WARP)
	                  : 1;
}

void live_clock_start(struct live_clock *clock, const struct link_start *start, double warp)
{
	*clock = (struct live_clock){
	    .anchor_h = start->time_h,
	    .anchor_s = real_time_s() - fmax(0, unix_time_s() - start->unix_s),
	    .warp = warp > 0 ? warp : warp_so_far(start),
	    .warp_known = warp > 0,
	    .latest_h = start->time_h,
	};
}

void live_clock_set_warp(struct live_clock *clock, double warp, double now_s)
{
	if (clock->warp_known || warp < clock->warp) {
		clock->anchor_h = live_clock_read_h(clock, now_s);
		clock->anchor_s = now_s;
	}
	clock->warp = warp;
	clock->warp_known = true;
}

double live_clock_read_h(struct live_clock *clock, double now_s)
{
	const double passed_h = (now_s - clock->anchor_s) * clock->warp / SECONDS_PER_H;

	clock->latest_h = fmax(clock->latest_h, clock->anchor_h + passed_h);
	return clock->latest_h;
}

bool allowance_take(struct allowance *allowance, double burst, double every_s, double now_s)
{
	allowance->spent = fmax(0, allowance->spent - (now_s - allowance->as_of_s) / every_s);
	allowance->as_of_s = now_s;
	if (allowance->spent + 1 > burst)
		return false;
	allowance->spent++;
	return true;
}

double back_off_s(int failures, double first_s, double longest_s)
{
	return failures > 0 ? fmin(ldexp(first_s, failures - 1), longest_s) : 0;
}
