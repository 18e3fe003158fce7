#!/bin/bash
# SPDX-License-Identifier: MIT
# Every kind of DDS file comes back the same. Payload sizes are worked by hand.
. "$(dirname "$0")/lib.sh"

# kind RESOURCE_FORMAT PAYLOAD_BYTES HEADER_COMMAND...; "extra" bytes follow.
kind() {
	{ "${@:3}"; noise $(($2 + ${extra:-0})); } >in.dds
	comes_back in.dds "\"resource_format\":\"$1\"" "\"payload_bytes\":$2," \
		"\"trailing_bytes\":${extra:-0},"
}

palette() {
	header 5 3 1 0x20 0 8
	noise 1024
}

# mended WARNING SUBRESOURCES PAYLOAD_BYTES HEADER_COMMAND...: one count is too high.
mended() {
	{ "${@:4}"; noise "$3"; } >in.dds
	comes_back in.dds "\"subresources\":$2," "\"payload_bytes\":$3," \
		"\"warning\":\"the header's $1,"
	has "$("$tool" footprints in.dds 2>&1 >/dev/null)" warning "$1"
	# A count past Direct3D's limits is refused before a pipe's length is known.
	((${1##* } < 100)) || return 0
	"$tool" copy - piped.dds < <(cat in.dds)
	cmp in.dds piped.dds
}

# Formats with rules of their own, at sizes that do and do not suit their blocks.
special_formats() {
	local format shape

	for format in 6 21 40 47 67 68 89 95 {100..102} {105..106} 108 {110..113} \
		{130..132} 191; do
		for shape in '5 3 3' '8 4 1'; do
			# shellcheck disable=SC2086 # width, height and mips
			{ dx10 $shape $format 3 2; noise 1000; } >in.dds
			comes_back in.dds
		done
	done
}

RGBA=(32 0xff 0xff00 0xff0000 0xff000000)

check 'masks, with mips' kind R8G8B8A8_UNORM 87380 header 128 128 8 0x41 0 "${RGBA[@]}"
caps2=0xfe00 check 'DXT5 cube' kind BC3_UNORM 672 header 8 8 4 4 DXT5
depth=4 check 'volume' kind R16_UNORM 882 dx10 11 9 4 56 4
check 'NV12 array' kind NV12 432 dx10 18 8 1 103 3 2
check 'D24S8' kind D24_UNORM_S8_UINT 144 dx10 5 3 3 45 3 2

# The rest differ only before the adapter is reached.
! slow_machine || { finish; exit; }

check 'DXT1 with partial blocks' kind BC1_UNORM 80 header 10 6 4 4 DXT1
check 'ATI2' kind BC5_UNORM 64 header 8 8 0 4 ATI2
check 'FourCC with no flag' kind BC2_UNORM 16 header 4 4 1 0 DXT3
check 'Direct3D 9 number' kind R16G16B16A16_FLOAT 48 header 3 2 1 4 113
check 'ETC1' kind R8_UINT 32 header 8 8 1 4 ETC1
check 'ASTC 6x5' kind R32G32B32A32_UINT 112 dx10 12 10 4 146 3 1
check '565' kind B5G6R5_UNORM 30 header 5 3 1 0x40 0 16 0xf800 0x7e0 0x1f
check 'X1R5G5B5' kind R16_UINT 30 header 5 3 1 0x40 0 16 0x7c00 0x3e0 0x1f
check '24-bit RGB' kind R32_UINT 54 header 5 3 3 0x40 0 24 0xff0000 0xff00 0xff
check '24-bit RGB at the widest' kind R32_UINT 49152 header 16384 1 1 0x40 0 24
check 'luminance' kind R8_UNORM 15 header 5 3 1 0x20000 0 8 0xff
check 'alpha' kind A8_UNORM 15 header 5 3 1 2 0 8 0 0 0 0xff
check 'bump map' kind R8G8_SNORM 30 header 5 3 1 0x80000 0 16 0xff 0xff00
check 'palette' kind R8_UINT 15 palette
check 'one bit' kind R8_UINT 6 dx10 9 3 1 66
check 'YUY2' kind YUY2 36 header 6 3 1 4 YUY2
check 'YUY2 of odd width, with mips' kind R32_UINT 44 header 5 3 3 4 YUY2
check 'UYVY' kind R16_UINT 36 header 6 3 1 4 UYVY
check 'NV12 by FourCC' kind NV12 36 header 6 4 1 4 NV12
check 'NV12 of odd size' kind R16_UINT 27 dx10 5 3 1 103
check 'NV12 with mips' kind R32_UINT 33 dx10 4 4 3 103
check 'P010' kind P010 72 dx10 6 4 1 104
check 'NV11' kind NV11 36 dx10 8 3 1 110
check 'D32S8, padding too' kind D32_FLOAT_S8X24_UINT 120 dx10 5 3 1 20
check '1D array' kind R16G16_FLOAT 64 dx10 5 1 3 34 2 2
check '1D with no height' kind R8_UNORM 5 dx10 5 0 1 61 2
check '1D BC1' kind R16_UINT 16 dx10 8 1 1 71 2
check 'array size of 0' kind R8_UNORM 15 dx10 5 3 1 61 3 0
check 'cube array' kind BC7_UNORM 576 dx10 4 4 3 98 3 2 4
check 'the most subresources' kind R8_UNORM 6144 dx10 2 1 2 61 3 2048
caps2=0x1600 check 'cube of two faces' kind BC1_UNORM 16 header 4 4 1 4 DXT1
depth=3 caps2=0x200000 check 'BC volume' kind BC1_UNORM 104 header 8 8 2 4 DXT1
depth=2 flags=0x801007 check 'volume by flag alone' \
	kind R8G8B8A8_UNORM 32 header 2 2 1 0x41 0 "${RGBA[@]}"
depth=7 check 'stray depth' kind BC1_UNORM 8 header 4 4 1 4 DXT1
size=24 check 'header size of 24' kind BC1_UNORM 8 header 4 4 1 4 DXT1
extra=70000 check 'trailing bytes' kind BC4_UNORM 8 header 4 4 1 4 ATI1
check 'cube that counts its faces' mended 'array size is 6' 6 48 dx10 4 4 1 71 3 6 4
check 'faces past the limit' mended 'array size is 600' 600 600 dx10 1 1 1 61 3 600 4
depth=6 check 'volume that is too deep' mended 'depth is 6' 2 47 dx10 3 5 2 61 4
depth=2 check 'volume with an array size' mended 'array size is 200' 1 8 dx10 2 2 1 61 4 200
check 'one mip too many' mended 'mip count is 4' 3 24 header 4 4 4 4 DXT1
check 'wild mip count' mended 'mip count is 1000' 3 24 header 4 4 1000 4 DXT1
caps2=0xfe00 check 'cube of one image' mended 'cube flag is 1' 3 24 header 4 4 3 4 DXT1
check 'special DXGI formats' special_formats
finish
