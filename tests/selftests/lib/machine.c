// SPDX-License-Identifier: MIT
/* The driver and the kernel as seen through procfs, sysfs and debugfs. */

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "machine.h"
#include "text.h"

const char *read_fdinfo(int fd)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/self/fdinfo/%d", fd);
	return read_text(path);
}

uint64_t dmabuf_references(int dmabuf)
{
	return text_value(read_fdinfo(dmabuf), "count:");
}

uint64_t client_id(const struct client *client)
{
	return text_value(read_fdinfo(client->fd), "drm-client-id:");
}

const char *debugfs_path(const struct client *client, const char *name)
{
	return text_of(DEBUGFS "/dri/%u/%s", client_minor(client), name);
}

bool can_inject(const struct client *client)
{
	return !access(debugfs_path(client, "inject"), W_OK);
}

void inject(const struct client *client, const char *fault)
{
	must(!write_text(debugfs_path(client, "inject"),
			 text_of("%s %" PRIu64, fault, client_id(client))));
}

void inject_slow(const struct client *client, unsigned int ms)
{
	must(!write_text(debugfs_path(client, "inject"),
			 text_of("slow %" PRIu64 " %u", client_id(client),
				 ms)));
}

void binding_find(struct binding *binding, const struct client *client)
{
	must(realpath(text_of("/sys/class/drm/renderD%u/device",
			      client_minor(client)),
		      binding->device));
	must(realpath(text_of("%s/driver", binding->device), binding->driver));
}

int binding_tell(const struct binding *binding, const char *action)
{
	return write_text(text_of("%s/%s", binding->driver, action),
			  basename(binding->device));
}

bool override_set(struct override *override, const char *path,
		  const char *value)
{
	const char *old = read_text(path);
	const char *chosen;

	if (!old)
		return false;

	/* A file that lists choices has the current one in brackets. */
	chosen = strchr(old, '[');
	old = chosen ? chosen + 1 : old;
	snprintf(override->old, sizeof(override->old), "%.*s",
		 (int)strcspn(old, "]\n"), old);
	if (write_text(path, value))
		return false;
	snprintf(override->path, sizeof(override->path), "%s", path);
	return true;
}

void override_undo(const struct override *override)
{
	if (override->path[0])
		must(!write_text(override->path, override->old));
}
