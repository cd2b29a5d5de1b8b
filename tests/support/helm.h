#ifndef TESTS_SUPPORT_HELM_H
#define TESTS_SUPPORT_HELM_H

#include "shoal/link/moos/board.h"

/* A stand-in for a MOOS vehicle set up as in contrib/moos/: a MOOSDB for one client, a helm and a
 * hull. It has the real programs' traps:
 *
 * - a name in use is refused, and a client that is silent for 5 s is dropped;
 * - a timing message is answered only if it leads its packet;
 * - a subscription counts only under the client's own name, and replays the last value;
 * - the first write fixes a variable's type, and an interval drops the writes in between;
 * - the helm starts parked, and drops mail stamped more than a minute from its warped clock;
 * - the same leg twice is a "duplicate", and after a rejected leg the one before is flown;
 * - each arrival falls short and posts one behaviour error, and values may hold commas. */

struct variable {
	char key[32], source[32], text[256];
	enum moos_data data;
	double time;
	bool subscribed;
	double interval, delivered_time;
};

struct helm {
	double warp, time;
	struct variable variables[32];
	int variable_count;

	struct text in, out;
	bool greeted;
	char client[32]; /* empty until it is welcomed */
	double silent_s;

	bool engaged, go, homing;
	char update[256], last_update[256];
	struct grid_point here, leg, home;
	double speed_mps, depth_m, patience_s, waited_s, reported_time;

	/* For a test to set. */
	int hellos_to_refuse, legs_to_reject;
	bool erring, stuck, mute;
	double battery_pct;
	const char *mode;

	/* For a test to read. */
	int beats, arrivals, dropped_mail;
	double flown_m;
};

/* `clock_error_s` is how wrong its computer's clock is. */
void helm_init(struct helm *helm, double warp, double clock_error_s);
void helm_disconnect(struct helm *helm);

/* Only the MOOSDB: the helm carries on. */
void helm_restart_db(struct helm *helm);

/* Each returns false if the client is to be dropped, once it has been given `out`. */
bool helm_hear(struct helm *helm, struct slice bytes);
bool helm_pass(struct helm *helm, double real_s);

/* A write by one of the vehicle's other programs. */
void helm_post(struct helm *helm, const char *key, const char *text);

#endif
