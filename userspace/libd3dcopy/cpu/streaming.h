/* SPDX-License-Identifier: MIT */
#ifndef D3C_CPU_STREAMING_H
#define D3C_CPU_STREAMING_H

#include <stdbool.h>
#include <stddef.h>

#define D3C_CACHE_LINE 64

/**
 * struct d3c_streaming_path - A way to copy past the cache
 * @name: Its name.
 * @supported: Whether this CPU can run it.
 * @copy: Copies any length at any alignment, and writes nothing else. Other
 *	threads see the bytes only after d3c_streaming_flush().
 */
struct d3c_streaming_path {
	const char *name;
	bool (*supported)(void);
	void (*copy)(void *dst, const void *src, size_t bytes);
};

/* Best first; the last is portable. An entry with no name ends it. */
extern const struct d3c_streaming_path d3c_streaming_paths[];

const struct d3c_streaming_path *d3c_streaming_best(void);
void d3c_streaming_flush(void);

#endif /* D3C_CPU_STREAMING_H */
