// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The kernel-cpu engine
 *
 * Copies with the CPU, so it works on any machine. Packets run one after
 * another. One of 1 MiB or more is cut into parts, which the ring's thread and
 * up to seven helpers on other CPUs take until none is left, so a helper that
 * starts late delays nothing. A job maps and allocates nothing.
 */

#include <linux/module.h>
#include <linux/sizes.h>

#include "d3dcopy_engine.h"
#include "platform.h"

#define CPU_DRIVER_NAME "d3dcopy-cpu"

/* Large enough to pay for waking a helper. */
#define CPU_PART_BYTES SZ_512K

/* More threads than this only contend for the memory bus. */
#define CPU_MAX_HELPERS 7

static bool kernel_cpu = true;
module_param(kernel_cpu, bool, 0444);
MODULE_PARM_DESC(kernel_cpu, "Register the kernel-cpu engine (default: true)");

struct cpu_helper {
	struct work_struct work;
	struct cpu_engine *cpu;
};

struct cpu_engine {
	struct workqueue_struct *wq;
	struct cpu_helper helpers[CPU_MAX_HELPERS];

	/* The copy being shared, and its first byte that nobody has taken. */
	struct d3dcopy_job *job;
	const struct drm_d3dcopy_copy *copy;
	atomic64_t next;
};

static void cpu_take_parts(struct cpu_engine *cpu)
{
	u64 bytes = d3dcopy_copy_bytes(cpu->copy);
	u64 start;

	while ((start = atomic64_fetch_add(CPU_PART_BYTES, &cpu->next)) < bytes)
		d3dcopy_cpu_copy_part(cpu->job, cpu->copy, start,
				      min_t(u64, bytes - start,
					    CPU_PART_BYTES));
}

static void cpu_helper_work(struct work_struct *work)
{
	cpu_take_parts(container_of(work, struct cpu_helper, work)->cpu);
}

static void cpu_copy(struct d3dcopy_job *job,
		     const struct drm_d3dcopy_copy *copy)
{
	struct cpu_engine *cpu = job->ddev->priv;
	u64 parts = d3dcopy_copy_bytes(copy) / CPU_PART_BYTES;
	unsigned int threads = min(num_online_cpus(), CPU_MAX_HELPERS + 1U);
	unsigned int helpers = clamp_t(u64, parts, 1, threads) - 1;
	unsigned int i;

	if (!helpers) {
		d3dcopy_cpu_copy(job, copy);
		return;
	}

	cpu->job = job;
	cpu->copy = copy;
	atomic64_set(&cpu->next, 0);

	d3dcopy_cpu_copy_begin(job, copy);
	for (i = 0; i < helpers; i++)
		queue_work(cpu->wq, &cpu->helpers[i].work);
	cpu_take_parts(cpu);
	for (i = 0; i < helpers; i++)
		cancel_work_sync(&cpu->helpers[i].work);
	d3dcopy_cpu_copy_end(job, copy);
}

static int cpu_run(struct d3dcopy_job *job)
{
	struct drm_d3dcopy_copy copy;

	while (d3dcopy_job_next_copy(job, &copy))
		cpu_copy(job, &copy);
	return 0;
}

static const struct d3dcopy_engine_ops cpu_ops = {
	.name = "kernel-cpu",
	.priv_size = sizeof(struct cpu_engine),
	.run = cpu_run,
};

static int cpu_probe(struct platform_device *pdev)
{
	struct d3dcopy_device *ddev;
	struct cpu_engine *cpu;
	int i, err;

	ddev = d3dcopy_device_create(&pdev->dev, &cpu_ops);
	if (IS_ERR(ddev))
		return PTR_ERR(ddev);

	cpu = ddev->priv;
	for (i = 0; i < CPU_MAX_HELPERS; i++) {
		INIT_WORK(&cpu->helpers[i].work, cpu_helper_work);
		cpu->helpers[i].cpu = cpu;
	}

	cpu->wq = alloc_workqueue(CPU_DRIVER_NAME, WQ_UNBOUND | WQ_MEM_RECLAIM,
				  CPU_MAX_HELPERS);
	err = d3dcopy_device_adopt_workqueue(ddev, cpu->wq);
	if (err)
		return err;

	ddev->info.flags = DRM_D3DCOPY_ENGINE_EXPORT |
			   DRM_D3DCOPY_ENGINE_IMPORT;
	ddev->dma_dev = ddev->cache_dev;
	return d3dcopy_device_register(ddev);
}

static struct d3dcopy_platform cpu_platform = {
	.driver.probe = cpu_probe,
	.driver.driver.name = CPU_DRIVER_NAME,
};

static int cpu_driver_init(void)
{
	return kernel_cpu ? d3dcopy_platform_init(&cpu_platform, 1, NULL) : 0;
}

static void cpu_driver_exit(void)
{
	if (kernel_cpu)
		d3dcopy_platform_exit(&cpu_platform);
}

const struct d3dcopy_engine_driver d3dcopy_cpu_driver = {
	.init = cpu_driver_init,
	.exit = cpu_driver_exit,
};
