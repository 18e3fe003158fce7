// SPDX-License-Identifier: MIT
/* What threads and fences that are only waiting cost the rest. */
#include <err.h>
#include <glob.h>
#include <pthread.h>
#include <unistd.h>

#include "costs.h"

#define SLEEPERS 64
#define SHARED_FENCES 500
#define SETTLE_US 20000

static void must(int err)
{
	if (err)
		errx(1, "sleepers: %s", d3dcopy_last_error());
}

static void *sleep_until_idle(void *queue)
{
	must(d3dcopy_queue_wait_idle(queue, D3DCOPY_TIMEOUT_INFINITE));
	return NULL;
}

/* The seconds of small copies, while @count threads wait for stalled queues. */
static double time_beside(struct d3dcopy_device *device, size_t count)
{
	static const struct workload workload = { .kind = WORKLOAD_BUFFER,
						  .size = SMALL_COPY };
	const struct contender lists = { "lists", &method_lists,
					 WORKLOAD_BUFFER, .device = device };
	struct race race = { workload, 0.05, .least_samples = 1 };
	struct d3dcopy_queue *queues[SLEEPERS];
	pthread_t threads[SLEEPERS];
	struct d3dcopy_fence *gate;

	must(d3dcopy_fence_create(device, 0, 0, &gate));
	for (size_t i = 0; i < count; i++) {
		must(d3dcopy_queue_create(device, D3DCOPY_LIST_COPY,
					  &queues[i]));
		must(d3dcopy_queue_wait(queues[i], gate, 1));
		if (pthread_create(&threads[i], NULL, sleep_until_idle,
				   queues[i]))
			errx(1, "sleepers: cannot start a thread");
	}
	usleep(SETTLE_US);
	must(race_run(&race, &lists, 1));

	must(d3dcopy_fence_signal(gate, 1));
	for (size_t i = 0; i < count; i++) {
		pthread_join(threads[i], NULL);
		d3dcopy_queue_release(queues[i]);
	}
	d3dcopy_fence_release(gate);
	return race.outcomes->time.median;
}

static double count_threads(void)
{
	glob_t tasks;
	size_t count;

	if (glob("/proc/self/task/*", 0, NULL, &tasks))
		errx(1, "sleepers: cannot list /proc/self/task");
	count = tasks.gl_pathc;
	globfree(&tasks);
	return (double)count;
}

void measure_sleepers(struct results *results)
{
	struct d3dcopy_fence *fences[SHARED_FENCES];
	struct d3dcopy_device *device;
	double threads;

	must(d3dcopy_device_create(NULL, 0, &device));
	threads = count_threads();
	for (size_t i = 0; i < SHARED_FENCES; i++)
		must(d3dcopy_fence_create(device, 0, D3DCOPY_FENCE_SHARED,
					  &fences[i]));
	results_add_target(results, "sleepers", "threads for 500 shared fences",
			   count_threads() - threads, AT_MOST, 4);
	for (size_t i = 0; i < SHARED_FENCES; i++)
		d3dcopy_fence_release(fences[i]);

	results_add_target(
		results, "sleepers", "a copy's time beside 64 waiting threads",
		time_beside(device, SLEEPERS) / time_beside(device, 0), AT_MOST,
		1.2);
	d3dcopy_device_release(device);
}
