// SPDX-License-Identifier: MIT
/* ID3D12Object: private data, and the debug name that is kept among it. */
#include <errno.h>
#include <stdlib.h>
#include <wchar.h>

#include "object.h"

#define UTF8_MAX_BYTES 4
#define REPLACEMENT_CHARACTER 0xfffd

/**
 * struct d3dcom_private_data - One attachment of an object
 * @next: The object's next one.
 * @guid: Its key.
 * @unknown: The interface that it holds a reference to, or NULL.
 * @size: Bytes in @data.
 * @data: Its value; for an interface, the pointer.
 */
struct d3dcom_private_data {
	struct d3dcom_private_data *next;
	GUID guid;
	IUnknown *unknown;
	UINT size;

	_Alignas(WCHAR) char data[];
};

void d3dcom_private_data_free(struct d3dcom_private_data *list)
{
	while (list) {
		struct d3dcom_private_data *next = list->next;

		if (list->unknown)
			IUnknown_Release(list->unknown);
		free(list);
		list = next;
	}
}

/* The link that points to the entry for @guid, or the one that ends the list. */
static struct d3dcom_private_data **find(struct d3dcom_object *object,
					 REFGUID guid)
{
	struct d3dcom_private_data **link = &object->private_data;

	while (*link && !d3dcom_guid_equal(&(*link)->guid, guid))
		link = &(*link)->next;
	return link;
}

/* wcrtomb() would follow the locale, which in most programs is ASCII. */
static char *put_utf8(char *to, uint32_t c)
{
	static const uint8_t lead[] = { 0x00, 0xc0, 0xe0, 0xf0 };
	int more;

	if (c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		c = REPLACEMENT_CHARACTER;

	more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
	*to++ = (char)(lead[more] | c >> (6 * more));
	while (more--)
		*to++ = (char)(0x80 | ((c >> (6 * more)) & 0x3f));
	return to;
}

static char *wide_to_utf8(const WCHAR *wide, size_t length)
{
	char *text = calloc(length + 1, UTF8_MAX_BYTES);
	char *end = text;

	for (size_t i = 0; text && i < length; i++)
		end = put_utf8(end, wide[i]);
	return text;
}

/* Gives the library the name that @entry holds; neither form need end in 0. */
static int pass_name_on(struct d3dcom_object *object, REFGUID guid,
			const struct d3dcom_private_data *entry)
{
	bool wide = d3dcom_guid_equal(guid, &WKPDID_D3DDebugObjectNameW);
	char *name;
	int err;

	if (!object->cls->set_name ||
	    (!wide && !d3dcom_guid_equal(guid, &WKPDID_D3DDebugObjectName)))
		return 0;
	if (!entry)
		return object->cls->set_name(object->inner, NULL);

	name = wide ? wide_to_utf8((const WCHAR *)entry->data,
				   entry->size / sizeof(WCHAR)) :
		      strndup(entry->data, entry->size);
	if (!name)
		return -ENOMEM;

	err = object->cls->set_name(object->inner, name);
	free(name);
	return err;
}

/* Puts @entry, or nothing, in the place of what @guid had. */
static HRESULT replace(struct d3dcom_object *object, REFGUID guid,
		       struct d3dcom_private_data *entry)
{
	struct d3dcom_private_data **link, *old;
	int err = pass_name_on(object, guid, entry);
	HRESULT hr;

	if (err) {
		d3dcom_private_data_free(entry);
		return d3dcom_result(err);
	}

	pthread_mutex_lock(&object->lock);
	link = find(object, guid);
	old = *link;
	if (old) {
		*link = old->next;
		old->next = NULL;
	}
	if (entry) {
		entry->next = *link;
		*link = entry;
	}
	pthread_mutex_unlock(&object->lock);

	hr = entry || old ? S_OK : S_FALSE;
	/* Unlocked, because the application's Release may call back in. */
	d3dcom_private_data_free(old);
	return hr;
}

static HRESULT store(struct d3dcom_object *object, REFGUID guid, size_t size,
		     const void *data, IUnknown *unknown)
{
	struct d3dcom_private_data *entry;

	if (!guid || size > UINT_MAX - sizeof(*entry))
		return E_INVALIDARG;
	if (!data)
		return replace(object, guid, NULL);

	entry = malloc(sizeof(*entry) + size);
	if (!entry)
		return E_OUTOFMEMORY;

	entry->guid = *guid;
	entry->next = NULL;
	entry->unknown = unknown;
	entry->size = size;
	memcpy(entry->data, data, size);
	if (unknown)
		IUnknown_AddRef(unknown);
	return replace(object, guid, entry);
}

HRESULT d3dcom_set_data(void *iface, REFGUID guid, UINT size, const void *data)
{
	return store(iface, guid, data ? size : 0, data, NULL);
}

/* As on Windows, a NULL interface is stored, and does not remove the entry. */
HRESULT d3dcom_set_interface(void *iface, REFGUID guid, const IUnknown *data)
{
	return store(iface, guid, sizeof(void *), &data, (IUnknown *)data);
}

HRESULT d3dcom_set_name(void *iface, LPCWSTR name)
{
	if (!name)
		return E_INVALIDARG;
	return store(iface, &WKPDID_D3DDebugObjectNameW,
		     (wcslen(name) + 1) * sizeof(*name), name, NULL);
}

HRESULT d3dcom_get_data(void *iface, REFGUID guid, UINT *size, void *data)
{
	struct d3dcom_object *object = iface;
	const struct d3dcom_private_data *entry;
	HRESULT hr = S_OK;

	if (!guid || !size)
		return E_INVALIDARG;

	pthread_mutex_lock(&object->lock);
	entry = *find(object, guid);
	if (!entry) {
		hr = DXGI_ERROR_NOT_FOUND;
	} else if (data && *size < entry->size) {
		hr = DXGI_ERROR_MORE_DATA;
	} else if (data) {
		memcpy(data, entry->data, entry->size);
		if (entry->unknown)
			IUnknown_AddRef(entry->unknown);
	}
	*size = entry ? entry->size : 0;
	pthread_mutex_unlock(&object->lock);
	return hr;
}
