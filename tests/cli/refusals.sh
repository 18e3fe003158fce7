#!/bin/bash
# SPDX-License-Identifier: MIT
# Bad files and bad command lines are refused with their cause.
. "$(dirname "$0")/lib.sh"

# bad CODE TEXT COMMAND...: what COMMAND prints is refused, as a file and as a
# pipe. No output appears.
bad() {
	"${@:3}" >in.dds
	refuses 1 "$1" "$2" copy in.dds out.dds
	refuses 1 "$1" "$2" copy - out.dds < <(cat in.dds)
	[[ ! -e out.dds ]]
}

cut_at() {
	small_file | head -c "$1"
}

# 8 TiB of texels, claimed by 148 bytes.
absurd() {
	dx10 16384 16384 1 2 3 2048 >in.dds
	refuses 1 truncated 8796093022208 copy in.dds out.dds
	refuses 1 memory 'of memory' copy - out.dds < <(cat in.dds)
}

# Four blocks are claimed. Two are there: one mip of two slices, or the reverse.
ambiguous() {
	dx10 4 4 2 71 3 2
	noise 16
}

half_a_cube() {
	dx10 4 4 1 71 3 1 4
	noise 24
}

odd_name() {
	local name=$'caf\xe9 \xc3\xa9 "q" \\ \n\e[31m \xed\xa0\x80 \xc0\xaf.dds'

	small_file >"$name"
	gives '.input == "caf\ufffd é \"q\" \\ \n\u001b[31m \ufffd\ufffd\ufffd \ufffd\ufffd.dds"' \
		copy "$name" odd.dds
	iconv -f UTF-8 -t UTF-8 json
	has "$("$tool" copy "$name" odd.dds)" 'caf\xe9 é "q" \ \x0a\x1b[31m'
	refuses 1 io 'caf\xe9' copy "$name.absent" odd.dds
}

remedies() {
	printf '\x89PNG' >png
	cut_at 200 >cut.dds
	dx10 4 0 1 28 >flat.dds
	refuses 1 not-dds '; convert it to DDS' copy png out.dds
	refuses 1 truncated '; download or export it again' copy cut.dds out.dds
	refuses 1 bad-header '; export the file again' copy flat.dds out.dds
	refuses 1 io '; name a file, not a folder' copy good.dds .
	refuses 1 io '; free some space' copy good.dds /dev/full
}

helps() {
	local command

	for command in info footprints copy bench sample; do
		has "$("$tool" --help)" "  $command "
		has "$("$tool" $command --help)" "Usage: d3dcopy $command" --json
	done
	gives '.version | test("^[0-9]+(\\.[0-9]+){2}$")' --version
}

# The manual page lists every option that --help does.
documented() {
	local command option page

	page=$(sed 's/\\-/-/g' "$man")
	for command in info footprints copy bench selftest sample; do
		has "$page" ".B $command"
		for option in $("$tool" $command --help | grep -o -- '^  --[a-z-]*'); do
			has "$page" "$option"
		done
	done
}

man=$2
check 'empty' bad not-dds empty true
check 'PNG' bad not-dds PNG printf '\x89PNG\r\n\x1a\n'
check 'KTX2' bad not-dds KTX2 printf '\xabKTX 20\xbb\r\n\x1a\n'
check 'Git LFS pointer' bad not-dds 'git lfs pull' echo version https://git-lfs.github.com/spec/v1
check 'text' bad not-dds 'not a DDS file' seq 100
check 'cut in the header' bad truncated '100 of its header' cut_at 100
check 'cut in the DX10 header' bad truncated '140 of its header' cut_at 140
check 'one byte short' bad truncated 'only 1023' cut_at 1171
check 'half a cube' bad truncated 'array size 1, cube), but only 24' half_a_cube
check 'two readings' bad truncated 'mip count is 1, not 2, and also if the array size is 1' ambiguous
check 'absurd size' absurd
check 'huge width' bad bad-header 'width is 4294967295' dx10 0xffffffff 4 1 28
check 'no height' bad bad-header 'height is 0' dx10 4 0 1 28
check 'too many mips' bad bad-header 'mip count is 1000' dx10 4 4 1000 28
check 'cube count that wraps' bad bad-header 'array size' dx10 4 4 1 28 3 0x2aaaaaab 4
depth=4000 check 'deep volume' bad bad-header 'depth is 4000' dx10 4 4 1 28 4
check 'array of volumes' bad bad-header 'array of 3D' dx10 4 4 1 28 4 2
check 'tall 1D' bad bad-header '1D texture' dx10 4 4 1 28 2
check 'buffer dimension' bad bad-header 'dimension is 1' dx10 4 4 1 28 1
size=7 check 'header size' bad bad-header 'not 124' dx10 4 4 1 28
check 'bit count' bad bad-header '13 bits' header 4 4 1 0x40 0 13
check 'unknown FourCC' bad unsupported "'WHAT'" header 4 4 1 4 WHAT
check 'unknown DXGI format' bad unsupported 'format 9999' dx10 4 4 1 9999
check 'DXGI_FORMAT_UNKNOWN' bad unsupported 'format 0' dx10 4 4 1 0

small_file >good.dds
check 'absent input' refuses 1 io 'No such file' copy absent.dds out.dds
check 'folder as input' refuses 1 io 'Is a directory' copy . out.dds
check 'absent adapter' refuses 1 adapter nonesuch copy --adapter nonesuch good.dds out.dds
check 'no command' refuses 2 usage 'name a command'
check 'unknown command' refuses 2 usage "'paste'" paste
check 'unknown option' refuses 2 usage "'--fast'" copy --fast good.dds out.dds
check "another command's option" refuses 2 usage --mips copy --mips 2 good.dds out.dds
check 'missing value' refuses 2 usage 'needs a value' info --adapter
check 'missing output' refuses 2 usage OUT.dds copy good.dds
check 'extra argument' refuses 2 usage "'out.dds' is one argument too many" copy my file.dds out.dds
check 'one dash' refuses 2 usage "'-m'; options have two dashes" footprints 4 R8 -mips 2
check 'ambiguous option' refuses 2 usage '--mips or --max-size' footprints 4 R8 --m 2
check 'needless value' refuses 2 usage '--help takes no value' info --help=1
check 'time with a unit' refuses 2 usage milliseconds bench --time 1s
check 'empty input name' refuses 1 io 'name is empty' copy '' out.dds
check 'line ending in a name' refuses 1 io 'ends with a blank' copy $'good.dds\r' out.dds
D3DCOPY_ADAPTER=nonesuch check 'absent adapter in the environment' \
	refuses 1 adapter 'comes from D3DCOPY_ADAPTER' copy good.dds out.dds
check 'errors give a remedy' remedies
check 'names stay text' odd_name
check 'help and version' helps
check 'manual page' documented
finish
