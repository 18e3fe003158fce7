/* SPDX-License-Identifier: MIT */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

#define SMALL_COPY 256
#define MAX_SUBRESOURCES 16

/**
 * enum workload_kind - What is timed
 * @WORKLOAD_ROUND_TRIP: One small buffer copy, from execute to fence.
 * @WORKLOAD_BUFFER: One buffer copy, likewise.
 * @WORKLOAD_SCATTER: Many small buffer copies, likewise.
 * @WORKLOAD_RECORD: Recording those, and closing the list.
 * @WORKLOAD_UPLOAD: Every subresource from its footprint.
 * @WORKLOAD_READBACK: Every subresource to its footprint.
 * @WORKLOAD_RECTANGLE: An upload of the rectangle below.
 */
enum workload_kind {
	WORKLOAD_ROUND_TRIP,
	WORKLOAD_BUFFER,
	WORKLOAD_SCATTER,
	WORKLOAD_RECORD,
	WORKLOAD_UPLOAD,
	WORKLOAD_READBACK,
	WORKLOAD_RECTANGLE,
};

/* In texels. No edge is aligned, and the two sides are not aligned alike. */
enum {
	RECTANGLE_SRC_X = 13,
	RECTANGLE_SRC_Y = 7,
	RECTANGLE_DST_X = 102,
	RECTANGLE_DST_Y = 33,
	RECTANGLE_WIDTH = 3333,
	RECTANGLE_HEIGHT = 1999,
};

/**
 * struct workload - Copies that every contender makes
 * @name: Its name on the command line and in the results.
 * @kind: What is timed.
 * @size: Bytes in each buffer; 0 for a texture.
 * @copies: How many scattered copies there are.
 * @format: A texture's DXGI_FORMAT.
 * @width: Its width.
 * @height: Its height.
 * @mips: Its mip levels.
 */
struct workload {
	char name[32];
	enum workload_kind kind;
	size_t size;
	unsigned int copies;
	unsigned int format;
	unsigned int width;
	unsigned int height;
	unsigned int mips;
};

/* Rows to copy, with the same pitch on both sides. */
struct region {
	size_t dst;
	size_t src;
	size_t row_bytes;
	size_t pitch;
	size_t rows;
};

/**
 * struct plan - A workload as plain bytes; a texture is laid out as footprints
 * @workload: The workload.
 * @size: Bytes that the source spans, and the destination.
 * @bytes: Bytes copied.
 * @regions: The copies.
 * @count: How many there are.
 * @dst: The library's destination buffer, once it has been prepared.
 * @src: Its source buffer.
 */
struct plan {
	const struct workload *workload;
	size_t size;
	size_t bytes;
	struct region *regions;
	size_t count;
	uint8_t *dst;
	uint8_t *src;
};

/* Fills in workload number @index; returns false past the last. */
bool workload_get(unsigned int index, struct workload *workload);

void plan_init(struct plan *plan, const struct workload *workload);
void plan_fini(struct plan *plan);

/* Gives the source its bytes, and touches the destination. */
void plan_fill(const struct plan *plan, uint8_t *dst, uint8_t *src);

/* Ends the program unless every copy has arrived. */
void plan_verify(const struct plan *plan, const char *contender,
		 const uint8_t *dst, const uint8_t *src);

/* As calloc(), but ends the program on failure. */
void *must_allocate(size_t count, size_t size);

#endif /* WORKLOAD_H */
