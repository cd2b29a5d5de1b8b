#ifndef SHOAL_PLAN_POOL_H
#define SHOAL_PLAN_POOL_H

/* Threads that share out the items of one job. The caller is worker 0. */
struct pool;

/* A caller begins its own job with this. Which worker gets an item must not change the result. */
struct job {
	void (*run)(struct job *job, int item, int worker);
	int item_count;
};

struct pool *pool_new(int workers);
void pool_free(struct pool *pool);
int pool_workers(const struct pool *pool);

/* Returns once every item is done. */
void pool_run(struct pool *pool, struct job *job);

#endif
