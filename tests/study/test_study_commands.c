/* `compare` and `sweep` as users run them, with the recipes in contrib/. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "support/process.h"
#include "support/scratch.h"
#include "support/suite.h"

#include <jansson.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRID "--policy", "greedy,savings", "--vehicles", "1, 3", "--seeds", "2", "--hours", "2d"

/* Listed commands must carry this through a shell and GNU parallel. */
#define AWKWARD_NAME "it's {} a \"$(site)\"; `x` *.cfg"

static struct path noisy_scenario(const char *name)
{
	struct text text = {0};
	struct error error;

	ck_assert_ok(read_file("etc/paper-1.cfg", 1 << 20, &text, &error), error);
	text_add_string(&text, "sea = { travel_noise_pct = 15; };\n");
	const struct path path = scratch_write(name, text.bytes);
	text_free(&text);
	return path;
}

/* Each of these takes over its outcome. */
static void expect_status(struct outcome outcome, int status, const char *message)
{
	ck_assert_msg(outcome.status == status, "status %d: %.2000s", outcome.status,
	              outcome.err.bytes);
	ck_assert_str_has(outcome.err.bytes, message);
	outcome_free(&outcome);
}

static void expect_output(struct outcome outcome, const struct outcome *wanted)
{
	ck_assert_msg(outcome.status == 0 && wanted->status == 0, "%.2000s", outcome.err.bytes);
	ck_assert_msg(strcmp(outcome.out.bytes, wanted->out.bytes) == 0, "%.2000s", outcome.out.bytes);
	outcome_free(&outcome);
}

static json_t *json_of(struct outcome outcome)
{
	json_t *json = json_loads(outcome.out.bytes, 0, NULL);

	ck_assert_msg(outcome.status == 0 && json, "%.2000s", outcome.err.bytes);
	outcome_free(&outcome);
	return json;
}

static double figure(const json_t *json, int row, const char *key)
{
	const json_t *value =
	    json_object_get(json_is_array(json) ? json_array_get(json, row) : json, key);

	ck_assert_msg(json_is_number(value), "no number for %s", key);
	return json_number_value(value);
}

START_TEST(compare_agrees_with_simulate)
{
	static const char *const policies[] = {"fleet", "rollout", "greedy", "savings"};
	static const char *const keys[] = {"epochs",           "duration_h",  "generated_kbytes",
	                                   "collected_kbytes", "lost_kbytes", "late_node_h"};
	const struct path site = noisy_scenario("site.cfg");
	json_t *rows = json_of(RUN_SHOAL("compare", site.text, "--epochs", "60", "--effort", "50",
	                                 "--horizon", "5", "--seed", "7", "--json"));

	for (int i = 0; i < COUNT_OF(policies); i++) {
		json_t *alone =
		    json_of(RUN_SHOAL("simulate", site.text, "--epochs", "60", "--effort", "50",
		                      "--horizon", "5", "--seed", "7", "--json", "--policy", policies[i]));

		for (int k = 0; k < COUNT_OF(keys); k++)
			ck_assert_double_eq_tol(figure(rows, i, keys[k]), figure(alone, 0, keys[k]), 1e-3);
		ck_assert_double_eq_tol(figure(rows, i, "ceiling_kbytes_per_h"), 124.2, 1e-6);
		ck_assert_double_gt(figure(rows, i, "epoch_gap_median_h"), 0);
		ck_assert_double_gt(figure(rows, i, "decision_ms_sd"), 0);
		json_decref(alone);
	}
	json_decref(rows);
}
END_TEST

START_TEST(the_papers_headline_rows_reproduce)
{
	static const struct {
		const char *policy, *horizon, *discount, *loss_weight;
		double collected, lost;
	} rows[] = {
	    {"rollout", "50", "0.7675", "17", 115.44, 5.74},
	    {"rollout", "10", "0.99", "6", 116.13, 6.90},
	    {"greedy", "0", "0.99", "0.575", 101.18, 22.42},
	    {"savings", "0", "0", "0", 0, 0},
	};
	json_t *ours =
	    json_of(RUN("build/shoal", "compare", "etc/paper-1.cfg", "etc/paper-2.cfg",
	                "etc/paper-3.cfg", "etc/paper-4.cfg", "etc/paper-5.cfg", "--epochs", "400",
	                "--json", "--policy", rows[_i].policy, "--horizon", rows[_i].horizon,
	                "--discount", rows[_i].discount, "--loss-weight", rows[_i].loss_weight));
	const double lost = figure(ours, 0, "lost_kbytes_per_h");

	ck_assert_double_eq(figure(ours, 0, "runs"), 5);
	if (rows[_i].lost > 0) {
		ck_assert_double_eq_tol(figure(ours, 0, "collected_kbytes_per_h") / rows[_i].collected, 1,
		                        0.05);
		ck_assert_double_eq_tol(lost / rows[_i].lost, 1, 0.35);
	} else {
		ck_assert_double_le(lost, 16);
	}
	json_decref(ours);
}
END_TEST

START_TEST(it_finds_the_smallest_fleet)
{
	json_t *rows =
	    json_of(RUN_SHOAL("sweep", "etc/paper-1.cfg", "--policy", "savings", "--vehicles", "5,2..4",
	                      "--hours", "100", "--loss-under", "1", "--json"));
	struct outcome table = RUN_SHOAL("sweep", "etc/paper-1.cfg", "--policy", "savings",
	                                 "--vehicles", "1", "--hours", "100", "--loss-under", "1");

	ck_assert_double_eq(figure(rows, 0, "smallest_fleet"), 4);
	ck_assert(figure(rows, 1, "lost_pct") > 1 && figure(rows, 2, "lost_pct") < 1);
	ck_assert_str_has(table.out.bytes, "savings: none of those tried");
	outcome_free(&table);
	json_decref(rows);
}
END_TEST

START_TEST(a_flag_given_twice_adds_to_its_list)
{
	static const char script[] =
	    "\"$0\" sweep etc/paper-1.cfg --hours=9 --docks=1, --docks=2 --list | sh | "
	    "\"$0\" sweep --merge /dev/stdin --csv";
	struct outcome once =
	    RUN_SHOAL("sweep", "etc/paper-1.cfg", "--hours=9", "--docks=1,2", "--csv");

	expect_output(
	    RUN_SHOAL("sweep", "etc/paper-1.cfg", "--hours=9", "--docks=1", "--docks=2", "--csv"),
	    &once);
	expect_output(RUN("sh", "-c", script, shoal_binary()), &once);
	outcome_free(&once);
}
END_TEST

START_TEST(a_setting_that_no_policy_heeds_brings_a_warning)
{
	struct outcome heeded = RUN_SHOAL("sweep", "etc/paper-1.cfg", "--hours=0", "--horizon=1,2");

	ck_assert_int_eq(heeded.err.length, 0);
	expect_status(RUN_SHOAL("sweep", "etc/demo.cfg", "--hours=0", "--horizon=1,2"), 0,
	              "--horizon changes nothing under the policies flown; try --policy rollout");
	expect_status(
	    RUN_SHOAL("compare", "etc/demo.cfg", "--hours=0", "--policy=greedy", "--effort=1,2"), 0,
	    "try --policy fleet");
	outcome_free(&heeded);
}
END_TEST

START_TEST(the_outputs_name_chooses_the_format)
{
	const struct path file = scratch_path("out.CSV");
	struct outcome csv = RUN_SHOAL("sweep", "etc/demo.cfg", "--hours=0", "--format=csv");

	expect_status(RUN_SHOAL("sweep", "etc/demo.cfg", "--hours=0", "-o", file.text), 0, "");
	expect_output(RUN("cat", file.text), &csv);
	expect_status(RUN_SHOAL("sweep", "etc/demo.cfg", "--format=csv", "--json"), 2, "only one of");
	outcome_free(&csv);
}
END_TEST

START_TEST(a_file_of_the_wrong_kind_is_named_for_what_it_is)
{
	const struct path journal = scratch_path("journal"), results = scratch_path("results"),
	                  means = scratch_path("means.json");

	expect_status(RUN_SHOAL("simulate", "etc/demo.cfg", "--hours=0", "--journal", journal.text), 0,
	              "");
	expect_status(RUN_SHOAL("sweep", "etc/demo.cfg", "--hours=0", "--results", results.text, "-o",
	                        means.text),
	              0, "");
	expect_status(RUN_SHOAL("compare", journal.text), 2, "is a journal");
	expect_status(RUN_SHOAL("export", results.text, "--format=nodes"), 2, "sweep --merge");
	expect_status(RUN_SHOAL("report", means.text), 1, "sweep --results FILE");
}
END_TEST

START_TEST(gnu_parallel_gives_the_local_result)
{
	const struct path site = noisy_scenario(AWKWARD_NAME), results = scratch_path("results");
	struct outcome local = RUN_SHOAL("sweep", site.text, GRID, "--format", "csv");

	setenv("SHOAL", shoal_binary(), 1);
	expect_output(
	    RUN("contrib/cluster/parallel.sh", results.text, site.text, GRID, "--format", "csv"),
	    &local);
	expect_output(RUN_SHOAL("sweep", "--merge", results.text, "--format", "csv"), &local);

	/* The recipe would fly what was missing, so also see that parallel leaves nothing for it. */
	expect_status(RUN_SHOAL("sweep", site.text, GRID, "--list", "-o", scratch_path("cases").text),
	              0, "");
	expect_output(RUN("sh", "-c",
	                  "parallel --shuf <\"$1\" | \"$0\" sweep --merge /dev/stdin --format csv",
	                  shoal_binary(), scratch_path("cases").text),
	              &local);
	outcome_free(&local);
}
END_TEST

START_TEST(the_tasks_of_an_array_give_the_local_result)
{
	const struct path site = noisy_scenario(AWKWARD_NAME), cases = scratch_path("cases");
	const struct path parts[] = {scratch_path("0-1.jsonl"), scratch_path("0-2.jsonl")};
	const struct path all = scratch_path("all");
	struct outcome local =
	    RUN_SHOAL("sweep", site.text, GRID, "--runs", "--json", "--threads", "3");

	expect_status(RUN_SHOAL("sweep", site.text, GRID, "--list", "-o", cases.text), 0, "");
	unsetenv("SLURM_ARRAY_JOB_ID");
	for (int task = 0; task < 2; task++) {
		setenv("SLURM_ARRAY_TASK_ID", task ? "2" : "1", 1);
		expect_status(
		    RUN("contrib/cluster/slurm-array.sh", cases.text, scratch_path(".").text, "5"), 0, "");
	}
	expect_status(RUN_SHOAL("sweep", "--merge", parts[0].text, "--results", all.text), 1,
	              "lack 3 of 8 cases (6,7,8)");
	expect_output(
	    RUN_SHOAL("sweep", "--merge", parts[1].text, "--results", all.text, "--runs", "--json"),
	    &local);
	outcome_free(&local);
}
END_TEST

static bool has_a_line(const char *path)
{
	struct text text = {0};
	struct error error;
	const bool has = read_file(path, 1 << 20, &text, &error) && strchr(text_string(&text), '\n');

	text_free(&text);
	return has;
}

START_TEST(a_killed_sweep_resumes)
{
	const struct path site = noisy_scenario("site.cfg"), results = scratch_path("results");
	struct outcome unbroken = RUN_SHOAL("sweep", site.text, GRID, "--json");
	const pid_t child = fork();

	if (child == 0) {
		execl(shoal_binary(), "shoal", "sweep", site.text, GRID, "--threads", "1", "--results",
		      results.text, "-o", "/dev/null", (char *)NULL);
		_exit(127);
	}
	WAIT_UNTIL(has_a_line(results.text));
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	expect_status(RUN("sh", "-c", "printf '{\"shoal_sweep\":1,\"fing' >>\"$0\"", results.text), 0,
	              "");

	expect_output(RUN_SHOAL("sweep", site.text, GRID, "--json", "--results", results.text),
	              &unbroken);
	struct outcome lines = RUN("jq", "-s", "length", results.text);
	ck_assert_str_eq(lines.out.bytes, "8\n");
	outcome_free(&lines);
	outcome_free(&unbroken);
}
END_TEST

START_TEST(results_are_never_mixed_or_replaced)
{
	const struct path site = noisy_scenario("site.cfg"), moved = noisy_scenario("moved.cfg");
	const struct path results = scratch_path("results");
	const char *const path = results.text;

	expect_status(RUN_SHOAL("sweep", site.text, "--epochs", "5", "--results", path), 0, "");
	struct outcome before = RUN("cat", path, site.text);
	expect_status(RUN_SHOAL("sweep", moved.text, "--epochs", "5", "--results", path), 0,
	              "1 of the 1");
	expect_status(RUN_SHOAL("sweep", "etc/paper-1.cfg", "--epochs", "5", "--results", path), 1,
	              "results:1: this result is of another scenario");
	expect_status(RUN_SHOAL("sweep", site.text, "--epochs", "6", "--results", path), 1,
	              "another grid");
	expect_status(RUN_SHOAL("sweep", site.text, "--epochs", "5", "--docks", "1", "--results", path),
	              1, "another grid");
	expect_status(RUN_SHOAL("sweep", site.text, "--results", site.text), 1, "not a result");
	expect_status(RUN_SHOAL("sweep", site.text, "-o", path), 1, "is not replaced");
	expect_status(
	    RUN("flock", path, shoal_binary(), "sweep", site.text, "--epochs", "5", "--results", path),
	    1, "another sweep is writing");
	expect_output(RUN("cat", path, site.text), &before);
	outcome_free(&before);
}
END_TEST

START_TEST(what_is_past_a_limit_is_refused_at_once)
{
	static const struct {
		const char *words;
		int status;
		const char *message;
	} cases[] = {
	    {"etc/paper-1.cfg --seed 1..9e15", 2, "limit of 100000"},
	    {"etc/paper-1.cfg --seeds 100000 --vehicles 1..1000 --horizon 1..10000", 2,
	     "limit of 100000"},
	    {"etc/paper-1.cfg --vehicles 1001", 2, "from 1 to 1000"},
	    {"$(yes etc/paper-1.cfg | head -n 1001)", 2, "limit of 1000"},
	    {"etc/paper-1.cfg --seeds 4 --case 5", 2, "from 1 to 4"},
	    {"etc/paper-1.cfg --loss-under 1", 2, "--vehicles"},
	    {"--merge /dev/zero", 1, "limit of 8192 bytes"},
	    {"--merge /dev/null", 1, "no result"},
	};

	for (int i = 0; i < COUNT_OF(cases); i++) {
		char script[256];

		STRING_FORMAT(script, "ulimit -v 300000; ulimit -t 5; exec build/shoal sweep %s",
		              cases[i].words);
		expect_status(RUN("sh", "-c", script), cases[i].status, cases[i].message);
	}
	expect_status(RUN_SHOAL("sweep", noisy_scenario("two\nlines").text, "--list"), 1,
	              "control character");
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, compare_agrees_with_simulate);
	tcase_add_loop_test(tests, the_papers_headline_rows_reproduce, 0, 4);
	tcase_add_test(tests, it_finds_the_smallest_fleet);
	tcase_add_test(tests, a_flag_given_twice_adds_to_its_list);
	tcase_add_test(tests, a_setting_that_no_policy_heeds_brings_a_warning);
	tcase_add_test(tests, the_outputs_name_chooses_the_format);
	tcase_add_test(tests, a_file_of_the_wrong_kind_is_named_for_what_it_is);
	tcase_add_test(tests, gnu_parallel_gives_the_local_result);
	tcase_add_test(tests, the_tasks_of_an_array_give_the_local_result);
	tcase_add_test(tests, a_killed_sweep_resumes);
	tcase_add_test(tests, results_are_never_mixed_or_replaced);
	tcase_add_test(tests, what_is_past_a_limit_is_refused_at_once);
}
