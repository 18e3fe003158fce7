/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_SUBMIT_H
#define D3C_VULKAN_SUBMIT_H

#include "backend/backend.h"

int d3c_vk_submit(struct d3c_backend_queue *base, struct d3c_job *job);

#endif /* D3C_VULKAN_SUBMIT_H */
