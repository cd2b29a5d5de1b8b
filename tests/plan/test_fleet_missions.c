/* What `fleet` achieves over a mission, at an effort far below the default. */

#include "shoal/base/memory.h"
#include "support/field.h"
#include "support/patrol.h"
#include "support/suite.h"

#include <math.h>

enum {
	EFFORT = 500
};

static struct patrol *flown(struct scenario *scenario, double hours)
{
	struct patrol *patrol = patrol_new(voyage_new(scenario), EFFORT, 1);

	patrol_fly(patrol, hours);
	return patrol;
}

static double lost_pct(struct scenario *scenario, double hours)
{
	struct patrol *patrol = flown(scenario, hours);
	const double pct = patrol_totals(patrol).lost_pct;

	patrol_free(patrol);
	return pct;
}

/* The paper's rollout loses about 5% here. */
START_TEST(it_loses_next_to_nothing_on_the_papers_field)
{
	struct patrol *patrol = patrol_new(voyage_load("etc/paper-1.cfg"), EFFORT, 1);

	patrol_fly(patrol, 120);
	ck_assert_double_le(patrol_totals(patrol).lost_pct, 0.2);
	ck_assert_double_le(patrol_totals(patrol).late_node_h, 10);
	patrol_free(patrol);
}
END_TEST

START_TEST(a_large_fleet_shares_out_the_field)
{
	ck_assert_double_le(lost_pct(field_grid(50, 8, 1), 60), 0.5);
}
END_TEST

static struct scenario *scaled_field(double factor)
{
	struct scenario *scenario = field_grid(16, 1, 2);

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		scenario->places[node].buffer_kbytes *= factor;
		scenario->places[node].rate_bps *= factor;
	}
	scenario->vehicles[0].storage_kbytes *= factor;
	return scenario;
}

START_TEST(the_unit_of_data_does_not_matter)
{
	const double plain_pct = lost_pct(scaled_field(1), 100);

	ck_assert_double_gt(plain_pct, 0);
	ck_assert_double_eq_tol(lost_pct(scaled_field(1000), 100), plain_pct, 0.01);
	ck_assert_double_eq_tol(lost_pct(scaled_field(0.001), 100), plain_pct, 0.01);
}
END_TEST

START_TEST(priority_protects_the_node_that_loses_most)
{
	struct patrol *even = flown(field_grid(25, 1, 3), 120);
	struct scenario *scenario = field_grid(25, 1, 3);
	place_id worst = scenario->depot_count;

	for (place_id node = worst; node < scenario->place_count; node++)
		if (scenario->places[node].rate_bps == 10 &&
		    patrol_lost_kbytes(even, node) > patrol_lost_kbytes(even, worst))
			worst = node;
	scenario->places[worst].priority = 20;

	struct patrol *favoured = flown(scenario, 120);
	ck_assert_double_gt(patrol_lost_kbytes(even, worst), 100);
	ck_assert_double_lt(patrol_lost_kbytes(favoured, worst), patrol_lost_kbytes(even, worst) / 10);
	patrol_free(even);
	patrol_free(favoured);
}
END_TEST

static struct scenario *quiet_field(double rate_bps, double revisit_h)
{
	struct scenario *scenario = field_grid(9, 3, 4);

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		scenario->places[node].rate_bps = rate_bps;
		scenario->places[node].revisit_h = revisit_h;
	}
	return scenario;
}

START_TEST(it_stays_in_dock_when_nothing_is_at_risk)
{
	struct patrol *patrol = flown(quiet_field(_i * 0.01, NO_REVISIT_H), 100);

	ck_assert_int_eq(patrol->holds, patrol->decisions);
	patrol_free(patrol);
}
END_TEST

/* A round of the field is about 100 km, and the fleet could cruise 3,600 km in the time. */
START_TEST(it_flies_only_the_rounds_that_are_needed)
{
	struct patrol *patrol = flown(_i ? quiet_field(0, 100) : quiet_field(3.6, NO_REVISIT_H), 300);

	ck_assert_double_eq(patrol_totals(patrol).lost_kbytes, 0);
	ck_assert_double_eq(patrol_totals(patrol).late_node_h, 0);
	ck_assert_double_lt(patrol->travelled_km, 700);
	patrol_free(patrol);
}
END_TEST

START_TEST(storage_smaller_than_a_buffer_means_more_trips)
{
	struct scenario *scenario = quiet_field(3, NO_REVISIT_H);

	for (vehicle_id vehicle = 0; vehicle < scenario->vehicle_count; vehicle++)
		scenario->vehicles[vehicle].storage_kbytes = 50;
	ck_assert_double_eq(lost_pct(scenario, 250), 0);
}
END_TEST

/* A round has more stops than half of a route can hold. */
START_TEST(a_dense_array_is_served_on_time)
{
	struct scenario *scenario = field_grid(100, 1, 5);

	for (place_id place = 0; place < scenario->place_count; place++) {
		scenario->places[place].position.east *= 0.015;
		scenario->places[place].position.north *= 0.015;
		scenario->places[place].revisit_h = 8;
	}

	struct patrol *patrol = flown(scenario, 12);
	ck_assert_double_le(patrol_totals(patrol).late_node_h, 1);
	patrol_free(patrol);
}
END_TEST

static int worst_candidate(const struct proposal *proposal)
{
	int worst = 0;

	for (int i = 1; i < proposal->candidate_count; i++)
		if (proposal->candidates[i].score < proposal->candidates[worst].score)
			worst = i;
	return worst;
}

START_TEST(an_override_is_priced_and_then_absorbed)
{
	struct patrol *patrol = flown(field_grid(25, 4, 6), 30);
	struct proposal proposal;

	patrol_propose(patrol, &proposal);
	const int worst = worst_candidate(&proposal);
	ck_assert_double_lt(proposal.candidates[worst].score, proposal.candidates[proposal.best].score);
	patrol_decide(patrol, &proposal, worst);

	patrol_fly(patrol, 60);
	const double lost_kbytes = patrol_totals(patrol).lost_kbytes;
	patrol_fly(patrol, 100);
	ck_assert_double_le(patrol_totals(patrol).lost_kbytes - lost_kbytes, 10);
	patrol_free(patrol);
}
END_TEST

START_TEST(a_recalled_vehicle_goes_to_a_depot)
{
	struct patrol *patrol = flown(field_grid(25, 3, 7), 20);
	struct state *state = &patrol->voyage->state;
	const vehicle_id vehicle = patrol->voyage->request.vehicle;

	ck_assert_int_ge(state->vehicles[vehicle].place, state->depot_count);
	state->vehicles[vehicle].recalled = true;
	patrol_fly(patrol, state->now_h + 0.001);
	ck_assert_int_lt(state->vehicles[vehicle].place, state->depot_count);
	patrol_free(patrol);
}
END_TEST

/* The vehicle starts at one end of a chain of depots, and the nodes lie round the other. */
START_TEST(relay_depots_lead_to_a_far_cluster)
{
	struct scenario *scenario = field_grid(25, 1, 8);

	for (place_id depot = 0; depot < scenario->depot_count; depot++)
		scenario->places[depot].position = (struct position){100.0 * depot, 0, 0};
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		struct place *place = &scenario->places[node];

		place->position =
		    (struct position){200 + place->position.east / 5, place->position.north / 5, 0};
		place->rate_bps = 3;
		place->revisit_h = NO_REVISIT_H;
	}
	ck_assert_double_eq(lost_pct(scenario, 150), 0);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, it_loses_next_to_nothing_on_the_papers_field);
	tcase_add_test(tests, a_large_fleet_shares_out_the_field);
	tcase_add_test(tests, the_unit_of_data_does_not_matter);
	tcase_add_test(tests, priority_protects_the_node_that_loses_most);
	tcase_add_loop_test(tests, it_stays_in_dock_when_nothing_is_at_risk, 0, 2);
	tcase_add_loop_test(tests, it_flies_only_the_rounds_that_are_needed, 0, 2);
	tcase_add_test(tests, storage_smaller_than_a_buffer_means_more_trips);
	tcase_add_test(tests, a_dense_array_is_served_on_time);
	tcase_add_test(tests, an_override_is_priced_and_then_absorbed);
	tcase_add_test(tests, a_recalled_vehicle_goes_to_a_depot);
	tcase_add_test(tests, relay_depots_lead_to_a_far_cluster);
}
