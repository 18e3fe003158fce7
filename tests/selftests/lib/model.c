// SPDX-License-Identifier: MIT
/* What a packet means, and random packets to compare the driver with it. */

#include <string.h>

#include "model.h"
#include "pattern.h"

void model_copy(uint8_t *dst, const uint8_t *src,
		const struct drm_d3dcopy_copy *shape)
{
	for (size_t z = 0; z < shape->slices; z++)
		for (size_t y = 0; y < shape->rows; y++)
			memcpy(dst + shape->dst_offset +
				       z * shape->dst_slice_pitch +
				       y * shape->dst_row_pitch,
			       src + shape->src_offset +
				       z * shape->src_slice_pitch +
				       y * shape->src_row_pitch,
			       shape->row_bytes);
}

/* Leaves no gap a third of the time, so that rows and slices get joined. */
static uint32_t random_pitch(uint64_t *state, uint32_t least, uint32_t align)
{
	if (!random_below(state, 3))
		return least;
	return (least + random_below(state, 100) + align - 1) / align * align;
}

/* Chooses one side's layout. Returns false if it does not fit in @size. */
static bool random_side(uint64_t *state, const struct drm_d3dcopy_copy *shape,
			uint32_t size, uint32_t align, __u64 *offset,
			__u32 *row_pitch, __u64 *slice_pitch)
{
	uint64_t span;

	*row_pitch = random_pitch(state, shape->row_bytes, align);
	*slice_pitch = random_pitch(state, shape->rows * *row_pitch, align);
	span = (shape->slices - 1) * *slice_pitch +
	       (uint64_t)(shape->rows - 1) * *row_pitch + shape->row_bytes;
	if (span > size)
		return false;

	*offset = random_below(state, size - span + 1) & ~(align - 1);
	return true;
}

struct drm_d3dcopy_copy random_shape(uint64_t *state, uint32_t size)
{
	for (;;) {
		uint32_t align = 1U << 2 * random_below(state, 5);
		uint32_t longest = 2U << random_below(state, 16);
		struct drm_d3dcopy_copy s = { 0 };

		s.row_bytes = 1 + random_below(state, longest);
		if (random_below(state, 2))
			s.row_bytes = (s.row_bytes + align - 1) & ~(align - 1);
		s.rows = 1 + random_below(state, 1U << random_below(state, 5));
		s.slices = random_below(state, 4) ?: 1;

		if (random_side(state, &s, size, align, &s.src_offset,
				&s.src_row_pitch, &s.src_slice_pitch) &&
		    random_side(state, &s, size, align, &s.dst_offset,
				&s.dst_row_pitch, &s.dst_slice_pitch))
			return s;
	}
}
