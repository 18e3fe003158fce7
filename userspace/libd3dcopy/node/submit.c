// SPDX-License-Identifier: MIT
/*
 * Repacks a job's streams as submits: short lists share one, and whatever is
 * past a limit of the kernel's is cut and goes on in the next.
 */
#include "backend/packet.h"
#include "node/node.h"

/* Keeps both pieces of a cut row as well aligned as the row was. */
#define CUT_ALIGNMENT (64 * KIB)

/* What the submit that is being built may still take. */
struct room {
	uint64_t bytes;
	uint64_t rows;
};

/*
 * Reduces @copy to the largest box that starts after its first @done bytes and
 * that fits. Returns false if none does.
 */
static bool cut(struct drm_d3dcopy_copy *copy, uint64_t done,
		const struct room *room)
{
	uint64_t rows = min_u64(room->rows, room->bytes / copy->row_bytes);
	struct d3dcopy_cursor at = d3c_copy_cursor(copy, done);
	struct d3dcopy_cursor next = at;
	struct d3dcopy_run run;

	if (!room->rows ||
	    !d3dcopy_copy_next_run(copy, &next, UINT32_MAX, &run))
		return false;
	copy->src_offset = run.src_offset;
	copy->dst_offset = run.dst_offset;

	if (at.byte || !rows) {
		copy->row_bytes = run.bytes <= room->bytes ?
					  run.bytes :
					  room->bytes & ~(CUT_ALIGNMENT - 1);
		copy->rows = 1;
		copy->slices = 1;
	} else if (at.row || rows < copy->rows) {
		copy->rows = min_u64(rows, copy->rows - at.row);
		copy->slices = 1;
	} else {
		copy->slices =
			min_u64(rows / copy->rows, copy->slices - at.slice);
	}
	return copy->row_bytes;
}

/* Turns an index into a stream's table into one into the submit's. */
static int renumber(struct d3c_node_queue *queue,
		    const struct d3c_stream *stream, __u32 *index)
{
	const struct d3c_memory *memory = stream->memories[*index];
	struct drm_d3dcopy_buffer *entry;

	*index = d3c_index_find(&queue->handles, memory->handle);
	if (*index == D3C_INDEX_NONE) {
		entry = d3c_vector_push(&queue->buffers, sizeof(*entry));
		*index = d3c_index_add(&queue->handles, memory->handle);
		if (!entry || *index == D3C_INDEX_NONE)
			return -ENOMEM;
		entry->handle = memory->handle;
		entry->flags = DRM_D3DCOPY_BUFFER_NO_IMPLICIT_WAIT;
	}

	/* Only fences order the queues that use private memory. */
	entry = (struct drm_d3dcopy_buffer *)queue->buffers.data + *index;
	if (memory->fd >= 0 && !(memory->flags & D3C_MEMORY_EXPLICIT_SYNC))
		entry->flags = 0;
	return 0;
}

static bool tables_full(const struct d3c_node_queue *queue)
{
	const struct d3dcopy_adapter_info *limits = &queue->base.backend->info;

	return queue->packets.size + sizeof(struct drm_d3dcopy_copy) >
		       limits->max_stream_size ||
	       queue->handles.count + 2 > limits->max_buffers;
}

/* Takes what fits of the job's next packet; -ENOSPC if nothing does. */
static int take(struct d3c_node_queue *queue, struct d3c_job *job,
		struct room *room)
{
	const struct d3c_stream *stream = &job->streams[job->resume.stream];
	struct drm_d3dcopy_copy copy;
	size_t length = d3dcopy_packet_decode(
		(const char *)stream->packets + job->resume.offset, &copy);
	uint64_t whole = d3dcopy_copy_bytes(&copy);

	if (tables_full(queue) || !cut(&copy, job->resume.bytes, room))
		return -ENOSPC;
	if (renumber(queue, stream, &copy.src_buffer) ||
	    renumber(queue, stream, &copy.dst_buffer) ||
	    d3c_packet_append(&queue->packets, &copy))
		return -ENOMEM;

	room->bytes -= d3dcopy_copy_bytes(&copy);
	room->rows -= d3c_copy_rows(&copy);

	job->resume.bytes += d3dcopy_copy_bytes(&copy);
	if (job->resume.bytes == whole) {
		job->resume.bytes = 0;
		job->resume.offset += length;
	}
	if (job->resume.offset == stream->size) {
		job->resume.offset = 0;
		job->resume.stream++;
	}
	return 0;
}

int d3c_node_submit(struct d3c_backend_queue *base, struct d3c_job *job)
{
	const struct d3dcopy_adapter_info *limits = &base->backend->info;
	struct d3c_node_queue *queue = d3c_node_queue(base);
	int err = 0;

	while (!err && job->resume.stream < job->stream_count) {
		struct room room = { limits->max_job_bytes,
				     limits->max_job_rows };
		struct d3c_job rest = *job;

		while (!err && rest.resume.stream < rest.stream_count)
			err = take(queue, &rest, &room);
		if (!err || err == -ENOSPC)
			err = d3c_node_queue_flush(queue, 0);
		if (!err)
			job->resume = rest.resume;
	}
	job->point = queue->point;
	return err;
}
