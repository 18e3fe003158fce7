// SPDX-License-Identifier: MIT
/* Sync files and syncobjs. */

#include <errno.h>
#include <linux/sync_file.h>
#include <poll.h>
#include <unistd.h>

#include "fence.h"

/* Returns 1 once signalled, 0 before, or the fence's negative errno. */
static int fence_status(int fence)
{
	struct sync_file_info info = { 0 };

	must(!call(fence, SYNC_IOC_FILE_INFO, &info));
	return info.status;
}

bool fence_pending(int fence)
{
	return !fence_status(fence);
}

int64_t fence_time(int fence)
{
	struct sync_fence_info only = { 0 };
	struct sync_file_info info = {
		.num_fences = 1,
		.sync_fence_info = user_pointer(&only),
	};

	fence_finish(dup(fence));
	must(!call(fence, SYNC_IOC_FILE_INFO, &info));
	return (int64_t)only.timestamp_ns;
}

int fence_finish(int fence)
{
	struct pollfd signalled = { .fd = fence, .events = POLLIN };
	int status;

	must(TEMP_FAILURE_RETRY(poll(&signalled, 1, PATIENCE_S * 1000)) == 1);
	status = fence_status(fence);
	must(status);
	close(fence);
	return status < 0 ? status : 0;
}

uint32_t syncobj_create(const struct client *client)
{
	struct drm_syncobj_create args = { 0 };

	must(!call(client->fd, DRM_IOCTL_SYNCOBJ_CREATE, &args));
	return args.handle;
}

void syncobj_destroy(const struct client *client, uint32_t syncobj)
{
	struct drm_syncobj_destroy args = { .handle = syncobj };

	must(!call(client->fd, DRM_IOCTL_SYNCOBJ_DESTROY, &args));
}

uint32_t syncobj_from_fence(const struct client *client, int fence)
{
	struct drm_syncobj_handle args = {
		.handle = syncobj_create(client),
		.flags = DRM_SYNCOBJ_FD_TO_HANDLE_FLAGS_IMPORT_SYNC_FILE,
		.fd = fence,
	};

	must(!call(client->fd, DRM_IOCTL_SYNCOBJ_FD_TO_HANDLE, &args));
	return args.handle;
}

int syncobj_fence(const struct client *client, uint32_t syncobj)
{
	struct drm_syncobj_handle args = {
		.handle = syncobj,
		.flags = DRM_SYNCOBJ_HANDLE_TO_FD_FLAGS_EXPORT_SYNC_FILE,
	};

	must(!call(client->fd, DRM_IOCTL_SYNCOBJ_HANDLE_TO_FD, &args));
	return args.fd;
}

int syncobj_wait(const struct client *client, uint32_t syncobj, uint64_t point,
		 unsigned int seconds)
{
	struct drm_syncobj_timeline_wait args = {
		.handles = user_pointer(&syncobj),
		.points = user_pointer(&point),
		.timeout_nsec = seconds ? now_ns() + seconds * NS_PER_S : 0,
		.count_handles = 1,
	};

	return call(client->fd, DRM_IOCTL_SYNCOBJ_TIMELINE_WAIT, &args);
}

int context_wait(const struct client *client, uint32_t syncobj, uint64_t point,
		 int64_t deadline_ns, struct drm_d3dcopy_ctx_wait *state)
{
	*state = (struct drm_d3dcopy_ctx_wait){
		.ctx = client->ctx,
		.syncobj = syncobj,
		.point = point,
		.deadline_ns = deadline_ns,
	};
	return call(client->fd, DRM_IOCTL_D3DCOPY_CTX_WAIT, state);
}

bool syncobj_empty(const struct client *client, uint32_t syncobj)
{
	return syncobj_wait(client, syncobj, 0, 0) == -EINVAL;
}

static uint64_t timeline_call(int fd, unsigned long request, uint32_t syncobj,
			      uint64_t point)
{
	struct drm_syncobj_timeline_array args = {
		.handles = user_pointer(&syncobj),
		.points = user_pointer(&point),
		.count_handles = 1,
	};

	must(!call(fd, request, &args));
	return point;
}

void syncobj_signal(const struct client *client, uint32_t syncobj,
		    uint64_t point)
{
	timeline_call(client->fd, DRM_IOCTL_SYNCOBJ_TIMELINE_SIGNAL, syncobj,
		      point);
}

uint64_t syncobj_value(const struct client *client, uint32_t syncobj)
{
	return timeline_call(client->fd, DRM_IOCTL_SYNCOBJ_QUERY, syncobj, 0);
}
