/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_QUEUE_H
#define D3C_VULKAN_QUEUE_H

#include "vulkan/batch.h"

int d3c_vk_queue_create(struct d3c_backend *backend,
			struct d3c_backend_queue **base);
void d3c_vk_queue_destroy(struct d3c_backend_queue *base);
int d3c_vk_wait(struct d3c_backend_queue *base, uint64_t point);
uint64_t d3c_vk_completed(struct d3c_backend_queue *base);
/* Finishes with the batches that are done. Needs the queue's lock. */
int d3c_vk_reap(struct d3c_vk_queue *queue);
/* Whether a dma-buf's implicit fences let @use start, within @timeout ms. */
bool d3c_vk_dmabuf_ready(const struct d3c_vk_use *use, int timeout);

#endif /* D3C_VULKAN_QUEUE_H */
