#include "shoal/cli/planning.h"

#include "shoal/base/system.h"
#include "shoal/scenario/file.h"

const struct flag planning_flags[] = {
    FLAG("policy", FLAG_WORD, "NAME", "how to plan", .words = policy_names),
    FLAG("horizon", FLAG_INTEGER, "H", "epochs that rollout looks ahead", .most = 10000),
    FLAG("discount", FLAG_NUMBER, "GAMMA", "rollout's discount for each epoch", .most = 1),
    FLAG("loss-weight", FLAG_NUMBER, "LAMBDA", "the paper's weight on a bit lost", .most = 1e12),
    FLAG("revisit-weight", FLAG_NUMBER, "THETA", "the paper's weight on an hour overdue",
         .most = 1e15),
    FLAG("effort", FLAG_INTEGER, "N", "fleet's iterations for each decision; 0 lets it choose",
         .most = 1e8),
    THREADS_FLAG,
    FLAG("seed", FLAG_INTEGER, "N", "seed of the sea and of the search", .most = 0x1p53 - 1),
    {0},
};

void planning_apply_flags(const struct arguments *arguments, struct planner_settings *settings)
{
	settings->policy = (enum policy)arguments_int(arguments, "policy", (int)settings->policy);
	settings->horizon = arguments_int(arguments, "horizon", settings->horizon);
	settings->discount = arguments_number(arguments, "discount", settings->discount);
	settings->loss_weight = arguments_number(arguments, "loss-weight", settings->loss_weight);
	settings->revisit_weight =
	    arguments_number(arguments, "revisit-weight", settings->revisit_weight);
	settings->effort = arguments_int(arguments, "effort", settings->effort);
}

int planning_threads(const struct arguments *arguments)
{
	return arguments_int(arguments, "threads", core_count());
}

struct scenario *planning_scenario(const struct arguments *arguments, const char *path,
                                   struct error *error)
{
	struct scenario *scenario = path ? scenario_read_file(path, error) : scenario_demo();

	if (!scenario)
		return NULL;
	planning_apply_flags(arguments, &scenario->planner);
	if (arguments_has(arguments, "seed"))
		scenario->sea.seed = (long long)arguments_number(arguments, "seed", 0);
	return scenario;
}
