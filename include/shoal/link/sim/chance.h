#ifndef SHOAL_LINK_SIM_CHANCE_H
#define SHOAL_LINK_SIM_CHANCE_H

#include "shoal/base/random.h"
#include "shoal/model/scenario.h"

/* The sea's luck. Each draw depends on the seed, on what it is about and on when, and never on the
 * draws before it. So no decision can change the weather or the data that a mission meets. */

enum chance {
	CHANCE_TRAVEL,
	CHANCE_ENERGY,
	CHANCE_BATTERY_READING,
	CHANCE_LOAD_READING,
	CHANCE_BUFFER_READING,
	CHANCE_PACKET,
	CHANCE_BURST,
};

/* `subject` is a vehicle or a place. */
struct random chance_stream(const struct sea *sea, enum chance chance, int subject, double at_h);

/* A factor that is uniform within 1 ± the sea's noise for travel, energy or readings. */
double chance_factor(const struct sea *sea, enum chance chance, int subject, double at_h);

/* The time to the next of events that come at random, `mean_h` apart; at least a second. */
double chance_gap_h(struct random *random, double mean_h);

#endif
