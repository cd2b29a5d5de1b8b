/* The tuned `rollout` against plain enumeration, on the same decisions of the same mission. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/plan/simd.h"
#include "support/plain_rollout.h"
#include "support/voyage.h"

#include <math.h>
#include <stdio.h>

struct course {
	const char *path;
	int epochs;
	int stride; /* one decision in this many is timed, because enumeration is so slow */
	int plain_rounds, tuned_rounds;
	double target;
};

static const struct course courses[] = {
    {"etc/paper-1.cfg", 400, 1, 3, 30, 15},
    {"etc/grid-100.cfg", 2000, 30, 1, 20, 0},
    {"etc/grid-400.cfg", 4000, 150, 1, 20, 150},
};

struct decision {
	struct state state;
	struct plan_request request;
	place_id choice;
};

struct sample {
	struct decision *decisions;
	int count;
	bool differs;
};

static struct sample fly(struct voyage *voyage, const struct course *course)
{
	struct planner *planner = planner_new(voyage->chart, 1);
	struct sample sample = {.decisions = NEW_ARRAY(struct decision, course->epochs)};

	for (int number = 0; voyage_next(voyage, course->epochs); number++) {
		struct proposal proposal;

		planner_propose(planner, &voyage->request, &proposal);
		const place_id choice = proposal.candidates[proposal.best].place;
		if (number % course->stride == course->stride / 2) {
			struct decision *decision = &sample.decisions[sample.count++];

			*decision = (struct decision){.request = voyage->request, .choice = choice};
			state_clone(&decision->state, &voyage->state);
			decision->request.state = &decision->state;
		}
		voyage_decide(voyage, choice);
		proposal_free(&proposal);
	}
	planner_free(planner);
	return sample;
}

/* The mean seconds of a decision; by enumeration if there is no planner. */
static double time_decisions(struct sample *sample, struct planner *planner, int rounds,
                             double (*clock_s)(void))
{
	const double start_s = clock_s();

	for (int round = 0; round < rounds; round++) {
		for (int i = 0; i < sample->count; i++) {
			const struct decision *decision = &sample->decisions[i];
			struct proposal proposal;

			if (planner)
				planner_propose(planner, &decision->request, &proposal);
			else
				plain_propose(&decision->request, &proposal);
			sample->differs |= proposal.candidates[proposal.best].place != decision->choice;
			proposal_free(&proposal);
		}
	}
	return (clock_s() - start_s) / (rounds * sample->count);
}

/* One thread is timed by the CPU's clock, and several by the wall's. */
static double time_tuned(struct sample *sample, const struct course *course, enum simd simd,
                         int threads)
{
	struct planner *planner = planner_new(sample->decisions[0].state.chart, threads);

	setenv("SHOAL_SIMD", simd_names[simd], 1);
	const double decision_s = time_decisions(sample, planner, course->tuned_rounds,
	                                         threads == 1 ? voyage_cpu_s : monotonic_s);
	planner_free(planner);
	return decision_s;
}

static void print_row(const char *method, int threads, double decision_s, double plain_s)
{
	printf("  %-9s %2d thread%s %10.4f ms a decision %7.1f times", method, threads,
	       threads == 1 ? " " : "s", 1000 * decision_s, plain_s / decision_s);
}

/* The share of the cores shows when other work on the machine has spoilt the figure. */
static void print_all_threads(struct sample *sample, const struct course *course, enum simd simd,
                              double plain_s)
{
	const double start_s = monotonic_s(), start_cpu_s = voyage_cpu_s();

	print_row(simd_names[simd], core_count(), time_tuned(sample, course, simd, core_count()),
	          plain_s);
	printf("  on %.1f cores\n", (voyage_cpu_s() - start_cpu_s) / (monotonic_s() - start_s));
}

static bool run_course(const struct course *course, enum simd widest)
{
	struct voyage *voyage = voyage_load(course->path);
	struct sample sample = fly(voyage, course);
	const double plain_s = time_decisions(&sample, NULL, course->plain_rounds, voyage_cpu_s);
	double tuned_s = INFINITY;

	printf("rollout on %s: %d decisions from %d epochs\n", voyage->scenario->name, sample.count,
	       course->epochs);
	print_row("plain", 1, plain_s, plain_s);
	for (enum simd simd = SIMD_PORTABLE; simd <= widest; simd++) {
		tuned_s = time_tuned(&sample, course, simd, 1);
		putchar('\n');
		print_row(simd_names[simd], 1, tuned_s, plain_s);
	}
	const bool met = plain_s / tuned_s >= course->target;
	if (course->target > 0)
		printf("  target %.0f: %s", course->target, met ? "met" : "MISSED");
	putchar('\n');
	print_all_threads(&sample, course, widest, plain_s);
	printf("  %s\n", sample.differs ? "THE DECISIONS DIFFER" : "all make the same decisions");

	for (int i = 0; i < sample.count; i++)
		state_free(&sample.decisions[i].state);
	free(sample.decisions);
	voyage_free(voyage);
	return met && !sample.differs;
}

int main(void)
{
	const enum simd widest = simd_choose();
	bool passed = true;

	for (int i = 0; i < COUNT_OF(courses); i++)
		passed &= run_course(&courses[i], widest);
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
