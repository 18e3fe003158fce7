// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The buffers that clients create, and their mappings in clients. The memory
 * comes from d3dcopy_pages.c or from the engine.
 */

#include <linux/mm.h>

#include <drm/drm_drv.h>

#include "d3dcopy_bo.h"
#include "d3dcopy_client.h"
#include "d3dcopy_compat.h"
#include "d3dcopy_gem.h"
#include "d3dcopy_pages.h"
#include "d3dcopy_prime.h"

#define FAULT_AROUND_PAGES 32

/* Insert the faulting page and those after it, as buffers are used whole. */
static vm_fault_t insert_pages(struct vm_fault *vmf, struct d3dcopy_bo *bo)
{
	struct vm_area_struct *vma = vmf->vma;
	pgoff_t index = vmf->pgoff - drm_vma_node_start(&bo->base.vma_node);
	pgoff_t pages = bo->base.size >> PAGE_SHIFT;
	unsigned long i, count;

	if (index >= pages)
		return VM_FAULT_SIGBUS;

	count = min3(pages - index, (vma->vm_end - vmf->address) >> PAGE_SHIFT,
		     (unsigned long)FAULT_AROUND_PAGES);
	for (i = 0; i < count; i++) {
		unsigned long pfn =
			bo->pages ? page_to_pfn(bo->pages[index + i]) :
				    PHYS_PFN(bo->io_address) + index + i;
		vm_fault_t ret =
			vmf_insert_pfn(vma, vmf->address + i * PAGE_SIZE, pfn);

		if (ret & VM_FAULT_ERROR)
			return i ? VM_FAULT_NOPAGE : ret;
	}
	return VM_FAULT_NOPAGE;
}

/* Each buffer has a page of its own, lest clients meet in a common one. */
static vm_fault_t insert_scratch(struct vm_fault *vmf, struct d3dcopy_bo *bo)
{
	struct page *page = READ_ONCE(bo->scratch);

	if (!page) {
		page = alloc_page(GFP_KERNEL_ACCOUNT | __GFP_ZERO);
		if (!page)
			return VM_FAULT_OOM;
		if (cmpxchg(&bo->scratch, NULL, page))
			__free_page(page);
	}
	return vmf_insert_pfn_prot(vmf->vma, vmf->address,
				   page_to_pfn(READ_ONCE(bo->scratch)),
				   vma_get_page_prot(vmf->vma));
}

static vm_fault_t d3dcopy_bo_fault(struct vm_fault *vmf)
{
	struct d3dcopy_bo *bo = to_d3dcopy_bo(vmf->vma->vm_private_data);
	vm_fault_t ret;
	int idx;

	if (bo->pages) {
		/* Keeps off caches that are being invalidated. */
		dma_resv_lock(bo->base.resv, NULL);
		ret = insert_pages(vmf, bo);
		dma_resv_unlock(bo->base.resv);
		return ret;
	}

	if (!drm_dev_enter(bo->base.dev, &idx))
		return insert_scratch(vmf, bo);
	ret = insert_pages(vmf, bo);
	drm_dev_exit(idx);
	return ret;
}

static const struct vm_operations_struct d3dcopy_bo_vm_ops = {
	.fault = d3dcopy_bo_fault,
	.open = drm_gem_vm_open,
	.close = drm_gem_vm_close,
};

static int d3dcopy_bo_mmap(struct drm_gem_object *obj,
			   struct vm_area_struct *vma)
{
	if (!(vma->vm_flags & VM_MAYSHARE))
		return d3dcopy_refuse(obj->dev, -EINVAL,
				      "mapping is not shared");

	vm_flags_set(vma, VM_PFNMAP | VM_DONTEXPAND | VM_DONTDUMP);
	if (!to_d3dcopy_bo(obj)->pages) {
		vm_flags_set(vma, VM_IO);
		vma->vm_page_prot = pgprot_decrypted(
			pgprot_writecombine(vma_get_page_prot(vma)));
	}
	return 0;
}

static void d3dcopy_bo_destroy(struct drm_gem_object *obj)
{
	struct d3dcopy_bo *bo = to_d3dcopy_bo(obj);

	if (bo->pages)
		d3dcopy_pages_fini(bo);
	else
		to_d3dcopy_device(obj->dev)->ops->bo_fini(bo);
	if (bo->scratch)
		__free_page(bo->scratch);
	d3dcopy_bo_free(bo);
}

static const struct drm_gem_object_funcs d3dcopy_bo_funcs = {
	.free = d3dcopy_bo_destroy,
	.export = d3dcopy_prime_export,
	.vmap = d3dcopy_prime_vmap,
	.mmap = d3dcopy_bo_mmap,
	.vm_ops = &d3dcopy_bo_vm_ops,
};

static int back_with_memory(struct d3dcopy_bo *bo)
{
	struct d3dcopy_device *ddev = to_d3dcopy_device(bo->base.dev);
	int err, idx;

	if (!ddev->ops->bo_init)
		return d3dcopy_pages_init(bo);

	if (!drm_dev_enter(&ddev->drm, &idx))
		return -ENODEV;
	err = ddev->ops->bo_init(bo);
	drm_dev_exit(idx);
	return err;
}

int d3dcopy_bo_create_ioctl(struct drm_device *drm, void *data,
			    struct drm_file *file)
{
	struct drm_d3dcopy_bo_create *args = data;
	struct d3dcopy_bo *bo;
	int err;

	if (args->flags & ~DRM_D3DCOPY_BO_NO_CPU_ACCESS)
		return d3dcopy_refuse(drm, -EINVAL, "unknown buffer flags");
	if (!args->size)
		return d3dcopy_refuse(drm, -EINVAL, "empty buffer");
	if (args->size > to_d3dcopy_device(drm)->limits.max_bo_size)
		return d3dcopy_refuse(drm, -E2BIG, "buffer too large");

	bo = d3dcopy_bo_alloc(drm, PAGE_ALIGN(args->size), &d3dcopy_bo_funcs);
	if (!bo)
		return -ENOMEM;
	bo->flags = args->flags;

	err = back_with_memory(bo);
	if (err == -ENOMEM) {
		/* Finished jobs may still hold buffers that were closed. */
		d3dcopy_cleanup_flush();
		err = back_with_memory(bo);
	}
	if (err) {
		d3dcopy_bo_free(bo);
		return err;
	}

	err = drm_gem_handle_create(file, &bo->base, &args->handle);
	if (!err)
		args->size = bo->size;
	drm_gem_object_put(&bo->base);
	return err;
}

int d3dcopy_bo_mmap_offset_ioctl(struct drm_device *drm, void *data,
				 struct drm_file *file)
{
	struct drm_d3dcopy_bo_mmap_offset *args = data;
	struct drm_gem_object *obj;
	int err;

	if (args->flags)
		return d3dcopy_refuse(drm, -EINVAL, "unknown mmap flags");

	obj = drm_gem_object_lookup(file, args->handle);
	if (!obj)
		return d3dcopy_refuse(drm, -ENOENT, "unknown buffer");

	if (drm_gem_is_imported(obj) ||
	    (to_d3dcopy_bo(obj)->flags & DRM_D3DCOPY_BO_NO_CPU_ACCESS))
		err = d3dcopy_refuse(drm, -EPERM, "buffer cannot be mapped");
	else
		err = drm_gem_create_mmap_offset(obj);
	if (!err)
		args->offset = drm_vma_node_offset_addr(&obj->vma_node);

	drm_gem_object_put(obj);
	return err;
}
