// SPDX-License-Identifier: MIT
/* Every message id has a test. These look back, so they must run last. */
#include "harness.h"

enum owner {
	CORE,
	SHARING,
	NOBODY
};

static enum owner owner_of(enum d3dcopy_message_id id)
{
	switch (id) {
	case MSG(DEVICE_CREATE_SHARED_HANDLE_INVALIDARG):
	case MSG(INVALID_SHARED_HANDLE):
	case MSG(IMPORT_INVALID):
	case MSG(IMPORT_MODIFIER):
	case MSG(READ_ONLY):
		return SHARING;
	/* loss.c provokes this, on machines that can stage a fault. */
	case MSG(DEVICE_REMOVAL_PROCESS_POSSIBLY_AT_FAULT):
	/* It has no device, and so no handler; device.c checks its text. */
	case MSG(NO_ADAPTER):
	/* It is never sent. */
	case MSG(FENCE_INVALIDOPERATION):
		return NOBODY;
	default:
		return CORE;
	}
}

static void assert_provoked(enum owner owner)
{
	unsigned int missed = 0;

	for (const struct message_id *m = message_ids; m->name; m++) {
		if (owner_of(m->id) != owner || log_was_expected(m->id))
			continue;
		print_error("No test provoked %s\n", m->name);
		missed++;
	}
	assert_int_equal(missed, 0);
}

TEST(core)
{
	assert_provoked(CORE);
}

TEST(sharing)
{
	need_ability(D3DCOPY_ADAPTER_DMABUF_IMPORT);
	assert_provoked(SHARING);
}
