/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef RANDOM_COPY_H
#define RANDOM_COPY_H

#include <linux/prandom.h>

#include "d3dcopy_stream.h"

/* No copy from random_copy() reaches past this. */
#define RANDOM_COPY_REACH 2048

static inline u32 random_below(struct rnd_state *rng, u32 limit)
{
	return prandom_u32_state(rng) % limit;
}

/* Mostly none, so that rows and slices can often be joined. */
static inline u32 random_gap(struct rnd_state *rng)
{
	return random_below(rng, 3) ? 0 : random_below(rng, 16);
}

/* A valid copy from buffer 0 to buffer 1. */
static inline struct drm_d3dcopy_copy random_copy(struct rnd_state *rng)
{
	struct drm_d3dcopy_copy copy = {
		.header = { DRM_D3DCOPY_OP_COPY, sizeof(copy) },
		.dst_buffer = 1,
	};

	copy.row_bytes = 1 + random_below(rng, 40);
	copy.rows = 1 + random_below(rng, 6);
	copy.slices = 1 + random_below(rng, 4);
	copy.src_offset = random_below(rng, 64);
	copy.dst_offset = random_below(rng, 64);
	copy.src_row_pitch = copy.row_bytes + random_gap(rng);
	copy.dst_row_pitch = copy.row_bytes + random_gap(rng);
	copy.src_slice_pitch = copy.rows * copy.src_row_pitch + random_gap(rng);
	copy.dst_slice_pitch = copy.rows * copy.dst_row_pitch + random_gap(rng);
	return copy;
}

#endif /* RANDOM_COPY_H */
