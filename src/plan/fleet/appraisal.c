/* Each candidate is spliced into the plan, which the deciding vehicle's squad then mends round it.
 * All are scored whether or not the request is thorough, since any of them may prove the best. */

#include "shoal/plan/fleet/appraisal.h"

#include "shoal/base/memory.h"
#include "shoal/plan/fleet/anneal.h"

#include <math.h>
#include <string.h>

enum {
	MOST_REPLACED = 3, /* of the planned stops that a candidate may simply stand in for */
};

/* The share of the horizon in which the plan is mended. */
#define MENDED_SHARE 0.25F

struct squad_plan {
	struct itinerary itineraries[SQUAD_MOST];
};

struct appraisal {
	struct job job;
	const struct search *search;
	struct proposal *proposal;
	struct squad squad;
	int iterations;           /* for each candidate */
	struct flight **flights;  /* one for each worker, made when it is first needed */
	struct squad_plan plan;   /* as the search left it, */
	struct yield yield;       /* and what that yields */
	struct squad_plan *plans; /* for each candidate */
};

static double cost_of_opening_with(struct flight *flight, const struct squad_plan *plan)
{
	const stop_id *ahead[SQUAD_MOST];

	flight_start(flight, plan->itineraries);
	flight_open(flight);
	for (int i = 0; i < flight->size; i++)
		ahead[i] = flight->members[i].next;
	return flight_try(flight, ahead);
}

/* The candidate in place of the next few stops, or of all those up to its own planned visit. */
static void splice(const struct appraisal *appraisal, struct flight *flight, place_id place,
                   struct squad_plan *best)
{
	const struct itinerary *own = &appraisal->plan.itineraries[0];
	const int planned = itinerary_find(own->stops, own->count, place);
	struct squad_plan trial = appraisal->plan;
	double best_cost = INFINITY;

	for (int replaced = 0; replaced <= own->count; replaced++) {
		if (replaced > MOST_REPLACED && replaced != planned + 1)
			continue;
		itinerary_clear(&trial.itineraries[0]);
		itinerary_add(&trial.itineraries[0], place);
		itinerary_add_all(&trial.itineraries[0], own->stops + replaced, own->count - replaced);

		const double cost = cost_of_opening_with(flight, &trial);
		if (replaced == 0 || cost < best_cost) {
			best_cost = cost;
			*best = trial;
		}
	}
}

/* A sum of large terms that cancel leaves a trace, which must not look like a loss. */
static double without_trace(double amount)
{
	return amount > 1e-3 ? amount : 0;
}

static void foresee(struct foresight *foresight, const struct outlook *outlook, struct yield yield,
                    const struct itinerary *own)
{
	*foresight = (struct foresight){
	    .span_h = outlook->horizon_h,
	    .collected_kbytes = without_trace(yield.collected) * outlook->unit_kbytes,
	    .lost_kbytes = without_trace(yield.lost) * outlook->unit_kbytes,
	    .late_node_h = without_trace(yield.late_h),
	};
	for (int i = 1; i < own->count && foresight->then.count < ORDER_STOPS; i++)
		if (own->stops[i] != PLACE_HOLD)
			foresight->then.places[foresight->then.count++] = own->stops[i];
}

static void score(const struct appraisal *appraisal, struct flight *flight,
                  const struct squad_plan *plan, struct candidate *candidate)
{
	const struct outlook *outlook = appraisal->search->outlook;
	const struct yield *fleet = &appraisal->search->plan.yield, *before = &appraisal->yield;
	double opening_cost;
	const struct yield after = projection_of_squad(flight, plan->itineraries, &opening_cost);
	const struct yield yield = {
	    .cost = fleet->cost + (after.cost - before->cost),
	    .collected = fleet->collected + (after.collected - before->collected),
	    .lost = fleet->lost + (after.lost - before->lost),
	    .late_h = fleet->late_h + (after.late_h - before->late_h),
	};

	candidate->reward = (0 - opening_cost) * outlook->unit_kbytes;
	candidate->cost_to_go = (opening_cost - yield.cost) * outlook->unit_kbytes;
	candidate->score = candidate->reward + candidate->cost_to_go;
	if (candidate->place == PLACE_HOLD)
		candidate->takes_h = outlook->hold_h;
	foresee(&candidate->foresight, outlook, yield, &plan->itineraries[0]);
}

static void appraise_one(struct job *job, int item, int worker)
{
	struct appraisal *appraisal = (struct appraisal *)job;
	const struct search *search = appraisal->search;
	struct candidate *candidate = &appraisal->proposal->candidates[item];
	struct squad_plan *plan = &appraisal->plans[item];

	if (search_is_cancelled(search))
		return;
	if (!appraisal->flights[worker])
		appraisal->flights[worker] =
		    search_new_flight(search, &appraisal->squad, plan->itineraries);

	struct flight *flight = appraisal->flights[worker];
	splice(appraisal, flight, candidate->place, plan);
	anneal(flight, plan->itineraries,
	       (struct annealing){
	           .iterations = appraisal->iterations,
	           .until_h = (float)candidate->takes_h + MENDED_SHARE * search->outlook->horizon_h,
	           .pinned = true,
	           .random = search_random(search, item),
	           .cancel = search->request->cancel,
	       });
	score(appraisal, flight, plan, candidate);
}

static void choose(const struct appraisal *appraisal)
{
	const struct search *search = appraisal->search;
	struct proposal *proposal = appraisal->proposal;

	proposal->best = 0;
	for (int i = 1; i < proposal->candidate_count; i++)
		if (proposal->candidates[i].score > proposal->candidates[proposal->best].score)
			proposal->best = i;
	proposal->candidates[proposal->best].offered = true;

	proposal->routes = NEW_ARRAY(struct route, search->outlook->vehicle_count);
	for (vehicle_id vehicle = 0; vehicle < search->outlook->vehicle_count; vehicle++)
		if (!isinf(search->outlook->footings[vehicle].ready_h))
			itinerary_to_route(&search->plan.itineraries[vehicle], &proposal->routes[vehicle]);
	for (int i = 0; i < appraisal->squad.size; i++)
		itinerary_to_route(&appraisal->plans[proposal->best].itineraries[i],
		                   &proposal->routes[appraisal->squad.vehicles[i]]);
}

void appraise_candidates(const struct search *search, int iterations, struct proposal *proposal)
{
	const int workers = pool_workers(search->pool);
	struct appraisal appraisal = {
	    .job = {appraise_one, proposal->candidate_count},
	    .search = search,
	    .proposal = proposal,
	    .squad = search_own_squad(search),
	    .iterations = iterations / proposal->candidate_count,
	    .flights = NEW_ARRAY(struct flight *, workers),
	    .plans = NEW_ARRAY(struct squad_plan, proposal->candidate_count),
	};

	appraisal.flights[0] = search_new_flight(search, &appraisal.squad, appraisal.plan.itineraries);
	appraisal.yield = projection_of_squad(appraisal.flights[0], appraisal.plan.itineraries, NULL);
	pool_run(search->pool, &appraisal.job);
	choose(&appraisal);

	for (int worker = 0; worker < workers; worker++)
		flight_free(appraisal.flights[worker]);
	free(appraisal.flights);
	free(appraisal.plans);
}
