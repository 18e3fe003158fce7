/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_EXTERNAL_H
#define D3C_VULKAN_EXTERNAL_H

#include "vulkan/block.h"

/* Each gives @part a block of its own. */
int d3c_vk_import(struct d3c_vk *vk, const struct d3c_memory *memory,
		  struct d3c_vk_memory *part);
int d3c_vk_share(struct d3c_vk *vk, struct d3c_memory *memory,
		 struct d3c_vk_memory *part);

#endif /* D3C_VULKAN_EXTERNAL_H */
