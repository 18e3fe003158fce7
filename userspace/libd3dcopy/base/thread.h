/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_THREAD_H
#define D3C_BASE_THREAD_H

#include <pthread.h>

#include "base/util.h"

/* Starts a thread that takes no signals but those that it causes. */
int d3c_thread_start(pthread_t *thread, const char *name,
		     void *(*run)(void *data), void *data);

/* A point on CLOCK_MONOTONIC, in nanoseconds; UINT64_MAX is never. */
uint64_t d3c_deadline(uint64_t timeout);

/* Returns 0 when woken, maybe for nothing, or -ETIMEDOUT. */
int d3c_cond_wait(pthread_cond_t *cond, pthread_mutex_t *lock,
		  uint64_t deadline);

#endif /* D3C_BASE_THREAD_H */
