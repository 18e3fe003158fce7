// SPDX-License-Identifier: MIT
/* Taking the adapter under test away, and giving it back. */
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdatomic.h>

#include <d3dcopy.h>

#include "must.h"
#include "plug.h"

#define PATIENCE_S 120

static char device[PATH_MAX], driver[PATH_MAX];

static void tell_driver(const char *action)
{
	const char *name = basename(device);
	int directory = open(driver, O_PATH);
	int fd = openat(directory, action, O_WRONLY);

	must(write(fd, name, strlen(name)) > 0);
	close(fd);
	close(directory);
}

void unplug(void)
{
	struct d3dcopy_device *probe;
	char link[128];
	int length;

	must(!d3dcopy_device_create(NULL, 0, &probe));
	length = snprintf(link, sizeof(link), "/sys/class/drm/%s/device",
			  basename(d3dcopy_device_get_adapter(probe)->node));
	d3dcopy_device_release(probe);
	must(realpath(link, device));
	snprintf(link + length, sizeof(link) - length, "/driver");
	must(realpath(link, driver));

	/* Ends a test whose waiters are never released. */
	alarm(2 * PATIENCE_S);
	tell_driver("unbind");
}

void replug(void)
{
	if (driver[0])
		tell_driver("bind");
	driver[0] = '\0';
}

bool becomes_readable(int fd)
{
	struct pollfd readable = { .fd = fd, .events = POLLIN };

	return poll(&readable, 1, PATIENCE_S * 1000) == 1;
}

/* One page stands in for all of a buffer that was in the device's own memory. */
void touch(uint8_t *map)
{
	memset(map, 0xa5, BUFFER_BYTES);
	/* Or the compiler would know the answer. */
	atomic_signal_fence(memory_order_seq_cst);
	must(map[0] == 0xa5 && !memcmp(map, map + 1, BUFFER_BYTES - 1));
}
