/* SPDX-License-Identifier: MIT */
#ifndef RANDOM_H
#define RANDOM_H

#include <stdint.h>
#include <string.h>

/* SplitMix64: the same sequence for a seed on every machine. */
static inline uint64_t random_next(uint64_t *state)
{
	uint64_t z = *state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return z ^ z >> 31;
}

static inline void random_fill(uint64_t seed, uint8_t *data, size_t size)
{
	uint64_t word;

	for (; size >= sizeof(word); size -= sizeof(word)) {
		word = random_next(&seed);
		data = (uint8_t *)mempcpy(data, &word, sizeof(word));
	}
	word = random_next(&seed);
	memcpy(data, &word, size);
}

#endif /* RANDOM_H */
