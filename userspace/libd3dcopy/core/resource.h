/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_RESOURCE_H
#define D3C_CORE_RESOURCE_H

#include "core/state.h"
#include "layout/linear.h"

/* Where one plane of a resource lives. A command list's table holds these. */
struct d3c_binding {
	struct d3dcopy_resource *resource;
	struct d3dcopy_heap *heap;
};

/**
 * struct d3dcopy_resource - A buffer or a texture
 * @refs: The program's reference, and one for each list table entry.
 * @device: Its device.
 * @bindings: Each plane's heap, with a reference. Only an imported image's can
 *	differ.
 * @offset: Where it starts in its heap.
 * @desc: Its resolved description.
 * @readable: A copy may read it.
 * @writable: A copy may write it.
 * @committed: Its heap is its own.
 * @imported_image: Its layout is its exporter's.
 * @enhanced: It was created with a barrier layout.
 * @released: The program has let go of it.
 * @maps: Maps that are not yet undone.
 * @addressed: In its device's list, once the program has asked for its address.
 * @listed: @addressed is in use; set under the device's lock.
 * @name: Its debug name, under the log's lock.
 * @subresources: How many it has.
 * @tracked: The state of each; NULL where the debug layer does not track it.
 * @layout: Where its texels are, from @offset.
 * @levels: Room for the layout's levels.
 */
struct d3dcopy_resource {
	atomic_uint refs;
	struct d3dcopy_device *device;
	struct d3c_binding bindings[D3C_MAX_PLANES];
	uint64_t offset;
	struct d3dcopy_resource_desc desc;
	bool readable;
	bool writable;
	bool committed;
	bool imported_image;
	bool enhanced;
	atomic_bool released;
	atomic_uint maps;
	struct d3c_link addressed;
	atomic_bool listed;
	char *name;
	uint32_t subresources;
	struct d3c_tracked *tracked;
	struct d3c_layout layout;
	struct d3c_surface levels[];
};

/**
 * struct d3c_placement - All that is needed to make a resource
 * @desc: Its resolved description.
 * @layout: Its layout.
 * @heaps: Each plane's heap; NULL stands for the first.
 * @offset: Where it starts.
 * @state: Its initial state; with @enhanced, its barrier layout.
 * @enhanced: It is made for enhanced barriers.
 * @committed: The heap is its own.
 * @untracked: It has no states.
 */
struct d3c_placement {
	struct d3dcopy_resource_desc desc;
	struct d3c_layout layout;
	struct d3dcopy_heap *heaps[D3C_MAX_PLANES];
	uint64_t offset;
	uint32_t state;
	bool enhanced;
	bool committed;
	bool untracked;
};

/* Checks nothing, and takes references of its own on the heaps. */
int d3c_resource_new(const struct d3c_call *call,
		     const struct d3c_placement *placement,
		     struct d3dcopy_resource **out);

/* Allocates a heap of @heap's type to fit, then as d3c_resource_new(). */
int d3c_resource_commit(const struct d3c_call *call,
			struct d3dcopy_device *device,
			const struct d3dcopy_heap_desc *heap,
			const struct d3c_placement *placement,
			struct d3dcopy_resource **resource);

/* Makes a committed resource, in COMMON, of the whole of an imported heap. */
int d3c_resource_adopt(const struct d3c_call *call, struct d3dcopy_heap *heap,
		       const struct d3dcopy_resource_desc *desc,
		       struct d3dcopy_resource **resource);

void d3c_resource_put(struct d3dcopy_resource *resource);

/* Makes a buffer of the library's own, which d3c_resource_put() releases. */
int d3c_buffer_create_hidden(const struct d3c_call *call,
			     struct d3dcopy_device *device,
			     enum d3dcopy_heap_type type, uint64_t bytes,
			     struct d3dcopy_resource **buffer);

/*
 * Returns a reference to a buffer that holds @bytes at GPU address @address, or
 * NULL. With the debug layer, @aliased says whether another one does too.
 */
struct d3dcopy_resource *d3c_address_find(struct d3dcopy_device *device,
					  uint64_t address, uint64_t bytes,
					  bool *aliased);

/* A texture's valid subresource, with its offset from the start of its heap. */
struct d3c_surface d3c_resource_surface(const struct d3dcopy_resource *resource,
					uint32_t subresource);

/* Copy between the caller's memory and a surface in a visible resource. */
int d3c_resource_write(const struct d3c_call *call,
		       struct d3dcopy_resource *resource,
		       const struct d3c_surface *surface,
		       const struct d3dcopy_subresource_data *from);
int d3c_resource_read(const struct d3c_call *call,
		      struct d3dcopy_resource *resource,
		      const struct d3c_surface *surface,
		      const struct d3dcopy_subresource_memory *to);

void d3c_report_not_mapped(const struct d3c_call *call);

/* Explains why @resource is not @writable; -EACCES for a read-only import. */
int d3c_resource_refuse_write(const struct d3c_call *call,
			      enum d3dcopy_message_id id,
			      const struct d3dcopy_resource *resource);
int d3c_resource_refuse_read(const struct d3c_call *call,
			     enum d3dcopy_message_id id);

static inline struct d3dcopy_heap *
d3c_resource_heap(const struct d3dcopy_resource *resource)
{
	return resource->bindings[0].heap;
}

static inline uint64_t d3c_buffer_address(const struct d3dcopy_resource *buffer)
{
	return d3c_resource_heap(buffer)->address + buffer->offset;
}

static inline bool
d3c_resource_is_buffer(const struct d3dcopy_resource *resource)
{
	return d3c_desc_is_buffer(&resource->desc);
}

/* Whether each subresource must be wholly written after it comes into use. */
static inline bool
d3c_resource_needs_initializing(const struct d3dcopy_resource *resource)
{
	return !resource->committed && !d3c_resource_is_buffer(resource) &&
	       resource->desc.flags & D3C_TARGET_FLAGS;
}

/* The same call, about one resource. Another device's name is not ours to read. */
static inline struct d3c_call
d3c_call_about(const struct d3c_call *call,
	       const struct d3dcopy_resource *resource, uint32_t subresource)
{
	struct d3c_call about = *call;

	if (&resource->device->log == call->log)
		about.resource_name = &resource->name;
	about.subresource = subresource;
	return about;
}

#endif /* D3C_CORE_RESOURCE_H */
