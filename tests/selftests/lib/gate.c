// SPDX-License-Identifier: MIT
/*
 * Gates come from sw_sync where the kernel has it. Distribution kernels have
 * only vgem, whose fences expire.
 */

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "dmabuf.h"
#include "exporters.h"
#include "gate.h"
#include "machine.h"

/* sw_sync has no exported header. */
struct sw_sync_fence {
	uint32_t value;
	char name[32];
	int32_t fence;
};

#define SW_SYNC DEBUGFS "/sync/sw_sync"
#define SW_SYNC_CREATE _IOWR('W', 0, struct sw_sync_fence)
#define SW_SYNC_ADVANCE _IOW('W', 1, uint32_t)

bool gate_available(void)
{
	return !access(SW_SYNC, W_OK) || vgem_present();
}

struct gate gate_create(void)
{
	struct gate gate = { .timeline = open(SW_SYNC, O_RDWR) };

	if (gate.timeline >= 0) {
		struct sw_sync_fence args = { .value = 1 };

		must(!call(gate.timeline, SW_SYNC_CREATE, &args));
		gate.fence = args.fence;
	} else {
		int dmabuf = vgem_create(page_size(), true);

		must(dmabuf >= 0);
		gate.vgem_fence = vgem_fence_attach(dmabuf, true);
		gate.fence = dmabuf_fence(dmabuf, DMA_BUF_SYNC_READ);
		close(dmabuf);
	}
	return gate;
}

void gate_open(struct gate *gate)
{
	uint32_t step = 1;

	if (gate->timeline >= 0) {
		must(!call(gate->timeline, SW_SYNC_ADVANCE, &step));
		close(gate->timeline);
	} else {
		int err = vgem_fence_signal(gate->vgem_fence);

		must(!err || err == -ETIMEDOUT);
	}
	close(gate->fence);
}

void job_hold(struct job *job, const struct gate *gate)
{
	job_wait(job, syncobj_from_fence(job->client, gate->fence), 0);
}

int copy_start_held(const struct client *client, const struct buffer *dst,
		    const struct buffer *src, const struct gate *gate)
{
	struct job job;

	job_init_copy(&job, client, dst, src);
	job_hold(&job, gate);
	return job_start(&job);
}
