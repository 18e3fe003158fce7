// SPDX-License-Identifier: MIT
/* The context object, and its batches. */
#include <stdlib.h>

#include "context/context.h"

/* Past any of these the context flushes by itself, as D3D11 may. */
#define MAX_BATCH_COMMANDS 4096
#define MAX_UNFLUSHED_BATCHES 64
#define MAX_STAGED_BYTES (16 * MIB)

static struct d3c_batch *batch_of(struct d3c_link *link)
{
	return link ? container_of(link, struct d3c_batch, link) : NULL;
}

static void batch_free(struct d3c_batch *batch)
{
	d3dcopy_list_release(batch->list);
	d3dcopy_allocator_release(batch->allocator);
	free(batch);
}

static void free_batches(struct d3c_link *list)
{
	struct d3c_batch *batch;

	while ((batch = batch_of(d3c_link_pop(list))))
		batch_free(batch);
}

static bool is_level(enum d3dcopy_feature_level level)
{
	static const enum d3dcopy_feature_level levels[] = {
		D3DCOPY_LEVEL_9_1,  D3DCOPY_LEVEL_9_2,	D3DCOPY_LEVEL_9_3,
		D3DCOPY_LEVEL_10_0, D3DCOPY_LEVEL_10_1, D3DCOPY_LEVEL_11_0,
		D3DCOPY_LEVEL_11_1, D3DCOPY_LEVEL_12_0, D3DCOPY_LEVEL_12_1,
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(levels); i++)
		if (level == levels[i])
			return true;
	return false;
}

int d3dcopy_context_create(struct d3dcopy_device *device,
			   enum d3dcopy_feature_level level,
			   struct d3dcopy_context **out)
{
	struct d3c_call call = d3c_call(&device->log, "CreateContext");
	struct d3dcopy_context *context;
	int err;

	*out = NULL;
	if (!is_level(level))
		return d3c_invalid(&call, D3DCOPY_MSG_CONTEXT_FEATURE_LEVEL,
				   WHY("feature level %#x",
				       "one from 9_1 to 12_1",
				       "use a D3DCOPY_LEVEL_ constant"),
				   level);

	context = calloc(1, sizeof(*context));
	if (!context)
		return d3c_no_memory(&call);
	context->refs = 1;
	context->device = device;
	context->level = level;
	d3c_link_init(&context->sealed);
	d3c_link_init(&context->running);
	d3c_link_init(&context->spare);

	err = d3dcopy_queue_create(device, D3DCOPY_LIST_DIRECT, &context->queue) ?:
		      d3dcopy_fence_create(device, 0, 0, &context->fence);
	if (err)
		d3dcopy_context_release(context);
	else
		*out = context;
	return err;
}

/* Unflushed work is dropped: with no resource left, nobody could see it. */
void d3dcopy_context_release(struct d3dcopy_context *context)
{
	if (!context || !d3c_unref(&context->refs))
		return;

	d3dcopy_queue_release(context->queue);
	d3dcopy_fence_release(context->fence);
	d3dcopy_resource_release(context->upload);
	if (context->open)
		batch_free(context->open);
	free_batches(&context->sealed);
	free_batches(&context->running);
	free_batches(&context->spare);
	free(context);
}

struct d3dcopy_queue *d3dcopy_context_get_queue(struct d3dcopy_context *context)
{
	return context->queue;
}

/* Lets go of the resources that finished batches hold. */
static void recycle(struct d3dcopy_context *context)
{
	uint64_t done = d3dcopy_fence_get_value(context->fence);

	while (!d3c_link_alone(&context->running) &&
	       batch_of(context->running.next)->value <= done &&
	       !context->device->removed) {
		struct d3c_batch *batch =
			batch_of(d3c_link_pop(&context->running));

		if (d3dcopy_allocator_reset(batch->allocator))
			batch_free(batch);
		else
			d3c_link_append(&context->spare, &batch->link);
	}
}

static int open_batch(const struct d3c_call *call,
		      struct d3dcopy_context *context)
{
	struct d3dcopy_device *device = context->device;
	struct d3c_batch *batch;
	int err = 0;

	recycle(context);
	batch = batch_of(d3c_link_pop(&context->spare)) ?:
			calloc(1, sizeof(*batch));
	if (!batch)
		return d3c_no_memory(call);

	if (!batch->list)
		err = d3dcopy_allocator_create(device, D3DCOPY_LIST_DIRECT, &batch->allocator) ?:
			      d3dcopy_list_create_closed(device,
							 D3DCOPY_LIST_DIRECT,
							 &batch->list);
	if (!err)
		err = d3dcopy_list_reset(batch->list, batch->allocator);
	if (err) {
		batch_free(batch);
		return err;
	}

	batch->list->internal = true;
	batch->value = ++context->last_value;
	batch->commands = 0;
	context->open = batch;
	return 0;
}

int d3c_context_begin(struct d3dcopy_context *context, const char *name,
		      struct d3dcopy_list **list)
{
	struct d3c_call call = d3c_context_call(context, name);
	int err = d3c_device_check(&call, context->device);

	if (!err && !context->open)
		err = open_batch(&call, context);
	if (err)
		return err;

	*list = context->open->list;
	(*list)->call = call;
	return 0;
}

static void seal(struct d3dcopy_context *context)
{
	/* Commands return their errors, so the list never holds one. */
	d3dcopy_list_close(context->open->list);
	d3c_link_append(&context->sealed, &context->open->link);
	context->open = NULL;
}

int d3c_context_end(struct d3dcopy_context *context,
		    struct d3dcopy_context_resource *dst,
		    struct d3dcopy_context_resource *src)
{
	bool full = ++context->open->commands >= MAX_BATCH_COMMANDS;

	dst->last_use = context->last_value;
	dst->last_write = context->last_value;
	if (src)
		src->last_use = context->last_value;

	if (dst->desc.cpu_access || (src && src->desc.cpu_access))
		seal(context);
	if (full || context->staged >= MAX_STAGED_BYTES ||
	    context->last_value - context->flushed_value >=
		    MAX_UNFLUSHED_BATCHES)
		return d3dcopy_context_flush(context);
	return 0;
}

int d3dcopy_context_flush(struct d3dcopy_context *context)
{
	struct d3c_call call = d3c_context_call(context, "Flush");
	int err = d3c_device_check(&call, context->device);

	if (context->open)
		seal(context);

	while (!err && !d3c_link_alone(&context->sealed)) {
		struct d3c_batch *batch = batch_of(context->sealed.next);

		/* After a failed signal, the next flush must not run it again. */
		if (batch->commands)
			err = d3dcopy_queue_execute(context->queue,
						    &batch->list, 1);
		if (err)
			break;
		batch->commands = 0;

		err = d3dcopy_queue_signal(context->queue, context->fence,
					   batch->value);
		if (err)
			break;
		d3c_link_append(&context->running,
				d3c_link_pop(&context->sealed));
		context->flushed_value = batch->value;
	}

	context->staged = 0;
	recycle(context);
	return err;
}
