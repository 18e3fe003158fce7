// SPDX-License-Identifier: MIT
/* A device's answers about sizes, which need no resource. */
#include "core/device.h"
#include "layout/footprint.h"
#include "layout/linear.h"

int d3dcopy_device_get_copyable_footprints(
	struct d3dcopy_device *device, const struct d3dcopy_resource_desc *desc,
	uint32_t first, uint32_t count, uint64_t base_offset,
	struct d3dcopy_footprint *footprints, uint32_t *rows,
	uint64_t *row_bytes, uint64_t *total)
{
	return d3c_get_copyable_footprints(&device->log, desc, first, count,
					   base_offset, footprints, rows,
					   row_bytes, total);
}

static bool place(struct d3dcopy_allocation_info *info, uint64_t bytes,
		  uint64_t alignment)
{
	info->alignment = max_u64(info->alignment, alignment);
	return !__builtin_add_overflow(info->bytes, -info->bytes % alignment,
				       &info->bytes) &&
	       !__builtin_add_overflow(info->bytes, bytes, &info->bytes);
}

static bool place_one(const struct d3c_call *call,
		      const struct d3dcopy_resource_desc *given,
		      const struct d3dcopy_format_list *casts,
		      struct d3dcopy_placement *placement,
		      struct d3dcopy_allocation_info *info)
{
	struct d3dcopy_resource_desc desc;
	uint64_t bytes;

	if (d3c_desc_resolve_cast(call, given, casts, &desc))
		return false;
	bytes = d3c_allocation_size(&desc);
	if (!place(info, bytes, desc.alignment))
		return false;

	if (placement) {
		placement->offset = info->bytes - bytes;
		placement->alignment = desc.alignment;
		placement->bytes = bytes;
	}
	return true;
}

static int place_all(const struct d3c_call *call,
		     const struct d3dcopy_resource_desc *descs,
		     const struct d3dcopy_format_list *casts, uint32_t count,
		     struct d3dcopy_placement *placements,
		     struct d3dcopy_allocation_info *info)
{
	bool valid = true;
	uint32_t i;

	*info = (struct d3dcopy_allocation_info){ .alignment = 1 };
	for (i = 0; valid && i < count; i++)
		valid = place_one(call, descs ? &descs[i] : NULL,
				  casts ? &casts[i] : D3C_NO_CASTS,
				  placements ? &placements[i] : NULL, info);
	if (valid && place(info, 0, info->alignment))
		return 0;

	info->bytes = UINT64_MAX;
	info->alignment = descs && descs[i - 1].sample_count > 1 &&
					  !d3c_desc_is_buffer(&descs[i - 1]) ?
				  D3C_MSAA_ALIGNMENT :
				  D3C_DEFAULT_ALIGNMENT;
	return d3c_invalid(call,
			   D3DCOPY_MSG_GETRESOURCEALLOCATIONINFO_INVALIDRDESCS,
			   WHY("that description %u cannot be placed",
			       "valid descriptions whose total fits in 64 bits",
			       "mend it as the message before this one says"),
			   i - 1);
}

int d3dcopy_device_get_placements2(struct d3dcopy_device *device,
				   const struct d3dcopy_resource_desc *descs,
				   const struct d3dcopy_format_list *castable,
				   uint32_t count,
				   struct d3dcopy_placement *placements,
				   struct d3dcopy_allocation_info *info)
{
	struct d3c_call call =
		d3c_call(&device->log, "GetResourceAllocationInfo");
	int err = place_all(&call, descs, castable, count, NULL, info);

	/* A second pass, so that a failure writes no place. */
	if (!err && placements)
		err = place_all(&call, descs, castable, count, placements,
				info);
	return err;
}

int d3dcopy_device_get_placements(struct d3dcopy_device *device,
				  const struct d3dcopy_resource_desc *descs,
				  uint32_t count,
				  struct d3dcopy_placement *placements,
				  struct d3dcopy_allocation_info *info)
{
	return d3dcopy_device_get_placements2(device, descs, NULL, count,
					      placements, info);
}

int d3dcopy_device_get_allocation_info(struct d3dcopy_device *device,
				       const struct d3dcopy_resource_desc *descs,
				       uint32_t count,
				       struct d3dcopy_allocation_info *info)
{
	return d3dcopy_device_get_placements(device, descs, count, NULL, info);
}
