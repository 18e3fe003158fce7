/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_FILTER_H
#define D3DCOM_FILTER_H

#include "object.h"

/* A stack of message filters is a pointer to its top one, NULL when empty. */
struct d3dcom_filter;

HRESULT d3dcom_filter_push(struct d3dcom_filter **stack,
			   const D3D12_INFO_QUEUE_FILTER *entries);
HRESULT d3dcom_filter_push_empty(struct d3dcom_filter **stack);
HRESULT d3dcom_filter_push_copy(struct d3dcom_filter **stack);
void d3dcom_filter_pop(struct d3dcom_filter **stack);
HRESULT d3dcom_filter_add(struct d3dcom_filter **stack,
			  const D3D12_INFO_QUEUE_FILTER *entries);
void d3dcom_filter_clear(struct d3dcom_filter *top);
HRESULT d3dcom_filter_get(const struct d3dcom_filter *top,
			  D3D12_INFO_QUEUE_FILTER *out, SIZE_T *size);
UINT d3dcom_filter_depth(const struct d3dcom_filter *top);
bool d3dcom_filter_allows(const struct d3dcom_filter *top,
			  const D3D12_MESSAGE *message);

#endif /* D3DCOM_FILTER_H */
