// SPDX-License-Identifier: MIT
/*
 * Moves the bytes. Writes to the same bytes must land in recorded order, so
 * threads share only a batch: neighbouring packets that cannot overlap. Each
 * batch is finished before the next packet starts.
 */
#include <string.h>

#include "backend/packet.h"
#include "cpu/cpu.h"

/* A shorter linear copy is not worth a batch. */
#define MIN_BATCHED_BYTES (4 * KIB)
/* How many such copies ahead their memory is fetched, and how much of each. */
#define PREFETCH_PACKETS 8
#define PREFETCH_BYTES 256
/* Each worker needs this much to do, to pay for waking it. */
#define BYTES_PER_WORKER (1 * MIB)
/* Threads take chunks; small ones end together, large ones stream better. */
#define MIN_CHUNK (64 * KIB)
#define MAX_CHUNK (1 * MIB)
#define CHUNKS_PER_SHARE 32
/* Shorter rows leave too many cache lines half written. */
#define MIN_STREAMING_ROW 512

/* The bytes that are left of one thread's part of a batch. */
struct share {
	_Alignas(D3C_CACHE_LINE) atomic_ullong next;
	uint64_t end;
};

/**
 * struct batch - Packets that may run in any order, as one range of bytes
 * @packets: The first of them.
 * @dst: The memory that they all write.
 * @src: The memory that they all read.
 * @streaming: How to write past the cache, or NULL.
 * @bytes: Bytes that they copy.
 * @chunk: Bytes that a thread takes at a time.
 * @threads: How many may work on it.
 * @shares: A range of its bytes for each of them.
 */
struct batch {
	const char *packets;
	const struct d3c_memory *dst;
	const struct d3c_memory *src;
	const struct d3c_streaming_path *streaming;
	uint64_t bytes;
	uint64_t chunk;
	unsigned int threads;
	struct share *shares;
};

/* Copies @bytes of one packet, from its byte @start. */
static void copy_part(const struct batch *batch,
		      const struct drm_d3dcopy_copy *copy, uint64_t start,
		      uint64_t bytes)
{
	bool streaming = batch->streaming &&
			 copy->row_bytes >= MIN_STREAMING_ROW;
	struct d3dcopy_cursor at = d3c_copy_cursor(copy, start);
	struct d3dcopy_run run;

	while (bytes && d3dcopy_copy_next_run(copy, &at, bytes, &run)) {
		char *dst = (char *)batch->dst->cpu + run.dst_offset;
		const char *src = (char *)batch->src->cpu + run.src_offset;

		if (streaming)
			batch->streaming->copy(dst, src, run.bytes);
		else
			memmove(dst, src, run.bytes);
		bytes -= run.bytes;
	}
}

/* A share's chunks ascend, so the packets are walked only once for it. */
static void copy_share(const struct batch *batch, struct share *share)
{
	const char *next = batch->packets;
	struct drm_d3dcopy_copy copy = { 0 };
	uint64_t copy_start = 0, copy_end = 0;

	for (;;) {
		uint64_t at = atomic_fetch_add_explicit(
			&share->next, batch->chunk, memory_order_relaxed);
		uint64_t end = min_u64(at + batch->chunk, share->end);

		if (at >= end)
			break;
		for (; at < end; at = copy_end) {
			while (copy_end <= at) {
				next += d3dcopy_packet_decode(next, &copy);
				copy_start = copy_end;
				copy_end += d3dcopy_copy_bytes(&copy);
			}
			copy_part(batch, &copy, at - copy_start,
				  min_u64(end, copy_end) - at);
		}
	}
}

/*
 * A thread does its own share and then helps with the others. So a copy that is
 * made for each frame finds its memory in the cache of the core that needs it.
 */
static void copy_shares(void *data, unsigned int seat)
{
	struct batch *batch = data;

	for (unsigned int i = 0; i < batch->threads; i++)
		copy_share(batch, &batch->shares[(seat + i) % batch->threads]);
	if (batch->streaming)
		d3c_streaming_flush();
}

static uint64_t dst_end(const struct drm_d3dcopy_copy *copy)
{
	return copy->dst_offset + (copy->slices - 1) * copy->dst_slice_pitch +
	       (uint64_t)(copy->rows - 1) * copy->dst_row_pitch +
	       copy->row_bytes;
}

/* Two files may be one, opened or imported twice. */
static bool may_alias(const struct d3c_memory *a, const struct d3c_memory *b)
{
	return a == b || (a->fd >= 0 && b->fd >= 0);
}

/*
 * Takes packets for as long as they write ascending ranges of one memory from
 * another, as the mips, slices and planes of a texture do. Returns their end.
 */
static const char *gather(struct batch *batch, const struct d3c_stream *stream)
{
	const char *end = (const char *)stream->packets + stream->size;
	const char *next = batch->packets;
	struct drm_d3dcopy_copy copy;
	size_t length = d3dcopy_packet_decode(next, &copy);
	uint64_t written;

	batch->dst = stream->memories[copy.dst_buffer];
	batch->src = stream->memories[copy.src_buffer];
	do {
		batch->bytes += d3dcopy_copy_bytes(&copy);
		written = dst_end(&copy);
		next += length;
		if (next == end || may_alias(batch->dst, batch->src))
			break;
		length = d3dcopy_packet_decode(next, &copy);
	} while (stream->memories[copy.dst_buffer] == batch->dst &&
		 stream->memories[copy.src_buffer] == batch->src &&
		 copy.dst_offset >= written);
	return next;
}

static const char *run_batch(struct d3c_cpu *cpu,
			     const struct d3c_stream *stream,
			     const char *packets, bool streaming)
{
	struct share shares[D3C_POOL_MAX_WORKERS + 1];
	struct batch batch = { .packets = packets, .shares = shares };
	const char *next = gather(&batch, stream);
	uint64_t each;

	if (streaming && batch.bytes >= MIN_CHUNK)
		batch.streaming = cpu->streaming;
	batch.threads =
		1 + min_u64(batch.bytes / BYTES_PER_WORKER, cpu->pool.size);

	each = round_up(div_round_up(batch.bytes, batch.threads), MIN_CHUNK);
	batch.chunk = min_u64(round_up(each / CHUNKS_PER_SHARE, MIN_CHUNK),
			      MAX_CHUNK);
	for (unsigned int i = 0; i < batch.threads; i++) {
		atomic_init(&shares[i].next, i * each);
		shares[i].end = min_u64((i + 1) * each, batch.bytes);
	}
	d3c_pool_run(&cpu->pool, batch.threads - 1, copy_shares, &batch);
	return next;
}

static bool is_small(const void *packet, uint64_t limit)
{
	const struct drm_d3dcopy_copy_linear *linear = packet;

	return linear->header.opcode == DRM_D3DCOPY_OP_COPY_LINEAR &&
	       linear->bytes < limit;
}

static char *address(const struct d3c_stream *stream, uint32_t buffer,
		     uint64_t offset)
{
	return (char *)stream->memories[buffer]->cpu + offset;
}

/*
 * Small copies spend their time on cache misses that the CPU cannot foresee,
 * so those of later packets are started early. Returns the first other packet.
 */
static const char *run_small(const struct d3c_stream *stream, const char *next,
			     uint64_t limit)
{
	const char *end = (const char *)stream->packets + stream->size;
	const struct drm_d3dcopy_copy_linear *copy = (const void *)next;
	const struct drm_d3dcopy_copy_linear *ahead = copy + 1;

	for (; copy < ahead; copy++) {
		for (; ahead - copy <= PREFETCH_PACKETS &&
		       (const char *)ahead < end && is_small(ahead, limit);
		     ahead++) {
			char *dst = address(stream, ahead->dst_buffer,
					    ahead->dst_offset);
			char *src = address(stream, ahead->src_buffer,
					    ahead->src_offset);

			for (size_t at = 0;
			     at < min_u64(ahead->bytes, PREFETCH_BYTES);
			     at += D3C_CACHE_LINE) {
				__builtin_prefetch(src + at);
				__builtin_prefetch(dst + at, 1);
			}
		}
		memmove(address(stream, copy->dst_buffer, copy->dst_offset),
			address(stream, copy->src_buffer, copy->src_offset),
			copy->bytes);
	}
	return (const char *)copy;
}

void d3c_cpu_copy(struct d3c_cpu *cpu, const struct d3c_stream *stream,
		  uint64_t job_bytes)
{
	const char *next = stream->packets, *end = next + stream->size;
	bool streaming = job_bytes >= cpu->streaming_bytes;
	/* A job that no worker would join has nothing to gain from batches. */
	uint64_t limit = job_bytes < BYTES_PER_WORKER ? BYTES_PER_WORKER :
							MIN_BATCHED_BYTES;

	while (next < end)
		next = is_small(next, limit) ?
			       run_small(stream, next, limit) :
			       run_batch(cpu, stream, next, streaming);
}
