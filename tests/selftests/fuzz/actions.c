// SPDX-License-Identifier: MIT
/*
 * What steps do. Only the driver's own arguments are exposed to patches: DRM's
 * and dma-buf's calls are here to bring the driver into more states.
 */

#include <fcntl.h>
#include <inttypes.h>
#include <sys/mman.h>

#include "actions.h"
#include "dmabuf.h"
#include "exporters.h"
#include "machine.h"
#include "model.h"
#include "step.h"
#include "world.h"

#define LARGEST (2 * MIB + 68 * KIB)

/* A hang stops the engine for a timeout or two. */
#define SECONDS_BETWEEN_HANGS 15

static void query(void)
{
	static _Thread_local uint8_t room[8192];
	struct drm_d3dcopy_query args = { .type = below(4),
					  .size = below(200) };

	expose(&args, offsetof(struct drm_d3dcopy_query, pointer));
	/* Never a random address: the kernel would write to this program. */
	if (below(8))
		args.pointer = user_pointer(
			below(4) ? room : unreadable() - below(200));
	issue(any_file()->fd, DRM_IOCTL_D3DCOPY_QUERY, &args);
}

/* With no hole to fill, a new buffer would never be used. */
static void maybe_close_buffer(int fd)
{
	if (below(2))
		judge(handle_close(fd, any_handle()));
}

static void drop_surplus_buffer(int fd, int err, uint32_t handle)
{
	if (!err && handle > SLOTS)
		judge(handle_close(fd, handle));
}

static void create_buffer(void)
{
	const struct client *file = any_file();
	struct drm_d3dcopy_bo_create args = {
		.size = below(50) ? SMALLEST + below(SMALLEST) : LARGEST,
		.flags = below(6) ? 0 : DRM_D3DCOPY_BO_NO_CPU_ACCESS,
	};
	int err;

	expose(&args, offsetof(struct drm_d3dcopy_bo_create, handle));
	if (args.size > LARGEST && args.size <= file->limits.max_bo_size)
		args.size = SMALLEST;
	err = issue(file->fd, DRM_IOCTL_D3DCOPY_BO_CREATE, &args);
	if (!err && args.handle > SLOTS && below(2)) {
		judge(handle_close(file->fd, any_handle()));
		judge(call(file->fd, DRM_IOCTL_D3DCOPY_BO_CREATE,
			   &(struct drm_d3dcopy_bo_create){ args.size,
							    args.flags, 0 }));
	}
	drop_surplus_buffer(file->fd, err, args.handle);
}

static int map_and_touch(int fd, uint64_t offset)
{
	size_t size = 1 + below(below(8) ? SMALLEST : 4 * SMALLEST);
	uint8_t *map = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    below(8) ? MAP_SHARED : MAP_PRIVATE, fd,
			    (off_t)(offset % (1ULL << 43)));

	if (map == MAP_FAILED)
		return -errno;
	map[below(size)] ^= 0x5a;
	map[size - 1] = 0xff;
	return munmap(map, size) ? -errno : 0;
}

static void map_buffer(void)
{
	struct drm_d3dcopy_bo_mmap_offset args = { .handle = any_handle() };
	int fd = any_file()->fd;

	expose(&args, offsetof(struct drm_d3dcopy_bo_mmap_offset, offset));
	if (!issue(fd, DRM_IOCTL_D3DCOPY_BO_MMAP_OFFSET, &args) && !below(4))
		injected(map_and_touch(below(8) ? fd : any_file()->fd,
				       args.offset));
}

static void replace_context(int fd, uint32_t ctx)
{
	struct client file = { .fd = fd, .ctx = ctx };

	judge(context_destroy(&file));
	judge(context_try_create(fd, &ctx));
}

static void create_context(void)
{
	struct drm_d3dcopy_ctx_create args = { 0 };
	struct client file = *any_file();

	expose(&args, sizeof(args));
	args.ctx = 0;
	if (issue(file.fd, DRM_IOCTL_D3DCOPY_CTX_CREATE, &args))
		return;

	/* Some are left, so that old files come to their limit. */
	file.ctx = args.ctx;
	if (file.ctx > SLOTS && below(2))
		judge(context_destroy(&file));
}

static void destroy_context(void)
{
	struct drm_d3dcopy_ctx_destroy args = { .ctx = any_handle() };
	int fd = any_file()->fd;

	expose(&args, sizeof(args));
	if (!issue(fd, DRM_IOCTL_D3DCOPY_CTX_DESTROY, &args))
		judge(context_try_create(fd, &args.ctx));
}

static void get_state(void)
{
	struct drm_d3dcopy_ctx_state args = { .ctx = any_handle() };

	expose(&args.ctx, sizeof(args.ctx));
	if (!issue(any_file()->fd, DRM_IOCTL_D3DCOPY_CTX_STATE, &args))
		must(args.status == DRM_D3DCOPY_CTX_OK || tally.faults);
}

static void wait_for_state(void)
{
	struct drm_d3dcopy_ctx_wait args = {
		.ctx = any_handle(),
		.syncobj = any_handle(),
		.point = below(2) ? 0 : below(8),
		.deadline_ns = below(4) ? 0 : now_ns() + NS_PER_S / 1000,
	};

	/* Never a random deadline: a shut gate would hold the thread. */
	expose(&args, offsetof(struct drm_d3dcopy_ctx_wait, deadline_ns));
	if (!issue(any_file()->fd, DRM_IOCTL_D3DCOPY_CTX_WAIT, &args))
		must(args.status == DRM_D3DCOPY_CTX_OK || tally.faults);
}

static void export_buffer(void)
{
	int fd = any_file()->fd;
	uint32_t handle = any_handle();
	int dmabuf = injected(prime_export(fd, handle, below(3)));

	/* An import is exported as the dma-buf that it came from. */
	if (dmabuf >= 0 && strstr(read_fdinfo(dmabuf), "d3dcopy"))
		shelf_put(&world.own_dmabufs, dmabuf);
	else
		shelf_put(&world.foreign_dmabufs, dmabuf);
}

static void create_foreign(void)
{
	int (*const exporters[])(size_t, bool) = { udmabuf_create, vgem_create,
						   system_heap_create };
	uint32_t which = below(ARRAY_SIZE(exporters));

	shelf_put(&world.foreign_dmabufs,
		  exporters[which](SMALLEST, !which || below(4)));
}

static void import_buffer(void)
{
	bool own = below(3);
	int dmabuf =
		shelf_any(own ? &world.own_dmabufs : &world.foreign_dmabufs);
	int fd = any_file()->fd, err;
	uint32_t handle;

	if (dmabuf < 0)
		return;

	maybe_close_buffer(fd);
	/* Other exporters' error paths are not the fuzzer's subject. */
	if (own)
		inject_failure();
	err = judge(prime_import(fd, dmabuf, &handle));
	drop_surplus_buffer(fd, err, handle);
}

static void access_dmabuf(void)
{
	struct dma_buf_sync sync = { 1 + below(DMA_BUF_SYNC_RW) };
	int dmabuf = shelf_any(&world.own_dmabufs);

	if (dmabuf < 0)
		return;

	world_open_gate();
	judge(call(dmabuf, DMA_BUF_IOCTL_SYNC, &sync));
	injected(map_and_touch(dmabuf, 0));
	sync.flags |= DMA_BUF_SYNC_END;
	judge(call(dmabuf, DMA_BUF_IOCTL_SYNC, &sync));
}

/* Takes a fence from a dma-buf, or gives it one. */
static void share_implicit_fence(void)
{
	int dmabuf = shelf_any(below(2) ? &world.own_dmabufs :
					  &world.foreign_dmabufs);
	struct dma_buf_import_sync_file args = { 1 + below(DMA_BUF_SYNC_RW),
						 shelf_any(&world.fences) };

	if (dmabuf < 0)
		return;
	if (args.fd < 0 || below(2))
		shelf_put(&world.fences, dmabuf_fence(dmabuf, args.flags));
	else
		judge(call(dmabuf, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &args));
}

static void give_to_syncobj(int fd, uint32_t syncobj, int fence)
{
	struct drm_syncobj_handle args = {
		.handle = syncobj,
		.flags = DRM_SYNCOBJ_FD_TO_HANDLE_FLAGS_IMPORT_SYNC_FILE,
		.fd = fence,
	};

	judge(call(fd, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &args));
}

static void change_syncobj(void)
{
	struct drm_syncobj_handle args = {
		.handle = any_handle(),
		.flags = DRM_SYNCOBJ_HANDLE_TO_FD_FLAGS_EXPORT_SYNC_FILE,
	};
	struct drm_syncobj_array one = { user_pointer(&args.handle), 1, 0 };
	int fd = any_file()->fd;

	switch (below(4)) {
	case 0:
		judge(call(fd, DRM_IOCTL_SYNCOBJ_RESET, &one));
		break;
	case 1:
		judge(call(fd, DRM_IOCTL_SYNCOBJ_SIGNAL, &one));
		break;
	case 2:
		give_to_syncobj(fd, args.handle, shelf_any(&world.fences));
		break;
	default:
		if (!judge(call(fd, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &args)))
			shelf_put(&world.fences, args.fd);
	}
}

/* Lets queues build up, so that other steps meet unfinished jobs. */
static void shut_gate(void)
{
	int fd = any_file()->fd, gate = world_shut_gate();

	give_to_syncobj(fd, any_handle(), gate);
	shelf_put(&world.fences, dup(gate));
}

static void add_packet(struct job *job)
{
	struct drm_d3dcopy_copy shape = random_shape(&step_state, SMALLEST);
	struct buffer src = { .handle = any_handle() };
	struct buffer dst = { .handle = any_handle() };

	if (below(3))
		job_strided(job, &dst, &src, &shape);
	else
		job_linear(job, &dst, shape.dst_offset, &src, shape.src_offset,
			   shape.row_bytes);
}

static void submit(void)
{
	static _Thread_local struct job job;
	const struct client *file = any_file();
	struct drm_d3dcopy_submit *args = &job.args;

	job_init(&job, file);
	args->ctx = any_handle();
	for (uint32_t i = below(4); i; i--)
		add_packet(&job);
	if (!below(4))
		job.buffers[below(2)].flags = below(4);
	if (!below(3))
		job_wait(&job, any_handle(), below(2) ? 0 : below(4));
	for (uint32_t i = below(3); i; i--)
		job_signal(&job, any_handle(), below(2) ? 0 : below(8));

	expose(job.stream, args->stream_size);
	expose(job.buffers, args->buffers.count * sizeof(*job.buffers));
	expose(job.waits, args->waits.count * sizeof(*job.waits));
	expose(job.signals, args->signals.count * sizeof(*job.signals));
	expose(args, sizeof(*args));
	if (issue(file->fd, DRM_IOCTL_D3DCOPY_SUBMIT, args) == -ECANCELED)
		replace_context(file->fd, args->ctx);
}

static void fill_queue(void)
{
	static _Thread_local struct job job;
	const struct client *file = any_file();

	job_init(&job, file);
	job.args.ctx = any_handle();
	job_wait(&job, any_handle(), 0);
	give_to_syncobj(file->fd, job.waits[0].handle, world_shut_gate());
	for (uint32_t i = 0; i <= file->limits.max_queued_jobs; i++)
		if (judge(job_submit(&job)))
			break;
}

static bool may_hang(void)
{
	static _Atomic int64_t next;
	int64_t now = now_ns(), due = next;

	return now >= due &&
	       atomic_compare_exchange_strong(
		       &next, &due, now + SECONDS_BETWEEN_HANGS * NS_PER_S);
}

static void inject_fault(void)
{
	uint64_t id = client_id(any_file());
	char command[64];
	int length;

	if (world.inject < 0)
		return;

	if (below(2)) {
		length = sprintf(command, "slow %" PRIu64 " %u", id,
				 1 + below(20));
	} else {
		tally.faults++;
		length = sprintf(command, "%s %" PRIu64,
				 may_hang() ? "hang" : "error", id);
	}
	injected(write(world.inject, command, length) < 0 ? -errno : 0);
}

static void reopen(void)
{
	const struct client *file = any_file();
	char path[32];
	int fd;

	sprintf(path, "/dev/dri/renderD%u", client_minor(file));
	fd = injected(try_open(path));
	if (fd >= 0)
		file_replace(file, fd);
}

/* What costs most under KASAN and lockdep comes least often. */
static const struct {
	void (*run)(void);
	uint32_t weight;
} actions[] = {
	{ submit, 400 },	{ query, 100 },
	{ get_state, 100 },	{ map_buffer, 80 },
	{ change_syncobj, 80 }, { create_buffer, 50 },
	{ create_context, 40 }, { destroy_context, 30 },
	{ import_buffer, 25 },	{ export_buffer, 25 },
	{ shut_gate, 20 },	{ share_implicit_fence, 20 },
	{ access_dmabuf, 12 },	{ inject_fault, 12 },
	{ create_foreign, 3 },	{ reopen, 2 },
	{ fill_queue, 1 },	{ wait_for_state, 50 },
};

void any_action(void)
{
	uint32_t total = 0, draw;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(actions); i++)
		total += actions[i].weight;
	draw = below(total);
	for (i = 0; draw >= actions[i].weight; i++)
		draw -= actions[i].weight;
	actions[i].run();
}
