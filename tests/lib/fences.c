// SPDX-License-Identifier: MIT
/* Fences, with their waits and notifications. */
#include <sys/eventfd.h>

#include "harness.h"
#include "waiter.h"

#define ANY D3DCOPY_WAIT_ANY

static void signal_now(struct d3dcopy_fence *fence, uint64_t value)
{
	assert_ok(d3dcopy_fence_signal(fence, value));
}

static void assert_stalled(void)
{
	assert_status(d3dcopy_queue_wait_idle(fx.queue, MOMENT), -ETIMEDOUT);
}

/* How often an event has fired since the last look. */
static uint64_t fired(int event)
{
	eventfd_t count = 0;

	eventfd_read(event, &count);
	return count;
}

TEST(any_value_in_any_order)
{
	static const uint64_t values[] = { 3, 0, UINT64_MAX, 1ULL << 40, 1 };
	struct d3dcopy_fence *fence = new_fence(77);

	assert_int_equal(d3dcopy_fence_get_value(fence), 77);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		signal_now(fence, values[i]);
		assert_int_equal(d3dcopy_fence_get_value(fence), values[i]);
		assert_ok(d3dcopy_fence_wait(fence, values[i], 0));
	}
	assert_status(d3dcopy_fence_wait(fence, 2, 0), -ETIMEDOUT);
	assert_status(d3dcopy_fence_wait(fence, 2, MOMENT), -ETIMEDOUT);

	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 3));
	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 0));
	wait_idle();
	assert_int_equal(d3dcopy_fence_get_value(fence), 0);
}

TEST(flags)
{
	struct d3dcopy_fence *fence;

	assert_invalid(d3dcopy_fence_create(fx.device, 0, 0x100, &fence),
		       MSG(CREATE_FENCE_INVALID_FLAGS));
	assert_invalid(d3dcopy_fence_create(fx.device, 0,
					    D3DCOPY_FENCE_SHARED_CROSS_ADAPTER,
					    NULL),
		       MSG(CREATE_FENCE_INVALID_FLAGS));
	assert_ok(d3dcopy_fence_create(fx.device, 0, D3DCOPY_FENCE_SHARED,
				       &fence));
	own(fence, d3dcopy_fence_release);
	assert_int_equal(d3dcopy_fence_get_flags(fence), D3DCOPY_FENCE_SHARED);
}

TEST(queue_signal_follows_earlier_work)
{
	struct d3dcopy_resource *target = new_target(MIB);
	struct d3dcopy_fence *gate = close_gate(), *done = new_fence(0);

	copy_all(target, new_source(MIB, 1));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, done, 1));
	assert_stalled();
	assert_int_equal(d3dcopy_fence_get_value(done), 0);
	assert_filled(bytes_of(target), MIB, GUARD);

	signal_now(gate, 2);
	assert_ok(d3dcopy_fence_wait(done, 1, D3DCOPY_TIMEOUT_INFINITE));
	assert_pattern(bytes_of(target), MIB, 1);
}

TEST(work_runs_though_nobody_waits)
{
	struct d3dcopy_resource *target = new_target(MIB);
	struct d3dcopy_fence *done = new_fence(0);

	copy_all(target, new_source(MIB, 1));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, done, 1));
	while (!d3dcopy_fence_get_value(done))
		usleep(200);
	assert_pattern(bytes_of(target), MIB, 1);
}

TEST(execute_without_a_signal_still_runs)
{
	struct d3dcopy_resource *dst = new_target(MIB), *src = new_target(MIB);
	uint64_t before = bytes_copied();

	copy_all(dst, src);
	submit();
	while (bytes_copied() - before < MIB)
		usleep(200);
	assert_int_equal(bytes_copied() - before, MIB);
}

TEST(wait_before_signal_stalls_one_queue)
{
	struct d3dcopy_resource *middle = new_resource(BUFFER(MIB));
	struct d3dcopy_resource *target = new_target(MIB);
	struct d3dcopy_fence *written = close_gate();
	struct d3dcopy_queue *reader = fx.queue;

	copy_all(target, middle);
	submit();
	use_queue(COPY);
	copy_all(middle, new_source(MIB, 1));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, written, 1));
	assert_ok(d3dcopy_queue_wait_idle(reader, PATIENCE));
	assert_pattern(bytes_of(target), MIB, 1);
}

TEST(a_brief_value_meets_a_queued_wait)
{
	struct d3dcopy_fence *gate = close_gate(), *fence = new_fence(0);

	assert_ok(d3dcopy_queue_wait(fx.queue, fence, 5));
	signal_now(fence, 5);
	signal_now(fence, 0);
	assert_stalled();
	open_gate(gate);

	/* A later wait compares against the lower value. */
	assert_ok(d3dcopy_queue_wait(fx.queue, fence, 5));
	signal_now(fence, 4);
	assert_stalled();
	signal_now(fence, 6);
	wait_idle();
}

TEST(a_brief_value_from_a_queue_meets_waits)
{
	struct d3dcopy_queue *signaller = new_queue(COPY);
	struct d3dcopy_fence *fence = close_gate();
	int event = new_event();

	assert_ok(d3dcopy_fence_notify(fence, 1, event));
	assert_ok(d3dcopy_queue_signal(signaller, fence, 1));
	assert_ok(d3dcopy_queue_signal(signaller, fence, 0));
	wait_idle();
	assert_true(readable(event, PATIENCE));
}

TEST(blocked_thread_wakes)
{
	struct d3dcopy_fence *fence = new_fence(0);
	struct waiter *waiter = start_waiter(fence, 7);

	signal_now(fence, 6);
	signal_now(fence, 7);
	assert_ok(finish_waiter(waiter));
}

TEST(each_notification_fires_once)
{
	struct d3dcopy_fence *fence = new_fence(1);
	int event = new_event();

	assert_ok(d3dcopy_fence_notify(fence, 1, event));
	assert_int_equal(fired(event), 1);
	assert_ok(d3dcopy_fence_notify(fence, 9, event));
	assert_ok(d3dcopy_fence_notify(fence, 3, event));
	assert_ok(d3dcopy_fence_notify(fence, 3, event));
	signal_now(fence, 2);
	assert_int_equal(fired(event), 0);
	signal_now(fence, 4);
	assert_int_equal(fired(event), 2);
	signal_now(fence, 0);
	signal_now(fence, 9);
	assert_int_equal(fired(event), 1);
}

TEST(notification_outlives_its_descriptor)
{
	int event = new_event(), bystander = new_event();
	struct d3dcopy_fence *fence = new_fence(0);
	int reused = own_fd(dup(event));

	assert_ok(d3dcopy_fence_notify(fence, 1, reused));
	assert_int_equal(dup2(bystander, reused), reused);
	signal_now(fence, 1);
	assert_int_equal(fired(event), 1);
	assert_int_equal(fired(bystander), 0);
	assert_invalid(d3dcopy_fence_notify(fence, 2, -1),
		       MSG(INVALID_ARGUMENT));
}

TEST(all_or_any)
{
	struct d3dcopy_fence *fences[] = { new_fence(0), new_fence(0), NULL };
	static const uint64_t values[] = { 1, 2, 3 };
	int all = new_event(), any = new_event();

	fences[2] = fences[0];
	assert_ok(d3dcopy_device_notify_fences(fx.device, fences, values, 3, 0,
					       all));
	assert_ok(d3dcopy_device_notify_fences(fx.device, fences, values, 3,
					       ANY, any));
	assert_status(d3dcopy_device_wait_fences(fx.device, fences, values, 3,
						 ANY, MOMENT),
		      -ETIMEDOUT);

	signal_now(fences[1], 2);
	assert_ok(d3dcopy_device_wait_fences(fx.device, fences, values, 3, ANY,
					     0));
	signal_now(fences[0], 1);
	assert_status(d3dcopy_device_wait_fences(fx.device, fences, values, 3,
						 0, MOMENT),
		      -ETIMEDOUT);
	assert_int_equal(fired(all), 0);

	assert_ok(d3dcopy_queue_signal(fx.queue, fences[0], 3));
	assert_ok(d3dcopy_device_wait_fences(fx.device, fences, values, 3, 0,
					     PATIENCE));
	assert_true(readable(all, PATIENCE));
	assert_int_equal(fired(all), 1);
	assert_int_equal(fired(any), 1);
}

TEST(bad_multiple_waits)
{
	struct d3dcopy_fence *fence = new_fence(0);
	uint64_t value = 0;

	assert_invalid(d3dcopy_device_wait_fences(fx.device, &fence, &value, 0,
						  0, 0),
		       MSG(INVALID_ARGUMENT));
	assert_invalid(d3dcopy_device_notify_fences(fx.device, &fence, &value,
						    1, 2, new_event()),
		       MSG(SETEVENTONMULTIPLEFENCECOMPLETION_INVALIDFLAGS));
}

TEST(releasing_a_fence_meets_its_waits)
{
	struct d3dcopy_fence *fence = close_gate();
	int event = new_event();

	assert_ok(d3dcopy_fence_notify(fence, 9, event));
	drop(fence);
	wait_idle();
	assert_true(readable(event, PATIENCE));
}

TEST(released_fence_keeps_its_pending_signal)
{
	struct d3dcopy_fence *gate = close_gate(), *fence = new_fence(0);
	int event = new_event();

	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 1));
	assert_ok(d3dcopy_fence_notify(fence, 1, event));
	drop(fence);
	assert_false(readable(event, MOMENT));
	open_gate(gate);
	assert_true(readable(event, PATIENCE));
}
