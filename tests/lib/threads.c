// SPDX-License-Identifier: MIT
/*
 * Many threads on one device, for ThreadSanitizer. cmocka's assertions belong
 * to the main thread, so the others count their mistakes.
 */
#include <pthread.h>
#include <stdatomic.h>

#include "harness.h"

#define THREADS 4
#define SMALL (4 * KIB)
#define LARGE (2 * MIB)

struct worker {
	pthread_t thread;
	uint64_t index;
	struct d3dcopy_queue *queue;
	struct d3dcopy_fence *fence;
	struct d3dcopy_resource *source;
	const uint8_t *wanted;
};

static atomic_uint mistakes;

static bool check_in_thread(int status, int line)
{
	if (status) {
		fprintf(stderr, "Line %d: %d; last error: %s\n", line, status,
			d3dcopy_last_error());
		mistakes++;
	}
	return !status;
}

#define ok(call) check_in_thread(call, __LINE__)

static uint64_t rounds(void)
{
	return slow_machine() ? 6 : 100;
}

/* Workers start as copies of @pattern, with a queue of their own if odd. */
static void run_workers(void *(*work)(void *), struct worker pattern,
			void (*meanwhile)(void))
{
	struct worker workers[THREADS];

	mistakes = 0;
	for (size_t i = 0; i < THREADS; i++) {
		workers[i] = pattern;
		workers[i].index = i;
		workers[i].queue = i % 2 ? new_queue(DIRECT) : fx.queue;
	}
	for (size_t i = 0; i < THREADS; i++)
		assert_ok(pthread_create(&workers[i].thread, NULL, work,
					 &workers[i]));
	if (meanwhile)
		meanwhile();
	for (size_t i = 0; i < THREADS; i++)
		assert_ok(pthread_join(workers[i].thread, NULL));
	assert_int_equal(mistakes, 0);
}

/* Everything is made here, and all but the result is released in flight. */
static void copy_once(struct worker *worker, size_t size)
{
	struct d3dcopy_resource *middle = NULL, *result = NULL;
	struct d3dcopy_allocator *allocator = NULL;
	struct d3dcopy_fence *done = NULL;
	struct d3dcopy_list *list = NULL;
	void *data;

	if (ok(d3dcopy_buffer_create(fx.device, HEAP(DEFAULT), size,
				     &middle)) &&
	    ok(d3dcopy_buffer_create(fx.device, HEAP(READBACK), size,
				     &result)) &&
	    ok(d3dcopy_fence_create(fx.device, 0, 0, &done)) &&
	    ok(d3dcopy_allocator_create(fx.device, DIRECT, &allocator)) &&
	    ok(d3dcopy_list_create(fx.device, DIRECT, allocator, &list))) {
		d3dcopy_list_copy_buffer_region(list, middle, 0, worker->source,
						worker->index, size);
		d3dcopy_list_transition(list, middle, COPY_DEST, COPY_SOURCE);
		d3dcopy_list_copy_resource(list, result, middle);
		ok(d3dcopy_list_close(list));
		ok(d3dcopy_queue_execute(worker->queue, &list, 1));
		ok(d3dcopy_queue_signal(worker->queue, done, 1));
	}
	d3dcopy_list_release(list);
	d3dcopy_allocator_release(allocator);
	d3dcopy_resource_release(middle);

	if (list && ok(d3dcopy_fence_wait(done, 1, PATIENCE)) &&
	    ok(d3dcopy_resource_map(result, 0, NULL, &data)))
		ok(memcmp(data, worker->wanted + worker->index, size));
	d3dcopy_fence_release(done);
	d3dcopy_resource_release(result);
}

static void *copy_repeatedly(void *data)
{
	struct worker *worker = data;

	for (uint64_t i = 0; i < rounds(); i++) {
		void *mapped;

		ok(d3dcopy_resource_set_name(worker->source,
					     i % 2 ? "a" : "b"));
		if (ok(d3dcopy_resource_map(worker->source, 0, NULL, &mapped)))
			d3dcopy_resource_unmap(worker->source, 0, NULL);
		copy_once(worker, i % 20 ? SMALL : LARGE);
	}
	return NULL;
}

static void swap_handlers(void)
{
	for (uint64_t i = 0; i < rounds(); i++) {
		d3dcopy_device_set_message_handler(fx.device, log_message,
						   NULL);
		bytes_copied();
	}
}

TEST(record_and_execute_everywhere)
{
	static const uint32_t modes[] = { STRICT, PLAIN };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct worker pattern = {};

		use_device(modes[i]);
		pattern.source = new_source(LARGE + THREADS, 1);
		pattern.wanted = new_pattern(LARGE + THREADS, 1);
		run_workers(copy_repeatedly, pattern, swap_handlers);
	}
}

/* One fence goes round the threads: on their queues, or on the CPU. */
static void *pass_the_baton(void *data)
{
	struct worker *worker = data;

	for (uint64_t i = 0; i < rounds(); i++) {
		uint64_t turn = i * THREADS + worker->index;

		if (worker->index % 2) {
			ok(d3dcopy_queue_wait(worker->queue, worker->fence,
					      turn));
			ok(d3dcopy_queue_signal(worker->queue, worker->fence,
						turn + 1));
		} else if (ok(d3dcopy_fence_wait(worker->fence, turn,
						 PATIENCE))) {
			ok(d3dcopy_fence_get_value(worker->fence) != turn);
			ok(d3dcopy_fence_signal(worker->fence, turn + 1));
		}
	}
	ok(d3dcopy_queue_wait_idle(worker->queue, PATIENCE));
	return NULL;
}

TEST(fence_relay)
{
	struct worker pattern = { .fence = new_fence(0) };

	run_workers(pass_the_baton, pattern, NULL);
	assert_int_equal(d3dcopy_fence_get_value(pattern.fence),
			 rounds() * THREADS);
}

static void *signal_until_removed(void *data)
{
	struct worker *worker = data;
	int status = 0;

	while (!status)
		status =
			d3dcopy_queue_signal(worker->queue, worker->fence, 0) ?:
				d3dcopy_queue_wait_idle(worker->queue,
							PATIENCE);
	ok(status != -ENODEV);
	ok(d3dcopy_fence_get_value(worker->fence) != UINT64_MAX);
	return NULL;
}

static void remove_soon(void)
{
	usleep(MOMENT / 1000);
	d3dcopy_device_remove(fx.device);
}

TEST(removal_among_busy_threads)
{
	use_new_device(NULL, STRICT);
	copy_all(new_target(LARGE), new_target(LARGE));
	submit();
	run_workers(signal_until_removed,
		    (struct worker){ .fence = new_fence(0) }, remove_soon);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);
}
