// SPDX-License-Identifier: MIT
/* Numbers, sizes, and the names of formats and adapters, as people type them. */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/failure.h"
#include "common/parse.h"

#define MAX_NAME 64
#define MAX_FORMAT 255

static const char *const short_names[][2] = {
	{ "RGBA8", "R8G8B8A8_UNORM" },
	{ "RGBA8_UNORM", "R8G8B8A8_UNORM" },
	{ "RGBA8_SRGB", "R8G8B8A8_UNORM_SRGB" },
	{ "BGRA8", "B8G8R8A8_UNORM" },
	{ "RG8", "R8G8_UNORM" },
	{ "RGB565", "B5G6R5_UNORM" },
	{ "RGB10A2", "R10G10B10A2_UNORM" },
	{ "RGBA16", "R16G16B16A16_UNORM" },
	{ "R16F", "R16_FLOAT" },
	{ "RG16F", "R16G16_FLOAT" },
	{ "RGBA16F", "R16G16B16A16_FLOAT" },
	{ "R32F", "R32_FLOAT" },
	{ "RG32F", "R32G32_FLOAT" },
	{ "RGB32F", "R32G32B32_FLOAT" },
	{ "RGBA32F", "R32G32B32A32_FLOAT" },
	{ "D24S8", "D24_UNORM_S8_UINT" },
	{ "D32", "D32_FLOAT" },
	{ "D32S8", "D32_FLOAT_S8X24_UINT" },
	{ "DXT1", "BC1_UNORM" },
	{ "DXT3", "BC2_UNORM" },
	{ "DXT5", "BC3_UNORM" },
	{ "BC6H", "BC6H_UF16" },
	{ "YUYV", "YUY2" },
};

/* Skips the first of some words that the text starts with, in any case. */
static bool skip_any(const char **text, const char *const *words)
{
	for (; *words; words++) {
		if (!strncasecmp(*text, *words, strlen(*words))) {
			*text += strlen(*words);
			return true;
		}
	}
	return false;
}

/* Pasted text also brings no-break spaces and byte-order marks. */
static const char *skip_blanks(const char *text)
{
	static const char *const blanks[] = { " ",	"\t",	  "\r",
					      "\n",	"\u00a0", "\u202f",
					      "\ufeff", NULL };

	while (skip_any(&text, blanks))
		;
	return text;
}

bool has_outer_blanks(const char *text)
{
	if (skip_blanks(text) != text)
		return true;
	for (; *text; text++)
		if (!*skip_blanks(text))
			return true;
	return false;
}

static bool take_digits(const char **text, int base, uint64_t *value)
{
	char *end;

	if (!isdigit((unsigned char)**text))
		return false;
	errno = 0;
	*value = strtoull(*text, &end, base);
	*text = skip_blanks(end);
	return !errno;
}

int parse_number(const char *rule, const char *text, uint64_t most,
		 uint64_t *value)
{
	static const char *const endings[] = { "iB", "B", NULL };
	static const char units[] = "KMGT";
	const char *at, *unit;
	int shift = 0;
	bool valid;

	if (!text)
		return 0;

	at = skip_blanks(text);
	valid = take_digits(&at, strncasecmp(at, "0x", 2) ? 10 : 16, value);
	unit = *at ? strchr(units, toupper((unsigned char)*at)) : NULL;
	if (unit) {
		shift = 10 * (int)(unit - units + 1);
		at++;
	}
	skip_any(&at, endings);

	if (!valid || *skip_blanks(at))
		return fail(FAIL_USAGE, "%s, not '%s'", rule, text);
	if (*value > most >> shift)
		return fail(FAIL_USAGE, "%s, up to %" PRIu64 ", not '%s'", rule,
			    most, text);
	*value <<= shift;
	return 0;
}

int parse_extents(const char *text, struct d3dcopy_resource_desc *desc)
{
	static const char *const times[] = { "x", "*", "\u00d7", NULL };
	uint64_t extents[] = { 1, 1, 1 };
	const char *at = skip_blanks(text);
	size_t count = 0;

	do {
		if (count && skip_any(&at, times))
			at = skip_blanks(at);
		if (count == ARRAY_SIZE(extents) ||
		    !take_digits(&at, 10, &extents[count++]))
			return fail(
				FAIL_USAGE,
				"'%s' is not a size: write W, WxH or WxHxD in plain digits, as in 1920x1080",
				text);
	} while (*at);

	if (extents[1] > UINT32_MAX || extents[2] > UINT16_MAX)
		return fail(
			FAIL_UNSUPPORTED,
			"%s is larger than any Direct3D 12 texture; use a smaller size",
			text);

	desc->dimension = D3DCOPY_DIMENSION_BUFFER + count;
	desc->width = extents[0];
	desc->height = extents[1];
	desc->depth_or_array_size = extents[2];
	return 0;
}

static void normalise_name(const char *text, char name[MAX_NAME])
{
	static const char *const prefixes[] = { "DXGI_FORMAT_", "DXGI-FORMAT-",
						NULL };
	size_t length = 0;

	text = skip_blanks(text);
	skip_any(&text, prefixes);
	for (; *skip_blanks(text) && length < MAX_NAME - 1; text++)
		name[length++] = (char)(strchr("- ", *text) ? '_' : *text);
	name[length] = '\0';
}

const struct d3dcopy_format_info *find_format(const char *text)
{
	char name[MAX_NAME], unorm[MAX_NAME + sizeof("_UNORM")];
	const char *end = name;
	uint64_t number;

	normalise_name(text, name);
	if (take_digits(&end, 10, &number) && !*end)
		return number <= MAX_FORMAT ? d3dcopy_format_get_info(number) :
					      NULL;

	for (size_t i = 0; i < ARRAY_SIZE(short_names); i++)
		if (!strcasecmp(name, short_names[i][0]))
			return d3dcopy_format_find(short_names[i][1]);

	snprintf(unorm, sizeof(unorm), "%s_UNORM", name);
	return d3dcopy_format_find(name) ?: d3dcopy_format_find(unorm);
}

void fail_format(const char *text)
{
	char name[MAX_NAME], similar[256] = "";
	size_t used = 0;

	normalise_name(text, name);
	name[strcspn(name, "_")] = '\0';
	for (int i = 1; *name && i <= MAX_FORMAT; i++) {
		const struct d3dcopy_format_info *info =
			d3dcopy_format_get_info(i);

		if (info && !strncasecmp(info->name, name, strlen(name)) &&
		    used + MAX_NAME < sizeof(similar))
			used += snprintf(similar + used, MAX_NAME, "%s%s",
					 used ? ", " : "", info->name);
	}
	failure_set(
		FAIL_USAGE, "unknown format '%s'; try %s", text,
		used ? similar :
		       "a DXGI_FORMAT name such as R8G8B8A8_UNORM, BC7_UNORM or NV12");
}

const char *parse_adapter(const char *text)
{
	static char name[MAX_NAME];
	const char *at;
	size_t length = 0;

	if (!text || !*text)
		return NULL;
	at = skip_blanks(text);
	if (!*at || strchr(at, '/') || strlen(at) >= MAX_NAME)
		return text;

	while (*skip_blanks(at))
		name[length++] = *at++;
	name[length] = '\0';
	return name;
}
