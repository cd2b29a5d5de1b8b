#include "shoal/plan/rollout/neighbours.h"

#include "shoal/base/memory.h"
#include "shoal/plan/rollout/columns.h"
#include "shoal/plan/rollout/reward.h"

/* A need is understated by far more than rounding could add to it. */
#define NEED_SHARE 0.9999
#define NEED_SLACK_KM 0.001

static int compare_needs(const void *left, const void *right)
{
	const struct neighbour *a = left, *b = right;

	return (a->need_km > b->need_km) - (a->need_km < b->need_km);
}

/* Counts every depot, so that the lists hold whichever of them fail. */
static double *shortest_ways_home_km(const struct chart *chart, int depot_count)
{
	double *home_km = NEW_ARRAY(double, chart->place_count);

	for (place_id place = 0; place < chart->place_count; place++)
		home_km[place] = INFINITY;
	for (place_id depot = 0; depot < depot_count; depot++)
		for (place_id node = depot_count; node < chart->place_count; node++)
			home_km[node] = least(home_km[node], chart_row_km(chart, depot)[node]);
	return home_km;
}

static void fill_list(struct neighbour list[], int block_count, const double km[],
                      const double home_km[], int place_count)
{
	for (int block = 0; block <= block_count; block++) {
		const place_id first = block * BLOCK_PLACES;
		double need_km = INFINITY;

		for (place_id place = first; place < first + BLOCK_PLACES && place < place_count; place++)
			need_km = least(need_km, km[place] + home_km[place]);
		list[block] = (struct neighbour){first, (float)(NEED_SHARE * need_km - NEED_SLACK_KM)};
	}
	qsort(list, block_count, sizeof *list, compare_needs);
}

void neighbours_init(struct neighbours *neighbours, const struct chart *chart, int depot_count)
{
	const int block_count = (chart->place_count + BLOCK_PLACES - 1) / BLOCK_PLACES;
	double *home_km = shortest_ways_home_km(chart, depot_count);

	neighbours->list_length = block_count + 1;
	neighbours->lists = NEW_ARRAY(struct neighbour, chart->place_count * neighbours->list_length);
	for (place_id place = 0; place < chart->place_count; place++)
		fill_list(&neighbours->lists[place * neighbours->list_length], block_count,
		          chart_row_km(chart, place), home_km, chart->place_count);
	free(home_km);
}

void neighbours_free(struct neighbours *neighbours)
{
	free(neighbours->lists);
}
