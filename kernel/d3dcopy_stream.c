// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Stream checker
 *
 * The checker is all that stands between a client and memory that is not its
 * own: whatever it accepts stays inside its buffers when walked. It uses no
 * kernel service, so that the module, KUnit, the library's in-process backend
 * and the fuzzer all run this same source.
 */

#include <linux/errno.h>

#include "d3dcopy_stream.h"

#define D3DCOPY_MAX_U32 0xffffffffU

static int refuse(struct d3dcopy_stream_check *check, int err, const char *why)
{
	check->error = why;
	return err;
}

static int check_header(struct d3dcopy_stream_check *check,
			const struct drm_d3dcopy_packet *header, size_t left)
{
	size_t length;

	if (left < sizeof(*header))
		return refuse(check, -EINVAL, "truncated packet");

	switch (header->opcode) {
	case DRM_D3DCOPY_OP_COPY:
		length = sizeof(struct drm_d3dcopy_copy);
		break;
	case DRM_D3DCOPY_OP_COPY_LINEAR:
		length = sizeof(struct drm_d3dcopy_copy_linear);
		break;
	default:
		return refuse(check, -EINVAL, "unknown opcode");
	}

	if (header->length != length)
		return refuse(check, -EINVAL, "wrong packet length");
	if (left < length)
		return refuse(check, -EINVAL, "truncated packet");
	return 0;
}

static inline int check_side(struct d3dcopy_stream_check *check,
			     const struct drm_d3dcopy_copy *copy, __u32 buffer,
			     __u64 offset, __u32 row_pitch, __u64 slice_pitch)
{
	/* Three 32-bit terms cannot overflow this. */
	__u64 slice = (__u64)(copy->rows - 1) * row_pitch + copy->row_bytes;
	__u64 end;

	if (buffer >= check->buffer_count)
		return refuse(check, -EINVAL, "buffer index past the table");
	if (copy->rows > 1 && row_pitch < copy->row_bytes)
		return refuse(check, -EINVAL, "rows overlap");
	if (copy->slices > 1 && slice_pitch < slice)
		return refuse(check, -EINVAL, "slices overlap");

	if (__builtin_mul_overflow(slice_pitch, (__u64)copy->slices - 1,
				   &end) ||
	    __builtin_add_overflow(end, slice, &end) ||
	    __builtin_add_overflow(end, offset, &end) ||
	    end > check->buffers[buffer].size)
		return refuse(check, -EINVAL, "range past the buffer's end");
	return 0;
}

static int check_copy(struct d3dcopy_stream_check *check,
		      const struct drm_d3dcopy_copy *copy)
{
	__u64 rows = (__u64)copy->rows * copy->slices;
	__u64 bytes;
	int err;

	if (!rows || !copy->row_bytes)
		return refuse(check, -EINVAL, "empty copy");

	err = check_side(check, copy, copy->src_buffer, copy->src_offset,
			 copy->src_row_pitch, copy->src_slice_pitch);
	if (err)
		return err;
	err = check_side(check, copy, copy->dst_buffer, copy->dst_offset,
			 copy->dst_row_pitch, copy->dst_slice_pitch);
	if (err)
		return err;
	if (check->buffers[copy->dst_buffer].read_only)
		return refuse(check, -EACCES, "write to a read-only buffer");

	/* Rows do not overlap, so this is at most the buffer's size. */
	bytes = rows * copy->row_bytes;
	if (bytes > check->max_bytes - check->bytes)
		return refuse(check, -E2BIG, "too many bytes in one job");
	if (rows > check->max_rows - check->rows)
		return refuse(check, -E2BIG, "too many rows in one job");

	check->bytes += bytes;
	check->rows += rows;
	check->buffers[copy->src_buffer].read = true;
	check->buffers[copy->dst_buffer].written = true;
	return 0;
}

/**
 * d3dcopy_stream_check() - Check a stream and derive what it touches
 * @stream: The packets, aligned to 8 bytes, where no client can change them.
 * @size: Their size in bytes.
 * @check: The buffers and limits; receives the results.
 *
 * Return: 0, -EINVAL for a malformed or out-of-range packet, -EACCES for a
 * write to a read-only buffer, or -E2BIG for too much work.
 */
int d3dcopy_stream_check(const void *stream, size_t size,
			 struct d3dcopy_stream_check *check)
{
	size_t offset = 0;

	check->bytes = 0;
	check->rows = 0;
	check->error = NULL;

	while (offset < size) {
		const void *packet = (const char *)stream + offset;
		struct drm_d3dcopy_copy copy;
		int err;

		check->error_offset = offset;
		err = check_header(check, packet, size - offset);
		if (err)
			return err;

		offset += d3dcopy_packet_decode(packet, &copy);
		err = check_copy(check, &copy);
		if (err)
			return err;
	}
	return 0;
}

static void join_rows(struct drm_d3dcopy_copy *copy)
{
	__u64 bytes = (__u64)copy->row_bytes * copy->rows;

	if (copy->src_row_pitch == copy->row_bytes &&
	    copy->dst_row_pitch == copy->row_bytes &&
	    bytes <= D3DCOPY_MAX_U32) {
		copy->row_bytes = (__u32)bytes;
		copy->rows = 1;
	}
}

static void join_slices(struct drm_d3dcopy_copy *copy)
{
	__u64 rows = (__u64)copy->rows * copy->slices;

	if (copy->rows == 1 && copy->src_slice_pitch <= D3DCOPY_MAX_U32 &&
	    copy->dst_slice_pitch <= D3DCOPY_MAX_U32) {
		copy->src_row_pitch = (__u32)copy->src_slice_pitch;
		copy->dst_row_pitch = (__u32)copy->dst_slice_pitch;
	}

	if (copy->src_slice_pitch == (__u64)copy->src_row_pitch * copy->rows &&
	    copy->dst_slice_pitch == (__u64)copy->dst_row_pitch * copy->rows &&
	    rows <= D3DCOPY_MAX_U32) {
		copy->rows = (__u32)rows;
		copy->slices = 1;
	}
}

/**
 * d3dcopy_copy_join() - Restate a copy with as few rows and slices as can be
 * @copy: A checked copy. It moves the same bytes afterwards.
 */
void d3dcopy_copy_join(struct drm_d3dcopy_copy *copy)
{
	join_rows(copy);
	if (copy->slices > 1) {
		join_slices(copy);
		join_rows(copy);
	}
}
