/* The cost of a `fleet` decision at the default effort, in epochs of plain enumeration. With the
 * argument "mission" it flies the large field for 100 h instead, which takes some minutes. */

#include "shoal/base/memory.h"
#include "shoal/base/system.h"
#include "shoal/plan/simd.h"
#include "support/field.h"
#include "support/patrol.h"
#include "support/plain_rollout.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

#define SMALL_TARGET_EPOCHS 50
#define LARGE_TARGET_EPOCHS 100
#define MEMORY_TARGET_MB 200
#define TWO_THREAD_TARGET 1.6

enum {
	WARM_UP_EFFORT = 500,
	TIMED_DECISIONS = 60,
	COMPARED_DECISIONS = 8,
	ROUNDS = 3,
};

static bool verdict(bool met)
{
	printf(": %s\n", met ? "met" : "MISSED");
	return met;
}

/* Flies cheaply into the thick of a mission, and then goes over to the default effort. */
static struct patrol *under_way(struct voyage *voyage, double hours)
{
	struct patrol *patrol = patrol_new(voyage, WARM_UP_EFFORT, 1);

	patrol_fly(patrol, hours);
	voyage->request.settings.effort = 0;
	return patrol;
}

static bool measure_cost(struct patrol *patrol, double plain_s, int target)
{
	const struct state *state = &patrol->voyage->state;
	const double start_s = voyage_cpu_s();

	for (int i = 0; i < TIMED_DECISIONS && patrol_next(patrol, INFINITY); i++) {
		struct proposal proposal;

		patrol_propose(patrol, &proposal);
		patrol_decide(patrol, &proposal, proposal.best);
	}

	const double decision_s = (voyage_cpu_s() - start_s) / TIMED_DECISIONS;
	printf("fleet at %d nodes and %d vehicles\n", state->place_count - state->depot_count,
	       state->vehicle_count);
	printf("  %.1f ms a decision, or %.1f plain epochs; target at most %d", 1000 * decision_s,
	       decision_s / plain_s, target);
	return verdict(decision_s / plain_s <= target);
}

static double time_proposal(const struct patrol *patrol, struct planner *planner,
                            double (*clock_s)(void))
{
	const double start_s = clock_s();
	struct proposal proposal;

	planner_propose(planner, &patrol->voyage->request, &proposal);
	proposal_free(&proposal);
	return clock_s() - start_s;
}

/* Two planners make the same decisions in turn, and each one's quickest round counts. */
static double speed_up(struct patrol *patrol, struct planner *slow, struct planner *quick,
                       double (*clock_s)(void))
{
	double slow_s = 0, quick_s = 0;

	for (int i = 0; i < COMPARED_DECISIONS && patrol_next(patrol, INFINITY); i++) {
		double least_slow_s = INFINITY, least_quick_s = INFINITY;
		struct proposal proposal;

		for (int round = 0; round < ROUNDS; round++) {
			least_slow_s = fmin(least_slow_s, time_proposal(patrol, slow, clock_s));
			least_quick_s = fmin(least_quick_s, time_proposal(patrol, quick, clock_s));
		}
		slow_s += least_slow_s;
		quick_s += least_quick_s;
		patrol_propose(patrol, &proposal);
		patrol_decide(patrol, &proposal, proposal.best);
	}
	return slow_s / quick_s;
}

static bool measure_threads(struct patrol *patrol)
{
	if (core_count() < 2) {
		puts("  two threads: not measured on one core");
		return true;
	}

	struct planner *pair = planner_new(patrol->voyage->chart, 2);
	const double ratio = speed_up(patrol, patrol->planner, pair, monotonic_s);
	planner_free(pair);
	printf("  two threads give %.2f times the speed of one; target %.1f", ratio, TWO_THREAD_TARGET);
	return verdict(ratio >= TWO_THREAD_TARGET);
}

static void measure_vectors(struct patrol *patrol)
{
	const enum simd widest = simd_choose();
	struct planner *portable = planner_new(patrol->voyage->chart, 1);

	setenv("SHOAL_SIMD", simd_names[SIMD_PORTABLE], 1);
	printf("  %s gives %.2f times the speed of the portable code\n", simd_names[widest],
	       speed_up(patrol, portable, patrol->planner, voyage_cpu_s));
	setenv("SHOAL_SIMD", simd_names[widest], 1);
	planner_free(portable);
}

static bool measure_memory(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	const double peak_mb = (double)usage.ru_maxrss * 1024 / 1e6;
	printf("  %.0f MB at the peak; target under %d", peak_mb, MEMORY_TARGET_MB);
	return verdict(peak_mb < MEMORY_TARGET_MB);
}

static struct voyage *large_voyage(void)
{
	return voyage_new(field_grid(1000, 120, 1));
}

static bool fly_large_mission(void)
{
	struct patrol *patrol = patrol_new(large_voyage(), 0, core_count());

	for (int hours = 10; hours <= 100; hours += 10) {
		patrol_fly(patrol, hours);

		const struct patrol_totals totals = patrol_totals(patrol);
		printf("%3d h: %.3f%% lost, %.0f node-hours late, %d decisions of %.1f ms\n", hours,
		       totals.lost_pct, totals.late_node_h, patrol->decisions,
		       1000 * voyage_cpu_s() / patrol->decisions);
		fflush(stdout);
	}
	patrol_free(patrol);
	return measure_memory();
}

static bool measure_speed(void)
{
	struct voyage *paper = voyage_load("etc/paper-1.cfg");
	const double plain_s = plain_epoch_s(paper->scenario, 400);
	bool passed = true;

	printf("a plain epoch on %s takes %.2f ms\n", paper->scenario->name, 1000 * plain_s);

	struct patrol *small = under_way(paper, 40);
	passed &= measure_cost(small, plain_s, SMALL_TARGET_EPOCHS);
	passed &= measure_threads(small);
	measure_vectors(small);
	patrol_free(small);

	struct patrol *large = under_way(large_voyage(), 4);
	passed &= measure_cost(large, plain_s, LARGE_TARGET_EPOCHS);
	passed &= measure_threads(large);
	passed &= measure_memory();
	patrol_free(large);
	return passed;
}

int main(int argc, char *argv[])
{
	const bool mission = argc > 1 && strcmp(argv[1], "mission") == 0;

	return (mission ? fly_large_mission() : measure_speed()) ? EXIT_SUCCESS : EXIT_FAILURE;
}
