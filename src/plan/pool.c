#include "shoal/plan/pool.h"

#include "shoal/base/memory.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

struct worker {
	struct pool *pool;
	pthread_t thread;
	int number;
};

struct pool {
	pthread_mutex_t lock;
	pthread_cond_t posted, finished;
	struct job *job; /* NULL while there is nothing to join */
	unsigned long round;
	atomic_int next_item;
	int busy;
	bool closing;
	struct worker *workers;
	int worker_count;
};

static void take_items(struct pool *pool, struct job *job, int worker)
{
	for (int item; (item = atomic_fetch_add(&pool->next_item, 1)) < job->item_count;)
		job->run(job, item, worker);
}

static void *work(void *argument)
{
	const struct worker *worker = argument;
	struct pool *pool = worker->pool;
	unsigned long joined = 0;

	pthread_mutex_lock(&pool->lock);
	while (!pool->closing) {
		struct job *job = pool->job;

		if (!job || joined == pool->round) {
			pthread_cond_wait(&pool->posted, &pool->lock);
			continue;
		}
		joined = pool->round;
		pool->busy++;
		pthread_mutex_unlock(&pool->lock);
		take_items(pool, job, worker->number);
		pthread_mutex_lock(&pool->lock);
		if (--pool->busy == 0)
			pthread_cond_signal(&pool->finished);
	}
	pthread_mutex_unlock(&pool->lock);
	return NULL;
}

struct pool *pool_new(int workers)
{
	struct pool *pool = NEW(struct pool);

	pthread_mutex_init(&pool->lock, NULL);
	pthread_cond_init(&pool->posted, NULL);
	pthread_cond_init(&pool->finished, NULL);
	pool->workers = NEW_ARRAY(struct worker, workers);
	/* If the system grants fewer threads, the work only takes longer. */
	for (pool->worker_count = 1; pool->worker_count < workers; pool->worker_count++) {
		struct worker *worker = &pool->workers[pool->worker_count];

		*worker = (struct worker){.pool = pool, .number = pool->worker_count};
		if (pthread_create(&worker->thread, NULL, work, worker) != 0)
			break;
	}
	return pool;
}

void pool_free(struct pool *pool)
{
	pthread_mutex_lock(&pool->lock);
	pool->closing = true;
	pthread_cond_broadcast(&pool->posted);
	pthread_mutex_unlock(&pool->lock);
	for (int i = 1; i < pool->worker_count; i++)
		pthread_join(pool->workers[i].thread, NULL);
	pthread_mutex_destroy(&pool->lock);
	pthread_cond_destroy(&pool->posted);
	pthread_cond_destroy(&pool->finished);
	free(pool->workers);
	free(pool);
}

int pool_workers(const struct pool *pool)
{
	return pool->worker_count;
}

void pool_run(struct pool *pool, struct job *job)
{
	pthread_mutex_lock(&pool->lock);
	atomic_store(&pool->next_item, 0);
	pool->job = job;
	pool->round++;
	pthread_cond_broadcast(&pool->posted);
	pthread_mutex_unlock(&pool->lock);

	take_items(pool, job, 0);

	/* A worker that has not woken by now is not waited for. */
	pthread_mutex_lock(&pool->lock);
	pool->job = NULL;
	while (pool->busy > 0)
		pthread_cond_wait(&pool->finished, &pool->lock);
	pthread_mutex_unlock(&pool->lock);
}
