// SPDX-License-Identifier: MIT
#include <fcntl.h>

#include "base/check.h"

#define MAX_STRUCT_SIZE 4096

int d3c_check_flags(const struct d3c_call *call, enum d3dcopy_message_id id,
		    uint32_t flags, uint32_t known)
{
	if (!(flags & ~known))
		return 0;
	return d3c_invalid(call, id,
			   WHY("the unknown flags %#x", "only flags within %#x",
			       "clear the others"),
			   flags & ~known, known);
}

int d3c_check_struct(const struct d3c_call *call, const uint32_t *size,
		     size_t known)
{
	const char *bytes = (const char *)size;
	size_t at;

	if (*size < known || *size > MAX_STRUCT_SIZE)
		return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
				   WHY("a structure whose size member is %u",
				       "%zu", "set it to sizeof the structure"),
				   *size, known);

	for (at = known; at < *size; at++)
		if (bytes[at])
			return d3c_invalid(
				call, D3DCOPY_MSG_INVALID_ARGUMENT,
				WHY("a member at byte %zu of the structure",
				    "only the %zu bytes that this version knows",
				    "zero it, or use a newer library"),
				at, known);
	return 0;
}

int d3c_dup(const struct d3c_call *call, int fd)
{
	int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	int err = d3c_errno();

	if (copy >= 0)
		return copy;
	if (err != -EBADF)
		return d3c_fail_system(call, err, "copying a descriptor");
	return d3c_invalid(call, D3DCOPY_MSG_INVALID_ARGUMENT,
			   WHY("descriptor %d, which is not open",
			       "one that is",
			       "check that its creation succeeded"),
			   fd);
}
