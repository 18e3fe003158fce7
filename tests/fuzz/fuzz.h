/* SPDX-License-Identifier: MIT */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define require(condition)                                                 \
	((condition) ? (void)0 :                                           \
		       (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, \
				#condition),                               \
			abort()))

/* What is left of the fuzzer's bytes. Past their end come zeroes. */
struct input {
	const uint8_t *data;
	size_t size;
};

static inline uint64_t take(struct input *input, unsigned int bytes)
{
	uint64_t value = 0;

	for (unsigned int i = 0; i < bytes && input->size; i++, input->size--)
		value |= (uint64_t)*input->data++ << 8 * i;
	return value;
}

/* Mostly small, so that calls succeed; sometimes just where sums wrap. */
static inline uint64_t take_number(struct input *input)
{
	uint64_t first = take(input, 1);

	switch (first) {
	case 0xff:
		return take(input, 8);
	case 0xfe:
		return -take(input, 1);
	case 0xfd:
		return (uint32_t)-take(input, 1);
	case 0xfc:
		return (uint64_t)1 << take(input, 1) % 64;
	case 0xf0 ... 0xfb:
		return (first - 0xef) * 256;
	default:
		return first % 40;
	}
}

#endif
