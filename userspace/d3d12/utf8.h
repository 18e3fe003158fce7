/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_UTF8_H
#define D3DCOM_UTF8_H

#include "com.h"

/* The caller frees the result. NULL is for want of memory. */
char *d3dcom_wide_to_utf8(const wchar_t *wide, size_t length);

#endif /* D3DCOM_UTF8_H */
