// SPDX-License-Identifier: MIT
/* The driver is unbound under a program that uses the Direct3D 12 layer. */
#include <pthread.h>
#include <string.h>

#include "plug.h"
#include "support.h"

/* Beyond all that is signalled. */
#define NEVER 1000

static ID3D12Resource *source, *target, *untouched;
static uint8_t *maps[3];

static int record_copies(void **state)
{
	set_up(state);
	source = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, BUFFER_BYTES);
	target = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, BUFFER_BYTES);
	untouched = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, BUFFER_BYTES);
	maps[0] = rig_map(source);
	maps[1] = rig_map(target);
	maps[2] = rig_map(untouched);

	memset(maps[0], 0x5a, BUFFER_BYTES);
	for (int i = 0; i < COPIES_PER_LIST; i++)
		ID3D12GraphicsCommandList_CopyResource(rig.list, target,
						       source);
	assert_ok(ID3D12GraphicsCommandList_Close(rig.list));
	rig_run(&rig);
	assert_memory_equal(maps[1], maps[0], BUFFER_BYTES);
	return 0;
}

static int release_and_replug(void **state)
{
	int leaked;

	release(source);
	release(target);
	release(untouched);
	leaked = tear_down(state);
	replug();
	return leaked;
}

static void *block_on_fence(void *result)
{
	*(HRESULT *)result =
		ID3D12Fence_SetEventOnCompletion(rig.fence, NEVER, NULL);
	return NULL;
}

static HRESULT create_heap_result(void)
{
	const D3D12_HEAP_DESC desc = {
		.SizeInBytes = BUFFER_BYTES,
		.Properties.Type = D3D12_HEAP_TYPE_DEFAULT,
	};
	void *heap;

	return ID3D12Device_CreateHeap(rig.device, &desc, &IID_ID3D12Heap,
				       &heap);
}

/* Removal completes every fence, so waits succeed, as on Windows. */
static void assert_removed_by(void (*lose)(void))
{
	static HRESULT waited;
	pthread_t blocked;

	waited = E_FAIL;
	assert_ok(
		ID3D12Fence_SetEventOnCompletion(rig.fence, NEVER, rig.event));
	assert_ok(pthread_create(&blocked, NULL, block_on_fence, &waited));
	lose();

	assert_true(becomes_readable((int)(intptr_t)rig.event));
	assert_ok(pthread_join(blocked, NULL));
	assert_ok(waited);
	assert_int_equal(ID3D12Fence_GetCompletedValue(rig.fence), UINT64_MAX);
	assert_hr(ID3D12Device_GetDeviceRemovedReason(rig.device),
		  DXGI_ERROR_DEVICE_REMOVED);
	assert_hr(ID3D12CommandQueue_Signal(rig.queue, rig.fence, NEVER),
		  DXGI_ERROR_DEVICE_REMOVED);
	assert_hr(create_heap_result(), DXGI_ERROR_DEVICE_REMOVED);
	for (size_t i = 0; i < ARRAY_SIZE(maps); i++)
		touch(maps[i]);
}

static void unplug_during_work(void)
{
	for (int i = 0; i < BUSY_EXECUTIONS; i++)
		rig_execute(&rig);
	rig_signal(&rig);
	unplug();
}

static void busy_device(void **state)
{
	assert_removed_by(unplug_during_work);
}

static void unplug_then_execute(void)
{
	unplug();
	rig_execute(&rig);
}

static void idle_then_execute(void **state)
{
	assert_removed_by(unplug_then_execute);
}

static void unplug_then_create(void)
{
	unplug();
	assert_hr(create_heap_result(), DXGI_ERROR_DEVICE_REMOVED);
}

static void idle_then_create(void **state)
{
	assert_removed_by(unplug_then_create);
}

static void adapter_is_absent_until_bound(void **state)
{
	void *second = STALE;

	unplug();
	assert_true(FAILED(D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0,
					     &IID_ID3D12Device, &second)));
	assert_null(second);
	assert_ok(release_and_replug(state));
	record_copies(state);
}

#define unplug_test(name) \
	cmocka_unit_test_setup_teardown(name, record_copies, release_and_replug)

int main(void)
{
	const struct CMUnitTest tests[] = {
		unplug_test(busy_device),
		unplug_test(idle_then_execute),
		unplug_test(idle_then_create),
		unplug_test(adapter_is_absent_until_bound),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
