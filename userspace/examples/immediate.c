// SPDX-License-Identifier: MIT
/* Update a texture and read it through a staging copy, in D3D11's style. */
#include <string.h>

#include "example.h"

int main(void)
{
	struct d3dcopy_context_desc desc = {
		.size = sizeof(desc),
		.shape = d3dcopy_texture2d_desc(DXGI_FORMAT_R8_UNORM, 4, 1, 1),
	};
	struct d3dcopy_subresource_data texels = { "abcd", 4, 4 };
	struct d3dcopy_context_resource *texture, *staging;
	struct d3dcopy_subresource_memory mapped;
	struct d3dcopy_context *context;
	struct d3dcopy_device *device;
	int differs;

	check(d3dcopy_device_create(NULL, 0, &device));
	check(d3dcopy_context_create(device, D3DCOPY_LEVEL_11_0, &context));
	check(d3dcopy_context_create_resource(context, &desc, NULL, &texture));
	desc.usage = D3DCOPY_USAGE_STAGING;
	desc.cpu_access = D3DCOPY_CPU_ACCESS_READ;
	check(d3dcopy_context_create_resource(context, &desc, NULL, &staging));

	check(d3dcopy_context_update_subresource(context, texture, 0, NULL,
						 &texels));
	check(d3dcopy_context_copy_resource(context, staging, texture));

	/* No list, barrier or fence: the map waits for the copy. */
	check(d3dcopy_context_map(context, staging, 0, D3DCOPY_MAP_READ, 0,
				  &mapped));
	differs = memcmp(mapped.data, texels.data, 4);
	d3dcopy_context_unmap(context, staging, 0);

	d3dcopy_context_resource_release(staging);
	d3dcopy_context_resource_release(texture);
	d3dcopy_context_release(context);
	d3dcopy_device_release(device);
	return differs != 0;
}
