/* SPDX-License-Identifier: MIT */
#ifndef D3C_LAYOUT_FORMAT_TABLE_H
#define D3C_LAYOUT_FORMAT_TABLE_H

#include <d3dcopy.h>

#define D3C_FORMAT_COUNT 192

/* Indexed by number. An entry with no name is no format. */
extern const struct d3dcopy_format_info d3c_formats[D3C_FORMAT_COUNT];

#endif /* D3C_LAYOUT_FORMAT_TABLE_H */
