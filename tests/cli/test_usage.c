#include "shoal/base/memory.h"
#include "shoal/cli/command.h"
#include "support/running.h"

#include <unistd.h>

START_TEST(every_command_has_help)
{
	EXPECT_SHOAL(0, "shoal 1.", "--version");
	for (const struct command *const *command = commands; *command; command++)
		EXPECT_SHOAL(0, (*command)->summary, (*command)->name, "--help");
}
END_TEST

START_TEST(wrong_usage_is_status_2_and_names_the_cause)
{
	EXPECT_SHOAL(2, "did you mean \"simulate\"", "simulat");
	EXPECT_SHOAL(2, "needs SCENARIO", "simulate");
	EXPECT_SHOAL(2, "one word too many", "simulate", "a", "b");
	EXPECT_SHOAL(2, "did you mean --policy", "simulate", "a", "--polcy=greedy");
	EXPECT_SHOAL(2, "use fleet, rollout, greedy or savings", "simulate", "a", "--policy=best");
	EXPECT_SHOAL(2, "a whole number from 0", "simulate", "a", "--epochs=1.5");
	EXPECT_SHOAL(2, "--hours needs a value", "simulate", "a", "--hours");
	EXPECT_SHOAL(2, "not both", "simulate", "a", "--hours=1", "--epochs=1");
	EXPECT_SHOAL(2, "or max", "run", "--speed=0");
}
END_TEST

START_TEST(a_failure_is_status_1_and_names_the_file)
{
	EXPECT_SHOAL(1, "shoal: no\\x1bsuch.cfg: No such file", "simulate", "no\033such.cfg");
	EXPECT_SHOAL(1, "etc/demo.cfg:1: this is not a Shoal journal", "verify", "etc/demo.cfg");
	EXPECT_SHOAL(1, "not a regular file", "verify", "etc");
}
END_TEST

START_TEST(a_run_that_cannot_start_leaves_nothing_behind)
{
	const struct path journal = scratch_path("mission.jsonl");

	EXPECT_SHOAL(1, "simulate", "run", "--journal", journal.text);
	EXPECT_SHOAL(1, "notify command", "run", "--detach", "--journal", journal.text,
	             "--notify=./none");
	EXPECT_SHOAL(1, "no group", "run", "--detach", "--journal", journal.text, "--group=no such");
	ck_assert_int_ne(access(journal.text, F_OK), 0);
}
END_TEST

START_TEST(simulate_ends_where_it_is_told_to)
{
	struct outcome outcome = RUN_SHOAL("simulate", "etc/paper-1.cfg", "--epochs=119", "--json");
	json_t *totals = json_loads(outcome.out.bytes, 0, NULL);
	double duration_h, kbytes, late_h, ms;
	int epochs, stranded;
	const char *policy;

	ck_assert_int_eq(json_unpack(totals, "{ss si sf sf sf sf sf sf si sf sf}", "policy", &policy,
	                             "epochs", &epochs, "duration_h", &duration_h, "generated_kbytes",
	                             &kbytes, "collected_kbytes", &kbytes, "delivered_kbytes", &kbytes,
	                             "lost_kbytes", &kbytes, "late_node_h", &late_h, "stranded",
	                             &stranded, "decision_ms_mean", &ms, "decision_ms_max", &ms),
	                 0);
	ck_assert_str_eq(policy, "rollout");
	ck_assert_int_eq(epochs, 119);
	ck_assert_double_eq_tol(duration_h, 101.657627464, 1e-8); /* epoch 119 of the reference */
	json_decref(totals);
	outcome_free(&outcome);

	EXPECT_SHOAL(0, "\"duration_h\": 36.0,", "simulate", "etc/paper-1.cfg", "--policy=greedy",
	             "--hours=1d12h", "--json");
}
END_TEST

START_TEST(a_foreground_mission_runs_to_its_end_time)
{
	const struct path journal = scratch_path("mission.jsonl");

	EXPECT_SHOAL(0, "mission.jsonl", "run", "--foreground", "--journal", journal.text,
	             "--mode=auto", "--speed=max", "--policy=greedy", "--hours=5");
	expect_run(0, "",
	           (const char *const[]){"sh", "-c",
	                                 "\"$0\" resume \"$1\" --foreground --hours 6 <&- >&-",
	                                 shoal_binary(), journal.text, NULL});
	EXPECT_SHOAL(0, "up to day 1 06:00", "verify", journal.text);
}
END_TEST

static const struct {
	const char *typed, *offered;
} completions[] = {
    {"sim", "simulate\n"},
    {"run --mo", "--mode\n"},
    {"run --mode = t", "timed\n"},
    {"run x.cfg --policy ''", "fleet rollout greedy savings\n"},
    {"ctl --take x.jsonl ov", "override\n"},
    {"ctl x.jsonl mode ''", "manual timed auto\n"},
};

START_TEST(bash_completes_commands_flags_and_values)
{
	char script[512];

	STRING_FORMAT(script,
	              ". contrib/completion/shoal.bash; COMP_WORDS=(\"$0\" %s); "
	              "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _shoal; echo \"${COMPREPLY[*]}\"",
	              completions[_i].typed);

	struct outcome outcome = RUN("bash", "-c", script, shoal_binary());
	ck_assert_str_eq(outcome.out.bytes, completions[_i].offered);
	outcome_free(&outcome);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_test(tests, every_command_has_help);
	tcase_add_test(tests, wrong_usage_is_status_2_and_names_the_cause);
	tcase_add_test(tests, a_failure_is_status_1_and_names_the_file);
	tcase_add_test(tests, a_run_that_cannot_start_leaves_nothing_behind);
	tcase_add_test(tests, simulate_ends_where_it_is_told_to);
	tcase_add_test(tests, a_foreground_mission_runs_to_its_end_time);
	tcase_add_loop_test(tests, bash_completes_commands_flags_and_values, 0, COUNT_OF(completions));
}
