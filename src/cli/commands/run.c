#include "shoal/cli/consoles.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/starting.h"
#include "shoal/mission/registry.h"

#include <unistd.h>

static const struct flag flags[] = {
    FLAG("journal", FLAG_FILE, "FILE",
         "the new journal (default: in ~/.local/state/shoal/missions)"),
    {0},
};

static bool begin_journal(const struct arguments *arguments, struct text *journal,
                          struct error *error)
{
	struct scenario *scenario = planning_scenario(arguments, arguments->operands[0], error);
	struct mission mission = {0};

	text_add_string(journal, arguments_text(arguments, "journal", ""));
	const bool begun =
	    scenario && (journal->length > 0 || registry_new_journal(scenario->name, journal, error)) &&
	    mission_create(&mission, scenario, journal->bytes, error) &&
	    starting_record_flags(arguments, &mission, error);
	mission_close(&mission);
	scenario_free(scenario);
	return begun;
}

static enum exit_status run(const struct arguments *arguments)
{
	enum exit_status status = starting_check(arguments, starting_opens_console(arguments));
	struct text journal = {0};
	struct error error;
	bool started;

	if (status != EXIT_DONE)
		return status;
	if (begin_journal(arguments, &journal, &error)) {
		status = starting_go(arguments, journal.bytes, &started);
		/* It holds nothing but the scenario, and would stand in the way of a second try. */
		if (!started)
			unlink(journal.bytes);
	} else {
		status = cli_fail(&error);
	}
	text_free(&journal);
	return status;
}

const struct command command_run = {
    .name = "run",
    .group = GROUP_FLY,
    .operands = "[SCENARIO]",
    .most_operands = 1,
    .summary = "Start a mission and open the console; with no scenario, the demo",
    .flags = {flags, starting_flags, planning_flags, console_flags},
    .run = run,
};
