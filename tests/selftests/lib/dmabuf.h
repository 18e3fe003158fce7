/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_DMABUF_H
#define SELFTESTS_DMABUF_H

#include <linux/dma-buf.h>

#include "client.h"

/* Returns a dma-buf or a negative errno. */
int prime_export(int fd, uint32_t handle, bool writable);
int prime_import(int fd, int dmabuf, uint32_t *handle);
struct buffer buffer_import(const struct client *client, int dmabuf);

/* CPU access to the whole dma-buf, bracketed as it requires. */
void dmabuf_fill(int dmabuf, uint64_t seed);
bool dmabuf_equals(int dmabuf, const void *expected);
bool dmabuf_holds(int dmabuf, uint64_t seed);

/* What one who would DMA_BUF_SYNC_READ or DMA_BUF_SYNC_WRITE must wait for. */
int dmabuf_fence(int dmabuf, uint32_t access);

#endif
