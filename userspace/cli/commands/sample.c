// SPDX-License-Identifier: MIT
/* Draws a sunset with integers alone, so every machine writes the same file. */
#include <endian.h>
#include <stdlib.h>

#include "commands/command.h"
#include "common/failure.h"
#include "common/files.h"
#include "common/report.h"
#include "dds/dds.h"

#define MIPS 11
#define SIDE (1 << (MIPS - 1))
#define HORIZON 620

struct texel {
	uint8_t rgba[4];
};

static struct texel blend(uint32_t from, uint32_t to, int step, int steps)
{
	struct texel texel = { { [3] = 0xff } };

	for (int i = 0; i < 3; i++) {
		int a = (uint8_t)(from >> (16 - 8 * i));
		int b = (uint8_t)(to >> (16 - 8 * i));

		texel.rgba[i] = a + (b - a) * step / steps;
	}
	return texel;
}

static struct texel draw(int x, int y)
{
	int dx = x - SIDE / 2, dy = y - 400, below = y - HORIZON;

	/* A chequered floor, whose far squares show the mip filter at work. */
	if (below >= 0) {
		int column = dx * 3 / (below + 40) + (dx < 0);
		int row = 2400 / (below + 40);

		return blend(0xe0705a, (column + row) & 1 ? 0x14143c : 0xf0e6dc,
			     below + 100, SIDE - HORIZON + 100);
	}
	if (y > 380 + abs(x - 180) * 3 / 4 || y > 440 + abs(x - 820) * 2 / 3)
		return blend(0x281e50, 0x643c64, y, HORIZON);
	if (dx * dx + dy * dy < 170 * 170)
		return blend(0xfff5b4, 0xffaa3c, dy + 170, 340);
	return blend(0x1e3278, 0xff825a, y, HORIZON);
}

static void halve(const struct texel *from, struct texel *to, size_t side)
{
	for (size_t y = 0; y < side; y += 2) {
		for (size_t x = 0; x < side; x += 2, to++) {
			const struct texel *top = &from[y * side + x];
			const struct texel *low = top + side;

			for (int i = 0; i < 4; i++)
				to->rgba[i] =
					(top[0].rgba[i] + top[1].rgba[i] +
					 low[0].rgba[i] + low[1].rgba[i] + 2) /
					4;
		}
	}
}

/* A legacy header, which every viewer reads. */
static int write_header(struct output *output)
{
	uint32_t words[DDS_LEGACY_WORDS] = {
		[DDS_MAGIC] = DDS_FOURCC("DDS "),
		[DDS_SIZE] = 124,
		/* Caps, height, width, pitch, pixel format and mip count. */
		[DDS_FLAGS] = 0x2100f,
		[DDS_HEIGHT] = SIDE,
		[DDS_WIDTH] = SIDE,
		[DDS_PITCH] = SIDE * sizeof(struct texel),
		[DDS_MIPS] = MIPS,
		[DDS_PF_SIZE] = 32,
		[DDS_PF_FLAGS] = DDPF_RGB | DDPF_ALPHAPIXELS,
		[DDS_PF_BITS] = 32,
		/* Complex, texture and mipmap. */
		[DDS_CAPS] = 0x401008,
	};

	for (int i = 0; i < 4; i++)
		words[DDS_PF_MASKS + i] = 0xffU << 8 * i;
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = htole32(words[i]);
	return output_write(output, words, sizeof(words));
}

static int write_levels(struct output *output)
{
	struct texel *level = calloc((size_t)SIDE * SIDE, sizeof(*level));
	int ret = 0;

	if (!level)
		return fail_memory();

	for (int i = 0; i < SIDE * SIDE; i++)
		level[i] = draw(i % SIDE, i / SIDE);
	for (size_t side = SIDE; side && !ret; side /= 2) {
		ret = output_write(output, level, side * side * sizeof(*level));
		/* In place: no texel is written before it has been read. */
		if (side > 1)
			halve(level, level, side);
	}
	free(level);
	return ret;
}

static int run(const struct arguments *arguments)
{
	const char *path = arguments->operands[0];
	struct json_object *root = report_root();
	struct output output;

	if (output_open(&output, path) ||
	    output_close(&output,
			 write_header(&output) ?: write_levels(&output)))
		return -1;

	say("wrote ");
	say_escaped(path);
	say("\n");
	put_string(root, "output", path);
	put_number(root, "width", SIDE);
	put_number(root, "height", SIDE);
	put_number(root, "mip_levels", MIPS);
	put_string(root, "format", "R8G8B8A8_UNORM");
	return 0;
}

const struct command sample_command = {
	.name = "sample",
	.synopsis = " OUT.dds",
	.summary = "Write a texture to try the other commands on",
	.details =
		"It is a sunset in 1024x1024 R8G8B8A8_UNORM, with all 11 mip levels. '-' is\n"
		"standard output.\n",
	.least_operands = 1,
	.most_operands = 1,
	.run = run,
};
