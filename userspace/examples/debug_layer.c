// SPDX-License-Identifier: MIT
/* Forget a barrier, and let the debug layer name it. */
#include <stdio.h>

#include "example.h"

static void on_message(const struct d3dcopy_message *message, void *reported)
{
	if (message->id == D3DCOPY_MSG_INVALID_SUBRESOURCE_STATE)
		*(bool *)reported = true;
	puts(message->text);
}

int main(void)
{
	static const char *const names[] = { "first", "middle", "last" };
	struct copier c = copier_open(NULL, D3DCOPY_DEVICE_DEBUG);
	struct d3dcopy_resource *buffers[3];
	bool reported = false;

	d3dcopy_device_set_message_handler(c.device, on_message, &reported);
	for (int i = 0; i < 3; i++) {
		check(d3dcopy_buffer_create(c.device, D3DCOPY_HEAP_DEFAULT, 256,
					    &buffers[i]));
		check(d3dcopy_resource_set_name(buffers[i], names[i]));
	}

	d3dcopy_list_copy_resource(c.list, buffers[1], buffers[0]);
	/* "middle" is now in COPY_DEST, and needs a barrier to be read. */
	d3dcopy_list_copy_resource(c.list, buffers[2], buffers[1]);

	/* As on Windows, the list still runs; in strict mode it would not. */
	check(d3dcopy_list_close(c.list));
	check(d3dcopy_queue_execute(c.queue, &c.list, 1));
	check(d3dcopy_queue_wait_idle(c.queue, D3DCOPY_TIMEOUT_INFINITE));

	for (int i = 0; i < 3; i++)
		d3dcopy_resource_release(buffers[i]);
	copier_close(&c);
	return !reported;
}
