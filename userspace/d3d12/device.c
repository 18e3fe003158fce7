// SPDX-License-Identifier: MIT
/* ID3D12Device: its vtable, and the methods that make no object. */
#include "convert.h"
#include "device.h"
#include "report.h"

#define FNV_OFFSET_BASIS 0x811c9dc5U
#define FNV_PRIME 0x01000193U

static HRESULT device_query(ID3D12Device5 *iface, REFIID iid, void **out)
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

static UINT device_get_node_count(ID3D12Device5 *iface)
{
	return 1;
}

static ULONG hash(const char *text)
{
	ULONG value = FNV_OFFSET_BASIS;

	while (*text)
		value = (value ^ (uint8_t)*text++) * FNV_PRIME;
	return value;
}

/* Made from the adapter's names, so that every process gets the same one. */
static LUID device_get_adapter_luid(ID3D12Device5 *iface)
{
	const struct d3dcopy_adapter_info *adapter =
		d3dcopy_device_get_adapter(d3dcom_inner(iface));

	return (LUID){ hash(adapter->node), (LONG)hash(adapter->engine) };
}

static HRESULT device_get_removed_reason(ID3D12Device5 *iface)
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

static void device_remove(ID3D12Device5 *iface)
{
	d3dcopy_device_remove(d3dcom_inner(iface));
}

static void device_get_footprints(ID3D12Device5 *iface,
				  const D3D12_RESOURCE_DESC *desc, UINT first,
				  UINT count, UINT64 base_offset,
				  D3D12_PLACED_SUBRESOURCE_FOOTPRINT *layouts,
				  UINT *rows, UINT64 *row_bytes, UINT64 *total)
{
	d3dcopy_device_get_copyable_footprints(
		d3dcom_inner(iface), to_desc(desc), first, count, base_offset,
		(struct d3dcopy_footprint *)layouts, rows, row_bytes, total);
}

static D3D12_RESOURCE_ALLOCATION_INFO
device_get_allocation_info1(ID3D12Device5 *iface, UINT nodes, UINT count,
			    const D3D12_RESOURCE_DESC *descs,
			    D3D12_RESOURCE_ALLOCATION_INFO1 *each)
{
	struct d3dcopy_allocation_info info = {
		.bytes = UINT64_MAX,
		.alignment = D3D12_DEFAULT_RESOURCE_PLACEMENT_ALIGNMENT,
	};

	if (SUCCEEDED(d3dcom_check_nodes(iface, "GetResourceAllocationInfo",
					 nodes)))
		d3dcopy_device_get_placements(d3dcom_inner(iface),
					      to_desc(descs), count,
					      (struct d3dcopy_placement *)each,
					      &info);
	return (D3D12_RESOURCE_ALLOCATION_INFO){ info.bytes, info.alignment };
}

static D3D12_RESOURCE_ALLOCATION_INFO
device_get_allocation_info(ID3D12Device5 *iface, UINT nodes, UINT count,
			   const D3D12_RESOURCE_DESC *descs)
{
	return device_get_allocation_info1(iface, nodes, count, descs, NULL);
}

/* Memory is resident for life, so these calls only check their arguments. */
static HRESULT check_residency(ID3D12Device5 *iface, const char *call,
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

static HRESULT device_make_resident(ID3D12Device5 *iface, UINT count,
				    struct ID3D12Pageable *const *objects)
{
	return check_residency(iface, "MakeResident", count, objects);
}

static HRESULT device_evict(ID3D12Device5 *iface, UINT count,
			    struct ID3D12Pageable *const *objects)
{
	return check_residency(iface, "Evict", count, objects);
}

static HRESULT
device_set_residency_priority(ID3D12Device5 *iface, UINT count,
			      struct ID3D12Pageable *const *objects,
			      const D3D12_RESIDENCY_PRIORITY *priorities)
{
	return check_residency(iface, "SetResidencyPriority", count, objects);
}

static HRESULT
device_enqueue_make_resident(ID3D12Device5 *iface, D3D12_RESIDENCY_FLAGS flags,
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

static HRESULT refuse_object(ID3D12Device5 *iface, const char *call, void **out)
{
	d3dcom_clear(out);
	return d3dcom_unsupported(iface, call);
}

#define NO_OBJECT(name, ...)                                            \
	static HRESULT refuse_##name(ID3D12Device5 *iface, __VA_ARGS__, \
				     REFIID iid, void **out)            \
	{                                                               \
		return refuse_object(iface, #name, out);                \
	}
#define NO_EFFECT(name, ...)                                         \
	static void refuse_##name(ID3D12Device5 *iface, __VA_ARGS__) \
	{                                                            \
		d3dcom_unsupported(iface, #name);                    \
	}
#include "device_refused.def"
#undef NO_EFFECT
#undef NO_OBJECT

static HRESULT refuse_open_by_name(ID3D12Device5 *iface, LPCWSTR name,
				   DWORD access, HANDLE *handle)
{
	return refuse_object(iface, "OpenSharedHandleByName", handle);
}

static UINT refuse_descriptor_size(ID3D12Device5 *iface,
				   D3D12_DESCRIPTOR_HEAP_TYPE type)
{
	d3dcom_unsupported(iface, "GetDescriptorHandleIncrementSize");
	return 0;
}

static HRESULT refuse_stable_power(ID3D12Device5 *iface, BOOL enable)
{
	return d3dcom_unsupported(iface, "SetStablePowerState");
}

static void zero(void *output, size_t size)
{
	if (output)
		memset(output, 0, size);
}

static void refuse_tiling(ID3D12Device5 *iface, ID3D12Resource *resource,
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

static HRESULT refuse_meta_commands(ID3D12Device5 *iface, UINT *count,
				    D3D12_META_COMMAND_DESC *descs)
{
	zero(count, sizeof(*count));
	return d3dcom_unsupported(iface, "EnumerateMetaCommands");
}

static HRESULT refuse_meta_parameters(ID3D12Device5 *iface, REFGUID command,
				      D3D12_META_COMMAND_PARAMETER_STAGE stage,
				      UINT *size, UINT *count,
				      D3D12_META_COMMAND_PARAMETER_DESC *descs)
{
	zero(size, sizeof(*size));
	zero(count, sizeof(*count));
	return d3dcom_unsupported(iface, "EnumerateMetaCommandParameters");
}

static void refuse_prebuild_info(
	ID3D12Device5 *iface,
	const D3D12_BUILD_RAYTRACING_ACCELERATION_STRUCTURE_INPUTS *inputs,
	D3D12_RAYTRACING_ACCELERATION_STRUCTURE_PREBUILD_INFO *info)
{
	zero(info, sizeof(*info));
	d3dcom_unsupported(iface,
			   "GetRaytracingAccelerationStructurePrebuildInfo");
}

static D3D12_DRIVER_MATCHING_IDENTIFIER_STATUS refuse_identifier(
	ID3D12Device5 *iface, D3D12_SERIALIZED_DATA_TYPE type,
	const D3D12_SERIALIZED_DATA_DRIVER_MATCHING_IDENTIFIER *identifier)
{
	d3dcom_unsupported(iface, "CheckDriverMatchingIdentifier");
	return D3D12_DRIVER_MATCHING_IDENTIFIER_UNSUPPORTED_TYPE;
}

static const ID3D12Device5Vtbl device_vtbl = {
	.QueryInterface = device_query,
	.AddRef = (void *)d3dcom_add_ref,
	.Release = d3dcom_device_release,
	D3DCOM_DATA_SLOTS,

	.CreateCommandAllocator = d3dcom_create_allocator,
	.CreateCommandList = d3dcom_create_list,
	.CreateCommandList1 = d3dcom_create_list1,
	.CreateCommandQueue = d3dcom_create_queue,
	.CreateCommittedResource = d3dcom_create_committed,
	.CreateCommittedResource1 = d3dcom_create_committed1,
	.CreateFence = d3dcom_create_fence,
	.CreateHeap = d3dcom_create_heap,
	.CreateHeap1 = d3dcom_create_heap1,
	.CreatePlacedResource = d3dcom_create_placed,
	.CreateSharedHandle = d3dcom_create_shared_handle,
	.OpenSharedHandle = d3dcom_open_shared_handle,

	.CheckFeatureSupport = d3dcom_check_feature_support,
	.GetAdapterLuid = device_get_adapter_luid,
	.GetCopyableFootprints = device_get_footprints,
	.GetCustomHeapProperties = d3dcom_get_custom_heap_properties,
	.GetDeviceRemovedReason = device_get_removed_reason,
	.GetNodeCount = device_get_node_count,
	.GetResourceAllocationInfo = device_get_allocation_info,
	.GetResourceAllocationInfo1 = device_get_allocation_info1,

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
	.SetStablePowerState = refuse_stable_power,
#define NO_OBJECT(name, ...) .name = refuse_##name,
#define NO_EFFECT NO_OBJECT
#include "device_refused.def"
#undef NO_EFFECT
#undef NO_OBJECT
};

static const IID *const device_iids[] = {
	&IID_ID3D12Device,  &IID_ID3D12Device1,
	&IID_ID3D12Device2, &IID_ID3D12Device3,
	&IID_ID3D12Device4, &IID_ID3D12Device5,
	&IID_ID3D12Object,  NULL,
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
