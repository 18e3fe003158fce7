// SPDX-License-Identifier: MIT
/* Fences in and out, the order of copies, and threads. */
#include <linux/sync_file.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>

#include "blocks.h"
#include "exporters.h"

#define SIZE 8192
#define THREADS 4

static bool is_sync_file(int fd)
{
	return !ioctl(fd, SYNC_IOC_FILE_INFO, &(struct sync_file_info){ 0 });
}

static bool has_sync_files(void)
{
	return fx.adapter->flags & D3DCOPY_ADAPTER_SYNC_FILE_EXPORT;
}

/* Each copy reads what the last wrote, whether the engine made it or the CPU. */
TEST(a_chain_behind_a_fence)
{
	static const enum kind kinds[] = { POINTER,	  MEMFD,
					   HIDDEN_BUFFER, VISIBLE_BUFFER,
					   POINTER,	  HIDDEN_BUFFER,
					   MEMFD };
	struct d3dcopy_copier *copier = new_copier();
	struct block blocks[ARRAY_SIZE(kinds)];
	int gate = new_event(), fence = -1;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		blocks[i] = new_block(kinds[i], SIZE, i);
	for (size_t i = 1; i < ARRAY_SIZE(kinds); i++)
		copy_block(copier, &blocks[i], &blocks[i - 1],
			   i == 1 ? gate : -1, &fence);
	assert_false(readable(fence, MOMENT));

	/* The source is read only after the fence. */
	fill_pattern((void *)blocks[0].memory.pointer, SIZE, 99);
	/* ThreadSanitizer sees no order in poll(), but does in this call's lock. */
	wait_idle();
	assert_ok(eventfd_write(gate, 1));
	assert_true(readable(fence, PATIENCE));
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		fill_pattern(blocks[i].wanted, SIZE, 99);
		assert_block(&blocks[i]);
	}
}

TEST(one_copier_waits_for_another)
{
	struct block a = new_block(VISIBLE_BUFFER, MIB, 1);
	struct block b = new_block(VISIBLE_BUFFER, MIB, 2);
	struct block c = new_block(VISIBLE_BUFFER, MIB, 3);
	struct block d = new_block(POINTER, MIB, 4);
	int first, second;

	copy_block(new_copier(), &b, &a, -1, &first);
	copy_block(new_copier(), &c, &b, first, &second);
	copy_block(new_copier(), &d, &c, second, NULL);
	assert_block(&d);
	/* There, the fence must also wait for the CPU. */
	if (readback_goes_stale())
		return;
	assert_int_equal(is_sync_file(first), has_sync_files());
	assert_int_equal(is_sync_file(second), has_sync_files());
}

TEST(a_sync_file_on_demand)
{
	struct d3dcopy_frame_options options = { sizeof(options),
						 D3DCOPY_FRAME_COPY_SYNC_FILE };
	struct block src = new_block(POINTER, SIZE, 1);
	struct block dst = new_block(HIDDEN_BUFFER, SIZE, 2);
	struct d3dcopy_frame from = row_frame(&src), to = row_frame(&dst);
	int fence;
	int err = d3dcopy_frame_copy(new_copier(), &to, &from, &options, -1,
				     &fence);

	if (has_sync_files()) {
		assert_ok(err);
		assert_true(is_sync_file(own_fd(fence)));
		assert_true(readable(fence, PATIENCE));
		dst.wanted = src.wanted;
	} else {
		assert_refused(err, -EOPNOTSUPP, MSG(UNSUPPORTED));
	}
	assert_block(&dst);
}

TEST(implicit_fences_hold_a_copy)
{
	struct vgem vgem = new_vgem(SIZE, 1);
	struct block src = { DMABUF, d3dcopy_memory_fd(vgem.buffer->fd), SIZE,
			     new_pattern(SIZE, 1) };

	for (enum kind kind = POINTER; kind <= VISIBLE_BUFFER; kind++) {
		struct block dst = new_block(kind, SIZE, 2);
		int fence;

		vgem_attach_fence(&vgem, true);
		copy_block(new_copier(), &dst, &src, -1, &fence);
		assert_false(readable(fence, MOMENT));
		vgem_signal_fence(&vgem);
		assert_true(readable(fence, PATIENCE));
		assert_block(&dst);
	}
}

TEST(a_queued_copy_keeps_its_memory)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block dst = new_block(POINTER, SIZE, 1);
	int gate = new_event(), fence;
	size_t mark = owned_count();
	struct block src = new_block(MEMFD, SIZE, 2);
	struct block middle = new_block(VISIBLE_BUFFER, SIZE, 3);

	copy_block(copier, &middle, &src, gate, &fence);
	copy_block(copier, &dst, &middle, -1, &fence);
	drop_since(mark);
	d3dcopy_copier_forget(copier, -1);

	assert_ok(eventfd_write(gate, 1));
	drop(copier);
	assert_block(&dst);
}

/* Returns the fence of a copy that is never let through. */
static int stall(struct d3dcopy_copier *copier, const struct block *dst)
{
	struct block src = new_block(POINTER, SIZE, 2);
	struct d3dcopy_frame from = row_frame(&src), to = row_frame(dst);
	int fence;

	assert_ok(d3dcopy_frame_copy(copier, &to, &from, NULL, new_event(),
				     &fence));
	return own_fd(fence);
}

TEST(release_drops_a_stalled_copy)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block dst = new_block(POINTER, SIZE, 1);
	int fence = stall(copier, &dst);

	drop(copier);
	expect(MSG(QUEUE_RELEASED_WHILE_STALLED));
	assert_true(readable(fence, 0));
	assert_block(&dst);
}

TEST(removal_signals_fences)
{
	struct block dst = new_block(POINTER, SIZE, 1);
	struct d3dcopy_frame frame = row_frame(&dst);
	struct d3dcopy_copier *copier;
	int fence;

	use_new_device(NULL, STRICT);
	copier = new_copier();
	fence = stall(copier, &dst);
	d3dcopy_device_remove(d3dcopy_copier_get_device(copier));
	assert_true(readable(fence, PATIENCE));
	assert_status(d3dcopy_frame_copy(copier, &frame, &frame, NULL, -1,
					 NULL),
		      -ENODEV);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);
	assert_block(&dst);
}

struct worker {
	pthread_t thread;
	struct d3dcopy_copier *copier;
	struct d3dcopy_frame shared, middle;
	const uint8_t *wanted;
};

static void *work(void *data)
{
	struct worker *worker = data;
	uint8_t bytes[SIZE];
	struct d3dcopy_frame own = d3dcopy_frame_desc(
		DRM_FORMAT_R8, SIZE, 1, 0, d3dcopy_memory_pointer(bytes, SIZE));

	for (int i = slow_machine() ? 8 : 300; i; i--) {
		int fence;

		memset(bytes, 0, SIZE);
		must(!d3dcopy_frame_copy(worker->copier, &worker->middle, &own,
					 NULL, -1, NULL));
		must(!d3dcopy_frame_copy(worker->copier, &worker->middle,
					 &worker->shared, NULL, -1, &fence));
		if (i % 4 == 0)
			d3dcopy_copier_forget(worker->copier, -1);
		must(!d3dcopy_frame_copy(worker->copier, &own, &worker->middle,
					 NULL, i % 2 ? fence : -1, NULL));
		must(!memcmp(bytes, worker->wanted, SIZE));
		close(fence);
	}
	return NULL;
}

TEST(threads_share_a_copier)
{
	struct d3dcopy_copier *copier = new_copier();
	struct block shared = new_block(MEMFD, SIZE, 1);
	struct worker workers[THREADS];

	for (int i = 0; i < THREADS; i++) {
		struct block middle = new_block(i % DMABUF, SIZE, 2);

		workers[i] = (struct worker){ .copier = copier,
					      row_frame(&shared),
					      row_frame(&middle),
					      shared.wanted };
	}
	for (int i = 0; i < THREADS; i++)
		assert_ok(pthread_create(&workers[i].thread, NULL, work,
					 &workers[i]));
	for (int i = 0; i < THREADS; i++)
		assert_ok(pthread_join(workers[i].thread, NULL));
}
