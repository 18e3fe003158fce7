/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_PLAN_H
#define MEASURE_PLAN_H

#include "workload.h"

#define MAX_SUBRESOURCES 16

/* Rows to copy. */
struct region {
	size_t dst;
	size_t src;
	size_t row_bytes;
	uint32_t dst_pitch;
	uint32_t src_pitch;
	size_t rows;
};

/* The source or the destination: its bytes for each frame, and their layout. */
struct side {
	size_t size;
	struct d3dcopy_footprint parts[MAX_SUBRESOURCES];
};

/**
 * struct plan - A workload as plain bytes; a texture is laid out as footprints
 * @workload: The workload.
 * @dst: The destination.
 * @src: The source.
 * @frames: How many of both follow each other; 1 unless it is a pool.
 * @bytes: Bytes copied for each.
 * @regions: The copies of the first: one for each part of a picture.
 * @count: How many there are.
 */
struct plan {
	const struct workload *workload;
	struct side dst;
	struct side src;
	size_t frames;
	size_t bytes;
	struct region *regions;
	size_t count;
};

/*
 * A pool gets enough frames to copy @pool_bytes. They are packed, unless @padded
 * asks for what Direct3D 12 needs. Returns 0 or a negative errno.
 */
int plan_init(struct plan *plan, const struct workload *workload,
	      size_t pool_bytes, bool padded);
void plan_fini(struct plan *plan);

/* Chroma planes have half the columns and rows. */
static inline unsigned int plan_shift(const struct plan *plan, size_t part)
{
	return part && plan->workload->kind & WORKLOAD_POOLS;
}

/* Gives the source its bytes, and touches the destination. */
void plan_fill(const struct plan *plan, uint8_t *dst, uint8_t *src);

/* Whether every copy of every frame has arrived. */
bool plan_verify(const struct plan *plan, const uint8_t *dst,
		 const uint8_t *src);

#endif /* MEASURE_PLAN_H */
