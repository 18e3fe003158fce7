// SPDX-License-Identifier: MIT
/* The CPU's access to resources: Map, Unmap, and reading and writing texels. */
#include "core/resource.h"

struct access_ids {
	enum d3dcopy_message_id heap, subresource, resource, box, empty;
};

static struct d3c_call call_on(const struct d3dcopy_resource *resource,
			       const char *name, uint32_t subresource)
{
	struct d3c_call call = d3c_call(&resource->device->log, name);

	return d3c_call_about(&call, resource, subresource);
}

static int check_visible(const struct d3c_call *call,
			 const struct access_ids *ids,
			 const struct d3dcopy_resource *resource)
{
	if (!d3c_heap_is_cpu_visible(&d3c_resource_heap(resource)->desc))
		return d3c_invalid(
			call, ids->heap,
			WHY("a resource on a heap that the CPU cannot see",
			    "an UPLOAD, READBACK or visible CUSTOM heap",
			    "copy through an UPLOAD or READBACK buffer"));
	return d3c_check_subresources(call, ids->subresource, call->subresource,
				      1, resource->subresources);
}

static bool is_opaque(const struct d3dcopy_resource *resource)
{
	return resource->desc.layout != D3DCOPY_LAYOUT_ROW_MAJOR &&
	       !resource->imported_image;
}

/* Where a valid subresource starts, and in which heap. */
static struct d3dcopy_heap *locate(const struct d3dcopy_resource *resource,
				   uint32_t subresource, uint64_t *offset)
{
	struct d3c_surface surface = { .offset = resource->offset };

	if (!d3c_resource_is_buffer(resource))
		surface = d3c_resource_surface(resource, subresource);
	*offset = surface.offset;
	return resource->bindings[surface.plane].heap;
}

/* Ranges are only hints, so a bad one is the debug layer's business. */
static int check_range(const struct d3c_call *call, enum d3dcopy_message_id id,
		       const struct d3dcopy_resource *resource,
		       const struct d3dcopy_range *range)
{
	uint64_t bytes = is_opaque(resource) ? 0 : resource->layout.bytes;

	if (!call->log->debug || !range || range->end <= range->begin ||
	    range->end <= bytes)
		return 0;

	d3c_report(call, id,
		   WHY("a range that ends at %zu", "one that ends by %" PRIu64,
		       "pass NULL for everything, or an empty range"),
		   range->end, bytes);
	return d3c_debug_result(call->log);
}

static int check_opaque_map(const struct d3c_call *call,
			    const struct d3dcopy_resource *resource,
			    void **data)
{
	if (!is_opaque(resource))
		return 0;
	if (data)
		return d3c_invalid(
			call, D3DCOPY_MSG_MAP_INVALIDDATAPOINTER,
			WHY("a data pointer for a texture of unknown layout",
			    "NULL",
			    "use WriteToSubresource and ReadFromSubresource"));
	if (resource->desc.dimension == D3DCOPY_DIMENSION_TEXTURE3D &&
	    resource->desc.mip_levels > 1)
		return d3c_invalid(call, D3DCOPY_MSG_MAP_INVALIDDATAPOINTER,
				   WHY("a 3D texture with mip levels",
				       "one with a single level",
				       "copy it through a buffer"));
	return 0;
}

int d3dcopy_resource_map(struct d3dcopy_resource *resource,
			 uint32_t subresource, const struct d3dcopy_range *read,
			 void **data)
{
	static const struct access_ids ids = {
		.heap = D3DCOPY_MSG_MAP_INVALIDHEAP,
		.subresource = D3DCOPY_MSG_MAP_INVALIDSUBRESOURCE,
	};
	struct d3c_call call = call_on(resource, "Map", subresource);
	struct d3dcopy_heap *heap;
	uint64_t offset;
	void *base;
	int err;

	if (check_visible(&call, &ids, resource) ||
	    check_opaque_map(&call, resource, data) ||
	    check_range(&call, D3DCOPY_MSG_MAP_INVALIDRANGE, resource, read))
		return -EINVAL;

	heap = locate(resource, subresource, &offset);
	if (!read && call.log->debug &&
	    heap->desc.properties.type == D3DCOPY_HEAP_UPLOAD)
		d3c_report(&call, D3DCOPY_MSG_MAP_INVALID_NULLRANGE,
			   WHY("a NULL read range on an UPLOAD heap",
			       "an empty one, as reading is slow there",
			       "pass the range {0, 0}"));

	err = d3c_heap_begin_access(&call, heap, !d3c_heap_is_read_only(heap),
				    &base);
	if (err)
		return err;
	resource->maps++;
	if (data)
		*data = (char *)base + offset;
	return 0;
}

static void advise_unmap(const struct d3c_call *call,
			 const struct d3dcopy_resource *resource,
			 const struct d3dcopy_range *written)
{
	if (check_range(call, D3DCOPY_MSG_UNMAP_INVALIDRANGE, resource,
			written) ||
	    resource->readable || (written && written->end <= written->begin))
		return;

	d3c_report(call,
		   written ? D3DCOPY_MSG_UNMAP_RANGE_NOT_EMPTY :
			     D3DCOPY_MSG_UNMAP_INVALID_NULLRANGE,
		   WHY("a written range on a READBACK heap",
		       "an empty one, as no copy can read there",
		       "pass the range {0, 0}"));
}

void d3c_report_not_mapped(const struct d3c_call *call)
{
	d3c_report(call, D3DCOPY_MSG_RESOURCE_UNMAP_NOTMAPPED,
		   WHY("a resource that is not mapped",
		       "one Unmap for each Map", "remove this call"));
}

void d3dcopy_resource_unmap(struct d3dcopy_resource *resource,
			    uint32_t subresource,
			    const struct d3dcopy_range *written)
{
	struct d3c_call call = call_on(resource, "Unmap", subresource);
	unsigned int maps = resource->maps;
	struct d3dcopy_heap *heap;
	uint64_t offset;

	if (d3c_check_subresources(&call, D3DCOPY_MSG_UNMAP_INVALIDSUBRESOURCE,
				   subresource, 1, resource->subresources))
		return;

	while (maps &&
	       !atomic_compare_exchange_weak(&resource->maps, &maps, maps - 1))
		continue;
	if (!maps) {
		d3c_report_not_mapped(&call);
		return;
	}

	if (call.log->debug)
		advise_unmap(&call, resource, written);
	heap = locate(resource, subresource, &offset);
	d3c_heap_end_access(heap, !d3c_heap_is_read_only(heap));
}

/* Returns 1 with the texels in @surface, 0 if there are none, or an error. */
static int find_texels(const struct d3c_call *call,
		       const struct access_ids *ids,
		       const struct d3dcopy_resource *texture,
		       const struct d3dcopy_box *box, const void *data,
		       struct d3c_surface *surface)
{
	if (d3c_resource_is_buffer(texture) ||
	    d3c_desc_copies_only_whole(&texture->desc))
		return d3c_invalid(
			call, ids->resource,
			WHY("a buffer, or a depth-stencil or multisampled texture",
			    "an ordinary texture",
			    "map a buffer; copy the others through one"));
	if (check_visible(call, ids, texture))
		return -EINVAL;

	*surface = d3c_resource_surface(texture, call->subresource);
	if (box) {
		if (d3c_surface_check_box(call, ids->box, ids->box, surface,
					  box))
			return -EINVAL;
		if (d3c_box_is_empty(box)) {
			d3c_report_empty_box(call, ids->empty, box);
			return 0;
		}
		d3c_surface_crop(surface, box);
	}
	return d3c_check_data(call, data) ?: 1;
}

int d3dcopy_resource_write(struct d3dcopy_resource *texture,
			   uint32_t subresource, const struct d3dcopy_box *box,
			   const struct d3dcopy_subresource_data *from)
{
	static const struct access_ids ids = {
		D3DCOPY_MSG_WRITETOSUBRESOURCE_INVALIDHEAP,
		D3DCOPY_MSG_WRITETOSUBRESOURCE_INVALIDSUBRESOURCE,
		D3DCOPY_MSG_WRITETOSUBRESOURCE_INVALIDRESOURCE,
		D3DCOPY_MSG_WRITETOSUBRESOURCE_INVALIDBOX,
		D3DCOPY_MSG_WRITETOSUBRESOURCE_EMPTYBOX,
	};
	struct d3c_call call =
		call_on(texture, "WriteToSubresource", subresource);
	struct d3c_surface surface;
	int found =
		find_texels(&call, &ids, texture, box, from->data, &surface);

	if (found <= 0)
		return found;
	if (!texture->writable)
		return d3c_resource_refuse_write(&call, ids.heap, texture);
	return d3c_resource_write(&call, texture, &surface, from);
}

int d3dcopy_resource_read(struct d3dcopy_resource *texture,
			  uint32_t subresource, const struct d3dcopy_box *box,
			  const struct d3dcopy_subresource_memory *to)
{
	static const struct access_ids ids = {
		D3DCOPY_MSG_READFROMSUBRESOURCE_INVALIDHEAP,
		D3DCOPY_MSG_READFROMSUBRESOURCE_INVALIDSUBRESOURCE,
		D3DCOPY_MSG_READFROMSUBRESOURCE_INVALIDRESOURCE,
		D3DCOPY_MSG_READFROMSUBRESOURCE_INVALIDBOX,
		D3DCOPY_MSG_READFROMSUBRESOURCE_EMPTYBOX,
	};
	struct d3c_call call =
		call_on(texture, "ReadFromSubresource", subresource);
	struct d3c_surface surface;
	int found = find_texels(&call, &ids, texture, box, to->data, &surface);

	if (found <= 0)
		return found;
	return d3c_resource_read(&call, texture, &surface, to);
}

int d3c_resource_write(const struct d3c_call *call,
		       struct d3dcopy_resource *resource,
		       const struct d3c_surface *surface,
		       const struct d3dcopy_subresource_data *from)
{
	struct d3dcopy_heap *heap = resource->bindings[surface->plane].heap;
	void *base;
	int err = d3c_heap_begin_access(call, heap, true, &base);

	if (err)
		return err;
	d3c_surface_write(surface, base, from);
	d3c_heap_end_access(heap, true);
	return 0;
}

int d3c_resource_read(const struct d3c_call *call,
		      struct d3dcopy_resource *resource,
		      const struct d3c_surface *surface,
		      const struct d3dcopy_subresource_memory *to)
{
	struct d3dcopy_heap *heap = resource->bindings[surface->plane].heap;
	void *base;
	int err = d3c_heap_begin_access(call, heap, false, &base);

	if (err)
		return err;
	d3c_surface_read(surface, base, to);
	d3c_heap_end_access(heap, false);
	return 0;
}
