// SPDX-License-Identifier: MIT
/* A memory cgroup, whose charge shows what the driver holds for a test. */

#include <glob.h>
#include <inttypes.h>
#include <sys/stat.h>

#include "cgroup.h"
#include "text.h"

#define CGROUPS "/sys/fs/cgroup"
#define OUR_CGROUPS CGROUPS "/d3dcopy-selftest-"

static const char *cgroup, *cgroup_current;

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
