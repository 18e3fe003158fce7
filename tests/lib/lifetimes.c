// SPDX-License-Identifier: MIT
/* Objects live as long as work needs them, and no longer. */
#include "files.h"
#include "harness.h"
#include "probes.h"

#define SIZE (256 * KIB)

TEST(source_released_behind_a_fence)
{
	struct d3dcopy_resource *dst = new_target(SIZE);
	struct d3dcopy_resource *src = new_source(SIZE, 1);
	struct d3dcopy_fence *gate = close_gate();

	copy_all(dst, src);
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	drop(src);
	drop(fx.list);
	drop(fx.allocator);
	/* Freed memory would be handed out again here. */
	new_source(SIZE, 2);
	open_gate(gate);
	assert_pattern(bytes_of(dst), SIZE, 1);
}

TEST(source_released_before_execute)
{
	static const uint32_t modes[] = { PLAIN, DEBUG };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		struct d3dcopy_resource *dst, *src;

		use_device(modes[i]);
		dst = new_target(SIZE);
		src = new_source(SIZE, 1);
		copy_all(dst, src);
		drop(src);
		new_source(SIZE, 2);
		run();
		expect(modes[i] ? MSG(OBJECT_DELETED_WHILE_STILL_IN_USE) :
				  NO_MESSAGE);
		assert_pattern(bytes_of(dst), SIZE, 1);
	}
}

TEST(heap_and_device_released_first)
{
	struct d3dcopy_resource *dst, *src;
	struct d3dcopy_heap *heap;

	use_new_device(NULL, STRICT);
	heap = new_heap(VISIBLE, SIZE, 0);
	dst = new_placed(heap, 0, BUFFER(SIZE));
	src = new_source(SIZE, 1);
	drop(heap);
	drop(fx.device);
	copy_all(dst, src);
	run();
	assert_pattern(bytes_of(dst), SIZE, 1);
}

TEST(releasing_a_queue_finishes_its_work)
{
	struct d3dcopy_resource *target = new_target(2 * MIB);
	struct d3dcopy_fence *done = new_fence(0);

	use_queue(COPY);
	copy_all(target, new_source(2 * MIB, 1));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, done, 1));
	drop(fx.queue);
	assert_int_equal(d3dcopy_fence_get_value(done), 1);
	assert_pattern(bytes_of(target), 2 * MIB, 1);
}

TEST(releasing_a_stalled_queue_drops_its_work)
{
	struct d3dcopy_resource *target = new_target(64);
	struct d3dcopy_fence *gate, *done = new_fence(0);

	use_queue(COPY);
	gate = close_gate();
	copy_all(target, new_source(64, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	assert_ok(d3dcopy_queue_signal(fx.queue, done, 1));
	drop(fx.queue);
	expect(MSG(QUEUE_RELEASED_WHILE_STALLED));

	assert_ok(d3dcopy_fence_signal(gate, 1));
	assert_status(d3dcopy_fence_wait(done, 1, MOMENT), -ETIMEDOUT);
	assert_filled(bytes_of(target), 64, GUARD);
	assert_ok(d3dcopy_allocator_reset(fx.allocator));
}

TEST(releasing_a_queue_waits_for_the_one_that_feeds_it)
{
	struct d3dcopy_resource *target = new_target(64);
	struct fixture feeder = fx;
	struct d3dcopy_fence *gate;

	copy_all(new_resource(BUFFER(4 * MIB)), new_resource(BUFFER(4 * MIB)));
	assert_ok(d3dcopy_list_close(fx.list));
	use_queue(COPY);
	gate = close_gate();
	copy_all(target, new_source(64, 1));
	submit();
	assert_ok(d3dcopy_queue_execute(feeder.queue, &feeder.list, 1));
	assert_ok(d3dcopy_queue_signal(feeder.queue, gate, 1));
	drop(fx.queue);
	assert_pattern(bytes_of(target), 64, 1);
}

TEST(releasing_a_queue_that_waits_for_a_descriptor)
{
	use_queue(COPY);
	assert_ok(d3dcopy_queue_wait_sync_file(fx.queue, new_event()));
	assert_ok(d3dcopy_queue_signal(fx.queue, new_fence(0), 1));
	assert_status(d3dcopy_queue_wait_idle(fx.queue, MOMENT), -ETIMEDOUT);
	drop(fx.queue);
	expect(MSG(QUEUE_RELEASED_WHILE_STALLED));
}

TEST(releasing_null)
{
	d3dcopy_adapters_release(NULL);
	d3dcopy_device_release(NULL);
	d3dcopy_heap_release(NULL);
	d3dcopy_resource_release(NULL);
	d3dcopy_allocator_release(NULL);
	d3dcopy_list_release(NULL);
	d3dcopy_queue_release(NULL);
	d3dcopy_fence_release(NULL);
	d3dcopy_context_release(NULL);
	d3dcopy_context_resource_release(NULL);
	expect_silence();
}

TEST(a_device_leaves_no_descriptor_or_thread)
{
	unsigned int fds = count_entries("/proc/self/fd");
	unsigned int threads = count_entries("/proc/self/task");
	size_t mark = owned_count();

	use_new_device(NULL, STRICT);
	assert_ok(d3dcopy_fence_notify(new_fence(0), 1, new_event()));
	copy_all(new_target(4 * MIB), new_buffer(HEAP(UPLOAD), 4 * MIB));
	run();
	drop_since(mark);

	assert_true(count_entries("/proc/self/fd") <= fds);
	/* A thread stays listed for a moment after it has been joined. */
	while (count_entries("/proc/self/task") > threads)
		usleep(1000);
}

/* As much as fits, with the library's nth allocation failing. */
static int try_a_copy(struct d3dcopy_resource *dst)
{
	struct d3dcopy_allocator *allocator = NULL;
	struct d3dcopy_resource *src = NULL;
	struct d3dcopy_fence *fence = NULL;
	struct d3dcopy_queue *queue = NULL;
	struct d3dcopy_list *list = NULL;
	void *data;
	int ret;

	ret = d3dcopy_buffer_create(fx.device, HEAP(UPLOAD), 64, &src);
	ret = ret ?: d3dcopy_resource_set_name(src, "source");
	ret = ret ?: d3dcopy_resource_map(src, 0, NULL, &data);
	ret = ret ?: d3dcopy_fence_create(fx.device, 0, 0, &fence);
	ret = ret ?: d3dcopy_queue_create(fx.device, COPY, &queue);
	ret = ret ?: d3dcopy_allocator_create(fx.device, COPY, &allocator);
	ret = ret ?: d3dcopy_list_create(fx.device, COPY, allocator, &list);
	if (!ret) {
		fill_pattern(data, 64, 1);
		d3dcopy_list_copy_resource(list, dst, src);
		ret = d3dcopy_list_close(list);
	}
	ret = ret ?: d3dcopy_queue_wait(queue, fence, 0);
	ret = ret ?: d3dcopy_queue_execute(queue, &list, 1);
	ret = ret ?: d3dcopy_queue_signal(queue, fence, 1);
	ret = ret ?: d3dcopy_fence_wait(fence, 1, PATIENCE);

	d3dcopy_queue_release(queue);
	d3dcopy_list_release(list);
	d3dcopy_allocator_release(allocator);
	d3dcopy_fence_release(fence);
	d3dcopy_resource_release(src);
	return ret;
}

TEST(each_allocation_may_fail)
{
	unsigned int failures = 0, recording = 0, system = 0;
	struct d3dcopy_resource *dst = NULL;

	for (bool failed = true; failed; failures++) {
		int ret;

		/* Work that cannot be queued may cost the device. */
		if (!dst || d3dcopy_device_get_removed_reason(fx.device)) {
			use_new_device(NULL, STRICT);
			dst = new_target(64);
		}
		memset(bytes_of(dst), 0, 64);
		fail_allocation(failures + 1);
		ret = try_a_copy(dst);
		failed = allocation_failed();

		if (!ret)
			assert_pattern(bytes_of(dst), 64, 1);
		else if (!failed || ret != -ENODEV)
			assert_status(ret, failed ? -ENOMEM : 0);
		recording += log_take(MSG(COMMAND_LIST_OUTOFMEMORY));
		system += log_take(MSG(SYSTEM_ERROR));
		log_clear();
	}
	assert_true(recording && system);
}
