// SPDX-License-Identifier: MIT
/* Device loss: on request, and through the module's fault injection. */
#include <glob.h>
#include <limits.h>

#include "files.h"
#include "harness.h"
#include "immediate.h"
#include "waiter.h"

#define TIMEOUT_PARAMETER "/sys/module/d3dcopy/parameters/job_timeout_ms"

/* Everything that a loss must wake. */
struct sleepers {
	struct d3dcopy_fence *fence;
	struct d3dcopy_queue *stalled;
	struct waiter *thread;
	int event;
};

static struct sleepers start_sleepers(void)
{
	struct sleepers sleepers = { new_fence(0), new_queue(COPY) };

	sleepers.event = new_event();
	assert_ok(d3dcopy_queue_wait(sleepers.stalled, sleepers.fence, 1));
	assert_ok(d3dcopy_fence_notify(sleepers.fence, 1, sleepers.event));
	sleepers.thread = start_waiter(sleepers.fence, 1);
	return sleepers;
}

static void assert_woken(const struct sleepers *sleepers,
			 enum d3dcopy_removed_reason reason)
{
	assert_status(finish_waiter(sleepers->thread), -ENODEV);
	assert_true(readable(sleepers->event, PATIENCE));
	assert_status(d3dcopy_queue_wait_idle(sleepers->stalled, PATIENCE),
		      -ENODEV);
	assert_int_equal(d3dcopy_fence_get_value(sleepers->fence), UINT64_MAX);
	assert_removed(reason);

	/* The first cause stays. */
	d3dcopy_device_remove(fx.device);
	assert_int_equal(d3dcopy_device_get_removed_reason(fx.device), reason);
}

TEST(removal_wakes_everyone_and_drops_work)
{
	struct d3dcopy_resource *target;
	struct sleepers sleepers;
	const uint8_t *bytes;

	use_new_device(NULL, STRICT);
	assert_int_equal(d3dcopy_device_get_removed_reason(fx.device),
			 D3DCOPY_REMOVED_NO);
	sleepers = start_sleepers();
	target = new_target(64);
	bytes = bytes_of(target);
	close_gate();
	copy_all(target, new_source(64, 1));
	submit();

	d3dcopy_device_remove(fx.device);
	assert_woken(&sleepers, D3DCOPY_REMOVED_REQUESTED);
	drop(fx.queue);
	assert_filled(bytes, 64, GUARD);
}

#define assert_gone(call) assert_refused(call, -ENODEV, MSG(DEVICE_REMOVED))

TEST(calls_after_removal)
{
	struct d3dcopy_heap_desc heap_desc = { 1, { HEAP(DEFAULT) } };
	struct d3dcopy_resource *buffer, *no_buffer;
	struct d3dcopy_fence *fence, *no_fence;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_queue *queue;
	struct d3dcopy_heap *heap;
	struct d3dcopy_list *list;
	int event = new_event();
	void *data;

	use_new_device(NULL, PLAIN);
	buffer = new_target(4);
	fence = new_fence(0);
	assert_ok(d3dcopy_list_close(fx.list));
	d3dcopy_device_remove(fx.device);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);

	assert_gone(d3dcopy_heap_create(fx.device, &heap_desc, &heap));
	assert_gone(
		d3dcopy_buffer_create(fx.device, HEAP(UPLOAD), 4, &no_buffer));
	assert_gone(d3dcopy_fence_create(fx.device, 0, 0, &no_fence));
	assert_gone(d3dcopy_allocator_create(fx.device, COPY, &allocator));
	assert_gone(d3dcopy_list_create_closed(fx.device, COPY, &list));
	assert_gone(d3dcopy_queue_create(fx.device, COPY, &queue));
	assert_gone(d3dcopy_resource_map(buffer, 0, NULL, &data));
	assert_gone(execute());
	assert_gone(d3dcopy_queue_signal(fx.queue, fence, 1));
	assert_gone(d3dcopy_queue_wait(fx.queue, fence, 1));
	assert_gone(d3dcopy_fence_signal(fence, 1));
	assert_gone(d3dcopy_fence_wait(fence, 1, PATIENCE));
	assert_int_equal(d3dcopy_fence_get_value(fence), UINT64_MAX);
	assert_ok(d3dcopy_fence_notify(fence, 1, event));
	assert_true(readable(event, 0));
}

TEST(context_after_removal)
{
	struct d3dcopy_context_resource *staging;

	use_new_device(NULL, PLAIN);
	use_context(D3DCOPY_LEVEL_11_0);
	staging = from_recipe(STAGING(BUFFER(4)));
	assert_ok(d3dcopy_queue_wait_sync_file(fx.queue, new_event()));
	assert_ok(d3dcopy_context_copy_resource(
		context, staging, from_recipe(DEFAULT(BUFFER(4)))));
	d3dcopy_device_remove(fx.device);
	assert_status(try_map(staging, MAP(READ), 0), -ENODEV);
	assert_status(d3dcopy_context_flush(context), -ENODEV);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);
}

/* Ids only go up, so the device opened last has the highest. */
static unsigned long newest_client(void)
{
	unsigned long newest = 0;
	glob_t files;

	assert_ok(glob("/proc/self/fdinfo/*", 0, NULL, &files));
	for (size_t i = 0; i < files.gl_pathc; i++) {
		char text[1024], *id;

		read_file(files.gl_pathv[i], text, sizeof(text));
		id = strstr(text, "drm-client-id:");
		if (id && strstr(text, "drm-driver:\td3dcopy"))
			newest = MAX(newest,
				     strtoul(strchr(id, ':') + 1, NULL, 10));
	}
	globfree(&files);
	return newest;
}

static void restore_timeout(char *value)
{
	write_file(TIMEOUT_PARAMETER, value);
}

/* Move to a new device, whose next job meets this fault. */
static void use_faulty_device(const char *fault)
{
	const char *minor = strstr(fx.adapter->node, "renderD");
	char path[PATH_MAX], command[64], *timeout = new_memory(32);

	skip_unless(minor, "the module");
	snprintf(path, sizeof(path), "/sys/kernel/debug/dri/%s/inject",
		 minor + strlen("renderD"));
	skip_unless(!access(path, W_OK), "the module's fault injection");

	assert_true(read_file(TIMEOUT_PARAMETER, timeout, 32));
	own(timeout, restore_timeout);
	if (!strcmp(fault, "hang"))
		write_file(TIMEOUT_PARAMETER, "100");

	use_new_device(NULL, STRICT);
	snprintf(command, sizeof(command), "%s %lu", fault, newest_client());
	write_file(path, command);
}

static const struct fault {
	const char *name;
	enum d3dcopy_removed_reason reason;
} faults[] = {
	{ "hang", D3DCOPY_REMOVED_HUNG },
	{ "error", D3DCOPY_REMOVED_FAULT },
};

TEST_EACH(engine_fault, faults)
{
	const struct fault *row = fx.row;
	struct d3dcopy_resource *target;
	size_t mark = owned_count();
	struct d3dcopy_fence *done;
	struct sleepers sleepers;

	use_faulty_device(row->name);
	sleepers = start_sleepers();
	done = new_fence(0);
	copy_all(new_target(64 * KIB), new_target(64 * KIB));
	assert_ok(d3dcopy_list_close(fx.list));
	assert_ok(execute());
	/* The loss may already be known, or come during the wait. */
	assert_status(d3dcopy_queue_signal(fx.queue, done, 1) ?:
			      d3dcopy_fence_wait(done, 1, PATIENCE),
		      -ENODEV);
	assert_woken(&sleepers, row->reason);
	drop_since(mark);

	/* Other devices on the adapter carry on. */
	use_device(STRICT);
	target = new_target(64 * KIB);
	copy_all(target, new_source(64 * KIB, 1));
	run();
	assert_pattern(bytes_of(target), 64 * KIB, 1);
}
