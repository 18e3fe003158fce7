/* SPDX-License-Identifier: MIT */
#ifndef OWNED_H
#define OWNED_H

/* Objects that are released, newest first, however their test ends. */

#include <stddef.h>

void *own_object(void *object, void (*release)(void *));
#define own(object, release) own_object(object, (void (*)(void *))(release))
int own_fd(int fd);
/* Release an owned object before the test ends. */
void drop(void *object);
/* Release what was owned since owned_count() returned @count. */
size_t owned_count(void);
void drop_since(size_t count);

#endif /* OWNED_H */
