// SPDX-License-Identifier: MIT
/* The backend's memory operations. */
#include <stdlib.h>
#include <string.h>

#include "backend/memory_file.h"
#include "vulkan/external.h"
#include "vulkan/memory.h"
#include "vulkan/queue.h"

static enum d3c_vk_purpose purpose_of(uint32_t flags)
{
	if (!(flags & D3C_MEMORY_MAPPABLE))
		return D3C_VK_DEFAULT;
	if (flags & D3C_MEMORY_LOCAL)
		return D3C_VK_GPU_UPLOAD;
	return flags & D3C_MEMORY_CACHED ? D3C_VK_READBACK : D3C_VK_UPLOAD;
}

static int zero_by_cpu(struct d3c_vk *vk, const struct d3c_vk_memory *part)
{
	const VkMappedMemoryRange range = {
		D3C_VK_TYPE(MAPPED_MEMORY_RANGE),
		.memory = part->block->memory,
		.offset = part->offset,
		.size = part->size,
	};

	memset((char *)part->block->cpu + part->offset, 0, part->size);
	if (!part->block->stale)
		return 0;
	return d3c_vk_call(vk, FlushMappedMemoryRanges, 1, &range);
}

/* Nobody waits for this but the first batch to use the memory. */
static int zero_by_device(struct d3c_vk *vk, struct d3c_vk_memory *part)
{
	struct d3c_vk_queue *queue = vk->zeroer;
	int err;

	pthread_mutex_lock(&queue->lock);
	err = d3c_vk_reap(queue) ?: d3c_vk_batch_open(queue);
	if (!err && !d3c_vk_batch_use(queue, part))
		err = -ENOMEM;
	if (!err)
		vk->CmdFillBuffer(queue->open->commands, part->block->buffer,
				  part->offset, part->size, 0);
	err = d3c_vk_batch_close(queue, err);
	part->zeroed = queue->submitted;
	pthread_mutex_unlock(&queue->lock);
	return err;
}

static int provide(struct d3c_vk *vk, struct d3c_memory *memory,
		   struct d3c_vk_memory *part, bool import)
{
	if (import)
		return d3c_vk_import(vk, memory, part);
	if (memory->flags & D3C_MEMORY_SHARED)
		return d3c_vk_share(vk, memory, part);
	return d3c_vk_place(vk, part, vk->types[purpose_of(memory->flags)],
			    memory->size);
}

static int new_part(struct d3c_vk *vk, struct d3c_memory *memory, bool import)
{
	struct d3c_vk_memory *part = calloc(1, sizeof(*part));
	int err;

	if (!part)
		return -ENOMEM;

	err = provide(vk, memory, part, import);
	if (err == -ENOMEM) {
		/* Released memory may be held by its zeroing, or be the spare. */
		err = d3c_vk_wait(&vk->zeroer->base, UINT64_MAX);
		d3c_vk_free_spare(vk);
		if (!err)
			err = provide(vk, memory, part, import);
	}
	if (err) {
		free(part);
		return err;
	}
	part->refs = 1;
	part->flags = memory->flags;
	memory->data = part;
	return 0;
}

int d3c_vk_memory_create(struct d3c_backend *backend, struct d3c_memory *memory)
{
	struct d3c_vk *vk = d3c_vk(backend);
	int err = new_part(vk, memory, false);
	struct d3c_vk_memory *part = memory->data;

	if (err || memory->flags & D3C_MEMORY_SHARED)
		return err;

	err = part->block->cpu ? zero_by_cpu(vk, part) :
				 zero_by_device(vk, part);
	if (err)
		d3c_vk_memory_put(vk, part);
	return err;
}

int d3c_vk_memory_import(struct d3c_backend *backend, struct d3c_memory *memory)
{
	return new_part(d3c_vk(backend), memory, true);
}

int d3c_vk_memory_map(struct d3c_backend *backend, struct d3c_memory *memory)
{
	const struct d3c_vk_memory *part = memory->data;
	struct d3c_vk_block *block = part->block;
	int err = 0;

	(void)backend;
	if (memory->fd < 0) {
		if (!(memory->flags & D3C_MEMORY_MAPPABLE))
			return -EOPNOTSUPP;
		memory->cpu = (char *)block->cpu + part->offset;
		return 0;
	}

	if (!block->file.cpu)
		err = d3c_memory_file_map(&block->file, memory->fd, 0);
	memory->cpu = block->file.cpu;
	return err;
}

/* The program may free its pages next, and a removed device waits for nothing. */
static void finish_copies(struct d3c_vk *vk, const struct d3c_vk_memory *part)
{
	struct d3c_link *link;

	pthread_mutex_lock(&vk->queues_lock);
	list_for_each(link, &vk->queues) {
		struct d3c_vk_queue *queue =
			container_of(link, struct d3c_vk_queue, link);

		if (part->refs > 1)
			d3c_vk_wait(&queue->base, UINT64_MAX);
	}
	pthread_mutex_unlock(&vk->queues_lock);
}

void d3c_vk_memory_destroy(struct d3c_backend *backend,
			   struct d3c_memory *memory)
{
	struct d3c_vk *vk = d3c_vk(backend);
	struct d3c_vk_memory *part = memory->data;

	/* Its zeroing still has a reference, unless that has been reaped. */
	if (part->zeroed)
		d3c_vk_completed(&vk->zeroer->base);
	if (part->flags & D3C_MEMORY_POINTER && part->refs > 1)
		finish_copies(vk, part);
	d3c_vk_memory_put(vk, part);
}
