// SPDX-License-Identifier: MIT
/* A queue's timeline: waiting for batches, and finishing with them. */
#include <poll.h>
#include <stdlib.h>

#include "vulkan/queue.h"

/* A burst of batches must not keep its command memory for good. */
#define MAX_IDLE_BATCHES 16

int d3c_vk_queue_create(struct d3c_backend *backend,
			struct d3c_backend_queue **base)
{
	const VkSemaphoreTypeCreateInfo type = {
		D3C_VK_TYPE(SEMAPHORE_TYPE_CREATE_INFO),
		.semaphoreType = VK_SEMAPHORE_TYPE_TIMELINE,
	};
	const VkSemaphoreCreateInfo info = {
		D3C_VK_TYPE(SEMAPHORE_CREATE_INFO),
		.pNext = &type,
	};
	struct d3c_vk_queue *queue = calloc(1, sizeof(*queue));
	struct d3c_vk *vk = d3c_vk(backend);
	int err;

	if (!queue)
		return -ENOMEM;
	err = d3c_vk_create(vk, CreateSemaphore, &info, &queue->timeline);
	if (err) {
		free(queue);
		return err;
	}

	queue->base.backend = backend;
	queue->vk = vk;
	pthread_mutex_init(&queue->lock, NULL);
	d3c_link_init(&queue->pending);
	d3c_link_init(&queue->idle);

	pthread_mutex_lock(&vk->queues_lock);
	queue->handle = vk->handles[vk->queues_made++ % vk->handle_count];
	d3c_link_append(&vk->queues, &queue->link);
	pthread_mutex_unlock(&vk->queues_lock);
	*base = &queue->base;
	return 0;
}

static int wait_timeline(struct d3c_vk_queue *queue, uint64_t point)
{
	const VkSemaphoreWaitInfo info = {
		D3C_VK_TYPE(SEMAPHORE_WAIT_INFO),
		.semaphoreCount = 1,
		.pSemaphores = &queue->timeline,
		.pValues = &point,
	};
	VkResult result;

	do {
		result = queue->vk->WaitSemaphores(queue->vk->device, &info,
						   UINT64_MAX);
	} while (result == VK_TIMEOUT);
	return d3c_vk_errno(result);
}

static void trim_idle(struct d3c_vk_queue *queue, uint32_t keep)
{
	struct d3c_link *link = queue->idle.next;

	while (link != &queue->idle) {
		struct d3c_vk_batch *batch = d3c_vk_batch(link);

		link = link->next;
		if (keep) {
			keep--;
			continue;
		}
		d3c_link_remove(&batch->link);
		d3c_vk_batch_free(queue->vk, batch);
	}
}

void d3c_vk_queue_destroy(struct d3c_backend_queue *base)
{
	struct d3c_vk_queue *queue = d3c_vk_queue(base);
	struct d3c_vk *vk = queue->vk;
	struct d3c_link *link;

	pthread_mutex_lock(&vk->queues_lock);
	d3c_link_remove(&queue->link);
	pthread_mutex_unlock(&vk->queues_lock);

	/* Even on a lost device, nothing may be freed before a wait returns. */
	wait_timeline(queue, queue->submitted);
	while ((link = d3c_link_pop(&queue->pending)))
		d3c_vk_batch_release(queue, d3c_vk_batch(link));
	trim_idle(queue, 0);
	if (queue->blocked.memory)
		d3c_vk_memory_put(vk, queue->blocked.memory);

	for (int i = 0; i < D3C_VK_GROUPS; i++)
		d3c_vector_fini(&queue->groups[i].regions);
	d3c_vector_fini(&queue->scratch);
	d3c_hazards_fini(&queue->hazards);
	vk->DestroyQueryPool(vk->device, queue->queries, NULL);
	vk->DestroySemaphore(vk->device, queue->timeline, NULL);
	pthread_mutex_destroy(&queue->lock);
	free(queue);
}

int d3c_vk_reap(struct d3c_vk_queue *queue)
{
	struct d3c_vk *vk = queue->vk;
	uint64_t done;
	int err;

	if (!queue->pending_count)
		return 0;
	err = d3c_vk_call(vk, GetSemaphoreCounterValue, queue->timeline, &done);
	if (err)
		return err;
	/* Some drivers tell of a loss by signalling everything. */
	if (done > queue->submitted)
		return -ENODEV;

	while (queue->reaped < done) {
		struct d3c_vk_batch *batch = d3c_vk_batch(queue->pending.next);

		if (batch->invalidates.size)
			err = d3c_vk_call(vk, InvalidateMappedMemoryRanges,
					  vector_count(&batch->invalidates,
						       VkMappedMemoryRange),
					  batch->invalidates.data);
		if (err)
			return err;

		vk->bytes += batch->bytes;
		vk->regions += batch->regions;
		queue->reaped = batch->point;
		queue->pending_count--;
		d3c_link_remove(&batch->link);
		d3c_vk_batch_release(queue, batch);
	}

	/* Once the CPU has seen work done, a later submission needs no barrier. */
	if (!queue->pending_count) {
		d3c_hazards_clear(&queue->hazards);
		trim_idle(queue, MAX_IDLE_BATCHES);
	}
	return 0;
}

uint64_t d3c_vk_completed(struct d3c_backend_queue *base)
{
	struct d3c_vk_queue *queue = d3c_vk_queue(base);
	uint64_t point;

	pthread_mutex_lock(&queue->lock);
	d3c_vk_reap(queue);
	point = queue->reaped;
	pthread_mutex_unlock(&queue->lock);
	return point;
}

bool d3c_vk_dmabuf_ready(const struct d3c_vk_use *use, int timeout)
{
	struct pollfd file = {
		.fd = use->memory->block->file.fd,
		.events = use->access & D3C_VK_WRITE ? POLLOUT : POLLIN,
	};

	return poll(&file, 1, timeout) > 0;
}

int d3c_vk_wait(struct d3c_backend_queue *base, uint64_t point)
{
	struct d3c_vk_queue *queue = d3c_vk_queue(base);
	struct d3c_vk_use blocked = { 0 };
	bool reaped;
	int err;

	pthread_mutex_lock(&queue->lock);
	if (queue->blocked.memory && point >= queue->point) {
		blocked = queue->blocked;
		d3c_ref(&blocked.memory->refs);
	}
	point = min_u64(point, queue->submitted);
	reaped = point <= queue->reaped;
	pthread_mutex_unlock(&queue->lock);

	err = reaped ? 0 : wait_timeline(queue, point);
	if (!err && !reaped) {
		pthread_mutex_lock(&queue->lock);
		err = d3c_vk_reap(queue);
		/* A wait on a lost device may claim success. */
		if (!err && queue->reaped < point)
			err = -ENODEV;
		pthread_mutex_unlock(&queue->lock);
	}

	if (blocked.memory) {
		/* If this is interrupted, the next submit blocks again. */
		if (!err)
			d3c_vk_dmabuf_ready(&blocked, -1);
		d3c_vk_memory_put(queue->vk, blocked.memory);
	}
	return err;
}
