#ifndef SHOAL_CONSOLE_CHOICE_H
#define SHOAL_CONSOLE_CHOICE_H

#include "shoal/journal/recording.h"
#include "shoal/model/state.h"

/* The decision on the screen: a copy, so that it stays readable while the mission moves on. */

struct alternative {
	place_id place;                    /* or PLACE_HOLD */
	const struct candidate *candidate; /* NULL if it has no score */
	enum ruling ruling;
	double takes_h; /* NAN for a hold of no set length */
	double battery; /* on arrival, from 0 to 1 */
};

enum choice_stage {
	CHOICE_NONE, /* nothing has been proposed yet */
	CHOICE_OPEN,
	CHOICE_REPLANNING,
	CHOICE_DECIDED,
	CHOICE_LAPSED,
};

struct choice {
	enum choice_stage stage;
	struct proposal proposal; /* without its routes */
	place_id from;
	double proposed_h;
	double lowest_score, highest_score; /* among the best few */

	struct alternative *options; /* the best first; those ruled out last */
	int option_count, safe_count;

	struct decision decision;
	char decided_by[NAME_SIZE], decided_why[NOTE_SIZE];

	struct chart *chart;
	struct state state;
};

/* Whether the fold's latest proposal is the one that the choice holds. */
bool choice_is_latest(const struct choice *choice, const struct fold *fold);

/* Takes the latest proposal. It may seek, but leaves the cursor where it was. */
void choice_load(struct choice *choice, struct recording *recording);

/* Notes what has become of the proposal. */
void choice_follow(struct choice *choice, const struct fold *fold);

void choice_free(struct choice *choice);

/* NULL if there is none. */
const struct alternative *choice_find(const struct choice *choice, place_id place);

void choice_explain(const struct choice *choice, const struct scenario *scenario,
                    const struct alternative *option, struct error *reason);

#endif
