/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_FORMAT_H
#define D3C_LAYOUT_FORMAT_H

#include "layout/format_table.h"

enum d3c_format_match {
	D3C_FORMATS_DIFFER,
	D3C_FORMATS_SAME_FAMILY,
	/* One plain texel stands for one block of the other. */
	D3C_FORMATS_REINTERPRET,
};

enum d3c_format_match d3c_format_match(const struct d3dcopy_format_info *a,
				       const struct d3dcopy_format_info *b);

/* The flags that any member of the format's family has. */
uint32_t d3c_format_family_flags(const struct d3dcopy_format_info *format);

static inline bool
d3c_format_has_stencil(const struct d3dcopy_format_info *format)
{
	return format->plane_count > 1 &&
	       !(format->flags & D3DCOPY_FORMAT_VIDEO);
}

static inline const struct d3dcopy_format_info *
d3c_format_plane(const struct d3dcopy_format_info *format, uint32_t plane)
{
	return &d3c_formats[format->planes[plane].format];
}

#endif /* D3C_LAYOUT_FORMAT_H */
