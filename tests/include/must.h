/* SPDX-License-Identifier: MIT */
#ifndef TESTS_MUST_H
#define TESTS_MUST_H

/* Comments and assertions that need no test harness. */

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Prints a TAP comment in one write, so that processes do not mix theirs. */
static inline __attribute__((format(printf, 1, 2))) void
note(const char *format, ...)
{
	char line[512];
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof(line), format, args);
	va_end(args);
	fprintf(stderr, "# %s\n", line);
}

static inline _Noreturn void must_failed(const char *file, int line,
					 const char *condition)
{
	note("%s:%d: expected %s (last error: %s)", file, line, condition,
	     strerror(errno));
	_exit(EXIT_FAILURE);
}

/* Ends the process without flushing its streams, as a forked child needs. */
#define must(condition) \
	((condition) ? (void)0 : must_failed(__FILE__, __LINE__, #condition))

#endif /* TESTS_MUST_H */
