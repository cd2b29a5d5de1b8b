#include "shoal/cli/consoles.h"

static const struct flag flags[] = {
    FLAG("at", FLAG_TEXT, "TIME",
         "where to begin: 36h, \"day 4 03:12\", a UTC time, or e137 for an epoch"),
    {0},
};

static enum exit_status run(const struct arguments *arguments)
{
	return consoles_replay(arguments, arguments->operands[0],
	                       arguments_text(arguments, "at", NULL));
}

const struct command command_replay = {
    .name = "replay",
    .group = GROUP_REVIEW,
    .operands = "JOURNAL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Open the console on a recording",
    .flags = {flags, console_flags},
    .run = run,
};
