/* SPDX-License-Identifier: MIT */
#ifndef ALLOCATIONS_H
#define ALLOCATIONS_H

#include <stddef.h>

/* Calls that this thread has made to malloc(), calloc() and realloc(). */
size_t allocations_made(void);

/* Bytes that the process has from them now. */
size_t allocations_bytes(void);

#endif /* ALLOCATIONS_H */
