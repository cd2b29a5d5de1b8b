#ifndef SHOAL_SCENARIO_DRAFT_H
#define SHOAL_SCENARIO_DRAFT_H

#include "shoal/model/scenario.h"
#include "shoal/scenario/stations.h"

/* From a list of stations to a scenario that flies, assuming whatever the user has not said. */

/* A figure that is NAN, or a count that is 0, is to be assumed. */
struct wishes {
	const char *name;
	struct vehicle vehicle;
	struct place node;
	int vehicle_count, docks;
};

struct draft {
	struct wishes given;
	struct scenario *scenario;

	/* The scenario's `defaults`. */
	struct vehicle vehicle;
	struct place node;

	bool has_proposed_depots;
	int relay_count; /* the last of the depots, which only let vehicles cross */
	struct notes notes;
};

/* Set `given` first, and free the draft whether or not this succeeds. */
bool draft_build(struct draft *draft, const struct stations *stations, struct error *error);
void draft_free(struct draft *draft);

/* The scenario's file, with the notes of the list and of the draft as comments. */
void draft_write(const struct draft *draft, const char *source, const struct notes *list_notes,
                 struct text *file);

#endif
