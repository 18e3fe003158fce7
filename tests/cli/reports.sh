#!/bin/bash
# SPDX-License-Identifier: MIT
# What footprints, info, copy, sample and bench print.
. "$(dirname "$0")/lib.sh"

sizes() {
	local size

	for size in 1920x1080 1920X1080 1920×1080 '1920*1080' ' 1920 x 1080 ' \
		'1920 1080' $'1920\xc2\xa0×\xc2\xa01080\r' 01920x01080; do
		has "$("$tool" footprints "$size" RGBA8)" '2D 1920x1080 '
	done
	gives '.total_bytes == 8294400' footprints 1920 x 1080 RGBA8
	gives '.total_bytes == 8294400' footprints RGBA8 1920x1080
}

bad_sizes() {
	local size

	for size in '' x 4x x4 4xx4 1,920x1,080 1.5x2 4x4x4x4 4k 4x4px \
		99999999999999999999x1; do
		refuses 2 usage 'not a size' footprints "$size" RGBA8
	done
	refuses 1 unsupported 16384 footprints 16385x1 RGBA8
	refuses 1 unsupported larger footprints 4x4294967297 RGBA8
	refuses 1 unsupported larger footprints 4x4x65537 RGBA8
	refuses 2 usage 'whole number' footprints 4x4 RGBA8 --mips -1
	refuses 2 usage 'whole number' footprints 4x4 RGBA8 --array 65537
	refuses 2 usage 'cannot be an array' footprints 4x4x4 RGBA8 --array 2
	refuses 2 usage 'both a size and a format' footprints 4x4
	refuses 2 usage 'both a size and a format' footprints 1920 1080
	refuses 2 usage "'2' follows the format" footprints 4x4 R8 2
	refuses 1 io 'two arguments' footprints '4x4 R8'
	refuses 2 usage 'beyond 64 bits' footprints 4 R8 --array 2 --offset 0xffffffffffffff00
}

formats() {
	local name

	for name in R8G8B8A8_UNORM r8g8b8a8_unorm DXGI_FORMAT_R8G8B8A8_UNORM \
		dxgi_format_R8g8b8a8_Unorm r8g8b8a8-unorm 'R8G8B8A8 UNORM ' \
		R8G8B8A8 rgba8 28; do
		has "$("$tool" footprints 4x4 "$name")" ' R8G8B8A8_UNORM,'
	done
	refuses 2 usage 'BC7_UNORM_SRGB' footprints 4x4 bc7_srgb
	refuses 2 usage "unknown format 'RGB24'" footprints 4x4 RGB24
}

file_layout() {
	dx10 4 4 3 98 3 1 4 >cube.dds
	noise 288 >>cube.dds
	gives '.array_size == 6 and .subresources[17].offset == 8704 + 512' \
		footprints cube.dds --offset 512
	refuses 2 usage 'beyond 64 bits' footprints cube.dds --offset 0xffffffffffffff00
	refuses 2 usage 'one file alone' footprints cube.dds RGBA8
}

adapters() {
	local name

	for name in In-Process in_process 'in process ' $'\xef\xbb\xbfin-process\r'; do
		gives '[.adapters[].engine] == ["in-process"]' info --adapter "$name"
	done
	refuses 1 adapter /dev/dri/renderD0 info --adapter renderD0
	refuses 1 adapter 'no adapter named' info --adapter ' '
}

sample() {
	"$tool" sample sample.dds
	gives '.width == 1024 and .mip_levels == 11 and (.carried | not) and
		.format == "R8G8B8A8_UNORM" and .trailing_bytes == 0 and
		.hardware_bytes + .cpu_bytes >= 3 * 5592404 and .seconds > 0 and
		all(.[]; type != "object" and type != "array")' \
		copy sample.dds out.dds
	has "$("$tool" copy sample.dds out.dds --adapter in-process)" \
		in-process GB/s 'hardware 0 bytes' '11 subresources identical'
}

check 'mip chain' gives '[.subresources[].offset, .total_bytes] == [0, 512, 1024, 1040]' \
	footprints 4x4 bc7 --mips all
check 'planes' gives '.total_bytes == 182402 and .subresources[1] == {
	index: 1, mip: 0, slice: 0, plane: 1, offset: 121856, width: 130,
	height: 119, depth: 1, row_pitch: 512, rows: 119, row_bytes: 130,
	format: "R8_TYPELESS" }' footprints 130x119 D24S8
check 'volume' gives '.dimension == "3D" and .total_bytes == 1284' footprints 4x3x2 R8
check 'array and offset' gives '[.subresources[].offset] == [4096, 4608]' \
	footprints 4 R8 --array 2 --offset 4K
check 'buffer' gives '.dimension == "buffer" and .total_bytes == 1000' footprints 1000 unknown
check 'table' has "$("$tool" footprints 1920x1080 nv12)" 2211840 R8G8_TYPELESS
check 'sizes as people type them' sizes
check 'bad sizes' bad_sizes
check 'formats as people type them' formats
check 'adapters as people type them' adapters
check 'layout of a file' file_layout
check 'sample and copy' sample
check 'info' gives 'any(.adapters[]; .engine == "in-process" and (.hardware | not)) and
	([.adapters[] | select(.default)] | length == 1) and
	(any(.adapters[], .unavailable[]; .node != "") or (.hint | test("d3dcopy module")))' info
check 'info on an absent adapter' refuses 1 adapter nonesuch info --adapter nonesuch
check 'bench' gives '.adapters[0] | has("offload_bytes") and .record_seconds > 0 and
	(.results | length == 14 and all(.verified and .memcpy_ratio > 0))' \
	bench --adapter in-process --time 0 --max-size 32MiB
check 'bench size with no unit' refuses 2 usage 'add a unit' bench --max-size 64
finish
