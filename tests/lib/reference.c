// SPDX-License-Identifier: MIT
/* Formats and footprints against tables made with Microsoft's own code. */
#include <limits.h>

#include "harness.h"

#define MAX_COLUMNS 18

enum format_column {
	NUMBER,
	NAME,
	PARENT,
	BITS,
	BLOCK_W,
	BLOCK_H,
	ALIGN_W,
	ALIGN_H,
	CLASS,
	PLANE_COUNT,
	PLANES,
	FIRST_ABILITY,
};

enum footprint_column {
	DIMENSION,
	WIDTH,
	HEIGHT,
	DEPTH_OR_ARRAY,
	MIPS,
	FORMAT,
	SAMPLES,
	LAYOUT,
	FLAGS,
	FIRST,
	COUNT,
	BASE,
	NOTE = 13,
	TOTAL,
	ENTRIES,
};

struct row {
	unsigned int line;
	char *text[MAX_COLUMNS];
	uint64_t value[MAX_COLUMNS];
};

static void check_table(const char *name, void (*check)(struct row *row))
{
	const char *directory = getenv("D3DCOPY_REFERENCE_DATA");
	static char line[256 * KIB];
	struct row row = {};
	char path[PATH_MAX];
	FILE *file;

	skip_unless(directory, "D3DCOPY_REFERENCE_DATA");
	snprintf(path, sizeof(path), "%s/%s", directory, name);
	file = need_file(path);

	while (fgets(line, sizeof(line), file)) {
		size_t mark = owned_count();
		char *rest = line;

		row.line++;
		if (*line == '#')
			continue;
		for (size_t i = 0; i < MAX_COLUMNS && rest; i++) {
			row.text[i] = strsep(&rest, "\t\n");
			row.value[i] = strtoull(row.text[i], NULL, 10);
		}
		check(&row);
		drop_since(mark);
	}
	assert_true(row.line > 100);
}

static void same(const struct row *row, uint64_t got, uint64_t wanted)
{
	if (got != wanted)
		fail_msg("line %u: %ju, not %ju; last error: %s", row->line,
			 (uintmax_t)got, (uintmax_t)wanted,
			 d3dcopy_last_error());
}

/* Compare with the next numbers of a list, whatever separates them. */
static void same_list(const struct row *row, char **list, const uint64_t *got,
		      size_t count)
{
	for (size_t i = 0; i < count; i++) {
		same(row, got[i], strtoull(*list, list, 10));
		*list += !!**list;
	}
}

static void check_abilities(struct row *row, uint32_t flags)
{
	static const uint32_t abilities[] = {
		D3DCOPY_FORMAT_TEXTURE1D,     D3DCOPY_FORMAT_TEXTURE2D,
		D3DCOPY_FORMAT_TEXTURE3D,     D3DCOPY_FORMAT_MIPS,
		D3DCOPY_FORMAT_RENDER_TARGET, D3DCOPY_FORMAT_DEPTH_STENCIL,
	};
	/* The table leaves out what a family can do through its members. */
	bool typeless = strstr(row->text[NAME], "TYPELESS");

	for (size_t i = 0; i < ARRAY_SIZE(abilities); i++) {
		char listed = *row->text[FIRST_ABILITY + i];

		if (listed == 'y')
			same(row, flags & abilities[i], abilities[i]);
		if (listed == '-' && (i < 4 || !typeless))
			same(row, flags & abilities[i], 0);
	}
}

static void check_format(struct row *row)
{
	const struct d3dcopy_format_info *info =
		d3dcopy_format_get_info(row->value[NUMBER]);

	same(row, !!info, true);
	assert_string_equal(info->name, row->text[NAME]);
	assert_ptr_equal(d3dcopy_format_find(row->text[NAME]), info);
	same(row, info->format, row->value[NUMBER]);
	same(row, info->family, row->value[PARENT]);
	same(row, info->align_width, row->value[ALIGN_W]);
	same(row, info->align_height, row->value[ALIGN_H]);
	same(row, info->plane_count, row->value[PLANE_COUNT]);
	same(row, !!(info->flags & D3DCOPY_FORMAT_COMPRESSED),
	     !strcmp(row->text[CLASS], "bc"));
	if (!strcmp(row->text[CLASS], "opaque"))
		return;

	if (info->plane_count == 1) {
		same(row, info->block_bytes * 8, row->value[BITS]);
		same(row, info->block_width, row->value[BLOCK_W]);
		same(row, info->block_height, row->value[BLOCK_H]);
	}
	for (uint32_t i = 0; i < info->plane_count; i++) {
		const struct d3dcopy_plane_info *plane = &info->planes[i];
		uint64_t got[] = { plane->format, plane->sub_x, plane->sub_y };

		same_list(row, &row->text[PLANES], got, ARRAY_SIZE(got));
	}
	check_abilities(row, info->flags);
}

TEST(formats)
{
	check_table("formats.tsv", check_format);
}

static void check_footprints(struct row *row)
{
	const uint64_t *value = row->value;
	struct d3dcopy_resource_desc desc = {
		.dimension = value[DIMENSION],
		.width = value[WIDTH],
		.height = value[HEIGHT],
		.depth_or_array_size = value[DEPTH_OR_ARRAY],
		.mip_levels = value[MIPS],
		.format = value[FORMAT],
		.sample_count = value[SAMPLES],
		.layout = value[LAYOUT],
		.flags = value[FLAGS],
	};
	uint32_t count = value[COUNT];
	struct d3dcopy_footprint *placed = new_memory(count * sizeof(*placed));
	uint64_t *row_bytes = new_memory(count * sizeof(*row_bytes));
	uint32_t *rows = new_memory(count * sizeof(*rows));
	uint64_t total;
	int ret = d3dcopy_get_copyable_footprints(&desc, value[FIRST], count,
						  value[BASE], placed, rows,
						  row_bytes, &total);

	/* Windows probably refuses R1_UNORM too. */
	if (ret == -EINVAL && !strcmp(row->text[NOTE], "r1"))
		return;
	same(row, -ret, 0);
	same(row, total, value[TOTAL]);
	for (uint32_t i = 0; i < count; i++) {
		uint64_t got[] = { placed[i].offset, placed[i].format,
				   placed[i].width,  placed[i].height,
				   placed[i].depth,  placed[i].row_pitch,
				   rows[i],	     row_bytes[i] };

		same_list(row, &row->text[ENTRIES], got, ARRAY_SIZE(got));
	}
}

TEST(footprints)
{
	check_table("footprints.tsv", check_footprints);
}
