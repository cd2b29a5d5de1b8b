#include "shoal/mission/resume.h"
#include "shoal/cli/consoles.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/starting.h"

static const struct flag flags[] = {
    FLAG("salvage", FLAG_SWITCH, NULL,
         "go on from before a damaged record, and move the rest to a file beside the journal"),
    {0},
};

static enum exit_status run(const struct arguments *arguments)
{
	const char *journal = arguments->operands[0];
	const enum exit_status status = starting_check(arguments, starting_opens_console(arguments));
	struct resumption resumption = {.salvage = arguments_has(arguments, "salvage")};
	struct mission mission;
	struct error error;
	bool started;

	if (status != EXIT_DONE)
		return status;
	const bool prepared = mission_resume(&mission, journal, &resumption, &error) &&
	                      starting_record_flags(arguments, &mission, &error);
	mission_close(&mission);
	if (resumption.warning.message[0])
		cli_warn(&resumption.warning);
	return prepared ? starting_go(arguments, journal, &started) : cli_fail(&error);
}

const struct command command_resume = {
    .name = "resume",
    .group = GROUP_FLY,
    .operands = "JOURNAL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Continue a mission that was stopped or crashed",
    .flags = {flags, starting_flags, planning_flags, console_flags},
    .run = run,
};
