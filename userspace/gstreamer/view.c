// SPDX-License-Identifier: MIT
#include <gst/allocators/allocators.h>

#include "view.h"

/* @plane has its pitch, and its offset in the buffer. It takes @span bytes. */
static gboolean find_plane(struct view *view, struct d3dcopy_frame_plane *plane,
			   guint64 span, GstMapFlags access)
{
	GstMapInfo *map = &view->maps[view->map_count];
	gsize size = gst_buffer_get_size(view->buffer), skip;
	guint first, count;
	GstMemory *memory;

	if (plane->offset > size || span > size - plane->offset ||
	    !gst_buffer_find_memory(view->buffer, plane->offset, span, &first,
				    &count, &skip))
		return FALSE;

	memory = gst_buffer_peek_memory(view->buffer, first);
	if (count == 1 && gst_is_dmabuf_memory(memory)) {
		plane->memory =
			d3dcopy_memory_fd(gst_dmabuf_memory_get_fd(memory));
		plane->offset = memory->offset + skip;
		return TRUE;
	}

	if (!gst_buffer_map_range(view->buffer, first, (gint)count, map,
				  access))
		return FALSE;
	view->map_count++;
	plane->memory = d3dcopy_memory_pointer(map->data, map->size);
	plane->offset = skip;
	return TRUE;
}

char *gst_d3dcopy_view_open(struct view *view, GstBuffer *buffer,
			    const GstVideoInfo *info, GstMapFlags access)
{
	const char *role = access == GST_MAP_READ ? "input" : "output";
	const GstVideoMeta *meta = gst_buffer_get_video_meta(buffer);
	const gsize *offsets = meta ? meta->offset : info->offset;
	const gint *strides = meta ? meta->stride : info->stride;
	guint width = meta ? meta->width : (guint)info->width;
	guint height = meta ? meta->height : (guint)info->height;
	struct d3dcopy_frame *frame = &view->frame;
	uint64_t end;

	view->buffer = buffer;
	if (frame->width > width || frame->height > height)
		return g_strdup_printf(
			"The picture reaches to %ux%u in an %s buffer of %ux%u.",
			frame->width, frame->height, role, width, height);

	/* With no padding, the planes show how many rows they have and how long. */
	if (d3dcopy_frame_resolve(frame, &end))
		return g_strdup(d3dcopy_last_error());
	if (meta && meta->n_planes != frame->plane_count)
		return g_strdup_printf(
			"The %s buffer has %u planes, and its format %u.", role,
			meta->n_planes, frame->plane_count);

	for (guint i = frame->plane_count; i--;) {
		struct d3dcopy_frame_plane *plane = &frame->planes[i];
		guint64 rows = (end - plane->offset) / plane->pitch;
		guint64 span = (rows - 1) * strides[i] + plane->pitch;

		end = plane->offset;
		plane->offset = offsets[i];
		plane->pitch = strides[i];
		if (strides[i] < 0 || !find_plane(view, plane, span, access))
			return g_strdup_printf(
				"Plane %u, at offset %zu with stride %d, cannot be reached in the %s buffer of %zu bytes.",
				i, offsets[i], strides[i], role,
				gst_buffer_get_size(buffer));
	}
	return NULL;
}

void gst_d3dcopy_view_close(struct view *view)
{
	while (view->map_count)
		gst_buffer_unmap(view->buffer, &view->maps[--view->map_count]);
}
