// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The dmaengine engine
 *
 * Each channel that the module's parameters ask for is a platform device, which
 * binds as soon as such a channel is free. A device link to the provider makes
 * it suspend before the provider does, and unbind when the provider goes.
 */

#include <linux/dmaengine.h>
#include <linux/log2.h>
#include <linux/module.h>
#include <linux/sizes.h>

#include <drm/drm_managed.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_engine.h"
#include "dmaengine_ring.h"

#define DRIVER_NAME "d3dcopy-dmaengine"
#define MAX_CHANNELS 16

static char *dma_names[MAX_CHANNELS];
static unsigned int name_count;
module_param_array(dma_names, charp, &name_count, 0444);
MODULE_PARM_DESC(dma_names,
		 "DMA channels to take, each by its name or its provider's");

static unsigned int dma_channels;
module_param(dma_channels, uint, 0444);
MODULE_PARM_DESC(dma_channels,
		 "Number of further DMA channels to take (default 0)");

static unsigned int dma_align = 1;
module_param(dma_align, uint, 0444);
MODULE_PARM_DESC(dma_align,
		 "Least alignment of DMA addresses and lengths (default 1)");

static unsigned int dma_min_bytes = 256;
module_param(dma_min_bytes, uint, 0444);
MODULE_PARM_DESC(dma_min_bytes, "Shorter runs go to the CPU (default 256)");

static unsigned int dma_max_bytes;
module_param(dma_max_bytes, uint, 0444);
MODULE_PARM_DESC(dma_max_bytes,
		 "Longest DMA descriptor (default 0: ask the provider)");

static unsigned int dma_depth;
module_param(dma_depth, uint, 0444);
MODULE_PARM_DESC(dma_depth,
		 "DMA descriptors in flight, up to 64 (default 0: by provider)");

static DECLARE_BITMAP(reported_waiting, MAX_CHANNELS);
static struct platform_device *devices[MAX_CHANNELS];
static unsigned int device_count;

static int d3dcopy_dmaengine_run(struct d3dcopy_job *job)
{
	return d3dcopy_ring_run(job->ddev->priv, job);
}

static void d3dcopy_dmaengine_reset(struct d3dcopy_device *ddev)
{
	d3dcopy_ring_reset(ddev->priv);
}

static void d3dcopy_dmaengine_stop(struct d3dcopy_device *ddev)
{
	struct d3dcopy_ring *ring = ddev->priv;

	d3dcopy_channel_release(&ring->channel);
}

static const struct d3dcopy_engine_ops d3dcopy_dmaengine_ops = {
	.run = d3dcopy_dmaengine_run,
	.reset = d3dcopy_dmaengine_reset,
	.stop = d3dcopy_dmaengine_stop,
};

static void describe(struct d3dcopy_device *ddev, struct d3dcopy_ring *ring)
{
	struct device *provider = ring->channel.provider.dev;
	struct dma_chan *chan = ring->channel.provider.chan;
	struct drm_d3dcopy_engine *info = &ddev->info;

	strscpy(info->name, "dmaengine", sizeof(info->name));
	snprintf(info->provider, sizeof(info->provider), "%s %s %s",
		 dev_driver_string(provider), dev_name(provider),
		 dma_chan_name(chan));
	info->flags = DRM_D3DCOPY_ENGINE_HARDWARE | DRM_D3DCOPY_ENGINE_EXPORT |
		      DRM_D3DCOPY_ENGINE_IMPORT;
	info->alignment = ring->channel.limits.align;
	info->min_hardware_bytes = ring->channel.limits.min_bytes;
	ddev->dma_dev = dmaengine_get_dma_device(chan);
	ddev->priv = ring;
}

static int wait_for_provider(struct platform_device *pdev, const char *name)
{
	if (!test_and_set_bit(pdev->id, reported_waiting))
		dev_warn(
			&pdev->dev,
			"no free DMA_MEMCPY channel matches \"%s\"; waiting for a provider\n",
			name ?: "any");
	return dev_err_probe(&pdev->dev, -EPROBE_DEFER, "no free channel\n");
}

static int d3dcopy_dmaengine_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const char *name = dev_get_platdata(dev);
	struct d3dcopy_channel *channel;
	struct d3dcopy_device *ddev;
	struct d3dcopy_ring *ring;
	int ret;

	ddev = d3dcopy_device_create(dev, &d3dcopy_dmaengine_ops);
	if (IS_ERR(ddev))
		return PTR_ERR(ddev);

	ring = drmm_kzalloc(&ddev->drm, sizeof(*ring), GFP_KERNEL);
	if (!ring)
		return -ENOMEM;

	channel = &ring->channel;
	channel->drm = &ddev->drm;
	channel->limits = (struct d3dcopy_chan_limits){
		.align = dma_align,
		.min_bytes = dma_min_bytes,
		.max_bytes = dma_max_bytes,
		.depth = dma_depth,
	};
	if (d3dcopy_ring_init(ring, name))
		return wait_for_provider(pdev, name);

	ret = d3dcopy_provider_link(&channel->provider, dev);
	if (ret) {
		dev_err(dev, "cannot link to %s\n",
			dev_name(channel->provider.dev));
		goto release_channel;
	}

	ret = d3dcopy_channel_prove(channel);
	if (ret)
		goto release_channel;

	describe(ddev, ring);
	ret = d3dcopy_device_register(ddev);
	if (ret)
		goto release_channel;
	return 0;

release_channel:
	d3dcopy_channel_release(channel);
	return ret;
}

static void d3dcopy_dmaengine_remove(struct platform_device *pdev)
{
	d3dcopy_device_unregister(platform_get_drvdata(pdev));
}

D3DCOPY_PLATFORM_REMOVE_SHIM(d3dcopy_dmaengine_remove)

static struct platform_driver platform_driver = {
	.probe = d3dcopy_dmaengine_probe,
	D3DCOPY_PLATFORM_REMOVE(d3dcopy_dmaengine_remove),
	.driver = {
		.name = DRIVER_NAME,
		.pm = pm_sleep_ptr(&d3dcopy_pm_ops),
		/* Named channels are taken before those that may be any. */
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
	},
};

static int check_parameters(void)
{
	if (dma_channels > MAX_CHANNELS - name_count) {
		pr_err("d3dcopy: dma_names and dma_channels ask for more than %u channels\n",
		       MAX_CHANNELS);
		return -EINVAL;
	}
	if (!is_power_of_2(dma_align) || dma_align > SZ_4K) {
		pr_err("d3dcopy: dma_align must be a power of two up to 4096\n");
		return -EINVAL;
	}
	if (dma_max_bytes &&
	    (dma_max_bytes < SZ_4K || dma_max_bytes > SZ_64M)) {
		pr_err("d3dcopy: dma_max_bytes must be 0, or 4 KiB to 64 MiB\n");
		return -EINVAL;
	}
	if (dma_depth > D3DCOPY_RING_SLOTS) {
		pr_err("d3dcopy: dma_depth must be at most %u\n",
		       D3DCOPY_RING_SLOTS);
		return -EINVAL;
	}
	return 0;
}

static int add_device(const char *name)
{
	struct platform_device *pdev;

	pdev = platform_device_register_data(NULL, DRIVER_NAME, device_count,
					     name, name ? strlen(name) + 1 : 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);

	devices[device_count++] = pdev;
	return 0;
}

static void d3dcopy_dmaengine_exit(void)
{
	platform_driver_unregister(&platform_driver);
	while (device_count)
		platform_device_unregister(devices[--device_count]);
}

static int d3dcopy_dmaengine_init(void)
{
	unsigned int i;
	int ret;

	ret = platform_driver_register(&platform_driver);
	if (ret)
		return ret;

	for (i = 0; i < name_count + dma_channels && !ret; i++)
		ret = add_device(i < name_count ? dma_names[i] : NULL);
	if (ret)
		d3dcopy_dmaengine_exit();
	return ret;
}

const struct d3dcopy_engine_driver d3dcopy_dmaengine_driver = {
	.check = check_parameters,
	.init = d3dcopy_dmaengine_init,
	.exit = d3dcopy_dmaengine_exit,
};
