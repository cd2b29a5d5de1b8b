#include "shoal/base/memory.h"
#include "shoal/cli/command.h"
#include "shoal/report/output.h"
#include "shoal/report/page/page.h"

#include <unistd.h>

enum {
	MOST_JOURNALS = 32
};

static const struct flag flags[] = {
    FLAG("output", FLAG_FILE, "FILE", "write the page here, not to standard output", .letter = 'o'),
    {0},
};

struct sources {
	struct results sweep;
	struct debrief *debriefs[MOST_JOURNALS];
	int count;
};

static bool read_sources(const struct arguments *arguments, struct sources *sources,
                         struct error *error)
{
	for (const char **path = arguments->operands; *path; path++) {
		if (results_recognise(*path)) {
			if (!results_read(&sources->sweep, *path, error))
				return false;
			continue;
		}
		if (sources->count == MOST_JOURNALS)
			return FAIL(error, "a page can hold at most %d journals; for more, report on a sweep",
			            MOST_JOURNALS);

		struct debrief *debrief = debrief_read(*path, error);
		if (!debrief && access(*path, R_OK) == 0 && !looks_like_journal(*path)) {
			const struct error cause = *error;

			error_set(error,
			          "%s; give journals, or the file that 'shoal sweep --results FILE' keeps",
			          cause.message);
		}
		if (!debrief)
			return false;
		sources->debriefs[sources->count++] = debrief;
		if (*debrief->flaw.message)
			cli_warn(&debrief->flaw);
	}
	if (sources->sweep.done_count < sources->sweep.case_count) {
		error_set(error, "the sweep is unfinished: it has %d of its %d cases",
		          sources->sweep.done_count, sources->sweep.case_count);
		cli_warn(error);
	}
	return sources->count > 0 || sources->sweep.done_count > 0 ||
	       FAIL(error, "%s: the sweep has no results yet", arguments->operands[0]);
}

static enum exit_status run(const struct arguments *arguments)
{
	const char *path = arguments_text(arguments, "output", NULL);
	struct sources sources = {0};
	struct output output;
	struct error error;

	if (!path && isatty(STDOUT_FILENO))
		return cli_usage(arguments, "name the page, as in -o report.html");
	if (!output_open(&output, path, arguments->operands, &error))
		return cli_fail(&error);

	bool done = read_sources(arguments, &sources, &error);
	if (done) {
		page_write(output.stream, &sources.sweep, (const struct debrief *const *)sources.debriefs,
		           sources.count);
		done = output_finish(&output, &error);
	} else {
		output_abandon(&output);
	}
	for (int i = 0; i < sources.count; i++)
		debrief_free(sources.debriefs[i]);
	results_free(&sources.sweep);
	return done ? EXIT_DONE : cli_fail(&error);
}

const struct command command_report = {
    .name = "report",
    .group = GROUP_REVIEW,
    .operands = "JOURNAL|RESULTS...",
    .least_operands = 1,
    .most_operands = ANY_OPERANDS,
    .summary = "Make one HTML page of figures from journals or a sweep's results",
    .flags = {flags},
    .run = run,
};
