#include "shoal/base/units.h"
#include "shoal/cli/planning.h"
#include "shoal/cli/progress.h"
#include "shoal/mission/audit.h"

static const struct flag flags[] = {
    FLAG("recompute", FLAG_SWITCH, NULL, "also plan every decision again, and compare"),
    THREADS_FLAG,
    {0},
};

struct watched_audit {
	struct audit audit;
	struct progress progress;
};

static void show_progress(struct audit *audit, double share_done)
{
	progress_update(&((struct watched_audit *)audit)->progress, share_done);
}

static void print_verdict(const char *journal, const struct recording *recording,
                          const struct audit *audit)
{
	const struct fold *fold = recording_fold(recording);
	const struct tally *tally = &fold->tally;

	print_line(stdout, "%s: ok: %lld records, %d decisions, up to %s", journal, fold->seq,
	           tally->accepted + tally->overridden + tally->automatic,
	           format_mission_time(fold->time_h).text);
	if (audit->threads > 0)
		printf("%d proposals planned again, all the same\n", audit->recomputed);
}

static enum exit_status run(const struct arguments *arguments)
{
	const char *journal = arguments->operands[0];
	const int threads = arguments_has(arguments, "recompute") ? planning_threads(arguments) : 0;
	struct watched_audit watched = {{threads, show_progress, 0}, progress_start("verifying")};
	struct error error;
	struct recording *recording = recording_open(journal, &error);

	if (!recording)
		return cli_fail(&error);
	const bool sound = audit_run(&watched.audit, recording, journal, &error);
	progress_finish(&watched.progress);
	if (recording_extent(recording)->flaw == FLAW_TORN)
		cli_warn(&recording_extent(recording)->warning);
	if (sound)
		print_verdict(journal, recording, &watched.audit);
	recording_close(recording);
	return sound ? EXIT_DONE : cli_fail(&error);
}

const struct command command_verify = {
    .name = "verify",
    .group = GROUP_REVIEW,
    .operands = "JOURNAL",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Check that a journal is whole and consistent",
    .flags = {flags},
    .run = run,
};
