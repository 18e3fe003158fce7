// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "record/allocator.h"

static const char *const type_names[] = { "DIRECT", "BUNDLE", "COMPUTE",
					  "COPY" };

const char *d3c_list_type_name(enum d3dcopy_list_type type)
{
	return type_names[type];
}

int d3c_check_list_type(const struct d3c_call *call,
			enum d3dcopy_list_type type)
{
	if ((uint32_t)type < ARRAY_SIZE(type_names))
		return 0;
	return d3c_invalid(
		call, D3DCOPY_MSG_CREATE_COMMAND_LIST_INVALID_COMMAND_LIST_TYPE,
		WHY("list type %u", "DIRECT, BUNDLE, COMPUTE or COPY",
		    "use COPY for copies"),
		type);
}

int d3dcopy_allocator_create(struct d3dcopy_device *device,
			     enum d3dcopy_list_type type,
			     struct d3dcopy_allocator **out)
{
	struct d3c_call call = d3c_call(&device->log, "CreateCommandAllocator");
	int err = d3c_check_list_type(&call, type) ?:
			  d3c_device_check(&call, device);
	struct d3dcopy_allocator *allocator;

	if (!out)
		return err;
	*out = NULL;
	if (err)
		return err;

	allocator = calloc(1, sizeof(*allocator));
	if (!allocator)
		return d3c_no_memory(&call);
	allocator->refs = 1;
	allocator->device = d3c_device_get(device);
	allocator->type = type;
	d3c_link_init(&allocator->used);
	d3c_link_init(&allocator->spare);
	*out = allocator;
	return 0;
}

static struct d3c_recording *pop(struct d3c_link *list)
{
	struct d3c_link *link = d3c_link_pop(list);

	return link ? container_of(link, struct d3c_recording, link) : NULL;
}

static void free_all(struct d3c_link *list)
{
	struct d3c_recording *recording;

	while ((recording = pop(list)))
		d3c_recording_free(recording);
}

void d3dcopy_allocator_release(struct d3dcopy_allocator *allocator)
{
	if (!allocator || !d3c_unref(&allocator->refs))
		return;

	free_all(&allocator->used);
	free_all(&allocator->spare);
	d3dcopy_device_release(allocator->device);
	free(allocator);
}

int d3c_allocator_begin(const struct d3c_call *call,
			struct d3dcopy_allocator *allocator,
			struct d3c_recording **out)
{
	struct d3c_recording *recording;

	if (allocator->busy)
		return d3c_invalid(
			call, D3DCOPY_MSG_COMMAND_ALLOCATOR_CONTENTION,
			WHY("an allocator into which another list is recording",
			    "one that is free",
			    "close that list first, or give each its own"));

	recording = pop(&allocator->spare) ?: calloc(1, sizeof(*recording));
	if (!recording)
		return d3c_no_memory(call);
	d3c_link_append(&allocator->used, &recording->link);
	allocator->busy = true;
	*out = recording;
	return 0;
}

int d3c_allocator_reset(struct d3dcopy_allocator *allocator)
{
	struct d3c_call call =
		d3c_call(&allocator->device->log, "CommandAllocator::Reset");
	struct d3c_link *last = &allocator->spare;
	struct d3c_recording *recording;

	if (allocator->busy)
		return d3c_fail(&call, -EPERM,
				D3DCOPY_MSG_COMMAND_ALLOCATOR_CANNOT_RESET,
				WHY("a list that is still recording into it",
				    "all its lists closed",
				    "close that list first"));
	if (allocator->running)
		return d3c_fail(
			&call, -EBUSY, D3DCOPY_MSG_COMMAND_ALLOCATOR_SYNC,
			WHY("commands of it that are still queued",
			    "all of them finished",
			    "signal a fence after the execute, and wait for it first"));

	/* In order, so that the next frame's lists find memory of their size. */
	while ((recording = pop(&allocator->used))) {
		d3c_recording_clear(recording);
		d3c_link_after(last, &recording->link);
		last = &recording->link;
	}
	allocator->generation++;
	return 0;
}
