// SPDX-License-Identifier: MIT
/* Preloaded before Mesa's AMD shim, it gives that card the SDMA ring it lacks. */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdint.h>
#include <sys/ioctl.h>

#include <amdgpu_drm.h>

int ioctl(int fd, unsigned long request, ...)
{
	__typeof__(ioctl) *next = dlsym(RTLD_NEXT, "ioctl");
	struct drm_amdgpu_info_hw_ip *ring;
	struct drm_amdgpu_info *query;
	va_list arguments;

	va_start(arguments, request);
	query = va_arg(arguments, void *);
	va_end(arguments);
	if (request != DRM_IOCTL_AMDGPU_INFO ||
	    query->query != AMDGPU_INFO_HW_IP_INFO ||
	    query->query_hw_ip.type != AMDGPU_HW_IP_DMA)
		return next(fd, request, query);

	/* The caller has cleared it. */
	ring = (void *)(uintptr_t)query->return_pointer;
	ring->hw_ip_version_major = 5;
	ring->hw_ip_version_minor = 2;
	ring->ib_start_alignment = 256;
	ring->ib_size_alignment = 4;
	ring->available_rings = 1;
	return 0;
}
