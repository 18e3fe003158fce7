/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_STATS_H
#define D3DCOPY_STATS_H

#include <drm/drm_file.h>

struct seq_file;

int d3dcopy_query_ioctl(struct drm_device *drm, void *data,
			struct drm_file *file);
void d3dcopy_show_fdinfo(struct seq_file *m, struct file *filp);
void d3dcopy_debugfs_init(struct drm_minor *minor);

#endif /* D3DCOPY_STATS_H */
