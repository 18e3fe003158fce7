/* SPDX-License-Identifier: MIT */
#ifndef BLOCKS_H
#define BLOCKS_H

/* Memory of each kind that a plane can be in, and what it should hold. */

#include <drm_fourcc.h>

#include "harness.h"

#define SYSTEM_HEAP "/dev/dma_heap/system"

enum kind {
	POINTER,
	MEMFD,
	VISIBLE_BUFFER,
	/* On a default heap, and not at its start. */
	HIDDEN_BUFFER,
	/* Last, as a machine may have none. */
	DMABUF,
	KINDS
};

struct block {
	enum kind kind;
	struct d3dcopy_memory memory;
	size_t size;
	/* Starts as the pattern that the block is filled with. */
	uint8_t *wanted;
};

struct block new_block(enum kind kind, size_t size, uint64_t seed);
void assert_block(const struct block *block);

/* A copier on the fixture's device. */
struct d3dcopy_copier *new_copier(void);

/* A grey frame of one row, which is all of a block. */
struct d3dcopy_frame row_frame(const struct block *block);
/* Copy one such frame to another, and note that in what @dst should hold. */
void copy_block(struct d3dcopy_copier *copier, const struct block *dst,
		const struct block *src, int after, int *fence);

/* After the size come src_x, src_y, width, height, dst_x and dst_y. */
#define RECTANGLE(...)                    \
	(&(struct d3dcopy_frame_options){ \
		sizeof(struct d3dcopy_frame_options), 0, __VA_ARGS__ })

#endif /* BLOCKS_H */
