// SPDX-License-Identifier: MIT
/* ID3D12InfoQueue: a second interface of a device that has the debug layer. */
#include <signal.h>
#include <stdlib.h>

#include "callbacks.h"
#include "info_queue.h"
#include "store.h"

#define CATEGORIES (D3D12_MESSAGE_CATEGORY_SHADER + 1)
#define SEVERITIES (D3D12_MESSAGE_SEVERITY_MESSAGE + 1)
/* Room for those of newer headers than the layer is built with. */
#define IDS 2048

/**
 * struct d3dcom_info_queue - A device's messages
 * @vtbl: Its methods.
 * @device: The device, whose identity and reference count it shares.
 * @lock: Guards the rest, but for what is atomic. It is held over callbacks,
 *	and recursive so that they may read the queue.
 * @store: The messages that it keeps.
 * @allowed: Messages that the storage filter let through.
 * @denied: Messages that it did not.
 * @storage: Stack of storage filters.
 * @retrieval: Stack of retrieval filters.
 * @callbacks: The program's callbacks.
 * @muted: Whether to keep messages off stderr.
 * @break_on_category: Categories that raise SIGTRAP.
 * @break_on_severity: Severities that do.
 * @break_on_id: Ids that do.
 */
struct d3dcom_info_queue {
	const ID3D12InfoQueue1Vtbl *vtbl;
	ID3D12Device11 *device;
	pthread_mutex_t lock;
	struct d3dcom_store store;
	atomic_ullong allowed;
	atomic_ullong denied;
	struct d3dcom_filter *storage;
	struct d3dcom_filter *retrieval;
	struct d3dcom_callbacks callbacks;
	atomic_bool muted;
	atomic_bool break_on_category[CATEGORIES];
	atomic_bool break_on_severity[SEVERITIES];
	atomic_bool break_on_id[IDS];
};

static struct d3dcom_info_queue *to_queue(ID3D12InfoQueue1 *iface)
{
	return (struct d3dcom_info_queue *)iface;
}

static struct d3dcom_info_queue *lock(ID3D12InfoQueue1 *iface)
{
	pthread_mutex_lock(&to_queue(iface)->lock);
	return to_queue(iface);
}

/* Passes a result through, so that a method can be one expression. */
static HRESULT unlock(ID3D12InfoQueue1 *iface, HRESULT hr)
{
	pthread_mutex_unlock(&to_queue(iface)->lock);
	return hr;
}

static HRESULT info_query(ID3D12InfoQueue1 *iface, REFIID iid, void **out)
{
	return ID3D12Device11_QueryInterface(to_queue(iface)->device, iid, out);
}

static ULONG info_add_ref(ID3D12InfoQueue1 *iface)
{
	return ID3D12Device11_AddRef(to_queue(iface)->device);
}

static ULONG info_release(ID3D12InfoQueue1 *iface)
{
	return ID3D12Device11_Release(to_queue(iface)->device);
}

static BOOL get_break(const atomic_bool *flags, UINT count, UINT index)
{
	return index < count && flags[index];
}

static HRESULT set_break(atomic_bool *flags, UINT count, UINT index, BOOL on)
{
	if (index >= count)
		return E_INVALIDARG;
	flags[index] = on;
	return S_OK;
}

static BOOL info_get_break_on_category(ID3D12InfoQueue1 *iface,
				       D3D12_MESSAGE_CATEGORY category)
{
	return get_break(to_queue(iface)->break_on_category, CATEGORIES,
			 category);
}

static BOOL info_get_break_on_severity(ID3D12InfoQueue1 *iface,
				       D3D12_MESSAGE_SEVERITY severity)
{
	return get_break(to_queue(iface)->break_on_severity, SEVERITIES,
			 severity);
}

static BOOL info_get_break_on_id(ID3D12InfoQueue1 *iface, D3D12_MESSAGE_ID id)
{
	return get_break(to_queue(iface)->break_on_id, IDS, id);
}

static HRESULT info_set_break_on_category(ID3D12InfoQueue1 *iface,
					  D3D12_MESSAGE_CATEGORY category,
					  BOOL on)
{
	return set_break(to_queue(iface)->break_on_category, CATEGORIES,
			 category, on);
}

static HRESULT info_set_break_on_severity(ID3D12InfoQueue1 *iface,
					  D3D12_MESSAGE_SEVERITY severity,
					  BOOL on)
{
	return set_break(to_queue(iface)->break_on_severity, SEVERITIES,
			 severity, on);
}

static HRESULT info_set_break_on_id(ID3D12InfoQueue1 *iface,
				    D3D12_MESSAGE_ID id, BOOL on)
{
	return set_break(to_queue(iface)->break_on_id, IDS, id, on);
}

static HRESULT info_add_message(ID3D12InfoQueue1 *iface,
				D3D12_MESSAGE_CATEGORY category,
				D3D12_MESSAGE_SEVERITY severity,
				D3D12_MESSAGE_ID id, LPCSTR text)
{
	D3D12_MESSAGE message = { category, severity, id, text, 0 };
	struct d3dcom_info_queue *queue;
	bool allowed;
	HRESULT hr;

	if (!text)
		return E_INVALIDARG;
	message.DescriptionByteLength = strlen(text) + 1;

	queue = lock(iface);
	allowed = d3dcom_filter_allows(queue->storage, &message);
	d3dcom_callbacks_call(&queue->callbacks, &message, allowed);
	if (!allowed) {
		queue->denied++;
		return unlock(iface, S_OK);
	}
	queue->allowed++;
	hr = unlock(iface, d3dcom_store_add(&queue->store, &message));

	if (!queue->muted)
		d3dcom_print(text);
	if (info_get_break_on_category(iface, category) ||
	    info_get_break_on_severity(iface, severity) ||
	    info_get_break_on_id(iface, id))
		raise(SIGTRAP);
	return hr;
}

static HRESULT info_add_application_message(ID3D12InfoQueue1 *iface,
					    D3D12_MESSAGE_SEVERITY severity,
					    LPCSTR text)
{
	return info_add_message(iface,
				D3D12_MESSAGE_CATEGORY_APPLICATION_DEFINED,
				severity,
				D3D12_MESSAGE_ID_STRING_FROM_APPLICATION, text);
}

static HRESULT info_set_limit(ID3D12InfoQueue1 *iface, UINT64 limit)
{
	d3dcom_store_set_limit(&lock(iface)->store, limit);
	return unlock(iface, S_OK);
}

static void info_clear(ID3D12InfoQueue1 *iface)
{
	d3dcom_store_clear(&lock(iface)->store);
	unlock(iface, S_OK);
}

static HRESULT info_get_message(ID3D12InfoQueue1 *iface, UINT64 index,
				D3D12_MESSAGE *out, SIZE_T *size)
{
	struct d3dcom_info_queue *queue = lock(iface);

	return unlock(iface, d3dcom_store_get(&queue->store, queue->retrieval,
					      index, out, size));
}

static UINT64 info_get_retrievable(ID3D12InfoQueue1 *iface)
{
	struct d3dcom_info_queue *queue = lock(iface);
	UINT64 count = d3dcom_store_count(&queue->store, queue->retrieval);

	unlock(iface, S_OK);
	return count;
}

static UINT64 info_get_allowed(ID3D12InfoQueue1 *iface)
{
	return to_queue(iface)->allowed;
}

static UINT64 info_get_denied(ID3D12InfoQueue1 *iface)
{
	return to_queue(iface)->denied;
}

static UINT64 info_get_stored(ID3D12InfoQueue1 *iface)
{
	return to_queue(iface)->store.count;
}

static UINT64 info_get_discarded(ID3D12InfoQueue1 *iface)
{
	return to_queue(iface)->store.discarded;
}

static UINT64 info_get_limit(ID3D12InfoQueue1 *iface)
{
	return to_queue(iface)->store.limit;
}

static void info_set_muted(ID3D12InfoQueue1 *iface, BOOL muted)
{
	to_queue(iface)->muted = muted;
}

static BOOL info_get_muted(ID3D12InfoQueue1 *iface)
{
	return to_queue(iface)->muted;
}

/* The storage and retrieval stacks have the same eight methods. */
#define FILTER_METHODS(stack)                                                  \
	static HRESULT stack##_add(ID3D12InfoQueue1 *iface,                    \
				   struct D3D12_INFO_QUEUE_FILTER *filter)     \
	{                                                                      \
		return unlock(iface,                                           \
			      d3dcom_filter_add(&lock(iface)->stack, filter)); \
	}                                                                      \
	static HRESULT stack##_get(ID3D12InfoQueue1 *iface,                    \
				   struct D3D12_INFO_QUEUE_FILTER *filter,     \
				   SIZE_T *size)                               \
	{                                                                      \
		return unlock(iface, d3dcom_filter_get(lock(iface)->stack,     \
						       filter, size));         \
	}                                                                      \
	static void stack##_clear(ID3D12InfoQueue1 *iface)                     \
	{                                                                      \
		d3dcom_filter_clear(lock(iface)->stack);                       \
		unlock(iface, S_OK);                                           \
	}                                                                      \
	static HRESULT stack##_push(ID3D12InfoQueue1 *iface,                   \
				    struct D3D12_INFO_QUEUE_FILTER *filter)    \
	{                                                                      \
		return unlock(iface, d3dcom_filter_push(&lock(iface)->stack,   \
							filter));              \
	}                                                                      \
	static HRESULT stack##_push_empty(ID3D12InfoQueue1 *iface)             \
	{                                                                      \
		return unlock(iface,                                           \
			      d3dcom_filter_push_empty(&lock(iface)->stack));  \
	}                                                                      \
	static HRESULT stack##_push_copy(ID3D12InfoQueue1 *iface)              \
	{                                                                      \
		return unlock(iface,                                           \
			      d3dcom_filter_push_copy(&lock(iface)->stack));   \
	}                                                                      \
	static void stack##_pop(ID3D12InfoQueue1 *iface)                       \
	{                                                                      \
		d3dcom_filter_pop(&lock(iface)->stack);                        \
		unlock(iface, S_OK);                                           \
	}                                                                      \
	static UINT stack##_depth(ID3D12InfoQueue1 *iface)                     \
	{                                                                      \
		return unlock(iface, d3dcom_filter_depth(lock(iface)->stack)); \
	}

FILTER_METHODS(storage)
FILTER_METHODS(retrieval)

static HRESULT info_unregister(ID3D12InfoQueue1 *iface, DWORD cookie)
{
	return unlock(iface,
		      d3dcom_callbacks_remove(&lock(iface)->callbacks, cookie));
}

static HRESULT info_register(ID3D12InfoQueue1 *iface, D3D12MessageFunc call,
			     D3D12_MESSAGE_CALLBACK_FLAGS flags, void *context,
			     DWORD *cookie)
{
	return unlock(iface, d3dcom_callbacks_add(&lock(iface)->callbacks, call,
						  flags, context, cookie));
}

static const ID3D12InfoQueue1Vtbl info_vtbl = {
	.QueryInterface = info_query,
	.AddRef = info_add_ref,
	.Release = info_release,
	.SetMessageCountLimit = info_set_limit,
	.ClearStoredMessages = info_clear,
	.GetMessage = info_get_message,
	.GetNumMessagesAllowedByStorageFilter = info_get_allowed,
	.GetNumMessagesDeniedByStorageFilter = info_get_denied,
	.GetNumStoredMessages = info_get_stored,
	.GetNumStoredMessagesAllowedByRetrievalFilter = info_get_retrievable,
	.GetNumMessagesDiscardedByMessageCountLimit = info_get_discarded,
	.GetMessageCountLimit = info_get_limit,
	.AddStorageFilterEntries = storage_add,
	.GetStorageFilter = storage_get,
	.ClearStorageFilter = storage_clear,
	.PushEmptyStorageFilter = storage_push_empty,
	.PushCopyOfStorageFilter = storage_push_copy,
	.PushStorageFilter = storage_push,
	.PopStorageFilter = storage_pop,
	.GetStorageFilterStackSize = storage_depth,
	.AddRetrievalFilterEntries = retrieval_add,
	.GetRetrievalFilter = retrieval_get,
	.ClearRetrievalFilter = retrieval_clear,
	.PushEmptyRetrievalFilter = retrieval_push_empty,
	.PushCopyOfRetrievalFilter = retrieval_push_copy,
	.PushRetrievalFilter = retrieval_push,
	.PopRetrievalFilter = retrieval_pop,
	.GetRetrievalFilterStackSize = retrieval_depth,
	.AddMessage = info_add_message,
	.AddApplicationMessage = info_add_application_message,
	.SetBreakOnCategory = info_set_break_on_category,
	.SetBreakOnSeverity = info_set_break_on_severity,
	.SetBreakOnID = info_set_break_on_id,
	.GetBreakOnCategory = info_get_break_on_category,
	.GetBreakOnSeverity = info_get_break_on_severity,
	.GetBreakOnID = info_get_break_on_id,
	.SetMuteDebugOutput = info_set_muted,
	.GetMuteDebugOutput = info_get_muted,
	.RegisterMessageCallback = info_register,
	.UnregisterMessageCallback = info_unregister,
};

/* Direct3D's categories follow the families of its message names. */
static D3D12_MESSAGE_CATEGORY category_of(const char *name)
{
	static const char *const execution[] = {
		"COMMAND_", "DEVICE_REMOV",
		"EXECUTE",  "INVALID_SUBRESOURCE_STATE",
		"OBJECT_",
	};

	if (!strncmp(name, "CREATE", strlen("CREATE")))
		return D3D12_MESSAGE_CATEGORY_STATE_CREATION;
	for (size_t i = 0; i < ARRAY_SIZE(execution); i++)
		if (!strncmp(name, execution[i], strlen(execution[i])))
			return D3D12_MESSAGE_CATEGORY_EXECUTION;
	return D3D12_MESSAGE_CATEGORY_RESOURCE_MANIPULATION;
}

static void on_message(const struct d3dcopy_message *message, void *data)
{
	info_add_message(data, category_of(message->name),
			 (UINT)message->severity, message->d3d12_id,
			 message->text);
}

struct d3dcom_info_queue *d3dcom_info_queue_create(ID3D12Device11 *device)
{
	D3D12_MESSAGE_SEVERITY info = D3D12_MESSAGE_SEVERITY_INFO;
	D3D12_INFO_QUEUE_FILTER no_info = {
		.DenyList = { .NumSeverities = 1, .pSeverityList = &info },
	};
	struct d3dcom_info_queue *queue = calloc(1, sizeof(*queue));

	if (!queue || FAILED(d3dcom_filter_push(&queue->storage, &no_info))) {
		free(queue);
		return NULL;
	}

	queue->vtbl = &info_vtbl;
	queue->device = device;
	queue->lock = (pthread_mutex_t)PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
	d3dcom_store_init(&queue->store);
	d3dcopy_device_set_message_handler(d3dcom_inner(device), on_message,
					   queue);
	return queue;
}

void d3dcom_info_queue_destroy(struct d3dcom_info_queue *queue)
{
	if (!queue)
		return;

	d3dcopy_device_set_message_handler(d3dcom_inner(queue->device), NULL,
					   NULL);
	d3dcom_store_clear(&queue->store);
	d3dcom_callbacks_clear(&queue->callbacks);
	while (queue->storage)
		d3dcom_filter_pop(&queue->storage);
	while (queue->retrieval)
		d3dcom_filter_pop(&queue->retrieval);
	pthread_mutex_destroy(&queue->lock);
	free(queue);
}
