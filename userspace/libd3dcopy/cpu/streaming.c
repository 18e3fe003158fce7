// SPDX-License-Identifier: MIT
/*
 * An ordinary store reads its cache line first. For data that will not fit in
 * the cache that read is wasted, and non-temporal stores leave it out. What
 * is left is the wait for the source, so several lanes of it are read at once,
 * each with prefetches that run on into its next row.
 */
#include <stdint.h>
#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include "cpu/streaming.h"

#define LANES 4
#define AHEAD 2048

#define __inlined __attribute__((always_inline))

typedef void line_fn(void *dst, const void *src);

static bool always(void)
{
	return true;
}

/* Not memcpy(): resources placed over each other may overlap. */
void d3c_copy_plain(const struct d3c_rows *rows)
{
	for (size_t i = 0; i < rows->count; i++)
		memmove(rows->dst + i * rows->dst_pitch,
			rows->src + i * rows->src_pitch, rows->bytes);
}

/*
 * Copies @rows, and as many more after them for each further lane. The lanes'
 * destinations must be aligned alike. @line gets each whole cache line.
 */
static inline __inlined void copy_lanes(struct d3c_rows rows, size_t lanes,
					line_fn *line)
{
	size_t dst_lane = rows.count * rows.dst_pitch;
	size_t src_lane = rows.count * rows.src_pitch;
	size_t ahead = AHEAD / rows.bytes * rows.src_pitch + AHEAD % rows.bytes;
	size_t wrap = rows.bytes - AHEAD % rows.bytes;
	size_t gap = rows.src_pitch - rows.bytes;

	for (; rows.count--;
	     rows.dst += rows.dst_pitch, rows.src += rows.src_pitch) {
		size_t head = -(uintptr_t)rows.dst % D3C_CACHE_LINE, at;

		head = head < rows.bytes ? head : rows.bytes;
		for (at = head; rows.bytes - at >= D3C_CACHE_LINE;
		     at += D3C_CACHE_LINE) {
			const char *next =
				rows.src + at + ahead + (at < wrap ? 0 : gap);

#pragma GCC unroll 4
			for (size_t i = 0; i < lanes; i++) {
				__builtin_prefetch(next + i * src_lane);
				line(rows.dst + at + i * dst_lane,
				     rows.src + at + i * src_lane);
			}
		}

		for (size_t i = 0; (head || at < rows.bytes) && i < lanes;
		     i++) {
			char *dst = rows.dst + i * dst_lane;
			const char *src = rows.src + i * src_lane;

			memmove(dst, src, head);
			memmove(dst + at, src + at, rows.bytes - at);
		}
	}
}

static inline __inlined void copy_rows(const struct d3c_rows *rows,
				       line_fn *line)
{
	struct d3c_rows lane = *rows, rest = *rows;

	if (rows->count == 1) {
		lane.bytes = rows->bytes / LANES & -D3C_CACHE_LINE;
		lane.dst_pitch = lane.bytes;
		lane.src_pitch = lane.bytes;
		rest.bytes -= LANES * lane.bytes;
	} else {
		lane.count /= LANES;
		while (lane.count * lane.dst_pitch % D3C_CACHE_LINE)
			lane.count--;
		rest.count -= LANES * lane.count;
	}
	rest.dst += LANES * lane.count * lane.dst_pitch;
	rest.src += LANES * lane.count * lane.src_pitch;

	if (lane.bytes)
		copy_lanes(lane, LANES, line);
	if (rest.bytes)
		copy_lanes(rest, 1, line);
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

static __avx512 void copy_avx512(const struct d3c_rows *rows)
{
	copy_rows(rows, line_avx512);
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

static __avx2 void copy_avx2(const struct d3c_rows *rows)
{
	copy_rows(rows, line_avx2);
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

static void copy_neon(const struct d3c_rows *rows)
{
	copy_rows(rows, line_neon);
}

#endif

const struct d3c_streaming_path d3c_streaming_paths[] = {
#ifdef __x86_64__
	{ "avx512", has_avx512, copy_avx512 },
	{ "avx2", has_avx2, copy_avx2 },
#elif defined(__aarch64__)
	{ "neon", always, copy_neon },
#endif
	{ "portable", always, d3c_copy_plain },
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
