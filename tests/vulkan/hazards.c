// SPDX-License-Identifier: MIT
/* The search for overlaps, against a map of bytes. */
#include "harness.h"
#include "random.h"

#undef ARRAY_SIZE
#undef KIB
#undef MIB
#undef GIB
#include "vulkan/hazards.h"

#define SPACE (1U << 20)

enum {
	READ = 1,
	WRITTEN = 2
};

/* Strides share a pitch, where the search is exact, unless they are @mixed. */
static struct d3c_span random_span(uint64_t *seed, bool mixed)
{
	uint32_t pitch = mixed ? 512 + random_next(seed) % 2 : 512;
	uint32_t width = 1 + random_next(seed) % (1U << random_next(seed) % 9);
	uint32_t rows = random_next(seed) % 8 ? 1 : 2 + random_next(seed) % 40;
	uint64_t start = random_next(seed) % (SPACE / 2);

	if (rows == 1 && !(random_next(seed) % 64))
		width *= 100;
	return (struct d3c_span){ start, start + (rows - 1) * pitch + width,
				  width, rows > 1 ? pitch : 0 };
}

/* Gives the marks that the span's bytes had, and adds @mark. */
static uint8_t touch(uint8_t *map, const struct d3c_span *span, uint8_t mark)
{
	uint8_t found = 0;

	for (uint64_t row = span->start; row < span->end;
	     row += span->pitch ?: SPACE) {
		for (uint64_t at = row; at < row + span->width; at++) {
			found |= map[at];
			map[at] |= mark;
		}
	}
	return found;
}

static void compare_with_map(bool mixed)
{
	uint8_t *map = memset(new_memory(SPACE), 0, SPACE);
	struct d3c_hazards hazards = { 0 };
	unsigned int barriers = 0;
	uint64_t seed = 1;

	for (int i = 0; i < 20000; i++) {
		struct d3c_span read = random_span(&seed, mixed);
		struct d3c_span write = random_span(&seed, mixed);
		bool needed = touch(map, &read, 0) & WRITTEN ||
			      touch(map, &write, 0);
		int barrier = d3c_hazards_add(&hazards, &read, &write, 0);

		assert_in_range(barrier, needed, needed || mixed);
		if (barrier)
			memset(map, 0, SPACE);
		barriers += barrier;
		touch(map, &read, READ);
		touch(map, &write, WRITTEN);
	}
	d3c_hazards_fini(&hazards);
	assert_in_range(barriers, 200, 4000);
}

TEST(exact_for_one_pitch)
{
	compare_with_map(false);
}

TEST(never_misses_for_two)
{
	compare_with_map(true);
}
