/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_IMAGE_H
#define D3C_VULKAN_IMAGE_H

#include "vulkan/batch.h"

/* One side of some rows, in a block's terms. */
struct d3c_vk_side {
	const struct d3c_vk_block *block;
	uint64_t offset;
	uint32_t pitch;
};

struct d3c_vk_rows {
	struct d3c_vk_side src;
	struct d3c_vk_side dst;
	uint32_t bytes;
	uint32_t count;
};

/**
 * struct d3c_vk_image_copy - Rows as a copy between a buffer and an image
 * @image: Lies over one side, and belongs to the open batch.
 * @written: That side is the destination.
 * @regions: The rows in it. Those that cross its right edge need two.
 * @region_count: How many there are.
 */
struct d3c_vk_image_copy {
	VkImage image;
	bool written;
	VkBufferImageCopy regions[2];
	uint32_t region_count;
};

void d3c_vk_probe_images(struct d3c_vk *vk);
/* Lays an image over the first of @rows, if it can, and lowers their count. */
bool d3c_vk_lay_image(struct d3c_vk_queue *queue, struct d3c_vk_rows *rows,
		      struct d3c_vk_image_copy *copy);

#endif /* D3C_VULKAN_IMAGE_H */
