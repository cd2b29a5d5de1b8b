#ifndef SHOAL_STUDY_GRID_H
#define SHOAL_STUDY_GRID_H

#include "shoal/study/results.h"

struct values {
	double *items;
	int count;
};

/* For qsort() and its kin, on doubles. */
int values_compare(const void *left, const void *right);

/* The cases of a sweep: each scenario under every combination of the axes' values. */
struct grid {
	struct scenario **scenarios; /* owned */
	int scenario_count;
	struct values axes[AXIS_COUNT]; /* an axis with none keeps what each scenario says */
	double hours;                   /* as in struct simulation */
	int epochs;
};

void grid_free(struct grid *grid);

/* A double, because it may be far past MAX_CASES; the other functions need it not to be. */
double grid_case_count(const struct grid *grid);

/* Whether the policy of any case heeds a setting. */
bool grid_heeds(const struct grid *grid, enum axis axis);

/* Empty results that take only this grid's cases. */
struct results grid_results(const struct grid *grid);

/* The scenario of case `number`, for the caller to free. The result gets all but its measures. */
struct scenario *grid_case(const struct grid *grid, int number, struct result *result);

#endif
