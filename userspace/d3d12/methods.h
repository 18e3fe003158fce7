/* SPDX-License-Identifier: MIT */
/* The device's methods that lie in the file of the object that they serve. */
#ifndef D3DCOM_METHODS_H
#define D3DCOM_METHODS_H

#include "object.h"

extern const struct d3dcom_class d3dcom_fence_class;
extern const struct d3dcom_class d3dcom_heap_class;
extern const struct d3dcom_class d3dcom_resource_class;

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

#endif /* D3DCOM_METHODS_H */
