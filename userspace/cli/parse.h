/* SPDX-License-Identifier: MIT */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include <d3dcopy.h>

/*
 * A decimal or 0x number up to most, with an optional binary unit such as K or
 * MiB. With no text, the value keeps its default.
 */
int parse_number(const char *option, const char *text, uint64_t most,
		 uint64_t *value);

/* W, WxH or WxHxD: sets the dimension and extents. */
int parse_extents(const char *text, struct d3dcopy_resource_desc *desc);

/* A DXGI name or number, or a common short name. NULL if it is none. */
const struct d3dcopy_format_info *find_format(const char *text);

/* Records that find_format() knew no such name, and suggests some. */
void fail_format(const char *text);

#endif
