/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_DEVICE_H
#define D3DCOPY_DEVICE_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/**
 * enum d3dcopy_adapter_flags - What an adapter can do
 * @D3DCOPY_ADAPTER_HARDWARE: Hardware does its copies.
 * @D3DCOPY_ADAPTER_DMABUF_IMPORT: It can import dma-bufs.
 * @D3DCOPY_ADAPTER_DMABUF_EXPORT: It can export heaps as dma-bufs.
 * @D3DCOPY_ADAPTER_SYNC_FILE_EXPORT: It can export fence values as sync_files,
 *	and adds its own implicit fences to dma-bufs.
 * @D3DCOPY_ADAPTER_SHARED_HEAPS: It can make and open shared heaps.
 * @D3DCOPY_ADAPTER_LOCAL_MEMORY: Its heaps are in the device's own memory.
 * @D3DCOPY_ADAPTER_POINTER_IMPORT: It can use the program's own memory as a
 *	heap. Since 1.2.
 * @D3DCOPY_ADAPTER_GPU_UPLOAD: The CPU can map memory of the kind that default
 *	heaps live in, so it has GPU upload heaps. Since 1.2.
 */
enum d3dcopy_adapter_flags {
	D3DCOPY_ADAPTER_HARDWARE = 0x1,
	D3DCOPY_ADAPTER_DMABUF_IMPORT = 0x2,
	D3DCOPY_ADAPTER_DMABUF_EXPORT = 0x4,
	D3DCOPY_ADAPTER_SYNC_FILE_EXPORT = 0x8,
	D3DCOPY_ADAPTER_SHARED_HEAPS = 0x10,
	D3DCOPY_ADAPTER_LOCAL_MEMORY = 0x20,
	D3DCOPY_ADAPTER_POINTER_IMPORT = 0x40,
	D3DCOPY_ADAPTER_GPU_UPLOAD = 0x80,
};

/**
 * struct d3dcopy_adapter_info - An adapter; owned by the library
 * @engine: "in-process", "kernel-cpu", "dmaengine", "radeon" or "vulkan".
 * @provider: What is behind the engine, such as a GPU's name; may be empty.
 * @node: Path of its render node; empty for "in-process" and "vulkan".
 * @error: 0, or the negative errno that kept the node from being opened. Only
 *	@node and @name are known then, and the other strings are empty. A Vulkan
 *	device that cannot be used has its @engine and @provider too.
 * @flags: Bits of &enum d3dcopy_adapter_flags.
 * @alignment: Alignment that its hardware needs; the CPU copies the rest.
 * @min_hardware_bytes: Shorter runs go to the CPU.
 * @local_memory: Bytes of the device's own memory, or 0.
 * @max_heap_size: Largest heap or committed resource.
 * @max_job_bytes: Bytes copied by one kernel job.
 * @max_job_rows: Rows copied by one kernel job.
 * @max_stream_size: Bytes of commands in one kernel job.
 * @max_buffers: Heaps named by one kernel job.
 * @max_queued_jobs: Kernel jobs in flight on one queue.
 * @max_queues: Queues on one device.
 * @name: Given to d3dcopy_device_create(), it opens this adapter and no other.
 *	Since 1.2, as are the members below.
 * @luid: A number of its own, which is the same in every process.
 * @vendor_id: Its maker's PCI or Khronos id, or 0.
 * @device_id: Its model's id, or 0.
 * @timestamp_frequency: Ticks in a second; 0 if it has no true timestamps.
 * @driver: The Vulkan driver's name and version; else empty.
 * @queue_family: The Vulkan queue family in use: "transfer", "compute" or
 *	"graphics"; else empty.
 * @memory_types: The Vulkan memory types in use, for people to read; else empty.
 *
 * A limit of 0 means that there is none. The library splits lists to fit the
 * limits on jobs, so programs never meet them.
 */
struct d3dcopy_adapter_info {
	const char *engine;
	const char *provider;
	const char *node;
	int error;
	uint32_t flags;
	uint32_t alignment;
	uint32_t min_hardware_bytes;
	uint64_t local_memory;
	uint64_t max_heap_size;
	uint64_t max_job_bytes;
	uint32_t max_job_rows;
	uint32_t max_stream_size;
	uint32_t max_buffers;
	uint32_t max_queued_jobs;
	uint32_t max_queues;
	const char *name;
	uint64_t luid;
	uint32_t vendor_id;
	uint32_t device_id;
	uint64_t timestamp_frequency;
	const char *driver;
	const char *queue_family;
	const char *memory_types;
};

/**
 * d3dcopy_version() - Get the library's version
 *
 * Return: A static string, such as "1.0.0".
 */
const char *d3dcopy_version(void);

/**
 * d3dcopy_adapters_create() - List the adapters, best first
 * @out: Receives the list.
 *
 * Hardware comes first, then kernel-cpu, then the in-process adapter, which is
 * always there, and last the nodes that could not be opened. Vulkan is left
 * alone: see d3dcopy_adapters_create_all().
 *
 * Return: 0 or -ENOMEM.
 */
int d3dcopy_adapters_create(struct d3dcopy_adapters **out);

/**
 * d3dcopy_adapters_create_all() - List the adapters, Vulkan's devices included
 * @out: Receives the list.
 *
 * This loads the Vulkan drivers, if there are any. GPUs come after the module's
 * hardware, discrete ones first, and software devices after the in-process
 * adapter. Since 1.2.
 *
 * Return: 0 or -ENOMEM.
 */
int d3dcopy_adapters_create_all(struct d3dcopy_adapters **out);

/**
 * d3dcopy_adapters_get() - Look at one adapter
 * @adapters: The list.
 * @index: Its position, from 0.
 *
 * Return: The adapter, valid as long as the list; NULL past the last.
 */
const struct d3dcopy_adapter_info *
d3dcopy_adapters_get(const struct d3dcopy_adapters *adapters, uint32_t index);

/**
 * d3dcopy_adapters_release() - Free a list of adapters
 * @adapters: The list.
 */
void d3dcopy_adapters_release(struct d3dcopy_adapters *adapters);

/**
 * enum d3dcopy_device_flags - Options of a device
 * @D3DCOPY_DEVICE_DEBUG: Turn the debug layer on, as D3DCOPY_DEBUG=1 does.
 * @D3DCOPY_DEVICE_STRICT: Turn it on and make its errors fail the call, as
 *	D3DCOPY_DEBUG=strict does.
 * @D3DCOPY_DEVICE_UNRESTRICTED_PITCH: A footprint's offset and row pitch need
 *	only be multiples of the texel or block size, as under
 *	D3DCOPY_UNRESTRICTED_PITCH=1.
 */
enum d3dcopy_device_flags {
	D3DCOPY_DEVICE_DEBUG = 0x1,
	D3DCOPY_DEVICE_STRICT = 0x2,
	D3DCOPY_DEVICE_UNRESTRICTED_PITCH = 0x4,
};

/* The first adapter of d3dcopy_adapters_create_all() that opens. Since 1.2. */
#define D3DCOPY_ADAPTER_BEST "best"

/**
 * d3dcopy_device_create() - Open an adapter
 * @adapter: An engine name or a node path. NULL or "" takes the value of
 *	D3DCOPY_ADAPTER or, without one, the first of d3dcopy_adapters_create().
 *	Since 1.2 it may also be D3DCOPY_ADAPTER_BEST, or "vulkan:" followed by a
 *	device's number or by part of its name, or a node's own name such as
 *	renderD128. Except in a path, letter case and outer blanks do not count.
 * @flags: Bits of &enum d3dcopy_device_flags.
 * @out: Receives the device.
 *
 * Return: 0; -ENOENT if the adapter is absent, never a fallback; -EACCES if
 * its node may not be opened; -EINVAL; -ENOMEM.
 */
int d3dcopy_device_create(const char *adapter, uint32_t flags,
			  struct d3dcopy_device **out);

/**
 * d3dcopy_device_release() - Release a device
 * @device: The device.
 */
void d3dcopy_device_release(struct d3dcopy_device *device);

/**
 * d3dcopy_device_get_adapter() - See which adapter a device runs on
 * @device: The device.
 *
 * Return: The adapter, valid as long as the device.
 */
const struct d3dcopy_adapter_info *
d3dcopy_device_get_adapter(const struct d3dcopy_device *device);

/**
 * d3dcopy_device_get_flags() - Get the options in force
 * @device: The device.
 *
 * Return: Bits of &enum d3dcopy_device_flags, the environment's included.
 */
uint32_t d3dcopy_device_get_flags(const struct d3dcopy_device *device);

/**
 * enum d3dcopy_counter - A device's running totals
 * @D3DCOPY_COUNTER_HARDWARE_BYTES: Bytes that hardware moved.
 * @D3DCOPY_COUNTER_CPU_BYTES: Bytes that a CPU moved.
 * @D3DCOPY_COUNTER_SUBMITS: Submit ioctls, or jobs run in the process.
 * @D3DCOPY_COUNTER_DESCRIPTORS: DMA descriptors or blits.
 * @D3DCOPY_COUNTER_INTERRUPTS: Completion interrupts.
 */
enum d3dcopy_counter {
	D3DCOPY_COUNTER_HARDWARE_BYTES = 0,
	D3DCOPY_COUNTER_CPU_BYTES = 1,
	D3DCOPY_COUNTER_SUBMITS = 2,
	D3DCOPY_COUNTER_DESCRIPTORS = 3,
	D3DCOPY_COUNTER_INTERRUPTS = 4,
};

/**
 * d3dcopy_device_get_counter() - Read a total of this device's queues
 * @device: The device.
 * @counter: Which total.
 * @value: Receives it.
 *
 * Return: 0, -EINVAL for an unknown counter, or -ENODEV.
 */
int d3dcopy_device_get_counter(struct d3dcopy_device *device,
			       enum d3dcopy_counter counter, uint64_t *value);

/**
 * struct d3dcopy_memory_budget - What a device may use, and what it does
 * @size: In: the size of this structure.
 * @pad: In: 0.
 * @local_budget: Bytes of the adapter's own memory; 0 if it has none.
 * @local_usage: Bytes there of the heaps that this device has allocated.
 * @system_budget: Bytes of system memory.
 * @system_usage: Bytes there of the heaps that this device has allocated.
 */
struct d3dcopy_memory_budget {
	uint32_t size;
	uint32_t pad;
	uint64_t local_budget;
	uint64_t local_usage;
	uint64_t system_budget;
	uint64_t system_usage;
};

/**
 * d3dcopy_device_get_memory_budget() - See how much memory a device may use
 * @device: The device.
 * @budget: All zero but for its size; receives the figures.
 *
 * A budget is advice: an allocation within it can still fail. Since 1.2.
 *
 * Return: 0 or -EINVAL.
 */
int d3dcopy_device_get_memory_budget(struct d3dcopy_device *device,
				     struct d3dcopy_memory_budget *budget);

/**
 * enum d3dcopy_removed_reason - Why a device was lost
 * @D3DCOPY_REMOVED_NO: It was not.
 * @D3DCOPY_REMOVED_REQUESTED: By d3dcopy_device_remove().
 * @D3DCOPY_REMOVED_INVALID_CALL: The program executed what it must not.
 * @D3DCOPY_REMOVED_HUNG: The engine hung in one of its jobs.
 * @D3DCOPY_REMOVED_FAULT: One of its jobs met an error, or could not be queued.
 * @D3DCOPY_REMOVED_UNPLUGGED: The adapter went away.
 */
enum d3dcopy_removed_reason {
	D3DCOPY_REMOVED_NO = 0,
	D3DCOPY_REMOVED_REQUESTED = 1,
	D3DCOPY_REMOVED_INVALID_CALL = 2,
	D3DCOPY_REMOVED_HUNG = 3,
	D3DCOPY_REMOVED_FAULT = 4,
	D3DCOPY_REMOVED_UNPLUGGED = 5,
};

/**
 * d3dcopy_device_get_removed_reason() - Ask whether a device was lost
 * @device: The device.
 *
 * Return: The first cause.
 */
enum d3dcopy_removed_reason
d3dcopy_device_get_removed_reason(const struct d3dcopy_device *device);

/**
 * d3dcopy_device_remove() - Lose a device on purpose
 * @device: The device.
 *
 * As with any loss, work that has not started is dropped, every fence reads
 * UINT64_MAX, and every waiter wakes with -ENODEV.
 */
void d3dcopy_device_remove(struct d3dcopy_device *device);

#endif /* D3DCOPY_DEVICE_H */
