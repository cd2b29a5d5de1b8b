/* The tuned `rollout` and `greedy` against plain enumeration, on awkward fields and settings. */

#include "shoal/base/memory.h"
#include "shoal/base/random.h"
#include "shoal/base/units.h"
#include "shoal/plan/simd.h"
#include "support/field.h"
#include "support/plain_rollout.h"
#include "support/suite.h"
#include "support/voyage.h"

#include <math.h>

#define ONE_OF(random, ...)                                                                        \
	((const double[]){__VA_ARGS__}[random_below(random, COUNT_OF(((const double[]){__VA_ARGS__})))])

/* Each plays on another instruction set, where there is one, and another number of threads. */
struct panel {
	struct planner *planners[SIMD_AVX512 + 1];
};

static struct panel panel_new(const struct chart *chart)
{
	struct panel panel;

	for (int i = 0; i < COUNT_OF(panel.planners); i++)
		panel.planners[i] = planner_new(chart, 1 + i);
	return panel;
}

static void panel_free(struct panel *panel)
{
	for (int i = 0; i < COUNT_OF(panel->planners); i++)
		planner_free(panel->planners[i]);
}

/* Check's own assertions write to a file each time that they pass, which is too slow here. */
static void expect_near(const char *what, const struct proposal *proposal, double tuned,
                        double plain, double tolerance)
{
	if (!(fabs(tuned - plain) <= tolerance * (1 + 1e-3 * fabs(plain))))
		ck_abort_msg("epoch %d: %s is %.17g, not %.17g", proposal->epoch, what, tuned, plain);
}

/* The tolerances are for an amount of data or time, and for a score. */
static void expect_same(const struct proposal *tuned, const struct proposal *plain, double amount,
                        double score)
{
	expect_near("the count", tuned, tuned->candidate_count, plain->candidate_count, 0);
	for (int i = 0; i < plain->candidate_count; i++) {
		const struct candidate *a = &tuned->candidates[i], *b = &plain->candidates[i];
		const struct foresight *x = &a->foresight, *y = &b->foresight;

		expect_near("a place", tuned, a->place, b->place, 0);
		expect_near("a span", tuned, x->span_h, y->span_h, 0);
		expect_near("a count of stops", tuned, x->then.count, y->then.count, 0);
		for (int stop = 0; stop < y->then.count; stop++)
			expect_near("a stop", tuned, x->then.places[stop], y->then.places[stop], 0);
		expect_near("the data collected", tuned, x->collected_kbytes, y->collected_kbytes, 0);
		expect_near("the data lost", tuned, x->lost_kbytes, y->lost_kbytes, amount);
		expect_near("the lateness", tuned, x->late_node_h, y->late_node_h, amount);
		expect_near("a reward", tuned, a->reward, b->reward, score);
		expect_near("a cost-to-go", tuned, a->cost_to_go, b->cost_to_go, score);
		expect_near("a score", tuned, a->score, b->score, score);
	}
	expect_near("the best", tuned, tuned->best, plain->best, 0);
}

/* Gives the proposal on which they all agree. */
static struct proposal cross_check(const struct panel *panel, const struct plan_request *request)
{
	const struct planner_settings *settings = &request->settings;
	const double weights = BITS_PER_KBYTE * (1 + settings->loss_weight) + settings->revisit_weight;
	struct proposal first = {0}, other;

	for (int i = 0; i < COUNT_OF(panel->planners); i++) {
		setenv("SHOAL_SIMD", simd_names[i], 1);
		planner_propose(panel->planners[i], request, i == 0 ? &first : &other);
		if (i > 0) {
			expect_same(&other, &first, 0, 0);
			proposal_free(&other);
		}
	}
	plain_propose(request, &other);
	expect_same(&first, &other, 1e-8, 1e-8 * weights);
	proposal_free(&other);
	return first;
}

static struct planner_settings odd_settings(struct random *random)
{
	struct planner_settings settings = {0};

	settings.policy = random_below(random, 5) ? POLICY_ROLLOUT : POLICY_GREEDY;
	settings.horizon = (int)ONE_OF(random, 0, 1, 5, 20, 50);
	settings.discount = ONE_OF(random, 0, 0.3225, 0.7675, 0.99, 1);
	settings.loss_weight = ONE_OF(random, 0, 0.575, 17, 1e5, 1e12);
	settings.revisit_weight = ONE_OF(random, 0, 1000, 1e5, 1e15);
	return settings;
}

static void fail_depot(struct state *state, place_id failed)
{
	state->places[failed].out_of_service = true;
	for (vehicle_id id = 0; id < state->vehicle_count; id++)
		state->vehicles[id].must_charge &= state->vehicles[id].place != failed;
	for (place_id place = 0; place < state->place_count; place++) {
		double *home_km = &state->places[place].home_km;

		*home_km = INFINITY;
		for (place_id depot = 0; depot < state->depot_count; depot++)
			if (!state->places[depot].out_of_service)
				*home_km = fmin(*home_km, chart_row_km(state->chart, place)[depot]);
	}
}

static void cause_trouble(struct state *state, struct random *random)
{
	struct state_vehicle *vehicle = &state->vehicles[random_below(random, state->vehicle_count)];
	const place_id place = random_below(random, state->place_count);

	switch (random_below(random, 6)) {
	case 0:
		vehicle->recalled = true;
		break;
	case 1: /* a failed vehicle gives up its node, to which another may then go */
		vehicle->ready_h = INFINITY;
		if (vehicle->place >= state->depot_count)
			state->places[vehicle->place] = (struct state_place){
			    .home_km = state->places[vehicle->place].home_km,
			    .visitor = NO_VEHICLE,
			    .rate_kbytes_per_h = 4,
			    .buffer_kbytes = 100,
			    .revisit_h = 24,
			};
		break;
	case 2:
	case 3: /* at sea, two vehicles can meet at a node, and the other may leave first */
		state->places[vehicle->place].visitor = NO_VEHICLE;
		break;
	default:
		if (place < state->depot_count)
			fail_depot(state, place);
		state->places[place].out_of_service = true;
		state->places[place].rate_kbytes_per_h = 0;
	}
}

/* One decision in four is an override. */
static void fly_and_check(struct voyage *voyage, int epochs, int trouble_pct, struct random *random)
{
	struct panel panel = panel_new(voyage->chart);
	int decisions = 0;

	for (; voyage_next(voyage, epochs); decisions++) {
		voyage->request.thorough = random_below(random, 2);

		struct proposal proposal = cross_check(&panel, &voyage->request);
		const int choice = random_below(random, 4) ? proposal.best
		                                           : random_below(random, proposal.candidate_count);
		voyage_decide(voyage, proposal.candidates[choice].place);
		proposal_free(&proposal);
		if (random_below(random, 100) < trouble_pct)
			cause_trouble(&voyage->state, random);
	}
	ck_assert_int_gt(decisions, 0);
	panel_free(&panel);
	voyage_free(voyage);
}

START_TEST(tuned_equals_plain_on_random_fields)
{
	struct random random = random_stream(_i, 1, 0);
	struct voyage *voyage = voyage_new(field_random(_i));

	voyage->request.settings = odd_settings(&random);
	fly_and_check(voyage, 100, _i % 3 == 0 ? 8 : 0, &random);
}
END_TEST

/* Here most blocks of nodes are out of range, and there is enough work to share among threads. */
START_TEST(tuned_equals_plain_on_a_wide_field)
{
	struct random random = random_stream(_i, 2, 0);
	struct scenario *scenario = field_grid(70, 9, _i);

	for (vehicle_id id = 0; id < scenario->vehicle_count; id++)
		scenario->vehicles[id].endurance_h = 10;
	struct voyage *voyage = voyage_new(scenario);
	voyage->request.settings.policy = POLICY_ROLLOUT;
	voyage->request.settings.horizon = 100;
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		voyage->state.places[node].level_kbytes = random_between(&random, 0, 162);
		voyage->state.places[node].visited_h = -random_between(&random, 0, 40);
	}
	fly_and_check(voyage, 20, 20 * _i, &random);
}
END_TEST

/* On an exact grid, many rewards are equal but for rounding. */
START_TEST(tuned_equals_plain_where_rewards_tie)
{
	struct random random = random_stream(_i, 3, 0);
	struct scenario *scenario = field_grid(12, 3, _i);

	for (place_id place = 0; place < scenario->place_count; place++) {
		struct position *position = &scenario->places[place].position;

		position->east = 5 * round(position->east / 10) + 1e-9 * (_i % 2) * random_unit(&random);
		position->north = 5 * round(position->north / 10);
		scenario->places[place].buffer_kbytes /= 10;
	}
	struct voyage *voyage = voyage_new(scenario);
	voyage->request.settings = odd_settings(&random);
	fly_and_check(voyage, 60, 0, &random);
}
END_TEST

START_TEST(a_thorough_request_adds_scores_and_changes_none)
{
	struct voyage *voyage = voyage_new(field_random(_i));
	struct planner *planner = planner_new(voyage->chart, 1);

	voyage->request.settings.policy = POLICY_ROLLOUT;
	while (voyage_next(voyage, 40)) {
		struct proposal brief, thorough;

		voyage->request.thorough = false;
		planner_propose(planner, &voyage->request, &brief);
		voyage->request.thorough = true;
		planner_propose(planner, &voyage->request, &thorough);
		const struct candidate *best = &brief.candidates[brief.best];
		ck_assert_int_eq(thorough.candidates[thorough.best].place, best->place);
		ck_assert_double_eq(thorough.candidates[thorough.best].score, best->score);
		ck_assert_double_gt(proposal_find(&thorough, PLACE_HOLD)->foresight.span_h, 0);
		voyage_decide(voyage, best->place);
		proposal_free(&brief);
		proposal_free(&thorough);
	}
	planner_free(planner);
	voyage_free(voyage);
}
END_TEST

START_TEST(a_cancelled_request_plays_nothing_out)
{
	struct voyage *voyage = voyage_load("etc/paper-1.cfg");
	struct planner *planner = planner_new(voyage->chart, 2);
	const atomic_bool cancel = true;
	struct proposal proposal;

	voyage->request.cancel = &cancel;
	planner_propose(planner, &voyage->request, &proposal);
	ck_assert(proposal.candidates[proposal.best].offered);
	for (int i = 0; i < proposal.candidate_count; i++)
		ck_assert_double_eq(proposal.candidates[i].foresight.span_h, 0);
	proposal_free(&proposal);
	planner_free(planner);
	voyage_free(voyage);
}
END_TEST

START_TEST(the_environment_can_narrow_the_instruction_set)
{
	unsetenv("SHOAL_SIMD");
	const enum simd widest = simd_choose();

	setenv("SHOAL_SIMD", "portable", 1);
	ck_assert_int_eq(simd_choose(), SIMD_PORTABLE);
	setenv("SHOAL_SIMD", "off", 1);
	ck_assert_int_eq(simd_choose(), SIMD_PORTABLE);
	setenv("SHOAL_SIMD", "AVX2", 1);
	ck_assert_int_eq(simd_choose(), widest == SIMD_PORTABLE ? SIMD_PORTABLE : SIMD_AVX2);
	setenv("SHOAL_SIMD", "avx512", 1);
	ck_assert_int_eq(simd_choose(), widest);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, tuned_equals_plain_on_random_fields, 0, 96);
	tcase_add_loop_test(tests, tuned_equals_plain_on_a_wide_field, 0, 2);
	tcase_add_loop_test(tests, tuned_equals_plain_where_rewards_tie, 0, 16);
	tcase_add_loop_test(tests, a_thorough_request_adds_scores_and_changes_none, 0, 8);
	tcase_add_test(tests, a_cancelled_request_plays_nothing_out);
	tcase_add_test(tests, the_environment_can_narrow_the_instruction_set);
}
