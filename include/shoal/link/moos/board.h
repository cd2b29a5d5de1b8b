#ifndef SHOAL_LINK_MOOS_BOARD_H
#define SHOAL_LINK_MOOS_BOARD_H

#include "shoal/link/live/live.h"
#include "shoal/link/moos/wire.h"

/* The latest value of each variable that Shoal follows on one MOOSDB. Like the MOOSDB itself it
 * keeps nothing older, so a mission that stalls loses nothing and piles up nothing. */

/* A vehicle's own coordinates: metres east and north of its origin. */
struct grid_point {
	double x_m, y_m;
};

struct postmark {
	long long serial; /* in order of delivery, from 1; 0 if nothing has come */
	double time;      /* by the MOOSDB's clock */
	bool own;
};

struct flag {
	struct postmark mark;
	bool set;
};

struct point_mail {
	struct postmark mark;
	struct grid_point point; /* NAN if the text has none */
};

struct node_report {
	struct postmark mark;
	double heard_s;
	struct grid_point point;
	struct position position; /* in the scenario's frame */
	double battery_pct, storage_kbytes;
	bool battery_unusable; /* it is there, but is no percentage */
	char mode[32];
};

/* The helm's answer to a new leg. */
struct verdict {
	struct postmark mark;
	char result[32];
	char leg[NAME_SIZE];
};

/* Behaviour errors that follow closely on each other. One alone comes with every arrival. */
struct error_run {
	double first_time, last_time;
	int count;
	char text[NAME_SIZE];
};

struct moos_clock {
	double warp;       /* 0 until it is known */
	double time, at_s; /* a reading of it, and the real time of that */
};

struct board {
	int connection; /* counts them */
	bool ready;     /* the clock is known, and the values from before we connected have come */
	char trouble[REPORT_TEXT_SIZE]; /* why it is not ready */
	char community[NAME_SIZE];
	struct moos_clock clock;
	double welcome_time, welcome_s;

	long long serial;
	int reports;
	struct node_report report; /* never one that was left from before we connected */
	struct flag go, homing, parked;
	struct point_mail leg, arrived;
	struct verdict verdict;
	struct error_run errors;

	int rejected;
	char rejection[REPORT_TEXT_SIZE];
};

#define BEHAVIOUR_ERROR_VAR "BHV_ERROR"

/* What a connection needs of the scenario, copied for its thread. */
struct moos_settings {
	struct moos_names names;
	enum frame frame;
	char vehicle[NAME_SIZE];
	double silence_s;
};

void board_take(struct board *board, const struct moos_settings *settings,
                const struct moos_message *mail, double now_s);

static inline double moos_clock_read(const struct moos_clock *clock, double now_s)
{
	return clock->time + (now_s - clock->at_s) * clock->warp;
}

/* grid.c: a position in the coordinates of the vehicle that made this report */
struct grid_point grid_point_of(enum frame frame, const struct node_report *report,
                                struct position position);

#endif
