// SPDX-License-Identifier: MIT
/* Linux's own fences: sync_files, and the implicit ones on dma-bufs. */
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/resource.h>

#include "exporters.h"
#include "harness.h"

#define SIZE (64 * KIB)
#define EXPORT D3DCOPY_ADAPTER_SYNC_FILE_EXPORT

static int export_value(struct d3dcopy_fence *fence, uint64_t value)
{
	int fd;

	assert_ok(d3dcopy_fence_export_sync_file(fence, value, PATIENCE, &fd));
	assert_true(fcntl(fd, F_GETFD) & FD_CLOEXEC);
	return own_fd(fd);
}

/* Signal a new fence, and export that. */
static int export_queue(void)
{
	struct d3dcopy_fence *fence = new_fence(0);

	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 1));
	return export_value(fence, 1);
}

static void assert_signals(int sync_file)
{
	struct sync_file_info info = {};

	assert_true(readable(sync_file, PATIENCE));
	assert_ok(ioctl(sync_file, SYNC_IOC_FILE_INFO, &info));
	assert_int_equal(info.status, 1);
}

static void assert_held(void)
{
	assert_status(d3dcopy_queue_wait_idle(fx.queue, 4 * MOMENT),
		      -ETIMEDOUT);
}

/* Raise a write fence, and get it as a sync_file. */
static int foreign_sync_file(struct vgem *vgem)
{
	struct dma_buf_export_sync_file export = { DMA_BUF_SYNC_READ };

	vgem_attach_fence(vgem, true);
	assert_ok(ioctl(vgem->buffer->fd, DMA_BUF_IOCTL_EXPORT_SYNC_FILE,
			&export));
	return own_fd(export.fd);
}

TEST(flag_predicts_export)
{
	struct d3dcopy_fence *fence = new_fence(5);
	int fd;

	if (fx.adapter->flags & EXPORT)
		assert_signals(export_value(fence, 4));
	else
		assert_refused(d3dcopy_fence_export_sync_file(fence, 4, 0, &fd),
			       -EOPNOTSUPP, MSG(UNSUPPORTED));
}

TEST(export_covers_the_copy)
{
	struct d3dcopy_resource *target;
	const uint8_t *bytes;

	need_ability(EXPORT);
	target = new_target(MIB);
	bytes = bytes_of(target);
	copy_all(target, new_source(MIB, 1));
	submit();
	assert_signals(export_queue());
	assert_pattern(bytes, MIB, 1);
}

TEST(no_export_without_a_promise)
{
	struct d3dcopy_fence *gate, *fence = new_fence(0);
	int fd;

	need_ability(EXPORT);
	assert_status(d3dcopy_fence_export_sync_file(fence, 1, 0, &fd),
		      -ETIMEDOUT);
	gate = close_gate();
	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 1));
	assert_status(d3dcopy_fence_export_sync_file(fence, 1, MOMENT, &fd),
		      -ETIMEDOUT);
	log_clear();
	assert_ok(d3dcopy_fence_signal(gate, 1));
	assert_signals(export_value(fence, 1));
}

/* Gives how often it slept, or -1. */
static void *export_in_vain(void *fence)
{
	struct rusage usage;
	int fd;

	if (d3dcopy_fence_export_sync_file(fence, 1, 60 * MOMENT, &fd) !=
		    -ETIMEDOUT ||
	    getrusage(RUSAGE_THREAD, &usage))
		return (void *)-1L;
	return (void *)usage.ru_nvcsw;
}

TEST(exporters_of_a_shared_fence_let_each_other_sleep)
{
	struct d3dcopy_fence *fence;
	pthread_t threads[2];
	void *sleeps[2];

	need_ability(EXPORT);
	assert_ok(d3dcopy_fence_create(fx.device, 0, D3DCOPY_FENCE_SHARED,
				       &fence));
	own(fence, d3dcopy_fence_release);
	for (int i = 0; i < 2; i++)
		assert_ok(pthread_create(&threads[i], NULL, export_in_vain,
					 fence));
	for (int i = 0; i < 2; i++)
		pthread_join(threads[i], &sleeps[i]);
	assert_in_range((long)sleeps[0], 1, 25);
	assert_in_range((long)sleeps[1], 1, 25);
}

TEST(queue_waits_for_any_descriptor)
{
	struct d3dcopy_resource *target = new_target(64);
	int event = new_event(), copy = dup(event);

	assert_ok(d3dcopy_queue_wait_sync_file(fx.queue, copy));
	assert_ok(close(copy));
	copy_all(target, new_source(64, 1));
	submit();
	assert_held();
	assert_filled(bytes_of(target), 64, GUARD);
	/* ThreadSanitizer takes no order from poll(), but does from a lock. */
	assert_status(d3dcopy_queue_wait_idle(fx.queue, 0), -ETIMEDOUT);
	assert_ok(eventfd_write(event, 1));
	wait_idle();
	assert_pattern(bytes_of(target), 64, 1);
	assert_true(readable(event, 0));
	assert_invalid(d3dcopy_queue_wait_sync_file(fx.queue, -1),
		       MSG(INVALID_ARGUMENT));
}

TEST(queue_waits_for_a_foreign_sync_file)
{
	struct vgem vgem = new_vgem(SIZE, 0);
	struct d3dcopy_resource *dst = new_target(64), *src = new_target(64);
	int ours = -1;

	assert_ok(d3dcopy_queue_wait_sync_file(fx.queue,
					       foreign_sync_file(&vgem)));
	copy_all(dst, src);
	submit();
	/* That fence is bounded, so work behind it can be promised. */
	if (fx.adapter->flags & EXPORT && !readback_goes_stale())
		ours = export_queue();
	assert_held();
	assert_false(readable(ours, 0));

	fill_pattern(bytes_of(src), 64, 1);
	vgem_signal_fence(&vgem);
	wait_idle();
	assert_pattern(bytes_of(dst), 64, 1);
	if (ours >= 0)
		assert_signals(ours);
}

static const struct conflict {
	const char *name;
	bool they_write;
	bool we_write;
	uint32_t flags;
	bool waits;
} conflicts[] = {
	{ "read after write", true, false, 0, true },
	{ "write after write", true, true, 0, true },
	{ "write after read", false, true, 0, true },
	{ "read beside read", false, false, 0, false },
	{ "explicit sync", true, false, D3DCOPY_IMPORT_EXPLICIT_SYNC, false },
};

static void record_access(int fd, uint32_t flags, bool write)
{
	struct d3dcopy_resource *sides[] = { new_source(SIZE, 2),
					     import_buffer(fd, flags) };

	/* A flush would keep the copy in the library until its waits are met. */
	if (readback_goes_stale()) {
		struct d3dcopy_resource *local = new_resource(BUFFER(SIZE));

		copy_all(local, sides[0]);
		run();
		sides[0] = local;
	}
	copy_all(sides[write], sides[!write]);
}

TEST_EACH(their_implicit_fence, conflicts)
{
	const struct conflict *row = fx.row;
	struct vgem vgem = new_vgem(SIZE, 1);

	skip_unless(!row->flags || !in_process(),
		    "the module, as a process's own access always waits");
	record_access(vgem.buffer->fd, row->flags, row->we_write);
	vgem_attach_fence(&vgem, row->they_write);
	submit();
	if (row->waits) {
		assert_held();
		assert_pattern(vgem.buffer->bytes, SIZE, 1);
	} else {
		wait_idle();
	}
	/* This fails if vgem had to give up on us and signal by itself. */
	vgem_signal_fence(&vgem);
	wait_idle();
	assert_pattern(read_foreign(vgem.buffer), SIZE, 1 + row->we_write);
}

/* A dma-buf polls readable with no writers, and writable with no users. */
static int accesses_allowed(int fd)
{
	struct pollfd entry = { fd, POLLIN | POLLOUT };

	assert_return_code(poll(&entry, 1, 0), errno);
	return entry.revents;
}

TEST(our_implicit_fence)
{
	need_ability(EXPORT);
	for (int write = 0; write < 2; write++) {
		struct vgem brake = new_vgem(SIZE, 0), vgem = new_vgem(SIZE, 1);

		record_access(vgem.buffer->fd, 0, write);
		assert_ok(d3dcopy_queue_wait_sync_file(
			fx.queue, foreign_sync_file(&brake)));
		submit();
		assert_int_equal(accesses_allowed(vgem.buffer->fd),
				 write ? 0 : POLLIN);

		/* The dma-buf's own bracket is the only wait. */
		vgem_signal_fence(&brake);
		assert_pattern(read_foreign(vgem.buffer), SIZE, 1 + write);
		wait_idle();
	}
}

static void *finish_writing(void *data)
{
	struct vgem *vgem = data;

	usleep(4 * MOMENT / 1000);
	fill_pattern(vgem->buffer->bytes, SIZE, 2);
	vgem_signal_fence(vgem);
	return NULL;
}

TEST(map_waits_for_an_implicit_fence)
{
	struct vgem vgem = new_vgem(SIZE, 1);
	struct d3dcopy_resource *buffer = import_buffer(vgem.buffer->fd, 0);
	uint8_t *seen = new_memory(SIZE);
	pthread_t writer;

	vgem_attach_fence(&vgem, true);
	assert_ok(pthread_create(&writer, NULL, finish_writing, &vgem));
	memcpy(seen, bytes_of(buffer), SIZE);
	assert_ok(pthread_join(writer, NULL));
	d3dcopy_resource_unmap(buffer, 0, NULL);
	assert_pattern(seen, SIZE, 2);
}
