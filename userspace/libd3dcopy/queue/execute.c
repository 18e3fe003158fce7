// SPDX-License-Identifier: MIT
/* ExecuteCommandLists, and the reset of an allocator that it may hold. */
#include <stdlib.h>

#include "queue/advance.h"
#include "queue/hold.h"
#include "record/list.h"

/* A job that costs less is done at once; between these, if the backend is quick. */
#define MIN_INLINE_COST (1 * MIB)
#define MAX_INLINE_COST (8 * MIB)
#define ROW_COST 256

#define ID(name) D3DCOPY_MSG_EXECUTECOMMANDLISTS_##name

static struct d3c_call execute_call(const struct d3dcopy_queue *queue)
{
	return d3c_call(&queue->device->log, "ExecuteCommandLists");
}

/* What Windows answers by removing the device. */
static int check_fatal(const struct d3c_call *call,
		       const struct d3dcopy_list *list)
{
	if (list->open)
		d3c_report(call, ID(OPENCOMMANDLIST),
			   WHY("a list that is still recording", "a closed one",
			       "close it first"));
	else if (list->allocator &&
		 list->generation != list->allocator->generation)
		d3c_report(call, D3DCOPY_MSG_COMMAND_ALLOCATOR_RESET,
			   WHY("a list whose allocator has since been reset",
			       "one whose commands still exist",
			       "reset the list and record it again"));
	else
		return 0;

	d3c_device_lose(list->device, D3DCOPY_REMOVED_INVALID_CALL);
	return -EINVAL;
}

static int check_released(const struct d3c_call *call,
			  const struct d3c_recording *recording)
{
	const struct d3c_entry *entries = recording->entries.data;
	uint32_t i;
	int err = 0;

	for (i = 0; i < recording->index.count; i++) {
		const struct d3dcopy_resource *resource =
			entries[i].binding->resource;
		struct d3c_call about;

		if (!resource->released)
			continue;
		about = d3c_call_about(call, resource,
				       D3DCOPY_ALL_SUBRESOURCES);
		d3c_report(
			&about, D3DCOPY_MSG_OBJECT_DELETED_WHILE_STILL_IN_USE,
			WHY("a resource that was released after recording",
			    "it to outlive the list's run; Windows does not keep it alive",
			    "release it after a fence says that the list is done"));
		err = d3c_debug_result(call->log);
	}
	return err;
}

static int check_list(const struct d3dcopy_queue *queue,
		      const struct d3dcopy_list *list)
{
	struct d3c_call call = execute_call(queue);

	if (!list)
		return d3c_invalid(&call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("NULL", "a command list", "pass one"));
	if (d3c_device_check_owner(&call, queue->device, list->device,
				   "a list"))
		return -EINVAL;

	call.list_name = &list->name;
	if (list->type != queue->type)
		return d3c_invalid(&call,
				   list->type == D3DCOPY_LIST_BUNDLE ?
					   ID(BUNDLENOTSUPPORTED) :
					   ID(COMMANDLISTMISMATCH),
				   WHY("a %s list", "a %s one, as the queue is",
				       "create both with the same type"),
				   d3c_list_type_name(list->type),
				   d3c_list_type_name(queue->type));
	if (list->error && !list->open)
		return d3c_invalid(
			&call, ID(FAILEDCOMMANDLIST),
			WHY("a list whose Close failed",
			    "one that closed cleanly",
			    "check Close's result, and mend the command that it names"));
	if (check_fatal(&call, list))
		return -EINVAL;

	if (!call.log->debug || !list->allocator || list->internal)
		return 0;
	if (list->recording->running)
		d3c_report(&call, D3DCOPY_MSG_COMMAND_LIST_SYNC,
			   WHY("a list whose last run is not finished",
			       "it to be; Windows may remove the device",
			       "wait for a fence, or record another list"));
	return check_released(&call, list->recording);
}

static bool is_light(const struct d3dcopy_queue *queue,
		     const struct d3c_execute *execute)
{
	uint64_t cost = execute->job.bytes + execute->rows * ROW_COST;

	return cost <= MIN_INLINE_COST ||
	       (cost <= MAX_INLINE_COST &&
		execute->job.bytes <= queue->backend->quick_bytes);
}

static int push(const struct d3c_call *call, struct d3dcopy_queue *queue,
		struct d3dcopy_list *const *lists, uint32_t count)
{
	struct d3c_op *op = d3c_execute_new(lists, count);
	bool light;

	if (!op)
		return d3c_no_memory(call);

	/* With no wait ahead the states are known, and the caller can be told. */
	if (queue->next == &queue->ops &&
	    d3c_execute_check(queue, op, queue->serial + 1)) {
		d3c_execute_fini(&op->execute);
		free(op);
		return -EINVAL;
	}

	light = !d3c_queue_head(queue) && is_light(queue, &op->execute);
	d3c_queue_push(queue, op);
	if (light)
		d3c_queue_help(queue, queue->serial, NULL);
	return d3c_device_check(call, queue->device);
}

int d3dcopy_queue_execute(struct d3dcopy_queue *queue,
			  struct d3dcopy_list *const *lists, uint32_t count)
{
	struct d3c_call call = execute_call(queue);
	uint32_t i;
	int err;

	d3c_device_lock(queue->device);
	d3c_queue_advance(queue);
	err = d3c_device_check(&call, queue->device);
	for (i = 0; !err && i < count; i++)
		err = check_list(queue, lists ? lists[i] : NULL);
	if (!err && count)
		err = push(&call, queue, lists, count);
	d3c_queue_kick(queue);
	d3c_device_unlock(queue->device);
	return err;
}

/* Whether a queue is about to retire something, with no more to wait for. */
static bool is_catching_up(struct d3dcopy_device *device)
{
	struct d3c_link *link;

	list_for_each(link, &device->queues) {
		const struct d3c_op *head = d3c_queue_head(d3c_queue(link));

		if (head && d3c_op_is_done(head))
			return true;
	}
	return false;
}

int d3dcopy_allocator_reset(struct d3dcopy_allocator *allocator)
{
	struct d3dcopy_device *device = allocator->device;
	int err;

	/* A sync_file can tell the program before the queue's thread knows. */
	d3c_device_lock(device);
	while (allocator->running && is_catching_up(device))
		pthread_cond_wait(&device->changed, &device->lock);
	err = d3c_allocator_reset(allocator);
	d3c_device_unlock(device);
	return err;
}
