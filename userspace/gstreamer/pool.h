/* SPDX-License-Identifier: MIT */
#ifndef GST_D3DCOPY_POOL_H
#define GST_D3DCOPY_POOL_H

#include <gst/gst.h>

struct d3dcopy_device;

/*
 * Its buffers start as zeros. They are dma-bufs of @device, or system memory if
 * that is NULL. Returns NULL if the device is lost.
 */
GstBufferPool *gst_d3dcopy_pool_new(struct d3dcopy_device *device);

#endif /* GST_D3DCOPY_POOL_H */
