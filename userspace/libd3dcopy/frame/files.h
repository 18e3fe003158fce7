/* SPDX-License-Identifier: MIT */
#ifndef D3C_FRAME_FILES_H
#define D3C_FRAME_FILES_H

#include "frame/store.h"

#define D3C_MAX_FILES 128

/**
 * struct d3c_file - A file that stays imported from one copy to the next
 * @store: Its memory.
 * @refs: One for the cache, and one for each copy that is not done.
 * @seen_as: The program's descriptor when it last named this file.
 */
struct d3c_file {
	struct d3c_store store;
	atomic_uint refs;
	int seen_as;
};

/* One thread at a time. @list is in order of use, the latest first. */
struct d3c_files {
	struct d3c_backend *backend;
	uint32_t count;
	struct d3c_file *list[D3C_MAX_FILES];
};

/* Gives a reference, or an unreported errno: -EACCES if @fd cannot @write. */
int d3c_files_get(struct d3c_files *files, int fd, bool write,
		  struct d3c_file **out);
/* Any thread may do this. */
void d3c_files_put(const struct d3c_files *files, struct d3c_file *file);

/* Takes the file behind @fd out of the cache, or with -1 all of them. */
void d3c_files_forget(struct d3c_files *files, int fd);

#endif /* D3C_FRAME_FILES_H */
