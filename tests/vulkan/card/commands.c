// SPDX-License-Identifier: MIT
/* Notes, row by row, the bytes that each command buffer reads and writes. */
#include "state.h"

#define TRANSFER \
	(VK_PIPELINE_STAGE_TRANSFER_BIT | VK_PIPELINE_STAGE_ALL_COMMANDS_BIT)
#define READ_WRITE (VK_ACCESS_TRANSFER_READ_BIT | VK_ACCESS_TRANSFER_WRITE_BIT)

static void note(VkCommandBuffer commands, int kind, uint64_t handle,
		 uint64_t offset, uint64_t bytes)
{
	struct access access = { .kind = kind };

	pthread_mutex_lock(&lock);
	if (handle) {
		access.memory = record_of(handle)->memory;
		access.start = record_of(handle)->offset + offset;
		access.end = access.start + bytes;
	}
	add_access(record_of(commands), &access);
	pthread_mutex_unlock(&lock);
}

VkResult card_BeginCommandBuffer(VkCommandBuffer commands,
				 const VkCommandBufferBeginInfo *info)
{
	pthread_mutex_lock(&lock);
	record_of(commands)->count = 0;
	pthread_mutex_unlock(&lock);
	return doomed() ? VK_ERROR_OUT_OF_DEVICE_MEMORY :
			  below.BeginCommandBuffer(commands, info);
}

void card_CmdCopyBuffer(VkCommandBuffer commands, VkBuffer src, VkBuffer dst,
			uint32_t count, const VkBufferCopy *regions)
{
	for (const VkBufferCopy *r = regions; r < regions + count; r++) {
		note(commands, READ, (uint64_t)src, r->srcOffset, r->size);
		note(commands, WRITE, (uint64_t)dst, r->dstOffset, r->size);
	}
	card.commands++;
	card.regions += count;
	below.CmdCopyBuffer(commands, src, dst, count, regions);
}

static void note_image_copy(VkCommandBuffer commands, VkBuffer buffer,
			    VkImage image, bool to_image, uint32_t count,
			    const VkBufferImageCopy *regions)
{
	uint64_t pitch, texel;

	pthread_mutex_lock(&lock);
	pitch = record_of(image)->pitch;
	texel = record_of(image)->texel;
	pthread_mutex_unlock(&lock);

	for (const VkBufferImageCopy *r = regions; r < regions + count; r++) {
		uint64_t bytes = r->imageExtent.width * texel;

		for (uint64_t y = 0; y < r->imageExtent.height; y++) {
			note(commands, to_image ? READ : WRITE,
			     (uint64_t)buffer,
			     r->bufferOffset + y * r->bufferRowLength * texel,
			     bytes);
			note(commands, to_image ? WRITE : READ, (uint64_t)image,
			     (r->imageOffset.y + y) * pitch +
				     r->imageOffset.x * texel,
			     bytes);
		}
	}
	card.commands++;
	card.regions += count;
}

void card_CmdCopyBufferToImage(VkCommandBuffer commands, VkBuffer buffer,
			       VkImage image, VkImageLayout layout,
			       uint32_t count, const VkBufferImageCopy *regions)
{
	note_image_copy(commands, buffer, image, true, count, regions);
	below.CmdCopyBufferToImage(commands, buffer, image, layout, count,
				   regions);
}

void card_CmdCopyImageToBuffer(VkCommandBuffer commands, VkImage image,
			       VkImageLayout layout, VkBuffer buffer,
			       uint32_t count, const VkBufferImageCopy *regions)
{
	note_image_copy(commands, buffer, image, false, count, regions);
	below.CmdCopyImageToBuffer(commands, image, layout, buffer, count,
				   regions);
}

void card_CmdFillBuffer(VkCommandBuffer commands, VkBuffer buffer,
			VkDeviceSize offset, VkDeviceSize size, uint32_t data)
{
	if (dropped("fill"))
		return;
	note(commands, FILL, (uint64_t)buffer, offset, size);
	below.CmdFillBuffer(commands, buffer, offset, size, data);
}

void card_CmdUpdateBuffer(VkCommandBuffer commands, VkBuffer buffer,
			  VkDeviceSize offset, VkDeviceSize size,
			  const void *data)
{
	note(commands, WRITE, (uint64_t)buffer, offset, size);
	below.CmdUpdateBuffer(commands, buffer, offset, size, data);
}

static bool is_first(VkCommandBuffer commands)
{
	bool first;

	pthread_mutex_lock(&lock);
	first = !record_of(commands)->count;
	pthread_mutex_unlock(&lock);
	return first;
}

void card_CmdPipelineBarrier(
	VkCommandBuffer commands, VkPipelineStageFlags before,
	VkPipelineStageFlags after, VkDependencyFlags flags, uint32_t count,
	const VkMemoryBarrier *barriers, uint32_t buffer_count,
	const VkBufferMemoryBarrier *buffers, uint32_t image_count,
	const VkImageMemoryBarrier *images)
{
	bool complete = count && before & TRANSFER &&
			barriers->srcAccessMask & VK_ACCESS_TRANSFER_WRITE_BIT;

	if (complete && after & TRANSFER &&
	    (barriers->dstAccessMask & READ_WRITE) == READ_WRITE) {
		/* One that opens a command buffer is for earlier submissions. */
		if (dropped(is_first(commands) ? "first-barrier" : "barrier"))
			return;
		note(commands, BARRIER, 0, 0, 0);
		card.barriers++;
	}
	if (complete && after & VK_PIPELINE_STAGE_HOST_BIT &&
	    barriers->dstAccessMask & VK_ACCESS_HOST_READ_BIT) {
		if (dropped("host-barrier"))
			return;
		note(commands, HOST_BARRIER, 0, 0, 0);
	}
	below.CmdPipelineBarrier(commands, before, after, flags, count,
				 barriers, buffer_count, buffers, image_count,
				 images);
}
