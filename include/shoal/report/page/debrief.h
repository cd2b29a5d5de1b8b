#ifndef SHOAL_REPORT_PAGE_DEBRIEF_H
#define SHOAL_REPORT_PAGE_DEBRIEF_H

#include "shoal/journal/summary.h"
#include "shoal/report/page/losses.h"
#include "shoal/report/walk.h"

/* What a page tells of one mission, gathered in one pass. Whatever varies with time is kept for
 * each of SLICES equal slices, so that a long mission takes little more room than a short one. */

enum {
	LEG_KINDS = LEG_DOWN + 1,
	ALARM_KINDS = ALARM_BAD_INPUT + 1,
	MOST_DRAWN_LEGS = 20000,
	MOST_LISTED = 10000,     /* overrides; and lines of the log */
	MOST_LISTED_ALARMS = 25, /* of one kind */
};

struct slice {
	float hours[LEG_KINDS];
	float least_battery_pct, most_battery_pct; /* NAN while the vehicle is out of action */
};

struct vehicle_story {
	struct slice slices[SLICES];
	double hours[LEG_KINDS];
	double battery_pct; /* at the end of its latest leg */
	int leg_count;
};

struct drawn_leg {
	struct leg leg;
	double start_pct, end_pct; /* of the battery */
};

/* A way between two places, in either direction; `a` is the lower. */
struct passage {
	place_id a, b;
	vehicle_id vehicle;
};

struct override {
	struct decision decision;
	double time_h;
	enum policy policy;
	double best_score;
	double foreseen_loss_kbytes; /* more than with the recommendation; NAN without a score */
	char *who, *why;
};

struct alarm_story {
	struct alarm alarm;               /* as it was raised */
	double cleared_h, acknowledged_h; /* NAN until then */
	char acknowledged_by[NAME_SIZE];
};

struct alarm_tally {
	int count;
	enum severity worst;
	bool raised[SLICES];
};

struct log_line {
	double time_h;
	char *text;
};

struct debrief {
	const char *path;
	struct fold fold; /* at the end */
	double end_h;
	struct summary summary;
	struct error flaw; /* empty if the journal is whole */
	double forked_h;   /* NAN if it is no fork */
	bool policy_changed;

	struct sample samples[SLICES + 1]; /* at the start of each slice, and at the end */
	int sample_count;
	struct losses losses;
	struct vehicle_story *vehicles;

	struct drawn_leg *legs; /* the first MOST_DRAWN_LEGS */
	int leg_count;
	struct passage *passages; /* one for each time that it was flown, sorted */
	int passage_count;

	struct override *overrides;
	int override_count;
	struct alarm_story *alarms;
	int alarm_count;
	struct alarm_tally alarm_tallies[ALARM_KINDS];
	struct log_line *log; /* notes, changes and failures */
	int log_count;
	bool log_cut;
};

/* NULL if the journal cannot be opened. It borrows the path. */
struct debrief *debrief_read(const char *path, struct error *error);
void debrief_free(struct debrief *debrief);

#endif
