// SPDX-License-Identifier: GPL-2.0 OR MIT

#include <linux/prandom.h>

#include "dmaengine_mock.h"
#include "engines/dmaengine_channel.c"
#include "engines/dmaengine_provider.c"
#include "engines/dmaengine_ring.c"
#include "engines/dmaengine_trial.c"
#include "random_copy.h"

struct fixture {
	struct d3dcopy_ring ring;
	struct mock_provider *provider;
	struct mock_job *job;
	struct rnd_state rng;
	int references;
};

static void new_job(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->job = mock_job_create(test);
	f->provider->job = f->job;
}

static int ring_test_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	if (!f)
		return -ENOMEM;

	test->priv = f;
	prandom_seed_state(&f->rng, 4);
	f->provider = mock_provider_create(test, &(struct mock_quirks){});
	f->references = module_refcount(THIS_MODULE);
	new_job(test);
	mock_log_start();
	f->ring.channel.limits.depth = D3DCOPY_RING_SLOTS;
	mock_provider_attach(test, f->provider, &f->ring);
	return 0;
}

static u32 below(struct fixture *f, u32 limit)
{
	return random_below(&f->rng, limit);
}

static u64 counter(struct fixture *f, enum d3dcopy_counter which)
{
	return d3dcopy_counter_read(&f->job->job.counters, which);
}

static int run(struct fixture *f)
{
	f->job->resumed = false;
	return d3dcopy_ring_run(&f->ring, &f->job->job);
}

/* Adds packets that neither join nor depend on each other. */
static void add_packets(struct fixture *f, u32 count)
{
	while (count--)
		mock_job_add(f->job, DST, count * 256, SRC, count * 128, 200);
}

static void complete_oldest(struct fixture *f, u32 count)
{
	while (count--)
		mock_provider_complete(f->provider, 0, DMA_TRANS_NOERROR);
}

static void expect_job_to_end(struct kunit *test, int ret)
{
	struct fixture *f = test->priv;

	mock_provider_finish(test, f->provider, &f->ring, ret);
}

static void expect_hardware_to_work(struct kunit *test)
{
	struct fixture *f = test->priv;

	new_job(test);
	add_packets(f, 3);
	expect_job_to_end(test, run(f));
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_HARDWARE_BYTES), 600);
}

static void the_last_callback_ends_the_job(struct kunit *test)
{
	struct fixture *f = test->priv;

	add_packets(f, 3);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	mock_provider_complete(f->provider, 2, DMA_TRANS_NOERROR);
	complete_oldest(f, 1);
	KUNIT_EXPECT_EQ(test, f->job->result, -EINPROGRESS);
	complete_oldest(f, 1);
	KUNIT_EXPECT_FALSE(test, f->job->resumed);
	expect_job_to_end(test, f->job->result);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_DESCRIPTORS), 3);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_INTERRUPTS), 3);
	expect_hardware_to_work(test);
}

static void expect_refill_at_half(struct kunit *test, u32 depth)
{
	struct fixture *f = test->priv;

	add_packets(f, MOCK_PACKETS);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	KUNIT_ASSERT_EQ(test, f->provider->issued, depth);
	complete_oldest(f, depth / 2 - 1);
	KUNIT_EXPECT_FALSE(test, f->job->resumed);
	complete_oldest(f, 1);
	KUNIT_ASSERT_TRUE(test, f->job->resumed);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	KUNIT_EXPECT_EQ(test, f->provider->issued, depth);

	expect_job_to_end(test, -EINPROGRESS);
	KUNIT_EXPECT_EQ(test, f->provider->most_held, depth);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_CPU_BYTES), 0);
}

static void a_full_ring_is_refilled(struct kunit *test)
{
	struct fixture *f = test->priv;

	/* The positions wrap on the way. */
	f->ring.submitted = U32_MAX - 40;
	expect_refill_at_half(test, D3DCOPY_RING_SLOTS);
}

static void a_full_provider_is_refilled(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->provider->quirks.capacity = 8;
	expect_refill_at_half(test, 8);
}

static void an_unstated_limit_is_found(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->provider->quirks.refuses_over = 10000;
	mock_job_add(f->job, DST, 0, SRC, 0, SZ_32K);
	expect_job_to_end(test, run(f));
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_DESCRIPTORS), SZ_32K / SZ_8K);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_CPU_BYTES), 0);
}

static void a_refused_job_runs_on_the_cpu(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->provider->submits_to_refuse = 4;
	mock_job_add(f->job, DST, 0, SRC, 0, SZ_32K);
	expect_job_to_end(test, run(f));
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_HARDWARE_BYTES), 0);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_CPU_BYTES), SZ_32K);
	expect_hardware_to_work(test);
}

/* Small buffers make most packets depend on an earlier one. */
static void packets_take_effect_in_order(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct drm_d3dcopy_copy *copy;
	u32 round, i, src, mask, bytes;

	for (round = 0; round < 8; round++) {
		new_job(test);
		f->ring.channel.limits.align = round % 2 ? 4 : 1;
		f->ring.channel.limits.min_bytes = 64;
		f->provider->quirks.capacity = 1 << round;
		for (i = 0; i < 6; i++)
			mock_job_scatter(f->job, below(f, MOCK_BUFFERS),
					 below(f, MOCK_EXTENTS));

		for (i = 0, bytes = 0; i < MOCK_PACKETS; i++) {
			src = below(f, MOCK_BUFFERS);
			mask = below(f, 4) ? ~3 : ~0;
			copy = mock_job_add(f->job,
					    (src + 1 + i % 2) % MOCK_BUFFERS,
					    below(f, SZ_16K) & mask, src,
					    below(f, SZ_16K) & mask,
					    1 + below(f, 2 << below(f, 12)));
			copy->rows = 1 + below(f, 3);
			copy->src_row_pitch = copy->row_bytes + below(f, 8);
			copy->dst_row_pitch = copy->row_bytes + below(f, 8);
			bytes += copy->row_bytes * copy->rows;
		}

		expect_job_to_end(test, run(f));
		KUNIT_EXPECT_GT(test, counter(f, D3DCOPY_HARDWARE_BYTES), 0);
		KUNIT_EXPECT_EQ(test, bytes,
				counter(f, D3DCOPY_HARDWARE_BYTES) +
					counter(f, D3DCOPY_CPU_BYTES));
	}
}

static void the_cpu_waits_for_a_shared_cache_line(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->ring.channel.limits.min_bytes = 64;
	f->ring.channel.limits.cache_line = 64;
	f->job->bos[DST].dma.need_sync = true;
	f->job->bos[DST].dma.device_owned = true;
	mock_job_add(f->job, DST, 0, SRC, 0, 100);
	mock_job_add(f->job, DST, 120, SRC, 0, 4);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_CPU_BYTES), 0);

	/* The made-up addresses must not be synced. */
	f->job->bos[DST].dma.need_sync = false;
	expect_job_to_end(test, -EINPROGRESS);
}

static void an_error_result_fails_the_job(struct kunit *test)
{
	struct fixture *f = test->priv;

	add_packets(f, 3);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	mock_provider_complete(f->provider, 1, DMA_TRANS_WRITE_FAILED);
	KUNIT_EXPECT_TRUE(test, f->job->resumed);
	complete_oldest(f, 2);
	KUNIT_EXPECT_EQ(test, f->job->result, -EINPROGRESS);
	KUNIT_EXPECT_EQ(test, run(f), -EIO);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_HARDWARE_BYTES), 400);

	d3dcopy_ring_reset(&f->ring);
	KUNIT_EXPECT_EQ(test, f->provider->synchronizations, 1);
	expect_hardware_to_work(test);
	KUNIT_EXPECT_EQ(test, f->provider->set_ups, 1);
}

/* As when the watchdog or an injected error ends a job that has just finished. */
static void a_drained_channel_is_not_terminated(struct kunit *test)
{
	struct fixture *f = test->priv;

	add_packets(f, 3);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	complete_oldest(f, 3);
	d3dcopy_ring_reset(&f->ring);
	KUNIT_EXPECT_EQ(test, f->provider->terminations, 0);
	expect_hardware_to_work(test);
}

/* The first trial after this does not complete. */
static struct mock_job *hang(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->provider->quirks.stalls_trials = true;
	add_packets(f, 2);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	f->provider->signaller = current;
	d3dcopy_ring_reset(&f->ring);
	f->provider->signaller = NULL;
	KUNIT_EXPECT_EQ(test, f->provider->misuses, 0);
	flush_work(&f->ring.channel.recover.work);
	return f->job;
}

/* Held buffers and a referenced module go together. */
static void expect_held(struct kunit *test, struct mock_job *hung, bool held)
{
	struct fixture *f = test->priv;

	KUNIT_EXPECT_EQ(test, kref_read(&hung->bos[SRC].base.refcount) > 1,
			held);
	KUNIT_EXPECT_EQ(test, kref_read(&hung->bos[DST].base.refcount) > 1,
			held);
	KUNIT_EXPECT_EQ(test, module_refcount(THIS_MODULE),
			f->references + held);
	if (!held)
		KUNIT_EXPECT_NULL(test, f->ring.channel.trial.memory);
}

static void expect_cpu_to_stand_in(struct kunit *test)
{
	struct fixture *f = test->priv;

	new_job(test);
	add_packets(f, 2);
	KUNIT_EXPECT_EQ(test, run(f), 0);
	KUNIT_EXPECT_EQ(test, counter(f, D3DCOPY_CPU_BYTES), 400);
	mock_job_check_bytes(test, f->job);
}

static void try_again(struct fixture *f)
{
	f->provider->quirks.stalls_trials = false;
	flush_delayed_work(&f->ring.channel.recover);
}

static void expect_recovery(struct kunit *test, struct mock_job *hung)
{
	try_again(test->priv);
	KUNIT_EXPECT_TRUE(test, mock_logged("has recovered"));
	expect_held(test, hung, false);
	KUNIT_EXPECT_EQ(test, hung->result, -EINPROGRESS);
	KUNIT_EXPECT_FALSE(test, hung->resumed);
	expect_hardware_to_work(test);
}

static void a_stopped_channel_keeps_no_buffers(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct mock_job *hung = hang(test);

	KUNIT_EXPECT_GE(test, f->provider->synchronizations, 1);
	KUNIT_EXPECT_EQ(test, f->provider->set_ups, 2);
	expect_held(test, hung, false);
	expect_cpu_to_stand_in(test);
	expect_recovery(test, hung);
}

static void a_trial_that_never_completes_is_logged(struct kunit *test)
{
	hang(test);
	KUNIT_EXPECT_TRUE(test, mock_logged("a trial copy did not complete"));
}

static struct mock_job *hang_and_run_on(struct kunit *test)
{
	static const struct d3dcopy_traits traits = { .runs_on = true };
	struct fixture *f = test->priv;

	f->ring.channel.provider.traits = &traits;
	return hang(test);
}

static void a_trial_that_moved_nothing_proves_nothing(struct kunit *test)
{
	struct mock_job *hung = hang_and_run_on(test);
	struct fixture *f = test->priv;

	f->provider->quirks.moves_nothing = true;
	try_again(f);
	expect_cpu_to_stand_in(test);
	expect_held(test, hung, true);

	f->provider->quirks.moves_nothing = false;
	expect_recovery(test, hung);
}

static void unstoppable_descriptors_pin_the_module(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->provider->device.device_terminate_all = NULL;
	add_packets(f, 2);
	KUNIT_ASSERT_EQ(test, run(f), -EINPROGRESS);
	KUNIT_EXPECT_EQ(test, module_refcount(THIS_MODULE), f->references + 1);

	complete_oldest(f, 2);
	KUNIT_EXPECT_EQ(test, f->job->result, 0);
	KUNIT_EXPECT_EQ(test, module_refcount(THIS_MODULE), f->references);
}

static void an_unstoppable_channel_is_waited_for(struct kunit *test)
{
	struct fixture *f = test->priv;
	struct mock_job *hung;

	f->provider->device.device_terminate_all = NULL;
	hung = hang(test);
	expect_cpu_to_stand_in(test);
	expect_held(test, hung, true);
	KUNIT_EXPECT_EQ(test, f->provider->set_ups, 1);

	/* Then the trial hangs too, and no other may follow it. */
	f->provider->job = hung;
	complete_oldest(f, 2);
	flush_work(&f->ring.channel.recover.work);
	try_again(f);
	KUNIT_EXPECT_EQ(test, f->provider->set_ups, 2);
	expect_held(test, hung, true);

	complete_oldest(f, 1);
	expect_recovery(test, hung);
}

static void expect_unbind_to_free(struct kunit *test, struct mock_job *hung)
{
	struct fixture *f = test->priv;

	d3dcopy_channel_release(&f->ring.channel);
	KUNIT_EXPECT_EQ(test, f->provider->chan.client_count, 0);
	expect_held(test, hung, true);
	KUNIT_EXPECT_TRUE(test, hung->bos[DST].dma.stuck);
	mock_unmaps = 0;
	device_release_driver(f->provider->device.dev);
	KUNIT_EXPECT_FALSE(test, hung->bos[DST].dma.stuck);
	KUNIT_EXPECT_EQ(test, mock_unmaps, 1);
	expect_held(test, hung, false);
}

static void unbind_frees_what_an_unstoppable_channel_held(struct kunit *test)
{
	struct fixture *f = test->priv;

	f->provider->device.device_terminate_all = NULL;
	expect_unbind_to_free(test, hang(test));
}

static void unbind_frees_what_a_running_channel_held(struct kunit *test)
{
	expect_unbind_to_free(test, hang_and_run_on(test));
}

static struct kunit_case ring_cases[] = {
	KUNIT_CASE(the_last_callback_ends_the_job),
	KUNIT_CASE(a_full_ring_is_refilled),
	KUNIT_CASE(a_full_provider_is_refilled),
	KUNIT_CASE(an_unstated_limit_is_found),
	KUNIT_CASE(a_refused_job_runs_on_the_cpu),
	KUNIT_CASE(packets_take_effect_in_order),
	KUNIT_CASE(the_cpu_waits_for_a_shared_cache_line),
	KUNIT_CASE(an_error_result_fails_the_job),
	KUNIT_CASE(a_drained_channel_is_not_terminated),
	KUNIT_CASE(a_stopped_channel_keeps_no_buffers),
	KUNIT_CASE(a_trial_that_never_completes_is_logged),
	KUNIT_CASE(a_trial_that_moved_nothing_proves_nothing),
	KUNIT_CASE(unstoppable_descriptors_pin_the_module),
	KUNIT_CASE(an_unstoppable_channel_is_waited_for),
	KUNIT_CASE_SLOW(unbind_frees_what_an_unstoppable_channel_held),
	KUNIT_CASE_SLOW(unbind_frees_what_a_running_channel_held),
	{}
};

static struct kunit_suite ring_suite = {
	.name = "d3dcopy_dmaengine_ring",
	.suite_init = mock_bus_register,
	.suite_exit = mock_bus_unregister,
	.init = ring_test_init,
	.test_cases = ring_cases,
};

kunit_test_suite(ring_suite);
