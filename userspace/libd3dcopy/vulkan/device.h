/* SPDX-License-Identifier: MIT */
#ifndef D3C_VULKAN_DEVICE_H
#define D3C_VULKAN_DEVICE_H

#include <pthread.h>

#define VK_NO_PROTOTYPES
#include <vulkan/vulkan_core.h>

#include "backend/backend.h"
#include "base/link.h"

#define D3C_VK_TYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define D3C_VK_BUFFER_USAGE \
	(VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT)
#define D3C_VK_IMAGE_USAGE \
	(VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT)
#define D3C_VK_HOST_HANDLE \
	VK_EXTERNAL_MEMORY_HANDLE_TYPE_HOST_ALLOCATION_BIT_EXT
#define D3C_VK_DMABUF_HANDLE VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT
#define D3C_VK_SYNC_HANDLE VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT

#define D3C_VK_MAX_QUEUES 4
#define D3C_VK_NO_TYPE UINT32_MAX

/* The loader and an instance, shared by the devices of one listing. */
struct d3c_vk_instance {
	atomic_uint refs;
	VkInstance handle;
#define INSTANCE(name) PFN_vk##name(name)
#define DEVICE(...)
#include "vulkan/functions.def"
};

enum d3c_vk_extension {
	D3C_VK_MEMORY_HOST,
	D3C_VK_MEMORY_FD,
	D3C_VK_MEMORY_DMABUF,
	D3C_VK_FAMILY_FOREIGN,
	D3C_VK_SEMAPHORE_FD,
	D3C_VK_MEMORY_BUDGET,
	D3C_VK_CALIBRATION,
	D3C_VK_MAINTENANCE4,
	D3C_VK_PORTABILITY,
	D3C_VK_EXTENSIONS
};

extern const char *const d3c_vk_extension_names[D3C_VK_EXTENSIONS];

/* What memory is wanted for. */
enum d3c_vk_purpose {
	D3C_VK_DEFAULT,
	D3C_VK_UPLOAD,
	D3C_VK_READBACK,
	D3C_VK_GPU_UPLOAD,
	D3C_VK_PURPOSES
};

/* Linear images of one texel size. An alignment of 0 means that there are none. */
struct d3c_vk_image_kind {
	VkFormat format;
	VkExtent3D max_extent;
	uint64_t max_bytes;
	uint64_t alignment;
};

/**
 * struct d3c_vk - The Vulkan backend: a physical device, which may be open
 * @base: What every backend has.
 * @ops: Its operations, which depend on what the device can do.
 * @instance: Its instance.
 * @physical: The physical device.
 * @properties: Its properties.
 * @memory: Its memory types and heaps.
 * @has: The extensions that it has.
 * @family: The queue family in use.
 * @family_properties: That family's properties.
 * @types: The memory type for each purpose, or D3C_VK_NO_TYPE.
 * @max_allocation: Bytes in the largest allocation, and buffer.
 * @host_alignment: Of an imported pointer and its size; 0 if it imports none.
 * @dmabuf: What it can do with dma-bufs.
 * @sync_files: It imports and exports them.
 * @text: The strings of the adapter's description.
 * @device: The logical device, once it is open.
 * @images: Images of 1-byte and of 4-byte texels.
 * @signalled: A sync_file that has signalled, or -1.
 * @zeroer: Clears new memory that the CPU cannot map.
 * @bytes: Bytes copied.
 * @regions: Regions copied.
 * @submits: Submissions of the library's queues.
 * @queues_lock: Guards the next two. Taken before a queue's own lock.
 * @queues: Every &struct d3c_vk_queue.
 * @queues_made: How many there have been.
 * @submit_lock: Guards the use of @handles. Nothing is locked under it.
 * @handles: The device's queues, which the library's share.
 * @handle_count: How many there are.
 * @memory_lock: Guards the rest, and the blocks. Nothing is locked under it.
 * @blocks: The blocks that are shared out.
 * @files: The blocks that are files.
 * @spare: An empty block that is kept for the next allocation, or NULL.
 * @allocations: Live allocations of the driver's.
 * @next_address: For the next block that has no address of the CPU's.
 */
struct d3c_vk {
	struct d3c_backend base;
	struct d3c_backend_ops ops;
	struct d3c_vk_instance *instance;
	VkPhysicalDevice physical;
	VkPhysicalDeviceProperties properties;
	VkPhysicalDeviceMemoryProperties memory;
	bool has[D3C_VK_EXTENSIONS];
	uint32_t family;
	VkQueueFamilyProperties family_properties;
	uint32_t types[D3C_VK_PURPOSES];
	uint64_t max_allocation;
	uint64_t host_alignment;
	VkExternalMemoryFeatureFlags dmabuf;
	bool sync_files;
	struct {
		char name[24];
		char driver[VK_MAX_DRIVER_NAME_SIZE + VK_MAX_DRIVER_INFO_SIZE];
		char types[256];
	} text;

	VkDevice device;
	struct d3c_vk_image_kind images[2];
	int signalled;
	struct d3c_vk_queue *zeroer;
	atomic_uint_least64_t bytes;
	atomic_uint_least64_t regions;
	atomic_uint_least64_t submits;

	pthread_mutex_t queues_lock;
	struct d3c_link queues;
	uint32_t queues_made;

	pthread_mutex_t submit_lock;
	VkQueue handles[D3C_VK_MAX_QUEUES];
	uint32_t handle_count;

	pthread_mutex_t memory_lock;
	struct d3c_link blocks;
	struct d3c_link files;
	struct d3c_vk_block *spare;
	uint32_t allocations;
	uint64_t next_address;

/* private: the device's functions */
#define INSTANCE(...)
#define DEVICE(name) PFN_vk##name(name)
#include "vulkan/functions.def"
};

static inline struct d3c_vk *d3c_vk(struct d3c_backend *backend)
{
	return container_of(backend, struct d3c_vk, base);
}

static inline bool d3c_vk_is_software(const struct d3c_vk *vk)
{
	return vk->properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
}

static inline int d3c_vk_errno(VkResult result)
{
	switch (result) {
	case VK_SUCCESS:
		return 0;
	case VK_ERROR_DEVICE_LOST:
		return -ENODEV;
	case VK_ERROR_OUT_OF_HOST_MEMORY:
	case VK_ERROR_OUT_OF_DEVICE_MEMORY:
	case VK_ERROR_TOO_MANY_OBJECTS:
	case VK_ERROR_MEMORY_MAP_FAILED:
		return -ENOMEM;
	case VK_ERROR_INVALID_EXTERNAL_HANDLE:
		return -EOPNOTSUPP;
	default:
		return -EIO;
	}
}

/* Calls a function of the device's, and gives a negative errno. */
#define d3c_vk_call(vk, name, ...) \
	d3c_vk_errno((vk)->name((vk)->device, __VA_ARGS__))

/* The same for one that makes @handle, which a failure leaves undefined. */
#define d3c_vk_create(vk, name, info, handle)                          \
	({                                                             \
		int __err = d3c_vk_call(vk, name, info, NULL, handle); \
		*(handle) = __err ? VK_NULL_HANDLE : *(handle);        \
		__err;                                                 \
	})

/* instance.c. Gives NULL where there is no loader, or it has no driver. */
struct d3c_vk_instance *d3c_vk_instance_create(void);
void d3c_vk_instance_put(struct d3c_vk_instance *instance);

/* describe.c. Fills in all that needs no logical device. */
int d3c_vk_describe(struct d3c_vk *vk);
/* The best of the types in the mask @allowed, or D3C_VK_NO_TYPE. */
uint32_t d3c_vk_choose_type(const struct d3c_vk *vk,
			    enum d3c_vk_purpose purpose, uint32_t allowed);
/* Chooses a type for each purpose, and states what follows from that. */
int d3c_vk_choose_types(struct d3c_vk *vk, uint32_t allowed);

static inline uint64_t d3c_vk_heap_size(const struct d3c_vk *vk, uint32_t type)
{
	return vk->memory.memoryHeaps[vk->memory.memoryTypes[type].heapIndex]
		.size;
}

#endif /* D3C_VULKAN_DEVICE_H */
