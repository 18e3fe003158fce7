/* SPDX-License-Identifier: MIT */
#ifndef MODEL_H
#define MODEL_H

/*
 * Copies as Direct3D defines them, one texel at a time. Nothing here asks the
 * library about formats or layouts.
 */

#include <d3dcopy.h>

/* How one plane is stored. A texel here is a whole block. */
struct texel {
	DXGI_FORMAT format;
	uint32_t bytes;
	uint32_t width;
	uint32_t height;
	/* The plane is this many times smaller than its resource. */
	uint32_t sub_x;
	uint32_t sub_y;
};

enum model_limits {
	NO_1D = 0x1,
	NO_3D = 0x2,
	NO_MIPS = 0x4,
	DEPTH_FORMAT = 0x8,
};

struct model_format {
	DXGI_FORMAT format;
	uint32_t limits;
	/* Unused planes have no bytes. */
	struct texel planes[3];
};

/* Formats come in groups, within which many pairs can be copied. */
const struct model_format *model_pick_format(uint64_t group, uint64_t member);
bool model_compatible(const struct texel *a, const struct texel *b);

/* A subresource, or a footprint in a buffer. Extents count texels. */
struct surface {
	const struct texel *texel;
	uint32_t extent[3];
	uint8_t *bytes;
	size_t row_pitch;
};

uint32_t model_subresource_count(const struct model_format *format,
				 const struct d3dcopy_resource_desc *desc);
/* Its rows are packed, and it has no bytes yet. */
struct surface model_subresource(const struct model_format *format,
				 const struct d3dcopy_resource_desc *desc,
				 uint32_t index);
/* From its first byte to its last. */
size_t model_span(const struct surface *surface);
void model_copy(const struct surface *dst, const uint32_t *to,
		const struct surface *src, const uint32_t *from,
		const uint32_t *extent);

#endif /* MODEL_H */
