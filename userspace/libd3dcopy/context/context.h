/* SPDX-License-Identifier: MIT */
#ifndef D3C_CONTEXT_CONTEXT_H
#define D3C_CONTEXT_CONTEXT_H

/**
 * DOC: The immediate context
 *
 * Commands go into batches, each a command list with a fence value. A resource
 * remembers the last batches that read and wrote it, and Map waits for those. A
 * batch ends after any command on a resource that can be mapped, so that Map
 * never waits for later work. Resources are untracked: there are no states.
 */

#include "record/copy.h"

struct d3c_batch {
	struct d3c_link link;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
	uint64_t value;
	uint32_t commands;
};

/**
 * struct d3dcopy_context - An immediate context
 * @refs: The program's reference, and one for each resource.
 * @device: Its device, which its queue keeps alive.
 * @level: Its feature level.
 * @queue: Runs its batches.
 * @fence: Counts those that are done.
 * @open: The batch that is recording, or NULL.
 * @sealed: Closed batches that await a flush.
 * @running: Flushed batches.
 * @spare: Finished batches.
 * @last_value: The newest batch's value.
 * @flushed_value: The value of the last that was flushed.
 * @upload: The buffer that updates are staged in, or NULL.
 * @upload_used: Bytes of it that are taken; none is used twice.
 * @staged: Bytes staged since the last flush.
 */
struct d3dcopy_context {
	atomic_uint refs;
	struct d3dcopy_device *device;
	enum d3dcopy_feature_level level;
	struct d3dcopy_queue *queue;
	struct d3dcopy_fence *fence;

	struct d3c_batch *open;
	struct d3c_link sealed;
	struct d3c_link running;
	struct d3c_link spare;
	uint64_t last_value;
	uint64_t flushed_value;

	struct d3dcopy_resource *upload;
	uint64_t upload_used;
	uint64_t staged;
};

/**
 * struct d3dcopy_context_resource - A D3D11-style resource
 * @context: Its context.
 * @desc: Its description.
 * @resource: Its memory. A discarding map may replace it.
 * @subresources: How many it has, as D3D11 counts.
 * @last_use: The last batch that reads or writes @resource.
 * @last_write: The last that writes it.
 * @map_count: How many subresources are mapped.
 * @mapped: Which are.
 */
struct d3dcopy_context_resource {
	struct d3dcopy_context *context;
	struct d3dcopy_context_desc desc;
	struct d3dcopy_resource *resource;
	uint32_t subresources;
	uint64_t last_use;
	uint64_t last_write;
	uint32_t map_count;
	bool mapped[];
};

static inline struct d3c_call d3c_context_call(struct d3dcopy_context *context,
					       const char *name)
{
	return d3c_call(&context->device->log, name);
}

/* Gets the list that command @name is to be recorded in. */
int d3c_context_begin(struct d3dcopy_context *context, const char *name,
		      struct d3dcopy_list **list);

/* Ends a command that was recorded. @src may be NULL. */
int d3c_context_end(struct d3dcopy_context *context,
		    struct d3dcopy_context_resource *dst,
		    struct d3dcopy_context_resource *src);

#endif /* D3C_CONTEXT_CONTEXT_H */
