/* SPDX-License-Identifier: MIT */
#ifndef CLI_FAILURE_H
#define CLI_FAILURE_H

#include "common/util.h"

/* Scripts see these as the "code" of a JSON error, so they are kept for good. */
#define FAIL_USAGE "usage"
#define FAIL_IO "io"
#define FAIL_NOT_DDS "not-dds"
#define FAIL_HEADER "bad-header"
#define FAIL_TRUNCATED "truncated"
#define FAIL_UNSUPPORTED "unsupported"
#define FAIL_ADAPTER "adapter"
#define FAIL_MEMORY "memory"
#define FAIL_MISMATCH "mismatch"

struct failure {
	const char *code;
	/* The file that it concerns, or NULL. */
	const char *path;
	char text[1024];
};

/* Why the command failed. Only report_finish() prints it. */
extern struct failure failure;

void failure_set(const char *code, const char *format, ...) PRINTF_LIKE(2, 3);

/* "cannot <action>", with errno's cause and its remedy. */
void failure_set_io(const char *action);

/* Appends a clause to the recorded failure. */
void failure_add(const char *clause);

/* These record a failure and give -1. */
#define fail(...) (failure_set(__VA_ARGS__), -1)
#define fail_io(action) (failure_set_io(action), -1)
#define fail_memory() \
	fail(FAIL_MEMORY, "out of memory; free some and try again")

static inline int fail_in(const char *path)
{
	failure.path = path;
	return -1;
}

/* Passes 0 on, and turns the library's error into a failure. */
int check(int ret);

#endif
