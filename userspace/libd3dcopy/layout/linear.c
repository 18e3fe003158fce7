// SPDX-License-Identifier: MIT
/**
 * DOC: Texture layout
 *
 * Textures are linear. An array slice holds each plane in turn, and a plane its
 * mip levels. The layout depends only on counts of blocks, so two resources
 * that CopyResource accepts are laid out alike and the copy is one run.
 *
 * Rows of 256 bytes or more are padded to 64, which DMA engines and blitters
 * want. Shorter ones are packed, so that narrow textures stay small. A
 * row-major texture is laid out as its footprint.
 *
 * Processes that share a heap must agree on all this: a change needs a new
 * version of shared handles.
 */
#include "layout/linear.h"

#define ROW_ALIGNMENT 64
#define MIN_PADDED_ROW 256

static uint64_t row_pitch(const struct d3dcopy_resource_desc *desc,
			  const struct d3c_surface *level)
{
	uint64_t bytes = d3c_surface_row_bytes(level);

	if (desc->layout == D3DCOPY_LAYOUT_ROW_MAJOR)
		return round_up(bytes, D3DCOPY_PITCH_ALIGNMENT);
	return bytes < MIN_PADDED_ROW ? bytes : round_up(bytes, ROW_ALIGNMENT);
}

/* D3D11 maps chroma straight after luma, with its pitch in proportion. */
static void follow_luma(struct d3c_surface *level,
			const struct d3c_surface *luma, uint64_t offset)
{
	level->offset = offset;
	d3c_surface_set_pitch(level, luma->row_pitch *
					     d3c_surface_row_bytes(level) /
					     d3c_surface_row_bytes(luma));
}

struct d3c_layout d3c_layout_of(const struct d3dcopy_resource_desc *desc,
				bool interleave, struct d3c_surface *levels)
{
	const struct d3dcopy_format_info *format = &d3c_formats[desc->format];
	struct d3c_layout layout = { .planes = 1, .levels = levels };
	uint64_t end = 0;
	uint32_t i;

	if (d3c_desc_is_buffer(desc)) {
		layout.bytes = desc->width;
		return layout;
	}

	interleave = interleave && d3c_format_has_stencil(format);
	layout.planes = interleave ? 1 : format->plane_count;
	layout.level_count = layout.planes * desc->mip_levels;

	for (i = 0; i < layout.level_count; i++) {
		struct d3c_surface *level = &levels[i];

		*level = d3c_surface_of_level(desc, i / desc->mip_levels,
					      i % desc->mip_levels);
		if (interleave)
			level->format = format;
		level->samples = desc->sample_count;
		level->owns_padding = desc->layout != D3DCOPY_LAYOUT_ROW_MAJOR;

		if (level->plane && format->flags & D3DCOPY_FORMAT_VIDEO) {
			follow_luma(level, &levels[0], end);
		} else {
			level->offset = round_up(end, ROW_ALIGNMENT);
			d3c_surface_set_pitch(level, row_pitch(desc, level));
		}
		end = level->offset + level->slice_pitch * level->depth;
	}

	layout.array_pitch = round_up(end, ROW_ALIGNMENT);
	layout.bytes = layout.array_pitch * (d3c_desc_slices(desc) - 1) + end;
	return layout;
}

uint64_t d3c_allocation_size(const struct d3dcopy_resource_desc *desc)
{
	struct d3c_surface levels[D3C_MAX_LEVELS];

	return round_up(d3c_layout_of(desc, false, levels).bytes,
			desc->alignment);
}
