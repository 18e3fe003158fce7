// SPDX-License-Identifier: MIT
/* Barriers and initial states that are wrong whatever came before. */
#include "harness.h"

#define RB(name) MSG(RESOURCE_BARRIER_##name)
#define TO(state, ...)                                            \
	{                                                         \
		.subresource = ALL, .after = (state), __VA_ARGS__ \
	}
#define BEGIN D3DCOPY_BARRIER_BEGIN_ONLY
#define END D3DCOPY_BARRIER_END_ONLY

static const struct bad_barrier {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
	struct d3dcopy_barrier barrier;
	enum d3dcopy_list_type list;
} bad_barriers[] = {
	{ "type", RB(INVALID_TYPE), SQUARE(), TO(COPY_DEST, .type = 3) },
	{ "no resource", RB(NULL_POINTER), NULL, TO(COPY_DEST) },
	{ "index", RB(INVALID_SUBRESOURCE), SQUARE(.mip_levels = 2),
	  TO(COPY_DEST, .subresource = 2) },
	{ "unknown flag", RB(INVALID_FLAGS), SQUARE(),
	  TO(COPY_DEST, .flags = 4) },
	{ "begin and end", RB(INVALID_COMBINED_FLAGS), SQUARE(),
	  TO(COPY_DEST, .flags = BEGIN | END) },
	{ "split aliasing", RB(INVALID_SPLIT_BARRIER), NULL,
	  TO(0, .type = D3DCOPY_BARRIER_ALIASING, .flags = BEGIN) },
	{ "split UAV", RB(INVALID_SPLIT_BARRIER), NULL,
	  TO(0, .type = D3DCOPY_BARRIER_UAV, .flags = END) },
	{ "into a shader state on a copy list", RB(INVALID_COMMAND_LIST_TYPE),
	  SQUARE(), TO(STATE(NON_PIXEL_SHADER_RESOURCE)), COPY },
	{ "out of a shader state on a copy list", RB(INVALID_COMMAND_LIST_TYPE),
	  BUFFER(4), TO(COMMON, .before = STATE(GENERIC_READ)), COPY },
	{ "pixel shader state on a compute list", RB(INVALID_COMMAND_LIST_TYPE),
	  SQUARE(), TO(STATE(PIXEL_SHADER_RESOURCE)), COMPUTE },
};

TEST_EACH(refused, bad_barriers)
{
	const struct bad_barrier *row = fx.row;
	struct d3dcopy_barrier barriers[] = { { D3DCOPY_BARRIER_UAV },
					      row->barrier };

	use_device(PLAIN);
	use_list(row->list);
	if (row->desc)
		barriers[1].resource = new_resource(row->desc);
	d3dcopy_list_barriers(fx.list, barriers, 2);
	assert_close_fails(-EINVAL, row->id);
}

static const struct bad_state {
	const char *name;
	enum d3dcopy_message_id id;
	const struct d3dcopy_resource_desc *desc;
	uint32_t state;
} bad_states[] = {
	{ "reserved bit", RB(RESERVED_BITS), SQUARE(), 0x40000000 },
	{ "read and write", RB(INVALID_COMBINATION), SQUARE(),
	  COPY_DEST | COPY_SOURCE },
	{ "two writes", RB(INVALID_COMBINATION), SQUARE(.flags = RT),
	  COPY_DEST | STATE(RENDER_TARGET) },
	{ "render target", RB(MISSING_BIND_FLAGS), SQUARE(),
	  STATE(RENDER_TARGET) },
	{ "unordered access", RB(MISSING_BIND_FLAGS), BUFFER(4),
	  STATE(UNORDERED_ACCESS) },
	{ "depth write", RB(MISSING_BIND_FLAGS), DEPTH(.flags = 0),
	  STATE(DEPTH_WRITE) },
	{ "depth read", RB(MISSING_BIND_FLAGS), DEPTH(.flags = 0),
	  STATE(DEPTH_READ) },
	{ "shaders denied", RB(MISSING_BIND_FLAGS),
	  DEPTH(.flags = DS | NO_SHADER), STATE(PIXEL_SHADER_RESOURCE) },
	{ "resolve from one sample", RB(SAMPLE_COUNT), SQUARE(),
	  STATE(RESOLVE_SOURCE) },
	{ "resolve into samples", RB(SAMPLE_COUNT),
	  MSAA(4, .alignment = 64 * KIB), STATE(RESOLVE_DEST) },
};

TEST_EACH(state_refused, bad_states)
{
	const struct bad_state *row = fx.row;
	struct d3dcopy_resource *resource;

	use_device(PLAIN);
	resource = new_resource(row->desc);
	transition(resource, COMMON, row->state);
	assert_close_fails(-EINVAL, row->id);
	transition(resource, row->state, COMMON);
	assert_close_fails(-EINVAL, row->id);
	assert_invalid(try_committed(HEAP(DEFAULT), 0, row->desc, row->state,
				     NULL),
		       row->id);
}

static int try_buffer(enum d3dcopy_heap_type type, uint32_t state)
{
	return try_committed(type, 0, BUFFER(4), state, NULL);
}

TEST(upload_and_readback_states_are_fixed)
{
	use_device(PLAIN);
	assert_ok(try_buffer(HEAP(UPLOAD), STATE(GENERIC_READ)));
	assert_ok(try_buffer(HEAP(UPLOAD), COPY_SOURCE));
	assert_ok(try_buffer(HEAP(UPLOAD), COMMON));
	assert_ok(try_buffer(HEAP(READBACK), COPY_DEST));
	assert_ok(try_buffer(HEAP(READBACK), COMMON));
	assert_invalid(try_buffer(HEAP(UPLOAD), COPY_DEST), RB(INVALID_HEAP));
	assert_invalid(try_buffer(HEAP(READBACK), COPY_SOURCE),
		       RB(INVALID_HEAP));

	transition(new_buffer(HEAP(UPLOAD), 4), STATE(GENERIC_READ), COMMON);
	assert_close_fails(-EINVAL, RB(INVALID_HEAP));
	transition(new_buffer(HEAP(READBACK), 4), COPY_DEST, COMMON);
	assert_close_fails(-EINVAL, RB(INVALID_HEAP));
}

TEST(empty_and_missing_arrays)
{
	d3dcopy_list_barriers(fx.list, NULL, 0);
	expect(RB(ZERO_BARRIERS));
	run();
	d3dcopy_list_barriers(fx.list, NULL, 1);
	assert_close_fails(-EINVAL, RB(NULL_POINTER));
}
