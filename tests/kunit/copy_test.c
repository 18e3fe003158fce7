// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <kunit/test.h>

#include "d3dcopy_copy.h"
#include "d3dcopy_job.h"
#include "random_copy.h"

struct fixture {
	struct d3dcopy_job job;
	struct d3dcopy_bo bos[2];
	struct drm_gem_object *objs[2];
	struct rnd_state rng;
	u8 memory[2][RANDOM_COPY_REACH];
	u8 expected[RANDOM_COPY_REACH];
};

struct memory_kinds {
	const char *name;
	bool iomem[2];
};

static const struct memory_kinds memory_kinds[] = {
	{ "system to system", { false, false } },
	{ "system to device", { false, true } },
	{ "device to system", { true, false } },
	{ "device to device", { true, true } },
};

KUNIT_ARRAY_PARAM_DESC(memory, memory_kinds, name);

static int copy_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);
	const struct memory_kinds *kinds = test->param_value;
	int i;

	if (!f)
		return -ENOMEM;

	for (i = 0; i < 2; i++) {
		iosys_map_set_vaddr(&f->bos[i].map, f->memory[i]);
		f->bos[i].map.is_iomem = kinds->iomem[i];
		f->objs[i] = &f->bos[i].base;
	}
	f->job.objs = f->objs;
	prandom_seed_state(&f->rng, 2);
	prandom_bytes_state(&f->rng, f->memory[0], RANDOM_COPY_REACH);
	test->priv = f;
	return 0;
}

/* Models @copy byte by byte, then has @method do it in its joined form. */
static void compare(struct kunit *test, struct drm_d3dcopy_copy copy,
		    void (*method)(struct fixture *f,
				   const struct drm_d3dcopy_copy *copy))
{
	u32 i, bytes = d3dcopy_copy_bytes(&copy);
	struct fixture *f = test->priv;

	memset(f->memory[1], 0xa5, RANDOM_COPY_REACH);
	memset(f->expected, 0xa5, RANDOM_COPY_REACH);
	memset(&f->job.counters, 0, sizeof(f->job.counters));

	for (i = 0; i < bytes; i++) {
		u32 x = i % copy.row_bytes;
		u32 y = i / copy.row_bytes % copy.rows;
		u32 z = i / copy.row_bytes / copy.rows;

		f->expected[copy.dst_offset + z * copy.dst_slice_pitch +
			    y * copy.dst_row_pitch + x] =
			f->memory[0][copy.src_offset + z * copy.src_slice_pitch +
				     y * copy.src_row_pitch + x];
	}

	d3dcopy_copy_join(&copy);
	method(f, &copy);

	KUNIT_ASSERT_EQ(test, 0,
			memcmp(f->memory[1], f->expected, RANDOM_COPY_REACH));
	KUNIT_ASSERT_EQ(test, bytes,
			d3dcopy_counter_read(&f->job.counters,
					     D3DCOPY_CPU_BYTES));
}

static void whole(struct fixture *f, const struct drm_d3dcopy_copy *copy)
{
	d3dcopy_cpu_copy(&f->job, copy);
}

/* Backwards, as the order in which threads take parts must not matter. */
static void in_parts(struct fixture *f, const struct drm_d3dcopy_copy *copy)
{
	u32 end = d3dcopy_copy_bytes(copy);

	while (end) {
		u32 start = random_below(&f->rng, end);

		d3dcopy_cpu_copy_part(&f->job, copy, start, end - start);
		end = start;
	}
}

static void agrees_with_a_model(struct kunit *test)
{
	struct fixture *f = test->priv;
	int i;

	for (i = 0; i < 100; i++) {
		struct drm_d3dcopy_copy copy = random_copy(&f->rng);

		compare(test, copy, whole);
		compare(test, copy, in_parts);
	}
}

static void goes_on_after_yielding(struct kunit *test)
{
	const struct drm_d3dcopy_copy many_rows = {
		.dst_buffer = 1,
		.row_bytes = 1,
		.rows = 600,
		.slices = 1,
		.src_row_pitch = 2,
		.dst_row_pitch = 3,
	};

	compare(test, many_rows, whole);
}

static void leaves_a_job_incomplete_without_a_mapping(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct drm_d3dcopy_copy copy = random_copy(&f->rng);
	int i;

	for (i = 0; i < 2; i++) {
		f->job.incomplete = false;
		f->bos[i].dma.no_cpu = true;
		d3dcopy_cpu_copy(&f->job, &copy);
		f->bos[i].dma.no_cpu = false;

		KUNIT_EXPECT_TRUE(test, f->job.incomplete);
		KUNIT_EXPECT_NULL(test, memchr_inv(f->memory[1], 0,
						   RANDOM_COPY_REACH));
	}
}

static struct kunit_case copy_cases[] = {
	KUNIT_CASE_PARAM(agrees_with_a_model, memory_gen_params),
	KUNIT_CASE_PARAM(goes_on_after_yielding, memory_gen_params),
	KUNIT_CASE_PARAM(leaves_a_job_incomplete_without_a_mapping,
			 memory_gen_params),
	{}
};

static struct kunit_suite copy_suite = {
	.name = "d3dcopy_copy",
	.init = copy_init,
	.test_cases = copy_cases,
};
kunit_test_suite(copy_suite);
