// SPDX-License-Identifier: MIT
/* Finding the adapters, and choosing one. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <glob.h>

#include "core/adapter.h"
#include "core/settings.h"

#define NODE_DIRECTORY "/dev/dri/"
#define NODE_PREFIX "renderD"
#define DRIVER_PREFIX "d3dcopy"

/* A backend, or a node of ours that could not be opened. */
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
	info->driver = "";
	info->queue_family = "";
	info->memory_types = "";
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
		return 4;
	if (info->flags & D3DCOPY_ADAPTER_HARDWARE)
		return 0;
	if (*info->node)
		return 1;
	/* A software Vulkan device is slower than the CPU that it runs on. */
	return strcmp(info->engine, D3C_VULKAN) ? 2 : 3;
}

static struct adapter entry(struct d3c_backend *backend, const char *node)
{
	return (struct adapter){
		backend, { .engine = "", .provider = "", .node = node }
	};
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
	struct adapter adapter = entry(NULL, node);
	enum owner owner = node_owner(node);

	if (owner == OWNER_OTHER)
		return;
	identify(&adapter.closed);
	adapter.closed.error = create(node, &adapter.backend);
	if (adapter.backend || owner == OWNER_US)
		insert(adapters, &adapter);
}

static void add_vulkan(struct d3dcopy_adapters *adapters)
{
	struct d3c_backend *backends[D3C_MAX_VULKAN_DEVICES];
	int count = d3c_vulkan_list(backends);

	for (int i = 0; i < count; i++) {
		struct adapter adapter = entry(backends[i], "");

		insert(adapters, &adapter);
	}
}

static int list(bool vulkan, struct d3dcopy_adapters **out)
{
	struct d3dcopy_adapters *adapters = calloc(1, sizeof(*adapters));
	struct d3c_call call = d3c_call(NULL, "EnumAdapters");
	struct adapter in_process = entry(NULL, "");
	size_t i;

	*out = NULL;
	if (!adapters)
		return d3c_no_memory(&call);

	if (glob(NODE_DIRECTORY NODE_PREFIX "*", 0, NULL, &adapters->nodes) !=
	    GLOB_NOSPACE)
		adapters->all =
			calloc(adapters->nodes.gl_pathc + 1 +
				       (vulkan ? D3C_MAX_VULKAN_DEVICES : 0),
			       sizeof(*adapters->all));
	if (!adapters->all || create(NULL, &in_process.backend)) {
		d3dcopy_adapters_release(adapters);
		return d3c_no_memory(&call);
	}

	adapters->all[0] = in_process;
	adapters->count = 1;
	for (i = 0; i < adapters->nodes.gl_pathc; i++)
		add_node(adapters, adapters->nodes.gl_pathv[i]);
	if (vulkan)
		add_vulkan(adapters);
	*out = adapters;
	return 0;
}

int d3dcopy_adapters_create(struct d3dcopy_adapters **out)
{
	return list(false, out);
}

int d3dcopy_adapters_create_all(struct d3dcopy_adapters **out)
{
	return list(true, out);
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

static int take(struct adapter *adapter, struct d3c_backend **backend)
{
	struct d3c_backend *taken = adapter->backend;
	int err = info_of(adapter)->error;

	if (!err && taken->ops->open)
		err = taken->ops->open(taken);
	if (err)
		return err;
	*backend = taken;
	adapter->backend = NULL;
	return 0;
}

/* @which is what follows "vulkan": nothing, or a colon and a number or text. */
static bool is_named(const struct d3dcopy_adapter_info *info, const char *which)
{
	if (strcmp(info->engine, D3C_VULKAN) != 0)
		return false;
	if (!*which)
		return true;
	if (!strcmp(which, info->name + strlen(D3C_VULKAN)))
		return true;
	/* One digit is a number; more may be a model, as in "vulkan:6800". */
	return strlen(which) > 2 && strcasestr(info->provider, which + 1);
}

static int refuse_vulkan(const struct d3c_call *call,
			 const struct d3dcopy_adapter_info *info, int err)
{
	char buffer[80];

	return d3c_fail(
		call, err == -ENOMEM ? err : -ENOENT, D3DCOPY_MSG_NO_ADAPTER,
		WHY("the Vulkan device %s, which cannot be opened (%s)",
		    "a working driver for Vulkan 1.2 or later",
		    "update the driver, or pick another adapter that 'd3dcopy info' lists"),
		d3c_quote(info->provider).text,
		strerror_r(-err, buffer, sizeof(buffer)));
}

static int choose_vulkan(const struct d3c_call *call,
			 struct d3dcopy_adapters *adapters, const char *wanted,
			 struct d3c_backend **backend)
{
	for (uint32_t i = 0; i < adapters->count; i++) {
		struct adapter *adapter = &adapters->all[i];
		int err;

		if (!is_named(info_of(adapter), wanted + strlen(D3C_VULKAN)))
			continue;
		err = take(adapter, backend);
		return err ? refuse_vulkan(call, info_of(adapter), err) : 0;
	}

	return d3c_fail(
		call, -ENOENT, D3DCOPY_MSG_NO_ADAPTER,
		WHY("no adapter named %s",
		    "a Vulkan device that 'd3dcopy info' lists",
		    "name one of those, or install the Vulkan loader and a driver (Debian: libvulkan1 and mesa-vulkan-drivers)"),
		d3c_quote(wanted).text);
}

/* With no @engine, it is the first that opens; the in-process adapter always does. */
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

		if ((!*engine || !strcmp(engine, info->engine)) &&
		    !take(adapter, backend))
			return 0;
		if (!strstr(present, info->engine))
			snprintf(present + at, sizeof(present) - at, "%s, ",
				 info->engine);
	}

	return d3c_fail(
		call, -ENOENT, D3DCOPY_MSG_NO_ADAPTER,
		WHY("no adapter named %s",
		    "a node's path, or one of: %s" D3C_VULKAN
		    ", " D3DCOPY_ADAPTER_BEST,
		    "name one of those, or load the module with 'sudo modprobe d3dcopy' and that engine's parameters"),
		d3c_quote(engine).text, present);
}

static int open_node(const struct d3c_call *call, const char *node,
		     struct d3c_backend **backend)
{
	int err = create(node, backend);

	return err ? refuse_node(call, node, err) : 0;
}

int d3c_adapter_open(const struct d3c_call *call, const char *typed,
		     struct d3c_backend **backend)
{
	struct d3c_text word = d3c_spell(typed);
	const char *wanted = *word.text ? word.text : typed;
	const char *minor = d3c_skip_word(wanted, "RENDERD");
	struct d3dcopy_adapters *adapters;
	char node[PATH_MAX];
	bool best, vulkan;
	int err;

	best = !strcmp(wanted, D3DCOPY_ADAPTER_BEST);
	vulkan = !strcmp(wanted, D3C_VULKAN) ||
		 !strncmp(wanted, D3C_VULKAN ":", strlen(D3C_VULKAN ":"));

	if (!strcmp(wanted, D3C_IN_PROCESS))
		return create(NULL, backend) ? d3c_no_memory(call) : 0;

	if (!vulkan && strchr(typed, '/'))
		return open_node(call, typed, backend);
	if (minor) {
		snprintf(node, sizeof(node), NODE_DIRECTORY NODE_PREFIX "%s",
			 minor);
		return open_node(call, node, backend);
	}

	err = list(best || vulkan, &adapters);
	if (err)
		return err;
	err = vulkan ? choose_vulkan(call, adapters, wanted, backend) :
		       choose(call, adapters, best ? "" : wanted, backend);
	d3dcopy_adapters_release(adapters);
	return err;
}
