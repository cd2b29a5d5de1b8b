#include "shoal/study/sweep.h"

#include "shoal/base/memory.h"
#include "shoal/plan/pool.h"
#include "shoal/study/experiment.h"

#include <pthread.h>

struct batch {
	struct job job;
	struct sweep *sweep;
	const int *numbers;
	int threads_each;

	pthread_mutex_t lock; /* guards the rest, and the sweep */
	double cases_done;    /* with the parts done of those under way */
	bool failed;
	struct error *error;
};

struct batch_experiment {
	struct experiment experiment;
	struct batch *batch;
	double share_done;
};

static bool note_advance(struct experiment *experiment, double share_done)
{
	struct batch_experiment *self = (struct batch_experiment *)experiment;
	struct batch *batch = self->batch;

	pthread_mutex_lock(&batch->lock);
	batch->cases_done += share_done - self->share_done;
	self->share_done = share_done;
	if (batch->sweep->advance)
		batch->sweep->advance(batch->sweep, batch->cases_done / batch->job.item_count);
	const bool goes_on = !batch->failed;
	pthread_mutex_unlock(&batch->lock);
	return goes_on;
}

static void fly_case(struct job *job, int item, int worker)
{
	struct batch *batch = (struct batch *)job;
	const struct sweep *sweep = batch->sweep;
	struct batch_experiment experiment = {
	    {sweep->grid, batch->numbers[item], batch->threads_each, note_advance}, batch, 0};
	struct result result;
	struct error error;

	(void)worker;
	if (!note_advance(&experiment.experiment, 0))
		return;
	const bool flown = experiment_run(&experiment.experiment, &result, &error);
	note_advance(&experiment.experiment, 1);

	pthread_mutex_lock(&batch->lock);
	if (flown &&
	    (!sweep->file || results_file_append(sweep->file, sweep->results, &result, &error))) {
		results_add(sweep->results, &result);
	} else if (!batch->failed) {
		batch->failed = true;
		*batch->error = error;
	}
	pthread_mutex_unlock(&batch->lock);
}

int sweep_list_pending(const struct sweep *sweep, int numbers[])
{
	const int wanted = sweep->only.count ? sweep->only.count : sweep->results->case_count;
	int count = 0;

	for (int i = 0; i < wanted; i++) {
		const int number = sweep->only.count ? (int)sweep->only.items[i] : i + 1;

		if (!sweep->results->cases[number - 1])
			numbers[count++] = number;
	}
	return count;
}

bool sweep_run(struct sweep *sweep, struct error *error)
{
	int *numbers = NEW_ARRAY(int, sweep->results->case_count);
	const int count = sweep_list_pending(sweep, numbers);
	const int workers = count > 0 && count < sweep->threads ? count : sweep->threads;
	struct batch batch = {
	    .job = {fly_case, count},
	    .sweep = sweep,
	    .numbers = numbers,
	    .threads_each = sweep->threads / workers,
	    .lock = PTHREAD_MUTEX_INITIALIZER,
	    .error = error,
	};
	struct pool *pool = pool_new(workers);

	pool_run(pool, &batch.job);
	pool_free(pool);
	pthread_mutex_destroy(&batch.lock);
	free(numbers);
	return !batch.failed;
}
