// SPDX-License-Identifier: MIT
/*
 * A strided copy as one region. Vulkan gives a buffer any pitch when the other
 * side is an image, so a linear image is laid over one side's memory. The driver
 * picks that image's pitch, and it is of use only if that is the side's own.
 */
#include "vulkan/image.h"

/* Drivers do not pad a height that is a multiple of this. */
#define ROUND_HEIGHT 16

/**
 * struct overlay - An image over one side of some rows
 * @kind: Its format and limits.
 * @texel: Bytes in a texel.
 * @side: That side.
 * @other: The side that stays a buffer.
 * @base: Where the image starts in its block.
 * @extent: Its size.
 * @copy: Receives the regions.
 */
struct overlay {
	const struct d3c_vk_image_kind *kind;
	uint32_t texel;
	const struct d3c_vk_side *side;
	const struct d3c_vk_side *other;
	uint64_t base;
	VkExtent3D extent;
	struct d3c_vk_image_copy *copy;
};

static VkImage create_image(struct d3c_vk *vk, VkFormat format,
			    VkExtent3D extent, VkMemoryRequirements *needs)
{
	const VkImageCreateInfo info = {
		D3C_VK_TYPE(IMAGE_CREATE_INFO),
		.imageType = VK_IMAGE_TYPE_2D,
		.format = format,
		.extent = extent,
		.mipLevels = 1,
		.arrayLayers = 1,
		.samples = VK_SAMPLE_COUNT_1_BIT,
		.tiling = VK_IMAGE_TILING_LINEAR,
		.usage = D3C_VK_IMAGE_USAGE,
		/* From this layout, and no other, the bytes are kept. */
		.initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED,
	};
	VkImage image;

	if (!d3c_vk_create(vk, CreateImage, &info, &image))
		vk->GetImageMemoryRequirements(vk->device, image, needs);
	return image;
}

void d3c_vk_probe_images(struct d3c_vk *vk)
{
	static const VkFormat formats[] = { VK_FORMAT_R8_UINT,
					    VK_FORMAT_R32_UINT };

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		VkImageFormatProperties limits;
		VkMemoryRequirements needs;
		VkImage image;

		if (vk->instance->GetPhysicalDeviceImageFormatProperties(
			    vk->physical, formats[i], VK_IMAGE_TYPE_2D,
			    VK_IMAGE_TILING_LINEAR, D3C_VK_IMAGE_USAGE, 0,
			    &limits))
			continue;
		image = create_image(vk, formats[i], (VkExtent3D){ 64, 64, 1 },
				     &needs);
		if (!image)
			continue;
		vk->DestroyImage(vk->device, image, NULL);
		vk->images[i] = (struct d3c_vk_image_kind){
			formats[i], limits.maxExtent, limits.maxResourceSize,
			needs.alignment
		};
	}
}

/* A granularity of 0 allows only the whole image. */
static bool is_granular(uint32_t offset, uint32_t extent, uint32_t whole,
			uint32_t granularity)
{
	if (!granularity)
		return extent == whole;
	return !(offset % granularity) &&
	       (!(extent % granularity) || offset + extent == whole);
}

static bool add_region(const struct d3c_vk *vk, struct overlay *overlay,
		       uint32_t skip, VkOffset3D at, VkExtent3D extent)
{
	const VkExtent3D *granularity =
		&vk->family_properties.minImageTransferGranularity;
	uint64_t offset = overlay->other->offset + skip;
	const VkBufferImageCopy region = {
		.bufferOffset = offset,
		.bufferRowLength = overlay->other->pitch / overlay->texel,
		.imageSubresource = { VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1 },
		.imageOffset = at,
		.imageExtent = extent,
	};

	overlay->copy->regions[overlay->copy->region_count++] = region;
	if (offset % 4 && !(vk->family_properties.queueFlags &
			    (VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT)))
		return false;
	return is_granular(at.x, extent.width, overlay->extent.width,
			   granularity->width) &&
	       is_granular(at.y, extent.height, overlay->extent.height,
			   granularity->height);
}

/*
 * An image as wide as the pitch most often gets that pitch. One that is @snug
 * ends with the rows, and so suits a coarse granularity.
 */
static bool plan(const struct d3c_vk *vk, struct overlay *overlay,
		 uint32_t bytes, uint32_t count, bool snug)
{
	uint32_t pitch = overlay->side->pitch, texel = overlay->texel;
	uint64_t lead = overlay->side->offset % overlay->kind->alignment;
	uint32_t x = lead % pitch, left = min_u64(bytes, pitch - x);
	uint64_t y = lead / pitch, height = y + count + (left < bytes);

	overlay->base = overlay->side->offset - lead;
	overlay->extent = (VkExtent3D){ (snug ? x + left : pitch) / texel,
					(uint32_t)height, 1 };
	overlay->copy->region_count = 0;
	if (overlay->extent.width > overlay->kind->max_extent.width ||
	    height > overlay->kind->max_extent.height ||
	    height * pitch > overlay->kind->max_bytes)
		return false;

	if (!add_region(vk, overlay, 0,
			(VkOffset3D){ (int32_t)(x / texel), (int32_t)y, 0 },
			(VkExtent3D){ left / texel, count, 1 }))
		return false;
	return left == bytes ||
	       add_region(vk, overlay, left,
			  (VkOffset3D){ 0, (int32_t)y + 1, 0 },
			  (VkExtent3D){ (bytes - left) / texel, count, 1 });
}

/* Gives a bound image or none. With @excess rows fewer, there may be one. */
static VkImage lay(struct d3c_vk *vk, const struct overlay *overlay,
		   uint64_t *excess)
{
	const VkImageSubresource first = { VK_IMAGE_ASPECT_COLOR_BIT, 0, 0 };
	const struct d3c_vk_block *block = overlay->side->block;
	VkSubresourceLayout layout;
	VkMemoryRequirements needs;
	VkImage image = create_image(vk, overlay->kind->format, overlay->extent,
				     &needs);

	if (!image)
		return image;
	vk->GetImageSubresourceLayout(vk->device, image, &first, &layout);

	if (!layout.offset && layout.rowPitch == overlay->side->pitch &&
	    needs.memoryTypeBits & 1U << block->type &&
	    !(overlay->base % needs.alignment)) {
		/* Padding below it would be someone's bytes, and may be written. */
		if (layout.size > overlay->extent.height * layout.rowPitch)
			*excess = overlay->extent.height % ROUND_HEIGHT;
		else if (!range_fits(overlay->base, needs.size, block->size))
			*excess = div_round_up(overlay->base + needs.size -
						       block->size,
					       layout.rowPitch);
		else if (!d3c_vk_call(vk, BindImageMemory, image, block->memory,
				      overlay->base))
			return image;
	}
	vk->DestroyImage(vk->device, image, NULL);
	return VK_NULL_HANDLE;
}

/* Tries each shape, and lowers @count if that helps. */
static VkImage find_image(struct d3c_vk *vk, struct overlay *overlay,
			  uint32_t bytes, uint32_t *count)
{
	/* An image over external memory must start with its bytes undefined. */
	if (overlay->side->block->handle_type ||
	    overlay->other->pitch > INT32_MAX)
		return VK_NULL_HANDLE;

	/* Beside a snug image is padding, which a driver is free to write. */
	for (int snug = 0; snug <= !overlay->copy->written; snug++) {
		uint32_t rows = *count;

		while (plan(vk, overlay, bytes, rows, snug)) {
			uint64_t excess = 0;
			VkImage image = lay(vk, overlay, &excess);

			if (image) {
				*count = rows;
				return image;
			}
			if (!excess || rows < *count / 2 + excess)
				break;
			rows -= excess;
		}
	}
	return VK_NULL_HANDLE;
}

bool d3c_vk_lay_image(struct d3c_vk_queue *queue, struct d3c_vk_rows *rows,
		      struct d3c_vk_image_copy *copy)
{
	bool words = !((rows->bytes | rows->src.offset | rows->src.pitch |
			rows->dst.offset | rows->dst.pitch) %
		       4);
	struct d3c_vk_batch *batch = queue->open;
	struct d3c_vk *vk = queue->vk;
	struct overlay overlay = {
		.kind = &vk->images[words],
		.texel = words ? 4 : 1,
		.side = &rows->dst,
		.other = &rows->src,
		.copy = copy,
	};
	VkImageMemoryBarrier *barrier;

	if (!overlay.kind->alignment ||
	    d3c_vector_reserve(&batch->images, sizeof(*barrier)))
		return false;

	copy->written = true;
	copy->image = find_image(vk, &overlay, rows->bytes, &rows->count);
	if (!copy->image) {
		overlay.side = &rows->src;
		overlay.other = &rows->dst;
		copy->written = false;
		copy->image =
			find_image(vk, &overlay, rows->bytes, &rows->count);
	}
	if (!copy->image)
		return false;

	barrier = d3c_vector_push(&batch->images, sizeof(*barrier));
	*barrier = (VkImageMemoryBarrier){
		D3C_VK_TYPE(IMAGE_MEMORY_BARRIER),
		.srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
		.dstAccessMask = VK_ACCESS_TRANSFER_READ_BIT |
				 VK_ACCESS_TRANSFER_WRITE_BIT,
		.oldLayout = VK_IMAGE_LAYOUT_PREINITIALIZED,
		.newLayout = VK_IMAGE_LAYOUT_GENERAL,
		.srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
		.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
		.image = copy->image,
		.subresourceRange = { VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1 },
	};
	return true;
}
