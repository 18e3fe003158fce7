/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_RESOURCE_H
#define D3DCOPY_RESOURCE_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/* D3D12_HEAP_TYPE */
enum d3dcopy_heap_type {
	D3DCOPY_HEAP_DEFAULT = 1,
	D3DCOPY_HEAP_UPLOAD = 2,
	D3DCOPY_HEAP_READBACK = 3,
	D3DCOPY_HEAP_CUSTOM = 4,
	D3DCOPY_HEAP_GPU_UPLOAD = 5, /* With D3DCOPY_ADAPTER_GPU_UPLOAD */
};

/* D3D12_CPU_PAGE_PROPERTY */
enum d3dcopy_cpu_page {
	D3DCOPY_CPU_PAGE_UNKNOWN = 0,
	D3DCOPY_CPU_PAGE_NOT_AVAILABLE = 1,
	D3DCOPY_CPU_PAGE_WRITE_COMBINE = 2,
	D3DCOPY_CPU_PAGE_WRITE_BACK = 3,
};

/* D3D12_MEMORY_POOL */
enum d3dcopy_memory_pool {
	D3DCOPY_POOL_UNKNOWN = 0,
	D3DCOPY_POOL_L0 = 1,
	D3DCOPY_POOL_L1 = 2,
};

/* D3D12_HEAP_FLAGS */
enum d3dcopy_heap_flags {
	D3DCOPY_HEAP_SHARED = 0x1,
	D3DCOPY_HEAP_DENY_BUFFERS = 0x4,
	D3DCOPY_HEAP_ALLOW_DISPLAY = 0x8,
	D3DCOPY_HEAP_SHARED_CROSS_ADAPTER = 0x20,
	D3DCOPY_HEAP_DENY_RT_DS_TEXTURES = 0x40,
	D3DCOPY_HEAP_DENY_NON_RT_DS_TEXTURES = 0x80,
	D3DCOPY_HEAP_ALLOW_SHADER_ATOMICS = 0x400,
	D3DCOPY_HEAP_CREATE_NOT_RESIDENT = 0x800,
	D3DCOPY_HEAP_CREATE_NOT_ZEROED = 0x1000,
};

/* D3D12_RESOURCE_STATES */
enum d3dcopy_state {
	D3DCOPY_STATE_COMMON = 0,
	D3DCOPY_STATE_VERTEX_AND_CONSTANT_BUFFER = 0x1,
	D3DCOPY_STATE_INDEX_BUFFER = 0x2,
	D3DCOPY_STATE_RENDER_TARGET = 0x4,
	D3DCOPY_STATE_UNORDERED_ACCESS = 0x8,
	D3DCOPY_STATE_DEPTH_WRITE = 0x10,
	D3DCOPY_STATE_DEPTH_READ = 0x20,
	D3DCOPY_STATE_NON_PIXEL_SHADER_RESOURCE = 0x40,
	D3DCOPY_STATE_PIXEL_SHADER_RESOURCE = 0x80,
	D3DCOPY_STATE_STREAM_OUT = 0x100,
	D3DCOPY_STATE_INDIRECT_ARGUMENT = 0x200,
	D3DCOPY_STATE_COPY_DEST = 0x400,
	D3DCOPY_STATE_COPY_SOURCE = 0x800,
	D3DCOPY_STATE_RESOLVE_DEST = 0x1000,
	D3DCOPY_STATE_RESOLVE_SOURCE = 0x2000,
	D3DCOPY_STATE_GENERIC_READ = 0xac3,
};

/* D3D12_BARRIER_LAYOUT, without those of video queues; since 1.2. */
enum d3dcopy_barrier_layout {
	D3DCOPY_BARRIER_LAYOUT_COMMON = 0,
	D3DCOPY_BARRIER_LAYOUT_GENERIC_READ = 1,
	D3DCOPY_BARRIER_LAYOUT_RENDER_TARGET = 2,
	D3DCOPY_BARRIER_LAYOUT_UNORDERED_ACCESS = 3,
	D3DCOPY_BARRIER_LAYOUT_DEPTH_STENCIL_WRITE = 4,
	D3DCOPY_BARRIER_LAYOUT_DEPTH_STENCIL_READ = 5,
	D3DCOPY_BARRIER_LAYOUT_SHADER_RESOURCE = 6,
	D3DCOPY_BARRIER_LAYOUT_COPY_SOURCE = 7,
	D3DCOPY_BARRIER_LAYOUT_COPY_DEST = 8,
	D3DCOPY_BARRIER_LAYOUT_RESOLVE_SOURCE = 9,
	D3DCOPY_BARRIER_LAYOUT_RESOLVE_DEST = 10,
	D3DCOPY_BARRIER_LAYOUT_SHADING_RATE_SOURCE = 11,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_COMMON = 18,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_GENERIC_READ = 19,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_UNORDERED_ACCESS = 20,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_SHADER_RESOURCE = 21,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_COPY_SOURCE = 22,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_COPY_DEST = 23,
	D3DCOPY_BARRIER_LAYOUT_COMPUTE_QUEUE_COMMON = 24,
	D3DCOPY_BARRIER_LAYOUT_COMPUTE_QUEUE_GENERIC_READ = 25,
	D3DCOPY_BARRIER_LAYOUT_COMPUTE_QUEUE_UNORDERED_ACCESS = 26,
	D3DCOPY_BARRIER_LAYOUT_COMPUTE_QUEUE_SHADER_RESOURCE = 27,
	D3DCOPY_BARRIER_LAYOUT_COMPUTE_QUEUE_COPY_SOURCE = 28,
	D3DCOPY_BARRIER_LAYOUT_COMPUTE_QUEUE_COPY_DEST = 29,
	D3DCOPY_BARRIER_LAYOUT_DIRECT_QUEUE_GENERIC_READ_COMPUTE_QUEUE_ACCESSIBLE =
		31,
};

#define D3DCOPY_BARRIER_LAYOUT_UNDEFINED 0xffffffffU

/**
 * struct d3dcopy_heap_properties - D3D12_HEAP_PROPERTIES, without node masks
 * @type: The heap's type.
 * @cpu_page: How the CPU sees a custom heap; unknown for the other types.
 * @pool: Where a custom heap lives; unknown for the other types.
 */
struct d3dcopy_heap_properties {
	enum d3dcopy_heap_type type;
	enum d3dcopy_cpu_page cpu_page;
	enum d3dcopy_memory_pool pool;
};

/**
 * struct d3dcopy_heap_desc - D3D12_HEAP_DESC
 * @bytes: The heap's size.
 * @properties: Its type.
 * @alignment: 0, 64 KiB, or 4 MiB for multisampled content.
 * @flags: Bits of &enum d3dcopy_heap_flags.
 */
struct d3dcopy_heap_desc {
	uint64_t bytes;
	struct d3dcopy_heap_properties properties;
	uint64_t alignment;
	uint32_t flags;
};

/**
 * struct d3dcopy_clear_value - D3D12_CLEAR_VALUE
 * @format: Its format.
 * @color: The value. Nothing here clears, so it is only checked for use.
 */
struct d3dcopy_clear_value {
	DXGI_FORMAT format;
	float color[4];
};

/**
 * struct d3dcopy_range - D3D12_RANGE: a half-open range of bytes
 * @begin: First byte.
 * @end: Byte past the last.
 */
struct d3dcopy_range {
	size_t begin;
	size_t end;
};

/**
 * d3dcopy_device_get_custom_heap_properties() - Spell a heap type out
 * @device: The device.
 * @type: Any that the adapter has, but custom.
 * @properties: Receives the custom properties that stand for it.
 *
 * Return: 0 or -EINVAL.
 */
int d3dcopy_device_get_custom_heap_properties(
	struct d3dcopy_device *device, enum d3dcopy_heap_type type,
	struct d3dcopy_heap_properties *properties);

/**
 * d3dcopy_device_can_place() - Ask whether a kind of resource can go on a heap
 * @device: The device.
 * @properties: The heap's type; any values.
 * @dimension: The resource's dimension; any value.
 * @format: Its format; any value.
 *
 * Since 1.2.
 *
 * Return: Whether a plain one of a suitable size can. Nothing is reported.
 */
bool d3dcopy_device_can_place(struct d3dcopy_device *device,
			      const struct d3dcopy_heap_properties *properties,
			      enum d3dcopy_dimension dimension,
			      DXGI_FORMAT format);

/**
 * d3dcopy_heap_create() - Allocate zeroed memory to place resources in
 * @device: The device.
 * @desc: The heap.
 * @heap: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM, -ENODEV, or -EOPNOTSUPP for a shared heap on an
 * adapter that cannot share.
 */
int d3dcopy_heap_create(struct d3dcopy_device *device,
			const struct d3dcopy_heap_desc *desc,
			struct d3dcopy_heap **heap);

/**
 * d3dcopy_heap_open_address() - OpenExistingHeapFromAddress
 * @device: The device.
 * @address: A page boundary in memory that can be read and written. The memory
 *	must last until the heap, its resources and all work on them are gone.
 * @bytes: Its size; 0 for the rest of its mapping, which may take in a
 *	neighbour that the kernel has merged with it.
 * @heap: Receives a custom heap that the CPU can see.
 *
 * Unlike d3dcopy_heap_import_pointer(), this checks the memory in
 * /proc/self/maps, and footprints in it keep Direct3D's alignments. Since 1.2.
 *
 * Return: As d3dcopy_heap_import_pointer().
 */
int d3dcopy_heap_open_address(struct d3dcopy_device *device, void *address,
			      size_t bytes, struct d3dcopy_heap **heap);

/**
 * d3dcopy_heap_get_desc() - Get a heap's description, alignment resolved
 * @heap: The heap.
 *
 * Return: The description, valid as long as the heap.
 */
const struct d3dcopy_heap_desc *
d3dcopy_heap_get_desc(const struct d3dcopy_heap *heap);

/**
 * d3dcopy_heap_release() - Release a heap
 * @heap: The heap.
 */
void d3dcopy_heap_release(struct d3dcopy_heap *heap);

/**
 * d3dcopy_resource_create_committed() - Make a resource in a heap of its own
 * @device: The device.
 * @properties: The heap's type.
 * @heap_flags: Bits of &enum d3dcopy_heap_flags.
 * @desc: The resource.
 * @state: Its initial state: bits of &enum d3dcopy_state.
 * @clear: Optimised clear value; usually NULL.
 * @resource: Receives it, zeroed; NULL only checks the arguments.
 *
 * Return: As d3dcopy_heap_create().
 */
int d3dcopy_resource_create_committed(
	struct d3dcopy_device *device,
	const struct d3dcopy_heap_properties *properties, uint32_t heap_flags,
	const struct d3dcopy_resource_desc *desc, uint32_t state,
	const struct d3dcopy_clear_value *clear,
	struct d3dcopy_resource **resource);

/**
 * d3dcopy_resource_create_placed() - Make a resource inside a heap
 * @device: The device.
 * @heap: The heap.
 * @offset: Where in it; see d3dcopy_device_get_allocation_info().
 * @desc: The resource.
 * @state: Its initial state: bits of &enum d3dcopy_state.
 * @clear: Optimised clear value; usually NULL.
 * @resource: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_resource_create_placed(struct d3dcopy_device *device,
				   struct d3dcopy_heap *heap, uint64_t offset,
				   const struct d3dcopy_resource_desc *desc,
				   uint32_t state,
				   const struct d3dcopy_clear_value *clear,
				   struct d3dcopy_resource **resource);

/**
 * struct d3dcopy_resource_options - How a resource for enhanced barriers starts
 * @size: This structure's size.
 * @layout: An &enum d3dcopy_barrier_layout, or
 *	D3DCOPY_BARRIER_LAYOUT_UNDEFINED, which a buffer must have.
 * @clear: Optimised clear value; usually NULL.
 * @castable: The formats that it may be cast to; usually none.
 *
 * Since 1.2.
 */
struct d3dcopy_resource_options {
	uint32_t size;
	uint32_t layout;
	const struct d3dcopy_clear_value *clear;
	struct d3dcopy_format_list castable;
};

/**
 * d3dcopy_resource_create_committed2() - CreateCommittedResource3
 * @device: The device.
 * @properties: The heap's type.
 * @heap_flags: Bits of &enum d3dcopy_heap_flags.
 * @desc: The resource.
 * @options: Its initial layout, and the rest.
 * @resource: Receives it, zeroed; NULL only checks the arguments.
 *
 * Since 1.2.
 *
 * Return: As d3dcopy_resource_create_committed().
 */
int d3dcopy_resource_create_committed2(
	struct d3dcopy_device *device,
	const struct d3dcopy_heap_properties *properties, uint32_t heap_flags,
	const struct d3dcopy_resource_desc *desc,
	const struct d3dcopy_resource_options *options,
	struct d3dcopy_resource **resource);

/**
 * d3dcopy_resource_create_placed2() - CreatePlacedResource2
 * @device: The device.
 * @heap: The heap.
 * @offset: Where in it.
 * @desc: The resource.
 * @options: Its initial layout, and the rest.
 * @resource: Receives it; NULL only checks the arguments.
 *
 * Since 1.2.
 *
 * Return: As d3dcopy_resource_create_placed().
 */
int d3dcopy_resource_create_placed2(
	struct d3dcopy_device *device, struct d3dcopy_heap *heap,
	uint64_t offset, const struct d3dcopy_resource_desc *desc,
	const struct d3dcopy_resource_options *options,
	struct d3dcopy_resource **resource);

/**
 * d3dcopy_buffer_create() - Make a committed buffer in its heap's usual state
 * @device: The device.
 * @type: Default, upload or readback.
 * @size: Its size in bytes.
 * @buffer: Receives it.
 *
 * Return: As d3dcopy_resource_create_committed().
 */
int d3dcopy_buffer_create(struct d3dcopy_device *device,
			  enum d3dcopy_heap_type type, uint64_t size,
			  struct d3dcopy_resource **buffer);

/**
 * d3dcopy_texture_create() - Make a committed default-heap texture in COMMON
 * @device: The device.
 * @desc: The texture.
 * @texture: Receives it.
 *
 * Return: As d3dcopy_resource_create_committed().
 */
int d3dcopy_texture_create(struct d3dcopy_device *device,
			   const struct d3dcopy_resource_desc *desc,
			   struct d3dcopy_resource **texture);

/**
 * d3dcopy_resource_release() - Release a resource
 * @resource: The resource.
 *
 * Commands that were recorded on it keep its memory until their allocator is
 * reset, or is released along with its lists.
 */
void d3dcopy_resource_release(struct d3dcopy_resource *resource);

/**
 * d3dcopy_resource_get_desc() - Get a description, mips and alignment resolved
 * @resource: The resource.
 *
 * Return: The description, valid as long as the resource.
 */
const struct d3dcopy_resource_desc *
d3dcopy_resource_get_desc(const struct d3dcopy_resource *resource);

/**
 * d3dcopy_resource_get_heap_desc() - Describe the heap that holds a resource
 * @resource: The resource.
 *
 * Return: The description, valid as long as the resource.
 */
const struct d3dcopy_heap_desc *
d3dcopy_resource_get_heap_desc(const struct d3dcopy_resource *resource);

/**
 * d3dcopy_resource_get_address() - Get a buffer's GPU virtual address
 * @resource: The resource.
 *
 * Return: For a buffer, a non-zero number that follows its place in its heap
 * and that only d3dcopy_list_write_immediate() takes; for a texture, 0.
 */
uint64_t d3dcopy_resource_get_address(const struct d3dcopy_resource *resource);

/**
 * d3dcopy_resource_set_name() - Name a resource in messages
 * @resource: The resource.
 * @name: The name, which is copied; NULL removes it.
 *
 * Return: 0 or -ENOMEM.
 */
int d3dcopy_resource_set_name(struct d3dcopy_resource *resource,
			      const char *name);

/**
 * d3dcopy_resource_map() - Get the CPU's address of a subresource
 * @resource: A resource on a heap that the CPU can see.
 * @subresource: Its index; 0 for a buffer.
 * @read: What the CPU will read, as a hint; NULL for everything.
 * @data: Receives the address, and is left alone on failure. It must be NULL
 *	for a texture whose layout is unknown, unless it is an imported image.
 *
 * Maps are counted, and never wait for queues: use a fence. An imported or
 * exported dma-buf is the exception: its map waits for the buffer's implicit
 * fences, and CPU access must end with d3dcopy_resource_unmap().
 *
 * Return: 0, -EINVAL, -ENOMEM, -ENODEV, or the error of a dma-buf's exporter.
 */
int d3dcopy_resource_map(struct d3dcopy_resource *resource,
			 uint32_t subresource, const struct d3dcopy_range *read,
			 void **data);

/**
 * d3dcopy_resource_unmap() - Undo one d3dcopy_resource_map()
 * @resource: The resource.
 * @subresource: Its index.
 * @written: What the CPU wrote, as a hint; NULL for everything.
 *
 * With no map to undo, it only draws a message.
 */
void d3dcopy_resource_unmap(struct d3dcopy_resource *resource,
			    uint32_t subresource,
			    const struct d3dcopy_range *written);

/**
 * d3dcopy_resource_write() - WriteToSubresource: copy texels in, now
 * @texture: A texture on a heap that the CPU can see.
 * @subresource: Its index.
 * @box: Where to; NULL for the whole subresource.
 * @from: The box's first texel and the caller's pitches.
 *
 * Return: As d3dcopy_resource_map(), or -EACCES for a read-only import.
 */
int d3dcopy_resource_write(struct d3dcopy_resource *texture,
			   uint32_t subresource, const struct d3dcopy_box *box,
			   const struct d3dcopy_subresource_data *from);

/**
 * d3dcopy_resource_read() - ReadFromSubresource: copy texels out, now
 * @texture: A texture on a heap that the CPU can see.
 * @subresource: Its index.
 * @box: Where from; NULL for the whole subresource.
 * @to: Room for the box's first texel, and the caller's pitches.
 *
 * Return: As d3dcopy_resource_map().
 */
int d3dcopy_resource_read(struct d3dcopy_resource *texture,
			  uint32_t subresource, const struct d3dcopy_box *box,
			  const struct d3dcopy_subresource_memory *to);

#endif /* D3DCOPY_RESOURCE_H */
