/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_SYNC_H
#define D3C_VULKAN_SYNC_H

#include "vulkan/batch.h"

int d3c_vk_submit_sync_file(struct d3c_backend_queue *base, int fd,
			    uint64_t *point);
int d3c_vk_export_sync_file(struct d3c_backend *backend,
			    struct d3c_backend_queue *base, uint64_t point,
			    int *fd);
/* Holds the open batch behind a dma-buf's fences; -EBUSY if the library must. */
int d3c_vk_await_dmabuf(struct d3c_vk_queue *queue, struct d3c_vk_use *use,
			uint32_t access);
/* Gets the backend its signalled sync_file. */
int d3c_vk_make_signalled(struct d3c_vk *vk);

#endif /* D3C_VULKAN_SYNC_H */
