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
/* Each helper needs this much of a batch. */
#define BYTES_PER_HELPER (128 * KIB)
/*
 * Threads take a part of what is left of a share. Large chunks stream better,
 * and the small ones that come last end together.
 */
#define CHUNKS_PER_REST 3
#define MIN_CHUNK (32 * KIB)
#define MAX_CHUNK (1 * MIB)
/* Above the size of a core's cache, glibc turns to a loop that can be slower. */
#define MAX_PLAIN_CHUNK (512 * KIB)
/* Shorter rows leave too many cache lines half written. */
#define MIN_STREAMING_ROW 256
#define MIN_STREAMING_BATCH (16 * KIB)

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
 * @only_rows: A linear copy is not to use that.
 * @bytes: Bytes that they copy.
 * @threads: How many may work on it.
 * @shares: A range of its bytes for each of them.
 */
struct batch {
	const char *packets;
	const struct d3c_memory *dst;
	const struct d3c_memory *src;
	const struct d3c_streaming_path *streaming;
	bool only_rows;
	uint64_t bytes;
	unsigned int threads;
	struct share *shares;
};

/* Copies @bytes of one packet, from its byte @start. */
static void copy_part(const struct batch *batch,
		      const struct drm_d3dcopy_copy *copy, uint64_t start,
		      uint64_t bytes)
{
	bool streaming = batch->streaming &&
			 copy->row_bytes >= MIN_STREAMING_ROW &&
			 !(batch->only_rows && d3c_copy_is_linear(copy));
	struct d3dcopy_cursor at = d3c_copy_cursor(copy, start);
	struct d3dcopy_run run;

	while (bytes && d3dcopy_copy_next_run(
				copy, &at, min_u64(bytes, UINT32_MAX), &run)) {
		struct d3c_rows rows = {
			.dst = (char *)batch->dst->cpu + run.dst_offset,
			.src = (char *)batch->src->cpu + run.src_offset,
			.dst_pitch = copy->dst_row_pitch,
			.src_pitch = copy->src_row_pitch,
			.bytes = run.bytes,
			.count = 1,
		};

		/* A whole row takes the rest of its slice along. */
		if (run.bytes == copy->row_bytes && at.row) {
			rows.count = min_u64(bytes / run.bytes,
					     copy->rows - at.row + 1);
			at = d3c_copy_cursor(copy,
					     start + rows.count * run.bytes);
		}
		if (streaming)
			batch->streaming->copy(&rows);
		else
			d3c_copy_plain(&rows);
		start += rows.count * run.bytes;
		bytes -= rows.count * run.bytes;
	}
}

/* Claims the share's next chunk, and returns its end: past @at if there was one. */
static uint64_t take_chunk(const struct batch *batch, struct share *share,
			   uint64_t *at)
{
	uint64_t next =
		atomic_load_explicit(&share->next, memory_order_relaxed);
	uint64_t chunk;

	if (next >= share->end) {
		*at = next;
		return next;
	}
	chunk = share->end - next;
	if (batch->threads > 1)
		chunk = round_up(chunk / CHUNKS_PER_REST + 1, MIN_CHUNK);
	chunk = min_u64(chunk, batch->streaming && !batch->only_rows ?
				       MAX_CHUNK :
				       MAX_PLAIN_CHUNK);
	*at = atomic_fetch_add_explicit(&share->next, chunk,
					memory_order_relaxed);
	return min_u64(*at + chunk, share->end);
}

/* A share's chunks ascend, so the packets are walked only once for it. */
static void copy_share(const struct batch *batch, struct share *share)
{
	const char *next = batch->packets;
	struct drm_d3dcopy_copy copy = { 0 };
	uint64_t copy_start = 0, copy_end = 0;

	for (;;) {
		uint64_t at, end = take_chunk(batch, share, &at);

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
			     const char *packets,
			     const struct d3c_tactics *tactics)
{
	struct share shares[D3C_POOL_MAX_WORKERS + 1];
	struct batch batch = { .packets = packets, .shares = shares };
	const char *next = gather(&batch, stream);
	bool more = next < (const char *)stream->packets + stream->size;
	uint64_t each;

	if (tactics->streaming_rows && batch.bytes >= MIN_STREAMING_BATCH)
		batch.streaming = cpu->streaming;
	batch.only_rows = !tactics->streaming;
	batch.threads =
		1 + min_u64(batch.bytes / BYTES_PER_HELPER, tactics->helpers);

	each = round_up(div_round_up(batch.bytes, batch.threads), MIN_CHUNK);
	for (unsigned int i = 0; i < batch.threads; i++) {
		atomic_init(&shares[i].next, i * each);
		shares[i].end = min_u64((i + 1) * each, batch.bytes);
	}
	d3c_pool_run(&cpu->pool, batch.threads - 1, more || tactics->linger,
		     copy_shares, &batch);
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
		  const struct d3c_tactics *tactics)
{
	const char *next = stream->packets, *end = next + stream->size;
	/* A plain copy on one thread has nothing to gain from batches. */
	uint64_t limit = tactics->helpers || tactics->streaming ?
				 MIN_BATCHED_BYTES :
				 MAX_PLAIN_CHUNK;

	while (next < end)
		next = is_small(next, limit) ?
			       run_small(stream, next, limit) :
			       run_batch(cpu, stream, next, tactics);
}
