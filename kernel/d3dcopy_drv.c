// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Loading and unloading the module, which starts and stops its engines.
 */

#include <linux/module.h>

#include "d3dcopy_client.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_engine.h"

static const struct d3dcopy_engine_driver *const engines[] = {
	&d3dcopy_cpu_driver,
#ifdef CONFIG_DMA_ENGINE
	&d3dcopy_dmaengine_driver,
#endif
#ifdef CONFIG_PCI
	&d3dcopy_radeon_driver,
#endif
};

static void d3dcopy_stop(unsigned int engine_count)
{
	while (engine_count--)
		engines[engine_count]->exit();
	d3dcopy_clients_fini();
}

static int __init d3dcopy_init(void)
{
	unsigned int i;
	int err;

	for (i = 0; i < ARRAY_SIZE(engines); i++) {
		err = engines[i]->check ? engines[i]->check() : 0;
		if (err)
			return err;
	}

	err = d3dcopy_clients_init();
	if (err)
		return err;

	for (i = 0; i < ARRAY_SIZE(engines); i++) {
		err = engines[i]->init();
		if (err) {
			d3dcopy_clients_admit(false);
			d3dcopy_stop(i);
			return err;
		}
	}

	d3dcopy_clients_admit(true);
	return 0;
}
module_init(d3dcopy_init);

static void __exit d3dcopy_exit(void)
{
	d3dcopy_stop(ARRAY_SIZE(engines));
}
module_exit(d3dcopy_exit);

MODULE_DESCRIPTION("Direct3D 12 style copy queues");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_IMPORT_NS("DMA_BUF");
