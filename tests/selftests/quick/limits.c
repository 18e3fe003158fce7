// SPDX-License-Identifier: MIT
/* Each stated limit can be reached, and one more is refused. */

#include "selftest.h"

static struct client c;
static struct job job;

static void prepare(void)
{
	c = client_open();
	job_init(&job, &c);
}

/*
 * For jobs too long to run under emulation: whether submit accepts one, which
 * then goes with its context.
 */
static int submit_and_cancel(void)
{
	struct gate gate = gate_create();
	int fence, result;

	job_hold(&job, &gate);
	fence = job_try_start(&job);
	if (fence < 0)
		return fence;
	must(!context_destroy(&c));
	gate_open(&gate);
	result = fence_finish(fence);
	return result == -ECANCELED ? 0 : result;
}

/* Copies exactly @total rows of one byte or, if not @rows, @total bytes. */
static void ask_for(uint64_t total, bool rows)
{
	uint32_t step = MIB;
	struct buffer src = buffer_unmapped(&c, step, 0);
	struct buffer dst = buffer_unmapped(&c, step, 0);
	struct drm_d3dcopy_copy shape = {
		.row_bytes = rows ? 1 : step,
		.rows = rows ? step : 1,
		.slices = 1,
		.src_row_pitch = 1,
		.dst_row_pitch = 1,
	};
	struct drm_d3dcopy_copy *last;

	job_strided(&job, &dst, &src, &shape);
	last = job_repeat(&job, (total + step - 1) / step);
	last--;
	*(rows ? &last->rows : &last->row_bytes) = (total - 1) % step + 1;
}

static void list_buffers(uint32_t count)
{
	struct drm_d3dcopy_buffer *table =
		shared_memory(count * sizeof(*table));

	for (uint32_t i = 0; i < count; i++)
		table[i].handle = buffer_unmapped(&c, 1, 0).handle;
	job.args.buffers.pointer = user_pointer(table);
	job.args.buffers.count = count;
}

/* Lists the points from 1 to @count of @timeline. */
static void list_points(struct drm_d3dcopy_array *array, uint32_t timeline,
			uint32_t count)
{
	struct drm_d3dcopy_sync *syncs = shared_memory(count * sizeof(*syncs));

	for (uint32_t i = 0; i < count; i++)
		syncs[i] = (struct drm_d3dcopy_sync){ timeline, 0, i + 1 };
	array->pointer = user_pointer(syncs);
	array->count = count;
}

TEST(buffer_size)
{
	struct buffer buffer;

	prepare();
	ASSERT_EQ(-E2BIG,
		  buffer_try_create(&c, c.limits.max_bo_size + 1, 0, &buffer));
}

TEST(job_bytes)
{
	prepare();
	REQUIRE_GATE();
	ASSERT_GE(c.limits.max_job_bytes, MIB);
	ask_for(c.limits.max_job_bytes + 1, false);
	ASSERT_EQ(-E2BIG, job_submit(&job));

	job_init(&job, &c);
	ask_for(c.limits.max_job_bytes, false);
	ASSERT_EQ(0, submit_and_cancel());
}

TEST(job_rows)
{
	prepare();
	REQUIRE_GATE();
	ask_for(c.limits.max_job_rows + 1ULL, true);
	ASSERT_EQ(-E2BIG, job_submit(&job));

	job_init(&job, &c);
	ask_for(c.limits.max_job_rows, true);
	ASSERT_EQ(0, submit_and_cancel());
}

TEST(stream_size)
{
	size_t packet = sizeof(struct drm_d3dcopy_copy_linear);
	struct buffer buffer;

	prepare();
	buffer = buffer_unmapped(&c, 2, 0);
	job_linear(&job, &buffer, 1, &buffer, 0, 1);
	job_repeat(&job, c.limits.max_stream_size / packet + 1);
	ASSERT_EQ(-E2BIG, job_submit(&job));

	job.args.stream_size -= packet;
	ASSERT_EQ(0, job_run(&job));
	ASSERT_EQ(c.limits.max_stream_size / packet,
		  client_counters(&c).cpu_bytes +
			  client_counters(&c).hardware_bytes);
}

TEST(buffers)
{
	prepare();
	list_buffers(c.limits.max_buffers + 1);
	ASSERT_EQ(-E2BIG, job_submit(&job));
	job.args.buffers.count--;
	ASSERT_EQ(0, job_run(&job));
}

TEST(waits_and_signals)
{
	uint32_t timeline, most;

	prepare();
	most = c.limits.max_syncs;
	timeline = syncobj_create(&c);
	list_points(&job.args.signals, timeline, most + 1);
	ASSERT_EQ(-E2BIG, job_submit(&job));
	job.args.signals.count--;
	ASSERT_EQ(0, job_submit(&job));
	ASSERT_EQ(0, syncobj_wait(&c, timeline, most, PATIENCE_S));
	ASSERT_EQ(most, syncobj_value(&c, timeline));

	syncobj_signal(&c, timeline, most + 1);
	job_init(&job, &c);
	list_points(&job.args.waits, timeline, most + 1);
	ASSERT_EQ(-E2BIG, job_submit(&job));
	job.args.waits.count--;
	ASSERT_EQ(0, job_run(&job));
}

/* The pointers are never followed, and no product of a count can wrap. */
TEST(absurd_counts_are_refused_unread)
{
	__u32 *counts[] = { &job.args.stream_size, &job.args.buffers.count,
			    &job.args.waits.count, &job.args.signals.count };

	prepare();
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++) {
		*counts[i] = 1U << 31;
		ASSERT_EQ(-E2BIG, job_submit(&job));
		*counts[i] = 0;
	}
}

TEST(queued_jobs)
{
	struct gate gate;
	int first;

	prepare();
	REQUIRE_GATE();
	gate = gate_create();
	job_hold(&job, &gate);
	first = job_start(&job);
	for (uint32_t i = 1; i < c.limits.max_queued_jobs; i++)
		must(!job_submit(&job));
	ASSERT_EQ(-EBUSY, job_submit(&job));
	ASSERT_EQ(c.limits.max_queued_jobs, client_counters(&c).submits);
	ASSERT_TRUE(fence_held(&c, first));

	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(first));
	ASSERT_EQ(0, job_run(&job));
	ASSERT_EQ(c.limits.max_queued_jobs + 1, context_state(&c).completed);
}

TEST(contexts)
{
	struct client other;
	uint32_t ctx;

	prepare();
	for (uint32_t i = 1; i < c.limits.max_contexts; i++)
		must(!context_try_create(c.fd, &ctx));
	ASSERT_EQ(-ENOSPC, context_try_create(c.fd, &ctx));

	other = client_open();
	ASSERT_TRUE(client_works(&other));
	ASSERT_EQ(0, context_destroy(&c));
	ASSERT_EQ(0, context_try_create(c.fd, &ctx));
}

TEST(destroyed_context_counts_until_its_jobs_end)
{
	struct gate gate;
	uint32_t ctx;
	int fence;

	prepare();
	REQUIRE_GATE();
	for (uint32_t i = 1; i < c.limits.max_contexts; i++)
		must(!context_try_create(c.fd, &ctx));
	gate = gate_create();
	job_hold(&job, &gate);
	fence = job_start(&job);
	ASSERT_EQ(0, context_destroy(&c));
	ASSERT_EQ(-ENOSPC, context_try_create(c.fd, &ctx));

	gate_open(&gate);
	ASSERT_EQ(-ECANCELED, fence_finish(fence));
	ASSERT_TRUE(eventually(!context_try_create(c.fd, &ctx)));
}

TEST_HARNESS_MAIN
