/* SPDX-License-Identifier: MIT */
#ifndef D3C_FRAME_LAYOUT_H
#define D3C_FRAME_LAYOUT_H

/* What can be said of frames without looking at their memory. */

#include "sharing/fourcc.h"

/**
 * struct d3c_frame - A caller's frame, checked and with all its planes placed
 * @desc: A copy of it.
 * @format: Its format; NULL if it is not linear.
 * @role: What messages call it.
 */
struct d3c_frame {
	struct d3dcopy_frame desc;
	const struct d3c_fourcc *format;
	const char *role;
};

/* The bytes that hold the first @pixels of a row. */
static inline uint32_t d3c_plane_bytes(const struct d3c_fourcc_plane *plane,
				       uint32_t pixels)
{
	uint64_t samples = div_round_up(pixels, plane->xsub);

	return round_up(div_round_up(samples * plane->bytes, plane->samples),
			plane->word);
}

static inline uint32_t d3c_plane_rows(const struct d3c_fourcc_plane *plane,
				      uint32_t pixels)
{
	return div_round_up(pixels, plane->ysub);
}

int d3c_frame_resolve(const struct d3c_call *call, const char *role,
		      const struct d3dcopy_frame *desc,
		      struct d3c_frame *frame);

/* Checks that the frames match and hold @box's rectangle, and fills that in. */
int d3c_frame_check_pair(const struct d3c_call *call,
			 const struct d3c_frame *dst,
			 const struct d3c_frame *src,
			 struct d3dcopy_frame_options *box);

#endif /* D3C_FRAME_LAYOUT_H */
