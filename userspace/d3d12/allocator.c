// SPDX-License-Identifier: MIT
/* ID3D12CommandAllocator */
#include "methods.h"

static HRESULT allocator_reset(ID3D12CommandAllocator *iface)
{
	return d3dcom_result(d3dcopy_allocator_reset(d3dcom_inner(iface)));
}

static void allocator_destroy(void *inner)
{
	d3dcopy_allocator_release(inner);
}

static const ID3D12CommandAllocatorVtbl allocator_vtbl = {
	D3DCOM_CHILD_SLOTS,
	.Reset = allocator_reset,
};

static const IID *const allocator_iids[] = {
	&IID_ID3D12CommandAllocator,
	&IID_ID3D12Pageable,
	NULL,
};

static const struct d3dcom_class allocator_class = {
	.vtbl = &allocator_vtbl,
	.iids = allocator_iids,
	.size = sizeof(struct d3dcom_object),
	.destroy = allocator_destroy,
};

HRESULT d3dcom_create_allocator(ID3D12Device11 *device,
				D3D12_COMMAND_LIST_TYPE type, REFIID iid,
				void **out)
{
	struct d3dcopy_allocator *inner = NULL;
	int err = d3dcopy_allocator_create(d3dcom_inner(device), (uint32_t)type,
					   out ? &inner : NULL);

	return d3dcom_object_wrap(&allocator_class, device, err, inner, iid,
				  out);
}
