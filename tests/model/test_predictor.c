#include "shoal/base/random.h"
#include "shoal/model/present.h"
#include "support/cruise.h"
#include "support/suite.h"

#include <math.h>

enum {
	NODE = 1
};

static struct scenario *scenario;
static struct world belief;

static void believe(bool rates_known, double noise_pct)
{
	if (!scenario)
		scenario = cruise_line(1, 1);
	scenario->sea.rates_known = rates_known;
	scenario->sea.reading_noise_pct = noise_pct;
	world_init(&belief, scenario, WORLD_BELIEF);
}

static void teardown(void)
{
	world_free(&belief);
	scenario_free(scenario);
	scenario = NULL;
}

static double rate(void)
{
	return belief.places[NODE].rate_kbytes_per_h;
}

static void read_buffer(double at_h, double kbytes, int visits)
{
	struct report report = report_new(REPORT_BUFFER, at_h, NO_VEHICLE, NODE);

	report.buffer_kbytes = kbytes;
	report.count = visits;
	world_apply(&belief, &report);
}

static void visit(enum report_kind kind, double at_h, double taken_kbytes)
{
	struct report report = report_new(kind, at_h, 0, NODE);

	report.taken_kbytes = taken_kbytes;
	if (kind == REPORT_ARRIVE)
		belief.vehicles[0].load_kbytes = 0;
	world_apply(&belief, &report);
}

START_TEST(at_first_a_node_is_taken_to_fill_in_its_revisit_period)
{
	scenario = cruise_line(1, 1);
	scenario->places[NODE].revisit_h = 18;
	believe(false, 0);
	ck_assert_double_eq(rate(), 9);
	read_buffer(2, 3, 0);
	ck_assert_double_eq_tol(rate(), 1.5, 1e-12);
	ck_assert_double_eq_tol(present_full_h(&belief, NODE), 108, 1e-9);
}
END_TEST

START_TEST(learning_can_be_turned_off)
{
	scenario = cruise_line(1, 1);
	scenario->sea.learn_rates = false;
	scenario->sea.assumed_rate_bps = 20;
	believe(false, 0);
	read_buffer(10, 3, 0);
	ck_assert_double_eq(rate(), 9);
	ck_assert_double_eq(belief.places[NODE].level_kbytes, 3);
}
END_TEST

START_TEST(a_stated_rate_stands_until_it_is_contradicted)
{
	believe(true, 5);
	read_buffer(10, 47, 0);
	ck_assert_double_eq(rate(), 4.5);
	read_buffer(15, 47 + 60, 0);
	ck_assert_double_eq_tol(rate(), 12, 1e-9);
}
END_TEST

START_TEST(noise_averages_out)
{
	struct random random = {(uint64_t)_i};

	believe(false, 5);
	for (int hour = 6; hour <= 240; hour += 6) {
		const double kbytes = 3 * ((hour - 1) % 24 + 1) * random_between(&random, 0.95, 1.05);

		if (hour % 24 == 0)
			visit(REPORT_ARRIVE, hour, kbytes);
		else
			read_buffer(hour, kbytes, hour / 24);
		ck_assert_double_eq_tol(rate(), 3, hour < 100 ? 0.16 : 0.12);
	}
}
END_TEST

START_TEST(a_full_buffer_never_lowers_the_rate)
{
	believe(true, 5);
	read_buffer(100, 158, 0);
	visit(REPORT_ARRIVE, 200, 162);
	ck_assert_double_eq(rate(), 4.5);
}
END_TEST

START_TEST(a_buffer_that_is_full_too_soon_puts_the_rate_above_the_bound)
{
	believe(false, 5);
	visit(REPORT_ARRIVE, 9, 162);
	ck_assert_double_gt(rate(), 18);
}
END_TEST

START_TEST(bursts_go_into_the_mean)
{
	struct random random = {7};
	double level_kbytes = 0, made_kbytes = 0, rate_sum = 0;

	believe(false, 0);
	for (int step = 1; step <= 400; step++) {
		const double kbytes = 6 * 2 + (random_below(&random, 4) == 0 ? 30 : 0);

		level_kbytes += kbytes;
		made_kbytes += kbytes;
		if (step % 3 == 0) {
			visit(REPORT_ARRIVE, 6 * step, level_kbytes);
			level_kbytes = 0;
		} else {
			read_buffer(6 * step, level_kbytes, step / 3);
		}
		rate_sum += rate();
	}
	ck_assert_double_gt(rate_sum / 400, 0.95 * made_kbytes / 2400);
	ck_assert_double_lt(rate_sum / 400, 1.35 * made_kbytes / 2400);
}
END_TEST

START_TEST(a_visit_that_was_not_heard_of_teaches_nothing_and_is_not_taken_twice)
{
	believe(false, 0);
	read_buffer(10, 30, 0);
	read_buffer(30, 45, 1);
	ck_assert_double_eq_tol(rate(), 3, 1e-9);
	visit(REPORT_ARRIVE, 15, 45);
	ck_assert_double_eq_tol(rate(), 3, 1e-9);
	ck_assert_double_eq_tol(belief.places[NODE].level_kbytes, 45, 1e-9);
	ck_assert_double_eq_tol(belief.places[NODE].generated_kbytes, 90, 1e-9);
}
END_TEST

START_TEST(a_collection_reported_after_the_arrival_counts_once)
{
	believe(false, 0);
	visit(REPORT_ARRIVE, 20, NAN);
	ck_assert_double_eq(rate(), 4.5);
	visit(REPORT_COLLECT, 20, 40);
	visit(REPORT_COLLECT, 20.5, 40);
	ck_assert_double_eq_tol(rate(), 2, 1e-9);
	ck_assert_double_eq_tol(belief.vehicles[0].load_kbytes, 40, 1e-9);
	ck_assert_double_eq_tol(belief.places[NODE].generated_kbytes, 40, 1e-9);
}
END_TEST

START_TEST(a_reading_takes_back_a_loss_that_was_only_estimated)
{
	believe(true, 0);
	read_buffer(100, 50, 0);
	ck_assert_double_eq(belief.places[NODE].lost_kbytes, 0);
	ck_assert_double_eq_tol(belief.places[NODE].generated_kbytes, 50, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, NULL, teardown);
	tcase_add_test(tests, at_first_a_node_is_taken_to_fill_in_its_revisit_period);
	tcase_add_test(tests, learning_can_be_turned_off);
	tcase_add_test(tests, a_stated_rate_stands_until_it_is_contradicted);
	tcase_add_loop_test(tests, noise_averages_out, 0, 10);
	tcase_add_test(tests, a_full_buffer_never_lowers_the_rate);
	tcase_add_test(tests, a_buffer_that_is_full_too_soon_puts_the_rate_above_the_bound);
	tcase_add_test(tests, bursts_go_into_the_mean);
	tcase_add_test(tests, a_visit_that_was_not_heard_of_teaches_nothing_and_is_not_taken_twice);
	tcase_add_test(tests, a_collection_reported_after_the_arrival_counts_once);
	tcase_add_test(tests, a_reading_takes_back_a_loss_that_was_only_estimated);
}
