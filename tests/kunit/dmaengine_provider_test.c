// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Each provider, however it behaves, gives right bytes or is refused. */

#include <linux/dma-mapping.h>
#include <linux/module.h>

#include "dmaengine_mock.h"

#define ROWS 100
#define ROW_BYTES 201

struct example {
	const char *name;
	struct mock_quirks quirks;
	/* The module's parameters. */
	struct d3dcopy_chan_limits asked;
	/* What jobs end up with: by default 1, 256 KiB and 1. */
	u32 align;
	u32 max_bytes;
	u32 depth;
	const char *log;
};

static const struct example usable[] = {
	{ "unknown" },
	{ "unknown, with depth", .asked.depth = 16, .depth = 16 },
	{ "unknown, with length", .asked.max_bytes = SZ_8M,
	  .max_bytes = SZ_8M },
	{ "states 64 KiB", { .segment = SZ_64K }, .max_bytes = SZ_64K },
	{ "calls only callback", { .knows_no_callback_result = true } },
	{ "zynqmp",
	  { "xilinx-zynqmp-dma", .capacity = 32 },
	  .max_bytes = SZ_4M,
	  .depth = 64 },
	{ "bcm2835",
	  { "bcm2835-dma", .segment = 0x3fffffff },
	  .max_bytes = SZ_4M,
	  .depth = 64 },
	{ "ioat",
	  { "ioatdma", .cannot_terminate = true },
	  .max_bytes = SZ_4M,
	  .depth = 64 },
	{ "idxd",
	  { "idxd", .fails_over = SZ_2M, .cannot_terminate = true },
	  .max_bytes = SZ_2M },
	{ "idxd, with a small queue limit",
	  { "idxd", .fails_over = SZ_8K, .cannot_terminate = true },
	  .asked.depth = 8,
	  .max_bytes = SZ_8K,
	  .depth = 8,
	  .log = "reported an error; falling" },
	{ "pl330",
	  { "dma-pl330", .segment = 1900800, .shares_descriptors = true,
	    .prep_disturbs = true },
	  .max_bytes = 1900800 },
	{ "imx-sdma, with depth",
	  { "imx-sdma", .segment = SZ_32K, .prep_disturbs = true },
	  .asked.depth = 64,
	  .max_bytes = SZ_32K,
	  .log = "dma_depth is unsafe" },
	{ "simple CDMA", { .runs_first_only = true } },
	{ "simple CDMA, with depth",
	  { .runs_first_only = true },
	  .asked.depth = 64,
	  .log = "gave wrong bytes; falling" },
	{ "dw-axi-dmac",
	  { .segment = SZ_4K, .starts_one = true },
	  .max_bytes = SZ_4K },
	{ "tegra, with depth",
	  { .starts_one = true },
	  .asked.depth = 64,
	  .log = "did not complete; falling" },
	{ "dw", { .segment = 4095 }, .max_bytes = 4032 },
	{ "truncates",
	  { .truncates_to = 0x3fff },
	  .max_bytes = SZ_8K,
	  .log = "dma_max_bytes=8192" },
	{ "refuses",
	  { .refuses_over = 5000 },
	  .max_bytes = SZ_4K,
	  .log = "was refused; falling" },
	{ "understates its alignment",
	  { .ignored_bits = 3 },
	  .align = 4,
	  .log = "dma_align=4" },
};

static const struct example unusable[] = {
	{ "moves nothing",
	  { .moves_nothing = true },
	  .log = "not used: a trial copy gave wrong bytes" },
	{ "fails",
	  { .fails_over = 1 },
	  .log = "not used: a trial copy reported an error" },
	{ "refuses",
	  { .refuses_over = 1 },
	  .log = "not used: a trial copy was refused" },
	{ "stalls",
	  { .stalls_trials = true },
	  .log = "not used: a trial copy did not complete" },
	{ "stalls and cannot terminate",
	  { .stalls_trials = true, .cannot_terminate = true },
	  .log = "memory is kept until" },
};

KUNIT_ARRAY_PARAM_DESC(usable, usable, name);
KUNIT_ARRAY_PARAM_DESC(unusable, unusable, name);

static struct mock_provider *take(struct kunit *test,
				  const struct example *example)
{
	struct d3dcopy_ring *ring = test->priv;
	struct mock_provider *provider;

	provider = mock_provider_create(test, &example->quirks);
	ring->channel.limits = example->asked;
	mock_provider_attach(test, provider, ring);
	return provider;
}

/* More rows than any depth, after a run that is longer than some limits. */
static struct mock_job *long_and_pitched_job(struct kunit *test)
{
	struct mock_job *job = mock_job_create(test);
	struct drm_d3dcopy_copy *copy;

	mock_job_add(job, OTHER, 0, SRC, 0, MOCK_BUFFER_BYTES);
	copy = mock_job_add(job, DST, 0, SRC, 0, ROW_BYTES);
	copy->rows = ROWS;
	copy->src_row_pitch = 256;
	copy->dst_row_pitch = 320;
	return job;
}

static void a_usable_provider_gives_right_bytes(struct kunit *test)
{
	const struct example *example = test->param_value;
	struct mock_provider *provider = take(test, example);
	struct mock_job *job = long_and_pitched_job(test);
	struct d3dcopy_ring *ring = test->priv;
	const struct d3dcopy_chan_limits *limits = &ring->channel.limits;

	KUNIT_ASSERT_EQ(test, d3dcopy_channel_prove(&ring->channel), 0);
	KUNIT_EXPECT_EQ(test, limits->align, example->align ?: 1);
	KUNIT_EXPECT_EQ(test, limits->max_bytes,
			round_down(example->max_bytes ?: SZ_256K,
				   limits->cache_line));
	KUNIT_EXPECT_EQ(test, limits->depth, example->depth ?: 1);
	if (example->log)
		KUNIT_EXPECT_TRUE(test, mock_logged(example->log));
	else
		KUNIT_EXPECT_FALSE(test, mock_logged("a trial copy"));

	provider->job = job;
	provider->most_held = 0;
	mock_provider_finish(test, provider, ring,
			     d3dcopy_ring_run(ring, &job->job));
	KUNIT_EXPECT_EQ(test, provider->most_held,
			min_not_zero(limits->depth, example->quirks.capacity));
	KUNIT_EXPECT_EQ(test, ROWS * (ROW_BYTES % limits->align),
			d3dcopy_counter_read(&job->job.counters,
					     D3DCOPY_CPU_BYTES));
}

static void an_unusable_provider_is_refused(struct kunit *test)
{
	const struct example *example = test->param_value;
	struct mock_provider *provider = take(test, example);
	int references = module_refcount(THIS_MODULE);
	struct d3dcopy_ring *ring = test->priv;

	KUNIT_EXPECT_EQ(test, d3dcopy_channel_prove(&ring->channel), -EIO);
	d3dcopy_channel_release(&ring->channel);
	KUNIT_EXPECT_TRUE(test, mock_logged(example->log));
	KUNIT_EXPECT_EQ(test, provider->chan.client_count, 0);

	if (example->quirks.cannot_terminate)
		device_release_driver(provider->device.dev);
	KUNIT_EXPECT_NULL(test, ring->channel.trial.memory);
	KUNIT_EXPECT_EQ(test, module_refcount(THIS_MODULE), references);
}

static void the_last_channel_restores_the_segment_limit(struct kunit *test)
{
	struct mock_provider *provider = take(test, &(struct example){});
	struct device *dev = provider->device.dev;
	struct d3dcopy_ring *ring = test->priv;
	struct d3dcopy_chan_limits limits = {};
	struct d3dcopy_provider second = {};

	KUNIT_ASSERT_EQ(test, 0,
			d3dcopy_provider_init(&second, dev_name(dev), &limits));
	KUNIT_EXPECT_EQ(test, limits.max_bytes, SZ_256K);
	d3dcopy_channel_release(&ring->channel);
	KUNIT_EXPECT_EQ(test, dma_get_max_seg_size(dev), U32_MAX);
	d3dcopy_provider_fini(&second);
	KUNIT_EXPECT_EQ(test, provider->parameters.max_segment_size, 0);
}

static void a_stated_alignment_wins(struct kunit *test)
{
	struct d3dcopy_ring *ring = test->priv;
	struct mock_provider *provider;

	provider = mock_provider_create(test, &(struct mock_quirks){});
	provider->device.copy_align = DMAENGINE_ALIGN_4_BYTES;
	ring->channel.limits.align = 2;
	mock_provider_attach(test, provider, ring);
	KUNIT_EXPECT_EQ(test, ring->channel.limits.align, 4);
	KUNIT_EXPECT_EQ(test, ring->channel.limits.min_bytes, 4);
}

static const struct example idxd = { .quirks.driver = "idxd" };

static void disabling_a_work_queue_unbinds_its_user(struct kunit *test)
{
	struct device *pci = take(test, &idxd)->device.dev;
	struct device *dsa = mock_device_create(test, "dsa", pci);
	struct device *user = mock_device_create(test, "user", NULL);
	struct d3dcopy_ring *ring = test->priv;
	struct d3dcopy_provider *provider = &ring->channel.provider;
	struct device *queue;

	KUNIT_EXPECT_EQ(test, d3dcopy_provider_link(provider, user), -ENODEV);

	queue = mock_device_create(test, "dmaengine", dsa);
	KUNIT_ASSERT_EQ(test, d3dcopy_provider_link(provider, user), 0);
	KUNIT_EXPECT_NOT_NULL(test, user->driver);
	device_release_driver(queue);
	KUNIT_EXPECT_NULL(test, user->driver);
}

static void a_work_queue_is_never_terminated(struct kunit *test)
{
	struct mock_provider *provider = take(test, &idxd);
	struct d3dcopy_ring *ring = test->priv;

	ring->failed = true;
	d3dcopy_ring_reset(ring);
	KUNIT_EXPECT_EQ(test, provider->terminations, 0);
	KUNIT_EXPECT_EQ(test, provider->synchronizations, 0);
}

static int provider_test_init(struct kunit *test)
{
	test->priv =
		kunit_kzalloc(test, sizeof(struct d3dcopy_ring), GFP_KERNEL);
	mock_log_start();
	return test->priv ? 0 : -ENOMEM;
}

static struct kunit_case provider_cases[] = {
	KUNIT_CASE_PARAM(a_usable_provider_gives_right_bytes,
			 usable_gen_params),
	KUNIT_CASE_PARAM(an_unusable_provider_is_refused, unusable_gen_params),
	KUNIT_CASE(the_last_channel_restores_the_segment_limit),
	KUNIT_CASE(a_stated_alignment_wins),
	KUNIT_CASE(disabling_a_work_queue_unbinds_its_user),
	KUNIT_CASE(a_work_queue_is_never_terminated),
	{}
};

static struct kunit_suite provider_suite = {
	.name = "d3dcopy_dmaengine_provider",
	.suite_init = mock_bus_register,
	.suite_exit = mock_bus_unregister,
	.init = provider_test_init,
	.test_cases = provider_cases,
};

kunit_test_suite(provider_suite);
