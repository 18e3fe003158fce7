/* SPDX-License-Identifier: MIT */
#ifndef MEASURE_WORKLOAD_H
#define MEASURE_WORKLOAD_H

#include <d3dcopy.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

#define SMALL_COPY 256
#define SCATTERED_COPIES 10000

/**
 * enum workload_kind - What is timed; each is a bit
 * @WORKLOAD_BUFFER: One buffer copy, from execute to its end.
 * @WORKLOAD_SCATTER: Many small buffer copies, likewise.
 * @WORKLOAD_RECORD: Resetting a list, recording those, and closing it.
 * @WORKLOAD_UPLOAD: Every subresource from its footprint.
 * @WORKLOAD_READBACK: Every subresource to its footprint.
 * @WORKLOAD_POOL: One frame of a pool that is too large for the cache.
 * @WORKLOAD_POOL_READ: The same, and then reading all of the copy.
 * @WORKLOAD_POOL_PACED: One frame after a sleep, as a camera's come.
 * @WORKLOAD_POOLS: Those three.
 * @WORKLOAD_WARM: All that copy between the same memory again and again.
 */
enum workload_kind {
	WORKLOAD_BUFFER = 0x1,
	WORKLOAD_SCATTER = 0x2,
	WORKLOAD_RECORD = 0x4,
	WORKLOAD_UPLOAD = 0x8,
	WORKLOAD_READBACK = 0x10,
	WORKLOAD_POOL = 0x20,
	WORKLOAD_POOL_READ = 0x40,
	WORKLOAD_POOL_PACED = 0x80,
	WORKLOAD_POOLS = WORKLOAD_POOL | WORKLOAD_POOL_READ |
			 WORKLOAD_POOL_PACED,
	WORKLOAD_WARM = WORKLOAD_BUFFER | WORKLOAD_SCATTER | WORKLOAD_UPLOAD |
			WORKLOAD_READBACK,
};

/**
 * struct workload - Copies that every contender makes
 * @name: Its name in "make bench".
 * @title: Its name in the tool, which scripts know; NULL if the tool has none.
 * @kind: What is timed.
 * @size: Bytes in each buffer; 0 for a picture.
 * @format: A picture's format. With none, it is I420.
 * @width: Its width.
 * @height: Its height.
 * @mips: Its mip levels.
 * @box: The part of it that is copied; all zero for the whole. A pool's
 *	destination has that size.
 * @x: The column that the part goes to.
 * @y: The row.
 */
struct workload {
	char name[32];
	const char *title;
	enum workload_kind kind;
	size_t size;
	DXGI_FORMAT format;
	uint32_t width;
	uint32_t height;
	uint16_t mips;
	struct d3dcopy_box box;
	uint32_t x;
	uint32_t y;
};

/* Fills in workload number @index; returns false past the last. */
bool workload_get(unsigned int index, struct workload *workload);

#endif /* MEASURE_WORKLOAD_H */
