/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_QUEUE_H
#define D3C_VULKAN_QUEUE_H

#include "backend/packet.h"
#include "base/index.h"
#include "vulkan/hazards.h"
#include "vulkan/memory.h"

#define D3C_VK_GROUPS 8
#define D3C_VK_STAMPS 64

enum d3c_vk_access {
	D3C_VK_READ = 0x1,
	D3C_VK_WRITE = 0x2,
};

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

/* The backend's operations take the queue's lock, and the others need it. */

/* queue.c */
int d3c_vk_queue_create(struct d3c_backend *backend,
			struct d3c_backend_queue **queue);
void d3c_vk_queue_destroy(struct d3c_backend_queue *queue);
int d3c_vk_wait(struct d3c_backend_queue *queue, uint64_t point);
uint64_t d3c_vk_completed(struct d3c_backend_queue *queue);
/* Finishes with the batches that are done. */
int d3c_vk_reap(struct d3c_vk_queue *queue);
/* Whether a dma-buf's implicit fences let @use start, within @timeout ms. */
bool d3c_vk_dmabuf_ready(const struct d3c_vk_use *use, int timeout);

/* batch.c. Opening does nothing if a batch is open. */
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

/* record.c. These need an open batch that holds the memory. */

/* Records the first of @rows, and lowers their count to match. */
int d3c_vk_record_rows(struct d3c_vk_queue *queue, struct d3c_vk_rows *rows);
int d3c_vk_record_value(struct d3c_vk_queue *queue,
			const struct d3c_vk_memory *memory, uint64_t offset,
			uint64_t value);
/* Turns the regions so far into commands. */
void d3c_vk_emit(struct d3c_vk_queue *queue);

/* image.c */
void d3c_vk_probe_images(struct d3c_vk *vk);
/* Lays an image over the first of @rows, if it can, and lowers their count. */
bool d3c_vk_lay_image(struct d3c_vk_queue *queue, struct d3c_vk_rows *rows,
		      struct d3c_vk_image_copy *copy);

/* sync.c */
int d3c_vk_submit_sync_file(struct d3c_backend_queue *queue, int fd,
			    uint64_t *point);
int d3c_vk_export_sync_file(struct d3c_backend *backend,
			    struct d3c_backend_queue *queue, uint64_t point,
			    int *fd);
/* Holds the open batch behind a dma-buf's fences; -EBUSY if the library must. */
int d3c_vk_await_dmabuf(struct d3c_vk_queue *queue, struct d3c_vk_use *use,
			uint32_t access);
/* Gets the backend its signalled sync_file. */
int d3c_vk_make_signalled(struct d3c_vk *vk);

/* submit.c */
int d3c_vk_submit(struct d3c_backend_queue *queue, struct d3c_job *job);

#endif /* D3C_VULKAN_QUEUE_H */
