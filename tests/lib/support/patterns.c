// SPDX-License-Identifier: MIT
#include "harness.h"
#include "random.h"

void fill_pattern(void *bytes, size_t size, uint64_t seed)
{
	random_fill(seed, bytes, size);
}

uint8_t *new_pattern(size_t size, uint64_t seed)
{
	uint8_t *bytes = new_memory(size);

	fill_pattern(bytes, size, seed);
	return bytes;
}

/* Unlike assert_memory_equal(), this is quick and names one byte. */
void check_bytes(const void *got, const void *wanted, size_t size,
		 const char *file, int line)
{
	const uint8_t *a = got, *b = wanted;
	size_t i = 0;

	if (!memcmp(got, wanted, size))
		return;
	while (i < size - 1 && a[i] == b[i])
		i++;
	print_error("Byte %zu of %zu is %#x, not %#x\n", i, size, a[i], b[i]);
	_fail(file, line);
}

void check_pattern(const void *got, size_t size, uint64_t seed,
		   const char *file, int line)
{
	uint8_t *wanted = new_pattern(size, seed);

	check_bytes(got, wanted, size, file, line);
	drop(wanted);
}

void check_filled(const void *got, size_t size, uint8_t value, const char *file,
		  int line)
{
	uint8_t *wanted = memset(new_memory(size + 1), value, size);

	check_bytes(got, wanted, size, file, line);
	drop(wanted);
}
