/* SPDX-License-Identifier: MIT */
#ifndef D3C_BASE_VECTOR_H
#define D3C_BASE_VECTOR_H

#include "base/util.h"

/* Growable bytes; all zero when empty. Setting @size to 0 keeps the memory. */
struct d3c_vector {
	void *data;
	size_t size;
	size_t capacity;
};

int d3c_vector_grow(struct d3c_vector *vector, size_t bytes);
void d3c_vector_fini(struct d3c_vector *vector);

/* Makes sure that the next pushes of @bytes in all cannot fail. */
static inline int d3c_vector_reserve(struct d3c_vector *vector, size_t bytes)
{
	if (unlikely(bytes > vector->capacity - vector->size))
		return d3c_vector_grow(vector, bytes);
	return 0;
}

/* Returns room for @bytes, not 0, at the end; NULL without memory. */
static inline void *d3c_vector_push(struct d3c_vector *vector, size_t bytes)
{
	if (d3c_vector_reserve(vector, bytes))
		return NULL;
	vector->size += bytes;
	return (char *)vector->data + vector->size - bytes;
}

/* For a vector that is an array of @type. */
#define vector_count(vector, type) ((vector)->size / sizeof(type))
#define vector_last(vector, type) \
	((type *)((char *)(vector)->data + (vector)->size) - 1)
#define vector_for_each(item, vector)                                        \
	for ((item) = (vector)->data;                                        \
	     (uintptr_t)(item) - (uintptr_t)(vector)->data < (vector)->size; \
	     (item)++)

#endif /* D3C_BASE_VECTOR_H */
