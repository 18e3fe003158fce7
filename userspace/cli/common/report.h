/* SPDX-License-Identifier: MIT */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <stdbool.h>

#include <json.h>

#include "common/util.h"

/*
 * A command gives its result both as text, with say(), and as members of
 * report_root(). Only the form that the user chose is printed.
 */
void report_init(bool json);
void report_to_stderr(void);
struct json_object *report_root(void);

/* Prints the JSON or the failure, and gives the exit status. */
int report_finish(int ret);

void say(const char *format, ...) PRINTF_LIKE(1, 2);

/* Says text from outside, with control characters and bad UTF-8 escaped. */
void say_escaped(const char *text);

/* Warns about a file on standard error, or in the JSON. */
void report_warning(const char *path, const char *text);

struct size_text {
	char text[32];
};

/* A size for people, such as "5.3 MiB". */
struct size_text size_text(uint64_t bytes);

/* Bytes that are not UTF-8 become U+FFFD. NULL becomes null. */
void put_string(struct json_object *object, const char *key, const char *text);
void put_number(struct json_object *object, const char *key, uint64_t value);
void put_real(struct json_object *object, const char *key, double value);
void put_bool(struct json_object *object, const char *key, bool value);
struct json_object *put_array(struct json_object *object, const char *key);
struct json_object *append_object(struct json_object *array);

#endif
