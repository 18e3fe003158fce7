/* SPDX-License-Identifier: MIT */
#ifndef RIG_H
#define RIG_H

/*
 * The set-up that a Direct3D 12 copy program needs, for the benchmark and for
 * tests/d3d12. Their sources are built twice: against libd3dcopy-d3d12, and with
 * RIG_VKD3D against libvkd3d. The two have their own headers and calling
 * conventions, and the benchmark links both builds, so all here is static. Any
 * failure ends the program.
 */

#include <err.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define COBJMACROS
#ifdef RIG_VKD3D
#include <vkd3d_utils.h>
#else
#include <wsl/winadapter.h>
#include <directx/d3d12.h>
#endif

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define MUST(call) rig_must(call, #call)

/**
 * struct rig - A device with one of everything
 * @device: The device.
 * @queue: A direct queue.
 * @allocator: The allocator of @list.
 * @list: A list, which starts out recording.
 * @fence: Counts the executions.
 * @value: The last value signalled.
 * @event: What rig_wait() sleeps on; NULL blocks in the library.
 */
struct rig {
	ID3D12Device *device;
	ID3D12CommandQueue *queue;
	ID3D12CommandAllocator *allocator;
	ID3D12GraphicsCommandList *list;
	ID3D12Fence *fence;
	UINT64 value;
	HANDLE event;
};

static inline void rig_must(HRESULT hr, const char *call)
{
	if (FAILED(hr))
		errx(1, "%s gave %#x", call, (unsigned int)hr);
}

#ifdef RIG_VKD3D
static inline HANDLE rig_event_create(void)
{
	return vkd3d_create_event();
}

static inline void rig_event_wait(HANDLE event)
{
	vkd3d_wait_event(event, VKD3D_INFINITE);
}

static inline void rig_event_destroy(HANDLE event)
{
	vkd3d_destroy_event(event);
}
#else
static inline HANDLE rig_event_create(void)
{
	int fd = eventfd(0, EFD_CLOEXEC);

	if (fd < 0)
		err(1, "eventfd");
	return (HANDLE)(intptr_t)fd;
}

static inline void rig_event_wait(HANDLE event)
{
	eventfd_t count;

	if (eventfd_read((int)(intptr_t)event, &count))
		err(1, "eventfd_read");
}

static inline void rig_event_destroy(HANDLE event)
{
	close((int)(intptr_t)event);
}
#endif

static inline void rig_open(struct rig *rig, bool with_event)
{
	const D3D12_COMMAND_LIST_TYPE type = D3D12_COMMAND_LIST_TYPE_DIRECT;
	const D3D12_COMMAND_QUEUE_DESC desc = { .Type = type };

	MUST(D3D12CreateDevice(NULL, D3D_FEATURE_LEVEL_11_0, &IID_ID3D12Device,
			       (void **)&rig->device));
	MUST(ID3D12Device_CreateCommandQueue(rig->device, &desc,
					     &IID_ID3D12CommandQueue,
					     (void **)&rig->queue));
	MUST(ID3D12Device_CreateCommandAllocator(rig->device, type,
						 &IID_ID3D12CommandAllocator,
						 (void **)&rig->allocator));
	MUST(ID3D12Device_CreateCommandList(
		rig->device, 0, type, rig->allocator, NULL,
		&IID_ID3D12GraphicsCommandList, (void **)&rig->list));
	MUST(ID3D12Device_CreateFence(rig->device, 0, D3D12_FENCE_FLAG_NONE,
				      &IID_ID3D12Fence, (void **)&rig->fence));
	rig->value = 0;
	rig->event = with_event ? rig_event_create() : NULL;
}

/* Returns the references that the device has left. */
static inline ULONG rig_close(struct rig *rig)
{
	ID3D12GraphicsCommandList_Release(rig->list);
	ID3D12CommandAllocator_Release(rig->allocator);
	ID3D12CommandQueue_Release(rig->queue);
	ID3D12Fence_Release(rig->fence);
	if (rig->event)
		rig_event_destroy(rig->event);
	return ID3D12Device_Release(rig->device);
}

static inline void rig_execute(struct rig *rig)
{
	ID3D12CommandQueue_ExecuteCommandLists(
		rig->queue, 1, (ID3D12CommandList **)&rig->list);
}

static inline void rig_signal(struct rig *rig)
{
	MUST(ID3D12CommandQueue_Signal(rig->queue, rig->fence, ++rig->value));
}

static inline void rig_wait(struct rig *rig)
{
	if (ID3D12Fence_GetCompletedValue(rig->fence) >= rig->value)
		return;

	MUST(ID3D12Fence_SetEventOnCompletion(rig->fence, rig->value,
					      rig->event));
	if (rig->event)
		rig_event_wait(rig->event);
}

static inline void rig_run(struct rig *rig)
{
	rig_execute(rig);
	rig_signal(rig);
	rig_wait(rig);
}

static inline void rig_reset(struct rig *rig)
{
	MUST(ID3D12CommandAllocator_Reset(rig->allocator));
	MUST(ID3D12GraphicsCommandList_Reset(rig->list, rig->allocator, NULL));
}

/* Runs what has been recorded, and starts recording again. */
static inline void rig_flush(struct rig *rig)
{
	MUST(ID3D12GraphicsCommandList_Close(rig->list));
	rig_run(rig);
	rig_reset(rig);
}

static inline D3D12_RESOURCE_DESC rig_buffer_desc(UINT64 size)
{
	return (D3D12_RESOURCE_DESC){
		.Dimension = D3D12_RESOURCE_DIMENSION_BUFFER,
		.Width = size,
		.Height = 1,
		.DepthOrArraySize = 1,
		.MipLevels = 1,
		.SampleDesc.Count = 1,
		.Layout = D3D12_TEXTURE_LAYOUT_ROW_MAJOR,
	};
}

static inline D3D12_RESOURCE_DESC
rig_texture_desc(DXGI_FORMAT format, UINT width, UINT height, UINT16 mips)
{
	D3D12_RESOURCE_DESC desc = rig_buffer_desc(width);

	desc.Dimension = D3D12_RESOURCE_DIMENSION_TEXTURE2D;
	desc.Height = height;
	desc.MipLevels = mips;
	desc.Format = format;
	desc.Layout = D3D12_TEXTURE_LAYOUT_UNKNOWN;
	return desc;
}

/* Unless it is on an upload heap, the resource starts in COPY_DEST. */
static inline ID3D12Resource *
rig_resource(struct rig *rig, D3D12_HEAP_TYPE type, D3D12_RESOURCE_DESC desc)
{
	const D3D12_HEAP_PROPERTIES heap = { .Type = type };
	ID3D12Resource *resource;

	MUST(ID3D12Device_CreateCommittedResource(
		rig->device, &heap, D3D12_HEAP_FLAG_NONE, &desc,
		type == D3D12_HEAP_TYPE_UPLOAD ?
			D3D12_RESOURCE_STATE_GENERIC_READ :
			D3D12_RESOURCE_STATE_COPY_DEST,
		NULL, &IID_ID3D12Resource, (void **)&resource));
	return resource;
}

static inline ID3D12Resource *rig_buffer(struct rig *rig, D3D12_HEAP_TYPE type,
					 UINT64 size)
{
	return rig_resource(rig, type, rig_buffer_desc(size));
}

static inline uint8_t *rig_map(ID3D12Resource *buffer)
{
	void *data;

	MUST(ID3D12Resource_Map(buffer, 0, NULL, &data));
	return data;
}

/* Moves a whole resource from COPY_DEST to COPY_SOURCE, or back. */
static inline void rig_turn(struct rig *rig, ID3D12Resource *resource,
			    bool to_source)
{
	const D3D12_RESOURCE_STATES states[] = {
		D3D12_RESOURCE_STATE_COPY_DEST,
		D3D12_RESOURCE_STATE_COPY_SOURCE,
	};
	const D3D12_RESOURCE_BARRIER barrier = {
		.Transition = { resource,
				D3D12_RESOURCE_BARRIER_ALL_SUBRESOURCES,
				states[!to_source], states[to_source] },
	};

	ID3D12GraphicsCommandList_ResourceBarrier(rig->list, 1, &barrier);
}

static inline D3D12_TEXTURE_COPY_LOCATION
rig_subresource(ID3D12Resource *texture, UINT index)
{
	return (D3D12_TEXTURE_COPY_LOCATION){
		.pResource = texture,
		.Type = D3D12_TEXTURE_COPY_TYPE_SUBRESOURCE_INDEX,
		.SubresourceIndex = index,
	};
}

static inline D3D12_TEXTURE_COPY_LOCATION
rig_footprint(ID3D12Resource *buffer, D3D12_PLACED_SUBRESOURCE_FOOTPRINT layout)
{
	return (D3D12_TEXTURE_COPY_LOCATION){
		.pResource = buffer,
		.Type = D3D12_TEXTURE_COPY_TYPE_PLACED_FOOTPRINT,
		.PlacedFootprint = layout,
	};
}

/* Records copies of whole subresources to a texture from a buffer, or back. */
static inline void
rig_transfer(struct rig *rig, ID3D12Resource *texture, ID3D12Resource *buffer,
	     const D3D12_PLACED_SUBRESOURCE_FOOTPRINT *layouts, UINT count,
	     bool upload)
{
	for (UINT i = 0; i < count; i++) {
		const D3D12_TEXTURE_COPY_LOCATION sides[] = {
			rig_subresource(texture, i),
			rig_footprint(buffer, layouts[i]),
		};

		ID3D12GraphicsCommandList_CopyTextureRegion(
			rig->list, &sides[!upload], 0, 0, 0, &sides[upload],
			NULL);
	}
}

#endif /* RIG_H */
