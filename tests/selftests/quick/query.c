// SPDX-License-Identifier: MIT
/* What the device says about itself, and its counters. */

#include "selftest.h"

static uint8_t room[4097];
static struct drm_d3dcopy_query args;

static int query(uint32_t type, uint32_t size, const void *pointer)
{
	memset(room, 0xaa, sizeof(room));
	args = (struct drm_d3dcopy_query){ type, size, user_pointer(pointer) };
	return call(client_open().fd, DRM_IOCTL_D3DCOPY_QUERY, &args);
}

static uint64_t capability(const struct client *client, uint64_t which)
{
	struct drm_get_cap cap = { .capability = which };

	must(!call(client->fd, DRM_IOCTL_GET_CAP, &cap));
	return cap.value;
}

TEST(has_binary_and_timeline_syncobjs)
{
	struct client c = client_open();

	ASSERT_EQ(1, capability(&c, DRM_CAP_SYNCOBJ));
	ASSERT_EQ(1, capability(&c, DRM_CAP_SYNCOBJ_TIMELINE));
}

TEST(engine_is_described)
{
	struct client c = client_open();
	struct drm_d3dcopy_engine *e = &c.engine;

	ASSERT_TRUE(memchr(e->name, 0, sizeof(e->name)) && e->name[0]);
	ASSERT_TRUE(memchr(e->provider, 0, sizeof(e->provider)));
	ASSERT_EQ(strcmp(e->name, "kernel-cpu") != 0,
		  client_can(&c, DRM_D3DCOPY_ENGINE_HARDWARE));
	ASSERT_EQ(e->local_memory != 0,
		  client_can(&c, DRM_D3DCOPY_ENGINE_LOCAL_MEMORY));
	ASSERT_EQ(1, __builtin_popcount(e->alignment));
	ASSERT_EQ(0, e->pad);
	note("engine %s, provider \"%s\", %zu-bit program", e->name,
	     e->provider, 8 * sizeof(void *));
}

TEST(null_pointer_asks_for_the_size)
{
	static const uint32_t sizes[] = {
		[DRM_D3DCOPY_QUERY_ENGINE] = 152,
		[DRM_D3DCOPY_QUERY_LIMITS] = 40,
		[DRM_D3DCOPY_QUERY_DEVICE_COUNTERS] = 72,
		[DRM_D3DCOPY_QUERY_CLIENT_COUNTERS] = 72,
	};

	for (uint32_t type = 0; type < ARRAY_SIZE(sizes); type++) {
		ASSERT_EQ(0, query(type, 0, NULL));
		ASSERT_EQ(sizes[type], args.size);
	}
}

TEST(older_caller_gets_a_prefix)
{
	struct client c = client_open();

	ASSERT_EQ(0, query(DRM_D3DCOPY_QUERY_LIMITS, 16, room));
	ASSERT_EQ(sizeof(c.limits), args.size);
	ASSERT_TRUE(bytes_equal(&c.limits, room, 16));
	ASSERT_EQ(0xaa, room[16]);
}

TEST(newer_caller_gets_zeros)
{
	struct client c = client_open();

	ASSERT_EQ(0, query(DRM_D3DCOPY_QUERY_LIMITS, 4096, room));
	ASSERT_EQ(sizeof(c.limits), args.size);
	ASSERT_TRUE(bytes_equal(&c.limits, room, args.size));
	ASSERT_TRUE(bytes_zero(room + args.size, 4096 - args.size));
	ASSERT_EQ(0xaa, room[4096]);
}

TEST(refuses_unknown_type)
{
	ASSERT_EQ(-EINVAL,
		  query(DRM_D3DCOPY_QUERY_CLIENT_COUNTERS + 1, 4096, room));
}

TEST(refuses_too_much_room)
{
	ASSERT_EQ(-EINVAL, query(DRM_D3DCOPY_QUERY_LIMITS, 4097, room));
}

TEST(refuses_bad_pointer)
{
	ASSERT_EQ(-EFAULT, query(DRM_D3DCOPY_QUERY_LIMITS, 8, faulting_page()));
}

TEST(refuses_bad_pointer_in_the_zeroed_part)
{
	ASSERT_EQ(-EFAULT,
		  query(DRM_D3DCOPY_QUERY_LIMITS, 256, faulting_page() - 128));
}

TEST(refuses_unknown_ioctl)
{
	uint64_t nothing = 0;

	ASSERT_EQ(-EINVAL,
		  call(client_open().fd,
		       DRM_IOWR(DRM_COMMAND_END - 1, uint64_t), &nothing));
}

TEST(counters_follow_the_work)
{
	struct client c = client_open();
	struct buffer src = buffer_unmapped(&c, 256 * KIB, 0);
	struct buffer dst = buffer_unmapped(&c, src.size, 0);
	struct drm_d3dcopy_counters seen;

	ASSERT_EQ(0, copy_run(&c, &dst, &src));
	ASSERT_EQ(0, copy_run(&c, &src, &dst));

	seen = client_counters(&c);
	ASSERT_EQ(2, seen.submits);
	ASSERT_EQ(2, seen.jobs_completed);
	ASSERT_EQ(0, seen.jobs_failed + seen.resets);
	ASSERT_GT(seen.busy_ns, 0);
	ASSERT_EQ(2, context_state(&c).completed);
	if (client_can(&c, DRM_D3DCOPY_ENGINE_HARDWARE)) {
		ASSERT_EQ(2 * src.size, seen.hardware_bytes);
		ASSERT_EQ(0, seen.cpu_bytes);
		ASSERT_GE(seen.descriptors, 2);
	} else {
		ASSERT_EQ(2 * src.size, seen.cpu_bytes);
		ASSERT_EQ(0, seen.hardware_bytes);
		ASSERT_EQ(0, seen.descriptors + seen.interrupts);
	}
}

TEST(short_runs_count_as_cpu_bytes)
{
	struct client c = client_open();
	uint32_t bytes = c.engine.min_hardware_bytes;
	struct buffer buffer = buffer_unmapped(&c, 2 * bytes + 1, 0);
	struct job job;

	REQUIRE(bytes > 1, "the engine has no shortest run");
	job_init(&job, &c);
	job_linear(&job, &buffer, bytes, &buffer, 0, bytes - 1);
	ASSERT_EQ(0, job_run(&job));
	ASSERT_EQ(bytes - 1, client_counters(&c).cpu_bytes);
	ASSERT_EQ(0, client_counters(&c).hardware_bytes);
}

TEST(device_counts_all_and_a_client_its_own)
{
	struct client idle = client_open(), busy = client_open();
	struct drm_d3dcopy_counters before = device_counters(&idle);
	struct drm_d3dcopy_counters after, own;

	ASSERT_TRUE(client_works(&busy));
	own = client_counters(&busy);
	close(busy.fd);

	after = device_counters(&idle);
	ASSERT_GE(after.submits - before.submits, 1);
	ASSERT_GE(after.jobs_completed - before.jobs_completed, 1);
	ASSERT_GE(after.cpu_bytes - before.cpu_bytes, own.cpu_bytes);
	ASSERT_GE(after.hardware_bytes - before.hardware_bytes,
		  own.hardware_bytes);
	ASSERT_GE(after.busy_ns - before.busy_ns, own.busy_ns);

	own = client_counters(&idle);
	ASSERT_TRUE(bytes_zero(&own, sizeof(own)));
}

TEST_HARNESS_MAIN
