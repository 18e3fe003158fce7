// SPDX-License-Identifier: MIT
/* Runs a job: checks each stream, and brackets the CPU's access to dma-bufs. */
#include <string.h>

#include "backend/memory_file.h"
#include "backend/packet.h"
#include "cpu/cpu.h"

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
	for (i = 0; i < stream->stamp_count; i++)
		check.buffers[stream->stamps[i].buffer].written = true;
	return d3dcopy_stream_check(stream->packets, stream->size, &check);
}

static void copy_and_stamp(struct d3c_cpu *cpu, const struct d3c_stream *stream,
			   const struct d3c_tactics *tactics)
{
	struct d3c_stream part = *stream;
	size_t done = 0;

	for (uint32_t i = 0; i <= stream->stamp_count; i++) {
		const struct d3c_stamp *stamp =
			i < stream->stamp_count ? &stream->stamps[i] : NULL;
		uint64_t now;

		part.size = (stamp ? stamp->at : stream->size) - done;
		if (part.size) {
			part.packets = (const char *)stream->packets + done;
			d3c_cpu_copy(cpu, &part, tactics);
			done += part.size;
		}
		if (!stamp)
			break;
		now = d3c_deadline(0);
		memcpy((char *)stream->memories[stamp->buffer]->cpu +
			       stamp->offset,
		       &now, sizeof(now));
	}
}

static int run_stream(struct d3c_cpu_queue *queue,
		      const struct d3c_stream *stream,
		      const struct d3c_tactics *tactics)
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
		copy_and_stamp(d3c_cpu(queue->base.backend), stream, tactics);

	while (begun--)
		d3c_memory_end_access(stream->memories[begun],
				      buffers[begun].written);
	return err;
}

/* The first address that a job writes, by which its destination is known. */
static uintptr_t first_written(const struct d3c_job *job)
{
	const struct d3c_stream *stream = job->streams;
	struct drm_d3dcopy_copy copy;

	while (!stream->size)
		stream++;
	d3dcopy_packet_decode(stream->packets, &copy);
	return (uintptr_t)stream->memories[copy.dst_buffer]->cpu +
	       copy.dst_offset;
}

int d3c_cpu_run(struct d3c_backend_queue *queue, const struct d3c_job *job)
{
	struct d3c_cpu *cpu = d3c_cpu(queue->backend);
	struct d3c_history *history = &d3c_cpu_queue(queue)->history;
	bool notable = job->bytes >= D3C_NOTABLE_BYTES;
	struct d3c_tactics tactics = { 0 };
	uint32_t i;

	if (notable)
		tactics = d3c_history_begin(history, first_written(job),
					    job->bytes, d3c_deadline(0));
	for (i = 0; i < job->stream_count; i++) {
		int err = run_stream(d3c_cpu_queue(queue), &job->streams[i],
				     &tactics);

		if (err)
			return err;
	}

	if (notable)
		queue->quick_bytes = d3c_history_end(history, d3c_deadline(0));
	atomic_fetch_add_explicit(&cpu->bytes, job->bytes,
				  memory_order_relaxed);
	atomic_fetch_add_explicit(&cpu->jobs, 1, memory_order_relaxed);
	return 0;
}
