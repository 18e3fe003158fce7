// SPDX-License-Identifier: MIT
/* ID3D12CommandQueue */
#include <errno.h>
#include <stdlib.h>

#include "methods.h"
#include "report.h"

#define LISTS_ON_STACK 8

struct d3dcom_queue {
	struct d3dcom_object object;
	D3D12_COMMAND_QUEUE_DESC desc;
};

/*
 * The call cannot return an error. Work that is lost for want of memory
 * removes the device, so that no later signal passes it off as done.
 */
static void queue_execute(ID3D12CommandQueue *iface, UINT count,
			  struct ID3D12CommandList *const *lists)
{
	struct d3dcopy_list *few[LISTS_ON_STACK] = { NULL };
	struct d3dcopy_list **inner = few;
	int err = -ENOMEM;

	if (count > LISTS_ON_STACK)
		inner = calloc(count, sizeof(struct d3dcopy_list *));
	if (inner) {
		for (UINT i = 0; i < count; i++)
			inner[i] = lists ? d3dcom_inner(lists[i]) : NULL;
		err = d3dcopy_queue_execute(d3dcom_inner(iface), inner, count);
	}
	if (inner != few)
		free(inner);
	if (err == -ENOMEM)
		d3dcopy_device_remove(d3dcom_inner(d3dcom_parent(iface)));
}

static HRESULT queue_signal(ID3D12CommandQueue *iface, ID3D12Fence *fence,
			    UINT64 value)
{
	return d3dcom_result(d3dcopy_queue_signal(d3dcom_inner(iface),
						  d3dcom_inner(fence), value));
}

static HRESULT queue_wait(ID3D12CommandQueue *iface, ID3D12Fence *fence,
			  UINT64 value)
{
	return d3dcom_result(d3dcopy_queue_wait(d3dcom_inner(iface),
						d3dcom_inner(fence), value));
}

static D3D12_COMMAND_QUEUE_DESC queue_get_desc(ID3D12CommandQueue *iface)
{
	return ((struct d3dcom_queue *)iface)->desc;
}

static void queue_update_tile_mappings(
	ID3D12CommandQueue *iface, ID3D12Resource *resource, UINT regions,
	const D3D12_TILED_RESOURCE_COORDINATE *starts,
	const D3D12_TILE_REGION_SIZE *sizes, ID3D12Heap *heap, UINT ranges,
	const D3D12_TILE_RANGE_FLAGS *range_flags, const UINT *offsets,
	const UINT *tiles, D3D12_TILE_MAPPING_FLAGS flags)
{
	d3dcom_unsupported(d3dcom_parent(iface), "UpdateTileMappings");
}

static void queue_copy_tile_mappings(
	ID3D12CommandQueue *iface, ID3D12Resource *dst,
	const D3D12_TILED_RESOURCE_COORDINATE *dst_start, ID3D12Resource *src,
	const D3D12_TILED_RESOURCE_COORDINATE *src_start,
	const D3D12_TILE_REGION_SIZE *size, D3D12_TILE_MAPPING_FLAGS flags)
{
	d3dcom_unsupported(d3dcom_parent(iface), "CopyTileMappings");
}

static HRESULT queue_get_timestamp_frequency(ID3D12CommandQueue *iface,
					     UINT64 *frequency)
{
	struct d3dcopy_clock clock = { .size = sizeof(clock) };
	int err = d3dcopy_queue_read_clock(d3dcom_inner(iface), &clock);

	if (!frequency)
		return E_INVALIDARG;
	*frequency = clock.frequency;
	return d3dcom_result(err);
}

static HRESULT queue_get_clock_calibration(ID3D12CommandQueue *iface,
					   UINT64 *gpu, UINT64 *cpu)
{
	struct d3dcopy_clock clock = { .size = sizeof(clock) };
	int err = d3dcopy_queue_read_clock(d3dcom_inner(iface), &clock);

	if (gpu)
		*gpu = clock.ticks;
	if (cpu)
		*cpu = clock.monotonic;
	return d3dcom_result(err);
}

static void queue_destroy(void *inner)
{
	d3dcopy_queue_release(inner);
}

static const ID3D12CommandQueueVtbl queue_vtbl = {
	D3DCOM_CHILD_SLOTS,
	D3DCOM_MARKER_SLOTS,
	.UpdateTileMappings = queue_update_tile_mappings,
	.CopyTileMappings = queue_copy_tile_mappings,
	.ExecuteCommandLists = queue_execute,
	.Signal = queue_signal,
	.Wait = queue_wait,
	.GetTimestampFrequency = queue_get_timestamp_frequency,
	.GetClockCalibration = queue_get_clock_calibration,
	.GetDesc = queue_get_desc,
};

static const IID *const queue_iids[] = {
	&IID_ID3D12CommandQueue,
	&IID_ID3D12Pageable,
	NULL,
};

static const struct d3dcom_class queue_class = {
	.vtbl = &queue_vtbl,
	.iids = queue_iids,
	.size = sizeof(struct d3dcom_queue),
	.destroy = queue_destroy,
};

/* High priority is a hint. Real time is a promise that cannot be kept. */
bool d3dcom_queue_priority_supported(UINT priority)
{
	return priority == D3D12_COMMAND_QUEUE_PRIORITY_NORMAL ||
	       priority == D3D12_COMMAND_QUEUE_PRIORITY_HIGH;
}

static HRESULT check_desc(ID3D12Device11 *device,
			  const D3D12_COMMAND_QUEUE_DESC *desc)
{
	static const char call[] = "CreateCommandQueue";

	if (!desc)
		return d3dcom_refuse(device, call, "the description is NULL");
	if (desc->Flags & ~D3D12_COMMAND_QUEUE_FLAG_DISABLE_GPU_TIMEOUT)
		return d3dcom_refuse(device, call, "a flag is unknown");
	if (!d3dcom_queue_priority_supported(desc->Priority))
		return d3dcom_refuse(device, call,
				     "the priority must be NORMAL or HIGH");
	return d3dcom_check_nodes(device, call, desc->NodeMask);
}

HRESULT d3dcom_create_queue(ID3D12Device11 *device,
			    const D3D12_COMMAND_QUEUE_DESC *desc, REFIID iid,
			    void **out)
{
	struct d3dcopy_queue *inner = NULL;
	HRESULT hr = check_desc(device, desc);
	int err;

	d3dcom_clear(out);
	if (FAILED(hr))
		return hr;

	err = d3dcopy_queue_create(d3dcom_inner(device), (uint32_t)desc->Type,
				   out ? &inner : NULL);
	hr = d3dcom_object_wrap(&queue_class, device, err, inner, iid, out);
	if (out && *out) {
		struct d3dcom_queue *queue = *out;

		queue->desc = *desc;
		queue->desc.NodeMask = D3DCOM_NODE_MASK;
	}
	return hr;
}

/* The creator only tells Windows which queues to schedule together. */
HRESULT d3dcom_create_queue1(ID3D12Device11 *device,
			     const D3D12_COMMAND_QUEUE_DESC *desc,
			     REFIID creator, REFIID iid, void **out)
{
	return d3dcom_create_queue(device, desc, iid, out);
}
