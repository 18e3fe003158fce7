// SPDX-License-Identifier: MIT
/*
 * Pass frames from one adapter to another through a shared heap: once as a
 * row-major texture, and once through a buffer footprint.
 *
 * Usage: cross_adapter [PRODUCER [CONSUMER]]
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "example.h"

/* Rows of 512 bytes need no padding, so a frame is one array. */
#define WIDTH 128
#define HEIGHT 72
#define FRAME_BYTES ((size_t)WIDTH * HEIGHT * 4)
#define FORMAT DXGI_FORMAT_R8G8B8A8_UNORM
#define FRAMES 3

struct side {
	struct copier c;
	struct d3dcopy_heap *heap;
	struct d3dcopy_fence *fence;
	/* Frames go host, local, shared; then shared, local, host. */
	struct d3dcopy_resource *host, *local, *shared;
};

static struct d3dcopy_resource_desc shared_desc(bool as_texture)
{
	struct d3dcopy_resource_desc desc =
		as_texture ? d3dcopy_texture2d_desc(FORMAT, WIDTH, HEIGHT, 1) :
			     d3dcopy_buffer_desc(FRAME_BYTES);

	desc.layout = D3DCOPY_LAYOUT_ROW_MAJOR;
	desc.flags = D3DCOPY_RESOURCE_CROSS_ADAPTER;
	return desc;
}

static void share(struct side *from, struct side *to, bool as_texture)
{
	struct d3dcopy_resource_desc desc = shared_desc(as_texture);
	struct d3dcopy_heap_desc heap = {
		.properties.type = D3DCOPY_HEAP_DEFAULT,
		.flags = D3DCOPY_HEAP_SHARED |
			 D3DCOPY_HEAP_SHARED_CROSS_ADAPTER,
	};
	struct d3dcopy_allocation_info room;
	int handle;

	check(d3dcopy_device_get_allocation_info(from->c.device, &desc, 1,
						 &room));
	heap.bytes = room.bytes;
	check(d3dcopy_heap_create(from->c.device, &heap, &from->heap));
	check(d3dcopy_heap_share(from->heap, &handle));
	check(d3dcopy_heap_open_shared(to->c.device, handle, &to->heap));
	close(handle);

	check(d3dcopy_fence_create(from->c.device, 0,
				   D3DCOPY_FENCE_SHARED |
					   D3DCOPY_FENCE_SHARED_CROSS_ADAPTER,
				   &from->fence));
	check(d3dcopy_fence_share(from->fence, &handle));
	check(d3dcopy_fence_open_shared(to->c.device, handle, &to->fence));
	close(handle);
}

/* A texture ignores the footprint, and a buffer the subresource. */
static struct d3dcopy_location locate(struct d3dcopy_resource *resource)
{
	bool buffer = d3dcopy_resource_get_desc(resource)->dimension ==
		      D3DCOPY_DIMENSION_BUFFER;

	return (struct d3dcopy_location){
		.resource = resource,
		.type = buffer ? D3DCOPY_LOCATION_FOOTPRINT :
				 D3DCOPY_LOCATION_SUBRESOURCE,
		.footprint = { 0, FORMAT, WIDTH, HEIGHT, 1, WIDTH * 4 },
	};
}

/* The list is recorded once, and executed for every frame. */
static void record(struct side *side, bool producer, bool as_texture)
{
	struct d3dcopy_resource_desc shared = shared_desc(as_texture);
	struct d3dcopy_resource_desc frame =
		d3dcopy_texture2d_desc(FORMAT, WIDTH, HEIGHT, 1);
	struct d3dcopy_device *device = side->c.device;
	struct d3dcopy_list *list = side->c.list;
	struct d3dcopy_location from, local, to;

	check(d3dcopy_buffer_create(
		device, producer ? D3DCOPY_HEAP_UPLOAD : D3DCOPY_HEAP_READBACK,
		FRAME_BYTES, &side->host));
	check(d3dcopy_texture_create(device, &frame, &side->local));
	check(d3dcopy_resource_create_placed(device, side->heap, 0, &shared,
					     D3DCOPY_STATE_COMMON, NULL,
					     &side->shared));

	from = locate(producer ? side->host : side->shared);
	local = locate(side->local);
	to = locate(producer ? side->shared : side->host);
	d3dcopy_list_copy_texture_region(list, &local, 0, 0, 0, &from, NULL);
	d3dcopy_list_transition(list, side->local, D3DCOPY_STATE_COPY_DEST,
				D3DCOPY_STATE_COPY_SOURCE);
	d3dcopy_list_copy_texture_region(list, &to, 0, 0, 0, &local, NULL);
	check(d3dcopy_list_close(list));
}

static void pass_frame(struct side *from, struct side *to, uint64_t number)
{
	static uint32_t frame[WIDTH * HEIGHT];
	void *mapped;

	for (int i = 0; i < WIDTH * HEIGHT; i++)
		frame[i] = number << 24 | i;
	check(d3dcopy_resource_map(from->host, 0, NULL, &mapped));
	memcpy(mapped, frame, sizeof(frame));
	d3dcopy_resource_unmap(from->host, 0, NULL);

	/* The consumer may be queued first: the shared fence holds it back. */
	check(d3dcopy_queue_wait(to->c.queue, to->fence, number));
	check(d3dcopy_queue_execute(to->c.queue, &to->c.list, 1));
	check(d3dcopy_queue_execute(from->c.queue, &from->c.list, 1));
	check(d3dcopy_queue_signal(from->c.queue, from->fence, number));
	check(d3dcopy_queue_wait_idle(to->c.queue, D3DCOPY_TIMEOUT_INFINITE));

	check(d3dcopy_resource_map(to->host, 0, NULL, &mapped));
	if (memcmp(mapped, frame, sizeof(frame)) != 0)
		errx(1, "frame %d arrived damaged", (int)number);
	d3dcopy_resource_unmap(to->host, 0, NULL);
}

static const char *open_side(struct side *side, const char *adapter)
{
	const char *engine;

	side->c = copier_open(adapter, 0);
	engine = d3dcopy_device_get_adapter(side->c.device)->engine;
	if (!copier_can(&side->c, D3DCOPY_ADAPTER_SHARED_HEAPS))
		errx(SKIP, "%s cannot share heaps", engine);
	return engine;
}

static void close_side(struct side *side)
{
	d3dcopy_resource_release(side->shared);
	d3dcopy_resource_release(side->local);
	d3dcopy_resource_release(side->host);
	d3dcopy_fence_release(side->fence);
	d3dcopy_heap_release(side->heap);
	copier_close(&side->c);
}

int main(int argc, char **argv)
{
	for (int as_texture = 1; as_texture >= 0; as_texture--) {
		struct side from, to;
		const char *producer =
			open_side(&from, argc > 1 ? argv[1] : NULL);
		const char *consumer =
			open_side(&to, argc > 2 ? argv[2] : "in-process");

		share(&from, &to, as_texture);
		record(&from, true, as_texture);
		record(&to, false, as_texture);
		for (int number = 1; number <= FRAMES; number++)
			pass_frame(&from, &to, number);

		printf("%d frames from %s to %s through a %s\n", FRAMES,
		       producer, consumer,
		       as_texture ? "row-major texture" : "buffer footprint");
		close_side(&to);
		close_side(&from);
	}
	return 0;
}
