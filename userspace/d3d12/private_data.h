/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_PRIVATE_DATA_H
#define D3DCOM_PRIVATE_DATA_H

#include "com.h"

/**
 * struct d3dcom_attachment - One item of private data
 * @next: The object's next one.
 * @guid: Its key.
 * @unknown: The interface that it holds a reference to, or NULL.
 * @size: Bytes in @data.
 * @data: Its value; for an interface, the pointer.
 */
struct d3dcom_attachment {
	struct d3dcom_attachment *next;
	GUID guid;
	IUnknown *unknown;
	UINT size;

	_Alignas(WCHAR) char data[];
};

/* A list of attachments, and its lock. */
struct d3dcom_private_data {
	pthread_mutex_t lock;
	struct d3dcom_attachment *first;
};

/* Copies @data, and takes a reference to any @unknown. */
HRESULT d3dcom_attachment_new(REFGUID guid, size_t size, const void *data,
			      IUnknown *unknown,
			      struct d3dcom_attachment **out);
/* Frees a whole list of them. */
void d3dcom_attachment_free(struct d3dcom_attachment *list);

void d3dcom_private_data_init(struct d3dcom_private_data *all);
void d3dcom_private_data_fini(struct d3dcom_private_data *all);

/* Puts @entry, or nothing, in the place of what @guid had. */
HRESULT d3dcom_private_data_replace(struct d3dcom_private_data *all,
				    REFGUID guid,
				    struct d3dcom_attachment *entry);
HRESULT d3dcom_private_data_get(struct d3dcom_private_data *all, REFGUID guid,
				UINT *size, void *data);

#endif /* D3DCOM_PRIVATE_DATA_H */
