/* SPDX-License-Identifier: MIT */
#ifndef D3C_CPU_POOL_H
#define D3C_CPU_POOL_H

#include "base/thread.h"

#define D3C_POOL_MAX_WORKERS 15
/* About the CPU time that it costs to put a thread to sleep and wake it again. */
#define D3C_POOL_SPIN_NS 30000

/* @seat is 0 on the thread that brought the task, and unique on each other. */
typedef void d3c_task_fn(void *data, unsigned int seat);

/**
 * struct d3c_pool - Threads that help with one task at a time
 * @lock: Guards all but @size. A thread that spins reads the counts without it.
 * @wake: Signalled for a new task, and to stop.
 * @idle: Signalled when the last worker leaves a task.
 * @workers: The threads, started by the first task that can use them.
 * @size: How many there may be.
 * @started: How many there are.
 * @active: How many are in the task.
 * @spinning: How many are awake, and looking for the next.
 * @seats: How many more may join it.
 * @task: The task, or NULL.
 * @data: Its argument.
 * @cpu: Where the thread that brought it was running, or -1.
 * @linger: They are to look for another task for a while after it.
 * @stop: The workers are to exit.
 */
struct d3c_pool {
	pthread_mutex_t lock;
	pthread_cond_t wake;
	pthread_cond_t idle;
	pthread_t workers[D3C_POOL_MAX_WORKERS];
	unsigned int size;
	unsigned int started;
	atomic_uint active;
	unsigned int spinning;
	atomic_uint seats;
	d3c_task_fn *task;
	void *data;
	int cpu;
	bool linger;
	bool stop;
};

void d3c_pool_init(struct d3c_pool *pool);
void d3c_pool_fini(struct d3c_pool *pool);

/*
 * Calls @task on this thread and on up to @helpers others, and returns when
 * all have left it. Any one call must be able to do the whole of the work. Say
 * @linger if another task is about to follow.
 */
void d3c_pool_run(struct d3c_pool *pool, uint64_t helpers, bool linger,
		  d3c_task_fn *task, void *data);

#endif /* D3C_CPU_POOL_H */
