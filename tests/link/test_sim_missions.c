/* Whole missions in a rough sea, flown by the real policies. */

#include "shoal/base/text.h"
#include "shoal/mission/simulation.h"
#include "shoal/scenario/file.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <math.h>

static const char rough[] =
    "acoustic = { range_km = 15; bitrate_bps = 80; loss_pct = 10; };\n"
    "sea = { travel_noise_pct = 15; energy_noise_pct = 10; reading_noise_pct = 5;\n"
    "        rates_known = false; };\n"
    "events = ( { at_h = 20; node = \"n13\"; rate_bps = 25; },\n"
    "           { at_h = 40; outage_h = 12; }, { at_h = 45; fail = \"auv2\"; },\n"
    "           { at_h = 60; fail = \"n7\"; }, { at_h = 70; restore = \"auv2\"; } );\n";

static struct path rough_paper(int layout)
{
	char source[32];

	STRING_FORMAT(source, "etc/paper-%d.cfg", layout);
	struct outcome calm = RUN("cat", source);
	text_add_string(&calm.out, rough);
	const struct path path = scratch_write("rough.cfg", calm.out.bytes);
	outcome_free(&calm);
	return path;
}

static struct summary fly(const struct scenario *scenario)
{
	struct simulation simulation = {scenario, .hours = 120, .epochs = -1, .threads = 1};
	struct summary summary;
	struct error error;

	ck_assert_ok(simulation_run(&simulation, &summary, &error), error);
	return summary;
}

static struct scenario *read_rough_paper(int layout, enum policy policy, int effort)
{
	struct error error;
	struct scenario *scenario = scenario_read_file(rough_paper(layout).text, &error);

	ck_assert_ok(scenario, error);
	scenario->planner.policy = policy;
	scenario->planner.effort = effort;
	scenario->planner.horizon = 10;
	scenario->sea.seed = layout;
	return scenario;
}

START_TEST(no_policy_strands_a_vehicle_and_each_meets_the_same_data)
{
	double generated_kbytes = NAN;

	for (enum policy policy = POLICY_FLEET; policy <= POLICY_SAVINGS; policy++) {
		struct scenario *scenario = read_rough_paper(_i, policy, 10);
		const struct totals totals = fly(scenario).totals;

		ck_assert_int_eq(totals.stranded, 0);
		ck_assert_double_gt(totals.delivered_kbytes, totals.generated_kbytes / 3);
		if (policy > POLICY_FLEET)
			ck_assert_double_eq_tol(totals.generated_kbytes, generated_kbytes, 1e-6);
		generated_kbytes = totals.generated_kbytes;
		scenario_free(scenario);
	}
}
END_TEST

START_TEST(learning_the_rates_saves_data)
{
	struct scenario *scenario = read_rough_paper(1, POLICY_FLEET, 100);
	const struct totals learning = fly(scenario).totals;

	scenario->sea.learn_rates = false;
	ck_assert_double_lt(learning.lost_kbytes, 0.05 * learning.generated_kbytes);
	ck_assert_double_lt(learning.lost_kbytes, fly(scenario).totals.lost_kbytes / 2);
	scenario_free(scenario);
}
END_TEST

START_TEST(its_journal_holds_all_that_the_decisions_rest_on)
{
	const struct path journal = scratch_path("rough.jsonl");
	struct outcome flown = RUN_SHOAL("simulate", rough_paper(2).text, "--hours", "90", "--horizon",
	                                 "5", "--journal", journal.text);
	struct outcome verified = RUN_SHOAL("verify", journal.text, "--recompute");

	ck_assert_msg(flown.status == 0, "%s", text_string(&flown.err));
	ck_assert_msg(verified.status == 0, "%s", text_string(&verified.err));
	outcome_free(&flown);
	outcome_free(&verified);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_loop_test(tests, no_policy_strands_a_vehicle_and_each_meets_the_same_data, 1, 6);
	tcase_add_test(tests, learning_the_rates_saves_data);
	tcase_add_test(tests, its_journal_holds_all_that_the_decisions_rest_on);
}
