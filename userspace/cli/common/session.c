// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/failure.h"
#include "common/report.h"
#include "common/session.h"

static void ignore_message(const struct d3dcopy_message *message, void *data)
{
	(void)message;
	(void)data;
}

const char *environment_adapter(void)
{
	const char *name = getenv("D3DCOPY_ADAPTER");

	return name && *name ? name : NULL;
}

int session_open(struct session *session, const char *adapter)
{
	int ret;

	*session = (struct session){ 0 };
	ret = d3dcopy_device_create(adapter, 0, &session->device);
	if (check(ret)) {
		if (ret == -ENOENT && !adapter && environment_adapter())
			failure_add("the name comes from D3DCOPY_ADAPTER");
		return -1;
	}

	/* The tool tells each failure once; D3DCOPY_DEBUG asks for the rest. */
	if (!(d3dcopy_device_get_flags(session->device) & D3DCOPY_DEVICE_DEBUG))
		d3dcopy_device_set_message_handler(session->device,
						   ignore_message, NULL);

	ret = d3dcopy_queue_create(session->device, D3DCOPY_LIST_COPY,
				   &session->queue);
	if (!ret)
		ret = d3dcopy_allocator_create(session->device,
					       D3DCOPY_LIST_COPY,
					       &session->allocator);
	if (!ret)
		ret = d3dcopy_list_create_closed(
			session->device, D3DCOPY_LIST_COPY, &session->list);
	return check(ret);
}

void session_close(struct session *session)
{
	d3dcopy_queue_release(session->queue);
	d3dcopy_list_release(session->list);
	d3dcopy_allocator_release(session->allocator);
	while (session->resource_count)
		d3dcopy_resource_release(
			session->resources[--session->resource_count]);
	d3dcopy_device_release(session->device);
}

int check_memory(uint64_t bytes)
{
	uint64_t memory =
		(uint64_t)sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);

	if (bytes <= memory && (size_t)bytes == bytes)
		return 0;
	return fail(FAIL_MEMORY, "needs %s of memory, and this machine has %s",
		    size_text(bytes).text, size_text(memory).text);
}

static struct d3dcopy_resource *create(struct session *session,
				       enum d3dcopy_heap_type type,
				       const struct d3dcopy_resource_desc *desc)
{
	struct d3dcopy_resource **slot =
		&session->resources[session->resource_count++];

	if (desc->dimension == D3DCOPY_DIMENSION_BUFFER)
		check(d3dcopy_buffer_create(session->device, type, desc->width,
					    slot));
	else
		check(d3dcopy_texture_create(session->device, desc, slot));
	return *slot;
}

int session_buffers(struct session *session, const struct staging *staging,
		    struct d3dcopy_resource **upload,
		    struct d3dcopy_resource **readback)
{
	struct d3dcopy_resource_desc desc = d3dcopy_buffer_desc(staging->total);

	*upload = create(session, D3DCOPY_HEAP_UPLOAD, &desc);
	if (!*upload)
		return -1;
	*readback = create(session, D3DCOPY_HEAP_READBACK, &desc);
	return *readback ? 0 : -1;
}

struct d3dcopy_resource *session_resource(struct session *session,
					  const struct staging *staging)
{
	return create(session, D3DCOPY_HEAP_DEFAULT, &staging->desc);
}

int session_record(struct session *session)
{
	return check(
		d3dcopy_allocator_reset(session->allocator) ?:
			d3dcopy_list_reset(session->list, session->allocator));
}

void session_upload(struct session *session, struct d3dcopy_resource *texture,
		    struct d3dcopy_resource *buffer,
		    const struct staging *staging)
{
	for (uint32_t i = 0; i < staging->count; i++) {
		struct d3dcopy_location to = { .resource = texture,
					       .subresource = i };
		struct d3dcopy_location from =
			staging_location(staging, buffer, i);

		d3dcopy_list_copy_texture_region(session->list, &to, 0, 0, 0,
						 &from, NULL);
	}
}

int session_readback(struct session *session, struct d3dcopy_resource *buffer,
		     struct d3dcopy_resource *resource,
		     const struct staging *staging)
{
	if (!d3dcopy_list_readback_subresources(session->list, buffer, 0,
						resource, 0, staging->count))
		return check(-EINVAL);
	return check(d3dcopy_list_close(session->list));
}

int session_run(struct session *session)
{
	return check(d3dcopy_queue_execute(session->queue, &session->list, 1) ?:
			     d3dcopy_queue_wait_idle(session->queue,
						     D3DCOPY_TIMEOUT_INFINITE));
}

int session_count(struct session *session, uint64_t *hardware, uint64_t *cpu)
{
	int ret = d3dcopy_device_get_counter(
		session->device, D3DCOPY_COUNTER_HARDWARE_BYTES, hardware);

	if (!ret)
		ret = d3dcopy_device_get_counter(
			session->device, D3DCOPY_COUNTER_CPU_BYTES, cpu);
	return check(ret);
}
