// SPDX-License-Identifier: MIT
#include <string.h>

#include "pictures.h"

/* Unpacked pixels have at most this many bytes, and may come a few too many. */
#define PIXEL_BYTES 8
#define SPARE_PIXELS 16

GstVideoInfo video_info(const char *format, guint width, guint height)
{
	GstVideoInfo info;

	assert_true(gst_video_info_set_format(
		&info, gst_video_format_from_string(format), width, height));
	return info;
}

GstBuffer *new_noise(gsize size)
{
	guint8 *bytes = g_malloc(size);

	for (gsize i = 0; i < size; i++)
		bytes[i] = g_random_int();
	return gst_buffer_new_wrapped(bytes, size);
}

static guint8 *unpack(GstVideoFrame *frame, gint y)
{
	guint8 *line =
		g_malloc0_n(frame->info.width + SPARE_PIXELS, PIXEL_BYTES);

	frame->info.finfo->unpack_func(frame->info.finfo, 0, line, frame->data,
				       frame->info.stride, 0, y,
				       frame->info.width);
	return line;
}

void assert_part(GstBuffer *got, const GstVideoInfo *got_info, GstBuffer *whole,
		 const GstVideoInfo *whole_info, guint x, guint y)
{
	gsize pixel = gst_video_format_get_info(got_info->finfo->unpack_format)
			      ->pixel_stride[0];
	GstVideoFrame part, all;

	assert_non_null(got);
	assert_true(gst_video_frame_map(&part, got_info, got, GST_MAP_READ));
	assert_true(gst_video_frame_map(&all, whole_info, whole, GST_MAP_READ));
	for (gint row = 0; row < got_info->height; row++) {
		g_autofree guint8 *found = unpack(&part, row);
		g_autofree guint8 *wanted = unpack(&all, (gint)y + row);

		if (memcmp(found, wanted + x * pixel,
			   got_info->width * pixel) != 0)
			fail_msg("%s %dx%d differs in row %d",
				 got_info->finfo->name, got_info->width,
				 got_info->height, row);
	}
	gst_video_frame_unmap(&all);
	gst_video_frame_unmap(&part);
}
