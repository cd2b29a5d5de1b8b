/* The policies `rollout` and `greedy`. Both play every candidate out; `greedy` scores only the
 * first step, and keeps the rest as foresight. */

#include "shoal/base/memory.h"
#include "shoal/plan/policy.h"
#include "shoal/plan/rollout/playout.h"
#include "shoal/plan/simd.h"

/* Waking a thread costs about as much as playing out this many epochs. */
enum {
	EPOCHS_WORTH_SHARING = 2000
};

struct desk {
	struct trial *trial;
	unsigned long request_number; /* that its trial was copied for */
};

struct rollout {
	struct strategy strategy;
	struct pool *pool;
	const struct scanner *scanner;
	struct neighbours neighbours;
	struct trial *start;
	unsigned long request_number;
	struct desk *desks; /* one for each worker */
};

struct scoring {
	struct job job;
	struct rollout *rollout;
	struct candidate *candidates;
};

static const struct scanner *const scanners[] = {
    [SIMD_PORTABLE] = &scanner_portable,
#if SIMD_X86
    [SIMD_AVX2] = &scanner_avx2,
    [SIMD_AVX512] = &scanner_avx512,
#endif
};

static struct trial *fresh_trial(const struct rollout *rollout, struct desk *desk)
{
	const struct trial *start = rollout->start;

	if (!desk->trial)
		desk->trial = trial_new(&start->state, rollout->scanner, &rollout->neighbours);
	if (desk->request_number == rollout->request_number) {
		trial_rewind(desk->trial, start);
	} else {
		trial_copy(desk->trial, start);
		desk->request_number = rollout->request_number;
	}
	return desk->trial;
}

static void score_candidate(struct job *job, int item, int worker)
{
	const struct scoring *scoring = (const struct scoring *)job;
	const struct rollout *rollout = scoring->rollout;
	const struct plan_request *request = rollout->start->request;
	struct candidate *candidate = &scoring->candidates[item];

	if ((candidate->offered || request->thorough) && !plan_is_cancelled(request))
		playout_score(fresh_trial(rollout, &rollout->desks[worker]), candidate);
}

static void score(struct strategy *strategy, const struct plan_request *request,
                  struct proposal *proposal)
{
	struct rollout *rollout = (struct rollout *)strategy;
	const struct state *state = request->state;
	struct scoring scoring = {
	    {score_candidate, proposal->candidate_count}, rollout, proposal->candidates};

	if (!rollout->start) {
		neighbours_init(&rollout->neighbours, state->chart, state->depot_count);
		rollout->start = trial_new(state, rollout->scanner, &rollout->neighbours);
	}
	trial_load(rollout->start, request);
	rollout->request_number++;

	if (proposal->candidate_count * request->settings.horizon >= EPOCHS_WORTH_SHARING)
		pool_run(rollout->pool, &scoring.job);
	else
		for (int i = 0; i < proposal->candidate_count; i++)
			score_candidate(&scoring.job, i, 0);
	proposal->best = policy_pick_best(proposal);
}

static void release(struct strategy *strategy)
{
	struct rollout *rollout = (struct rollout *)strategy;

	for (int worker = 0; worker < pool_workers(rollout->pool); worker++)
		trial_free(rollout->desks[worker].trial);
	trial_free(rollout->start);
	neighbours_free(&rollout->neighbours);
	free(rollout->desks);
	free(rollout);
}

struct strategy *rollout_new(const struct chart *chart, struct pool *pool)
{
	struct rollout *rollout = NEW(struct rollout);

	(void)chart; /* only a state says which of its places are depots */
	*rollout = (struct rollout){
	    .strategy = {score, release},
	    .pool = pool,
	    .scanner = scanners[simd_choose()],
	    .desks = NEW_ARRAY(struct desk, pool_workers(pool)),
	};
	return &rollout->strategy;
}

struct strategy *greedy_new(const struct chart *chart, struct pool *pool)
{
	return rollout_new(chart, pool);
}
