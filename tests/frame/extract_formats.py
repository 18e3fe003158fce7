#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Print kernel_formats.def from the format tables of a Linux source tree.

Usage: extract_formats.py LINUX > kernel_formats.def
"""
import re
import sys
from pathlib import Path


def read_codes(header: Path) -> dict[str, int]:
    codes = {'DRM_FORMAT_BIG_ENDIAN': 1 << 31}
    pattern = r"#define\s+(\w+)\s+\w*fourcc\w*?(_be)?\(('.*?')\)"
    for name, big, letters in re.findall(pattern, header.read_text()):
        text = ''.join(re.findall(r"'(.)'", letters))
        codes[name] = int.from_bytes(text.encode(), 'little') | bool(big) << 31
    return codes


def print_table(macro: str, header: Path, source: Path,
                fields: list[str]) -> None:
    codes = read_codes(header)
    pattern = r'\{\s*\.format\s*=\s*([^,]+),((?:[^{}]|\{[^{}]*\})*)\}'
    for names, body in re.findall(pattern, source.read_text()):
        parts = re.findall(r'\w+', names)
        body = body.replace('.char_per_block', '.cpp')
        values = dict(re.findall(r'\.(\w+)\s*=\s*(\{[^}]*\}|\d+)', body))
        members = [f'.{field} = {values[field]}'.replace(', 0', '')
                   .replace(', }', ' }')
                   for field in fields if field in values]
        name = '_'.join(re.sub('.*(FORMAT|FMT)_', '', part) for part in parts)
        code = sum(codes[part] for part in parts)
        print(f'{macro}("{name}", {code:#010x}, {", ".join(members)})')


def main() -> None:
    linux = Path(sys.argv[1])
    version = re.findall(r'^(?:VERSION|PATCHLEVEL) = (\d+)',
                         (linux / 'Makefile').read_text(), re.M)
    print('/* SPDX-License-Identifier: MIT */')
    print(f'/* The figures of Linux {".".join(version)}, '
          'as extract_formats.py prints them. */')
    print_table('DRM', linux / 'include/uapi/drm/drm_fourcc.h',
                linux / 'drivers/gpu/drm/drm_fourcc.c',
                ['num_planes', 'cpp', 'block_w', 'block_h', 'hsub', 'vsub'])
    print_table('V4L2', linux / 'include/uapi/linux/videodev2.h',
                linux / 'drivers/media/v4l2-core/v4l2-common.c',
                ['mem_planes', 'comp_planes', 'bpp', 'bpp_div', 'hdiv', 'vdiv'])


main()
