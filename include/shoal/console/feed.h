#ifndef SHOAL_CONSOLE_FEED_H
#define SHOAL_CONSOLE_FEED_H

#include "shoal/journal/recording.h"
#include "shoal/mission/client.h"
#include "shoal/model/present.h"

/* A fork's totals and its parent's, at the latest time that both have reached. */
struct comparison {
	double at_h; /* NAN if the parent cannot be read */
	struct totals fork, parent;
	double sought_s;
};

/* Where a console's picture comes from: a journal, with the clock of a running mission or of a
 * replay. */
struct feed {
	char journal[PATH_SIZE];
	struct recording *recording;
	double now_h;

	struct client *client; /* NULL in a replay */
	double status_s;       /* when its latest status came */
	bool alarm_raised;     /* since this was last reset */

	bool playing, backward;
	double speed;
	double played_s, refreshed_s;

	char parent_path[PATH_SIZE];
	struct recording *parent; /* NULL if there is none, or it cannot be read */
	struct comparison comparison;
};

bool feed_attach(struct feed *feed, const char *journal, enum role role, struct error *error);
bool feed_replay(struct feed *feed, const char *journal, struct error *error);
void feed_close(struct feed *feed);

/* Folds what a running mission has written, up to its latest status. It stops after each proposal,
 * so that the caller can look at it, and returns true once it is done. */
bool feed_catch_up(struct feed *feed);

/* Why the mission cannot write its journal, or "". This alarm cannot come through the journal. */
const char *feed_trouble(const struct feed *feed);

/* Until timed mode applies the proposal, or NAN. */
double feed_countdown_s(const struct feed *feed);

/* Brings a fork's comparison up to date. It may seek, but leaves the cursor where it was. */
void feed_compare(struct feed *feed);

#endif
