// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "commands/command.h"
#include "commands/describe.h"
#include "common/failure.h"
#include "common/files.h"
#include "common/parse.h"

/* Three extents with a sign between each, and the format. */
#define MAX_WORDS 6

static bool starts_like_size(const char *word)
{
	/* One format's name starts with a digit. */
	return strspn(word, " 0123456789") && !strchr(word, '_');
}

static int fail_half_shape(void)
{
	return fail(
		FAIL_USAGE,
		"give both a size and a format, as in: d3dcopy footprints 1920x1080 NV12");
}

/* The library lets an offset wrap, which would make a nonsense of the table. */
static int add_offset(struct staging *staging, uint64_t offset)
{
	if (offset > UINT64_MAX - staging->total)
		return fail(
			FAIL_USAGE,
			"--offset puts the end beyond 64 bits; use at most %" PRIu64,
			UINT64_MAX - staging->total);

	for (uint32_t i = 0; i < staging->count; i++)
		staging->footprints[i].offset += offset;
	return 0;
}

static void print_table(const struct staging *staging)
{
	struct json_object *list = put_array(report_root(), "subresources");
	const struct d3dcopy_resource_desc *desc = &staging->desc;
	uint32_t per_plane = staging->count /
			     d3dcopy_format_get_info(desc->format)->plane_count;

	say("\n\n%5s %3s %5s %5s %10s %6s %6s %5s %9s %6s %9s  %s\n", "index",
	    "mip", "slice", "plane", "offset", "width", "height", "depth",
	    "row pitch", "rows", "row bytes", "format");

	for (uint32_t i = 0; i < staging->count; i++) {
		const struct d3dcopy_footprint *at = &staging->footprints[i];
		const char *format = d3dcopy_format_get_info(at->format)->name;
		const struct {
			const char *key;
			int width;
			uint64_t value;
		} columns[] = {
			{ "index", 5, i },
			{ "mip", 3, i % desc->mip_levels },
			{ "slice", 5, i % per_plane / desc->mip_levels },
			{ "plane", 5, i / per_plane },
			{ "offset", 10, at->offset },
			{ "width", 6, at->width },
			{ "height", 6, at->height },
			{ "depth", 5, at->depth },
			{ "row_pitch", 9, at->row_pitch },
			{ "rows", 6, staging->rows[i] },
			{ "row_bytes", 9, staging->row_bytes[i] },
		};
		struct json_object *row = append_object(list);

		for (size_t c = 0; c < ARRAY_SIZE(columns); c++) {
			say("%*" PRIu64 " ", columns[c].width,
			    columns[c].value);
			put_number(row, columns[c].key, columns[c].value);
		}
		say(" %s\n", format);
		put_string(row, "format", format);
	}

	say("\ntotal %" PRIu64 " bytes\n", staging->total);
	put_number(report_root(), "total_bytes", staging->total);
}

static int show_file(const struct arguments *arguments, uint64_t offset)
{
	const char *path = arguments->operands[0];
	struct d3dcopy_resource_desc desc;
	struct texture texture;
	FILE *file;
	int ret;

	if (access(path, F_OK) &&
	    (find_format(path) || !parse_extents(path, &desc)))
		return fail_half_shape();
	if (arguments->options[OPTION_MIPS] || arguments->options[OPTION_ARRAY])
		return fail(
			FAIL_USAGE,
			"--mips and --array go with a size and a format; a file has its own");

	file = input_open(path);
	if (!file) {
		if (starts_like_size(path) && !strchr(path, '.'))
			failure_add("a size and a format are two arguments");
		return -1;
	}
	ret = texture_init(&texture, file);
	fclose(file);
	if (ret)
		return fail_in(path);

	ret = add_offset(&texture.staging, offset);
	if (!ret) {
		describe_file(path, &texture);
		print_table(&texture.staging);
	}
	staging_fini(&texture.staging);
	return ret;
}

/* Finds the mistakes that would otherwise be told as a bad size or format. */
static int check_words(const struct arguments *arguments)
{
	char *const *words = arguments->operands;

	if (!starts_like_size(words[0]) && !find_format(words[0]) &&
	    !access(words[0], F_OK))
		return fail(
			FAIL_USAGE,
			"'%s' follows a file, which has its own size and format; name one file alone",
			words[1]);

	for (int i = 1; i < arguments->count - 1; i++)
		if (!starts_like_size(words[i]) && find_format(words[i]))
			return fail(
				FAIL_USAGE,
				"'%s' follows the format; write the format as one word, and options as in --mips 2",
				words[i + 1]);
	return 0;
}

/* The format is the first or the last word; the rest spell the size. */
static int parse_shape(const struct arguments *arguments,
		       struct d3dcopy_resource_desc *desc)
{
	char *const *words = arguments->operands;
	int count = arguments->count - 1;
	const struct d3dcopy_format_info *format;
	const char *name = words[count];
	char size[128];
	size_t used = 0;

	if (check_words(arguments))
		return -1;
	if (!starts_like_size(words[0]) && starts_like_size(name))
		name = *words++;
	for (int i = 0; i < count && used < sizeof(size); i++)
		used += snprintf(size + used, sizeof(size) - used, "%s%s",
				 i ? " " : "", words[i]);

	format = find_format(name);
	if (!format && starts_like_size(name) && starts_like_size(words[0]))
		return fail_half_shape();
	if (!format) {
		fail_format(name);
		return -1;
	}
	*desc = d3dcopy_texture2d_desc(format->format, 1, 1, 1);
	if (parse_extents(size, desc))
		return -1;

	if (format->format == DXGI_FORMAT_UNKNOWN &&
	    desc->dimension == D3DCOPY_DIMENSION_TEXTURE1D)
		*desc = d3dcopy_buffer_desc(desc->width);
	return 0;
}

static int show_shape(const struct arguments *arguments, uint64_t offset)
{
	const char *mips_text = arguments->options[OPTION_MIPS];
	const struct d3dcopy_format_info *format;
	struct d3dcopy_resource_desc desc;
	uint64_t mips = 1, slices = 1;
	struct staging staging;
	int ret;

	if (mips_text && !strcasecmp(mips_text, "all"))
		mips_text = "0";
	if (parse_shape(arguments, &desc) ||
	    parse_number("--mips takes 'all' or a whole number", mips_text,
			 UINT16_MAX, &mips) ||
	    parse_number("--array takes a whole number",
			 arguments->options[OPTION_ARRAY], UINT16_MAX, &slices))
		return -1;

	desc.mip_levels = mips;
	if (desc.dimension != D3DCOPY_DIMENSION_TEXTURE3D)
		desc.depth_or_array_size = slices;
	else if (slices != 1)
		return fail(
			FAIL_USAGE,
			"a 3D texture cannot be an array; leave out --array or the depth");
	if (staging_init(&staging, &desc))
		return -1;

	format = d3dcopy_format_get_info(desc.format);
	staging.desc.mip_levels = staging.count / slices / format->plane_count;
	ret = add_offset(&staging, offset);
	if (!ret) {
		describe_shape(&staging, format->name);
		print_table(&staging);
	}
	staging_fini(&staging);
	return ret;
}

static int run(const struct arguments *arguments)
{
	uint64_t offset = 0;

	if (parse_number("--offset takes a whole number of bytes, as in 64K",
			 arguments->options[OPTION_OFFSET], UINT64_MAX,
			 &offset))
		return -1;
	return arguments->count == 1 ? show_file(arguments, offset) :
				       show_shape(arguments, offset);
}

const struct command footprints_command = {
	.name = "footprints",
	.synopsis = " SIZE FORMAT | FILE.dds",
	.summary = "Print a texture's layout in an upload or readback buffer",
	.details =
		"SIZE is W, WxH or WxHxD, for a 1D, 2D or 3D texture. FORMAT is a DXGI_FORMAT\n"
		"name, in any letter case and with or without the prefix, or its number, or a\n"
		"short name such as RGBA8, BC7 or D24S8. For example:\n\n"
		"  d3dcopy footprints 1920x1080 nv12\n"
		"  d3dcopy footprints 256x256 BC7_UNORM --mips all --array 6\n",
	.options = TAKES(MIPS) | TAKES(ARRAY) | TAKES(OFFSET),
	.least_operands = 1,
	.most_operands = MAX_WORDS,
	.run = run,
};
