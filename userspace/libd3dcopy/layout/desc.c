// SPDX-License-Identifier: MIT
/* The rules of a resource description that hold on every heap. */
#include "base/check.h"
#include "layout/alignment.h"
#include "layout/casts.h"
#include "layout/desc.h"

#define MAX_SAMPLES 32U
#define KNOWN_FLAGS                                             \
	(D3C_TARGET_FLAGS | D3DCOPY_RESOURCE_UNORDERED_ACCESS | \
	 D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE |                \
	 D3DCOPY_RESOURCE_CROSS_ADAPTER |                       \
	 D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS)

struct d3dcopy_resource_desc d3dcopy_buffer_desc(uint64_t size)
{
	return (struct d3dcopy_resource_desc){
		.dimension = D3DCOPY_DIMENSION_BUFFER,
		.width = size,
		.height = 1,
		.depth_or_array_size = 1,
		.mip_levels = 1,
		.sample_count = 1,
		.layout = D3DCOPY_LAYOUT_ROW_MAJOR,
	};
}

struct d3dcopy_resource_desc d3dcopy_texture2d_desc(DXGI_FORMAT format,
						    uint32_t width,
						    uint32_t height,
						    uint16_t mip_levels)
{
	return (struct d3dcopy_resource_desc){
		.dimension = D3DCOPY_DIMENSION_TEXTURE2D,
		.width = width,
		.height = height,
		.depth_or_array_size = 1,
		.mip_levels = mip_levels,
		.format = format,
		.sample_count = 1,
	};
}

static int bad_buffer(const struct d3c_call *call, enum d3dcopy_message_id id,
		      const char *member, uint64_t found, const char *needed)
{
	return d3c_invalid(
		call, id,
		WHY("a buffer with %s %" PRIu64, "%s",
		    "start from d3dcopy_buffer_desc() or CD3DX12_RESOURCE_DESC::Buffer()"),
		member, found, needed);
}

static int resolve_buffer(const struct d3c_call *call,
			  struct d3dcopy_resource_desc *desc)
{
	if (!desc->width || desc->width > UINT64_MAX - D3C_DEFAULT_ALIGNMENT)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDDIMENSIONS,
				  "width", desc->width,
				  "at least 1, and a size that can be aligned");
	if (desc->height != 1)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDDIMENSIONS,
				  "height", desc->height, "1");
	if (desc->depth_or_array_size != 1)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDDIMENSIONS,
				  "depth", desc->depth_or_array_size, "1");
	if (desc->mip_levels != 1)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDMIPLEVELS,
				  "mip count", desc->mip_levels, "1");
	if (desc->format != DXGI_FORMAT_UNKNOWN)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDFORMAT,
				  "format", desc->format, "UNKNOWN");
	if (desc->sample_count != 1 || desc->sample_quality)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDSAMPLEDESC,
				  "sample count", desc->sample_count,
				  "1, of quality 0");
	if (desc->layout != D3DCOPY_LAYOUT_ROW_MAJOR)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDLAYOUT,
				  "layout", desc->layout, "ROW_MAJOR");
	if (desc->alignment && desc->alignment != D3C_DEFAULT_ALIGNMENT)
		return bad_buffer(call,
				  D3DCOPY_MSG_CREATERESOURCE_INVALIDALIGNMENT,
				  "alignment", desc->alignment, "0 or 65536");
	if (desc->flags & (D3DCOPY_RESOURCE_DEPTH_STENCIL |
			   D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS))
		return bad_buffer(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDMISCFLAGS,
			"flags", desc->flags,
			"neither DEPTH_STENCIL nor SIMULTANEOUS_ACCESS");

	desc->alignment = D3C_DEFAULT_ALIGNMENT;
	return 0;
}

static int check_extents(const struct d3c_call *call,
			 const struct d3dcopy_resource_desc *desc,
			 const struct d3dcopy_format_info *format)
{
	bool volume = desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D;
	uint32_t width = volume ? D3DCOPY_MAX_EXTENT_3D : D3DCOPY_MAX_EXTENT;
	uint32_t depth = volume ? width : D3DCOPY_MAX_ARRAY_SIZE;
	uint32_t height =
		desc->dimension == D3DCOPY_DIMENSION_TEXTURE1D ? 1 : width;

	if (!desc->width || desc->width > width || !desc->height ||
	    desc->height > height || !desc->depth_or_array_size ||
	    desc->depth_or_array_size > depth)
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDDIMENSIONS,
			WHY("a %uD texture of %" PRIu64 "x%ux%u",
			    "from 1x1x1 to %ux%ux%u",
			    "change its width, height, or depth or array size"),
			desc->dimension - 1, desc->width, desc->height,
			desc->depth_or_array_size, width, height, depth);

	if (!(format->flags & D3DCOPY_FORMAT_COMPRESSED) &&
	    (desc->width % format->align_width ||
	     desc->height % format->align_height))
		return d3c_invalid(
			call, D3DCOPY_MSG_CREATERESOURCE_INVALIDDIMENSIONS,
			WHY("%s at %" PRIu64 "x%u", "a multiple of %ux%u",
			    "round the size up"),
			format->name, desc->width, desc->height,
			format->align_width, format->align_height);
	return 0;
}

static int resolve_mips(const struct d3c_call *call,
			struct d3dcopy_resource_desc *desc,
			const struct d3dcopy_format_info *format)
{
	uint32_t most = format->flags & D3DCOPY_FORMAT_MIPS ?
				D3DCOPY_MAX_MIP_LEVELS :
				1;
	uint64_t extent = desc->width | desc->height | d3c_desc_depth(desc);

	if (!desc->mip_levels)
		desc->mip_levels = 64 - __builtin_clzll(extent);

	/* Windows takes more levels than the chain has, so only this binds. */
	if (desc->mip_levels > most)
		return d3c_invalid(call,
				   D3DCOPY_MSG_CREATERESOURCE_INVALIDMIPLEVELS,
				   WHY("%u mip levels", "at most %u for %s",
				       "ask for fewer"),
				   desc->mip_levels, most, format->name);
	return 0;
}

static int check_samples(const struct d3c_call *call,
			 const struct d3dcopy_resource_desc *desc)
{
	uint32_t count = desc->sample_count;
	const char *needed = NULL;

	if (count == 1 && !desc->sample_quality)
		return 0;

	if (!count || count > MAX_SAMPLES || count & (count - 1))
		needed = "1, 2, 4, 8, 16 or 32 samples";
	else if (desc->dimension != D3DCOPY_DIMENSION_TEXTURE2D ||
		 desc->mip_levels != 1)
		needed = "a 2D texture with one mip level";
	else if (!(desc->flags & D3C_TARGET_FLAGS))
		needed = "the RENDER_TARGET or DEPTH_STENCIL flag";
	else if (desc->flags & (D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS |
				D3DCOPY_RESOURCE_UNORDERED_ACCESS))
		needed = "neither SIMULTANEOUS_ACCESS nor UNORDERED_ACCESS";
	else if (desc->layout == D3DCOPY_LAYOUT_64KB_STANDARD_SWIZZLE ||
		 d3c_formats[desc->format].flags & D3DCOPY_FORMAT_VIDEO)
		needed = "neither standard swizzle nor a video format";

	if (!needed)
		return 0;
	return d3c_invalid(call, D3DCOPY_MSG_CREATERESOURCE_INVALIDSAMPLEDESC,
			   WHY("%u samples of quality %u", "%s",
			       "meet that, or use one sample of quality 0"),
			   count, desc->sample_quality, needed);
}

static int check_texture_flags(const struct d3c_call *call,
			       const struct d3dcopy_resource_desc *desc,
			       const struct d3dcopy_format_info *format,
			       uint32_t able)
{
	bool target = desc->flags & D3DCOPY_RESOURCE_RENDER_TARGET;
	bool depth = desc->flags & D3DCOPY_RESOURCE_DEPTH_STENCIL;
	const char *needed = NULL;

	if (target || depth)
		able |= d3c_format_family_flags(format);

	if (depth && desc->flags & (D3DCOPY_RESOURCE_RENDER_TARGET |
				    D3DCOPY_RESOURCE_UNORDERED_ACCESS |
				    D3DCOPY_RESOURCE_SIMULTANEOUS_ACCESS))
		needed =
			"DEPTH_STENCIL without RENDER_TARGET, UNORDERED_ACCESS or SIMULTANEOUS_ACCESS";
	else if (depth &&
		 (desc->layout == D3DCOPY_LAYOUT_ROW_MAJOR ||
		  desc->layout == D3DCOPY_LAYOUT_64KB_STANDARD_SWIZZLE ||
		  desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D))
		needed =
			"DEPTH_STENCIL only on a 1D or 2D texture whose layout is not defined";
	else if (!depth && desc->flags & D3DCOPY_RESOURCE_DENY_SHADER_RESOURCE)
		needed = "DENY_SHADER_RESOURCE only with DEPTH_STENCIL";
	else if (depth && !(able & D3DCOPY_FORMAT_DEPTH_STENCIL))
		needed = "DEPTH_STENCIL only in a family with a depth format";
	else if (target && !(able & D3DCOPY_FORMAT_RENDER_TARGET))
		needed = "RENDER_TARGET only in a family that can be one";

	if (!needed)
		return 0;
	return d3c_invalid(call, D3DCOPY_MSG_CREATERESOURCE_INVALIDMISCFLAGS,
			   WHY("flags %#x on a %s texture", "%s",
			       "change the flags"),
			   desc->flags, format->name, needed);
}

static int check_row_major(const struct d3c_call *call,
			   const struct d3dcopy_resource_desc *desc,
			   const struct d3dcopy_format_info *format)
{
	if (desc->layout != D3DCOPY_LAYOUT_ROW_MAJOR)
		return 0;
	if (desc->dimension == D3DCOPY_DIMENSION_TEXTURE2D &&
	    desc->mip_levels == 1 && desc->depth_or_array_size == 1 &&
	    desc->sample_count == 1 && format->plane_count == 1 &&
	    !(format->flags & D3DCOPY_FORMAT_VIDEO) &&
	    (!desc->alignment || desc->alignment == D3C_DEFAULT_ALIGNMENT))
		return 0;

	return d3c_invalid(
		call, D3DCOPY_MSG_CREATERESOURCE_INVALIDLAYOUT,
		WHY("a %s texture that cannot be ROW_MAJOR",
		    "2D with one mip, slice, sample and plane, default alignment and no video format",
		    "use layout UNKNOWN, or a buffer with footprints"),
		format->name);
}

static int resolve_texture(const struct d3c_call *call,
			   struct d3dcopy_resource_desc *desc,
			   const struct d3dcopy_format_info *format,
			   uint32_t able)
{
	uint32_t shift = desc->dimension - D3DCOPY_DIMENSION_TEXTURE1D;
	int err;

	if (!(format->flags & D3DCOPY_FORMAT_TEXTURE1D << shift))
		return d3c_invalid(call,
				   D3DCOPY_MSG_CREATERESOURCE_INVALIDFORMAT,
				   WHY("a %uD texture of format %s",
				       "a format that suits the dimension",
				       "change one of them"),
				   shift + 1, format->name);

	err = check_extents(call, desc, format);
	if (!err)
		err = resolve_mips(call, desc, format);
	if (!err)
		err = check_samples(call, desc);
	if (!err)
		err = check_texture_flags(call, desc, format, able);
	if (!err)
		err = check_row_major(call, desc, format);
	return err ?: d3c_desc_resolve_alignment(call, desc);
}

static int unknown(const struct d3c_call *call, enum d3dcopy_message_id id,
		   const char *member, uint32_t value)
{
	return d3c_invalid(call, id,
			   WHY("%s %u", "a %s that exists",
			       "set every member of the description"),
			   member, value, member);
}

int d3c_desc_resolve_cast(const struct d3c_call *call,
			  const struct d3dcopy_resource_desc *desc,
			  const struct d3dcopy_format_list *casts,
			  struct d3dcopy_resource_desc *resolved)
{
	uint32_t able = casts ? 0 : D3DCOPY_FORMAT_RENDER_TARGET;
	const struct d3dcopy_format_info *format;

	if (!desc)
		return d3c_invalid(call, D3DCOPY_MSG_CREATERESOURCE_INVALIDDESC,
				   WHY("NULL", "a resource description",
				       "pass one"));
	if (desc->dimension < D3DCOPY_DIMENSION_BUFFER ||
	    desc->dimension > D3DCOPY_DIMENSION_TEXTURE3D)
		return unknown(
			call,
			D3DCOPY_MSG_CREATERESOURCE_UNRECOGNIZEDDIMENSIONALITY,
			"dimension", desc->dimension);
	if ((uint32_t)desc->layout > D3DCOPY_LAYOUT_64KB_STANDARD_SWIZZLE)
		return unknown(call,
			       D3DCOPY_MSG_CREATERESOURCE_UNRECOGNIZEDLAYOUT,
			       "layout", desc->layout);
	format = d3dcopy_format_get_info(desc->format);
	if (!format)
		return unknown(call,
			       D3DCOPY_MSG_CREATERESOURCE_UNRECOGNIZEDFORMAT,
			       "format", desc->format);
	if (d3c_check_flags(call, D3DCOPY_MSG_CREATERESOURCE_INVALIDMISCFLAGS,
			    desc->flags, KNOWN_FLAGS) ||
	    (casts && d3c_check_casts(call, format, casts, &able)))
		return -EINVAL;

	*resolved = *desc;
	if (d3c_desc_is_buffer(desc))
		return resolve_buffer(call, resolved);
	return resolve_texture(call, resolved, format, able);
}

int d3c_desc_resolve(const struct d3c_call *call,
		     const struct d3dcopy_resource_desc *desc,
		     struct d3dcopy_resource_desc *resolved)
{
	return d3c_desc_resolve_cast(call, desc, D3C_NO_CASTS, resolved);
}

int d3c_check_subresources(const struct d3c_call *call,
			   enum d3dcopy_message_id id, uint32_t first,
			   uint32_t count, uint32_t total)
{
	if (range_fits(first, count, total))
		return 0;
	return d3c_invalid(
		call, id,
		WHY("subresource %" PRIu64, "an index below %u",
		    "count it as mip + mips * (slice + slices * plane)"),
		first + max_u64(count, 1) - 1, total);
}

uint32_t d3dcopy_subresource_count(const struct d3dcopy_resource_desc *desc)
{
	struct d3c_call call = d3c_call(NULL, "resource description");
	struct d3dcopy_resource_desc resolved;

	if (d3c_desc_resolve(&call, desc, &resolved))
		return 0;
	return d3c_desc_subresources(&resolved);
}
