#ifndef SHOAL_JOURNAL_TREND_H
#define SHOAL_JOURNAL_TREND_H

#include "shoal/model/world.h"

#define FIRST_TREND_STEP_H (1.0 / 64)

enum {
	TREND_SAMPLES = 128
};

struct sample {
	double generated_kbytes, collected_kbytes, delivered_kbytes, lost_kbytes, late_node_h;
	double mean_fill, worst_fill, mean_battery; /* from 0 to 1 */
};

/* A whole mission in bounded room: sample i is the belief at i × step_h, and the step doubles
 * whenever the samples run out. */
struct trend {
	double step_h;
	int count;
	struct sample samples[TREND_SAMPLES];
};

struct sample trend_sample(const struct world *world, double at_h);

/* Takes the samples that fall before `until_h`. */
void trend_extend(struct trend *trend, const struct world *world, double until_h);

#endif
