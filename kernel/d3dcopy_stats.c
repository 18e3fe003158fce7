// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What the driver tells of itself: the query ioctl, fdinfo and debugfs.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include <drm/drm_drv.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_client.h"
#include "d3dcopy_fault.h"
#include "d3dcopy_stats.h"

#define MAX_QUERY_SIZE SZ_4K

static const char *const counter_names[D3DCOPY_COUNTER_COUNT] = {
	[D3DCOPY_SUBMITS] = "submits",
	[D3DCOPY_JOBS_COMPLETED] = "jobs_completed",
	[D3DCOPY_JOBS_FAILED] = "jobs_failed",
	[D3DCOPY_HARDWARE_BYTES] = "hardware_bytes",
	[D3DCOPY_CPU_BYTES] = "cpu_bytes",
	[D3DCOPY_DESCRIPTORS] = "descriptors",
	[D3DCOPY_INTERRUPTS] = "interrupts",
	[D3DCOPY_RESETS] = "resets",
	[D3DCOPY_BUSY_NS] = "busy_ns",
};

static int answer(struct drm_d3dcopy_query *args, const void *value, u32 size)
{
	void __user *to = d3dcopy_user_pointer(args->pointer);
	u32 common = min(args->size, size);

	if (to && (copy_to_user(to, value, common) ||
		   clear_user(to + common, args->size - common)))
		return -EFAULT;

	args->size = size;
	return 0;
}

static int answer_counters(struct drm_d3dcopy_query *args,
			   const struct d3dcopy_counters *counters)
{
	u64 values[D3DCOPY_COUNTER_COUNT];
	enum d3dcopy_counter i;

	BUILD_BUG_ON(sizeof(values) != sizeof(struct drm_d3dcopy_counters));

	for (i = 0; i < D3DCOPY_COUNTER_COUNT; i++)
		values[i] = d3dcopy_counter_read(counters, i);
	return answer(args, values, sizeof(values));
}

int d3dcopy_query_ioctl(struct drm_device *drm, void *data,
			struct drm_file *file)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(drm);
	struct d3dcopy_client *client = file->driver_priv;
	struct drm_d3dcopy_query *args = data;

	if (args->pointer && args->size > MAX_QUERY_SIZE)
		return d3dcopy_refuse(drm, -EINVAL, "query size too large");

	switch (args->type) {
	case DRM_D3DCOPY_QUERY_ENGINE:
		return answer(args, &ddev->info, sizeof(ddev->info));
	case DRM_D3DCOPY_QUERY_LIMITS:
		return answer(args, &ddev->limits, sizeof(ddev->limits));
	case DRM_D3DCOPY_QUERY_DEVICE_COUNTERS:
		return answer_counters(args, &ddev->counters);
	case DRM_D3DCOPY_QUERY_CLIENT_COUNTERS:
		return answer_counters(args, &client->counters);
	default:
		return d3dcopy_refuse(drm, -EINVAL, "unknown query");
	}
}

/* DRM's helpers would vary the unit, and print nothing after unbind. */
void d3dcopy_show_fdinfo(struct seq_file *m, struct file *filp)
{
	struct drm_file *file = filp->private_data;
	struct d3dcopy_client *client = file->driver_priv;
	struct d3dcopy_device *ddev = client->ddev;
	bool local = ddev->info.flags & DRM_D3DCOPY_ENGINE_LOCAL_MEMORY;
	const char *region = local ? "vram" : "memory";
	struct drm_gem_object *obj;
	u64 total = 0, shared = 0;
	int id;

	spin_lock(&file->table_lock);
	idr_for_each_entry(&file->object_idr, obj, id) {
		total += obj->size / SZ_1K;
		if (d3dcopy_bo_is_shared(to_d3dcopy_bo(obj)))
			shared += obj->size / SZ_1K;
	}
	spin_unlock(&file->table_lock);

	seq_printf(m, "drm-driver:\t%s\n", ddev->drm.driver->name);
	seq_printf(m, "drm-client-id:\t%llu\n", client->id);
	seq_printf(m, "drm-engine-copy:\t%llu ns\n",
		   d3dcopy_counter_read(&client->counters, D3DCOPY_BUSY_NS));
	seq_printf(m, "drm-total-%s:\t%llu KiB\n", region, total);
	seq_printf(m, "drm-shared-%s:\t%llu KiB\n", region, shared);
	seq_printf(m, "drm-resident-%s:\t%llu KiB\n", region, total);
}

static int counters_show(struct seq_file *m, void *unused)
{
	struct d3dcopy_device *ddev = m->private;
	enum d3dcopy_counter i;

	for (i = 0; i < D3DCOPY_COUNTER_COUNT; i++)
		seq_printf(m, "%s: %llu\n", counter_names[i],
			   d3dcopy_counter_read(&ddev->counters, i));
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(counters);

void d3dcopy_debugfs_init(struct drm_minor *minor)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(minor->dev);

	debugfs_create_file("counters", 0444, minor->debugfs_root, ddev,
			    &counters_fops);
	d3dcopy_fault_debugfs_init(ddev, minor->debugfs_root);
}
