// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * For the selftests: a device that stands for a video decoder. Its buffers are
 * like those of videobuf2-dma-contig with DMA_ATTR_NO_KERNEL_MAPPING: programs
 * can map them, vmap fails, and a DMA mapping lasts until its importer detaches.
 */

#include <linux/dma-buf.h>
#include <linux/dma-map-ops.h>
#include <linux/dma-mapping.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sizes.h>

#include "d3dcopy_compat.h"
#include "exporter.h"

#define ATTRS DMA_ATTR_NO_KERNEL_MAPPING

struct frame {
	void *cookie;
	dma_addr_t address;
};

static struct platform_device *decoder;

static void free_table(struct sg_table *sgt)
{
	sg_free_table(sgt);
	kfree(sgt);
}

static struct sg_table *frame_map(struct dma_buf_attachment *attach,
				  enum dma_data_direction dir)
{
	struct frame *frame = attach->dmabuf->priv;
	struct sg_table *sgt = attach->priv;

	if (sgt)
		return sgt;

	sgt = kzalloc_obj(*sgt, GFP_KERNEL);
	if (!sgt)
		return ERR_PTR(-ENOMEM);

	if (dma_get_sgtable_attrs(&decoder->dev, sgt, frame->cookie,
				  frame->address, attach->dmabuf->size,
				  ATTRS) ||
	    dma_map_sgtable(attach->dev, sgt, DMA_BIDIRECTIONAL,
			    DMA_ATTR_SKIP_CPU_SYNC)) {
		free_table(sgt);
		return ERR_PTR(-EIO);
	}
	attach->priv = sgt;
	return sgt;
}

static void frame_unmap(struct dma_buf_attachment *attach, struct sg_table *sgt,
			enum dma_data_direction dir)
{
}

static void frame_detach(struct dma_buf *dmabuf,
			 struct dma_buf_attachment *attach)
{
	if (!attach->priv)
		return;

	dma_unmap_sgtable(attach->dev, attach->priv, DMA_BIDIRECTIONAL,
			  DMA_ATTR_SKIP_CPU_SYNC);
	free_table(attach->priv);
}

static int frame_vmap(struct dma_buf *dmabuf, struct iosys_map *map)
{
	return -EINVAL;
}

static int frame_mmap(struct dma_buf *dmabuf, struct vm_area_struct *vma)
{
	struct frame *frame = dmabuf->priv;

	return dma_mmap_attrs(&decoder->dev, vma, frame->cookie, frame->address,
			      dmabuf->size, ATTRS);
}

static void frame_free(struct frame *frame, size_t size)
{
	if (frame->cookie)
		dma_free_attrs(&decoder->dev, size, frame->cookie,
			       frame->address, ATTRS);
	kfree(frame);
}

static void frame_release(struct dma_buf *dmabuf)
{
	frame_free(dmabuf->priv, dmabuf->size);
}

static const struct dma_buf_ops frame_ops = {
	.detach = frame_detach,
	.map_dma_buf = frame_map,
	.unmap_dma_buf = frame_unmap,
	.vmap = frame_vmap,
	.mmap = frame_mmap,
	.release = frame_release,
};

static int create(size_t size)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);
	struct dma_buf *dmabuf = ERR_PTR(-ENOMEM);
	struct frame *frame;
	int fd;

	if (!size || size > SZ_16M || !PAGE_ALIGNED(size))
		return -EINVAL;

	frame = kzalloc_obj(*frame, GFP_KERNEL);
	if (!frame)
		return -ENOMEM;
	frame->cookie = dma_alloc_attrs(&decoder->dev, size, &frame->address,
					GFP_KERNEL | __GFP_NOWARN, ATTRS);

	info.ops = &frame_ops;
	info.size = size;
	info.flags = O_RDWR;
	info.priv = frame;
	if (frame->cookie)
		dmabuf = dma_buf_export(&info);
	if (IS_ERR(dmabuf)) {
		frame_free(frame, size);
		return PTR_ERR(dmabuf);
	}

	fd = dma_buf_fd(dmabuf, O_CLOEXEC);
	if (fd < 0)
		dma_buf_put(dmabuf);
	return fd;
}

static int map_once(struct dma_buf *dmabuf)
{
	struct dma_buf_attachment *attach =
		dma_buf_attach(dmabuf, &decoder->dev);
	struct sg_table *sgt;
	int ret;

	if (IS_ERR(attach))
		return PTR_ERR(attach);

	sgt = dma_buf_map_attachment_unlocked(attach, DMA_BIDIRECTIONAL);
	ret = PTR_ERR_OR_ZERO(sgt);
	if (!ret) {
		/* dma_need_sync() also holds for pages that happen to bounce. */
		ret = !dev_is_dma_coherent(attach->dev);
		dma_buf_unmap_attachment_unlocked(attach, sgt,
						  DMA_BIDIRECTIONAL);
	}
	dma_buf_detach(dmabuf, attach);
	return ret;
}

static int visit(int fd)
{
	struct dma_buf *dmabuf = dma_buf_get(fd);
	int ret;

	if (IS_ERR(dmabuf))
		return PTR_ERR(dmabuf);

	ret = map_once(dmabuf);
	dma_buf_put(dmabuf);
	return ret;
}

static long exporter_ioctl(struct file *file, unsigned int command,
			   unsigned long argument)
{
	if (command == EXPORTER_CREATE)
		return create(argument);
	return command == EXPORTER_VISIT ? visit(argument) : -ENOTTY;
}

static const struct file_operations exporter_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = exporter_ioctl,
	.compat_ioctl = exporter_ioctl,
};

static struct miscdevice exporter = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = EXPORTER_NAME,
	.fops = &exporter_fops,
};

static int __init exporter_init(void)
{
	int err;

	decoder = platform_device_register_simple(EXPORTER_NAME,
						  PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(decoder))
		return PTR_ERR(decoder);

	err = misc_register(&exporter);
	if (err)
		platform_device_unregister(decoder);
	return err;
}
module_init(exporter_init);

static void __exit exporter_exit(void)
{
	misc_deregister(&exporter);
	platform_device_unregister(decoder);
}
module_exit(exporter_exit);

MODULE_DESCRIPTION("A dma-buf exporter for d3dcopy's selftests");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_IMPORT_NS("DMA_BUF");
