// SPDX-License-Identifier: MIT
/* Creating resources: what may go on which heap, and where. */
#include "base/check.h"
#include "core/barrier_layout.h"
#include "core/resource.h"

/**
 * struct request - A resource as the program asks for it
 * @desc: Its description, not yet checked.
 * @clear: Its clear value, or NULL.
 * @casts: As for d3c_desc_resolve_cast().
 * @placement: What is known of the result.
 */
struct request {
	const struct d3dcopy_resource_desc *desc;
	const struct d3dcopy_clear_value *clear;
	const struct d3dcopy_format_list *casts;
	struct d3c_placement placement;
};

static int check_category(const struct d3c_call *call,
			  const struct d3dcopy_resource_desc *desc,
			  const struct d3dcopy_heap_desc *heap)
{
	uint32_t deny = D3DCOPY_HEAP_DENY_NON_RT_DS_TEXTURES;
	const char *category = "NON_RT_DS_TEXTURES";

	if (d3c_desc_is_buffer(desc)) {
		deny = D3DCOPY_HEAP_DENY_BUFFERS;
		category = "BUFFERS";
	} else if (desc->flags & D3C_TARGET_FLAGS) {
		deny = D3DCOPY_HEAP_DENY_RT_DS_TEXTURES;
		category = "RT_DS_TEXTURES";
	}
	if (heap->flags & deny)
		return d3c_invalid(
			call,
			D3DCOPY_MSG_CREATERESOURCEANDHEAP_INVALIDHEAPMISCFLAGS,
			WHY("a heap with DENY_%s", "one that allows them",
			    "clear that flag, or use another heap"),
			category);

	if (!d3c_heap_fixes_state(heap))
		return 0;
	if (!d3c_desc_is_buffer(desc))
		return d3c_invalid(
			call,
			D3DCOPY_MSG_CREATERESOURCEANDHEAP_INVALIDHEAPPROPERTIES,
			WHY("a texture on an UPLOAD or READBACK heap",
			    "a buffer",
			    "make the texture on a DEFAULT heap, and copy it through a buffer with footprints"));
	if (desc->flags & (D3DCOPY_RESOURCE_RENDER_TARGET |
			   D3DCOPY_RESOURCE_UNORDERED_ACCESS))
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDMISCFLAGS,
			WHY("flags %#x on an UPLOAD or READBACK heap",
			    "neither RENDER_TARGET nor UNORDERED_ACCESS",
			    "clear them, or use a DEFAULT heap"),
			desc->flags);
	return 0;
}

static int check_cross_adapter(const struct d3c_call *call,
			       const struct d3dcopy_resource_desc *desc,
			       const struct d3dcopy_heap_desc *heap)
{
	bool shared = heap->flags & D3DCOPY_HEAP_SHARED_CROSS_ADAPTER;
	bool flagged = desc->flags & D3DCOPY_RESOURCE_CROSS_ADAPTER;

	if (!shared && !d3c_desc_is_buffer(desc) &&
	    desc->layout == D3DCOPY_LAYOUT_ROW_MAJOR)
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDLAYOUT,
			WHY("a ROW_MAJOR texture on an ordinary heap",
			    "a SHARED_CROSS_ADAPTER heap",
			    "use layout UNKNOWN, or a buffer with footprints"));
	if (shared != flagged)
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDMISCFLAGS,
			WHY("a cross-adapter %s alone",
			    "CROSS_ADAPTER on the resource and SHARED_CROSS_ADAPTER on the heap, or neither",
			    "make the two agree"),
			shared ? "heap" : "resource");
	return 0;
}

/* Also resolves the description. */
static int check_resource(const struct d3c_call *call, struct request *request,
			  const struct d3dcopy_heap_desc *heap, bool foreign)
{
	struct d3c_placement *placement = &request->placement;
	const struct d3dcopy_resource_desc *desc = &placement->desc;

	if (d3c_desc_resolve_cast(call, request->desc, request->casts,
				  &placement->desc))
		return -EINVAL;
	if (desc->layout == D3DCOPY_LAYOUT_64KB_STANDARD_SWIZZLE)
		return d3c_invalid(call,
				   D3DCOPY_MSG_CREATERESOURCE_INVALIDLAYOUT,
				   WHY("standard swizzle, which no adapter has",
				       "a linear or undefined layout",
				       "use layout UNKNOWN"));
	if (request->clear &&
	    (d3c_desc_is_buffer(desc) || !(desc->flags & D3C_TARGET_FLAGS)))
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDCLEARVALUE,
			WHY("a clear value",
			    "one only for a RENDER_TARGET or DEPTH_STENCIL texture",
			    "pass NULL"));

	if (check_category(call, desc, heap) ||
	    (!foreign && check_cross_adapter(call, desc, heap)))
		return -EINVAL;
	if (placement->enhanced)
		return d3c_barrier_layout_check(call, desc, placement->state);
	if (d3c_state_check(call, desc, heap, placement->state))
		return -EINVAL;

	if (d3c_desc_is_buffer(desc) && placement->state &&
	    !d3c_heap_fixes_state(heap))
		d3c_report(call, D3DCOPY_MSG_CREATERESOURCE_STATE_IGNORED,
			   WHY("the initial state %s on a buffer",
			       "COMMON, in which every buffer starts",
			       "pass COMMON; its first use promotes it"),
			   d3c_state_name(placement->state).text);
	return 0;
}

int d3c_resource_commit(const struct d3c_call *call,
			struct d3dcopy_device *device,
			const struct d3dcopy_heap_desc *heap,
			const struct d3c_placement *placement,
			struct d3dcopy_resource **resource)
{
	struct d3c_placement placed = *placement;
	struct d3dcopy_heap_desc sized = *heap;
	int err;

	sized.bytes = placed.layout.bytes;
	sized.alignment = max_u64(placed.desc.alignment, D3C_DEFAULT_ALIGNMENT);
	err = d3c_heap_allocate(call, D3C_COMMITTED_HEAP, device, &sized,
				resource ? &placed.heaps[0] : NULL);
	if (err || !resource)
		return err;

	placed.committed = true;
	err = d3c_resource_new(call, &placed, resource);
	d3dcopy_heap_release(placed.heaps[0]);
	return err;
}

int d3c_buffer_create_hidden(const struct d3c_call *call,
			     struct d3dcopy_device *device,
			     enum d3dcopy_heap_type type, uint64_t bytes,
			     struct d3dcopy_resource **buffer)
{
	struct d3dcopy_heap_desc heap = { .properties.type = type };
	struct d3c_placement placement = {
		.desc = d3dcopy_buffer_desc(bytes),
		.untracked = true,
	};

	placement.layout = d3c_layout_of(&placement.desc, false, NULL);
	return d3c_resource_commit(call, device, &heap, &placement, buffer);
}

static int take_options(const struct d3c_call *call, struct request *request,
			const struct d3dcopy_resource_options *options)
{
	if (!options)
		return 0;
	if (d3c_check_struct(call, &options->size, sizeof(*options)))
		return -EINVAL;

	request->clear = options->clear;
	request->casts = &options->castable;
	request->placement.state = options->layout;
	request->placement.enhanced = true;
	return 0;
}

static int create_committed(struct d3dcopy_device *device,
			    const struct d3dcopy_heap_properties *properties,
			    uint32_t heap_flags, struct request request,
			    const struct d3dcopy_resource_options *options,
			    struct d3dcopy_resource **resource)
{
	struct d3c_call call =
		d3c_call(&device->log, "CreateCommittedResource");
	struct d3dcopy_heap_desc heap = { .flags = heap_flags };
	struct d3c_placement *placement = &request.placement;
	struct d3c_surface levels[D3C_MAX_LEVELS];

	if (resource)
		*resource = NULL;
	if (!properties)
		return d3c_invalid(
			&call,
			D3DCOPY_MSG_CREATERESOURCEANDHEAP_NULLHEAPPROPERTIES,
			WHY("NULL", "heap properties", "pass them"));

	heap.properties = *properties;
	if (take_options(&call, &request, options) ||
	    d3c_heap_check_type(&call, D3C_COMMITTED_HEAP, &heap) ||
	    check_resource(&call, &request, &heap, false))
		return -EINVAL;

	placement->layout = d3c_layout_of(&placement->desc, false, levels);
	return d3c_resource_commit(&call, device, &heap, placement, resource);
}

int d3dcopy_resource_create_committed(
	struct d3dcopy_device *device,
	const struct d3dcopy_heap_properties *properties, uint32_t heap_flags,
	const struct d3dcopy_resource_desc *desc, uint32_t state,
	const struct d3dcopy_clear_value *clear,
	struct d3dcopy_resource **resource)
{
	struct request request = {
		desc, clear, D3C_NO_CASTS, { .state = state }
	};

	return create_committed(device, properties, heap_flags, request, NULL,
				resource);
}

int d3dcopy_resource_create_committed2(
	struct d3dcopy_device *device,
	const struct d3dcopy_heap_properties *properties, uint32_t heap_flags,
	const struct d3dcopy_resource_desc *desc,
	const struct d3dcopy_resource_options *options,
	struct d3dcopy_resource **resource)
{
	struct request request = { .desc = desc, .casts = D3C_NO_CASTS };

	return create_committed(device, properties, heap_flags, request,
				options, resource);
}

static int check_place(const struct d3c_call *call,
		       const struct d3c_placement *placement)
{
	const struct d3dcopy_heap *heap = placement->heaps[0];
	uint64_t alignment = placement->desc.alignment;
	uint64_t bytes = placement->layout.bytes;

	if (placement->offset % alignment ||
	    (!heap->foreign && alignment > heap->desc.alignment))
		return d3c_invalid(
			call, D3DCOPY_MSG_INVALID_PLACEMENT,
			WHY("offset %" PRIu64 " in a heap aligned to %" PRIu64,
			    "both aligned to %" PRIu64,
			    "take the alignment from GetResourceAllocationInfo"),
			placement->offset, heap->desc.alignment, alignment);
	if (!range_fits(placement->offset, bytes, heap->desc.bytes))
		return d3c_invalid(
			call, D3DCOPY_MSG_INVALID_PLACEMENT,
			WHY("%" PRIu64 " bytes at offset %" PRIu64,
			    "a place inside the heap's %" PRIu64,
			    "take the size from GetResourceAllocationInfo"),
			bytes, placement->offset, heap->desc.bytes);
	return 0;
}

static int place(const struct d3c_call *call, struct request request,
		 struct d3dcopy_resource **resource)
{
	struct d3c_placement *placement = &request.placement;
	struct d3dcopy_heap *heap = placement->heaps[0];
	struct d3c_surface levels[D3C_MAX_LEVELS];
	int err;

	if (check_resource(call, &request, &heap->desc, heap->foreign))
		return -EINVAL;

	placement->layout = d3c_layout_of(&placement->desc, false, levels);
	err = check_place(call, placement);
	if (!err)
		err = d3c_device_check(call, heap->device);
	if (err || !resource)
		return err;
	return d3c_resource_new(call, placement, resource);
}

static int create_placed(struct d3dcopy_device *device,
			 struct d3dcopy_heap *heap, uint64_t offset,
			 struct request request,
			 const struct d3dcopy_resource_options *options,
			 struct d3dcopy_resource **resource)
{
	struct d3c_call call = d3c_call(&device->log, "CreatePlacedResource");

	if (resource)
		*resource = NULL;
	if (!heap)
		return d3c_invalid(&call,
				   D3DCOPY_MSG_CREATERESOURCEANDHEAP_NULLHEAP,
				   WHY("NULL", "a heap", "pass one"));
	if (d3c_device_check_owner(&call, device, heap->device, "a heap") ||
	    take_options(&call, &request, options))
		return -EINVAL;

	request.placement.heaps[0] = heap;
	request.placement.offset = offset;
	return place(&call, request, resource);
}

int d3dcopy_resource_create_placed(struct d3dcopy_device *device,
				   struct d3dcopy_heap *heap, uint64_t offset,
				   const struct d3dcopy_resource_desc *desc,
				   uint32_t state,
				   const struct d3dcopy_clear_value *clear,
				   struct d3dcopy_resource **resource)
{
	struct request request = {
		desc, clear, D3C_NO_CASTS, { .state = state }
	};

	return create_placed(device, heap, offset, request, NULL, resource);
}

int d3dcopy_resource_create_placed2(
	struct d3dcopy_device *device, struct d3dcopy_heap *heap,
	uint64_t offset, const struct d3dcopy_resource_desc *desc,
	const struct d3dcopy_resource_options *options,
	struct d3dcopy_resource **resource)
{
	struct request request = { .desc = desc, .casts = D3C_NO_CASTS };

	return create_placed(device, heap, offset, request, options, resource);
}

int d3c_resource_adopt(const struct d3c_call *call, struct d3dcopy_heap *heap,
		       const struct d3dcopy_resource_desc *desc,
		       struct d3dcopy_resource **resource)
{
	struct request request = {
		.desc = desc,
		.placement = { .heaps = { heap }, .committed = true },
	};

	return place(call, request, resource);
}

bool d3dcopy_device_can_place(struct d3dcopy_device *device,
			      const struct d3dcopy_heap_properties *properties,
			      enum d3dcopy_dimension dimension,
			      DXGI_FORMAT format)
{
	/* Four texels suit the alignment of every format. */
	struct d3dcopy_resource_desc desc = d3dcopy_buffer_desc(4);
	struct request request = { .desc = &desc, .casts = D3C_NO_CASTS };
	struct d3dcopy_heap_desc heap = { .bytes = 1,
					  .properties = *properties };
	struct d3c_call call = d3c_call(&device->log, "CheckFeatureSupport");

	if (dimension != D3DCOPY_DIMENSION_BUFFER)
		desc = d3dcopy_texture2d_desc(
			format, 4,
			dimension == D3DCOPY_DIMENSION_TEXTURE1D ? 1 : 4, 1);
	desc.dimension = dimension;
	desc.format = format;

	call.muted = true;
	return !d3c_heap_check_type(&call, D3C_EXPLICIT_HEAP, &heap) &&
	       !check_resource(&call, &request, &heap, false) &&
	       !d3c_heap_allocate(&call, D3C_EXPLICIT_HEAP, device, &heap,
				  NULL);
}

int d3dcopy_buffer_create(struct d3dcopy_device *device,
			  enum d3dcopy_heap_type type, uint64_t size,
			  struct d3dcopy_resource **buffer)
{
	struct d3dcopy_resource_desc desc = d3dcopy_buffer_desc(size);
	struct d3dcopy_heap_properties heap = { .type = type };

	/* Every heap takes COMMON, and then has its own state anyway. */
	return d3dcopy_resource_create_committed(
		device, &heap, 0, &desc, D3DCOPY_STATE_COMMON, NULL, buffer);
}

int d3dcopy_texture_create(struct d3dcopy_device *device,
			   const struct d3dcopy_resource_desc *desc,
			   struct d3dcopy_resource **texture)
{
	struct d3dcopy_heap_properties heap = { .type = D3DCOPY_HEAP_DEFAULT };

	return d3dcopy_resource_create_committed(
		device, &heap, 0, desc, D3DCOPY_STATE_COMMON, NULL, texture);
}
