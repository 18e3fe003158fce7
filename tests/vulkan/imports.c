// SPDX-License-Identifier: MIT
/* Others' memory and fences on the test card, which checks the pages of imports. */
#include <linux/sync_file.h>
#include <pthread.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "blocks.h"
#include "exporters.h"
#include "steer.h"

#define SIZE (64 * KIB)

static struct d3dcopy_resource *import_pointer(void *pointer, size_t size)
{
	struct d3dcopy_heap *heap;

	assert_ok(d3dcopy_heap_import_pointer(fx.device, pointer, size, 0,
					      &heap));
	own(heap, d3dcopy_heap_release);
	return new_placed(heap, 0, BUFFER(size));
}

static struct foreign *new_memfd(uint64_t seed)
{
	return new_foreign(&exporters[0], SIZE, seed);
}

TEST(a_pointer_imported_twice_is_known_to_overlap)
{
	uint8_t *memory = new_pattern(16 * KIB, 1);
	struct d3dcopy_resource *views[2];

	use_card();
	for (size_t i = 0; i < 2; i++)
		views[i] = import_pointer(memory + 5000 * i + 1, 8 * KIB);
	copy_bytes(views[0], 5000, new_source(SMALL, 2), 0, SMALL);
	copy_bytes(new_target(SMALL), 0, views[1], 0, SMALL);
	assert_int_equal(count_submit().barriers, 1);
	wait_idle();
}

TEST(a_file_and_a_pointer_may_overlap_between_lists)
{
	struct d3dcopy_resource *file, *pointer, *ours[4];
	struct foreign *memfd;

	use_card();
	memfd = new_memfd(1);
	file = import_buffer(memfd->fd, 0);
	pointer = import_pointer(memfd->bytes, SIZE);
	for (size_t i = 0; i < ARRAY_SIZE(ours); i++)
		ours[i] = new_target(SIZE);
	pause_card();

	copy_all(ours[0], file);
	submit();
	copy_all(ours[1], pointer);
	assert_int_equal(count_submit().barriers, 0);
	for (size_t i = 0; i < 10; i++)
		copy_bytes(file, 2 * i, ours[2], 0, 1);
	assert_int_equal(count_submit().barriers, 1);
	copy_all(ours[3], pointer);
	assert_int_equal(count_submit().barriers, 1);
	card.paused = false;
	wait_idle();
}

/* Its second import reaches the addresses that were given to the next file. */
TEST(a_file_that_has_grown_is_still_copied)
{
	struct foreign *first, *next;
	struct d3dcopy_resource *dst;

	use_card();
	first = new_memfd(1);
	next = new_memfd(2);
	import_buffer(first->fd, 0);
	dst = import_buffer(next->fd, 0);
	assert_status(pwrite(first->fd, new_pattern(SIZE, 3), SIZE, SIZE),
		      SIZE);
	copy_bytes(dst, 0, import_buffer(first->fd, 0), SIZE, SIZE);
	run();
	assert_pattern(next->bytes, SIZE, 3);
}

TEST(read_only_pages_are_left_to_the_cpu)
{
	struct block src = { POINTER, .size = SIZE }, dst;
	struct d3dcopy_heap *heap;
	struct foreign *memfd;

	use_card();
	memfd = new_memfd(1);
	assert_ok(mprotect(memfd->bytes, SIZE, PROT_READ));
	assert_refused(
		d3dcopy_heap_import_pointer(fx.device, memfd->bytes, SIZE,
					    D3DCOPY_IMPORT_READ_ONLY, &heap),
		-EOPNOTSUPP, MSG(UNSUPPORTED));
	assert_refused(d3dcopy_heap_import_dmabuf(fx.device,
						  any_foreign_fd(SIZE, false),
						  0, &heap),
		       -EOPNOTSUPP, MSG(UNSUPPORTED));

	src.memory = d3dcopy_memory_const_pointer(memfd->bytes, SIZE);
	src.wanted = memfd->bytes;
	dst = new_block(VISIBLE_BUFFER, SIZE, 2);
	copy_block(new_copier(), &dst, &src, -1, NULL);
	assert_block(&dst);
	assert_int_equal(counter(D3DCOPY_COUNTER_CPU_BYTES), SIZE);
}

/* One copy ends, and later the rest. */
static void *resume_soon(void *unused)
{
	usleep(10 * MOMENT / 1000);
	card.step = true;
	usleep(10 * MOMENT / 1000);
	card.paused = false;
	return unused;
}

static void join(pthread_t *thread)
{
	pthread_join(*thread, NULL);
}

static void pause_for_a_moment(void)
{
	static pthread_t thread;

	pause_card();
	assert_ok(pthread_create(&thread, NULL, resume_soon, NULL));
	own(&thread, join);
}

TEST(a_pointer_is_let_go_before_its_fence_signals_after_removal)
{
	struct d3dcopy_copier *copier;
	struct block src, dst;
	unsigned int allocations;
	int fences[2];

	use_card();
	copier = new_copier();
	src = new_block(VISIBLE_BUFFER, SIZE, 1);
	dst = new_block(POINTER, SIZE, 2);
	allocations = card.allocations;
	pause_for_a_moment();
	for (size_t i = 0; i < ARRAY_SIZE(fences); i++)
		copy_block(copier, &dst, &src, -1, &fences[i]);
	d3dcopy_device_remove(fx.device);
	assert_true(readable(fences[1], PATIENCE));
	assert_int_equal(card.allocations, allocations);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);
}

TEST(a_forgotten_file_stays_mapped_under_its_copy)
{
	struct d3dcopy_copier *copier;
	struct block src, dst;
	int fence;

	use_card();
	copier = new_copier();
	src = new_block(MEMFD, SIZE, 1);
	dst = new_block(VISIBLE_BUFFER, SIZE, 2);
	pause_card();
	copy_block(copier, &dst, &src, -1, &fence);
	d3dcopy_copier_forget(copier, -1);
	copy_all(new_target(SMALL), new_source(SMALL, 3));
	submit();
	card.paused = false;
	assert_true(readable(fence, PATIENCE));
	assert_block(&dst);
}

/* To a dma-buf's exporter, a device that goes through a mapping is the CPU. */
static void read_fenced_dmabuf(uint32_t flags)
{
	struct d3dcopy_resource *dst;
	unsigned int imports = card.page_imports;
	struct vgem vgem;

	use_card();
	vgem = new_vgem(SIZE, 1);
	dst = new_target(SIZE);
	copy_all(dst, import_buffer(vgem.buffer->fd, flags));
	vgem_attach_fence(&vgem, true);
	submit();
	if (flags && card.page_imports == imports) {
		wait_idle();
	} else {
		assert_status(d3dcopy_queue_wait_idle(fx.queue, 4 * MOMENT),
			      -ETIMEDOUT);
	}
	vgem_signal_fence(&vgem);
	wait_idle();
	assert_pattern(bytes_of(dst), SIZE, 1);
}

TEST(a_dmabuf_is_awaited)
{
	read_fenced_dmabuf(0);
}

TEST(a_dmabuf_with_explicit_sync_is_awaited_only_if_mapped)
{
	read_fenced_dmabuf(D3DCOPY_IMPORT_EXPLICIT_SYNC);
}

static void use_card_with_sync_files(void)
{
	use_card();
	need_ability(D3DCOPY_ADAPTER_SYNC_FILE_EXPORT);
	from_vgem(SIZE, true);
}

static int try_export(uint64_t timeout, int *fd)
{
	struct d3dcopy_fence *fence = new_fence(0);

	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 1));
	return d3dcopy_fence_export_sync_file(fence, 1, timeout, fd);
}

TEST(a_sync_file_is_given_while_its_copy_runs)
{
	int fd;

	use_card_with_sync_files();
	copy_all(new_resource(BUFFER(SMALL)), new_source(SMALL, 1));
	pause_card();
	submit();
	assert_ok(try_export(0, &fd));
	assert_false(readable(own_fd(fd), MOMENT));
	card.paused = false;
	assert_true(readable(fd, PATIENCE));
}

TEST(but_not_before_its_bytes_can_be_seen)
{
	struct d3dcopy_resource *dst;
	const uint8_t *bytes;
	int fd;

	use_card_with_sync_files();
	dst = new_target(SMALL);
	bytes = bytes_of(dst);
	copy_all(dst, new_source(SMALL, 1));
	pause_card();
	submit();
	assert_status(try_export(MOMENT, &fd), -ETIMEDOUT);
	card.paused = false;
	assert_ok(try_export(PATIENCE, &fd));
	assert_true(readable(own_fd(fd), PATIENCE));
	assert_pattern(bytes, SMALL, 1);
}

TEST(nor_while_a_pointer_is_imported)
{
	struct d3dcopy_frame_options options = { sizeof(options),
						 D3DCOPY_FRAME_COPY_SYNC_FILE };
	struct d3dcopy_frame from, to;
	struct d3dcopy_copier *copier;
	unsigned int allocations;
	struct block src, in_heap, dst;
	int fence;

	use_card_with_sync_files();
	copier = new_copier();
	src = new_block(POINTER, SIZE, 1);
	dst = new_block(HIDDEN_BUFFER, SIZE, 2);
	from = row_frame(&src);
	to = row_frame(&dst);
	allocations = card.allocations;

	pause_card();
	copy_block(copier, &dst, &src, -1, &fence);
	assert_true(ioctl(fence, SYNC_IOC_FILE_INFO,
			  &(struct sync_file_info){ 0 }));
	in_heap = src;
	in_heap.memory = d3dcopy_memory_buffer(
		import_pointer((void *)src.memory.pointer, SIZE));
	allocations++;
	copy_block(copier, &dst, &in_heap, -1, &fence);
	assert_true(ioctl(fence, SYNC_IOC_FILE_INFO,
			  &(struct sync_file_info){ 0 }));
	pause_for_a_moment();
	assert_ok(d3dcopy_frame_copy(copier, &to, &from, &options, -1, &fence));
	assert_int_equal(card.allocations, allocations);
	assert_true(readable(own_fd(fence), PATIENCE));
	assert_block(&dst);
}

TEST(borrowed_pages_are_not_submitted_behind_a_sync_file)
{
	struct d3dcopy_resource *dst, *src;
	unsigned int commands;
	int fd;

	use_card_with_sync_files();
	dst = new_resource(BUFFER(SMALL));
	src = import_pointer(new_pattern(SMALL, 1), SMALL);
	copy_all(new_resource(BUFFER(SMALL)), new_source(SMALL, 1));
	pause_card();
	submit();
	assert_ok(try_export(0, &fd));
	assert_ok(d3dcopy_queue_wait_sync_file(fx.queue, own_fd(fd)));

	commands = card.commands;
	copy_all(dst, src);
	submit();
	assert_int_equal(card.commands, commands);
	card.paused = false;
	wait_idle();
	assert_int_equal(card.commands, commands + 1);
}
