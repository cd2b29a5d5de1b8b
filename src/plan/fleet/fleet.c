/* The `fleet` policy: rollout to a horizon in hours, on a plan for the whole fleet that is kept
 * between decisions and improved by search. See shoal-fleet(7).
 *
 *   outlook      the problem, with a horizon and prices that follow from the scenario
 *   flight       flies itineraries under the model's rules; its ledger prices the visits
 *   projection   the whole fleet's rollout, which the base policy carries on to the horizon
 *   search       shares the effort among squads, each of which anneals by drawing revisions
 *   appraisal    scores the candidates against the plan that was found */

#include "shoal/base/memory.h"
#include "shoal/plan/fleet/appraisal.h"
#include "shoal/plan/policy.h"

enum {
	EFFORT_PER_NODE = 1200,
	MOST_DEFAULT_EFFORT = 30000,
	APPRAISAL_PARTS = 8, /* one of this many iterations goes to the candidates */
};

struct fleet {
	struct strategy strategy;
	const struct chart *chart;
	struct pool *pool;
	enum simd simd;
	struct neighbours *neighbours; /* made at the first request, which says how many depots */
};

/* Takes up the remembered routes. The base policy carries on the route of the vehicle that decides,
 * as the horizon has moved on since its last turn, and makes those that are missing. */
static void take_up_plan(struct search *search)
{
	const struct plan_request *request = search->request;
	const struct outlook *outlook = search->outlook;
	struct itinerary *itineraries = NEW_ARRAY(struct itinerary, outlook->vehicle_count);
	bool *extend = NEW_ARRAY(bool, outlook->vehicle_count);

	for (vehicle_id vehicle = 0; vehicle < outlook->vehicle_count; vehicle++) {
		itinerary_clear(&itineraries[vehicle]);
		if (outlook->hulls[vehicle].recalled)
			continue;
		if (request->routes)
			itinerary_from_route(&itineraries[vehicle], &request->routes[vehicle],
			                     outlook->place_count);
		extend[vehicle] = vehicle == request->vehicle || itineraries[vehicle].count == 0;
	}
	projection_make(&search->plan, outlook, itineraries, request->vehicle, extend);
	free(itineraries);
	free(extend);
}

static int choose_effort(const struct plan_request *request)
{
	const int wanted =
	    EFFORT_PER_NODE * (request->state->place_count - request->state->depot_count);

	if (request->settings.effort > 0)
		return request->settings.effort;
	return wanted < MOST_DEFAULT_EFFORT ? wanted : MOST_DEFAULT_EFFORT;
}

static void fleet_score(struct strategy *strategy, const struct plan_request *request,
                        struct proposal *proposal)
{
	struct fleet *fleet = (struct fleet *)strategy;
	const int effort = choose_effort(request);
	struct outlook outlook;
	struct search search = {.request = request, .outlook = &outlook, .pool = fleet->pool};

	if (!fleet->neighbours)
		fleet->neighbours = neighbours_new(fleet->chart, request->state->depot_count);
	outlook_build(&outlook, request->state, fleet->neighbours, fleet->simd);
	take_up_plan(&search);
	search_improve(&search, effort - effort / APPRAISAL_PARTS);
	appraise_candidates(&search, effort / APPRAISAL_PARTS, proposal);
	projection_free(&search.plan);
	outlook_free(&outlook);
}

static void fleet_free(struct strategy *strategy)
{
	struct fleet *fleet = (struct fleet *)strategy;

	free(fleet->neighbours);
	free(fleet);
}

struct strategy *fleet_new(const struct chart *chart, struct pool *pool)
{
	struct fleet *fleet = NEW(struct fleet);

	*fleet = (struct fleet){{fleet_score, fleet_free}, chart, pool, simd_choose(), NULL};
	return &fleet->strategy;
}
