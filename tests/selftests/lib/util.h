/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_UTIL_H
#define SELFTESTS_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "must.h"
#include "now.h"

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

/* How long to wait for what must happen. Only a failing test waits it out. */
#define PATIENCE_S 120

/* Polls for what the kernel finishes in the background. */
#define eventually(condition)                                        \
	({                                                           \
		int64_t deadline = now_ns() + PATIENCE_S * NS_PER_S; \
		bool met;                                            \
		while (!(met = (condition)) && now_ns() < deadline)  \
			sleep_ms(10);                                \
		met;                                                 \
	})

/* Returns 0 or a negative errno, and repeats an interrupted call. */
int call(int fd, unsigned long request, void *argument);
/* Returns a descriptor for reading and writing, or a negative errno. */
int try_open(const char *path);

static inline uint64_t user_pointer(const void *pointer)
{
	return (uintptr_t)pointer;
}

size_t page_size(void);
void *map_shared(int fd, size_t size, uint64_t offset);
void *shared_memory(size_t size);
/* Returns the start of a page that faults, after a page that does not. */
uint8_t *faulting_page(void);

void sleep_ms(unsigned int ms);

/* Like fork(), but the child dies with its parent. */
pid_t child_start(void);
bool child_succeeded(pid_t child);
void child_kill(pid_t child);

#endif
