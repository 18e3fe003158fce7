/* SPDX-License-Identifier: MIT */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <d3dcopy.h>
#include <err.h>

/* The exit status for "this adapter cannot do that". */
#define SKIP 77

/* Ends the program, with the library's explanation, if a call failed. */
static inline void check(int ret)
{
	if (ret)
		errx(1, "%s", d3dcopy_last_error());
}

/* A device with a copy queue and a list that is recording. */
struct copier {
	struct d3dcopy_device *device;
	struct d3dcopy_queue *queue;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_list *list;
};

static inline struct copier copier_open(const char *adapter, uint32_t flags)
{
	struct copier c;

	check(d3dcopy_device_create(adapter, flags, &c.device));
	check(d3dcopy_queue_create(c.device, D3DCOPY_LIST_COPY, &c.queue));
	check(d3dcopy_allocator_create(c.device, D3DCOPY_LIST_COPY,
				       &c.allocator));
	check(d3dcopy_list_create(c.device, D3DCOPY_LIST_COPY, c.allocator,
				  &c.list));
	return c;
}

static inline bool copier_can(const struct copier *c, uint32_t flag)
{
	return d3dcopy_device_get_adapter(c->device)->flags & flag;
}

static inline void copier_close(struct copier *c)
{
	d3dcopy_list_release(c->list);
	d3dcopy_allocator_release(c->allocator);
	d3dcopy_queue_release(c->queue);
	d3dcopy_device_release(c->device);
}

#endif
