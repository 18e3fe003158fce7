/* SPDX-License-Identifier: MIT */
/* What can be read from a resource description. */
#ifndef D3C_LAYOUT_SHAPE_H
#define D3C_LAYOUT_SHAPE_H

#include "base/util.h"
#include "layout/format.h"

#define D3C_SMALL_ALIGNMENT (4 * KIB)
#define D3C_DEFAULT_ALIGNMENT (64 * KIB)
#define D3C_MSAA_ALIGNMENT (4 * MIB)
#define D3C_MAX_PLANES 3

#define D3C_TARGET_FLAGS \
	(D3DCOPY_RESOURCE_RENDER_TARGET | D3DCOPY_RESOURCE_DEPTH_STENCIL)

static inline bool d3c_desc_is_buffer(const struct d3dcopy_resource_desc *desc)
{
	return desc->dimension == D3DCOPY_DIMENSION_BUFFER;
}

/* Depth-stencil and multisampled texels are meant to be copied whole. */
static inline bool
d3c_desc_copies_only_whole(const struct d3dcopy_resource_desc *desc)
{
	return desc->flags & D3DCOPY_RESOURCE_DEPTH_STENCIL ||
	       desc->sample_count > 1;
}

static inline uint32_t d3c_desc_depth(const struct d3dcopy_resource_desc *desc)
{
	return desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D ?
		       desc->depth_or_array_size :
		       1;
}

static inline uint32_t d3c_desc_slices(const struct d3dcopy_resource_desc *desc)
{
	return desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D ?
		       1 :
		       desc->depth_or_array_size;
}

static inline uint32_t
d3c_desc_plane_subresources(const struct d3dcopy_resource_desc *desc)
{
	return desc->mip_levels * d3c_desc_slices(desc);
}

static inline uint32_t
d3c_desc_subresources(const struct d3dcopy_resource_desc *desc)
{
	return d3c_desc_plane_subresources(desc) *
	       d3c_formats[desc->format].plane_count;
}

#endif /* D3C_LAYOUT_SHAPE_H */
