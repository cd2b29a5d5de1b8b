/* What a console at 80×24 costs: on the link, on the processor, and in the wait for a key. */

#include "shoal/base/system.h"
#include "shoal/journal/recording.h"
#include "support/scratch.h"
#include "support/terminal.h"

#include <err.h>
#include <time.h>

#define PAUSED_S 5.0
#define RUNNING_S 30.0
#define BETWEEN_KEYS_S 0.05

enum {
	KEY_PRESSES = 201
};

struct session {
	struct path journal;
	struct terminal *terminal;
};

static struct session begin(const char *scenario, const char *mode, const char *pace)
{
	scratch_next();

	struct session session = {.journal = scratch_path("bench.jsonl")};
	session.terminal = TERMINAL_SHOAL(USUAL_TERMINAL, "run", scenario, "--policy=fleet", mode, pace,
	                                  "--journal", session.journal.text);
	terminal_expect(session.terminal, "cost to go");
	return session;
}

static void end(const struct session *session)
{
	terminal_type(session->terminal, "1qs");
	terminal_expect_exit(session->terminal);
	terminal_close(session->terminal);
}

/* Returns the bytes that were sent in that time. */
static double watch(struct terminal *terminal, double seconds)
{
	const size_t before = terminal->output.length;

	for (const double until_s = monotonic_s() + seconds; monotonic_s() < until_s;)
		terminal_read(terminal, 10);
	return (double)(terminal->output.length - before);
}

static double cpu_s(pid_t pid)
{
	struct timespec used;
	clockid_t clock;

	if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
		errx(EXIT_FAILURE, "cannot read the console's processor time");
	return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static bool show(const char *what, double value, const char *unit, const char *target, bool met)
{
	printf("  %-44s %8.3f %-5s target %-10s %s\n", what, value, unit, target,
	       met ? "ok" : "MISSED");
	return met;
}

static bool measure_paused(void)
{
	const struct session session = begin("etc/demo.cfg", "--mode=manual", "--paused");

	watch(session.terminal, 2);
	const double before_s = cpu_s(session.terminal->pid);
	const double bytes = watch(session.terminal, PAUSED_S);
	const double pct = 100 * (cpu_s(session.terminal->pid) - before_s) / PAUSED_S;
	end(&session);

	const bool silent = show("paused: sent", bytes, "bytes", "0", bytes == 0);
	return show("paused: share of a core", pct, "%", "under 1", pct < 1) && silent;
}

static bool measure_running(void)
{
	const struct session session = begin("etc/demo.cfg", "--mode=auto", "--speed=600");
	const double kbytes_per_s = watch(session.terminal, RUNNING_S) / RUNNING_S / 1000;

	end(&session);
	return show("the demo in auto mode at x600: sent", kbytes_per_s, "kB/s", "under 1",
	            kbytes_per_s < 1);
}

static double mean_decision_ms(const char *journal)
{
	struct error error;
	struct recording *recording = recording_open(journal, &error);

	if (!recording)
		errx(EXIT_FAILURE, "%s", error.message);
	recording_seek(recording, recording_extent(recording)->bytes);

	const struct tally tally = recording_fold(recording)->tally;
	recording_close(recording);
	return tally.planning_ms_sum / tally.proposals;
}

static int compare_doubles(const void *left, const void *right)
{
	const double *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

/* At full speed in auto mode, the planner is always at work. */
static bool measure_keys(void)
{
	const struct session session = begin("etc/grid-400.cfg", "--mode=auto", "--speed=max");
	double waits_ms[KEY_PRESSES];

	for (int i = 0; i < KEY_PRESSES; i++) {
		watch(session.terminal, BETWEEN_KEYS_S);
		const double typed_s = monotonic_s();
		terminal_type(session.terminal, i % 2 ? "1" : "3");
		terminal_expect(session.terminal, i % 2 ? "DECISION" : "due in");
		waits_ms[i] = 1000 * (monotonic_s() - typed_s);
	}
	end(&session);
	qsort(waits_ms, KEY_PRESSES, sizeof *waits_ms, compare_doubles);

	const double decision_ms = mean_decision_ms(session.journal.text);
	const double median_ms = waits_ms[KEY_PRESSES / 2];
	printf(
	    "  grid-400: a fleet decision takes %.1f ms; a key %.2f ms (median), %.2f ms (9 in 10)\n",
	    decision_ms, median_ms, waits_ms[KEY_PRESSES * 9 / 10]);
	return show("a key's wait, against a decision", median_ms / decision_ms, "", "under 0.1",
	            median_ms < decision_ms / 10);
}

int main(void)
{
	puts("The console at 80x24");
	scratch_open();

	const bool paused = measure_paused(), running = measure_running(), keys = measure_keys();
	scratch_close();
	return paused && running && keys ? EXIT_SUCCESS : EXIT_FAILURE;
}
