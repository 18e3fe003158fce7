// SPDX-License-Identifier: MIT
/* Rows as regions, regions as commands, and the barriers between them. */
#include "vulkan/record.h"

/* Fewer rows cost less as regions than an image does to make. */
#define MIN_IMAGE_ROWS 32
/* More save nothing, and validation layers compare each with every other. */
#define COMMAND_REGIONS 256

void d3c_vk_emit(struct d3c_vk_queue *queue)
{
	for (uint32_t i = 0; i < queue->group_count; i++) {
		const struct d3c_vk_group *group = &queue->groups[i];
		size_t count = vector_count(&group->regions, VkBufferCopy);
		const VkBufferCopy *regions = group->regions.data;

		for (size_t at = 0; at < count; at += COMMAND_REGIONS)
			queue->vk->CmdCopyBuffer(
				queue->open->commands, group->src, group->dst,
				min_u64(count - at, COMMAND_REGIONS),
				regions + at);
	}
	queue->group_count = 0;
}

static int order(struct d3c_vk_queue *queue, const struct d3c_span *read,
		 const struct d3c_span *write, uint32_t shared)
{
	static const VkMemoryBarrier barrier = {
		D3C_VK_TYPE(MEMORY_BARRIER),
		.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
		.dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT |
				 VK_ACCESS_TRANSFER_WRITE_BIT,
	};
	int needed = d3c_hazards_add(&queue->hazards, read, write, shared);

	if (needed <= 0)
		return needed;
	d3c_vk_emit(queue);
	queue->vk->CmdPipelineBarrier(queue->open->commands,
				      VK_PIPELINE_STAGE_TRANSFER_BIT,
				      VK_PIPELINE_STAGE_TRANSFER_BIT, 0, 1,
				      &barrier, 0, NULL, 0, NULL);
	return 0;
}

/* Adds the atoms that some rows touch. Those between are the CPU's to use. */
static int add_atoms(struct d3c_vector *ranges, uint64_t atom,
		     const struct d3c_vk_side *side, uint32_t bytes,
		     uint32_t count)
{
	for (uint64_t row = 0; row < count; row++) {
		uint64_t at = side->offset + row * side->pitch;
		uint64_t start = at - at % atom,
			 end = round_up(at + bytes, atom);
		VkMappedMemoryRange *range = NULL;

		if (ranges->size)
			range = vector_last(ranges, VkMappedMemoryRange);
		if (range && range->memory == side->block->memory &&
		    start >= range->offset &&
		    start <= range->offset + range->size) {
			range->size = max_u64(range->size, end - range->offset);
			continue;
		}

		range = d3c_vector_push(ranges, sizeof(*range));
		if (!range)
			return -ENOMEM;
		*range = (VkMappedMemoryRange){
			D3C_VK_TYPE(MAPPED_MEMORY_RANGE),
			.memory = side->block->memory,
			.offset = start,
			.size = end - start,
		};
	}
	return 0;
}

/*
 * Direct3D lets memory stay mapped, so this goes by copies and not by Map. What
 * is written is flushed too, or the CPU's older bytes could land on top of it.
 */
static int keep_fresh(struct d3c_vk_queue *queue,
		      const struct d3c_vk_side *side, uint32_t bytes,
		      uint32_t count, bool written)
{
	uint64_t atom = queue->vk->properties.limits.nonCoherentAtomSize;
	int err = add_atoms(&queue->open->flushes, atom, side, bytes, count);

	if (err || !written)
		return err;
	return add_atoms(&queue->open->invalidates, atom, side, bytes, count);
}

/* No barrier lies between these regions, so their order does not matter. */
static struct d3c_vector *find_group(struct d3c_vk_queue *queue, VkBuffer src,
				     VkBuffer dst, uint32_t room)
{
	struct d3c_vk_group *group = queue->groups;
	uint32_t i = 0;

	while (i < queue->group_count &&
	       (group[i].src != src || group[i].dst != dst))
		i++;
	if (i == D3C_VK_GROUPS) {
		d3c_vk_emit(queue);
		i = 0;
	}

	group += i;
	if (i == queue->group_count) {
		group->src = src;
		group->dst = dst;
		group->regions.size = 0;
	}
	if (d3c_vector_reserve(&group->regions, room * sizeof(VkBufferCopy)))
		return NULL;
	queue->group_count += i == queue->group_count;
	return &group->regions;
}

static int add_regions(struct d3c_vk_queue *queue,
		       const struct d3c_vk_rows *rows)
{
	struct d3c_vector *regions = find_group(queue, rows->src.block->buffer,
						rows->dst.block->buffer,
						rows->count);

	if (!regions)
		return -ENOMEM;

	for (uint64_t row = 0; row < rows->count; row++) {
		const VkBufferCopy region = {
			.srcOffset = rows->src.offset + row * rows->src.pitch,
			.dstOffset = rows->dst.offset + row * rows->dst.pitch,
			.size = rows->bytes,
		};
		VkBufferCopy *last =
			regions->size ? vector_last(regions, VkBufferCopy) :
					NULL;

		if (last && last->srcOffset + last->size == region.srcOffset &&
		    last->dstOffset + last->size == region.dstOffset) {
			last->size += region.size;
			continue;
		}
		last = d3c_vector_push(regions, sizeof(region));
		*last = region;
		queue->open->regions++;
	}
	return 0;
}

static inline struct d3c_span span_of(const struct d3c_vk_side *side,
				      uint32_t bytes, uint32_t count)
{
	uint64_t start = side->block->address + side->offset;

	return (struct d3c_span){
		.start = start,
		.end = start + (uint64_t)(count - 1) * side->pitch + bytes,
		.width = bytes,
		.pitch = count > 1 ? side->pitch : 0,
	};
}

static uint32_t if_shared(const struct d3c_vk_side *side, uint32_t access)
{
	return side->block->handle_type ? access : 0;
}

static void copy_image(struct d3c_vk_queue *queue,
		       const struct d3c_vk_rows *rows,
		       const struct d3c_vk_image_copy *copy)
{
	struct d3c_vk_batch *batch = queue->open;

	if (copy->written)
		queue->vk->CmdCopyBufferToImage(
			batch->commands, rows->src.block->buffer, copy->image,
			VK_IMAGE_LAYOUT_GENERAL, copy->region_count,
			copy->regions);
	else
		queue->vk->CmdCopyImageToBuffer(batch->commands, copy->image,
						VK_IMAGE_LAYOUT_GENERAL,
						rows->dst.block->buffer,
						copy->region_count,
						copy->regions);
	batch->regions += copy->region_count;
}

int d3c_vk_record_rows(struct d3c_vk_queue *queue, struct d3c_vk_rows *rows)
{
	struct d3c_span read = span_of(&rows->src, rows->bytes, rows->count);
	struct d3c_span write = span_of(&rows->dst, rows->bytes, rows->count);
	bool apart = read.start >= write.end || write.start >= read.end;
	struct d3c_vk_image_copy copy;
	bool imaged = false;

	if (!apart && d3c_spans_overlap(&read, &write)) {
		rows->count = 1;
		read = span_of(&rows->src, rows->bytes, 1);
		write = span_of(&rows->dst, rows->bytes, 1);
		/* Its result is undefined, and Vulkan forbids the attempt. */
		if (rows->src.block == rows->dst.block &&
		    d3c_spans_overlap(&read, &write))
			return 0;
	} else if (apart && rows->count >= MIN_IMAGE_ROWS) {
		imaged = d3c_vk_lay_image(queue, rows, &copy);
	}

	if (imaged) {
		read = span_of(&rows->src, rows->bytes, rows->count);
		write = span_of(&rows->dst, rows->bytes, rows->count);
		/* Validation counts the bytes between rows, except a written image's. */
		read.pitch = 0;
		write.pitch = copy.written ? write.pitch : 0;
	}

	if (order(queue, &read, &write,
		  if_shared(&rows->src, D3C_VK_READ) |
			  if_shared(&rows->dst, D3C_VK_WRITE)) ||
	    (rows->src.block->stale &&
	     keep_fresh(queue, &rows->src, rows->bytes, rows->count, false)) ||
	    (rows->dst.block->stale &&
	     keep_fresh(queue, &rows->dst, rows->bytes, rows->count, true)))
		return -ENOMEM;

	if (!imaged)
		return add_regions(queue, rows);
	copy_image(queue, rows, &copy);
	return 0;
}

int d3c_vk_record_value(struct d3c_vk_queue *queue,
			const struct d3c_vk_memory *memory, uint64_t offset,
			uint64_t value)
{
	const struct d3c_vk_side side = { memory->block,
					  memory->offset + offset, 0 };
	const struct d3c_span span = span_of(&side, sizeof(value), 1);
	int err = order(queue, NULL, &span, if_shared(&side, D3C_VK_WRITE));

	if (!err && side.block->stale)
		err = keep_fresh(queue, &side, sizeof(value), 1, true);
	if (!err)
		queue->vk->CmdUpdateBuffer(queue->open->commands,
					   side.block->buffer, side.offset,
					   sizeof(value), &value);
	return err;
}
