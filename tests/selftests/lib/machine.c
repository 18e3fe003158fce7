// SPDX-License-Identifier: MIT
/* The driver and the kernel as seen through procfs, sysfs and debugfs. */

#include <glob.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "machine.h"

#define CGROUPS "/sys/fs/cgroup"
#define OUR_CGROUPS CGROUPS "/d3dcopy-selftest-"

static const char *cgroup, *cgroup_current;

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
	return text_of("/sys/kernel/debug/dri/%u/%s", client_minor(client),
		       name);
}

bool swiotlb_forced(void)
{
	const char *option =
		strstr(read_text("/proc/cmdline") ?: "", "swiotlb=");

	return option && (memmem(option, strcspn(option, " "), "=force", 6) ||
			  memmem(option, strcspn(option, " "), ",force", 6));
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

/* A process cannot remove its own cgroup, so each removes the empty ones. */
static void remove_old_cgroups(void)
{
	glob_t old;

	if (glob(OUR_CGROUPS "*", 0, NULL, &old))
		return;
	for (size_t i = 0; i < old.gl_pathc; i++) {
		pid_t owner = (pid_t)strtol(
			old.gl_pathv[i] + strlen(OUR_CGROUPS), NULL, 10);

		if (getpgid(owner) < 0)
			rmdir(old.gl_pathv[i]);
	}
	globfree(&old);
}

bool cgroup_enter(void)
{
	if (write_text(CGROUPS "/cgroup.subtree_control", "+memory"))
		return false;

	remove_old_cgroups();
	cgroup = text_of(OUR_CGROUPS "%d", getpid());
	cgroup_current = text_of("%s/memory.current", cgroup);
	must(!mkdir(cgroup, 0755));
	must(!write_text(text_of("%s/cgroup.procs", cgroup), "0"));
	return true;
}

void cgroup_limit(size_t bytes)
{
	must(!write_text(text_of("%s/memory.max", cgroup),
			 text_of("%zu", bytes)));
}

int64_t cgroup_charge(void)
{
	return (int64_t)text_value(read_text(cgroup_current), "");
}

bool cgroup_settles(int64_t before)
{
	if (eventually(cgroup_charge() < before + (int64_t)CHARGE_SLACK))
		return true;
	note("%" PRId64 " more bytes stay charged", cgroup_charge() - before);
	return false;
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
