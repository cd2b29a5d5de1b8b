#include "shoal/model/network.h"
#include "support/cruise.h"
#include "support/suite.h"

START_TEST(routes_take_the_fewest_hops_and_then_the_shortest)
{
	struct scenario *scenario = cruise_line(5, 1);
	struct network network;

	scenario->acoustic.range_km = 20;
	network_build(&network, scenario, NULL);
	ck_assert_int_eq(network.part_count, 0);
	ck_assert_int_eq(network.places[2].hops, 1);
	ck_assert_int_eq(network.places[3].hops, 2);
	ck_assert_int_eq(network.places[3].relay, 2);
	ck_assert_int_eq(network.places[5].hops, 3);
	network_free(&network);
	scenario_free(scenario);
}
END_TEST

START_TEST(silent_places_cut_parts_off)
{
	struct scenario *scenario = cruise_line(6, 1);
	const bool silent[7] = {[2] = true, [5] = true};
	struct network network;

	network_build(&network, scenario, silent);
	ck_assert_int_eq(network.part_count, 2);
	ck_assert_int_eq(network.places[2].part, 0);
	ck_assert_int_eq(network.places[3].hops, CUT_OFF);
	ck_assert_int_eq(network.places[3].part, network.places[4].part);
	ck_assert_int_ne(network.places[4].part, network.places[6].part);

	const struct network_gap gap = network_gap(&network, scenario, network.places[4].part);
	ck_assert_int_eq(gap.inside, 3);
	ck_assert_int_eq(gap.outside, 1);
	ck_assert_double_eq(gap.km, 20);
	network_free(&network);
	scenario_free(scenario);
}
END_TEST

START_TEST(neighbours_hear_each_other_across_the_antimeridian)
{
	struct scenario *scenario = cruise_line(2, 1);
	struct network network;

	scenario->frame = FRAME_WGS84;
	scenario->places[0].position = (struct position){179.95, 0, 0};
	scenario->places[1].position = (struct position){-179.95, 0, 0};
	scenario->places[2].position = (struct position){-179.95, 0.135, 0};
	network_build(&network, scenario, NULL);
	ck_assert_int_eq(network.places[2].hops, 2);
	network_free(&network);
	scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, routes_take_the_fewest_hops_and_then_the_shortest);
	tcase_add_test(tests, silent_places_cut_parts_off);
	tcase_add_test(tests, neighbours_hear_each_other_across_the_antimeridian);
}
