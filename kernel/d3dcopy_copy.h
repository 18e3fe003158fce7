/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_COPY_H
#define D3DCOPY_COPY_H

#include "d3dcopy_stream.h"

struct d3dcopy_job;

void d3dcopy_cpu_copy(struct d3dcopy_job *job,
		      const struct drm_d3dcopy_copy *copy);
int d3dcopy_cpu_run(struct d3dcopy_job *job);

/* The steps of d3dcopy_cpu_copy(), for sharing one copy among threads. */
void d3dcopy_cpu_copy_begin(struct d3dcopy_job *job,
			    const struct drm_d3dcopy_copy *copy);
void d3dcopy_cpu_copy_part(struct d3dcopy_job *job,
			   const struct drm_d3dcopy_copy *copy, u64 start,
			   u64 bytes);
void d3dcopy_cpu_copy_end(struct d3dcopy_job *job,
			  const struct drm_d3dcopy_copy *copy);

#endif /* D3DCOPY_COPY_H */
