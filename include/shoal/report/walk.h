#ifndef SHOAL_REPORT_WALK_H
#define SHOAL_REPORT_WALK_H

#include "shoal/journal/recording.h"

/* One pass through a recording, from its header to `end_h`. */
struct walk {
	struct recording *recording;
	const struct fold *fold;
	double end_h;

	/* With a period, it also pauses at 0, at each multiple of the period, and at the end. */
	double period_h;
	long long pauses;
	bool paused_at_end;

	const struct record *record; /* the one just folded; NULL at a pause */
	double time_h;
};

/* `until_h` may lie past the recording's end. */
struct walk walk_begin(struct recording *recording, double until_h, double period_h);
bool walk_on(struct walk *walk);

/* The leg that the latest record completed, or NULL. */
const struct leg *walk_ended_leg(const struct walk *walk);

/* The leg that a vehicle is in the middle of, as far as it has come. */
struct leg walk_open_leg(const struct walk *walk, vehicle_id vehicle);

/* What a record is about. */
struct subject {
	const char *kind; /* of report, alarm, change and so on; may be empty */
	vehicle_id vehicle;
	place_id place;
};

struct subject record_subject(const struct record *record);

/* The candidate that was chosen, or NULL if the policy did not weigh the choice. A hold whose
 * length the operator gave is not the policy's hold. */
const struct candidate *scored_choice(const struct proposal *proposal,
                                      const struct decision *decision);

/* The clock time at a mission time. */
double fold_unix_s(const struct fold *fold, double time_h);

double battery_pct(const struct scenario *scenario, vehicle_id vehicle, double battery_km);

#endif
