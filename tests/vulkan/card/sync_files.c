// SPDX-License-Identifier: MIT
/*
 * Lavapipe exports a sync_file by blocking until the work is done. A card gives
 * one that is still pending, and so does this layer where it can borrow vgem's.
 */
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "must.h"
#include "state.h"
#include "vgem.h"

/* It signals when @vgem is closed. */
static int make_sync_file(int vgem)
{
	struct dma_buf_export_sync_file export = { .flags = DMA_BUF_SYNC_READ };
	struct drm_mode_create_dumb create = { .height = 1,
					       .width = 1,
					       .bpp = 8 };
	struct drm_prime_handle prime = { .flags = DRM_CLOEXEC };
	struct vgem_attach attach = { .write = true };

	must(!ioctl(vgem, DRM_IOCTL_MODE_CREATE_DUMB, &create));
	attach.handle = create.handle;
	prime.handle = create.handle;
	must(!ioctl(vgem, VGEM_ATTACH, &attach));
	must(!ioctl(vgem, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime));
	must(!ioctl(prime.fd, DMA_BUF_IOCTL_EXPORT_SYNC_FILE, &export));
	close(prime.fd);
	return export.fd;
}

static void *signal_when_done(void *data)
{
	const struct record *semaphore = data;
	const VkSemaphoreWaitInfo info = {
		.sType = VK_STRUCTURE_TYPE_SEMAPHORE_WAIT_INFO,
		.semaphoreCount = 1,
		.pSemaphores = &semaphore->timeline,
		.pValues = &semaphore->value,
	};

	wait_below(semaphore->device, &info, UINT64_MAX);
	close(semaphore->vgem);
	return NULL;
}

VkResult card_GetSemaphoreFdKHR(VkDevice device,
				const VkSemaphoreGetFdInfoKHR *info, int *fd)
{
	struct record *semaphore;
	int vgem = vgem_open();

	if (vgem < 0)
		return below.GetSemaphoreFdKHR(device, info, fd);

	*fd = make_sync_file(vgem);
	pthread_mutex_lock(&lock);
	semaphore = record_of(info->semaphore);
	semaphore->device = device;
	semaphore->vgem = vgem;
	must(!pthread_create(&semaphore->signaller, NULL, signal_when_done,
			     semaphore));
	pthread_mutex_unlock(&lock);
	return VK_SUCCESS;
}
