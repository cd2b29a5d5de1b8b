#ifndef SHOAL_PLAN_ROLLOUT_SCAN_H
#define SHOAL_PLAN_ROLLOUT_SCAN_H

#include "shoal/plan/rollout/arrears.h"
#include "shoal/plan/rollout/columns.h"
#include "shoal/plan/rollout/neighbours.h"

/* The loops over nodes, which are built once for each instruction set from scan_loops.h. Nothing
 * is summed across nodes in them, so the width of a vector cannot change a result. */

/* What the greedy reward of a node depends on. */
struct outlook {
	const struct columns *columns;
	const struct arrears *overflow; /* with every onset that the vehicle could live to see */
	const struct planner_settings *weights;
	const struct state_vehicle *vehicle;
	const double *km;
	const struct neighbour *neighbours;
	double now_h;
	double others_h; /* when the first of the other vehicles is ready */
};

struct pick {
	place_id place; /* or NO_PLACE */
	double reward;  /* -INFINITY for none */
};

struct scanner {
	/* The node that enumeration in scenario order would pick. `rewards` is workspace, a column. */
	struct pick (*pick_node)(const struct outlook *outlook, double rewards[]);

	/* Makes the onsets from now until a time the near ones. Without `paces`, each has pace 1. */
	void (*find_onsets)(struct arrears *arrears, const double onsets_h[], const double paces[],
	                    int length, double now_h, double until_h);
};

extern const struct scanner scanner_portable, scanner_avx2, scanner_avx512;

#endif
