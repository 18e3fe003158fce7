// SPDX-License-Identifier: MIT
/* WriteBufferImmediate: each value is staged now, and copied in its turn. */
#include <string.h>

#include "record/copy.h"

#define ID(name) D3DCOPY_MSG_WRITEBUFFERIMMEDIATE_INVALID_##name
#define VALUE_BYTES sizeof(uint32_t)
#define STAGING_BYTES (16 * KIB)

/* Puts @value at the end of what is used of the recording's buffer. */
static int stage(struct d3dcopy_list *list, uint32_t value)
{
	struct d3c_recording *recording = list->recording;
	struct d3dcopy_resource *fresh;
	void *base;
	int err;

	if (!recording->values || recording->values_used == STAGING_BYTES) {
		err = d3c_buffer_create_hidden(&list->call, list->device,
					       D3DCOPY_HEAP_UPLOAD,
					       STAGING_BYTES, &fresh);
		if (err)
			return err;
		if (recording->values)
			d3c_resource_put(recording->values);
		recording->values = fresh;
		recording->values_used = 0;
	}

	err = d3c_heap_begin_access(
		&list->call, d3c_resource_heap(recording->values), true, &base);
	if (err)
		return err;
	memcpy((char *)base + recording->values_used, &value, VALUE_BYTES);
	d3c_heap_end_access(d3c_resource_heap(recording->values), true);
	recording->values_used += VALUE_BYTES;
	return 0;
}

static int write_to(struct d3dcopy_list *list, struct d3dcopy_resource *dst,
		    bool aliased, const struct d3dcopy_immediate *write)
{
	static const struct d3c_side_ids ids = { true, ID(DEST), ID(DEST) };
	struct d3c_recording *recording = list->recording;
	int err = d3c_check_side(list, &ids, dst) ?: stage(list, write->value);

	if (err)
		return err;

	/* An address does not say whose state counts, where buffers overlap. */
	if ((!aliased && d3c_recording_use(recording, &list->call, dst, 0,
					   D3C_EVENT_WRITE_PART)) ||
	    d3c_recording_bytes(
		    recording, dst, write->address - d3c_buffer_address(dst),
		    recording->values, recording->values_used - VALUE_BYTES,
		    VALUE_BYTES))
		return d3c_list_no_memory(&list->call);
	return 0;
}

static int record(struct d3dcopy_list *list,
		  const struct d3dcopy_immediate *write, uint32_t mode)
{
	struct d3dcopy_resource *dst;
	bool aliased;
	int err;

	if (mode > D3DCOPY_IMMEDIATE_MARKER_OUT)
		return d3c_invalid(&list->call, ID(MODE),
				   WHY("mode %u",
				       "DEFAULT, MARKER_IN or MARKER_OUT",
				       "pass one of those, or no modes"),
				   mode);
	if (write->address % VALUE_BYTES)
		return d3c_invalid(&list->call, ID(ALIGNMENT),
				   WHY("the address %#" PRIx64,
				       "a multiple of 4", "align it"),
				   write->address);

	dst = d3c_address_find(list->device, write->address, VALUE_BYTES,
			       &aliased);
	if (!dst)
		return d3c_invalid(
			&list->call, ID(DEST),
			WHY("the address %#" PRIx64,
			    "one inside a live buffer of this device",
			    "add an offset to that buffer's GetGPUVirtualAddress"),
			write->address);
	err = write_to(list, dst, aliased, write);
	d3c_resource_put(dst);
	return err;
}

void d3dcopy_list_write_immediate(struct d3dcopy_list *list,
				  const struct d3dcopy_immediate *writes,
				  const uint32_t *modes, uint32_t count)
{
	uint32_t i;
	int err;

	if (!d3c_list_enter(list, "WriteBufferImmediate"))
		return;

	err = d3c_list_check_array(list, D3DCOPY_MSG_INVALID_ARGUMENT, writes,
				   count, "writes");
	for (i = 0; !err && i < count; i++)
		err = record(list, &writes[i],
			     modes ? modes[i] : D3DCOPY_IMMEDIATE_DEFAULT);
	d3c_list_leave(list, err);
}
