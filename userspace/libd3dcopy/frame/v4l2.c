// SPDX-License-Identifier: MIT
/* V4L2's formats as frames. */
#include <drm_fourcc.h>
#include <linux/videodev2.h>

#include "base/check.h"
#include "frame/layout.h"

/* V4L2's codes for what DRM calls otherwise. */
static const struct alias {
	uint32_t v4l2;
	uint32_t drm;
	uint64_t modifier;
} aliases[] = {
	{ V4L2_PIX_FMT_NV12M, .drm = DRM_FORMAT_NV12 },
	{ V4L2_PIX_FMT_NV21M, .drm = DRM_FORMAT_NV21 },
	{ V4L2_PIX_FMT_NV16M, .drm = DRM_FORMAT_NV16 },
	{ V4L2_PIX_FMT_NV61M, .drm = DRM_FORMAT_NV61 },
	{ v4l2_fourcc('P', 'M', '1', '2'), .drm = DRM_FORMAT_P012 },
	{ V4L2_PIX_FMT_YUV411P, .drm = DRM_FORMAT_YUV411 },
	{ V4L2_PIX_FMT_YUV422P, .drm = DRM_FORMAT_YUV422 },
	{ V4L2_PIX_FMT_YUV420M, .drm = DRM_FORMAT_YUV420 },
	{ V4L2_PIX_FMT_YVU420M, .drm = DRM_FORMAT_YVU420 },
	{ V4L2_PIX_FMT_YUV422M, .drm = DRM_FORMAT_YUV422 },
	{ V4L2_PIX_FMT_YVU422M, .drm = DRM_FORMAT_YVU422 },
	{ V4L2_PIX_FMT_YUV444M, .drm = DRM_FORMAT_YUV444 },
	{ V4L2_PIX_FMT_YVU444M, .drm = DRM_FORMAT_YVU444 },
	{ V4L2_PIX_FMT_YUV24, .drm = DRM_FORMAT_VUY888 },
	{ V4L2_PIX_FMT_VUYA32, .drm = DRM_FORMAT_AYUV },
	{ V4L2_PIX_FMT_VUYX32, .drm = DRM_FORMAT_XYUV8888 },
	{ v4l2_fourcc('Y', 'U', 'V', 'A'),
	  .drm = fourcc_code('A', 'V', 'U', 'Y') },
	{ v4l2_fourcc('Y', 'U', 'V', 'X'),
	  .drm = fourcc_code('X', 'V', 'U', 'Y') },
	{ V4L2_PIX_FMT_GREY, .drm = DRM_FORMAT_R8 },
	{ V4L2_PIX_FMT_Y10, .drm = fourcc_code('R', '1', '0', ' ') },
	{ V4L2_PIX_FMT_Y12, .drm = fourcc_code('R', '1', '2', ' ') },
	{ V4L2_PIX_FMT_Y16, .drm = DRM_FORMAT_R16 },
	{ V4L2_PIX_FMT_Y16_BE, .drm = DRM_FORMAT_R16 | DRM_FORMAT_BIG_ENDIAN },
	{ V4L2_PIX_FMT_PAL8, .drm = DRM_FORMAT_C8 },
	{ V4L2_PIX_FMT_RGB332, .drm = DRM_FORMAT_RGB332 },
	{ V4L2_PIX_FMT_RGB444, .drm = DRM_FORMAT_XRGB4444 },
	{ V4L2_PIX_FMT_BGRA444, .drm = DRM_FORMAT_BGRA4444 },
	{ V4L2_PIX_FMT_RGB555, .drm = DRM_FORMAT_XRGB1555 },
	{ V4L2_PIX_FMT_RGB555X,
	  .drm = DRM_FORMAT_XRGB1555 | DRM_FORMAT_BIG_ENDIAN },
	{ V4L2_PIX_FMT_RGB565, .drm = DRM_FORMAT_RGB565 },
	{ V4L2_PIX_FMT_RGB565X,
	  .drm = DRM_FORMAT_RGB565 | DRM_FORMAT_BIG_ENDIAN },
	/* V4L2 names these by bytes in memory, and DRM from a word's top bit. */
	{ V4L2_PIX_FMT_BGR24, .drm = DRM_FORMAT_RGB888 },
	{ V4L2_PIX_FMT_RGB24, .drm = DRM_FORMAT_BGR888 },
	{ V4L2_PIX_FMT_BGR32, .drm = DRM_FORMAT_XRGB8888 },
	{ V4L2_PIX_FMT_RGB32, .drm = DRM_FORMAT_BGRX8888 },
	{ v4l2_fourcc('B', 'G', 'R', '6'),
	  .drm = fourcc_code('R', 'G', '4', '8') },
	{ v4l2_fourcc('R', 'G', 'B', '6'),
	  .drm = fourcc_code('B', 'G', '4', '8') },

	{ V4L2_PIX_FMT_NV12MT, DRM_FORMAT_NV12,
	  DRM_FORMAT_MOD_SAMSUNG_64_32_TILE },
	{ V4L2_PIX_FMT_NV12MT_16X16, DRM_FORMAT_NV12,
	  DRM_FORMAT_MOD_SAMSUNG_16_16_TILE },
	{ V4L2_PIX_FMT_SUNXI_TILED_NV12, DRM_FORMAT_NV12,
	  DRM_FORMAT_MOD_ALLWINNER_TILED },
};

/* A code that is neither an alias nor V4L2's alone means the same in both. */
static struct alias translate(uint32_t code)
{
	struct alias same = { code, code, DRM_FORMAT_MOD_LINEAR };

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (aliases[i].v4l2 == code)
			return aliases[i];
	if (d3c_fourcc_find(D3DCOPY_FOURCC_V4L2(code)))
		same.drm = D3DCOPY_FOURCC_V4L2(code);
	return same;
}

static int read_format(const struct d3c_call *call,
		       const struct v4l2_format *format,
		       struct v4l2_pix_format_mplane *pix)
{
	if (V4L2_TYPE_IS_MULTIPLANAR(format->type))
		*pix = format->fmt.pix_mp;
	else if (format->type == V4L2_BUF_TYPE_VIDEO_CAPTURE ||
		 format->type == V4L2_BUF_TYPE_VIDEO_OUTPUT)
		*pix = (struct v4l2_pix_format_mplane){
			.width = format->fmt.pix.width,
			.height = format->fmt.pix.height,
			.pixelformat = format->fmt.pix.pixelformat,
			.plane_fmt[0].bytesperline =
				format->fmt.pix.bytesperline,
			.num_planes = 1,
		};
	else
		return d3c_invalid(call, D3DCOPY_MSG_IMPORT_INVALID,
				   WHY("the V4L2 buffer type %u",
				       "a video capture or output type",
				       "pass what VIDIOC_G_FMT gave for one"),
				   format->type);

	if (pix->num_planes && pix->num_planes <= D3DCOPY_FRAME_MAX_PLANES)
		return 0;
	return d3c_invalid(call, D3DCOPY_MSG_IMPORT_INVALID,
			   WHY("%u V4L2 planes", "1 to %u",
			       "pass what VIDIOC_G_FMT gave"),
			   pix->num_planes, D3DCOPY_FRAME_MAX_PLANES);
}

int d3dcopy_frame_from_v4l2(struct d3dcopy_frame *frame,
			    const struct v4l2_format *format,
			    const struct d3dcopy_memory *memories)
{
	struct d3c_call call = d3c_call(NULL, "FrameFromV4L2");
	struct v4l2_pix_format_mplane pix;
	struct d3dcopy_frame desc;
	struct d3c_frame resolved;
	struct alias alias;
	int err;

	if (d3c_check_struct(&call, &frame->size, sizeof(*frame)) ||
	    read_format(&call, format, &pix))
		return -EINVAL;

	alias = translate(pix.pixelformat);
	if (!d3c_fourcc_find(alias.drm))
		return d3c_fail(
			&call, -EOPNOTSUPP, D3DCOPY_MSG_UNSUPPORTED,
			WHY("the V4L2 format %s",
			    "one that is linear, or has a DRM modifier",
			    "choose another with VIDIOC_S_FMT, or copy its bytes as a buffer"),
			d3c_fourcc_name(pix.pixelformat).text);

	desc = (struct d3dcopy_frame){
		.size = sizeof(desc),
		.fourcc = alias.drm,
		.width = pix.width,
		.height = pix.height,
		.plane_count = pix.num_planes > 1 ? pix.num_planes : 0,
	};
	for (uint32_t i = 0; i < pix.num_planes; i++) {
		desc.planes[i].pitch = pix.plane_fmt[i].bytesperline;
		if (memories)
			desc.planes[i].memory = memories[i];
	}
	err = d3c_frame_resolve(&call, "V4L2", &desc, &resolved);
	if (err)
		return err;

	resolved.desc.size = frame->size;
	resolved.desc.modifier = alias.modifier;
	*frame = resolved.desc;
	return 0;
}
