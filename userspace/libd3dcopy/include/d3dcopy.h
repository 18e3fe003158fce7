/* SPDX-License-Identifier: MIT */
#ifndef D3DCOPY_H
#define D3DCOPY_H

/**
 * DOC: Conventions
 *
 * Programs include ``d3dcopy.h`` alone. Enumerations keep Direct3D's numbers.
 *
 * A function that can fail returns 0 or a negative errno, and
 * d3dcopy_last_error() then names the cause. -EINVAL is a bad argument, -EPERM
 * a call that the object's state forbids, -ENOMEM a lack of memory,
 * -EOPNOTSUPP something that the adapter cannot do, and -ENODEV a removed
 * device. A function that creates an object stores NULL on failure; the caller
 * owns what it gets and releases it once. Release functions accept NULL and
 * may be called in any order: an object lives on while another object, or
 * queued work, needs it. Other pointers must not be NULL unless stated.
 *
 * File descriptors that are passed in stay the caller's. Those that come out
 * are the caller's to close, and have close-on-exec set. A call that takes or
 * makes one, or creates a shared object, may also pass on the system's own
 * error, such as -EMFILE.
 *
 * A command list or an immediate context is used by one thread at a time.
 * Everything else may be called from any thread. Objects do not survive
 * fork(). Timeouts are relative, in nanoseconds.
 *
 * A structure whose first member is ``size`` can grow: set that member to the
 * structure's size. Structures that the library owns can grow too. The others
 * mirror Direct3D's and are fixed.
 */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <directx/dxgiformat.h>

#define D3DCOPY_TIMEOUT_INFINITE UINT64_MAX
#define D3DCOPY_ALL_SUBRESOURCES 0xffffffffU
#define D3DCOPY_PITCH_ALIGNMENT 256
#define D3DCOPY_PLACEMENT_ALIGNMENT 512

/* A texture's limits; since 1.1. */
#define D3DCOPY_MAX_EXTENT 16384U
#define D3DCOPY_MAX_EXTENT_3D 2048U
#define D3DCOPY_MAX_ARRAY_SIZE 2048U
#define D3DCOPY_MAX_MIP_LEVELS 15U

#ifdef __cplusplus
extern "C" {
#endif

struct d3dcopy_adapters;
struct d3dcopy_allocator;
struct d3dcopy_context;
struct d3dcopy_context_resource;
struct d3dcopy_device;
struct d3dcopy_fence;
struct d3dcopy_heap;
struct d3dcopy_list;
struct d3dcopy_queue;
struct d3dcopy_resource;

#pragma GCC visibility push(default)

#include "d3dcopy/message.h"
#include "d3dcopy/device.h"
#include "d3dcopy/layout.h"
#include "d3dcopy/resource.h"
#include "d3dcopy/list.h"
#include "d3dcopy/queue.h"
#include "d3dcopy/sharing.h"
#include "d3dcopy/context.h"
#include "d3dcopy/frame.h"

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif /* D3DCOPY_H */
