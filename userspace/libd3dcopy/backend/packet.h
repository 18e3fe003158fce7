/* SPDX-License-Identifier: MIT */
#ifndef D3C_BACKEND_PACKET_H
#define D3C_BACKEND_PACKET_H

#include "base/vector.h"
#include "d3dcopy_stream.h"

static inline uint64_t d3c_copy_rows(const struct drm_d3dcopy_copy *copy)
{
	return (uint64_t)copy->rows * copy->slices;
}

static inline bool d3c_copy_is_linear(const struct drm_d3dcopy_copy *copy)
{
	return copy->rows == 1 && copy->slices == 1;
}

/* The position after the first @bytes of a copy. */
static inline struct d3dcopy_cursor
d3c_copy_cursor(const struct drm_d3dcopy_copy *copy, uint64_t bytes)
{
	uint64_t row = bytes / copy->row_bytes;

	return (struct d3dcopy_cursor){
		.byte = bytes % copy->row_bytes,
		.row = row % copy->rows,
		.slice = row / copy->rows,
	};
}

/* Appends a copy in the shortest packet that holds it. */
static inline int d3c_packet_append(struct d3c_vector *stream,
				    const struct drm_d3dcopy_copy *copy)
{
	struct drm_d3dcopy_copy_linear *linear;
	struct drm_d3dcopy_copy *strided;

	if (d3c_copy_is_linear(copy)) {
		linear = d3c_vector_push(stream, sizeof(*linear));
		if (!linear)
			return -ENOMEM;
		*linear = (struct drm_d3dcopy_copy_linear){
			.header = { DRM_D3DCOPY_OP_COPY_LINEAR,
				    sizeof(*linear) },
			.bytes = copy->row_bytes,
			.src_buffer = copy->src_buffer,
			.dst_buffer = copy->dst_buffer,
			.src_offset = copy->src_offset,
			.dst_offset = copy->dst_offset,
		};
		return 0;
	}

	strided = d3c_vector_push(stream, sizeof(*strided));
	if (!strided)
		return -ENOMEM;
	*strided = *copy;
	strided->header.opcode = DRM_D3DCOPY_OP_COPY;
	strided->header.length = sizeof(*strided);
	return 0;
}

#endif /* D3C_BACKEND_PACKET_H */
