#include "shoal/mission/server/worker.h"

#include <sys/eventfd.h>

static void *plan(void *argument)
{
	struct worker *worker = argument;

	briefing_plan(&worker->briefing, worker->planner, &worker->proposal);
	atomic_store(&worker->done, true);
	eventfd_write(worker->wake_fd, 1);
	return NULL;
}

void worker_start(struct worker *worker, const struct fold *fold, const struct chart *chart,
                  bool thorough)
{
	if (!worker->planner)
		worker->planner = planner_new(chart, worker->threads);
	briefing_take(&worker->briefing, fold, chart, thorough);
	worker->briefing.request.cancel = &worker->cancel;
	atomic_store(&worker->cancel, false);
	atomic_store(&worker->done, false);
	worker->busy = true;
	worker->has_thread = pthread_create(&worker->thread, NULL, plan, worker) == 0;
	if (!worker->has_thread)
		plan(worker);
}

static void finish(struct worker *worker)
{
	if (worker->has_thread)
		pthread_join(worker->thread, NULL);
	briefing_free(&worker->briefing);
	worker->busy = false;
}

bool worker_collect(struct worker *worker, struct proposal *proposal)
{
	if (!worker->busy || !atomic_load(&worker->done))
		return false;
	finish(worker);
	*proposal = worker->proposal;
	return true;
}

void worker_cancel(struct worker *worker)
{
	if (!worker->busy)
		return;
	atomic_store(&worker->cancel, true);
	finish(worker);
	proposal_free(&worker->proposal);
}

void worker_release(struct worker *worker)
{
	worker_cancel(worker);
	planner_free(worker->planner);
	worker->planner = NULL;
}
