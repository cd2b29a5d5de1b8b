#include "shoal/study/aggregate.h"

#include "shoal/base/memory.h"

#include <math.h>
#include <string.h>

static int compare_settings(const double a[], const double b[])
{
	for (int axis = 0; axis < AXIS_SEED; axis++)
		if (a[axis] != b[axis])
			return a[axis] < b[axis] ? -1 : 1;
	return 0;
}

/* Ends on the case's number, so that sums are taken in one order however the cases came. */
static int compare_runs(const void *left, const void *right)
{
	const struct result *a = *(const struct result *const *)left;
	const struct result *b = *(const struct result *const *)right;
	const int order = compare_settings(a->settings, b->settings);

	return order ? order : a->number - b->number;
}

static struct spread spread_of(const struct result *const runs[], int count, enum measure measure)
{
	struct spread spread = {.min = INFINITY, .max = -INFINITY};
	double squares = 0;

	/* Welford's method: equal values have exactly their own mean, and no spread. */
	for (int i = 0; i < count; i++) {
		const double value = runs[i]->measures[measure], step = value - spread.mean;

		spread.mean += step / (i + 1);
		squares += step * (value - spread.mean);
		spread.min = fmin(spread.min, value);
		spread.max = fmax(spread.max, value);
	}
	spread.sd = count > 1 ? sqrt(squares / (count - 1)) : 0;
	return spread;
}

static void add_point(struct aggregate *aggregate, const struct result *const runs[], int count)
{
	struct grid_point point = {.runs = count};

	memcpy(point.settings, runs[0]->settings, sizeof point.settings);
	for (int measure = 0; measure < MEASURE_COUNT; measure++)
		point.measures[measure] = spread_of(runs, count, measure);
	APPEND(aggregate->points, aggregate->count, point);
	for (int axis = 0; axis < AXIS_SEED; axis++)
		aggregate->varies[axis] |= point.settings[axis] != aggregate->points[0].settings[axis];
}

struct aggregate aggregate_results(const struct results *results)
{
	const struct result **runs = NEW_ARRAY(const struct result *, results->done_count);
	struct aggregate aggregate = {0};
	int count = 0;

	for (int i = 0; i < results->case_count; i++)
		if (results->cases[i])
			runs[count++] = results->cases[i];
	qsort(runs, count, sizeof *runs, compare_runs);
	for (int first = 0, end = 0; first < count; first = end) {
		while (end < count && compare_settings(runs[first]->settings, runs[end]->settings) == 0)
			end++;
		add_point(&aggregate, runs + first, end - first);
	}
	free(runs);
	return aggregate;
}

void aggregate_free(struct aggregate *aggregate)
{
	free(aggregate->points);
	*aggregate = (struct aggregate){0};
}

bool grid_points_align(const struct grid_point *a, const struct grid_point *b, enum axis along)
{
	for (enum axis axis = 0; axis < AXIS_SEED; axis++)
		if (axis != along && a->settings[axis] != b->settings[axis])
			return false;
	return true;
}

const struct grid_point *aggregate_smallest_fleet(const struct aggregate *aggregate,
                                                  const struct grid_point *like, double lost_pct)
{
	struct grid_point probe = *like;
	const struct grid_point *first = like, *end = aggregate->points + aggregate->count;

	/* Only the docks are sorted after the vehicles, so the others lie close by. */
	for (; first > aggregate->points; first--) {
		probe.settings[AXIS_DOCKS] = first[-1].settings[AXIS_DOCKS];
		if (!grid_points_align(&probe, first - 1, AXIS_VEHICLES))
			break;
	}
	for (const struct grid_point *point = first; point < end; point++) {
		probe.settings[AXIS_DOCKS] = point->settings[AXIS_DOCKS];
		if (!grid_points_align(&probe, point, AXIS_VEHICLES))
			break;
		if (grid_points_align(like, point, AXIS_VEHICLES) &&
		    point->measures[MEASURE_LOST_PCT].mean < lost_pct)
			return point;
	}
	return NULL;
}
