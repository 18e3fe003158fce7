# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Stable kernels take backports of these interfaces, so a version number says
# nothing: look in the headers. d3dcopy_compat.h acts on the results.

# $(call d3dcopy-probe,NAME,header,pattern) defines D3DCOPY_HAVE_NAME on a match.
# A pattern can span lines. srctree has the headers wherever the kernel's
# generated files are, as with O= and with Debian's -common packages.
d3dcopy-probe = $(shell grep -Eqsz '$(strip $(3))' $(srctree)/include/$(strip $(2)) && \
	echo -DD3DCOPY_HAVE_$(1))
d3dcopy-sched := drm/gpu_scheduler.h

d3dcopy-features := \
	$(call d3dcopy-probe,SCHED_INIT_ARGS,$(d3dcopy-sched),struct drm_sched_init_args) \
	$(call d3dcopy-probe,SCHED_SUBMIT_WQ,$(d3dcopy-sched),\*submit_wq;) \
	$(call d3dcopy-probe,SCHED_NUM_RQS,$(d3dcopy-sched),u32[[:space:]]+num_rqs;) \
	$(call d3dcopy-probe,JOB_CREDITS,$(d3dcopy-sched),int drm_sched_job_init[^;]*credits) \
	$(call d3dcopy-probe,JOB_CLIENT_ID,$(d3dcopy-sched),int drm_sched_job_init[^;]*client_id) \
	$(call d3dcopy-probe,FILE_CLIENT_ID,drm/drm_file.h,u64 client_id;) \
	$(call d3dcopy-probe,DRM_TIMEOUT_H,drm/drm_timeout.h,drm_timeout_abs_to_jiffies) \
	$(call d3dcopy-probe,DRIVER_DATE,drm/drm_drv.h,char \*date;) \
	$(call d3dcopy-probe,GEM_PRIME_MMAP,drm/drm_drv.h,\*gem_prime_mmap) \
	$(call d3dcopy-probe,GEM_IS_IMPORTED,drm/drm_gem.h,bool drm_gem_is_imported) \
	$(call d3dcopy-probe,PRIME_HANDLE_TO_FD,drm/drm_prime.h,int drm_gem_prime_handle_to_fd) \
	$(call d3dcopy-probe,DMA_BUF_UNLOCKED,linux/dma-buf.h,dma_buf_vmap_unlocked) \
	$(call d3dcopy-probe,FENCE_INLINE_LOCK,linux/dma-fence.h,spinlock_t inline_lock;) \
	$(call d3dcopy-probe,VM_FLAGS_SET,linux/mm.h,void vm_flags_set) \
	$(call d3dcopy-probe,VMA_GET_PAGE_PROT,linux/mm.h,vma_get_page_prot.[a-z ]*struct vm_area_struct) \
	$(call d3dcopy-probe,UNQUOTED_NS,linux/module.h,import_ns. __stringify) \
	$(call d3dcopy-probe,VOID_REMOVE,linux/platform_device.h,void .\*remove[^_])
