// SPDX-License-Identifier: MIT
/*
 * The later interfaces and queries. Built with newer headers than Debian 12's,
 * it also checks what the layer declares for itself against those.
 */
#include <stdlib.h>
#include <sys/mman.h>

#include "support.h"

#define BYTES 65536
#define NEWEST (D3D12_SDK_VERSION >= 619)

static ID3D12Device10 *device10(void)
{
	ID3D12Device10 *device = query(rig.device, &IID_ID3D12Device10);

	release(device);
	return device;
}

static ID3D12GraphicsCommandList7 *list7(void)
{
	return (ID3D12GraphicsCommandList7 *)rig.list;
}

static D3D12_RESOURCE_DESC1 texture_desc1(DXGI_FORMAT format, UINT side)
{
	D3D12_RESOURCE_DESC older = rig_texture_desc(format, side, side, 1);
	D3D12_RESOURCE_DESC1 desc = { 0 };

	memcpy(&desc, &older,
	       offsetof(D3D12_RESOURCE_DESC1, SamplerFeedbackMipRegion));
	return desc;
}

static void versions_that_do_not_exist_are_refused(void **state)
{
	static const UINT bad[] = { 0, 4, 0x52, 0xdeadbeef };
	UINT version;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		version = bad[i];
		assert_hr(check_feature(ROOT_SIGNATURE, &version),
			  E_INVALIDARG);
		assert_hr(check_feature(SHADER_MODEL, &version), E_INVALIDARG);
		assert_int_equal(version, bad[i]);
	}
	version = D3D_ROOT_SIGNATURE_VERSION_1_1;
	assert_ok(check_feature(ROOT_SIGNATURE, &version));
	assert_int_equal(version, D3D_ROOT_SIGNATURE_VERSION_1_0);
	version = D3D_SHADER_MODEL_6_6;
	assert_ok(check_feature(SHADER_MODEL, &version));
	assert_int_equal(version, D3D_SHADER_MODEL_5_1);
}

#define FEATURE(name)                                                   \
	{                                                               \
		D3D12_FEATURE_##name, sizeof(D3D12_FEATURE_DATA_##name) \
	}

static void the_later_queries_are_answered(void **state)
{
	static const UINT features[][2] = {
		FEATURE(PROTECTED_RESOURCE_SESSION_TYPES),
		FEATURE(D3D12_OPTIONS15),
#if D3D12_SDK_VERSION >= 614
		FEATURE(D3D12_OPTIONS16),
		FEATURE(D3D12_OPTIONS17),
		FEATURE(D3D12_OPTIONS18),
		FEATURE(D3D12_OPTIONS19),
		FEATURE(D3D12_OPTIONS20),
		FEATURE(D3D12_OPTIONS21),
		FEATURE(PREDICATION),
		FEATURE(PLACED_RESOURCE_SUPPORT_INFO),
		FEATURE(HARDWARE_COPY),
#endif
#if NEWEST
		FEATURE(APPLICATION_SPECIFIC_DRIVER_STATE),
		FEATURE(BYTECODE_BYPASS_HASH_SUPPORTED),
		FEATURE(BARRIER_LAYOUT),
		FEATURE(D3D12_OPTIONS22),
		{ D3D12_FEATURE_D3D12_TIGHT_ALIGNMENT,
		  sizeof(D3D12_FEATURE_DATA_TIGHT_ALIGNMENT) },
		{ D3D12_FEATURE_SHADER_CACHE_ABI_SUPPORT,
		  sizeof(D3D12_FEATURE_DATA_SHADERCACHE_ABI_SUPPORT) },
#endif
	};
	D3D12_FEATURE_DATA_QUERY_META_COMMAND meta = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(features); i++) {
		UINT64 data[128] = { 0 };

		assert_ok(ID3D12Device_CheckFeatureSupport(
			rig.device, features[i][0], data, features[i][1]));
	}
	assert_hr(check_feature(QUERY_META_COMMAND, &meta),
		  DXGI_ERROR_UNSUPPORTED);
}

static void second_descriptions_work_as_the_first(void **state)
{
	const D3D12_HEAP_PROPERTIES properties = {
		.Type = D3D12_HEAP_TYPE_DEFAULT
	};
	D3D12_RESOURCE_DESC1 descs[] = {
		texture_desc1(DXGI_FORMAT_R32_UINT, 256),
		texture_desc1(DXGI_FORMAT_BC1_UNORM, 8),
	};
	DXGI_FORMAT castable[] = { DXGI_FORMAT_R32G32_UINT,
				   DXGI_FORMAT_R32_UINT };
	ID3D12Device10 *device = device10();
	D3D12_RESOURCE_ALLOCATION_INFO1 each[2];
	D3D12_RESOURCE_ALLOCATION_INFO all =
		ID3D12Device10_GetResourceAllocationInfo2(device, 0, 2, descs,
							  each);
	ID3D12Heap *heap = create_heap(all.SizeInBytes, 0);
	ID3D12Resource2 *texture;
	UINT64 total;

	assert_int_equal(each[1].Offset, 4 * BYTES);
	assert_int_equal(all.SizeInBytes, 5 * BYTES);
	ID3D12Device10_GetCopyableFootprints1(device, &descs[1], 0, 1, 0, NULL,
					      NULL, NULL, &total);
	assert_int_equal(total, 256 + 16);

	assert_hr(ID3D12Device10_CreateCommittedResource2(device, &properties,
							  0, descs, 0, NULL,
							  NULL, NULL, NULL),
		  S_FALSE);
	assert_hr(ID3D12Device10_CreatePlacedResource1(device, heap, 0, descs,
						       0, NULL, NULL, NULL),
		  S_FALSE);
	assert_hr(ID3D12Device10_CreateCommittedResource3(
			  device, &properties, 0, &descs[1], 0, NULL, NULL, 2,
			  castable, NULL, NULL),
		  E_INVALIDARG);
	assert_ok(ID3D12Device10_CreatePlacedResource2(
		device, heap, each[1].Offset, &descs[1],
		D3D12_BARRIER_LAYOUT_COPY_DEST, NULL, 1, castable,
		&IID_ID3D12Resource2, (void **)&texture));
	assert_int_equal(ID3D12Resource2_GetDesc1(texture).Format,
			 DXGI_FORMAT_BC1_UNORM);
	assert_int_equal(
		ID3D12Resource2_GetDesc1(texture).SamplerFeedbackMipRegion.Width,
		0);
	release(texture);
	release(heap);
}

/* The last of more barriers than are translated at a time is the bad one. */
static void every_barrier_of_every_group_arrives(void **state)
{
	static const D3D12_GLOBAL_BARRIER globals[200] = { 0 };
	D3D12_BUFFER_BARRIER buffer = {
		.pResource = rig_buffer(&rig, D3D12_HEAP_TYPE_DEFAULT, 8),
		.Size = 8
	};
	D3D12_BARRIER_GROUP groups[] = {
		{ D3D12_BARRIER_TYPE_GLOBAL, 200, .pGlobalBarriers = globals },
		{ .Type = D3D12_BARRIER_TYPE_TEXTURE },
		{ D3D12_BARRIER_TYPE_BUFFER, 1, .pBufferBarriers = &buffer },
	};

	ID3D12GraphicsCommandList7_Barrier(list7(), 3, groups);
	ID3D12GraphicsCommandList_DiscardResource(rig.list, buffer.pResource,
						  NULL);
	rig_flush(&rig);
	buffer.Offset = 4;
	ID3D12GraphicsCommandList7_Barrier(list7(), 3, groups);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_INVALIDARG);
	release(buffer.pResource);
}

static void a_null_barrier_group_fails_close(void **state)
{
	const D3D12_BARRIER_GROUP group = { .NumBarriers = 1 };

	ID3D12GraphicsCommandList7_Barrier(list7(), 1, &group);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_INVALIDARG);
}

static HRESULT copy_with_tight_rows(void)
{
	D3D12_PLACED_SUBRESOURCE_FOOTPRINT tight = {
		4, { DXGI_FORMAT_R32_UINT, 3, 3, 1, 12 }
	};
	ID3D12Resource *buffer = rig_buffer(&rig, D3D12_HEAP_TYPE_UPLOAD, 40);
	ID3D12Resource *texture =
		rig_resource(&rig, D3D12_HEAP_TYPE_DEFAULT,
			     rig_texture_desc(DXGI_FORMAT_R32_UINT, 3, 3, 1));

	rig_transfer(&rig, texture, buffer, &tight, 1, true);
	release(buffer);
	release(texture);
	return ID3D12GraphicsCommandList_Close(rig.list);
}

static void unrestricted_pitch_is_an_option(void **state)
{
	D3D12_FEATURE_DATA_D3D12_OPTIONS13 options;

	assert_hr(copy_with_tight_rows(), E_INVALIDARG);
	rig_close(&rig);
	setenv("D3DCOPY_UNRESTRICTED_PITCH", "maybe", 1);
	assert_hr(D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0, NULL, NULL),
		  E_INVALIDARG);
	setenv("D3DCOPY_UNRESTRICTED_PITCH", "1", 1);
	rig_open(&rig, false);
	unsetenv("D3DCOPY_UNRESTRICTED_PITCH");

	assert_ok(check_feature(D3D12_OPTIONS13, &options));
	assert_true(options.UnrestrictedBufferTextureCopyPitchSupported);
	assert_ok(copy_with_tight_rows());
}

static void a_marker_lands_in_the_programs_memory(void **state)
{
	UINT *memory = mmap(NULL, BYTES, PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	D3D12_WRITEBUFFERIMMEDIATE_PARAMETER write = { 8, 0xc0ffee };
	D3D12_RESOURCE_DESC desc = rig_buffer_desc(BYTES);
	D3D12_FEATURE_DATA_EXISTING_HEAPS existing;
	ID3D12Resource *buffer;
	ID3D12Heap *heap;

	assert_ok(check_feature(EXISTING_HEAPS, &existing));
	assert_hr(ID3D12Device10_OpenExistingHeapFromAddress(
			  device10(), memory, &IID_ID3D12Heap, (void **)&heap),
		  existing.Supported ? S_OK : E_NOTIMPL);
	if (existing.Supported) {
		assert_int_equal(ID3D12Heap_GetDesc(heap).SizeInBytes, BYTES);
		desc.Flags = D3D12_RESOURCE_FLAG_ALLOW_CROSS_ADAPTER;
		assert_ok(ID3D12Device_CreatePlacedResource(
			rig.device, heap, 0, &desc, 0, NULL,
			&IID_ID3D12Resource, (void **)&buffer));
		write.Dest += ID3D12Resource_GetGPUVirtualAddress(buffer);
		ID3D12GraphicsCommandList7_WriteBufferImmediate(list7(), 1,
								&write, NULL);
		rig_flush(&rig);
		assert_int_equal(memory[2], write.Value);
		release(buffer);
		release(heap);
	}
	munmap(memory, BYTES);
}

static void timestamps_work_where_they_are_reported(void **state)
{
	const D3D12_QUERY_HEAP_DESC desc = { D3D12_QUERY_HEAP_TYPE_TIMESTAMP, 1,
					     0 };
	const D3D12_QUERY_TYPE type = D3D12_QUERY_TYPE_TIMESTAMP;
	D3D12_FEATURE_DATA_D3D12_OPTIONS3 options;
	UINT64 frequency = 1, before, after, cpu;
	ID3D12Resource *results;
	ID3D12QueryHeap *heap;
	HRESULT wanted;

	assert_ok(check_feature(D3D12_OPTIONS3, &options));
	wanted = options.CopyQueueTimestampQueriesSupported ? S_OK : E_NOTIMPL;
	assert_hr(ID3D12CommandQueue_GetTimestampFrequency(rig.queue,
							   &frequency),
		  wanted);
	assert_int_equal(!frequency, FAILED(wanted));
	assert_hr(ID3D12CommandQueue_GetClockCalibration(rig.queue, &before,
							 &cpu),
		  wanted);
	assert_hr(ID3D12Device_CreateQueryHeap(rig.device, &desc,
					       &IID_ID3D12QueryHeap,
					       (void **)&heap),
		  wanted);
	if (FAILED(wanted))
		return;

	results = rig_buffer(&rig, D3D12_HEAP_TYPE_READBACK, 8);
	ID3D12GraphicsCommandList_EndQuery(rig.list, heap, type, 0);
	ID3D12GraphicsCommandList_ResolveQueryData(rig.list, heap, type, 0, 1,
						   results, 0);
	rig_flush(&rig);
	assert_ok(ID3D12CommandQueue_GetClockCalibration(rig.queue, &after,
							 &cpu));
	assert_in_range(*(UINT64 *)rig_map(results), before, after);

	ID3D12GraphicsCommandList_EndQuery(rig.list, heap,
					   D3D12_QUERY_TYPE_OCCLUSION, 0);
	assert_hr(ID3D12GraphicsCommandList_Close(rig.list), E_FAIL);
	release(results);
	release(heap);
}

#if NEWEST
static void the_newest_interfaces_match_their_headers(void **state)
{
	ID3D12Device15 *device = query(rig.device, &IID_ID3D12Device15);
	ID3D12GraphicsCommandList10 *list =
		query(rig.list, &IID_ID3D12GraphicsCommandList10);
	D3D12_RESOURCE_DESC1 desc = texture_desc1(DXGI_FORMAT_R32_UINT, 4);
	const DXGI_FORMAT *castable =
		(DXGI_FORMAT[]){ DXGI_FORMAT_R8G8B8A8_UNORM,
				 DXGI_FORMAT_R8_UINT };
	D3D12_QUERY_HEAP_DESC queries = { 0 };
	void *out;

	assert_no_null_slot(device, sizeof(ID3D12Device15Vtbl));
	assert_no_null_slot(list, sizeof(ID3D12GraphicsCommandList10Vtbl));
	release(query(device, &IID_ID3D12Device12));
	release(query(device, &IID_ID3D12Device13));
	release(query(device, &IID_ID3D12Device14));
	release(query(list, &IID_ID3D12GraphicsCommandList9));

	for (UINT32 count = 1; count <= 2; count++)
		assert_int_equal(ID3D12Device15_GetResourceAllocationInfo3(
					 device, 0, 1, &desc, &count, &castable,
					 NULL)
					 .SizeInBytes,
				 count == 1 ? BYTES : UINT64_MAX);
	assert_hr(ID3D12Device15_OpenExistingHeapFromAddress1(
			  device, NULL, BYTES, &IID_ID3D12Heap, &out),
		  E_INVALIDARG);
	assert_hr(ID3D12Device15_CreateQueryHeap1(device, &queries, 0,
						  &IID_ID3D12QueryHeap, &out),
		  E_INVALIDARG);
	assert_hr(ID3D12Device15_ResolveQueryData(device, NULL, 0, 0, 0, NULL),
		  E_NOTIMPL);
	ID3D12GraphicsCommandList10_DispatchGraph(list, NULL);
	assert_hr(ID3D12GraphicsCommandList10_Close(list), E_FAIL);
	release(list);
	release(device);
}

static void the_newest_queries_are_true(void **state)
{
	D3D12_FEATURE_DATA_BARRIER_LAYOUT layout = {
		D3D12_COMMAND_LIST_TYPE_DIRECT, D3D12_BARRIER_LAYOUT_COPY_DEST,
		FALSE
	};
	D3D12_FEATURE_DATA_PLACED_RESOURCE_SUPPORT_INFO placed = {
		.Format = DXGI_FORMAT_BC1_UNORM,
		.Dimension = D3D12_RESOURCE_DIMENSION_TEXTURE2D,
	};
	D3D12_FEATURE_DATA_D3D12_OPTIONS16 options;

	assert_ok(check_feature(BARRIER_LAYOUT, &layout));
	assert_true(layout.Supported);
	layout.CommandListType = D3D12_COMMAND_LIST_TYPE_COPY;
	assert_ok(check_feature(BARRIER_LAYOUT, &layout));
	assert_false(layout.Supported);

	assert_ok(check_feature(D3D12_OPTIONS16, &options));
	for (UINT type = 0; type < 7; type++) {
		placed.DestHeapProperties.Type = type;
		assert_ok(check_feature(PLACED_RESOURCE_SUPPORT_INFO, &placed));
		assert_int_equal(placed.Supported,
				 type == D3D12_HEAP_TYPE_DEFAULT ||
					 (type == D3D12_HEAP_TYPE_GPU_UPLOAD &&
					  options.GPUUploadHeapSupported));
	}
}
#endif

int main(void)
{
	const struct CMUnitTest tests[] = {
		rig_test(versions_that_do_not_exist_are_refused),
		rig_test(the_later_queries_are_answered),
		rig_test(second_descriptions_work_as_the_first),
		rig_test(every_barrier_of_every_group_arrives),
		rig_test(a_null_barrier_group_fails_close),
		rig_test(unrestricted_pitch_is_an_option),
		rig_test(a_marker_lands_in_the_programs_memory),
		rig_test(timestamps_work_where_they_are_reported),
#if NEWEST
		rig_test(the_newest_interfaces_match_their_headers),
		rig_test(the_newest_queries_are_true),
#endif
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
