/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_BLOCK_H
#define D3C_VULKAN_BLOCK_H

#include <sys/types.h>

#include "vulkan/device.h"

/**
 * struct d3c_vk_block - One allocation of the driver's, with a buffer over it
 * @link: In the backend's blocks or files; else alone.
 * @memory: The allocation.
 * @buffer: The buffer.
 * @size: Their size.
 * @type: Its memory type.
 * @handle_type: How it is imported or exported; 0 if it is neither.
 * @cpu: The driver's mapping of it, or NULL.
 * @stale: The CPU's view of it needs flushing and invalidating.
 * @address: Tells which bytes may be the same: the CPU's address where there is
 *	one, and otherwise a number that all imports of one file share.
 * @file: The file behind it, with a descriptor and a mapping of its own.
 * @file_device: That file's device.
 * @file_inode: Its inode.
 * @parts: Each &struct d3c_vk_memory in it, lowest first.
 * @cursor: The part after which the search for room starts, or @parts.
 * @no_room: The least size that is known not to fit.
 */
struct d3c_vk_block {
	struct d3c_link link;
	VkDeviceMemory memory;
	VkBuffer buffer;
	uint64_t size;
	uint32_t type;
	VkExternalMemoryHandleTypeFlagBits handle_type;
	void *cpu;
	bool stale;
	uint64_t address;

	struct d3c_memory file;
	dev_t file_device;
	ino_t file_inode;

	struct d3c_link parts;
	struct d3c_link *cursor;
	uint64_t no_room;
};

/**
 * struct d3c_vk_memory - The part of a block that one &struct d3c_memory has
 * @refs: That one's, and one for each batch that uses it. A removed device drops
 *	its heaps while the GPU may still be copying.
 * @link: In its block's parts.
 * @block: Its block.
 * @offset: Where it starts in the block.
 * @size: Bytes that it takes there.
 * @flags: Bits of &enum d3c_memory_flags.
 * @zeroed: The point on the zeroer's timeline from which it may be used.
 */
struct d3c_vk_memory {
	atomic_uint refs;
	struct d3c_link link;
	struct d3c_vk_block *block;
	uint64_t offset;
	uint64_t size;
	uint32_t flags;
	uint64_t zeroed;
};

/* To the exporter, a device that goes through a mapping is the CPU. */
static inline bool d3c_vk_is_mapped_dmabuf(const struct d3c_vk_memory *memory)
{
	return memory->flags & D3C_MEMORY_DMABUF &&
	       memory->block->handle_type == D3C_VK_HOST_HANDLE;
}

/* Makes a buffer that is not bound yet. */
int d3c_vk_buffer_create(struct d3c_vk *vk, uint64_t size,
			 VkExternalMemoryHandleTypeFlags handle_type,
			 VkBuffer *buffer, struct VkMemoryRequirements *needs);

/* A block is made in two steps, and can be freed after either. */
int d3c_vk_block_new(struct d3c_vk *vk, uint64_t size,
		     VkExternalMemoryHandleTypeFlagBits handle_type,
		     struct d3c_vk_block **out, VkMemoryRequirements *needs);
/* @chain extends VkMemoryAllocateInfo. */
int d3c_vk_block_allocate(struct d3c_vk *vk, struct d3c_vk_block *block,
			  uint32_t type, uint64_t size, const void *chain);
int d3c_vk_block_map(struct d3c_vk *vk, struct d3c_vk_block *block);
void d3c_vk_block_free(struct d3c_vk *vk, struct d3c_vk_block *block);

/* Gives all of a new block, from @offset, to @memory. */
void d3c_vk_block_give(struct d3c_vk *vk, struct d3c_vk_block *block,
		       struct d3c_vk_memory *memory, uint64_t offset);

/* Finds room for @size bytes of a type, in a shared block if it is small. */
int d3c_vk_place(struct d3c_vk *vk, struct d3c_vk_memory *memory, uint32_t type,
		 uint64_t size);
void d3c_vk_memory_put(struct d3c_vk *vk, struct d3c_vk_memory *memory);
void d3c_vk_free_spare(struct d3c_vk *vk);

#endif /* D3C_VULKAN_BLOCK_H */
