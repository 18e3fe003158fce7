/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_EXPORTERS_H
#define SELFTESTS_EXPORTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "allocators.h"

/* Returns a dma-buf, or -1 if the kernel lacks vgem. */
int vgem_create(size_t size, bool writable);

/* Adds a pending fence to a dma-buf, as vgem. It expires after 10 seconds. */
uint32_t vgem_fence_attach(int dmabuf, bool write);
/* Returns 0, or -ETIMEDOUT if it had expired. */
int vgem_fence_signal(uint32_t fence);
bool vgem_present(void);

#endif
