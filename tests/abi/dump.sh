# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Print each interface in the form of its baseline in this directory.

ABI=$(realpath "$(dirname "${BASH_SOURCE[0]}")")
INCLUDE=$ABI/../../userspace/libd3dcopy/include
UAPI=$ABI/../../uapi

# dump_library FILE
dump_library() {
	abidw --suppressions "$ABI/private.abignore" \
		--exported-interfaces-only --drop-undefined-syms --no-elf-needed \
		--no-corpus-path --no-comp-dir-path --no-show-locs --short-locs \
		--type-id-style hash "$1"
}

# dump_values COMPILER HEADER PREFIX: the constants with that prefix, and the
# layout of any uAPI structure. They are read from the assembly, as Kbuild reads
# asm-offsets, so that a cross compiler will do.
dump_values() {
	local flags

	read -ra flags < <(pkg-config --cflags libdrm)
	{
		cat <<-EOF
			#include <stddef.h>
			#include "$2"
			#define HIGH(x) (int)((unsigned long long)(x) >> 32)
			#define SHOW(x) __asm__("\n=> " #x " %c0 %c1" :: "i"(HIGH(x)), "i"((int)(x)));
			#define SHOW_TEXT(x) __asm__("\n=: " #x " " x);
			void show(void) {
		EOF
		"$1" -E -dD -P "${flags[@]}" "$2" |
			awk -v prefix="$3" -f "$ABI/values.awk"
		echo '}'
	} | "$1" -S -o - -xc -O1 "${flags[@]}" - |
		while read -r mark line; do
			[[ $mark != '=:' ]] || echo "$line"
			[[ $mark == '=>' ]] || continue
			read -r high low <<<"${line#"${line% * *}"}"
			printf '%s 0x%x\n' "${line% * *}" \
				$((high << 32 | (low & 0xffffffff)))
		done
}

dump_uapi() {
	dump_values "$1" "$UAPI/d3dcopy_drm.h" 'DRM_(IOCTL_)?D3DCOPY_'
}

dump_constants() {
	dump_values "$1" "$INCLUDE/d3dcopy.h" D3DCOPY_
}
