/* Simulated annealing in sweeps. A sweep flies the plan, and at each epoch tries a few revisions of
 * what is still ahead. The past is shared by all of them, so a trial flies only the future. */

#include "shoal/plan/fleet/anneal.h"

#include "shoal/plan/fleet/revision.h"

#include <math.h>
#include <string.h>

#define TRIES_PER_EPOCH 6.0

struct sweep {
	struct flight *flight;
	struct annealing *annealing;
	struct itinerary planned[SQUAD_MOST], flown[SQUAD_MOST];
	struct stretch ahead[SQUAD_MOST]; /* without stops once the member has moved on */
	double cost, temperature;
	double tries_per_epoch, tries_owed;
	int epochs;
};

/* Near enough to an exponential variate, and the same on every machine. */
static double draw_tolerance(struct random *random)
{
	const uint64_t bits = random_next(random);

	return __builtin_ctzll(bits | 1ULL << 31) + (double)(bits >> 32) * 0x1p-32;
}

static void look_ahead(struct sweep *sweep, int member)
{
	const struct itinerary *planned = &sweep->planned[member];
	const stop_id *next = sweep->flight->members[member].next;

	sweep->ahead[member] = (struct stretch){next, planned->count - (int)(next - planned->stops),
	                                        revision_excess_h(sweep->flight, member, next)};
}

static void try_revision(struct sweep *sweep, double temperature)
{
	struct flight *flight = sweep->flight;
	struct random *random = &sweep->annealing->random;
	const struct stretch *ahead = sweep->ahead;
	const stop_id *trial[SQUAD_MOST];
	struct revision revision;

	if (!revision_draw(&revision, flight, ahead, sweep->flown, random))
		return;
	for (int i = 0; i < flight->size; i++)
		trial[i] = ahead[i].stops;
	for (int i = 0; i < revision.count; i++)
		trial[revision.members[i]] = revision.ahead[i].stops;

	const double cost = flight_try(flight, trial);
	if (cost >= sweep->cost + temperature * draw_tolerance(random))
		return;
	sweep->cost = cost;
	for (int i = 0; i < revision.count; i++) {
		const int member = revision.members[i];

		sweep->planned[member] = revision.ahead[i];
		flight->members[member].next = sweep->planned[member].stops;
		look_ahead(sweep, member);
	}
}

static bool is_cancelled(const struct annealing *annealing)
{
	return annealing->cancel && atomic_load_explicit(annealing->cancel, memory_order_relaxed);
}

static void revise_epoch(struct sweep *sweep, float at_h)
{
	const double temperature =
	    sweep->temperature * fading_weight(sweep->flight->outlook->fading, at_h);

	sweep->epochs++;
	sweep->tries_owed += sweep->tries_per_epoch;
	for (int i = 0; i < sweep->flight->size && sweep->tries_owed >= 1; i++)
		if (sweep->ahead[i].stops == NULL)
			look_ahead(sweep, i);
	for (; sweep->tries_owed >= 1 && sweep->annealing->iterations > 0; sweep->tries_owed--) {
		sweep->annealing->iterations--;
		try_revision(sweep, temperature);
	}
}

static void run_sweep(struct sweep *sweep)
{
	struct flight *flight = sweep->flight;

	sweep->epochs = 0;
	flight_start(flight, sweep->planned);
	for (int i = 0; i < flight->size; i++) {
		itinerary_clear(&sweep->flown[i]);
		sweep->ahead[i].stops = NULL;
	}
	if (sweep->annealing->pinned)
		itinerary_add(&sweep->flown[0], flight_open(flight));

	for (int turn; (turn = flight_turn(flight)) != NO_MEMBER;) {
		const struct member *member = &flight->members[turn];

		if (!member->footing.must_charge && !member->hull->recalled &&
		    member->footing.ready_h < sweep->annealing->until_h &&
		    member->footing.ready_h >= sweep->annealing->from_h)
			revise_epoch(sweep, member->footing.ready_h);

		const place_id stop = flight_step(flight);
		sweep->ahead[turn].stops = NULL;
		if (stop != NO_PLACE)
			itinerary_add(&sweep->flown[turn], stop);
	}
	sweep->cost = flight_cost(flight);
	for (int i = 0; i < flight->size; i++) {
		itinerary_trim(&sweep->flown[i]);
		sweep->planned[i] = sweep->flown[i];
	}
	/* A hold that is pinned stays, even if nothing follows it. */
	if (sweep->annealing->pinned && sweep->planned[0].count == 0)
		itinerary_add(&sweep->planned[0], PLACE_HOLD);
}

bool anneal(struct flight *flight, struct itinerary itineraries[], struct annealing annealing)
{
	const size_t size = flight->size * sizeof *itineraries;
	struct sweep sweep = {.flight = flight, .annealing = &annealing};
	const double iterations = annealing.iterations;

	/* The first sweep changes nothing: it finds the cost and counts the epochs. */
	memcpy(sweep.planned, itineraries, size);
	run_sweep(&sweep);
	memcpy(itineraries, sweep.planned, size);

	const double first_cost = sweep.cost;
	double best_cost = first_cost;
	while (annealing.iterations > 0 && sweep.epochs > 0 && !is_cancelled(&annealing)) {
		const double sweeps_left = ceil(annealing.iterations / (TRIES_PER_EPOCH * sweep.epochs));
		const double share_left = annealing.iterations * (1 - 1 / sweeps_left) / iterations;

		sweep.tries_per_epoch = annealing.iterations / sweeps_left / sweep.epochs;
		sweep.tries_owed = 0.99;
		sweep.temperature = annealing.heat * share_left;
		run_sweep(&sweep);
		if (sweep.cost < best_cost) {
			best_cost = sweep.cost;
			memcpy(itineraries, sweep.planned, size);
		}
	}
	return best_cost < first_cost;
}
