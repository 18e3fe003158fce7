// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Lifetimes
 *
 * A job holds its buffers and its context, a context its client, and a client
 * the DRM device, which owns the scheduler. So nothing is torn down under a
 * job, and neither close nor unbind has to wait for one, which might be behind
 * another driver's fence. Only unloading the module waits, for the last client.
 *
 * Freeing a buffer takes its reservation lock and freeing the device stops the
 * scheduler, so jobs and contexts drop those references on a cleanup workqueue,
 * off the signalling path.
 */

#include <linux/completion.h>
#include <linux/slab.h>
#include <linux/wait.h>

#include <drm/drm_drv.h>
#include <drm/drm_syncobj.h>

#include "d3dcopy_client.h"
#include "d3dcopy_compat.h"

static struct workqueue_struct *cleanup_wq;
static atomic_t live_clients;
static DECLARE_WAIT_QUEUE_HEAD(clients_gone);
static DECLARE_COMPLETION(load_ended);
static bool loaded;

int d3dcopy_clients_init(void)
{
	cleanup_wq = alloc_workqueue("d3dcopy-cleanup", WQ_UNBOUND, 0);
	return cleanup_wq ? 0 : -ENOMEM;
}

/*
 * A module whose init fails is freed whatever refers to it, so opens wait until
 * every engine has started, and fail if one could not.
 */
void d3dcopy_clients_admit(bool success)
{
	loaded = success;
	complete_all(&load_ended);
}

void d3dcopy_clients_fini(void)
{
	wait_event_idle(clients_gone, !atomic_read(&live_clients));
	destroy_workqueue(cleanup_wq);
}

void d3dcopy_cleanup_queue(struct work_struct *work)
{
	queue_work(cleanup_wq, work);
}

void d3dcopy_cleanup_flush(void)
{
	flush_workqueue(cleanup_wq);
}

int d3dcopy_client_open(struct drm_device *drm, struct drm_file *file)
{
	struct d3dcopy_client *client;

	if (wait_for_completion_killable(&load_ended))
		return -EINTR;
	if (!loaded)
		return -ENODEV;

	client = kzalloc_obj(*client, GFP_KERNEL_ACCOUNT);
	if (!client)
		return -ENOMEM;

	kref_init(&client->ref);
	spin_lock_init(&client->lock);
	INIT_LIST_HEAD(&client->ready);
	xa_init_flags(&client->contexts, XA_FLAGS_ALLOC1 | XA_FLAGS_ACCOUNT);
	client->id = d3dcopy_compat_client_id(file);
	client->ddev = to_d3dcopy_device(drm);
	drm_dev_get(drm);
	atomic_inc(&live_clients);

	file->driver_priv = client;
	return 0;
}

static void d3dcopy_client_release(struct kref *ref)
{
	struct d3dcopy_client *client =
		container_of(ref, struct d3dcopy_client, ref);

	drm_dev_put(&client->ddev->drm);
	kfree(client);

	if (atomic_dec_and_test(&live_clients))
		wake_up(&clients_gone);
}

void d3dcopy_client_put(struct d3dcopy_client *client)
{
	kref_put(&client->ref, d3dcopy_client_release);
}

/* Add to a counter of the client and of its device. */
void d3dcopy_client_count(struct d3dcopy_client *client,
			  enum d3dcopy_counter counter, u64 amount)
{
	if (!amount)
		return;

	atomic64_add(amount, &client->counters.value[counter]);
	atomic64_add(amount, &client->ddev->counters.value[counter]);
}

/* Get the fence of a syncobj's point, which must have one already. */
int d3dcopy_client_find_fence(struct drm_file *file, u32 syncobj, u64 point,
			      struct dma_fence **fence)
{
	struct drm_device *drm = file->minor->dev;
	int err = drm_syncobj_find_fence(file, syncobj, point, 0, fence);

	if (err == -ENOENT)
		return d3dcopy_refuse(drm, err, "unknown syncobj");
	return err ? d3dcopy_refuse(drm, err, "no fence to wait on") : 0;
}
