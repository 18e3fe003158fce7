// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <d3dcopy.h>

#include "common/failure.h"

struct failure failure;

/* Codes whose every cause has the same remedy. */
static const char *const remedies[][2] = {
	{ FAIL_HEADER, "export the file again" },
	{ FAIL_TRUNCATED, "download or export it again" },
	{ FAIL_MISMATCH, "use another --adapter, and report this as a bug" },
};

static const char *io_remedy(int error)
{
	switch (error) {
	case ENOENT:
	case ENOTDIR:
	case ELOOP:
		return "check the path";
	case EISDIR:
		return "name a file, not a folder";
	case EACCES:
	case EPERM:
		return "change the permissions, or use another path";
	case EROFS:
		return "write to another folder";
	case ENAMETOOLONG:
		return "use a shorter name";
	case ENOSPC:
	case EDQUOT:
		return "free some space, or write elsewhere";
	case EFBIG:
		return "raise 'ulimit -f', or write to another file system";
	default:
		return NULL;
	}
}

void failure_set(const char *code, const char *format, ...)
{
	va_list args;

	failure.code = code;
	va_start(args, format);
	vsnprintf(failure.text, sizeof(failure.text), format, args);
	va_end(args);

	for (size_t i = 0; i < ARRAY_SIZE(remedies); i++)
		if (!strcmp(code, remedies[i][0]))
			failure_add(remedies[i][1]);
}

void failure_add(const char *clause)
{
	size_t used = strlen(failure.text);

	snprintf(failure.text + used, sizeof(failure.text) - used, "; %s",
		 clause);
}

void failure_set_io(const char *action)
{
	int error = errno;

	failure_set(FAIL_IO, "cannot %s: %s", action, strerror(error));
	if (io_remedy(error))
		failure_add(io_remedy(error));
}

int check(int ret)
{
	if (!ret)
		return 0;
	return fail(ret == -ENOMEM ? FAIL_MEMORY : FAIL_ADAPTER, "%s",
		    d3dcopy_last_error());
}
