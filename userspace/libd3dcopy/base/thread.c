// SPDX-License-Identifier: MIT
#include <signal.h>
#include <time.h>

#include "base/thread.h"

#define NSEC_PER_SEC 1000000000ULL

int d3c_thread_start(pthread_t *thread, const char *name,
		     void *(*run)(void *data), void *data)
{
	sigset_t all, old;
	int err;

	/* Crash handlers must see faults, and debuggers a message's break. */
	sigfillset(&all);
	sigdelset(&all, SIGSEGV);
	sigdelset(&all, SIGBUS);
	sigdelset(&all, SIGTRAP);

	pthread_sigmask(SIG_SETMASK, &all, &old);
	err = pthread_create(thread, NULL, run, data);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	if (err)
		return -ENOMEM;

	pthread_setname_np(*thread, name);
	return 0;
}

uint64_t d3c_deadline(uint64_t timeout)
{
	struct timespec now;

	/* Decades are forever, and keep a 32-bit time_t from wrapping. */
	if (timeout > INT32_MAX / 2 * NSEC_PER_SEC)
		return UINT64_MAX;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec + timeout;
}

int d3c_cond_wait(pthread_cond_t *cond, pthread_mutex_t *lock,
		  uint64_t deadline)
{
	struct timespec until;

	if (deadline == UINT64_MAX)
		return -pthread_cond_wait(cond, lock);

	until.tv_sec = (time_t)(deadline / NSEC_PER_SEC);
	until.tv_nsec = (long)(deadline % NSEC_PER_SEC);
	return -pthread_cond_clockwait(cond, lock, CLOCK_MONOTONIC, &until);
}
