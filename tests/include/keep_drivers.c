// SPDX-License-Identifier: MIT
/*
 * For sanitized programs that list adapters. Lavapipe keeps a block for as long
 * as it is loaded, which would count as a leak once Vulkan's loader unloads it.
 */
#include <dlfcn.h>

int dlclose(void *handle)
{
	(void)handle;
	return 0;
}
