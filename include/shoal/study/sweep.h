#ifndef SHOAL_STUDY_SWEEP_H
#define SHOAL_STUDY_SWEEP_H

#include "shoal/study/grid.h"
#include "shoal/study/results_file.h"

/* Flies the cases that the results lack, several at once. A caller may begin its own struct with
 * this. */
struct sweep {
	const struct grid *grid;
	struct results *results;
	const struct results_file *file; /* may be NULL */
	struct values only;              /* the numbers of the cases that are wanted; none for all */
	int threads;

	/* May be NULL. It is called from any thread, but from one at a time. */
	void (*advance)(struct sweep *sweep, double share_done);
};

/* Fills `numbers`, which has room for every case, with those still to fly, and counts them. */
int sweep_list_pending(const struct sweep *sweep, int numbers[]);

bool sweep_run(struct sweep *sweep, struct error *error);

#endif
