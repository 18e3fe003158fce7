/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef D3DCOPY_KUNIT_MODULE_H
#define D3DCOPY_KUNIT_MODULE_H

#include <linux/types.h>

/* Bytes that the core has synced for a device, which an emulator cannot show. */
extern size_t cleaned_bytes;

#endif /* D3DCOPY_KUNIT_MODULE_H */
