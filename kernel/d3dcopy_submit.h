/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_SUBMIT_H
#define D3DCOPY_SUBMIT_H

struct drm_device;
struct drm_file;

int d3dcopy_submit_ioctl(struct drm_device *drm, void *data,
			 struct drm_file *file);

#endif /* D3DCOPY_SUBMIT_H */
