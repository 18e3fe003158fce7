// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <kunit/test.h>
#include <linux/sizes.h>

#include "d3dcopy_stream.h"
#include "random_copy.h"

/* Two slices of three rows, which end with the last byte of both buffers. */
#define SRC_SIZE (8 + 100 + 2 * 20 + 10)
#define DST_SIZE (4 + 50 + 2 * 12 + 10)

struct fixture {
	struct drm_d3dcopy_copy packets[2];
	struct d3dcopy_stream_buffer buffers[3];
	struct d3dcopy_stream_check check;
};

static int stream_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	if (!f)
		return -ENOMEM;

	f->packets[0] = (struct drm_d3dcopy_copy){
		.header = { DRM_D3DCOPY_OP_COPY, sizeof(f->packets[0]) },
		.row_bytes = 10,
		.rows = 3,
		.slices = 2,
		.src_offset = 8,
		.src_row_pitch = 20,
		.src_slice_pitch = 100,
		.dst_buffer = 1,
		.dst_offset = 4,
		.dst_row_pitch = 12,
		.dst_slice_pitch = 50,
	};
	f->packets[1] = f->packets[0];
	f->buffers[0].size = SRC_SIZE;
	f->buffers[1].size = DST_SIZE;
	f->check.buffers = f->buffers;
	f->check.buffer_count = ARRAY_SIZE(f->buffers);
	f->check.max_bytes = 120;
	f->check.max_rows = 12;
	test->priv = f;
	return 0;
}

static int check_both(struct fixture *f)
{
	return d3dcopy_stream_check(f->packets, sizeof(f->packets), &f->check);
}

static void derives_access_and_totals(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->buffers[0].read_only = true;
	KUNIT_ASSERT_EQ(test, check_both(f), 0);
	KUNIT_EXPECT_EQ(test, f->check.bytes, 120);
	KUNIT_EXPECT_EQ(test, f->check.rows, 12);
	KUNIT_EXPECT_TRUE(test, f->buffers[0].read && !f->buffers[0].written);
	KUNIT_EXPECT_TRUE(test, !f->buffers[1].read && f->buffers[1].written);
	KUNIT_EXPECT_FALSE(test, f->buffers[2].read || f->buffers[2].written);
}

struct refusal {
	const char *name;
	size_t offset;
	size_t size;
	u64 value;
	int err;
	const char *why;
};

/* One field of the fixture is wrong, and all else is valid. */
#define REFUSAL(field, wrong, code, text)                                    \
	{                                                                    \
		.name = #field " = " #wrong,                                 \
		.offset = offsetof(struct fixture, field),                   \
		.size = sizeof_field(struct fixture, field), .value = wrong, \
		.err = code, .why = text,                                    \
	}
#define MALFORMED(field, value, why) \
	REFUSAL(packets[1].field, value, -EINVAL, why)
#define OUT_OF_RANGE(field, value) \
	MALFORMED(field, value, "range past the buffer's end")

static const struct refusal refusals[] = {
	MALFORMED(header.opcode, 0, "unknown opcode"),
	MALFORMED(header.opcode, 3, "unknown opcode"),
	MALFORMED(header.length, 0, "wrong packet length"),
	MALFORMED(header.length, 72, "wrong packet length"),
	MALFORMED(row_bytes, 0, "empty copy"),
	MALFORMED(rows, 0, "empty copy"),
	MALFORMED(slices, 0, "empty copy"),
	MALFORMED(src_buffer, 3, "buffer index past the table"),
	MALFORMED(dst_buffer, U32_MAX, "buffer index past the table"),
	MALFORMED(src_row_pitch, 9, "rows overlap"),
	MALFORMED(dst_row_pitch, 0, "rows overlap"),
	MALFORMED(src_slice_pitch, 49, "slices overlap"),
	MALFORMED(dst_slice_pitch, 33, "slices overlap"),
	OUT_OF_RANGE(src_offset, 9),
	OUT_OF_RANGE(dst_offset, 5),
	OUT_OF_RANGE(src_offset, U64_MAX),
	OUT_OF_RANGE(dst_offset, SZ_4G),
	OUT_OF_RANGE(src_slice_pitch, U64_MAX),
	OUT_OF_RANGE(row_bytes, 11),
	OUT_OF_RANGE(slices, U32_MAX),
	REFUSAL(check.max_bytes, 119, -E2BIG, "too many bytes in one job"),
	REFUSAL(check.max_rows, 11, -E2BIG, "too many rows in one job"),
};

KUNIT_ARRAY_PARAM_DESC(refusal, refusals, name);

static void refuses(struct kunit *test)
{
	const struct refusal *refusal = test->param_value;
	void *field = test->priv + refusal->offset;
	struct fixture *f = test->priv;

	if (refusal->size == sizeof(u16))
		*(u16 *)field = refusal->value;
	else if (refusal->size == sizeof(u32))
		*(u32 *)field = refusal->value;
	else
		*(u64 *)field = refusal->value;

	KUNIT_ASSERT_EQ(test, check_both(f), refusal->err);
	KUNIT_EXPECT_STREQ(test, f->check.error, refusal->why);
	KUNIT_EXPECT_EQ(test, f->check.error_offset, sizeof(f->packets[0]));
}

static void refuses_write_to_read_only(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->buffers[1].read_only = true;
	KUNIT_EXPECT_EQ(test, check_both(f), -EACCES);
}

static void refuses_slice_product_that_wraps(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->packets[0].slices = 3;
	f->packets[0].src_slice_pitch = BIT_ULL(63);
	f->buffers[1].size = SZ_1M;
	KUNIT_EXPECT_EQ(test, check_both(f), -EINVAL);
	KUNIT_EXPECT_EQ(test, f->check.error_offset, 0);
}

/* Each cut is an allocation of its own, so KASAN sees a read past it. */
static void refuses_every_cut_packet(struct kunit *test)
{
	struct fixture *f = test->priv;
	size_t size;

	for (size = 1; size < sizeof(f->packets[0]); size++) {
		void *cut = kunit_kmalloc(test, size, GFP_KERNEL);

		KUNIT_ASSERT_NOT_NULL(test, cut);
		memcpy(cut, f->packets, size);
		KUNIT_ASSERT_EQ(test,
				d3dcopy_stream_check(cut, size, &f->check),
				-EINVAL);
		KUNIT_EXPECT_STREQ(test, f->check.error, "truncated packet");
	}
}

static void linear_packet_reaches_past_4_gib(struct kunit *test)
{
	const struct drm_d3dcopy_copy_linear linear = {
		.header = { DRM_D3DCOPY_OP_COPY_LINEAR, sizeof(linear) },
		.bytes = 100,
		.dst_buffer = 2,
		.dst_offset = SZ_4G,
	};
	struct fixture *f = test->priv;
	struct d3dcopy_cursor at = {};
	struct drm_d3dcopy_copy copy;
	struct d3dcopy_run run;

	memcpy(f->packets, &linear, sizeof(linear));
	f->buffers[2].size = SZ_4G + 100;
	KUNIT_ASSERT_EQ(test, 0,
			d3dcopy_stream_check(f->packets, sizeof(linear),
					     &f->check));

	KUNIT_ASSERT_EQ(test, d3dcopy_packet_decode(f->packets, &copy),
			sizeof(linear));
	KUNIT_ASSERT_TRUE(test, d3dcopy_copy_next_run(&copy, &at, 100, &run));
	KUNIT_EXPECT_EQ(test, run.dst_offset, SZ_4G);
	KUNIT_EXPECT_EQ(test, run.bytes, 100);
	KUNIT_EXPECT_FALSE(test, d3dcopy_copy_next_run(&copy, &at, 100, &run));
}

static void joins_a_tight_volume_into_one_row(struct kunit *test)
{
	struct drm_d3dcopy_copy copy = {
		.row_bytes = SZ_4K,
		.rows = SZ_1K,
		.slices = 4,
		.src_row_pitch = SZ_4K,
		.dst_row_pitch = SZ_4K,
		.src_slice_pitch = SZ_4M,
		.dst_slice_pitch = SZ_4M,
	};
	struct drm_d3dcopy_copy huge = copy;

	d3dcopy_copy_join(&copy);
	KUNIT_EXPECT_EQ(test, copy.row_bytes, SZ_16M);
	KUNIT_EXPECT_EQ(test, copy.rows * copy.slices, 1);

	/* One row cannot hold this. */
	huge.slices = SZ_1K;
	d3dcopy_copy_join(&huge);
	KUNIT_EXPECT_EQ(test, d3dcopy_copy_bytes(&huge), SZ_4G);
}

static void accepts_exactly_what_fits(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct rnd_state rng;
	int i, side;

	prandom_seed_state(&rng, 1);
	f->check.max_bytes = U64_MAX;
	f->check.max_rows = U64_MAX;

	for (i = 0; i < 500; i++) {
		struct d3dcopy_cursor at = {};
		struct d3dcopy_run run;

		f->packets[0] = random_copy(&rng);
		f->packets[1] = f->packets[0];
		d3dcopy_copy_join(&f->packets[1]);

		/* The walker's last byte is the checker's. */
		while (d3dcopy_copy_next_run(f->packets, &at, 7, &run)) {
			f->buffers[0].size = run.src_offset + run.bytes;
			f->buffers[1].size = run.dst_offset + run.bytes;
		}
		KUNIT_ASSERT_EQ_MSG(test, check_both(f), 0, "copy %d", i);

		for (side = 0; side < 2; side++) {
			f->buffers[side].size--;
			KUNIT_ASSERT_EQ(test, check_both(f), -EINVAL);
			KUNIT_ASSERT_EQ(test, f->check.error_offset, 0);
			f->buffers[side].size++;
		}
	}
}

static struct kunit_case stream_cases[] = {
	KUNIT_CASE(derives_access_and_totals),
	KUNIT_CASE_PARAM(refuses, refusal_gen_params),
	KUNIT_CASE(refuses_write_to_read_only),
	KUNIT_CASE(refuses_slice_product_that_wraps),
	KUNIT_CASE(refuses_every_cut_packet),
	KUNIT_CASE(linear_packet_reaches_past_4_gib),
	KUNIT_CASE(joins_a_tight_volume_into_one_row),
	KUNIT_CASE(accepts_exactly_what_fits),
	{}
};

static struct kunit_suite stream_suite = {
	.name = "d3dcopy_stream",
	.init = stream_init,
	.test_cases = stream_cases,
};
kunit_test_suite(stream_suite);
