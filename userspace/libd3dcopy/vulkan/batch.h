/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_BATCH_H
#define D3C_VULKAN_BATCH_H

#include "base/index.h"
#include "vulkan/block.h"
#include "vulkan/hazards.h"

#define D3C_VK_GROUPS 8
#define D3C_VK_STAMPS 64

/**
 * struct d3c_vk_use - Memory that a batch holds
 * @memory: The memory.
 * @access: Bits of &enum d3c_vk_access.
 * @bracketed: Those for which a CPU access to its dma-buf has been begun.
 */
struct d3c_vk_use {
	struct d3c_vk_memory *memory;
	uint32_t access;
	uint32_t bracketed;
};

/**
 * struct d3c_vk_batch - One submission, and all that it needs until it is done
 * @link: In its queue's pending or idle batches.
 * @point: The value that it gives the queue's timeline.
 * @pool: The pool of the next two.
 * @setup: Takes over @images and dma-bufs, where there are any.
 * @commands: Its copies.
 * @uses: A &struct d3c_vk_use for each memory.
 * @index: Their numbers.
 * @images: A VkImageMemoryBarrier for each image that it owns.
 * @flushes: Stale ranges that it reads or writes.
 * @invalidates: Those that it writes.
 * @waits: Semaphores that it owns and waits for, holding sync_files.
 * @signal: Where the device exports sync_files, a semaphore to export.
 * @exported: That has been done.
 * @sync_file: The export; -1 if there is none, or it had signalled.
 * @zeroed: The point on the zeroer's timeline that it needs.
 * @bytes: Bytes that it copies.
 * @regions: Regions in its commands.
 */
struct d3c_vk_batch {
	struct d3c_link link;
	uint64_t point;
	VkCommandPool pool;
	VkCommandBuffer setup;
	VkCommandBuffer commands;
	struct d3c_vector uses;
	struct d3c_index index;
	struct d3c_vector images;
	struct d3c_vector flushes;
	struct d3c_vector invalidates;
	struct d3c_vector waits;
	VkSemaphore signal;
	bool exported;
	int sync_file;
	uint64_t zeroed;
	uint64_t bytes;
	uint32_t regions;
};

/* Regions between two buffers that will be one command. */
struct d3c_vk_group {
	VkBuffer src;
	VkBuffer dst;
	struct d3c_vector regions;
};

/**
 * struct d3c_vk_queue - A timeline of batches
 * @base: What every backend's queue has.
 * @link: In the backend's queues.
 * @vk: The backend.
 * @handle: The device's queue that it submits to.
 * @timeline: Its semaphore.
 * @lock: Guards the rest. It is not held during a wait.
 * @point: The last point given out. A @blocked one is never submitted.
 * @submitted: The last batch's point.
 * @reaped: That of the last batch that is done, and whose results are visible.
 * @gated: That of the last batch that waits for a sync_file of the program's.
 * @zeroed: The last point on the zeroer's timeline that a batch has waited for.
 * @open: The batch that is being recorded, or NULL.
 * @pending: Submitted batches, oldest first.
 * @pending_count: How many there are.
 * @idle: Batches to use again.
 * @scratch: The arrays of one Vulkan call.
 * @hazards: What may be running when the next copy starts.
 * @groups: Regions that are not in a command yet.
 * @group_count: How many groups there are.
 * @blocked: A dma-buf whose implicit fences hold the next copy back.
 * @queries: A pool of timestamps, once one is wanted.
 * @stamps: Where each one that has been taken is to be stored.
 * @stamp_count: How many there are.
 */
struct d3c_vk_queue {
	struct d3c_backend_queue base;
	struct d3c_link link;
	struct d3c_vk *vk;
	VkQueue handle;
	VkSemaphore timeline;

	pthread_mutex_t lock;
	uint64_t point;
	uint64_t submitted;
	uint64_t reaped;
	uint64_t gated;
	uint64_t zeroed;
	struct d3c_vk_batch *open;
	struct d3c_link pending;
	uint32_t pending_count;
	struct d3c_link idle;
	struct d3c_vector scratch;

	struct d3c_hazards hazards;
	struct d3c_vk_group groups[D3C_VK_GROUPS];
	uint32_t group_count;
	struct d3c_vk_use blocked;

	VkQueryPool queries;
	struct {
		struct d3c_vk_memory *memory;
		uint64_t offset;
	} stamps[D3C_VK_STAMPS];
	uint32_t stamp_count;
};

static inline struct d3c_vk_queue *d3c_vk_queue(struct d3c_backend_queue *queue)
{
	return container_of(queue, struct d3c_vk_queue, base);
}

static inline struct d3c_vk_batch *d3c_vk_batch(const struct d3c_link *link)
{
	return container_of(link, struct d3c_vk_batch, link);
}

/* These need the queue's lock. Opening does nothing if a batch is open. */
int d3c_vk_batch_open(struct d3c_vk_queue *queue);
/* Makes the open batch hold @memory. The result lasts until the next call. */
struct d3c_vk_use *d3c_vk_batch_use(struct d3c_vk_queue *queue,
				    struct d3c_vk_memory *memory);
/* Submits any open batch or, given an error, drops it and returns that. */
int d3c_vk_batch_close(struct d3c_vk_queue *queue, int err);
/* Gives the batch's own sync_file, or -1 if it has signalled. */
int d3c_vk_batch_export(struct d3c_vk *vk, struct d3c_vk_batch *batch, int *fd);
/* Lets go of what a batch holds, and makes it idle. */
void d3c_vk_batch_release(struct d3c_vk_queue *queue,
			  struct d3c_vk_batch *batch);
void d3c_vk_batch_free(struct d3c_vk *vk, struct d3c_vk_batch *batch);

#endif /* D3C_VULKAN_BATCH_H */
