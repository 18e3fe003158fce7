// SPDX-License-Identifier: MIT
/* Lists, queues, fences and shared handles, from C. */
#include <poll.h>
#include <pthread.h>

#include "random.h"
#include "support.h"

#define BYTES 1000
/* More than the layer translates on its stack at once. */
#define MANY 300

static ID3D12Resource *upload, *readback;

static void create_buffers(void)
{
	upload = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, BYTES);
	readback = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, BYTES);
	random_fill(1, rig_map(upload), BYTES);
}

static void expect_copied(size_t size)
{
	assert_memory_equal(rig_map(readback), rig_map(upload), size);
	release(upload);
	release(readback);
}

static bool event_is_set(void)
{
	struct pollfd event = { (int)(intptr_t)rig.event, POLLIN, 0 };

	return poll(&event, 1, 0) == 1;
}

static void a_box_crosses_a_texture(void **state)
{
	const D3D12_RESOURCE_DESC desc =
		rig_texture_desc(DXGI_FORMAT_R8_UINT, 200, 4, 1);
	const D3D12_BOX box = { 3, 1, 0, 13, 3, 1 };
	ID3D12Resource *texture =
		rig_resource(&rig, D3D12_HEAP_TYPE_DEFAULT, desc);
	D3D12_TEXTURE_COPY_LOCATION to, from = rig_subresource(texture, 0);
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT layout;
	uint8_t expected[BYTES] = { 0 };
	UINT64 total;

	create_buffers();
	ID3D12Device_GetCopyableFootprints(rig.device, &desc, 0, 1, 0, &layout,
					   NULL, NULL, &total);
	assert_int_equal(total, 3 * 256 + 200);
	to = rig_footprint(readback, layout);

	ID3D12GraphicsCommandList_BeginEvent(rig.list, 0, "box", 4);
	rig_transfer(&rig, texture, upload, &layout, 1, true);
	rig_turn(&rig, texture, true);
	ID3D12GraphicsCommandList_SetMarker(rig.list, 0, "back", 5);
	ID3D12GraphicsCommandList_CopyTextureRegion(rig.list, &to, 50, 2, 0,
						    &from, &box);
	ID3D12GraphicsCommandList_EndEvent(rig.list);
	rig_flush(&rig);

	memcpy(&expected[2 * 256 + 50], &rig_map(upload)[1 * 256 + 3], 10);
	memcpy(&expected[3 * 256 + 50], &rig_map(upload)[2 * 256 + 3], 10);
	assert_memory_equal(rig_map(readback), expected, BYTES);
	release(texture);
	release(upload);
	release(readback);
}

static void many_lists_run_in_one_call(void **state)
{
	ID3D12Device4 *device = query(rig.device, &IID_ID3D12Device4);
	struct ID3D12GraphicsCommandList *lists[MANY];

	create_buffers();
	assert_ok(ID3D12GraphicsCommandList_Close(rig.list));
	for (int i = 0; i < MANY; i++) {
		assert_ok(ID3D12Device4_CreateCommandList1(
			device, 0, D3D12_COMMAND_LIST_TYPE_DIRECT, 0,
			&IID_ID3D12GraphicsCommandList, (void **)&lists[i]));
		assert_ok(ID3D12GraphicsCommandList_Reset(lists[i],
							  rig.allocator, NULL));
		ID3D12GraphicsCommandList_CopyBufferRegion(lists[i], readback,
							   i, upload, i, 1);
		assert_ok(ID3D12GraphicsCommandList_Close(lists[i]));
	}
	ID3D12CommandQueue_ExecuteCommandLists(rig.queue, MANY,
					       (ID3D12CommandList **)lists);
	rig_signal(&rig);
	rig_wait(&rig);

	for (int i = 0; i < MANY; i++)
		release(lists[i]);
	expect_copied(MANY);
	release(device);
}

static void the_last_of_many_barriers_is_checked(void **state)
{
	D3D12_RESOURCE_BARRIER barriers[MANY] = { 0 };

	for (int i = 0; i < MANY - 1; i++)
		barriers[i].Type = i % 2 ? D3D12_RESOURCE_BARRIER_TYPE_UAV :
					   D3D12_RESOURCE_BARRIER_TYPE_ALIASING;
	ID3D12GraphicsCommandList_ResourceBarrier(rig.list, MANY - 1, barriers);
	rig_flush(&rig);

	ID3D12GraphicsCommandList_ResourceBarrier(rig.list, MANY, barriers);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_INVALIDARG);
}

static void null_arguments_fail_close(void **state)
{
	ID3D12GraphicsCommandList_CopyTextureRegion(rig.list, NULL, 0, 0, 0,
						    NULL, NULL);
	ID3D12GraphicsCommandList_CopyResource(rig.list, NULL, NULL);
	ID3D12GraphicsCommandList_CopyBufferRegion(rig.list, NULL, 0, NULL, 0,
						   1);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_INVALIDARG);
	assert_hr(ID3D12GraphicsCommandList_Reset(rig.list, rig.allocator,
						  NULL),
		  E_INVALIDARG);
}

static void a_null_barrier_array_fails_close(void **state)
{
	ID3D12GraphicsCommandList_ResourceBarrier(rig.list, 1, NULL);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_INVALIDARG);
}

static void list_states_give_windows_results(void **state)
{
	void *out = STALE;

	assert_hr(ID3D12Device_CreateCommandList(rig.device, 0, 0, NULL, NULL,
						 &IID_ID3D12CommandList, &out),
		  E_INVALIDARG);
	assert_null(out);
	assert_hr(ID3D12CommandAllocator_Reset(rig.allocator), E_FAIL);
	assert_hr(ID3D12GraphicsCommandList_Reset(rig.list, rig.allocator,
						  NULL),
		  E_FAIL);
	assert_ok(ID3D12GraphicsCommandList_Close(rig.list));
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_FAIL);
	assert_hr(ID3D12GraphicsCommandList_Reset(rig.list, NULL, NULL),
		  E_INVALIDARG);

	rig_reset(&rig);
	rig_execute(&rig);
	assert_hr(ID3D12Device_GetDeviceRemovedReason(rig.device),
		  DXGI_ERROR_INVALID_CALL);
}

static void *open_gate(void *gate)
{
	MUST(ID3D12Fence_Signal((ID3D12Fence *)gate, 1));
	return NULL;
}

static void a_null_event_blocks(void **state)
{
	ID3D12Fence *gate = create_fence(0);
	pthread_t thread;

	create_buffers();
	ID3D12GraphicsCommandList_CopyResource(rig.list, readback, upload);
	assert_ok(ID3D12GraphicsCommandList_Close(rig.list));
	assert_ok(ID3D12CommandQueue_Wait(rig.queue, gate, 1));
	rig_execute(&rig);
	rig_signal(&rig);
	assert_int_equal(ID3D12Fence_GetCompletedValue(rig.fence), 0);

	assert_int_equal(pthread_create(&thread, NULL, open_gate, gate), 0);
	assert_ok(ID3D12Fence_SetEventOnCompletion(rig.fence, 1, NULL));
	expect_copied(BYTES);
	pthread_join(thread, NULL);
	release(gate);
}

static void an_event_waits_for_all_or_any(void **state)
{
	ID3D12Device1 *device = query(rig.device, &IID_ID3D12Device1);
	struct ID3D12Fence *fences[] = { rig.fence, create_fence(0) };
	const UINT64 values[] = { 1, 2 };
	const UINT any = D3D12_MULTIPLE_FENCE_WAIT_FLAG_ANY;

	assert_ok(ID3D12Device1_SetEventOnMultipleFenceCompletion(
		device, fences, values, 2, 0, rig.event));
	assert_ok(ID3D12Fence_Signal(fences[0], 1));
	assert_false(event_is_set());
	assert_ok(ID3D12Device1_SetEventOnMultipleFenceCompletion(
		device, fences, values, 2, any, NULL));
	assert_ok(ID3D12Fence_Signal(fences[1], 2));
	assert_true(event_is_set());

	assert_hr(ID3D12Device1_SetEventOnMultipleFenceCompletion(
			  device, fences, values, 0, any, rig.event),
		  E_INVALIDARG);
	assert_hr(ID3D12Device1_SetEventOnMultipleFenceCompletion(
			  device, fences, values, 2, 2, rig.event),
		  E_INVALIDARG);
	release(fences[1]);
	release(device);
}

static HRESULT share(void *object, LPCWSTR name, HANDLE *handle)
{
	return ID3D12Device_CreateSharedHandle(rig.device, object, NULL,
					       GENERIC_ALL, name, handle);
}

static void *reopen(void *object, REFIID iid)
{
	HANDLE handle;
	void *out = STALE;

	assert_ok(share(object, NULL, &handle));
	assert_hr(ID3D12Device_OpenSharedHandle(rig.device, handle, iid, NULL),
		  S_FALSE);
	assert_hr(ID3D12Device_OpenSharedHandle(rig.device, handle,
						&IID_ID3D12CommandList, &out),
		  E_NOINTERFACE);
	assert_null(out);
	assert_ok(ID3D12Device_OpenSharedHandle(rig.device, handle, iid, &out));
	assert_int_equal(close((int)(intptr_t)handle), 0);
	return out;
}

static void a_shared_fence_is_a_descriptor(void **state)
{
	ID3D12Fence *fence = create_fence(D3D12_FENCE_FLAG_SHARED);
	ID3D12Fence1 *opened = reopen(fence, &IID_ID3D12Fence1);
	HANDLE handle = STALE;

	assert_ok(ID3D12Fence_Signal(fence, 7));
	assert_int_equal(ID3D12Fence1_GetCompletedValue(opened), 7);
	assert_int_equal(ID3D12Fence1_GetCreationFlags(opened),
			 D3D12_FENCE_FLAG_SHARED);

	assert_hr(share(rig.fence, NULL, &handle), E_INVALIDARG);
	assert_null(handle);
	assert_hr(share(rig.queue, NULL, &handle), E_INVALIDARG);
	assert_hr(share(fence, L"name", &handle), E_NOTIMPL);
	assert_hr(ID3D12Device_OpenSharedHandle(rig.device, rig.event,
						&IID_ID3D12Fence, &handle),
		  E_INVALIDARG);
	release(opened);
	release(fence);
}

static void a_shared_resource_carries_its_bytes(void **state)
{
	const D3D12_HEAP_PROPERTIES heap = { .Type = D3D12_HEAP_TYPE_DEFAULT };
	const D3D12_RESOURCE_DESC desc = rig_buffer_desc(BYTES);
	D3D12_FEATURE_DATA_D3D12_OPTIONS options;
	ID3D12Resource *shared, *opened;
	struct ID3D12Heap *heaps[2];
	HRESULT hr = ID3D12Device_CreateCommittedResource(
		rig.device, &heap, D3D12_HEAP_FLAG_SHARED, &desc, 0, NULL,
		&IID_ID3D12Resource, (void **)&shared);

	/* An adapter that cannot share must say so both ways. */
	assert_ok(ID3D12Device_CheckFeatureSupport(rig.device,
						   D3D12_FEATURE_D3D12_OPTIONS,
						   &options, sizeof(options)));
	assert_hr(hr, options.CrossAdapterRowMajorTextureSupported ? S_OK :
								     E_NOTIMPL);
	if (FAILED(hr))
		skip();

	create_buffers();
	opened = reopen(shared, &IID_ID3D12Resource);
	ID3D12GraphicsCommandList_CopyResource(rig.list, shared, upload);
	rig_flush(&rig);
	ID3D12GraphicsCommandList_CopyResource(rig.list, readback, opened);
	rig_flush(&rig);
	expect_copied(BYTES);
	release(opened);
	release(shared);

	heaps[0] = create_heap(65536, D3D12_HEAP_FLAG_SHARED);
	heaps[1] = reopen(heaps[0], &IID_ID3D12Heap);
	assert_int_equal(ID3D12Heap_GetDesc(heaps[1]).SizeInBytes, 65536);
	release(heaps[0]);
	release(heaps[1]);
}

/* Counts the devices that could not be had. */
static void *churn_devices(void *failures)
{
	for (int i = 0; i < 20; i++) {
		void *device;

		if (D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0,
				      &IID_ID3D12Device, &device) == S_OK)
			release(device);
		else
			++*(int *)failures;
	}
	return NULL;
}

static void threads_race_to_make_and_drop_the_device(void **state)
{
	int failures[2] = { 0 };
	pthread_t thread;

	assert_int_equal(
		pthread_create(&thread, NULL, churn_devices, &failures[0]), 0);
	churn_devices(&failures[1]);
	pthread_join(thread, NULL);
	assert_int_equal(failures[0] + failures[1], 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(a_box_crosses_a_texture),
		rig_test(many_lists_run_in_one_call),
		rig_test(the_last_of_many_barriers_is_checked),
		rig_test(null_arguments_fail_close),
		rig_test(a_null_barrier_array_fails_close),
		rig_test(list_states_give_windows_results),
		rig_test(a_null_event_blocks),
		rig_test(an_event_waits_for_all_or_any),
		rig_test(a_shared_fence_is_a_descriptor),
		rig_test(a_shared_resource_carries_its_bytes),
		cmocka_unit_test(threads_race_to_make_and_drop_the_device),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
