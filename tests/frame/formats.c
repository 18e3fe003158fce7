// SPDX-License-Identifier: MIT
/* The table of layouts, against the kernel's two. */
#include <linux/videodev2.h>

#include "blocks.h"

/* Whole groups of every format, so that no rounding comes into it. */
#define WIDTH 240
#define HEIGHT 12

struct drm_row {
	const char *name;
	uint32_t code, num_planes, cpp[4], block_w[4], block_h[4], hsub, vsub;
};

struct v4l2_row {
	const char *name;
	uint32_t code, mem_planes, comp_planes, bpp[4], bpp_div[4], hdiv, vdiv;
};

#define DRM(...) { __VA_ARGS__ },
#define V4L2(...)
static const struct drm_row drm_rows[] = {
#include "kernel_formats.def"
};
#undef DRM
#undef V4L2

#define DRM(...)
#define V4L2(...) { __VA_ARGS__ },
static const struct v4l2_row v4l2_rows[] = {
#include "kernel_formats.def"
};

static void same(const char *name, uint64_t got, uint64_t wanted)
{
	if (got != wanted)
		fail_msg("%s: %llu, not %llu", name, (unsigned long long)got,
			 (unsigned long long)wanted);
}

TEST(drm_table)
{
	for (size_t i = 0; i < ARRAY_SIZE(drm_rows); i++) {
		const struct drm_row *row = &drm_rows[i];
		struct d3dcopy_frame frame = { sizeof(frame), 0, row->code,
					       WIDTH, HEIGHT };
		uint64_t bytes, end = 0;
		int err = d3dcopy_frame_resolve(&frame, &bytes);

		/* Formats that are only compressed, or are 2x2 tiles. */
		if (!row->cpp[0] || row->block_h[0] > 1) {
			assert_int_equal(err, -EOPNOTSUPP);
			continue;
		}
		same(row->name, -err, 0);
		same(row->name, frame.plane_count, row->num_planes);
		for (uint32_t p = 0; p < row->num_planes; p++) {
			uint64_t pitch = WIDTH / (p ? row->hsub : 1) *
					 row->cpp[p] / (row->block_w[p] ?: 1);

			same(row->name, frame.planes[p].pitch, pitch);
			same(row->name, frame.planes[p].offset, end);
			end += pitch * HEIGHT / (p ? row->vsub : 1);
		}
		same(row->name, bytes, end);
	}
}

static void check_v4l2(const struct v4l2_row *row)
{
	struct v4l2_format format = {
		.type = V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE,
		.fmt.pix_mp = { WIDTH, HEIGHT, row->code,
				.num_planes = row->mem_planes },
	};
	struct d3dcopy_frame frame = { sizeof(frame) };
	uint32_t pitches[4] = { 0 }, end = 0;
	int err;

	/* Half of each row is padding. */
	for (uint32_t p = 0; p < row->comp_planes; p++)
		pitches[p] = 2 * WIDTH / (p ? row->hdiv : 1) * row->bpp[p] /
			     (row->bpp_div[p] ?: 1);
	for (uint32_t p = 0; p < row->mem_planes; p++)
		format.fmt.pix_mp.plane_fmt[p].bytesperline = pitches[p];

	err = d3dcopy_frame_from_v4l2(&frame, &format, NULL);
	/* Tiles that DRM has no modifier for. */
	if (strstr(row->name, "4L4") || strstr(row->name, "MT2110")) {
		assert_int_equal(err, -EOPNOTSUPP);
		return;
	}
	same(row->name, -err, 0);
	same(row->name, !!frame.modifier, !!strstr(row->name, "NV12MT"));
	same(row->name, frame.plane_count, row->comp_planes);
	for (uint32_t p = 0; p < row->comp_planes; p++) {
		same(row->name, frame.planes[p].pitch, pitches[p]);
		same(row->name, frame.planes[p].offset,
		     row->mem_planes > 1 ? 0 : end);
		end += pitches[p] * HEIGHT / (p ? row->vdiv : 1);
	}

	frame = d3dcopy_frame_desc(frame.fourcc, WIDTH, HEIGHT, 0,
				   frame.planes[0].memory);
	assert_ok(d3dcopy_frame_resolve(&frame, NULL));
	for (uint32_t p = 0; p < row->comp_planes; p++)
		same(row->name, frame.planes[p].pitch, pitches[p] / 2);
}

TEST(v4l2_table)
{
	for (size_t i = 0; i < ARRAY_SIZE(v4l2_rows); i++)
		check_v4l2(&v4l2_rows[i]);
}

static const struct meaning {
	const char *name;
	uint32_t v4l2, drm;
} meanings[] = {
	{ "bytes R, G, B", V4L2_PIX_FMT_RGB24, DRM_FORMAT_BGR888 },
	{ "bytes V, U, Y, A", V4L2_PIX_FMT_VUYA32, DRM_FORMAT_AYUV },
	{ "grey", V4L2_PIX_FMT_GREY, DRM_FORMAT_R8 },
	/* DRM has these three codes too, for other formats. */
	{ "AYUV", V4L2_PIX_FMT_AYUV32, D3DCOPY_FOURCC_V4L2(DRM_FORMAT_AYUV) },
	{ "RG16", V4L2_PIX_FMT_SRGGB16,
	  D3DCOPY_FOURCC_V4L2(DRM_FORMAT_RGB565) },
	{ "BA12", V4L2_PIX_FMT_SGRBG12,
	  D3DCOPY_FOURCC_V4L2(DRM_FORMAT_BGRA4444) },
};

TEST_EACH(v4l2_meaning, meanings)
{
	const struct meaning *row = fx.row;
	struct v4l2_format format = { V4L2_BUF_TYPE_VIDEO_CAPTURE,
				      .fmt.pix = { 4, 4, row->v4l2 } };
	struct d3dcopy_frame frame = { sizeof(frame) };

	assert_ok(d3dcopy_frame_from_v4l2(&frame, &format, NULL));
	assert_int_equal(frame.fourcc, row->drm);
}

TEST(v4l2_refusals)
{
	struct v4l2_format format = { V4L2_BUF_TYPE_VIDEO_CAPTURE,
				      .fmt.pix = { 4, 4, V4L2_PIX_FMT_MJPEG } };
	struct d3dcopy_frame frame = { sizeof(frame) };

	assert_status(d3dcopy_frame_from_v4l2(&frame, &format, NULL),
		      -EOPNOTSUPP);
	assert_contains(d3dcopy_last_error(), "MJPG");

	format.fmt.pix.pixelformat = V4L2_PIX_FMT_NV24;
	format.fmt.pix.bytesperline = 3;
	assert_status(d3dcopy_frame_from_v4l2(&frame, &format, NULL), -EINVAL);
	/* Chroma has twice the pitch. */
	format.fmt.pix.bytesperline = 1U << 31;
	assert_status(d3dcopy_frame_from_v4l2(&frame, &format, NULL), -EINVAL);
	assert_contains(d3dcopy_last_error(), "4294967296");

	format.type = V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE;
	format.fmt.pix_mp.num_planes = 8;
	assert_status(d3dcopy_frame_from_v4l2(&frame, &format, NULL), -EINVAL);
	format.type = V4L2_BUF_TYPE_VBI_CAPTURE;
	assert_status(d3dcopy_frame_from_v4l2(&frame, &format, NULL), -EINVAL);
	assert_int_equal(frame.fourcc, 0);
}

static const struct odd {
	const char *name;
	uint32_t fourcc, width, height, bytes;
} odd_sizes[] = {
	{ "NV12", DRM_FORMAT_NV12, 3, 3, 9 + 2 * 4 },
	{ "YUV410", DRM_FORMAT_YUV410, 5, 5, 25 + 2 * 4 },
	{ "YUYV ends with a whole pair", DRM_FORMAT_YUYV, 3, 1, 8 },
	{ "NV15 ends with a byte", DRM_FORMAT_NV15, 5, 1, 7 + 8 },
	{ "P030 ends with a word", fourcc_code('P', '0', '3', '0'), 8, 1, 24 },
	{ "MIPI ends with the low bits", D3DCOPY_FOURCC_V4L2(V4L2_PIX_FMT_Y10P),
	  5, 1, 10 },
	{ "v210", D3DCOPY_FOURCC_V210, 7, 1, 32 },
};

TEST_EACH(odd_size, odd_sizes)
{
	const struct odd *row = fx.row;
	struct d3dcopy_frame frame = { sizeof(frame), 0, row->fourcc,
				       row->width, row->height };
	uint64_t bytes;

	assert_ok(d3dcopy_frame_resolve(&frame, &bytes));
	assert_int_equal(bytes, row->bytes);
}
