// SPDX-License-Identifier: MIT
/*
 * GPU addresses, and the way back from one to its buffer. Only buffers whose
 * address the program has asked for are listed, the last one used first.
 */
#include "core/resource.h"

uint64_t d3dcopy_resource_get_address(const struct d3dcopy_resource *resource)
{
	struct d3dcopy_resource *buffer = resource->bindings[0].resource;

	if (!d3c_resource_is_buffer(buffer))
		return 0;

	if (!buffer->listed) {
		d3c_device_lock(buffer->device);
		if (!buffer->listed)
			d3c_link_after(&buffer->device->addressed,
				       &buffer->addressed);
		buffer->listed = true;
		d3c_device_unlock(buffer->device);
	}
	return d3c_buffer_address(buffer);
}

struct d3dcopy_resource *d3c_address_find(struct d3dcopy_device *device,
					  uint64_t address, uint64_t bytes,
					  bool *aliased)
{
	struct d3dcopy_resource *found = NULL;
	struct d3c_link *link;

	*aliased = false;
	d3c_device_lock(device);
	list_for_each(link, &device->addressed) {
		struct d3dcopy_resource *buffer =
			container_of(link, struct d3dcopy_resource, addressed);

		/* An address before the buffer wraps to far past it. */
		if (!range_fits(address - d3c_buffer_address(buffer), bytes,
				buffer->desc.width))
			continue;
		*aliased = found;
		found = buffer;
		if (*aliased || !device->log.debug)
			break;
	}

	if (found) {
		d3c_ref(&found->refs);
		d3c_link_remove(&found->addressed);
		d3c_link_after(&device->addressed, &found->addressed);
	}
	d3c_device_unlock(device);
	return found;
}
