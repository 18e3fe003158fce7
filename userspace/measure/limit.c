// SPDX-License-Identifier: MIT
/* Shares no code with the library, so that the library's faults cannot lower it. */
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "clock.h"
#include "limit.h"

#define LINE 64
#define CHUNK ((size_t)1 << 20)
#define TRIALS 5

typedef void *copy_fn(void *dst, const void *src, size_t bytes);

/**
 * struct limit - One copy, and the threads that make it
 * @dst: Its destination.
 * @src: Its source.
 * @bytes: Its size.
 * @copy: The way to make it; NULL tells the helpers to exit.
 * @taken: Bytes that a thread has claimed.
 * @lock: Guards @round and @busy.
 * @changed: Signalled when either changes.
 * @round: Counts the copies.
 * @busy: Helpers that have not finished this round.
 * @helpers: Threads beside the caller's.
 * @threads: Those threads.
 */
struct limit {
	char *dst;
	const char *src;
	size_t bytes;
	copy_fn *copy;
	atomic_size_t taken;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	unsigned long round;
	int busy;
	int helpers;
	pthread_t threads[CPU_SETSIZE];
};

#ifdef __x86_64__
static void stream_sse2(char *dst, const char *src, size_t bytes)
{
	for (size_t i = 0; i < bytes; i += sizeof(__m128i))
		_mm_stream_si128((void *)(dst + i),
				 _mm_loadu_si128((const void *)(src + i)));
}

__attribute__((target("avx512f"))) static void
stream_avx512(char *dst, const char *src, size_t bytes)
{
	for (size_t i = 0; i < bytes; i += sizeof(__m512i))
		_mm512_stream_si512((void *)(dst + i),
				    _mm512_loadu_si512(src + i));
}

static void stream_lines(char *dst, const char *src, size_t bytes)
{
	if (__builtin_cpu_supports("avx512f"))
		stream_avx512(dst, src, bytes);
	else
		stream_sse2(dst, src, bytes);
	_mm_sfence();
}
#elif defined(__aarch64__)
static void stream_lines(char *dst, const char *src, size_t bytes)
{
	for (size_t i = 0; i < bytes; i += 32)
		__asm__ volatile("ldp q0, q1, [%1]\n\tstnp q0, q1, [%0]"
				 :
				 : "r"(dst + i), "r"(src + i)
				 : "v0", "v1", "memory");
}
#else
#define stream_lines memcpy
#endif

static void *stream(void *dst, const void *src, size_t bytes)
{
	size_t whole = (uintptr_t)dst % LINE ? 0 : bytes - bytes % LINE;

	stream_lines(dst, src, whole);
	memcpy((char *)dst + whole, (const char *)src + whole, bytes - whole);
	return dst;
}

static void copy_chunks(struct limit *limit)
{
	for (;;) {
		size_t at = atomic_fetch_add(&limit->taken, CHUNK);

		if (at >= limit->bytes)
			return;
		limit->copy(limit->dst + at, limit->src + at,
			    limit->bytes - at < CHUNK ? limit->bytes - at :
							CHUNK);
	}
}

static void *help(void *data)
{
	struct limit *limit = data;

	for (unsigned long round = 1;; round++) {
		pthread_mutex_lock(&limit->lock);
		while (limit->round != round)
			pthread_cond_wait(&limit->changed, &limit->lock);
		pthread_mutex_unlock(&limit->lock);
		if (!limit->copy)
			return NULL;

		copy_chunks(limit);

		pthread_mutex_lock(&limit->lock);
		if (!--limit->busy)
			pthread_cond_broadcast(&limit->changed);
		pthread_mutex_unlock(&limit->lock);
	}
}

static void start_round(struct limit *limit)
{
	pthread_mutex_lock(&limit->lock);
	limit->taken = 0;
	limit->busy = limit->helpers;
	limit->round++;
	pthread_mutex_unlock(&limit->lock);
	pthread_cond_broadcast(&limit->changed);
}

void limit_copy(struct limit *limit)
{
	if (limit->bytes <= CHUNK) {
		limit->copy(limit->dst, limit->src, limit->bytes);
		return;
	}

	start_round(limit);
	copy_chunks(limit);

	pthread_mutex_lock(&limit->lock);
	while (limit->busy)
		pthread_cond_wait(&limit->changed, &limit->lock);
	pthread_mutex_unlock(&limit->lock);
}

static double best_time(struct limit *limit, copy_fn *copy)
{
	double best = 0;

	limit->copy = copy;
	for (int i = 0; i < TRIALS; i++) {
		double start = clock_now(), time;

		limit_copy(limit);
		time = clock_now() - start;
		if (!i || time < best)
			best = time;
	}
	return best;
}

struct limit *limit_create(void *dst, const void *src, size_t bytes)
{
	struct limit *limit;
	cpu_set_t allowed;
	double plain;

	if (sched_getaffinity(0, sizeof(allowed), &allowed))
		return NULL;
	limit = calloc(1, sizeof(*limit));
	if (!limit)
		return NULL;

	limit->dst = dst;
	limit->src = src;
	limit->bytes = bytes;
	pthread_mutex_init(&limit->lock, NULL);
	pthread_cond_init(&limit->changed, NULL);
	for (; limit->helpers < CPU_COUNT(&allowed) - 1; limit->helpers++) {
		int err = pthread_create(&limit->threads[limit->helpers], NULL,
					 help, limit);

		if (err) {
			limit_destroy(limit);
			errno = err;
			return NULL;
		}
	}

	plain = best_time(limit, memcpy);
	if (plain < best_time(limit, stream))
		limit->copy = memcpy;
	return limit;
}

void limit_destroy(struct limit *limit)
{
	limit->copy = NULL;
	start_round(limit);
	while (limit->helpers)
		pthread_join(limit->threads[--limit->helpers], NULL);
	pthread_cond_destroy(&limit->changed);
	pthread_mutex_destroy(&limit->lock);
	free(limit);
}
