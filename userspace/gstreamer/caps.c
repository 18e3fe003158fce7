// SPDX-License-Identifier: MIT
/* GStreamer's formats, and the caps that name them in each kind of memory. */
#include <d3dcopy.h>
#include <drm_fourcc.h>
#include <gst/allocators/allocators.h>
#include <linux/videodev2.h>

#include "caps.h"

#define HAS_DMA_DRM GST_CHECK_VERSION(1, 24, 0)
#define RAW "video/x-raw"
#define BAYER "video/x-bayer"

/* By name, so that each release of GStreamer takes those that it knows. */
static const struct {
	guint32 fourcc;
	const char *names;
} layouts[] = {
	{ DRM_FORMAT_NV12, "NV12 NV21" },
	{ DRM_FORMAT_YUV420, "I420 YV12" },
	{ DRM_FORMAT_YUYV, "YUY2 UYVY YVYU VYUY" },
	{ DRM_FORMAT_XRGB8888,
	  "BGRx BGRA RGBx RGBA xRGB ARGB xBGR ABGR AYUV VUYA RBGA r210 Y410 BGR10A2_LE RGB10A2_LE BGR10x2_LE RGB10x2_LE" },
	{ DRM_FORMAT_RGB888, "RGB BGR v308 IYU2" },
	{ DRM_FORMAT_RGB565, "RGB16 BGR16 RGB15 BGR15" },
	{ DRM_FORMAT_XRGB16161616,
	  "AYUV64 ARGB64 ARGB64_LE ARGB64_BE ABGR64_LE ABGR64_BE RGBA64_LE RGBA64_BE BGRA64_LE BGRA64_BE Y412_LE Y412_BE Y416_LE Y416_BE" },
	{ DRM_FORMAT_R8, "GRAY8" },
	{ DRM_FORMAT_R16, "GRAY16_LE GRAY16_BE GRAY10_LE16" },
	{ DRM_FORMAT_NV16, "NV16 NV61" },
	{ DRM_FORMAT_NV24, "NV24" },
	{ DRM_FORMAT_P016,
	  "P010_10LE P010_10BE P012_LE P012_BE P016_LE P016_BE" },
	{ DRM_FORMAT_YUV410, "YUV9 YVU9" },
	{ DRM_FORMAT_YUV411, "Y41B" },
	{ DRM_FORMAT_YUV422, "Y42B" },
	{ DRM_FORMAT_YUV444, "Y444 GBR RGBP BGRP" },
	{ fourcc_code('S', '0', '1', '6'),
	  "I420_10LE I420_10BE I420_12LE I420_12BE" },
	{ fourcc_code('S', '2', '1', '6'),
	  "I422_10LE I422_10BE I422_12LE I422_12BE" },
	{ fourcc_code('S', '4', '1', '6'),
	  "Y444_10LE Y444_10BE Y444_12LE Y444_12BE Y444_16LE Y444_16BE GBR_10LE GBR_10BE GBR_12LE GBR_12BE GBR_16LE GBR_16BE" },
	{ DRM_FORMAT_Y216, "Y210 Y212_LE Y212_BE Y216_LE Y216_BE v216" },
	{ D3DCOPY_FOURCC_V210, "v210" },
	{ D3DCOPY_FOURCC_UYVP, "UYVP" },
	{ D3DCOPY_FOURCC_IYU1, "IYU1" },
	{ DRM_FORMAT_NV15, "NV12_10LE40" },
	{ fourcc_code('N', 'V', '2', '0'), "NV16_10LE40" },
	{ fourcc_code('P', '0', '3', '0'), "NV12_10LE32" },
	{ fourcc_code('P', '2', '3', '0'), "NV16_10LE32" },
	{ fourcc_code('Y', 'P', 'A', '4'), "GRAY10_LE32" },
	{ D3DCOPY_FOURCC_AV12, "AV12" },
	{ D3DCOPY_FOURCC_YUVA420, "A420" },
	{ D3DCOPY_FOURCC_YUVA422, "A422" },
	{ D3DCOPY_FOURCC_YUVA444, "A444 GBRA" },
	{ D3DCOPY_FOURCC_YUVA420_16,
	  "A420_10LE A420_10BE A420_12LE A420_12BE A420_16LE A420_16BE" },
	{ D3DCOPY_FOURCC_YUVA422_16,
	  "A422_10LE A422_10BE A422_12LE A422_12BE A422_16LE A422_16BE" },
	{ D3DCOPY_FOURCC_YUVA444_16,
	  "A444_10LE A444_10BE A444_12LE A444_12BE A444_16LE A444_16BE GBRA_10LE GBRA_10BE GBRA_12LE GBRA_12BE" },
};

static const char *const bayer_cells[] = { "bggr", "gbrg", "grbg", "rggb" };

guint32 gst_d3dcopy_fourcc(GstVideoFormat format, gboolean bayer)
{
	const char *name = gst_video_format_to_string(format);

	if (bayer)
		return D3DCOPY_FOURCC_V4L2(V4L2_PIX_FMT_SRGGB8);
	for (gsize i = 0; name && i < G_N_ELEMENTS(layouts); i++) {
		g_auto(GStrv) names = g_strsplit(layouts[i].names, " ", -1);

		if (g_strv_contains((const char *const *)names, name))
			return layouts[i].fourcc;
	}
	return 0;
}

static void append_string(GValue *list, const char *text)
{
	GValue value = G_VALUE_INIT;

	g_value_init(&value, G_TYPE_STRING);
	g_value_set_string(&value, text);
	gst_value_list_append_and_take_value(list, &value);
}

static void append(GstCaps *caps, GstStructure *structure, gboolean dmabuf)
{
	gst_caps_append_structure_full(
		caps, structure,
		dmabuf ? gst_caps_features_from_string(
				 GST_CAPS_FEATURE_MEMORY_DMABUF) :
			 NULL);
}

#if HAS_DMA_DRM

static void append_translation(GValue *list, const GValue *value,
			       gboolean to_drm)
{
	g_autofree char *drm_name = NULL;
	const char *name =
		G_VALUE_HOLDS_STRING(value) ? g_value_get_string(value) : NULL;
	guint64 modifier = DRM_FORMAT_MOD_LINEAR;
	GstVideoFormat format;
	guint32 fourcc;

	if (!name)
		return;
	if (to_drm) {
		format = gst_video_format_from_string(name);
		fourcc = gst_video_dma_drm_fourcc_from_format(format);
	} else {
		fourcc = gst_video_dma_drm_fourcc_from_string(name, &modifier);
		format = gst_video_dma_drm_fourcc_to_format(fourcc);
	}
	if (!fourcc || format == GST_VIDEO_FORMAT_UNKNOWN ||
	    modifier != DRM_FORMAT_MOD_LINEAR)
		return;

	drm_name = gst_video_dma_drm_fourcc_to_string(fourcc, modifier);
	append_string(list,
		      to_drm ? drm_name : gst_video_format_to_string(format));
}

/* Between "format" and "drm-format". NULL if no linear format is left. */
static GstStructure *translate(const GstStructure *from, gboolean to_drm)
{
	const GValue *names =
		gst_structure_get_value(from, to_drm ? "format" : "drm-format");
	GstStructure *to = gst_structure_copy(from);
	GValue list = G_VALUE_INIT;

	gst_structure_remove_fields(to, "format", "drm-format", NULL);
	if (to_drm)
		gst_structure_set(to, "format", G_TYPE_STRING, "DMA_DRM", NULL);
	if (!names)
		return to;

	g_value_init(&list, GST_TYPE_LIST);
	if (GST_VALUE_HOLDS_LIST(names))
		for (guint i = 0; i < gst_value_list_get_size(names); i++)
			append_translation(&list,
					   gst_value_list_get_value(names, i),
					   to_drm);
	else
		append_translation(&list, names, to_drm);

	if (!gst_value_list_get_size(&list))
		gst_clear_structure(&to);
	else
		gst_structure_set_value(to, to_drm ? "drm-format" : "format",
					gst_value_list_get_size(&list) == 1 ?
						gst_value_list_get_value(&list,
									 0) :
						&list);
	g_value_unset(&list);
	return to;
}

#else

static GstStructure *translate(const GstStructure *from, gboolean to_drm)
{
	(void)from;
	(void)to_drm;
	return NULL;
}

#endif

/* System memory is first, since a sink that takes anything will map it. */
void gst_d3dcopy_append_variants(GstCaps *caps, const GstStructure *structure)
{
	const char *format = gst_structure_get_string(structure, "format");
	GstStructure *plain = g_strcmp0(format, "DMA_DRM") ?
				      gst_structure_copy(structure) :
				      translate(structure, FALSE);
	GstStructure *drm = plain && gst_structure_has_name(plain, RAW) ?
				    translate(plain, TRUE) :
				    NULL;

	if (!plain)
		return;
	append(caps, gst_structure_copy(plain), FALSE);
	if (drm)
		append(caps, drm, TRUE);
	append(caps, plain, TRUE);
}

GstCaps *gst_d3dcopy_template_caps(void)
{
	g_autoptr(GstStructure) all = gst_structure_new(
		RAW, "width", GST_TYPE_INT_RANGE, 1, D3DCOPY_FRAME_MAX_EXTENT,
		"height", GST_TYPE_INT_RANGE, 1, D3DCOPY_FRAME_MAX_EXTENT,
		"framerate", GST_TYPE_FRACTION_RANGE, 0, 1, G_MAXINT, 1, NULL);
	GstCaps *caps = gst_caps_new_empty();
	GValue list = G_VALUE_INIT, bayer = G_VALUE_INIT;

	g_value_init(&list, GST_TYPE_LIST);
	for (gsize i = 0; i < G_N_ELEMENTS(layouts); i++) {
		g_auto(GStrv) names = g_strsplit(layouts[i].names, " ", -1);

		for (char **name = names; *name; name++)
			if (gst_video_format_from_string(*name))
				append_string(&list, *name);
	}
	gst_structure_take_value(all, "format", &list);
	gst_d3dcopy_append_variants(caps, all);

	gst_structure_set_name(all, BAYER);
	g_value_init(&bayer, GST_TYPE_LIST);
	for (gsize i = 0; i < G_N_ELEMENTS(bayer_cells); i++)
		append_string(&bayer, bayer_cells[i]);
	gst_structure_take_value(all, "format", &bayer);
	gst_d3dcopy_append_variants(caps, all);
	return caps;
}

gboolean gst_d3dcopy_info_from_caps(GstVideoInfo *info, const GstCaps *caps)
{
	g_autoptr(GstCaps) variants = gst_caps_new_empty();
	GstStructure *plain;

	if (!caps || !gst_caps_is_fixed(caps))
		return FALSE;
	gst_d3dcopy_append_variants(variants, gst_caps_get_structure(caps, 0));
	if (gst_caps_is_empty(variants))
		return FALSE;
	variants = gst_caps_truncate(variants);

	/* GstVideoInfo has no Bayer formats. Their bytes lie as grey's do. */
	plain = gst_caps_get_structure(variants, 0);
	if (gst_structure_has_name(plain, BAYER)) {
		gst_structure_set_name(plain, RAW);
		gst_structure_set(plain, "format", G_TYPE_STRING, "GRAY8",
				  NULL);
	}
	return gst_video_info_from_caps(info, variants);
}

gboolean gst_d3dcopy_caps_are_bayer(const GstCaps *caps)
{
	return gst_structure_has_name(gst_caps_get_structure(caps, 0), BAYER);
}

gboolean gst_d3dcopy_caps_need_dmabuf(const GstCaps *caps)
{
	return gst_caps_features_contains(gst_caps_get_features(caps, 0),
					  GST_CAPS_FEATURE_MEMORY_DMABUF);
}
