#include "shoal/mission/fork.h"
#include "shoal/cli/consoles.h"
#include "shoal/cli/outcome.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/starting.h"
#include "shoal/mission/resume.h"

#include <unistd.h>

static const struct flag flags[] = {
    FLAG("epoch", FLAG_INTEGER, "K", "fork just before this decision (required)", .most = 1e9),
    FLAG("journal", FLAG_FILE, "NEW", "the fork's journal (required)"),
    FLAG("choose", FLAG_TEXT, "PLACE", "decide it so: a place, or hold"),
    FLAG("finish", FLAG_SWITCH, NULL,
         "fly it at once in auto mode, to its parent's end or to --hours, and print both totals"),
    {0},
};

static bool finish(const struct arguments *arguments, struct mission *mission, double parent_end_h,
                   struct error *error)
{
	struct watched_simulation watched = {
	    .simulation = {.hours = arguments_number(arguments, "hours", parent_end_h),
	                   .epochs = -1,
	                   .threads = planning_threads(arguments)},
	    .from_h = mission->now_h,
	};

	outcome_watch(&watched);
	const bool flown = simulation_continue(&watched.simulation, mission, error);
	if (!outcome_unwatch(&watched, error) || !flown)
		return false;

	const struct summary summary = summary_at(&mission->fold, mission->now_h);
	outcome_print_totals(&summary, &mission->fold.parent);
	return true;
}

static bool prepare(const struct arguments *arguments, const char *journal, double parent_end_h,
                    struct error *error)
{
	const char *place = arguments_text(arguments, "choose", NULL);
	struct resumption resumption = {.connect = true};
	struct mission mission;
	const bool prepared =
	    mission_resume(&mission, journal, &resumption, error) &&
	    starting_record_flags(arguments, &mission, error) &&
	    (!place || fork_choose(&mission, place, planning_threads(arguments), error)) &&
	    (!arguments_has(arguments, "finish") || finish(arguments, &mission, parent_end_h, error));

	mission_close(&mission);
	if (resumption.warning.message[0])
		cli_warn(&resumption.warning);
	return prepared;
}

static void warn_of_later_changes(struct recording *parent, int epoch)
{
	struct error warning;
	int changes = 0;

	recording_seek_epoch(parent, epoch);
	for (const struct record *record; (record = recording_step(parent));)
		changes += record->type == RECORD_CHANGE && record->epoch > epoch;
	error_set(&warning,
	          "operators changed the parent's deployment %d time%s after epoch %d; the fork goes "
	          "without that",
	          changes, changes == 1 ? "" : "s", epoch);
	if (changes > 0)
		cli_warn(&warning);
}

static bool look_at_parent(const struct arguments *arguments, double *end_h, struct error *error)
{
	struct recording *recording = recording_open(arguments->operands[0], error);

	if (!recording)
		return false;
	*end_h = recording_extent(recording)->end_h;
	if (recording_extent(recording)->flaw != FLAW_NONE)
		cli_warn(&recording_extent(recording)->warning);
	if (arguments_has(arguments, "finish"))
		warn_of_later_changes(recording, arguments_int(arguments, "epoch", 0));
	recording_close(recording);
	return true;
}

static enum exit_status run(const struct arguments *arguments)
{
	const char *parent = arguments->operands[0],
	           *journal = arguments_text(arguments, "journal", NULL);
	const bool finishes = arguments_has(arguments, "finish");
	const bool wants_console = starting_opens_console(arguments);
	const bool has_terminal = isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
	struct error error;
	double parent_end_h;
	bool started;

	if (!journal || !arguments_has(arguments, "epoch"))
		return cli_usage(arguments, "fork needs --epoch K and --journal NEW");
	if (finishes && !wants_console)
		return cli_usage(arguments,
		                 "--finish leaves no mission running; drop --detach or --foreground");
	const enum exit_status status =
	    starting_check(arguments, wants_console && has_terminal && !finishes);
	if (status != EXIT_DONE)
		return status;

	if (!look_at_parent(arguments, &parent_end_h, &error) ||
	    !fork_journal(parent, arguments_int(arguments, "epoch", 0), journal, &error))
		return cli_fail(&error);
	if (!prepare(arguments, journal, parent_end_h, &error)) {
		unlink(journal);
		return cli_fail(&error);
	}
	if (finishes)
		return EXIT_DONE;
	if (has_terminal || !wants_console)
		return starting_go(arguments, journal, &started);
	print_line(stdout, "%s: forked; 'shoal resume' flies it", journal);
	return EXIT_DONE;
}

const struct command command_fork = {
    .name = "fork",
    .group = GROUP_REVIEW,
    .operands = "JOURNAL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Continue from any decision as a new, simulated what-if mission",
    .flags = {flags, starting_flags, planning_flags, console_flags},
    .run = run,
};
