// SPDX-License-Identifier: MIT
/* GetCopyableFootprints: the layout of texels in a program's buffer. */
#include <string.h>

#include "layout/footprint.h"

/* The widest buffer whose row pitch fits in 32 bits. */
#define MAX_BUFFER_WIDTH (UINT32_MAX - D3DCOPY_PITCH_ALIGNMENT + 1)

int d3c_footprints_start(const struct d3c_call *call,
			 struct d3c_footprints *walk,
			 const struct d3dcopy_resource_desc *desc,
			 uint32_t first, uint32_t count, uint64_t base_offset)
{
	int err = d3c_desc_resolve_cast(call, desc, NULL, &walk->desc);

	if (err)
		return err;
	if (desc->width > MAX_BUFFER_WIDTH)
		return d3c_invalid(
			call,
			D3DCOPY_MSG_GETCOPYABLEFOOTPRINTS_UNSUPPORTED_BUFFER_WIDTH,
			WHY("a buffer of %" PRIu64 " bytes", "at most %u",
			    "use CopyBufferRegion, which needs no footprint"),
			desc->width, MAX_BUFFER_WIDTH);

	walk->next = first;
	walk->base_offset = base_offset;
	walk->total = 0;
	return d3c_check_subresources(
		call, D3DCOPY_MSG_GETCOPYABLEFOOTPRINTS_INVALIDSUBRESOURCERANGE,
		first, count, d3c_desc_subresources(&walk->desc));
}

struct d3c_surface d3c_footprints_next(struct d3c_footprints *walk)
{
	const struct d3dcopy_resource_desc *desc = &walk->desc;
	uint32_t plane = walk->next / d3c_desc_plane_subresources(desc);
	struct d3c_surface surface = d3c_surface_of_level(
		desc, plane, walk->next % desc->mip_levels);
	uint64_t row_bytes = d3c_surface_row_bytes(&surface);
	uint64_t align = D3DCOPY_PITCH_ALIGNMENT;
	uint64_t unused = 0;

	/* Neither rule is documented; both are what Microsoft's code does. */
	if (d3c_formats[desc->format].plane_count > 1)
		align = D3DCOPY_PLACEMENT_ALIGNMENT;
	if (desc->format == DXGI_FORMAT_NV11 && plane)
		unused = row_bytes;

	d3c_surface_set_pitch(&surface, round_up(row_bytes + unused, align));
	walk->total = round_up(walk->total, D3DCOPY_PLACEMENT_ALIGNMENT);
	surface.offset = walk->base_offset + walk->total;
	surface.plane = 0;

	walk->total += d3c_surface_span(&surface) + unused;
	walk->next++;
	return surface;
}

static void set_all_ones(void *array, size_t count, size_t size)
{
	if (array)
		memset(array, 0xff, count * size);
}

int d3c_get_copyable_footprints(struct d3c_log *log,
				const struct d3dcopy_resource_desc *desc,
				uint32_t first, uint32_t count,
				uint64_t base_offset,
				struct d3dcopy_footprint *footprints,
				uint32_t *rows, uint64_t *row_bytes,
				uint64_t *total)
{
	struct d3c_call call = d3c_call(log, "GetCopyableFootprints");
	struct d3c_footprints walk;
	uint32_t i;
	int err;

	err = d3c_footprints_start(&call, &walk, desc, first, count,
				   base_offset);
	if (err) {
		set_all_ones(footprints, count, sizeof(*footprints));
		set_all_ones(rows, count, sizeof(*rows));
		set_all_ones(row_bytes, count, sizeof(*row_bytes));
		set_all_ones(total, 1, sizeof(*total));
		return err;
	}

	for (i = 0; i < count; i++) {
		struct d3c_surface surface = d3c_footprints_next(&walk);

		if (footprints)
			footprints[i] = d3c_surface_footprint(&surface);
		if (rows)
			rows[i] = d3c_surface_rows(&surface);
		if (row_bytes)
			row_bytes[i] = d3c_surface_row_bytes(&surface);
	}
	if (total)
		*total = walk.total;
	return 0;
}

int d3dcopy_get_copyable_footprints(const struct d3dcopy_resource_desc *desc,
				    uint32_t first, uint32_t count,
				    uint64_t base_offset,
				    struct d3dcopy_footprint *footprints,
				    uint32_t *rows, uint64_t *row_bytes,
				    uint64_t *total)
{
	return d3c_get_copyable_footprints(NULL, desc, first, count,
					   base_offset, footprints, rows,
					   row_bytes, total);
}

uint64_t
d3dcopy_get_required_intermediate_size(const struct d3dcopy_resource_desc *desc,
				       uint32_t first, uint32_t count)
{
	uint64_t total;

	d3dcopy_get_copyable_footprints(desc, first, count, 0, NULL, NULL, NULL,
					&total);
	return total;
}
