/* SPDX-License-Identifier: MIT */
#ifndef TESTS_SETTINGS_H
#define TESTS_SETTINGS_H

/* Numbers that tune a test. A malformed one ends the process. */

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>

#include "must.h"

static inline uint64_t whole_number(const char *name, const char *text)
{
	uint64_t value;
	char *end;

	errno = 0;
	value = strtoull(text, &end, 0);
	if (errno || *end || !isdigit((unsigned char)*text)) {
		note("%s must be a whole number, not \"%s\"", name, text);
		_exit(EXIT_FAILURE);
	}
	return value;
}

static inline uint64_t setting(const char *variable, uint64_t fallback)
{
	const char *text = getenv(variable);

	return text && *text ? whole_number(variable, text) : fallback;
}

static inline bool slow_machine(void)
{
	return setting("D3DCOPY_TEST_SLOW_MACHINE", 0);
}

#endif /* TESTS_SETTINGS_H */
