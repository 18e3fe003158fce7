// SPDX-License-Identifier: MIT
#include <sched.h>
#include <unistd.h>

#include "cpu/pool.h"

void d3c_pool_init(struct d3c_pool *pool)
{
	long cpus = sysconf(_SC_NPROCESSORS_ONLN);
	cpu_set_t allowed;

	if (!sched_getaffinity(0, sizeof(allowed), &allowed))
		cpus = CPU_COUNT(&allowed);

	*pool = (struct d3c_pool){
		.lock = PTHREAD_MUTEX_INITIALIZER,
		.wake = PTHREAD_COND_INITIALIZER,
		.idle = PTHREAD_COND_INITIALIZER,
		.size = cpus > 1 ? min_u64(cpus - 1, D3C_POOL_MAX_WORKERS) : 0,
	};
}

void d3c_pool_fini(struct d3c_pool *pool)
{
	unsigned int i;

	pthread_mutex_lock(&pool->lock);
	pool->stop = true;
	pthread_cond_broadcast(&pool->wake);
	pthread_mutex_unlock(&pool->lock);

	for (i = 0; i < pool->started; i++)
		pthread_join(pool->workers[i], NULL);
}

/*
 * A worker is woken just after the queue's thread, so the scheduler may see no
 * idle CPU and put it beside its waker, where the two would only take turns.
 */
static void move_away_from(int cpu)
{
	cpu_set_t allowed, others;

	if (cpu < 0 || sched_getcpu() != cpu ||
	    sched_getaffinity(0, sizeof(allowed), &allowed))
		return;

	others = allowed;
	CPU_CLR(cpu, &others);
	if (!sched_setaffinity(0, sizeof(others), &others))
		sched_setaffinity(0, sizeof(allowed), &allowed);
}

/*
 * Drops the lock for a short while, or until @count is zero or not, as asked.
 * It does not yield: on a busy machine that would give a whole time slice away.
 * It keeps off the CPU @avoid, unless that is -1.
 */
static void spin(struct d3c_pool *pool, const atomic_uint *count, bool zero,
		 int avoid)
{
	uint64_t end;

	pthread_mutex_unlock(&pool->lock);
	move_away_from(avoid);
	end = d3c_deadline(D3C_POOL_SPIN_NS);

	/* Whoever changed it has the lock still, and is not worth sleeping for. */
	while (d3c_deadline(0) < end)
		if (!*count == zero && !pthread_mutex_trylock(&pool->lock))
			return;
	pthread_mutex_lock(&pool->lock);
}

static void take_seat(struct d3c_pool *pool)
{
	unsigned int seat = pool->seats--;

	pool->active++;
	pthread_mutex_unlock(&pool->lock);

	move_away_from(pool->cpu);
	pool->task(pool->data, seat);

	pthread_mutex_lock(&pool->lock);
	if (!--pool->active)
		pthread_cond_signal(&pool->idle);
}

static void *work(void *data)
{
	struct d3c_pool *pool = data;

	pthread_mutex_lock(&pool->lock);
	while (!pool->stop) {
		if (pool->seats)
			take_seat(pool);
		else
			pthread_cond_wait(&pool->wake, &pool->lock);

		/* Even if it woke too late, or it would be late for every task. */
		if (pool->linger && !pool->seats && !pool->stop) {
			pool->spinning++;
			spin(pool, &pool->seats, false, pool->cpu);
			pool->spinning--;
		}
	}
	pthread_mutex_unlock(&pool->lock);
	return NULL;
}

/* Returns false if another queue has the workers. */
static bool offer(struct d3c_pool *pool, unsigned int helpers, bool linger,
		  d3c_task_fn *task, void *data)
{
	unsigned int asleep = 0;
	bool vacant;

	pthread_mutex_lock(&pool->lock);
	vacant = !pool->task;
	if (vacant) {
		/* A thread that cannot be had only costs speed. */
		while (pool->started < helpers &&
		       !d3c_thread_start(&pool->workers[pool->started],
					 "d3dcopy-worker", work, pool))
			pool->started++;
		pool->task = task;
		pool->data = data;
		pool->cpu = sched_getcpu();
		pool->linger = linger;
		pool->seats = helpers;
		asleep = helpers - min_u64(helpers, pool->spinning);
	}
	pthread_mutex_unlock(&pool->lock);

	while (asleep--)
		pthread_cond_signal(&pool->wake);
	return vacant;
}

void d3c_pool_run(struct d3c_pool *pool, uint64_t helpers, bool linger,
		  d3c_task_fn *task, void *data)
{
	bool offered;

	helpers = min_u64(helpers, pool->size);
	offered = helpers && offer(pool, helpers, linger, task, data);
	task(data, 0);
	if (!offered)
		return;

	pthread_mutex_lock(&pool->lock);
	pool->seats = 0;
	if (pool->active)
		spin(pool, &pool->active, true, -1);
	while (pool->active)
		pthread_cond_wait(&pool->idle, &pool->lock);
	pool->task = NULL;
	pthread_mutex_unlock(&pool->lock);
}
