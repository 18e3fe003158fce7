// SPDX-License-Identifier: MIT
/* COM's conventions for results. */
#include <errno.h>
#include <stdio.h>

#include "com.h"

HRESULT d3dcom_result(int err)
{
	switch (-err) {
	case 0:
		return S_OK;
	case EINVAL:
	case EBADF:
		return E_INVALIDARG;
	case ENOMEM:
	case ENOSPC:
	case EMFILE:
	case ENFILE:
		return E_OUTOFMEMORY;
	case EACCES:
		return E_ACCESSDENIED;
	case EOPNOTSUPP:
		return E_NOTIMPL;
	case ENODEV:
		return DXGI_ERROR_DEVICE_REMOVED;
	case ENOENT:
		return DXGI_ERROR_NOT_FOUND;
	default:
		return E_FAIL;
	}
}

/* The usual first step of a getter that is called once for the size. */
HRESULT d3dcom_check_room(const void *out, SIZE_T *size, size_t needed)
{
	bool too_small;

	if (!size)
		return E_INVALIDARG;

	too_small = out && *size < needed;
	*size = needed;
	return too_small ? DXGI_ERROR_MORE_DATA : S_OK;
}

void d3dcom_print(const char *text)
{
	fprintf(stderr, "d3dcopy: %s\n", text);
}
