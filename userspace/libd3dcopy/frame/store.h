/* SPDX-License-Identifier: MIT */
#ifndef D3C_FRAME_STORE_H
#define D3C_FRAME_STORE_H

#include <sys/types.h>

#include "core/heap.h"

/* Who copies: the adapter, or the library's CPU copy in its place. */
enum d3c_mover {
	D3C_ENGINE,
	D3C_HOST,
	D3C_MOVERS
};

/**
 * struct d3c_store - Memory that holds planes: a file, a pointer or a heap
 * @heap: The heap, with a reference; else NULL.
 * @dev: The device number of its file.
 * @ino: The inode number of its file, or 0 if it has none.
 * @address: Where the program may see it, or 0.
 * @memories: It as each mover knows it. The host's is described from the start,
 *	and owns a file's descriptor. The engine knows a heap by the heap's own.
 * @tried: Whether each mover has been asked to reach it.
 * @errors: The answer that each gave.
 */
struct d3c_store {
	struct d3dcopy_heap *heap;
	dev_t dev;
	ino_t ino;
	uintptr_t address;
	struct d3c_memory memories[D3C_MOVERS];
	bool tried[D3C_MOVERS];
	int errors[D3C_MOVERS];
};

void d3c_store_init_pointer(struct d3c_store *store, const void *pointer,
			    size_t bytes, bool write);
void d3c_store_init_heap(struct d3c_store *store, struct d3dcopy_heap *heap);
/* Keeps a copy of @fd. It and the next return an errno, and report nothing. */
int d3c_store_init_file(struct d3c_store *store, int fd);

/* Imports or maps it, once. One thread at a time. */
int d3c_store_reach(struct d3c_store *store, struct d3c_backend *backend,
		    enum d3c_mover mover);
void d3c_store_fini(struct d3c_store *store, struct d3c_backend *backend);

/* Whether the engine could reach it, as far as is known without importing it. */
bool d3c_store_suits(const struct d3c_store *store,
		     const struct d3c_backend *backend);

static inline bool d3c_store_is_dmabuf(const struct d3c_store *store)
{
	return store->memories[D3C_HOST].flags & D3C_MEMORY_DMABUF;
}

static inline struct d3c_memory *d3c_store_memory(struct d3c_store *store,
						  enum d3c_mover mover)
{
	return store->heap && mover == D3C_ENGINE ? &store->heap->memory :
						    &store->memories[mover];
}

#endif /* D3C_FRAME_STORE_H */
