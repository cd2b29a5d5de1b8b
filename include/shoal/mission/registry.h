#ifndef SHOAL_MISSION_REGISTRY_H
#define SHOAL_MISSION_REGISTRY_H

#include "shoal/base/text.h"

/* What a user's state folder holds: journals that were given no name, and a link to the journal of
 * each mission that has been started and not stopped. */

/* A path for a new journal, made from a mission's name and the time. */
bool registry_new_journal(const char *name, struct text *path, struct error *error);

void registry_add(const char *journal);
void registry_remove(const char *journal);

struct listed_mission {
	char *journal;
	bool running; /* if not, it crashed */
};

struct mission_list {
	struct listed_mission *items;
	int count;
};

struct mission_list registry_list(void);
void mission_list_free(struct mission_list *list);

#endif
