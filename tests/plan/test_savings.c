/* The policy `savings`, flown on the paper's state with the routes carried as a mission does. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/plan/savings.h"
#include "support/field.h"
#include "support/suite.h"
#include "support/voyage.h"

#include <math.h>

struct cruise {
	struct voyage *voyage;
	struct state *state;
	struct planner *planner;
	struct route *routes;
	double collected_kbytes;
};

static struct cruise cruise_new(struct voyage *voyage)
{
	const struct cruise cruise = {voyage, &voyage->state, planner_new(voyage->chart, 1),
	                              NEW_ARRAY(struct route, voyage->state.vehicle_count), 0};

	voyage->request.settings.policy = POLICY_SAVINGS;
	voyage->request.routes = cruise.routes;
	return cruise;
}

static void cruise_free(struct cruise *cruise)
{
	planner_free(cruise->planner);
	voyage_free(cruise->voyage);
	free(cruise->routes);
}

/* Decides for a candidate, and frees the proposal. */
static void cruise_take(struct cruise *cruise, struct proposal *proposal, int choice)
{
	const struct candidate *chosen = &proposal->candidates[choice];
	struct route *route = &cruise->routes[proposal->vehicle];

	memcpy(cruise->routes, proposal->routes, cruise->state->vehicle_count * sizeof *route);
	if (route->count > 0 && route->stops[0] == chosen->place)
		memmove(route->stops, route->stops + 1, --route->count * sizeof *route->stops);
	if (chosen->place == PLACE_HOLD)
		state_hold(cruise->state, proposal->vehicle, chosen->takes_h);
	else
		cruise->collected_kbytes += state_send(cruise->state, proposal->vehicle, chosen->place);
	cruise->voyage->request.epoch++;
	proposal_free(proposal);
}

static struct proposal cruise_propose(struct cruise *cruise)
{
	struct proposal proposal;

	planner_propose(cruise->planner, &cruise->voyage->request, &proposal);
	return proposal;
}

static void cruise_until(struct cruise *cruise, double end_h)
{
	while (voyage_next(cruise->voyage, 1000000) && cruise->state->now_h < end_h) {
		struct proposal proposal = cruise_propose(cruise);

		cruise_take(cruise, &proposal, proposal.best);
	}
}

static void expect_all_visited_since(const struct state *state, double since_h)
{
	for (place_id node = state->depot_count; node < state->place_count; node++)
		ck_assert_msg(state->places[node].visited_h > since_h, "place %d has waited since %g h",
		              node, state->places[node].visited_h);
}

static void expect_sound(const struct proposal *proposal)
{
	const struct candidate *best = &proposal->candidates[proposal->best];
	const struct route *route = &proposal->routes[proposal->vehicle];
	bool sound =
	    best->offered && best->score == 0 && route->count > 0 && route->stops[0] == best->place;

	for (int i = 0; i < proposal->candidate_count; i++) {
		const struct candidate *candidate = &proposal->candidates[i];
		const struct foresight *foresight = &candidate->foresight;

		sound = sound && candidate->score <= 0 && foresight->span_h > 0 &&
		        fabs(candidate->reward + candidate->cost_to_go - candidate->score) < 1e-9 &&
		        foresight->lost_kbytes > -1e-9 && foresight->late_node_h >= 0;
	}
	if (!sound)
		ck_abort_msg("the proposal for epoch %d is not sound", proposal->epoch);
}

/* A planner that has seen nothing, on other threads and asked for more, gives the same answer. */
static void expect_pure(const struct cruise *cruise, const struct proposal *proposal)
{
	struct planner *fresh = planner_new(cruise->voyage->chart, 2);
	struct plan_request request = cruise->voyage->request;
	struct proposal again;

	request.thorough = true;
	planner_propose(fresh, &request, &again);
	expect_sound(&again);
	ck_assert_int_eq(again.candidates[again.best].place,
	                 proposal->candidates[proposal->best].place);
	for (vehicle_id id = 0; id < cruise->state->vehicle_count; id++) {
		ck_assert_int_eq(again.routes[id].count, proposal->routes[id].count);
		ck_assert_mem_eq(again.routes[id].stops, proposal->routes[id].stops,
		                 again.routes[id].count * sizeof(place_id));
	}
	proposal_free(&again);
	planner_free(fresh);
}

/* What another policy may have left: anything, and as long as a route can be. */
static void scribble_routes(struct cruise *cruise, struct random *random)
{
	for (vehicle_id id = 0; id < cruise->state->vehicle_count; id++) {
		struct route *route = &cruise->routes[id];

		route->count = random_below(random, 2) ? ROUTE_STOPS : random_below(random, 4);
		for (int i = 0; i < route->count; i++) {
			route->stops[i] = random_below(random, cruise->state->place_count + 1) - 1;
			if (route->stops[i] < 0)
				route->stops[i] = PLACE_HOLD;
		}
	}
}

static bool is_servable(const struct state *state, place_id node)
{
	for (vehicle_id id = 0; id < state->vehicle_count; id++) {
		const struct state_vehicle *vehicle = &state->vehicles[id];
		const double range_km = vehicle->range_km - vehicle->reserve_km;
		const double *km = chart_row_km(state->chart, vehicle->place);

		for (place_id depot = 0; depot < state->depot_count; depot++)
			if (km[depot] <= range_km - state->places[vehicle->place].home_km &&
			    2 * chart_row_km(state->chart, depot)[node] < range_km)
				return true;
	}
	return false;
}

START_TEST(it_recovers_from_overrides_and_foreign_routes)
{
	struct cruise cruise = cruise_new(voyage_new(field_random(_i)));
	struct random random = random_stream(_i, 1, 0);

	while (voyage_next(cruise.voyage, 100)) {
		if (random_below(&random, 10) == 0)
			scribble_routes(&cruise, &random);
		struct proposal proposal = cruise_propose(&cruise);
		const bool overrides = random_below(&random, 4) == 0;

		expect_sound(&proposal);
		if (random_below(&random, 10) == 0)
			expect_pure(&cruise, &proposal);
		cruise_take(&cruise, &proposal,
		            overrides ? random_below(&random, proposal.candidate_count) : proposal.best);
	}

	const double left_alone_h = cruise.state->now_h;
	cruise_until(&cruise, left_alone_h + 300);
	for (place_id node = cruise.state->depot_count; node < cruise.state->place_count; node++)
		if (is_servable(cruise.state, node))
			ck_assert_double_gt(cruise.state->places[node].visited_h, left_alone_h);
	cruise_free(&cruise);
}
END_TEST

static bool follows_on_a_tour(const struct tours *tours, place_id from, place_id to)
{
	for (const struct tour *tour = tours->items; tour < tours->items + tours->count; tour++)
		for (int i = 0; i <= tour->node_count; i++)
			if (from == (i > 0 ? tour->nodes[i - 1] : tour->depot) &&
			    to == (i < tour->node_count ? tour->nodes[i] : tour->depot))
				return true;
	return false;
}

START_TEST(it_flies_the_tours_that_it_shows_while_rates_drift)
{
	struct cruise cruise = cruise_new(voyage_load("etc/paper-1.cfg"));
	struct tours tours = savings_tours(cruise.voyage->scenario);
	struct random random = {1};

	cruise_until(&cruise, 40);
	while (voyage_next(cruise.voyage, 300)) {
		for (place_id node = cruise.state->depot_count; node < cruise.state->place_count; node++)
			cruise.state->places[node].rate_kbytes_per_h =
			    0.45 * cruise.voyage->scenario->places[node].rate_bps *
			    random_between(&random, 0.9, 1.1);

		struct proposal proposal = cruise_propose(&cruise);
		const place_id to = proposal.candidates[proposal.best].place;
		ck_assert(to == PLACE_HOLD ||
		          follows_on_a_tour(&tours, cruise.state->vehicles[proposal.vehicle].place, to));
		cruise_take(&cruise, &proposal, proposal.best);
	}
	tours_free(&tours);
	cruise_free(&cruise);
}
END_TEST

START_TEST(an_override_to_a_stranger_resumes_the_tour)
{
	struct cruise cruise = cruise_new(voyage_new(field_grid(8, 1, 1)));

	ck_assert(voyage_next(cruise.voyage, 1));
	struct proposal proposal = cruise_propose(&cruise);
	const place_id planned = proposal.candidates[proposal.best].place;
	cruise_take(&cruise, &proposal, (proposal.best + 3) % proposal.candidate_count);

	ck_assert(voyage_next(cruise.voyage, 2));
	proposal = cruise_propose(&cruise);
	ck_assert_int_eq(proposal.candidates[proposal.best].place, planned);
	proposal_free(&proposal);
	cruise_free(&cruise);
}
END_TEST

START_TEST(foresight_comes_true)
{
	struct cruise cruise = cruise_new(voyage_new(field_grid(25, 1, 3)));

	ck_assert(voyage_next(cruise.voyage, 1));
	struct proposal proposal = cruise_propose(&cruise);
	const struct foresight foresight = proposal.candidates[proposal.best].foresight;
	double generated_kbytes = 0, buffered_kbytes = 0;
	struct state before;

	proposal_free(&proposal);
	state_clone(&before, cruise.state);
	for (double collected_kbytes = 0;; collected_kbytes = cruise.collected_kbytes) {
		state_copy(&before, cruise.state);
		proposal = cruise_propose(&cruise);
		cruise_take(&cruise, &proposal, proposal.best);
		voyage_next(cruise.voyage, 1000);
		if (cruise.state->now_h > foresight.span_h) {
			ck_assert_double_eq_tol(foresight.collected_kbytes, collected_kbytes, 1e-6);
			break;
		}
	}
	for (place_id node = before.depot_count; node < before.place_count; node++) {
		generated_kbytes += before.places[node].rate_kbytes_per_h * foresight.span_h;
		buffered_kbytes += state_level_kbytes(&before.places[node], foresight.span_h);
	}
	ck_assert_double_gt(foresight.lost_kbytes, 0);
	ck_assert_double_eq_tol(foresight.collected_kbytes + foresight.lost_kbytes + buffered_kbytes,
	                        generated_kbytes, 1e-6);
	state_free(&before);
	cruise_free(&cruise);
}
END_TEST

/* Twelve depots, some of them more than one charge apart. */
START_TEST(a_few_vehicles_serve_many_depots)
{
	struct scenario *scenario = field_grid(100, 1 + _i, 2);

	for (int i = 0; i < scenario->vehicle_count; i++)
		scenario->vehicles[i].endurance_h = 12;
	struct cruise cruise = cruise_new(voyage_new(scenario));
	cruise_until(&cruise, 700.0 / (1 + _i));
	expect_all_visited_since(cruise.state, 0);
	cruise_free(&cruise);
}
END_TEST

START_TEST(the_others_take_over_from_a_failed_vehicle)
{
	struct cruise cruise = cruise_new(voyage_new(field_grid(25, 3, 1)));

	cruise_until(&cruise, 30);
	cruise.state->vehicles[_i].ready_h = INFINITY;
	cruise.state->places[cruise.state->vehicles[_i].place].visitor = NO_VEHICLE;
	cruise_until(&cruise, 200);
	expect_all_visited_since(cruise.state, 120);
	cruise_free(&cruise);
}
END_TEST

START_TEST(it_follows_places_out_of_service_and_back)
{
	struct cruise cruise = cruise_new(voyage_new(field_grid(25, 4, 1)));
	struct state *state = cruise.state;
	struct state_place *node = &state->places[10];

	/* To the policy, a node that comes into service is like one that is added. */
	node->out_of_service = true;
	cruise_until(&cruise, 30);
	ck_assert_double_eq(node->visited_h, 0);
	node->out_of_service = false;

	state->places[0].out_of_service = true;
	for (place_id place = 0; place < state->place_count; place++)
		state->places[place].home_km =
		    fmin(chart_row_km(state->chart, 1)[place], chart_row_km(state->chart, 2)[place]);
	for (vehicle_id id = 0; id < state->vehicle_count; id++) {
		state->vehicles[id].battery_km = state->vehicles[id].range_km;
		state->vehicles[id].must_charge &= state->vehicles[id].place != 0;
	}
	cruise_until(&cruise, 150);
	expect_all_visited_since(state, 100);
	cruise_free(&cruise);
}
END_TEST

/* One vehicle would need 8 h for a round, and the buffer lasts 4 h. */
START_TEST(a_crew_spreads_out_along_one_tour)
{
	struct scenario *scenario = field_grid(1, 3, 1);

	scenario->places[1].position = scenario->places[0].position;
	scenario->places[1].position.east += 16;
	scenario->places[1].rate_bps = 90;
	struct cruise cruise = cruise_new(voyage_new(scenario));
	cruise_until(&cruise, 100);
	const struct state_place *node = &cruise.state->places[1];
	ck_assert_double_eq_tol(cruise.collected_kbytes, node->rate_kbytes_per_h * node->visited_h,
	                        1e-6);
	cruise_free(&cruise);
}
END_TEST

START_TEST(a_small_vehicle_does_not_shorten_the_tours_of_a_large_one)
{
	struct scenario *scenario = field_grid(8, 2, 1);
	int longest = 0, small = 0;

	scenario->vehicles[0].storage_kbytes = 60;
	struct tours tours = savings_tours(scenario);
	for (int i = 0; i < tours.count; i++) {
		longest = tours.items[i].node_count > longest ? tours.items[i].node_count : longest;
		small += tours.items[i].load_kbytes <= 60;
	}
	ck_assert_int_ge(longest, 4);
	ck_assert_int_ge(small, 1);
	tours_free(&tours);
	scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, it_recovers_from_overrides_and_foreign_routes, 0, 64);
	tcase_add_test(tests, it_flies_the_tours_that_it_shows_while_rates_drift);
	tcase_add_test(tests, an_override_to_a_stranger_resumes_the_tour);
	tcase_add_test(tests, foresight_comes_true);
	tcase_add_loop_test(tests, a_few_vehicles_serve_many_depots, 0, 3);
	tcase_add_loop_test(tests, the_others_take_over_from_a_failed_vehicle, 0, 3);
	tcase_add_test(tests, it_follows_places_out_of_service_and_back);
	tcase_add_test(tests, a_crew_spreads_out_along_one_tour);
	tcase_add_test(tests, a_small_vehicle_does_not_shorten_the_tours_of_a_large_one);
}
