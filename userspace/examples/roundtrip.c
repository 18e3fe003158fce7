// SPDX-License-Identifier: MIT
/* Upload a texture, read it back, and compare. */
#include <d3dcopy.h>
#include <err.h>
#include <string.h>

#define NEED(ok) ((ok) ? (void)0 : errx(1, "%s", d3dcopy_last_error()))

int main(void)
{
	char in[2][8] = { "8 texels", "per row." }, out[2][8];
	struct d3dcopy_subresource_data from = { in, 8, sizeof(in) };
	struct d3dcopy_subresource_memory to = { out, 8, sizeof(out) };
	struct d3dcopy_resource_desc desc =
		d3dcopy_texture2d_desc(DXGI_FORMAT_R8_UNORM, 8, 2, 1);
	uint64_t size = d3dcopy_get_required_intermediate_size(&desc, 0, 1);
	struct d3dcopy_resource *up, *tex, *back;
	struct d3dcopy_allocator *allocator;
	struct d3dcopy_device *dev;
	struct d3dcopy_queue *queue;
	struct d3dcopy_list *list;

	NEED(!d3dcopy_device_create(NULL, 0, &dev));
	NEED(!d3dcopy_queue_create(dev, D3DCOPY_LIST_COPY, &queue));
	NEED(!d3dcopy_allocator_create(dev, D3DCOPY_LIST_COPY, &allocator));
	NEED(!d3dcopy_list_create(dev, D3DCOPY_LIST_COPY, allocator, &list));
	NEED(!d3dcopy_texture_create(dev, &desc, &tex));
	NEED(!d3dcopy_buffer_create(dev, D3DCOPY_HEAP_UPLOAD, size, &up));
	NEED(!d3dcopy_buffer_create(dev, D3DCOPY_HEAP_READBACK, size, &back));

	NEED(d3dcopy_list_update_subresources(list, tex, up, 0, 0, 1, &from));
	d3dcopy_list_transition(list, tex, D3DCOPY_STATE_COPY_DEST,
				D3DCOPY_STATE_COPY_SOURCE);
	NEED(d3dcopy_list_readback_subresources(list, back, 0, tex, 0, 1));
	NEED(!d3dcopy_list_close(list));
	NEED(!d3dcopy_queue_execute(queue, &list, 1));
	NEED(!d3dcopy_queue_wait_idle(queue, D3DCOPY_TIMEOUT_INFINITE));
	NEED(!d3dcopy_buffer_read_subresources(back, 0, &desc, 0, 1, &to));

	d3dcopy_resource_release(back);
	d3dcopy_resource_release(up);
	d3dcopy_resource_release(tex);
	d3dcopy_list_release(list);
	d3dcopy_allocator_release(allocator);
	d3dcopy_queue_release(queue);
	d3dcopy_device_release(dev);
	return memcmp(in, out, sizeof(in)) != 0;
}
