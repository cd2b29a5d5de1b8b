#ifndef SHOAL_CONSOLE_PLAYBACK_H
#define SHOAL_CONSOLE_PLAYBACK_H

#include "shoal/console/feed.h"

/* Moving about in a replay. */

enum direction {
	BACKWARD = -1,
	FORWARD = 1,
};

/* A moment as people type it: "36h", "day 4 03:12", "2026-03-01 12:00" in UTC, or "#137". */
struct moment {
	enum {
		MOMENT_START,
		MOMENT_MISSION_TIME,
		MOMENT_UTC,
		MOMENT_EPOCH,
	} kind;
	double value; /* hours, Unix seconds or the epoch */
};

bool moment_parse(const char *text, struct moment *moment, struct error *error);

/* Lets real time pass, and takes in what has been added to the journal. Says whether there is
 * anything new to show. */
bool playback_tick(struct feed *feed);

void playback_play(struct feed *feed, bool playing);

/* Each of these pauses. They return false if what was asked for is not in the journal: the first
 * then stops at the nearer end, and the others stay where they are. */
bool playback_go_to(struct feed *feed, struct moment moment);
bool playback_step(struct feed *feed, enum direction direction);
bool playback_jump(struct feed *feed, enum direction direction, bool overrides_only);

/* Plays on from there if it was playing forward, which follows a journal that grows. */
void playback_go_to_end(struct feed *feed);

/* Where the latest record of a type ends, at or before `cursor`; or 0. */
off_t playback_find_back(struct recording *recording, off_t cursor, enum record_type type);

#endif
