// SPDX-License-Identifier: MIT
/* Work past the limits of one job, and costs that can be counted. */
#include <glob.h>
#include <pthread.h>
#include <sys/resource.h>

#include "files.h"
#include "harness.h"
#include "probes.h"

#define SPAN (64 * KIB)

/* An odd step through a power of two: no copy continues the one before it. */
static size_t scatter(size_t i)
{
	return i * 8191 % SPAN;
}

static void record_scattered(struct d3dcopy_resource *dst,
			     struct d3dcopy_resource *src, size_t count)
{
	for (size_t i = 0; i < count; i++)
		copy_bytes(dst, scatter(i), src, i % 65521, 3);
}

TEST(a_million_copies)
{
	const size_t count = slow_machine() ? 12000 : 1000000;
	uint8_t *wanted = memset(new_memory(SPAN + 2), GUARD, SPAN + 2);
	const uint8_t *from = new_pattern(SPAN, 1);
	struct d3dcopy_resource *dst = new_target(SPAN + 2);

	record_scattered(dst, new_source(SPAN, 1), count);
	run();
	for (size_t i = 0; i < count; i++)
		memcpy(wanted + scatter(i), from + i % 65521, 3);
	assert_bytes(bytes_of(dst), wanted, SPAN + 2);
}

TEST(recording_is_frugal)
{
	const size_t count = slow_machine() ? 20000 : 200000;
	static const uint32_t modes[] = { PLAIN, DEBUG };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct d3dcopy_resource *dst, *src;
		struct usage start, cold;

		use_device(modes[i]);
		dst = new_resource(BUFFER(SPAN + 2));
		src = new_resource(BUFFER(SPAN));
		start = thread_usage();
		record_scattered(dst, src, count);
		assert_ok(d3dcopy_list_close(fx.list));
		cold = thread_usage();
		assert_in_range(cold.allocated_bytes - start.allocated_bytes,
				count, 64 * count);

		assert_ok(d3dcopy_allocator_reset(fx.allocator));
		assert_ok(d3dcopy_list_reset(fx.list, fx.allocator));
		record_scattered(dst, src, 1);
		cold = thread_usage();
		record_scattered(dst, src, count - 1);
		assert_int_equal(thread_usage().allocations, cold.allocations);
	}
}

TEST(more_heaps_than_one_job_holds)
{
	const uint32_t count = MAX(fx.adapter->max_buffers, 256) + 3;
	struct d3dcopy_resource *target = new_target(8), *previous;

	previous = new_source(8, 1);
	for (uint32_t i = 0; i < count; i++) {
		struct d3dcopy_resource *next = new_resource(BUFFER(8));

		copy_all(next, previous);
		transition(next, COPY_DEST, COPY_SOURCE);
		previous = next;
	}
	copy_all(target, previous);
	run();
	assert_pattern(bytes_of(target), 8, 1);
}

TEST(more_bytes_than_one_job_holds)
{
	const uint64_t limit = fx.adapter->max_job_bytes ?: 64 * MIB;
	const size_t size = 3 * MIB + 8;
	struct d3dcopy_resource *dst = new_target(size);
	struct d3dcopy_resource *src = new_buffer(HEAP(UPLOAD), size);
	uint64_t before = bytes_copied(), total = size;

	/* The last copy is the one that crosses the limit. */
	for (; total <= limit; total += size)
		copy_all(dst, src);
	copy_all(dst, new_source(size, 1));
	run();
	assert_int_equal(bytes_copied() - before, total);
	assert_pattern(bytes_of(dst), size, 1);
}

static void copy_a_column(void)
{
	const uint32_t rows = 2000;
	const uint32_t slices = (fx.adapter->max_job_rows ?: 100000) / rows + 2;
	const size_t texels = (size_t)rows * slices;
	struct d3dcopy_resource *wide = new_committed(
		VISIBLE, TEX3D(FMT(R8_UINT), 2, rows, slices), COMMON);
	struct d3dcopy_resource *thin = new_committed(
		VISIBLE, TEX3D(FMT(R8_UINT), 1, rows, slices), COMMON);
	uint8_t *from = new_pattern(2 * texels, 1), *got = new_memory(texels);
	struct d3dcopy_subresource_data in = { from, 2, 2L * rows };
	struct d3dcopy_subresource_memory out = { got, 1, rows };

	assert_ok(d3dcopy_resource_write(wide, 0, NULL, &in));
	copy_box(SUBRESOURCE(thin, 0), 0, 0, 0, SUBRESOURCE(wide, 0),
		 BOX3D(1, 0, 0, 2, rows, slices));
	run();
	assert_ok(d3dcopy_resource_read(thin, 0, NULL, &out));
	for (size_t i = 0; i < texels; i++)
		from[i] = from[2 * i + 1];
	assert_bytes(got, from, texels);
}

TEST(more_rows_than_one_job_holds)
{
	/* The splitting is the same for every engine. */
	skip_unless(!slow_machine() ||
			    !(fx.adapter->flags & D3DCOPY_ADAPTER_HARDWARE),
		    "a faster machine");
	copy_a_column();
}

TEST(more_executes_than_the_queue_holds)
{
	const size_t count = 2 * MAX(fx.adapter->max_queued_jobs, 64) + 3;
	const size_t ballast = (slow_machine() ? 4 : 16) * MIB;
	struct d3dcopy_resource *dst = new_target(count);
	struct d3dcopy_resource *src = new_source(count, 1);
	struct d3dcopy_fence *gate = close_gate(), *done = new_fence(0);

	/* A long first job makes the others pile up behind it. */
	copy_all(new_resource(BUFFER(ballast)), new_resource(BUFFER(ballast)));
	for (size_t i = 0; i < count; i++) {
		copy_bytes(dst, i, src, i, 1);
		submit();
		assert_ok(d3dcopy_queue_signal(fx.queue, done, i + 1));
	}
	open_gate(gate);
	assert_int_equal(d3dcopy_fence_get_value(done), count);
	assert_pattern(bytes_of(dst), count, 1);
}

TEST(execute_and_signal_are_one_submit)
{
	struct d3dcopy_fence *done = new_fence(0);
	uint64_t submits = counter(D3DCOPY_COUNTER_SUBMITS), ioctls;

	copy_all(new_target(256), new_source(256, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	for (uint64_t i = 1; i <= 10; i++) {
		assert_ok(execute());
		assert_ok(d3dcopy_queue_signal(fx.queue, done, i));
		assert_ok(d3dcopy_fence_wait(done, i, PATIENCE));
	}
	assert_int_equal(counter(D3DCOPY_COUNTER_SUBMITS) - submits, 10);

	ioctls = thread_usage().ioctls;
	assert_int_equal(d3dcopy_fence_get_value(done), 10);
	assert_ok(d3dcopy_fence_wait(done, 10, PATIENCE));
	assert_int_equal(thread_usage().ioctls, ioctls);
}

/* How often the other threads have slept; the count is void if one is awake. */
static bool count_sleeps(uint64_t *sleeps)
{
	bool asleep = true;
	glob_t tasks;

	*sleeps = 0;
	assert_ok(glob("/proc/self/task/*/status", 0, NULL, &tasks));
	for (size_t i = 0; i < tasks.gl_pathc; i++) {
		const char *path = tasks.gl_pathv[i], *field;
		char text[4096];

		if (atoi(path + strlen("/proc/self/task/")) == gettid() ||
		    !read_file(path, text, sizeof(text)))
			continue;
		asleep &= !!strstr(text, "State:\tS");
		field = strstr(text, "\nvoluntary_ctxt_switches:");
		if (field)
			*sleeps += strtoull(strchr(field, ':') + 1, NULL, 10);
	}
	globfree(&tasks);
	return asleep;
}

TEST(idle_threads_stay_asleep)
{
	uint64_t before, after;
	bool quiet = false;

#ifdef __SANITIZE_THREAD__
	skip_unless(false, "a build without ThreadSanitizer's own thread");
#endif
	copy_all(new_target(4 * MIB), new_target(4 * MIB));
	run();
	close_gate();

	/* Threads may take a while to settle, but a poller never does. */
	for (int tries = 0; tries < 100 && !quiet; tries++) {
		if (!count_sleeps(&before)) {
			usleep(20000);
			continue;
		}
		usleep(250000);
		quiet = count_sleeps(&after) && after == before;
	}
	assert_true(quiet);
}

/* A list in place of the heap would take minutes over this. */
TEST(many_waits_in_any_order)
{
	const uint64_t count = slow_machine() ? 2000 : 200000;
	struct d3dcopy_fence *fence = new_fence(0), *done = new_fence(0);
	struct d3dcopy_queue *rising = new_queue(COPY);

	for (uint64_t i = 1; i <= count; i++) {
		assert_ok(d3dcopy_queue_wait(fx.queue, fence, count + 1 - i));
		assert_ok(d3dcopy_queue_wait(rising, fence, i));
		assert_ok(d3dcopy_queue_signal(rising, done, i));
	}
	assert_ok(d3dcopy_fence_signal(fence, count / 2));
	assert_ok(d3dcopy_fence_wait(done, count / 2, PATIENCE));
	assert_status(d3dcopy_fence_wait(done, count / 2 + 1, MOMENT),
		      -ETIMEDOUT);
	assert_status(d3dcopy_queue_wait_idle(fx.queue, 0), -ETIMEDOUT);
	assert_ok(d3dcopy_fence_signal(fence, count));
	assert_ok(d3dcopy_fence_wait(done, count, PATIENCE));
	wait_idle();
}

/* Gives how often it slept, or -1. */
static void *await_idle(void *queue)
{
	struct rusage usage;

	if (d3dcopy_queue_wait_idle(queue, PATIENCE) ||
	    getrusage(RUSAGE_THREAD, &usage))
		return (void *)-1L;
	return (void *)usage.ru_nvcsw;
}

TEST(waiting_for_one_queue_sleeps_through_another)
{
	struct d3dcopy_fence *gate = new_fence(0), *done = new_fence(0);
	struct d3dcopy_queue *stalled = new_queue(COPY);
	const uint64_t rounds = 100;
	pthread_t thread;
	void *sleeps;

	assert_ok(d3dcopy_queue_wait(stalled, gate, 1));
	assert_ok(pthread_create(&thread, NULL, await_idle, stalled));
	for (uint64_t i = 1; i <= rounds; i++) {
		d3dcopy_queue_signal(fx.queue, done, i);
		usleep(500);
	}
	d3dcopy_fence_signal(gate, 1);
	pthread_join(thread, &sleeps);
	assert_int_equal(d3dcopy_fence_get_value(done), rounds);
	assert_in_range((long)sleeps, 0, rounds / 4);
}
