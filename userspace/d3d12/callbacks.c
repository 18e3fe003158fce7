// SPDX-License-Identifier: MIT
/* The functions that a program has registered with the info queue. */
#include <stdlib.h>

#include "callbacks.h"

struct d3dcom_callback {
	struct d3dcom_callback *next;
	D3D12MessageFunc call;
	void *context;
	bool unfiltered;
	DWORD cookie;
};

HRESULT d3dcom_callbacks_add(struct d3dcom_callbacks *callbacks,
			     D3D12MessageFunc call,
			     D3D12_MESSAGE_CALLBACK_FLAGS flags, void *context,
			     DWORD *cookie)
{
	struct d3dcom_callback *callback;

	if (!call || !cookie || flags & ~D3D12_MESSAGE_CALLBACK_IGNORE_FILTERS)
		return E_INVALIDARG;

	callback = malloc(sizeof(*callback));
	if (!callback)
		return E_OUTOFMEMORY;

	*cookie = ++callbacks->last_cookie;
	*callback = (struct d3dcom_callback){
		.next = callbacks->newest,
		.call = call,
		.context = context,
		.unfiltered = flags & D3D12_MESSAGE_CALLBACK_IGNORE_FILTERS,
		.cookie = *cookie,
	};
	callbacks->newest = callback;
	return S_OK;
}

HRESULT d3dcom_callbacks_remove(struct d3dcom_callbacks *callbacks,
				DWORD cookie)
{
	struct d3dcom_callback **link = &callbacks->newest;
	struct d3dcom_callback *callback;

	while (*link && (*link)->cookie != cookie)
		link = &(*link)->next;
	callback = *link;
	if (!callback)
		return E_INVALIDARG;

	*link = callback->next;
	free(callback);
	return S_OK;
}

void d3dcom_callbacks_clear(struct d3dcom_callbacks *callbacks)
{
	while (callbacks->newest)
		d3dcom_callbacks_remove(callbacks, callbacks->newest->cookie);
}

void d3dcom_callbacks_call(const struct d3dcom_callbacks *callbacks,
			   const D3D12_MESSAGE *message, bool allowed)
{
	const struct d3dcom_callback *callback;

	for (callback = callbacks->newest; callback; callback = callback->next)
		if (allowed || callback->unfiltered)
			callback->call(message->Category, message->Severity,
				       message->ID, message->pDescription,
				       callback->context);
}
