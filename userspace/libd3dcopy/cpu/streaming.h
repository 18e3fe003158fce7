/* SPDX-License-Identifier: MIT */
#ifndef D3C_CPU_STREAMING_H
#define D3C_CPU_STREAMING_H

#include <stdbool.h>
#include <stddef.h>

#define D3C_CACHE_LINE 64

/* Rows to copy. The pitches do not count if there is only one. */
struct d3c_rows {
	char *dst;
	const char *src;
	size_t dst_pitch;
	size_t src_pitch;
	size_t bytes;
	size_t count;
};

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
	void (*copy)(const struct d3c_rows *rows);
};

/* Best first; the last is portable. An entry with no name ends it. */
extern const struct d3c_streaming_path d3c_streaming_paths[];

const struct d3c_streaming_path *d3c_streaming_best(void);
void d3c_streaming_flush(void);

/* Through the cache. */
void d3c_copy_plain(const struct d3c_rows *rows);

#endif /* D3C_CPU_STREAMING_H */
