// SPDX-License-Identifier: MIT
/* Which placement alignments a texture may ask for. */
#include "layout/alignment.h"

#define SMALL_TILES 16U
#define TILE_BITS 12U

/*
 * Tiles of 4 KiB that the first level's first slice would fill on a GPU. Each
 * doubling of the block size halves one of a tile's sides, in turn.
 */
static uint64_t count_tiles(const struct d3dcopy_resource_desc *desc)
{
	const struct d3dcopy_format_info *format = &d3c_formats[desc->format];
	uint32_t block = 31 - __builtin_clz(2 * format->block_bytes - 1);
	uint32_t x = TILE_BITS - block, y = 0, z = 0;

	if (desc->dimension == D3DCOPY_DIMENSION_TEXTURE2D) {
		x = TILE_BITS / 2 - block / 2;
		y = TILE_BITS / 2 - (block + 1) / 2;
	} else if (desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D) {
		x = TILE_BITS / 3 - block / 3;
		y = TILE_BITS / 3 - (block + 1) / 3;
		z = TILE_BITS / 3 - (block + 2) / 3;
	}

	return div_round_up(desc->width, (uint64_t)format->block_width << x) *
	       div_round_up(desc->height, (uint64_t)format->block_height << y) *
	       div_round_up(d3c_desc_depth(desc), (uint64_t)1 << z);
}

static int too_small(const struct d3c_call *call,
		     const struct d3dcopy_resource_desc *desc,
		     const char *needed)
{
	return d3c_invalid(
		call, D3DCOPY_MSG_CREATERESOURCE_INVALIDALIGNMENT_SMALLRESOURCE,
		WHY("alignment %" PRIu64 " on a texture that is not small",
		    "%s", "use alignment 0"),
		desc->alignment, needed);
}

int d3c_desc_resolve_alignment(const struct d3c_call *call,
			       struct d3dcopy_resource_desc *desc)
{
	bool msaa = desc->sample_count > 1;

	switch (desc->alignment) {
	case 0:
		desc->alignment = msaa ? D3C_MSAA_ALIGNMENT :
					 D3C_DEFAULT_ALIGNMENT;
		return 0;
	case D3C_SMALL_ALIGNMENT:
		if (desc->layout != D3DCOPY_LAYOUT_UNKNOWN ||
		    desc->flags & D3C_TARGET_FLAGS)
			return too_small(
				call, desc,
				"layout UNKNOWN, and neither RENDER_TARGET nor DEPTH_STENCIL");
		if (count_tiles(desc) > SMALL_TILES)
			return too_small(call, desc,
					 "a top level of 16 tiles of 4 KiB");
		return 0;
	case D3C_DEFAULT_ALIGNMENT:
	case D3C_MSAA_ALIGNMENT:
		return 0;
	default:
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDALIGNMENT,
			WHY("alignment %" PRIu64, "0, 4 KiB, 64 KiB or 4 MiB",
			    "use 0 for the default"),
			desc->alignment);
	}
}
