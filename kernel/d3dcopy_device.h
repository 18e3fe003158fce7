/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_DEVICE_H
#define D3DCOPY_DEVICE_H

#include <linux/pm.h>

#include <drm/drm_device.h>
#include <drm/drm_print.h>

#include "d3dcopy_counters.h"
#include "d3dcopy_drm.h"
#include "d3dcopy_sched.h"

struct d3dcopy_engine_ops;

/**
 * struct d3dcopy_device - One engine instance and its render node
 *
 * The engine sets @info, @dma_dev and @priv, and may lower @limits, between
 * d3dcopy_device_create() and d3dcopy_device_register().
 */
struct d3dcopy_device {
	/** @drm: The DRM device, which open files keep beyond unbind. */
	struct drm_device drm;
	/** @ops: The engine. */
	const struct d3dcopy_engine_ops *ops;
	/** @priv: The engine's own state. */
	void *priv;
	/** @info: What clients are told of the engine. */
	struct drm_d3dcopy_engine info;
	/** @limits: What clients may ask for. */
	struct drm_d3dcopy_limits limits;
	/**
	 * @dma_dev: The device that system memory and imports are mapped for,
	 * or NULL. The core holds a reference from registration on.
	 */
	struct device *dma_dev;
	/**
	 * @cache_dev: A device that reaches all memory without bouncing, and
	 * through which the CPU's caches are maintained; or NULL.
	 */
	struct device *cache_dev;
	/** @mapped: Its own buffers in system memory, unreferenced. */
	struct list_head mapped;
	/** @imports: Its imported buffers, unreferenced. */
	struct list_head imports;
	/** @bo_lock: Guards both lists, and the unmapping of their buffers. */
	struct mutex bo_lock;
	/** @counters: Totals over all clients. */
	struct d3dcopy_counters counters;
	/** @sched: Feeds jobs to the engine. */
	struct d3dcopy_sched sched;
};

static inline struct d3dcopy_device *to_d3dcopy_device(struct drm_device *drm)
{
	return container_of(drm, struct d3dcopy_device, drm);
}

/* Log why a client's request is refused, for drm.debug=2, and yield @err. */
#define d3dcopy_refuse(drm, err, why)      \
	({                                 \
		drm_dbg(drm, "%s\n", why); \
		(err);                     \
	})

struct d3dcopy_device *
d3dcopy_device_create(struct device *parent,
		      const struct d3dcopy_engine_ops *ops);
int d3dcopy_device_adopt_workqueue(struct d3dcopy_device *ddev,
				   struct workqueue_struct *wq);
int d3dcopy_device_register(struct d3dcopy_device *ddev);
void d3dcopy_device_unregister(struct d3dcopy_device *ddev);

int d3dcopy_device_suspend(struct device *parent);
int d3dcopy_device_resume(struct device *parent);

/* The two above, for an engine with no state of its own to restore. */
extern const struct dev_pm_ops d3dcopy_pm_ops;

#endif /* D3DCOPY_DEVICE_H */
