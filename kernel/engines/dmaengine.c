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

#include "d3dcopy_engine.h"
#include "dmaengine_ring.h"
#include "platform.h"

#define MAX_CHANNELS D3DCOPY_PLATFORM_DEVICES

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
	.name = "dmaengine",
	.priv_size = sizeof(struct d3dcopy_ring),
	.run = d3dcopy_dmaengine_run,
	.reset = d3dcopy_dmaengine_reset,
	.stop = d3dcopy_dmaengine_stop,
};

static void describe(struct d3dcopy_device *ddev, struct d3dcopy_ring *ring)
{
	struct device *provider = ring->channel.provider.dev;
	struct dma_chan *chan = ring->channel.provider.chan;
	struct drm_d3dcopy_engine *info = &ddev->info;

	snprintf(info->provider, sizeof(info->provider), "%s %s %s",
		 dev_driver_string(provider), dev_name(provider),
		 dma_chan_name(chan));
	info->flags = DRM_D3DCOPY_ENGINE_HARDWARE | DRM_D3DCOPY_ENGINE_EXPORT |
		      DRM_D3DCOPY_ENGINE_IMPORT;
	info->alignment = ring->channel.limits.align;
	info->min_hardware_bytes = ring->channel.limits.min_bytes;
	ddev->dma_dev = dmaengine_get_dma_device(chan);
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

	ring = ddev->priv;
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

static struct d3dcopy_platform platform = {
	.driver.probe = d3dcopy_dmaengine_probe,
	.driver.driver.name = "d3dcopy-dmaengine",
	/* Named channels are taken before those that may be any. */
	.driver.driver.probe_type = PROBE_FORCE_SYNCHRONOUS,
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

static int d3dcopy_dmaengine_init(void)
{
	char *names[MAX_CHANNELS] = {};

	memcpy(names, dma_names, name_count * sizeof(*names));
	return d3dcopy_platform_init(&platform, name_count + dma_channels,
				     names);
}

static void d3dcopy_dmaengine_exit(void)
{
	d3dcopy_platform_exit(&platform);
}

const struct d3dcopy_engine_driver d3dcopy_dmaengine_driver = {
	.check = check_parameters,
	.init = d3dcopy_dmaengine_init,
	.exit = d3dcopy_dmaengine_exit,
};
