// SPDX-License-Identifier: MIT
/* A batch, from its first command to its submission, and its release. */
#include <stdlib.h>
#include <unistd.h>

#include "backend/memory_file.h"
#include "vulkan/batch.h"

#define TRANSFER_ACCESS \
	(VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT)

void d3c_vk_batch_free(struct d3c_vk *vk, struct d3c_vk_batch *batch)
{
	vk->DestroyCommandPool(vk->device, batch->pool, NULL);
	d3c_vector_fini(&batch->uses);
	d3c_index_fini(&batch->index);
	d3c_vector_fini(&batch->images);
	d3c_vector_fini(&batch->flushes);
	d3c_vector_fini(&batch->invalidates);
	d3c_vector_fini(&batch->waits);
	free(batch);
}

static int new_batch(struct d3c_vk_queue *queue)
{
	struct d3c_vk_batch *batch = calloc(1, sizeof(*batch));
	struct d3c_vk *vk = queue->vk;
	const VkCommandPoolCreateInfo pool = {
		D3C_VK_TYPE(COMMAND_POOL_CREATE_INFO),
		.flags = VK_COMMAND_POOL_CREATE_TRANSIENT_BIT,
		.queueFamilyIndex = vk->family,
	};
	VkCommandBuffer buffers[2];
	VkCommandBufferAllocateInfo info = {
		D3C_VK_TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
		.commandBufferCount = ARRAY_SIZE(buffers),
	};
	int err;

	if (!batch)
		return -ENOMEM;
	err = d3c_vk_create(vk, CreateCommandPool, &pool, &batch->pool);
	info.commandPool = batch->pool;
	if (!err)
		err = d3c_vk_call(vk, AllocateCommandBuffers, &info, buffers);
	if (err) {
		d3c_vk_batch_free(vk, batch);
		return err;
	}

	batch->setup = buffers[0];
	batch->commands = buffers[1];
	batch->sync_file = -1;
	d3c_link_append(&queue->idle, &batch->link);
	return 0;
}

static int begin(struct d3c_vk *vk, VkCommandBuffer buffer)
{
	const VkCommandBufferBeginInfo info = {
		D3C_VK_TYPE(COMMAND_BUFFER_BEGIN_INFO),
		.flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT,
	};

	return d3c_vk_errno(vk->BeginCommandBuffer(buffer, &info));
}

int d3c_vk_batch_open(struct d3c_vk_queue *queue)
{
	int err;

	if (queue->open)
		return 0;
	err = d3c_link_alone(&queue->idle) ? new_batch(queue) : 0;
	if (err)
		return err;

	queue->open = d3c_vk_batch(d3c_link_pop(&queue->idle));
	return d3c_vk_call(queue->vk, ResetCommandPool, queue->open->pool, 0) ?:
		       begin(queue->vk, queue->open->commands);
}

struct d3c_vk_use *d3c_vk_batch_use(struct d3c_vk_queue *queue,
				    struct d3c_vk_memory *memory)
{
	struct d3c_vk_batch *batch = queue->open;
	uint32_t number = d3c_index_find(&batch->index, (uintptr_t)memory);
	struct d3c_vk_use *use;

	if (number != D3C_INDEX_NONE)
		return (struct d3c_vk_use *)batch->uses.data + number;

	if (d3c_vector_reserve(&batch->uses, sizeof(*use)) ||
	    d3c_index_add(&batch->index, (uintptr_t)memory) == D3C_INDEX_NONE)
		return NULL;
	use = d3c_vector_push(&batch->uses, sizeof(*use));
	*use = (struct d3c_vk_use){ .memory = memory };
	d3c_ref(&memory->refs);
	batch->zeroed = max_u64(batch->zeroed, memory->zeroed);
	return use;
}

void d3c_vk_batch_release(struct d3c_vk_queue *queue,
			  struct d3c_vk_batch *batch)
{
	struct d3c_vk *vk = queue->vk;
	VkImageMemoryBarrier *image;
	struct d3c_vk_use *use;
	VkSemaphore *wait;

	vector_for_each(image, &batch->images)
		vk->DestroyImage(vk->device, image->image, NULL);
	vector_for_each(wait, &batch->waits)
		vk->DestroySemaphore(vk->device, *wait, NULL);
	vector_for_each(use, &batch->uses) {
		if (use->bracketed & D3C_VK_READ)
			d3c_memory_end_access(&use->memory->block->file, false);
		if (use->bracketed & D3C_VK_WRITE)
			d3c_memory_end_access(&use->memory->block->file, true);
		d3c_vk_memory_put(vk, use->memory);
	}
	if (batch->signal)
		vk->DestroySemaphore(vk->device, batch->signal, NULL);
	if (batch->sync_file >= 0)
		close(batch->sync_file);

	d3c_index_clear(&batch->index);
	batch->uses.size = 0;
	batch->images.size = 0;
	batch->flushes.size = 0;
	batch->invalidates.size = 0;
	batch->waits.size = 0;
	batch->signal = VK_NULL_HANDLE;
	batch->sync_file = -1;
	batch->exported = false;
	batch->zeroed = 0;
	batch->bytes = 0;
	batch->regions = 0;
	d3c_link_after(&queue->idle, &batch->link);
}

/* Lists, in the queue's scratch, the dma-bufs to take from others or give back. */
static int list_transfers(struct d3c_vk_queue *queue, bool take)
{
	const struct d3c_vk *vk = queue->vk;
	uint32_t others = vk->has[D3C_VK_FAMILY_FOREIGN] ?
				  VK_QUEUE_FAMILY_FOREIGN_EXT :
				  VK_QUEUE_FAMILY_EXTERNAL;
	VkBufferMemoryBarrier *barrier;
	struct d3c_vk_use *use;

	queue->scratch.size = 0;
	vector_for_each(use, &queue->open->uses) {
		if (use->memory->block->handle_type != D3C_VK_DMABUF_HANDLE)
			continue;
		barrier = d3c_vector_push(&queue->scratch, sizeof(*barrier));
		if (!barrier)
			return -ENOMEM;
		*barrier = (VkBufferMemoryBarrier){
			D3C_VK_TYPE(BUFFER_MEMORY_BARRIER),
			.srcAccessMask = take ? 0 :
						VK_ACCESS_TRANSFER_WRITE_BIT,
			.dstAccessMask = take ? TRANSFER_ACCESS : 0,
			.srcQueueFamilyIndex = take ? others : vk->family,
			.dstQueueFamilyIndex = take ? vk->family : others,
			.buffer = use->memory->block->buffer,
			.size = VK_WHOLE_SIZE,
		};
	}
	return (int)vector_count(&queue->scratch, VkBufferMemoryBarrier);
}

/* Returns whether the batch needs its setup, or a negative errno. */
static int record_setup(struct d3c_vk_queue *queue)
{
	struct d3c_vk_batch *batch = queue->open;
	struct d3c_vk *vk = queue->vk;
	int err, buffers = list_transfers(queue, true);

	if (buffers < 0 || (!buffers && !batch->images.size))
		return buffers;

	err = begin(vk, batch->setup);
	if (err)
		return err;
	vk->CmdPipelineBarrier(batch->setup, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
			       VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 0, NULL,
			       buffers, queue->scratch.data,
			       vector_count(&batch->images,
					    VkImageMemoryBarrier),
			       batch->images.data);
	return d3c_vk_errno(vk->EndCommandBuffer(batch->setup)) ?: 1;
}

/* A semaphore alone does not make the device's writes visible to the CPU. */
static int record_end(struct d3c_vk_queue *queue)
{
	const VkMemoryBarrier to_host = {
		D3C_VK_TYPE(MEMORY_BARRIER),
		.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
		.dstAccessMask = VK_ACCESS_HOST_READ_BIT |
				 VK_ACCESS_HOST_WRITE_BIT,
	};
	struct d3c_vk_batch *batch = queue->open;
	int buffers = list_transfers(queue, false);
	struct d3c_vk *vk = queue->vk;
	bool seen = false;
	struct d3c_vk_use *use;

	if (buffers < 0)
		return buffers;

	/* Even a default heap's mapping is written, when it is next zeroed. */
	vector_for_each(use, &batch->uses)
		seen |= use->access & D3C_VK_WRITE &&
			(use->memory->block->cpu ||
			 use->memory->block->handle_type);
	if (seen)
		vk->CmdPipelineBarrier(batch->commands,
				       VK_PIPELINE_STAGE_TRANSFER_BIT,
				       VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
				       &to_host, 0, NULL, 0, NULL);
	if (buffers)
		vk->CmdPipelineBarrier(batch->commands,
				       VK_PIPELINE_STAGE_TRANSFER_BIT,
				       VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0,
				       0, NULL, buffers, queue->scratch.data, 0,
				       NULL);
	return d3c_vk_errno(vk->EndCommandBuffer(batch->commands));
}

static int make_signal(struct d3c_vk *vk, struct d3c_vk_batch *batch)
{
	const VkExportSemaphoreCreateInfo export = {
		D3C_VK_TYPE(EXPORT_SEMAPHORE_CREATE_INFO),
		.handleTypes = D3C_VK_SYNC_HANDLE,
	};
	const VkSemaphoreCreateInfo info = {
		D3C_VK_TYPE(SEMAPHORE_CREATE_INFO),
		.pNext = &export,
	};

	return d3c_vk_create(vk, CreateSemaphore, &info, &batch->signal);
}

/* Fills the arrays of waits in the queue's scratch: the sync_files, then zeroing. */
static int list_waits(struct d3c_vk_queue *queue, VkSubmitInfo *submit,
		      VkTimelineSemaphoreSubmitInfo *timeline)
{
	struct d3c_vk_batch *batch = queue->open;
	uint32_t files = vector_count(&batch->waits, VkSemaphore);
	uint32_t count = files + (batch->zeroed > queue->zeroed);
	VkPipelineStageFlags *stages;
	VkSemaphore *semaphores;
	uint64_t *values;

	if (!count)
		return 0;
	queue->scratch.size = 0;
	values = d3c_vector_push(&queue->scratch, count * (sizeof(*values) +
							   sizeof(VkSemaphore) +
							   sizeof(*stages)));
	if (!values)
		return -ENOMEM;
	semaphores = (VkSemaphore *)(values + count);
	stages = (VkPipelineStageFlags *)(semaphores + count);

	for (uint32_t i = 0; i < count; i++) {
		semaphores[i] = i < files ?
					((VkSemaphore *)batch->waits.data)[i] :
					queue->vk->zeroer->timeline;
		values[i] = batch->zeroed;
		stages[i] = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
	}
	submit->waitSemaphoreCount = count;
	submit->pWaitSemaphores = semaphores;
	submit->pWaitDstStageMask = stages;
	timeline->waitSemaphoreValueCount = count;
	timeline->pWaitSemaphoreValues = values;
	return 0;
}

static int send(struct d3c_vk_queue *queue, bool with_setup)
{
	struct d3c_vk_batch *batch = queue->open;
	const VkCommandBuffer buffers[] = { batch->setup, batch->commands };
	const uint64_t value = queue->point + 1;
	VkTimelineSemaphoreSubmitInfo timelines[2] = {
		{ D3C_VK_TYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO) },
		{ D3C_VK_TYPE(TIMELINE_SEMAPHORE_SUBMIT_INFO) },
	};
	VkSubmitInfo submits[2] = {
		{
			D3C_VK_TYPE(SUBMIT_INFO),
			.pNext = &timelines[0],
			.commandBufferCount = 1 + with_setup,
			.pCommandBuffers = buffers + !with_setup,
			.signalSemaphoreCount = 1,
			.pSignalSemaphores = &batch->signal,
		},
		{
			D3C_VK_TYPE(SUBMIT_INFO),
			.pNext = &timelines[1],
			.signalSemaphoreCount = 1,
		},
	};
	/* One batch's signals are not ordered, and the timeline's must be last. */
	uint32_t last = batch->signal ? 1 : 0;
	struct d3c_vk *vk = queue->vk;
	int err = list_waits(queue, &submits[0], &timelines[0]);

	submits[last].pSignalSemaphores = &queue->timeline;
	timelines[last].signalSemaphoreValueCount = 1;
	timelines[last].pSignalSemaphoreValues = &value;
	if (!err && batch->flushes.size)
		err = d3c_vk_call(vk, FlushMappedMemoryRanges,
				  vector_count(&batch->flushes,
					       VkMappedMemoryRange),
				  batch->flushes.data);
	if (err)
		return err;

	pthread_mutex_lock(&vk->submit_lock);
	err = d3c_vk_errno(vk->QueueSubmit(queue->handle, last + 1, submits,
					   VK_NULL_HANDLE));
	/* Such a submission counts as made, and holds its objects until a wait. */
	if (err == -ENODEV)
		vk->QueueWaitIdle(queue->handle);
	pthread_mutex_unlock(&vk->submit_lock);
	return err;
}

int d3c_vk_batch_export(struct d3c_vk *vk, struct d3c_vk_batch *batch, int *fd)
{
	const VkSemaphoreGetFdInfoKHR info = {
		D3C_VK_TYPE(SEMAPHORE_GET_FD_INFO_KHR),
		.semaphore = batch->signal,
		.handleType = D3C_VK_SYNC_HANDLE,
	};
	int err;

	/* Exporting takes the payload, so it can be done only once. */
	if (!batch->exported) {
		err = d3c_vk_call(vk, GetSemaphoreFdKHR, &info, fd);
		if (err)
			return err;
		batch->sync_file = *fd;
		batch->exported = true;
	}
	*fd = batch->sync_file;
	return 0;
}

/* Adds the batch's fence to its dma-bufs, which needs Linux 6.0. */
static int publish(struct d3c_vk *vk, struct d3c_vk_batch *batch)
{
	struct d3c_vk_use *use;
	int fd, err = 0;

	vector_for_each(use, &batch->uses) {
		const struct d3c_memory *file = &use->memory->block->file;

		if (file->fd < 0 || !use->access)
			continue;
		err = d3c_vk_batch_export(vk, batch, &fd);
		if (!err && fd >= 0)
			err = d3c_memory_add_fence(file, fd,
						   use->access & D3C_VK_WRITE);
		if (err)
			break;
	}
	return err == -ENOTTY ? 0 : err;
}

static int submit(struct d3c_vk_queue *queue)
{
	int setup = record_setup(queue), err;

	if (setup < 0)
		return setup;
	err = record_end(queue);
	if (!err && queue->vk->sync_files)
		err = make_signal(queue->vk, queue->open);
	return err ?: send(queue, setup);
}

int d3c_vk_batch_close(struct d3c_vk_queue *queue, int err)
{
	struct d3c_vk_batch *batch = queue->open;

	if (!batch)
		return err;
	if (!err)
		err = submit(queue);
	queue->open = NULL;
	if (err) {
		d3c_vk_batch_release(queue, batch);
		return err;
	}

	batch->point = ++queue->point;
	queue->submitted = batch->point;
	queue->zeroed = max_u64(queue->zeroed, batch->zeroed);
	d3c_link_append(&queue->pending, &batch->link);
	queue->pending_count++;
	queue->vk->submits += queue != queue->vk->zeroer;
	return batch->signal ? publish(queue->vk, batch) : 0;
}
