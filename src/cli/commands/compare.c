#include "shoal/base/memory.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/study/grid_flags.h"
#include "shoal/cli/study/tables.h"

static bool fly_and_show(const struct arguments *arguments, const struct grid *grid, FILE *stream,
                         struct error *error)
{
	struct results results = grid_results(grid);
	const struct sweep sweep = {
	    .grid = grid, .results = &results, .threads = planning_threads(arguments)};
	const bool flown = grid_fly(&sweep, "compare", error);
	struct aggregate aggregate = aggregate_results(&results);
	struct showing showing = showing_from_flags(arguments, stream);

	showing.timings = true;
	if (flown && showing.format == TABLE_ALIGNED)
		show_side_by_side(stream, &aggregate);
	else if (flown)
		show_points(&showing, &aggregate);
	aggregate_free(&aggregate);
	results_free(&results);
	return flown;
}

static enum exit_status compare(const struct arguments *arguments, FILE *stream)
{
	struct grid grid = {0};
	struct values *policies = &grid.axes[AXIS_POLICY];
	struct error error;

	for (int policy = 0; policy_names[policy]; policy++)
		APPEND(policies->items, policies->count, policy);

	enum exit_status status = grid_flags_read(arguments, &grid);
	if (status == EXIT_DONE && !fly_and_show(arguments, &grid, stream, &error))
		status = cli_fail(&error);
	grid_free(&grid);
	return status;
}

static enum exit_status run(const struct arguments *arguments)
{
	return showing_run(arguments, compare);
}

const struct command command_compare = {
    .name = "compare",
    .group = GROUP_PLAN,
    .operands = "SCENARIO...",
    .least_operands = 1,
    .most_operands = ANY_OPERANDS,
    .summary = "Fly each policy on a scenario, and show them side by side",
    .flags = {grid_flags, showing_flags},
    .print_details = grid_flags_print_details,
    .run = run,
};
