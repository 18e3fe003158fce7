// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

#include <d3dcopy.h>

#include "failure.h"

struct failure failure;

void failure_set(const char *code, const char *format, ...)
{
	va_list args;

	failure.code = code;
	va_start(args, format);
	vsnprintf(failure.text, sizeof(failure.text), format, args);
	va_end(args);
}

int check(int ret)
{
	if (!ret)
		return 0;
	return fail(ret == -ENOMEM ? FAIL_MEMORY : FAIL_ADAPTER, "%s",
		    d3dcopy_last_error());
}
