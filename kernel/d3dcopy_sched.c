// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: Scheduling
 *
 * Each context is a drm_sched entity. The scheduler resolves dependencies and
 * puts ready jobs on the ring, an ordered workqueue that gives them to the
 * engine one at a time.
 *
 * drm_sched shares an engine among entities, or by age, and either way a client
 * that queues more would get more. So only a client's oldest ready job is on the
 * ring, and its next one joins the tail when that has finished. Open files thus
 * take turns, however many contexts and jobs they have.
 *
 * The ring's thread is also the watchdog: it sleeps while the hardware works,
 * and fails a job that counts no progress for a whole timeout. Only that job is
 * in the hardware, so a reset has nothing to resubmit, and the scheduler's own
 * timeout, which cannot let a long job go on, is off.
 *
 * The ring never stops for system sleep, since other drivers may wait for our
 * fences as they suspend. Jobs that start meanwhile run on the CPU.
 */

#include <linux/module.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_copy.h"
#include "d3dcopy_ctx.h"
#include "d3dcopy_fault.h"
#include "d3dcopy_fence.h"
#include "d3dcopy_sched.h"
#include "d3dcopy_trace.h"

static unsigned int job_timeout_ms = 5000;

static int set_job_timeout(const char *value, const struct kernel_param *param)
{
	return param_set_uint_minmax(value, param, 10, 600000);
}

static const struct kernel_param_ops job_timeout_ops = {
	.set = set_job_timeout,
	.get = param_get_uint,
};
module_param_cb(job_timeout_ms, &job_timeout_ops, &job_timeout_ms, 0644);
MODULE_PARM_DESC(
	job_timeout_ms,
	"Fail a job that does not advance for this long (10 to 600000, default: 5000)");

/* Account for a job and signal its fence; once, from any context. */
static void d3dcopy_job_finish(struct d3dcopy_job *job, int err)
{
	struct d3dcopy_client *client = job->ctx->client;
	enum d3dcopy_counter i;

	if (job->start)
		d3dcopy_job_count(job, D3DCOPY_BUSY_NS,
				  ktime_to_ns(ktime_get() - job->start));
	d3dcopy_job_count(
		job, err ? D3DCOPY_JOBS_FAILED : D3DCOPY_JOBS_COMPLETED, 1);
	for (i = 0; i < D3DCOPY_COUNTER_COUNT; i++)
		d3dcopy_client_count(client, i,
				     d3dcopy_counter_read(&job->counters, i));

	d3dcopy_ctx_unreserve(job->ctx, err);
	trace_d3dcopy_job_done(job, err);

	/* First, so that whoever sees the fence can flush the cleanup. */
	d3dcopy_cleanup_queue(&job->retire);
	d3dcopy_fence_signal(job->fence, err);
}

/* The engine and the watchdog race to end a job; the first one decides. */
static bool set_result(struct d3dcopy_job *job, int result)
{
	return atomic_cmpxchg(&job->result, -EINPROGRESS, result) ==
	       -EINPROGRESS;
}

static bool has_result(struct d3dcopy_job *job)
{
	return atomic_read(&job->result) != -EINPROGRESS;
}

/**
 * d3dcopy_job_done() - End a job for which the engine returned -EINPROGRESS
 * @job: The job, which the engine may not touch afterwards.
 * @err: 0 signals its fence at once. An error resets the engine first.
 *
 * The next job may start before this returns.
 *
 * Context: Any.
 */
void d3dcopy_job_done(struct d3dcopy_job *job, int err)
{
	struct d3dcopy_sched *sched = &job->ddev->sched;
	bool cookie = dma_fence_begin_signalling();

	if ((err || job->incomplete) && err != -ETIMEDOUT)
		err = -EIO;
	err = d3dcopy_fault_result(job, err);

	if (set_result(job, err) && !err)
		d3dcopy_job_finish(job, 0);
	wake_up(&sched->wait);
	dma_fence_end_signalling(cookie);
}

/* Call the engine if it wants that, or else sleep until it does. */
static void step(struct d3dcopy_job *job, unsigned long deadline)
{
	struct d3dcopy_device *ddev = job->ddev;
	long left = deadline - jiffies;

	if (drm_dev_is_unplugged(&ddev->drm)) {
		set_result(job, -ENODEV);
	} else if (atomic_xchg(&job->resume, 0)) {
		int ret = job->cpu_only ? d3dcopy_cpu_run(job) :
					  ddev->ops->run(job);

		if (ret != -EINPROGRESS)
			d3dcopy_job_done(job, ret);
	} else if (left > 0) {
		wait_event_idle_timeout(
			ddev->sched.wait,
			has_result(job) || atomic_read(&job->resume) ||
				drm_dev_is_unplugged(&ddev->drm),
			left);
	}
}

static void drive_engine(struct d3dcopy_job *job)
{
	unsigned long timeout = msecs_to_jiffies(READ_ONCE(job_timeout_ms));

	if (!d3dcopy_fault_delay(job))
		atomic_set(&job->resume, 1);

	while (!has_result(job)) {
		unsigned long deadline = jiffies + timeout + 1;
		int progress = atomic_read(&job->progress);

		do
			step(job, deadline);
		while (!has_result(job) && time_before(jiffies, deadline));

		if (progress == atomic_read(&job->progress))
			set_result(job, -ETIMEDOUT);
	}
	d3dcopy_fault_disarm(job);
}

static void execute(struct d3dcopy_job *job)
{
	struct d3dcopy_device *ddev = job->ddev;
	int err;

	job->cpu_only = READ_ONCE(ddev->sched.suspended);
	job->start = ktime_get();
	trace_d3dcopy_job_start(job, 0);
	drive_engine(job);

	err = atomic_read(&job->result);
	if (!err) {
		/* Another CPU may be signalling it; later fences must follow. */
		wait_event(ddev->sched.wait, dma_fence_is_signaled(job->fence));
		return;
	}

	if (ddev->ops->reset && !job->cpu_only)
		ddev->ops->reset(ddev);
	if (err != -ENODEV) {
		d3dcopy_job_count(job, D3DCOPY_RESETS, 1);
		dev_notice_ratelimited(ddev->drm.dev,
				       "job of client %llu %s, engine reset\n",
				       job->ctx->client->id,
				       err == -ETIMEDOUT ? "hung" : "failed");
	}
	d3dcopy_job_finish(job, err);
}

static void put_on_ring(struct d3dcopy_client *client)
{
	struct d3dcopy_job *job;

	lockdep_assert_held(&client->lock);
	job = list_first_entry_or_null(&client->ready, struct d3dcopy_job,
				       link);
	if (job)
		queue_work(client->ddev->sched.ring, &job->run);
}

static void d3dcopy_sched_run_work(struct work_struct *work)
{
	struct d3dcopy_job *job = container_of(work, struct d3dcopy_job, run);
	struct d3dcopy_client *client = job->ctx->client;
	bool cookie = dma_fence_begin_signalling();

	if (drm_dev_is_unplugged(&job->ddev->drm))
		d3dcopy_job_finish(job, -ENODEV);
	else if (d3dcopy_ctx_is_cancelled(job->ctx))
		d3dcopy_job_finish(job, -ECANCELED);
	else if (!job->stream_size)
		d3dcopy_job_finish(job, 0);
	else
		execute(job);

	spin_lock_irq(&client->lock);
	list_del(&job->link);
	put_on_ring(client);
	spin_unlock_irq(&client->lock);

	dma_fence_end_signalling(cookie);
}

static struct d3dcopy_job *to_d3dcopy_job(struct drm_sched_job *base)
{
	return container_of(base, struct d3dcopy_job, base);
}

static struct dma_fence *d3dcopy_run_job(struct drm_sched_job *base)
{
	struct d3dcopy_job *job = to_d3dcopy_job(base);
	struct d3dcopy_client *client = job->ctx->client;

	INIT_WORK(&job->run, d3dcopy_sched_run_work);
	spin_lock_irq(&client->lock);
	list_add_tail(&job->link, &client->ready);
	if (list_is_singular(&client->ready))
		put_on_ring(client);
	spin_unlock_irq(&client->lock);
	return dma_fence_get(job->fence);
}

static void d3dcopy_free_job(struct drm_sched_job *base)
{
	drm_sched_job_cleanup(base);
	d3dcopy_job_put(to_d3dcopy_job(base));
}

static const struct drm_sched_backend_ops d3dcopy_sched_ops = {
	.run_job = d3dcopy_run_job,
	.free_job = d3dcopy_free_job,
};

/* On return the engine is idle, and gets no job until resume. */
void d3dcopy_sched_suspend(struct d3dcopy_sched *sched)
{
	WRITE_ONCE(sched->suspended, true);
	flush_workqueue(sched->ring);
}

void d3dcopy_sched_resume(struct d3dcopy_sched *sched)
{
	WRITE_ONCE(sched->suspended, false);
}

/* After drm_dev_unplug(): on return the engine has seen its last job. */
void d3dcopy_sched_unplug(struct d3dcopy_sched *sched)
{
	wake_up(&sched->wait);
	flush_workqueue(sched->ring);
}

static void destroy_wq(struct drm_device *drm, void *wq)
{
	destroy_workqueue(wq);
}

/* Tie a new workqueue, or the failure to allocate it, to the DRM device. */
int d3dcopy_device_adopt_workqueue(struct d3dcopy_device *ddev,
				   struct workqueue_struct *wq)
{
	if (!wq)
		return -ENOMEM;
	return drmm_add_action_or_reset(&ddev->drm, destroy_wq, wq);
}

static void d3dcopy_sched_fini(struct drm_device *drm, void *data)
{
	struct d3dcopy_sched *sched = data;

	/*
	 * Every job is freed, so there is none to cancel. But a fence callback
	 * that woke the scheduler may still be using it, with interrupts off,
	 * and an RCU reader may still be in a fence's operations.
	 */
	synchronize_rcu();
	drm_sched_fini(&sched->base);
}

int d3dcopy_sched_init(struct d3dcopy_device *ddev)
{
	/* The ring limits jobs and times them, so the scheduler does neither. */
	struct drm_sched_init_args args = {
		.ops = &d3dcopy_sched_ops,
		.num_rqs = DRM_SCHED_PRIORITY_COUNT,
		.credit_limit = INT_MAX,
		.timeout = MAX_SCHEDULE_TIMEOUT,
		.name = "d3dcopy",
		.dev = ddev->drm.dev,
	};
	struct d3dcopy_sched *sched = &ddev->sched;
	int err;

	init_waitqueue_head(&sched->wait);

	sched->ring = alloc_ordered_workqueue("d3dcopy-ring", WQ_MEM_RECLAIM);
	err = d3dcopy_device_adopt_workqueue(ddev, sched->ring);
	if (err)
		return err;

	/*
	 * The scheduler finds ready jobs oldest first. If the ring could preempt
	 * it, each would run before the next was found, and no turns be taken.
	 */
	sched->submit_wq = alloc_ordered_workqueue("d3dcopy-sched",
						   WQ_MEM_RECLAIM | WQ_HIGHPRI);
	err = d3dcopy_device_adopt_workqueue(ddev, sched->submit_wq);
	if (err)
		return err;

	args.submit_wq = sched->submit_wq;
	err = drm_sched_init(&sched->base, &args);
	if (err)
		return err;
	return drmm_add_action_or_reset(&ddev->drm, d3dcopy_sched_fini, sched);
}
