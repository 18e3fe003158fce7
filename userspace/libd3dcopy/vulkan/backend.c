// SPDX-License-Identifier: MIT
/* Listing the physical devices, and opening one. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "vulkan/image.h"
#include "vulkan/memory.h"
#include "vulkan/queue.h"
#include "vulkan/submit.h"
#include "vulkan/sync.h"

/* Above every address of the CPU's. */
#define FIRST_ADDRESS ((uint64_t)1 << 62)

static void close_device(struct d3c_vk *vk)
{
	/* Mesa 22 still touches a semaphore after the work that awaited it is done. */
	for (uint32_t i = 0; i < vk->handle_count; i++)
		vk->QueueWaitIdle(vk->handles[i]);
	if (vk->zeroer)
		d3c_vk_queue_destroy(&vk->zeroer->base);
	if (vk->signalled >= 0)
		close(vk->signalled);
	d3c_vk_free_spare(vk);
	vk->DestroyDevice(vk->device, NULL);
}

static void destroy(struct d3c_backend *backend)
{
	struct d3c_vk *vk = d3c_vk(backend);

	if (vk->device)
		close_device(vk);
	pthread_mutex_destroy(&vk->memory_lock);
	pthread_mutex_destroy(&vk->submit_lock);
	pthread_mutex_destroy(&vk->queues_lock);
	d3c_vk_instance_put(vk->instance);
	free(vk);
}

static int create_device(struct d3c_vk *vk)
{
	static const float priorities[D3C_VK_MAX_QUEUES] = { 0.5F, 0.5F, 0.5F,
							     0.5F };
	const char *extensions[D3C_VK_EXTENSIONS];
	const VkPhysicalDeviceVulkan12Features features = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_VULKAN_1_2_FEATURES),
		.hostQueryReset = VK_TRUE,
		.timelineSemaphore = VK_TRUE,
	};
	const VkDeviceQueueCreateInfo queues = {
		D3C_VK_TYPE(DEVICE_QUEUE_CREATE_INFO),
		.queueFamilyIndex = vk->family,
		.queueCount = min_u64(vk->family_properties.queueCount,
				      D3C_VK_MAX_QUEUES),
		.pQueuePriorities = priorities,
	};
	VkDeviceCreateInfo info = {
		D3C_VK_TYPE(DEVICE_CREATE_INFO),
		.pNext = &features,
		.queueCreateInfoCount = 1,
		.pQueueCreateInfos = &queues,
		.ppEnabledExtensionNames = extensions,
	};
	VkDevice device;
	int err;

	for (int i = 0; i < D3C_VK_EXTENSIONS; i++)
		if (vk->has[i])
			extensions[info.enabledExtensionCount++] =
				d3c_vk_extension_names[i];
	err = d3c_vk_errno(
		vk->instance->CreateDevice(vk->physical, &info, NULL, &device));
	if (err)
		return err;

	vk->device = device;
#define INSTANCE(...)
#define DEVICE(name)                                                      \
	(vk->name = (PFN_vk##name)vk->instance->GetDeviceProcAddr(device, \
								  "vk" #name))
#include "vulkan/functions.def"

	vk->handle_count = queues.queueCount;
	for (uint32_t i = 0; i < vk->handle_count; i++)
		vk->GetDeviceQueue(device, vk->family, i, &vk->handles[i]);
	return 0;
}

/* Only a device can say which types a buffer may have; all of ours are alike. */
static int confirm_types(struct d3c_vk *vk)
{
	VkMemoryRequirements needs;
	VkBuffer buffer;
	int err = d3c_vk_buffer_create(vk, 1, 0, &buffer, &needs);

	if (err)
		return err;
	vk->DestroyBuffer(vk->device, buffer, NULL);
	return d3c_vk_choose_types(vk, needs.memoryTypeBits);
}

static int get_counter(struct d3c_backend *backend,
		       enum d3dcopy_counter counter, uint64_t *value)
{
	bool hardware = backend->info.flags & D3DCOPY_ADAPTER_HARDWARE;
	struct d3c_vk *vk = d3c_vk(backend);

	*value = 0;
	if (counter == (hardware ? D3DCOPY_COUNTER_HARDWARE_BYTES :
				   D3DCOPY_COUNTER_CPU_BYTES))
		*value = vk->bytes;
	else if (counter == D3DCOPY_COUNTER_SUBMITS)
		*value = vk->submits;
	else if (counter == D3DCOPY_COUNTER_DESCRIPTORS && hardware)
		*value = vk->regions;
	return 0;
}

static int read_clock(struct d3c_backend *backend, uint64_t *ticks,
		      uint64_t *monotonic_ns)
{
	const VkCalibratedTimestampInfoEXT clocks[] = {
		{ D3C_VK_TYPE(CALIBRATED_TIMESTAMP_INFO_EXT),
		  .timeDomain = VK_TIME_DOMAIN_DEVICE_EXT },
		{ D3C_VK_TYPE(CALIBRATED_TIMESTAMP_INFO_EXT),
		  .timeDomain = VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT },
	};
	uint64_t values[ARRAY_SIZE(clocks)] = { 0 }, deviation;
	int err = d3c_vk_call(d3c_vk(backend), GetCalibratedTimestampsEXT,
			      ARRAY_SIZE(clocks), clocks, values, &deviation);

	*ticks = values[0];
	*monotonic_ns = values[1];
	return err;
}

static uint64_t local_budget(struct d3c_backend *backend)
{
	VkPhysicalDeviceMemoryBudgetPropertiesEXT budget = { D3C_VK_TYPE(
		PHYSICAL_DEVICE_MEMORY_BUDGET_PROPERTIES_EXT) };
	VkPhysicalDeviceMemoryProperties2 all = {
		D3C_VK_TYPE(PHYSICAL_DEVICE_MEMORY_PROPERTIES_2),
		.pNext = &budget,
	};
	struct d3c_vk *vk = d3c_vk(backend);
	uint32_t type = vk->types[D3C_VK_DEFAULT];

	if (!vk->has[D3C_VK_MEMORY_BUDGET])
		return backend->info.local_memory;
	vk->instance->GetPhysicalDeviceMemoryProperties2(vk->physical, &all);
	return budget.heapBudget[vk->memory.memoryTypes[type].heapIndex];
}

static int open_device(struct d3c_backend *backend)
{
	struct d3c_vk *vk = d3c_vk(backend);
	struct d3c_backend_queue *zeroer;
	int err = create_device(vk) ?: confirm_types(vk);

	if (!err)
		err = d3c_vk_queue_create(backend, &zeroer);
	if (err)
		return err;
	vk->zeroer = d3c_vk_queue(zeroer);
	d3c_vk_probe_images(vk);

	if (vk->sync_files)
		err = d3c_vk_make_signalled(vk);
	vk->sync_files = vk->signalled >= 0;
	if (vk->sync_files) {
		vk->ops.submit_sync_file = d3c_vk_submit_sync_file;
		vk->ops.export_sync_file = d3c_vk_export_sync_file;
	} else {
		backend->info.flags &= ~D3DCOPY_ADAPTER_SYNC_FILE_EXPORT;
	}
	return err;
}

static const struct d3c_backend_ops common_ops = {
	.open = open_device,
	.destroy = destroy,
	.get_counter = get_counter,
	.read_clock = read_clock,
	.local_budget = local_budget,
	.memory_create = d3c_vk_memory_create,
	.memory_import = d3c_vk_memory_import,
	.memory_map = d3c_vk_memory_map,
	.memory_destroy = d3c_vk_memory_destroy,
	.queue_create = d3c_vk_queue_create,
	.queue_destroy = d3c_vk_queue_destroy,
	.submit = d3c_vk_submit,
	.wait = d3c_vk_wait,
	.completed = d3c_vk_completed,
};

static struct d3c_backend *new_backend(struct d3c_vk_instance *instance,
				       VkPhysicalDevice physical)
{
	struct d3c_vk *vk = calloc(1, sizeof(*vk));

	if (!vk)
		return NULL;
	d3c_ref(&instance->refs);
	vk->instance = instance;
	vk->physical = physical;
	vk->ops = common_ops;
	vk->base.ops = &vk->ops;
	vk->signalled = -1;
	vk->next_address = FIRST_ADDRESS;
	pthread_mutex_init(&vk->queues_lock, NULL);
	pthread_mutex_init(&vk->submit_lock, NULL);
	pthread_mutex_init(&vk->memory_lock, NULL);
	d3c_link_init(&vk->queues);
	d3c_link_init(&vk->blocks);
	d3c_link_init(&vk->files);
	vk->base.info.error = d3c_vk_describe(vk);
	return &vk->base;
}

static int rank(struct d3c_backend *backend)
{
	if (backend->info.error)
		return 4;

	switch (d3c_vk(backend)->properties.deviceType) {
	case VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU:
		return 0;
	case VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU:
		return 1;
	case VK_PHYSICAL_DEVICE_TYPE_CPU:
		return 3;
	default:
		return 2;
	}
}

static void identify(struct d3c_backend **backends, int index)
{
	struct d3c_vk *vk = d3c_vk(backends[index]);

	snprintf(vk->text.name, sizeof(vk->text.name), D3C_VULKAN ":%d", index);
	/* A driver that is installed twice lists its devices twice. */
	for (int i = 0; i < index; i++)
		if (backends[i]->info.luid == vk->base.info.luid)
			vk->base.info.luid++;
}

int d3c_vulkan_list(struct d3c_backend **backends)
{
	struct d3c_vk_instance *instance = d3c_vk_instance_create();
	VkPhysicalDevice all[D3C_MAX_VULKAN_DEVICES];
	uint32_t found = ARRAY_SIZE(all);
	int count = 0;

	if (!instance)
		return 0;
	if (instance->EnumeratePhysicalDevices(instance->handle, &found, all) <
	    0)
		found = 0;

	for (uint32_t i = 0; i < found; i++) {
		struct d3c_backend *backend = new_backend(instance, all[i]);
		int at = count;

		if (!backend)
			break;
		for (count++; at && rank(backends[at - 1]) > rank(backend);
		     at--)
			backends[at] = backends[at - 1];
		backends[at] = backend;
	}
	d3c_vk_instance_put(instance);

	for (int i = 0; i < count; i++)
		identify(backends, i);
	return count;
}
