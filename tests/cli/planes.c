// SPDX-License-Identifier: MIT
/* A round trip cannot tell whether each plane got the right bytes; this can. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <endian.h>

#include "dds/texture.h"

static uint8_t buffer[8192];

/* Stages two 2x2 slices whose payload counts up from 1. */
static void stage(DXGI_FORMAT format)
{
	uint32_t words[DDS_DX10_WORDS] = {
		[DDS_MAGIC] = htole32(DDS_FOURCC("DDS ")),
		[DDS_SIZE] = htole32(124),
		[DDS_HEIGHT] = htole32(2),
		[DDS_WIDTH] = htole32(2),
		[DDS_PF_FOURCC] = htole32(DDS_FOURCC("DX10")),
		[DDS_DX10_FORMAT] = htole32(format),
		[DDS_DX10_DIMENSION] = htole32(D3DCOPY_DIMENSION_TEXTURE2D),
		[DDS_DX10_ARRAY] = htole32(2),
	};
	FILE *file = fmemopen(words, sizeof(words), "r");
	struct texture texture;
	uint8_t payload[64];

	for (size_t i = 0; i < sizeof(payload); i++)
		payload[i] = i + 1;
	assert_int_equal(texture_init(&texture, file), 0);
	assert_in_range(texture.staging.total, 1, sizeof(buffer));
	texture_stage(&texture, payload, buffer);
	staging_fini(&texture.staging);
	fclose(file);
}

/* Rows are 512 bytes apart, and the first plane of both slices comes first. */
#define assert_row(row, ...)                                                  \
	assert_memory_equal(buffer + (row)*512, ((uint8_t[]){ __VA_ARGS__ }), \
			    sizeof((uint8_t[]){ __VA_ARGS__ }))

static void d24s8_is_split(void **state)
{
	(void)state;
	stage(DXGI_FORMAT_D24_UNORM_S8_UINT);
	assert_row(0, 1, 2, 3, 0, 5, 6, 7, 0);
	assert_row(3, 25, 26, 27, 0, 29, 30, 31, 0);
	assert_row(4, 4, 8);
	assert_row(7, 28, 32);
}

static void d32s8_is_split(void **state)
{
	(void)state;
	stage(DXGI_FORMAT_D32_FLOAT_S8X24_UINT);
	assert_row(0, 1, 2, 3, 4, 9, 10, 11, 12);
	assert_row(4, 5, 13);
	assert_row(7, 53, 61);
}

static void nv12_planes_are_regrouped(void **state)
{
	(void)state;
	stage(DXGI_FORMAT_NV12);
	assert_row(1, 3, 4);
	assert_row(2, 7, 8);
	assert_row(4, 5, 6);
	assert_row(5, 11, 12);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(d24s8_is_split),
		cmocka_unit_test(d32s8_is_split),
		cmocka_unit_test(nv12_planes_are_regrouped),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
