#ifndef SHOAL_MISSION_CONDITIONS_H
#define SHOAL_MISSION_CONDITIONS_H

#include "shoal/mission/mission.h"

/* What is wrong now, as the alarms that should stand. The caller frees `items`. */
struct conditions {
	struct alarm *items;
	int count;
};

struct conditions conditions_find(const struct mission *mission, double waited_s);

/* When a node next fills or falls due, or INFINITY. */
double conditions_next_h(const struct mission *mission);

#endif
