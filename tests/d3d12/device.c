// SPDX-License-Identifier: MIT
/* D3D12CreateDevice, and what a device makes, answers and refuses. */
#include <stdlib.h>

#include "support.h"

#define KIB 1024ULL

static HRESULT create_device(D3D_FEATURE_LEVEL level, void **out)
{
	return D3D12CreateDevice(NULL, level, &IID_ID3D12Device, out);
}

static void device_creation_checks_its_arguments(void **state)
{
	const D3D_FEATURE_LEVEL level = D3D_FEATURE_LEVEL_11_0;
	void *out = STALE;

	assert_hr(create_device(level, NULL), S_FALSE);
	assert_hr(D3D12CreateDevice(NULL, level, NULL, NULL), S_FALSE);
	assert_hr(create_device(D3D_FEATURE_LEVEL_10_1, &out), E_INVALIDARG);
	assert_null(out);
	assert_hr(create_device(0, &out), E_INVALIDARG);
	assert_hr(create_device(~0U, &out), E_INVALIDARG);
	assert_hr(create_device(D3D_FEATURE_LEVEL_12_0, &out),
		  DXGI_ERROR_UNSUPPORTED);
	assert_hr(D3D12CreateDevice(NULL, level, &IID_ID3D12Heap, &out),
		  E_NOINTERFACE);
	assert_hr(D3D12CreateDevice((IUnknown *)rig.fence, level,
				    &IID_ID3D12Device, &out),
		  E_INVALIDARG);
}

static void an_absent_adapter_is_an_error(void **state)
{
	const char *chosen = getenv("D3DCOPY_ADAPTER");
	char *saved = strdup(chosen ? chosen : "");
	void *out = STALE;
	HRESULT hr;

	assert_non_null(saved);
	setenv("D3DCOPY_ADAPTER", "no-such-engine", 1);
	hr = create_device(D3D_FEATURE_LEVEL_11_0, &out);
	setenv("D3DCOPY_ADAPTER", saved, 1);
	free(saved);
	assert_hr(hr, DXGI_ERROR_NOT_FOUND);
	assert_null(out);
}

static void an_adapter_has_one_device_until_removal(void **state)
{
	ID3D12Device5 *device;
	LUID before, after;
	void *out = STALE;

	assert_ok(create_device(D3D_FEATURE_LEVEL_11_0, (void **)&device));
	assert_ptr_equal(device, rig.device);
	before = ID3D12Device5_GetAdapterLuid(device);
	assert_true(before.LowPart || before.HighPart);

	assert_ok(ID3D12Device5_GetDeviceRemovedReason(device));
	ID3D12Device5_RemoveDevice(device);
	assert_hr(ID3D12Device5_GetDeviceRemovedReason(device),
		  DXGI_ERROR_DEVICE_REMOVED);
	assert_hr(ID3D12Device5_CreateFence(device, 0, 0, &IID_ID3D12Fence,
					    &out),
		  DXGI_ERROR_DEVICE_REMOVED);
	assert_null(out);
	assert_true(ID3D12Fence_GetCompletedValue(rig.fence) == UINT64_MAX);
	assert_ok(ID3D12Fence_SetEventOnCompletion(rig.fence, 9, NULL));
	release(device);

	assert_ok(create_device(D3D_FEATURE_LEVEL_11_0, (void **)&device));
	assert_ptr_not_equal(device, rig.device);
	after = ID3D12Device5_GetAdapterLuid(device);
	assert_memory_equal(&before, &after, sizeof(before));
	assert_int_equal(release(device), 0);
}

static HRESULT create_queue(D3D12_COMMAND_QUEUE_DESC desc, void **out)
{
	return ID3D12Device_CreateCommandQueue(rig.device, &desc,
					       &IID_ID3D12CommandQueue, out);
}

static void queues_keep_their_description(void **state)
{
	static const D3D12_COMMAND_QUEUE_DESC bad[] = {
		{ .Type = D3D12_COMMAND_LIST_TYPE_BUNDLE },
		{ .Priority = 1 },
		{ .Flags = 2 },
		{ .NodeMask = 2 },
	};
	D3D12_COMMAND_QUEUE_DESC found, desc = {
		.Type = D3D12_COMMAND_LIST_TYPE_COPY,
		.Priority = D3D12_COMMAND_QUEUE_PRIORITY_HIGH,
		.Flags = D3D12_COMMAND_QUEUE_FLAG_DISABLE_GPU_TIMEOUT,
	};
	void *out;

	assert_hr(create_queue(desc, NULL), S_FALSE);
	assert_ok(create_queue(desc, &out));
	found = ID3D12CommandQueue_GetDesc((ID3D12CommandQueue *)out);
	desc.NodeMask = 1;
	assert_memory_equal(&found, &desc, sizeof(desc));
	assert_int_equal(release(out), 0);

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		out = STALE;
		assert_hr(create_queue(bad[i], &out), E_INVALIDARG);
		assert_null(out);
	}
}

static void supported_queues_can_be_created(void **state)
{
	static const INT priorities[] = {
		D3D12_COMMAND_QUEUE_PRIORITY_HIGH,
		D3D12_COMMAND_QUEUE_PRIORITY_GLOBAL_REALTIME,
	};
	D3D12_FEATURE_DATA_COMMAND_QUEUE_PRIORITY asked;
	D3D12_COMMAND_QUEUE_DESC desc = { 0 };
	int supported = 0;

	for (int type = -1; type < 6; type++) {
		for (size_t i = 0; i < ARRAY_SIZE(priorities); i++) {
			desc.Type = type;
			desc.Priority = priorities[i];
			asked.CommandListType = type;
			asked.Priority = priorities[i];
			assert_ok(
				check_feature(COMMAND_QUEUE_PRIORITY, &asked));
			assert_int_equal(asked.PriorityForTypeIsSupported,
					 create_queue(desc, NULL) == S_FALSE);
			supported += asked.PriorityForTypeIsSupported;
		}
	}
	assert_int_equal(supported, 3);
}

static HRESULT create_committed(const D3D12_HEAP_PROPERTIES *heap,
				const D3D12_RESOURCE_DESC *desc, REFIID iid,
				void **out)
{
	return ID3D12Device_CreateCommittedResource(rig.device, heap, 0, desc,
						    0, NULL, iid, out);
}

static void creation_can_be_dry_and_fails_to_null(void **state)
{
	D3D12_HEAP_PROPERTIES heap = { .Type = D3D12_HEAP_TYPE_DEFAULT };
	D3D12_RESOURCE_DESC desc = rig_buffer_desc(100);
	const IID *iid = &IID_ID3D12Resource;
	void *out = STALE;

	assert_hr(create_committed(&heap, &desc, iid, NULL), S_FALSE);
	assert_hr(create_committed(&heap, &desc, &IID_ID3D12Heap, &out),
		  E_NOINTERFACE);
	assert_null(out);
	assert_hr(create_committed(NULL, &desc, iid, &out), E_INVALIDARG);
	assert_hr(create_committed(&heap, NULL, iid, &out), E_INVALIDARG);
	heap.VisibleNodeMask = 3;
	assert_hr(create_committed(&heap, &desc, iid, &out), E_INVALIDARG);

	heap.VisibleNodeMask = 1;
	desc.Height = 2;
	out = STALE;
	assert_hr(create_committed(&heap, &desc, iid, NULL), E_INVALIDARG);
	assert_hr(create_committed(&heap, &desc, iid, &out), E_INVALIDARG);
	assert_null(out);
	assert_hr(ID3D12Device_CreateHeap(rig.device, NULL, &IID_ID3D12Heap,
					  &out),
		  E_INVALIDARG);
}

static void placed_resources_describe_themselves(void **state)
{
	const D3D12_RESOURCE_DESC descs[] = {
		rig_buffer_desc(100),
		rig_texture_desc(DXGI_FORMAT_R8_UNORM, 16, 8, 0),
	};
	ID3D12Device4 *device = query(rig.device, &IID_ID3D12Device4);
	D3D12_RESOURCE_ALLOCATION_INFO1 each[2];
	D3D12_RESOURCE_ALLOCATION_INFO all =
		ID3D12Device4_GetResourceAllocationInfo1(device, 0, 2, descs,
							 each);
	ID3D12Heap *heap = create_heap(all.SizeInBytes, 0);
	D3D12_HEAP_PROPERTIES properties;
	struct ID3D12Resource *placed[2];

	assert_int_equal(all.SizeInBytes, 128 * KIB);
	assert_int_equal(each[1].Offset, 64 * KIB);
	assert_int_equal(ID3D12Heap_GetDesc(heap).Alignment, 64 * KIB);
	for (int i = 0; i < 2; i++)
		assert_ok(ID3D12Device4_CreatePlacedResource(
			device, heap, each[i].Offset, &descs[i], 0, NULL,
			&IID_ID3D12Resource, (void **)&placed[i]));
	assert_ok(ID3D12Device4_Evict(device, 1, (ID3D12Pageable **)&heap));
	assert_ok(ID3D12Device4_EnqueueMakeResident(
		device, 0, 1, (ID3D12Pageable **)&heap, rig.fence, 3));
	assert_int_equal(ID3D12Fence_GetCompletedValue(rig.fence), 3);
	assert_hr(ID3D12Device4_MakeResident(device, 1, NULL), E_INVALIDARG);
	assert_int_equal(release(heap), 0);

	assert_int_not_equal(ID3D12Resource_GetGPUVirtualAddress(placed[0]), 0);
	assert_int_equal(ID3D12Resource_GetGPUVirtualAddress(placed[1]), 0);
	assert_int_equal(ID3D12Resource_GetDesc(placed[1]).MipLevels, 5);
	assert_ok(
		ID3D12Resource_GetHeapProperties(placed[1], &properties, NULL));
	assert_int_equal(properties.Type, D3D12_HEAP_TYPE_DEFAULT);
	assert_int_equal(properties.CreationNodeMask, 1);
	release(placed[0]);
	release(placed[1]);
	release(device);
}

static void options_and_architecture_are_true(void **state)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS options;
	D3D12_FEATURE_DATA_D3D12_OPTIONS8 options8;
	D3D12_FEATURE_DATA_D3D12_OPTIONS13 options13;
	D3D12_FEATURE_DATA_ARCHITECTURE architecture = { 0 };

	memset(&options, 0xff, sizeof(options));
	assert_ok(check_feature(D3D12_OPTIONS, &options));
	assert_int_equal(options.ResourceHeapTier, D3D12_RESOURCE_HEAP_TIER_2);
	assert_false(options.TiledResourcesTier);
	assert_false(options.StandardSwizzle64KBSupported);
	assert_ok(check_feature(D3D12_OPTIONS8, &options8));
	assert_true(options8.UnalignedBlockTexturesSupported);
	assert_ok(check_feature(D3D12_OPTIONS13, &options13));
	assert_true(options13.TextureCopyBetweenDimensionsSupported);
	assert_false(options13.UnrestrictedBufferTextureCopyPitchSupported);

	assert_int_equal(ID3D12Device_GetNodeCount(rig.device), 1);
	assert_ok(check_feature(ARCHITECTURE, &architecture));
	assert_true(architecture.UMA);
	architecture.NodeIndex = 1;
	assert_hr(check_feature(ARCHITECTURE, &architecture), E_INVALIDARG);
	assert_hr(check_feature(D3D12_OPTIONS8, &options), E_INVALIDARG);
	assert_hr(check_feature(D3D12_OPTIONS, &options8), E_INVALIDARG);
	assert_hr(ID3D12Device_CheckFeatureSupport(rig.device, 999, &options,
						   sizeof(options)),
		  E_INVALIDARG);
}

static void the_best_listed_feature_level_is_chosen(void **state)
{
	static const D3D_FEATURE_LEVEL listed[] = {
		D3D_FEATURE_LEVEL_12_1,
		D3D_FEATURE_LEVEL_9_3,
		D3D_FEATURE_LEVEL_11_0,
	};
	D3D12_FEATURE_DATA_FEATURE_LEVELS levels = { 0, listed, 0 };

	assert_hr(check_feature(FEATURE_LEVELS, &levels), E_INVALIDARG);
	levels.NumFeatureLevels = 1;
	assert_hr(check_feature(FEATURE_LEVELS, &levels),
		  DXGI_ERROR_UNSUPPORTED);
	for (UINT n = 2; n <= 3; n++) {
		levels.NumFeatureLevels = n;
		assert_ok(check_feature(FEATURE_LEVELS, &levels));
		assert_int_equal(levels.MaxSupportedFeatureLevel,
				 listed[n - 1]);
	}
}

static void formats_report_their_planes(void **state)
{
	static const D3D12_FEATURE_DATA_FORMAT_INFO expected[] = {
		{ DXGI_FORMAT_UNKNOWN, 1 },
		{ DXGI_FORMAT_D32_FLOAT, 1 },
		{ DXGI_FORMAT_NV12, 2 },
		{ DXGI_FORMAT_D24_UNORM_S8_UINT, 2 },
		{ DXGI_FORMAT_R1_UNORM, 0 },
		{ 1000, 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		D3D12_FEATURE_DATA_FORMAT_INFO info = { expected[i].Format, 9 };

		assert_hr(check_feature(FORMAT_INFO, &info),
			  expected[i].PlaneCount ? S_OK : E_INVALIDARG);
		assert_int_equal(info.PlaneCount, expected[i].PlaneCount);
	}
}

static void format_support_agrees_with_creation(void **state)
{
	const D3D12_HEAP_PROPERTIES heap = { .Type = D3D12_HEAP_TYPE_DEFAULT };

	for (UINT format = 1; format <= DXGI_FORMAT_V408; format++) {
		D3D12_FEATURE_DATA_FORMAT_SUPPORT support = { format, ~0U,
							      ~0U };
		D3D12_RESOURCE_DESC desc = rig_texture_desc(format, 8, 8, 1);
		HRESULT hr = check_feature(FORMAT_SUPPORT, &support);

		assert_hr(hr, support.Support1 ? S_OK : E_FAIL);
		assert_false(support.Support2);
		assert_false(support.Support1 &
			     D3D12_FORMAT_SUPPORT1_SHADER_LOAD);
		assert_hr(create_committed(&heap, &desc, NULL, NULL),
			  support.Support1 & D3D12_FORMAT_SUPPORT1_TEXTURE2D ?
				  S_FALSE :
				  E_INVALIDARG);
	}
}

static void sample_counts_are_powers_of_two(void **state)
{
	D3D12_FEATURE_DATA_MULTISAMPLE_QUALITY_LEVELS levels = {
		.Format = DXGI_FORMAT_R8G8B8A8_UNORM,
	};

	assert_hr(check_feature(MULTISAMPLE_QUALITY_LEVELS, &levels), E_FAIL);
	for (UINT n = 1; n <= 64; n++) {
		levels.SampleCount = n;
		assert_ok(check_feature(MULTISAMPLE_QUALITY_LEVELS, &levels));
		assert_int_equal(levels.NumQualityLevels,
				 n <= 32 && !(n & (n - 1)));
	}
	levels.Format = DXGI_FORMAT_BC3_UNORM;
	levels.SampleCount = 4;
	assert_ok(check_feature(MULTISAMPLE_QUALITY_LEVELS, &levels));
	assert_int_equal(levels.NumQualityLevels, 0);
}

static void the_rest_of_direct3d_is_refused(void **state)
{
	const D3D12_DESCRIPTOR_HEAP_DESC desc = { .NumDescriptors = 1 };
	void *out = STALE;

	assert_hr(ID3D12Device_CreateDescriptorHeap(
			  rig.device, &desc, &IID_ID3D12DescriptorHeap, &out),
		  E_NOTIMPL);
	assert_null(out);
	assert_hr(ID3D12Device_CreateRootSignature(rig.device, 0, "", 1, NULL,
						   NULL),
		  E_NOTIMPL);

	ID3D12GraphicsCommandList_DrawInstanced(rig.list, 3, 1, 0, 0);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_FAIL);
	assert_ok(ID3D12Device_GetDeviceRemovedReason(rig.device));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(device_creation_checks_its_arguments),
		rig_test(an_absent_adapter_is_an_error),
		rig_test(an_adapter_has_one_device_until_removal),
		rig_test(queues_keep_their_description),
		rig_test(supported_queues_can_be_created),
		rig_test(creation_can_be_dry_and_fails_to_null),
		rig_test(placed_resources_describe_themselves),
		rig_test(options_and_architecture_are_true),
		rig_test(the_best_listed_feature_level_is_chosen),
		rig_test(formats_report_their_planes),
		rig_test(format_support_agrees_with_creation),
		rig_test(sample_counts_are_powers_of_two),
		rig_test(the_rest_of_direct3d_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
