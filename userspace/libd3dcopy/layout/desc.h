/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_DESC_H
#define D3C_LAYOUT_DESC_H

#include "base/report.h"
#include "layout/format.h"

#define D3C_SMALL_ALIGNMENT (4 * KIB)
#define D3C_DEFAULT_ALIGNMENT (64 * KIB)
#define D3C_MSAA_ALIGNMENT (4 * MIB)
#define D3C_MAX_PLANES 3
#define D3C_NO_CASTS (&(const struct d3dcopy_format_list){ 0 })

#define D3C_TARGET_FLAGS \
	(D3DCOPY_RESOURCE_RENDER_TARGET | D3DCOPY_RESOURCE_DEPTH_STENCIL)

/*
 * Checks a description, and gives it back with its mip count and alignment
 * resolved. Every other function that takes one expects it in that form.
 */
int d3c_desc_resolve(const struct d3c_call *call,
		     const struct d3dcopy_resource_desc *desc,
		     struct d3dcopy_resource_desc *resolved);

/*
 * The same for a resource that may be cast. NULL @casts stands for a list that
 * was checked when the resource was made, and is not known here.
 */
int d3c_desc_resolve_cast(const struct d3c_call *call,
			  const struct d3dcopy_resource_desc *desc,
			  const struct d3dcopy_format_list *casts,
			  struct d3dcopy_resource_desc *resolved);

/* Part of that. Adds the format flags that the casts lend to @able. */
int d3c_check_casts(const struct d3c_call *call,
		    const struct d3dcopy_format_info *format,
		    const struct d3dcopy_format_list *casts, uint32_t *able);

/* Part of d3c_desc_resolve(), for a texture that is otherwise valid. */
int d3c_desc_resolve_alignment(const struct d3c_call *call,
			       struct d3dcopy_resource_desc *desc);

/* Refuses subresources past the last of @total. */
int d3c_check_subresources(const struct d3c_call *call,
			   enum d3dcopy_message_id id, uint32_t first,
			   uint32_t count, uint32_t total);

static inline bool d3c_desc_is_buffer(const struct d3dcopy_resource_desc *desc)
{
	return desc->dimension == D3DCOPY_DIMENSION_BUFFER;
}

/* Depth-stencil and multisampled texels are meant to be copied whole. */
static inline bool
d3c_desc_copies_only_whole(const struct d3dcopy_resource_desc *desc)
{
	return desc->flags & D3DCOPY_RESOURCE_DEPTH_STENCIL ||
	       desc->sample_count > 1;
}

static inline uint32_t d3c_desc_depth(const struct d3dcopy_resource_desc *desc)
{
	return desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D ?
		       desc->depth_or_array_size :
		       1;
}

static inline uint32_t d3c_desc_slices(const struct d3dcopy_resource_desc *desc)
{
	return desc->dimension == D3DCOPY_DIMENSION_TEXTURE3D ?
		       1 :
		       desc->depth_or_array_size;
}

static inline uint32_t
d3c_desc_plane_subresources(const struct d3dcopy_resource_desc *desc)
{
	return desc->mip_levels * d3c_desc_slices(desc);
}

static inline uint32_t
d3c_desc_subresources(const struct d3dcopy_resource_desc *desc)
{
	return d3c_desc_plane_subresources(desc) *
	       d3c_formats[desc->format].plane_count;
}

#endif /* D3C_LAYOUT_DESC_H */
