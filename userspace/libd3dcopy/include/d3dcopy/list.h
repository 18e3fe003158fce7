/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_LIST_H
#define D3DCOPY_LIST_H

#ifndef D3DCOPY_H
#error "Include <d3dcopy.h> instead."
#endif

/* D3D12_COMMAND_LIST_TYPE */
enum d3dcopy_list_type {
	D3DCOPY_LIST_DIRECT = 0,
	D3DCOPY_LIST_BUNDLE = 1,
	D3DCOPY_LIST_COMPUTE = 2,
	D3DCOPY_LIST_COPY = 3,
};

/**
 * d3dcopy_allocator_create() - Make a store for recorded commands
 * @device: The device.
 * @type: The type of list that it serves.
 * @out: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_allocator_create(struct d3dcopy_device *device,
			     enum d3dcopy_list_type type,
			     struct d3dcopy_allocator **out);

/**
 * d3dcopy_allocator_reset() - Forget all commands, and keep their memory
 * @allocator: The allocator.
 *
 * Return: 0, -EPERM while a list records into it, or -EBUSY while its commands
 * are queued.
 */
int d3dcopy_allocator_reset(struct d3dcopy_allocator *allocator);

/**
 * d3dcopy_allocator_release() - Release an allocator
 * @allocator: The allocator.
 */
void d3dcopy_allocator_release(struct d3dcopy_allocator *allocator);

/**
 * d3dcopy_list_create() - Make a command list that is recording
 * @device: The device.
 * @type: Its type.
 * @allocator: One of the same type, into which no other list is recording.
 * @list: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_list_create(struct d3dcopy_device *device,
			enum d3dcopy_list_type type,
			struct d3dcopy_allocator *allocator,
			struct d3dcopy_list **list);

/**
 * d3dcopy_list_create_closed() - Make a command list that is closed and empty
 * @device: The device.
 * @type: Its type.
 * @list: Receives it; NULL only checks the arguments.
 *
 * Return: 0, -EINVAL, -ENOMEM or -ENODEV.
 */
int d3dcopy_list_create_closed(struct d3dcopy_device *device,
			       enum d3dcopy_list_type type,
			       struct d3dcopy_list **list);

/**
 * d3dcopy_list_close() - End recording
 * @list: The list.
 *
 * Recording calls return nothing: their first failure comes out here, and the
 * list is then of no further use.
 *
 * Return: 0; -EINVAL for a bad argument; -EACCES for a write to a read-only
 * import; -ENOMEM; -EPERM for a call that the list may not hold, or a list
 * that is already closed.
 */
int d3dcopy_list_close(struct d3dcopy_list *list);

/**
 * d3dcopy_list_reset() - Start recording again, even while the list runs
 * @list: A closed list.
 * @allocator: As for d3dcopy_list_create().
 *
 * Return: 0, -EINVAL, -ENOMEM, -EPERM for an open list, or the error with
 * which d3dcopy_list_close() failed.
 */
int d3dcopy_list_reset(struct d3dcopy_list *list,
		       struct d3dcopy_allocator *allocator);

/**
 * d3dcopy_list_release() - Release a list
 * @list: The list.
 */
void d3dcopy_list_release(struct d3dcopy_list *list);

/**
 * d3dcopy_list_set_name() - Name a list in messages
 * @list: The list.
 * @name: The name, which is copied; NULL removes it.
 *
 * Return: 0 or -ENOMEM.
 */
int d3dcopy_list_set_name(struct d3dcopy_list *list, const char *name);

/**
 * d3dcopy_list_unsupported() - Record a call that is not a copy
 * @list: The list, whose d3dcopy_list_close() will give -EPERM.
 * @call: The call's name, for the message.
 *
 * For layers that put a larger API over this one.
 */
void d3dcopy_list_unsupported(struct d3dcopy_list *list, const char *call);

/**
 * d3dcopy_list_copy_buffer_region() - Record CopyBufferRegion
 * @list: The list.
 * @dst: Destination buffer.
 * @dst_offset: Where in it; any alignment.
 * @src: Source: another buffer, but see d3dcopy_list_enhanced_barriers().
 * @src_offset: Where in it; any alignment.
 * @bytes: How many bytes.
 */
void d3dcopy_list_copy_buffer_region(struct d3dcopy_list *list,
				     struct d3dcopy_resource *dst,
				     uint64_t dst_offset,
				     struct d3dcopy_resource *src,
				     uint64_t src_offset, uint64_t bytes);

/**
 * d3dcopy_list_copy_resource() - Record CopyResource
 * @list: The list.
 * @dst: Destination.
 * @src: Source: another resource of the same type, size and samples.
 *
 * As on Windows, formats that do not match draw a message and copy nothing,
 * but fail the list only in strict mode.
 */
void d3dcopy_list_copy_resource(struct d3dcopy_list *list,
				struct d3dcopy_resource *dst,
				struct d3dcopy_resource *src);

/* D3D12_TEXTURE_COPY_TYPE */
enum d3dcopy_location_type {
	D3DCOPY_LOCATION_SUBRESOURCE = 0,
	D3DCOPY_LOCATION_FOOTPRINT = 1,
};

/**
 * struct d3dcopy_location - D3D12_TEXTURE_COPY_LOCATION
 * @resource: A texture, or a buffer.
 * @type: Which of the next two applies.
 * @subresource: The texture's subresource.
 * @footprint: The texels in the buffer. In an imported buffer, its offset and
 *	pitch need no alignment.
 */
struct d3dcopy_location {
	struct d3dcopy_resource *resource;
	enum d3dcopy_location_type type;
	uint32_t subresource;
	struct d3dcopy_footprint footprint;
};

/**
 * d3dcopy_list_copy_texture_region() - Record CopyTextureRegion
 * @list: The list.
 * @dst: Destination.
 * @x: Column in it, in its texels.
 * @y: Row in it.
 * @z: Slice in it.
 * @src: Source.
 * @box: What to copy, in the source's texels; NULL for all of it.
 */
void d3dcopy_list_copy_texture_region(struct d3dcopy_list *list,
				      const struct d3dcopy_location *dst,
				      uint32_t x, uint32_t y, uint32_t z,
				      const struct d3dcopy_location *src,
				      const struct d3dcopy_box *box);

/* D3D12_RESOURCE_BARRIER_TYPE */
enum d3dcopy_barrier_type {
	D3DCOPY_BARRIER_TRANSITION = 0,
	D3DCOPY_BARRIER_ALIASING = 1,
	D3DCOPY_BARRIER_UAV = 2,
};

/* D3D12_RESOURCE_BARRIER_FLAGS */
enum d3dcopy_barrier_flags {
	D3DCOPY_BARRIER_BEGIN_ONLY = 0x1,
	D3DCOPY_BARRIER_END_ONLY = 0x2,
};

/**
 * struct d3dcopy_barrier - D3D12_RESOURCE_BARRIER
 * @type: Its type.
 * @flags: Bits of &enum d3dcopy_barrier_flags, for a transition.
 * @resource: The resource; for aliasing, the one that comes into use. Only a
 *	transition needs one.
 * @alias_before: For aliasing, the resource that goes out of use, or NULL.
 * @subresource: For a transition, an index or D3DCOPY_ALL_SUBRESOURCES.
 * @before: For a transition, the state that it leaves.
 * @after: For a transition, the state that it enters.
 */
struct d3dcopy_barrier {
	enum d3dcopy_barrier_type type;
	uint32_t flags;
	struct d3dcopy_resource *resource;
	struct d3dcopy_resource *alias_before;
	uint32_t subresource;
	uint32_t before;
	uint32_t after;
};

/**
 * d3dcopy_list_barriers() - Record ResourceBarrier
 * @list: The list.
 * @barriers: The barriers, which take effect in order.
 * @count: How many there are.
 */
void d3dcopy_list_barriers(struct d3dcopy_list *list,
			   const struct d3dcopy_barrier *barriers,
			   uint32_t count);

/**
 * d3dcopy_list_transition() - Record one transition of a whole resource
 * @list: The list.
 * @resource: The resource.
 * @before: The state that it leaves.
 * @after: The state that it enters.
 */
void d3dcopy_list_transition(struct d3dcopy_list *list,
			     struct d3dcopy_resource *resource, uint32_t before,
			     uint32_t after);

/* D3D12_BARRIER_SYNC, without the work of video queues; since 1.2. */
enum d3dcopy_sync {
	D3DCOPY_SYNC_NONE = 0,
	D3DCOPY_SYNC_ALL = 0x1,
	D3DCOPY_SYNC_DRAW = 0x2,
	D3DCOPY_SYNC_INDEX_INPUT = 0x4,
	D3DCOPY_SYNC_VERTEX_SHADING = 0x8,
	D3DCOPY_SYNC_PIXEL_SHADING = 0x10,
	D3DCOPY_SYNC_DEPTH_STENCIL = 0x20,
	D3DCOPY_SYNC_RENDER_TARGET = 0x40,
	D3DCOPY_SYNC_COMPUTE_SHADING = 0x80,
	D3DCOPY_SYNC_RAYTRACING = 0x100,
	D3DCOPY_SYNC_COPY = 0x200,
	D3DCOPY_SYNC_RESOLVE = 0x400,
	D3DCOPY_SYNC_EXECUTE_INDIRECT = 0x800,
	D3DCOPY_SYNC_ALL_SHADING = 0x1000,
	D3DCOPY_SYNC_NON_PIXEL_SHADING = 0x2000,
	D3DCOPY_SYNC_EMIT_POSTBUILD_INFO = 0x4000,
	D3DCOPY_SYNC_CLEAR_UNORDERED_ACCESS_VIEW = 0x8000,
	D3DCOPY_SYNC_BUILD_ACCELERATION_STRUCTURE = 0x800000,
	D3DCOPY_SYNC_COPY_ACCELERATION_STRUCTURE = 0x1000000,
};

#define D3DCOPY_SYNC_SPLIT 0x80000000U

/* D3D12_BARRIER_ACCESS, likewise. */
enum d3dcopy_access {
	D3DCOPY_ACCESS_COMMON = 0,
	D3DCOPY_ACCESS_VERTEX_BUFFER = 0x1,
	D3DCOPY_ACCESS_CONSTANT_BUFFER = 0x2,
	D3DCOPY_ACCESS_INDEX_BUFFER = 0x4,
	D3DCOPY_ACCESS_RENDER_TARGET = 0x8,
	D3DCOPY_ACCESS_UNORDERED_ACCESS = 0x10,
	D3DCOPY_ACCESS_DEPTH_STENCIL_WRITE = 0x20,
	D3DCOPY_ACCESS_DEPTH_STENCIL_READ = 0x40,
	D3DCOPY_ACCESS_SHADER_RESOURCE = 0x80,
	D3DCOPY_ACCESS_STREAM_OUTPUT = 0x100,
	D3DCOPY_ACCESS_INDIRECT_ARGUMENT = 0x200,
	D3DCOPY_ACCESS_COPY_DEST = 0x400,
	D3DCOPY_ACCESS_COPY_SOURCE = 0x800,
	D3DCOPY_ACCESS_RESOLVE_DEST = 0x1000,
	D3DCOPY_ACCESS_RESOLVE_SOURCE = 0x2000,
	D3DCOPY_ACCESS_ACCELERATION_STRUCTURE_READ = 0x4000,
	D3DCOPY_ACCESS_ACCELERATION_STRUCTURE_WRITE = 0x8000,
	D3DCOPY_ACCESS_SHADING_RATE_SOURCE = 0x10000,
};

#define D3DCOPY_ACCESS_NO_ACCESS 0x80000000U

/* D3D12_BARRIER_TYPE */
enum d3dcopy_barrier_scope {
	D3DCOPY_SCOPE_GLOBAL = 0,
	D3DCOPY_SCOPE_TEXTURE = 1,
	D3DCOPY_SCOPE_BUFFER = 2,
};

/* D3D12_TEXTURE_BARRIER_FLAGS */
enum d3dcopy_texture_barrier_flags {
	D3DCOPY_TEXTURE_BARRIER_DISCARD = 0x1,
};

/**
 * struct d3dcopy_subresource_range - D3D12_BARRIER_SUBRESOURCE_RANGE
 * @first_mip: First level. With no @mips, it is a subresource's index or
 *	D3DCOPY_ALL_SUBRESOURCES, and the rest is ignored.
 * @mips: Number of levels.
 * @first_slice: First array slice.
 * @slices: Number of slices.
 * @first_plane: First plane.
 * @planes: Number of planes.
 */
struct d3dcopy_subresource_range {
	uint32_t first_mip;
	uint32_t mips;
	uint32_t first_slice;
	uint32_t slices;
	uint32_t first_plane;
	uint32_t planes;
};

/**
 * struct d3dcopy_enhanced_barrier - A global, texture or buffer barrier
 * @scope: Which of the three it is.
 * @sync_before: The work that it waits for: bits of &enum d3dcopy_sync.
 * @sync_after: The work that waits for it.
 * @access_before: What that earlier work did: bits of &enum d3dcopy_access.
 * @access_after: What the later work may do.
 * @layout_before: For a texture, the &enum d3dcopy_barrier_layout that it leaves.
 * @layout_after: For a texture, the one that it enters.
 * @flags: For a texture, bits of &enum d3dcopy_texture_barrier_flags.
 * @resource: The texture or the buffer.
 * @range: For a texture, its subresources.
 * @offset: For a buffer, 0.
 * @bytes: For a buffer, its size or UINT64_MAX.
 */
struct d3dcopy_enhanced_barrier {
	enum d3dcopy_barrier_scope scope;
	uint32_t sync_before;
	uint32_t sync_after;
	uint32_t access_before;
	uint32_t access_after;
	uint32_t layout_before;
	uint32_t layout_after;
	uint32_t flags;
	struct d3dcopy_resource *resource;
	struct d3dcopy_subresource_range range;
	uint64_t offset;
	uint64_t bytes;
};

/**
 * d3dcopy_list_enhanced_barriers() - Record Barrier
 * @list: The list.
 * @barriers: The barriers, which take effect in order.
 * @count: How many there are.
 *
 * From here on the list may copy between parts of one buffer or subresource
 * that do not overlap. A resource that was made with a layout allows that in
 * any list. Since 1.2.
 */
void d3dcopy_list_enhanced_barriers(
	struct d3dcopy_list *list,
	const struct d3dcopy_enhanced_barrier *barriers, uint32_t count);

/**
 * d3dcopy_barrier_layout_supported() - Ask whether a list's barriers take a layout
 * @type: The list's type; any value.
 * @layout: The layout; any value.
 *
 * Since 1.2.
 *
 * Return: Whether they do. Nothing is reported.
 */
bool d3dcopy_barrier_layout_supported(enum d3dcopy_list_type type,
				      uint32_t layout);

/**
 * struct d3dcopy_rect - D3D12_RECT: a half-open range of texels
 * @left: First column.
 * @top: First row.
 * @right: Column past the last.
 * @bottom: Row past the last.
 */
struct d3dcopy_rect {
	int32_t left;
	int32_t top;
	int32_t right;
	int32_t bottom;
};

/**
 * struct d3dcopy_discard_region - D3D12_DISCARD_REGION
 * @rect_count: Number of rectangles; 0 for whole subresources.
 * @rects: The rectangles, in a 2D texture.
 * @first: First subresource.
 * @count: Number of subresources.
 */
struct d3dcopy_discard_region {
	uint32_t rect_count;
	const struct d3dcopy_rect *rects;
	uint32_t first;
	uint32_t count;
};

/**
 * d3dcopy_list_discard() - Record DiscardResource
 * @list: The list.
 * @resource: The resource, whose bytes stay as they are.
 * @region: What of it is no longer needed; NULL for all.
 *
 * Discarding a whole subresource initialises a placed target. Since 1.2.
 */
void d3dcopy_list_discard(struct d3dcopy_list *list,
			  struct d3dcopy_resource *resource,
			  const struct d3dcopy_discard_region *region);

/**
 * struct d3dcopy_immediate - D3D12_WRITEBUFFERIMMEDIATE_PARAMETER
 * @address: A multiple of 4, inside a buffer whose address
 *	d3dcopy_resource_get_address() has given.
 * @value: What to write there.
 */
struct d3dcopy_immediate {
	uint64_t address;
	uint32_t value;
};

/* D3D12_WRITEBUFFERIMMEDIATE_MODE */
enum d3dcopy_immediate_mode {
	D3DCOPY_IMMEDIATE_DEFAULT = 0,
	D3DCOPY_IMMEDIATE_MARKER_IN = 1,
	D3DCOPY_IMMEDIATE_MARKER_OUT = 2,
};

/**
 * d3dcopy_list_write_immediate() - Record WriteBufferImmediate
 * @list: The list.
 * @writes: The writes, each of which is a copy of 4 bytes.
 * @modes: An &enum d3dcopy_immediate_mode for each, or NULL. A queue runs in
 *	order, which meets them all.
 * @count: How many there are.
 *
 * Since 1.2.
 */
void d3dcopy_list_write_immediate(struct d3dcopy_list *list,
				  const struct d3dcopy_immediate *writes,
				  const uint32_t *modes, uint32_t count);

struct d3dcopy_query_heap;

/* D3D12_QUERY_HEAP_TYPE: for direct and compute lists, and for copy lists. */
enum d3dcopy_query_heap_type {
	D3DCOPY_QUERY_HEAP_TIMESTAMP = 1,
	D3DCOPY_QUERY_HEAP_COPY_QUEUE_TIMESTAMP = 5,
};

/**
 * d3dcopy_query_heap_create() - Make room for timestamps
 * @device: The device.
 * @type: Which lists it is for.
 * @count: How many it holds; at least 1. Each starts as 0.
 * @heap: Receives it; NULL only checks the arguments.
 *
 * Since 1.2.
 *
 * Return: 0, -EINVAL, -ENOMEM, -ENODEV, or -EOPNOTSUPP for another kind of
 * query, or on an adapter whose timestamp frequency is 0.
 */
int d3dcopy_query_heap_create(struct d3dcopy_device *device,
			      enum d3dcopy_query_heap_type type, uint32_t count,
			      struct d3dcopy_query_heap **heap);

/**
 * d3dcopy_query_heap_release() - Release a query heap
 * @heap: The heap.
 *
 * Since 1.2.
 */
void d3dcopy_query_heap_release(struct d3dcopy_query_heap *heap);

/**
 * d3dcopy_list_write_timestamp() - Record EndQuery for a timestamp
 * @list: The list.
 * @heap: A heap for that type of list.
 * @index: The query that gets the time at which all earlier commands are done.
 *
 * Since 1.2.
 */
void d3dcopy_list_write_timestamp(struct d3dcopy_list *list,
				  struct d3dcopy_query_heap *heap,
				  uint32_t index);

/**
 * d3dcopy_list_resolve_timestamps() - Record ResolveQueryData for timestamps
 * @list: The list.
 * @heap: A heap for that type of list.
 * @first: First query.
 * @count: Number of queries.
 * @dst: The buffer that gets 64 bits of ticks for each.
 * @offset: Where in it; a multiple of 8.
 *
 * Since 1.2.
 */
void d3dcopy_list_resolve_timestamps(struct d3dcopy_list *list,
				     struct d3dcopy_query_heap *heap,
				     uint32_t first, uint32_t count,
				     struct d3dcopy_resource *dst,
				     uint64_t offset);

/**
 * d3dcopy_list_update_subresources() - UpdateSubresources: stage and upload
 * @list: The list.
 * @dst: Destination.
 * @upload: A mappable buffer, which is filled now.
 * @offset: Where in it; for a texture, a multiple of 512.
 * @first: First subresource.
 * @count: Number of subresources.
 * @data: The texels of each.
 *
 * Records one copy for each subresource, and no barrier. A bad range, NULL data
 * or a buffer that is too small or cannot be mapped does not fail the list, so
 * check the result. A copy that is refused does fail it.
 *
 * Return: The bytes of @upload used, or 0 if nothing was staged or recorded;
 * d3dcopy_last_error() then says why.
 */
uint64_t d3dcopy_list_update_subresources(
	struct d3dcopy_list *list, struct d3dcopy_resource *dst,
	struct d3dcopy_resource *upload, uint64_t offset, uint32_t first,
	uint32_t count, const struct d3dcopy_subresource_data *data);

/**
 * d3dcopy_list_readback_subresources() - Record the reverse of an upload
 * @list: The list.
 * @readback: A buffer, which gets the subresources in their footprints.
 * @offset: Where in it; for a texture, a multiple of 512.
 * @src: Source.
 * @first: First subresource.
 * @count: Number of subresources.
 *
 * Return: As d3dcopy_list_update_subresources().
 */
uint64_t d3dcopy_list_readback_subresources(struct d3dcopy_list *list,
					    struct d3dcopy_resource *readback,
					    uint64_t offset,
					    struct d3dcopy_resource *src,
					    uint32_t first, uint32_t count);

/**
 * d3dcopy_buffer_read_subresources() - Unpack a finished readback, now
 * @readback: The mappable buffer.
 * @offset: Where the footprints start in it.
 * @desc: The resource that was read back.
 * @first: First subresource.
 * @count: Number of subresources.
 * @to: Room for the texels of each.
 *
 * Return: As d3dcopy_resource_map().
 */
int d3dcopy_buffer_read_subresources(
	struct d3dcopy_resource *readback, uint64_t offset,
	const struct d3dcopy_resource_desc *desc, uint32_t first,
	uint32_t count, const struct d3dcopy_subresource_memory *to);

#endif /* D3DCOPY_LIST_H */
