#ifndef SHOAL_SCENARIO_DRAFT_FLEET_H
#define SHOAL_SCENARIO_DRAFT_FLEET_H

#include "shoal/scenario/draft.h"

/* With the places and the vehicle's range settled, sizes what is still open so that the fleet can
 * keep up: rates, buffers, the revisit period, storage, docks and the number of vehicles. Leaves
 * the vehicles without names. */
void draft_size_fleet(struct draft *draft);

#endif
