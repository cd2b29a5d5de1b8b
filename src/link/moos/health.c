/* What is wrong with a vehicle, in one sentence that stays the same for as long as the fault does.
 */

#include "shoal/base/units.h"
#include "shoal/link/moos/pilot.h"

#include <math.h>
#include <string.h>

/* In the vehicle's time, but for the one that is marked real. */
#define SICK_FOR_H (15 / SECONDS_PER_H)
#define ERRORS_FOR_S 3.0
#define ERRORS_OVER_AFTER_S 10.0
#define ERRORS_OVER_AFTER_REAL_S 2.0
#define LEAST_ERRORS 3

/* The helm starts parked, and Shoal engages it; but not against someone who has taken over since.
 */
bool pilot_is_parked(const struct pilot *pilot)
{
	const struct flag *parked = &pilot->board.parked;

	return parked->set && pilot_time_h(pilot, parked->mark.time) >= 0;
}

static const char *sick_mode(struct pilot *pilot)
{
	static const char *const modes[] = {"MALCONFIG", "NOHELM", "DISABLED", NULL};

	for (const char *const *mode = modes; *mode; mode++) {
		if (strncmp(pilot->board.report.mode, *mode, strlen(*mode)) == 0) {
			pilot->sick_h = fmin(pilot->sick_h, pilot->live->now_h);
			return pilot->live->now_h - pilot->sick_h >= SICK_FOR_H ? *mode : NULL;
		}
	}
	pilot->sick_h = NAN;
	return NULL;
}

static bool errors_persist(const struct pilot *pilot)
{
	const struct board *board = &pilot->board;
	const struct error_run *run = &board->errors;
	const double over_after_s =
	    fmax(ERRORS_OVER_AFTER_S, ERRORS_OVER_AFTER_REAL_S * board->clock.warp);

	return run->count >= LEAST_ERRORS && run->last_time - run->first_time >= ERRORS_FOR_S &&
	       moos_clock_read(&board->clock, pilot->live->now_s) - run->last_time < over_after_s;
}

void pilot_tend_fault(struct pilot *pilot)
{
	const struct live *live = pilot->live;
	struct track *track = &live->tracks[pilot->vehicle];
	const char *mode = sick_mode(pilot);

	if (pilot_is_parked(pilot))
		STRING_FORMAT(track->fault, "someone has parked the helm; post %s=false to hand it back",
		              live->belief->scenario->link.moos.override_var);
	else if (mode)
		STRING_FORMAT(track->fault, "the helm's mode is %s", mode);
	else if (errors_persist(pilot))
		STRING_FORMAT(track->fault, "the helm keeps reporting: %s", pilot->board.errors.text);
	else if (*pilot->leg_fault)
		STRING_COPY(track->fault, pilot->leg_fault);
	else if (fabs(pilot->board.clock.warp / live->clock.warp - 1) > 0.01)
		STRING_FORMAT(track->fault, "its time warp is %g, and the mission's is %g",
		              pilot->board.clock.warp, live->clock.warp);
	else if (pilot->board.report.battery_unusable)
		STRING_FORMAT(track->fault, "its %s is not from 0 to 100, so the battery is estimated",
		              live->belief->scenario->link.moos.battery_field);
	else
		track->fault[0] = '\0';
}
