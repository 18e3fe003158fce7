// SPDX-License-Identifier: MIT
/* ID3D12Fence, and waits for several fences. */
#include <errno.h>
#include <stdlib.h>

#include "convert.h"
#include "methods.h"

/* Removal sets every fence to UINT64_MAX, which meets any wait. */
static HRESULT wait_result(int err)
{
	return err == -ENODEV ? S_OK : d3dcom_result(err);
}

static UINT64 fence_get_completed_value(ID3D12Fence1 *iface)
{
	return d3dcopy_fence_get_value(d3dcom_inner(iface));
}

static HRESULT fence_set_event(ID3D12Fence1 *iface, UINT64 value, HANDLE event)
{
	struct d3dcopy_fence *fence = d3dcom_inner(iface);

	if (event)
		return wait_result(
			d3dcopy_fence_notify(fence, value, to_fd(event)));
	return wait_result(
		d3dcopy_fence_wait(fence, value, D3DCOPY_TIMEOUT_INFINITE));
}

static HRESULT fence_signal(ID3D12Fence1 *iface, UINT64 value)
{
	return d3dcom_result(d3dcopy_fence_signal(d3dcom_inner(iface), value));
}

static D3D12_FENCE_FLAGS fence_get_creation_flags(ID3D12Fence1 *iface)
{
	return d3dcopy_fence_get_flags(d3dcom_inner(iface));
}

static void fence_destroy(void *inner)
{
	d3dcopy_fence_release(inner);
}

static const ID3D12Fence1Vtbl fence_vtbl = {
	D3DCOM_CHILD_SLOTS,
	.GetCompletedValue = fence_get_completed_value,
	.SetEventOnCompletion = fence_set_event,
	.Signal = fence_signal,
	.GetCreationFlags = fence_get_creation_flags,
};

static const IID *const fence_iids[] = {
	&IID_ID3D12Fence,
	&IID_ID3D12Fence1,
	&IID_ID3D12Pageable,
	NULL,
};

const struct d3dcom_class d3dcom_fence_class = {
	.vtbl = &fence_vtbl,
	.iids = fence_iids,
	.size = sizeof(struct d3dcom_object),
	.destroy = fence_destroy,
};

HRESULT d3dcom_create_fence(ID3D12Device11 *device, UINT64 value,
			    D3D12_FENCE_FLAGS flags, REFIID iid, void **out)
{
	struct d3dcopy_fence *inner = NULL;
	int err = d3dcopy_fence_create(d3dcom_inner(device), value, flags,
				       out ? &inner : NULL);

	return d3dcom_object_wrap(&d3dcom_fence_class, device, err, inner, iid,
				  out);
}

HRESULT d3dcom_set_event_on_fences(ID3D12Device11 *device,
				   struct ID3D12Fence *const *fences,
				   const UINT64 *values, UINT count,
				   D3D12_MULTIPLE_FENCE_WAIT_FLAGS flags,
				   HANDLE event)
{
	struct d3dcopy_fence **inner = NULL;
	int err;

	if (fences && count) {
		inner = calloc(count, sizeof(struct d3dcopy_fence *));
		if (!inner)
			return E_OUTOFMEMORY;
		for (UINT i = 0; i < count; i++)
			inner[i] = d3dcom_inner(fences[i]);
	}

	if (event)
		err = d3dcopy_device_notify_fences(d3dcom_inner(device), inner,
						   values, count, flags,
						   to_fd(event));
	else
		err = d3dcopy_device_wait_fences(d3dcom_inner(device), inner,
						 values, count, flags,
						 D3DCOPY_TIMEOUT_INFINITE);
	free(inner);
	return wait_result(err);
}
