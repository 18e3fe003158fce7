/* SPDX-License-Identifier: MIT */
#ifndef D3C_CORE_BARRIER_LAYOUT_H
#define D3C_CORE_BARRIER_LAYOUT_H

#include "layout/desc.h"

#define D3C_ACCESS(name) D3DCOPY_ACCESS_##name
#define D3C_COPY_ACCESS (D3C_ACCESS(COPY_SOURCE) | D3C_ACCESS(COPY_DEST))
#define D3C_DEPTH_ACCESS \
	(D3C_ACCESS(DEPTH_STENCIL_READ) | D3C_ACCESS(DEPTH_STENCIL_WRITE))

/**
 * struct d3c_barrier_layout - What a layout of enhanced barriers allows
 * @name: Its name.
 * @access: The accesses to a texture that is in it.
 * @barriers: A bit for each type of list whose barriers may name it.
 * @users: A bit for each type of list that may use a texture in it.
 * @flag: The resource flag that it needs, or 0.
 */
struct d3c_barrier_layout {
	const char *name;
	uint32_t access;
	uint32_t barriers;
	uint32_t users;
	uint32_t flag;
};

/* NULL for a layout that is unknown, or a video queue's. */
const struct d3c_barrier_layout *d3c_barrier_layout(uint32_t layout);

/* Refuses a layout that is none, or that this resource can never be in. */
int d3c_barrier_layout_check(const struct d3c_call *call,
			     const struct d3dcopy_resource_desc *desc,
			     uint32_t layout);

/* Such as "COPY_DEST|COPY_SOURCE". */
struct d3c_text d3c_access_name(uint32_t access);

#endif /* D3C_CORE_BARRIER_LAYOUT_H */
