// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "base/vector.h"

int d3c_vector_grow(struct d3c_vector *vector, size_t bytes)
{
	size_t capacity;
	void *data;

	if (__builtin_add_overflow(vector->size, bytes, &capacity) ||
	    __builtin_add_overflow(capacity, capacity / 2 + 128, &capacity))
		return -ENOMEM;

	data = realloc(vector->data, capacity);
	if (!data)
		return -ENOMEM;
	vector->data = data;
	vector->capacity = capacity;
	return 0;
}

void d3c_vector_fini(struct d3c_vector *vector)
{
	free(vector->data);
	*vector = (struct d3c_vector){ 0 };
}
