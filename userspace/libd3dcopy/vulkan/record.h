/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_RECORD_H
#define D3C_VULKAN_RECORD_H

#include "vulkan/image.h"

/* These need an open batch that holds the memory. */

/* Records the first of @rows, and lowers their count to match. */
int d3c_vk_record_rows(struct d3c_vk_queue *queue, struct d3c_vk_rows *rows);
int d3c_vk_record_value(struct d3c_vk_queue *queue,
			const struct d3c_vk_memory *memory, uint64_t offset,
			uint64_t value);
/* Turns the regions so far into commands. */
void d3c_vk_emit(struct d3c_vk_queue *queue);

#endif /* D3C_VULKAN_RECORD_H */
