/* SPDX-License-Identifier: MIT */
#ifndef D3DCOM_NOTIFIER_H
#define D3DCOM_NOTIFIER_H

#include "com.h"

struct d3dcom_farewell;

/**
 * struct d3dcom_notifier - ID3DDestructionNotifier
 * @iface: What its interface pointer points to.
 * @owner: The object whose identity and references it shares.
 * @lock: Guards the rest.
 * @farewells: List of the registered callbacks, oldest first.
 * @last_id: The id of the newest.
 */
struct d3dcom_notifier {
	ID3DDestructionNotifier iface;
	IUnknown *owner;
	pthread_mutex_t lock;
	struct d3dcom_farewell *farewells;
	UINT last_id;
};

void d3dcom_notifier_init(struct d3dcom_notifier *notifier, IUnknown *owner);
/* Calls each of its callbacks, and frees them. */
void d3dcom_notifier_fini(struct d3dcom_notifier *notifier);

#endif /* D3DCOM_NOTIFIER_H */
