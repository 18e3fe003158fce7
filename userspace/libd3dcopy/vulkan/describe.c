// SPDX-License-Identifier: MIT
/* What a physical device can do, and which queue family and memory to use. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "base/text.h"
#include "vulkan/device.h"

#define LOCAL VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT
#define VISIBLE VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT
#define COHERENT VK_MEMORY_PROPERTY_HOST_COHERENT_BIT
#define CACHED VK_MEMORY_PROPERTY_HOST_CACHED_BIT
/* Every other property marks memory for a special use. */
#define ORDINARY (LOCAL | VISIBLE | COHERENT | CACHED)

#define MAX_FAMILIES 32
#define MAX_TIME_DOMAINS 16

const char *const d3c_vk_extension_names[D3C_VK_EXTENSIONS] = {
	[D3C_VK_MEMORY_HOST] = "VK_EXT_external_memory_host",
	[D3C_VK_MEMORY_FD] = "VK_KHR_external_memory_fd",
	[D3C_VK_MEMORY_DMABUF] = "VK_EXT_external_memory_dma_buf",
	[D3C_VK_FAMILY_FOREIGN] = "VK_EXT_queue_family_foreign",
	[D3C_VK_SEMAPHORE_FD] = "VK_KHR_external_semaphore_fd",
	[D3C_VK_MEMORY_BUDGET] = "VK_EXT_memory_budget",
	[D3C_VK_CALIBRATION] = "VK_EXT_calibrated_timestamps",
	[D3C_VK_MAINTENANCE4] = "VK_KHR_maintenance4",
	/* A device that has this one must have it enabled. */
	[D3C_VK_PORTABILITY] = "VK_KHR_portability_subset",
};

/* For each purpose, from the best kind of memory to the last that will do. */
static const struct {
	VkMemoryPropertyFlags with, without;
} preferences[D3C_VK_PURPOSES][4] = {
	[D3C_VK_DEFAULT] = {
		{ LOCAL, VISIBLE },
		{ LOCAL, 0 },
		{ 0, LOCAL },
	},
	[D3C_VK_UPLOAD] = {
		{ VISIBLE | COHERENT, LOCAL | CACHED },
		{ VISIBLE | COHERENT, LOCAL },
		{ VISIBLE | COHERENT, 0 },
		{ VISIBLE, 0 },
	},
	[D3C_VK_READBACK] = {
		{ VISIBLE | CACHED | COHERENT, LOCAL },
		{ VISIBLE | CACHED | COHERENT, 0 },
		{ VISIBLE | CACHED, 0 },
		{ VISIBLE, 0 },
	},
	[D3C_VK_GPU_UPLOAD] = {
		{ LOCAL | VISIBLE | COHERENT, 0 },
		{ LOCAL | VISIBLE, 0 },
	},
};

uint32_t d3c_vk_choose_type(const struct d3c_vk *vk,
			    enum d3c_vk_purpose purpose, uint32_t allowed)
{
	for (size_t i = 0; i < ARRAY_SIZE(*preferences); i++) {
		uint32_t with = preferences[purpose][i].with;
		uint32_t judged = with | preferences[purpose][i].without;

		/* Of equals, a driver lists the fastest first. */
		for (uint32_t type = 0;
		     judged && type < vk->memory.memoryTypeCount; type++)
			if (allowed & 1U << type &&
			    (vk->memory.memoryTypes[type].propertyFlags &
			     (judged | ~ORDINARY)) == with)
				return type;
	}
	return D3C_VK_NO_TYPE;
}

static void name_types(struct d3c_vk *vk)
{
	static const char *const purposes[D3C_VK_PURPOSES] = {
		"default", "upload", "readback", "GPU upload"
	};
	size_t at = 0;

	for (int i = 0; i < D3C_VK_PURPOSES; i++) {
		uint32_t type = vk->types[i], flags;

		if (type == D3C_VK_NO_TYPE)
			continue;
		flags = vk->memory.memoryTypes[type].propertyFlags;
		at += snprintf(vk->text.types + at, sizeof(vk->text.types) - at,
			       "%s%s %u (%s%s%s%s)", at ? ", " : "",
			       purposes[i], type,
			       flags & LOCAL ? "local" : "system",
			       flags & VISIBLE ? "" : " unmappable",
			       flags & CACHED ? " cached" : "",
			       flags & COHERENT ? " coherent" : "");
	}
}

int d3c_vk_choose_types(struct d3c_vk *vk, uint32_t allowed)
{
	struct d3dcopy_adapter_info *info = &vk->base.info;
	uint64_t largest = 0;

	for (int i = 0; i < D3C_VK_PURPOSES; i++) {
		vk->types[i] = d3c_vk_choose_type(vk, i, allowed);
		if (vk->types[i] != D3C_VK_NO_TYPE)
			largest = max_u64(largest,
					  d3c_vk_heap_size(vk, vk->types[i]));
		else if (i != D3C_VK_GPU_UPLOAD)
			return -EOPNOTSUPP;
	}
	name_types(vk);

	info->max_heap_size = min_u64(largest, vk->max_allocation);
	info->flags &= ~D3DCOPY_ADAPTER_GPU_UPLOAD;
	if (vk->types[D3C_VK_GPU_UPLOAD] != D3C_VK_NO_TYPE)
		info->flags |= D3DCOPY_ADAPTER_GPU_UPLOAD;
	if (vk->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) {
		info->flags |= D3DCOPY_ADAPTER_LOCAL_MEMORY;
		info->local_memory =
			d3c_vk_heap_size(vk, vk->types[D3C_VK_DEFAULT]);
	}
	return 0;
}

/* Lower is better. A video family may copy too, but that takes its decoder. */
static uint32_t rank_family(const VkQueueFamilyProperties *family)
{
	const VkQueueFlags plain = VK_QUEUE_TRANSFER_BIT |
				   VK_QUEUE_SPARSE_BINDING_BIT |
				   VK_QUEUE_PROTECTED_BIT;

	if (!family->queueCount)
		return UINT32_MAX;
	if (family->queueFlags & VK_QUEUE_GRAPHICS_BIT)
		return 2;
	if (family->queueFlags & VK_QUEUE_COMPUTE_BIT)
		return 1;
	if (family->queueFlags & VK_QUEUE_TRANSFER_BIT &&
	    !(family->queueFlags & ~plain))
		return 0;
	return UINT32_MAX;
}

static int choose_family(struct d3c_vk *vk)
{
	static const char *const names[] = { "transfer", "compute",
					     "graphics" };
	VkQueueFamilyProperties families[MAX_FAMILIES];
	uint32_t count = MAX_FAMILIES, best = UINT32_MAX;

	vk->instance->GetPhysicalDeviceQueueFamilyProperties(vk->physical,
							     &count, families);
	for (uint32_t i = 0; i < count; i++) {
		if (rank_family(&families[i]) >= best)
			continue;
		best = rank_family(&families[i]);
		vk->family = i;
		vk->family_properties = families[i];
		vk->base.info.queue_family = names[best];
	}
	return best == UINT32_MAX ? -EOPNOTSUPP : 0;
}

static int find_extensions(struct d3c_vk *vk)
{
	PFN_vkEnumerateDeviceExtensionProperties list =
		vk->instance->EnumerateDeviceExtensionProperties;
	VkExtensionProperties *all;
	uint32_t count;
	int err = d3c_vk_errno(list(vk->physical, NULL, &count, NULL));

	if (err)
		return err;
	all = calloc(count + 1, sizeof(*all));
	if (!all)
		return -ENOMEM;

	err = d3c_vk_errno(list(vk->physical, NULL, &count, all));
	for (uint32_t i = 0; !err && i < count; i++)
		for (int known = 0; known < D3C_VK_EXTENSIONS; known++)
			vk->has[known] |=
				!strcmp(all[i].extensionName,
					d3c_vk_extension_names[known]);
	free(all);
	return err;
}

static void read_properties(struct d3c_vk *vk)
{
	VkPhysicalDeviceExternalMemoryHostPropertiesEXT host = { D3C_VK_TYPE(
		PHYSICAL_DEVICE_EXTERNAL_MEMORY_HOST_PROPERTIES_EXT) };
	VkPhysicalDeviceVulkan12Properties v12 = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES),
		.pNext = vk->has[D3C_VK_MEMORY_HOST] ? &host : NULL,
	};
	VkPhysicalDeviceVulkan11Properties v11 = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_VULKAN_1_1_PROPERTIES),
		.pNext = &v12,
	};
	VkPhysicalDeviceMaintenance4PropertiesKHR buffers = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_MAINTENANCE_4_PROPERTIES_KHR),
		.pNext = &v11,
		.maxBufferSize = UINT64_MAX,
	};
	VkPhysicalDeviceProperties2 all = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_PROPERTIES_2),
		.pNext = vk->has[D3C_VK_MAINTENANCE4] ? (void *)&buffers : &v11,
	};

	vk->instance->GetPhysicalDeviceProperties2(vk->physical, &all);
	vk->instance->GetPhysicalDeviceMemoryProperties(vk->physical,
							&vk->memory);

	vk->max_allocation =
		min_u64(v11.maxMemoryAllocationSize, buffers.maxBufferSize);
	/* Sizes are rounded up, and must then still be within the limit. */
	vk->max_allocation = min_u64(vk->max_allocation, PTRDIFF_MAX) &
			     -(64 * KIB);
	/* Rounding a pointer by more than a page could leave its mapping. */
	if (host.minImportedHostPointerAlignment <=
	    (uint64_t)sysconf(_SC_PAGESIZE))
		vk->host_alignment = host.minImportedHostPointerAlignment;
	snprintf(vk->text.driver, sizeof(vk->text.driver), "%s %s",
		 v12.driverName, v12.driverInfo);

	if (v11.deviceLUIDValid)
		memcpy(&vk->base.info.luid, v11.deviceLUID, VK_LUID_SIZE);
	else
		vk->base.info.luid =
			(uint64_t)d3c_hash(v11.driverUUID, VK_UUID_SIZE) << 32 |
			d3c_hash(v11.deviceUUID, VK_UUID_SIZE);
}

static VkExternalMemoryFeatureFlags
memory_features(const struct d3c_vk *vk,
		VkExternalMemoryHandleTypeFlagBits type)
{
	const VkPhysicalDeviceExternalBufferInfo info = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO),
		.usage = D3C_VK_BUFFER_USAGE,
		.handleType = type,
	};
	VkExternalBufferProperties answer = { D3C_VK_TYPE(
		EXTERNAL_BUFFER_PROPERTIES) };

	vk->instance->GetPhysicalDeviceExternalBufferProperties(vk->physical,
								&info, &answer);
	return answer.externalMemoryProperties.externalMemoryFeatures;
}

static bool has_sync_files(const struct d3c_vk *vk)
{
	const VkPhysicalDeviceExternalSemaphoreInfo info = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_EXTERNAL_SEMAPHORE_INFO),
		.handleType = D3C_VK_SYNC_HANDLE,
	};
	VkExternalSemaphoreProperties answer = { D3C_VK_TYPE(
		EXTERNAL_SEMAPHORE_PROPERTIES) };

	/* A process cannot make a pending one, so its export would block. */
	if (!vk->has[D3C_VK_SEMAPHORE_FD] || d3c_vk_is_software(vk))
		return false;
	vk->instance->GetPhysicalDeviceExternalSemaphoreProperties(
		vk->physical, &info, &answer);
	return answer.externalSemaphoreFeatures &
		       VK_EXTERNAL_SEMAPHORE_FEATURE_EXPORTABLE_BIT &&
	       answer.externalSemaphoreFeatures &
		       VK_EXTERNAL_SEMAPHORE_FEATURE_IMPORTABLE_BIT;
}

static uint32_t find_sharing(struct d3c_vk *vk)
{
	const uint32_t importable = VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT;
	uint32_t flags = 0;

	if (vk->host_alignment &&
	    !(memory_features(vk, D3C_VK_HOST_HANDLE) & importable))
		vk->host_alignment = 0;
	if (vk->has[D3C_VK_MEMORY_FD] && vk->has[D3C_VK_MEMORY_DMABUF])
		vk->dmabuf = memory_features(vk, D3C_VK_DMABUF_HANDLE);
	vk->sync_files = has_sync_files(vk);

	if (vk->host_alignment)
		flags |= D3DCOPY_ADAPTER_POINTER_IMPORT |
			 D3DCOPY_ADAPTER_SHARED_HEAPS;
	if (vk->host_alignment || vk->dmabuf & importable)
		flags |= D3DCOPY_ADAPTER_DMABUF_IMPORT;
	if (flags && (vk->dmabuf & VK_EXTERNAL_MEMORY_FEATURE_EXPORTABLE_BIT ||
		      d3c_dmabuf_can_create()))
		flags |= D3DCOPY_ADAPTER_DMABUF_EXPORT |
			 D3DCOPY_ADAPTER_SHARED_HEAPS;
	if (vk->sync_files)
		flags |= D3DCOPY_ADAPTER_SYNC_FILE_EXPORT;
	return flags;
}

/* Timestamps are offered only where they can be set against the CPU's clock. */
static uint64_t timestamp_frequency(const struct d3c_vk *vk)
{
	double period = vk->properties.limits.timestampPeriod;
	VkTimeDomainEXT domains[MAX_TIME_DOMAINS];
	uint32_t count = MAX_TIME_DOMAINS, found = 0;

	if (!vk->has[D3C_VK_CALIBRATION] || period <= 0 ||
	    !vk->family_properties.timestampValidBits ||
	    vk->instance->GetPhysicalDeviceCalibrateableTimeDomainsEXT(
		    vk->physical, &count, domains) < 0)
		return 0;

	while (count--)
		found += domains[count] == VK_TIME_DOMAIN_DEVICE_EXT ||
			 domains[count] == VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT;
	return found == 2 ? (uint64_t)((1e9 + period / 2) / period) : 0;
}

int d3c_vk_describe(struct d3c_vk *vk)
{
	struct d3dcopy_adapter_info *info = &vk->base.info;
	int err;

	vk->instance->GetPhysicalDeviceProperties(vk->physical,
						  &vk->properties);
	*info = (struct d3dcopy_adapter_info){
		.engine = D3C_VULKAN,
		.provider = vk->properties.deviceName,
		.node = "",
		.alignment = 1,
		.name = vk->text.name,
		.vendor_id = vk->properties.vendorID,
		.device_id = vk->properties.deviceID,
		.driver = vk->text.driver,
		.queue_family = "",
		.memory_types = vk->text.types,
	};

	/* That version has timeline semaphores and host query reset. */
	if (vk->properties.apiVersion < VK_API_VERSION_1_2)
		return -EOPNOTSUPP;
	err = find_extensions(vk) ?: choose_family(vk);
	if (err)
		return err;

	read_properties(vk);
	info->flags = find_sharing(vk);
	if (!d3c_vk_is_software(vk))
		info->flags |= D3DCOPY_ADAPTER_HARDWARE;
	info->timestamp_frequency = timestamp_frequency(vk);
	return d3c_vk_choose_types(vk, UINT32_MAX);
}
