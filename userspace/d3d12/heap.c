// SPDX-License-Identifier: MIT
/* ID3D12Heap */
#include "convert.h"
#include "methods.h"
#include "report.h"

static D3D12_HEAP_DESC heap_get_desc(ID3D12Heap1 *iface)
{
	const struct d3dcopy_heap_desc *desc =
		d3dcopy_heap_get_desc(d3dcom_inner(iface));

	return (D3D12_HEAP_DESC){
		.SizeInBytes = desc->bytes,
		.Properties = from_heap_properties(&desc->properties),
		.Alignment = desc->alignment,
		.Flags = desc->flags,
	};
}

static void heap_destroy(void *inner)
{
	d3dcopy_heap_release(inner);
}

static const ID3D12Heap1Vtbl heap_vtbl = {
	D3DCOM_CHILD_SLOTS,
	.GetDesc = heap_get_desc,
	.GetProtectedResourceSession = (void *)d3dcom_get_no_session,
};

static const IID *const heap_iids[] = {
	&IID_ID3D12Heap,
	&IID_ID3D12Heap1,
	&IID_ID3D12Pageable,
	NULL,
};

const struct d3dcom_class d3dcom_heap_class = {
	.vtbl = &heap_vtbl,
	.iids = heap_iids,
	.size = sizeof(struct d3dcom_object),
	.destroy = heap_destroy,
};

HRESULT d3dcom_create_heap(ID3D12Device11 *device, const D3D12_HEAP_DESC *desc,
			   REFIID iid, void **out)
{
	struct d3dcopy_heap_desc inner_desc;
	struct d3dcopy_heap *inner = NULL;
	int err;

	d3dcom_clear(out);
	if (desc) {
		if (FAILED(d3dcom_check_nodes(device, "CreateHeap",
					      to_node_mask(&desc->Properties))))
			return E_INVALIDARG;
		inner_desc = (struct d3dcopy_heap_desc){
			.bytes = desc->SizeInBytes,
			.properties = to_heap_properties(&desc->Properties),
			.alignment = desc->Alignment,
			.flags = desc->Flags,
		};
	}

	err = d3dcopy_heap_create(d3dcom_inner(device),
				  desc ? &inner_desc : NULL,
				  out ? &inner : NULL);
	return d3dcom_object_wrap(&d3dcom_heap_class, device, err, inner, iid,
				  out);
}

HRESULT d3dcom_create_heap1(ID3D12Device11 *device, const D3D12_HEAP_DESC *desc,
			    ID3D12ProtectedResourceSession *session, REFIID iid,
			    void **out)
{
	d3dcom_clear(out);
	if (session)
		return d3dcom_unsupported(device, "CreateHeap1 with a session");
	return d3dcom_create_heap(device, desc, iid, out);
}

/* The library has no dry run of an import, so without @out it is undone. */
static HRESULT wrap_opened(ID3D12Device11 *device, int err,
			   struct d3dcopy_heap *inner, REFIID iid, void **out)
{
	if (!out)
		d3dcopy_heap_release(inner);
	return d3dcom_object_wrap(&d3dcom_heap_class, device, err, inner, iid,
				  out);
}

HRESULT d3dcom_open_address1(ID3D12Device11 *device, const void *address,
			     SIZE_T size, REFIID iid, void **out)
{
	struct d3dcopy_heap *inner;
	int err = d3dcopy_heap_open_address(d3dcom_inner(device),
					    (void *)address, size, &inner);

	return wrap_opened(device, err, inner, iid, out);
}

HRESULT d3dcom_open_address(ID3D12Device11 *device, const void *address,
			    REFIID iid, void **out)
{
	return d3dcom_open_address1(device, address, 0, iid, out);
}

HRESULT d3dcom_open_file_mapping(ID3D12Device11 *device, HANDLE file,
				 REFIID iid, void **out)
{
	struct d3dcopy_heap *inner;
	int err = d3dcopy_heap_import_dmabuf(
		d3dcom_inner(device), file ? to_fd(file) : -1, 0, &inner);

	return wrap_opened(device, err, inner, iid, out);
}

D3D12_HEAP_PROPERTIES d3dcom_get_custom_heap_properties(ID3D12Device11 *device,
							UINT nodes,
							D3D12_HEAP_TYPE type)
{
	struct d3dcopy_heap_properties properties;

	if (FAILED(d3dcom_check_nodes(device, "GetCustomHeapProperties",
				      nodes)) ||
	    d3dcopy_device_get_custom_heap_properties(
		    d3dcom_inner(device), (uint32_t)type, &properties))
		return (D3D12_HEAP_PROPERTIES){ 0 };
	return from_heap_properties(&properties);
}
