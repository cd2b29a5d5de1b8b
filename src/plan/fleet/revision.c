/* The moves of the search. */

#include "shoal/plan/fleet/revision.h"

#include "shoal/base/memory.h"
#include "shoal/plan/fleet/draft.h"

enum {
	LONGEST_RUN = 4, /* of stops that are moved together */
	MOST_DRAWS = 16, /* for one trial */
	EXPEDITION_ODDS = 64,
};

/* A revision is always tried if it saves about so much, and less often the further it is from that.
 */
#define USUAL_SAVING_LEGS 0.5
#define FREE_SPREAD_LEGS 0.6
#define LEAST_CHANCE 0.02

static int draw_run(struct draft *draft, int available)
{
	return least(1 + draw_low(draft, LONGEST_RUN), available);
}

static struct itinerary *rewrite(struct draft *draft, int member)
{
	struct revision *revision = draft->revision;
	struct itinerary *ahead = &revision->ahead[revision->count];

	revision->members[revision->count++] = member;
	itinerary_clear(ahead);
	return ahead;
}

/* Adds the stops from index `from` up to `to`, as far as there are any. */
static void add_part(struct itinerary *itinerary, struct stretch stretch, int from, int to)
{
	if (from < stretch.count)
		itinerary_add_all(itinerary, stretch.stops + from, least(to, stretch.count) - from);
}

static void add_rest(struct itinerary *itinerary, struct stretch stretch, int from)
{
	add_part(itinerary, stretch, from, stretch.count);
}

static void add_reversed(struct itinerary *itinerary, struct stretch stretch, int from, int to)
{
	for (int i = least(to, stretch.count) - 1; i >= from; i--)
		itinerary_add(itinerary, stretch.stops[i]);
}

static void add_either_way(struct draft *draft, struct itinerary *itinerary, struct stretch stretch,
                           int from, int to)
{
	if (to - from > 1 && one_in(draft, 3))
		add_reversed(itinerary, stretch, from, to);
	else
		add_part(itinerary, stretch, from, to);
}

/* Ends a rewritten stretch. Half of the time it also drops a stop, to keep the later ones on time.
 */
static void add_rest_on_time(struct draft *draft, struct itinerary *ahead, int from)
{
	const int dropped = one_in(draft, 2) ? from + 1 + draw_low(draft, NEARBY_STOPS) : ROUTE_STOPS;

	add_part(ahead, draft->own, from, dropped);
	add_rest(ahead, draft->own, dropped + 1);
}

static bool add_node(struct draft *draft)
{
	const struct footing *footing = &draft->self->footing;
	struct itinerary *ahead = rewrite(draft, draft->turn);
	const place_id node = draft_appealing(draft, footing->place, footing->ready_h, 2, ahead);

	if (node == NO_PLACE || node == draft->own.stops[0])
		return false;
	itinerary_add(ahead, node);
	if (one_in(draft, 2))
		add_rest(ahead, draft->own, draw_run(draft, ROUTE_STOPS));
	else
		add_rest_on_time(draft, ahead, 0);
	return true;
}

/* Carries a rewritten stretch on from a place, through appealing nodes, until it has `length`. */
static void add_appealing(struct draft *draft, struct itinerary *ahead, place_id at, int length)
{
	const struct member *self = draft->self;
	float at_h = self->footing.ready_h + (float)self->row_km[at] * self->hull->hours_per_km;

	while (ahead->count < length) {
		const place_id node = draft_appealing(draft, at, at_h, 4, ahead);

		if (node == NO_PLACE)
			return;
		itinerary_add(ahead, node);
		at_h += (float)draft->outlook->sites[at].km[node] * self->hull->hours_per_km;
		at = node;
	}
}

/* Replaces the next few stops with a run of appealing ones. */
static bool add_run(struct draft *draft)
{
	struct itinerary *ahead = rewrite(draft, draft->turn);

	add_appealing(draft, ahead, draft->self->footing.place, 2 + draw_low(draft, 2 * LONGEST_RUN));
	if (ahead->count == 0)
		return false;
	add_rest(ahead, draft->own, random_below(draft->random, ahead->count + 2));
	return true;
}

/* Sets out for a part of the field that nobody serves, which no short step would pay for. */
static bool add_expedition(struct draft *draft)
{
	const place_id node = draft_neglected(draft);
	struct itinerary *ahead = rewrite(draft, draft->turn);

	if (node == NO_PLACE)
		return false;
	itinerary_add(ahead, node);
	add_appealing(draft, ahead, node, 1 + random_below(draft->random, 2 * NEARBY_STOPS));
	add_rest(ahead, draft->own, random_below(draft->random, draft->own.count + 1));
	return true;
}

/* The index of the next depot in the member's own stretch, or its count. */
static int next_depot(const struct draft *draft)
{
	const struct stretch own = draft->own;
	int index = 0;

	while (index < own.count &&
	       (own.stops[index] == PLACE_HOLD || own.stops[index] >= draft->outlook->depot_count))
		index++;
	return index;
}

static bool add_depot(struct draft *draft)
{
	const place_id depot = draft_depot(draft);
	struct itinerary *ahead = rewrite(draft, draft->turn);

	if (depot == NO_PLACE || depot == draft->own.stops[0])
		return false;
	itinerary_add(ahead, depot);
	if (one_in(draft, 2)) {
		add_rest(ahead, draft->own, draw_low(draft, 3));
		return true;
	}
	/* It takes the place of the next charge. */
	const int dropped = next_depot(draft);
	add_part(ahead, draft->own, 0, dropped);
	add_rest(ahead, draft->own, dropped + 1);
	return true;
}

static bool add_hold(struct draft *draft)
{
	const place_id place = draft->self->footing.place;
	struct itinerary *ahead = rewrite(draft, draft->turn);

	if (draft->own.count == 0 || (place >= draft->outlook->depot_count && !one_in(draft, 8)))
		return false;
	for (int holds = draw_run(draft, LONGEST_RUN); holds > 0; holds--)
		itinerary_add(ahead, PLACE_HOLD);
	if (one_in(draft, 2))
		add_rest(ahead, draft->own, draw_low(draft, NEARBY_STOPS));
	else
		add_rest_on_time(draft, ahead, 0);
	return true;
}

/* Waits in dock instead of flying the next sortie, or for a long while before it. */
static bool stay_in(struct draft *draft)
{
	const struct outlook *outlook = draft->outlook;
	const struct stretch own = draft->own;
	struct itinerary *ahead = rewrite(draft, draft->turn);

	if (draft->self->footing.place >= outlook->depot_count || own.stops[0] < 0)
		return false;

	const int skipped = one_in(draft, 2) ? next_depot(draft) + 1 : 0;
	for (int holds = 1 + draw_low(draft, 2 * NEARBY_STOPS); holds > 0; holds--)
		itinerary_add(ahead, PLACE_HOLD);
	add_rest(ahead, own, skipped);
	return true;
}

static bool drop(struct draft *draft)
{
	add_rest(rewrite(draft, draft->turn), draft->own, draw_run(draft, draft->own.count));
	return draft->own.count > 0;
}

static bool postpone(struct draft *draft)
{
	const struct stretch own = draft->own;
	const int run = draw_run(draft, own.count);

	if (run >= own.count)
		return false;

	const int gap = draft_gap(draft, draft->turn, run + 1, own.stops[0], own.stops[run - 1]);
	struct itinerary *ahead = rewrite(draft, draft->turn);
	add_part(ahead, own, run, gap);
	add_either_way(draft, ahead, own, 0, run);
	add_rest(ahead, own, gap);
	return true;
}

static bool reverse(struct draft *draft)
{
	struct itinerary *ahead = rewrite(draft, draft->turn);
	struct spot spot;

	if (!draft_spot(draft, true, &spot))
		return false;
	add_reversed(ahead, draft->own, 0, spot.index + 1);
	add_rest(ahead, draft->own, spot.index + 1);
	return true;
}

/* Flies a later run of stops now: as well as the next ones, or in exchange for them. */
static bool bring_forward(struct draft *draft)
{
	struct itinerary *ahead = rewrite(draft, draft->turn);
	const struct stretch own = draft->own;
	struct spot spot;

	if (!draft_spot(draft, true, &spot))
		return false;

	const int end = spot.index + draw_run(draft, ROUTE_STOPS);
	const int given = one_in(draft, 3) ? draw_run(draft, spot.index) : 0;
	add_part(ahead, own, spot.index, end);
	add_part(ahead, own, given, spot.index);
	add_either_way(draft, ahead, own, 0, given);
	add_rest(ahead, own, end);
	return true;
}

static bool cut_short(struct draft *draft)
{
	struct spot spot;

	if (!draft_spot(draft, true, &spot))
		return false;
	add_rest(rewrite(draft, draft->turn), draft->own, spot.index);
	return true;
}

static bool hand_over(struct draft *draft)
{
	const struct stretch own = draft->own;
	const int size = draft->flight->size, run = draw_run(draft, own.count);

	if (size == 1 || run == 0 || own.stops[0] < draft->outlook->depot_count)
		return false;

	const int other = (draft->turn + 1 + random_below(draft->random, size - 1)) % size;
	const int gap = draft_gap(draft, other, 0, own.stops[0], own.stops[run - 1]);
	add_rest(rewrite(draft, draft->turn), own, run);

	struct itinerary *theirs = rewrite(draft, other);
	add_part(theirs, draft->ahead[other], 0, gap);
	add_either_way(draft, theirs, own, 0, run);
	add_rest(theirs, draft->ahead[other], gap);
	return true;
}

/* Takes a run of stops from another member, and may give it the next ones in exchange. */
static bool take_over(struct draft *draft)
{
	struct spot spot;

	if (!draft_spot(draft, false, &spot))
		return false;

	const struct stretch other = draft->ahead[spot.member];
	const int end = spot.index + draw_run(draft, ROUTE_STOPS);
	const int given = one_in(draft, 2) ? draw_run(draft, draft->own.count) : 0;
	struct itinerary *ahead = rewrite(draft, draft->turn), *theirs = rewrite(draft, spot.member);

	add_part(ahead, other, spot.index, end);
	add_rest(ahead, draft->own, given);
	add_part(theirs, other, 0, spot.index);
	add_either_way(draft, theirs, draft->own, 0, given);
	add_rest(theirs, other, end);
	return true;
}

static bool swap_tails(struct draft *draft)
{
	struct spot spot;

	if (!draft_spot(draft, false, &spot))
		return false;

	const struct stretch other = draft->ahead[spot.member];
	add_rest(rewrite(draft, draft->turn), other, spot.index);

	struct itinerary *theirs = rewrite(draft, spot.member);
	add_part(theirs, other, 0, spot.index);
	add_rest(theirs, draft->own, random_below(draft->random, least(spot.index, LONGEST_RUN) + 1));
	return true;
}

/* Good plans go round and round: this flies again what some member flew from near here. */
static bool repeat(struct draft *draft)
{
	const struct itinerary *flown = &draft->flown[random_below(draft->random, draft->flight->size)];
	const struct stretch past = {.stops = flown->stops, .count = flown->count};
	const int from =
	    itinerary_find(past.stops, past.count, draft_node(draft, draft->self->footing.place));
	struct itinerary *ahead = rewrite(draft, draft->turn);

	if (from < 0)
		return false;
	add_part(ahead, past, from, from + 2 + random_below(draft->random, 2 * NEARBY_STOPS));
	add_rest(ahead, draft->own, ahead->count - 1 + random_below(draft->random, 3));
	return true;
}

typedef bool move(struct draft *draft);

/* Each is listed as often as it should be drawn. */
static move *const moves[] = {
    add_node,  add_node,  add_node,  add_run,    add_depot,     add_hold,
    stay_in,   drop,      postpone,  reverse,    bring_forward, cut_short,
    hand_over, take_over, take_over, swap_tails, repeat,
};

double revision_excess_h(const struct flight *flight, int member, const stop_id stops[])
{
	const struct site *sites = flight->outlook->sites;
	const struct member *self = &flight->members[member];
	place_id at = self->footing.place;
	double km = 0;
	int legs = 0;

	for (; *stops != NO_PLACE; stops++) {
		if (*stops == PLACE_HOLD)
			continue;
		km += sites[at].km[*stops];
		at = *stops;
		legs++;
	}
	return km * self->hull->hours_per_km - legs * (double)flight->outlook->leg_h;
}

/* Nearly every revision that is kept makes the legs no longer than they were, so few of the others
 * are worth a trial. */
static bool is_promising(struct draft *draft)
{
	const struct revision *revision = draft->revision;
	const double luck = random_unit(draft->random);
	double excess_h = 0;

	for (int i = 0; i < revision->count; i++)
		excess_h +=
		    revision_excess_h(draft->flight, revision->members[i], revision->ahead[i].stops) -
		    draft->ahead[revision->members[i]].excess_h;

	const double legs = (excess_h / draft->outlook->leg_h + USUAL_SAVING_LEGS) / FREE_SPREAD_LEGS;
	return luck < LEAST_CHANCE || luck * legs * legs < 1;
}

bool revision_draw(struct revision *revision, const struct flight *flight,
                   const struct stretch ahead[], const struct itinerary flown[],
                   struct random *random)
{
	const int turn = flight_turn(flight);
	struct draft draft = {revision, flight, flight->outlook,        ahead,      flown,
	                      random,   turn,   &flight->members[turn], ahead[turn]};

	revision->count = 0;
	if (one_in(&draft, EXPEDITION_ODDS) && add_expedition(&draft))
		return true;
	for (int draws = 0; draws < MOST_DRAWS; draws++) {
		revision->count = 0;
		if (moves[random_below(random, COUNT_OF(moves))](&draft) && is_promising(&draft))
			return true;
	}
	return false;
}
