/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_STREAM_H
#define D3DCOPY_STREAM_H

#ifdef __KERNEL__
#include <linux/types.h>
#else
#include <stdbool.h>
#include <stddef.h>
#endif

#include "d3dcopy_drm.h"

/**
 * struct d3dcopy_stream_buffer - One buffer, as the checker sees it
 * @size: In: its size in bytes.
 * @read_only: In: writes to it are refused.
 * @read: Out: a packet reads it. Must start false.
 * @written: Out: a packet writes it. Must start false.
 */
struct d3dcopy_stream_buffer {
	__u64 size;
	bool read_only;
	bool read;
	bool written;
};

/**
 * struct d3dcopy_stream_check - Input and result of d3dcopy_stream_check()
 * @buffers: In and out: the buffer table.
 * @buffer_count: In: its length.
 * @max_bytes: In: most bytes that the stream may copy.
 * @max_rows: In: most rows that the stream may copy.
 * @bytes: Out: bytes that it copies.
 * @rows: Out: rows that it copies.
 * @error: Out: why it was refused.
 * @error_offset: Out: where the refused packet starts.
 */
struct d3dcopy_stream_check {
	struct d3dcopy_stream_buffer *buffers;
	__u32 buffer_count;
	__u64 max_bytes;
	__u64 max_rows;
	__u64 bytes;
	__u64 rows;
	const char *error;
	size_t error_offset;
};

/**
 * struct d3dcopy_run - Bytes that are contiguous on both sides of a copy
 * @src_offset: Where they start in the source buffer.
 * @dst_offset: Where they start in the destination buffer.
 * @bytes: How many there are.
 */
struct d3dcopy_run {
	__u64 src_offset;
	__u64 dst_offset;
	__u32 bytes;
};

/**
 * struct d3dcopy_cursor - A position inside a copy; all zero at its start
 * @byte: Byte within the row.
 * @row: Row within the slice.
 * @slice: Slice.
 */
struct d3dcopy_cursor {
	__u32 byte;
	__u32 row;
	__u32 slice;
};

int d3dcopy_stream_check(const void *stream, size_t size,
			 struct d3dcopy_stream_check *check);
void d3dcopy_copy_join(struct drm_d3dcopy_copy *copy);

/* The bytes that a checked copy moves. */
static inline __u64 d3dcopy_copy_bytes(const struct drm_d3dcopy_copy *copy)
{
	return (__u64)copy->row_bytes * copy->rows * copy->slices;
}

/**
 * d3dcopy_packet_decode() - Read a well-formed packet in the long form
 * @packet: The packet, aligned to 8 bytes.
 * @copy: Receives it. Pitches of a linear packet are 0.
 *
 * Return: The packet's length.
 */
static inline size_t d3dcopy_packet_decode(const void *packet,
					   struct drm_d3dcopy_copy *copy)
{
	const struct drm_d3dcopy_copy_linear *linear = packet;
	const struct drm_d3dcopy_packet *header = packet;

	if (header->opcode == DRM_D3DCOPY_OP_COPY) {
		*copy = *(const struct drm_d3dcopy_copy *)packet;
		return sizeof(*copy);
	}

	*copy = (struct drm_d3dcopy_copy){
		.header = { DRM_D3DCOPY_OP_COPY, sizeof(*copy) },
		.row_bytes = linear->bytes,
		.src_buffer = linear->src_buffer,
		.dst_buffer = linear->dst_buffer,
		.src_offset = linear->src_offset,
		.dst_offset = linear->dst_offset,
		.rows = 1,
		.slices = 1,
	};
	return sizeof(*linear);
}

/**
 * d3dcopy_copy_next_run() - Walk a checked copy, a row or less at a time
 * @copy: The copy.
 * @at: The position, which is advanced.
 * @max_bytes: Longest run wanted, not 0.
 * @run: Receives the run.
 *
 * Return: False once the copy has ended.
 */
static inline bool d3dcopy_copy_next_run(const struct drm_d3dcopy_copy *copy,
					 struct d3dcopy_cursor *at,
					 __u32 max_bytes,
					 struct d3dcopy_run *run)
{
	__u32 left = copy->row_bytes - at->byte;

	if (at->slice >= copy->slices)
		return false;

	run->src_offset = copy->src_offset + at->slice * copy->src_slice_pitch +
			  (__u64)at->row * copy->src_row_pitch + at->byte;
	run->dst_offset = copy->dst_offset + at->slice * copy->dst_slice_pitch +
			  (__u64)at->row * copy->dst_row_pitch + at->byte;
	run->bytes = left < max_bytes ? left : max_bytes;

	at->byte += run->bytes;
	if (at->byte == copy->row_bytes) {
		at->byte = 0;
		if (++at->row == copy->rows) {
			at->row = 0;
			at->slice++;
		}
	}
	return true;
}

#endif /* D3DCOPY_STREAM_H */
