// SPDX-License-Identifier: MIT
/* Preloaded, it stands for an engine that loses data: the tool must notice. */
#include <d3dcopy.h>

void d3dcopy_list_copy_resource(struct d3dcopy_list *list,
				struct d3dcopy_resource *dst,
				struct d3dcopy_resource *src)
{
	(void)src;
	d3dcopy_list_transition(list, dst, D3DCOPY_STATE_COMMON,
				D3DCOPY_STATE_COPY_DEST);
}
