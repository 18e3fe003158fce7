/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_SURFACE_H
#define D3C_LAYOUT_SURFACE_H

#include "layout/desc.h"

/**
 * struct d3c_surface - A box of texels as bytes: a subresource, a footprint,
 *	or part of one
 * @format: The texels' format; for a planar resource, the plane's.
 * @offset: Where its first row starts.
 * @slice_pitch: Bytes from one slice to the next.
 * @row_pitch: Bytes from one row of blocks to the next.
 * @width: Texels, in whole blocks.
 * @height: Texels, in whole blocks.
 * @depth: Slices.
 * @samples: Samples in each texel, stored side by side.
 * @plane: Which of its resource's planes it is in.
 * @owns_padding: Nothing lives between its rows, so a copy may cross them.
 */
struct d3c_surface {
	const struct d3dcopy_format_info *format;
	uint64_t offset;
	uint64_t slice_pitch;
	uint32_t row_pitch;
	uint32_t width;
	uint32_t height;
	uint32_t depth;
	uint32_t samples;
	uint8_t plane;
	bool owns_padding;
};

static inline uint64_t d3c_surface_row_bytes(const struct d3c_surface *surface)
{
	return (uint64_t)(surface->width / surface->format->block_width) *
	       surface->format->block_bytes * surface->samples;
}

static inline uint32_t d3c_surface_rows(const struct d3c_surface *surface)
{
	return surface->height / surface->format->block_height;
}

static inline void d3c_surface_set_pitch(struct d3c_surface *surface,
					 uint64_t row_pitch)
{
	surface->row_pitch = (uint32_t)row_pitch;
	surface->slice_pitch = row_pitch * d3c_surface_rows(surface);
}

static inline struct d3dcopy_box
d3c_surface_box(const struct d3c_surface *surface)
{
	return (struct d3dcopy_box){
		.right = surface->width,
		.bottom = surface->height,
		.back = surface->depth,
	};
}

static inline bool d3c_box_is_empty(const struct d3dcopy_box *box)
{
	return box->left >= box->right || box->top >= box->bottom ||
	       box->front >= box->back;
}

/* The format and extents of one level of one plane; no offset or pitch yet. */
struct d3c_surface
d3c_surface_of_level(const struct d3dcopy_resource_desc *desc, uint32_t plane,
		     uint32_t mip);

/* @footprint must have a known format. */
struct d3c_surface
d3c_surface_of_footprint(const struct d3dcopy_footprint *footprint);

struct d3dcopy_footprint
d3c_surface_footprint(const struct d3c_surface *surface);

/* Bytes from its first to its last; UINT64_MAX if that overflows. */
uint64_t d3c_surface_span(const struct d3c_surface *surface);

/* Refuses a box that leaves the surface, or that cuts through blocks. */
int d3c_surface_check_box(const struct d3c_call *call,
			  enum d3dcopy_message_id outside,
			  enum d3dcopy_message_id unaligned,
			  const struct d3c_surface *surface,
			  const struct d3dcopy_box *box);

void d3c_report_empty_box(const struct d3c_call *call,
			  enum d3dcopy_message_id id,
			  const struct d3dcopy_box *box);

/* Refuses a NULL pointer to the caller's texels. */
int d3c_check_data(const struct d3c_call *call, const void *data);

/* Narrows a surface to a checked box that is not empty. */
void d3c_surface_crop(struct d3c_surface *surface,
		      const struct d3dcopy_box *box);

/* Copy between a surface in the mapping at @base and the caller's memory. */
void d3c_surface_write(const struct d3c_surface *surface, void *base,
		       const struct d3dcopy_subresource_data *from);
void d3c_surface_read(const struct d3c_surface *surface, const void *base,
		      const struct d3dcopy_subresource_memory *to);

#endif /* D3C_LAYOUT_SURFACE_H */
