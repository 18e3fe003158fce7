// SPDX-License-Identifier: MIT
/*
 * Runs packets on the CPU. They run one after another, so that writes to the
 * same bytes land in order; only the inside of a large copy is shared out.
 */
#include <string.h>

#include "backend/memory_file.h"
#include "backend/packet.h"
#include "cpu/cpu.h"

#define CHUNK_BYTES (128 * KIB)
/* Below this, waking a worker costs more than it saves. */
#define MIN_SHARED_BYTES (1 * MIB)
/* Shorter rows leave too many cache lines half written. */
#define MIN_STREAMING_ROW 512

struct task {
	struct drm_d3dcopy_copy copy;
	char *dst;
	const char *src;
	const struct d3c_streaming_path *streaming;
	uint64_t bytes;
	_Atomic uint64_t taken;
};

static void copy_range(const struct task *task, uint64_t start, uint64_t bytes)
{
	struct d3dcopy_cursor at = d3c_copy_cursor(&task->copy, start);
	struct d3dcopy_run run;

	while (bytes && d3dcopy_copy_next_run(&task->copy, &at, bytes, &run)) {
		char *dst = task->dst + run.dst_offset;
		const char *src = task->src + run.src_offset;

		if (task->streaming)
			task->streaming->copy(dst, src, run.bytes);
		else
			memmove(dst, src, run.bytes);
		bytes -= run.bytes;
	}
}

static void copy_chunks(void *data)
{
	struct task *task = data;

	for (;;) {
		uint64_t start = atomic_fetch_add_explicit(
			&task->taken, CHUNK_BYTES, memory_order_relaxed);

		if (start >= task->bytes)
			break;
		copy_range(task, start, CHUNK_BYTES);
	}
	if (task->streaming)
		d3c_streaming_flush();
}

static void run_copy(struct d3c_cpu *cpu, const struct d3c_stream *stream,
		     const struct drm_d3dcopy_copy *copy, bool streaming)
{
	struct task task = {
		.copy = *copy,
		.dst = stream->memories[copy->dst_buffer]->cpu,
		.src = stream->memories[copy->src_buffer]->cpu,
		.bytes = d3c_copy_bytes(copy),
	};

	if (streaming && copy->row_bytes >= MIN_STREAMING_ROW &&
	    task.bytes >= CHUNK_BYTES)
		task.streaming = cpu->streaming;
	d3c_pool_run(&cpu->pool, task.bytes / MIN_SHARED_BYTES, copy_chunks,
		     &task);
}

static void run_packets(struct d3c_cpu *cpu, const struct d3c_stream *stream,
			bool streaming)
{
	struct d3c_memory *const *memories = stream->memories;
	const char *packets = stream->packets;
	size_t offset = 0;

	while (offset < stream->size) {
		struct drm_d3dcopy_copy copy;

		offset += d3dcopy_packet_decode(packets + offset, &copy);
		if (d3c_copy_is_linear(&copy) && copy.row_bytes < CHUNK_BYTES)
			memmove((char *)memories[copy.dst_buffer]->cpu +
					copy.dst_offset,
				(char *)memories[copy.src_buffer]->cpu +
					copy.src_offset,
				copy.row_bytes);
		else
			run_copy(cpu, stream, &copy, streaming);
	}
}

/* The module's checker guards this process too, and says what is written. */
static int check_stream(struct d3c_cpu_queue *queue,
			const struct d3c_stream *stream)
{
	struct d3dcopy_stream_check check = {
		.buffer_count = stream->memory_count,
		.max_bytes = UINT64_MAX,
		.max_rows = UINT64_MAX,
	};
	uint32_t i;

	if (d3c_vector_reserve(&queue->buffers,
			       stream->memory_count * sizeof(*check.buffers)))
		return -ENOMEM;

	check.buffers = queue->buffers.data;
	for (i = 0; i < stream->memory_count; i++)
		check.buffers[i] = (struct d3dcopy_stream_buffer){
			.size = stream->memories[i]->size,
			.read_only = stream->memories[i]->flags &
				     D3C_MEMORY_READ_ONLY,
		};
	return d3dcopy_stream_check(stream->packets, stream->size, &check);
}

static int run_stream(struct d3c_cpu_queue *queue,
		      const struct d3c_stream *stream, bool streaming)
{
	const struct d3dcopy_stream_buffer *buffers;
	int err = check_stream(queue, stream);
	uint32_t begun = 0;

	buffers = queue->buffers.data;
	while (!err && begun < stream->memory_count) {
		err = d3c_memory_begin_access(stream->memories[begun],
					      buffers[begun].written);
		begun += !err;
	}

	if (!err)
		run_packets(d3c_cpu(queue->base.backend), stream, streaming);

	while (begun--)
		d3c_memory_end_access(stream->memories[begun],
				      buffers[begun].written);
	return err;
}

int d3c_cpu_run(struct d3c_backend_queue *queue, const struct d3c_job *job)
{
	struct d3c_cpu *cpu = d3c_cpu(queue->backend);
	uint32_t i;

	for (i = 0; i < job->stream_count; i++) {
		int err = run_stream(d3c_cpu_queue(queue), &job->streams[i],
				     job->bytes >= cpu->streaming_bytes);

		if (err)
			return err;
	}

	atomic_fetch_add_explicit(&cpu->bytes, job->bytes,
				  memory_order_relaxed);
	atomic_fetch_add_explicit(&cpu->jobs, 1, memory_order_relaxed);
	return 0;
}
