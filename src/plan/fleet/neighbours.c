#include "shoal/plan/fleet/neighbours.h"

#include "shoal/base/memory.h"

/* Adds a place to a list that is in order of distance, and returns the list's new length. */
static int keep_if_near(stop_id list[], int count, int most, const double km[], place_id place)
{
	if (count == most && km[place] >= km[list[count - 1]])
		return count;

	int at = count < most ? count++ : count - 1;
	for (; at > 0 && km[place] < km[list[at - 1]]; at--)
		list[at] = list[at - 1];
	list[at] = (stop_id)place;
	return count;
}

struct neighbours *neighbours_new(const struct chart *chart, int depot_count)
{
	struct neighbours *all = NEW_ARRAY(struct neighbours, chart->place_count);

	for (place_id from = 0; from < chart->place_count; from++) {
		const double *km = chart_row_km(chart, from);
		struct neighbours *near = &all[from];

		for (place_id to = 0; to < chart->place_count; to++) {
			if (to == from)
				continue;
			if (to < depot_count)
				near->depot_count =
				    keep_if_near(near->depots, near->depot_count, NEAR_DEPOTS, km, to);
			else
				near->node_count = keep_if_near(near->nodes, near->node_count, NEAR_NODES, km, to);
		}
	}
	return all;
}
