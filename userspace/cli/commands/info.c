// SPDX-License-Identifier: MIT
#include <errno.h>
#include <grp.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "commands/command.h"
#include "commands/describe.h"
#include "common/failure.h"
#include "common/session.h"

static const struct {
	uint32_t flag;
	const char *key;
	const char *label;
} abilities[] = {
	{ D3DCOPY_ADAPTER_DMABUF_IMPORT, "dmabuf_import", "dma-buf import" },
	{ D3DCOPY_ADAPTER_DMABUF_EXPORT, "dmabuf_export", "dma-buf export" },
	{ D3DCOPY_ADAPTER_SYNC_FILE_EXPORT, "sync_file_export",
	  "sync_file export" },
	{ D3DCOPY_ADAPTER_SHARED_HEAPS, "shared_heaps", "shared heaps" },
	{ D3DCOPY_ADAPTER_POINTER_IMPORT, "pointer_import", "pointer import" },
	{ D3DCOPY_ADAPTER_GPU_UPLOAD, "gpu_upload", "GPU upload heaps" },
};

static void show_limits(struct json_object *object,
			const struct d3dcopy_adapter_info *adapter)
{
	const struct {
		const char *key;
		const char *label;
		uint64_t value;
		bool is_size;
	} limits[] = {
		{ "alignment", "alignment", adapter->alignment, true },
		{ "min_hardware_bytes", "shortest hardware run",
		  adapter->min_hardware_bytes, true },
		{ "local_memory", "local memory", adapter->local_memory, true },
		{ "max_heap_size", "largest heap", adapter->max_heap_size,
		  true },
		{ "max_job_bytes", "bytes in a job", adapter->max_job_bytes,
		  true },
		{ "max_job_rows", "rows in a job", adapter->max_job_rows,
		  false },
		{ "max_stream_size", "commands in a job",
		  adapter->max_stream_size, true },
		{ "max_buffers", "heaps in a job", adapter->max_buffers,
		  false },
		{ "max_queued_jobs", "jobs on a queue",
		  adapter->max_queued_jobs, false },
		{ "max_queues", "queues", adapter->max_queues, false },
		{ "timestamp_frequency", "timestamp ticks/s",
		  adapter->timestamp_frequency, false },
	};

	for (size_t i = 0; i < ARRAY_SIZE(limits); i++) {
		put_number(object, limits[i].key, limits[i].value);
		if (!limits[i].value)
			continue;
		say("  %-23s", limits[i].label);
		if (limits[i].is_size)
			say("%s\n", size_text(limits[i].value).text);
		else
			say("%" PRIu64 "\n", limits[i].value);
	}
}

static void show_adapter(struct json_object *object,
			 const struct d3dcopy_adapter_info *adapter,
			 bool is_default, bool is_best)
{
	bool hardware = adapter->flags & D3DCOPY_ADAPTER_HARDWARE;

	describe_adapter(object, adapter);
	say("%s%s\n", is_default ? ", the default" : "",
	    is_best && !is_default ? ", the best" : "");
	describe_device(object, adapter);
	say("  %-23s%s\n", "copies run on", hardware ? "hardware" : "the CPU");
	put_bool(object, "best", is_best);
	put_bool(object, "default", is_default);
	put_bool(object, "hardware", hardware);

	for (size_t i = 0; i < ARRAY_SIZE(abilities); i++) {
		bool able = adapter->flags & abilities[i].flag;

		say("  %-23s%s\n", abilities[i].label, able ? "yes" : "no");
		put_bool(object, abilities[i].key, able);
	}
	show_limits(object, adapter);
}

static void show_unavailable(struct json_object *object,
			     const struct d3dcopy_adapter_info *adapter)
{
	char hint[256] = "See the kernel's log: sudo dmesg | grep d3dcopy";
	const struct group *group;
	struct stat st;

	if (!*adapter->node) {
		snprintf(hint, sizeof(hint),
			 "It needs a driver for Vulkan 1.2 or later.");
	} else if (adapter->error == -ENOENT) {
		snprintf(
			hint, sizeof(hint),
			"The node is missing here. A container needs it passed in, as with --device.");
	} else if (adapter->error == -EACCES || adapter->error == -EPERM) {
		group = stat(adapter->node, &st) ? NULL : getgrgid(st.st_gid);
		if (group && group->gr_gid && (st.st_mode & 0060) == 0060)
			snprintf(
				hint, sizeof(hint),
				"Join its group, then log in again: sudo usermod -aG %s \"$USER\"",
				group->gr_name);
		else
			snprintf(
				hint, sizeof(hint),
				"Give it to the render group, with mode 0660, and join that group.");
	}

	say_escaped(*adapter->node ? adapter->node : adapter->provider);
	say(" cannot be opened: %s\n  %s\n", strerror(-adapter->error), hint);
	put_string(object, "node", adapter->node);
	put_string(object, "name", adapter->name);
	put_string(object, "reason", strerror(-adapter->error));
	put_string(object, "hint", hint);
}

static const char *module_hint(void)
{
	if (!access("/sys/module/d3dcopy", F_OK))
		return "The d3dcopy module is loaded, but has no render node here.\n"
		       "See the kernel's log: sudo dmesg | grep d3dcopy";
	return "The d3dcopy module is not loaded, so by default copies run in this process.\n"
	       "For DMA engines and kernel fences, install the d3dcopy-dkms package (or run\n"
	       "'sudo make install' in the source tree), then: sudo modprobe d3dcopy";
}

/* With only_chosen, the other adapters are left out. */
static int show_all(const struct d3dcopy_adapter_info *chosen, bool only_chosen)
{
	struct json_object *usable = put_array(report_root(), "adapters");
	struct json_object *others = put_array(report_root(), "unavailable");
	const struct d3dcopy_adapter_info *adapter;
	struct d3dcopy_adapters *adapters;
	const char *hint = module_hint();
	bool first = true, listed = false;

	if (check(d3dcopy_adapters_create_all(&adapters)))
		return -1;

	for (uint32_t i = 0; (adapter = d3dcopy_adapters_get(adapters, i));
	     i++) {
		bool is_chosen = chosen && !strcmp(adapter->name, chosen->name);

		listed |= is_chosen;
		if (*adapter->node)
			hint = NULL;
		if (only_chosen && !is_chosen)
			continue;

		say("%s", first ? "" : "\n");
		first = false;
		if (adapter->error)
			show_unavailable(append_object(others), adapter);
		else
			show_adapter(append_object(usable), adapter,
				     is_chosen && !only_chosen, !i);
	}
	d3dcopy_adapters_release(adapters);

	/* A node outside /dev/dri can be opened by its path, but is not found. */
	if (chosen && !listed) {
		hint = NULL;
		say("%s", first ? "" : "\n");
		show_adapter(append_object(usable), chosen, !only_chosen,
			     false);
	}

	if (hint && !only_chosen)
		say("\n%s\n", hint);
	put_string(report_root(), "hint", hint);
	return 0;
}

static int run(const struct arguments *arguments)
{
	const char *name = arguments->options[OPTION_ADAPTER];
	struct session session;
	int ret;

	put_string(report_root(), "version", d3dcopy_version());

	/* If the chosen adapter is absent, the list is what the user needs. */
	ret = session_open(&session, name);
	if (ret)
		show_all(NULL, false);
	else
		ret = show_all(d3dcopy_device_get_adapter(session.device),
			       name);
	session_close(&session);
	return ret;
}

const struct command info_command = {
	.name = "info",
	.synopsis = "",
	.summary = "List the adapters and their limits",
	.details =
		"Adapters are listed best first. A node that cannot be opened is listed with\n"
		"the reason and the remedy.\n",
	.options = TAKES(ADAPTER),
	.run = run,
};
