/* SPDX-License-Identifier: MIT */
#ifndef GST_D3DCOPY_VIEW_H
#define GST_D3DCOPY_VIEW_H

#include <d3dcopy.h>
#include <gst/video/video.h>

/* A buffer as a frame, with the mappings of planes that are not in dma-bufs. */
struct view {
	struct d3dcopy_frame frame;
	GstBuffer *buffer;
	GstMapInfo maps[D3DCOPY_FRAME_MAX_PLANES];
	guint map_count;
};

/*
 * Views the top left of @buffer, as much as the format and size in @view's frame
 * say. Returns NULL, or a reason to free. The view must be closed either way.
 */
char *gst_d3dcopy_view_open(struct view *view, GstBuffer *buffer,
			    const GstVideoInfo *info, GstMapFlags access);
void gst_d3dcopy_view_close(struct view *view);

#endif /* GST_D3DCOPY_VIEW_H */
