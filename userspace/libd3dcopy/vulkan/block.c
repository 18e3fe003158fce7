// SPDX-License-Identifier: MIT
/* The driver's allocations, of which there may be only 4,096, and their parts. */
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "vulkan/block.h"

/* A type's blocks start small, and double. */
#define MIN_BLOCK_SIZE (2 * MIB)
#define MAX_BLOCK_SIZE (32 * MIB)
/* No device has a larger nonCoherentAtomSize, so parts never share an atom. */
#define SMALL_ALIGNMENT 256
/* Enough for an image to start where the part does. */
#define LARGE_ALIGNMENT (64 * KIB)

int d3c_vk_buffer_create(struct d3c_vk *vk, uint64_t size,
			 VkExternalMemoryHandleTypeFlags handle_type,
			 VkBuffer *buffer, VkMemoryRequirements *needs)
{
	const VkExternalMemoryBufferCreateInfo external = {
		D3C_VK_TYPE(EXTERNAL_MEMORY_BUFFER_CREATE_INFO),
		.handleTypes = handle_type,
	};
	const VkBufferCreateInfo info = {
		D3C_VK_TYPE(BUFFER_CREATE_INFO),
		.pNext = handle_type ? &external : NULL,
		.size = size,
		.usage = D3C_VK_BUFFER_USAGE,
	};
	int err = d3c_vk_create(vk, CreateBuffer, &info, buffer);

	if (!err)
		vk->GetBufferMemoryRequirements(vk->device, *buffer, needs);
	return err;
}

int d3c_vk_block_new(struct d3c_vk *vk, uint64_t size,
		     VkExternalMemoryHandleTypeFlagBits handle_type,
		     struct d3c_vk_block **out, VkMemoryRequirements *needs)
{
	struct d3c_vk_block *block;

	*out = NULL;
	if (size > vk->max_allocation)
		return -ENOMEM;
	block = malloc(sizeof(*block));
	if (!block)
		return -ENOMEM;

	*block = (struct d3c_vk_block){
		.size = size,
		.handle_type = handle_type,
		.file.fd = -1,
		.cursor = &block->parts,
		.no_room = UINT64_MAX,
	};
	d3c_link_init(&block->link);
	d3c_link_init(&block->parts);
	*out = block;
	return d3c_vk_buffer_create(vk, size, handle_type, &block->buffer,
				    needs);
}

/* Going past the device's limit is undefined, so it must not be tried. */
static bool count_allocation(struct d3c_vk *vk, int change)
{
	bool allowed;

	pthread_mutex_lock(&vk->memory_lock);
	allowed = change < 0 ||
		  vk->allocations <
			  vk->properties.limits.maxMemoryAllocationCount;
	if (allowed)
		vk->allocations += change;
	pthread_mutex_unlock(&vk->memory_lock);
	return allowed;
}

int d3c_vk_block_allocate(struct d3c_vk *vk, struct d3c_vk_block *block,
			  uint32_t type, uint64_t size, const void *chain)
{
	const VkMemoryAllocateInfo info = {
		D3C_VK_TYPE(MEMORY_ALLOCATE_INFO),
		.pNext = chain,
		.allocationSize = size,
		.memoryTypeIndex = type,
	};
	int err;

	if (type == D3C_VK_NO_TYPE)
		return -EOPNOTSUPP;
	if (size > d3c_vk_heap_size(vk, type) || !count_allocation(vk, 1))
		return -ENOMEM;

	err = d3c_vk_create(vk, AllocateMemory, &info, &block->memory);
	if (err) {
		count_allocation(vk, -1);
		return err;
	}
	block->type = type;
	return d3c_vk_call(vk, BindBufferMemory, block->buffer, block->memory,
			   0);
}

int d3c_vk_block_map(struct d3c_vk *vk, struct d3c_vk_block *block)
{
	uint32_t flags = vk->memory.memoryTypes[block->type].propertyFlags;

	if (!(flags & VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT))
		return 0;
	block->stale = !(flags & VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
	return d3c_vk_call(vk, MapMemory, block->memory, 0, VK_WHOLE_SIZE, 0,
			   &block->cpu);
}

void d3c_vk_block_free(struct d3c_vk *vk, struct d3c_vk_block *block)
{
	if (!block)
		return;

	vk->DestroyBuffer(vk->device, block->buffer, NULL);
	if (block->memory) {
		vk->FreeMemory(vk->device, block->memory, NULL);
		count_allocation(vk, -1);
	}
	if (block->file.cpu)
		munmap(block->file.cpu, block->file.size);
	if (block->file.fd >= 0)
		close(block->file.fd);
	free(block);
}

static struct d3c_vk_block *block_of(const struct d3c_link *link)
{
	return container_of(link, struct d3c_vk_block, link);
}

static struct d3c_vk_memory *part_of(const struct d3c_link *link)
{
	return container_of(link, struct d3c_vk_memory, link);
}

/* Needs the memory lock. */
static void find_address(struct d3c_vk *vk, struct d3c_vk_block *block)
{
	struct d3c_link *link;

	if (block->file.size) {
		list_for_each(link, &vk->files)
			if (block_of(link)->file_inode == block->file_inode &&
			    block_of(link)->file_device == block->file_device)
				block->address = block_of(link)->address;
		d3c_link_append(&vk->files, &block->link);
	} else if (block->cpu) {
		block->address = (uintptr_t)block->cpu;
	}

	if (!block->address) {
		block->address = vk->next_address;
		vk->next_address += block->size;
	}
}

void d3c_vk_block_give(struct d3c_vk *vk, struct d3c_vk_block *block,
		       struct d3c_vk_memory *memory, uint64_t offset)
{
	memory->block = block;
	memory->offset = offset;
	memory->size = block->size - offset;

	pthread_mutex_lock(&vk->memory_lock);
	find_address(vk, block);
	d3c_link_append(&block->parts, &memory->link);
	pthread_mutex_unlock(&vk->memory_lock);
}

static uint64_t alignment_of(uint64_t size)
{
	return size < LARGE_ALIGNMENT ? SMALL_ALIGNMENT : LARGE_ALIGNMENT;
}

/* Needs the memory lock. Takes the next gap that fits, going once around. */
static bool fit(struct d3c_vk *vk, struct d3c_vk_block *block,
		struct d3c_vk_memory *memory)
{
	struct d3c_link *head = &block->parts, *at = block->cursor;

	if (memory->size >= block->no_room)
		return false;

	do {
		uint64_t start =
			at == head ? 0 :
				     part_of(at)->offset + part_of(at)->size;
		uint64_t end = at->next == head ? block->size :
						  part_of(at->next)->offset;

		start = round_up(start, alignment_of(memory->size));
		if (range_fits(start, memory->size, end)) {
			memory->block = block;
			memory->offset = start;
			d3c_link_after(at, &memory->link);
			block->cursor = &memory->link;
			if (vk->spare == block)
				vk->spare = NULL;
			return true;
		}
		at = at->next;
	} while (at != block->cursor);

	block->no_room = memory->size;
	return false;
}

static int new_block(struct d3c_vk *vk, uint32_t type, uint64_t size,
		     struct d3c_vk_block **block)
{
	VkMemoryRequirements needs;
	int err = d3c_vk_block_new(vk, size, 0, block, &needs);

	if (!err)
		err = d3c_vk_block_allocate(vk, *block, type, needs.size, NULL);
	if (!err)
		err = d3c_vk_block_map(vk, *block);
	if (err)
		d3c_vk_block_free(vk, *block);
	return err;
}

static int place_in_shared(struct d3c_vk *vk, struct d3c_vk_memory *memory,
			   uint32_t type)
{
	uint64_t size = round_up(2 * memory->size, MIN_BLOCK_SIZE);
	struct d3c_vk_block *block;
	struct d3c_link *link;
	int err;

	pthread_mutex_lock(&vk->memory_lock);
	list_for_each(link, &vk->blocks) {
		if (block_of(link)->type != type)
			continue;
		if (fit(vk, block_of(link), memory))
			break;
		size = max_u64(size, 2 * block_of(link)->size);
	}
	pthread_mutex_unlock(&vk->memory_lock);
	if (memory->block)
		return 0;

	err = new_block(vk, type, min_u64(size, MAX_BLOCK_SIZE), &block);
	if (err)
		return err;

	pthread_mutex_lock(&vk->memory_lock);
	find_address(vk, block);
	d3c_link_append(&vk->blocks, &block->link);
	fit(vk, block, memory);
	pthread_mutex_unlock(&vk->memory_lock);
	return 0;
}

int d3c_vk_place(struct d3c_vk *vk, struct d3c_vk_memory *memory, uint32_t type,
		 uint64_t size)
{
	struct d3c_vk_block *block;
	int err = -ENOMEM;

	memory->size = round_up(size, SMALL_ALIGNMENT);
	if (size <= MAX_BLOCK_SIZE / 2)
		err = place_in_shared(vk, memory, type);
	if (err != -ENOMEM)
		return err;

	/* There may be room for this, though there is none for a whole block. */
	err = new_block(vk, type, memory->size, &block);
	if (!err)
		d3c_vk_block_give(vk, block, memory, 0);
	return err;
}

/* Needs the memory lock. Gives the block that was kept before, to be freed. */
static struct d3c_vk_block *swap_spare(struct d3c_vk *vk,
				       struct d3c_vk_block *block)
{
	struct d3c_vk_block *old = vk->spare;

	vk->spare = block;
	if (old)
		d3c_link_remove(&old->link);
	return old;
}

void d3c_vk_free_spare(struct d3c_vk *vk)
{
	struct d3c_vk_block *block;

	pthread_mutex_lock(&vk->memory_lock);
	block = swap_spare(vk, NULL);
	pthread_mutex_unlock(&vk->memory_lock);
	d3c_vk_block_free(vk, block);
}

void d3c_vk_memory_put(struct d3c_vk *vk, struct d3c_vk_memory *memory)
{
	struct d3c_vk_block *block = memory->block;

	if (!d3c_unref(&memory->refs))
		return;

	pthread_mutex_lock(&vk->memory_lock);
	if (block->cursor == &memory->link)
		block->cursor = memory->link.prev;
	d3c_link_remove(&memory->link);
	block->no_room = UINT64_MAX;

	if (!d3c_link_alone(&block->parts))
		block = NULL;
	else if (block->handle_type || d3c_link_alone(&block->link))
		d3c_link_remove(&block->link);
	else
		block = swap_spare(vk, block);
	pthread_mutex_unlock(&vk->memory_lock);

	d3c_vk_block_free(vk, block);
	free(memory);
}
