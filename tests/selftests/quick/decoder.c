// SPDX-License-Identifier: MIT
/* Sharing with a device like a video decoder, whose frames the CPU cannot copy. */

#include <pthread.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <sys/resource.h>

#include "../../exporter/exporter.h"
#include "selftest.h"
#include "swiotlb.h"

#define SIZE (64 * KIB)

static struct client c;
static struct buffer own, frame;
static struct job job;
static int decoder, dmabuf;

static bool all_dma_bounces(void)
{
	return swiotlb_forced(read_text("/proc/cmdline") ?: "");
}

static void prepare(struct __test_metadata *_metadata)
{
	c = client_open();
	REQUIRE_IMPORT(&c);
	decoder = open("/dev/" EXPORTER_NAME, O_RDWR);
	REQUIRE(decoder >= 0, "no d3dcopy_exporter module");
	own = buffer_filled(&c, SIZE, 1);
	dmabuf = ioctl(decoder, EXPORTER_CREATE, SIZE);
	ASSERT_GE(dmabuf, 0);
	dmabuf_fill(dmabuf, 2);
}

static bool engine_reaches_frames(void)
{
	return client_can(&c, DRM_D3DCOPY_ENGINE_HARDWARE) &&
	       !all_dma_bounces();
}

static void import_frame(struct __test_metadata *_metadata)
{
	prepare(_metadata);
	REQUIRE(engine_reaches_frames(), "no hardware that reaches the frame");
	frame = buffer_import(&c, dmabuf);
}

/* A warning from the kernel fails the whole guest. */
TEST(frame_imports_only_where_hardware_reaches_it)
{
	uint32_t handle;

	prepare(_metadata);
	ASSERT_EQ(engine_reaches_frames() ? 0 : -ENXIO,
		  prime_import(c.fd, dmabuf, &handle));
	ASSERT_TRUE(client_works(&c));
}

TEST(frame_is_read_and_written_by_hardware)
{
	import_frame(_metadata);
	ASSERT_EQ(0, copy_run(&c, &own, &frame));
	ASSERT_TRUE(buffer_holds(&own, 2));

	pattern_fill(own.map, SIZE, 3);
	ASSERT_EQ(0, copy_run(&c, &frame, &own));
	ASSERT_TRUE(dmabuf_holds(dmabuf, 3));
	ASSERT_EQ(2 * SIZE, client_counters(&c).hardware_bytes);
}

/* Rows too short for the hardware's liking, which end inside cache lines. */
TEST(frame_is_cropped_by_hardware_alone)
{
	uint8_t *from = shared_memory(SIZE), *to = shared_memory(SIZE);

	import_frame(_metadata);
	pattern_fill(from, SIZE, 2);
	pattern_fill(to, SIZE, 1);
	job_init(&job, &c);
	for (uint32_t units = 1; units < 400; units *= 7) {
		uint32_t unit = c.engine.alignment;
		struct drm_d3dcopy_copy shape = {
			.src_offset = 3 * unit,
			.dst_offset = 5 * units * unit,
			.row_bytes = units * unit,
			.src_row_pitch = (units + 9) * unit,
			.dst_row_pitch = (units + 1) * unit,
			.rows = 4,
			.slices = 1,
		};

		job_strided(&job, &own, &frame, &shape);
		model_copy(to, from, &shape);
	}
	ASSERT_EQ(0, job_run(&job));
	ASSERT_TRUE(bytes_equal(to, own.map, SIZE));
	ASSERT_EQ(0U, client_counters(&c).cpu_bytes);
}

TEST(frame_refuses_a_copy_that_needs_the_cpu)
{
	import_frame(_metadata);
	REQUIRE(c.engine.alignment > 1, "the engine takes any alignment");

	for (int odd = 0; odd < 5; odd++) {
		struct drm_d3dcopy_copy shape = {
			.src_offset = odd == 0,
			.dst_offset = odd == 1,
			.row_bytes = 4096 + (odd == 2),
			.src_row_pitch = 8192 + (odd == 3),
			.dst_row_pitch = 8192 + (odd == 4),
			.rows = 2,
			.slices = 1,
		};

		job_init(&job, &c);
		job_strided(&job, &own, &frame, &shape);
		ASSERT_EQ(-ENXIO, job_submit(&job));
	}
	ASSERT_TRUE(buffer_holds(&own, 1));
	ASSERT_EQ(0, copy_run(&c, &own, &frame));
}

static void share_with_decoder(struct __test_metadata *_metadata)
{
	int needs_sync;

	prepare(_metadata);
	REQUIRE_EXPORT(&c);
	dmabuf = prime_export(c.fd, own.handle, true);
	needs_sync = ioctl(decoder, EXPORTER_VISIT, dmabuf);
	ASSERT_GE(needs_sync, 0);
	REQUIRE(needs_sync && !all_dma_bounces(), "no caches to maintain");
}

static void sync_edge(uint64_t edge)
{
	struct dma_buf_sync sync = { edge | DMA_BUF_SYNC_RW };

	must(!call(dmabuf, DMA_BUF_IOCTL_SYNC, &sync));
}

static bool write_faults(uint8_t *byte)
{
	struct rusage before, after;

	getrusage(RUSAGE_THREAD, &before);
	__atomic_fetch_add(byte, 0, __ATOMIC_SEQ_CST);
	getrusage(RUSAGE_THREAD, &after);
	return after.ru_minflt > before.ru_minflt;
}

/* An emulator has no cache to lose a write in, so look for what prevents it. */
TEST(invalidation_takes_mappings_from_writers)
{
	uint8_t *maps[2];

	share_with_decoder(_metadata);
	maps[0] = own.map;
	maps[1] = map_shared(dmabuf, SIZE, 0);
	for (size_t i = 0; i < ARRAY_SIZE(maps); i++) {
		write_faults(maps[i]);
		ASSERT_FALSE(write_faults(maps[i]));
		sync_edge(DMA_BUF_SYNC_START);
		ASSERT_TRUE(write_faults(maps[i]));
		sync_edge(DMA_BUF_SYNC_END);
	}
}

static void *begin_and_end_access(void *stop)
{
	while (!*(atomic_bool *)stop) {
		sync_edge(DMA_BUF_SYNC_START);
		sync_edge(DMA_BUF_SYNC_END);
	}
	return NULL;
}

TEST(invalidation_loses_no_write_of_a_thread_or_a_job)
{
	atomic_bool stop = false;
	struct buffer src;
	pthread_t thread;

	share_with_decoder(_metadata);
	src = buffer_filled(&c, SIZE, 3);
	ASSERT_EQ(0,
		  pthread_create(&thread, NULL, begin_and_end_access, &stop));
	for (uint64_t seed = 10; seed < 20; seed++) {
		pattern_fill(own.map, SIZE, seed);
		ASSERT_TRUE(buffer_holds(&own, seed));
		ASSERT_EQ(0, copy_run(&c, &own, &src));
		ASSERT_TRUE(buffer_holds(&own, 3));
	}
	stop = true;
	ASSERT_EQ(0, pthread_join(thread, NULL));
}

TEST_HARNESS_MAIN
