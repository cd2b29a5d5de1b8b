#ifndef SHOAL_STUDY_TRIAL_H
#define SHOAL_STUDY_TRIAL_H

#include "shoal/study/grid.h"

/* One case, flown in the simulator and measured. A caller may begin its own struct with this. */
struct trial {
	const struct grid *grid;
	int number;
	int threads;

	/* If set, is called after each epoch, and abandons the trial by returning false. */
	bool (*advance)(struct trial *trial, double share_done);
};

bool trial_run(struct trial *trial, struct result *result, struct error *error);

#endif
