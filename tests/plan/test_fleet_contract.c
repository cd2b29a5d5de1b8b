/* What every `fleet` proposal must be, on awkward fields and after any mishap. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/plan/simd.h"
#include "support/field.h"
#include "support/patrol.h"
#include "support/suite.h"

#include <math.h>

/* Check's own assertions write to a file each time that they pass, which is too slow here. */
#define EXPECT(condition)                                                                          \
	do {                                                                                           \
		if (!(condition))                                                                          \
			ck_abort_msg("not so: %s", #condition);                                                \
	} while (0)

static void expect_sound_candidate(const struct state *state, const struct candidate *candidate)
{
	const struct foresight *foresight = &candidate->foresight;

	EXPECT(isfinite(candidate->score));
	EXPECT(candidate->score == candidate->reward + candidate->cost_to_go);
	EXPECT(candidate->place != PLACE_HOLD || candidate->takes_h >= state->hold_h * 0.999);
	EXPECT(foresight->span_h > 0 && isfinite(foresight->span_h));
	EXPECT(foresight->collected_kbytes >= 0 && isfinite(foresight->collected_kbytes));
	EXPECT(foresight->lost_kbytes >= 0 && isfinite(foresight->lost_kbytes));
	EXPECT(foresight->late_node_h >= 0 && isfinite(foresight->late_node_h));
	for (int i = 0; i < foresight->then.count; i++) {
		const place_id stop = foresight->then.places[i];

		EXPECT(stop >= 0 && stop < state->place_count && !state->places[stop].out_of_service);
	}
}

static void expect_sound(const struct state *state, const struct proposal *proposal)
{
	const struct candidate *best = &proposal->candidates[proposal->best];
	const struct route *own = &proposal->routes[proposal->vehicle];

	EXPECT(best->offered);
	EXPECT(own->count > 0 && own->stops[0] == best->place);
	for (int i = 0; i < proposal->candidate_count; i++) {
		expect_sound_candidate(state, &proposal->candidates[i]);
		EXPECT(proposal->candidates[i].score <= best->score);
	}
	for (vehicle_id vehicle = 0; vehicle < state->vehicle_count; vehicle++) {
		const struct route *route = &proposal->routes[vehicle];

		EXPECT(route->count <= ROUTE_STOPS);
		for (int i = 0; i < route->count; i++)
			EXPECT(route->stops[i] == PLACE_HOLD ||
			       (route->stops[i] >= 0 && route->stops[i] < state->place_count &&
			        !state->places[route->stops[i]].out_of_service));
	}
}

static void close_depot(struct state *state, place_id closed)
{
	state->places[closed].out_of_service = true;
	state->places[closed].docks = 0;
	for (place_id place = 0; place < state->place_count; place++) {
		const double *km = chart_row_km(state->chart, place);
		double *home_km = &state->places[place].home_km;

		*home_km = INFINITY;
		for (place_id depot = 0; depot < state->depot_count; depot++)
			if (!state->places[depot].out_of_service)
				*home_km = fmin(*home_km, km[depot]);
	}
	for (vehicle_id vehicle = 0; vehicle < state->vehicle_count; vehicle++)
		state->vehicles[vehicle].must_charge &= state->vehicles[vehicle].place != closed;
}

static void scramble(struct route *route, int place_count, struct random *random)
{
	route->count = random_below(random, ROUTE_STOPS + 1);
	for (int i = 0; i < route->count; i++)
		route->stops[i] = random_below(random, place_count + 6) - 3;
}

static void cause_mishap(struct patrol *patrol, struct random *random)
{
	struct state *state = &patrol->voyage->state;
	const vehicle_id vehicle = random_below(random, state->vehicle_count);
	const int nodes = state->place_count - state->depot_count;
	struct state_place *node = &state->places[state->depot_count + random_below(random, nodes)];

	switch (random_below(random, 40)) {
	case 0:
		node->out_of_service = true;
		node->rate_kbytes_per_h = 0;
		break;
	case 1:
		close_depot(state, random_below(random, state->depot_count));
		break;
	case 2:
		if (vehicle != patrol->voyage->request.vehicle)
			state->vehicles[vehicle].ready_h = INFINITY;
		break;
	case 3:
		state->vehicles[vehicle].recalled = true;
		break;
	case 4:
		node->priority = random_below(random, 2) * 1e6;
		break;
	case 5:
		node->revisit_h = random_below(random, 2) ? NO_REVISIT_H : 0.001;
		break;
	case 6:
	case 7:
		scramble(&patrol->routes[vehicle], state->place_count, random);
		break;
	default:
		break;
	}
}

START_TEST(proposals_are_sound_whatever_happens)
{
	struct scenario *scenario = _i % 10 == 9 ? field_grid(40, 7, _i) : field_random(_i);
	struct patrol *patrol = patrol_new(voyage_new(scenario), 1 + _i * 37 % 200, 1);
	struct random random = random_stream(_i, 1, 0);

	patrol->voyage->request.thorough = true;
	while (patrol->decisions < 40 && patrol_next(patrol, INFINITY)) {
		struct proposal proposal;

		cause_mishap(patrol, &random);
		patrol_propose(patrol, &proposal);
		expect_sound(&patrol->voyage->state, &proposal);
		patrol_decide(patrol, &proposal,
		              random_below(&random, 4) ? proposal.best
		                                       : random_below(&random, proposal.candidate_count));
	}
	ck_assert_int_gt(patrol->decisions, 0);
	patrol_free(patrol);
}
END_TEST

static void expect_same(const struct proposal *proposal, const struct proposal *thorough,
                        int vehicle_count)
{
	EXPECT(proposal->candidates[proposal->best].place ==
	       thorough->candidates[thorough->best].place);
	EXPECT(memcmp(proposal->routes, thorough->routes, vehicle_count * sizeof(struct route)) == 0);
	for (int i = 0; i < proposal->candidate_count; i++) {
		const struct candidate *candidate = &proposal->candidates[i];
		const struct candidate *twin = proposal_find(thorough, candidate->place);

		EXPECT(twin && twin->score == candidate->score);
		EXPECT(twin->foresight.lost_kbytes == candidate->foresight.lost_kbytes);
	}
}

/* A new planner stands for one that was resumed. */
START_TEST(a_proposal_depends_on_its_request_alone)
{
	struct scenario *scenario = field_grid(20 + 30 * _i, 2 + 5 * _i, _i);
	struct patrol *patrol = patrol_new(voyage_new(scenario), 3000, 1);

	patrol->voyage->request.thorough = true;
	while (patrol->decisions < 6 && patrol_next(patrol, INFINITY)) {
		struct plan_request request = patrol->voyage->request;
		struct planner *other = planner_new(patrol->voyage->chart, 2 + patrol->decisions % 2);
		struct proposal proposal, brief;

		patrol_propose(patrol, &proposal);
		setenv("SHOAL_SIMD", simd_names[patrol->decisions % (SIMD_AVX512 + 1)], 1);
		request.thorough = false;
		planner_propose(other, &request, &brief);
		expect_same(&brief, &proposal, scenario->vehicle_count);
		proposal_free(&brief);
		planner_free(other);
		patrol_decide(patrol, &proposal, proposal.best);
	}
	ck_assert_int_eq(patrol->decisions, 6);
	patrol_free(patrol);
}
END_TEST

/* It would take hours otherwise. */
START_TEST(a_cancelled_request_returns)
{
	struct patrol *patrol = patrol_new(voyage_new(field_grid(25, 4, 1)), 2000000000, 2);
	const atomic_bool cancel = true;
	struct proposal proposal;

	patrol->voyage->request.cancel = &cancel;
	ck_assert(patrol_next(patrol, INFINITY));
	patrol_propose(patrol, &proposal);
	ck_assert_int_lt(proposal.best, proposal.candidate_count);
	proposal_free(&proposal);
	patrol_free(patrol);
}
END_TEST

/* Flies the routes with the model's own transitions, and then waits for the horizon. */
static void fly_routes(struct patrol *patrol, double until_h)
{
	const struct state *state = &patrol->voyage->state;
	enum ruling *rulings = NEW_ARRAY(enum ruling, state->place_count);
	struct proposal planned;

	patrol_propose(patrol, &planned);
	const double hold_h = proposal_find(&planned, PLACE_HOLD)->takes_h;
	memcpy(patrol->routes, planned.routes, state->vehicle_count * sizeof *planned.routes);
	proposal_free(&planned);

	while (patrol_next(patrol, until_h)) {
		const vehicle_id id = patrol->voyage->request.vehicle;
		const struct state_vehicle *vehicle = &state->vehicles[id];
		const place_id stop = patrol->routes[id].count ? patrol->routes[id].stops[0] : PLACE_HOLD;
		struct proposal step = {.candidates = NEW(struct candidate),
		                        .routes = CLONE_ARRAY(patrol->routes, state->vehicle_count)};

		state_rule(state, id, rulings);
		EXPECT(stop == PLACE_HOLD || ruling_is_safe(rulings[stop]));
		step.candidates->place = stop;
		step.candidates->takes_h =
		    stop == PLACE_HOLD
		        ? hold_h
		        : chart_row_km(state->chart, vehicle->place)[stop] / vehicle->speed_kmh;
		patrol_decide(patrol, &step, 0);
	}
	free(rulings);
}

START_TEST(the_routes_can_be_flown_and_lose_what_was_foreseen)
{
	struct scenario *scenario = field_grid(40, 1 + _i % 4, _i);
	struct proposal proposal;
	double in_flight_kbytes = 0;

	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		scenario->vehicles[vehicle].storage_kbytes = _i < 4 ? 1620 : 250;
	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		scenario->places[depot].docks = 1;

	struct patrol *patrol = patrol_new(voyage_new(scenario), 500, 1);
	struct state *state = &patrol->voyage->state;
	patrol->voyage->request.thorough = true;
	ck_assert(patrol_next(patrol, INFINITY));
	patrol_propose(patrol, &proposal);

	const struct foresight foreseen = proposal.candidates[proposal.best].foresight;
	fly_routes(patrol, foreseen.span_h);
	state->now_h = foreseen.span_h;
	/* A patrol also counts what a node loses after the horizon while a vehicle is on its way. */
	for (place_id node = state->depot_count; node < state->place_count; node++)
		in_flight_kbytes += state->places[node].rate_kbytes_per_h *
		                    fmax(0, state->places[node].as_of_h - state->now_h);

	const double lost_kbytes = patrol_totals(patrol).lost_kbytes;
	ck_assert_double_le(foreseen.lost_kbytes, lost_kbytes + 0.1);
	ck_assert_double_ge(foreseen.lost_kbytes, lost_kbytes - in_flight_kbytes - 0.1);
	proposal_free(&proposal);
	patrol_free(patrol);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, proposals_are_sound_whatever_happens, 0, 48);
	tcase_add_loop_test(tests, a_proposal_depends_on_its_request_alone, 0, 4);
	tcase_add_test(tests, a_cancelled_request_returns);
	tcase_add_loop_test(tests, the_routes_can_be_flown_and_lose_what_was_foreseen, 0, 8);
}
