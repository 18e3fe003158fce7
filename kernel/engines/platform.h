/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_PLATFORM_H
#define D3DCOPY_PLATFORM_H

#include <linux/platform_device.h>

#define D3DCOPY_PLATFORM_DEVICES 16

/**
 * struct d3dcopy_platform - An engine whose devices the module makes itself
 * @driver: The engine sets its name and probe.
 * @devices: Its devices.
 * @count: How many.
 */
struct d3dcopy_platform {
	struct platform_driver driver;
	struct platform_device *devices[D3DCOPY_PLATFORM_DEVICES];
	unsigned int count;
};

int d3dcopy_platform_init(struct d3dcopy_platform *platform, unsigned int count,
			  char *const *data);
void d3dcopy_platform_exit(struct d3dcopy_platform *platform);

#endif /* D3DCOPY_PLATFORM_H */
