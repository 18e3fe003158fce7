// SPDX-License-Identifier: MIT
/* Sharing buffers with other drivers, devices and files. */

#include "selftest.h"

#define SIZE (72 * KIB)

static struct client c;
static struct buffer own;
static struct job job;

static void prepare(void)
{
	c = client_open();
	own = buffer_filled(&c, SIZE, 1);
}

static int export_own(struct __test_metadata *_metadata, bool writable)
{
	int dmabuf;

	prepare();
	REQUIRE_EXPORT(&c);
	dmabuf = prime_export(c.fd, own.handle, writable);
	ASSERT_GE(dmabuf, 0);
	return dmabuf;
}

static void expect_read_only(struct __test_metadata *_metadata,
			     const struct client *client, int dmabuf)
{
	struct buffer imported = buffer_import(client, dmabuf);
	struct buffer local = buffer_filled(client, SIZE, 5);

	job_init_copy(&job, client, &imported, &local);
	ASSERT_EQ(-EACCES, job_submit(&job));
	ASSERT_EQ(0, copy_run(client, &local, &imported));
	ASSERT_TRUE(dmabuf_equals(dmabuf, local.map));
}

/* @other reads what the exporter holds, then writes something else there. */
static void expect_shared(struct __test_metadata *_metadata,
			  const struct client *other, int dmabuf)
{
	struct buffer imported = buffer_import(other, dmabuf);
	struct buffer local = buffer_mapped(other, SIZE);

	dmabuf_fill(dmabuf, 2);
	ASSERT_EQ(0, copy_run(other, &local, &imported));
	ASSERT_TRUE(buffer_holds(&local, 2));
	pattern_fill(local.map, SIZE, 3);
	ASSERT_EQ(0, copy_run(other, &imported, &local));
	ASSERT_TRUE(dmabuf_holds(dmabuf, 3));
}

FIXTURE(foreign)
{
	int dmabuf;
	struct buffer imported;
};

FIXTURE_VARIANT(foreign)
{
	int (*create)(size_t size, bool writable);
};

/* clang-format off */
FIXTURE_VARIANT_ADD(foreign, udmabuf) { udmabuf_create };
FIXTURE_VARIANT_ADD(foreign, system_heap) { system_heap_create };
FIXTURE_VARIANT_ADD(foreign, vgem) { vgem_create };
/* clang-format on */

FIXTURE_SETUP(foreign)
{
	prepare();
	REQUIRE_IMPORT(&c);
	self->dmabuf = variant->create(SIZE, true);
	REQUIRE(self->dmabuf >= 0, "the kernel lacks this exporter");
	dmabuf_fill(self->dmabuf, 2);
	self->imported = buffer_import(&c, self->dmabuf);
}

FIXTURE_TEARDOWN(foreign)
{
	buffer_free(&c, &self->imported);
}

TEST_F(foreign, is_read_and_written)
{
	for (uint64_t seed = 10; seed < 14; seed += 2) {
		dmabuf_fill(self->dmabuf, seed);
		ASSERT_EQ(0, copy_run(&c, &own, &self->imported));
		ASSERT_TRUE(buffer_holds(&own, seed));

		pattern_fill(own.map, SIZE, seed + 1);
		ASSERT_EQ(0, copy_run(&c, &self->imported, &own));
		ASSERT_TRUE(dmabuf_holds(self->dmabuf, seed + 1));
	}
}

/* The engine and the CPU share the work, and no byte between rows changes. */
TEST_F(foreign, is_cropped_into_another_at_any_pitch)
{
	uint8_t *from = shared_memory(SIZE), *to = shared_memory(SIZE);
	int second = variant->create(SIZE, true);
	struct buffer target = buffer_import(&c, second);
	uint64_t state = 1;

	dmabuf_fill(second, 3);
	pattern_fill(from, SIZE, 2);
	pattern_fill(to, SIZE, 3);
	job_init(&job, &c);
	for (int i = 0; i < 16; i++) {
		struct drm_d3dcopy_copy shape = random_shape(&state, SIZE);

		job_strided(&job, &target, &self->imported, &shape);
		model_copy(to, from, &shape);
	}
	ASSERT_EQ(0, job_run(&job));
	ASSERT_TRUE(dmabuf_equals(second, to));
	ASSERT_TRUE(dmabuf_equals(self->dmabuf, from));
}

TEST_F(foreign, has_one_handle_and_outlives_its_descriptor)
{
	ASSERT_EQ(self->imported.handle,
		  buffer_import(&c, self->dmabuf).handle);
	close(self->dmabuf);
	ASSERT_EQ(0, copy_run(&c, &own, &self->imported));
	ASSERT_TRUE(buffer_holds(&own, 2));
}

TEST_F(foreign, is_shared_by_two_files)
{
	struct client other = client_open();

	expect_shared(_metadata, &other, self->dmabuf);
	job_init(&job, &c);
	job_linear(&job, &own, 0, &self->imported, 0, 1000);
	job_linear(&job, &own, 1000, &self->imported, 1000, SIZE - 1000);
	ASSERT_EQ(0, job_run(&job));
	ASSERT_TRUE(buffer_holds(&own, 3));
}

TEST_F(foreign, refuses_a_write_past_its_end)
{
	job_init(&job, &c);
	job_linear(&job, &self->imported, 1, &own, 0, SIZE);
	ASSERT_EQ(-EINVAL, job_submit(&job));
}

TEST_F(foreign, refuses_an_mmap_offset)
{
	uint64_t offset;

	ASSERT_EQ(-EPERM, buffer_offset(&c, &self->imported, &offset));
}

TEST(read_only_heap_buffer_refuses_writes)
{
	int dmabuf = system_heap_create(SIZE, false);

	prepare();
	REQUIRE_IMPORT(&c);
	REQUIRE(dmabuf >= 0, "no system heap");
	expect_read_only(_metadata, &c, dmabuf);
}

TEST(read_only_vgem_buffer_refuses_writes)
{
	prepare();
	REQUIRE_IMPORT(&c);
	REQUIRE_VGEM();
	expect_read_only(_metadata, &c, vgem_create(SIZE, false));
}

/* On its own device, jobs use the exporter's very object. */
TEST(read_only_export_refuses_another_files_writes)
{
	int dmabuf = export_own(_metadata, false);
	struct client other = client_open();
	struct buffer imported;
	uint64_t offset;

	expect_read_only(_metadata, &other, dmabuf);
	imported = buffer_import(&other, dmabuf);
	ASSERT_EQ(-EPERM, buffer_offset(&other, &imported, &offset));
	ASSERT_EQ(-EACCES, prime_export(other.fd, imported.handle, true));
}

/* DMA debugging warns of a partial sync if the memory is mapped twice. */
TEST(read_only_export_is_read_in_part_after_its_owner_has_gone)
{
	int dmabuf = export_own(_metadata, false);
	struct client other = client_open();
	struct buffer imported = buffer_import(&other, dmabuf);
	struct buffer dst = buffer_mapped(&other, SIZE);
	struct job job;

	buffer_free(&c, &own);
	close(dmabuf);
	job_init(&job, &other);
	job_linear(&job, &dst, 0, &imported, 0, 24);
	job_linear(&job, &dst, 24, &imported, 24, SIZE - 24);
	ASSERT_EQ(0, job_submit(&job));
	buffer_free(&other, &imported);
	job_init(&job, &other);
	ASSERT_EQ(0, job_run(&job));
	ASSERT_TRUE(buffer_holds(&dst, 1));
}

TEST(read_only_export_leaves_its_owner_writing)
{
	int dmabuf = export_own(_metadata, false);
	struct buffer src = buffer_filled(&c, SIZE, 2);

	ASSERT_EQ(0, copy_run(&c, &own, &src));
	ASSERT_TRUE(dmabuf_holds(dmabuf, 2));
}

TEST(export_is_mapped_and_outlives_its_file)
{
	int dmabuf = export_own(_metadata, true);
	struct buffer second = buffer_mapped(&c, SIZE);

	ASSERT_TRUE(dmabuf_holds(dmabuf, 1));
	dmabuf_fill(dmabuf, 2);
	ASSERT_EQ(0, copy_run(&c, &second, &own));
	ASSERT_TRUE(buffer_holds(&second, 2));

	buffer_free(&c, &own);
	buffer_free(&c, &second);
	close(c.fd);
	ASSERT_TRUE(dmabuf_holds(dmabuf, 2));
}

TEST(export_comes_back_as_the_same_handle)
{
	int dmabuf = export_own(_metadata, true);

	ASSERT_EQ(own.handle, buffer_import(&c, dmabuf).handle);
}

TEST(export_is_shared_with_another_file)
{
	int dmabuf = export_own(_metadata, true);
	struct client other = client_open();

	expect_shared(_metadata, &other, dmabuf);
	ASSERT_TRUE(buffer_holds(&own, 3));
}

/* Engine to engine, ordered by implicit fences, with no CPU access between. */
static void expect_relay(struct __test_metadata *_metadata,
			 const struct client *from, const struct client *to)
{
	struct buffer src = buffer_filled(from, SIZE, 4);
	struct buffer shared = buffer_unmapped(from, SIZE, 0);
	int dmabuf = prime_export(from->fd, shared.handle, true);
	struct buffer imported = buffer_import(to, dmabuf);
	struct buffer dst = buffer_filled(to, SIZE, 5);
	struct gate gate = gate_create();
	int fence;

	close(copy_start_held(from, &shared, &src, &gate));
	fence = copy_start(to, &dst, &imported);
	ASSERT_TRUE(fence_held(to, fence));
	gate_open(&gate);
	ASSERT_EQ(0, fence_finish(fence));
	ASSERT_TRUE(buffer_holds(&dst, 4));

	pattern_fill(dst.map, SIZE, 6);
	close(copy_start(to, &imported, &dst));
	ASSERT_EQ(0, copy_run(from, &src, &shared));
	ASSERT_TRUE(buffer_holds(&src, 6));

	expect_shared(_metadata, to, dmabuf);
}

TEST(two_devices_share_in_both_directions)
{
	uint32_t both = DRM_D3DCOPY_ENGINE_IMPORT | DRM_D3DCOPY_ENGINE_EXPORT;
	unsigned int partners = 0;
	struct client other;

	prepare();
	REQUIRE(client_can(&c, both), "the engine cannot share");
	REQUIRE_GATE();
	for (unsigned int i = 0; client_open_other(&c, i, &other); i++) {
		if (!client_can(&other, both))
			continue;
		expect_relay(_metadata, &c, &other);
		expect_relay(_metadata, &other, &c);
		partners++;
	}
	REQUIRE(partners, "no second device that can share");
}

TEST(export_agrees_with_the_engines_flags)
{
	int dmabuf;

	prepare();
	dmabuf = prime_export(c.fd, own.handle, true);
	ASSERT_EQ(client_can(&c, DRM_D3DCOPY_ENGINE_EXPORT) ? 0 : -EOPNOTSUPP,
		  dmabuf < 0 ? dmabuf : 0);
}

TEST(import_agrees_with_the_engines_flags)
{
	uint32_t handle;

	prepare();
	REQUIRE_VGEM();
	ASSERT_EQ(client_can(&c, DRM_D3DCOPY_ENGINE_IMPORT) ? 0 : -EOPNOTSUPP,
		  prime_import(c.fd, vgem_create(SIZE, true), &handle));
}

TEST(export_refuses_no_cpu_access)
{
	prepare();
	REQUIRE_EXPORT(&c);
	own = buffer_unmapped(&c, 1, DRM_D3DCOPY_BO_NO_CPU_ACCESS);
	ASSERT_EQ(-EPERM, prime_export(c.fd, own.handle, true));
}

TEST(export_refuses_to_make_read_only_writable)
{
	export_own(_metadata, false);
	ASSERT_EQ(-EACCES, prime_export(c.fd, own.handle, true));
}

TEST(export_refuses_to_make_writable_read_only)
{
	export_own(_metadata, true);
	ASSERT_EQ(-EBUSY, prime_export(c.fd, own.handle, false));
}

TEST(import_refuses_what_is_no_dmabuf)
{
	uint32_t handle;

	prepare();
	REQUIRE_IMPORT(&c);
	ASSERT_EQ(-EINVAL, prime_import(c.fd, c.fd, &handle));
	ASSERT_EQ(-EBADF, prime_import(c.fd, -1, &handle));
}

TEST_HARNESS_MAIN
