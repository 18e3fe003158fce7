/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_CALLBACKS_H
#define D3DCOM_CALLBACKS_H

#include "object.h"

struct d3dcom_callback;

/* An info queue's callbacks; all zero when new. The caller does the locking. */
struct d3dcom_callbacks {
	struct d3dcom_callback *newest;
	DWORD last_cookie;
};

HRESULT d3dcom_callbacks_add(struct d3dcom_callbacks *callbacks,
			     D3D12MessageFunc call,
			     D3D12_MESSAGE_CALLBACK_FLAGS flags, void *context,
			     DWORD *cookie);
HRESULT d3dcom_callbacks_remove(struct d3dcom_callbacks *callbacks,
				DWORD cookie);
void d3dcom_callbacks_clear(struct d3dcom_callbacks *callbacks);

/* A message that is not @allowed goes only to those that ignore filters. */
void d3dcom_callbacks_call(const struct d3dcom_callbacks *callbacks,
			   const D3D12_MESSAGE *message, bool allowed);

#endif /* D3DCOM_CALLBACKS_H */
