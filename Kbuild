# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# CONFIG_DRM_D3DCOPY_DEBUG=y adds fault injection and KCOV, for tests only.
# CONFIG_DRM_D3DCOPY_KUNIT_TEST=m also builds d3dcopy_kunit.ko.
# CONFIG_DRM_D3DCOPY_TEST_EXPORTER=m also builds d3dcopy_exporter.ko.

include $(src)/kernel/compat.mk

ccflags-y := -I$(src)/uapi -I$(src)/kernel $(d3dcopy-features)
ccflags-$(CONFIG_DRM_D3DCOPY_DEBUG) += -DCONFIG_DRM_D3DCOPY_DEBUG

obj-m += d3dcopy.o
d3dcopy-y := \
	kernel/d3dcopy_client.o \
	kernel/d3dcopy_copy.o \
	kernel/d3dcopy_ctx.o \
	kernel/d3dcopy_dma.o \
	kernel/d3dcopy_drv.o \
	kernel/d3dcopy_engine.o \
	kernel/d3dcopy_fence.o \
	kernel/d3dcopy_gem.o \
	kernel/d3dcopy_import.o \
	kernel/d3dcopy_job.o \
	kernel/d3dcopy_pages.o \
	kernel/d3dcopy_prime.o \
	kernel/d3dcopy_sched.o \
	kernel/d3dcopy_stats.o \
	kernel/d3dcopy_stream.o \
	kernel/d3dcopy_submit.o \
	kernel/d3dcopy_trace.o
d3dcopy-$(CONFIG_DRM_D3DCOPY_DEBUG) += kernel/d3dcopy_fault.o

d3dcopy-y += kernel/engines/cpu.o kernel/engines/platform.o
d3dcopy-$(CONFIG_DMA_ENGINE) += \
	kernel/engines/dmaengine.o \
	kernel/engines/dmaengine_channel.o \
	kernel/engines/dmaengine_plan.o \
	kernel/engines/dmaengine_provider.o \
	kernel/engines/dmaengine_ring.o \
	kernel/engines/dmaengine_trial.o
d3dcopy-$(CONFIG_PCI) += \
	kernel/engines/radeon.o \
	kernel/engines/radeon_blit.o \
	kernel/engines/radeon_chip.o

# KCOV guides the random-ioctl selftest, in kernels that have it.
$(foreach object,$(d3dcopy-y),\
	$(eval KCOV_INSTRUMENT_$(object) := $(CONFIG_DRM_D3DCOPY_DEBUG)))

obj-$(CONFIG_DRM_D3DCOPY_TEST_EXPORTER) += d3dcopy_exporter.o
d3dcopy_exporter-y := tests/exporter/exporter.o

obj-$(CONFIG_DRM_D3DCOPY_KUNIT_TEST) += d3dcopy_kunit.o
d3dcopy_kunit-y := \
	tests/kunit/copy_test.o \
	tests/kunit/dma_test.o \
	tests/kunit/fence_test.o \
	tests/kunit/import_test.o \
	tests/kunit/module.o \
	tests/kunit/radeon_blit_test.o \
	tests/kunit/radeon_chip_test.o \
	tests/kunit/stream_test.o
d3dcopy_kunit-$(CONFIG_DMA_ENGINE) += \
	tests/kunit/dmaengine_mock.o \
	tests/kunit/dmaengine_plan_test.o \
	tests/kunit/dmaengine_provider_test.o \
	tests/kunit/dmaengine_ring_test.o
