/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_MEMORY_H
#define D3C_VULKAN_MEMORY_H

#include "backend/backend.h"

int d3c_vk_memory_create(struct d3c_backend *backend,
			 struct d3c_memory *memory);
int d3c_vk_memory_import(struct d3c_backend *backend,
			 struct d3c_memory *memory);
int d3c_vk_memory_map(struct d3c_backend *backend, struct d3c_memory *memory);
void d3c_vk_memory_destroy(struct d3c_backend *backend,
			   struct d3c_memory *memory);

#endif /* D3C_VULKAN_MEMORY_H */
