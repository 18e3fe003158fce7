// SPDX-License-Identifier: MIT
/* A library built without Vulkan's headers finds no devices. */
#include "backend/backend.h"

int d3c_vulkan_list(struct d3c_backend **backends)
{
	(void)backends;
	return 0;
}
