// SPDX-License-Identifier: MIT
/* sync_files, and the implicit fences of dma-bufs. */
#include <fcntl.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "vulkan/queue.h"
#include "vulkan/sync.h"

/* Holds the open batch behind a sync_file, whose descriptor this takes. */
static int add_wait(struct d3c_vk_queue *queue, int fd)
{
	const VkSemaphoreCreateInfo info = { D3C_VK_TYPE(
		SEMAPHORE_CREATE_INFO) };
	VkImportSemaphoreFdInfoKHR import = {
		D3C_VK_TYPE(IMPORT_SEMAPHORE_FD_INFO_KHR),
		.flags = VK_SEMAPHORE_IMPORT_TEMPORARY_BIT,
		.handleType = D3C_VK_SYNC_HANDLE,
		.fd = fd,
	};
	VkSemaphore *wait =
		d3c_vector_push(&queue->open->waits, sizeof(VkSemaphore));
	int err =
		wait ? d3c_vk_create(queue->vk, CreateSemaphore, &info, wait) :
		       -ENOMEM;

	if (!err) {
		import.semaphore = *wait;
		err = d3c_vk_call(queue->vk, ImportSemaphoreFdKHR, &import);
	}
	if (err)
		close(fd);
	return err;
}

static int duplicate(int fd, int *copy)
{
	*copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return *copy < 0 ? d3c_errno() : 0;
}

int d3c_vk_submit_sync_file(struct d3c_backend_queue *base, int fd,
			    uint64_t *point)
{
	/* A submission shows the device only what the CPU wrote before it. */
	const VkMemoryBarrier from_host = {
		D3C_VK_TYPE(MEMORY_BARRIER),
		.srcAccessMask = VK_ACCESS_HOST_WRITE_BIT,
		.dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT |
				 VK_ACCESS_TRANSFER_WRITE_BIT,
	};
	struct d3c_vk_queue *queue = d3c_vk_queue(base);
	int err;

	pthread_mutex_lock(&queue->lock);
	err = d3c_vk_batch_open(queue) ?: duplicate(fd, &fd);
	if (!err)
		queue->vk->CmdPipelineBarrier(queue->open->commands,
					      VK_PIPELINE_STAGE_HOST_BIT,
					      VK_PIPELINE_STAGE_TRANSFER_BIT, 0,
					      1, &from_host, 0, NULL, 0, NULL);
	err = d3c_vk_batch_close(queue, err ?: add_wait(queue, fd));
	queue->gated = queue->submitted;
	*point = queue->point;
	pthread_mutex_unlock(&queue->lock);
	return err;
}

/* A sync_file would tell of such a batch before the CPU could see its bytes. */
static bool needs_reaping(const struct d3c_vk_batch *batch)
{
	const struct d3c_vk_use *use;

	vector_for_each(use, &batch->uses)
		if (use->bracketed & D3C_VK_WRITE)
			return true;
	return batch->invalidates.size;
}

int d3c_vk_export_sync_file(struct d3c_backend *backend,
			    struct d3c_backend_queue *base, uint64_t point,
			    int *fd)
{
	struct d3c_vk *vk = d3c_vk(backend);
	struct d3c_vk_batch *last = NULL;
	struct d3c_vk_queue *queue;
	struct d3c_link *link;
	int own = -1, err = 0;

	if (!point)
		return duplicate(vk->signalled, fd);

	queue = d3c_vk_queue(base);
	pthread_mutex_lock(&queue->lock);
	list_for_each(link, &queue->pending) {
		struct d3c_vk_batch *batch = d3c_vk_batch(link);

		if (batch->point > point)
			break;
		if (needs_reaping(batch))
			err = -EAGAIN;
		last = batch;
	}
	if (!err && last)
		err = d3c_vk_batch_export(vk, last, &own);
	if (!err)
		err = duplicate(own < 0 ? vk->signalled : own, fd);
	pthread_mutex_unlock(&queue->lock);
	return err;
}

/* A driver may answer -1 for a fence that has signalled; a new dma-buf never does. */
static int borrow_signalled(void)
{
	struct d3c_memory file = { .fd = d3c_dmabuf_create(1) };
	int fd;

	if (file.fd < 0)
		return -EOPNOTSUPP;
	fd = d3c_memory_get_fence(&file, true);
	close(file.fd);
	return fd;
}

int d3c_vk_make_signalled(struct d3c_vk *vk)
{
	struct d3c_vk_queue *queue = vk->zeroer;
	int fd = -1, err;

	pthread_mutex_lock(&queue->lock);
	err = d3c_vk_batch_close(queue, d3c_vk_batch_open(queue));
	if (!err)
		err = d3c_vk_batch_export(vk, d3c_vk_batch(queue->pending.prev),
					  &fd);
	if (!err && fd >= 0)
		err = duplicate(fd, &vk->signalled);
	pthread_mutex_unlock(&queue->lock);

	if (!err && fd < 0)
		vk->signalled = borrow_signalled();
	return err ?: d3c_vk_wait(&queue->base, UINT64_MAX);
}

int d3c_vk_await_dmabuf(struct d3c_vk_queue *queue, struct d3c_vk_use *use,
			uint32_t access)
{
	const struct d3c_vk_block *block = use->memory->block;
	const struct d3c_vk_use wanted = { use->memory, access, 0 };
	bool mapped = d3c_vk_is_mapped_dmabuf(use->memory);
	int err;

	if (use->memory->flags & D3C_MEMORY_EXPLICIT_SYNC && !mapped)
		return 0;

	if (!d3c_vk_dmabuf_ready(&wanted, 0)) {
		int fd = -1;

		if (queue->vk->sync_files && !mapped)
			fd = d3c_memory_get_fence(&block->file,
						  access == D3C_VK_WRITE);
		if (fd >= 0)
			return add_wait(queue, fd);

		queue->blocked = wanted;
		d3c_ref(&wanted.memory->refs);
		return -EBUSY;
	}
	if (!mapped)
		return 0;

	err = d3c_memory_begin_access(&block->file, access == D3C_VK_WRITE);
	if (!err)
		use->bracketed |= access;
	return err ? -EIO : 0;
}
