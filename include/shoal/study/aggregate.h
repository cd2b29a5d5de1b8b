#ifndef SHOAL_STUDY_AGGREGATE_H
#define SHOAL_STUDY_AGGREGATE_H

#include "shoal/study/results.h"

struct spread {
	double mean, sd, min, max; /* the sample's standard deviation; 0 for one run */
};

/* The runs that differ only in seed and scenario. */
struct grid_point {
	double settings[AXIS_SEED];
	int runs;
	struct spread measures[MEASURE_COUNT];
};

struct aggregate {
	struct grid_point *points; /* sorted by their settings, the first axis slowest */
	int count;
	bool varies[AXIS_SEED];
};

struct aggregate aggregate_results(const struct results *results);
void aggregate_free(struct aggregate *aggregate);

/* Whether two points have the same settings, but for one axis: whether they lie on one curve. */
bool grid_points_align(const struct grid_point *a, const struct grid_point *b, enum axis along);

/* Of the points that differ from this one only in their vehicles, the one with the fewest whose
 * mean loss is under a percentage; or NULL. */
const struct grid_point *aggregate_smallest_fleet(const struct aggregate *aggregate,
                                                  const struct grid_point *like, double lost_pct);

#endif
