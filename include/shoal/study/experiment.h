#ifndef SHOAL_STUDY_EXPERIMENT_H
#define SHOAL_STUDY_EXPERIMENT_H

#include "shoal/study/grid.h"

/* One case, flown in the simulator and measured. A caller may begin its own struct with this. */
struct experiment {
	const struct grid *grid;
	int number;
	int threads;

	/* If set, is called after each epoch, and abandons the experiment by returning false. */
	bool (*advance)(struct experiment *experiment, double share_done);
};

bool experiment_run(struct experiment *experiment, struct result *result, struct error *error);

#endif
