/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_CONTEXT_H
#define D3DCOPY_CONTEXT_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/* D3D_FEATURE_LEVEL */
enum d3dcopy_feature_level {
	D3DCOPY_LEVEL_9_1 = 0x9100,
	D3DCOPY_LEVEL_9_2 = 0x9200,
	D3DCOPY_LEVEL_9_3 = 0x9300,
	D3DCOPY_LEVEL_10_0 = 0xa000,
	D3DCOPY_LEVEL_10_1 = 0xa100,
	D3DCOPY_LEVEL_11_0 = 0xb000,
	D3DCOPY_LEVEL_11_1 = 0xb100,
	D3DCOPY_LEVEL_12_0 = 0xc000,
	D3DCOPY_LEVEL_12_1 = 0xc100,
};

/* D3D11_USAGE */
enum d3dcopy_usage {
	D3DCOPY_USAGE_DEFAULT = 0,
	D3DCOPY_USAGE_IMMUTABLE = 1,
	D3DCOPY_USAGE_DYNAMIC = 2,
	D3DCOPY_USAGE_STAGING = 3,
};

/* D3D11_BIND_FLAG */
enum d3dcopy_bind_flags {
	D3DCOPY_BIND_VERTEX_BUFFER = 0x1,
	D3DCOPY_BIND_INDEX_BUFFER = 0x2,
	D3DCOPY_BIND_CONSTANT_BUFFER = 0x4,
	D3DCOPY_BIND_SHADER_RESOURCE = 0x8,
	D3DCOPY_BIND_STREAM_OUTPUT = 0x10,
	D3DCOPY_BIND_RENDER_TARGET = 0x20,
	D3DCOPY_BIND_DEPTH_STENCIL = 0x40,
	D3DCOPY_BIND_UNORDERED_ACCESS = 0x80,
	D3DCOPY_BIND_DECODER = 0x200,
	D3DCOPY_BIND_VIDEO_ENCODER = 0x400,
};

/* D3D11_CPU_ACCESS_FLAG */
enum d3dcopy_cpu_access {
	D3DCOPY_CPU_ACCESS_WRITE = 0x10000,
	D3DCOPY_CPU_ACCESS_READ = 0x20000,
};

/* D3D11_MAP */
enum d3dcopy_map_type {
	D3DCOPY_MAP_READ = 1,
	D3DCOPY_MAP_WRITE = 2,
	D3DCOPY_MAP_READ_WRITE = 3,
	D3DCOPY_MAP_WRITE_DISCARD = 4,
	D3DCOPY_MAP_WRITE_NO_OVERWRITE = 5,
};

/* D3D11_MAP_FLAG */
enum d3dcopy_map_flags {
	D3DCOPY_MAP_DO_NOT_WAIT = 0x100000,
};

/**
 * struct d3dcopy_context_desc - A D3D11 buffer or texture description
 * @size: This structure's size.
 * @usage: Who reads and writes it.
 * @shape: Its dimension, size, format and samples. Flags and alignment are 0.
 * @bind_flags: Bits of &enum d3dcopy_bind_flags.
 * @cpu_access: Bits of &enum d3dcopy_cpu_access.
 * @structure_stride: A structured buffer's element size; else 0.
 *
 * A subresource index has no plane term. Depth and stencil are interleaved in
 * one texel. A video format's planes follow one another, each with a pitch in
 * proportion to its row's bytes.
 */
struct d3dcopy_context_desc {
	uint32_t size;
	enum d3dcopy_usage usage;
	struct d3dcopy_resource_desc shape;
	uint32_t bind_flags;
	uint32_t cpu_access;
	uint32_t structure_stride;
};

/**
 * d3dcopy_context_create() - Make an immediate context, in D3D11's style
 * @device: The device.
 * @level: The feature level whose rules apply.
 * @out: Receives it.
 *
 * Its calls take effect in order, with no lists or barriers. A bad call is
 * dropped as in D3D11, but also returns an error.
 *
 * Return: As d3dcopy_queue_create().
 */
int d3dcopy_context_create(struct d3dcopy_device *device,
			   enum d3dcopy_feature_level level,
			   struct d3dcopy_context **out);

/**
 * d3dcopy_context_release() - Release a context
 * @context: The context.
 *
 * It lives on until its resources are released too. Work that has not been
 * flushed by then is dropped.
 */
void d3dcopy_context_release(struct d3dcopy_context *context);

/**
 * d3dcopy_context_create_resource() - CreateBuffer and CreateTexture
 * @context: The context, which alone can use the resource.
 * @desc: The resource.
 * @initial: The texels of every subresource, or NULL for zeroes. They are read
 *	before the call returns. An immutable resource needs them.
 * @out: Receives it.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_context_create_resource(
	struct d3dcopy_context *context,
	const struct d3dcopy_context_desc *desc,
	const struct d3dcopy_subresource_data *initial,
	struct d3dcopy_context_resource **out);

/**
 * d3dcopy_context_resource_set_name() - Name a resource in messages
 * @resource: The resource.
 * @name: The name, which is copied; NULL removes it.
 *
 * Return: 0 or -ENOMEM.
 */
int d3dcopy_context_resource_set_name(struct d3dcopy_context_resource *resource,
				      const char *name);

/**
 * d3dcopy_context_resource_release() - Release a context's resource
 * @resource: The resource.
 */
void d3dcopy_context_resource_release(struct d3dcopy_context_resource *resource);

/**
 * d3dcopy_context_copy_resource() - CopyResource
 * @context: The context.
 * @dst: Destination.
 * @src: Source.
 *
 * Return: 0, -EINVAL, -EPERM if either is mapped, -ENOMEM or -ENODEV.
 */
int d3dcopy_context_copy_resource(struct d3dcopy_context *context,
				  struct d3dcopy_context_resource *dst,
				  struct d3dcopy_context_resource *src);

/**
 * d3dcopy_context_copy_subresource_region() - CopySubresourceRegion
 * @context: The context.
 * @dst: Destination.
 * @dst_subresource: Its subresource.
 * @x: Column in it; for a buffer, the byte.
 * @y: Row in it.
 * @z: Slice in it.
 * @src: Source.
 * @src_subresource: Its subresource.
 * @box: What to copy; NULL for all of it.
 *
 * Return: As d3dcopy_context_copy_resource().
 */
int d3dcopy_context_copy_subresource_region(
	struct d3dcopy_context *context, struct d3dcopy_context_resource *dst,
	uint32_t dst_subresource, uint32_t x, uint32_t y, uint32_t z,
	struct d3dcopy_context_resource *src, uint32_t src_subresource,
	const struct d3dcopy_box *box);

/**
 * d3dcopy_context_update_subresource() - UpdateSubresource
 * @context: The context.
 * @dst: A default or staging resource, neither depth-stencil nor multisampled.
 * @subresource: Its subresource.
 * @box: Where to; NULL for all of it.
 * @from: The box's texels, which are read before the call returns.
 *
 * Return: As d3dcopy_context_copy_resource().
 */
int d3dcopy_context_update_subresource(
	struct d3dcopy_context *context, struct d3dcopy_context_resource *dst,
	uint32_t subresource, const struct d3dcopy_box *box,
	const struct d3dcopy_subresource_data *from);

/**
 * d3dcopy_context_flush() - Start the work recorded so far, without waiting
 * @context: The context.
 *
 * Return: 0, -ENOMEM or -ENODEV.
 */
int d3dcopy_context_flush(struct d3dcopy_context *context);

/**
 * d3dcopy_context_get_queue() - Get the queue that flushed work goes to
 * @context: The context.
 *
 * Return: A direct queue that the context owns, for waits and signals.
 */
struct d3dcopy_queue *
d3dcopy_context_get_queue(struct d3dcopy_context *context);

/**
 * d3dcopy_context_map() - Map, waiting only for work on this resource
 * @context: The context.
 * @resource: A dynamic or staging resource.
 * @subresource: A subresource that is not mapped.
 * @type: The access wanted. Reading waits only for writes; discarding and not
 *	overwriting never wait.
 * @flags: Bits of &enum d3dcopy_map_flags.
 * @mapped: Receives the address and pitches.
 *
 * Return: 0; -EAGAIN if it would have to wait and may not, in which case the
 * work has been flushed; -EINVAL; -EPERM if already mapped; -ENOMEM; -ENODEV.
 */
int d3dcopy_context_map(struct d3dcopy_context *context,
			struct d3dcopy_context_resource *resource,
			uint32_t subresource, enum d3dcopy_map_type type,
			uint32_t flags,
			struct d3dcopy_subresource_memory *mapped);

/**
 * d3dcopy_context_unmap() - Give a subresource back to the context
 * @context: The context.
 * @resource: The resource.
 * @subresource: The mapped subresource.
 *
 * On one that is not mapped, it only draws a message.
 */
void d3dcopy_context_unmap(struct d3dcopy_context *context,
			   struct d3dcopy_context_resource *resource,
			   uint32_t subresource);

#endif /* D3DCOPY_CONTEXT_H */
