// SPDX-License-Identifier: GPL-2.0 OR MIT

#include "dmaengine_mock.h"
#include "engines/dmaengine_plan.c"

enum {
	CPU,
	DMA
};

struct expected {
	bool hardware;
	u32 dst_offset;
	u32 bytes;
};

struct fixture {
	struct mock_job *job;
	struct d3dcopy_chan_limits limits;
};

static int plan_test_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	if (!f)
		return -ENOMEM;

	f->job = mock_job_create(test);
	f->limits.align = 1;
	f->limits.min_bytes = 256;
	f->limits.max_bytes = SZ_4M;
	f->limits.cache_line = 64;
	test->priv = f;
	return 0;
}

/* @want ends with an empty step. */
static void expect_steps(struct kunit *test, const struct expected *want)
{
	struct fixture *f = test->priv;
	struct d3dcopy_plan plan;
	struct d3dcopy_step step;
	const struct drm_d3dcopy_copy_linear *span = &step.span;

	d3dcopy_plan_init(&plan, &f->job->job, &f->limits);
	for (; want->bytes; want++) {
		KUNIT_ASSERT_TRUE(test, d3dcopy_plan_peek(&plan, &step));
		KUNIT_EXPECT_EQ(test, step.hardware, want->hardware);
		KUNIT_EXPECT_EQ(test, span->dst_offset, want->dst_offset);
		KUNIT_EXPECT_EQ(test, span->bytes, want->bytes);
		if (step.hardware) {
			KUNIT_EXPECT_EQ(test, step.src,
					mock_job_address(f->job,
							 span->src_buffer,
							 span->src_offset));
			KUNIT_EXPECT_EQ(test, step.dst,
					mock_job_address(f->job,
							 span->dst_buffer,
							 span->dst_offset));
		}
		d3dcopy_plan_advance(&plan, &step);
	}
	KUNIT_EXPECT_FALSE(test, d3dcopy_plan_peek(&plan, &step));
}

#define EXPECT_STEPS(test, ...) \
	expect_steps(test, (const struct expected[]){ __VA_ARGS__, {} })

static void neighbouring_extents_are_joined(struct kunit *test)
{
	struct fixture *f = test->priv;

	mock_job_add(f->job, DST, 5, SRC, 9, 30000);
	EXPECT_STEPS(test, { DMA, 5, 30000 });
}

static void a_gap_on_either_side_splits(struct kunit *test)
{
	struct fixture *f = test->priv;

	mock_job_scatter(f->job, SRC, 2);
	mock_job_scatter(f->job, DST, 3);
	mock_job_add(f->job, DST, 0, SRC, 192, 20000);
	EXPECT_STEPS(test, { DMA, 0, 8000 }, { DMA, 8000, 4288 },
		     { DMA, 12288, 7712 });
}

static void the_longest_descriptor_splits(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->limits.max_bytes = 10000;
	mock_job_add(f->job, DST, 0, SRC, 0, 20001);
	EXPECT_STEPS(test, { DMA, 0, 10000 }, { DMA, 10000, 10000 },
		     { DMA, 20000, 1 });
}

static void short_packets_that_follow_on_are_joined(struct kunit *test)
{
	struct fixture *f = test->priv;

	mock_job_add(f->job, DST, 0, SRC, 50, 200);
	mock_job_add(f->job, DST, 200, SRC, 250, 200);
	mock_job_add(f->job, DST, 400, OTHER, 450, 200);
	mock_job_add(f->job, DST, 600, OTHER, 651, 200);
	EXPECT_STEPS(test, { DMA, 0, 400 }, { CPU, 400, 200 },
		     { CPU, 600, 200 });
}

static void packets_within_one_buffer_stay_apart(struct kunit *test)
{
	struct fixture *f = test->priv;

	mock_job_add(f->job, DST, 1000, DST, 0, 1000);
	mock_job_add(f->job, DST, 2000, DST, 1000, 1000);
	EXPECT_STEPS(test, { DMA, 1000, 1000 }, { DMA, 2000, 1000 });
}

static void rows_with_gaps_get_a_descriptor_each(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct drm_d3dcopy_copy *copy;

	copy = mock_job_add(f->job, DST, 0, SRC, 0, 256);
	copy->rows = 2;
	copy->slices = 2;
	copy->src_row_pitch = 256;
	copy->dst_row_pitch = 300;
	copy->src_slice_pitch = 1000;
	copy->dst_slice_pitch = 1000;
	EXPECT_STEPS(test, { DMA, 0, 256 }, { DMA, 300, 256 },
		     { DMA, 1000, 256 }, { DMA, 1300, 256 });
}

static void unaligned_edges_go_to_the_cpu(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->limits.align = 16;
	mock_job_add(f->job, DST, 3, SRC, 19, 1000);
	EXPECT_STEPS(test, { CPU, 3, 13 }, { CPU, 992, 11 }, { DMA, 16, 976 });
}

static void what_cannot_be_aligned_goes_to_the_cpu(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->limits.align = 4;
	mock_job_add(f->job, DST, 0, SRC, 2, 1000);
	mock_job_add(f->job, DST, 2001, SRC, 1, 258);
	mock_job_add(f->job, DST, 3001, SRC, 1, 2);
	f->job->extents[OTHER][0].address += 2;
	mock_job_add(f->job, DST, 4000, OTHER, 0, 1000);
	EXPECT_STEPS(test, { CPU, 0, 1000 }, { CPU, 2001, 258 },
		     { CPU, 3001, 2 }, { CPU, 4000, 1000 });
}

static void only_a_cached_destination_takes_whole_lines(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->job->bos[DST].dma.need_sync = true;
	f->job->bos[OTHER].dma.need_sync = true;
	f->job->bos[OTHER].dma.device_owned = true;
	mock_job_add(f->job, DST, 10, SRC, 7, 1000);
	mock_job_add(f->job, OTHER, 10, DST, 7, 1000);
	EXPECT_STEPS(test, { CPU, 10, 54 }, { CPU, 960, 50 }, { DMA, 64, 896 },
		     { DMA, 10, 1000 });
}

static void an_unmapped_buffer_goes_to_the_cpu(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->job->bos[OTHER].dma.count = 0;
	mock_job_add(f->job, OTHER, 0, SRC, 0, 9000);
	mock_job_add(f->job, DST, 0, OTHER, 0, 8000);
	EXPECT_STEPS(test, { CPU, 0, 9000 }, { CPU, 0, 8000 });
}

static void the_cpu_gets_nothing_that_it_cannot_map(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->job->bos[SRC].dma.no_cpu = true;
	f->job->bos[DST].dma.need_sync = true;
	mock_job_add(f->job, DST, 5, SRC, 5, 20);
	mock_job_add(f->job, DST, 105, SRC, 5, 1000);
	EXPECT_STEPS(test, { DMA, 5, 20 }, { DMA, 105, 1000 });
}

static struct kunit_case plan_cases[] = {
	KUNIT_CASE(neighbouring_extents_are_joined),
	KUNIT_CASE(a_gap_on_either_side_splits),
	KUNIT_CASE(the_longest_descriptor_splits),
	KUNIT_CASE(short_packets_that_follow_on_are_joined),
	KUNIT_CASE(packets_within_one_buffer_stay_apart),
	KUNIT_CASE(rows_with_gaps_get_a_descriptor_each),
	KUNIT_CASE(unaligned_edges_go_to_the_cpu),
	KUNIT_CASE(what_cannot_be_aligned_goes_to_the_cpu),
	KUNIT_CASE(only_a_cached_destination_takes_whole_lines),
	KUNIT_CASE(an_unmapped_buffer_goes_to_the_cpu),
	KUNIT_CASE(the_cpu_gets_nothing_that_it_cannot_map),
	{}
};

static struct kunit_suite plan_suite = {
	.name = "d3dcopy_dmaengine_plan",
	.init = plan_test_init,
	.test_cases = plan_cases,
};

kunit_test_suite(plan_suite);
