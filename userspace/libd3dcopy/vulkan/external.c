// SPDX-License-Identifier: MIT
/* Memory that others have too: pointers, dma-bufs and memfds. */
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "vulkan/external.h"

/* The C library's headers have this only from 2.35, and Linux from 5.14. */
#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23
#endif

/* Nothing maps such memory through Vulkan, so nothing could flush it. */
static uint32_t coherent_type(const struct d3c_vk *vk, uint32_t allowed)
{
	for (uint32_t i = 0; i < vk->memory.memoryTypeCount; i++)
		if (!(vk->memory.memoryTypes[i].propertyFlags &
		      VK_MEMORY_PROPERTY_HOST_COHERENT_BIT))
			allowed &= ~(1U << i);
	return d3c_vk_choose_type(vk, D3C_VK_READBACK, allowed);
}

/*
 * Vulkan has no read-only import, and a driver may pin the pages for writing as
 * late as a submission, whose failure then loses the device.
 */
static bool can_pin(const struct d3c_vk *vk, const struct d3c_memory *memory)
{
	size_t lead = (uintptr_t)memory->cpu % sysconf(_SC_PAGESIZE);

	return !(memory->flags & D3C_MEMORY_READ_ONLY) ||
	       d3c_vk_is_software(vk) ||
	       !madvise((char *)memory->cpu - lead, lead + memory->size,
			MADV_POPULATE_WRITE);
}

/* Imports the pages around a mapping. */
static int import_pages(struct d3c_vk *vk, const struct d3c_memory *memory,
			struct d3c_vk_block **block)
{
	VkMemoryHostPointerPropertiesEXT offer = { D3C_VK_TYPE(
		MEMORY_HOST_POINTER_PROPERTIES_EXT) };
	VkImportMemoryHostPointerInfoEXT import = {
		D3C_VK_TYPE(IMPORT_MEMORY_HOST_POINTER_INFO_EXT),
		.handleType = D3C_VK_HOST_HANDLE,
	};
	VkMemoryRequirements needs;
	uint64_t lead, size;
	int err;

	if (!vk->host_alignment || memory->size > vk->max_allocation ||
	    !can_pin(vk, memory))
		return -EOPNOTSUPP;
	lead = (uintptr_t)memory->cpu % vk->host_alignment;
	import.pHostPointer = (char *)memory->cpu - lead;
	size = round_up(lead + memory->size, vk->host_alignment);

	err = d3c_vk_call(vk, GetMemoryHostPointerPropertiesEXT,
			  D3C_VK_HOST_HANDLE, import.pHostPointer, &offer);
	if (!err)
		err = d3c_vk_block_new(vk, size, D3C_VK_HOST_HANDLE, block,
				       &needs);
	if (err)
		return err;
	if (needs.size > size)
		return -EOPNOTSUPP;
	return d3c_vk_block_allocate(
		vk, *block,
		coherent_type(vk, offer.memoryTypeBits & needs.memoryTypeBits),
		size, &import);
}

static const void *dedicate(const struct d3c_vk *vk,
			    const struct d3c_vk_block *block,
			    VkMemoryDedicatedAllocateInfo *info)
{
	*info = (VkMemoryDedicatedAllocateInfo){
		D3C_VK_TYPE(MEMORY_DEDICATED_ALLOCATE_INFO),
		.buffer = block->buffer,
	};
	return vk->dmabuf & VK_EXTERNAL_MEMORY_FEATURE_DEDICATED_ONLY_BIT ?
		       info :
		       NULL;
}

static int import_dmabuf(struct d3c_vk *vk, const struct d3c_memory *memory,
			 struct d3c_vk_block **block)
{
	VkMemoryFdPropertiesKHR offer = { D3C_VK_TYPE(
		MEMORY_FD_PROPERTIES_KHR) };
	VkImportMemoryFdInfoKHR import = {
		D3C_VK_TYPE(IMPORT_MEMORY_FD_INFO_KHR),
		.handleType = D3C_VK_DMABUF_HANDLE,
	};
	VkMemoryDedicatedAllocateInfo dedicated;
	VkMemoryRequirements needs;
	uint32_t allowed, type;
	int err;

	if (!(memory->flags & D3C_MEMORY_DMABUF) ||
	    !(vk->dmabuf & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT))
		return -EOPNOTSUPP;
	err = d3c_vk_call(vk, GetMemoryFdPropertiesKHR, D3C_VK_DMABUF_HANDLE,
			  memory->fd, &offer);
	if (!err)
		err = d3c_vk_block_new(vk, memory->size, D3C_VK_DMABUF_HANDLE,
				       block, &needs);
	if (err)
		return err;
	if (needs.size > round_up(memory->size, sysconf(_SC_PAGESIZE)))
		return -EOPNOTSUPP;

	allowed = offer.memoryTypeBits & needs.memoryTypeBits;
	type = coherent_type(vk, allowed);
	if (type == D3C_VK_NO_TYPE)
		type = d3c_vk_choose_type(vk, D3C_VK_DEFAULT, allowed);

	import.pNext = dedicate(vk, *block, &dedicated);
	import.fd = fcntl(memory->fd, F_DUPFD_CLOEXEC, 0);
	if (import.fd < 0)
		return d3c_errno();
	err = d3c_vk_block_allocate(vk, *block, type, needs.size, &import);
	/* An allocation that succeeds takes the descriptor. */
	if (!(*block)->memory)
		close(import.fd);
	return err;
}

/* Without the dma-buf extension, or for a memfd: imports a mapping of the file. */
static int import_mapping(struct d3c_vk *vk, const struct d3c_memory *memory,
			  struct d3c_vk_block **block)
{
	struct d3c_memory file = { memory->size, .fd = -1 };
	int err;

	if (!vk->host_alignment)
		return -EOPNOTSUPP;
	/* A file that we only promise not to write can still be pinned. */
	if (d3c_memory_file_map(&file, memory->fd, 0)) {
		file.flags = memory->flags;
		/* From mmap(), -ENODEV would be about the file, not the adapter. */
		if (d3c_memory_file_map(&file, memory->fd, 0))
			return -EOPNOTSUPP;
	}

	err = import_pages(vk, &file, block);
	if (err) {
		d3c_vk_block_free(vk, *block);
		*block = NULL;
		munmap(file.cpu, file.size);
		return err;
	}
	(*block)->file = file;
	return 0;
}

/* A batch may outlive @memory, so the block keeps a descriptor of its own. */
static int keep_file(struct d3c_vk_block *block,
		     const struct d3c_memory *memory)
{
	struct stat status;

	if (fstat(memory->fd, &status))
		return d3c_errno();
	block->file_device = status.st_dev;
	block->file_inode = status.st_ino;
	block->file.size = memory->size;
	block->file.flags = memory->flags;
	if (!(memory->flags & D3C_MEMORY_DMABUF))
		return 0;

	block->file.fd = fcntl(memory->fd, F_DUPFD_CLOEXEC, 0);
	return block->file.fd < 0 ? d3c_errno() : 0;
}

static int import_file(struct d3c_vk *vk, const struct d3c_memory *memory,
		       struct d3c_vk_block **block)
{
	int err = import_dmabuf(vk, memory, block);

	if (err && err != -ENODEV && vk->host_alignment) {
		d3c_vk_block_free(vk, *block);
		*block = NULL;
		err = import_mapping(vk, memory, block);
	}
	return err ?: keep_file(*block, memory);
}

static int finish(struct d3c_vk *vk, struct d3c_vk_block *block,
		  struct d3c_vk_memory *part, uint64_t offset, int err)
{
	if (err)
		d3c_vk_block_free(vk, block);
	else
		d3c_vk_block_give(vk, block, part, offset);
	return err;
}

int d3c_vk_import(struct d3c_vk *vk, const struct d3c_memory *memory,
		  struct d3c_vk_memory *part)
{
	struct d3c_vk_block *block = NULL;
	uint64_t lead = 0;
	int err;

	if (memory->flags & D3C_MEMORY_POINTER) {
		err = import_pages(vk, memory, &block);
		if (!err) {
			lead = (uintptr_t)memory->cpu % vk->host_alignment;
			block->address = (uintptr_t)memory->cpu - lead;
		}
	} else {
		err = import_file(vk, memory, &block);
	}
	return finish(vk, block, part, lead, err);
}

/* It is system memory, since other adapters and the CPU must reach it too. */
static int export_dmabuf(struct d3c_vk *vk, struct d3c_memory *memory,
			 struct d3c_vk_block **block)
{
	VkExportMemoryAllocateInfo export = {
		D3C_VK_TYPE(EXPORT_MEMORY_ALLOCATE_INFO),
		.handleTypes = D3C_VK_DMABUF_HANDLE,
	};
	VkMemoryGetFdInfoKHR get = {
		D3C_VK_TYPE(MEMORY_GET_FD_INFO_KHR),
		.handleType = D3C_VK_DMABUF_HANDLE,
	};
	VkMemoryDedicatedAllocateInfo dedicated;
	VkMemoryRequirements needs;
	int fd, err;

	if (!(vk->dmabuf & VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT))
		return -EOPNOTSUPP;
	err = d3c_vk_block_new(vk,
			       round_up(memory->size, sysconf(_SC_PAGESIZE)),
			       D3C_VK_DMABUF_HANDLE, block, &needs);
	if (err)
		return err;

	export.pNext = dedicate(vk, *block, &dedicated);
	err = d3c_vk_block_allocate(vk, *block,
				    coherent_type(vk, needs.memoryTypeBits),
				    needs.size, &export);
	if (!err)
		err = d3c_vk_block_map(vk, *block);
	if (err)
		return err;
	memset((*block)->cpu, 0, needs.size);

	get.memory = (*block)->memory;
	err = d3c_vk_call(vk, GetMemoryFdKHR, &get, &fd);
	if (err)
		return err;
	fcntl(fd, F_SETFD, FD_CLOEXEC);
	memory->fd = fd;
	memory->flags |= D3C_MEMORY_DMABUF;
	return keep_file(*block, memory);
}

static void forget_file(struct d3c_memory *memory)
{
	if (memory->fd >= 0)
		close(memory->fd);
	memory->fd = -1;
	memory->flags &= ~D3C_MEMORY_DMABUF;
}

static int adopt_file(struct d3c_vk *vk, struct d3c_memory *memory,
		      struct d3c_vk_memory *part, bool dmabuf)
{
	int fd = dmabuf ? d3c_dmabuf_create(memory->size) :
			  d3c_memfd_create(memory->size);

	forget_file(memory);
	if (fd < 0)
		return fd == -ENODEV ? -EOPNOTSUPP : fd;
	memory->fd = fd;
	memory->flags |= dmabuf ? D3C_MEMORY_DMABUF : 0;
	return d3c_vk_import(vk, memory, part);
}

int d3c_vk_share(struct d3c_vk *vk, struct d3c_memory *memory,
		 struct d3c_vk_memory *part)
{
	struct d3c_vk_block *block = NULL;
	int err = export_dmabuf(vk, memory, &block);

	err = finish(vk, block, part, 0, err);
	if (err && err != -ENODEV)
		err = adopt_file(vk, memory, part, true);
	/* Only an adapter that can import pointers will open a memfd. */
	if (err && err != -ENODEV && vk->host_alignment)
		err = adopt_file(vk, memory, part, false);
	if (err)
		forget_file(memory);
	return err;
}
