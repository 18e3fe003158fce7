/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_ENGINE_H
#define D3DCOPY_ENGINE_H

#include "d3dcopy_bo.h"
#include "d3dcopy_copy.h"
#include "d3dcopy_device.h"
#include "d3dcopy_job.h"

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
 * struct d3dcopy_engine_ops - What an engine does
 *
 * @run and @reset are on the fence signalling path: they may sleep, but may
 * neither allocate with reclaim nor take a reservation lock. They are called
 * from one thread, and never while the device is suspended.
 */
struct d3dcopy_engine_ops {
	/**
	 * @run: Start or continue a job.
	 *
	 * Returns 0 if the job is complete, -ETIMEDOUT if one of the engine's
	 * own bounded waits expired, or another error. An engine that works
	 * from interrupts returns -EINPROGRESS and calls, even before it has
	 * returned, either d3dcopy_job_done() or, to have @run called again,
	 * d3dcopy_job_resume(). A job that counts nothing for a whole timeout
	 * is hung.
	 */
	int (*run)(struct d3dcopy_job *job);

	/**
	 * @reset: Stop the hardware and make it ready for another job.
	 *
	 * Called when a job fails, hangs or is cut short by unbind, before its
	 * fence signals; the hardware may be idle already. On return nothing
	 * may touch the job any more. If the hardware cannot be stopped, the
	 * engine must keep the buffers from being reused. Optional.
	 */
	void (*reset)(struct d3dcopy_device *ddev);

	/**
	 * @stop: Let go of the hardware at unbind, after the last job and
	 * while buffers are still mapped for it. Optional.
	 */
	void (*stop)(struct d3dcopy_device *ddev);

	/**
	 * @bo_init: Back a new buffer with zeroed device memory.
	 *
	 * Sets &d3dcopy_bo.map, &d3dcopy_bo.io_address and &d3dcopy_bo.priv.
	 * Runs inside drm_dev_enter(), beside jobs and other calls of itself.
	 * Optional: without it buffers are in system memory.
	 */
	int (*bo_init)(struct d3dcopy_bo *bo);

	/**
	 * @bo_fini: Undo @bo_init. The hardware may be gone by now, but memory
	 * from drmm_kzalloc() is not.
	 */
	void (*bo_fini)(struct d3dcopy_bo *bo);
};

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

#endif /* D3DCOPY_ENGINE_H */
