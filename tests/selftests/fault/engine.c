// SPDX-License-Identifier: MIT
/* A hung or failing engine costs the guilty context, and no one else. */

#include "selftest.h"

#define TIMEOUT_MS 500
#define SIZE (256 * KIB)

static struct client c;
static struct buffer src, dst;
static struct job job;

static void prepare(struct __test_metadata *_metadata, struct override *timeout)
{
	c = client_open();
	src = buffer_filled(&c, SIZE, 1);
	dst = buffer_filled(&c, SIZE, 2);
	REQUIRE_INJECTION(&c);
	REQUIRE_GATE();
	ASSERT_TRUE(override_set(timeout,
				 MODULE_DIR "/parameters/job_timeout_ms",
				 text_of("%d", TIMEOUT_MS)));
}

FIXTURE(fault)
{
	struct override timeout;
};

FIXTURE_VARIANT(fault)
{
	const char *name;
	int error;
	uint32_t status;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(fault, hang) { "hang", -ETIMEDOUT, DRM_D3DCOPY_CTX_HUNG };
FIXTURE_VARIANT_ADD(fault, error) { "error", -EIO, DRM_D3DCOPY_CTX_FAULT };
/* clang-format on */

FIXTURE_SETUP(fault)
{
	prepare(_metadata, &self->timeout);
}

FIXTURE_TEARDOWN_PARENT(fault)
{
	override_undo(&self->timeout);
}

TEST_F(fault, is_told_by_the_wait)
{
	struct drm_d3dcopy_ctx_wait state;
	uint32_t syncobj;

	inject(&c, variant->name);
	syncobj = syncobj_from_fence(&c, copy_start(&c, &dst, &src));
	ASSERT_EQ(0, context_wait(&c, syncobj, 0, INT64_MAX, &state));
	ASSERT_EQ(variant->status, state.status);
	ASSERT_EQ(0, state.completed);
}

TEST_F(fault, loses_the_context_and_says_why)
{
	struct client sibling = client_sibling(&c);
	struct buffer spared = buffer_filled(&c, SIZE, 3);
	uint64_t resets = device_counters(&c).resets;
	struct gate gate = gate_create();
	struct drm_d3dcopy_counters counters;
	int earlier, guilty, behind;

	earlier = copy_start_held(&c, &dst, &src, &gate);
	inject(&c, variant->name);
	guilty = copy_start(&c, &dst, &src);
	behind = copy_start(&c, &spared, &src);
	gate_open(&gate);

	ASSERT_EQ(variant->error, fence_finish(guilty));
	ASSERT_EQ(variant->status, context_state(&c).status);
	ASSERT_EQ(1, context_state(&c).completed);
	ASSERT_EQ(0, fence_finish(earlier));
	ASSERT_EQ(-ECANCELED, fence_finish(behind));
	ASSERT_TRUE(buffer_holds(&spared, 3));
	job_init_copy(&job, &c, &spared, &src);
	ASSERT_EQ(-ECANCELED, job_submit(&job));

	counters = client_counters(&c);
	ASSERT_EQ(3, counters.submits);
	ASSERT_EQ(1, counters.jobs_completed);
	ASSERT_EQ(2, counters.jobs_failed);
	ASSERT_EQ(1, counters.resets);
	ASSERT_EQ(resets + 1, device_counters(&c).resets);

	/* The file, its buffers and its other contexts live on. */
	ASSERT_EQ(0, context_destroy(&c));
	ASSERT_EQ(DRM_D3DCOPY_CTX_OK, context_state(&sibling).status);
	pattern_fill(dst.map, SIZE, 4);
	ASSERT_EQ(0, copy_run(&sibling, &spared, &dst));
	ASSERT_TRUE(buffer_holds(&spared, 4));
}

/* Each link copies the last one's result, so a job lost or reordered shows. */
TEST_F(fault, spares_other_clients)
{
	struct client other = client_open(), waiter = client_open();
	struct gate gate = gate_create();
	struct buffer chain[9];
	int guilty, last, dependant;

	for (size_t i = 0; i < ARRAY_SIZE(chain); i++)
		chain[i] = buffer_filled(&other, 64 * KIB, 10 + i);
	last = copy_start_held(&other, &chain[1], &chain[0], &gate);
	inject(&c, variant->name);
	guilty = copy_start_held(&c, &dst, &src, &gate);
	for (size_t i = 2; i < ARRAY_SIZE(chain); i++)
		last = copy_start(&other, &chain[i], &chain[i - 1]);
	job_init(&job, &waiter);
	job_wait(&job, syncobj_from_fence(&waiter, guilty), 0);
	dependant = job_start(&job);
	gate_open(&gate);

	ASSERT_EQ(variant->error, fence_finish(guilty));
	ASSERT_EQ(0, fence_finish(last));
	ASSERT_EQ(0, fence_finish(dependant));
	for (size_t i = 0; i < ARRAY_SIZE(chain); i++)
		must(buffer_holds(&chain[i], 10));
	ASSERT_EQ(DRM_D3DCOPY_CTX_OK, context_state(&other).status);
	ASSERT_EQ(0, client_counters(&other).jobs_failed);
	ASSERT_EQ(0, client_counters(&other).resets);
}

TEST_F(fault, leaks_nothing_after_its_client_has_gone)
{
	struct client gone = client_open();
	struct buffer big;
	int64_t before;
	int guilty, result;

	REQUIRE_CGROUP();
	before = cgroup_charge();
	big = buffer_unmapped(&gone, 2 * CHARGE_SLACK, 0);
	inject(&gone, variant->name);
	job_init(&job, &gone);
	job_linear(&job, &big, SIZE, &big, 0, SIZE);
	guilty = job_start(&job);
	sleep_ms(TIMEOUT_MS / 5);
	close(gone.fd);

	/* On a busy machine the job may not have started by then. */
	result = fence_finish(guilty);
	ASSERT_TRUE(result == variant->error || result == -ECANCELED);
	ASSERT_TRUE(cgroup_settles(before));
	ASSERT_TRUE(client_works(&c));
}

FIXTURE(patience)
{
	struct override timeout;
};

FIXTURE_SETUP(patience)
{
	prepare(_metadata, &self->timeout);
}

FIXTURE_TEARDOWN_PARENT(patience)
{
	override_undo(&self->timeout);
}

/* Time spent behind a slow job, or behind a fence, is no hang either. */
TEST_F(patience, slow_job_is_no_hang)
{
	struct client behind = client_open(), held = client_sibling(&c);
	struct gate gate = gate_create();
	int64_t start = now_ns();
	int slow, waiting;

	job_init(&job, &held);
	job_hold(&job, &gate);
	waiting = job_start(&job);
	inject_slow(&c, 3 * TIMEOUT_MS);
	slow = copy_start(&c, &dst, &src);
	ASSERT_TRUE(client_works(&behind));

	ASSERT_EQ(0, fence_finish(slow));
	ASSERT_GE(now_ns() - start, 5 * TIMEOUT_MS * 1000000LL / 2);
	ASSERT_TRUE(buffer_holds(&dst, 1));
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(waiting));
	ASSERT_EQ(0, client_counters(&c).resets);
}

/* Returns how long the engine took over @times copies in one job. */
static uint64_t time_copies(uint64_t times)
{
	uint64_t before = client_counters(&c).busy_ns;

	job_init_copy(&job, &c, &dst, &src);
	job_repeat(&job, times);
	must(!job_run(&job) && buffer_holds(&dst, 1));
	return (client_counters(&c).busy_ns - before) / 1000000;
}

/* Real work, which grows until it outlasts two timeouts or meets the limit. */
TEST_F(patience, long_copy_is_no_hang)
{
	uint64_t most = c.limits.max_job_bytes / SIZE, times = 8, ms;

	while ((ms = time_copies(times)) <= 2 * TIMEOUT_MS && times < most) {
		times = times * 3 * TIMEOUT_MS / (ms + 1);
		times = times < most ? times : most;
	}
	ASSERT_EQ(0, client_counters(&c).resets);
	note("%u MiB took %u ms, with a timeout of %d",
	     (unsigned int)(times * SIZE / MIB), (unsigned int)ms, TIMEOUT_MS);
}

TEST(injection_refuses_bad_requests)
{
	const char *path;

	c = client_open();
	REQUIRE_INJECTION(&c);
	path = debugfs_path(&c, "inject");
	ASSERT_EQ(-EINVAL, write_text(path, "melt 1"));
	ASSERT_EQ(-EINVAL, write_text(path, "hang"));
	ASSERT_EQ(-EINVAL, write_text(path, "slow 1"));
	ASSERT_EQ(-EINVAL, write_text(path, "slow 1 0"));
	ASSERT_EQ(-ENOENT, write_text(path, "hang 4000000000"));

	inject(&c, "error");
	inject(&c, "none");
	ASSERT_TRUE(client_works(&c));
}

TEST_HARNESS_MAIN
