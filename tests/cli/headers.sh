# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Print DDS headers, from the format's documentation and none of the tool's code.

words() {
	local word text

	for word; do
		printf -v text '\\x%02x' $((word & 255)) $((word >> 8 & 255)) \
			$((word >> 16 & 255)) $((word >> 24 & 255))
		printf %b "$text"
	done
}

# header WIDTH HEIGHT MIPS PIXEL_FLAGS FOURCC [BITS R G B A]. FOURCC is a name or
# a number. The variables size, flags, depth and caps2 set those fields.
header() {
	printf 'DDS '
	words "${size:-124}" "${flags:-0x1007}" "$2" "$1" 0 "${depth:-0}" "$3" \
		0 0 0 0 0 0 0 0 0 0 0 32 "$4"
	if [[ $5 == [0-9]* ]]; then words "$5"; else printf %-4s "$5"; fi
	words "${6:-0}" "${7:-0}" "${8:-0}" "${9:-0}" "${10:-0}" 0x1000 \
		"${caps2:-0}" 0 0 0
}

# dx10 WIDTH HEIGHT MIPS FORMAT [DIMENSION [ARRAY [MISC]]]
dx10() {
	header "$1" "$2" "$3" 4 DX10
	words "$4" "${5:-3}" "${7:-0}" "${6:-1}" 0
}
