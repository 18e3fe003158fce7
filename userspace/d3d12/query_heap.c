// SPDX-License-Identifier: MIT
/* ID3D12QueryHeap */
#include "methods.h"
#include "report.h"

static void query_heap_destroy(void *inner)
{
	d3dcopy_query_heap_release(inner);
}

static const ID3D12QueryHeapVtbl query_heap_vtbl = { D3DCOM_CHILD_SLOTS };

static const IID *const query_heap_iids[] = {
	&IID_ID3D12QueryHeap,
	&IID_ID3D12Pageable,
	NULL,
};

static const struct d3dcom_class query_heap_class = {
	.vtbl = &query_heap_vtbl,
	.iids = query_heap_iids,
	.size = sizeof(struct d3dcom_object),
	.destroy = query_heap_destroy,
};

HRESULT d3dcom_create_query_heap1(ID3D12Device11 *device,
				  const D3D12_QUERY_HEAP_DESC *desc, UINT flags,
				  REFIID iid, void **out)
{
	static const char call[] = "CreateQueryHeap";
	struct d3dcopy_query_heap *inner = NULL;
	int err;

	d3dcom_clear(out);
	if (flags)
		return d3dcom_unsupported(device,
					  "CreateQueryHeap1 with flags");
	if (!desc)
		return d3dcom_refuse(device, call, "the description is NULL");
	if (FAILED(d3dcom_check_nodes(device, call, desc->NodeMask)))
		return E_INVALIDARG;

	err = d3dcopy_query_heap_create(d3dcom_inner(device),
					(uint32_t)desc->Type, desc->Count,
					out ? &inner : NULL);
	return d3dcom_object_wrap(&query_heap_class, device, err, inner, iid,
				  out);
}

HRESULT d3dcom_create_query_heap(ID3D12Device11 *device,
				 const D3D12_QUERY_HEAP_DESC *desc, REFIID iid,
				 void **out)
{
	return d3dcom_create_query_heap1(device, desc, 0, iid, out);
}
