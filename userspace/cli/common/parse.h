/* SPDX-License-Identifier: MIT */
#ifndef CLI_PARSE_H
#define CLI_PARSE_H

#include <d3dcopy.h>

/*
 * A decimal or 0x number up to most, with an optional binary unit such as K or
 * MiB. With no text, the value keeps its default. The rule says what the option
 * takes, and opens the message for anything else.
 */
int parse_number(const char *rule, const char *text, uint64_t most,
		 uint64_t *value);

/* W, WxH or WxHxD: sets the dimension and extents. */
int parse_extents(const char *text, struct d3dcopy_resource_desc *desc);

/* A DXGI name or number, or a common short name. NULL if it is none. */
const struct d3dcopy_format_info *find_format(const char *text);

/* Records that find_format() knew no such name, and suggests some. */
void fail_format(const char *text);

/*
 * An adapter's name without the blanks that pasting brings; NULL for no text.
 * The result lasts until the next call.
 */
const char *parse_adapter(const char *text);

/* Whether blanks, a line ending or a byte-order mark open or close the text. */
bool has_outer_blanks(const char *text);

#endif
