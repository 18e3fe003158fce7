/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_IMPORT_H
#define D3DCOPY_IMPORT_H

struct d3dcopy_bo;

int d3dcopy_import_init(struct d3dcopy_bo *bo);
void d3dcopy_import_unmap(struct d3dcopy_bo *bo);
void d3dcopy_import_fini(struct d3dcopy_bo *bo);

#endif /* D3DCOPY_IMPORT_H */
