// SPDX-License-Identifier: MIT
/* Random numbers, and bytes that are made and checked from a seed. */

#include <string.h>

#include "must.h"
#include "pattern.h"

/* A linear congruential generator: one multiplication a word when emulated. */
uint64_t random_next(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state ^ *state >> 32;
}

uint32_t random_below(uint64_t *state, uint32_t limit)
{
	return (random_next(state) >> 32) * limit >> 32;
}

static bool same_at(const uint8_t *expected, const uint8_t *seen, size_t size,
		    size_t base)
{
	if (!memcmp(expected, seen, size))
		return true;

	for (size_t i = 0; i < size; i++) {
		if (expected[i] != seen[i]) {
			note("byte %zu is 0x%02x, not 0x%02x", base + i,
			     seen[i], expected[i]);
			break;
		}
	}
	return false;
}

bool bytes_equal(const void *expected, const void *seen, size_t size)
{
	return same_at(expected, seen, size, 0);
}

/* Compares with the pattern that continues from @state, or else with zeros. */
static bool matches(const uint8_t *seen, size_t size, uint64_t *state)
{
	uint64_t words[512] = { 0 };

	for (size_t at = 0; at < size; at += sizeof(words)) {
		size_t left = size - at;

		for (size_t i = 0; state && i < sizeof(words) / 8; i++)
			words[i] = random_next(state);
		if (!same_at((uint8_t *)words, seen + at,
			     left < sizeof(words) ? left : sizeof(words), at))
			return false;
	}
	return true;
}

bool bytes_zero(const void *seen, size_t size)
{
	return matches(seen, size, NULL);
}

bool pattern_matches(const void *seen, size_t size, uint64_t seed)
{
	return matches(seen, size, &seed);
}

void pattern_fill(void *bytes, size_t size, uint64_t seed)
{
	uint8_t *at = bytes;
	uint64_t word;

	for (; size >= sizeof(word); size -= sizeof(word), at += sizeof(word)) {
		word = random_next(&seed);
		memcpy(at, &word, sizeof(word));
	}
	word = random_next(&seed);
	memcpy(at, &word, size);
}
