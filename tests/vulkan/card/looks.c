// SPDX-License-Identifier: MIT
/* What the card says of itself. */
#include "state.h"

#define LOCAL VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT
#define VISIBLE VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT
#define COHERENT VK_MEMORY_PROPERTY_HOST_COHERENT_BIT
#define CACHED VK_MEMORY_PROPERTY_HOST_CACHED_BIT

const VkPhysicalDeviceMemoryProperties card_memory = {
	.memoryTypeCount = TYPES,
	.memoryTypes = {
		[TYPE_LOCAL] = { LOCAL, 0 },
		[TYPE_UNCACHED] = { VISIBLE | COHERENT, 1 },
		[TYPE_STALE] = { VISIBLE | CACHED, 1 },
		[TYPE_BAR] = { LOCAL | VISIBLE | COHERENT, 2 },
	},
	.memoryHeapCount = 3,
	.memoryHeaps = {
		{ CARD_LOCAL_BYTES, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT },
		{ 2048ULL << 20, 0 },
		{ 256ULL << 20, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT },
	},
};

/* The last is the one to choose. Before it is a video decoder's, which copies too. */
static const VkQueueFamilyProperties families[] = {
	{ VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT, 1, 64, { 1, 1, 1 } },
	{ VK_QUEUE_COMPUTE_BIT, 1, 64, { 1, 1, 1 } },
	{ VK_QUEUE_TRANSFER_BIT | 0x20, 1, 64, { 0, 0, 0 } },
	{ VK_QUEUE_TRANSFER_BIT, 1, 64, { 16, 16, 8 } },
};

static void disguise(VkPhysicalDeviceProperties *properties)
{
	strcpy(properties->deviceName, CARD_NAME);
	properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
	properties->limits.maxMemoryAllocationCount = CARD_MAX_ALLOCATIONS;
	properties->limits.nonCoherentAtomSize = ATOM;
	if (dropped("version"))
		properties->apiVersion = VK_API_VERSION_1_1;
}

void card_GetPhysicalDeviceProperties(VkPhysicalDevice physical,
				      VkPhysicalDeviceProperties *properties)
{
	below.GetPhysicalDeviceProperties(physical, properties);
	disguise(properties);
}

void card_GetPhysicalDeviceProperties2(VkPhysicalDevice physical,
				       VkPhysicalDeviceProperties2 *all)
{
	below.GetPhysicalDeviceProperties2(physical, all);
	disguise(&all->properties);
	for (struct VkBaseOutStructure *at = all->pNext; at; at = at->pNext)
		if (at->sType ==
		    VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_PROPERTIES_KHR)
			((VkPhysicalDeviceMaintenance4PropertiesKHR *)at)
				->maxBufferSize = CARD_LOCAL_BYTES;
}

void card_GetPhysicalDeviceMemoryProperties(
	VkPhysicalDevice physical, VkPhysicalDeviceMemoryProperties *memory)
{
	*memory = card_memory;
}

void card_GetPhysicalDeviceMemoryProperties2(
	VkPhysicalDevice physical, VkPhysicalDeviceMemoryProperties2 *all)
{
	VkPhysicalDeviceMemoryBudgetPropertiesEXT *budget = all->pNext;

	all->memoryProperties = card_memory;
	for (uint32_t i = 0; budget && i < card_memory.memoryHeapCount; i++)
		budget->heapBudget[i] = card_memory.memoryHeaps[i].size;
}

void card_GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice physical,
						 uint32_t *count,
						 VkQueueFamilyProperties *out)
{
	uint32_t have = ARRAY_SIZE(families) - dropped("transfer-family");

	if (!out || *count > have)
		*count = have;
	if (out)
		memcpy(out, families, *count * sizeof(*out));
}

void card_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index,
			 VkQueue *queue)
{
	below.GetDeviceQueue(device, 0, index, queue);
}

VkResult card_CreateCommandPool(VkDevice device,
				const VkCommandPoolCreateInfo *info,
				const VkAllocationCallbacks *allocator,
				VkCommandPool *pool)
{
	VkCommandPoolCreateInfo real = *info;

	real.queueFamilyIndex = 0;
	return doomed() ?
		       VK_ERROR_OUT_OF_DEVICE_MEMORY :
		       below.CreateCommandPool(device, &real, allocator, pool);
}

void card_GetBufferMemoryRequirements(VkDevice device, VkBuffer buffer,
				      VkMemoryRequirements *needs)
{
	below.GetBufferMemoryRequirements(device, buffer, needs);
	needs->memoryTypeBits = (1U << TYPES) - 1;
}

void card_GetImageMemoryRequirements(VkDevice device, VkImage image,
				     VkMemoryRequirements *needs)
{
	below.GetImageMemoryRequirements(device, image, needs);
	needs->memoryTypeBits = (1U << TYPES) - 1;
	needs->alignment = 4096;
}

VkResult card_GetMemoryHostPointerPropertiesEXT(
	VkDevice device, VkExternalMemoryHandleTypeFlagBits type,
	const void *pointer, VkMemoryHostPointerPropertiesEXT *offer)
{
	offer->memoryTypeBits = 1U << TYPE_UNCACHED | 1U << TYPE_STALE;
	return VK_SUCCESS;
}

VkResult card_GetMemoryFdPropertiesKHR(VkDevice device,
				       VkExternalMemoryHandleTypeFlagBits type,
				       int fd, VkMemoryFdPropertiesKHR *offer)
{
	VkResult result =
		below.GetMemoryFdPropertiesKHR(device, type, fd, offer);

	offer->memoryTypeBits = 1U << TYPE_UNCACHED | 1U << TYPE_STALE;
	return result;
}
