/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_LINEAR_H
#define D3C_LAYOUT_LINEAR_H

#include "layout/surface.h"

#define D3C_MAX_LEVELS (D3C_MAX_PLANES * D3DCOPY_MAX_MIP_LEVELS)

/**
 * struct d3c_layout - Where a resource keeps its texels
 * @bytes: The resource's size.
 * @array_pitch: Bytes from one array slice to the next.
 * @planes: Number of planes.
 * @level_count: Number of entries in @levels; 0 for a buffer.
 * @levels: The first array slice: each plane's mip levels in turn.
 */
struct d3c_layout {
	uint64_t bytes;
	uint64_t array_pitch;
	uint32_t planes;
	uint32_t level_count;
	struct d3c_surface *levels;
};

/*
 * @levels needs room for D3C_MAX_LEVELS. With @interleave, depth and stencil
 * share a texel, as they do in D3D11.
 */
struct d3c_layout d3c_layout_of(const struct d3dcopy_resource_desc *desc,
				bool interleave, struct d3c_surface *levels);

/* The room that a resource takes in a heap. */
uint64_t d3c_allocation_size(const struct d3dcopy_resource_desc *desc);

#endif /* D3C_LAYOUT_LINEAR_H */
