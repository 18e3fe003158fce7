// SPDX-License-Identifier: MIT
/* dma-bufs as heaps, buffers and textures, and heaps as dma-bufs. */
#include <drm_fourcc.h>

#include "base/check.h"
#include "core/resource.h"
#include "sharing/fourcc.h"

static struct d3c_call import_call(struct d3dcopy_device *device)
{
	return d3c_call(&device->log, "ImportDmabuf");
}

/* Returns bits of &enum d3c_memory_flags, or -EINVAL. */
static int memory_flags(const struct d3c_call *call, uint32_t flags)
{
	int memory = 0;

	if (d3c_check_flags(call, D3DCOPY_MSG_IMPORT_INVALID, flags,
			    D3DCOPY_IMPORT_READ_ONLY |
				    D3DCOPY_IMPORT_EXPLICIT_SYNC))
		return -EINVAL;

	if (flags & D3DCOPY_IMPORT_READ_ONLY)
		memory |= D3C_MEMORY_READ_ONLY;
	if (flags & D3DCOPY_IMPORT_EXPLICIT_SYNC)
		memory |= D3C_MEMORY_EXPLICIT_SYNC;
	return memory;
}

int d3dcopy_heap_import_dmabuf(struct d3dcopy_device *device, int fd,
			       uint32_t flags, struct d3dcopy_heap **heap)
{
	struct d3c_call call = import_call(device);
	int memory = memory_flags(&call, flags);

	*heap = NULL;
	if (memory < 0)
		return memory;
	return d3c_heap_import(&call, device, fd, memory, NULL, heap);
}

int d3dcopy_heap_import_pointer(struct d3dcopy_device *device, void *pointer,
				size_t bytes, uint32_t flags,
				struct d3dcopy_heap **heap)
{
	struct d3c_call call =
		d3c_call(&device->log, "OpenExistingHeapFromAddress");
	int memory = memory_flags(&call, flags);

	*heap = NULL;
	if (memory < 0)
		return memory;
	return d3c_heap_import_pointer(&call, device, pointer, bytes, memory,
				       heap);
}

int d3dcopy_buffer_import_dmabuf(struct d3dcopy_device *device, int fd,
				 uint32_t flags,
				 struct d3dcopy_resource **buffer)
{
	struct d3c_call call = import_call(device);
	struct d3dcopy_resource_desc desc;
	struct d3dcopy_heap *heap;
	int err = d3dcopy_heap_import_dmabuf(device, fd, flags, &heap);

	*buffer = NULL;
	if (err)
		return err;

	desc = d3dcopy_buffer_desc(heap->desc.bytes);
	err = d3c_resource_adopt(&call, heap, &desc, buffer);
	d3dcopy_heap_release(heap);
	return err;
}

static int describe_image(const struct d3c_call *call,
			  const struct d3dcopy_dmabuf_image *image,
			  struct d3dcopy_resource_desc *resolved)
{
	DXGI_FORMAT format = d3dcopy_format_from_fourcc(image->fourcc);
	struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(format, image->width, image->height, 1);

	if (!format)
		return d3c_fail(
			call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
			WHY("the DRM format %s", "one that DXGI can hold",
			    "copy it with d3dcopy_frame_copy(), which needs no DXGI format"),
			d3c_fourcc_name(image->fourcc).text);
	if (image->modifier != DRM_FORMAT_MOD_LINEAR)
		return d3c_fail(
			call, -EOPNOTSUPP, D3DCOPY_MSG_IMPORT_MODIFIER,
			WHY("the modifier %s", "DRM_FORMAT_MOD_LINEAR",
			    "ask the producer for a linear image, or copy it whole with d3dcopy_frame_copy()"),
			d3c_modifier_name(image->modifier).text);
	if (image->plane_count != d3c_formats[format].plane_count)
		return d3c_invalid(
			call, D3DCOPY_MSG_IMPORT_INVALID,
			WHY("%u planes", "%u for %s",
			    "give each its descriptor, offset and pitch"),
			image->plane_count, d3c_formats[format].plane_count,
			d3c_fourcc_name(image->fourcc).text);

	/* Other drivers use it between executes, so it returns to COMMON. */
	desc.flags = D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS;
	return d3c_desc_resolve(call, &desc, resolved);
}

static int place_plane(const struct d3c_call *call,
		       const struct d3dcopy_dmabuf_image *image, uint32_t index,
		       struct d3c_placement *placement)
{
	const struct d3dcopy_dmabuf_plane *plane = &image->planes[index];
	uint64_t size = placement->heaps[index]->desc.bytes;
	struct d3c_surface *level = &placement->layout.levels[index];

	*level = d3c_surface_of_level(&placement->desc, index, 0);
	level->offset = plane->offset;
	d3c_surface_set_pitch(level, plane->pitch);

	if (plane->pitch < d3c_surface_row_bytes(level))
		return d3c_invalid(call, D3DCOPY_MSG_IMPORT_INVALID,
				   WHY("the pitch %u for plane %u",
				       "at least its row's %" PRIu64 " bytes",
				       "give the pitch in bytes"),
				   plane->pitch, index,
				   d3c_surface_row_bytes(level));
	if (!range_fits(plane->offset, d3c_surface_span(level), size))
		return d3c_invalid(
			call, D3DCOPY_MSG_IMPORT_INVALID,
			WHY("plane %u taking %" PRIu64
			    " bytes at offset %" PRIu64,
			    "a place inside the dma-buf's %" PRIu64 " bytes",
			    "check the image's size, offsets and pitches"),
			index, d3c_surface_span(level), plane->offset, size);

	placement->layout.bytes = max_u64(placement->layout.bytes, size);
	return 0;
}

int d3dcopy_texture_import_dmabuf(struct d3dcopy_device *device,
				  const struct d3dcopy_dmabuf_image *image,
				  struct d3dcopy_resource **texture)
{
	struct d3c_call call = import_call(device);
	struct d3c_surface levels[D3C_MAX_PLANES];
	struct d3c_placement placement = {
		.layout.levels = levels,
		.committed = true,
	};
	uint32_t i;
	int err;

	*texture = NULL;
	err = d3c_check_struct(&call, &image->size, sizeof(*image)) ?:
		      describe_image(&call, image, &placement.desc);
	if (err)
		return err;
	placement.layout.planes = image->plane_count;
	placement.layout.level_count = image->plane_count;

	for (i = 0; !err && i < image->plane_count; i++)
		err = d3dcopy_heap_import_dmabuf(device, image->planes[i].fd,
						 image->flags,
						 &placement.heaps[i]) ?:
			      place_plane(&call, image, i, &placement);
	if (!err)
		err = d3c_resource_new(&call, &placement, texture);
	if (!err)
		(*texture)->imported_image = true;

	for (i = 0; i < D3C_MAX_PLANES; i++)
		d3dcopy_heap_release(placement.heaps[i]);
	return err;
}

int d3dcopy_heap_export_dmabuf(struct d3dcopy_heap *heap, int *fd)
{
	struct d3c_call call = d3c_call(&heap->device->log, "ExportDmabuf");
	int copy;

	*fd = -1;
	if (heap->memory.fd < 0)
		return d3c_invalid(
			&call,
			D3DCOPY_MSG_DEVICE_CREATE_SHARED_HANDLE_INVALIDARG,
			WHY("a private heap", "a shared one",
			    "create it with D3DCOPY_HEAP_SHARED"));
	if (!(heap->memory.flags & D3C_MEMORY_DMABUF))
		return d3c_fail(
			&call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
			WHY("a heap for which no dma-buf could be had",
			    "access to /dev/dma_heap/system or /dev/udmabuf, or the d3dcopy module",
			    "provide one of them, or pass a shared handle instead"));

	copy = d3c_dup(&call, heap->memory.fd);
	if (copy < 0)
		return copy;
	*fd = copy;
	return 0;
}
