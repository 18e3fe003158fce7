/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_COM_H
#define D3DCOM_COM_H

/**
 * DOC: The Direct3D 12 layer
 *
 * Each COM object wraps one libd3dcopy object and translates calls to it.
 *
 * On Linux the C and C++ declarations of DirectX-Headers describe one ABI: the
 * platform's calling convention, structures returned by value, no destructor
 * slots, and WCHAR as wchar_t. So one C vtable serves both languages. An
 * interface only appends to the one that it extends, so the newest version's
 * vtable serves all the older ones.
 *
 * A program may be built with newer headers than the layer was. So whatever
 * came after version 1.606 is declared here by number, and every build of the
 * layer has the same interfaces.
 */

#include <pthread.h>
#include <stdatomic.h>

#include <d3dcopy.h>

#define COBJMACROS
#define CONST_VTABLE
#include <wsl/winadapter.h>
#include <directx/d3d12.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* The mask of a device's only node, for which a mask of 0 also stands. */
#define D3DCOM_NODE_MASK 1U

#define D3DCOM_EXPORT __attribute__((visibility("default")))

/* The level whose copies are all here; 12_0 would promise tiled resources. */
#define D3DCOM_FEATURE_LEVEL D3D_FEATURE_LEVEL_11_0

static inline bool d3dcom_guid_equal(const GUID *a, const GUID *b)
{
	return !memcmp(a, b, sizeof(*a));
}

/* Every failure leaves a call's output NULL, so the call starts with this. */
static inline void d3dcom_clear(void **out)
{
	if (out)
		*out = NULL;
}

HRESULT d3dcom_result(int err);
HRESULT d3dcom_check_room(const void *out, SIZE_T *size, size_t needed);

void d3dcom_print(const char *text);

#endif /* D3DCOM_COM_H */
