// SPDX-License-Identifier: MIT
#include "harness.h"

struct owned {
	void *object;
	void (*release)(void *object);
};

static struct owned *owned;
static size_t owned_used, owned_room;

void *own_object(void *object, void (*release)(void *))
{
	assert_non_null(object);
	if (owned_used == owned_room) {
		owned_room = 2 * owned_room + 64;
		owned = reallocarray(owned, owned_room, sizeof(*owned));
		assert_non_null(owned);
	}
	owned[owned_used++] = (struct owned){ object, release };
	return object;
}

static void close_fd(int *fd)
{
	close(*fd);
	free(fd);
}

int own_fd(int fd)
{
	int *copy;

	assert_return_code(fd, errno);
	copy = own(malloc(sizeof(*copy)), close_fd);
	*copy = fd;
	return fd;
}

void drop(void *object)
{
	for (size_t i = owned_used; i--;) {
		if (owned[i].object == object) {
			owned[i].object = NULL;
			owned[i].release(object);
			return;
		}
	}
	fail_msg("%p is not owned", object);
}

size_t owned_count(void)
{
	return owned_used;
}

void drop_since(size_t count)
{
	while (owned_used > count) {
		struct owned last = owned[--owned_used];

		if (last.object)
			last.release(last.object);
	}
}
