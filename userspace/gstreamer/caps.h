/* SPDX-License-Identifier: MIT */
#ifndef GST_D3DCOPY_CAPS_H
#define GST_D3DCOPY_CAPS_H

#include <gst/video/video.h>

/* A fourcc with the same layout, or 0. A copy needs no more than that. */
guint32 gst_d3dcopy_fourcc(GstVideoFormat format, gboolean bayer);

/* All that either pad takes. */
GstCaps *gst_d3dcopy_template_caps(void);

/* Appends @structure's pictures to @caps, in each kind of memory. */
void gst_d3dcopy_append_variants(GstCaps *caps, const GstStructure *structure);

gboolean gst_d3dcopy_info_from_caps(GstVideoInfo *info, const GstCaps *caps);
gboolean gst_d3dcopy_caps_are_bayer(const GstCaps *caps);
gboolean gst_d3dcopy_caps_need_dmabuf(const GstCaps *caps);

#endif /* GST_D3DCOPY_CAPS_H */
