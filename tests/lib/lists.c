// SPDX-License-Identifier: MIT
/* Allocators, command lists and queues. */
#include "harness.h"

#define EXECUTE(name) MSG(EXECUTECOMMANDLISTS_##name)

static int try_list(enum d3dcopy_list_type type,
		    struct d3dcopy_allocator *allocator)
{
	return d3dcopy_list_create(fx.device, type, allocator, NULL);
}

TEST(unknown_types)
{
	enum d3dcopy_message_id id =
		MSG(CREATE_COMMAND_LIST_INVALID_COMMAND_LIST_TYPE);

	assert_invalid(d3dcopy_allocator_create(fx.device, 9, NULL), id);
	assert_invalid(d3dcopy_list_create_closed(fx.device, 9, NULL), id);
	assert_invalid(d3dcopy_queue_create(fx.device, 9, NULL),
		       MSG(CREATE_QUEUE_INVALID_TYPE));
	assert_invalid(d3dcopy_queue_create(fx.device, BUNDLE, NULL),
		       MSG(CREATE_QUEUE_INVALID_TYPE));
}

TEST(allocator_must_suit_the_list)
{
	const struct {
		struct d3dcopy_allocator *allocator;
		enum d3dcopy_message_id id;
	} cases[] = {
		{ NULL, MSG(CREATECOMMANDLIST_NULL_COMMANDALLOCATOR) },
		{ new_allocator(COPY), MSG(WRONG_COMMAND_ALLOCATOR_TYPE) },
		{ fx.allocator, MSG(COMMAND_ALLOCATOR_CONTENTION) },
	};
	struct d3dcopy_list *closed;

	assert_ok(d3dcopy_list_create_closed(fx.device, DIRECT, &closed));
	own(closed, d3dcopy_list_release);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_invalid(try_list(DIRECT, cases[i].allocator),
			       cases[i].id);
		assert_invalid(d3dcopy_list_reset(closed, cases[i].allocator),
			       cases[i].id);
	}

	/* Neither a dry run nor a released list keeps the allocator. */
	drop(fx.list);
	assert_ok(try_list(DIRECT, fx.allocator));
	assert_ok(d3dcopy_list_reset(closed, fx.allocator));
}

TEST(list_made_closed_is_empty)
{
	assert_ok(d3dcopy_list_create_closed(fx.device, DIRECT, &fx.list));
	own(fx.list, d3dcopy_list_release);
	assert_ok(execute());
	assert_ok(d3dcopy_queue_execute(fx.queue, NULL, 0));
	wait_idle();
}

TEST(closed_list_takes_nothing_more)
{
	struct d3dcopy_resource *dst = new_target(4), *src = new_source(4, 1);

	copy_bytes(dst, 0, src, 0, 1);
	assert_ok(d3dcopy_list_close(fx.list));
	assert_refused(d3dcopy_list_close(fx.list), -EPERM,
		       MSG(COMMAND_LIST_CLOSED));
	copy_bytes(dst, 1, src, 1, 1);
	expect(MSG(COMMAND_LIST_CLOSED));
	copy_all(dst, src);
	expect(MSG(COMMAND_LIST_CLOSED));
	assert_ok(execute());
	wait_idle();
	assert_filled(bytes_of(dst) + 1, 3, GUARD);
}

TEST(nothing_resets_while_recording)
{
	assert_refused(d3dcopy_list_reset(fx.list, new_allocator(DIRECT)),
		       -EPERM, MSG(COMMAND_LIST_OPEN));
	assert_refused(d3dcopy_allocator_reset(fx.allocator), -EPERM,
		       MSG(COMMAND_ALLOCATOR_CANNOT_RESET));
	run();
}

TEST(failed_list_is_dead)
{
	struct d3dcopy_list *lists[] = { NULL, fx.list };
	struct d3dcopy_resource *target = new_target(4);

	copy_all(target, NULL);
	assert_close_fails(-EINVAL, MSG(COPYRESOURCE_NULLSRC));
	assert_status(d3dcopy_list_reset(lists[1], new_allocator(DIRECT)),
		      -EINVAL);
	log_clear();

	lists[0] = fx.list;
	copy_all(target, new_source(4, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_invalid(d3dcopy_queue_execute(fx.queue, lists, 2),
		       EXECUTE(FAILEDCOMMANDLIST));
	wait_idle();
	assert_filled(bytes_of(target), 4, GUARD);
}

TEST(calls_that_a_list_may_not_hold)
{
	d3dcopy_list_unsupported(fx.list, "DrawInstanced");
	assert_contains(assert_close_fails(-EPERM, MSG(UNSUPPORTED))->text,
			"DrawInstanced");
	use_list(BUNDLE);
	copy_bytes(new_target(4), 0, new_target(4), 0, 4);
	assert_close_fails(-EPERM, MSG(INVALID_BUNDLE_API));
	use_list(BUNDLE);
	alias(NULL, NULL);
	assert_close_fails(-EPERM, MSG(INVALID_BUNDLE_API));
}

TEST(queue_refuses_other_types)
{
	use_list(BUNDLE);
	assert_ok(d3dcopy_list_close(fx.list));
	assert_invalid(execute(), EXECUTE(BUNDLENOTSUPPORTED));
	use_list(COPY);
	assert_ok(d3dcopy_list_close(fx.list));
	assert_invalid(execute(), EXECUTE(COMMANDLISTMISMATCH));
	wait_idle();
}

TEST(open_list_removes_the_device)
{
	use_new_device(NULL, PLAIN);
	assert_status(execute(), -EINVAL);
	assert_int_equal(log_take(EXECUTE(OPENCOMMANDLIST)), 1);
	assert_removed(D3DCOPY_REMOVED_INVALID_CALL);
}

TEST(list_of_a_reset_allocator_removes_the_device)
{
	use_new_device(NULL, PLAIN);
	copy_all(new_target(4), new_target(4));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(d3dcopy_allocator_reset(fx.allocator));
	assert_status(execute(), -EINVAL);
	assert_int_equal(log_take(MSG(COMMAND_ALLOCATOR_RESET)), 1);
	assert_removed(D3DCOPY_REMOVED_INVALID_CALL);
}

TEST(busy_allocator_is_not_reset)
{
	struct d3dcopy_resource *target = new_target(64);
	struct d3dcopy_fence *gate = close_gate(), *done = new_fence(0);

	copy_all(target, new_source(64, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	assert_ok(d3dcopy_queue_signal(fx.queue, done, 1));
	assert_refused(d3dcopy_allocator_reset(fx.allocator), -EBUSY,
		       MSG(COMMAND_ALLOCATOR_SYNC));

	/* Seeing the fence must be enough, as it is on Windows. */
	assert_ok(d3dcopy_fence_signal(gate, 1));
	assert_ok(d3dcopy_fence_wait(done, 1, PATIENCE));
	assert_ok(d3dcopy_allocator_reset(fx.allocator));
	assert_pattern(bytes_of(target), 64, 1);
}

TEST(list_is_reset_while_queued)
{
	struct d3dcopy_resource *targets[] = { new_target(64), new_target(64) };
	struct d3dcopy_fence *gate = close_gate();

	for (size_t i = 0; i < 2; i++) {
		copy_all(targets[i], new_source(64, i));
		submit();
	}
	open_gate(gate);
	for (size_t i = 0; i < 2; i++)
		assert_pattern(bytes_of(targets[i]), 64, i);
}

TEST(list_runs_again_while_queued)
{
	struct d3dcopy_fence *gate = close_gate();
	uint64_t before = bytes_copied();

	copy_all(new_target(64), new_source(64, 1));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	expect_silence();
	assert_ok(execute());
	expect(MSG(COMMAND_LIST_SYNC));
	open_gate(gate);
	assert_int_equal(bytes_copied() - before, 128);
}

TEST(lists_of_one_execute_run_in_order)
{
	static const enum d3dcopy_list_type types[] = { DIRECT, COMPUTE, COPY };

	for (size_t t = 0; t < ARRAY_SIZE(types); t++) {
		struct d3dcopy_resource *target = new_target(3);
		struct d3dcopy_resource *src = new_target(9);
		struct d3dcopy_list *lists[3];

		fx.queue = new_queue(types[t]);
		memcpy(bytes_of(src), "aaabbbccc", 9);
		for (size_t i = 3; i--;) {
			use_list(types[t]);
			copy_bytes(target, i, src, 3 * i, 3 - i);
			assert_ok(d3dcopy_list_close(fx.list));
			lists[i] = fx.list;
		}
		assert_ok(d3dcopy_queue_execute(fx.queue, lists, 3));
		wait_idle();
		assert_bytes(bytes_of(target), "abc", 3);
	}
}

TEST(queue_limit)
{
	uint32_t limit = fx.adapter->max_queues;
	struct d3dcopy_queue *extra;

	skip_unless(limit, "an adapter with a limit on queues");
	use_new_device(NULL, PLAIN);
	for (uint32_t i = 1; i < limit; i++)
		new_queue(COPY);
	assert_refused(d3dcopy_queue_create(fx.device, COPY, &extra), -ENOSPC,
		       MSG(UNSUPPORTED));
	assert_null(extra);
}

TEST(objects_of_another_device)
{
	struct d3dcopy_heap *heap = new_heap(HEAP(DEFAULT), 64 * KIB, 0);
	struct d3dcopy_allocator *allocator = new_allocator(DIRECT);
	struct d3dcopy_resource *buffer = new_target(4);
	struct d3dcopy_fence *fence = new_fence(0);
	enum d3dcopy_message_id id = MSG(WRONG_DEVICE);
	struct d3dcopy_list *list = fx.list;

	assert_ok(d3dcopy_list_close(list));
	use_device(PLAIN);
	copy_bytes(new_target(4), 0, buffer, 0, 4);
	assert_close_fails(-EINVAL, id);
	copy_all(buffer, new_target(4));
	assert_close_fails(-EINVAL, id);
	transition(buffer, COMMON, COPY_DEST);
	assert_close_fails(-EINVAL, id);
	assert_invalid(try_list(DIRECT, allocator), id);
	assert_invalid(d3dcopy_queue_execute(fx.queue, &list, 1), id);
	assert_invalid(d3dcopy_queue_signal(fx.queue, fence, 1), id);
	assert_invalid(d3dcopy_queue_wait(fx.queue, fence, 1), id);
	assert_invalid(d3dcopy_device_wait_fences(fx.device, &fence,
						  &(uint64_t){ 0 }, 1, 0, 0),
		       id);
	assert_invalid(d3dcopy_resource_create_placed(fx.device, heap, 0,
						      BUFFER(4), COMMON, NULL,
						      NULL),
		       id);
}
