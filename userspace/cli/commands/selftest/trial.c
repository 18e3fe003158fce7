// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "commands/selftest/trial.h"
#include "common/failure.h"

#define PITCH_ALIGNMENT 256
#define OFFSET_ALIGNMENT 512

static const char *const store_names[STORES] = {
	"upload buffer", "write-back buffer", "default buffer",
	"texture",	 "readback buffer",   "shared buffer",
};

static int map(struct store *store)
{
	const struct d3dcopy_range all = { 0, TRIAL_BYTES };

	return d3dcopy_resource_map(store->resource, 0, &all,
				    (void **)&store->mapped);
}

static int create_stores(struct d3dcopy_device *device, struct store *stores)
{
	const struct d3dcopy_heap_properties write_back = {
		D3DCOPY_HEAP_CUSTOM, D3DCOPY_CPU_PAGE_WRITE_BACK,
		D3DCOPY_POOL_L0
	};
	struct d3dcopy_resource_desc buffer = d3dcopy_buffer_desc(TRIAL_BYTES);
	struct d3dcopy_resource_desc volume = d3dcopy_texture2d_desc(
		DXGI_FORMAT_R8_UINT, TRIAL_WIDTH, TRIAL_HEIGHT, 1);
	int ret;

	volume.dimension = D3DCOPY_DIMENSION_TEXTURE3D;
	volume.depth_or_array_size = TRIAL_DEPTH;
	ret = d3dcopy_texture_create(device, &volume,
				     &stores[STORE_TEXTURE].resource);
	if (!ret)
		ret = d3dcopy_buffer_create(device, D3DCOPY_HEAP_UPLOAD,
					    TRIAL_BYTES,
					    &stores[STORE_UPLOAD].resource);
	if (!ret)
		ret = d3dcopy_buffer_create(device, D3DCOPY_HEAP_READBACK,
					    TRIAL_BYTES,
					    &stores[STORE_READBACK].resource);
	if (!ret)
		ret = d3dcopy_resource_create_committed(
			device, &write_back, 0, &buffer, D3DCOPY_STATE_COMMON,
			NULL, &stores[STORE_HOST].resource);
	if (!ret)
		ret = map(&stores[STORE_UPLOAD]) ?: map(&stores[STORE_HOST]);
	return check(ret ?: map(&stores[STORE_READBACK]));
}

int trial_open(struct trial *trial, const char *adapter)
{
	memset(trial, 0, sizeof(*trial));
	if (session_open(&trial->session, adapter) ||
	    create_stores(trial->session.device, trial->stores) ||
	    trial_renew_local(trial))
		return -1;

	trial_scribble(trial, STORE_UPLOAD);
	trial_scribble(trial, STORE_HOST);
	return session_record(&trial->session);
}

void trial_close(struct trial *trial)
{
	if (trial->hung)
		return;
	session_close(&trial->session);
	for (int id = 0; id < STORES; id++)
		d3dcopy_resource_release(trial->stores[id].resource);
}

int trial_renew_local(struct trial *trial)
{
	struct store *store = &trial->stores[STORE_LOCAL];

	d3dcopy_resource_release(store->resource);
	memset(store, 0, sizeof(*store));
	return check(d3dcopy_buffer_create(trial->session.device,
					   D3DCOPY_HEAP_DEFAULT, TRIAL_BYTES,
					   &store->resource));
}

int trial_place_shared(struct trial *trial, struct d3dcopy_heap *heap)
{
	struct d3dcopy_resource_desc desc = d3dcopy_buffer_desc(TRIAL_BYTES);
	struct store *store = &trial->stores[STORE_SHARED];

	if (d3dcopy_heap_get_desc(heap)->flags &
	    D3DCOPY_HEAP_SHARED_CROSS_ADAPTER)
		desc.flags = D3DCOPY_RESOURCE_CROSS_ADAPTER;
	d3dcopy_resource_release(store->resource);
	return check(d3dcopy_resource_create_placed(
		trial->session.device, heap, 0, &desc, D3DCOPY_STATE_COMMON,
		NULL, &store->resource));
}

uint32_t trial_random(struct trial *trial, uint32_t limit)
{
	return nrand48(trial->seed) % limit;
}

void trial_scribble(struct trial *trial, enum store_id id)
{
	struct store *store = &trial->stores[id];

	for (size_t at = 0; at < TRIAL_BYTES; at += sizeof(uint32_t)) {
		uint32_t word = jrand48(trial->seed);

		memcpy(store->model + at, &word, sizeof(word));
	}
	memcpy(store->mapped, store->model, TRIAL_BYTES);
}

static struct store *use(struct trial *trial, enum store_id id, uint32_t state)
{
	struct store *store = &trial->stores[id];

	if (id != STORE_UPLOAD && id != STORE_READBACK && store->state != state)
		d3dcopy_list_transition(trial->session.list, store->resource,
					store->state, state);
	store->state = state;
	return store;
}

void trial_copy(struct trial *trial, enum store_id to, size_t to_offset,
		enum store_id from, size_t from_offset, size_t bytes)
{
	struct store *dst = use(trial, to, D3DCOPY_STATE_COPY_DEST);
	struct store *src = use(trial, from, D3DCOPY_STATE_COPY_SOURCE);

	d3dcopy_list_copy_buffer_region(trial->session.list, dst->resource,
					to_offset, src->resource, from_offset,
					bytes);
	memcpy(dst->model + to_offset, src->model + from_offset, bytes);
}

/* Copies @size between a place in the texture and one in a footprint. */
static void copy_box(struct trial *trial, enum store_id id, bool to_texture,
		     const struct d3dcopy_footprint *footprint,
		     const uint32_t size[3], const uint32_t in_texture[3],
		     const uint32_t in_buffer[3])
{
	const uint32_t states[] = { D3DCOPY_STATE_COPY_SOURCE,
				    D3DCOPY_STATE_COPY_DEST };
	struct store *texture = use(trial, STORE_TEXTURE, states[to_texture]);
	struct store *buffer = use(trial, id, states[!to_texture]);
	const struct d3dcopy_location sides[] = {
		{ .resource = texture->resource },
		{ buffer->resource, D3DCOPY_LOCATION_FOOTPRINT, 0, *footprint },
	};
	const uint32_t *to = to_texture ? in_texture : in_buffer;
	const uint32_t *at = to_texture ? in_buffer : in_texture;
	const struct d3dcopy_box box = { at[0],		  at[1],
					 at[2],		  at[0] + size[0],
					 at[1] + size[1], at[2] + size[2] };

	d3dcopy_list_copy_texture_region(trial->session.list,
					 &sides[!to_texture], to[0], to[1],
					 to[2], &sides[to_texture], &box);

	for (size_t row = 0; row < (size_t)size[1] * size[2]; row++) {
		size_t y = row % size[1], z = row / size[1];
		uint8_t *texels =
			texture->model + in_texture[0] +
			((in_texture[2] + z) * TRIAL_HEIGHT + in_texture[1] +
			 y) * TRIAL_WIDTH;
		uint8_t *bytes =
			buffer->model + footprint->offset + in_buffer[0] +
			((in_buffer[2] + z) * footprint->height + in_buffer[1] +
			 y) * footprint->row_pitch;

		memcpy(to_texture ? texels : bytes, to_texture ? bytes : texels,
		       size[0]);
	}
}

void trial_copy_box(struct trial *trial, enum store_id buffer, bool to_texture)
{
	static const uint32_t whole[] = { TRIAL_WIDTH, TRIAL_HEIGHT,
					  TRIAL_DEPTH };
	/* Hardware takes other paths for boxes that are well aligned. */
	uint32_t step = 1U << 2 * trial_random(trial, 4);
	uint32_t size[3], in_texture[3], in_buffer[3], extent[3];
	struct d3dcopy_footprint footprint = { .format = DXGI_FORMAT_R8_UINT };
	size_t bytes;

	do {
		for (int i = 0; i < 3; i++) {
			uint32_t unit = i < 2 ? step : 1,
				 units = whole[i] / unit;
			uint32_t count = 1 + trial_random(trial, units);

			size[i] = count * unit;
			in_texture[i] =
				trial_random(trial, units - count + 1) * unit;
			in_buffer[i] = trial_random(trial, 2) * unit;
			extent[i] = in_buffer[i] + size[i] +
				    trial_random(trial, 2) * unit;
		}
		footprint.row_pitch = roundup(extent[0], PITCH_ALIGNMENT) +
				      trial_random(trial, 2) * PITCH_ALIGNMENT;
		bytes = (size_t)footprint.row_pitch * extent[1] * extent[2];
	} while (bytes >= TRIAL_BYTES);

	footprint.width = extent[0];
	footprint.height = extent[1];
	footprint.depth = extent[2];
	footprint.offset = trial_random(trial, TRIAL_BYTES - bytes) &
			   -OFFSET_ALIGNMENT;
	copy_box(trial, buffer, to_texture, &footprint, size, in_texture,
		 in_buffer);
}

int trial_submit(struct trial *trial)
{
	struct session *session = &trial->session;
	int ret = d3dcopy_list_close(session->list);

	/* Whatever a copy queue has used returns to this. */
	for (int id = 0; id < STORES; id++)
		trial->stores[id].state = D3DCOPY_STATE_COMMON;
	if (!ret)
		ret = d3dcopy_queue_execute(session->queue, &session->list, 1);
	return check(
		ret ?: d3dcopy_list_reset(session->list, session->allocator));
}

int trial_waited(struct trial *trial, int ret)
{
	trial->hung |= ret == -ETIMEDOUT;
	return check(ret);
}

int trial_run(struct trial *trial)
{
	struct session *session = &trial->session;

	if (trial_submit(trial) ||
	    trial_waited(trial, d3dcopy_queue_wait_idle(session->queue,
							TRIAL_PATIENCE)))
		return -1;
	return check(d3dcopy_list_close(session->list)) ?:
							  session_record(session);
}

static int compare(const uint8_t *found, const uint8_t *wanted,
		   enum store_id id)
{
	size_t at = 0;

	if (!memcmp(found, wanted, TRIAL_BYTES))
		return 0;
	while (at < TRIAL_BYTES - 1 && found[at] == wanted[at])
		at++;
	return fail(FAIL_ADAPTER, "byte %zu of the %s is 0x%02x, not 0x%02x",
		    at, store_names[id], found[at], wanted[at]);
}

int trial_compare(struct trial *trial, enum store_id id)
{
	return compare(trial->stores[id].mapped, trial->stores[id].model, id);
}

int trial_verify(struct trial *trial, enum store_id id)
{
	static const struct d3dcopy_footprint packed = {
		0,	     DXGI_FORMAT_R8_UINT, TRIAL_WIDTH, TRIAL_HEIGHT,
		TRIAL_DEPTH, TRIAL_WIDTH
	};
	static const uint32_t all[] = { TRIAL_WIDTH, TRIAL_HEIGHT,
					TRIAL_DEPTH };
	static const uint32_t corner[3];

	if (id == STORE_TEXTURE)
		copy_box(trial, STORE_READBACK, false, &packed, all, corner,
			 corner);
	else
		trial_copy(trial, STORE_READBACK, 0, id, 0, TRIAL_BYTES);
	if (trial_run(trial))
		return -1;
	return compare(trial->stores[STORE_READBACK].mapped,
		       trial->stores[id].model, id);
}
