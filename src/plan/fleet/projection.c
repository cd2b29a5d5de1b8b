#include "shoal/plan/fleet/projection.h"

#include "shoal/base/memory.h"
#include "shoal/plan/fleet/base_policy.h"

static double hours_past(double deadline_h, double at_h)
{
	return at_h > deadline_h ? at_h - deadline_h : 0;
}

/* The change in the hours spent past a deadline, when a visit puts it back. */
static double change_in_hours_past(double old_h, double new_h, double at_h, double end_h)
{
	return hours_past(old_h, at_h) - hours_past(old_h, end_h) + hours_past(new_h, end_h);
}

/* Counts the visit that a member has just been sent on. */
static void count_visit(struct yield *yield, const struct flight *flight, int member)
{
	const struct footing *footing = &flight->members[member].footing;
	const struct site *node = &flight->outlook->sites[footing->place];
	const struct spell *old = &flight->last_footprint->before, *new = flight->last_footprint->spell;
	const double at_h = footing->ready_h, end_h = new->end_h;

	if (at_h > end_h)
		return;

	const double lost = node->rate * change_in_hours_past(old->full_h, new->full_h, at_h, end_h);
	const double taken = node->rate * (new->full_h - at_h - hours_past(at_h, old->full_h));

	yield->lost += lost;
	yield->late_h += change_in_hours_past(old->due_h, new->due_h, at_h, end_h);
	/* A fixed visit that follows takes the rest, so the gain is only what would have been lost. */
	yield->collected += end_h < flight->outlook->horizon_h ? -lost : taken;
}

static struct yield yield_of_neglect(const struct outlook *outlook)
{
	const float end_h = outlook->horizon_h;
	struct yield yield = {0};

	for (place_id place = outlook->depot_count; place < outlook->place_count; place++) {
		const struct site *node = &outlook->sites[place];
		const struct spell *spell = &outlook->spells[place];

		yield.cost += ledger_neglect(outlook->fading, node->full, spell->full_h) +
		              ledger_neglect(outlook->fading, node->due, spell->due_h);
		yield.lost += node->rate * hours_past(spell->full_h, end_h);
		yield.late_h += hours_past(spell->due_h, end_h);
	}
	return yield;
}

/* Notes the visit or the charge that a member has just made, which it was ready for at `ready_h`.
 */
static void note_call(struct projection *projection, const struct flight *flight, int member,
                      float ready_h)
{
	const struct footprint *print = flight->last_footprint;
	const int berth = (int)(print->spell - flight->spells);
	const float at_h =
	    berth < flight->outlook->place_count ? flight->members[member].footing.ready_h : ready_h;

	if (at_h < flight->outlook->horizon_h)
		APPEND(projection->calls, projection->call_count,
		       (struct call){berth, flight->vehicles[member], at_h,
		                     print->before.busy_h > at_h ? print->before.busy_h : at_h,
		                     *print->spell});
}

static void fly_fleet(struct projection *projection, struct flight *flight, const bool extend[])
{
	struct itinerary *extensions = NEW_ARRAY(struct itinerary, flight->size);

	for (int turn; (turn = flight_turn(flight)) != NO_MEMBER;) {
		const vehicle_id vehicle = flight->vehicles[turn];
		struct member *member = &flight->members[turn];
		const struct footing before = member->footing;

		if (extend && extend[vehicle] && *member->next == NO_PLACE && !before.must_charge) {
			itinerary_clear(&extensions[turn]);
			itinerary_add(&extensions[turn], base_policy_choose(flight, member));
			member->next = extensions[turn].stops;
		}

		const place_id stop = flight_step(flight);
		if (stop != NO_PLACE)
			itinerary_add(&projection->itineraries[vehicle], stop);
		if (stop >= flight->outlook->depot_count)
			count_visit(&projection->yield, flight, turn);
		if (stop >= flight->outlook->depot_count || before.must_charge)
			note_call(projection, flight, turn, before.ready_h);
	}
	projection->yield.cost += flight_cost(flight);
	free(extensions);
}

void projection_make(struct projection *projection, const struct outlook *outlook,
                     const struct itinerary itineraries[], vehicle_id first, const bool extend[])
{
	const int count = outlook->vehicle_count;
	vehicle_id *vehicles = NEW_ARRAY(vehicle_id, count);
	struct itinerary *planned = NEW_ARRAY(struct itinerary, count);

	*projection = (struct projection){.itineraries = NEW_ARRAY(struct itinerary, count),
	                                  .yield = yield_of_neglect(outlook)};
	for (int i = 0; i < count; i++) {
		vehicles[i] = i == 0 ? first : i <= first ? i - 1 : i;
		planned[i] = itineraries[vehicles[i]];
		itinerary_clear(&projection->itineraries[i]);
	}

	struct flight *flight = flight_new(outlook, vehicles, count, NULL, 0);
	flight_start(flight, planned);
	fly_fleet(projection, flight, extend);
	for (vehicle_id vehicle = 0; vehicle < count; vehicle++)
		itinerary_trim(&projection->itineraries[vehicle]);
	flight_free(flight);
	free(vehicles);
	free(planned);
}

void projection_free(struct projection *projection)
{
	free(projection->itineraries);
	free(projection->calls);
}

struct yield projection_of_squad(struct flight *flight, const struct itinerary itineraries[],
                                 double *opening_cost)
{
	const int depot_count = flight->outlook->depot_count;
	struct yield yield = {0};

	flight_start(flight, itineraries);
	if (opening_cost) {
		if (flight_open(flight) >= depot_count)
			count_visit(&yield, flight, 0);
		*opening_cost = flight_cost(flight);
	}
	for (int turn; (turn = flight_turn(flight)) != NO_MEMBER;)
		if (flight_step(flight) >= depot_count)
			count_visit(&yield, flight, turn);
	yield.cost = flight_cost(flight);
	return yield;
}
