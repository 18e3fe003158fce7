/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_FAULT_H
#define D3DCOPY_FAULT_H

#include "d3dcopy_job.h"

struct dentry;

#ifdef CONFIG_DRM_D3DCOPY_DEBUG

void d3dcopy_fault_debugfs_init(struct d3dcopy_device *ddev,
				struct dentry *root);
void d3dcopy_fault_arm(struct d3dcopy_job *job);
bool d3dcopy_fault_delay(struct d3dcopy_job *job);
int d3dcopy_fault_result(struct d3dcopy_job *job, int err);
void d3dcopy_fault_disarm(struct d3dcopy_job *job);

#else

static inline void d3dcopy_fault_debugfs_init(struct d3dcopy_device *ddev,
					      struct dentry *root)
{
}

static inline void d3dcopy_fault_arm(struct d3dcopy_job *job)
{
}

static inline bool d3dcopy_fault_delay(struct d3dcopy_job *job)
{
	return false;
}

static inline int d3dcopy_fault_result(struct d3dcopy_job *job, int err)
{
	return err;
}

static inline void d3dcopy_fault_disarm(struct d3dcopy_job *job)
{
}

#endif

#endif /* D3DCOPY_FAULT_H */
