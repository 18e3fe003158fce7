// SPDX-License-Identifier: GPL-2.0 OR MIT
/**
 * DOC: The radeon engine
 *
 * Buffers are ranges of VRAM, from a &drm_mm. A job runs to its end in the
 * core's thread: each packet is lowered to blits, which go into the chip's
 * FIFO. Every register value is computed here, from packets that were checked
 * against their buffers, so no client can reach another's VRAM.
 */

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/sizes.h>
#include <linux/suspend.h>
#include <linux/vgaarb.h>

#include <drm/drm_managed.h>
#include <drm/drm_mm.h>

#include "d3dcopy_compat.h"
#include "d3dcopy_engine.h"
#include "radeon_blit.h"
#include "radeon_chip.h"

#define VRAM_BAR 0
#define REGISTER_BAR 2
#define MAX_CARDS 8
/* QEMU drops a blit that ends within a pitch of the end of VRAM. */
#define VRAM_GUARD SZ_64K
/* The most to queue before waiting, so that a long job is seen to advance. */
#define BATCH_BYTES SZ_8M

static char *cards[MAX_CARDS];
static unsigned int card_count;
module_param_array_named(radeon, cards, charp, &card_count, 0444);
MODULE_PARM_DESC(radeon,
		 "PCI addresses of Radeon RV100 cards to take, or \"all\"");

/**
 * struct d3dcopy_radeon - One card
 * @chip: Its 2D engine.
 * @aperture: The kernel's mapping of its VRAM.
 * @aperture_start: Where that is on the bus.
 * @vram: Which ranges are buffers.
 * @vram_lock: Guards @vram.
 * @queued_bytes: Bytes of the blits that are not known to have finished.
 * @dead: The engine did not come back from its last reset.
 */
struct d3dcopy_radeon {
	struct d3dcopy_rv100 chip;
	void __iomem *aperture;
	phys_addr_t aperture_start;
	struct drm_mm vram;
	struct mutex vram_lock;
	u32 queued_bytes;
	bool dead;
};

static int d3dcopy_radeon_bo_init(struct d3dcopy_bo *bo)
{
	struct d3dcopy_radeon *card = to_d3dcopy_device(bo->base.dev)->priv;
	struct drm_mm_node *node;
	u64 done;
	int ret;

	node = kzalloc_obj(*node, GFP_KERNEL_ACCOUNT);
	if (!node)
		return -ENOMEM;

	mutex_lock(&card->vram_lock);
	/* A stuck blit may yet write to VRAM that has been freed. */
	if (READ_ONCE(card->dead))
		ret = -EIO;
	else
		ret = drm_mm_insert_node(&card->vram, node, bo->size);
	mutex_unlock(&card->vram_lock);
	if (ret) {
		drm_dbg(bo->base.dev, "no %llu bytes of VRAM: %d\n", bo->size,
			ret);
		kfree(node);
		return ret == -ENOSPC ? -ENOMEM : ret;
	}

	bo->priv = node;
	bo->io_address = card->aperture_start + node->start;
	iosys_map_set_vaddr_iomem(&bo->map, card->aperture + node->start);

	for (done = 0; done < bo->size; done += PAGE_SIZE) {
		iosys_map_memset(&bo->map, done, 0, PAGE_SIZE);
		cond_resched();
	}
	/* Another CPU must not find old data behind this one's write buffers. */
	wmb();
	return 0;
}

static void d3dcopy_radeon_bo_fini(struct d3dcopy_bo *bo)
{
	struct d3dcopy_radeon *card = to_d3dcopy_device(bo->base.dev)->priv;

	mutex_lock(&card->vram_lock);
	drm_mm_remove_node(bo->priv);
	mutex_unlock(&card->vram_lock);
	kfree(bo->priv);
}

static u32 vram_offset(struct d3dcopy_job *job, u32 buffer)
{
	const struct drm_mm_node *node = d3dcopy_job_bo(job, buffer)->priv;

	return node->start;
}

static int finish_blits(struct d3dcopy_job *job)
{
	struct d3dcopy_radeon *card = job->ddev->priv;
	int ret;

	ret = d3dcopy_rv100_finish(&card->chip);
	if (ret)
		return ret;

	d3dcopy_job_count(job, D3DCOPY_HARDWARE_BYTES, card->queued_bytes);
	card->queued_bytes = 0;
	return 0;
}

static int queue_blit(void *data, const struct d3dcopy_blit *blit)
{
	struct d3dcopy_job *job = data;
	struct d3dcopy_radeon *card = job->ddev->priv;
	int ret;

	ret = d3dcopy_rv100_blit(&card->chip, blit);
	if (ret)
		return ret;

	d3dcopy_job_count(job, D3DCOPY_DESCRIPTORS, 1);
	card->queued_bytes += blit->width * blit->cpp * blit->height;
	cond_resched();
	return card->queued_bytes < BATCH_BYTES ? 0 : finish_blits(job);
}

static int run_copy(struct d3dcopy_job *job,
		    const struct drm_d3dcopy_copy *copy)
{
	struct d3dcopy_radeon *card = job->ddev->priv;
	int ret;

	if (!d3dcopy_blit_suits(copy)) {
		ret = card->queued_bytes ? finish_blits(job) : 0;
		if (!ret)
			d3dcopy_cpu_copy(job, copy);
		return ret;
	}

	/* The packet may read, or write again, what an earlier one wrote. */
	ret = d3dcopy_rv100_barrier(&card->chip);
	if (ret)
		return ret;

	return d3dcopy_blit_lower(copy, vram_offset(job, copy->src_buffer),
				  vram_offset(job, copy->dst_buffer),
				  queue_blit, job);
}

static int d3dcopy_radeon_run(struct d3dcopy_job *job)
{
	struct d3dcopy_radeon *card = job->ddev->priv;
	struct drm_d3dcopy_copy copy;
	int ret = card->dead ? -EIO : 0;

	while (!ret && d3dcopy_job_next_copy(job, &copy))
		ret = run_copy(job, &copy);
	return ret ?: finish_blits(job);
}

static void d3dcopy_radeon_reset(struct d3dcopy_device *ddev)
{
	struct d3dcopy_radeon *card = ddev->priv;

	card->queued_bytes = 0;
	WRITE_ONCE(card->dead, d3dcopy_rv100_reset(&card->chip) != 0);
	if (card->dead)
		dev_err_ratelimited(ddev->drm.dev,
				    "the 2D engine stays busy after a reset\n");
}

static const struct d3dcopy_engine_ops d3dcopy_radeon_ops = {
	.name = "radeon",
	.priv_size = sizeof(struct d3dcopy_radeon),
	.run = d3dcopy_radeon_run,
	.reset = d3dcopy_radeon_reset,
	.bo_init = d3dcopy_radeon_bo_init,
	.bo_fini = d3dcopy_radeon_bo_fini,
};

static bool names_card(const char *entry, struct pci_dev *pdev)
{
	return !strcmp(entry, "all") || !strcasecmp(entry, pci_name(pdev));
}

static bool is_wanted(struct pci_dev *pdev)
{
	unsigned int i;

	for (i = 0; i < card_count; i++)
		if (names_card(cards[i], pdev))
			return true;
	return false;
}

/* A text console, and a firmware framebuffer with no driver, claim no BAR. */
static bool shows_console(struct pci_dev *pdev, struct d3dcopy_rv100 *chip)
{
	return (!IS_ENABLED(CONFIG_VGA_ARB) || pdev == vga_default_device()) &&
	       d3dcopy_rv100_displays(chip);
}

static void vram_fini(struct drm_device *drm, void *vram)
{
	drm_mm_takedown(vram);
}

static int vram_init(struct d3dcopy_device *ddev, struct pci_dev *pdev)
{
	struct d3dcopy_radeon *card = ddev->priv;
	struct device *dev = &pdev->dev;
	resource_size_t size;
	int ret;

	size = min_t(resource_size_t, pci_resource_len(pdev, VRAM_BAR),
		     d3dcopy_rv100_visible_vram(&card->chip));
	if (size <= VRAM_GUARD)
		return dev_err_probe(dev, -ENODEV,
				     "no VRAM: the card's BIOS has not run\n");

	card->aperture_start = pci_resource_start(pdev, VRAM_BAR);
	card->aperture = devm_ioremap_wc(dev, card->aperture_start, size);
	if (!card->aperture)
		return -ENOMEM;

	ret = drmm_mutex_init(&ddev->drm, &card->vram_lock);
	if (ret)
		return ret;

	ddev->info.local_memory = round_down(size - VRAM_GUARD, PAGE_SIZE);
	drm_mm_init(&card->vram, 0, ddev->info.local_memory);
	return drmm_add_action_or_reset(&ddev->drm, vram_fini, &card->vram);
}

static int chip_init(struct d3dcopy_rv100 *chip, struct pci_dev *pdev)
{
	struct device *dev = &pdev->dev;
	int ret;

	ret = pcim_enable_device(pdev);
	if (ret)
		return ret;

	if (!devm_request_mem_region(dev, pci_resource_start(pdev, VRAM_BAR),
				     pci_resource_len(pdev, VRAM_BAR),
				     KBUILD_MODNAME))
		return dev_err_probe(dev, -EBUSY,
				     "a framebuffer driver uses this card\n");

	chip->regs = devm_ioremap_resource(dev, &pdev->resource[REGISTER_BAR]);
	if (IS_ERR(chip->regs))
		return PTR_ERR(chip->regs);

	if (shows_console(pdev, chip))
		return dev_err_probe(dev, -EBUSY,
				     "the console is on this card\n");
	return 0;
}

static int d3dcopy_radeon_probe(struct pci_dev *pdev,
				const struct pci_device_id *id)
{
	struct d3dcopy_device *ddev;
	struct d3dcopy_radeon *card;
	int ret;

	if (!is_wanted(pdev))
		return -ENODEV;

	ddev = d3dcopy_device_create(&pdev->dev, &d3dcopy_radeon_ops);
	if (IS_ERR(ddev))
		return PTR_ERR(ddev);

	card = ddev->priv;
	ret = chip_init(&card->chip, pdev);
	if (ret)
		return ret;

	ret = vram_init(ddev, pdev);
	if (ret)
		return ret;

	d3dcopy_radeon_reset(ddev);
	if (card->dead)
		return -EIO;

	snprintf(ddev->info.provider, sizeof(ddev->info.provider),
		 "Radeon RV100 %s", pci_name(pdev));
	ddev->info.flags = DRM_D3DCOPY_ENGINE_HARDWARE |
			   DRM_D3DCOPY_ENGINE_LOCAL_MEMORY;
	ddev->info.min_hardware_bytes = D3DCOPY_BLIT_MIN_ROW;
	ddev->limits.max_bo_size = ddev->info.local_memory;
	return d3dcopy_device_register(ddev);
}

static void d3dcopy_radeon_remove(struct pci_dev *pdev)
{
	d3dcopy_device_unregister(pci_get_drvdata(pdev));
}

/* Without power the card loses VRAM, and only its BIOS can set it up again. */
static int d3dcopy_radeon_refuse_sleep(struct device *dev)
{
	dev_err(dev,
		"VRAM would be lost: unbind d3dcopy, or suspend to idle\n");
	return -EBUSY;
}

static int d3dcopy_radeon_suspend(struct device *dev)
{
	if (!pm_suspend_no_platform())
		return d3dcopy_radeon_refuse_sleep(dev);

	/* The PCI core leaves a card powered if its driver saved the state. */
	return pci_save_state(to_pci_dev(dev)) ?: d3dcopy_device_suspend(dev);
}

static const struct dev_pm_ops d3dcopy_radeon_pm_ops = {
	.suspend = d3dcopy_radeon_suspend,
	.resume = d3dcopy_device_resume,
	.freeze = d3dcopy_radeon_refuse_sleep,
};

/* No MODULE_DEVICE_TABLE(): finding the card must not load this module. */
static const struct pci_device_id d3dcopy_radeon_ids[] = {
	{ PCI_VDEVICE(ATI, PCI_DEVICE_ID_ATI_RADEON_QY) },
	{}
};

static struct pci_driver pci_driver = {
	.name = "d3dcopy-radeon",
	.id_table = d3dcopy_radeon_ids,
	.probe = d3dcopy_radeon_probe,
	.remove = d3dcopy_radeon_remove,
	.driver.pm = pm_sleep_ptr(&d3dcopy_radeon_pm_ops),
	.driver.probe_type = PROBE_FORCE_SYNCHRONOUS,
};

static int is_named(struct device *dev, const void *entry)
{
	return names_card(entry, to_pci_dev(dev));
}

static int d3dcopy_radeon_init(void)
{
	struct device *dev;
	unsigned int i;
	int ret;

	if (!card_count)
		return 0;

	ret = pci_register_driver(&pci_driver);
	if (ret)
		return ret;

	for (i = 0; i < card_count; i++) {
		dev = driver_find_device(&pci_driver.driver, NULL, cards[i],
					 is_named);
		if (!dev)
			pr_warn("d3dcopy: no free Radeon RV100 matches \"%s\"\n",
				cards[i]);
		put_device(dev);
	}
	return 0;
}

static void d3dcopy_radeon_exit(void)
{
	if (card_count)
		pci_unregister_driver(&pci_driver);
}

const struct d3dcopy_engine_driver d3dcopy_radeon_driver = {
	.init = d3dcopy_radeon_init,
	.exit = d3dcopy_radeon_exit,
};
