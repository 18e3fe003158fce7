// SPDX-License-Identifier: MIT
/* Which formats a resource may be cast to. */
#include "layout/casts.h"

static bool is_view_of_planes(const struct d3dcopy_format_info *format,
			      const struct d3dcopy_format_info *cast)
{
	uint32_t plane;

	for (plane = 0; plane < format->plane_count; plane++)
		if (d3c_format_plane(format, plane)->family == cast->family)
			return format->flags & D3DCOPY_FORMAT_VIDEO;
	return false;
}

static int check_cast(const struct d3c_call *call,
		      const struct d3dcopy_format_info *format,
		      const struct d3dcopy_format_info *cast)
{
	enum d3dcopy_message_id id =
		D3DCOPY_MSG_CAST_TARGET_TEXEL_SIZE_MISMATCH;
	const char *needed;

	if (cast->family == format->family || is_view_of_planes(format, cast))
		return 0;

	if (cast->plane_count > 1 || format->plane_count > 1) {
		id = D3DCOPY_MSG_CAST_TO_PLANAR_NOT_SUPORTED;
		needed = "no planar format, outside its own family";
	} else if (!format->format || !cast->format) {
		needed = "UNKNOWN for a buffer, and only for one";
	} else if (cast->block_bytes != format->block_bytes) {
		needed = "texels or blocks of the same size";
	} else if (cast->flags & ~format->flags & D3DCOPY_FORMAT_COMPRESSED) {
		needed = "a compressed format only for a compressed texture";
	} else {
		return 0;
	}
	return d3c_invalid(call, id,
			   WHY("a cast from %s to %s", "%s",
			       "take it off the list of castable formats"),
			   format->name, cast->name, needed);
}

int d3c_check_casts(const struct d3c_call *call,
		    const struct d3dcopy_format_info *format,
		    const struct d3dcopy_format_list *casts, uint32_t *able)
{
	uint32_t i;

	if (casts->count && !casts->formats)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("NULL", "%u castable formats",
				       "pass the array"),
				   casts->count);

	for (i = 0; i < casts->count; i++) {
		const struct d3dcopy_format_info *cast =
			d3dcopy_format_get_info(casts->formats[i]);

		if (!cast)
			return d3c_invalid(
				call,
				D3DCOPY_MSG_CREATERESOURCE_UNRECOGNIZEDFORMAT,
				WHY("the castable format %u", "one that exists",
				    "take it off the list"),
				casts->formats[i]);
		if (check_cast(call, format, cast))
			return -EINVAL;
		*able |= cast->flags & D3DCOPY_FORMAT_RENDER_TARGET;
	}
	return 0;
}
