// SPDX-License-Identifier: MIT
/* Memory that starts dirty, runs out, and is stale until it is invalidated. */
#include <sys/mman.h>

#include "state.h"
#include "must.h"

#define JUNK 0xcd
#define HOST_IMPORT VK_STRUCTURE_TYPE_IMPORT_MEMORY_HOST_POINTER_INFO_EXT

/* These count for the process, as if its devices shared one card. */
static uint64_t heap_usage[VK_MAX_MEMORY_HEAPS];

static uint32_t heap_of(enum memory_type type)
{
	return card_memory.memoryTypes[type].heapIndex;
}

static bool is_import(const VkBaseInStructure *chain)
{
	return chain &&
	       (chain->sType == VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR ||
		chain->sType == HOST_IMPORT);
}

static uint8_t *new_junk(size_t size)
{
	uint8_t *bytes = aligned_alloc(4096, size + -size % 4096);

	must(bytes);
	return memset(bytes, JUNK, size);
}

VkResult card_AllocateMemory(VkDevice device, const VkMemoryAllocateInfo *info,
			     const VkAllocationCallbacks *allocator,
			     VkDeviceMemory *memory)
{
	uint32_t heap = heap_of(info->memoryTypeIndex);
	VkResult result = VK_ERROR_OUT_OF_DEVICE_MEMORY;
	const VkImportMemoryHostPointerInfoEXT *import = info->pNext;
	VkMemoryAllocateInfo real = *info;
	struct record *record;

	real.memoryTypeIndex = 0;
	pthread_mutex_lock(&lock);
	if (!doomed() &&
	    info->allocationSize <=
		    card_memory.memoryHeaps[heap].size - heap_usage[heap])
		result = below.AllocateMemory(device, &real, allocator, memory);
	if (result) {
		pthread_mutex_unlock(&lock);
		return result;
	}

	record = record_of(*memory);
	record->type = info->memoryTypeIndex;
	record->size = info->allocationSize;
	if (import && import->sType == HOST_IMPORT) {
		card.page_imports++;
		/* This fails for a dma-buf's mapping, whose pages cannot be checked. */
		if (!madvise(import->pHostPointer, record->size,
			     MADV_POPULATE_READ))
			record->pages = import->pHostPointer;
	}
	heap_usage[heap] += record->size;
	card.allocations++;
	pthread_mutex_unlock(&lock);

	if (is_import(info->pNext)) {
		if (record->type != TYPE_UNCACHED)
			complain("imported memory would need flushing");
		return VK_SUCCESS;
	}
	must(!below.MapMemory(device, *memory, 0, VK_WHOLE_SIZE, 0,
			      (void **)&record->bytes));
	memset(record->bytes, JUNK, record->size);
	if (record->type == TYPE_STALE) {
		record->cache = new_junk(record->size);
		record->loaded = new_junk(record->size);
	}
	return VK_SUCCESS;
}

void card_FreeMemory(VkDevice device, VkDeviceMemory memory,
		     const VkAllocationCallbacks *allocator)
{
	struct record *record;

	pthread_mutex_lock(&lock);
	record = record_of(memory);
	check_unused(record);
	heap_usage[heap_of(record->type)] -= record->size;
	card.allocations--;
	forget(memory);
	pthread_mutex_unlock(&lock);
	below.FreeMemory(device, memory, allocator);
}

VkResult card_MapMemory(VkDevice device, VkDeviceMemory memory,
			VkDeviceSize offset, VkDeviceSize size,
			VkMemoryMapFlags flags, void **data)
{
	const struct record *record;

	if (doomed())
		return VK_ERROR_MEMORY_MAP_FAILED;
	pthread_mutex_lock(&lock);
	record = record_of(memory);
	if (record->type == TYPE_LOCAL)
		complain("device memory is mapped");
	*data = (record->cache ?: record->bytes) + offset;
	pthread_mutex_unlock(&lock);
	return VK_SUCCESS;
}

/* As a cache does, this writes back only the lines that the CPU has changed. */
static void write_back(const struct record *record, uint64_t at)
{
	if (!memcmp(record->cache + at, record->loaded + at, ATOM))
		return;
	memcpy(record->loaded + at, record->cache + at, ATOM);
	memcpy(record->bytes + at, record->loaded + at, ATOM);
}

/* What the CPU has written there since the last flush is lost. */
static void load(const struct record *record, uint64_t at)
{
	memcpy(record->loaded + at, record->bytes + at, ATOM);
	memcpy(record->cache + at, record->loaded + at, ATOM);
}

static VkResult each_line(const VkMappedMemoryRange *range, uint32_t count,
			  void (*act)(const struct record *record, uint64_t at))
{
	pthread_mutex_lock(&lock);
	for (; count--; range++) {
		const struct record *record = record_of(range->memory);

		if (range->offset % ATOM || range->size % ATOM ||
		    range->offset + range->size > record->size)
			complain("a range is not whole atoms of its memory");
		for (uint64_t at = 0; record->cache && at < range->size;
		     at += ATOM)
			act(record, range->offset + at);
	}
	pthread_mutex_unlock(&lock);
	return VK_SUCCESS;
}

VkResult card_FlushMappedMemoryRanges(VkDevice device, uint32_t count,
				      const VkMappedMemoryRange *ranges)
{
	return each_line(ranges, dropped("flush") ? 0 : count, write_back);
}

VkResult card_InvalidateMappedMemoryRanges(VkDevice device, uint32_t count,
					   const VkMappedMemoryRange *ranges)
{
	return each_line(ranges, dropped("invalidate") ? 0 : count, load);
}

VkResult card_CreateBuffer(VkDevice device, const VkBufferCreateInfo *info,
			   const VkAllocationCallbacks *allocator,
			   VkBuffer *buffer)
{
	return doomed() ? VK_ERROR_OUT_OF_DEVICE_MEMORY :
			  below.CreateBuffer(device, info, allocator, buffer);
}

VkResult card_CreateImage(VkDevice device, const VkImageCreateInfo *info,
			  const VkAllocationCallbacks *allocator,
			  VkImage *image)
{
	const VkImageSubresource first = { VK_IMAGE_ASPECT_COLOR_BIT, 0, 0 };
	VkResult result =
		doomed() ? VK_ERROR_OUT_OF_DEVICE_MEMORY :
			   below.CreateImage(device, info, allocator, image);
	VkSubresourceLayout layout;

	if (result)
		return result;
	if (info->initialLayout != VK_IMAGE_LAYOUT_PREINITIALIZED)
		complain("an image's first transition may discard bytes");

	below.GetImageSubresourceLayout(device, *image, &first, &layout);
	pthread_mutex_lock(&lock);
	record_of(*image)->pitch = layout.rowPitch;
	record_of(*image)->texel = info->format == VK_FORMAT_R8_UINT ? 1 : 4;
	pthread_mutex_unlock(&lock);
	return VK_SUCCESS;
}

static void bind(uint64_t handle, VkDeviceMemory memory, uint64_t offset)
{
	pthread_mutex_lock(&lock);
	record_of(handle)->memory = record_of(memory);
	record_of(handle)->offset = offset;
	pthread_mutex_unlock(&lock);
}

VkResult card_BindBufferMemory(VkDevice device, VkBuffer buffer,
			       VkDeviceMemory memory, VkDeviceSize offset)
{
	bind((uint64_t)buffer, memory, offset);
	return doomed() ?
		       VK_ERROR_OUT_OF_DEVICE_MEMORY :
		       below.BindBufferMemory(device, buffer, memory, offset);
}

VkResult card_BindImageMemory(VkDevice device, VkImage image,
			      VkDeviceMemory memory, VkDeviceSize offset)
{
	bind((uint64_t)image, memory, offset);
	return doomed() ? VK_ERROR_OUT_OF_DEVICE_MEMORY :
			  below.BindImageMemory(device, image, memory, offset);
}

static void unbind(uint64_t handle)
{
	pthread_mutex_lock(&lock);
	forget(handle);
	pthread_mutex_unlock(&lock);
}

void card_DestroyBuffer(VkDevice device, VkBuffer buffer,
			const VkAllocationCallbacks *allocator)
{
	unbind((uint64_t)buffer);
	below.DestroyBuffer(device, buffer, allocator);
}

void card_DestroyImage(VkDevice device, VkImage image,
		       const VkAllocationCallbacks *allocator)
{
	unbind((uint64_t)image);
	below.DestroyImage(device, image, allocator);
}
