#include "shoal/cli/study/grid_flags.h"

#include "shoal/base/memory.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/progress.h"
#include "shoal/cli/study/values.h"
#include "shoal/report/output.h"
#include "shoal/scenario/file.h"

#include <math.h>
#include <string.h>

#define DEFAULT_HOURS 312.0

enum {
	MAX_SCENARIOS = 1000,
};

/* The axes come first, in the order of enum axis. */
const struct flag grid_flags[] = {
    FLAG("policy", FLAG_TEXT, "LIST", "policies: fleet, rollout, greedy, savings"),
    FLAG("horizon", FLAG_TEXT, "LIST", "epochs that rollout looks ahead (H)"),
    FLAG("discount", FLAG_TEXT, "LIST", "rollout's discounts for each epoch (gamma)"),
    FLAG("loss-weight", FLAG_TEXT, "LIST", "weights on a bit lost (lambda)"),
    FLAG("revisit-weight", FLAG_TEXT, "LIST", "weights on an hour overdue (theta)"),
    FLAG("effort", FLAG_TEXT, "LIST", "fleet's iterations for each decision"),
    FLAG("vehicles", FLAG_TEXT, "LIST", "sizes of the fleet"),
    FLAG("docks", FLAG_TEXT, "LIST", "docks at each depot"),
    FLAG("seed", FLAG_TEXT, "LIST", "seeds to take the mean over"),
    FLAG("seeds", FLAG_TEXT, "N", "the same as --seed 1..N"),
    FLAG("hours", FLAG_HOURS, "T", "length of each run (default: 312)", .most = 1e7),
    FLAG("epochs", FLAG_INTEGER, "K", "end each run just before epoch K is decided", .most = 1e9),
    {0},
};

/* With the planning flags, these give the rules for one value of an axis. */
static const struct flag other_value_flags[] = {
    FLAG("vehicles", FLAG_INTEGER, NULL, NULL, .least = 1, .most = MAX_VEHICLES),
    FLAG("docks", FLAG_INTEGER, NULL, NULL, .least = 1, .most = MAX_DOCKS),
    FLAG("seeds", FLAG_INTEGER, NULL, NULL, .least = 1, .most = MAX_CASES),
    {0},
};

void grid_flags_print_details(void)
{
	puts("A LIST is values and ranges with commas between: 5,10,50 or 2..6 or\n"
	     "0.5..0.9:0.1. What no flag sets stays as the scenario has it. Figures are\n"
	     "means over the seeds and the scenarios.");
}

static const struct flag *value_flag(const char *name)
{
	const struct flag *flag = planning_flags;

	while (flag->name && strcmp(flag->name, name) != 0)
		flag++;
	if (flag->name)
		return flag;
	for (flag = other_value_flags; strcmp(flag->name, name) != 0;)
		flag++;
	return flag;
}

/* --seeds is a count, but a list there can mean only one thing. */
static bool read_seeds(const char *text, struct values *seeds, struct error *error)
{
	char range[32];
	double count;

	if (seeds->count > 0)
		return FAIL(error, "--seed and --seeds say the same thing; give one of them");
	if (!parse_number(text, &count))
		return values_parse(value_flag("seed"), text, seeds, error);
	if (!flag_parse(value_flag("seeds"), text, &count, error))
		return false;
	STRING_FORMAT(range, "1..%.0f", count);
	return values_parse(value_flag("seed"), range, seeds, error);
}

static bool read_axes(const struct arguments *arguments, struct grid *grid, struct error *error)
{
	const char *seeds = arguments_text(arguments, "seeds", NULL);

	for (int axis = 0; axis < AXIS_COUNT; axis++) {
		const char *name = grid_flags[axis].name;

		if (arguments_has(arguments, name) &&
		    !values_read(arguments, value_flag(name), &grid->axes[axis], error))
			return false;
	}
	return !seeds || read_seeds(seeds, &grid->axes[AXIS_SEED], error);
}

static enum exit_status read_scenarios(const struct arguments *arguments, struct grid *grid)
{
	struct error error;

	for (int i = 0; i < grid->scenario_count; i++) {
		const char *path = arguments->operands[i];

		if (results_recognise(path))
			return cli_usage(arguments,
			                 "%s holds a sweep's results, and is no scenario; "
			                 "'shoal sweep --merge' reads those",
			                 path);
		grid->scenarios[i] = scenario_read_file(path, &error);
		if (!grid->scenarios[i] && looks_like_journal(path))
			return cli_usage(arguments,
			                 "%s is a journal, and no scenario; "
			                 "'shoal report' sets journals side by side",
			                 path);
		if (!grid->scenarios[i])
			return cli_fail(&error);
	}
	return EXIT_DONE;
}

static void warn_of_idle_axes(const struct grid *grid)
{
	struct error warning;

	for (enum axis axis = 0; axis < AXIS_COUNT; axis++) {
		if (grid->axes[axis].count < 2 || grid_heeds(grid, axis))
			continue;
		error_set(&warning, "--%s changes nothing under the policies flown; try --policy %s",
		          grid_flags[axis].name,
		          policy_names[policy_heeds(POLICY_ROLLOUT, axis) ? POLICY_ROLLOUT : POLICY_FLEET]);
		cli_warn(&warning);
	}
}

enum exit_status grid_flags_read(const struct arguments *arguments, struct grid *grid)
{
	struct error error;

	if (!read_axes(arguments, grid, &error))
		return cli_usage(arguments, "%s", error.message);
	if (arguments_has(arguments, "hours") && arguments_has(arguments, "epochs"))
		return cli_usage(arguments, "give --hours or --epochs, not both");
	if (arguments->operand_count > MAX_SCENARIOS)
		return cli_usage(arguments, "%d scenarios are more than the limit of %d",
		                 arguments->operand_count, MAX_SCENARIOS);
	grid->epochs = arguments_int(arguments, "epochs", -1);
	grid->hours = arguments_number(arguments, "hours", grid->epochs < 0 ? DEFAULT_HOURS : INFINITY);
	grid->scenario_count = arguments->operand_count;
	grid->scenarios = NEW_ARRAY(struct scenario *, grid->scenario_count);
	if (grid_case_count(grid) > MAX_CASES)
		return cli_usage(arguments, "the grid has %.0f cases, more than the limit of %d; split it",
		                 grid_case_count(grid), MAX_CASES);

	const enum exit_status status = read_scenarios(arguments, grid);
	/* Once is enough, and not again from each command of a list. */
	if (status == EXIT_DONE && !arguments_has(arguments, "case"))
		warn_of_idle_axes(grid);
	return status;
}

struct watched_sweep {
	struct sweep sweep;
	struct progress progress;
};

static void show_advance(struct sweep *sweep, double share_done)
{
	progress_update(&((struct watched_sweep *)sweep)->progress, share_done);
}

bool grid_fly(const struct sweep *sweep, const char *label, struct error *error)
{
	struct watched_sweep watched = {*sweep, progress_start(label)};

	watched.sweep.advance = show_advance;
	const bool done = sweep_run(&watched.sweep, error);
	progress_finish(&watched.progress);
	return done;
}
