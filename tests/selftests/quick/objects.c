// SPDX-License-Identifier: MIT
/* Creating, mapping and destroying buffers and contexts. */

#include "selftest.h"

static int create(uint64_t size, uint32_t flags)
{
	struct client c = client_open();
	struct buffer buffer;

	return buffer_try_create(&c, size, flags, &buffer);
}

static int try_mmap(int fd, size_t size, int flags, uint64_t offset)
{
	void *map = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, fd,
			 (off_t)offset);

	return map == MAP_FAILED ? -errno : 0;
}

static uint64_t one_page_offset(const struct client *c)
{
	struct buffer buffer = buffer_unmapped(c, 1, 0);
	uint64_t offset;

	must(!buffer_offset(c, &buffer, &offset));
	return offset;
}

TEST(size_is_rounded_to_pages)
{
	struct client c = client_open();
	size_t page = page_size();

	ASSERT_EQ(page, buffer_unmapped(&c, 1, 0).size);
	ASSERT_EQ(page, buffer_unmapped(&c, page, 0).size);
	ASSERT_EQ(2 * page, buffer_unmapped(&c, page + 1, 0).size);
}

TEST(create_refuses_size_0)
{
	ASSERT_EQ(-EINVAL, create(0, 0));
}

TEST(create_refuses_size_that_rounds_to_0)
{
	ASSERT_EQ(-E2BIG, create(UINT64_MAX, 0));
}

TEST(create_refuses_unknown_flag)
{
	ASSERT_EQ(-EINVAL, create(1, DRM_D3DCOPY_BO_NO_CPU_ACCESS << 1));
}

/* Memory that was just freed is what the next buffer is most likely to get. */
TEST(new_buffers_are_zero_to_the_cpu_and_the_engine)
{
	static const size_t sizes[] = { 4 * KIB, 68 * KIB, 2 * MIB + 4 * KIB };
	struct client c = client_open();

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		struct buffer dirty = buffer_filled(&c, sizes[i], 1);
		struct buffer fresh;

		for (int mapped = 0; mapped < 2; mapped++) {
			uint32_t flags = mapped ? 0 :
						  DRM_D3DCOPY_BO_NO_CPU_ACCESS;
			struct buffer old =
				buffer_unmapped(&c, sizes[i], flags);

			ASSERT_EQ(0, copy_run(&c, &old, &dirty));
			buffer_free(&c, &old);
			fresh = buffer_unmapped(&c, sizes[i], flags);
			if (mapped) {
				buffer_map(&c, &fresh);
				ASSERT_TRUE(bytes_zero(fresh.map, fresh.size));
			} else {
				ASSERT_EQ(0, copy_run(&c, &dirty, &fresh));
				ASSERT_TRUE(bytes_zero(dirty.map, dirty.size));
				pattern_fill(dirty.map, dirty.size, 2);
			}
			buffer_free(&c, &fresh);
		}
		buffer_free(&c, &dirty);
	}
}

TEST(two_mappings_and_a_child_share_bytes)
{
	struct client c = client_open();
	struct buffer first = buffer_mapped(&c, 16 * KIB), second = first;
	pid_t child;

	buffer_map(&c, &second);
	child = child_start();
	if (!child) {
		pattern_fill(first.map, first.size, 1);
		_exit(0);
	}
	ASSERT_TRUE(child_succeeded(child));
	ASSERT_TRUE(buffer_holds(&first, 1));
	ASSERT_TRUE(buffer_holds(&second, 1));
}

TEST(split_mapping_shows_the_right_pages)
{
	struct client c = client_open();
	size_t page = page_size();
	struct buffer whole = buffer_filled(&c, 4 * page, 1), part = whole;

	buffer_map(&c, &part);
	ASSERT_EQ(0, munmap(part.map, page));
	ASSERT_EQ(0, munmap(part.map + 2 * page, page));
	ASSERT_TRUE(bytes_equal(whole.map + page, part.map + page, page));
	ASSERT_TRUE(
		bytes_equal(whole.map + 3 * page, part.map + 3 * page, page));
}

TEST(mapping_outlives_handle_and_file)
{
	struct client c = client_open();
	struct buffer buffer = buffer_filled(&c, 16 * KIB, 1);

	ASSERT_EQ(0, handle_close(c.fd, buffer.handle));
	close(c.fd);
	c = client_open();
	ASSERT_TRUE(client_works(&c));
	ASSERT_TRUE(buffer_holds(&buffer, 1));
}

TEST(offset_refuses_unknown_handle)
{
	struct client c = client_open();
	struct buffer unknown = { .handle = UNKNOWN_HANDLE };
	uint64_t offset;

	ASSERT_EQ(-ENOENT, buffer_offset(&c, &unknown, &offset));
}

TEST(offset_refuses_another_files_handle)
{
	struct client c = client_open(), other = client_open();
	struct buffer buffer = buffer_unmapped(&other, 1, 0);
	uint64_t offset;

	ASSERT_EQ(-ENOENT, buffer_offset(&c, &buffer, &offset));
}

TEST(offset_refuses_flags)
{
	struct client c = client_open();
	struct drm_d3dcopy_bo_mmap_offset args = {
		.handle = buffer_unmapped(&c, 1, 0).handle,
		.flags = 1,
	};

	ASSERT_EQ(-EINVAL, call(c.fd, DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET, &args));
}

TEST(offset_refuses_no_cpu_access)
{
	struct client c = client_open();
	struct buffer buffer =
		buffer_unmapped(&c, 1, DRM_D3DCOPY_BO_NO_CPU_ACCESS);
	uint64_t offset;

	ASSERT_EQ(-EPERM, buffer_offset(&c, &buffer, &offset));
}

TEST(mmap_refuses_more_than_the_buffer)
{
	struct client c = client_open();

	ASSERT_EQ(-EINVAL, try_mmap(c.fd, 2 * page_size(), MAP_SHARED,
				    one_page_offset(&c)));
}

TEST(mmap_refuses_copy_on_write)
{
	struct client c = client_open();

	ASSERT_EQ(-EINVAL, try_mmap(c.fd, 1, MAP_PRIVATE, one_page_offset(&c)));
}

TEST(mmap_refuses_another_files_offset)
{
	struct client c = client_open(), other = client_open();

	ASSERT_EQ(-EACCES,
		  try_mmap(c.fd, 1, MAP_SHARED, one_page_offset(&other)));
}

TEST(mremap_cannot_grow_a_mapping)
{
	struct client c = client_open();
	struct buffer buffer = buffer_mapped(&c, 1);

	ASSERT_TRUE(mremap(buffer.map, buffer.size, 2 * buffer.size,
			   MREMAP_MAYMOVE) == MAP_FAILED);
	ASSERT_EQ(EFAULT, errno);
}

TEST(new_context_is_healthy)
{
	struct client c = client_open(), second = client_sibling(&c);

	ASSERT_NE(0, c.ctx);
	ASSERT_NE(c.ctx, second.ctx);
	ASSERT_TRUE(client_works(&c));
	ASSERT_EQ(DRM_D3DCOPY_CTX_OK, context_state(&second).status);
	ASSERT_EQ(0, context_state(&second).completed);
}

TEST(context_create_refuses_flags)
{
	struct drm_d3dcopy_ctx_create args = { .flags = 1 };

	ASSERT_EQ(-EINVAL,
		  call(client_open().fd, DRM_IOCTL_D3DCOPY_CTX_CREATE, &args));
}

TEST(context_destroy_refuses_padding)
{
	struct client c = client_open();
	struct drm_d3dcopy_ctx_destroy args = { .ctx = c.ctx, .pad = 1 };

	ASSERT_EQ(-EINVAL, call(c.fd, DRM_IOCTL_D3DCOPY_CTX_DESTROY, &args));
	ASSERT_EQ(0, context_destroy(&c));
}

TEST(context_destroy_refuses_a_second_time)
{
	struct client c = client_open();

	ASSERT_EQ(0, context_destroy(&c));
	ASSERT_EQ(-ENOENT, context_destroy(&c));
}

TEST(context_destroy_refuses_another_files_context)
{
	struct client c = client_open(), other = client_open();

	c.ctx = client_sibling(&other).ctx;
	ASSERT_EQ(-ENOENT, context_destroy(&c));
}

TEST(context_state_refuses_unknown_context)
{
	struct drm_d3dcopy_ctx_state args = { .ctx = UNKNOWN_HANDLE };

	ASSERT_EQ(-ENOENT,
		  call(client_open().fd, DRM_IOCTL_D3DCOPY_CTX_STATE, &args));
}

TEST(no_ioctl_needs_privilege)
{
	struct client c = client_open();

	REQUIRE(!setuid(65534), "cannot become nobody");
	c = client_sibling(&c);
	ASSERT_TRUE(client_works(&c));
	ASSERT_EQ(1, client_counters(&c).submits);
	ASSERT_EQ(1, context_state(&c).completed);
	ASSERT_EQ(0, context_destroy(&c));
}

TEST_HARNESS_MAIN
