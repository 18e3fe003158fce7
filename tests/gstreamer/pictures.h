/* SPDX-License-Identifier: MIT */
#ifndef PICTURES_H
#define PICTURES_H

/* Buffers of noise, compared as GStreamer's own code unpacks them. */

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <gst/video/video.h>

GstVideoInfo video_info(const char *format, guint width, guint height);
GstBuffer *new_noise(gsize size);

/* All of @got is the part of @whole that starts at (@x, @y). */
void assert_part(GstBuffer *got, const GstVideoInfo *got_info, GstBuffer *whole,
		 const GstVideoInfo *whole_info, guint x, guint y);

#endif /* PICTURES_H */
