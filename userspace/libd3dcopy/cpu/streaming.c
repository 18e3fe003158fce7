// SPDX-License-Identifier: MIT
/*
 * An ordinary store reads its cache line first. For data that will not fit in
 * the cache that read is wasted, and non-temporal stores leave it out.
 */
#include <stdint.h>
#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include "cpu/streaming.h"

static bool always(void)
{
	return true;
}

/* Not memcpy(): resources placed over each other may overlap. */
static void copy_portable(void *dst, const void *src, size_t bytes)
{
	memmove(dst, src, bytes);
}

/* Gives @line each whole cache line of the destination. */
static inline __attribute__((always_inline)) void
copy_lines(char *dst, const char *src, size_t bytes,
	   void (*line)(void *dst, const void *src))
{
	size_t at = -(uintptr_t)dst % D3C_CACHE_LINE;

	if (at > bytes)
		at = bytes;
	if (at)
		copy_portable(dst, src, at);
	for (; bytes - at >= D3C_CACHE_LINE; at += D3C_CACHE_LINE)
		line(dst + at, src + at);
	if (at < bytes)
		copy_portable(dst + at, src + at, bytes - at);
}

#ifdef __x86_64__

#define __avx512 __attribute__((target("avx512f")))
#define __avx2 __attribute__((target("avx2")))

static bool has_avx512(void)
{
	return __builtin_cpu_supports("avx512f");
}

static inline __avx512 void line_avx512(void *dst, const void *src)
{
	_mm512_stream_si512(dst, _mm512_loadu_si512(src));
}

static __avx512 void copy_avx512(void *dst, const void *src, size_t bytes)
{
	copy_lines(dst, src, bytes, line_avx512);
}

static bool has_avx2(void)
{
	return __builtin_cpu_supports("avx2");
}

static inline __avx2 void line_avx2(void *dst, const void *src)
{
	const __m256i_u *from = src;
	__m256i *to = dst;

	_mm256_stream_si256(to, _mm256_loadu_si256(from));
	_mm256_stream_si256(to + 1, _mm256_loadu_si256(from + 1));
}

static __avx2 void copy_avx2(void *dst, const void *src, size_t bytes)
{
	copy_lines(dst, src, bytes, line_avx2);
}

#elif defined(__aarch64__)

static inline void line_neon(void *dst, const void *src)
{
	uint8x16x4_t data = vld1q_u8_x4(src);

	__asm__ volatile("stnp %q1, %q2, [%0]\n\tstnp %q3, %q4, [%0, #32]"
			 :
			 : "r"(dst), "w"(data.val[0]), "w"(data.val[1]),
			   "w"(data.val[2]), "w"(data.val[3])
			 : "memory");
}

static void copy_neon(void *dst, const void *src, size_t bytes)
{
	copy_lines(dst, src, bytes, line_neon);
}

#endif

const struct d3c_streaming_path d3c_streaming_paths[] = {
#ifdef __x86_64__
	{ "avx512", has_avx512, copy_avx512 },
	{ "avx2", has_avx2, copy_avx2 },
#elif defined(__aarch64__)
	{ "neon", always, copy_neon },
#endif
	{ "portable", always, copy_portable },
	{ NULL, NULL, NULL },
};

const struct d3c_streaming_path *d3c_streaming_best(void)
{
	const struct d3c_streaming_path *path = d3c_streaming_paths;

	while (!path->supported())
		path++;
	return path;
}

/* Only x86 exempts non-temporal stores from the ordering that locks give. */
void d3c_streaming_flush(void)
{
#ifdef __x86_64__
	_mm_sfence();
#endif
}
