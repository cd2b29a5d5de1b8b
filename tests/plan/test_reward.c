/* The rewards R (4) and R_G, and the score (13), on cases worked out by hand. */

#include "shoal/plan/policy.h"
#include "support/strait.h"
#include "support/suite.h"

#define ck_assert_about(actual, expected) ck_assert_double_eq_tol(actual, expected, 1e-6)

static struct voyage *voyage;
static struct state *state;

/* It is 30 h, so each node has been full for 20 h and overdue for 10. The first vehicle is at west,
 * and the next is ready in 2 h. */
static void set_up(void)
{
	voyage = strait_new();
	voyage->request.thorough = true;
	voyage->request.settings = (struct planner_settings){POLICY_ROLLOUT, .discount = 0.5,
	                                                     .loss_weight = 2, .revisit_weight = 1000};
	state = &voyage->state;
	state->now_h = state->vehicles[0].ready_h = 30;
	state->vehicles[1].ready_h = 32;
	state->vehicles[2].ready_h = 50;
}

static void tear_down(void)
{
	voyage_free(voyage);
}

static struct candidate scored(place_id place)
{
	struct planner *planner = planner_new(voyage->chart, 1);
	struct proposal proposal;

	planner_propose(planner, &voyage->request, &proposal);
	ck_assert_ptr_nonnull(proposal_find(&proposal, place));
	const struct candidate candidate = *proposal_find(&proposal, place);
	proposal_free(&proposal);
	planner_free(planner);
	return candidate;
}

START_TEST(the_target_loses_until_the_arrival_and_the_rest_until_the_next_epoch)
{
	const struct candidate far = scored(FAR), near = scored(NEAR);

	ck_assert_about(far.reward, 8000 * (45 - 2 * (15 + 3 * 9)) - 1000 * 3 * 2);
	ck_assert_about(far.score, far.reward);
	ck_assert_about(far.foresight.span_h, 2);
	ck_assert_about(far.foresight.collected_kbytes, 45);
	ck_assert_about(far.foresight.lost_kbytes, 15 + 3 * 9);
	ck_assert_about(far.foresight.late_node_h, 30.0 / 9 + 3 * 2);

	/* Here the arrival is itself the next epoch. */
	ck_assert_about(near.reward, 8000 * (45 - 2 * 4 * 5) - 1000 * 3 * 10.0 / 9);
}
END_TEST

START_TEST(only_the_part_of_the_interval_after_an_onset_counts)
{
	state->places[NEAR].as_of_h = 21;    /* full at 31 h */
	state->places[MID].visited_h = 11.5; /* due at 31.5 h */
	ck_assert_about(scored(FAR).reward, 8000 * (45 - 2 * (15 + 4.5 + 2 * 9)) - 1000 * 4.5);
}
END_TEST

START_TEST(a_node_that_is_awaited_or_has_failed_costs_nothing)
{
	state_send(state, 1, MID);
	state->places[REMOTE].out_of_service = true;
	ck_assert_about(scored(FAR).reward, 8000 * (45 - 2 * (15 + 10)) - 1000 * 20.0 / 9);
}
END_TEST

START_TEST(a_hold_pays_for_the_node_where_it_waits)
{
	strait_put(state, 0, MID, 90);
	state->hold_h = 1;
	ck_assert(!scored(PLACE_HOLD).offered);
	ck_assert_about(scored(PLACE_HOLD).score, 8000 * -2 * 4 * 4.5 - 1000 * 4);
}
END_TEST

START_TEST(a_vehicle_with_nowhere_to_go_is_offered_the_hold)
{
	state->vehicles[0].battery_km = 5;
	voyage->request.thorough = false;
	ck_assert(scored(PLACE_HOLD).offered);
}
END_TEST

START_TEST(greedy_is_drawn_to_an_overdue_target_and_ignores_the_rest)
{
	voyage->request.settings.policy = POLICY_GREEDY;
	voyage->request.settings.horizon = 10;

	const struct candidate far = scored(FAR);
	ck_assert_about(far.score, 8000 * (45 - 2 * (15 + 3 * 9)) + 1000 * 12);
	ck_assert_double_eq(far.cost_to_go, 0);
	ck_assert_int_gt(far.foresight.then.count, 0);
}
END_TEST

START_TEST(charging_is_an_epoch_of_the_horizon_and_the_discount)
{
	const double hourly = 8000 * -2 * 4 * 4.5 - 1000 * 4;

	/* It reaches east at 31 h, before either of the others, and charges until 36 h. */
	strait_put(state, 0, FAR, 50);
	state->now_h = state->vehicles[0].ready_h = 31 - 10.0 / 9;
	state->vehicles[1].ready_h = 50;
	voyage->request.settings.horizon = 1;

	const struct candidate east = scored(EAST);
	ck_assert_about(east.reward, hourly * 10 / 9);
	ck_assert_about(east.cost_to_go, hourly * 5);
	ck_assert_about(east.score, east.reward + 0.5 * east.cost_to_go);
}
END_TEST

START_TEST(a_later_candidate_must_win_by_a_margin)
{
	struct candidate candidates[] = {{.offered = true, .score = 5},
	                                 {.offered = true, .score = 5.0009},
	                                 {.offered = false, .score = 9}};
	const struct proposal proposal = {.candidates = candidates, .candidate_count = 3};

	ck_assert_int_eq(policy_pick_best(&proposal), 0);
	candidates[1].score = 5.0011;
	ck_assert_int_eq(policy_pick_best(&proposal), 1);
	candidates[0].score = -1e16;
	candidates[1].score = -1e16 + 2;
	ck_assert_int_eq(policy_pick_best(&proposal), 0);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, the_target_loses_until_the_arrival_and_the_rest_until_the_next_epoch);
	tcase_add_test(tests, only_the_part_of_the_interval_after_an_onset_counts);
	tcase_add_test(tests, a_node_that_is_awaited_or_has_failed_costs_nothing);
	tcase_add_test(tests, a_hold_pays_for_the_node_where_it_waits);
	tcase_add_test(tests, a_vehicle_with_nowhere_to_go_is_offered_the_hold);
	tcase_add_test(tests, greedy_is_drawn_to_an_overdue_target_and_ignores_the_rest);
	tcase_add_test(tests, charging_is_an_epoch_of_the_horizon_and_the_discount);
	tcase_add_test(tests, a_later_candidate_must_win_by_a_margin);
}
