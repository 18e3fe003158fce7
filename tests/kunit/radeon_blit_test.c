// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The limits are written out here as the kernel's radeon and radeonfb drivers
 * show them, and not shared with the code under test: QEMU enforces few.
 */

#include <kunit/test.h>
#include <linux/prandom.h>
#include <linux/sizes.h>

#include "engines/radeon_blit.c"
#include "random_copy.h"

#define SRC_BASE 0
#define DST_BASE SZ_128M

struct lowering {
	struct kunit *test;
	const struct drm_d3dcopy_copy *copy;
	/* A bit for each byte of a small copy, set once it is written. */
	unsigned long *written;
	u64 bytes;
	u32 blits;
};

static void check_side(struct kunit *test, const struct d3dcopy_blit *blit,
		       const struct d3dcopy_blit_side *side)
{
	KUNIT_ASSERT_EQ(test, side->offset % 1024, 0);
	KUNIT_ASSERT_LT(test, side->offset, DST_BASE + SZ_128M);
	KUNIT_ASSERT_EQ(test, side->pitch % 64, 0);
	KUNIT_ASSERT_GT(test, side->pitch, 0);
	KUNIT_ASSERT_LE(test, side->pitch, 0x3fff);
	KUNIT_ASSERT_LE(test, side->x + blit->width, 0x1fff);
	KUNIT_ASSERT_LE(test, side->y + blit->height, 0x1fff);
	KUNIT_ASSERT_LE(test, (side->x + blit->width) * blit->cpp, side->pitch);
}

static u32 row_address(const struct d3dcopy_blit *blit,
		       const struct d3dcopy_blit_side *side, u32 row)
{
	return side->offset + (side->y + row) * side->pitch +
	       side->x * blit->cpp;
}

/* Works back from the destination to the place in the copy. */
static void check_row(struct lowering *state, u32 src, u32 dst, u32 bytes)
{
	const struct drm_d3dcopy_copy *copy = state->copy;
	u32 byte = dst - DST_BASE - copy->dst_offset;
	struct kunit *test = state->test;
	u32 slice = 0, row = 0, first;

	if (copy->slices > 1)
		slice = byte / (u32)copy->dst_slice_pitch;
	byte -= slice * copy->dst_slice_pitch;
	if (copy->rows > 1)
		row = byte / copy->dst_row_pitch;
	byte -= row * copy->dst_row_pitch;

	KUNIT_ASSERT_LT(test, slice, copy->slices);
	KUNIT_ASSERT_LT(test, row, copy->rows);
	KUNIT_ASSERT_LE(test, (u64)byte + bytes, copy->row_bytes);
	KUNIT_ASSERT_EQ(test, src,
			SRC_BASE + copy->src_offset + byte +
				slice * copy->src_slice_pitch +
				row * copy->src_row_pitch);
	state->bytes += bytes;
	if (!state->written)
		return;

	first = (slice * copy->rows + row) * copy->row_bytes + byte;
	KUNIT_ASSERT_EQ(test,
			find_next_bit(state->written, first + bytes, first),
			first + bytes);
	bitmap_set(state->written, first, bytes);
}

static int check_blit(void *data, const struct d3dcopy_blit *blit)
{
	struct lowering *state = data;
	struct kunit *test = state->test;
	u32 row;

	KUNIT_ASSERT_TRUE(test, blit->cpp == 1 || blit->cpp == 4);
	KUNIT_ASSERT_GT(test, blit->width, 0);
	KUNIT_ASSERT_GT(test, blit->height, 0);
	check_side(test, blit, &blit->src);
	check_side(test, blit, &blit->dst);

	for (row = 0; row < blit->height; row++)
		check_row(state, row_address(blit, &blit->src, row),
			  row_address(blit, &blit->dst, row),
			  blit->width * blit->cpp);
	state->blits++;
	return 0;
}

/* Checks every blit of @copy, and returns their number. */
static u32 lower(struct kunit *test, const struct drm_d3dcopy_copy *copy)
{
	u64 bytes = d3dcopy_copy_bytes(copy);
	struct lowering state = { .test = test, .copy = copy };

	if (bytes <= SZ_1M) {
		state.written = kunit_kcalloc(test, BITS_TO_LONGS(bytes),
					      sizeof(long), GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, state.written);
	}

	KUNIT_EXPECT_EQ(test, 0,
			d3dcopy_blit_lower(copy, SRC_BASE, DST_BASE, check_blit,
					   &state));
	KUNIT_EXPECT_EQ(test, state.bytes, bytes);
	if (state.written)
		kunit_kfree(test, state.written);
	return state.blits;
}

struct shape {
	const char *name;
	u32 src, dst, bytes, rows, src_pitch, dst_pitch;
	u32 most_blits;
};

static const struct shape shapes[] = {
	{ "one byte", 1023, 1, 1, 1, 0, 0, 1 },
	{ "just under a folded row", 1023, 1021, 4095, 1, 0, 0, 1 },
	{ "aligned frame", 0, 0, 1920 * 1080 * 4, 1, 0, 0, 1 },
	{ "unaligned run", 1, 1022, 1000003, 1, 0, 0, 3 },
	{ "run taller than the scissor", 7, 513, SZ_64M + 5, 1, 0, 0, 7 },
	{ "sub-rectangle", 7680 * 9 + 404, 1024, 2000, 300, 7680, 2048, 1 },
	{ "rows that pass the pitch", 0, 512, 2000, 300, 7680, 2048, 2 },
	{ "full rows between KiB marks", 8704, 512, 7680, 64, 7680, 7936, 1 },
	{ "pitch below a KiB", 4608, 64, 320, 50, 320, 384, 1 },
	{ "no surface starts early enough", 512, 0, 320, 50, 320, 384, 2 },
	{ "widest pitch", 0, 0, 16000, 8, 16320, 16320, 1 },
	{ "bytes wider than the scissor", 1, 0, 16001, 8, 16320, 16320, 3 },
	{ "taller than the scissor", 960, 0, 3, 20000, 64, 128, 3 },
	{ "pitch too wide", 0, 0, 100, 8, 16384, 256, 8 },
	{ "unaligned pitch", 0, 0, 100, 8, 256, 100, 8 },
};

KUNIT_ARRAY_PARAM_DESC(shape, shapes, name);

static void shapes_take_few_blits(struct kunit *test)
{
	const struct shape *shape = test->param_value;
	const struct drm_d3dcopy_copy copy = {
		.src_offset = shape->src,
		.dst_offset = shape->dst,
		.row_bytes = shape->bytes,
		.rows = shape->rows,
		.slices = 1,
		.src_row_pitch = shape->src_pitch,
		.dst_row_pitch = shape->dst_pitch,
	};

	KUNIT_EXPECT_LE(test, lower(test, &copy), shape->most_blits);
}

static u32 random_pitch(struct rnd_state *rng, u32 bytes)
{
	u32 pitch = bytes + random_below(rng, 1 << random_below(rng, 14));

	return random_below(rng, 8) ? ALIGN(pitch, 64) : pitch;
}

static void random_copies_stay_within_limits(struct kunit *test)
{
	struct drm_d3dcopy_copy copy;
	struct rnd_state rng;
	u32 i, mask;

	prandom_seed_state(&rng, 0x5159);
	for (i = 0; i < 1000; i++) {
		mask = random_below(&rng, 2) ? ~0 : ~3;
		copy.row_bytes =
			(4 + random_below(&rng, 2 << random_below(&rng, 15))) &
			mask;
		copy.rows = 1 + random_below(&rng, 5);
		copy.slices = 1 + random_below(&rng, 2);
		copy.src_offset =
			random_below(&rng, 1 << random_below(&rng, 20)) & mask;
		copy.dst_offset = random_below(&rng, SZ_1M) & mask;
		copy.src_row_pitch = random_pitch(&rng, copy.row_bytes);
		copy.dst_row_pitch = random_pitch(&rng, copy.row_bytes);
		copy.src_slice_pitch =
			random_pitch(&rng, copy.rows * copy.src_row_pitch);
		copy.dst_slice_pitch =
			random_pitch(&rng, copy.rows * copy.dst_row_pitch);
		lower(test, &copy);
	}
}

static int refuse_blit(void *data, const struct d3dcopy_blit *blit)
{
	++*(u32 *)data;
	return -ETIMEDOUT;
}

static void an_error_ends_the_lowering(struct kunit *test)
{
	const struct drm_d3dcopy_copy copy = {
		.src_offset = 1,
		.row_bytes = 20001,
		.rows = 2,
		.slices = 2,
		.src_row_pitch = 20001,
		.dst_row_pitch = 20002,
		.src_slice_pitch = SZ_64K,
		.dst_slice_pitch = SZ_64K,
	};
	u32 calls = 0;

	KUNIT_EXPECT_EQ(test, -ETIMEDOUT,
			d3dcopy_blit_lower(&copy, SRC_BASE, DST_BASE,
					   refuse_blit, &calls));
	KUNIT_EXPECT_EQ(test, calls, 1);
}

static void only_short_loose_rows_are_left_to_the_cpu(struct kunit *test)
{
	struct drm_d3dcopy_copy copy = {
		.row_bytes = D3DCOPY_BLIT_MIN_ROW - 1,
		.rows = 4,
		.slices = 1,
		.src_row_pitch = 256,
		.dst_row_pitch = 64,
	};

	KUNIT_EXPECT_TRUE(test, d3dcopy_blit_suits(&copy));
	copy.dst_row_pitch = 65;
	KUNIT_EXPECT_FALSE(test, d3dcopy_blit_suits(&copy));
	copy.row_bytes++;
	KUNIT_EXPECT_TRUE(test, d3dcopy_blit_suits(&copy));
}

static struct kunit_case radeon_blit_cases[] = {
	KUNIT_CASE_PARAM(shapes_take_few_blits, shape_gen_params),
	KUNIT_CASE(random_copies_stay_within_limits),
	KUNIT_CASE(an_error_ends_the_lowering),
	KUNIT_CASE(only_short_loose_rows_are_left_to_the_cpu),
	{}
};

static struct kunit_suite radeon_blit_suite = {
	.name = "d3dcopy_radeon_blit",
	.test_cases = radeon_blit_cases,
};

kunit_test_suite(radeon_blit_suite);
