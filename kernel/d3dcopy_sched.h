/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_SCHED_H
#define D3DCOPY_SCHED_H

#include "d3dcopy_job.h"

/* For engines. */
void d3dcopy_job_done(struct d3dcopy_job *job, int err);
int d3dcopy_device_adopt_workqueue(struct d3dcopy_device *ddev,
				   struct workqueue_struct *wq);

/* For the core. */
int d3dcopy_sched_init(struct d3dcopy_device *ddev);
void d3dcopy_sched_unplug(struct d3dcopy_sched *sched);
void d3dcopy_sched_suspend(struct d3dcopy_sched *sched);
void d3dcopy_sched_resume(struct d3dcopy_sched *sched);

#endif /* D3DCOPY_SCHED_H */
