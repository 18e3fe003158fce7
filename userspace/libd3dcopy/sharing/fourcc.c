// SPDX-License-Identifier: MIT
/* The layouts of DRM's formats, and of others that cameras and codecs make. */
#include <stdio.h>
#include <stdlib.h>

#include <drm_fourcc.h>
#include <linux/videodev2.h>
#include <xf86drm.h>

#include "sharing/fourcc.h"

#define CODES(...) ((const uint32_t[]){ __VA_ARGS__, 0 })
#define DRM(name) DRM_FORMAT_##name
#define V4L2(name) D3DCOPY_FOURCC_V4L2(V4L2_PIX_FMT_##name)
/* Codes that the oldest headers in use have no name for. */
#define NEW(a, b, c, d) fourcc_code(a, b, c, d)
#define NEW_V4L2(a, b, c, d) D3DCOPY_FOURCC_V4L2(v4l2_fourcc(a, b, c, d))

/* clang-format off */
#define SUB(bytes, x, y) { bytes, 1, bytes, x, y }
#define GROUP(bytes, samples) { bytes, samples, bytes, 1, 1 }
#define BITS(bytes, samples) { bytes, samples, 1, 1, 1 }
/* clang-format on */
#define FULL(bytes) SUB(bytes, 1, 1)

/*
 * The commonest come first. DRM names a word's channels from the top bit, and
 * DXGI from the bottom. A copy never looks inside a texel, so orders that DXGI
 * lacks share a format with one that it has.
 */
static const struct d3c_fourcc formats[] = {
	/* Semi-planar and planar YUV */
	{ CODES(DRM(NV12), DRM(NV21)), .planes = { FULL(1), SUB(2, 2, 2) },
	  DXGI_FORMAT_NV12 },
	{ CODES(DRM(YUV420), DRM(YVU420)),
	  .planes = { FULL(1), SUB(1, 2, 2), SUB(1, 2, 2) } },
	{ CODES(DRM(NV16), DRM(NV61)), .planes = { FULL(1), SUB(2, 2, 1) },
	  DXGI_FORMAT_P208 },
	{ CODES(DRM(NV24), DRM(NV42)), .planes = { FULL(1), FULL(2) } },
	{ CODES(DRM(P010)), .planes = { FULL(2), SUB(4, 2, 2) },
	  DXGI_FORMAT_P010 },
	{ CODES(DRM(P012), DRM(P016)), .planes = { FULL(2), SUB(4, 2, 2) },
	  DXGI_FORMAT_P016 },
	{ CODES(DRM(P210)), .planes = { FULL(2), SUB(4, 2, 1) } },
	{ CODES(DRM(YUV410), DRM(YVU410)),
	  .planes = { FULL(1), SUB(1, 4, 4), SUB(1, 4, 4) } },
	{ CODES(DRM(YUV411), DRM(YVU411)),
	  .planes = { FULL(1), SUB(1, 4, 1), SUB(1, 4, 1) } },
	{ CODES(DRM(YUV422), DRM(YVU422)),
	  .planes = { FULL(1), SUB(1, 2, 1), SUB(1, 2, 1) } },
	{ CODES(DRM(YUV444), DRM(YVU444)),
	  .planes = { FULL(1), FULL(1), FULL(1) }, DXGI_FORMAT_V408 },
	{ CODES(NEW('S', '0', '1', '0'), NEW('S', '0', '1', '2'),
		NEW('S', '0', '1', '6')),
	  .planes = { FULL(2), SUB(2, 2, 2), SUB(2, 2, 2) } },
	{ CODES(NEW('S', '2', '1', '0'), NEW('S', '2', '1', '2'),
		NEW('S', '2', '1', '6')),
	  .planes = { FULL(2), SUB(2, 2, 1), SUB(2, 2, 1) } },
	{ CODES(DRM(Q410), DRM(Q401), NEW('S', '4', '1', '0'),
		NEW('S', '4', '1', '2'), NEW('S', '4', '1', '6')),
	  .planes = { FULL(2), FULL(2), FULL(2) } },
	{ CODES(D3DCOPY_FOURCC_AV12),
	  .planes = { FULL(1), SUB(2, 2, 2), FULL(1) } },
	{ CODES(D3DCOPY_FOURCC_YUVA420),
	  .planes = { FULL(1), SUB(1, 2, 2), SUB(1, 2, 2), FULL(1) } },
	{ CODES(D3DCOPY_FOURCC_YUVA422),
	  .planes = { FULL(1), SUB(1, 2, 1), SUB(1, 2, 1), FULL(1) } },
	{ CODES(D3DCOPY_FOURCC_YUVA444),
	  .planes = { FULL(1), FULL(1), FULL(1), FULL(1) } },
	{ CODES(D3DCOPY_FOURCC_YUVA420_16),
	  .planes = { FULL(2), SUB(2, 2, 2), SUB(2, 2, 2), FULL(2) } },
	{ CODES(D3DCOPY_FOURCC_YUVA422_16),
	  .planes = { FULL(2), SUB(2, 2, 1), SUB(2, 2, 1), FULL(2) } },
	{ CODES(D3DCOPY_FOURCC_YUVA444_16),
	  .planes = { FULL(2), FULL(2), FULL(2), FULL(2) } },

	/* Packed YUV */
	{ CODES(DRM(YUYV), DRM(YVYU), DRM(UYVY), DRM(VYUY)),
	  .planes = { GROUP(4, 2) }, DXGI_FORMAT_YUY2 },
	{ CODES(V4L2(YYUV)), .planes = { GROUP(4, 2) } },
	{ CODES(DRM(Y210)), .planes = { GROUP(8, 2) }, DXGI_FORMAT_Y210 },
	{ CODES(DRM(Y212), DRM(Y216)), .planes = { GROUP(8, 2) },
	  DXGI_FORMAT_Y216 },
	{ CODES(DRM(AYUV), DRM(XYUV8888)), .planes = { FULL(4) },
	  DXGI_FORMAT_AYUV },
	{ CODES(DRM(Y410)), .planes = { FULL(4) }, DXGI_FORMAT_Y410 },
	{ CODES(DRM(Y412), DRM(Y416)), .planes = { FULL(8) },
	  DXGI_FORMAT_Y416 },
	{ CODES(D3DCOPY_FOURCC_UYVP), .planes = { GROUP(5, 2) } },
	{ CODES(D3DCOPY_FOURCC_V210), .planes = { GROUP(16, 6) } },
	{ CODES(D3DCOPY_FOURCC_IYU1), .planes = { GROUP(6, 4) } },
	{ CODES(V4L2(Y41P)), .planes = { GROUP(12, 8) } },

	/* One texel for each pixel */
	{ CODES(DRM(ARGB8888)), .planes = { FULL(4) },
	  DXGI_FORMAT_B8G8R8A8_UNORM },
	{ CODES(DRM(XRGB8888)), .planes = { FULL(4) },
	  DXGI_FORMAT_B8G8R8X8_UNORM },
	{ CODES(DRM(ABGR8888), DRM(XBGR8888), DRM(RGBA8888), DRM(RGBX8888),
		DRM(BGRA8888), DRM(BGRX8888)),
	  .planes = { FULL(4) }, DXGI_FORMAT_R8G8B8A8_UNORM },
	{ CODES(DRM(R8), DRM(C8)), .planes = { FULL(1) },
	  DXGI_FORMAT_R8_UNORM },
	{ CODES(DRM(R16)), .planes = { FULL(2) }, DXGI_FORMAT_R16_UNORM },
	{ CODES(DRM(GR88), DRM(RG88)), .planes = { FULL(2) },
	  DXGI_FORMAT_R8G8_UNORM },
	{ CODES(DRM(GR1616), DRM(RG1616)), .planes = { FULL(4) },
	  DXGI_FORMAT_R16G16_UNORM },
	{ CODES(DRM(RGB565), DRM(BGR565)), .planes = { FULL(2) },
	  DXGI_FORMAT_B5G6R5_UNORM },
	{ CODES(DRM(ARGB1555), DRM(XRGB1555)), .planes = { FULL(2) },
	  DXGI_FORMAT_B5G5R5A1_UNORM },
	{ CODES(DRM(ARGB4444), DRM(XRGB4444)), .planes = { FULL(2) },
	  DXGI_FORMAT_B4G4R4A4_UNORM },
	{ CODES(DRM(ABGR2101010), DRM(XBGR2101010), DRM(ARGB2101010),
		DRM(XRGB2101010)),
	  .planes = { FULL(4) }, DXGI_FORMAT_R10G10B10A2_UNORM },
	{ CODES(DRM(ABGR16161616), DRM(XBGR16161616), DRM(ARGB16161616),
		DRM(XRGB16161616)),
	  .planes = { FULL(8) }, DXGI_FORMAT_R16G16B16A16_UNORM },
	{ CODES(DRM(ABGR16161616F), DRM(XBGR16161616F), DRM(ARGB16161616F),
		DRM(XRGB16161616F)),
	  .planes = { FULL(8) }, DXGI_FORMAT_R16G16B16A16_FLOAT },
	{ CODES(DRM(RGB332), DRM(BGR233), NEW('D', '8', ' ', ' '),
		NEW('G', 'R', 'E', 'Y'), V4L2(Y4), V4L2(Y6), V4L2(HI240)),
	  .planes = { FULL(1) } },
	{ CODES(NEW('R', '1', '0', ' '), NEW('R', '1', '2', ' '),
		NEW('R', ' ', ' ', 'H'), DRM(XBGR4444), DRM(RGBX4444),
		DRM(BGRX4444), DRM(ABGR4444), DRM(RGBA4444), DRM(BGRA4444),
		DRM(XBGR1555), DRM(RGBX5551), DRM(BGRX5551), DRM(ABGR1555),
		DRM(RGBA5551), DRM(BGRA5551),
		DRM(XRGB1555) | DRM_FORMAT_BIG_ENDIAN,
		DRM(ARGB1555) | DRM_FORMAT_BIG_ENDIAN,
		DRM(RGB565) | DRM_FORMAT_BIG_ENDIAN,
		DRM(R16) | DRM_FORMAT_BIG_ENDIAN, V4L2(Y14),
		NEW_V4L2('Y', '0', '1', '2'), V4L2(Z16), V4L2(Y8I),
		V4L2(YUV444), V4L2(YUV555), V4L2(YUV565)),
	  .planes = { FULL(2) } },
	{ CODES(DRM(RGB888), DRM(BGR888), DRM(VUY888), V4L2(HSV24), V4L2(Y12I)),
	  .planes = { FULL(3) } },
	{ CODES(DRM(RGBX1010102), DRM(BGRX1010102), DRM(RGBA1010102),
		DRM(BGRA1010102), DRM(XVYU2101010), NEW('A', 'V', 'U', 'Y'),
		NEW('X', 'V', 'U', 'Y'), NEW('X', 'Y', '3', '0'),
		NEW('G', 'R', ' ', 'H'), NEW('R', ' ', ' ', 'F'), V4L2(BGR666),
		V4L2(HSV32), V4L2(YUV32), V4L2(AYUV32), V4L2(XYUV32),
		NEW_V4L2('Y', '1', '6', 'I')),
	  .planes = { FULL(4) } },
	{ CODES(NEW('R', 'G', '4', '8'), NEW('B', 'G', '4', '8'),
		NEW('B', 'G', 'R', 'H'), NEW_V4L2('B', '3', '1', '2'),
		NEW_V4L2('Y', '3', '1', '2')),
	  .planes = { FULL(6) } },
	{ CODES(DRM(XVYU12_16161616), DRM(XVYU16161616),
		DRM(AXBXGXRX106106106106), NEW('G', 'R', ' ', 'F'),
		NEW_V4L2('B', '4', '1', '2')),
	  .planes = { FULL(8) } },
	{ CODES(NEW('B', 'G', 'R', 'F')), .planes = { FULL(12) } },
	{ CODES(NEW('A', 'B', '8', 'F')), .planes = { FULL(16) } },

	/* RGB with a plane of alpha */
	{ CODES(DRM(RGB565_A8), DRM(BGR565_A8)),
	  .planes = { FULL(2), FULL(1) } },
	{ CODES(DRM(RGB888_A8), DRM(BGR888_A8)),
	  .planes = { FULL(3), FULL(1) } },
	{ CODES(DRM(XRGB8888_A8), DRM(XBGR8888_A8), DRM(RGBX8888_A8),
		DRM(BGRX8888_A8)),
	  .planes = { FULL(4), FULL(1) } },

	/* Samples that run on through bytes, or three to a word */
	{ CODES(DRM(NV15)), .planes = { BITS(5, 4), { 5, 2, 1, 2, 2 } } },
	{ CODES(NEW('N', 'V', '2', '0')),
	  .planes = { BITS(5, 4), { 5, 2, 1, 2, 1 } } },
	{ CODES(NEW('N', 'V', '3', '0')),
	  .planes = { BITS(5, 4), BITS(5, 2) } },
	{ CODES(NEW('P', '0', '3', '0')),
	  .planes = { GROUP(4, 3), { 8, 3, 4, 2, 2 } } },
	{ CODES(NEW('P', '2', '3', '0')),
	  .planes = { GROUP(4, 3), { 8, 3, 4, 2, 1 } } },
	{ CODES(NEW('T', '4', '3', '0')),
	  .planes = { GROUP(4, 3), GROUP(4, 3), GROUP(4, 3) } },
	{ CODES(NEW('Y', 'P', 'A', '4')), .planes = { GROUP(4, 3) } },
	{ CODES(V4L2(Y10BPACK)), .planes = { BITS(5, 4) } },
	{ CODES(NEW('C', '1', ' ', ' '), NEW('D', '1', ' ', ' '),
		NEW('R', '1', ' ', ' ')),
	  .planes = { GROUP(1, 8) } },
	{ CODES(NEW('C', '2', ' ', ' '), NEW('D', '2', ' ', ' '),
		NEW('R', '2', ' ', ' ')),
	  .planes = { GROUP(1, 4) } },
	{ CODES(NEW('C', '4', ' ', ' '), NEW('D', '4', ' ', ' '),
		NEW('R', '4', ' ', ' '), V4L2(CNF4)),
	  .planes = { GROUP(1, 2) } },

	/* Raw sensor data */
	{ CODES(V4L2(Y10P)), .planes = { GROUP(5, 4) } },
	{ CODES(NEW_V4L2('Y', '1', '2', 'P')), .planes = { GROUP(3, 2) } },
	{ CODES(NEW_V4L2('Y', '1', '4', 'P')), .planes = { GROUP(7, 4) } },
	{ CODES(NEW_V4L2('i', 'p', '3', 'y')), .planes = { GROUP(32, 25) } },
	{ CODES(V4L2(SBGGR8), V4L2(SGBRG8), V4L2(SGRBG8), V4L2(SRGGB8),
		V4L2(SBGGR10ALAW8), V4L2(SGBRG10ALAW8), V4L2(SGRBG10ALAW8),
		V4L2(SRGGB10ALAW8), V4L2(SBGGR10DPCM8), V4L2(SGBRG10DPCM8),
		V4L2(SGRBG10DPCM8), V4L2(SRGGB10DPCM8)),
	  .planes = { FULL(1) }, .bayer = true },
	{ CODES(V4L2(SBGGR10), V4L2(SGBRG10), V4L2(SGRBG10), V4L2(SRGGB10),
		V4L2(SBGGR12), V4L2(SGBRG12), V4L2(SGRBG12), V4L2(SRGGB12),
		V4L2(SBGGR14), V4L2(SGBRG14), V4L2(SGRBG14), V4L2(SRGGB14),
		V4L2(SBGGR16), V4L2(SGBRG16), V4L2(SGRBG16), V4L2(SRGGB16)),
	  .planes = { FULL(2) }, .bayer = true },
	{ CODES(V4L2(SBGGR10P), V4L2(SGBRG10P), V4L2(SGRBG10P), V4L2(SRGGB10P)),
	  .planes = { GROUP(5, 4) }, .bayer = true },
	{ CODES(V4L2(SBGGR12P), V4L2(SGBRG12P), V4L2(SGRBG12P), V4L2(SRGGB12P)),
	  .planes = { GROUP(3, 2) }, .bayer = true },
	{ CODES(V4L2(SBGGR14P), V4L2(SGBRG14P), V4L2(SGRBG14P), V4L2(SRGGB14P)),
	  .planes = { GROUP(7, 4) }, .bayer = true },
	{ CODES(NEW_V4L2('i', 'p', '3', 'b'), NEW_V4L2('i', 'p', '3', 'g'),
		NEW_V4L2('i', 'p', '3', 'G'), NEW_V4L2('i', 'p', '3', 'r')),
	  .planes = { GROUP(32, 25) }, .bayer = true },
	{ CODES(NEW_V4L2('C', 'R', '1', '0')), .planes = { GROUP(8, 6) },
	  .bayer = true },
	{ CODES(NEW_V4L2('C', 'R', '1', '2')), .planes = { GROUP(8, 5) },
	  .bayer = true },
	{ CODES(NEW_V4L2('C', 'R', '1', '4')), .planes = { GROUP(8, 4) },
	  .bayer = true },
	{ CODES(NEW_V4L2('C', 'R', '2', '0')), .planes = { GROUP(8, 3) },
	  .bayer = true },
};

const struct d3c_fourcc *d3c_fourcc_find(uint32_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		for (const uint32_t *at = formats[i].codes; *at; at++)
			if (*at == code)
				return &formats[i];
	return NULL;
}

DXGI_FORMAT d3dcopy_format_from_fourcc(uint32_t fourcc)
{
	const struct d3c_fourcc *format = d3c_fourcc_find(fourcc);

	return format ? format->dxgi : DXGI_FORMAT_UNKNOWN;
}

struct d3c_text d3c_fourcc_name(uint32_t code)
{
	struct d3c_text name;
	char letters[5] = "";

	for (int i = 0; i < 4; i++)
		letters[i] = (char)(code >> 8 * i & 0x7f);
	snprintf(name.text, sizeof(name.text), "%.32s (%#x)",
		 d3c_quote(letters).text, code);
	return name;
}

struct d3c_text d3c_modifier_name(uint64_t modifier)
{
	char *vendor = drmGetFormatModifierVendor(modifier);
	char *tiling = drmGetFormatModifierName(modifier);
	struct d3c_text name;

	snprintf(name.text, sizeof(name.text),
		 "%.32s %.128s (0x%016" PRIx64 ")",
		 vendor ?: "unknown vendor's", tiling ?: "tiling", modifier);
	free(vendor);
	free(tiling);
	return name;
}
