/* SPDX-License-Identifier: MIT */
#ifndef D3C_FRAME_PLAN_H
#define D3C_FRAME_PLAN_H

#include "frame/files.h"
#include "frame/layout.h"

#define D3C_PLAN_STORES (2 * D3DCOPY_FRAME_MAX_PLANES)

/* Where the first of a plane's copied rows is, and how far apart they are. */
struct d3c_place {
	struct d3c_store *store;
	uint64_t offset;
	uint32_t pitch;
};

/* The copy of one plane. */
struct d3c_move {
	struct d3c_place dst;
	struct d3c_place src;
	uint32_t row_bytes;
	uint32_t rows;
};

/**
 * struct d3c_claim - A copy's hold on one memory
 * @named: What the caller called it.
 * @file: It in the cache, with a reference; NULL if it is in @own.
 * @own: A pointer or a buffer's heap, neither of which is cached.
 * @start: Where a buffer starts in its heap.
 * @size: Its size, from there.
 */
struct d3c_claim {
	struct d3dcopy_memory named;
	struct d3c_file *file;
	struct d3c_store own;
	uint64_t start;
	uint64_t size;
};

/* A frame copy that has been checked. It points into itself. */
struct d3c_plan {
	uint32_t move_count;
	uint32_t claim_count;
	struct d3c_move moves[D3DCOPY_FRAME_MAX_PLANES];
	struct d3c_claim claims[D3C_PLAN_STORES];
};

/* @box fits the frames. The plan must be finished even if this fails. */
int d3c_plan_init(struct d3c_plan *plan, const struct d3c_call *call,
		  struct d3dcopy_device *device, struct d3c_files *files,
		  const struct d3c_frame *dst, const struct d3c_frame *src,
		  const struct d3dcopy_frame_options *box);
void d3c_plan_fini(struct d3c_plan *plan, const struct d3c_files *files);

#endif /* D3C_FRAME_PLAN_H */
