/* The parallel savings method, on instances small enough to work out on paper and on random ones.
 */

#include "shoal/base/memory.h"
#include "shoal/plan/savings/clarke_wright.h"
#include "support/field.h"
#include "support/suite.h"

#include <math.h>

/* Routes every node of a field from its first depot, with its buffer as its demand. */
static struct tours route_field(const struct scenario *scenario, double range_km,
                                double storage_kbytes)
{
	struct chart *chart = chart_new(scenario);
	place_id *nodes = NEW_ARRAY(place_id, scenario->place_count);
	double *demands = NEW_ARRAY(double, scenario->place_count);
	struct tours tours = {0};
	int count = 0;

	for (place_id node = scenario->depot_count; node < scenario->place_count; node++) {
		nodes[count++] = node;
		demands[node] = scenario->places[node].buffer_kbytes;
	}
	clarke_wright(&(struct routing){chart, 0, nodes, count, demands, range_km, storage_kbytes},
	              &tours);
	free(demands);
	free(nodes);
	chart_free(chart);
	return tours;
}

static double flown_km(const struct scenario *scenario, const struct tour *tour)
{
	place_id at = tour->depot;
	double km = 0;

	for (int i = 0; i < tour->node_count; at = tour->nodes[i++])
		km += scenario_distance_km(scenario, at, tour->nodes[i]);
	return km + scenario_distance_km(scenario, at, tour->depot);
}

/* Two 3-4-5 triangles on each side of the depot. Joining a pair on one side saves 4 km; joining
 * across saves 2 km, at the top or at the bottom. */
START_TEST(a_rectangle_gives_its_known_costs)
{
	static const struct position corners[] = {
	    {0, 0, 0}, {4, 3, 0}, {4, -3, 0}, {-4, 3, 0}, {-4, -3, 0}};
	static const struct {
		double range_km, storage_kbytes, total_km;
		int tours;
	} cases[] = {
	    {INFINITY, 1000, 30, 1}, {INFINITY, 400, 32, 2}, {INFINITY, 200, 40, 4}, {29, 1000, 32, 2},
	    {15, 1000, 40, 4},       {10, 100, 40, 4},       {9, 1000, 0, 0},
	};
	struct scenario *scenario = field_grid(4, 1, 1);

	for (int i = 0; i < COUNT_OF(corners); i++)
		scenario->places[i].position = corners[i];
	for (int i = 0; i < COUNT_OF(cases); i++) {
		struct tours tours = route_field(scenario, cases[i].range_km, cases[i].storage_kbytes);
		double total_km = 0;

		for (int tour = 0; tour < tours.count; tour++)
			total_km += flown_km(scenario, &tours.items[tour]);
		ck_assert_int_eq(tours.count, cases[i].tours);
		ck_assert_double_eq_tol(total_km, cases[i].total_km, 1e-9);
		tours_free(&tours);
	}
	scenario_free(scenario);
}
END_TEST

/* Once the far pair is joined, the sequential method would go on to fill that tour with a node of
 * the near pair. The parallel one joins the near pair first, which saves more. */
START_TEST(tours_grow_side_by_side)
{
	static const struct position spots[] = {
	    {0, 0, 0}, {20, 0, 0}, {21, 0, 0}, {0, 10, 0}, {0, 11, 0}};
	struct scenario *scenario = field_grid(4, 1, 1);

	for (int i = 0; i < COUNT_OF(spots); i++)
		scenario->places[i].position = spots[i];
	struct tours tours = route_field(scenario, INFINITY, 3 * 162);
	ck_assert_int_eq(tours.count, 2);
	ck_assert_double_eq_tol(tours.items[0].length_km, 42, 1e-9);
	ck_assert_double_eq_tol(tours.items[1].length_km, 22, 1e-9);
	tours_free(&tours);
	scenario_free(scenario);
}
END_TEST

START_TEST(each_node_in_range_is_on_one_tour_within_the_limits)
{
	const bool unbounded = _i % 4 == 0;
	const double range_km = unbounded ? INFINITY : 60 + 25 * _i;
	const double storage_kbytes = unbounded ? INFINITY : 500 + 300 * _i;
	struct scenario *scenario = field_grid(5 + 25 * _i, 1, _i);
	struct tours tours = route_field(scenario, range_km, storage_kbytes);
	int *visits = NEW_ARRAY(int, scenario->place_count);

	for (const struct tour *tour = tours.items; tour < tours.items + tours.count; tour++) {
		ck_assert_double_eq_tol(tour->length_km, flown_km(scenario, tour), 1e-6);
		ck_assert_double_le(tour->length_km, range_km);
		ck_assert_double_eq(tour->load_kbytes, 162 * tour->node_count);
		ck_assert_double_le(tour->load_kbytes, storage_kbytes);
		ck_assert_int_le(tour->node_count, TOUR_NODES);
		for (int i = 0; i < tour->node_count; i++)
			visits[tour->nodes[i]]++;
	}
	for (place_id node = scenario->depot_count; node < scenario->place_count; node++)
		ck_assert_int_eq(visits[node], 2 * scenario_distance_km(scenario, 0, node) <= range_km);
	free(visits);
	tours_free(&tours);
	scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, a_rectangle_gives_its_known_costs);
	tcase_add_test(tests, tours_grow_side_by_side);
	tcase_add_loop_test(tests, each_node_in_range_is_on_one_tour_within_the_limits, 0, 13);
}
