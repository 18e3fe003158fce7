// SPDX-License-Identifier: MIT
/* The layer's place in the loader's chain. */
#include "state.h"

static PFN_vkGetInstanceProcAddr next_for_instance;
static PFN_vkGetDeviceProcAddr next_for_device;

/* Both kinds of create info start alike, and each layer takes one link off. */
static void *find_link(const void *chain, VkStructureType type)
{
	const VkLayerInstanceCreateInfo *at = chain;

	while (at->sType != type || at->function != VK_LAYER_LINK_INFO)
		at = at->pNext;
	return (void *)at;
}

static VkResult create_instance(const VkInstanceCreateInfo *info,
				const VkAllocationCallbacks *allocator,
				VkInstance *instance)
{
	VkLayerInstanceCreateInfo *link = find_link(
		info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
	PFN_vkGetInstanceProcAddr next =
		link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
	VkResult result;

	link->u.pLayerInfo = link->u.pLayerInfo->pNext;
	result = ((PFN_vkCreateInstance)next(NULL, "vkCreateInstance"))(
		info, allocator, instance);
	if (result)
		return result;

	next_for_instance = next;
#define INSTANCE(name) below.name = (PFN_vk##name)next(*instance, "vk" #name)
#define DEVICE(...)
#include "hooks.def"
	return VK_SUCCESS;
}

VkResult card_CreateDevice(VkPhysicalDevice physical,
			   const VkDeviceCreateInfo *info,
			   const VkAllocationCallbacks *allocator,
			   VkDevice *device)
{
	VkLayerDeviceCreateInfo *link = find_link(
		info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
	PFN_vkGetDeviceProcAddr next =
		link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
	VkDeviceQueueCreateInfo queue = *info->pQueueCreateInfos;
	VkDeviceCreateInfo real = *info;
	VkResult result;

	if (doomed() || dropped("device"))
		return VK_ERROR_OUT_OF_DEVICE_MEMORY;
	link->u.pLayerInfo = link->u.pLayerInfo->pNext;
	queue.queueFamilyIndex = 0;
	real.queueCreateInfoCount = 1;
	real.pQueueCreateInfos = &queue;
	result = below.CreateDevice(physical, &real, allocator, device);
	if (result)
		return result;

	pthread_mutex_lock(&lock);
	next_for_device = next;
#define INSTANCE(...)
#define DEVICE(name) below.name = (PFN_vk##name)next(*device, "vk" #name)
	DEVICE(GetImageSubresourceLayout);
#include "hooks.def"
	pthread_mutex_unlock(&lock);
	return VK_SUCCESS;
}

static PFN_vkVoidFunction find_hook(const char *wanted)
{
	void *hook = NULL;

#define INSTANCE(name) (hook = strcmp(wanted, "vk" #name) ? hook : card_##name)
#define DEVICE(name) INSTANCE(name)
#include "hooks.def"
	return hook;
}

static PFN_vkVoidFunction find_for_device(VkDevice device, const char *name)
{
	PFN_vkVoidFunction next = next_for_device(device, name);

	if (!strcmp(name, "vkGetDeviceProcAddr"))
		return (PFN_vkVoidFunction)find_for_device;
	return next ? find_hook(name) ?: next : NULL;
}

static PFN_vkVoidFunction find_for_instance(VkInstance instance,
					    const char *name)
{
	if (!strcmp(name, "vkGetInstanceProcAddr"))
		return (PFN_vkVoidFunction)find_for_instance;
	if (!strcmp(name, "vkCreateInstance"))
		return (PFN_vkVoidFunction)create_instance;
	return find_hook(name)	?:
		       instance ? next_for_instance(instance, name) :
				  NULL;
}

EXPORT VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *interface)
{
	interface->loaderLayerInterfaceVersion = 2;
	interface->pfnGetInstanceProcAddr = find_for_instance;
	interface->pfnGetDeviceProcAddr = find_for_device;
	interface->pfnGetPhysicalDeviceProcAddr = NULL;
	return VK_SUCCESS;
}
