// SPDX-License-Identifier: MIT
/* What a copier keeps from one frame to the next, and what it must not. */
#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/mman.h>

#include "blocks.h"
#include "files.h"
#include "probes.h"

#define SIZE 8192
#define POOL 4

static unsigned int open_files(void)
{
	return count_entries("/proc/self/fd");
}

static void cycle_pool(enum kind kind)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block pool[POOL];
	uint64_t allocations = 0;

	for (int i = 0; i < POOL; i++)
		pool[i] = new_block(kind, SIZE, i);
	/* The count takes in mappings. */
	for (int i = 0; i < 4 * POOL; i++) {
		if (i == POOL)
			allocations = thread_usage().allocations;
		copy_block(copier, &pool[(i + 1) % POOL], &pool[i % POOL], -1,
			   NULL);
	}
	assert_int_equal(thread_usage().allocations, allocations);
	assert_block(&pool[0]);
}

TEST(a_known_pool_allocates_nothing)
{
	cycle_pool(MEMFD);
	cycle_pool(VISIBLE_BUFFER);
	/* An engine imports a pointer anew, as its pages may have changed. */
	if (in_process() ||
	    !(fx.adapter->flags & D3DCOPY_ADAPTER_POINTER_IMPORT))
		cycle_pool(POINTER);
}

TEST(nor_does_a_pool_of_dmabufs)
{
	cycle_pool(DMABUF);
}

static void reuse_descriptor(enum kind kind)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block src = new_block(kind, SIZE, 1);
	struct block dst = new_block(kind, SIZE, 2);

	for (int i = 0; i < 3; i++) {
		struct block next = new_block(kind, SIZE, 3 + i);
		struct block *old = i % 2 ? &src : &dst;

		copy_block(copier, &dst, &src, -1, NULL);
		assert_block(&dst);
		assert_true(dup2(next.memory.fd, old->memory.fd) >= 0);
		old->wanted = next.wanted;
	}
}

TEST(reused_descriptor)
{
	reuse_descriptor(MEMFD);
}

TEST(reused_dmabuf_descriptor)
{
	reuse_descriptor(DMABUF);
}

TEST(resized_file)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block src = new_block(POINTER, 4 * SIZE, 1);
	struct block dst = new_block(MEMFD, 4 * SIZE, 2);
	struct d3dcopy_frame from = row_frame(&src), to = row_frame(&dst);

	copy_block(copier, &dst, &src, -1, NULL);
	assert_ok(ftruncate(dst.memory.fd, SIZE));
	assert_invalid(d3dcopy_frame_copy(copier, &to, &from, NULL, -1, NULL),
		       MSG(IMPORT_INVALID));
	assert_ok(ftruncate(dst.memory.fd, 4 * SIZE));
	copy_block(copier, &dst, &src, -1, NULL);
	assert_block(&dst);
}

/* A seal needs every shared mapping gone, and Linux before 6.7 allows no more. */
TEST(forgotten_file_can_be_sealed_and_read)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block first = new_block(POINTER, SIZE, 1);
	struct block file = new_block(MEMFD, SIZE, 2);
	struct block last = new_block(POINTER, SIZE, 3);

	copy_block(copier, &file, &first, -1, NULL);
	d3dcopy_copier_forget(copier, file.memory.fd);
	assert_ok(fcntl(file.memory.fd, F_ADD_SEALS, F_SEAL_WRITE));
	copy_block(copier, &last, &file, -1, NULL);
	assert_block(&last);
}

/* Returns how many of @count new files the copier keeps open. */
static unsigned int kept_of(unsigned int count, off_t size, bool closing)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block dst = new_block(POINTER, 1, 1);
	struct block src = new_block(POINTER, 1, 2);
	unsigned int before = open_files(), kept;

	for (unsigned int i = 0; i < count; i++) {
		src.memory = d3dcopy_memory_fd(memfd_create("frame", 0));
		assert_ok(ftruncate(src.memory.fd, size));
		copy_block(copier, &dst, &src, -1, NULL);
		if (closing)
			close(src.memory.fd);
		else
			before += own_fd(src.memory.fd) >= 0;
	}
	kept = open_files() - before;
	d3dcopy_copier_forget(copier, -1);
	assert_int_equal(open_files(), before);
	return kept;
}

TEST(limits)
{
	assert_int_equal(kept_of(130, 1, false), 128);
	/* The latest is kept as well. */
	assert_int_equal(kept_of(40, 1, true), 32 + 1);
	if (!slow_machine())
		assert_int_equal(kept_of(4, 100 * MIB, true), 2 + 1);
}

TEST(without_memory_nothing_is_written_or_leaked)
{
	struct block src = new_block(MEMFD, SIZE, 1);
	struct block dst = new_block(HIDDEN_BUFFER, SIZE, 2);
	struct d3dcopy_frame from = row_frame(&src), to = row_frame(&dst);
	int gate = new_event(), fence, err = -ENOMEM;

	/* The gate keeps the backend's own allocations off this thread. */
	for (unsigned int nth = 1; err; nth++) {
		struct d3dcopy_copier *copier = new_copier();
		unsigned int before = open_files();

		fail_allocation(nth);
		err = d3dcopy_frame_copy(copier, &to, &from, NULL, gate,
					 &fence);
		allocation_failed();
		if (!err)
			break;
		assert_int_equal(err, -ENOMEM);
		log_clear();
		d3dcopy_copier_forget(copier, -1);
		assert_int_equal(open_files(), before);
		assert_block(&dst);
	}
	assert_ok(eventfd_write(gate, 1));
	assert_true(readable(own_fd(fence), PATIENCE));
	dst.wanted = src.wanted;
	assert_block(&dst);
}
