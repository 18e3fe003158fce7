/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_TEXT_H
#define SELFTESTS_TEXT_H

#include <stdint.h>

/* Returns the file's text, until the thread's next call, or NULL. */
const char *read_text(const char *path);
/* Returns 0 or a negative errno. */
int write_text(const char *path, const char *text);
/* Returns the number after @key, which must start a line of @text. */
uint64_t text_value(const char *text, const char *key);
/* Formats a string that lasts as long as the process. */
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
