// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Fences
 *
 * A fence can outlive its file, its device and this module, in a sync_file or
 * in another driver's buffer. The scheduler's fences point into the device for
 * as long as they live, so clients get the engine's fence instead. That one
 * carries its own lock and, once signalled, the operations of the kernel's stub
 * fence, which leaves it with no pointer into the module.
 */

#include <linux/slab.h>

#include "d3dcopy_fence.h"

struct d3dcopy_fence {
	/* First, for dma_fence_free(). */
	struct dma_fence base;
	/* Guards @base. */
	spinlock_t lock;
	/* Fetched early, as dma_fence_get_stub() is not safe in interrupts. */
	const struct dma_fence_ops *stub_ops;
};

static struct d3dcopy_fence *to_d3dcopy_fence(struct dma_fence *fence)
{
	return container_of(fence, struct d3dcopy_fence, base);
}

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
	struct d3dcopy_fence *fence;
	struct dma_fence *stub;

	fence = kzalloc(sizeof(*fence), GFP_KERNEL_ACCOUNT);
	if (!fence)
		return NULL;

	spin_lock_init(&fence->lock);
	stub = dma_fence_get_stub();
	fence->stub_ops = stub->ops;

	/*
	 * The lock's class and name must outlive the module too. To lockdep a
	 * key is only a static address, and no other class uses the stub's.
	 */
	lockdep_set_class_and_name(&fence->lock, (struct lock_class_key *)stub,
				   stub->ops->get_driver_name(stub));
	dma_fence_put(stub);
	return &fence->base;
}

/* For a fence that d3dcopy_fence_init() has not seen. */
void d3dcopy_fence_free(struct dma_fence *fence)
{
	kfree(fence);
}

void d3dcopy_fence_init(struct dma_fence *fence, u64 context, u64 seqno)
{
	dma_fence_init(fence, &d3dcopy_fence_ops,
		       &to_d3dcopy_fence(fence)->lock, context, seqno);
}

void d3dcopy_fence_signal(struct dma_fence *fence, int err)
{
	/* Signalling frees the job, and with it the caller's reference. */
	dma_fence_get(fence);
	if (err)
		dma_fence_set_error(fence, err);
	dma_fence_signal(fence);
	WRITE_ONCE(fence->ops, to_d3dcopy_fence(fence)->stub_ops);
	dma_fence_put(fence);
}
