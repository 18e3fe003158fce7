/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_UTIL_H
#define SELFTESTS_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)
#define NS_PER_S 1000000000LL

/* How long to wait for what must happen. Only a failing test waits it out. */
#define PATIENCE_S 120

/*
 * An assertion for helpers and child processes: the harness can be included in
 * only one file of a program.
 */
#define must(condition) \
	((condition) ? (void)0 : must_failed(__FILE__, __LINE__, #condition))

_Noreturn void must_failed(const char *file, int line, const char *condition);
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));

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

static inline uint64_t user_pointer(const void *pointer)
{
	return (uintptr_t)pointer;
}

size_t page_size(void);
void *map_shared(int fd, size_t size, uint64_t offset);
void *shared_memory(size_t size);
/* Returns the start of a page that faults, after a page that does not. */
uint8_t *faulting_page(void);

int64_t now_ns(void);
void sleep_ms(unsigned int ms);
uint64_t setting(const char *variable, uint64_t fallback);
bool slow_machine(void);

/* Returns the file's text in a buffer that the next call reuses, or NULL. */
const char *read_text(const char *path);
/* Returns 0 or a negative errno. */
int write_text(const char *path, const char *text);
/* Returns the number after @key, which must start a line of @text. */
uint64_t text_value(const char *text, const char *key);
/* Formats a string that lasts as long as the process. */
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Like fork(), but the child dies with its parent. */
pid_t child_start(void);
bool child_succeeded(pid_t child);
void child_kill(pid_t child);

uint64_t random_next(uint64_t *state);
uint32_t random_below(uint64_t *state, uint32_t limit);

/* These explain the first difference that they find. */
bool bytes_equal(const void *expected, const void *seen, size_t size);
bool bytes_zero(const void *seen, size_t size);

void pattern_fill(void *bytes, size_t size, uint64_t seed);
bool pattern_matches(const void *seen, size_t size, uint64_t seed);

#endif
