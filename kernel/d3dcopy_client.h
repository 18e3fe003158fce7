/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_CLIENT_H
#define D3DCOPY_CLIENT_H

#include <linux/kernel.h>
#include <linux/kref.h>
#include <linux/workqueue.h>
#include <linux/xarray.h>

#include <drm/drm_file.h>

#include "d3dcopy_device.h"

/**
 * struct d3dcopy_client - An open file, kept until its last job is freed
 */
struct d3dcopy_client {
	/** @ref: One for the file and one for each context. */
	struct kref ref;
	/** @ddev: The device, referenced. */
	struct d3dcopy_device *ddev;
	/** @id: Names the client in fdinfo and traces. */
	u64 id;
	/** @contexts: Its contexts by id. */
	struct xarray contexts;
	/**
	 * @lock: Guards @context_count, @ready and the mutable state of each
	 * context. Taken from interrupts.
	 */
	spinlock_t lock;
	/** @context_count: Contexts that count against the limit. */
	u32 context_count;
	/** @ready: Jobs whose waits are over; the first is on the ring. */
	struct list_head ready;
	/** @counters: Its totals. */
	struct d3dcopy_counters counters;
#ifdef CONFIG_DRM_D3DCOPY_DEBUG
	/** @fault: The &d3dcopy_fault.request of its next job. */
	atomic_t fault;
#endif
};

/* On a 32-bit kernel an address past 4 GiB must fault, not wrap. */
static inline void __user *d3dcopy_user_pointer(u64 address)
{
	return u64_to_user_ptr(min_t(u64, address, ULONG_MAX));
}

int d3dcopy_clients_init(void);
void d3dcopy_clients_admit(bool success);
void d3dcopy_clients_fini(void);

int d3dcopy_client_open(struct drm_device *drm, struct drm_file *file);
void d3dcopy_client_put(struct d3dcopy_client *client);
void d3dcopy_client_count(struct d3dcopy_client *client,
			  enum d3dcopy_counter counter, u64 amount);
int d3dcopy_client_find_fence(struct drm_file *file, u32 syncobj, u64 point,
			      struct dma_fence **fence);

void d3dcopy_cleanup_queue(struct work_struct *work);
void d3dcopy_cleanup_flush(void);

#endif /* D3DCOPY_CLIENT_H */
