/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_INFO_QUEUE_H
#define D3DCOM_INFO_QUEUE_H

#include "object.h"

struct d3dcom_info_queue;

struct d3dcom_info_queue *d3dcom_info_queue_create(ID3D12Device5 *device);
void d3dcom_info_queue_destroy(struct d3dcom_info_queue *queue);

void d3dcom_print(const char *text);

#endif /* D3DCOM_INFO_QUEUE_H */
