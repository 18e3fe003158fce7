// SPDX-License-Identifier: MIT
/* The lists of an execute while it is queued: their allocators, and their states. */
#include <stdlib.h>

#include "queue/hold.h"
#include "record/list.h"

struct d3c_op *d3c_execute_new(struct d3dcopy_list *const *lists,
			       uint32_t count)
{
	size_t each = sizeof(struct d3c_held) + sizeof(struct d3c_stream);
	struct d3c_execute *execute;
	struct d3c_op *op;
	size_t size;
	uint32_t i;

	if (__builtin_mul_overflow(count, each, &size) ||
	    __builtin_add_overflow(size, sizeof(*op), &size))
		return NULL;
	op = malloc(size);
	if (!op)
		return NULL;

	*op = (struct d3c_op){ .kind = D3C_OP_EXECUTE };
	execute = &op->execute;
	execute->held = (struct d3c_held *)(op + 1);
	execute->job.streams = (struct d3c_stream *)(execute->held + count);

	for (i = 0; i < count; i++) {
		struct d3c_held held = { lists[i]->allocator,
					 lists[i]->recording };

		if (!held.allocator)
			continue;
		d3c_ref(&held.allocator->refs);
		held.allocator->running++;
		held.recording->running++;
		execute->held[execute->count++] = held;

		execute->job.bytes += held.recording->bytes;
		execute->rows += held.recording->rows;
		execute->has_dmabuf |= held.recording->has_dmabuf;
		if (held.recording->packets.size || held.recording->stamps.size)
			execute->job.streams[execute->job.stream_count++] =
				d3c_recording_stream(held.recording);
	}
	return op;
}

void d3c_execute_fini(struct d3c_execute *execute)
{
	uint32_t i;

	for (i = 0; i < execute->count; i++) {
		execute->held[i].recording->running--;
		execute->held[i].allocator->running--;
		d3dcopy_allocator_release(execute->held[i].allocator);
	}
}

/* A job that no signal has followed is unfinished for all the program knows. */
static bool is_unfinished(struct d3dcopy_device *device,
			  const struct d3c_access *job)
{
	struct d3c_link *link, *op;

	list_for_each(link, &device->queues) {
		struct d3dcopy_queue *queue = d3c_queue(link);

		if (queue->id != job->queue || queue->announced >= job->serial)
			continue;

		/* A sync_file can tell of a signal that is not yet retired. */
		list_for_each(op, &queue->ops)
			if (d3c_op(op)->kind == D3C_OP_SIGNAL &&
			    d3c_op(op)->serial > job->serial)
				return !d3c_op_is_done(d3c_op(op));
		return true;
	}
	return false;
}

int d3c_execute_check(struct d3dcopy_queue *queue, struct d3c_op *op,
		      uint64_t serial)
{
	struct d3c_execute *execute = &op->execute;
	struct d3c_pass pass = {
		.device = queue->device,
		.type = queue->type,
		.job = { queue->id, serial },
		/* A sync_file may be what orders this queue after another. */
		.unfinished = queue->sync_files ? NULL : is_unfinished,
	};
	uint32_t i;

	if (!queue->device->log.debug || execute->checked)
		return 0;
	execute->checked = true;

	for (i = 0; i < execute->count; i++)
		d3c_pass_replay(&pass, &execute->held[i].recording->events,
				&execute->held[i].recording->list_name);
	if (pass.errors && queue->device->log.strict)
		return -EINVAL;
	d3c_pass_commit(&pass);
	return 0;
}
