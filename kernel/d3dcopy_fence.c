// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Fences
 *
 * A fence can outlive its file, its device and this module, in a sync_file or
 * in another driver's buffer. The scheduler's fences point into the device for
 * as long as they live, so clients get the engine's fence instead. That one
 * carries its own lock and has no release or wait operation, so signalling
 * leaves it with no pointer into the module.
 */

#include <linux/slab.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_fence.h"

static const char *d3dcopy_fence_name(struct dma_fence *fence)
{
	return "d3dcopy";
}

static const struct dma_fence_ops d3dcopy_fence_ops = {
	.get_driver_name = d3dcopy_fence_name,
	.get_timeline_name = d3dcopy_fence_name,
};

struct dma_fence *d3dcopy_fence_alloc(void)
{
	return kzalloc(D3DCOPY_FENCE_SIZE, GFP_KERNEL_ACCOUNT);
}

/* For a fence that d3dcopy_fence_init() has not seen. */
void d3dcopy_fence_free(struct dma_fence *fence)
{
	kfree(fence);
}

void d3dcopy_fence_init(struct dma_fence *fence, u64 context, u64 seqno)
{
	dma_fence_init(fence, &d3dcopy_fence_ops,
		       d3dcopy_compat_fence_lock(fence), context, seqno);
}

void d3dcopy_fence_signal(struct dma_fence *fence, int err)
{
	/* Signalling frees the job, and with it the caller's reference. */
	dma_fence_get(fence);
	if (err)
		dma_fence_set_error(fence, err);
	dma_fence_signal(fence);
	d3dcopy_compat_fence_detach(fence);
	dma_fence_put(fence);
}
