#include "shoal/plan/fleet/base_policy.h"

#include <math.h>

/* A node is left alone until it is this far on to a deadline. */
#define RIPE 0.5F

/* How far on a node will be: 0 just after a visit, 1 at the deadline, and at most 1.5. */
static float ripeness(float deadline_h, float period_h, float at_h)
{
	const float share = 1 - (deadline_h - at_h) / period_h;

	return share < 0 ? 0 : share > 1.5F ? 1.5F : share;
}

/* A visit is of little use just before that of a fixed vehicle. */
static float usefulness(const struct outlook *outlook, const struct site *node,
                        const struct spell *spell, float at_h)
{
	const float lasts_h = spell->end_h - at_h + outlook->leg_h / 4;
	const float enough_h =
	    node->due.margin_h < node->full.margin_h ? node->due.margin_h : node->full.margin_h;

	return spell->end_h < outlook->horizon_h && lasts_h < enough_h ? lasts_h / enough_h : 1;
}

static float appeal(const struct flight *flight, const struct hull *hull, place_id from,
                    float leave_h, place_id place, float least_ripeness)
{
	const struct outlook *outlook = flight->outlook;
	const struct site *node = &outlook->sites[place];
	const float takes_h = (float)outlook->sites[from].km[place] * hull->hours_per_km;
	const float at_h = leave_h + takes_h;

	if (place == from || !outlook_serves(hull, node))
		return 0;

	const struct spell *spell =
	    flight_spell(flight, place, at_h < outlook->horizon_h ? at_h : outlook->horizon_h);
	const float full = ripeness(spell->full_h, node->buffer * node->hours_per_unit, at_h);
	const float due = ripeness(spell->due_h, node->revisit_h, at_h);
	const float most = full > due ? full : due;

	if (spell->busy_h > leave_h || most < least_ripeness)
		return 0;
	return usefulness(outlook, node, spell, at_h) * most * most *
	       sqrtf(node->full.price + node->due.price) / (takes_h + outlook->leg_h / 4);
}

float base_policy_appeal(const struct flight *flight, const struct hull *hull, place_id from,
                         float leave_h, place_id node)
{
	return appeal(flight, hull, from, leave_h, node, 0);
}

place_id base_policy_choose(const struct flight *flight, const struct member *member)
{
	const struct outlook *outlook = flight->outlook;
	const struct footing *footing = &member->footing;
	place_id best = NO_PLACE;
	float best_appeal = 0;

	for (place_id node = outlook->depot_count; node < outlook->place_count; node++) {
		const float draw =
		    appeal(flight, member->hull, footing->place, footing->ready_h, node, RIPE);

		if (draw > best_appeal) {
			best = node;
			best_appeal = draw;
		}
	}
	return best;
}
