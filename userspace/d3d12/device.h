/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_DEVICE_H
#define D3DCOM_DEVICE_H

#include <sys/types.h>

#include "object.h"

struct d3dcom_info_queue;

/**
 * struct d3dcom_device - ID3D12Device
 * @object: Wraps a &struct d3dcopy_device.
 * @info_queue: Its messages; NULL without the debug layer.
 * @next: The next device that D3D12CreateDevice() may return again.
 * @pid: The process that made it.
 */
struct d3dcom_device {
	struct d3dcom_object object;
	struct d3dcom_info_queue *info_queue;
	struct d3dcom_device *next;
	pid_t pid;
};

extern const struct d3dcom_class d3dcom_device_class;
extern const struct d3dcom_class d3dcom_fence_class;
extern const struct d3dcom_class d3dcom_heap_class;
extern const struct d3dcom_class d3dcom_resource_class;

/* The level whose copies are all here; 12_0 would promise tiled resources. */
#define D3DCOM_FEATURE_LEVEL D3D_FEATURE_LEVEL_11_0

HRESULT d3dcom_debug_create(REFIID iid, void **out);
uint32_t d3dcom_debug_device_flags(void);

/* Takes @inner over, and returns a reference to the device of its adapter. */
struct d3dcom_device *d3dcom_device_get(struct d3dcopy_device *inner);

/* Adds to @total what this process's devices on one adapter use. */
void d3dcom_add_memory_usage(uint64_t luid,
			     struct d3dcopy_memory_budget *total);

/* The rest are methods of the device, each beside the object that it serves. */
ULONG d3dcom_device_release(ID3D12Device11 *iface);

HRESULT d3dcom_check_feature_support(ID3D12Device11 *device,
				     D3D12_FEATURE feature, void *data,
				     UINT size);

HRESULT d3dcom_create_allocator(ID3D12Device11 *device,
				D3D12_COMMAND_LIST_TYPE type, REFIID iid,
				void **out);

HRESULT d3dcom_create_list(ID3D12Device11 *device, UINT nodes,
			   D3D12_COMMAND_LIST_TYPE type,
			   ID3D12CommandAllocator *allocator,
			   ID3D12PipelineState *state, REFIID iid, void **out);
HRESULT d3dcom_create_list1(ID3D12Device11 *device, UINT nodes,
			    D3D12_COMMAND_LIST_TYPE type,
			    D3D12_COMMAND_LIST_FLAGS flags, REFIID iid,
			    void **out);

HRESULT d3dcom_create_queue(ID3D12Device11 *device,
			    const D3D12_COMMAND_QUEUE_DESC *desc, REFIID iid,
			    void **out);
HRESULT d3dcom_create_queue1(ID3D12Device11 *device,
			     const D3D12_COMMAND_QUEUE_DESC *desc,
			     REFIID creator, REFIID iid, void **out);
bool d3dcom_queue_priority_supported(UINT priority);

HRESULT d3dcom_create_query_heap(ID3D12Device11 *device,
				 const D3D12_QUERY_HEAP_DESC *desc, REFIID iid,
				 void **out);
HRESULT d3dcom_create_query_heap1(ID3D12Device11 *device,
				  const D3D12_QUERY_HEAP_DESC *desc, UINT flags,
				  REFIID iid, void **out);

HRESULT d3dcom_create_fence(ID3D12Device11 *device, UINT64 value,
			    D3D12_FENCE_FLAGS flags, REFIID iid, void **out);
HRESULT d3dcom_set_event_on_fences(ID3D12Device11 *device,
				   struct ID3D12Fence *const *fences,
				   const UINT64 *values, UINT count,
				   D3D12_MULTIPLE_FENCE_WAIT_FLAGS flags,
				   HANDLE event);

HRESULT d3dcom_create_heap(ID3D12Device11 *device, const D3D12_HEAP_DESC *desc,
			   REFIID iid, void **out);
HRESULT d3dcom_create_heap1(ID3D12Device11 *device, const D3D12_HEAP_DESC *desc,
			    ID3D12ProtectedResourceSession *session, REFIID iid,
			    void **out);
HRESULT d3dcom_open_address(ID3D12Device11 *device, const void *address,
			    REFIID iid, void **out);
HRESULT d3dcom_open_address1(ID3D12Device11 *device, const void *address,
			     SIZE_T size, REFIID iid, void **out);
HRESULT d3dcom_open_file_mapping(ID3D12Device11 *device, HANDLE file,
				 REFIID iid, void **out);
D3D12_HEAP_PROPERTIES d3dcom_get_custom_heap_properties(ID3D12Device11 *device,
							UINT nodes,
							D3D12_HEAP_TYPE type);

HRESULT d3dcom_create_committed(ID3D12Device11 *device,
				const D3D12_HEAP_PROPERTIES *properties,
				D3D12_HEAP_FLAGS flags,
				const D3D12_RESOURCE_DESC *desc,
				D3D12_RESOURCE_STATES state,
				const D3D12_CLEAR_VALUE *clear, REFIID iid,
				void **out);
HRESULT d3dcom_create_committed1(
	ID3D12Device11 *device, const D3D12_HEAP_PROPERTIES *properties,
	D3D12_HEAP_FLAGS flags, const D3D12_RESOURCE_DESC *desc,
	D3D12_RESOURCE_STATES state, const D3D12_CLEAR_VALUE *clear,
	ID3D12ProtectedResourceSession *session, REFIID iid, void **out);
HRESULT d3dcom_create_committed2(
	ID3D12Device11 *device, const D3D12_HEAP_PROPERTIES *properties,
	D3D12_HEAP_FLAGS flags, const D3D12_RESOURCE_DESC1 *desc,
	D3D12_RESOURCE_STATES state, const D3D12_CLEAR_VALUE *clear,
	ID3D12ProtectedResourceSession *session, REFIID iid, void **out);
HRESULT d3dcom_create_committed3(
	ID3D12Device11 *device, const D3D12_HEAP_PROPERTIES *properties,
	D3D12_HEAP_FLAGS flags, const D3D12_RESOURCE_DESC1 *desc,
	D3D12_BARRIER_LAYOUT layout, const D3D12_CLEAR_VALUE *clear,
	ID3D12ProtectedResourceSession *session, UINT32 count,
	const DXGI_FORMAT *castable, REFIID iid, void **out);
HRESULT d3dcom_create_placed(ID3D12Device11 *device, ID3D12Heap *heap,
			     UINT64 offset, const D3D12_RESOURCE_DESC *desc,
			     D3D12_RESOURCE_STATES state,
			     const D3D12_CLEAR_VALUE *clear, REFIID iid,
			     void **out);
HRESULT d3dcom_create_placed1(ID3D12Device11 *device, ID3D12Heap *heap,
			      UINT64 offset, const D3D12_RESOURCE_DESC1 *desc,
			      D3D12_RESOURCE_STATES state,
			      const D3D12_CLEAR_VALUE *clear, REFIID iid,
			      void **out);
HRESULT d3dcom_create_placed2(ID3D12Device11 *device, ID3D12Heap *heap,
			      UINT64 offset, const D3D12_RESOURCE_DESC1 *desc,
			      D3D12_BARRIER_LAYOUT layout,
			      const D3D12_CLEAR_VALUE *clear, UINT32 count,
			      const DXGI_FORMAT *castable, REFIID iid,
			      void **out);

HRESULT d3dcom_create_shared_handle(ID3D12Device11 *device,
				    ID3D12DeviceChild *child,
				    const SECURITY_ATTRIBUTES *attributes,
				    DWORD access, LPCWSTR name, HANDLE *handle);
HRESULT d3dcom_open_shared_handle(ID3D12Device11 *device, HANDLE handle,
				  REFIID iid, void **out);

#endif /* D3DCOM_DEVICE_H */
