// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Lowering copies to blits
 *
 * The chip takes a surface as one register: an offset in KiB, and a pitch in
 * units of 64 bytes that has 8 bits. Its scissor ends at coordinate 8191. A
 * copy starts at any byte, so each blit gets a surface of its own that starts
 * a little earlier, and the coordinates make up the difference. No rectangle
 * runs past its surface's pitch.
 *
 * A linear run is folded into rows of 4 KiB. A copy whose pitches the chip
 * cannot express is lowered a row at a time.
 */

#include <linux/kernel.h>
#include <linux/sizes.h>

#include "radeon_blit.h"

#define OFFSET_ALIGN SZ_1K
#define PITCH_ALIGN 64
#define MAX_PITCH (255 * PITCH_ALIGN)
#define MAX_COORD 8191
/* place() keeps y below OFFSET_ALIGN / PITCH_ALIGN. */
#define MAX_HEIGHT (MAX_COORD - OFFSET_ALIGN / PITCH_ALIGN)
#define FOLD_PITCH SZ_4K

/* Rows of bytes in VRAM, whose pitches the chip can express. */
struct rect {
	u32 src;
	u32 dst;
	u32 src_pitch;
	u32 dst_pitch;
	u32 bytes;
	u32 rows;
};

static bool pitch_fits(u32 pitch)
{
	return IS_ALIGNED(pitch, PITCH_ALIGN) && pitch <= MAX_PITCH;
}

static bool is_rectangle(const struct drm_d3dcopy_copy *copy)
{
	return copy->rows > 1 && pitch_fits(copy->src_row_pitch) &&
	       pitch_fits(copy->dst_row_pitch);
}

/*
 * Finds a surface with room for @bytes to the right of @addr, or else the one
 * with the most room, and returns how many of them fit. Each step back moves
 * @addr to another column, until the columns repeat.
 */
static u32 place(struct d3dcopy_blit_side *side, u32 addr, u32 pitch, u32 cpp,
		 u32 bytes)
{
	u32 limit = min(pitch, MAX_COORD * cpp);
	u32 skip = addr % OFFSET_ALIGN;
	u32 best = skip;
	u32 step;

	for (step = 1; step < pitch / PITCH_ALIGN; step++) {
		skip += OFFSET_ALIGN;
		if (best % pitch + bytes <= limit || skip > addr)
			break;
		if (skip % pitch < best % pitch)
			best = skip;
	}

	side->offset = addr - best;
	side->pitch = pitch;
	side->x = best % pitch / cpp;
	side->y = best / pitch;
	return min(bytes, limit - best % pitch);
}

static int lower_rect(const struct rect *rect, d3dcopy_blit_fn emit, void *data)
{
	struct d3dcopy_blit blit;
	u32 row, byte, bytes;
	int ret;

	blit.cpp = IS_ALIGNED(rect->src | rect->dst | rect->bytes, 4) ? 4 : 1;

	for (row = 0; row < rect->rows; row += blit.height) {
		u32 src = rect->src + row * rect->src_pitch;
		u32 dst = rect->dst + row * rect->dst_pitch;

		blit.height = min_t(u32, rect->rows - row, MAX_HEIGHT);
		for (byte = 0; byte < rect->bytes; byte += bytes) {
			bytes = place(&blit.src, src + byte, rect->src_pitch,
				      blit.cpp, rect->bytes - byte);
			bytes = place(&blit.dst, dst + byte, rect->dst_pitch,
				      blit.cpp, bytes);
			blit.width = bytes / blit.cpp;

			ret = emit(data, &blit);
			if (ret)
				return ret;
		}
	}
	return 0;
}

static int lower_run(u32 src, u32 dst, u32 bytes, d3dcopy_blit_fn emit,
		     void *data)
{
	u32 folded = round_down(bytes, FOLD_PITCH);
	const struct rect body = {
		.src = src,
		.dst = dst,
		.src_pitch = FOLD_PITCH,
		.dst_pitch = FOLD_PITCH,
		.bytes = FOLD_PITCH,
		.rows = folded / FOLD_PITCH,
	};
	/* One row can have any pitch; this one leaves room wherever it starts. */
	const struct rect rest = {
		.src = src + folded,
		.dst = dst + folded,
		.src_pitch = FOLD_PITCH + OFFSET_ALIGN,
		.dst_pitch = FOLD_PITCH + OFFSET_ALIGN,
		.bytes = bytes - folded,
		.rows = 1,
	};

	return lower_rect(&body, emit, data) ?: lower_rect(&rest, emit, data);
}

static int lower_slice(const struct drm_d3dcopy_copy *copy, u32 src, u32 dst,
		       d3dcopy_blit_fn emit, void *data)
{
	const struct rect rect = {
		.src = src,
		.dst = dst,
		.src_pitch = copy->src_row_pitch,
		.dst_pitch = copy->dst_row_pitch,
		.bytes = copy->row_bytes,
		.rows = copy->rows,
	};
	int ret = 0;
	u32 row;

	if (is_rectangle(copy))
		return lower_rect(&rect, emit, data);

	for (row = 0; row < rect.rows && !ret; row++)
		ret = lower_run(src + row * rect.src_pitch,
				dst + row * rect.dst_pitch, rect.bytes, emit,
				data);
	return ret;
}

/**
 * d3dcopy_blit_suits() - Tell whether a copy is one for the blitter
 * @copy: A checked copy.
 *
 * Return: False for short rows that make no rectangle, which go to the CPU.
 */
bool d3dcopy_blit_suits(const struct drm_d3dcopy_copy *copy)
{
	return is_rectangle(copy) || copy->row_bytes >= D3DCOPY_BLIT_MIN_ROW;
}

/**
 * d3dcopy_blit_lower() - Turn a copy into blits
 * @copy: A copy that was checked against its buffers, which keeps every
 *	address within VRAM and so within 32 bits.
 * @src_base: Where the source buffer starts in VRAM.
 * @dst_base: Where the destination buffer starts in VRAM.
 * @emit: Called for each blit. Together they write each byte of @copy once.
 * @data: Passed to @emit.
 *
 * Return: 0, or the first other value that @emit returns.
 */
int d3dcopy_blit_lower(const struct drm_d3dcopy_copy *copy, u32 src_base,
		       u32 dst_base, d3dcopy_blit_fn emit, void *data)
{
	u64 src = src_base + copy->src_offset;
	u64 dst = dst_base + copy->dst_offset;
	int ret = 0;
	u32 slice;

	for (slice = 0; slice < copy->slices && !ret; slice++)
		ret = lower_slice(copy, src + slice * copy->src_slice_pitch,
				  dst + slice * copy->dst_slice_pitch, emit,
				  data);
	return ret;
}
