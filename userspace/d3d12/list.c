// SPDX-License-Identifier: MIT
/* ID3D12GraphicsCommandList. Translating a command allocates nothing. */
#include "convert.h"
#include "methods.h"
#include "report.h"

/* A longer array of barriers reaches the library in several calls. */
#define BARRIERS_ON_STACK 128

static const GUID iid_list9 = { 0x34ed2808,
				0xffe6,
				0x4c2b,
				{ 0xb1, 0x1a, 0xca, 0xbd, 0x2b, 0x0c, 0x59,
				  0xe1 } };
static const GUID iid_list10 = { 0x7013c015,
				 0xd161,
				 0x4b63,
				 { 0xa0, 0x8c, 0x23, 0x85, 0x52, 0xdd, 0x8a,
				   0xcc } };

struct d3dcom_list {
	struct d3dcom_object object;
	D3D12_COMMAND_LIST_TYPE type;
};

static D3D12_COMMAND_LIST_TYPE list_get_type(ID3D12GraphicsCommandList8 *iface)
{
	return ((struct d3dcom_list *)iface)->type;
}

static HRESULT list_close(ID3D12GraphicsCommandList8 *iface)
{
	return d3dcom_result(d3dcopy_list_close(d3dcom_inner(iface)));
}

static HRESULT check_no_state(ID3D12Device11 *device, const char *call,
			      const ID3D12PipelineState *state)
{
	if (state)
		return d3dcom_refuse(device, call,
				     "the pipeline state must be NULL");
	return S_OK;
}

static HRESULT list_reset(ID3D12GraphicsCommandList8 *iface,
			  ID3D12CommandAllocator *allocator,
			  ID3D12PipelineState *state)
{
	if (FAILED(check_no_state(d3dcom_parent(iface), "Reset", state)))
		return E_INVALIDARG;
	return d3dcom_result(d3dcopy_list_reset(d3dcom_inner(iface),
						d3dcom_inner(allocator)));
}

static void list_copy_buffer_region(ID3D12GraphicsCommandList8 *iface,
				    ID3D12Resource *dst, UINT64 dst_offset,
				    ID3D12Resource *src, UINT64 src_offset,
				    UINT64 bytes)
{
	d3dcopy_list_copy_buffer_region(d3dcom_inner(iface), d3dcom_inner(dst),
					dst_offset, d3dcom_inner(src),
					src_offset, bytes);
}

static void list_copy_resource(ID3D12GraphicsCommandList8 *iface,
			       ID3D12Resource *dst, ID3D12Resource *src)
{
	d3dcopy_list_copy_resource(d3dcom_inner(iface), d3dcom_inner(dst),
				   d3dcom_inner(src));
}

/* A NULL location becomes one without a resource, which the library refuses. */
static struct d3dcopy_location
to_location(const D3D12_TEXTURE_COPY_LOCATION *from)
{
	struct d3dcopy_location to = { 0 };

	if (!from)
		return to;

	to.resource = d3dcom_inner(from->pResource);
	to.type = (uint32_t)from->Type;
	if (from->Type == D3D12_TEXTURE_COPY_TYPE_PLACED_FOOTPRINT)
		memcpy(&to.footprint, &from->PlacedFootprint,
		       sizeof(to.footprint));
	else
		to.subresource = from->SubresourceIndex;
	return to;
}

static void list_copy_texture_region(ID3D12GraphicsCommandList8 *iface,
				     const D3D12_TEXTURE_COPY_LOCATION *dst,
				     UINT x, UINT y, UINT z,
				     const D3D12_TEXTURE_COPY_LOCATION *src,
				     const D3D12_BOX *box)
{
	struct d3dcopy_location to = to_location(dst);
	struct d3dcopy_location from = to_location(src);

	d3dcopy_list_copy_texture_region(d3dcom_inner(iface), &to, x, y, z,
					 &from, to_box(box));
}

static struct d3dcopy_barrier to_barrier(const D3D12_RESOURCE_BARRIER *from)
{
	struct d3dcopy_barrier to = {
		.type = (uint32_t)from->Type,
		.flags = from->Flags,
	};

	switch (from->Type) {
	case D3D12_RESOURCE_BARRIER_TYPE_TRANSITION:
		to.resource = d3dcom_inner(from->Transition.pResource);
		to.subresource = from->Transition.Subresource;
		to.before = from->Transition.StateBefore;
		to.after = from->Transition.StateAfter;
		break;
	case D3D12_RESOURCE_BARRIER_TYPE_ALIASING:
		to.alias_before = d3dcom_inner(from->Aliasing.pResourceBefore);
		to.resource = d3dcom_inner(from->Aliasing.pResourceAfter);
		break;
	case D3D12_RESOURCE_BARRIER_TYPE_UAV:
		to.resource = d3dcom_inner(from->UAV.pResource);
		break;
	}
	return to;
}

static void list_resource_barrier(ID3D12GraphicsCommandList8 *iface, UINT count,
				  const D3D12_RESOURCE_BARRIER *barriers)
{
	struct d3dcopy_barrier batch[BARRIERS_ON_STACK];

	if (!count || !barriers) {
		d3dcopy_list_barriers(d3dcom_inner(iface), NULL, count);
		return;
	}

	while (count) {
		UINT n = count < BARRIERS_ON_STACK ? count : BARRIERS_ON_STACK;

		for (UINT i = 0; i < n; i++)
			batch[i] = to_barrier(barriers++);
		d3dcopy_list_barriers(d3dcom_inner(iface), batch, n);
		count -= n;
	}
}

/* All three types start with the members of a global barrier. */
static struct d3dcopy_enhanced_barrier
to_enhanced(const D3D12_BARRIER_GROUP *group, UINT32 index)
{
	struct d3dcopy_enhanced_barrier to = { .scope = (uint32_t)group->Type };
	const D3D12_TEXTURE_BARRIER *texture;
	const D3D12_GLOBAL_BARRIER *common;
	const D3D12_BUFFER_BARRIER *buffer;

	switch (group->Type) {
	case D3D12_BARRIER_TYPE_GLOBAL:
		common = &group->pGlobalBarriers[index];
		break;
	case D3D12_BARRIER_TYPE_TEXTURE:
		texture = &group->pTextureBarriers[index];
		common = (const D3D12_GLOBAL_BARRIER *)texture;
		to.resource = d3dcom_inner(texture->pResource);
		to.layout_before = texture->LayoutBefore;
		to.layout_after = texture->LayoutAfter;
		to.flags = texture->Flags;
		memcpy(&to.range, &texture->Subresources, sizeof(to.range));
		break;
	case D3D12_BARRIER_TYPE_BUFFER:
		buffer = &group->pBufferBarriers[index];
		common = (const D3D12_GLOBAL_BARRIER *)buffer;
		to.resource = d3dcom_inner(buffer->pResource);
		to.offset = buffer->Offset;
		to.bytes = buffer->Size;
		break;
	default:
		return to;
	}

	to.sync_before = common->SyncBefore;
	to.sync_after = common->SyncAfter;
	to.access_before = common->AccessBefore;
	to.access_after = common->AccessAfter;
	return to;
}

static void list_barrier(ID3D12GraphicsCommandList8 *iface, UINT32 count,
			 const D3D12_BARRIER_GROUP *groups)
{
	struct d3dcopy_enhanced_barrier batch[BARRIERS_ON_STACK];
	struct d3dcopy_list *list = d3dcom_inner(iface);
	UINT32 n = 0;

	for (UINT32 i = 0; i < count; i++) {
		if (!groups ||
		    (groups[i].NumBarriers && !groups[i].pGlobalBarriers)) {
			d3dcopy_list_enhanced_barriers(
				list, NULL,
				groups ? groups[i].NumBarriers : count);
			return;
		}

		for (UINT32 j = 0; j < groups[i].NumBarriers; j++) {
			if (n == BARRIERS_ON_STACK) {
				d3dcopy_list_enhanced_barriers(list, batch, n);
				n = 0;
			}
			batch[n++] = to_enhanced(&groups[i], j);
		}
	}
	d3dcopy_list_enhanced_barriers(list, n ? batch : NULL, n);
}

static void list_discard(ID3D12GraphicsCommandList8 *iface,
			 ID3D12Resource *resource,
			 const D3D12_DISCARD_REGION *region)
{
	d3dcopy_list_discard(d3dcom_inner(iface), d3dcom_inner(resource),
			     (const struct d3dcopy_discard_region *)region);
}

static void
list_write_immediate(ID3D12GraphicsCommandList8 *iface, UINT count,
		     const D3D12_WRITEBUFFERIMMEDIATE_PARAMETER *writes,
		     const D3D12_WRITEBUFFERIMMEDIATE_MODE *modes)
{
	d3dcopy_list_write_immediate(d3dcom_inner(iface),
				     (const struct d3dcopy_immediate *)writes,
				     (const uint32_t *)modes, count);
}

static void list_end_query(ID3D12GraphicsCommandList8 *iface,
			   ID3D12QueryHeap *heap, D3D12_QUERY_TYPE type,
			   UINT index)
{
	if (type == D3D12_QUERY_TYPE_TIMESTAMP)
		d3dcopy_list_write_timestamp(d3dcom_inner(iface),
					     d3dcom_inner(heap), index);
	else
		d3dcopy_list_unsupported(
			d3dcom_inner(iface),
			"EndQuery of another type than TIMESTAMP");
}

static void list_resolve_queries(ID3D12GraphicsCommandList8 *iface,
				 ID3D12QueryHeap *heap, D3D12_QUERY_TYPE type,
				 UINT first, UINT count, ID3D12Resource *dst,
				 UINT64 offset)
{
	if (type == D3D12_QUERY_TYPE_TIMESTAMP)
		d3dcopy_list_resolve_timestamps(d3dcom_inner(iface),
						d3dcom_inner(heap), first,
						count, d3dcom_inner(dst),
						offset);
	else
		d3dcopy_list_unsupported(
			d3dcom_inner(iface),
			"ResolveQueryData of another type than TIMESTAMP");
}

#define REFUSED(name, ...)                                            \
	static void refuse_##name(ID3D12GraphicsCommandList8 *iface,  \
				  ##__VA_ARGS__)                      \
	{                                                             \
		d3dcopy_list_unsupported(d3dcom_inner(iface), #name); \
	}
#include "list_refused.def"
REFUSED(RSSetDepthBias, FLOAT bias, FLOAT clamp, FLOAT slope)
REFUSED(IASetIndexBufferStripCutValue, D3D12_INDEX_BUFFER_STRIP_CUT_VALUE value)
REFUSED(SetProgram, const void *desc)
REFUSED(DispatchGraph, const void *desc)
#undef REFUSED

static const struct {
	ID3D12GraphicsCommandList8Vtbl older;
	/* Those of versions 9 and 10. */
	const void *newer[4];
} list_vtbl = {
	.newer = { refuse_RSSetDepthBias, refuse_IASetIndexBufferStripCutValue, refuse_SetProgram, refuse_DispatchGraph },
	.older = {
	D3DCOM_CHILD_SLOTS,
	D3DCOM_MARKER_SLOTS,
	.GetType = list_get_type,
	.Close = list_close,
	.Reset = list_reset,
	.CopyBufferRegion = list_copy_buffer_region,
	.CopyTextureRegion = list_copy_texture_region,
	.CopyResource = list_copy_resource,
	.ResourceBarrier = list_resource_barrier,
	.Barrier = list_barrier,
	.DiscardResource = list_discard,
	.WriteBufferImmediate = list_write_immediate,
	.EndQuery = list_end_query,
	.ResolveQueryData = list_resolve_queries,
#define REFUSED(name, ...) .name = refuse_##name,
#include "list_refused.def"
#undef REFUSED
	},
};

static const IID *const list_iids[] = {
	&IID_ID3D12GraphicsCommandList,
	&IID_ID3D12GraphicsCommandList1,
	&IID_ID3D12GraphicsCommandList2,
	&IID_ID3D12GraphicsCommandList3,
	&IID_ID3D12GraphicsCommandList4,
	&IID_ID3D12GraphicsCommandList5,
	&IID_ID3D12GraphicsCommandList6,
	&IID_ID3D12GraphicsCommandList7,
	&IID_ID3D12GraphicsCommandList8,
	&iid_list9,
	&iid_list10,
	&IID_ID3D12CommandList,
	NULL,
};

static void list_destroy(void *inner)
{
	d3dcopy_list_release(inner);
}

static int list_set_name(void *inner, const char *name)
{
	return d3dcopy_list_set_name(inner, name);
}

static const struct d3dcom_class list_class = {
	.vtbl = &list_vtbl,
	.iids = list_iids,
	.size = sizeof(struct d3dcom_list),
	.destroy = list_destroy,
	.set_name = list_set_name,
};

static HRESULT list_wrap(ID3D12Device11 *device, D3D12_COMMAND_LIST_TYPE type,
			 int err, struct d3dcopy_list *inner, REFIID iid,
			 void **out)
{
	HRESULT hr =
		d3dcom_object_wrap(&list_class, device, err, inner, iid, out);

	if (out && *out)
		((struct d3dcom_list *)*out)->type = type;
	return hr;
}

HRESULT d3dcom_create_list(ID3D12Device11 *device, UINT nodes,
			   D3D12_COMMAND_LIST_TYPE type,
			   ID3D12CommandAllocator *allocator,
			   ID3D12PipelineState *state, REFIID iid, void **out)
{
	struct d3dcopy_list *inner = NULL;
	int err;

	d3dcom_clear(out);
	if (FAILED(d3dcom_check_nodes(device, "CreateCommandList", nodes)) ||
	    FAILED(check_no_state(device, "CreateCommandList", state)))
		return E_INVALIDARG;

	err = d3dcopy_list_create(d3dcom_inner(device), (uint32_t)type,
				  d3dcom_inner(allocator), out ? &inner : NULL);
	return list_wrap(device, type, err, inner, iid, out);
}

HRESULT d3dcom_create_list1(ID3D12Device11 *device, UINT nodes,
			    D3D12_COMMAND_LIST_TYPE type,
			    D3D12_COMMAND_LIST_FLAGS flags, REFIID iid,
			    void **out)
{
	struct d3dcopy_list *inner = NULL;
	int err;

	d3dcom_clear(out);
	if (FAILED(d3dcom_check_nodes(device, "CreateCommandList1", nodes)))
		return E_INVALIDARG;
	if (flags)
		return d3dcom_refuse(device, "CreateCommandList1",
				     "a flag is unknown");

	err = d3dcopy_list_create_closed(d3dcom_inner(device), (uint32_t)type,
					 out ? &inner : NULL);
	return list_wrap(device, type, err, inner, iid, out);
}
