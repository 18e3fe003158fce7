/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_INFO_QUEUE_H
#define D3DCOM_INFO_QUEUE_H

#include "object.h"

struct d3dcom_info_queue;

/* Takes the device's messages over until destroyed; NULL without memory. */
struct d3dcom_info_queue *d3dcom_info_queue_create(ID3D12Device11 *device);
void d3dcom_info_queue_destroy(struct d3dcom_info_queue *queue);

#endif /* D3DCOM_INFO_QUEUE_H */
