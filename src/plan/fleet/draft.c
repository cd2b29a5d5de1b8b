#include "shoal/plan/fleet/draft.h"

#include "shoal/plan/fleet/base_policy.h"

enum {
	CLOSE_NODES = NEAR_NODES / 2
};

static place_id draft_any_node(struct draft *draft)
{
	const struct outlook *outlook = draft->outlook;

	return outlook->depot_count +
	       random_below(draft->random, outlook->place_count - outlook->depot_count);
}

place_id draft_node(struct draft *draft, place_id near)
{
	const struct neighbours *neighbours = &draft->outlook->neighbours[near];

	if (neighbours->node_count == 0 || one_in(draft, 16))
		return draft_any_node(draft);
	return neighbours->nodes[draw_low(
	    draft, least(neighbours->node_count, one_in(draft, 6) ? NEAR_NODES : CLOSE_NODES))];
}

place_id draft_appealing(struct draft *draft, place_id from, float leave_h, int tries,
                         const struct itinerary *except)
{
	place_id best = NO_PLACE;
	float best_appeal = 0;

	while (tries-- > 0) {
		const place_id node = draft_node(draft, from);
		const float appeal =
		    base_policy_appeal(draft->flight, draft->self->hull, from, leave_h, node);

		if (appeal > best_appeal && itinerary_find(except->stops, except->count, node) < 0) {
			best = node;
			best_appeal = appeal;
		}
	}
	return best;
}

place_id draft_neglected(struct draft *draft)
{
	const struct outlook *outlook = draft->outlook;
	const struct member *self = draft->self;

	for (int tries = 0; tries < NEARBY_STOPS; tries++) {
		const place_id node = draft_any_node(draft);
		const float at_h =
		    self->footing.ready_h + (float)self->row_km[node] * self->hull->hours_per_km;

		if (at_h >= outlook->horizon_h || !outlook_serves(self->hull, &outlook->sites[node]))
			continue;

		const struct spell *spell = flight_spell(draft->flight, node, at_h);
		bool planned = false;
		for (int i = 0; i < draft->flight->size; i++)
			planned |= itinerary_find(draft->ahead[i].stops, draft->ahead[i].count, node) >= 0;
		if (!planned && (spell->full_h < spell->end_h || spell->due_h < spell->end_h))
			return node;
	}
	return NO_PLACE;
}

place_id draft_depot(struct draft *draft)
{
	const struct neighbours *near = &draft->outlook->neighbours[draft->self->footing.place];

	if (near->depot_count == 0)
		return NO_PLACE;
	return near->depots[one_in(draft, 2) ? 0 : draw_low(draft, near->depot_count)];
}

bool draft_spot(struct draft *draft, bool own, struct spot *spot)
{
	const int size = draft->flight->size;

	if (!own && size == 1)
		return false;
	for (int tries = 0; tries < 4; tries++) {
		const place_id place =
		    one_in(draft, 8) ? draft_depot(draft) : draft_node(draft, draft->self->footing.place);

		spot->member =
		    own ? draft->turn : (draft->turn + 1 + random_below(draft->random, size - 1)) % size;
		const struct stretch stretch = draft->ahead[spot->member];
		spot->index = itinerary_find(
		    stretch.stops, own ? stretch.count : least(stretch.count, NEARBY_STOPS), place);
		if (spot->index >= own)
			return true;
	}
	return false;
}

int draft_gap(struct draft *draft, int member, int from, place_id first, place_id last)
{
	const struct stretch stretch = draft->ahead[member];
	const struct site *sites = draft->outlook->sites;
	const int to = least(stretch.count, from + 1 + random_below(draft->random, NEARBY_STOPS));
	place_id before =
	    from > 0 ? stretch.stops[from - 1] : draft->flight->members[member].footing.place;
	double least_km = 0;
	int best = -1;

	for (int i = from; i <= to && first >= 0 && last >= 0; i++) {
		const place_id after = stretch.stops[i];

		if (before >= 0 && before != first && after != last) {
			const double km = sites[first].km[before] +
			                  (after < 0 ? 0 : sites[last].km[after] - sites[before].km[after]);

			if (best < 0 || km < least_km) {
				best = i;
				least_km = km;
			}
		}
		before = after < 0 ? before : after;
	}
	return best < 0 ? to : best;
}
