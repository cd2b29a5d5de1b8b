#ifndef SHOAL_SCENARIO_ENTRIES_H
#define SHOAL_SCENARIO_ENTRIES_H

#include "shoal/scenario/values.h"

/* Reads the lists of depots, nodes, vehicles and events. */
bool entries_read(const struct reading *reading);

/* The rules that a place keeps beyond the ranges of its keys. */
bool entries_check_place(const struct place *place, struct error *error);

#endif
