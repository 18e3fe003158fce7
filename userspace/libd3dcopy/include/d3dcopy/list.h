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
 * @src: Source: another buffer.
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
