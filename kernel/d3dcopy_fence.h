/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_FENCE_H
#define D3DCOPY_FENCE_H

#include <linux/dma-fence.h>

struct dma_fence *d3dcopy_fence_alloc(void);
void d3dcopy_fence_free(struct dma_fence *fence);
void d3dcopy_fence_init(struct dma_fence *fence, u64 context, u64 seqno);
void d3dcopy_fence_signal(struct dma_fence *fence, int err);

#endif /* D3DCOPY_FENCE_H */
