// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Fault injection
 *
 * A module built with ``CONFIG_DRM_D3DCOPY_DEBUG=y`` has the debugfs file
 * ``inject``. A command written to it applies to the next non-empty job of one
 * client, named by the ``drm-client-id`` in its fdinfo, on any engine:
 *
 * ``hang ID``
 *   The job's completion is lost, so the watchdog has to end it.
 * ``error ID``
 *   The job completes with an error.
 * ``slow ID MS``
 *   The job holds the engine for MS milliseconds, advancing, and then runs.
 * ``none ID``
 *   Withdraws a command that no job has taken.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "d3dcopy_ctx.h"
#include "d3dcopy_fault.h"

#define MAX_DELAY_MS 600000

static int parse_request(char *text, u64 *id, int *request)
{
	const char *command = strsep(&text, " ");
	const char *client = strsep(&text, " ");

	if (!client || kstrtou64(client, 10, id))
		return -EINVAL;

	if (!strcmp(command, "slow")) {
		if (!text || kstrtoint(text, 10, request))
			return -EINVAL;
		return *request > 0 && *request <= MAX_DELAY_MS ? 0 : -EINVAL;
	}

	if (!strcmp(command, "hang"))
		*request = -EINPROGRESS;
	else if (!strcmp(command, "error"))
		*request = -EIO;
	else if (!strcmp(command, "none"))
		*request = 0;
	else
		return -EINVAL;
	return text ? -EINVAL : 0;
}

static ssize_t inject_write(struct file *filp, const char __user *from,
			    size_t size, loff_t *pos)
{
	struct d3dcopy_device *ddev = filp->private_data;
	struct drm_file *file;
	char text[48] = "";
	int request;
	ssize_t ret;
	u64 id;

	if (size >= sizeof(text))
		return -EINVAL;
	if (copy_from_user(text, from, size))
		return -EFAULT;

	ret = parse_request(strim(text), &id, &request);
	if (ret)
		return ret;

	ret = -ENOENT;
	mutex_lock(&ddev->drm.filelist_mutex);
	list_for_each_entry(file, &ddev->drm.filelist, lhead) {
		struct d3dcopy_client *client = file->driver_priv;

		if (client->id == id) {
			atomic_set(&client->fault, request);
			ret = size;
		}
	}
	mutex_unlock(&ddev->drm.filelist_mutex);
	return ret;
}

static const struct file_operations inject_fops = {
	.owner = THIS_MODULE,
	.open = simple_open,
	.write = inject_write,
};

void d3dcopy_fault_debugfs_init(struct d3dcopy_device *ddev,
				struct dentry *root)
{
	debugfs_create_file("inject", 0200, root, ddev, &inject_fops);
}

void d3dcopy_fault_arm(struct d3dcopy_job *job)
{
	if (job->stream_size)
		job->fault.request = atomic_xchg(&job->ctx->client->fault, 0);
}

static void delay_tick(struct work_struct *work)
{
	struct d3dcopy_job *job =
		container_of(work, struct d3dcopy_job, fault.tick.work);

	atomic_inc(&job->progress);
	if (time_before(jiffies, job->fault.deadline))
		queue_delayed_work(system_highpri_wq, &job->fault.tick, 1);
	else
		d3dcopy_job_resume(job);
}

/* Returns true if the job must wait for d3dcopy_job_resume() to start. */
bool d3dcopy_fault_delay(struct d3dcopy_job *job)
{
	if (job->fault.request <= 0)
		return false;

	job->fault.deadline =
		jiffies + msecs_to_jiffies(job->fault.request) + 1;
	INIT_DELAYED_WORK(&job->fault.tick, delay_tick);
	queue_delayed_work(system_highpri_wq, &job->fault.tick, 1);
	return true;
}

/* Returns the result to record in place of @err; -EINPROGRESS is none. */
int d3dcopy_fault_result(struct d3dcopy_job *job, int err)
{
	return job->fault.request < 0 ? job->fault.request : err;
}

void d3dcopy_fault_disarm(struct d3dcopy_job *job)
{
	if (job->fault.request > 0)
		cancel_delayed_work_sync(&job->fault.tick);
}
