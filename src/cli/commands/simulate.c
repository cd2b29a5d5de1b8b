#include "shoal/cli/outcome.h"
#include "shoal/cli/planning.h"

#include <math.h>

#define DEFAULT_HOURS 312

static const struct flag flags[] = {
    FLAG("hours", FLAG_HOURS, "T", "end at this mission time (default: 312)",
         .most = LONGEST_MISSION_H),
    FLAG("epochs", FLAG_INTEGER, "K", "end just before epoch K is decided", .most = 1e9),
    FLAG("journal", FLAG_FILE, "FILE", "keep a journal in this new file"),
    FLAG("json", FLAG_SWITCH, NULL, "print the totals as JSON"),
    {0},
};

static enum exit_status run(const struct arguments *arguments)
{
	const bool by_epochs = arguments_has(arguments, "epochs");
	struct summary summary;
	struct error error;

	if (by_epochs && arguments_has(arguments, "hours"))
		return cli_usage(arguments, "give --hours or --epochs, not both");
	struct scenario *scenario = planning_scenario(arguments, arguments->operands[0], &error);
	if (!scenario)
		return cli_fail(&error);

	struct watched_simulation watched = {
	    .simulation = {
	        .scenario = scenario,
	        .hours = by_epochs ? INFINITY : arguments_number(arguments, "hours", DEFAULT_HOURS),
	        .epochs = arguments_int(arguments, "epochs", -1),
	        .threads = planning_threads(arguments),
	        .journal = arguments_text(arguments, "journal", NULL),
	    }};
	outcome_watch(&watched);
	const bool flown = simulation_run(&watched.simulation, &summary, &error);
	scenario_free(scenario);
	if (!outcome_unwatch(&watched, &error) || !flown)
		return cli_fail(&error);

	if (arguments_has(arguments, "json"))
		outcome_print_json(outcome_to_json(&summary, NULL));
	else
		outcome_print_totals(&summary, NULL);
	return EXIT_DONE;
}

const struct command command_simulate = {
    .name = "simulate",
    .group = GROUP_PLAN,
    .operands = "SCENARIO",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Fly a mission in auto mode, with no console, as fast as it goes",
    .flags = {flags, planning_flags},
    .run = run,
};
