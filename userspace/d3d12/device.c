// SPDX-License-Identifier: MIT
/* ID3D12Device: its vtable, and the methods that make no object. */
#include <stdlib.h>

#include "convert.h"
#include "device.h"
#include "methods.h"
#include "registry.h"
#include "report.h"

/* How many device_newer.def has. */
#define NEWER_METHODS 14

static const GUID iid_device12 = { 0x5af5c532,
				   0x4c91,
				   0x4cd0,
				   { 0xb5, 0x41, 0x15, 0xa4, 0x05, 0x39, 0x5f,
				     0xc5 } };
static const GUID iid_device13 = { 0x14eecffc,
				   0x4df8,
				   0x40f7,
				   { 0xa1, 0x18, 0x5c, 0x81, 0x6f, 0x45, 0x69,
				     0x5e } };
static const GUID iid_device14 = { 0x5f6e592d,
				   0xd895,
				   0x44c2,
				   { 0x8e, 0x4a, 0x88, 0xad, 0x49, 0x26, 0xd3,
				     0x23 } };
static const GUID iid_device15 = { 0x76cff76f,
				   0x1e9b,
				   0x4450,
				   { 0x8c, 0xdc, 0x34, 0xf1, 0xaf, 0x78, 0x8e,
				     0x5b } };

static HRESULT device_query(ID3D12Device11 *iface, REFIID iid, void **out)
{
	struct d3dcom_device *device = (struct d3dcom_device *)iface;

	if (!device->info_queue || !iid || !out ||
	    (!d3dcom_guid_equal(iid, &IID_ID3D12InfoQueue) &&
	     !d3dcom_guid_equal(iid, &IID_ID3D12InfoQueue1)))
		return d3dcom_query(iface, iid, out);

	d3dcom_add_ref(iface);
	*out = device->info_queue;
	return S_OK;
}

static UINT device_get_node_count(ID3D12Device11 *iface)
{
	return 1;
}

static LUID device_get_adapter_luid(ID3D12Device11 *iface)
{
	return from_luid(d3dcopy_device_get_adapter(d3dcom_inner(iface))->luid);
}

static HRESULT device_get_removed_reason(ID3D12Device11 *iface)
{
	switch (d3dcopy_device_get_removed_reason(d3dcom_inner(iface))) {
	case D3DCOPY_REMOVED_NO:
		return S_OK;
	case D3DCOPY_REMOVED_INVALID_CALL:
		return DXGI_ERROR_INVALID_CALL;
	case D3DCOPY_REMOVED_HUNG:
		return DXGI_ERROR_DEVICE_HUNG;
	case D3DCOPY_REMOVED_FAULT:
		return DXGI_ERROR_DRIVER_INTERNAL_ERROR;
	default:
		return DXGI_ERROR_DEVICE_REMOVED;
	}
}

static void device_remove(ID3D12Device11 *iface)
{
	d3dcopy_device_remove(d3dcom_inner(iface));
}

static void device_get_footprints(ID3D12Device11 *iface,
				  const D3D12_RESOURCE_DESC *desc, UINT first,
				  UINT count, UINT64 base_offset,
				  D3D12_PLACED_SUBRESOURCE_FOOTPRINT *layouts,
				  UINT *rows, UINT64 *row_bytes, UINT64 *total)
{
	d3dcopy_device_get_copyable_footprints(
		d3dcom_inner(iface), to_desc(desc), first, count, base_offset,
		(struct d3dcopy_footprint *)layouts, rows, row_bytes, total);
}

static void device_get_footprints1(ID3D12Device11 *iface,
				   const D3D12_RESOURCE_DESC1 *desc, UINT first,
				   UINT count, UINT64 base_offset,
				   D3D12_PLACED_SUBRESOURCE_FOOTPRINT *layouts,
				   UINT *rows, UINT64 *row_bytes, UINT64 *total)
{
	device_get_footprints(iface, to_older_desc(desc), first, count,
			      base_offset, layouts, rows, row_bytes, total);
}

static const D3D12_RESOURCE_ALLOCATION_INFO no_allocation = {
	UINT64_MAX, D3D12_DEFAULT_RESOURCE_PLACEMENT_ALIGNMENT
};

static D3D12_RESOURCE_ALLOCATION_INFO
get_placements(ID3D12Device11 *iface, UINT nodes, UINT count,
	       const struct d3dcopy_resource_desc *descs,
	       const struct d3dcopy_format_list *castable,
	       D3D12_RESOURCE_ALLOCATION_INFO1 *each)
{
	struct d3dcopy_allocation_info info;

	if (FAILED(d3dcom_check_nodes(iface, "GetResourceAllocationInfo",
				      nodes)))
		return no_allocation;
	d3dcopy_device_get_placements2(d3dcom_inner(iface), descs, castable,
				       count, (struct d3dcopy_placement *)each,
				       &info);
	return (D3D12_RESOURCE_ALLOCATION_INFO){ info.bytes, info.alignment };
}

static D3D12_RESOURCE_ALLOCATION_INFO device_get_allocation_info3(
	ID3D12Device11 *iface, UINT nodes, UINT count,
	const D3D12_RESOURCE_DESC1 *descs, const UINT32 *format_counts,
	const void *const *formats, D3D12_RESOURCE_ALLOCATION_INFO1 *each)
{
	D3D12_RESOURCE_ALLOCATION_INFO info = no_allocation;
	struct d3dcopy_format_list *castable;
	struct d3dcopy_resource_desc *packed;

	if (!count || !descs)
		return get_placements(iface, nodes, count, NULL, NULL, each);

	packed = calloc(count, sizeof(*packed));
	castable = calloc(count, sizeof(*castable));
	if (packed && castable) {
		for (UINT i = 0; i < count; i++) {
			packed[i] = *to_desc(to_older_desc(&descs[i]));
			castable[i].count = format_counts ? format_counts[i] :
							    0;
			castable[i].formats = formats ? formats[i] : NULL;
		}
		info = get_placements(iface, nodes, count, packed, castable,
				      each);
	} else {
		d3dcom_refuse(iface, "GetResourceAllocationInfo",
			      "out of memory");
	}
	free(castable);
	free(packed);
	return info;
}

static D3D12_RESOURCE_ALLOCATION_INFO
device_get_allocation_info2(ID3D12Device11 *iface, UINT nodes, UINT count,
			    const D3D12_RESOURCE_DESC1 *descs,
			    D3D12_RESOURCE_ALLOCATION_INFO1 *each)
{
	return device_get_allocation_info3(iface, nodes, count, descs, NULL,
					   NULL, each);
}

static D3D12_RESOURCE_ALLOCATION_INFO
device_get_allocation_info1(ID3D12Device11 *iface, UINT nodes, UINT count,
			    const D3D12_RESOURCE_DESC *descs,
			    D3D12_RESOURCE_ALLOCATION_INFO1 *each)
{
	return get_placements(iface, nodes, count, to_desc(descs), NULL, each);
}

static D3D12_RESOURCE_ALLOCATION_INFO
device_get_allocation_info(ID3D12Device11 *iface, UINT nodes, UINT count,
			   const D3D12_RESOURCE_DESC *descs)
{
	return device_get_allocation_info1(iface, nodes, count, descs, NULL);
}

/* Memory is resident for life, so these calls only check their arguments. */
static HRESULT check_residency(ID3D12Device11 *iface, const char *call,
			       UINT count,
			       struct ID3D12Pageable *const *objects)
{
	for (UINT i = 0; i < count; i++)
		if (!objects || !objects[i])
			return d3dcom_refuse(iface, call, "an object is NULL");
	return FAILED(device_get_removed_reason(iface)) ?
		       DXGI_ERROR_DEVICE_REMOVED :
		       S_OK;
}

static HRESULT device_make_resident(ID3D12Device11 *iface, UINT count,
				    struct ID3D12Pageable *const *objects)
{
	return check_residency(iface, "MakeResident", count, objects);
}

static HRESULT device_evict(ID3D12Device11 *iface, UINT count,
			    struct ID3D12Pageable *const *objects)
{
	return check_residency(iface, "Evict", count, objects);
}

static HRESULT
device_set_residency_priority(ID3D12Device11 *iface, UINT count,
			      struct ID3D12Pageable *const *objects,
			      const D3D12_RESIDENCY_PRIORITY *priorities)
{
	return check_residency(iface, "SetResidencyPriority", count, objects);
}

static HRESULT
device_enqueue_make_resident(ID3D12Device11 *iface, D3D12_RESIDENCY_FLAGS flags,
			     UINT count, struct ID3D12Pageable *const *objects,
			     ID3D12Fence *fence, UINT64 value)
{
	static const char call[] = "EnqueueMakeResident";
	HRESULT hr = check_residency(iface, call, count, objects);

	if (FAILED(hr))
		return hr;
	if (!fence)
		return d3dcom_refuse(iface, call, "the fence is NULL");
	return ID3D12Fence_Signal(fence, value);
}

static HRESULT refuse_object(ID3D12Device11 *iface, const char *call,
			     void **out)
{
	d3dcom_clear(out);
	return d3dcom_unsupported(iface, call);
}

#define NO_OBJECT(name, ...)                                             \
	static HRESULT refuse_##name(ID3D12Device11 *iface, __VA_ARGS__, \
				     REFIID iid, void **out)             \
	{                                                                \
		return refuse_object(iface, #name, out);                 \
	}
#define NO_EFFECT(name, ...)                                          \
	static void refuse_##name(ID3D12Device11 *iface, __VA_ARGS__) \
	{                                                             \
		d3dcom_unsupported(iface, #name);                     \
	}
#define NO_RESULT(name, ...)                                             \
	static HRESULT refuse_##name(ID3D12Device11 *iface, __VA_ARGS__) \
	{                                                                \
		return d3dcom_unsupported(iface, #name);                 \
	}
#define METHOD(...)
#include "device_newer.def"
#include "device_refused.def"
#undef METHOD
#undef NO_RESULT
#undef NO_EFFECT
#undef NO_OBJECT

static HRESULT refuse_open_by_name(ID3D12Device11 *iface, LPCWSTR name,
				   DWORD access, HANDLE *handle)
{
	return refuse_object(iface, "OpenSharedHandleByName", handle);
}

static UINT refuse_descriptor_size(ID3D12Device11 *iface,
				   D3D12_DESCRIPTOR_HEAP_TYPE type)
{
	d3dcom_unsupported(iface, "GetDescriptorHandleIncrementSize");
	return 0;
}

static HRESULT
refuse_reserved2(ID3D12Device11 *iface, const D3D12_RESOURCE_DESC *desc,
		 D3D12_BARRIER_LAYOUT layout, const D3D12_CLEAR_VALUE *clear,
		 ID3D12ProtectedResourceSession *session, UINT32 count,
		 const DXGI_FORMAT *castable, REFIID iid, void **out)
{
	return refuse_object(iface, "CreateReservedResource2", out);
}

static void zero(void *output, size_t size)
{
	if (output)
		memset(output, 0, size);
}

static void refuse_tiling(ID3D12Device11 *iface, ID3D12Resource *resource,
			  UINT *tiles, D3D12_PACKED_MIP_INFO *packed,
			  D3D12_TILE_SHAPE *shape, UINT *count, UINT first,
			  D3D12_SUBRESOURCE_TILING *tilings)
{
	zero(tiles, sizeof(*tiles));
	zero(packed, sizeof(*packed));
	zero(shape, sizeof(*shape));
	zero(count, sizeof(*count));
	d3dcom_unsupported(iface, "GetResourceTiling");
}

static HRESULT refuse_meta_commands(ID3D12Device11 *iface, UINT *count,
				    D3D12_META_COMMAND_DESC *descs)
{
	zero(count, sizeof(*count));
	return d3dcom_unsupported(iface, "EnumerateMetaCommands");
}

static HRESULT refuse_meta_parameters(ID3D12Device11 *iface, REFGUID command,
				      D3D12_META_COMMAND_PARAMETER_STAGE stage,
				      UINT *size, UINT *count,
				      D3D12_META_COMMAND_PARAMETER_DESC *descs)
{
	zero(size, sizeof(*size));
	zero(count, sizeof(*count));
	return d3dcom_unsupported(iface, "EnumerateMetaCommandParameters");
}

static void refuse_prebuild_info(
	ID3D12Device11 *iface,
	const D3D12_BUILD_RAYTRACING_ACCELERATION_STRUCTURE_INPUTS *inputs,
	D3D12_RAYTRACING_ACCELERATION_STRUCTURE_PREBUILD_INFO *info)
{
	zero(info, sizeof(*info));
	d3dcom_unsupported(iface,
			   "GetRaytracingAccelerationStructurePrebuildInfo");
}

static D3D12_DRIVER_MATCHING_IDENTIFIER_STATUS refuse_identifier(
	ID3D12Device11 *iface, D3D12_SERIALIZED_DATA_TYPE type,
	const D3D12_SERIALIZED_DATA_DRIVER_MATCHING_IDENTIFIER *identifier)
{
	d3dcom_unsupported(iface, "CheckDriverMatchingIdentifier");
	return D3D12_DRIVER_MATCHING_IDENTIFIER_UNSUPPORTED_TYPE;
}

#define NO_RESULT NO_OBJECT
#define NO_EFFECT NO_OBJECT

static const struct {
	ID3D12Device11Vtbl older;
	const void *newer[NEWER_METHODS];
} device_vtbl = {
	.newer = {
#define METHOD(function) (function),
#define NO_OBJECT(name, ...) refuse_##name,
#include "device_newer.def"
#undef NO_OBJECT
	},
	.older = {
	.QueryInterface = device_query,
	.AddRef = (void *)d3dcom_add_ref,
	.Release = d3dcom_device_release,
	D3DCOM_DATA_SLOTS,

	.CreateCommandAllocator = d3dcom_create_allocator,
	.CreateCommandList = d3dcom_create_list,
	.CreateCommandList1 = d3dcom_create_list1,
	.CreateCommandQueue = d3dcom_create_queue,
	.CreateCommandQueue1 = d3dcom_create_queue1,
	.CreateCommittedResource = d3dcom_create_committed,
	.CreateCommittedResource1 = d3dcom_create_committed1,
	.CreateCommittedResource2 = d3dcom_create_committed2,
	.CreateFence = d3dcom_create_fence,
	.CreateHeap = d3dcom_create_heap,
	.CreateHeap1 = d3dcom_create_heap1,
	.CreatePlacedResource = d3dcom_create_placed,
	.CreatePlacedResource1 = d3dcom_create_placed1,
	.CreateQueryHeap = d3dcom_create_query_heap,
	.CreateSharedHandle = d3dcom_create_shared_handle,
	.OpenExistingHeapFromAddress = d3dcom_open_address,
	.OpenExistingHeapFromFileMapping = d3dcom_open_file_mapping,
	.OpenSharedHandle = d3dcom_open_shared_handle,

	.CheckFeatureSupport = d3dcom_check_feature_support,
	.GetAdapterLuid = device_get_adapter_luid,
	.GetCopyableFootprints = device_get_footprints,
	.GetCopyableFootprints1 = device_get_footprints1,
	.GetCustomHeapProperties = d3dcom_get_custom_heap_properties,
	.GetDeviceRemovedReason = device_get_removed_reason,
	.GetNodeCount = device_get_node_count,
	.GetResourceAllocationInfo = device_get_allocation_info,
	.GetResourceAllocationInfo1 = device_get_allocation_info1,
	.GetResourceAllocationInfo2 = device_get_allocation_info2,

	.EnqueueMakeResident = device_enqueue_make_resident,
	.Evict = device_evict,
	.MakeResident = device_make_resident,
	.RemoveDevice = device_remove,
	.SetEventOnMultipleFenceCompletion = d3dcom_set_event_on_fences,
	.SetResidencyPriority = device_set_residency_priority,

	.CheckDriverMatchingIdentifier = refuse_identifier,
	.EnumerateMetaCommandParameters = refuse_meta_parameters,
	.EnumerateMetaCommands = refuse_meta_commands,
	.GetDescriptorHandleIncrementSize = refuse_descriptor_size,
	.GetRaytracingAccelerationStructurePrebuildInfo = refuse_prebuild_info,
	.GetResourceTiling = refuse_tiling,
	.OpenSharedHandleByName = refuse_open_by_name,

	/* Older headers have no const on the castable formats. */
	.CreateCommittedResource3 = (void *)d3dcom_create_committed3,
	.CreatePlacedResource2 = (void *)d3dcom_create_placed2,
	.CreateReservedResource2 = (void *)refuse_reserved2,
#define NO_OBJECT(name, ...) .name = refuse_##name,
#include "device_refused.def"
	},
};

static const IID *const device_iids[] = {
	&IID_ID3D12Device,  &IID_ID3D12Device1,	 &IID_ID3D12Device2,
	&IID_ID3D12Device3, &IID_ID3D12Device4,	 &IID_ID3D12Device5,
	&IID_ID3D12Device6, &IID_ID3D12Device7,	 &IID_ID3D12Device8,
	&IID_ID3D12Device9, &IID_ID3D12Device10, &IID_ID3D12Device11,
	&iid_device12,	    &iid_device13,	 &iid_device14,
	&iid_device15,	    &IID_ID3D12Object,	 NULL,
};

static void device_destroy(void *inner)
{
	d3dcopy_device_release(inner);
}

const struct d3dcom_class d3dcom_device_class = {
	.vtbl = &device_vtbl,
	.iids = device_iids,
	.size = sizeof(struct d3dcom_device),
	.destroy = device_destroy,
};
