// SPDX-License-Identifier: MIT
/* The driver is unbound under a program that uses the library. */
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <cmocka.h>
#include <d3dcopy.h>

#include "plug.h"

#define COPY D3DCOPY_LIST_COPY
#define FOREVER D3DCOPY_TIMEOUT_INFINITE
#define assert_ok(call) assert_int_equal(call, 0)
#define assert_gone(call) assert_int_equal(call, -ENODEV)

enum {
	SOURCE,
	TARGET,
	UNTOUCHED,
	UNMAPPED,
	BUFFERS
};

static struct d3dcopy_device *device;
static struct d3dcopy_queue *queue, *stalled;
static struct d3dcopy_allocator *allocator;
static struct d3dcopy_list *list;
static struct d3dcopy_fence *fence;
static struct d3dcopy_resource *buffers[BUFFERS];
static void *maps[BUFFERS];

/* Leaves a closed list that has run once, and copied the right bytes. */
static int set_up(void **state)
{
	assert_ok(d3dcopy_device_create(NULL, 0, &device));
	assert_ok(d3dcopy_queue_create(device, COPY, &queue));
	assert_ok(d3dcopy_queue_create(device, COPY, &stalled));
	assert_ok(d3dcopy_allocator_create(device, COPY, &allocator));
	assert_ok(d3dcopy_list_create(device, COPY, allocator, &list));
	assert_ok(d3dcopy_fence_create(device, 0, 0, &fence));
	for (int i = 0; i < BUFFERS; i++) {
		assert_ok(d3dcopy_buffer_create(device,
						i == SOURCE ?
							D3DCOPY_HEAP_UPLOAD :
							D3DCOPY_HEAP_READBACK,
						BUFFER_BYTES, &buffers[i]));
		if (i != UNMAPPED)
			assert_ok(d3dcopy_resource_map(buffers[i], 0, NULL,
						       &maps[i]));
	}

	memset(maps[SOURCE], 0x5a, BUFFER_BYTES);
	for (int i = 0; i < COPIES_PER_LIST; i++)
		d3dcopy_list_copy_resource(list, buffers[TARGET],
					   buffers[SOURCE]);
	assert_ok(d3dcopy_list_close(list));
	assert_ok(d3dcopy_queue_execute(queue, &list, 1));
	assert_ok(d3dcopy_queue_wait_idle(queue, FOREVER));
	assert_memory_equal(maps[TARGET], maps[SOURCE], BUFFER_BYTES);
	return 0;
}

static int tear_down(void **state)
{
	d3dcopy_queue_release(stalled);
	d3dcopy_queue_release(queue);
	d3dcopy_list_release(list);
	d3dcopy_allocator_release(allocator);
	d3dcopy_fence_release(fence);
	for (int i = 0; i < BUFFERS; i++)
		d3dcopy_resource_release(buffers[i]);
	d3dcopy_device_release(device);
	replug();
	return 0;
}

static void *wait_for_fence(void *status)
{
	*(int *)status = d3dcopy_fence_wait(fence, 2, FOREVER);
	return NULL;
}

/* Runs @lose while all kinds of waiter wait for a value that never comes. */
static void assert_removed_by(void (*lose)(void))
{
	int event = eventfd(0, 0);
	static int status;
	pthread_t waiter;

	assert_ok(d3dcopy_fence_notify(fence, 2, event));
	assert_ok(d3dcopy_queue_wait(stalled, fence, 2));
	assert_ok(pthread_create(&waiter, NULL, wait_for_fence, &status));
	lose();

	assert_true(becomes_readable(event));
	assert_ok(pthread_join(waiter, NULL));
	assert_gone(status);
	assert_gone(d3dcopy_queue_wait_idle(stalled, FOREVER));
	assert_int_equal(d3dcopy_device_get_removed_reason(device),
			 D3DCOPY_REMOVED_UNPLUGGED);
	assert_int_equal(d3dcopy_fence_get_value(fence), UINT64_MAX);
	assert_gone(d3dcopy_queue_execute(queue, &list, 1));
	for (int i = 0; i < UNMAPPED; i++)
		touch(maps[i]);
	close(event);
}

/* The program makes no call after this, so the library must notice by itself. */
static void unplug_during_work(void)
{
	for (int i = 0; i < BUSY_EXECUTIONS; i++)
		assert_ok(d3dcopy_queue_execute(queue, &list, 1));
	assert_ok(d3dcopy_queue_signal(queue, fence, 1));
	unplug();
}

static void busy_device(void **state)
{
	assert_removed_by(unplug_during_work);
}

static void unplug_after_export(void)
{
	int sync_file;

	for (int i = 0; i < 8; i++)
		assert_ok(d3dcopy_queue_execute(queue, &list, 1));
	assert_ok(d3dcopy_queue_signal(queue, fence, 1));
	assert_ok(
		d3dcopy_fence_export_sync_file(fence, 1, FOREVER, &sync_file));
	unplug_during_work();
	assert_true(becomes_readable(sync_file));
	close(sync_file);
}

static void exported_sync_file(void **state)
{
	assert_removed_by(unplug_after_export);
}

/* An idle device learns of it from the first call that needs the driver. */
#define FIRST_CALL(name, call)                         \
	static void unplug_then_##name(void)           \
	{                                              \
		void *out __attribute__((unused));     \
		unplug();                              \
		assert_gone(call);                     \
	}                                              \
	static void idle_then_##name(void **state)     \
	{                                              \
		assert_removed_by(unplug_then_##name); \
	}

FIRST_CALL(execute, d3dcopy_queue_execute(queue, &list, 1) ?:
			    d3dcopy_queue_wait_idle(queue, FOREVER))
FIRST_CALL(new_buffer, d3dcopy_buffer_create(device, D3DCOPY_HEAP_DEFAULT,
					     16 * BUFFER_BYTES, (void *)&out))
FIRST_CALL(new_queue, d3dcopy_queue_create(device, COPY, (void *)&out))
FIRST_CALL(export, d3dcopy_fence_export_sync_file(fence, 0, 0, &(int){ 0 }))
FIRST_CALL(counter, d3dcopy_device_get_counter(device, D3DCOPY_COUNTER_SUBMITS,
					       &(uint64_t){ 0 }))
FIRST_CALL(map, d3dcopy_resource_map(buffers[UNMAPPED], 0, NULL, &out))

static void adapter_is_absent_until_bound(void **state)
{
	struct d3dcopy_device *second;

	unplug();
	assert_int_equal(d3dcopy_device_create(NULL, 0, &second), -ENOENT);
	tear_down(state);
	set_up(state);
}

#define unplug_test(name) \
	cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		unplug_test(busy_device),
		unplug_test(exported_sync_file),
		unplug_test(idle_then_execute),
		unplug_test(idle_then_new_buffer),
		unplug_test(idle_then_new_queue),
		unplug_test(idle_then_export),
		unplug_test(idle_then_counter),
		unplug_test(idle_then_map),
		unplug_test(adapter_is_absent_until_bound),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
