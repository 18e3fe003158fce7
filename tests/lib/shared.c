// SPDX-License-Identifier: MIT
/* Exported heaps, and shared handles between devices and processes. */
#include <fcntl.h>
#include <glob.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <linux/filter.h>
#include <linux/seccomp.h>

#include "exporters.h"
#include "files.h"
#include "harness.h"
#include "sharing/envelope.h"

#define SIZE (64 * KIB)
#define SHARED_HEAPS D3DCOPY_ADAPTER_SHARED_HEAPS
#define DMABUF_EXPORT D3DCOPY_ADAPTER_DMABUF_EXPORT
#define CROSS_ADAPTER_FENCE \
	(D3DCOPY_FENCE_SHARED | D3DCOPY_FENCE_SHARED_CROSS_ADAPTER)
#define NOT_SHAREABLE MSG(DEVICE_CREATE_SHARED_HANDLE_INVALIDARG)
#define BAD_HANDLE MSG(INVALID_SHARED_HANDLE)
#define FRAME TEX2D(RGBA8, 33, 7, .layout = ROW_MAJOR, .flags = CROSS_ADAPTER)

/* Where a child process finds its handles. */
enum {
	PEER_HEAP = 100,
	PEER_FENCE
};

static int own_handle(int handle, enum d3dcopy_shared_kind kind)
{
	assert_int_equal(d3dcopy_shared_get_kind(handle), kind);
	assert_true(fcntl(handle, F_GETFD) & FD_CLOEXEC);
	return own_fd(handle);
}

static int share_heap(struct d3dcopy_heap *heap)
{
	int handle;

	assert_ok(d3dcopy_heap_share(heap, &handle));
	return own_handle(handle, D3DCOPY_SHARED_HEAP);
}

static struct d3dcopy_fence *new_shared_fence(uint32_t flags, int *handle)
{
	struct d3dcopy_fence *fence;

	assert_ok(d3dcopy_fence_create(fx.device, 0, flags, &fence));
	own(fence, d3dcopy_fence_release);
	assert_ok(d3dcopy_fence_share(fence, handle));
	own_handle(*handle, D3DCOPY_SHARED_FENCE);
	return fence;
}

static struct d3dcopy_heap *open_heap(int handle)
{
	struct d3dcopy_heap *heap;

	assert_ok(d3dcopy_heap_open_shared(fx.device, handle, &heap));
	return own(heap, d3dcopy_heap_release);
}

static struct d3dcopy_fence *open_fence(int handle)
{
	struct d3dcopy_fence *fence;

	assert_ok(d3dcopy_fence_open_shared(fx.device, handle, &fence));
	return own(fence, d3dcopy_fence_release);
}

TEST(flag_predicts_shared_heaps)
{
	struct d3dcopy_resource *buffer;
	bool able = fx.adapter->flags & SHARED_HEAPS;

	assert_refused(try_committed(HEAP(DEFAULT), HEAP(SHARED), BUFFER(4),
				     COMMON, &buffer),
		       able ? 0 : -EOPNOTSUPP,
		       able ? NO_MESSAGE : MSG(UNSUPPORTED));
}

TEST(flag_predicts_dmabuf_export)
{
	bool able = fx.adapter->flags & DMABUF_EXPORT;
	struct d3dcopy_heap *heap;
	int fd;

	need_ability(SHARED_HEAPS);
	heap = new_heap(HEAP(DEFAULT), SIZE, HEAP(SHARED));
	assert_refused(d3dcopy_heap_export_dmabuf(heap, &fd),
		       able ? 0 : -EOPNOTSUPP,
		       able ? NO_MESSAGE : MSG(UNSUPPORTED));
	if (able)
		own_fd(fd);
}

TEST(heap_as_a_dmabuf)
{
	struct d3dcopy_resource *buffer, *target = new_target(SIZE);
	struct d3dcopy_heap *heap;
	struct foreign *foreign;
	int fd;

	need_ability(SHARED_HEAPS);
	need_ability(DMABUF_EXPORT);
	heap = new_heap(HEAP(DEFAULT), SIZE, HEAP(SHARED));
	assert_ok(d3dcopy_heap_export_dmabuf(heap, &fd));
	foreign = map_foreign(own_handle(fd, D3DCOPY_SHARED_NONE), SIZE);
	buffer = new_placed(heap, 0, BUFFER(SIZE));
	fill_foreign(foreign, 1);
	copy_all(target, buffer);
	run();
	assert_pattern(bytes_of(target), SIZE, 1);

	/* Our own export comes back as the same memory. */
	copy_all(import_buffer(fd, 0), new_source(SIZE, 2));
	run();
	assert_pattern(read_foreign(foreign), SIZE, 2);
}

TEST(private_objects_stay_private)
{
	struct d3dcopy_heap *heap = new_heap(HEAP(DEFAULT), SIZE, 0);
	int fd;

	assert_invalid(d3dcopy_heap_share(heap, &fd), NOT_SHAREABLE);
	assert_invalid(d3dcopy_heap_export_dmabuf(heap, &fd), NOT_SHAREABLE);
	assert_invalid(d3dcopy_resource_share(new_target(4), &fd),
		       NOT_SHAREABLE);
	assert_invalid(d3dcopy_fence_share(new_fence(0), &fd), NOT_SHAREABLE);

	if (!(fx.adapter->flags & SHARED_HEAPS))
		return;
	heap = new_heap(HEAP(DEFAULT), SIZE, HEAP(SHARED));
	assert_invalid(d3dcopy_resource_share(new_placed(heap, 0, BUFFER(4)),
					      &fd),
		       NOT_SHAREABLE);
}

TEST(descriptors_that_are_not_handles)
{
	int noise = own_fd(memfd_create("noise", MFD_CLOEXEC)), fence_handle;
	const int fds[] = { -1, new_event(), noise };
	struct d3dcopy_resource *resource;
	struct d3dcopy_fence *fence;
	struct d3dcopy_heap *heap;

	assert_status(write(noise, new_pattern(SIZE, 1), SIZE), SIZE);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++) {
		assert_int_equal(d3dcopy_shared_get_kind(fds[i]),
				 D3DCOPY_SHARED_NONE);
		assert_invalid(d3dcopy_fence_open_shared(fx.device, fds[i],
							 &fence),
			       BAD_HANDLE);
	}
	new_shared_fence(D3DCOPY_FENCE_SHARED, &fence_handle);
	assert_invalid(d3dcopy_heap_open_shared(fx.device, fence_handle, &heap),
		       BAD_HANDLE);
	assert_invalid(d3dcopy_resource_open_shared(fx.device, fence_handle,
						    &resource),
		       BAD_HANDLE);
}

TEST(committed_resource_outlives_its_device)
{
	struct d3dcopy_resource *texture;
	size_t mark = owned_count();
	int handle;

	need_ability(SHARED_HEAPS);
	use_new_device(NULL, STRICT);
	assert_ok(try_committed(HEAP(DEFAULT), HEAP(SHARED),
				ARRAY2D(BC1, 12, 8, 2, .mip_levels = 2), COMMON,
				&texture));
	fill_texture(texture, 1);
	assert_ok(d3dcopy_resource_share(texture, &handle));
	drop_since(mark);

	own_handle(handle, D3DCOPY_SHARED_RESOURCE);
	use_device(STRICT);
	for (int i = 0; i < 2; i++) {
		assert_ok(d3dcopy_resource_open_shared(fx.device, handle,
						       &texture));
		own(texture, d3dcopy_resource_release);
		assert_int_equal(d3dcopy_resource_get_desc(texture)->mip_levels,
				 2);
		assert_texture(texture, 1);
	}
}

TEST(fence_between_devices)
{
	struct d3dcopy_fence *ours, *theirs;
	int handle, event = new_event();

	ours = new_shared_fence(D3DCOPY_FENCE_SHARED, &handle);
	use_device(DEBUG);
	theirs = open_fence(handle);
	assert_ok(d3dcopy_fence_notify(theirs, 3, event));
	assert_ok(d3dcopy_queue_wait(fx.queue, theirs, 3));
	assert_ok(d3dcopy_queue_signal(fx.queue, theirs, 4));
	assert_status(d3dcopy_fence_wait(ours, 4, MOMENT), -ETIMEDOUT);

	assert_ok(d3dcopy_fence_signal(ours, 3));
	assert_ok(d3dcopy_fence_wait(ours, 4, PATIENCE));
	assert_true(readable(event, PATIENCE));
	assert_ok(d3dcopy_fence_signal(ours, 2));
	assert_int_equal(d3dcopy_fence_get_value(theirs), 2);
	assert_ok(d3dcopy_queue_signal(fx.queue, theirs, 0));
	wait_idle();
	assert_int_equal(d3dcopy_fence_get_value(ours), 0);
}

TEST(brief_value_meets_only_earlier_waits)
{
	struct d3dcopy_fence *ours, *theirs;
	int handle, event = new_event();
	uint64_t count;

	ours = new_shared_fence(D3DCOPY_FENCE_SHARED, &handle);
	use_device(DEBUG);
	theirs = open_fence(handle);

	/* More rounds than the fence's memory has room for falls. */
	for (uint64_t value = 600; value; value--) {
		assert_ok(d3dcopy_fence_notify(theirs, value, event));
		assert_false(readable(event, 0));
		assert_ok(d3dcopy_fence_signal(ours, value));
		assert_ok(d3dcopy_fence_signal(ours, 0));
		assert_status(d3dcopy_fence_wait(theirs, 1, 0), -ETIMEDOUT);
		assert_true(readable(event, PATIENCE));
		assert_int_equal(read(event, &count, sizeof(count)), 8);
	}
}

static size_t count_watchers(void)
{
	size_t count = 0;
	glob_t tasks;
	char name[32];

	assert_ok(glob("/proc/self/task/*/comm", 0, NULL, &tasks));
	for (size_t i = 0; i < tasks.gl_pathc; i++)
		count += read_file(tasks.gl_pathv[i], name, sizeof(name)) &&
			 strstr(name, "d3dcopy-fence");
	globfree(&tasks);
	return count;
}

/* Each is waited for before any is signalled, and some leave their threads. */
static void signal_each(struct d3dcopy_fence **ours,
			struct d3dcopy_fence **theirs, size_t count)
{
	int event = new_event();
	uint64_t fired;

	for (size_t i = 0; i < count; i++)
		assert_ok(d3dcopy_fence_notify(theirs[i], 1, event));
	for (size_t i = count; i--;) {
		assert_false(readable(event, 0));
		assert_ok(d3dcopy_fence_signal(ours[i], 1));
		assert_true(readable(event, PATIENCE));
		assert_int_equal(read(event, &fired, sizeof(fired)), 8);
		assert_int_equal(fired, 1);
		if (i % 3)
			drop(theirs[i]);
	}
}

TEST(many_fences_share_few_threads)
{
	struct d3dcopy_fence *ours[130], *theirs[130];
	int handles[130];
	size_t before;

	syscall(SYS_futex_waitv, NULL, 0, 0, NULL, 0);
	skip_unless(errno == EINVAL, "futex_waitv()");
	for (size_t i = 0; i < ARRAY_SIZE(ours); i++)
		ours[i] = new_shared_fence(D3DCOPY_FENCE_SHARED, &handles[i]);
	use_new_device(NULL, STRICT);
	before = count_watchers();
	for (size_t i = 0; i < ARRAY_SIZE(ours); i++)
		theirs[i] = open_fence(handles[i]);
	assert_in_range(count_watchers(), 2, before + 2);
	signal_each(ours, theirs, ARRAY_SIZE(ours));
}

struct old_kernel {
	int handles[3];
	struct d3dcopy_fence *fences[3];
	int err;
};

/* Any refusal counts. The filter binds this thread, and those that the library starts from it. */
static void *open_without_waitv(void *data)
{
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS,
			 offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_futex_waitv, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { ARRAY_SIZE(code), code };
	struct old_kernel *old = data;

	prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
	prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
	syscall(SYS_futex_waitv, NULL, 0, 0, NULL, 0);
	if (errno != EPERM)
		return NULL;
	for (size_t i = 0; !old->err && i < ARRAY_SIZE(old->fences); i++)
		old->err = d3dcopy_fence_open_shared(fx.device, old->handles[i],
						     &old->fences[i]);
	return old;
}

TEST(fences_on_a_kernel_without_futex_waitv)
{
	struct d3dcopy_fence *ours[3];
	struct old_kernel old = { 0 };
	pthread_t thread;
	void *filtered;

	for (size_t i = 0; i < ARRAY_SIZE(ours); i++)
		ours[i] =
			new_shared_fence(D3DCOPY_FENCE_SHARED, &old.handles[i]);
	use_new_device(NULL, STRICT);
	assert_ok(pthread_create(&thread, NULL, open_without_waitv, &old));
	pthread_join(thread, &filtered);
	skip_unless(filtered, "seccomp");
	assert_ok(old.err);
	for (size_t i = 0; i < ARRAY_SIZE(ours); i++)
		own(old.fences[i], d3dcopy_fence_release);
	signal_each(ours, old.fences, ARRAY_SIZE(ours));
}

/* As release 1.1 writes and reads it; tests/released runs that release itself. */
struct released_note {
	char magic[8];
	uint32_t version;
	uint32_t kind;
	char adapter[64];
	uint32_t heap[7];
	uint32_t flags;
	uint32_t resource[12];
};

TEST(fence_of_release_1_1)
{
	struct released_note ours, note = { "d3dcopy", 1, D3DCOPY_SHARED_FENCE,
					    .flags = D3DCOPY_FENCE_SHARED };
	int page =
		own_fd(memfd_create("page", MFD_CLOEXEC | MFD_ALLOW_SEALING));
	uint64_t words[2] = { 5 };
	struct d3dcopy_fence *fence;
	int handle;

	new_shared_fence(D3DCOPY_FENCE_SHARED, &handle);
	assert_ok(d3c_envelope_peek(handle, &ours, sizeof(ours), NULL));
	/* That release has no Vulkan adapters, so any name will do for them. */
	strcpy(note.adapter, strcmp(fx.adapter->engine, "vulkan") ?
				     fx.adapter->node :
				     ours.adapter);
	assert_memory_equal(&ours, &note, sizeof(note));

	assert_status(write(page, words, sizeof(words)), sizeof(words));
	assert_ok(fcntl(page, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW));
	fence = open_fence(
		own_fd(d3c_envelope_seal(&note, sizeof(note), page)));
	assert_int_equal(d3dcopy_fence_get_value(fence), 5);
	assert_ok(d3dcopy_fence_signal(fence, 9));
	assert_ok(d3dcopy_fence_signal(fence, 2));
	assert_status(d3dcopy_fence_wait(fence, 10, 0), -ETIMEDOUT);
	assert_status(pread(page, words, sizeof(words), 0), sizeof(words));
	assert_int_equal(words[0], 9);
}

TEST(lost_device_does_not_strand_its_peer)
{
	struct d3dcopy_fence *ours;
	int handle;

	ours = new_shared_fence(D3DCOPY_FENCE_SHARED, &handle);
	use_new_device(NULL, STRICT);
	close_gate();
	assert_ok(d3dcopy_queue_signal(fx.queue, open_fence(handle), 1));
	d3dcopy_device_remove(fx.device);
	assert_removed(D3DCOPY_REMOVED_REQUESTED);
	assert_ok(d3dcopy_fence_wait(ours, 1, PATIENCE));
	assert_int_equal(d3dcopy_fence_get_value(ours), UINT64_MAX);
}

/* Once the fence is 1, copy the first frame over the second and signal 2. */
static void relay_frame(int heap_handle, int fence_handle)
{
	struct d3dcopy_fence *fence = open_fence(fence_handle);
	struct d3dcopy_heap *heap = open_heap(heap_handle);

	assert_int_equal(d3dcopy_heap_get_desc(heap)->bytes, 2 * SIZE);
	assert_ok(d3dcopy_queue_wait(fx.queue, fence, 1));
	copy_all(new_placed(heap, SIZE, FRAME), new_placed(heap, 0, FRAME));
	submit();
	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 2));
}

static void exchange_frames(void (*start_peer)(int heap, int fence))
{
	struct d3dcopy_fence *fence;
	struct d3dcopy_heap *heap;
	struct fixture ours = fx;
	int handle;

	need_ability(SHARED_HEAPS);
	heap = new_heap(HEAP(DEFAULT), 2 * SIZE, CROSS_ADAPTER_HEAP);
	fence = new_shared_fence(CROSS_ADAPTER_FENCE, &handle);
	start_peer(share_heap(heap), handle);
	fx = ours;

	fill_texture(new_placed(heap, 0, FRAME), 1);
	assert_ok(d3dcopy_queue_signal(fx.queue, fence, 1));
	assert_ok(d3dcopy_queue_wait(fx.queue, fence, 2));
	assert_texture(new_placed(heap, SIZE, FRAME), 1);
}

static void use_other_adapter(void)
{
	const char *other = in_process() ? "kernel-cpu" : "in-process";
	struct d3dcopy_device *device;

	skip_unless(!d3dcopy_device_create(other, 0, &device), other);
	d3dcopy_device_release(device);
	use_new_device(other, STRICT);
}

static void start_device(int heap, int fence)
{
	use_new_device(NULL, STRICT);
	relay_frame(heap, fence);
}

static void start_adapter(int heap, int fence)
{
	use_other_adapter();
	relay_frame(heap, fence);
}

static pid_t child;

static void reap(pid_t *pid)
{
	kill(*pid, SIGKILL);
	waitpid(*pid, NULL, 0);
}

/* The child is this program, running @test with its output hidden. */
static void spawn(char *test, int heap, int fence)
{
	char *const argv[] = { "peer", test, NULL };
	posix_spawn_file_actions_t actions;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, heap, PEER_HEAP);
	posix_spawn_file_actions_adddup2(&actions, fence, PEER_FENCE);
	posix_spawn_file_actions_addopen(&actions, 1, "/dev/null", O_WRONLY, 0);
	posix_spawn_file_actions_adddup2(&actions, 1, 2);
	assert_ok(posix_spawn(&child, "/proc/self/exe", &actions, NULL, argv,
			      environ));
	posix_spawn_file_actions_destroy(&actions);
	own(&child, reap);
}

static void start_process(int heap, int fence)
{
	spawn("shared/frames_between_processes", heap, fence);
}

/* The child is stopped for as long as the fence has the value that it awaits. */
TEST(lowered_fence_between_processes)
{
	int handle, event = new_event();
	struct d3dcopy_fence *fence;
	siginfo_t end;

	if (d3dcopy_shared_get_kind(PEER_FENCE) == D3DCOPY_SHARED_FENCE) {
		fence = open_fence(PEER_FENCE);
		assert_int_equal(d3dcopy_fence_get_value(fence), 1);
		assert_ok(d3dcopy_fence_notify(fence, 5, event));
		raise(SIGSTOP);
		assert_int_equal(d3dcopy_fence_get_value(fence), 0);
		assert_true(readable(event, PATIENCE));
		return;
	}

	fence = new_shared_fence(D3DCOPY_FENCE_SHARED, &handle);
	assert_ok(d3dcopy_fence_signal(fence, 1));
	spawn("shared/lowered_fence_between_processes", handle, handle);
	assert_ok(waitid(P_PID, child, &end, WSTOPPED | WEXITED | WNOWAIT));
	assert_int_equal(end.si_code, CLD_STOPPED);
	assert_ok(d3dcopy_fence_signal(fence, 5));
	assert_ok(d3dcopy_fence_signal(fence, 0));
	kill(child, SIGCONT);

	/* The pid stays the child's until reap(). */
	assert_ok(waitid(P_PID, child, &end, WEXITED | WNOWAIT));
	assert_int_equal(end.si_code, CLD_EXITED);
	assert_int_equal(end.si_status, 0);
}

TEST(frames_between_processes)
{
	if (d3dcopy_shared_get_kind(PEER_HEAP) == D3DCOPY_SHARED_HEAP) {
		relay_frame(PEER_HEAP, PEER_FENCE);
		wait_idle();
	} else {
		exchange_frames(start_process);
	}
}

TEST(frames_between_devices)
{
	exchange_frames(start_device);
}

TEST(frames_between_adapters)
{
	/* Without udmabuf, in-process heaps are plain files. */
	need_ability(DMABUF_EXPORT);
	exchange_frames(start_adapter);
}

TEST(other_adapters_need_the_cross_adapter_flags)
{
	int heap_handle, fence_handle;
	struct d3dcopy_fence *fence;
	struct d3dcopy_heap *heap;

	need_ability(SHARED_HEAPS);
	heap_handle = share_heap(new_heap(HEAP(DEFAULT), SIZE, HEAP(SHARED)));
	new_shared_fence(D3DCOPY_FENCE_SHARED, &fence_handle);
	use_other_adapter();
	assert_invalid(d3dcopy_heap_open_shared(fx.device, heap_handle, &heap),
		       BAD_HANDLE);
	assert_invalid(d3dcopy_fence_open_shared(fx.device, fence_handle,
						 &fence),
		       BAD_HANDLE);
}

TEST(row_major_texture_is_its_footprint_and_cannot_be_mapped)
{
	struct d3dcopy_resource *frame,
		*copy = new_resource(TEX2D(RGBA8, 33, 7));
	struct d3dcopy_heap *heap;

	need_ability(SHARED_HEAPS);
	heap = new_heap(HEAP(DEFAULT), SIZE, CROSS_ADAPTER_HEAP);
	frame = new_placed(heap, 0, FRAME);
	assert_invalid(d3dcopy_resource_map(frame, 0, NULL, NULL),
		       MSG(MAP_INVALIDHEAP));
	fill_texture(frame, 1);
	copy_whole(SUBRESOURCE(copy, 0),
		   FOOTPRINT(new_placed(heap, 0,
					BUFFER(SIZE, .flags = CROSS_ADAPTER)),
			     0, RGBA8, 33, 7, 1, 256));
	transition(copy, COPY_DEST, COMMON);
	assert_texture(copy, 1);
}
