/* Opening and seeking a journal of 100,000 decisions, against a full verify. */

#include "shoal/base/random.h"
#include "shoal/base/system.h"
#include "shoal/mission/audit.h"
#include "shoal/mission/simulation.h"
#include "support/field.h"
#include "support/scratch.h"

#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
	DECISIONS = 100000,
	SEEKS = 200,
};

struct bounded_simulation {
	struct simulation simulation;
	int decisions;
};

static double cpu_s(void)
{
	return (double)clock() / CLOCKS_PER_SEC;
}

static bool wants_more(struct simulation *simulation, const struct fold *fold)
{
	return fold->tally.automatic < ((struct bounded_simulation *)simulation)->decisions;
}

static void write_journal(const char *path, int decisions)
{
	struct scenario *scenario = field_grid(8, 2, 1);
	struct bounded_simulation bounded = {{scenario, INFINITY, -1, 1, path, wants_more}, decisions};
	struct summary summary;
	struct error error;

	scenario->planner.policy = POLICY_GREEDY;
	scenario->planner.horizon = 4;
	if (!simulation_run(&bounded.simulation, &summary, &error))
		errx(EXIT_FAILURE, "%s", error.message);
	scenario_free(scenario);
}

static struct recording *open_journal(const char *path)
{
	struct error error;
	struct recording *recording = recording_open(path, &error);

	if (!recording)
		errx(EXIT_FAILURE, "%s", error.message);
	return recording;
}

static double slowest_seek_s(struct recording *recording)
{
	const struct extent *extent = recording_extent(recording);
	struct random random = {1};
	double slowest_s = 0;

	for (int i = 0; i < SEEKS; i++) {
		const double share = random_unit(&random), started_s = cpu_s();

		if (i % 2)
			recording_seek_time(recording, share * extent->end_h);
		else
			recording_seek_epoch(recording, (int)(share * extent->last_epoch));
		slowest_s = fmax(slowest_s, cpu_s() - started_s);
	}
	return slowest_s;
}

/* The peak of a fresh process that opens the journal and seeks about in it. */
static double reader_mbytes(const char *program, const char *path)
{
	const pid_t child = fork();
	struct rusage usage;
	int status;

	if (child == 0) {
		execl(program, program, path, NULL);
		_exit(EXIT_FAILURE);
	}
	if (wait4(child, &status, 0, &usage) != child || status != 0)
		errx(EXIT_FAILURE, "the reader failed");
	return (double)usage.ru_maxrss * 1024 / 1e6;
}

static bool show(const char *what, double figure, const char *unit, double limit)
{
	printf("  %-44s %8.3f%-3s target: under %g%s%s\n", what, figure, unit, limit, unit,
	       figure < limit ? "" : "  MISSED");
	return figure < limit;
}

int main(int argc, char *argv[])
{
	struct audit audit = {0};
	struct error error;

	if (argc == 2)
		return slowest_seek_s(open_journal(argv[1])) >= 0 ? EXIT_SUCCESS : EXIT_FAILURE;

	scratch_open();
	const struct path tenth = scratch_path("tenth.jsonl"), whole = scratch_path("whole.jsonl");
	write_journal(tenth.text, DECISIONS / 10);
	write_journal(whole.text, DECISIONS);
	const double tenth_mbytes = reader_mbytes(argv[0], tenth.text);
	const double whole_mbytes = reader_mbytes(argv[0], whole.text);

	const double started_s = cpu_s();
	struct recording *recording = open_journal(whole.text);
	const double open_s = cpu_s() - started_s;
	if (!audit_run(&audit, recording, whole.text, &error))
		errx(EXIT_FAILURE, "%s", error.message);
	const double verify_s = cpu_s() - started_s;

	printf("journal: %d decisions in %.0f MB; verify takes %.1f s\n", DECISIONS,
	       (double)recording_extent(recording)->bytes / 1e6, verify_s);
	bool met =
	    show("slowest seek, of a verify", 100 * slowest_seek_s(recording) / verify_s, "%", 1);
	met &= show("opening, of a verify", 100 * open_s / verify_s, "%", 100);
	met &= show("a reader's peak memory", whole_mbytes, " MB", 64);
	met &= show("that, against a tenth of the length", whole_mbytes / tenth_mbytes, "x", 2);
	recording_close(recording);
	scratch_close();
	return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
