// SPDX-License-Identifier: MIT
/* OpenExistingHeapFromAddress, which must find out what lies at an address. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/heap.h"

/*
 * Counts the bytes at @address that can be read and written: those of its own
 * mapping, then of those that follow with no gap until there are @wanted.
 */
static int measure(uintptr_t address, size_t wanted, size_t *bytes)
{
	FILE *maps = fopen("/proc/self/maps", "re");
	char *line = NULL;
	size_t room = 0;

	if (!maps)
		return d3c_errno();

	*bytes = 0;
	while ((!*bytes || *bytes < wanted) &&
	       getline(&line, &room, maps) > 0) {
		char *rest;
		uint64_t start = strtoull(line, &rest, 16);
		uint64_t end = strtoull(rest + 1, &rest, 16);

		if (end <= address + *bytes)
			continue;
		if (start > address + *bytes || strncmp(rest, " rw", 3) != 0)
			break;
		*bytes = end - address;
	}
	free(line);
	fclose(maps);
	return 0;
}

int d3dcopy_heap_open_address(struct d3dcopy_device *device, void *address,
			      size_t bytes, struct d3dcopy_heap **heap)
{
	struct d3c_call call =
		d3c_call(&device->log, "OpenExistingHeapFromAddress");
	size_t found = 0;
	int err = measure((uintptr_t)address, bytes, &found);

	*heap = NULL;
	if (err)
		return d3c_fail_system(&call, err, "reading /proc/self/maps");
	if ((uintptr_t)address % sysconf(_SC_PAGESIZE) || !found ||
	    found < bytes)
		return d3c_invalid(
			&call, D3DCOPY_MSG_OPENEXISTINGHEAP_INVALIDADDRESS,
			WHY("%zu writable bytes at %p",
			    "%zu or more, from a page boundary",
			    "pass memory from mmap() with PROT_READ | PROT_WRITE"),
			found, address, bytes ?: 1);

	err = d3c_heap_import_pointer(&call, device, address, bytes ?: found, 0,
				      heap);
	/* As on Windows, where its resources must be cross-adapter ones. */
	if (!err)
		(*heap)->desc.flags = D3DCOPY_HEAP_SHARED |
				      D3DCOPY_HEAP_SHARED_CROSS_ADAPTER;
	return err;
}
