// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Platform devices for the engines that no bus enumerates.
 */

#include "platform.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_engine.h"

static void d3dcopy_platform_remove(struct platform_device *pdev)
{
	d3dcopy_device_unregister(platform_get_drvdata(pdev));
}

D3DCOPY_PLATFORM_REMOVE_SHIM(d3dcopy_platform_remove);

/*
 * Register the driver and @count devices. With @data they are numbered, and each
 * has its string, or NULL, as platform data. Without, there is at most one.
 */
int d3dcopy_platform_init(struct d3dcopy_platform *platform, unsigned int count,
			  char *const *data)
{
	struct platform_driver *driver = &platform->driver;
	int err;

	driver->remove = D3DCOPY_PLATFORM_REMOVE(d3dcopy_platform_remove);
	driver->driver.pm = pm_sleep_ptr(&d3dcopy_pm_ops);
	err = platform_driver_register(driver);
	if (err)
		return err;

	while (platform->count < count) {
		const char *text = data ? data[platform->count] : NULL;
		struct platform_device *pdev = platform_device_register_data(
			NULL, driver->driver.name,
			data ? platform->count : PLATFORM_DEVID_NONE, text,
			text ? strlen(text) + 1 : 0);

		if (IS_ERR(pdev)) {
			d3dcopy_platform_exit(platform);
			return PTR_ERR(pdev);
		}
		platform->devices[platform->count++] = pdev;
	}
	return 0;
}

void d3dcopy_platform_exit(struct d3dcopy_platform *platform)
{
	platform_driver_unregister(&platform->driver);
	while (platform->count)
		platform_device_unregister(
			platform->devices[--platform->count]);
}
