// SPDX-License-Identifier: MIT
/*
 * The import cache. A file is found by its inode and size, never by the number
 * of a descriptor, which may since mean another. The cache keeps the file open,
 * so no other can be given that inode.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "frame/files.h"

/*
 * Of files whose descriptor the program has closed. It may get another for each
 * frame, as from a socket, or the cache may be all that keeps them alive.
 */
#define MAX_CLOSED_FILES 32
#define MAX_CLOSED_BYTES (256 * MIB)

static const struct d3c_memory *memory_of(const struct d3c_file *file)
{
	return &file->store.memories[D3C_HOST];
}

static bool is_file(const struct d3c_file *file, const struct stat *status)
{
	return file->store.ino == status->st_ino &&
	       file->store.dev == status->st_dev;
}

/* Takes a file out of the list, with the list's reference; NULL if absent. */
static struct d3c_file *take(struct d3c_files *files, const struct stat *status)
{
	struct d3c_file *file = NULL;

	for (uint32_t i = 0; i < files->count; i++)
		if (file)
			files->list[i - 1] = files->list[i];
		else if (is_file(files->list[i], status))
			file = files->list[i];
	files->count -= !!file;
	return file;
}

void d3c_files_put(const struct d3c_files *files, struct d3c_file *file)
{
	if (!d3c_unref(&file->refs))
		return;
	d3c_store_fini(&file->store, files->backend);
	free(file);
}

/* Only a new file costs this, so a pool that is known never does. */
static void make_room(struct d3c_files *files)
{
	uint32_t kept = 0, closed_files = 0;
	uint64_t closed_bytes = 0;

	for (uint32_t i = 0; i < files->count; i++) {
		struct d3c_file *file = files->list[i];
		bool keep = kept < D3C_MAX_FILES - 1;
		struct stat status;

		if (fstat(file->seen_as, &status) || !is_file(file, &status)) {
			closed_bytes += memory_of(file)->size;
			keep &= ++closed_files <= MAX_CLOSED_FILES &&
				closed_bytes <= MAX_CLOSED_BYTES;
		}
		if (keep)
			files->list[kept++] = file;
		else
			d3c_files_put(files, file);
	}
	files->count = kept;
}

static int add(struct d3c_files *files, int fd, struct d3c_file **out)
{
	struct d3c_file *file = malloc(sizeof(*file));
	int err;

	if (!file)
		return -ENOMEM;
	make_room(files);
	err = d3c_store_init_file(&file->store, fd);
	if (err) {
		free(file);
		return err;
	}
	atomic_init(&file->refs, 1);
	*out = file;
	return 0;
}

/*
 * A dma-buf's descriptors all have one mode. Those of another file may differ,
 * and it may have been sealed since it was mapped.
 */
static bool can_write(const struct d3c_file *file, int fd)
{
	int seals;

	if (memory_of(file)->flags & D3C_MEMORY_READ_ONLY)
		return false;
	if (memory_of(file)->flags & D3C_MEMORY_DMABUF)
		return true;
	seals = fcntl(fd, F_GET_SEALS);
	return (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDWR &&
	       (seals < 0 || !(seals & (F_SEAL_WRITE | F_SEAL_FUTURE_WRITE)));
}

int d3c_files_get(struct d3c_files *files, int fd, bool write,
		  struct d3c_file **out)
{
	struct d3c_file *file;
	struct stat status;
	int err;

	if (fstat(fd, &status))
		return d3c_errno();

	file = take(files, &status);
	if (file && (memory_of(file)->size != (uint64_t)status.st_size ||
		     (write && !can_write(file, fd)))) {
		d3c_files_put(files, file);
		file = NULL;
	}
	err = file ? 0 : add(files, fd, &file);
	if (err)
		return err;

	file->seen_as = fd;
	for (uint32_t i = files->count++; i; i--)
		files->list[i] = files->list[i - 1];
	files->list[0] = file;
	if (write && memory_of(file)->flags & D3C_MEMORY_READ_ONLY)
		return -EACCES;
	d3c_ref(&file->refs);
	*out = file;
	return 0;
}

void d3c_files_forget(struct d3c_files *files, int fd)
{
	struct d3c_file *file;
	struct stat status;

	if (fd < 0) {
		while (files->count)
			d3c_files_put(files, files->list[--files->count]);
		return;
	}
	file = fstat(fd, &status) ? NULL : take(files, &status);
	if (file)
		d3c_files_put(files, file);
}
