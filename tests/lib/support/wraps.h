/* SPDX-License-Identifier: MIT */
#ifndef WRAPS_H
#define WRAPS_H

/* The functions that meson.build has the linker wrap. */

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <xf86drm.h>

typeof(malloc) __real_malloc, __wrap_malloc;
typeof(calloc) __real_calloc, __wrap_calloc;
typeof(realloc) __real_realloc, __wrap_realloc;
typeof(reallocarray) __real_reallocarray, __wrap_reallocarray;
typeof(aligned_alloc) __real_aligned_alloc, __wrap_aligned_alloc;
typeof(posix_memalign) __real_posix_memalign, __wrap_posix_memalign;
typeof(strdup) __real_strdup, __wrap_strdup;
typeof(mmap64) __real_mmap64, __wrap_mmap64;
typeof(drmIoctl) __real_drmIoctl, __wrap_drmIoctl;

#endif /* WRAPS_H */
