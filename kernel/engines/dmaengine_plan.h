/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DMAENGINE_PLAN_H
#define D3DCOPY_DMAENGINE_PLAN_H

#include "d3dcopy_stream.h"

struct d3dcopy_job;

/**
 * struct d3dcopy_chan_limits - What a channel is given to do
 * @align: Of both addresses and the length; a power of two.
 * @min_bytes: Shorter runs go to the CPU. Not 0.
 * @max_bytes: Longest descriptor, a multiple of @align; or 0 for none at all.
 * @cache_line: What cache maintenance works on; a power of two.
 * @depth: Descriptors in flight at most.
 */
struct d3dcopy_chan_limits {
	u32 align;
	u32 min_bytes;
	u32 max_bytes;
	u32 cache_line;
	u32 depth;
};

/**
 * struct d3dcopy_step - A descriptor, or a part that the CPU copies
 * @span: The bytes; its header is not used.
 * @hardware: It is a descriptor.
 * @src: A descriptor's source address.
 * @dst: A descriptor's destination address.
 */
struct d3dcopy_step {
	struct drm_d3dcopy_copy_linear span;
	bool hardware;
	dma_addr_t src;
	dma_addr_t dst;
};

/**
 * struct d3dcopy_plan - A position in the steps of a job
 * @job: The job.
 * @limits: The channel's. @limits.max_bytes may be lowered on the way.
 * @copy: The packet being read.
 * @cursor: The position in @copy.
 * @ahead: The row that follows the current run.
 * @head: What is left of the run's unaligned start.
 * @tail: What is left of its unaligned end.
 * @body: What is left between them.
 */
struct d3dcopy_plan {
	struct d3dcopy_job *job;
	struct d3dcopy_chan_limits limits;
	struct drm_d3dcopy_copy copy;
	struct d3dcopy_cursor cursor;
	struct drm_d3dcopy_copy_linear ahead;
	struct drm_d3dcopy_copy_linear head;
	struct drm_d3dcopy_copy_linear tail;
	struct drm_d3dcopy_copy_linear body;
};

void d3dcopy_plan_init(struct d3dcopy_plan *plan, struct d3dcopy_job *job,
		       const struct d3dcopy_chan_limits *limits);
bool d3dcopy_plan_peek(struct d3dcopy_plan *plan, struct d3dcopy_step *step);
void d3dcopy_plan_advance(struct d3dcopy_plan *plan,
			  const struct d3dcopy_step *step);

#endif /* D3DCOPY_DMAENGINE_PLAN_H */
