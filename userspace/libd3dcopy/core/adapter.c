// SPDX-License-Identifier: MIT
/* Finding the adapters, and choosing one. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <glob.h>

#include "core/adapter.h"

#define NODE_DIRECTORY "/dev/dri/"
#define DRIVER_PREFIX "d3dcopy"

/* Either open, with a backend, or a node of ours that could not be opened. */
struct adapter {
	struct d3c_backend *backend;
	struct d3dcopy_adapter_info closed;
};

struct d3dcopy_adapters {
	glob_t nodes;
	struct adapter *all;
	uint32_t count;
};

enum owner {
	OWNER_UNKNOWN,
	OWNER_US,
	OWNER_OTHER
};

/* Asks sysfs, since opening another driver's node may power its GPU up. */
static enum owner node_owner(const char *node)
{
	char path[PATH_MAX], target[PATH_MAX];
	ssize_t length;
	char *name;

	snprintf(path, sizeof(path), "/sys/class/drm/%s/device/driver",
		 node + strlen(NODE_DIRECTORY));
	length = readlink(path, target, sizeof(target) - 1);
	if (length < 0)
		return OWNER_UNKNOWN;
	target[length] = '\0';

	name = strrchr(target, '/');
	if (name && !strncmp(name + 1, DRIVER_PREFIX, strlen(DRIVER_PREFIX)))
		return OWNER_US;
	return OWNER_OTHER;
}

static const struct d3dcopy_adapter_info *info_of(const struct adapter *adapter)
{
	return adapter->backend ? &adapter->backend->info : &adapter->closed;
}

static void identify(struct d3dcopy_adapter_info *info)
{
	info->name = *info->node ? info->node : info->engine;
	info->luid = (uint64_t)d3c_hash(info->engine, strlen(info->engine))
			     << 32 |
		     d3c_hash(info->node, strlen(info->node));
}

/* Opens a node or, without one, the in-process adapter. */
static int create(const char *node, struct d3c_backend **backend)
{
	int err = node ? d3c_node_backend_create(node, backend) :
			 d3c_cpu_backend_create(backend);

	if (!err)
		identify(&(*backend)->info);
	return err;
}

static int rank(const struct adapter *adapter)
{
	const struct d3dcopy_adapter_info *info = info_of(adapter);

	if (info->error)
		return 3;
	if (info->flags & D3DCOPY_ADAPTER_HARDWARE)
		return 0;
	return adapter->backend && adapter->backend->ops->submit ? 1 : 2;
}

static void insert(struct d3dcopy_adapters *adapters,
		   const struct adapter *adapter)
{
	uint32_t at = adapters->count++;

	for (; at && rank(&adapters->all[at - 1]) > rank(adapter); at--)
		adapters->all[at] = adapters->all[at - 1];
	adapters->all[at] = *adapter;
}

static void add_node(struct d3dcopy_adapters *adapters, const char *node)
{
	struct adapter adapter = {
		.closed = { .engine = "", .provider = "", .node = node },
	};
	enum owner owner = node_owner(node);

	if (owner == OWNER_OTHER)
		return;
	identify(&adapter.closed);
	adapter.closed.error = create(node, &adapter.backend);
	if (adapter.backend || owner == OWNER_US)
		insert(adapters, &adapter);
}

int d3dcopy_adapters_create(struct d3dcopy_adapters **out)
{
	struct d3dcopy_adapters *adapters = calloc(1, sizeof(*adapters));
	struct d3c_call call = d3c_call(NULL, "EnumAdapters");
	struct adapter in_process = { 0 };
	size_t i;

	*out = NULL;
	if (!adapters)
		return d3c_no_memory(&call);

	if (glob(NODE_DIRECTORY "renderD*", 0, NULL, &adapters->nodes) !=
	    GLOB_NOSPACE)
		adapters->all = calloc(adapters->nodes.gl_pathc + 1,
				       sizeof(*adapters->all));
	if (!adapters->all || create(NULL, &in_process.backend)) {
		d3dcopy_adapters_release(adapters);
		return d3c_no_memory(&call);
	}

	insert(adapters, &in_process);
	for (i = 0; i < adapters->nodes.gl_pathc; i++)
		add_node(adapters, adapters->nodes.gl_pathv[i]);
	*out = adapters;
	return 0;
}

int d3dcopy_adapters_create_all(struct d3dcopy_adapters **out)
{
	return d3dcopy_adapters_create(out);
}

const struct d3dcopy_adapter_info *
d3dcopy_adapters_get(const struct d3dcopy_adapters *adapters, uint32_t index)
{
	return index < adapters->count ? info_of(&adapters->all[index]) : NULL;
}

void d3dcopy_adapters_release(struct d3dcopy_adapters *adapters)
{
	if (!adapters)
		return;

	while (adapters->all && adapters->count) {
		struct d3c_backend *backend =
			adapters->all[--adapters->count].backend;

		if (backend)
			backend->ops->destroy(backend);
	}
	globfree(&adapters->nodes);
	free(adapters->all);
	free(adapters);
}

static int refuse_node(const struct d3c_call *call, const char *node, int err)
{
	char buffer[80];

	if (err == -EACCES || err == -EPERM)
		return d3c_fail(
			call, -EACCES, D3DCOPY_MSG_NO_ADAPTER,
			WHY("no permission to open %s", "read and write access",
			    "join the node's group, usually with 'sudo usermod -aG render $USER', and log in again"),
			d3c_quote(node).text);

	return d3c_fail(
		call, err == -ENOMEM ? err : -ENOENT, D3DCOPY_MSG_NO_ADAPTER,
		WHY("no adapter at %s (%s)", "a d3dcopy render node",
		    "load the module with 'sudo modprobe d3dcopy', and pick a node that 'd3dcopy info' lists"),
		d3c_quote(node).text,
		err == -ENOTTY ? "it belongs to another driver" :
				 strerror_r(-err, buffer, sizeof(buffer)));
}

static int choose(const struct d3c_call *call,
		  struct d3dcopy_adapters *adapters, const char *engine,
		  struct d3c_backend **backend)
{
	char present[256] = "";
	uint32_t i;

	for (i = 0; i < adapters->count; i++) {
		struct adapter *adapter = &adapters->all[i];
		const struct d3dcopy_adapter_info *info = info_of(adapter);
		size_t at = strlen(present);

		/* These come last, and any of them may be the one wanted. */
		if (!adapter->backend)
			return refuse_node(call, info->node, info->error);

		if (!*engine || !strcmp(engine, info->engine)) {
			*backend = adapter->backend;
			adapter->backend = NULL;
			return 0;
		}
		if (!strstr(present, info->engine))
			snprintf(present + at, sizeof(present) - at, "%s%s",
				 at ? ", " : "", info->engine);
	}

	return d3c_fail(
		call, -ENOENT, D3DCOPY_MSG_NO_ADAPTER,
		WHY("no adapter named %s", "a node's path, or one of: %s",
		    "name one of those, or load the module with 'sudo modprobe d3dcopy' and that engine's parameters"),
		d3c_quote(engine).text, present);
}

int d3c_adapter_open(const struct d3c_call *call, const char *wanted,
		     struct d3c_backend **backend)
{
	struct d3dcopy_adapters *adapters;
	int err;

	if (!wanted)
		wanted = "";

	if (!strcmp(wanted, D3C_IN_PROCESS))
		return create(NULL, backend) ? d3c_no_memory(call) : 0;

	if (strchr(wanted, '/')) {
		err = create(wanted, backend);
		return err ? refuse_node(call, wanted, err) : 0;
	}

	err = d3dcopy_adapters_create(&adapters);
	if (!err)
		err = choose(call, adapters, wanted, backend);
	d3dcopy_adapters_release(adapters);
	return err;
}
