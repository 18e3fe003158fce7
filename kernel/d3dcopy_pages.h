/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_PAGES_H
#define D3DCOPY_PAGES_H

struct d3dcopy_bo;
struct d3dcopy_device;

int d3dcopy_pages_init(struct d3dcopy_bo *bo);
void d3dcopy_pages_fini(struct d3dcopy_bo *bo);
void d3dcopy_pages_unplug(struct d3dcopy_device *ddev);

#endif /* D3DCOPY_PAGES_H */
