// SPDX-License-Identifier: MIT
/* The three ways in which a DDS header names a format. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/failure.h"
#include "dds/format.h"
#include "dds/header.h"

/* Numbers that Windows 10 previews gave to ASTC, four for each block size. */
#define ASTC_FIRST 133

static const uint8_t astc_blocks[][2] = {
	{ 4, 4 },  { 5, 4 },   { 5, 5 },   { 6, 5 },   { 6, 6 },
	{ 8, 5 },  { 8, 6 },   { 8, 8 },   { 10, 5 },  { 10, 6 },
	{ 10, 8 }, { 10, 10 }, { 12, 10 }, { 12, 12 },
};

/* A FourCC, and the format that it is, or whose sizes alone it shares. */
static const struct {
	char code[5];
	DXGI_FORMAT format;
	bool sizes_only;
} fourccs[] = {
	{ "DXT1", DXGI_FORMAT_BC1_UNORM, false },
	{ "DXT2", DXGI_FORMAT_BC2_UNORM, false },
	{ "DXT3", DXGI_FORMAT_BC2_UNORM, false },
	{ "DXT4", DXGI_FORMAT_BC3_UNORM, false },
	{ "DXT5", DXGI_FORMAT_BC3_UNORM, false },
	{ "RXGB", DXGI_FORMAT_BC3_UNORM, false },
	{ "A2D5", DXGI_FORMAT_BC3_UNORM, false },
	{ "xGBR", DXGI_FORMAT_BC3_UNORM, false },
	{ "RxBG", DXGI_FORMAT_BC3_UNORM, false },
	{ "RBxG", DXGI_FORMAT_BC3_UNORM, false },
	{ "xRBG", DXGI_FORMAT_BC3_UNORM, false },
	{ "RGxB", DXGI_FORMAT_BC3_UNORM, false },
	{ "xGxR", DXGI_FORMAT_BC3_UNORM, false },
	{ "ATI1", DXGI_FORMAT_BC4_UNORM, false },
	{ "BC4U", DXGI_FORMAT_BC4_UNORM, false },
	{ "BC4S", DXGI_FORMAT_BC4_SNORM, false },
	{ "ATI2", DXGI_FORMAT_BC5_UNORM, false },
	{ "A2XY", DXGI_FORMAT_BC5_UNORM, false },
	{ "BC5U", DXGI_FORMAT_BC5_UNORM, false },
	{ "BC5S", DXGI_FORMAT_BC5_SNORM, false },
	{ "BC6H", DXGI_FORMAT_BC6H_UF16, false },
	{ "BC7L", DXGI_FORMAT_BC7_UNORM, false },
	{ "BC7", DXGI_FORMAT_BC7_UNORM, false },
	{ "RGBG", DXGI_FORMAT_R8G8_B8G8_UNORM, false },
	{ "GRGB", DXGI_FORMAT_G8R8_G8B8_UNORM, false },
	{ "YUYV", DXGI_FORMAT_YUY2, false },
	{ "UYVY", DXGI_FORMAT_YUY2, true },
	{ "YVYU", DXGI_FORMAT_YUY2, true },
	{ "NV21", DXGI_FORMAT_NV12, true },
	{ "YV12", DXGI_FORMAT_NV12, true },
	{ "I420", DXGI_FORMAT_NV12, true },
	{ "IYUV", DXGI_FORMAT_NV12, true },
	{ "CTX1", DXGI_FORMAT_BC1_UNORM, true },
	{ "ETC ", DXGI_FORMAT_BC1_UNORM, true },
	{ "ETC1", DXGI_FORMAT_BC1_UNORM, true },
	{ "ETC2", DXGI_FORMAT_BC1_UNORM, true },
	{ "ATC ", DXGI_FORMAT_BC1_UNORM, true },
	{ "ATCA", DXGI_FORMAT_BC3_UNORM, true },
	{ "ATCI", DXGI_FORMAT_BC3_UNORM, true },
};

/* D3DFORMAT numbers, which writers put in the FourCC's place. */
static const struct {
	DXGI_FORMAT format;
	/* For those that DXGI lacks. */
	uint32_t bits;
} d3d9_formats[] = {
	[20] = { .bits = 24 },
	[21] = { .format = DXGI_FORMAT_B8G8R8A8_UNORM },
	[22] = { .format = DXGI_FORMAT_B8G8R8X8_UNORM },
	[23] = { .format = DXGI_FORMAT_B5G6R5_UNORM },
	[24] = { .bits = 16 },
	[25] = { .format = DXGI_FORMAT_B5G5R5A1_UNORM },
	[26] = { .format = DXGI_FORMAT_B4G4R4A4_UNORM },
	[27] = { .bits = 8 },
	[28] = { .format = DXGI_FORMAT_A8_UNORM },
	[29] = { .bits = 16 },
	[30] = { .bits = 16 },
	[31] = { .format = DXGI_FORMAT_R10G10B10A2_UNORM },
	[32] = { .format = DXGI_FORMAT_R8G8B8A8_UNORM },
	[33] = { .bits = 32 },
	[34] = { .format = DXGI_FORMAT_R16G16_UNORM },
	[35] = { .bits = 32 },
	[36] = { .format = DXGI_FORMAT_R16G16B16A16_UNORM },
	[50] = { .format = DXGI_FORMAT_R8_UNORM },
	[51] = { .format = DXGI_FORMAT_R8G8_UNORM },
	[52] = { .bits = 8 },
	[60] = { .format = DXGI_FORMAT_R8G8_SNORM },
	[61] = { .bits = 16 },
	[62] = { .bits = 32 },
	[63] = { .format = DXGI_FORMAT_R8G8B8A8_SNORM },
	[64] = { .format = DXGI_FORMAT_R16G16_SNORM },
	[67] = { .bits = 32 },
	[70] = { .format = DXGI_FORMAT_D16_UNORM },
	[71] = { .bits = 32 },
	[73] = { .bits = 16 },
	[75] = { .bits = 32 },
	[77] = { .bits = 32 },
	[79] = { .bits = 32 },
	[80] = { .format = DXGI_FORMAT_D16_UNORM },
	[81] = { .format = DXGI_FORMAT_R16_UNORM },
	[82] = { .format = DXGI_FORMAT_D32_FLOAT },
	[83] = { .bits = 32 },
	[110] = { .format = DXGI_FORMAT_R16G16B16A16_SNORM },
	[111] = { .format = DXGI_FORMAT_R16_FLOAT },
	[112] = { .format = DXGI_FORMAT_R16G16_FLOAT },
	[113] = { .format = DXGI_FORMAT_R16G16B16A16_FLOAT },
	[114] = { .format = DXGI_FORMAT_R32_FLOAT },
	[115] = { .format = DXGI_FORMAT_R32G32_FLOAT },
	[116] = { .format = DXGI_FORMAT_R32G32B32A32_FLOAT },
	[117] = { .bits = 16 },
};

#define UNSIGNED (DDPF_RGB | DDPF_LUMINANCE)

static const struct {
	const char *format;
	uint32_t kinds;
	uint32_t bits;
	uint32_t masks[4];
} mask_formats[] = {
	{ "R8G8B8A8_UNORM",
	  DDPF_RGB,
	  32,
	  { 0xff, 0xff00, 0xff0000, 0xff000000 } },
	{ "B8G8R8A8_UNORM",
	  DDPF_RGB,
	  32,
	  { 0xff0000, 0xff00, 0xff, 0xff000000 } },
	{ "B8G8R8X8_UNORM", DDPF_RGB, 32, { 0xff0000, 0xff00, 0xff } },
	{ "R10G10B10A2_UNORM",
	  DDPF_RGB,
	  32,
	  { 0x3ff, 0xffc00, 0x3ff00000, 0xc0000000 } },
	{ "R16G16_UNORM", DDPF_RGB, 32, { 0xffff, 0xffff0000 } },
	{ "R32_FLOAT", DDPF_RGB, 32, { 0xffffffff } },
	{ "B5G6R5_UNORM", DDPF_RGB, 16, { 0xf800, 0x7e0, 0x1f } },
	{ "B5G5R5A1_UNORM", DDPF_RGB, 16, { 0x7c00, 0x3e0, 0x1f, 0x8000 } },
	{ "B4G4R4A4_UNORM", DDPF_RGB, 16, { 0xf00, 0xf0, 0xf, 0xf000 } },
	{ "R16_UNORM", UNSIGNED, 16, { 0xffff } },
	{ "R8G8_UNORM", UNSIGNED, 16, { 0xff, 0, 0, 0xff00 } },
	{ "R8G8_UNORM", DDPF_RGB, 16, { 0xff, 0xff00 } },
	{ "R8_UNORM", UNSIGNED, 8, { 0xff } },
	{ "A8_UNORM", DDPF_ALPHA, 8, { 0, 0, 0, 0xff } },
	{ "R8G8_SNORM", DDPF_BUMPDUDV, 16, { 0xff, 0xff00 } },
	{ "R16G16_SNORM", DDPF_BUMPDUDV, 32, { 0xffff, 0xffff0000 } },
	{ "R8G8B8A8_SNORM",
	  DDPF_BUMPDUDV,
	  32,
	  { 0xff, 0xff00, 0xff0000, 0xff000000 } },
};

static int from_info(const struct d3dcopy_format_info *info,
		     struct dds_format *format)
{
	snprintf(format->name, sizeof(format->name), "%s", info->name);
	format->dxgi = info->format;
	format->plane_count = 1;
	format->planes[0] = (struct dds_block){ info->block_bytes,
						info->block_width,
						info->block_height };

	/* Its layout is the driver's secret; files use NV12's. */
	if (info->format == DXGI_FORMAT_420_OPAQUE) {
		format->dxgi = DXGI_FORMAT_UNKNOWN;
		info = d3dcopy_format_get_info(DXGI_FORMAT_NV12);
	}
	if (info->plane_count == 1 || !(info->flags & D3DCOPY_FORMAT_VIDEO))
		return 0;

	format->plane_count = info->plane_count;
	for (uint32_t i = 0; i < info->plane_count; i++) {
		const struct d3dcopy_plane_info *plane = &info->planes[i];

		format->planes[i] = (struct dds_block){
			d3dcopy_format_get_info(plane->format)->block_bytes,
			plane->sub_x, plane->sub_y
		};
	}
	return 0;
}

static int from_bits(uint32_t bits, const char *kind, struct dds_format *format)
{
	if (!bits || bits > 128 || (bits < 8 ? 8 % bits : bits % 8))
		return fail(
			FAIL_HEADER,
			"the header has no FourCC and claims %u bits for a texel",
			bits);

	snprintf(format->name, sizeof(format->name), "%u-bit %s", bits, kind);
	format->plane_count = 1;
	format->planes[0] =
		(struct dds_block){ howmany(bits, 8), howmany(8, bits), 1 };
	return 0;
}

int dds_format_from_dxgi(uint32_t number, struct dds_format *format)
{
	const struct d3dcopy_format_info *info =
		d3dcopy_format_get_info(number);
	uint32_t astc = (number - ASTC_FIRST) / 4;

	if (info && number != DXGI_FORMAT_UNKNOWN)
		return from_info(info, format);
	if (astc >= ARRAY_SIZE(astc_blocks))
		return fail(
			FAIL_UNSUPPORTED,
			"the header's DXGI format %u is unknown; export the file in another format",
			number);

	snprintf(format->name, sizeof(format->name), "ASTC %ux%u",
		 astc_blocks[astc][0], astc_blocks[astc][1]);
	format->plane_count = 1;
	format->planes[0] = (struct dds_block){ 16, astc_blocks[astc][0],
						astc_blocks[astc][1] };
	return 0;
}

static int from_fourcc(uint32_t fourcc, struct dds_format *format)
{
	const struct d3dcopy_format_info *info;
	char code[5] = "";

	if (fourcc < ARRAY_SIZE(d3d9_formats)) {
		if (d3d9_formats[fourcc].bits)
			return from_bits(d3d9_formats[fourcc].bits,
					 "Direct3D 9 format", format);
		if (d3d9_formats[fourcc].format)
			return dds_format_from_dxgi(d3d9_formats[fourcc].format,
						    format);
	}

	for (size_t i = 0; i < ARRAY_SIZE(fourccs); i++) {
		if (DDS_FOURCC(fourccs[i].code) != fourcc)
			continue;
		from_info(d3dcopy_format_get_info(fourccs[i].format), format);
		if (fourccs[i].sizes_only) {
			format->dxgi = DXGI_FORMAT_UNKNOWN;
			snprintf(format->name, sizeof(format->name), "%.4s",
				 fourccs[i].code);
		}
		return 0;
	}

	/* DXGI names its video formats after their FourCCs. */
	for (int i = 0; i < 4; i++) {
		int byte = (uint8_t)(fourcc >> 8 * i);

		code[i] = (char)(isprint(byte) ? byte : '?');
	}
	info = d3dcopy_format_find(code);
	if (info)
		return from_info(info, format);

	return fail(
		FAIL_UNSUPPORTED,
		"the header's FourCC '%s' (0x%08x) is unknown; export the file in another format",
		code, fourcc);
}

int dds_format_from_legacy(const uint32_t *words, struct dds_format *format)
{
	uint32_t flags = words[DDS_PF_FLAGS], bits = words[DDS_PF_BITS];
	uint32_t fourcc = words[DDS_PF_FOURCC];

	/* Writers forget the flag, and others set it beside masks. */
	if (fourcc && (flags & DDPF_FOURCC || !bits))
		return from_fourcc(fourcc, format);

	if (flags & (DDPF_PALETTE4 | DDPF_PALETTE8)) {
		format->palette_bytes = (flags & DDPF_PALETTE8 ? 256 : 16) * 4;
		return from_bits(bits, "palette", format);
	}

	for (size_t i = 0; i < ARRAY_SIZE(mask_formats); i++)
		if (flags & mask_formats[i].kinds &&
		    bits == mask_formats[i].bits &&
		    !memcmp(&words[DDS_PF_MASKS], mask_formats[i].masks,
			    sizeof(mask_formats[i].masks)))
			return from_info(
				d3dcopy_format_find(mask_formats[i].format),
				format);

	if (flags & DDPF_LUMINANCE)
		return from_bits(bits, "luminance", format);
	return from_bits(bits, flags & DDPF_RGB ? "RGB" : "masks", format);
}
