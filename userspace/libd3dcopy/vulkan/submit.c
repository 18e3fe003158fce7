// SPDX-License-Identifier: MIT
/**
 * DOC: The Vulkan backend
 *
 * A job's packets become batches, each of them one submission that signals the
 * queue's timeline semaphore. Packets that cannot touch the same bytes share a
 * command. The record of which bytes are in use carries over from batch to batch
 * until the queue is seen idle, so a barrier stands only where a packet may
 * overlap one that may still be running.
 *
 * Submitting never blocks. Where it would have to, for a dma-buf's fences, a
 * timestamp's value or a flush behind a sync_file, it gives up the rest of the
 * job, and the queue's thread waits and tries again.
 */
#include "backend/packet.h"
#include "vulkan/queue.h"
#include "vulkan/record.h"
#include "vulkan/submit.h"
#include "vulkan/sync.h"

/* The device starts on a long job's first regions while the rest are recorded. */
#define FIRST_BATCH_REGIONS 256
#define MAX_BATCH_REGIONS 16384
/* Every device has images this high, with room for the rows before the first. */
#define MAX_ROWS 4000
#define MAX_PENDING 64

static int flush(struct d3c_vk_queue *queue)
{
	d3c_vk_emit(queue);
	return d3c_vk_batch_close(queue, 0);
}

static inline int use_memory(struct d3c_vk_queue *queue,
			     struct d3c_vk_memory *memory, uint32_t access)
{
	struct d3c_vk_use *use;
	int err = 0;

	/*
	 * The CPU may write until a sync_file signals, so it is too soon to flush.
	 * And a removal would have to wait for that, to give borrowed pages back.
	 */
	if (queue->gated > queue->reaped &&
	    (memory->block->stale || d3c_vk_is_mapped_dmabuf(memory) ||
	     memory->flags & D3C_MEMORY_POINTER))
		return -EBUSY;

	use = d3c_vk_batch_use(queue, memory);
	if (!use)
		return -ENOMEM;
	if (!(use->access & access) && memory->flags & D3C_MEMORY_DMABUF)
		err = d3c_vk_await_dmabuf(queue, use, access);
	if (!err)
		use->access |= access;
	return err;
}

/*
 * A transfer queue can take timestamps but not copy them, so the CPU fetches
 * them once the queue is idle, and sends them back as data.
 */
static int store_stamps(struct d3c_vk_queue *queue)
{
	uint32_t count = queue->stamp_count;
	uint64_t ticks[D3C_VK_STAMPS];
	struct d3c_vk *vk = queue->vk;
	int err;

	if (queue->open || queue->pending_count)
		return -EBUSY;

	err = d3c_vk_call(vk, GetQueryPoolResults, queue->queries, 0, count,
			  sizeof(ticks), ticks, sizeof(*ticks),
			  VK_QUERY_RESULT_64_BIT | VK_QUERY_RESULT_WAIT_BIT);
	if (!err)
		err = d3c_vk_batch_open(queue);
	for (uint32_t i = 0; !err && i < count; i++)
		err = use_memory(queue, queue->stamps[i].memory, D3C_VK_WRITE) ?:
			      d3c_vk_record_value(queue,
						  queue->stamps[i].memory,
						  queue->stamps[i].offset,
						  ticks[i]);
	if (!err)
		queue->stamp_count = 0;
	return err;
}

static int take_stamp(struct d3c_vk_queue *queue, struct d3c_vk_memory *memory,
		      uint64_t offset)
{
	const VkQueryPoolCreateInfo info = {
		D3C_VK_TYPE(QUERY_POOL_CREATE_INFO),
		.queryType = VK_QUERY_TYPE_TIMESTAMP,
		.queryCount = D3C_VK_STAMPS,
	};
	struct d3c_vk *vk = queue->vk;
	int err = 0;

	if (!queue->queries)
		err = d3c_vk_create(vk, CreateQueryPool, &info,
				    &queue->queries);
	else if (queue->stamp_count == D3C_VK_STAMPS)
		err = store_stamps(queue);
	if (!err)
		err = d3c_vk_batch_open(queue);
	if (err)
		return err;

	if (!queue->stamp_count)
		vk->ResetQueryPool(vk->device, queue->queries, 0,
				   D3C_VK_STAMPS);
	d3c_vk_emit(queue);
	vk->CmdWriteTimestamp(queue->open->commands,
			      VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT,
			      queue->queries, queue->stamp_count);
	queue->stamps[queue->stamp_count].memory = memory;
	queue->stamps[queue->stamp_count++].offset = offset;
	return 0;
}

static inline bool awaits_stamp(const struct d3c_vk_queue *queue,
				const struct d3c_vk_memory *memory)
{
	for (uint32_t i = 0; i < queue->stamp_count; i++)
		if (queue->stamps[i].memory == memory)
			return true;
	return false;
}

/* Takes the job's next packet or, if it has many rows, the next of those. */
static int take_rows(struct d3c_vk_queue *queue, struct d3c_job *job,
		     const struct d3c_stream *stream)
{
	struct drm_d3dcopy_copy copy;
	size_t length = d3dcopy_packet_decode(
		(const char *)stream->packets + job->resume.offset, &copy);
	struct d3c_vk_memory *src = stream->memories[copy.src_buffer]->data;
	struct d3c_vk_memory *dst = stream->memories[copy.dst_buffer]->data;
	struct d3dcopy_cursor at = { 0 };
	struct d3c_vk_rows rows;
	uint64_t bytes;
	int err = 0;

	if (awaits_stamp(queue, src) || awaits_stamp(queue, dst))
		err = store_stamps(queue);
	if (!err && !queue->open)
		err = d3c_vk_batch_open(queue);
	if (!err)
		err = use_memory(queue, src, D3C_VK_READ) ?:
			      use_memory(queue, dst, D3C_VK_WRITE);
	if (err)
		return err;

	if (job->resume.bytes)
		at = d3c_copy_cursor(&copy, job->resume.bytes);
	rows = (struct d3c_vk_rows){
		.src = { src->block,
			 src->offset + copy.src_offset +
				 at.slice * copy.src_slice_pitch +
				 (uint64_t)at.row * copy.src_row_pitch,
			 copy.src_row_pitch },
		.dst = { dst->block,
			 dst->offset + copy.dst_offset +
				 at.slice * copy.dst_slice_pitch +
				 (uint64_t)at.row * copy.dst_row_pitch,
			 copy.dst_row_pitch },
		.bytes = copy.row_bytes,
		.count = min_u64(copy.rows - at.row, MAX_ROWS),
	};
	err = d3c_vk_record_rows(queue, &rows);

	bytes = (uint64_t)rows.bytes * rows.count;
	queue->open->bytes += bytes;
	job->resume.bytes += bytes;
	if (job->resume.bytes == d3dcopy_copy_bytes(&copy)) {
		job->resume.bytes = 0;
		job->resume.offset += length;
	}
	return err;
}

static int take_next(struct d3c_vk_queue *queue, struct d3c_job *job)
{
	const struct d3c_stream *stream = &job->streams[job->resume.stream];
	int err;

	if (job->resume.stamp < stream->stamp_count &&
	    stream->stamps[job->resume.stamp].at <= job->resume.offset) {
		const struct d3c_stamp *stamp =
			&stream->stamps[job->resume.stamp];

		err = take_stamp(queue, stream->memories[stamp->buffer]->data,
				 stamp->offset);
		job->resume.stamp += !err;
		return err;
	}
	if (job->resume.offset < stream->size)
		return take_rows(queue, job, stream);

	d3c_hazards_end_list(&queue->hazards);
	job->resume.stream++;
	job->resume.offset = 0;
	job->resume.stamp = 0;
	return 0;
}

static int take_job(struct d3c_vk_queue *queue, struct d3c_job *job)
{
	uint32_t limit = FIRST_BATCH_REGIONS;
	int err = 0;

	while (!err && job->resume.stream < job->stream_count) {
		if (queue->pending_count >= MAX_PENDING)
			return -EBUSY;
		err = take_next(queue, job);
		if (!err && queue->open && queue->open->regions >= limit) {
			err = flush(queue);
			limit = min_u64(2 * (uint64_t)limit, MAX_BATCH_REGIONS);
		}
	}
	return err ?: queue->stamp_count ? store_stamps(queue) : 0;
}

int d3c_vk_submit(struct d3c_backend_queue *base, struct d3c_job *job)
{
	struct d3c_vk_queue *queue = d3c_vk_queue(base);
	int err;

	pthread_mutex_lock(&queue->lock);
	if (queue->blocked.memory)
		d3c_vk_memory_put(queue->vk, queue->blocked.memory);
	queue->blocked.memory = NULL;

	err = d3c_vk_reap(queue) ?: take_job(queue, job);
	if (!err || err == -EBUSY) {
		err = flush(queue) ?: err;
	} else {
		queue->group_count = 0;
		queue->stamp_count = 0;
		d3c_vk_batch_close(queue, err);
	}

	/* A point of its own, so that only this job's wait polls the dma-buf. */
	queue->point += !!queue->blocked.memory;
	job->point = queue->point;
	pthread_mutex_unlock(&queue->lock);
	return err;
}
