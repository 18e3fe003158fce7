/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_ENGINE_H
#define D3DCOPY_ENGINE_H

#include <linux/pm.h>

#include "d3dcopy_copy.h"
#include "d3dcopy_sched.h"

/**
 * DOC: Engine interface
 *
 * An engine is a bus driver whose probe calls d3dcopy_device_create(),
 * describes itself in the result and calls d3dcopy_device_register(). Its
 * remove calls d3dcopy_device_unregister(), after which only
 * &d3dcopy_engine_ops.bo_fini is called.
 *
 * The core gives an engine one checked, non-empty job at a time, and owns
 * fences, contexts, hang detection, fault injection, suspend and unplug. The
 * engine walks the job with d3dcopy_job_next_copy(), moves what it can, gives
 * the rest to d3dcopy_cpu_copy() in order, and reports what the hardware did
 * through d3dcopy_job_count().
 */

/**
 * struct d3dcopy_engine_driver - An entry in the module's list of engines
 */
struct d3dcopy_engine_driver {
	/** @check: Refuse bad parameters, before any node exists. Optional. */
	int (*check)(void);
	/** @init: Called at load. Finding no hardware is not an error. */
	int (*init)(void);
	/** @exit: Called at unload; unbinds every device of the engine. */
	void (*exit)(void);
};

extern const struct d3dcopy_engine_driver d3dcopy_cpu_driver;
extern const struct d3dcopy_engine_driver d3dcopy_dmaengine_driver;
extern const struct d3dcopy_engine_driver d3dcopy_radeon_driver;

struct d3dcopy_device *
d3dcopy_device_create(struct device *parent,
		      const struct d3dcopy_engine_ops *ops);
int d3dcopy_device_register(struct d3dcopy_device *ddev);
void d3dcopy_device_unmap(struct d3dcopy_device *ddev);
void d3dcopy_device_unregister(struct d3dcopy_device *ddev);

int d3dcopy_device_suspend(struct device *parent);
int d3dcopy_device_resume(struct device *parent);

/* The two above, for an engine with no state of its own to restore. */
extern const struct dev_pm_ops d3dcopy_pm_ops;

#endif /* D3DCOPY_ENGINE_H */
