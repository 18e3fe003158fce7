// SPDX-License-Identifier: MIT
/* ID3D12Resource */
#include "convert.h"
#include "methods.h"
#include "report.h"

static HRESULT resource_map(ID3D12Resource2 *iface, UINT subresource,
			    const D3D12_RANGE *read, void **data)
{
	return d3dcom_result(d3dcopy_resource_map(
		d3dcom_inner(iface), subresource, to_range(read), data));
}

static void resource_unmap(ID3D12Resource2 *iface, UINT subresource,
			   const D3D12_RANGE *written)
{
	d3dcopy_resource_unmap(d3dcom_inner(iface), subresource,
			       to_range(written));
}

static D3D12_RESOURCE_DESC resource_get_desc(ID3D12Resource2 *iface)
{
	return *(const D3D12_RESOURCE_DESC *)d3dcopy_resource_get_desc(
		d3dcom_inner(iface));
}

static D3D12_RESOURCE_DESC1 resource_get_desc1(ID3D12Resource2 *iface)
{
	D3D12_RESOURCE_DESC1 desc = { 0 };

	memcpy(&desc, d3dcopy_resource_get_desc(d3dcom_inner(iface)),
	       offsetof(D3D12_RESOURCE_DESC1, SamplerFeedbackMipRegion));
	return desc;
}

static D3D12_GPU_VIRTUAL_ADDRESS resource_get_address(ID3D12Resource2 *iface)
{
	return d3dcopy_resource_get_address(d3dcom_inner(iface));
}

/* These two refuse NULL data even for an empty box, which the library takes. */
static HRESULT resource_write(ID3D12Resource2 *iface, UINT subresource,
			      const D3D12_BOX *box, const void *data,
			      UINT row_pitch, UINT slice_pitch)
{
	struct d3dcopy_subresource_data from = {
		.data = data,
		.row_pitch = (intptr_t)row_pitch,
		.slice_pitch = (intptr_t)slice_pitch,
	};

	if (!data)
		return d3dcom_refuse(d3dcom_parent(iface), "WriteToSubresource",
				     "the source is NULL");
	return d3dcom_result(d3dcopy_resource_write(
		d3dcom_inner(iface), subresource, to_box(box), &from));
}

static HRESULT resource_read(ID3D12Resource2 *iface, void *data, UINT row_pitch,
			     UINT slice_pitch, UINT subresource,
			     const D3D12_BOX *box)
{
	struct d3dcopy_subresource_memory to = {
		.data = data,
		.row_pitch = (intptr_t)row_pitch,
		.slice_pitch = (intptr_t)slice_pitch,
	};

	if (!data)
		return d3dcom_refuse(d3dcom_parent(iface),
				     "ReadFromSubresource",
				     "the destination is NULL");
	return d3dcom_result(d3dcopy_resource_read(
		d3dcom_inner(iface), subresource, to_box(box), &to));
}

static HRESULT resource_get_heap_properties(ID3D12Resource2 *iface,
					    D3D12_HEAP_PROPERTIES *properties,
					    D3D12_HEAP_FLAGS *flags)
{
	const struct d3dcopy_heap_desc *heap =
		d3dcopy_resource_get_heap_desc(d3dcom_inner(iface));

	if (properties)
		*properties = from_heap_properties(&heap->properties);
	if (flags)
		*flags = heap->flags;
	return S_OK;
}

static void resource_destroy(void *inner)
{
	d3dcopy_resource_release(inner);
}

static int resource_set_name(void *inner, const char *name)
{
	return d3dcopy_resource_set_name(inner, name);
}

static const ID3D12Resource2Vtbl resource_vtbl = {
	D3DCOM_CHILD_SLOTS,
	.Map = resource_map,
	.Unmap = resource_unmap,
	.GetDesc = resource_get_desc,
	.GetGPUVirtualAddress = resource_get_address,
	.WriteToSubresource = resource_write,
	.ReadFromSubresource = resource_read,
	.GetHeapProperties = resource_get_heap_properties,
	.GetProtectedResourceSession = (void *)d3dcom_get_no_session,
	.GetDesc1 = resource_get_desc1,
};

static const IID *const resource_iids[] = {
	&IID_ID3D12Resource,
	&IID_ID3D12Resource1,
	&IID_ID3D12Resource2,
	&IID_ID3D12Pageable,
	NULL,
};

const struct d3dcom_class d3dcom_resource_class = {
	.vtbl = &resource_vtbl,
	.iids = resource_iids,
	.size = sizeof(struct d3dcom_object),
	.destroy = resource_destroy,
	.set_name = resource_set_name,
};

/* Checks what the library has no notion of, and converts any @properties. */
static HRESULT take_heap(ID3D12Device11 *device,
			 const D3D12_HEAP_PROPERTIES *properties,
			 const ID3D12ProtectedResourceSession *session,
			 struct d3dcopy_heap_properties *heap, void **out)
{
	d3dcom_clear(out);
	if (session)
		return d3dcom_unsupported(
			device, "CreateCommittedResource with a session");
	if (!properties)
		return S_OK;

	*heap = to_heap_properties(properties);
	return d3dcom_check_nodes(device, "CreateCommittedResource",
				  to_node_mask(properties));
}

static struct d3dcopy_resource_options
to_options(D3D12_BARRIER_LAYOUT layout, const D3D12_CLEAR_VALUE *clear,
	   UINT32 count, const DXGI_FORMAT *castable)
{
	return (struct d3dcopy_resource_options){
		.size = sizeof(struct d3dcopy_resource_options),
		.layout = layout,
		.clear = to_clear_value(clear),
		.castable = { castable, count },
	};
}

HRESULT d3dcom_create_committed1(
	struct ID3D12Device11 *device, const D3D12_HEAP_PROPERTIES *properties,
	D3D12_HEAP_FLAGS flags, const D3D12_RESOURCE_DESC *desc,
	D3D12_RESOURCE_STATES state, const D3D12_CLEAR_VALUE *clear,
	ID3D12ProtectedResourceSession *session, REFIID iid, void **out)
{
	struct d3dcopy_heap_properties heap;
	struct d3dcopy_resource *inner = NULL;
	HRESULT hr = take_heap(device, properties, session, &heap, out);
	int err;

	if (FAILED(hr))
		return hr;

	err = d3dcopy_resource_create_committed(d3dcom_inner(device),
						properties ? &heap : NULL,
						flags, to_desc(desc), state,
						to_clear_value(clear),
						out ? &inner : NULL);
	return d3dcom_object_wrap(&d3dcom_resource_class, device, err, inner,
				  iid, out);
}

HRESULT d3dcom_create_committed(ID3D12Device11 *device,
				const D3D12_HEAP_PROPERTIES *properties,
				D3D12_HEAP_FLAGS flags,
				const D3D12_RESOURCE_DESC *desc,
				D3D12_RESOURCE_STATES state,
				const D3D12_CLEAR_VALUE *clear, REFIID iid,
				void **out)
{
	return d3dcom_create_committed1(device, properties, flags, desc, state,
					clear, NULL, iid, out);
}

HRESULT d3dcom_create_committed2(
	ID3D12Device11 *device, const D3D12_HEAP_PROPERTIES *properties,
	D3D12_HEAP_FLAGS flags, const D3D12_RESOURCE_DESC1 *desc,
	D3D12_RESOURCE_STATES state, const D3D12_CLEAR_VALUE *clear,
	ID3D12ProtectedResourceSession *session, REFIID iid, void **out)
{
	return d3dcom_create_committed1(device, properties, flags,
					to_older_desc(desc), state, clear,
					session, iid, out);
}

HRESULT d3dcom_create_committed3(
	ID3D12Device11 *device, const D3D12_HEAP_PROPERTIES *properties,
	D3D12_HEAP_FLAGS flags, const D3D12_RESOURCE_DESC1 *desc,
	D3D12_BARRIER_LAYOUT layout, const D3D12_CLEAR_VALUE *clear,
	ID3D12ProtectedResourceSession *session, UINT32 count,
	const DXGI_FORMAT *castable, REFIID iid, void **out)
{
	struct d3dcopy_resource_options options =
		to_options(layout, clear, count, castable);
	struct d3dcopy_resource *inner = NULL;
	struct d3dcopy_heap_properties heap;
	HRESULT hr = take_heap(device, properties, session, &heap, out);
	int err;

	if (FAILED(hr))
		return hr;

	err = d3dcopy_resource_create_committed2(
		d3dcom_inner(device), properties ? &heap : NULL, flags,
		to_desc(to_older_desc(desc)), &options, out ? &inner : NULL);
	return d3dcom_object_wrap(&d3dcom_resource_class, device, err, inner,
				  iid, out);
}

HRESULT d3dcom_create_placed(ID3D12Device11 *device, ID3D12Heap *heap,
			     UINT64 offset, const D3D12_RESOURCE_DESC *desc,
			     D3D12_RESOURCE_STATES state,
			     const D3D12_CLEAR_VALUE *clear, REFIID iid,
			     void **out)
{
	struct d3dcopy_resource *inner = NULL;
	int err = d3dcopy_resource_create_placed(
		d3dcom_inner(device), d3dcom_inner(heap), offset, to_desc(desc),
		state, to_clear_value(clear), out ? &inner : NULL);

	return d3dcom_object_wrap(&d3dcom_resource_class, device, err, inner,
				  iid, out);
}

HRESULT d3dcom_create_placed1(ID3D12Device11 *device, ID3D12Heap *heap,
			      UINT64 offset, const D3D12_RESOURCE_DESC1 *desc,
			      D3D12_RESOURCE_STATES state,
			      const D3D12_CLEAR_VALUE *clear, REFIID iid,
			      void **out)
{
	return d3dcom_create_placed(device, heap, offset, to_older_desc(desc),
				    state, clear, iid, out);
}

HRESULT d3dcom_create_placed2(ID3D12Device11 *device, ID3D12Heap *heap,
			      UINT64 offset, const D3D12_RESOURCE_DESC1 *desc,
			      D3D12_BARRIER_LAYOUT layout,
			      const D3D12_CLEAR_VALUE *clear, UINT32 count,
			      const DXGI_FORMAT *castable, REFIID iid,
			      void **out)
{
	struct d3dcopy_resource_options options =
		to_options(layout, clear, count, castable);
	struct d3dcopy_resource *inner = NULL;
	int err = d3dcopy_resource_create_placed2(
		d3dcom_inner(device), d3dcom_inner(heap), offset,
		to_desc(to_older_desc(desc)), &options, out ? &inner : NULL);

	return d3dcom_object_wrap(&d3dcom_resource_class, device, err, inner,
				  iid, out);
}
